/* The edits that have been tried for one error, as a tree, and the best of them so far. */
#ifndef VALIANT_QUERY_REPAIR_TRIALS_H
#define VALIANT_QUERY_REPAIR_TRIALS_H

#include "query/repair/repair.h"

/* A stack before token `at` of the input, and the step by which it comes from its parent. */
typedef struct {
    Stack stack;
    uint32_t at;
    uint32_t parent;   /* NONE if nothing before it is edited */
    uint32_t inserted; /* a kind, or NONE */
    bool deletes;      /* the tokens since the parent are dropped, and not read */
} Trial;

/* How far a trial gets with no further edit. */
typedef struct {
    uint32_t trial, cost;
    uint32_t reach; /* the token at which it stops */
    uint32_t moves; /* the tokens past the error that do not leave it idle: see trials.c */
    Stack stack;    /* there */
    bool accepted;
    bool is_far; /* it has not stopped, but has been followed long enough */
} Outcome;

enum {
    /* After one edit, this many tokens must fit. An error any nearer is part of the same one. */
    LEAST_RUN = 3,
    MOST_TIES = 16
};

typedef struct {
    const Problem *problem;
    StackGraph *graph;
    uint32_t scale; /* tokens in this mode that say as much as one word */
    Stack at_error; /* with no edit */
    VECTOR(Trial) trials;
    Interner visited; /* pairs of a stack and a token */
    Outcome best;     /* its trial is NONE while there is none */
    bool decided;     /* the best gets so far that nothing else need be tried */
    /* The best, and others as cheap that get as far with a different stack. */
    Outcome ties[MOST_TIES];
    uint32_t tie_count;
} Trials;

Trials trials_make(const Problem *problem);
void trials_free(Trials *trials);

/* Adds a trial, whose index is then `trials.count - 1`. */
Status trials_add(Trials *trials, Trial trial);

/* Marks a stack before a token as reached. */
Status trials_visit(Trials *trials, Stack stack, uint32_t at, bool *is_new);

/* Tries an edit that brings the repair's edits to `cost`, unless an earlier trial came to the same
 * state. With `branches`, it and the next few tokens are kept as places for more edits. */
Status trials_try(Trials *trials, Trial trial, uint32_t cost, bool branches);

/* The edits that lead to the best trial. */
Status trials_repair(const Trials *trials, Repair *repair);

/* ---- skip.c --------------------------------------------------------------------------------- */

/* The last resort: from the trial at the error, closes some of what is open and skips tokens. */
Status try_skipping(Trials *trials, uint32_t at_error);

#endif
