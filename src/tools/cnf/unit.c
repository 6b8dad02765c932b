/* UNIT. A copied rule is weighted by all the chains of unit rules that lead to it. */
#include "base/priority.h"
#include "tools/cnf/cnf.h"
#include "tools/cnf/weights.h"

#include <stdlib.h>

/* An heir is the symbol that is collecting rules. */
typedef struct {
    Cnf *cnf;
    SpanCycles cycles;
    uint32_t *seen_by; /* by component: the heir + 1, if it leads there */
    uint32_t *reached; /* those components */
    double *weights;   /* by symbol: of the chains from the heir that are known so far */
} Chains;

/* Lists the components that `heir` leads to, each after those that it leads to in turn. */
static size_t reach(Chains *chains, uint32_t heir) {
    const Digraph *units = &chains->cycles.graph;
    const uint32_t *component_of = chains->cycles.components.of;
    size_t count = 0;
    chains->reached[count++] = component_of[heir];
    chains->seen_by[component_of[heir]] = heir + 1;
    for (size_t next = 0; next < count; next++) {
        const uint32_t *members = NULL;
        for (size_t m = span_cycles_members(&chains->cycles, chains->reached[next], &members);
             m-- > 0;) {
            for (uint32_t a = units->first[members[m]]; a < units->first[members[m] + 1]; a++) {
                uint32_t c = component_of[units->to[a]];
                if (chains->seen_by[c] != heir + 1) chains->reached[count++] = c;
                chains->seen_by[c] = heir + 1;
            }
        }
    }
    qsort(chains->reached, count, sizeof *chains->reached, compare_indices);
    return count;
}

static bool stays_in_component(const Chains *chains, const Production *rule) {
    const uint32_t *component_of = chains->cycles.components.of;
    return rule->length == 1 && component_of[rule->symbols[0]] == component_of[rule->parent];
}

static Status add_chain_terms(Chains *chains, uint32_t symbol) {
    const Bnf *bnf = &chains->cnf->bnf;
    const Digraph *of = &bnf->productions_of;
    TRY(span_cycles_add_term(&chains->cycles, symbol, chains->weights[symbol],
                             (uint32_t[]){NONE, NONE}));
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *rule = &bnf->productions.items[of->to[p]];
        if (stays_in_component(chains, rule))
            TRY(span_cycles_add_term(&chains->cycles, rule->symbols[0], rule->weight,
                                     (uint32_t[]){symbol, NONE}));
    }
    return VALIANT_OK;
}

/* Extends the chains that enter a component by all the ways round it. */
static Status go_round(Chains *chains, size_t c) {
    const uint32_t *members = NULL;
    size_t count = span_cycles_members(&chains->cycles, c, &members);
    if (chains->cnf->weighing == WEIGH_EXACTLY) {
        for (size_t i = 0; i < count; i++) TRY(add_chain_terms(chains, members[i]));
        return span_cycles_solve(&chains->cycles, c, chains->weights);
    }
    double entering = 0;
    for (size_t i = 0; i < count; i++) entering += chains->weights[members[i]];
    for (size_t i = 0; i < count; i++) chains->weights[members[i]] = 2 * entering;
    return VALIANT_OK;
}

static Status inherit(Chains *chains, uint32_t heir, uint32_t symbol) {
    const Bnf *bnf = &chains->cnf->bnf;
    const Digraph *of = &bnf->productions_of;
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *rule = &bnf->productions.items[of->to[p]];
        double weight = weight_product(chains->weights[symbol], rule->weight);
        if (!is_unit_rule(bnf, rule))
            TRY(cnf_add_rule(chains->cnf, heir, rule->symbols, rule->length, weight));
        else if (!stays_in_component(chains, rule))
            chains->weights[rule->symbols[0]] += weight;
    }
    chains->weights[symbol] = 0;
    return step_budget_spend(chains->cnf->budget, 1);
}

static Status collect_rules(Chains *chains, uint32_t heir) {
    chains->weights[heir] = 1;
    for (size_t i = reach(chains, heir); i-- > 0;) {
        const uint32_t *members = NULL;
        size_t count = span_cycles_members(&chains->cycles, chains->reached[i], &members);
        if (chains->cycles.components.cyclic[chains->reached[i]])
            TRY(go_round(chains, chains->reached[i]));
        for (size_t m = 0; m < count; m++) TRY(inherit(chains, heir, members[m]));
    }
    return VALIANT_OK;
}

static Status prepare(Chains *chains) {
    SpanCycles *cycles = &chains->cycles;
    TRY(span_cycles_find(cycles, &chains->cnf->bnf));
    ARENA_NEW(&cycles->arena, chains->seen_by, cycles->components.count);
    ARENA_NEW(&cycles->arena, chains->reached, cycles->components.count);
    ARENA_NEW(&cycles->arena, chains->weights, chains->cnf->bnf.symbols.count);
    return VALIANT_OK;
}

/* A symbol that only unit rules name is about to become unreachable. Collecting nothing for it
 * keeps a long chain linear. */
static Status remove_unit_rules(Chains *chains) {
    const Bnf *bnf = &chains->cnf->bnf;
    enum { PASSED_OVER, NEEDED, COLLECTED } *states = NULL;
    TRY(prepare(chains));
    ARENA_NEW(&chains->cycles.arena, states, bnf->symbols.count);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        if (rule->length == 2) states[rule->symbols[0]] = states[rule->symbols[1]] = NEEDED;
    }
    TRY(collect_rules(chains, bnf->start));
    states[bnf->start] = COLLECTED;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        if (states[rule->parent] == NEEDED) {
            TRY(collect_rules(chains, rule->parent));
            states[rule->parent] = COLLECTED;
        } else if (states[rule->parent] == PASSED_OVER && !is_unit_rule(bnf, rule)) {
            TRY(cnf_keep_rule(chains->cnf, rule));
        }
    }
    return VALIANT_OK;
}

Status cnf_remove_unit_rules(Cnf *cnf) {
    Chains chains = {
        .cnf = cnf,
        .cycles = {.arena = {.context = cnf->context}, .scratch = {.context = cnf->context}}};
    Status status = remove_unit_rules(&chains);
    span_cycles_free(&chains.cycles);
    return status;
}
