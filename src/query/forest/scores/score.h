/* The weights of a parse's items: the best derivation of each, and the sum over all. */
#ifndef VALIANT_QUERY_FOREST_SCORE_H
#define VALIANT_QUERY_FOREST_SCORE_H

#include "query/forest/scores/inside_table.h"

/* Zeroed scores are empty. They are in `inside` if it has cells, and otherwise by node. */
typedef struct {
    InsideTable inside;
    ItemTable nodes;
    VECTOR(Score) by_node;
} Scores;

/* Scores the items that the root reaches, for any grammar and any length. */
Status scores_by_forest(Parse parse, Scores *scores);
/* Of an item with steps of its own. */
Score scores_find(const Scores *scores, Item item);
void scores_free(Context *context, Scores *scores);

#endif
