/* One derivation, found by walking straight down the chart, each node before its children and each
 * child before its left siblings.
 *
 * A fork is an item with several steps. The walk numbers forks as it meets them, and takes the
 * first step at each unless it is told to make a detour there. So each derivation has exactly one
 * list of detours, and the first has none. */
#ifndef VALIANT_QUERY_FOREST_DERIVATION_H
#define VALIANT_QUERY_FOREST_DERIVATION_H

#include "query/forest/trees/ranking.h"

typedef struct {
    uint32_t fork;
    uint32_t rank; /* of the step to take; at least 1 */
} Detour;

typedef VECTOR(Detour) Detours;
typedef VECTOR(Event) Events;
typedef VECTOR(Item) Items;

/* Among the items that a walk has yet to derive, an event to add. EVENT_NONE instead marks the item
 * under it as a fork whose way is already chosen. */
static inline Item pending_event(Event event) { return (Item){NONE, event, 0}; }

/* What the next step down a fork's ranking would lose, once there is none. */
#define NO_NEXT_STEP (-1.0)

/* A fork, and the derivation that takes its second step: `instead` of `replaced` events from `at`.
 * Only a quick walk tells those, and then the item has no symbol. */
typedef struct {
    Item item;
    Item parted; /* the span that those events read; the item's may be far wider */
    size_t at, replaced;
    Events instead;
} Fork;

/* A zeroed derivation is empty, and a used one may be filled again. */
typedef struct {
    /* Last first: going right before left keeps the stack shallow on left-linear forms. */
    Events events;
    VECTOR(double) forks; /* for each, what its next step would lose; not from a quick walk */
    bool ambiguous;
    Fork last_fork; /* if it is ambiguous */
} Derivation;

/* The detours are by ascending fork. VALIANT_TOO_LARGE if the derivation is out of all proportion
 * to its input, as empty rules can make it. */
Status derive(Ranker *ranker, Item root, const Detours *detours, Derivation *derivation);

/* How a quick walk chooses among the best steps of a fork. */
typedef enum { FORKS_GIVE_UP, FORKS_USUAL_ORDER, FORKS_ANTLR_ORDER } ForkPolicy;

/* The first derivation, from a ranker of a chart in any form, unless there is a fork that the walk
 * cannot settle. */
Status derive_quickly(Ranker *ranker, ForkPolicy forks, Derivation *derivation, bool *derived);

void derivation_free(Context *context, Derivation *derivation);

#endif
