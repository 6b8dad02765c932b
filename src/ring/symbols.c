#include "ring/symbols.h"

#include <string.h>

enum {
    /* A bitset is stored whole if it is this short, or if one word in so many is not 0. */
    SHORT_BITSET = 16,
    SPARSENESS = 6,
    /* Up to this many places, an insertion sort is the quickest. */
    FEW_PLACES = 24
};

Status symbols_create(Arena *arena, size_t symbol_count, Symbols **symbols) {
    *symbols = arena_take(arena, 1, sizeof(Symbols) + words_for(symbol_count) * sizeof(Word));
    if (!*symbols) return memory_failure(arena->context);
    (*symbols)->count = (uint32_t)words_for(symbol_count);
    return VALIANT_OK;
}

Word symbols_search(const Symbols *symbols, size_t place) {
    const uint32_t *places = (const uint32_t *)(symbols->words + symbols->count);
    if (symbols->count == 0) return 0;
    size_t low = 0;
    for (size_t rest = symbols->count; rest > 1; rest -= rest / 2)
        low += places[low + rest / 2] <= place ? rest / 2 : 0;
    return places[low] == place ? symbols->words[low] : 0;
}

Status accumulator_create(Arena *arena, size_t words, Accumulator *accumulator) {
    *accumulator = (Accumulator){.words = words};
    ARENA_NEW(arena, accumulator->bits, words);
    ARENA_NEW(arena, accumulator->touched, words);
    accumulator->stack = arena_take_raw(arena, 64 * words * sizeof(uint32_t), sizeof(Word));
    if (!accumulator->stack) return memory_failure(arena->context);
    return symbols_create(arena, 64 * words, &accumulator->packed);
}

void accumulator_clear(Accumulator *accumulator) {
    while (accumulator->touched_count)
        accumulator->bits[accumulator->touched[--accumulator->touched_count]] = 0;
}

void accumulate_all(Accumulator *accumulator, const Symbols *symbols, size_t offset) {
    for (uint32_t w = 0; w < symbols->count; w++)
        accumulate_word(accumulator, offset + symbols_place(symbols, w), symbols->words[w]);
}

static void order_by_size(const Symbols **smaller, const Symbols **larger) {
    const Symbols *first = *smaller;
    if (first->count <= (*larger)->count) return;
    *smaller = *larger;
    *larger = first;
}

void accumulate_common(Accumulator *accumulator, const Symbols *x, const Symbols *y,
                       const Symbols *z, size_t offset) {
    order_by_size(&x, &y);
    order_by_size(&x, &z);
    for (uint32_t w = 0; w < x->count; w++) {
        size_t place = symbols_place(x, w);
        Word word = x->words[w];
        if (word) word &= symbols_word(y, place);
        if (word) accumulate_word(accumulator, offset + place, word & symbols_word(z, place));
    }
}

size_t accumulator_stack_members(Accumulator *accumulator) {
    size_t depth = 0;
    for (uint32_t t = 0; t < accumulator->touched_count; t++)
        for (Word rest = accumulator->bits[accumulator->touched[t]]; rest; rest &= rest - 1)
            accumulator->stack[depth++] = accumulator->touched[t] * 64 + lowest_bit(rest);
    return depth;
}

void accumulate_reachable(Accumulator *accumulator, const Digraph *graph) {
    const Word *bits = accumulator->bits;
    uint32_t *stack = accumulator->stack;
    for (size_t depth = accumulator_stack_members(accumulator); depth > 0;) {
        uint32_t node = stack[--depth];
        const uint32_t *end = graph->to + graph->first[node + 1];
        for (const uint32_t *next = graph->to + graph->first[node]; next < end; next++) {
            if (bits_has(bits, *next)) continue;
            accumulate(accumulator, *next);
            stack[depth++] = *next;
        }
    }
}

static void sort_touched(Accumulator *accumulator) {
    uint32_t *places = accumulator->touched;
    if (accumulator->touched_count > FEW_PLACES) {
        for (uint32_t w = 0, found = 0; found < accumulator->touched_count; w++)
            if (accumulator->bits[w]) places[found++] = w;
        return;
    }
    for (uint32_t sorted = 1; sorted < accumulator->touched_count; sorted++) {
        uint32_t place = places[sorted];
        uint32_t at = sorted;
        for (; at > 0 && places[at - 1] > place; at--) places[at] = places[at - 1];
        places[at] = place;
    }
}

const Symbols *accumulator_pack(Accumulator *accumulator) {
    Symbols *packed = accumulator->packed;
    uint32_t count = accumulator->touched_count;
    packed->sparse =
        accumulator->words > SHORT_BITSET && (size_t)count * SPARSENESS < accumulator->words;
    packed->count = packed->sparse ? count : (uint32_t)accumulator->words;
    if (packed->sparse) {
        sort_touched(accumulator);
        for (uint32_t w = 0; w < count; w++)
            packed->words[w] = accumulator->bits[accumulator->touched[w]];
        memcpy(packed->words + count, accumulator->touched, count * sizeof(uint32_t));
    } else {
        memcpy(packed->words, accumulator->bits, accumulator->words * sizeof(Word));
    }
    accumulator_clear(accumulator);
    return packed;
}
