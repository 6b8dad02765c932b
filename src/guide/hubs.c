#include "guide/hubs.h"

enum { HUB_DEGREE = 48 };

static uint32_t degree_of(const Digraph *graph, uint32_t node) {
    return graph->first[node + 1] - graph->first[node];
}

static Status explore(Hubs *hubs, size_t words, uint32_t hub) {
    if (!hubs->reached) {
        TRY(accumulator_create(hubs->arena, words, &hubs->exploring));
        ARENA_NEW(hubs->arena, hubs->reached, hubs->graph->node_count);
    }
    if (hubs->reached[hub] || hubs->bytes_left == 0) return VALIANT_OK;

    accumulate(&hubs->exploring, hub);
    accumulate_reachable(&hubs->exploring, hubs->graph, NULL);
    const Symbols *reached = accumulator_pack(&hubs->exploring);
    size_t size = symbols_size(reached);
    hubs->bytes_left -= size < hubs->bytes_left ? size : hubs->bytes_left;
    hubs->reached[hub] = arena_copy(hubs->arena, reached, 1, size);
    return hubs->reached[hub] ? VALIANT_OK : memory_failure(hubs->arena->context);
}

/* Goes through the words of whichever set has fewer. */
static void add_within(Accumulator *nodes, const Symbols *reached, const Accumulator *within) {
    if (within->touched_count < reached->count) {
        for (uint32_t t = 0; t < within->touched_count; t++) {
            uint32_t place = within->touched[t];
            accumulate_word(nodes, place, within->bits[place] & symbols_word(reached, place));
        }
        return;
    }
    for (uint32_t w = 0; w < reached->count; w++) {
        uint32_t place = symbols_place(reached, w);
        accumulate_word(nodes, place, within->bits[place] & reached->words[w]);
    }
}

Status hubs_spread(Hubs *hubs, Accumulator *nodes, const Accumulator *within) {
    const Digraph *graph = hubs->graph;
    size_t depth = 0;
    for (uint32_t t = 0; t < nodes->touched_count; t++)
        for (Word rest = nodes->bits[nodes->touched[t]]; rest; rest &= rest - 1)
            nodes->stack[depth++] = nodes->touched[t] * 64 + lowest_bit(rest);

    while (depth) {
        uint32_t node = nodes->stack[--depth];
        bool is_hub = degree_of(graph, node) >= HUB_DEGREE;
        if (is_hub) TRY(explore(hubs, nodes->words, node));
        if (is_hub && hubs->reached[node]) {
            if (within)
                add_within(nodes, hubs->reached[node], within);
            else
                accumulate_all(nodes, hubs->reached[node], 0);
            continue;
        }
        for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
            uint32_t next = graph->to[arc];
            if (bits_has(nodes->bits, next) || (within && !bits_has(within->bits, next))) continue;
            accumulate(nodes, next);
            nodes->stack[depth++] = next;
        }
    }
    return VALIANT_OK;
}
