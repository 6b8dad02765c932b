/* For each symbol, the cheapest text that it derives, and the cheapest text around it in a
 * sentence. Both are found as Dijkstra finds distances, the first in Knuth's form for grammars.
 *
 * A token costs 1, but one that holds a line end costs more, so that sentences keep to one line
 * where they can. A conjunction costs what its dearest positive part does, which is only a bound.
 */
#ifndef VALIANT_TOOLS_COVER_SHORTEST_H
#define VALIANT_TOOLS_COVER_SHORTEST_H

#include "tools/generate/token_classes.h"

enum { LINE_END_COST = 32 };

/* Finite costs stop at DEAREST. */
#define DEAREST ((uint64_t)1 << 40)
#define IMPOSSIBLE UINT64_MAX

typedef struct {
    uint64_t inside, outside;
    /* What gives those costs: one of its productions, or for a terminal a token class; and a
     * production that uses it, or NONE for the start symbol. */
    uint32_t down, up;
} Cheapest;

typedef struct {
    Arena arena;
    const Bnf *bnf;
    TokenClasses classes;
    uint8_t *class_costs; /* by token class */
    Digraph uses;         /* from a symbol to the productions that must match it */
    Cheapest *symbols;
    uint64_t *costs; /* by production: its inside cost */
} Shortest;

/* The caller frees `shortest` whatever the status. */
Status shortest_find(const Grammar *grammar, Shortest *shortest);
void shortest_free(Shortest *shortest);

/* The cost of the cheapest sentence that uses a production, or IMPOSSIBLE. */
uint64_t shortest_through(const Shortest *shortest, uint32_t production);
/* What stands around `symbol` in the cheapest sentence in which a production uses it. That
 * production must be in some sentence. */
uint64_t shortest_around(const Shortest *shortest, uint32_t production, uint32_t symbol);

#endif
