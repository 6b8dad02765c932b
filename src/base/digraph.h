/* Directed graphs as adjacency arrays, and their strongly connected components. */
#ifndef VALIANT_BASE_DIGRAPH_H
#define VALIANT_BASE_DIGRAPH_H

#include "base/arena.h"
#include "base/vector.h"

typedef struct {
    uint32_t from, to;
} Arc;

typedef VECTOR(Arc) Arcs;

/* Node v leads to to[first[v]] .. to[first[v + 1] - 1], in the order that the arcs were given.
 * `to` may be any number, so this also serves as an index, say of rules by symbol. */
typedef struct {
    size_t node_count;
    uint32_t *first, *to;
} Digraph;

Status digraph_build(Arena *arena, size_t node_count, const Arcs *arcs, Digraph *graph);

/* Components are numbered so that every arc leads to the same or a lower number. */
typedef struct {
    size_t count;
    uint32_t *of;    /* by node */
    bool *cyclic;    /* by component: whether an arc lies within it */
    Digraph members; /* from a component to its nodes */
} Components;

Status digraph_components(Arena *arena, const Digraph *graph, Components *components);

#endif
