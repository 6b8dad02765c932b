/* Solves A = M, where the machine M reads symbols and may call A itself.
 *
 * Every step keeps the least solution. The aim is a machine that calls A only where it is truly
 * nested, as between brackets, and loops everywhere else. */
#ifndef VALIANT_GRAMMAR_BINARY_MACHINE_EQUATION_H
#define VALIANT_GRAMMAR_BINARY_MACHINE_EQUATION_H

#include "grammar/binary/machine/machine.h"

/* The machines that these functions take and give are reduced, and lie in `arena`. */
typedef struct {
    Arena arena;
    MachineBuilder builder;
    Allowance allowance;
} Solver;

/* Reduces what the builder holds. The result has no states if the allowance is too small. */
Status solver_finish(Solver *solver, Machine *machine);

/* Puts `inner[m]` in the place of each move m for which that is not NULL. The result has no states
 * if the allowance is too small. */
Status solver_substitute(Solver *solver, Machine machine, const Machine *const *inner,
                         Machine *result);

/* Turns as many calls of `self` into loops as it can. */
Status solver_make_loops(Solver *solver, uint32_t self, Machine *machine);

enum { MAX_MATCHED = 4 };

/* New symbols that a solution needs, labelled from `first_label` up. */
typedef struct {
    uint32_t first_label, count;
    Machine machines[MAX_MATCHED];
} Matched;

/* Treats the calls of `self` after which the machine may either end or go on, as in the dangling
 * `else`. `matched->first_label` is given. */
Status solver_match_dangling(Solver *solver, uint32_t self, Machine *machine, Matched *matched);

#endif
