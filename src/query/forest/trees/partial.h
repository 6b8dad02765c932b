/* Partial trees: the stack of form.h after some events, and which of two comes first.
 *
 * Stacks share their lower parts, and each is known by its top value. What lay on the stack before
 * the first event is the same for all of them, and stands as NONE, however many values it is. */
#ifndef VALIANT_QUERY_FOREST_TREES_PARTIAL_H
#define VALIANT_QUERY_FOREST_TREES_PARTIAL_H

#include "query/forest/trees/frames.h"

/* Its event tells what it is.
 *
 *   EVENT_NODE, EVENT_SPLICE  a node: its `count` children are `last` and the values below that
 *   EVENT_LEAF                a token, or anything else that has no parts to compare
 *   EVENT_NONE                a call, not yet derived: its symbol stands in place of a production,
 *                             it starts at `count`, and it takes values from the stack `last`
 *   EVENT_BARRIER
 *   EVENT_DEFER               `last` is the stack under the barrier of its list
 *   EVENT_UNWIND              a whole list, whose nodes are made on demand from the stack `last` */
typedef struct {
    Event event;
    uint32_t end;
    uint32_t below; /* always an earlier value, or NONE */
    uint32_t last, count;
} Value;

/* Gives the value of a call's first tree on the stack `base`, or NONE if that is not known yet. */
typedef Status CallLookup(void *user, Item call, uint32_t base, uint32_t *value);

/* The caller sets the first group of fields, and zeroes the rest. */
typedef struct {
    const Frames *frames;
    CallLookup *look_up;
    void *user;

    VECTOR(Value) values;
    size_t work; /* counts the values made or looked at */
} Partials;

Status partial_push(Partials *partials, Value value, uint32_t *stack);
/* Pushes a call that takes the place of `taken` values. */
Status partial_call(Partials *partials, Item call, uint32_t taken, uint32_t *stack);
/* Carries out an event at a position. */
Status partial_apply(Partials *partials, Event event, uint32_t position, uint32_t *stack);
/* Takes two stacks out through their open productions until only their tops differ. `*outermost`
 * is the nest whose top frame came last, or NONE if none was needed. */
Status partial_close(Partials *partials, Nest nest, uint32_t stacks[2], Nest *outermost);
/* Makes the nodes of two lists, from their last values back to the first that they share. */
Status partial_unwind_pair(Partials *partials, uint32_t stacks[2]);
/* Makes all the nodes of one. */
Status partial_unwind(Partials *partials, uint32_t *stack);

typedef enum {
    FIRST_WINS,
    SECOND_WINS,
    AWAITS_CALL, /* a lookup gave NONE */
    NO_WINNER    /* they differ only where the comparison does not look */
} Winner;

/* Of two stacks that derive one item within `nest`. This is in partial_order.c. */
Status partial_compare(Partials *partials, Nest nest, const uint32_t stacks[2], Winner *winner);

static inline uint32_t value_below(const Partials *partials, uint32_t value) {
    return value == NONE ? NONE : partials->values.items[value].below;
}

static inline EventKind value_kind(const Partials *partials, uint32_t value) {
    return value == NONE ? EVENT_LEAF : event_kind(partials->values.items[value].event);
}

#endif
