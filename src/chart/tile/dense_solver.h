/* Closure and completion within one dense tile: the planes being solved for, and the two ways of
 * solving. */
#ifndef VALIANT_CHART_TILE_DENSE_SOLVER_H
#define VALIANT_CHART_TILE_DENSE_SOLVER_H

#include "chart/tile/dense.h"

typedef struct {
    Worker *worker;
    DenseScratch scratch;
    const Ring *ring;
    const Kernel *kernel;
    Site site;
    Solution *solution;
    Status status; /* after a failure, new planes allow no bits */
    /* For solving by rows: */
    bool own_b; /* a tile on the diagonal is its own B */
    unsigned row;
    size_t depth; /* of the stack of planes that have fresh bits */
} Solver;

uint32_t solver_start_plane(Solver *solver, uint32_t symbol);

/* Where a symbol's plane stands in the solution. It is made if need be. */
static inline uint32_t place_of(Solver *solver, uint32_t symbol) {
    uint32_t place = solver->scratch.place[symbol];
    return (place ? place : solver_start_plane(solver, symbol)) - 1;
}

/* Adds to a symbol's plane the part of `addend` that the masks allow. */
void solver_add_plane(Solver *solver, uint32_t symbol, Addend addend);

/* Both take the solution from Y towards X = Y + A·X + X·B, with B shown in the scratch space.
 * Rounds of whole planes are much the quicker, but may stop short, and cannot decide conjunctions.
 */
bool solve_by_rounds(Solver *solver, const Tile *a);
void solve_by_rows(Solver *solver, const Tile *a);

/* Closes the tokens of the solver's band. */
void close_by_rows(Solver *solver);

#endif
