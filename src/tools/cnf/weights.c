#include "tools/cnf/weights.h"

#include "grammar/bnf/analysis.h"

#include <float.h>
#include <math.h>

double weight_product(double x, double y) {
    if (x == 0 || y == 0) return 0;
    if (x == 1 || y == 1 || x * y >= DBL_MIN) return x * y;
    return (double)NAN;
}

size_t knot_members(const Knots *knots, size_t component, const uint32_t **members) {
    const Digraph *all = &knots->components.members;
    *members = all->to + all->first[component];
    return all->first[component + 1] - all->first[component];
}

Status knots_find(Knots *knots, const Bnf *bnf) {
    TRY(bnf_same_span_graph(bnf, false, &knots->arena, &knots->graph));
    TRY(digraph_components(&knots->arena, &knots->graph, &knots->components));
    ARENA_NEW(&knots->arena, knots->index, bnf->symbols.count);
    for (size_t c = 0; c < knots->components.count; c++) {
        const uint32_t *members = NULL;
        for (size_t i = knot_members(knots, c, &members); i-- > 0;)
            knots->index[members[i]] = (uint32_t)i;
    }
    return VALIANT_OK;
}

void knots_free(Knots *knots) {
    VECTOR_FREE(knots->arena.context, &knots->monomials);
    arena_free(&knots->arena);
    arena_free(&knots->scratch);
}

Status knots_add_term(Knots *knots, uint32_t symbol, double coefficient,
                      const uint32_t factors[2]) {
    Monomial term = {.equation = knots->index[symbol], .coefficient = coefficient};
    for (size_t i = 0; i < 2; i++)
        term.factors[i] = factors[i] == NONE ? NONE : knots->index[factors[i]];
    if (coefficient != 0) VECTOR_PUSH(knots->arena.context, &knots->monomials, term);
    return VALIANT_OK;
}

Status knots_solve(Knots *knots, size_t component, double *weights) {
    const uint32_t *members = NULL;
    System system = {knots->monomials.items, knots->monomials.count,
                     knot_members(knots, component, &members)};
    double *values = NULL;
    bool lost = false;
    for (size_t m = 0; m < system.monomial_count; m++)
        lost |= isnan(system.monomials[m].coefficient) != 0;
    knots->monomials.count = 0;
    arena_reset(&knots->scratch);
    ARENA_NEW(&knots->scratch, values, system.size);
    if (!lost) TRY(newton_solve(&knots->scratch, system, values));
    for (size_t i = 0; i < system.size; i++) weights[members[i]] = lost ? (double)NAN : values[i];
    return VALIANT_OK;
}
