#include "query/forest/trees/tangle.h"

#include "base/priority.h"

/* Indirect left recursion in ANTLR's order can make the nests exponentially many. */
enum { FREE_POINTS = 4096, POINTS_PER_TOKEN = 1024 };

Status tangle_point(Tangle *tangle, Item item, Nest nest, uint32_t base, uint32_t *point) {
    Context *context = tangle->frames.context;
    bool start = item.symbol == NONE;
    TRY(items_add(context, &tangle->keys, (Item){item.symbol, item.end, start ? base : nest},
                  point));
    if (*point < tangle->points.count) return VALIANT_OK;

    VECTOR_PUSH(context, &tangle->points,
                (Point){item, nest, base, NONE, NONE, NONE, base, .settled = start});
    if (item.end < tangle->reached) tangle->reached = item.end;
    size_t tokens = tangle->points.items[0].item.end - tangle->reached;
    tangle->declined |= *point > FREE_POINTS + (uint64_t)POINTS_PER_TOKEN * tokens;
    return VALIANT_OK;
}

/* ---- Ways ----------------------------------------------------------------------------------- */

static Status add_way(Tangle *tangle, Way way, Item left, Nest nest, uint32_t base) {
    if (tangle->ways.count >= NONE - 1) return out_of_indexes(tangle->frames.context);
    if (left.symbol == NONE) left.end = left.start;
    TRY(tangle_point(tangle, left, nest, base, &way.to));
    VECTOR_PUSH(tangle->frames.context, &tangle->ways, way);
    return VALIANT_OK;
}

/* Steps by one rule stand together, and lead into one nest. */
static Status add_steps(Tangle *tangle, Point from, const Steps *steps) {
    const RuleIndex *rule_index = tangle->ranker->stepper.parse.rule_index;
    Nest nest = NONE;
    for (size_t s = 0; s < steps->count; s++) {
        Step step = steps->items[s];
        const Inference *rule = &rule_index->rules[step.rule];
        if (s == 0 || step.rule != steps->items[s - 1].rule) {
            nest = from.nest;
            TRY(nest_after(&tangle->frames, rule->event, &nest));
            if (rule->right != NONE)
                TRY(nest_after_child(&tangle->frames, &rule_index->form->symbols.items[rule->right],
                                     &nest));
        }
        TRY(add_way(tangle, (Way){rule->event, rule->right, NONE},
                    step_left(rule_index, from.item, step), nest, from.base));
    }
    return VALIANT_OK;
}

Status tangle_list_ways(Tangle *tangle, uint32_t point, bool all) {
    Stepper *stepper = &tangle->ranker->stepper;
    Point from = tangle->points.items[point];
    uint32_t first = (uint32_t)tangle->ways.count;
    tangle->declined |= stepper->parse.rule_index->symbols[from.item.symbol].cyclic;
    if (tangle->declined) return VALIANT_OK;

    if (is_opaque(stepper->parse.rule_index, from.item.symbol)) {
        TRY(add_way(tangle, (Way){EVENT_NONE, from.item.symbol, NONE},
                    (Item){NONE, from.item.start, 0}, NONE, from.base));
    } else {
        TRY(stepper_list(stepper, from.item));
        if (stepper->steps.count == 0) return VALIANT_UNPROVED;
        tangle->points.items[point].forks = stepper->steps.count > 1;
        if (!all) TRY(ranker_keep_best(tangle->ranker, from.item));
        TRY(add_steps(tangle, from, &stepper->steps));
    }
    tangle->points.items[point].next_way = first;
    tangle->points.items[point].end_way = (uint32_t)tangle->ways.count;
    return VALIANT_OK;
}

/* ---- Finding where they meet ---------------------------------------------------------------- */

static bool ends_later(void *heap, size_t i, size_t j) {
    return ((uint64_t *)heap)[i] > ((uint64_t *)heap)[j];
}

static void swap_entries(void *items, size_t i, size_t j) {
    uint64_t *heap = items;
    uint64_t kept = heap[i];
    heap[i] = heap[j];
    heap[j] = kept;
}

/* The start of the call has no ways, so it comes last. */
static Status add_to_frontier(Tangle *tangle, uint32_t point) {
    Item item = tangle->points.items[point].item;
    uint64_t rank = item.symbol == NONE ? 0 : item.end + 1;
    VECTOR_PUSH(tangle->frames.context, &tangle->frontier, rank << 32 | point);
    priority_insert((Priority){ends_later, swap_entries}, tangle->frontier.items,
                    tangle->frontier.count - 1);
    return VALIANT_OK;
}

/* There are no cycles, so once a single point has no ways yet, every way leads to it. */
static Status explore(Tangle *tangle, bool all) {
    for (uint32_t point = 0;; all = false) {
        size_t known = tangle->points.count;
        TRY(tangle_list_ways(tangle, point, all));
        if (tangle->declined) return VALIANT_OK;
        for (; known < tangle->points.count; known++) TRY(add_to_frontier(tangle, (uint32_t)known));

        point = (uint32_t)tangle->frontier.items[0];
        if (tangle->frontier.count == 1) {
            tangle->meeting = point;
            tangle->points.items[point].settled = true;
            return VALIANT_OK;
        }
        priority_extract((Priority){ends_later, swap_entries}, tangle->frontier.items,
                         tangle->frontier.count--);
    }
}

/* The fork becomes point 0. */
static Status start_at(Tangle *tangle, const Events *events, size_t count, Item fork) {
    Nest nest = NONE;
    TRY(frames_replay(&tangle->frames, events->items, count, &nest));

    items_clear(tangle->frames.context, &tangle->keys);
    tangle->points.count = tangle->ways.count = tangle->frontier.count = 0;
    tangle->partials.values.count = 0;
    tangle->reached = fork.end;
    uint32_t point = 0;
    return tangle_point(tangle, fork, nest, NONE, &point);
}

/* ---- Taking a path -------------------------------------------------------------------------- */

static Status add_way_to_pending(Tangle *tangle, uint32_t point, Items *pending) {
    Way way = tangle->ways.items[tangle->points.items[point].best];
    VECTOR_RESERVE(tangle->frames.context, pending, 2);
    if (way.right != NONE) pending->items[pending->count++] = way_child(tangle, point, way);
    if (way.event != EVENT_NONE) pending->items[pending->count++] = pending_event(way.event);
    return VALIANT_OK;
}

/* The best ways from the fork to the meeting, with the first on top. */
static Status take_path(Tangle *tangle, bool mark_fork, Items *pending) {
    Context *context = tangle->frames.context;
    const Point *points = tangle->points.items;
    tangle->path.count = 0;
    for (uint32_t p = 0; p != tangle->meeting; p = tangle->ways.items[points[p].best].to)
        VECTOR_PUSH(context, &tangle->path, p);

    while (tangle->path.count > 0) {
        uint32_t point = tangle->path.items[--tangle->path.count];
        TRY(add_way_to_pending(tangle, point, pending));
        if (!mark_fork || !points[point].forks) continue;
        mark_fork = false;
        VECTOR_PUSH(context, pending, points[point].item);
        VECTOR_PUSH(context, pending, pending_event(EVENT_NONE));
    }
    return VALIANT_OK;
}

Status tangle_cross(Tangle *tangle, const Events *events, Item fork, Items *pending) {
    TRY(start_at(tangle, events, events->count, fork));
    TRY(explore(tangle, false));
    TRY(tangle_order(tangle));
    if (tangle->declined) return VALIANT_OK;

    Item rest = tangle->points.items[tangle->meeting].item;
    if (rest.symbol != NONE) VECTOR_PUSH(tangle->frames.context, pending, rest);
    return take_path(tangle, true, pending);
}

/* Settles the fork afresh, among the given ways. */
static Status choose_among(Tangle *tangle, uint32_t first_way, uint32_t end_way, uint32_t *stack) {
    Point *fork = &tangle->points.items[0];
    *fork = (Point){fork->item, fork->nest, NONE, first_way, end_way, NONE, NONE, .forks = true};
    TRY(tangle_order(tangle));
    *stack = tangle->points.items[0].stack;
    return VALIANT_OK;
}

/* Moves the way that was taken to the front of the fork's `count` ways, which are the first. */
static void set_aside(Tangle *tangle, Way taken, uint32_t count) {
    Way *ways = tangle->ways.items;
    for (uint32_t w = 0; w < count; w++) {
        if (ways[w].event != taken.event || ways[w].right != taken.right || ways[w].to != taken.to)
            continue;
        ways[w] = ways[0];
        ways[0] = taken;
    }
}

Status tangle_readings(Tangle *tangle, const Events *events, Fork *fork, Items readings[2]) {
    uint32_t stacks[2] = {NONE, NONE};
    TRY(start_at(tangle, events, fork->at, fork->item));
    TRY(explore(tangle, true));
    if (tangle->declined) return VALIANT_OK;
    uint32_t count = tangle->points.items[0].end_way;
    TRY(tangle_list_ways(tangle, 0, false));
    TRY(tangle_order(tangle));
    if (tangle->declined) return VALIANT_OK;

    stacks[0] = tangle->points.items[0].stack;
    TRY(take_path(tangle, false, &readings[0]));
    set_aside(tangle, tangle->ways.items[tangle->points.items[0].best], count);
    TRY(choose_among(tangle, 1, count, &stacks[1]));
    if (tangle->declined) return VALIANT_OK;
    TRY(take_path(tangle, false, &readings[1]));

    Nest outermost = NONE;
    fork->parted = (Item){NONE, tangle->points.items[tangle->meeting].item.end, fork->item.end};
    TRY(partial_close(&tangle->partials, tangle->points.items[0].nest, stacks, &outermost));
    return frames_span(&tangle->frames, events->items, events->count, outermost, &fork->item);
}

void tangle_free(Tangle *tangle) {
    Context *context = tangle->frames.context;
    frames_free(&tangle->frames);
    items_free(context, &tangle->keys);
    VECTOR_FREE(context, &tangle->partials.values);
    VECTOR_FREE(context, &tangle->points);
    VECTOR_FREE(context, &tangle->ways);
    VECTOR_FREE(context, &tangle->frontier);
    VECTOR_FREE(context, &tangle->path);
}
