/* The operations of the ring, on bitsets. */
#include "ring/ring.h"

#include <string.h>

Status calculator_create(Ring *ring, Calculator *calculator) {
    Context *context = ring->arena.context;
    *calculator = (Calculator){.ring = ring, .arena = {.context = context}};
    TRY(memo_create(context, &calculator->sums));
    TRY(memo_create(context, &calculator->products));
    TRY(memo_create(context, &calculator->finishes));
    ARENA_NEW(&calculator->arena, calculator->bits, ring->words);
    ARENA_NEW(&calculator->arena, calculator->stack, ring->symbol_count);
    ARENA_NEW(&calculator->arena, calculator->tokens, ring->alphabet->kind_count);
    memset(calculator->tokens, 0xFF, ring->alphabet->kind_count * sizeof(Set));
    return VALIANT_OK;
}

void calculator_free(Calculator *calculator) {
    memo_free(calculator->arena.context, &calculator->sums);
    memo_free(calculator->arena.context, &calculator->products);
    memo_free(calculator->arena.context, &calculator->finishes);
    arena_free(&calculator->arena);
}

Set set_of_bits(Calculator *calculator, const Word *bits) {
    Set set = EMPTY_SET;
    calculator->effort += 100 + calculator->ring->symbol_count / 4;
    if (calculator->status == VALIANT_OK)
        calculator->status = sets_intern(&calculator->ring->sets, &calculator->arena, bits, &set);
    return calculator->status == VALIANT_OK ? set : EMPTY_SET;
}

/* Interns the scratch bitset as the answer for a key. */
static Set remember(Calculator *calculator, Memo *memo, uint64_t pair, uint32_t link) {
    Set set = set_of_bits(calculator, calculator->bits);
    if (calculator->status == VALIANT_OK)
        calculator->status = memo_put(calculator->arena.context, memo, pair, link, set);
    return set;
}

static Word *cleared_scratch(Calculator *calculator) {
    return memset(calculator->bits, 0, calculator->ring->words * sizeof(Word));
}

Set compute_token(Calculator *calculator, uint32_t kind) {
    const Digraph *terminals = &calculator->ring->alphabet->terminals_of;
    const Digraph *symbols = &calculator->ring->symbols_of;
    Word *bits = cleared_scratch(calculator);
    for (uint32_t t = terminals->first[kind]; t < terminals->first[kind + 1]; t++)
        for (uint32_t s = symbols->first[terminals->to[t]];
             s < symbols->first[terminals->to[t] + 1]; s++)
            bits_add(bits, symbols->to[s]);
    Set set = set_of_bits(calculator, bits);
    if (calculator->status == VALIANT_OK) calculator->tokens[kind] = set;
    return set;
}

Set compute_sum(Calculator *calculator, Set x, Set y) {
    const MemoEntry *known = memo_find(&calculator->sums, y, x);
    if (known) return known->value;
    const Word *x_bits = set_bits(calculator, x);
    const Word *y_bits = set_bits(calculator, y);
    for (size_t w = 0; w < calculator->ring->words; w++)
        calculator->bits[w] = x_bits[w] | y_bits[w];
    return remember(calculator, &calculator->sums, y, x);
}

Set compute_product(Calculator *calculator, Set x, Set y) {
    const MemoEntry *known = memo_find(&calculator->products, y, x);
    if (known) return known->value;
    const Ring *ring = calculator->ring;
    const Word *rights = set_bits(calculator, y);
    Word *product = cleared_scratch(calculator);
    uint32_t left = 0;
    for (BitWalk walk = bits_walk(set_bits(calculator, x), ring->words); bits_next(&walk, &left);)
        for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++)
            if (bits_has(rights, ring->pairings[p].right))
                bits_add(product, ring->pairings[p].parent);
    return remember(calculator, &calculator->products, y, x);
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
static void decide_conjunctions(Calculator *calculator, Word *bits) {
    const Ring *ring = calculator->ring;
    const Conjunction *all = ring->conjunctions;
    for (size_t first = 0, end = 0; first < ring->conjunction_count;) {
        bool changed = false;
        for (end = first; end < ring->conjunction_count && all[end].stratum == all[first].stratum;
             end++) {
            if (bits_has(bits, all[end].parent) || !holds(&all[end], bits)) continue;
            bits_add(bits, calculator->stack[0] = all[end].parent);
            spread(&ring->units, bits, NULL, calculator->stack, 1);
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
Set compute_finish(Calculator *calculator, Set x, Set starts, Set ends) {
    const MemoEntry *known = memo_find(&calculator->finishes, mask_pair(starts, ends), x);
    if (known) return known->value;
    const Ring *ring = calculator->ring;
    const Word *start_bits = set_bits(calculator, starts);
    const Word *end_bits = set_bits(calculator, ends);
    Word *bits = calculator->bits;
    apply_masks(ring, bits, set_bits(calculator, x), start_bits, end_bits);
    spread(&ring->units, bits, NULL, calculator->stack,
           stack_members(bits, ring->words, calculator->stack));
    decide_conjunctions(calculator, bits);
    apply_masks(ring, bits, bits, start_bits, end_bits);
    if (!has_outer_symbol(ring, bits)) cleared_scratch(calculator);
    return remember(calculator, &calculator->finishes, mask_pair(starts, ends), x);
}
