#include "tools/cnf/cnf.h"

#include "grammar/bnf/analysis.h"

#include <string.h>

/* Counts stop here, so that their sums and products stay finite. */
static const double MAX_COUNT = 1e100;

static void rule_set_free(Context *context, RuleSet *set) {
    if (set->keys.arena.context) interner_free(&set->keys);
    VECTOR_FREE(context, &set->list);
}

void cnf_free(Cnf *cnf) {
    rule_set_free(cnf->context, &cnf->rules);
    rule_set_free(cnf->context, &cnf->previous);
    rule_set_free(cnf->context, &cnf->next);
    VECTOR_FREE(cnf->context, &cnf->origins);
    VECTOR_FREE(cnf->context, &cnf->key);
    VECTOR_FREE(cnf->context, &cnf->bnf.symbols);
    arena_free(&cnf->bnf.arena);
}

Status cnf_add_symbol(Cnf *cnf, uint32_t origin, uint32_t *symbol) {
    *symbol = (uint32_t)cnf->bnf.symbols.count;
    VECTOR_PUSH(cnf->context, &cnf->origins, origin);
    VECTOR_PUSH(cnf->context, &cnf->bnf.symbols,
                (Symbol){.kind = SYMBOL_GROUP, .terminal = NONE, .offset = NONE});
    return VALIANT_OK;
}

Status cnf_add_rule(Cnf *cnf, uint32_t parent, const uint32_t *symbols, size_t length,
                    double weight) {
    RuleSet *next = &cnf->next;
    uint32_t number = 0;
    VECTOR_RESERVE(cnf->context, &cnf->key, length + 1);
    cnf->key.items[0] = parent;
    if (length) memcpy(cnf->key.items + 1, symbols, length * sizeof *symbols);
    TRY(intern(&next->keys, cnf->key.items, (length + 1) * sizeof *symbols, &number));
    if (number == next->list.count) {
        const uint32_t *key = (const void *)next->keys.keys.items[number].text;
        VECTOR_PUSH(cnf->context, &next->list,
                    (Production){.parent = parent, .length = (uint32_t)length, .symbols = key + 1});
    }
    double *total = &next->list.items[number].weight;
    *total += weight;
    if (cnf->weighing == WEIGH_COUNTS && *total > MAX_COUNT) *total = MAX_COUNT;
    return step_budget_spend(cnf->budget, 1);
}

/* The rules that were added become the grammar. */
static Status commit(Cnf *cnf) {
    const Production *paradox = NULL;
    rule_set_free(cnf->context, &cnf->previous);
    cnf->previous = cnf->rules;
    cnf->rules = cnf->next;
    cnf->next = (RuleSet){.keys = interner_make(cnf->context)};
    cnf->bnf.productions.items = cnf->rules.list.items;
    cnf->bnf.productions.count = cnf->rules.list.count;
    arena_reset(&cnf->bnf.arena);
    return bnf_analyse(&cnf->bnf, &paradox);
}

Status cnf_run_stage(Cnf *cnf, const CnfStage *stage) {
    TRY(stage->run(cnf));
    return commit(cnf);
}

static Status copy_symbols(Cnf *cnf, const Written *written, const Bnf *source) {
    for (uint32_t s = 0; s < source->symbols.count; s++) {
        VECTOR_PUSH(cnf->context, &cnf->origins, bnf_owner(written, source, s));
        VECTOR_PUSH(cnf->context, &cnf->bnf.symbols, source->symbols.items[s]);
    }
    return VALIANT_OK;
}

static bool can_be_spelt(const Bnf *source, const Production *rule, const double *sizes) {
    for (uint32_t i = 0; sizes && i < rule->length; i++) {
        uint32_t terminal = source->symbols.items[rule->symbols[i]].terminal;
        if (terminal != NONE && sizes[terminal] == 0) return false;
    }
    return true;
}

Status cnf_begin(Cnf *cnf, const Written *written, const Bnf *source, const double *sizes) {
    cnf->bnf = (Bnf){
        .arena = {.context = cnf->context}, .terminals = source->terminals, .start = source->start};
    cnf->next.keys = interner_make(cnf->context);
    TRY(copy_symbols(cnf, written, source));
    for (size_t p = 0; p < source->productions.count; p++) {
        Production rule = source->productions.items[p];
        if (rule.positives) rule.length = 1;
        if (cnf->weighing == WEIGH_COUNTS) rule.weight = 1;
        if (can_be_spelt(source, &rule, sizes)) TRY(cnf_keep_rule(cnf, &rule));
    }
    return commit(cnf);
}

bool bnf_start_is_used(const Bnf *bnf) {
    for (size_t p = 0; p < bnf->productions.count; p++)
        for (uint32_t i = 0; i < bnf->productions.items[p].length; i++)
            if (bnf->productions.items[p].symbols[i] == bnf->start) return true;
    return false;
}

static bool is_name(const Bnf *bnf, uint32_t symbol) {
    return bnf->symbols.items[symbol].kind == SYMBOL_NAME;
}

static bool is_cnf_rule(const Bnf *bnf, const Production *rule) {
    if (!is_name(bnf, rule->parent)) return false;
    switch (rule->length) {
    case 0: return rule->parent == bnf->start && !bnf_start_is_used(bnf);
    case 1: return is_terminal(bnf, rule->symbols[0]);
    case 2: return is_name(bnf, rule->symbols[0]) && is_name(bnf, rule->symbols[1]);
    default: return false;
    }
}

bool bnf_is_cnf(const Bnf *bnf) {
    for (size_t p = 0; p < bnf->productions.count; p++)
        if (!is_cnf_rule(bnf, &bnf->productions.items[p])) return false;
    return true;
}
