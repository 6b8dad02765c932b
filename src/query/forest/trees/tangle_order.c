/* The order of trees, on the ways of a tangle. A node's production is chosen first, then where its
 * last child starts, and then all within that child. So at a point, the productions that are still
 * open decide first, by where they start, from the outermost in. */
#include "query/forest/forest.h"
#include "query/forest/trees/tangle.h"

/* Slots that were begun before the ways part are the empty list. They start alike on every way, and
 * before any slot of the tangle. */
static StackLink top_start(const Tangle *tangle, uint32_t starts) {
    return starts == NONE ? (StackLink){0, NONE} : tangle->links.items[starts];
}

/* Carries out the way's event as tree.c would, on the starts of the slots alone. */
static Status starts_by_way(Tangle *tangle, Way way, uint32_t *starts) {
    const Point *to = &tangle->points.items[way.to];
    *starts = to->starts;
    if (way.event == EVENT_NONE) return VALIANT_OK;

    uint32_t slots = slots_of(tangle, way.event);
    if (slots == 0) return tangle_push(tangle, to->item.end + 1, starts);
    while (--slots > 0) *starts = top_start(tangle, *starts).below;
    return VALIANT_OK;
}

/* Whether some slot's start decides: that of the outermost open production, or else the top. */
static bool differ_in_starts(Tangle *tangle, uint32_t shape, const uint32_t starts[2],
                             Difference *difference) {
    bool found = false;
    StackLink links[2] = {{0, starts[0]}, {0, starts[1]}};
    for (uint32_t depth = 0; links[0].below != links[1].below; depth++) {
        for (size_t w = 0; w < 2; w++) links[w] = top_start(tangle, links[w].below);
        if (links[0].value != links[1].value && (depth == 0 || starts_production(tangle, shape))) {
            found = true;
            difference->first_wins = links[0].value > links[1].value;
            difference->depth = depth;
            difference->loser = NONE - links[difference->first_wins].value;
        }
        shape = shape_below(tangle, shape);
        tangle->work++;
    }
    return found;
}

/* Follows the best ways to the first that has an event. False if the ways meet before that. */
static bool find_event(Tangle *tangle, Way *way) {
    for (; way->event == EVENT_NONE; tangle->work++) {
        if (way->to == tangle->meeting) return false;
        *way = tangle->ways.items[tangle->points.items[way->to].best];
    }
    return true;
}

static void differ_in_production(Tangle *tangle, const Way ways[2], Difference *difference) {
    tangle->declined |=
        !event_has_production(ways[0].event) || !event_has_production(ways[1].event);
    difference->by_production = true;
    difference->first_wins = event_production(ways[0].event) < event_production(ways[1].event);
    difference->loser = event_production(ways[difference->first_wins].event);
}

Status tangle_compare(Tangle *tangle, uint32_t point, const uint32_t ways[2],
                      Difference *difference) {
    Way ahead[2] = {tangle->ways.items[ways[0]], tangle->ways.items[ways[1]]};
    uint32_t starts[2];
    for (size_t w = 0; w < 2; w++) TRY(starts_by_way(tangle, ahead[w], &starts[w]));

    *difference = (Difference){0};
    while (!differ_in_starts(tangle, tangle->points.items[point].shape, starts, difference)) {
        tangle->declined |= !find_event(tangle, &ahead[0]) || !find_event(tangle, &ahead[1]) ||
                            ++tangle->work > tangle->most_work;
        if (tangle->declined) break;
        if (ahead[0].event != ahead[1].event) {
            differ_in_production(tangle, ahead, difference);
            break;
        }

        difference->events++;
        point = ahead[0].to;
        for (size_t w = 0; w < 2; w++) {
            starts[w] = tangle->points.items[ahead[w].to].starts;
            ahead[w].event = EVENT_NONE;
        }
    }
    return VALIANT_OK;
}

/* Puts `*way` in `*holder` if it is the better, and leaves the other in `*way`. */
static Status contest(Tangle *tangle, uint32_t point, uint32_t *holder, uint32_t *way) {
    Difference difference = {.first_wins = true};
    uint32_t ways[2] = {*way, *holder};
    if (*way == NONE) return VALIANT_OK;
    if (*holder != NONE) TRY(tangle_compare(tangle, point, ways, &difference));
    *holder = ways[!difference.first_wins];
    *way = ways[difference.first_wins];
    return VALIANT_OK;
}

static Status settle(Tangle *tangle, uint32_t index) {
    Point *point = &tangle->points.items[index];
    for (uint32_t w = 0; w < point->way_count; w++) {
        uint32_t way = point->first_way + w;
        TRY(contest(tangle, index, &point->best, &way));
        TRY(contest(tangle, index, &point->second, &way));
    }
    point->state = NODE_DONE;
    return starts_by_way(tangle, tangle->ways.items[point->best], &point->starts);
}

/* Queues the points that this one leads to. One that is open lies on a cycle. */
static Status open_point(Tangle *tangle, Point *point) {
    point->state = NODE_OPEN;
    for (uint32_t w = 0; w < point->way_count; w++) {
        uint32_t to = tangle->ways.items[point->first_way + w].to;
        tangle->declined |= tangle->points.items[to].state == NODE_OPEN;
        VECTOR_PUSH(tangle_context(tangle), &tangle->here, to);
    }
    return VALIANT_OK;
}

Status tangle_order(Tangle *tangle) {
    Indices *stack = &tangle->here;
    size_t ticks = 0;
    stack->count = 0;
    tangle->points.items[tangle->meeting].state = NODE_DONE;
    VECTOR_PUSH(tangle_context(tangle), stack, 0);

    while (stack->count > 0 && !tangle->declined) {
        uint32_t top = stack->items[stack->count - 1];
        Point *point = &tangle->points.items[top];
        if (point->state == NODE_NEW) {
            TRY(open_point(tangle, point));
        } else {
            if (point->state == NODE_OPEN) TRY(settle(tangle, top));
            stack->count--;
        }
        TRY(context_tick(tangle_context(tangle), "reading the chart", &ticks));
    }
    return VALIANT_OK;
}
