/* The weights of derivations that go round cycles. They are at least 0 and may be infinite; one
 * that is too small for a double is NAN, so that it is never taken for 0. */
#ifndef VALIANT_TOOLS_CNF_WEIGHTS_H
#define VALIANT_TOOLS_CNF_WEIGHTS_H

#include "base/digraph.h"
#include "base/newton.h"
#include "grammar/bnf/bnf.h"

double weight_product(double x, double y);

/* The components of symbols that derive each other over one span, and equations for one at a time.
 * `(SpanCycles){.arena = {.context = context}, .scratch = {.context = context}}` is empty. */
typedef struct {
    Arena arena, scratch;
    Digraph graph;
    Components components;
    uint32_t *index; /* by symbol: its place among the members of its component */
    VECTOR(Monomial) monomials;
} SpanCycles;

Status span_cycles_find(SpanCycles *cycles, const Bnf *bnf);
void span_cycles_free(SpanCycles *cycles);

/* Gives their number. */
size_t span_cycles_members(const SpanCycles *cycles, size_t component, const uint32_t **members);

/* Adds a term to the equation of `symbol`. Each factor is a symbol of its component, or NONE. */
Status span_cycles_add_term(SpanCycles *cycles, uint32_t symbol, double coefficient,
                            const uint32_t factors[2]);
/* Sets the members' `weights`, by symbol, to the least solution, and forgets the equations. */
Status span_cycles_solve(SpanCycles *cycles, size_t component, double *weights);

#endif
