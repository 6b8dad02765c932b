/* Equations among items that derive each other over one span: each member is the best, or the sum,
 * of its terms. Weights are natural logarithms, and both infinities are weights like any other. */
#ifndef VALIANT_QUERY_FOREST_CYCLE_SYSTEM_H
#define VALIANT_QUERY_FOREST_CYCLE_SYSTEM_H

#include "base/vector.h"

#include <math.h>

typedef struct {
    double best, total;
} Score;

#define SCORE_ZERO ((Score){-HUGE_VAL, -HUGE_VAL})

/* Zero absorbs even infinity: any number of derivations that weigh nothing weigh nothing. */
static inline double log_times(double x, double y) {
    return x == -HUGE_VAL || y == -HUGE_VAL ? -HUGE_VAL : x + y;
}

static inline Score score_times(Score x, Score y) {
    return (Score){log_times(x.best, y.best), log_times(x.total, y.total)};
}

/* A weight times up to two members. */
typedef struct {
    uint32_t member;
    uint32_t factors[2]; /* members, or NONE */
    uint32_t tag;        /* the caller's */
    Score weight;
} Term;

typedef struct {
    Score score;
    uint32_t choice; /* the term of its best derivation, or NONE; these never go round */
    /* Working state. */
    double bound;
    uint32_t height, first_use, next_queued;
    bool queued;
} Member;

/* `(CycleSystem){.context = context}` is ready, and may be used for one cycle system after another.
 */
typedef struct {
    Context *context;
    VECTOR(Member) members;
    VECTOR(Term) terms;
    Indices next_use; /* by twice a term plus a side: the next with the same factor */
    size_t steps;
} CycleSystem;

Status cycle_system_start(CycleSystem *system, uint32_t member_count);
Status cycle_system_add(CycleSystem *system, Term term);
/* Sets each member's `score.best` and `choice`. */
Status cycle_system_best(CycleSystem *system);
/* Sets each member's whole `score` to the least solution. */
Status cycle_system_solve(CycleSystem *system);
void cycle_system_free(CycleSystem *system);

#endif
