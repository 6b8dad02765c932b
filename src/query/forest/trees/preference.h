/* The step that comes first at each item, where the item's own steps do not tell.
 *
 * ANTLR's order makes the leftmost decision first, so the choice between two cuts depends on the
 * trees under them. And precedence puts copies of a symbol between it and its alternatives. Both
 * are settled here, from the leaves of the plain forest up. */
#ifndef VALIANT_QUERY_FOREST_TREES_PREFERENCE_H
#define VALIANT_QUERY_FOREST_TREES_PREFERENCE_H

#include "query/forest/trees/ranking.h"

/* Zeroed preferences are empty. */
struct Preferences {
    ItemTable items;
    Indices steps; /* by item: an index in the stepper's order */
};

/* `parse` is in the plain form. The caller frees `preferences` whatever the status. */
Status preferences_find(Parse parse, Preferences *preferences);
void preferences_free(Context *context, Preferences *preferences);

#endif
