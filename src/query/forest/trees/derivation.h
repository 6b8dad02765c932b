/* One derivation, found by walking straight down the chart.
 *
 * A fork is an item with several steps. The walk numbers forks as it meets them, and takes the
 * first step at each unless it is told to make a detour there. So each derivation has exactly one
 * list of detours, and the best has none. */
#ifndef VALIANT_QUERY_FOREST_DERIVATION_H
#define VALIANT_QUERY_FOREST_DERIVATION_H

#include "query/forest/trees/ranking.h"

typedef struct {
    uint32_t fork;
    uint32_t rank; /* of the step to take; at least 1 */
} Detour;

typedef VECTOR(Detour) Detours;

/* What the next step down a fork's ranking would lose, once there is none. */
#define NO_NEXT_STEP (-1.0)

/* A zeroed derivation is empty, and a used one may be filled again. */
typedef struct {
    /* Last first: going right before left keeps the stack shallow on left-linear forms. */
    VECTOR(Event) events;
    VECTOR(double) forks; /* for each, what taking its next step would lose */
    Item narrowest;       /* the fork with the shortest span, if there is any */
    size_t narrowest_at;  /* where its events begin */
} Derivation;

/* The detours are by ascending fork. VALIANT_TOO_LARGE if the derivation is out of all proportion
 * to its input, as empty rules can make it. */
Status derive(Ranker *ranker, Item root, const Detours *detours, Derivation *derivation);
void derivation_free(Context *context, Derivation *derivation);

#endif
