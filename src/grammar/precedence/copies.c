/* Makes a copy of a symbol for each set of conditions under which it is used, and finds the
 * variants of its productions that meet them. */
#include "grammar/precedence/rewrite.h"

#include <assert.h>
#include <string.h>

size_t copy_count(const Rewrite *rewrite) {
    return rewrite->bnf->symbols.count + rewrite->copies.keys.count;
}

const Copy *copy_at(const Rewrite *rewrite, uint32_t number) {
    size_t originals = rewrite->bnf->symbols.count;
    if (number < originals) return &rewrite->originals[number];
    return (const Copy *)(const void *)rewrite->copies.keys.items[number - originals].text;
}

/* A symbol as it is where its place asks nothing of it. */
static Status make_original(Rewrite *rewrite, uint32_t symbol, Copy *copy) {
    uint32_t operand = rewrite->symbols[symbol].acts_as;
    *copy = (Copy){symbol, operand, {NONE, NONE}, START_ANY, NONE, UNRANKED};
    if (operand == NONE) return VALIANT_OK;
    copy->bound[LEFT] = copy->bound[RIGHT] = UNRANKED;
    return tighten_bounds(rewrite, copy);
}

static Status number_copy(Rewrite *rewrite, const Copy *copy, uint32_t *number) {
    *number = copy->symbol;
    if (memcmp(copy, &rewrite->originals[copy->symbol], sizeof *copy) == 0) return VALIANT_OK;
    TRY(intern(&rewrite->copies, copy, sizeof *copy, number));
    *number += (uint32_t)rewrite->bnf->symbols.count;
    return VALIANT_OK;
}

/* ---- Bounds --------------------------------------------------------------------------------- */

/* A case of one of a copy's productions. */
typedef struct {
    const Copy *parent;
    const Case *of;
    const Production *production;
    /* The position that lies on that edge of the parent's operand, or NONE. Bounds do not reach
     * into another operand. */
    uint32_t edge[SIDES];
} Use;

static Use make_use(const Rewrite *rewrite, const Copy *parent, const Case *of) {
    Use use = {parent, of, &rewrite->bnf->productions.items[of->production], {NONE, NONE}};
    for (Side side = LEFT; side < SIDES; side++) {
        if (parent->bound[side] == NONE || of->edge[side] == NONE) continue;
        uint32_t symbol = use.production->symbols[of->edge[side]];
        if (symbol == parent->operand || !rewrite->symbols[symbol].operand)
            use.edge[side] = of->edge[side];
    }
    return use;
}

/* Whether the case is where an operator meets its operand on that side. */
static bool takes_operand(const Use *use, Side side) {
    return use->edge[side] != NONE && use->edge[side] != use->edge[opposite(side)] &&
           use->production->symbols[use->edge[side]] == use->parent->operand;
}

static bool is_allowed(const Rewrite *rewrite, const Use *use) {
    const Copy *parent = use->parent;
    for (Side side = LEFT; side < SIDES; side++)
        if (takes_operand(use, side) && !level_within(use->of->level[side], parent->bound[side]))
            return false;
    return parent->suffix == NONE ||
           !case_takes_suffix(rewrite, use->of, parent->suffix, parent->suffix_level);
}

static Status hand_down_bounds(Rewrite *rewrite, const Use *use, uint32_t position, Copy *child) {
    if (position != use->edge[LEFT] && position != use->edge[RIGHT]) return VALIANT_OK;
    child->operand = use->parent->operand;
    for (Side side = LEFT; side < SIDES; side++)
        child->bound[side] = position == use->edge[side] ? use->parent->bound[side] : NONE;

    for (Side side = LEFT; side < SIDES; side++) {
        if (position != use->edge[side] || !takes_operand(use, side)) continue;
        child->bound[opposite(side)] = bound_beside(rewrite, use->of->level[side], side);
        return tighten_bounds(rewrite, child);
    }
    return VALIANT_OK;
}

/* ---- Variants ------------------------------------------------------------------------------- */

static Status make_child(Rewrite *rewrite, const Use *use, const uint32_t *starts,
                         uint32_t position, uint32_t *number) {
    Copy child = rewrite->originals[use->production->symbols[position]];
    TRY(hand_down_bounds(rewrite, use, position, &child));
    if (starts && !always_starts(rewrite, child.symbol, starts[position]))
        child.start = starts[position];

    hand_down_suffix(rewrite, use->parent, use->of, position, &child);

    assert(!rewrite->symbols[child.symbol].opaque || child.start == START_ANY);
    return number_copy(rewrite, &child, number);
}

static Status add_variant(Rewrite *rewrite, const Use *use, const uint32_t *starts) {
    Indices *key = &rewrite->key;
    uint32_t number = 0;
    key->count = 0;
    VECTOR_PUSH(rewrite->context, key, use->of->production);
    for (uint32_t i = 0; i < use->production->length; i++) {
        TRY(make_child(rewrite, use, starts, i, &number));
        VECTOR_PUSH(rewrite->context, key, number);
    }

    TRY(intern(&rewrite->variants, key->items, key->count * sizeof *key->items, &number));
    VECTOR_PUSH(rewrite->context, &rewrite->variants_of, number);
    return step_budget_spend(&rewrite->budget, COST_OF_KEEPING + sizeof number * key->count);
}

static Status add_variants(Rewrite *rewrite, const Copy *parent, const Case *of) {
    Use use = make_use(rewrite, parent, of);
    if (!is_allowed(rewrite, &use)) return step_budget_spend(&rewrite->budget, 1);
    if (parent->start == START_ANY) return add_variant(rewrite, &use, of->starts);

    StartLists *ways = &rewrite->lists[0];
    ways->count = 0;
    TRY(split_starts(rewrite, use.production, of->starts, 0, parent->start, ways));
    for (size_t i = 0; i < ways->count; i++) TRY(add_variant(rewrite, &use, ways->items[i]));
    return step_budget_spend(&rewrite->budget, 1);
}

static Status expand_copy(Rewrite *rewrite, const Copy *copy) {
    const Digraph *of = &rewrite->bnf->productions_of;
    for (uint32_t p = of->first[copy->symbol]; p < of->first[copy->symbol + 1]; p++) {
        const uint32_t *first = &rewrite->first_case[of->to[p]];
        for (uint32_t c = first[0]; c < first[1]; c++)
            TRY(add_variants(rewrite, copy, &rewrite->cases.items[c]));
    }
    VECTOR_PUSH(rewrite->context, &rewrite->first_variant, (uint32_t)rewrite->variants_of.count);
    return VALIANT_OK;
}

Status make_copies(Rewrite *rewrite) {
    size_t originals = rewrite->bnf->symbols.count;
    ARENA_NEW(&rewrite->arena, rewrite->originals, originals);
    for (uint32_t s = 0; s < originals; s++) TRY(make_original(rewrite, s, &rewrite->originals[s]));

    VECTOR_PUSH(rewrite->context, &rewrite->first_variant, 0);
    for (uint32_t c = 0; c < copy_count(rewrite); c++)
        TRY(expand_copy(rewrite, copy_at(rewrite, c)));
    return VALIANT_OK;
}
