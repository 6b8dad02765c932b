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

/* What the next step down a fork's ranking would lose, once there is none. */
#define NO_NEXT_STEP (-1.0)

/* A fork, and the derivation that takes its second step: `instead` of `replaced` events from `at`.
 * Only a quick walk tells those, and then the item has no symbol. */
typedef struct {
    Item item;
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

/* The first derivation, from a chart in any form, unless there is a fork that the walk cannot
 * settle: any fork at all, without `cross_tangles`. */
Status derive_quickly(Parse parse, bool cross_tangles, Derivation *derivation, bool *derived);

void derivation_free(Context *context, Derivation *derivation);

#endif
