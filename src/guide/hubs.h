/* Spreads a set of nodes through a graph, remembering all that each hub reaches.
 *
 * Where any word of a vocabulary may come next, one node leads to thousands, and an input passes
 * it in thousands of different states. A hub is walked from once, and then costs a bit a node. */
#ifndef VALIANT_GUIDE_HUBS_H
#define VALIANT_GUIDE_HUBS_H

#include "ring/symbols.h"

typedef struct {
    const Digraph *graph;
    Arena *arena;
    size_t bytes_left;       /* once these are spent, new hubs are walked like other nodes */
    const Symbols **reached; /* by node; NULL until there is a hub */
    Accumulator exploring;   /* scratch, made with `reached` */
} Hubs;

static inline Hubs hubs_make(const Digraph *graph, Arena *arena, size_t most_bytes) {
    return (Hubs){.graph = graph, .arena = arena, .bytes_left = most_bytes};
}

/* Adds all that the graph leads to from `nodes`. Unless `within` is NULL, only its members are
 * added, and it must have every node that leads from one of those back to `nodes`. */
Status hubs_spread(Hubs *hubs, Accumulator *nodes, const Accumulator *within);

#endif
