/* Writes the copies as a grammar. A copy that has all the variants of another passes to that one
 * instead of repeating them, which gives the familiar ladder: Sum -> Sum '+' Product | Product. */
#include "grammar/precedence/rewrite.h"

#include <stdlib.h>

typedef struct {
    uint32_t symbol, size, copy;
} Rung;

typedef struct {
    Rewrite *rewrite;
    Arena *arena;
    Bnf *ranked;
    uint32_t *below;          /* by copy: the one that it passes to, or NONE */
    uint32_t *marks;          /* by variant: the last copy to mark it, plus one */
    const uint32_t **symbols; /* by variant: its right side, once that is written */
} Ladder;

static const uint32_t *variants_of(const Rewrite *rewrite, uint32_t copy, uint32_t *count) {
    const uint32_t *first = &rewrite->first_variant.items[copy];
    *count = first[1] - first[0];
    return &rewrite->variants_of.items[first[0]];
}

static void mark_variants(Ladder *ladder, uint32_t copy) {
    uint32_t count = 0;
    const uint32_t *variants = variants_of(ladder->rewrite, copy, &count);
    for (uint32_t i = 0; i < count; i++) ladder->marks[variants[i]] = copy + 1;
}

/* How many variants of `copy`, from the first, were marked by `marker`. */
static uint32_t count_marked(const Ladder *ladder, uint32_t copy, uint32_t marker) {
    uint32_t count = 0;
    const uint32_t *variants = variants_of(ladder->rewrite, copy, &count);
    uint32_t marked = 0;
    while (marked < count && ladder->marks[variants[marked]] == marker + 1) marked++;
    return marked;
}

static int by_symbol_and_size(const void *left, const void *right) {
    const Rung *x = left;
    const Rung *y = right;
    if (x->symbol != y->symbol) return x->symbol < y->symbol ? -1 : 1;
    if (x->size != y->size) return x->size < y->size ? -1 : 1;
    return (x->copy > y->copy) - (x->copy < y->copy);
}

/* Finds the largest of the rungs before `top` whose variants it has too. To pass to a single
 * variant would save nothing. */
static Status find_below(Ladder *ladder, const Rung *rungs, size_t top) {
    uint32_t copy = rungs[top].copy;
    ladder->below[copy] = NONE;
    mark_variants(ladder, copy);

    for (size_t r = top; r-- > 0 && rungs[r].symbol == rungs[top].symbol && rungs[r].size > 1;) {
        uint32_t marked = count_marked(ladder, rungs[r].copy, copy);
        TRY(step_budget_spend(&ladder->rewrite->budget, 1 + marked / 8));
        if (marked < rungs[r].size) continue;
        ladder->below[copy] = rungs[r].copy;
        break;
    }
    return VALIANT_OK;
}

static Status find_ladders(Ladder *ladder) {
    Rewrite *rewrite = ladder->rewrite;
    size_t count = copy_count(rewrite);
    Rung *rungs = NULL;
    ARENA_NEW(&rewrite->arena, rungs, count);
    for (uint32_t c = 0; c < count; c++) {
        rungs[c] = (Rung){.symbol = copy_at(rewrite, c)->symbol, .copy = c};
        variants_of(rewrite, c, &rungs[c].size);
    }

    qsort(rungs, count, sizeof *rungs, by_symbol_and_size);
    for (size_t r = 0; r < count; r++) TRY(find_below(ladder, rungs, r));
    return VALIANT_OK;
}

/* ---- Writing -------------------------------------------------------------------------------- */

/* A variant is a production's number and then its symbols. */
static const uint32_t *variant_at(const Rewrite *rewrite, uint32_t variant) {
    return (const uint32_t *)(const void *)rewrite->variants.keys.items[variant].text;
}

static Production production_of(const Rewrite *rewrite, uint32_t variant) {
    return rewrite->bnf->productions.items[variant_at(rewrite, variant)[0]];
}

static Status write_variant(Ladder *ladder, uint32_t copy, uint32_t variant) {
    Rewrite *rewrite = ladder->rewrite;
    Production production = production_of(rewrite, variant);
    const uint32_t **symbols = &ladder->symbols[variant];
    if (!*symbols && production.length > 0) {
        *symbols = arena_copy(ladder->arena, variant_at(rewrite, variant) + 1, production.length,
                              sizeof **symbols);
        if (!*symbols) return memory_failure(rewrite->context);
    }

    production.parent = copy;
    if (*symbols) production.symbols = *symbols;
    VECTOR_PUSH(rewrite->context, &ladder->ranked->productions, production);
    return VALIANT_OK;
}

/* The production that passes down stands where the first variant that it replaces would. */
static Status write_pass(Ladder *ladder, uint32_t copy, uint32_t first_variant) {
    Rewrite *rewrite = ladder->rewrite;
    const uint32_t *below = arena_copy(ladder->arena, &ladder->below[copy], 1, sizeof *below);
    if (!below) return memory_failure(rewrite->context);
    VECTOR_PUSH(rewrite->context, &ladder->ranked->productions,
                (Production){.parent = copy,
                             .length = 1,
                             .symbols = below,
                             .rule = production_of(rewrite, first_variant).rule,
                             .weight = 1,
                             .passes = true});
    return VALIANT_OK;
}

static Status write_copy(Ladder *ladder, uint32_t copy) {
    uint32_t below = ladder->below[copy];
    if (below != NONE) mark_variants(ladder, below);

    uint32_t count = 0;
    const uint32_t *variants = variants_of(ladder->rewrite, copy, &count);
    bool passed = false;
    for (uint32_t i = 0; i < count; i++) {
        if (below == NONE || ladder->marks[variants[i]] != below + 1) {
            TRY(write_variant(ladder, copy, variants[i]));
        } else if (!passed) {
            TRY(write_pass(ladder, copy, variants[i]));
            passed = true;
        }
    }
    return step_budget_spend(&ladder->rewrite->budget, 1);
}

Status write_ladders(Rewrite *rewrite, Arena *arena, Bnf *ranked) {
    Ladder ladder = {.rewrite = rewrite, .arena = arena, .ranked = ranked};
    size_t count = copy_count(rewrite);
    ARENA_NEW(&rewrite->arena, ladder.below, count);
    ARENA_NEW(&rewrite->arena, ladder.marks, rewrite->variants.keys.count);
    ARENA_NEW(&rewrite->arena, ladder.symbols, rewrite->variants.keys.count);
    TRY(find_ladders(&ladder));

    uint32_t *origins = NULL;
    ARENA_NEW(arena, origins, count);
    ranked->origins = origins;
    for (uint32_t c = 0; c < count; c++) {
        origins[c] = copy_at(rewrite, c)->symbol;
        VECTOR_PUSH(rewrite->context, &ranked->symbols, rewrite->bnf->symbols.items[origins[c]]);
        TRY(write_copy(&ladder, c));
    }
    return VALIANT_OK;
}
