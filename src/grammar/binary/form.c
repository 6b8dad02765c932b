#include "grammar/binary/form.h"

#include "grammar/bnf/analysis.h"

#include <math.h>
#include <string.h>

Status form_add_symbol(Form *form, uint32_t terminal, uint32_t *symbol) {
    if (form->symbols.count >= NONE / 4) return out_of_indexes(form->arena.context);
    *symbol = (uint32_t)form->symbols.count;
    VECTOR_PUSH(form->arena.context, &form->symbols, (FormSymbol){.terminal = terminal});
    return VALIANT_OK;
}

Status form_add_rule(Form *form, FormRule rule) {
    const Production *production =
        rule.production == NONE ? NULL : &form->bnf->productions.items[rule.production];
    if (production && production->weight != 1) rule.log_weight = log(production->weight);
    if (production && rule.conjuncts)
        form->symbols.items[rule.parent].stratum =
            form->bnf->symbols.items[production->parent].stratum;
    VECTOR_PUSH(form->arena.context, &form->rules, rule);
    return VALIANT_OK;
}

/* ---- Nullable symbols ----------------------------------------------------------------------- */

static bool derives_empty(const Form *form, const FormRule *rule) {
    const Bnf *bnf = form->bnf;
    if (rule->conjuncts)
        return bnf->symbols.items[bnf->productions.items[rule->production].parent].nullable;
    return (rule->left == NONE || form->symbols.items[rule->left].nullable) &&
           (rule->right == NONE || form->symbols.items[rule->right].nullable);
}

static Status note_if_nullable(Form *form, const FormRule *rule, Indices *found) {
    FormSymbol *parent = &form->symbols.items[rule->parent];
    if (parent->nullable || !derives_empty(form, rule)) return VALIANT_OK;
    parent->nullable = true;
    VECTOR_PUSH(form->arena.context, found, rule->parent);
    return VALIANT_OK;
}

static Status find_nullable(Form *form, Arena *scratch, Arcs *arcs, Indices *found) {
    for (size_t r = 0; r < form->rules.count; r++)
        TRY(note_if_nullable(form, &form->rules.items[r], found));
    if (found->count == 0) return VALIANT_OK;
    for (uint32_t r = 0; r < form->rules.count; r++) {
        const FormRule *rule = &form->rules.items[r];
        if (rule->left != NONE) VECTOR_PUSH(scratch->context, arcs, (Arc){rule->left, r});
        if (rule->right != NONE) VECTOR_PUSH(scratch->context, arcs, (Arc){rule->right, r});
    }
    Digraph uses;
    TRY(digraph_build(scratch, form->symbols.count, arcs, &uses));
    while (found->count) {
        uint32_t symbol = found->items[--found->count];
        for (uint32_t use = uses.first[symbol]; use < uses.first[symbol + 1]; use++)
            TRY(note_if_nullable(form, &form->rules.items[uses.to[use]], found));
    }
    return VALIANT_OK;
}

static Status index_rules(Form *form, Arcs *arcs) {
    VECTOR_RESERVE(form->arena.context, arcs, form->rules.count);
    for (uint32_t r = 0; r < form->rules.count; r++)
        arcs->items[arcs->count++] = (Arc){form->rules.items[r].parent, r};
    return digraph_build(&form->arena, form->symbols.count, arcs, &form->rules_of);
}

Status form_finish(Form *form) {
    Arena scratch = {.context = form->arena.context};
    Arcs arcs = {0};
    Indices found = {0};
    Status status = index_rules(form, &arcs);
    arcs.count = 0;
    if (status == VALIANT_OK) status = find_nullable(form, &scratch, &arcs, &found);
    VECTOR_FREE(scratch.context, &arcs);
    VECTOR_FREE(scratch.context, &found);
    arena_free(&scratch);
    return status;
}

/* ---- The plain form ------------------------------------------------------------------------- */

typedef struct {
    uint32_t rule;
    uint32_t owner; /* the one written rule that may use it, or NONE if any may */
} PrefixSlot;

/* The rules made for prefixes, hashed by their two children and their owner. */
typedef struct {
    PrefixSlot *slots;
    size_t mask;
} Prefixes;

/* In ANTLR's order, the best reading of the front of a turn depends on which alternative the turn
 * is. An item has only one best reading, so such a front is not shared. */
static uint32_t prefix_owner(const Bnf *bnf, const Production *production) {
    return bnf->leftmost && is_turn(bnf, production) ? production->rule : NONE;
}

/* The symbol for `*prefix` followed by `next`. */
static Status extend_prefix(Form *form, Prefixes prefixes, uint32_t owner, uint32_t *prefix,
                            uint32_t next) {
    uint64_t key = ((uint64_t)*prefix << 32 | next) + (uint64_t)owner * 0x9E3779B1U;
    size_t at = (size_t)(key * 0x9E3779B97F4A7C15U >> 32);
    for (; prefixes.slots[at & prefixes.mask].rule != NONE; at++) {
        PrefixSlot slot = prefixes.slots[at & prefixes.mask];
        const FormRule *known = &form->rules.items[slot.rule];
        if (known->left != *prefix || known->right != next || slot.owner != owner) continue;
        *prefix = known->parent;
        return VALIANT_OK;
    }
    prefixes.slots[at & prefixes.mask] = (PrefixSlot){(uint32_t)form->rules.count, owner};
    FormRule rule = {.left = *prefix, .right = next, .production = NONE};
    TRY(form_add_symbol(form, NONE, &rule.parent));
    *prefix = rule.parent;
    return form_add_rule(form, rule);
}

static Status split_production(Form *form, Prefixes prefixes, uint32_t index) {
    const Production *production = &form->bnf->productions.items[index];
    FormRule rule = {production->parent, NONE, NONE, index, MARK_REDUCE, NULL, 0};
    if (production->positives) {
        rule.conjuncts = production->symbols;
        return form_add_rule(form, rule);
    }
    uint32_t owner = prefix_owner(form->bnf, production);
    if (production->length > 0) rule.left = production->symbols[0];
    for (uint32_t i = 1; i + 1 < production->length; i++)
        TRY(extend_prefix(form, prefixes, owner, &rule.left, production->symbols[i]));
    if (production->length > 1) rule.right = production->symbols[production->length - 1];
    return form_add_rule(form, rule);
}

static Status split_productions(Form *form, Prefixes prefixes) {
    const Bnf *bnf = form->bnf;
    size_t steps = 0;
    for (size_t s = 0; s < bnf->symbols.count; s++)
        form->symbols.items[form->symbols.count++] =
            (FormSymbol){.terminal = bnf->symbols.items[s].terminal};
    for (uint32_t p = 0; p < bnf->productions.count; p++) {
        TRY(context_tick(form->arena.context, "preparing the grammar", &steps));
        if (production_productive(bnf, &bnf->productions.items[p]))
            TRY(split_production(form, prefixes, p));
    }
    return VALIANT_OK;
}

Status form_build(const Bnf *bnf, Form *form) {
    Context *context = bnf->arena.context;
    *form = (Form){.arena = {.context = context}, .bnf = bnf, .start = bnf->start, .plain = true};
    size_t most_prefixes = 0;
    size_t slots = 1;
    for (size_t p = 0; p < bnf->productions.count; p++)
        if (bnf->productions.items[p].length > 2)
            most_prefixes += bnf->productions.items[p].length - 2;
    while (slots < most_prefixes + most_prefixes / 2 + 1) slots *= 2;
    VECTOR_RESERVE(context, &form->symbols, bnf->symbols.count + most_prefixes);
    VECTOR_RESERVE(context, &form->rules, bnf->productions.count + most_prefixes);
    Prefixes prefixes = {memory_take(context, slots, sizeof(PrefixSlot)), slots - 1};
    if (!prefixes.slots) return memory_failure(context);
    memset(prefixes.slots, 0xFF, slots * sizeof(PrefixSlot));
    Status status = split_productions(form, prefixes);
    memory_free(context, prefixes.slots);
    return status == VALIANT_OK ? form_finish(form) : status;
}

void form_free(Form *form) {
    VECTOR_FREE(form->arena.context, &form->symbols);
    VECTOR_FREE(form->arena.context, &form->rules);
    arena_free(&form->arena);
}
