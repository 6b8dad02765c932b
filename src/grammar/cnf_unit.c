/* UNIT. A copied rule is weighted by all the chains of unit rules that lead to it. */
#include "grammar/bnf_analysis.h"
#include "grammar/cnf.h"
#include "grammar/priority.h"
#include "grammar/series.h"

#include <stdlib.h>

typedef struct {
    Cnf *cnf;
    Arena arena;
    Digraph units;
    Components components;
    double **stars;  /* by cyclic component: the weights of all chains between its members */
    uint32_t *index; /* by symbol: its place in its component */
    /* For the symbol that is collecting rules: */
    uint32_t *seen_by; /* by component: that symbol + 1, if it leads there */
    uint32_t *reached; /* those components */
    double *entering;  /* by symbol: the weight of the chains that enter its component there */
} Chains;

static size_t members_of(const Chains *chains, size_t c, const uint32_t **members) {
    const Digraph *all = &chains->components.members;
    *members = all->to + all->first[c];
    return all->first[c + 1] - all->first[c];
}

static Status weigh_cycle(Chains *chains, size_t c) {
    const Bnf *bnf = &chains->cnf->bnf;
    const Digraph *of = &bnf->productions_of;
    const uint32_t *members = NULL;
    size_t count = members_of(chains, c, &members);
    ARENA_NEW(&chains->arena, chains->stars[c], count * count);
    for (uint32_t i = 0; i < count; i++) chains->index[members[i]] = i;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t p = of->first[members[i]]; p < of->first[members[i] + 1]; p++) {
            const Production *rule = &bnf->productions.items[of->to[p]];
            if (rule->length == 1 && chains->components.of[rule->symbols[0]] == c)
                chains->stars[c][i * count + chains->index[rule->symbols[0]]] = rule->weight;
        }
    }
    return matrix_star(chains->cnf->effort, chains->stars[c], count);
}

/* Lists the components that `symbol` leads to, each after those that it leads to in turn. */
static size_t reach(Chains *chains, uint32_t symbol) {
    const Digraph *units = &chains->units;
    size_t count = 0;
    chains->reached[count++] = chains->components.of[symbol];
    chains->seen_by[chains->reached[0]] = symbol + 1;
    for (size_t next = 0; next < count; next++) {
        const uint32_t *members = NULL;
        for (size_t m = members_of(chains, chains->reached[next], &members); m-- > 0;) {
            for (uint32_t a = units->first[members[m]]; a < units->first[members[m] + 1]; a++) {
                uint32_t c = chains->components.of[units->to[a]];
                if (chains->seen_by[c] != symbol + 1) chains->reached[count++] = c;
                chains->seen_by[c] = symbol + 1;
            }
        }
    }
    qsort(chains->reached, count, sizeof *chains->reached, compare_indices);
    return count;
}

/* `heir` leads to `symbol` by chains of `weight`. */
static Status inherit(Chains *chains, uint32_t heir, uint32_t symbol, double weight) {
    const Bnf *bnf = &chains->cnf->bnf;
    const Digraph *of = &bnf->productions_of;
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *rule = &bnf->productions.items[of->to[p]];
        double product = weight_product(weight, rule->weight);
        if (!is_unit_rule(bnf, rule))
            TRY(cnf_add_rule(chains->cnf, heir, rule->symbols, rule->length, product));
        else if (chains->components.of[rule->symbols[0]] != chains->components.of[symbol])
            chains->entering[rule->symbols[0]] += product;
    }
    return effort_spend(chains->cnf->effort, 1);
}

static Status inherit_component(Chains *chains, uint32_t heir, size_t c) {
    const uint32_t *members = NULL;
    size_t count = members_of(chains, c, &members);
    const double *star = chains->stars[c];
    double entering = 0;
    for (size_t i = 0; i < count; i++) entering += chains->entering[members[i]];
    for (size_t j = 0; j < count; j++) {
        double weight = chains->components.cyclic[c] ? 2 * entering : entering;
        if (star) weight = 0;
        for (size_t i = 0; star && i < count; i++)
            weight += weight_product(chains->entering[members[i]], star[i * count + j]);
        TRY(inherit(chains, heir, members[j], weight));
    }
    for (size_t i = 0; i < count; i++) chains->entering[members[i]] = 0;
    return VALIANT_OK;
}

static Status collect_rules(Chains *chains, uint32_t heir) {
    size_t count = reach(chains, heir);
    chains->entering[heir] = 1;
    for (size_t i = count; i-- > 0;) TRY(inherit_component(chains, heir, chains->reached[i]));
    return VALIANT_OK;
}

static Status prepare(Chains *chains) {
    const Bnf *bnf = &chains->cnf->bnf;
    TRY(bnf_same_span_graph(bnf, false, &chains->arena, &chains->units));
    TRY(digraph_components(&chains->arena, &chains->units, &chains->components));
    ARENA_NEW(&chains->arena, chains->stars, chains->components.count);
    ARENA_NEW(&chains->arena, chains->index, bnf->symbols.count);
    ARENA_NEW(&chains->arena, chains->seen_by, chains->components.count);
    ARENA_NEW(&chains->arena, chains->reached, chains->components.count);
    ARENA_NEW(&chains->arena, chains->entering, bnf->symbols.count);
    for (size_t c = 0; c < chains->components.count; c++)
        if (chains->components.cyclic[c] && chains->cnf->weighing == WEIGH_EXACTLY)
            TRY(weigh_cycle(chains, c));
    return VALIANT_OK;
}

/* A symbol that only unit rules name is about to become unreachable. Collecting nothing for it
 * keeps a long chain linear. */
static Status remove_unit_rules(Chains *chains) {
    const Bnf *bnf = &chains->cnf->bnf;
    enum { PASSED_OVER, NEEDED, COLLECTED } *states = NULL;
    TRY(prepare(chains));
    ARENA_NEW(&chains->arena, states, bnf->symbols.count);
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
    Chains chains = {.cnf = cnf, .arena = {.context = cnf->context}};
    Status status = remove_unit_rules(&chains);
    arena_free(&chains.arena);
    return status;
}
