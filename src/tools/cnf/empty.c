/* DEL. A symbol that is left out of a rule passes on the total weight of its empty derivations. */
#include "tools/cnf/cnf.h"
#include "tools/cnf/weights.h"

typedef struct {
    Cnf *cnf;
    SpanCycles cycles;
    double *empty; /* by symbol: the weight of the empty word */
} Emptier;

/* A rule adds to its parent's weight the product of its own and its symbols'. Those in the parent's
 * component are still unknown. */
static Status add_rule_term(Emptier *emptier, const Production *rule) {
    const Components *components = &emptier->cycles.components;
    uint32_t unknowns[2] = {NONE, NONE};
    double known = rule->weight;
    assert(rule->length <= 2); /* long rules were split at an earlier stage */
    for (uint32_t i = 0, count = 0; i < rule->length; i++) {
        uint32_t symbol = rule->symbols[i];
        if (components->of[symbol] == components->of[rule->parent])
            unknowns[count++] = symbol;
        else
            known = weight_product(known, emptier->empty[symbol]);
    }
    if (components->cyclic[components->of[rule->parent]])
        return span_cycles_add_term(&emptier->cycles, rule->parent, known, unknowns);
    emptier->empty[rule->parent] += known;
    return VALIANT_OK;
}

static Status weigh_component(Emptier *emptier, size_t c) {
    const Bnf *bnf = &emptier->cnf->bnf;
    const Digraph *of = &bnf->productions_of;
    const uint32_t *members = NULL;
    size_t count = span_cycles_members(&emptier->cycles, c, &members);
    bool cyclic = emptier->cycles.components.cyclic[c];
    if (!bnf->symbols.items[members[0]].nullable) return VALIANT_OK;
    if (cyclic && emptier->cnf->weighing == WEIGH_COUNTS) {
        for (size_t i = 0; i < count; i++) emptier->empty[members[i]] = 2;
        return VALIANT_OK;
    }
    for (size_t i = 0; i < count; i++)
        for (uint32_t p = of->first[members[i]]; p < of->first[members[i] + 1]; p++)
            TRY(add_rule_term(emptier, &bnf->productions.items[of->to[p]]));
    return cyclic ? span_cycles_solve(&emptier->cycles, c, emptier->empty) : VALIANT_OK;
}

static Status add_variants(Emptier *emptier, const Production *rule) {
    Cnf *cnf = emptier->cnf;
    if (rule->length > 0) TRY(cnf_keep_rule(cnf, rule));
    for (uint32_t kept = 0; rule->length == 2 && kept < 2; kept++) {
        uint32_t dropped = rule->symbols[1 - kept];
        if (cnf->bnf.symbols.items[dropped].nullable)
            TRY(cnf_add_rule(cnf, rule->parent, &rule->symbols[kept], 1,
                             weight_product(rule->weight, emptier->empty[dropped])));
    }
    return VALIANT_OK;
}

static Status remove_empty_rules(Emptier *emptier) {
    const Bnf *bnf = &emptier->cnf->bnf;
    TRY(span_cycles_find(&emptier->cycles, bnf));
    ARENA_NEW(&emptier->cycles.arena, emptier->empty, bnf->symbols.count);
    for (size_t c = 0; c < emptier->cycles.components.count; c++) TRY(weigh_component(emptier, c));
    for (size_t p = 0; p < bnf->productions.count; p++)
        TRY(add_variants(emptier, &bnf->productions.items[p]));
    if (!bnf->symbols.items[bnf->start].nullable) return VALIANT_OK;
    return cnf_add_rule(emptier->cnf, bnf->start, NULL, 0, emptier->empty[bnf->start]);
}

Status cnf_remove_empty_rules(Cnf *cnf) {
    Emptier emptier = {
        .cnf = cnf,
        .cycles = {.arena = {.context = cnf->context}, .scratch = {.context = cnf->context}}};
    Status status = remove_empty_rules(&emptier);
    span_cycles_free(&emptier.cycles);
    return status;
}
