/* The first tree's way through a local ambiguity, found without the plain forest.
 *
 * A walk down the chart reads the input from right to left. A tangle is the graph of all the ways
 * on from one of its forks, as far as the point where they have all met again. Whatever lies to
 * the left of a point, the best way from it is the same, so each point is settled once, and the
 * cost is linear in the tangle. This is a fast path: it declines what it cannot do cheaply, and
 * its plain twin is `derive` on the plain forest.
 *
 * tangle.c explores the graph, tangle_order.c finds its best path, and tangle_path.c takes it. */
#ifndef VALIANT_QUERY_FOREST_TREES_TANGLE_H
#define VALIANT_QUERY_FOREST_TREES_TANGLE_H

#include "query/forest/trees/derivation.h"

/* Stacks share their lower parts, as lists of links. With this bit set, a list is instead that many
 * entries of the stack that the walk had at the fork. */
#define OF_WALK 0x80000000U

typedef struct {
    uint32_t value, below;
} StackLink;

typedef struct {
    Event event; /* may be EVENT_NONE */
    uint32_t to; /* a point */
} Way;

/* A state of the walk. A slot is a child that a production on the path from the root has yet to
 * match in full. The slots are the values on the stack of form.h. */
typedef struct {
    Item item;      /* the next to derive; its symbol is NONE at the start of the input */
    uint32_t below; /* the point of the items that wait under it */
    uint32_t shape; /* a list: for each slot, whether a production starts with it; or NONE */
    uint32_t first_way, way_count;
    uint32_t best, second; /* ways, or NONE */
    uint32_t starts; /* a list: by the best way, one more than where each slot starts; or NONE */
    uint8_t state;   /* a NodeState, while the best ways are found */
} Point;

/* Where the better of two ways first differs from the other, in the order of trees. */
typedef struct {
    bool first_wins;
    bool by_production; /* of the top slot; if not, by where a slot starts */
    uint32_t events;    /* those that both ways make before that */
    uint32_t depth;     /* of the slot, from the top */
    uint32_t loser;     /* the other way's choice there; lower is better */
} Difference;

/* A second-best way off the path that was taken. */
typedef struct {
    uint32_t point;
    size_t leaves_at; /* an index in the derivation's events */
    Difference difference;
} Offshoot;

typedef struct {
    uint32_t end;
    uint32_t entered_at; /* the events that came before its own */
    bool first;          /* a production starts with it */
} Slot;

/* `(Tangle){.stepper = stepper, .derivation = derivation}` serves all the forks of one walk. */
typedef struct {
    Stepper *stepper;
    Derivation *derivation;
    bool declined;
    size_t work, most_work;

    ItemTable keys; /* of the points */
    VECTOR(Point) points;
    VECTOR(Way) ways;
    VECTOR(StackLink) links;
    Indices here, next; /* the points at one position, and at the one before it */
    uint32_t meeting;   /* the point that all ways reach */

    /* The walk's slots and position after its first `replayed` events. */
    VECTOR(Slot) slots;
    uint32_t position;
    size_t replayed;

    /* Of the last fork so far, as `derive` would meet them. */
    VECTOR(Offshoot) offshoots;
    uint64_t fork_moment; /* 0 if there has been none */
    size_t fork_slots; /* it starts where the slots become fewer than this; 0 once that is known */
} Tangle;

/* Goes on from the fork on top of `pending` to where its ways meet, unless it sets `declined`. */
Status tangle_cross(Tangle *tangle, Items *pending);
/* Once the walk has ended, completes the derivation's `last_fork`. */
Status tangle_finish(Tangle *tangle);
void tangle_free(Tangle *tangle);

/* ---- Between its three files ---------------------------------------------------------------- */

static inline Context *tangle_context(const Tangle *tangle) {
    return tangle->stepper->parse.context;
}

/* Those that an event makes of the top slot. A right-recursive list gets one for its members. */
static inline uint32_t slots_of(const Tangle *tangle, Event event) {
    if (!event_has_production(event)) return event == EVENT_UNWIND ? 2 : 0;
    const Bnf *bnf = tangle->stepper->parse.rule_index->form->bnf;
    return bnf->productions.items[event_production(event)].length;
}

static inline uint32_t shape_below(const Tangle *tangle, uint32_t shape) {
    return shape & OF_WALK ? shape - 1 : tangle->links.items[shape].below;
}

static inline bool starts_production(const Tangle *tangle, uint32_t shape) {
    return shape & OF_WALK ? tangle->slots.items[(shape ^ OF_WALK) - 1].first
                           : tangle->links.items[shape].value;
}

/* Puts a value on top of `*list`. */
Status tangle_push(Tangle *tangle, uint32_t value, uint32_t *list);
/* Sets each point's `best`, `second` and `starts`. */
Status tangle_order(Tangle *tangle);
/* Of two ways from a point, whose own points are settled. */
Status tangle_compare(Tangle *tangle, uint32_t point, const uint32_t ways[2],
                      Difference *difference);
/* Brings `slots` and `position` up to the first `count` events. */
Status tangle_replay(Tangle *tangle, size_t count);
/* Adds the events of the best path to the derivation, and notes its last fork. */
Status tangle_take_path(Tangle *tangle);

#endif
