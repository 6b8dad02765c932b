#include "query/forest/trees/partial.h"

/* The end of a node that goes on past the stacks being compared. */
#define OPEN_END (NONE - 2)

Status partial_push(Partials *partials, Value value, uint32_t *stack) {
    Context *context = partials->frames->context;
    if (partials->values.count >= OF_WALK / 2) return out_of_indexes(context);
    value.below = *stack;
    VECTOR_PUSH(context, &partials->values, value);
    *stack = (uint32_t)partials->values.count - 1;
    partials->work++;
    return VALIANT_OK;
}

static uint32_t popped(const Partials *partials, uint32_t stack, uint32_t count) {
    for (; count > 0 && stack != NONE; count--) stack = partials->values.items[stack].below;
    return stack;
}

Status partial_call(Partials *partials, Item call, uint32_t taken, uint32_t *stack) {
    Value value = {call.symbol << EVENT_KIND_BITS | EVENT_NONE, call.end, NONE,
                   taken > 0 ? *stack : NONE, call.start};
    *stack = popped(partials, *stack, taken);
    return partial_push(partials, value, stack);
}

static uint32_t children_of(const Partials *partials, Event event) {
    return production_matched(&partials->frames->bnf->productions.items[event_production(event)]);
}

static Status reduce(Partials *partials, uint32_t production, uint32_t count, uint32_t end,
                     uint32_t *stack) {
    Value node = {production << EVENT_KIND_BITS | EVENT_NODE, end, NONE, *stack, count};
    *stack = popped(partials, *stack, count);
    return partial_push(partials, node, stack);
}

/* The stack under the barrier, from that barrier or a deferred production of its list. */
static uint32_t under_list(const Partials *partials, uint32_t mark) {
    if (value_kind(partials, mark) == EVENT_DEFER) return partials->values.items[mark].last;
    return value_below(partials, mark);
}

Status partial_apply(Partials *partials, Event event, uint32_t position, uint32_t *stack) {
    if (event_is_silent(partials->frames->bnf, event)) return VALIANT_OK;

    Value value = {.event = event, .end = position, .last = *stack};
    switch (event_kind(event)) {
    case EVENT_NODE:
    case EVENT_SPLICE:
        return reduce(partials, event_production(event), children_of(partials, event), position,
                      stack);
    case EVENT_DEFER:
        value.last =
            under_list(partials, popped(partials, *stack, children_of(partials, event) - 1));
        break;
    case EVENT_UNWIND: *stack = under_list(partials, value_below(partials, *stack)); break;
    default: break;
    }
    return partial_push(partials, value, stack);
}

/* ---- Lists ---------------------------------------------------------------------------------- */

static bool is_on(const Partials *partials, uint32_t stack, EventKind kind) {
    return value_kind(partials, value_below(partials, stack)) == kind;
}

/* Takes out the barrier or deferred production that lies under the top value. */
static Status take_out_mark(Partials *partials, uint32_t *stack) {
    Value top = partials->values.items[*stack];
    *stack = value_below(partials, top.below);
    return partial_push(partials, top, stack);
}

static Status unwind_once(Partials *partials, uint32_t *stack) {
    Value top = partials->values.items[*stack];
    Event deferred = partials->values.items[top.below].event;
    TRY(take_out_mark(partials, stack));
    return reduce(partials, event_production(deferred), children_of(partials, deferred), top.end,
                  stack);
}

Status partial_unwind(Partials *partials, uint32_t *stack) {
    while (is_on(partials, *stack, EVENT_DEFER)) TRY(unwind_once(partials, stack));
    return VALIANT_OK;
}

/* The later of two deferred productions cannot lie under the other. */
Status partial_unwind_pair(Partials *partials, uint32_t stacks[2]) {
    for (;;) {
        uint32_t marks[2] = {value_below(partials, stacks[0]), value_below(partials, stacks[1])};
        bool more[2] = {is_on(partials, stacks[0], EVENT_DEFER),
                        is_on(partials, stacks[1], EVENT_DEFER)};
        if (marks[0] == marks[1] || (!more[0] && !more[1])) return VALIANT_OK;
        TRY(unwind_once(partials, &stacks[more[0] && more[1] ? marks[1] > marks[0] : more[1]]));
    }
}

/* ---- Closing -------------------------------------------------------------------------------- */

static bool differ_below(const Partials *partials, const uint32_t stacks[2]) {
    return value_below(partials, stacks[0]) != value_below(partials, stacks[1]);
}

static Status close_list(Partials *partials, uint32_t stacks[2]) {
    TRY(partial_unwind_pair(partials, stacks));
    if (!differ_below(partials, stacks)) return VALIANT_OK;
    for (size_t s = 0; s < 2; s++)
        if (is_on(partials, stacks[s], EVENT_BARRIER)) TRY(take_out_mark(partials, &stacks[s]));
    return VALIANT_OK;
}

Status partial_close(Partials *partials, Nest nest, uint32_t stacks[2], Nest *outermost) {
    Nest under = nest;
    if (nest_pop(partials->frames, &under).children == 0) /* a list awaits its next member */
        for (size_t s = 0; s < 2; s++)
            TRY(partial_push(partials, (Value){.event = EVENT_LEAF, .end = OPEN_END}, &stacks[s]));

    /* Each frame but the top one has another child, which is the frame above it. */
    *outermost = NONE;
    for (uint32_t entered = 0; differ_below(partials, stacks); entered = 1) {
        *outermost = nest;
        Frame frame = nest_pop(partials->frames, &nest);
        assert(frame.production != ROOT_FRAME);
        if (frame.production == LIST_FRAME) {
            TRY(close_list(partials, stacks));
            continue;
        }
        for (size_t s = 0; s < 2; s++)
            TRY(reduce(partials, frame.production, frame.children + entered, OPEN_END, &stacks[s]));
    }
    return VALIANT_OK;
}
