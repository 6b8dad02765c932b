/* Spreads a set of the automaton's nodes through its graph, remembering all that each hub reaches.
 *
 * Where any word of a vocabulary may come next, one node leads to thousands, and an input passes
 * it in thousands of different states. A hub is walked from once. After that it is added as an
 * interned set, by the ring's memoised operations. */
#ifndef VALIANT_GUIDE_HUBS_H
#define VALIANT_GUIDE_HUBS_H

#include "ring/ring.h"

/* A set of nodes: the symbols that start at a position, and those that end there. */
typedef struct {
    Set starts, ends;
} Mask;

/* `(Hubs){.graph = graph, .cache = cache}` is ready. Its memory is in the cache's arena. */
typedef struct {
    const Digraph *graph;
    RingCache *cache;
    Mask *reached; /* by node: empty until it is met as a hub; NULL until one is */
    Accumulator exploring;
} Hubs;

/* Empties `nodes`, and gives all that they lead to inside `within`. No path leaves `within` and
 * comes back. */
Status hubs_spread(Hubs *hubs, Accumulator *nodes, Mask within, Mask *reached);

#endif
