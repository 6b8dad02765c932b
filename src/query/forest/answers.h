/* What trees, counts and scores share, each worked out on first use. All of it is for accepted
 * inputs only. */
#ifndef VALIANT_QUERY_FOREST_ANSWERS_H
#define VALIANT_QUERY_FOREST_ANSWERS_H

#include "query/forest/trees/derivation.h"
#include "query/result.h"

/* The sentence in its chart for GOAL_TREES or GOAL_FULL. This sets `result->answers`. */
Status answers_parse(Result *result, Goal goal, Parse *parse);
/* The sentence in the plain form, whichever form its chart has. */
Status answers_plain_parse(Result *result, Parse *parse);
/* Of either parse for trees. */
Status answers_scores(Answers *answers, Parse parse, const Scores **scores);
/* A new ranker for the plain parse, which gives the order of the grammar's trees. */
Status answers_ranker(Result *result, Ranker *ranker);
/* The events of such a ranker's derivation without detours. */
Status answers_first(Result *result, const Derivation **first);
/* By written rule: its place among those of its name. */
Status answers_alternatives(Result *result, const uint32_t **alternatives);

#endif
