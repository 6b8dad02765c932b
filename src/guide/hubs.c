#include "guide/hubs.h"

enum { HUB_DEGREE = 256 };

static bool is_hub(const Digraph *graph, uint32_t node) {
    return graph->first[node + 1] - graph->first[node] >= HUB_DEGREE;
}

/* The set of the nodes in one half: 0 where symbols start, and 1 where they end. */
static Set half_of(RingCache *cache, const Accumulator *nodes, size_t half) {
    size_t first = half * cache->ring->words;
    for (const uint32_t *w = nodes->touched; w < nodes->touched + nodes->touched_count; w++)
        if (*w - first < cache->ring->words)
            accumulate_word(&cache->next, *w - first, nodes->bits[*w]);
    return take_set(cache);
}

static Mask take_mask(RingCache *cache, Accumulator *nodes) {
    Set starts = half_of(cache, nodes, 0);
    Mask mask = {starts, half_of(cache, nodes, 1)};
    accumulator_clear(nodes);
    return mask;
}

static Status add_hub(Hubs *hubs, uint32_t hub, Mask *sum) {
    RingCache *cache = hubs->cache;
    if (!hubs->reached) {
        TRY(accumulator_create(&cache->arena, 2 * cache->ring->words, &hubs->exploring));
        ARENA_NEW(&cache->arena, hubs->reached, hubs->graph->node_count);
    }

    Mask known = hubs->reached[hub];
    if (known.starts == EMPTY_SET && known.ends == EMPTY_SET) {
        accumulate(&hubs->exploring, hub);
        accumulate_reachable(&hubs->exploring, hubs->graph);
        known = take_mask(cache, &hubs->exploring);
        TRY(ring_cache_take_status(cache));
        hubs->reached[hub] = known;
    }
    sum->starts = set_sum(cache, sum->starts, known.starts);
    sum->ends = set_sum(cache, sum->ends, known.ends);
    return VALIANT_OK;
}

/* Walks as far as the hubs, and sums what those reach in `beyond`. NULL bounds leave out nothing.
 */
static Status walk(Hubs *hubs, Accumulator *nodes, const Symbols *const *bounds, Mask *beyond) {
    const Digraph *graph = hubs->graph;
    uint32_t first_end = (uint32_t)hubs->cache->ring->words * 64;
    for (size_t depth = accumulator_stack_members(nodes); depth > 0;) {
        uint32_t node = nodes->stack[--depth];
        if (is_hub(graph, node)) {
            TRY(add_hub(hubs, node, beyond));
            continue;
        }
        for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
            uint32_t next = graph->to[arc];
            bool is_end = next >= first_end;
            if (bits_has(nodes->bits, next) ||
                (bounds && !symbols_has(bounds[is_end], is_end ? next - first_end : next)))
                continue;
            accumulate(nodes, next);
            nodes->stack[depth++] = next;
        }
    }
    return VALIANT_OK;
}

static Set add_within(RingCache *cache, Set walked, Set beyond, Set within) {
    if (beyond == EMPTY_SET) return walked;
    return set_sum(cache, walked, set_common(cache, beyond, within));
}

Status hubs_spread(Hubs *hubs, Accumulator *nodes, Mask within, Mask *reached) {
    RingCache *cache = hubs->cache;
    const Symbols *const bounds[] = {set_symbols(cache, within.starts),
                                     set_symbols(cache, within.ends)};
    bool bounded = within.starts != cache->ring->everything || within.ends != within.starts;
    Mask beyond = {EMPTY_SET, EMPTY_SET};
    Status status = walk(hubs, nodes, bounded ? bounds : NULL, &beyond);

    Mask walked = take_mask(cache, nodes);
    reached->starts = add_within(cache, walked.starts, beyond.starts, within.starts);
    reached->ends = add_within(cache, walked.ends, beyond.ends, within.ends);
    Status failure = ring_cache_take_status(cache);
    return status != VALIANT_OK ? status : failure;
}
