#include "grammar/bnf/exclusion.h"

#include "grammar/bnf/analysis.h"

/* The only productions of a helper, if it has `count`. */
static const Production *helper_productions(const Bnf *bnf, uint32_t symbol, uint32_t count) {
    const Digraph *of = &bnf->productions_of;
    if (bnf->symbols.items[symbol].kind != SYMBOL_GROUP) return NULL;
    if (of->first[symbol + 1] - of->first[symbol] != count) return NULL;
    const Production *first = &bnf->productions.items[of->to[of->first[symbol]]];
    return first->positives ? NULL : first; /* a helper's productions are neighbours */
}

/* X, if `symbol` is X*; else NONE. */
static uint32_t starred(const Bnf *bnf, uint32_t symbol) {
    const Production *rules = helper_productions(bnf, symbol, 2);
    bool star = rules && rules[0].length == 0 && rules[1].length == 2;
    return star && rules[1].symbols[0] == symbol ? rules[1].symbols[1] : NONE;
}

/* The production of `symbol`, if that is `list w list` and w cannot be empty. */
static const Production *surrounded(const Bnf *bnf, uint32_t symbol, uint32_t list) {
    const Production *rule = helper_productions(bnf, symbol, 1);
    if (!rule || rule->length < 3 || bnf->symbols.items[symbol].nullable) return NULL;
    return rule->symbols[0] == list && rule->symbols[rule->length - 1] == list ? rule : NULL;
}

/* Marks the symbols that may match something other than one token. */
static Status find_wide(const Bnf *bnf, Arena *arena, bool *wide) {
    Digraph uses;
    uint32_t *queue = NULL;
    size_t count = 0;
    TRY(bnf_uses_graph(bnf, arena, &uses));
    ARENA_NEW(arena, queue, bnf->symbols.count);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        if (production_matched(rule) == 1 || wide[rule->parent]) continue;
        wide[queue[count++] = rule->parent] = true;
    }
    for (size_t next = 0; next < count; next++) {
        for (uint32_t u = uses.first[queue[next]]; u < uses.first[queue[next] + 1]; u++) {
            uint32_t parent = bnf->productions.items[uses.to[u]].parent;
            if (!wide[parent]) wide[queue[count++] = parent] = true;
        }
    }
    return VALIANT_OK;
}

/* K -> G & ~M, where G -> ε | K X, and M -> K w. */
static Status rewrite(Bnf *bnf, size_t p, uint32_t x, Production excluded) {
    uint32_t k = bnf->productions.items[p].parent;
    uint32_t rule = bnf->productions.items[p].rule;
    uint32_t g = (uint32_t)bnf->symbols.count;
    Symbol helper = bnf->symbols.items[k];
    uint32_t *conjuncts = arena_copy(&bnf->arena, (uint32_t[]){g, g + 1}, 2, sizeof k);
    uint32_t *step = arena_copy(&bnf->arena, (uint32_t[]){k, x}, 2, sizeof k);
    uint32_t *ending = arena_copy(&bnf->arena, excluded.symbols, excluded.length, sizeof k);
    if (!conjuncts || !step || !ending) return memory_failure(bnf->arena.context);
    ending[0] = k;
    bnf->productions.items[p].symbols = conjuncts;
    Production added[] = {{g, 0, step, 0, rule, 1, false},
                          {g, 2, step, 0, rule, 1, false},
                          {g + 1, excluded.length - 1, ending, 0, rule, 1, false}};
    for (size_t i = 0; i < 2; i++) VECTOR_PUSH(bnf->arena.context, &bnf->symbols, helper);
    for (size_t i = 0; i < COUNT_OF(added); i++)
        VECTOR_PUSH(bnf->arena.context, &bnf->productions, added[i]);
    return VALIANT_OK;
}

static Status rewrite_all(Bnf *bnf, Arena *scratch) {
    bool *wide = NULL;
    ARENA_NEW(scratch, wide, bnf->symbols.count);
    TRY(find_wide(bnf, scratch, wide));
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        if (rule->positives != 1 || rule->length != 2) continue;
        uint32_t x = starred(bnf, rule->symbols[0]);
        const Production *excluded = surrounded(bnf, rule->symbols[1], rule->symbols[0]);
        if (x != NONE && !wide[x] && excluded) TRY(rewrite(bnf, p, x, *excluded));
    }
    return VALIANT_OK;
}

Status bnf_rewrite_exclusions(Bnf *bnf) {
    Arena scratch = {.context = bnf->arena.context};
    Status status = rewrite_all(bnf, &scratch);
    arena_free(&scratch);
    return status;
}
