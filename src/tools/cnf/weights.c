#include "tools/cnf/weights.h"

#include "grammar/bnf/analysis.h"

#include <float.h>
#include <math.h>

double weight_product(double x, double y) {
    if (x == 0 || y == 0) return 0;
    if (x == 1 || y == 1 || x * y >= DBL_MIN) return x * y;
    return (double)NAN;
}

size_t span_cycles_members(const SpanCycles *cycles, size_t component, const uint32_t **members) {
    const Digraph *all = &cycles->components.members;
    *members = all->to + all->first[component];
    return all->first[component + 1] - all->first[component];
}

Status span_cycles_find(SpanCycles *cycles, const Bnf *bnf) {
    TRY(bnf_same_span_graph(bnf, false, &cycles->arena, &cycles->graph));
    TRY(digraph_components(&cycles->arena, &cycles->graph, &cycles->components));
    ARENA_NEW(&cycles->arena, cycles->index, bnf->symbols.count);
    for (size_t c = 0; c < cycles->components.count; c++) {
        const uint32_t *members = NULL;
        for (size_t i = span_cycles_members(cycles, c, &members); i-- > 0;)
            cycles->index[members[i]] = (uint32_t)i;
    }
    return VALIANT_OK;
}

void span_cycles_free(SpanCycles *cycles) {
    VECTOR_FREE(cycles->arena.context, &cycles->monomials);
    arena_free(&cycles->arena);
    arena_free(&cycles->scratch);
}

Status span_cycles_add_term(SpanCycles *cycles, uint32_t symbol, double coefficient,
                            const uint32_t factors[2]) {
    Monomial term = {.equation = cycles->index[symbol], .coefficient = coefficient};
    for (size_t i = 0; i < 2; i++)
        term.factors[i] = factors[i] == NONE ? NONE : cycles->index[factors[i]];
    if (coefficient != 0) VECTOR_PUSH(cycles->arena.context, &cycles->monomials, term);
    return VALIANT_OK;
}

Status span_cycles_solve(SpanCycles *cycles, size_t component, double *weights) {
    const uint32_t *members = NULL;
    System system = {cycles->monomials.items, cycles->monomials.count,
                     span_cycles_members(cycles, component, &members)};
    double *values = NULL;
    bool lost = false;
    for (size_t m = 0; m < system.monomial_count; m++)
        lost |= isnan(system.monomials[m].coefficient) != 0;
    cycles->monomials.count = 0;
    arena_reset(&cycles->scratch);
    ARENA_NEW(&cycles->scratch, values, system.size);
    if (!lost) TRY(newton_solve(&cycles->scratch, system, values));
    for (size_t i = 0; i < system.size; i++) weights[members[i]] = lost ? (double)NAN : values[i];
    return VALIANT_OK;
}
