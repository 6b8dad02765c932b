/* An input's forest in the plain form, recovered from its chart in another form.
 *
 * Only the plain form has an item for each node of the user's trees, so the order of trees is
 * defined on it. But its chart is quadratic in the length of a list. The other form's forest tells
 * which productions end where, and following just those from the root down finds every plain item
 * of every derivation, and few others. */
#ifndef VALIANT_QUERY_FOREST_PLAIN_FOREST_H
#define VALIANT_QUERY_FOREST_PLAIN_FOREST_H

#include "lexer/tokens.h"
#include "query/forest/steps.h"

typedef struct {
    Step step;
    uint32_t next; /* of the same item, or NONE */
} LinkedStep;

/* A zeroed forest is empty. An item's steps are in no order. */
struct PlainForest {
    ItemTable items;
    Indices first_step; /* by item */
    VECTOR(LinkedStep) steps;
};

/* `plain` indexes the plain form. The forest stays empty if it takes more than `most_steps`. */
Status plain_forest_recover(Parse parse, const RuleIndex *plain, const Tokens *tokens,
                            uint64_t most_steps, PlainForest *forest);
void plain_forest_free(Context *context, PlainForest *forest);

#endif
