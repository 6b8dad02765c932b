/* The operations of the ring, worked out on bitsets and remembered. */
#include "ring/ring.h"

#include <string.h>

Status ring_cache_create(Ring *ring, RingCache *cache) {
    Context *context = ring->arena.context;
    *cache = (RingCache){.ring = ring, .arena = {.context = context}};
    TRY(memo_create(context, &cache->sums));
    TRY(memo_create(context, &cache->products));
    TRY(memo_create(context, &cache->finishes));
    TRY(accumulator_create(&cache->arena, ring->words, &cache->next));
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

Set take_set(RingCache *cache) {
    Set set = EMPTY_SET;
    cache->work += 100 + 16 * (size_t)cache->next.touched_count;
    const Symbols *symbols = accumulator_pack(&cache->next);
    if (cache->status == VALIANT_OK)
        cache->status = sets_intern(&cache->ring->sets, &cache->arena, symbols, &set);
    return cache->status == VALIANT_OK ? set : EMPTY_SET;
}

/* Takes the set that has been worked out, as the answer for a key. */
static Set remember(RingCache *cache, Memo *memo, uint64_t pair, uint32_t link) {
    Set set = take_set(cache);
    if (cache->status == VALIANT_OK)
        cache->status = memo_put(cache->arena.context, memo, pair, link, set);
    return set;
}

Set compute_token(RingCache *cache, uint32_t kind) {
    const Digraph *terminals = &cache->ring->alphabet->terminals_of;
    const Digraph *symbols = &cache->ring->symbols_of;
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        for (uint32_t s = symbols->first[terminals->to[t]];
             s < symbols->first[terminals->to[t] + 1]; s++)
            accumulate(&cache->next, symbols->to[s]);
    Set set = take_set(cache);
    if (cache->status == VALIANT_OK) cache->tokens[kind] = set;
    return set;
}

Set compute_sum(RingCache *cache, Set x, Set y) {
    const MemoEntry *known = memo_find(&cache->sums, y, x);
    if (known) return known->value;
    accumulate_all(&cache->next, set_symbols(cache, x), 0);
    accumulate_all(&cache->next, set_symbols(cache, y), 0);
    return remember(cache, &cache->sums, y, x);
}

/* It shares the memo of sums, whose keys have 0 in the half where these have 1. */
Set set_common(RingCache *cache, Set x, Set y) {
    const MemoEntry *known = memo_find(&cache->sums, memo_pair(1, y), x);
    if (known) return known->value;
    const Symbols *others = set_symbols(cache, y);
    accumulate_common(&cache->next, set_symbols(cache, x), others, others, 0);
    return remember(cache, &cache->sums, memo_pair(1, y), x);
}

/* ---- Products ------------------------------------------------------------------------------- */

/* How many entries an index has for the members, or some number past `limit`. */
static size_t count_entries(const uint32_t *first, const Symbols *members, size_t limit) {
    size_t count = 0;
    uint32_t symbol = 0;
    for (SymbolWalk walk = symbols_walk(members); count <= limit && symbols_next(&walk, &symbol);)
        count += first[symbol + 1] - first[symbol];
    return count;
}

static void multiply_by_lefts(RingCache *cache, const Symbols *lefts, const Symbols *rights) {
    const Ring *ring = cache->ring;
    uint32_t left = 0;
    for (SymbolWalk walk = symbols_walk(lefts); symbols_next(&walk, &left);)
        for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++)
            if (symbols_has(rights, ring->pairings[p].right))
                accumulate(&cache->next, ring->pairings[p].parent);
}

static void multiply_by_rights(RingCache *cache, const Symbols *lefts, const Symbols *rights) {
    const Digraph *index = &cache->ring->rules_by_right;
    const FormRule *rules = cache->ring->form->rules.items;
    uint32_t right = 0;
    for (SymbolWalk walk = symbols_walk(rights); symbols_next(&walk, &right);)
        for (uint32_t r = index->first[right]; r < index->first[right + 1]; r++)
            if (symbols_has(lefts, rules[index->to[r]].left))
                accumulate(&cache->next, rules[index->to[r]].parent);
}

/* One left child may have a rule for each word of a vocabulary, so the product goes through the
 * rules of whichever factor has fewer. */
Set compute_product(RingCache *cache, Set x, Set y) {
    const MemoEntry *known = memo_find(&cache->products, y, x);
    if (known) return known->value;
    const Symbols *lefts = set_symbols(cache, x);
    const Symbols *rights = set_symbols(cache, y);
    size_t rules = count_entries(cache->ring->first_pairing, lefts, SIZE_MAX);
    if (count_entries(cache->ring->rules_by_right.first, rights, rules) < rules)
        multiply_by_rights(cache, lefts, rights);
    else
        multiply_by_lefts(cache, lefts, rights);
    return remember(cache, &cache->products, y, x);
}

/* ---- Finishing ------------------------------------------------------------------------------ */

static bool holds(const Conjunction *conjunction, const Word *bits) {
    for (uint32_t c = 0; c < conjunction->count; c++)
        if (bits_has(bits, conjunction->conjuncts[c]) != (c < conjunction->positives)) return false;
    return true;
}

/* Each stratum is brought to its fixed point before the next may negate it. */
static void decide_conjunctions(const Ring *ring, Accumulator *cell) {
    const Conjunction *all = ring->conjunctions;
    for (size_t first = 0, end = 0; first < ring->conjunction_count;) {
        bool changed = false;
        for (end = first; end < ring->conjunction_count && all[end].stratum == all[first].stratum;
             end++) {
            if (bits_has(cell->bits, all[end].parent) || !holds(&all[end], cell->bits)) continue;
            accumulate(cell, all[end].parent);
            changed = true;
        }
        if (changed)
            accumulate_reachable(cell, &ring->units);
        else
            first = end;
    }
}

/* Adds the members of `x` that the masks show. Gives whether any of them is not inner. */
static bool add_shown(RingCache *cache, const Symbols *x, Set starts, Set ends) {
    const Symbols *inner = set_symbols(cache, cache->ring->inner);
    Accumulator *next = &cache->next;
    Word outer = 0;
    accumulate_common(next, x, set_symbols(cache, starts), set_symbols(cache, ends), 0);
    for (uint32_t t = 0; t < next->touched_count; t++)
        outer |= next->bits[next->touched[t]] & ~symbols_word(inner, next->touched[t]);
    accumulate_common(next, x, inner, inner, 0);
    return outer != 0;
}

/* A symbol that the masks hide makes none that they show, so masking first only saves work. */
Set compute_finish(RingCache *cache, Set x, Set starts, Set ends) {
    const MemoEntry *known = memo_find(&cache->finishes, mask_pair(starts, ends), x);
    if (known) return known->value;
    add_shown(cache, set_symbols(cache, x), starts, ends);
    accumulate_reachable(&cache->next, &cache->ring->units);
    decide_conjunctions(cache->ring, &cache->next);
    if (!add_shown(cache, accumulator_pack(&cache->next), starts, ends))
        accumulator_clear(&cache->next);
    return remember(cache, &cache->finishes, mask_pair(starts, ends), x);
}
