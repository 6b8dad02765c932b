/* The operations of the ring, on bitsets. */
#include "ring/ring.h"

#include <string.h>

Status ring_cache_create(Ring *ring, RingCache *cache) {
    Context *context = ring->arena.context;
    *cache = (RingCache){.ring = ring, .arena = {.context = context}};
    TRY(memo_create(context, &cache->sums));
    TRY(memo_create(context, &cache->products));
    TRY(memo_create(context, &cache->finishes));
    ARENA_NEW(&cache->arena, cache->bits, ring->words);
    ARENA_NEW(&cache->arena, cache->stack, ring->symbol_count);
    ARENA_NEW(&cache->arena, cache->tokens, ring->alphabet->kind_count);
    memset(cache->tokens, 0xFF, ring->alphabet->kind_count * sizeof(Set));
    return VALIANT_OK;
}

void ring_cache_free(RingCache *cache) {
    memo_free(cache->arena.context, &cache->sums);
    memo_free(cache->arena.context, &cache->products);
    memo_free(cache->arena.context, &cache->finishes);
    arena_free(&cache->arena);
}

Set set_of_bits(RingCache *cache, const Word *bits) {
    Set set = EMPTY_SET;
    cache->work += 100 + cache->ring->symbol_count / 4;
    if (cache->status == VALIANT_OK)
        cache->status = sets_intern(&cache->ring->sets, &cache->arena, bits, &set);
    return cache->status == VALIANT_OK ? set : EMPTY_SET;
}

/* Interns the scratch bitset as the answer for a key. */
static Set remember(RingCache *cache, Memo *memo, uint64_t pair, uint32_t link) {
    Set set = set_of_bits(cache, cache->bits);
    if (cache->status == VALIANT_OK)
        cache->status = memo_put(cache->arena.context, memo, pair, link, set);
    return set;
}

static Word *cleared_scratch(RingCache *cache) {
    return memset(cache->bits, 0, cache->ring->words * sizeof(Word));
}

Set compute_token(RingCache *cache, uint32_t kind) {
    const Digraph *terminals = &cache->ring->alphabet->terminals_of;
    const Digraph *symbols = &cache->ring->symbols_of;
    Word *bits = cleared_scratch(cache);
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        for (uint32_t s = symbols->first[terminals->to[t]];
             s < symbols->first[terminals->to[t] + 1]; s++)
            bits_add(bits, symbols->to[s]);
    Set set = set_of_bits(cache, bits);
    if (cache->status == VALIANT_OK) cache->tokens[kind] = set;
    return set;
}

Set compute_sum(RingCache *cache, Set x, Set y) {
    const MemoEntry *known = memo_find(&cache->sums, y, x);
    if (known) return known->value;
    const Word *x_bits = set_bits(cache, x);
    const Word *y_bits = set_bits(cache, y);
    for (size_t w = 0; w < cache->ring->words; w++) cache->bits[w] = x_bits[w] | y_bits[w];
    return remember(cache, &cache->sums, y, x);
}

Set compute_product(RingCache *cache, Set x, Set y) {
    const MemoEntry *known = memo_find(&cache->products, y, x);
    if (known) return known->value;
    const Ring *ring = cache->ring;
    const Word *rights = set_bits(cache, y);
    Word *product = cleared_scratch(cache);
    uint32_t left = 0;
    for (BitWalk walk = bits_walk(set_bits(cache, x), ring->words); bits_next(&walk, &left);)
        for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++)
            if (bits_has(rights, ring->pairings[p].right))
                bits_add(product, ring->pairings[p].parent);
    return remember(cache, &cache->products, y, x);
}

size_t stack_members(const Word *bits, size_t words, uint32_t *stack) {
    size_t depth = 0;
    uint32_t member = 0;
    for (BitWalk walk = bits_walk(bits, words); bits_next(&walk, &member);) stack[depth++] = member;
    return depth;
}

void spread(const Digraph *graph, Word *bits, const Word *within, uint32_t *stack, size_t depth) {
    while (depth) {
        uint32_t node = stack[--depth];
        for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
            uint32_t next = graph->to[arc];
            if (bits_has(bits, next) || (within && !bits_has(within, next))) continue;
            bits_add(bits, next);
            stack[depth++] = next;
        }
    }
}

static bool holds(const Conjunction *conjunction, const Word *bits) {
    for (uint32_t c = 0; c < conjunction->count; c++)
        if (bits_has(bits, conjunction->conjuncts[c]) != (c < conjunction->positives)) return false;
    return true;
}

/* Each stratum is brought to its fixed point before the next may negate it. */
static void decide_conjunctions(RingCache *cache, Word *bits) {
    const Ring *ring = cache->ring;
    const Conjunction *all = ring->conjunctions;
    for (size_t first = 0, end = 0; first < ring->conjunction_count;) {
        bool changed = false;
        for (end = first; end < ring->conjunction_count && all[end].stratum == all[first].stratum;
             end++) {
            if (bits_has(bits, all[end].parent) || !holds(&all[end], bits)) continue;
            bits_add(bits, cache->stack[0] = all[end].parent);
            spread(&ring->units, bits, NULL, cache->stack, 1);
            changed = true;
        }
        if (!changed) first = end;
    }
}

static void apply_masks(const Ring *ring, Word *out, const Word *bits, const Word *starts,
                        const Word *ends) {
    for (size_t w = 0; w < ring->words; w++)
        out[w] = bits[w] & ((starts[w] & ends[w]) | ring->inner[w]);
}

static bool has_outer_symbol(const Ring *ring, const Word *bits) {
    for (size_t w = 0; w < ring->words; w++)
        if (bits[w] & ~ring->inner[w]) return true;
    return false;
}

/* A symbol that the masks hide makes none that they show, so masking first only saves work. */
Set compute_finish(RingCache *cache, Set x, Set starts, Set ends) {
    const MemoEntry *known = memo_find(&cache->finishes, mask_pair(starts, ends), x);
    if (known) return known->value;
    const Ring *ring = cache->ring;
    const Word *start_bits = set_bits(cache, starts);
    const Word *end_bits = set_bits(cache, ends);
    Word *bits = cache->bits;
    apply_masks(ring, bits, set_bits(cache, x), start_bits, end_bits);
    spread(&ring->units, bits, NULL, cache->stack, stack_members(bits, ring->words, cache->stack));
    decide_conjunctions(cache, bits);
    apply_masks(ring, bits, bits, start_bits, end_bits);
    if (!has_outer_symbol(ring, bits)) cleared_scratch(cache);
    return remember(cache, &cache->finishes, mask_pair(starts, ends), x);
}
