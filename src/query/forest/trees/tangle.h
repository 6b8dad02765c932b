/* The first tree's way through an ambiguity, found in the chart's own form.
 *
 * A walk down the chart reads the input from right to left. A tangle is the graph of all the ways
 * on from one of its forks, as far as the point where they have all met again. Only left children
 * are followed: a right child is a token or a call, and the walk derives those that it needs later.
 * The best way to a point does not depend on what lies to its right, beyond its open productions.
 * So each point is settled once, and the cost is linear in the tangle.
 *
 * This is a fast path. It declines cycles, and its plain twin is `derive` on the plain forest.
 * tangle.c explores the graph, and tangle_order.c finds its best path. */
#ifndef VALIANT_QUERY_FOREST_TREES_TANGLE_H
#define VALIANT_QUERY_FOREST_TREES_TANGLE_H

#include "query/forest/trees/derivation.h"
#include "query/forest/trees/partial.h"

typedef struct {
    Event event;    /* may be EVENT_NONE */
    uint32_t right; /* the symbol of the child that it passes over, or NONE */
    uint32_t to;    /* a point */
} Way;

/* An item, within the productions that are open there. */
typedef struct {
    Item item; /* it has no symbol at the start of a call */
    Nest nest;
    uint32_t base;              /* the stack at the start of its call */
    uint32_t next_way, end_way; /* those not yet compared; NONE until they are listed */
    uint32_t best;              /* a way, or NONE */
    uint32_t stack;             /* the partial tree by that way */
    bool forks, settled;
} Point;

/* The caller sets the first group of fields, and zeroes the rest. */
typedef struct {
    Ranker *ranker; /* of the chart; it has no preferences */
    Frames frames;

    bool declined;
    Partials partials;
    ItemTable keys; /* of the points */
    VECTOR(Point) points;
    VECTOR(Way) ways;
    VECTOR(uint64_t) frontier; /* a heap of the points without ways, each under its end */
    Indices path;
    uint32_t meeting;
    uint32_t awaited; /* the point of the call that a comparison last looked up */
    uint32_t reached; /* the least end of any point */
} Tangle;

/* Adds to `pending` what a walk that has made `events` must do to derive `fork`, unless it sets
 * `declined`. The last fork of that path is marked. */
Status tangle_cross(Tangle *tangle, const Events *events, Item fork, Items *pending);
/* For a walk's last fork, once the walk has ended. Gives what its first and second ways do until
 * they meet, and puts in place of its item a span that holds their difference. */
Status tangle_readings(Tangle *tangle, const Events *events, Fork *fork, Items readings[2]);
void tangle_free(Tangle *tangle);

/* ---- Between its two files ------------------------------------------------------------------ */

Status tangle_point(Tangle *tangle, Item item, Nest nest, uint32_t base, uint32_t *point);
/* Lists the ways that lead to a best derivation of a point, or with `all`, the others too. */
Status tangle_list_ways(Tangle *tangle, uint32_t point, bool all);
/* Settles point 0, and all that it needs. */
Status tangle_order(Tangle *tangle);

/* A token or a conjunction, which no comparison looks into. */
static inline bool is_opaque(const RuleIndex *rule_index, uint32_t symbol) {
    const RuleRange *range = &rule_index->symbols[symbol];
    return range->terminal || rule_index->rules[range->first].kind == INFER_BOTH;
}

static inline Item way_child(const Tangle *tangle, uint32_t from, Way way) {
    const Point *points = tangle->points.items;
    return (Item){way.right, points[way.to].item.end, points[from].item.end};
}

#endif
