/* Puts an item's steps in order. Always taking the first gives a best derivation, and one that
 * ends, whatever the cycles. */
#ifndef VALIANT_QUERY_RANKING_H
#define VALIANT_QUERY_RANKING_H

#include "query/score.h"

typedef struct {
    Step step;
    double loss; /* how far its best derivation falls short of the item's, as a logarithm */
} Ranked;

typedef struct {
    Stepper stepper;
    const Scores *scores; /* NULL if all derivations weigh the same */
    VECTOR(Ranked) ranked;
    Knot knot;
    ItemTable untied; /* the items of the knots that have been solved */
    Indices ways_out; /* for each of those, the index of the step to take first */
} Ranker;

static inline Ranker ranker_make(Parse parse, const Scores *scores) {
    return (Ranker){
        .stepper = {.parse = parse}, .scores = scores, .knot = {.context = parse.context}};
}

/* Fills `ranked` from the stepper's list, which is the item's and is not empty. */
Status ranker_rank(Ranker *ranker, Item item);
void ranker_free(Ranker *ranker);

#endif
