/* The checks behind valiant_result_verify. They share no code with the tiles or the forest. */
#ifndef VALIANT_QUERY_VERIFY_VERIFY_H
#define VALIANT_QUERY_VERIFY_VERIFY_H

#include "query/result.h"

/* A full chart in plain arrays. The cells of row i, by ascending end, are those from first[i] up to
 * first[i + 1]; there is a row for each token, and one after the last. A cell may be empty. */
typedef struct {
    const Form *form;
    size_t words; /* in a set of symbols */
    size_t *first;
    uint32_t *ends;
    Word *sets;
} PlainChart;

/* Copies the input's full chart into the result's arena. */
Status plain_chart_copy(Result *result, PlainChart *plain);

/* Checks that the chart solves C = W + C·C, and that the result's verdict is the chart's. */
Status verify_chart(Result *result, const PlainChart *plain, Reporter *reporter);

/* Checks that the tree derives the result's sentence by the rules as they were written. */
Status verify_tree(Result *result, const valiant_tree *tree, Reporter *reporter);

/* Sends an error. Gives VALIANT_UNPROVED, unless memory runs out first. */
#define unproved(reporter, ...)                                                                    \
    status_or(report((reporter), VALIANT_ERROR, NOWHERE, "verification failed: " __VA_ARGS__),     \
              VALIANT_UNPROVED)

#endif
