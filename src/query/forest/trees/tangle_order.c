/* Settles the points of a tangle, each after those that its ways lead to. ANTLR's order may need to
 * look into a call, whose points then join the tangle. */
#include "query/forest/trees/tangle.h"

static Status look_up_call(void *user, Item call, uint32_t base, uint32_t *value) {
    Tangle *tangle = user;
    Nest nest = NONE;
    TRY(nest_for_call(&tangle->frames, base == NONE ? 2 * call.start : 2 * base + 1, &nest));
    TRY(tangle_point(tangle, call, nest, base, &tangle->awaited));

    const Point *point = &tangle->points.items[tangle->awaited];
    *value = point->settled ? point->stack : NONE;
    return VALIANT_OK;
}

static Status stack_by_way(Tangle *tangle, uint32_t point, Way way, uint32_t *stack) {
    Item child = way_child(tangle, point, way);
    *stack = tangle->points.items[way.to].stack;
    const RuleIndex *rule_index = tangle->ranker->stepper.parse.rule_index;
    if (child.symbol != NONE && is_opaque(rule_index, child.symbol))
        TRY(partial_push(&tangle->partials, (Value){.event = EVENT_LEAF, .end = child.end}, stack));
    else if (child.symbol != NONE)
        TRY(partial_call(&tangle->partials, child,
                         rule_index->form->symbols.items[child.symbol].taken, stack));
    return partial_apply(&tangle->partials, way.event, child.end, stack);
}

/* Compares a point's next way with its best so far, unless another point is `*needed` first. */
static Status try_next_way(Tangle *tangle, uint32_t index, uint32_t *needed) {
    Point point = tangle->points.items[index];
    Way way = tangle->ways.items[point.next_way];
    if (!tangle->points.items[way.to].settled) {
        *needed = way.to;
        return VALIANT_OK;
    }

    size_t kept = tangle->partials.values.count;
    uint32_t stacks[2] = {point.stack, NONE};
    Winner winner = SECOND_WINS;
    TRY(stack_by_way(tangle, index, way, &stacks[1]));
    if (point.best != NONE) TRY(partial_compare(&tangle->partials, point.nest, stacks, &winner));

    Point *updated = &tangle->points.items[index];
    if (winner == SECOND_WINS) {
        updated->best = point.next_way;
        updated->stack = stacks[1];
    } else {
        tangle->partials.values.count = kept;
    }
    if (winner == AWAITS_CALL)
        *needed = tangle->awaited;
    else
        updated->next_way++;
    tangle->declined |= winner == NO_WINNER;
    return VALIANT_OK;
}

/* Takes the point on top of the path one step nearer to being settled. */
static Status advance(Tangle *tangle) {
    uint32_t index = tangle->path.items[tangle->path.count - 1];
    Point *point = &tangle->points.items[index];
    if (point->next_way == NONE) return tangle_list_ways(tangle, index, false);
    if (point->next_way == point->end_way) {
        point->settled = true;
        tangle->path.count--;
        return VALIANT_OK;
    }

    uint32_t needed = NONE;
    TRY(try_next_way(tangle, index, &needed));
    if (needed != NONE) VECTOR_PUSH(tangle->frames.context, &tangle->path, needed);
    return VALIANT_OK;
}

Status tangle_order(Tangle *tangle) {
    Partials *partials = &tangle->partials;
    partials->frames = &tangle->frames;
    partials->look_up = look_up_call;
    partials->user = tangle;

    tangle->path.count = 0;
    VECTOR_PUSH(tangle->frames.context, &tangle->path, 0);
    while (tangle->path.count > 0 && !tangle->declined) {
        partials->work = 1;
        TRY(advance(tangle));
        TRY(stepper_spend(&tangle->ranker->stepper, partials->work));
    }
    return VALIANT_OK;
}
