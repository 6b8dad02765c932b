/* The least solution of x = f(x), where f is a system of polynomials of degree two at most whose
 * coefficients are not negative. Infinity is a value like any other. */
#ifndef VALIANT_BASE_NEWTON_H
#define VALIANT_BASE_NEWTON_H

#include "base/arena.h"

typedef struct {
    uint32_t equation;
    uint32_t factors[2]; /* unknowns, or NONE */
    double coefficient;
} Monomial;

typedef struct {
    const Monomial *monomials;
    size_t monomial_count, size;
} System;

/* Raises `values` to the solution. They start at or below it; one for which f gives less stays. */
Status newton_solve(Arena *arena, System system, double *values);

#endif
