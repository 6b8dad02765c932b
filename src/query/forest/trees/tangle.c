#include "query/forest/trees/tangle.h"

/* Nested calls can make the points exponentially many, so a tangle is declined past this work. */
enum { FREE_WORK = 4096, WORK_PER_TOKEN = 512 };

Status tangle_push(Tangle *tangle, uint32_t value, uint32_t *list) {
    if (tangle->links.count >= OF_WALK) return out_of_indexes(tangle_context(tangle));
    VECTOR_PUSH(tangle_context(tangle), &tangle->links, (StackLink){value, *list});
    *list = (uint32_t)tangle->links.count - 1;
    tangle->work++;
    return VALIANT_OK;
}

/* The point with `item` on top of `*point`. An item starts where the one below it ends, so its key
 * has room for that one. */
static Status put_on_top(Tangle *tangle, Item item, uint32_t *point) {
    uint32_t below = *point;
    TRY(items_add(tangle_context(tangle), &tangle->keys, (Item){item.symbol, below, item.end},
                  point));
    if (*point == tangle->points.count)
        VECTOR_PUSH(tangle_context(tangle), &tangle->points,
                    (Point){.item = item,
                            .below = below,
                            .shape = NONE,
                            .best = NONE,
                            .second = NONE,
                            .starts = NONE});
    return VALIANT_OK;
}

/* Makes a point of `*point`, if it only stands for some of the walk's items. */
static Status take_from_walk(Tangle *tangle, const Items *pending, uint32_t *point) {
    if (!(*point & OF_WALK)) return VALIANT_OK;
    uint32_t count = *point ^ OF_WALK;
    if (count == 0) return put_on_top(tangle, (Item){NONE, 0, 0}, point);
    --*point;
    return put_on_top(tangle, pending->items[count - 1], point);
}

static Status shape_after(Tangle *tangle, Event event, uint32_t *shape) {
    if (event == EVENT_NONE) return VALIANT_OK;
    *shape = shape_below(tangle, *shape);
    uint32_t slots = slots_of(tangle, event);
    for (uint32_t s = 0; s < slots; s++) TRY(tangle_push(tangle, s == 0, shape));
    return VALIANT_OK;
}

/* Productions that share a prefix can reach one point with different slots open, and its best way
 * would then depend on which did. The top slot's start counts alike in any shape. */
static bool same_shape(Tangle *tangle, uint32_t x, uint32_t y) {
    for (bool top = true; x != y; top = false, tangle->work++) {
        if (x == OF_WALK || y == OF_WALK) return false;
        if (!top && starts_production(tangle, x) != starts_production(tangle, y)) return false;
        x = shape_below(tangle, x);
        y = shape_below(tangle, y);
    }
    return true;
}

/* A right-recursive list makes its nodes inside out, so slots tell nothing of their order. Only its
 * end may lie in a tangle. */
static bool is_comparable(Event event) {
    return event_kind(event) != EVENT_DEFER && event_kind(event) != EVENT_BARRIER;
}

static Status add_way(Tangle *tangle, const Items *pending, uint32_t from, Way way) {
    tangle->declined |= !is_comparable(way.event) || ++tangle->work > tangle->most_work;
    if (tangle->declined) return VALIANT_OK;

    TRY(take_from_walk(tangle, pending, &way.to));
    VECTOR_PUSH(tangle_context(tangle), &tangle->ways, way);
    tangle->points.items[from].way_count++;

    uint32_t shape = tangle->points.items[from].shape;
    TRY(shape_after(tangle, way.event, &shape));
    if (tangle->points.items[way.to].shape != NONE) {
        tangle->declined |= !same_shape(tangle, shape, tangle->points.items[way.to].shape);
        return VALIANT_OK;
    }

    tangle->points.items[way.to].shape = shape;
    Indices *queue = way.event == EVENT_LEAF ? &tangle->next : &tangle->here;
    VECTOR_PUSH(tangle_context(tangle), queue, way.to);
    return VALIANT_OK;
}

static Status add_ways(Tangle *tangle, const Items *pending, uint32_t from) {
    const RuleIndex *rule_index = tangle->stepper->parse.rule_index;
    Point point = tangle->points.items[from];
    tangle->points.items[from].first_way = (uint32_t)tangle->ways.count;
    if (point.item.symbol == NONE) {
        tangle->meeting = from;
        return VALIANT_OK;
    }
    if (!item_is_inner(rule_index, point.item))
        return add_way(tangle, pending, from, (Way){EVENT_LEAF, point.below});

    TRY(stepper_list(tangle->stepper, point.item));
    if (tangle->stepper->steps.count == 0) return VALIANT_UNPROVED;
    for (size_t s = 0; s < tangle->stepper->steps.count && !tangle->declined; s++) {
        Step step = tangle->stepper->steps.items[s];
        const Inference *rule = &rule_index->rules[step.rule];
        Way way = {rule->event, point.below};
        if (rule->left != NONE)
            TRY(put_on_top(tangle, step_left(rule_index, point.item, step), &way.to));
        if (rule->right != NONE)
            TRY(put_on_top(tangle, step_right(rule_index, point.item, step), &way.to));
        TRY(add_way(tangle, pending, from, way));
    }
    return VALIANT_OK;
}

/* Every way crosses every position, so the ways have met where a position has just one point. */
static Status explore(Tangle *tangle, const Items *pending) {
    while (tangle->meeting == NONE && !tangle->declined) {
        tangle->most_work += WORK_PER_TOKEN;
        while (tangle->here.count > 0 && !tangle->declined)
            TRY(add_ways(tangle, pending, tangle->here.items[--tangle->here.count]));

        tangle->declined |= tangle->meeting == NONE && tangle->next.count == 0;
        if (tangle->next.count == 1) tangle->meeting = tangle->next.items[0];
        Indices emptied = tangle->here;
        tangle->here = tangle->next;
        tangle->next = emptied;
    }
    return VALIANT_OK;
}

/* The fork becomes point 0. */
static Status start_at_fork(Tangle *tangle, const Items *pending) {
    TRY(tangle_replay(tangle, tangle->derivation->events.count));
    if (pending->count >= OF_WALK / 2 || tangle->slots.count >= OF_WALK / 2)
        return out_of_indexes(tangle_context(tangle));

    items_clear(tangle_context(tangle), &tangle->keys);
    tangle->points.count = tangle->ways.count = tangle->links.count = 0;
    tangle->here.count = tangle->next.count = 0;
    tangle->meeting = NONE;
    tangle->work = 0;
    tangle->most_work = FREE_WORK;

    uint32_t fork = OF_WALK | (uint32_t)pending->count;
    TRY(take_from_walk(tangle, pending, &fork));
    tangle->points.items[fork].shape = OF_WALK | (uint32_t)tangle->slots.count;
    VECTOR_PUSH(tangle_context(tangle), &tangle->here, fork);
    return VALIANT_OK;
}

/* Leaves in `pending` the items of the point where the ways met. */
static Status resume_walk(Tangle *tangle, Items *pending) {
    const Point *points = tangle->points.items;
    size_t own = 0;
    uint32_t point = tangle->meeting;
    for (; !(point & OF_WALK); point = points[point].below)
        own += points[point].item.symbol != NONE;

    pending->count = point ^ OF_WALK;
    VECTOR_RESERVE(tangle_context(tangle), pending, own);
    pending->count += own;
    point = tangle->meeting;
    for (size_t placed = 1; placed <= own; placed++, point = points[point].below)
        pending->items[pending->count - placed] = points[point].item;
    return VALIANT_OK;
}

Status tangle_cross(Tangle *tangle, Items *pending) {
    assert(pending->count > 0 && !tangle->stepper->parse.rule_index->form->bnf->boolean);
    TRY(start_at_fork(tangle, pending));
    TRY(explore(tangle, pending));
    if (!tangle->declined) TRY(tangle_order(tangle));
    if (!tangle->declined) TRY(tangle_take_path(tangle));
    return tangle->declined ? VALIANT_OK : resume_walk(tangle, pending);
}

void tangle_free(Tangle *tangle) {
    Context *context = tangle_context(tangle);
    items_free(context, &tangle->keys);
    VECTOR_FREE(context, &tangle->points);
    VECTOR_FREE(context, &tangle->ways);
    VECTOR_FREE(context, &tangle->links);
    VECTOR_FREE(context, &tangle->here);
    VECTOR_FREE(context, &tangle->next);
    VECTOR_FREE(context, &tangle->slots);
    VECTOR_FREE(context, &tangle->offshoots);
}
