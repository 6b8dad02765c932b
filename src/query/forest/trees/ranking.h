/* Puts an item's steps in order: by weight, then by rule, and then from right to left. On the plain
 * form, that defines the order of trees. Always taking the first gives a best derivation, and one
 * that ends, whatever the cycles. */
#ifndef VALIANT_QUERY_FOREST_RANKING_H
#define VALIANT_QUERY_FOREST_RANKING_H

#include "query/forest/scores/score.h"

typedef struct {
    Step step;
    double loss; /* how far its best derivation falls short of the item's, as a logarithm */
} Ranked;

/* It lasts until the ranker is next used. */
typedef struct {
    const Ranked *steps;
    size_t count;
} Ranking;

typedef struct Preferences Preferences;

typedef struct {
    Stepper stepper;
    const Scores *scores;           /* NULL if all derivations weigh the same */
    const Preferences *preferences; /* if not NULL, these tell the first step */
    Ranked only;                    /* the usual case */
    VECTOR(Ranked) ranked;
    CycleSystem system;
    ItemTable solved; /* the items of the cycle systems that have been solved */
    Indices ways_out; /* for each of those, the index of the step to take first */
    /* The best trees have most of their items in common, so dear rankings are kept. */
    ItemTable remembered;
    VECTOR(Ranking) rankings;
    Arena kept;
} Ranker;

static inline Ranker ranker_make(Parse parse, const Scores *scores) {
    return (Ranker){.stepper = {.parse = parse},
                    .scores = scores,
                    .system = {.context = parse.context},
                    .kept = {.context = parse.context}};
}

/* Of an item of some derivation, so there is one step at least. */
Status ranker_rank(Ranker *ranker, Item item, Ranking *ranking);
/* Of the steps that the stepper has listed for an item, keeps those of its best derivations. */
Status ranker_keep_best(Ranker *ranker, Item item);
/* Where its first step stands in the stepper's order. */
Status ranker_first_index(Ranker *ranker, Item item, uint32_t *index);
void ranker_free(Ranker *ranker);

#endif
