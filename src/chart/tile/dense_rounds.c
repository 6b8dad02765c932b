/* Completion by iteration: each round adds A·X + X·B for the planes of X that the last one changed.
 * Far from the diagonal, Y has nearly all of X already, and a few rounds finish it. */
#include "chart/tile/dense_solver.h"

#include <string.h>

/* About as much work as solving by rows. */
enum { MOST_ROUNDS = 10 };

static void add_product(Solver *solver, uint32_t parent, const Plane *left, const Plane *right) {
    if (solver->scratch.planes[place_of(solver, parent)].full) return;
    _Alignas(CACHE_LINE) Word product[TILE_SIDE];
    Addend addend = {product, left->rows, right->columns, 0};
    if (left->steps) { /* moves the rows up by one */
        addend.bits = right->bits + 1;
    } else if (right->steps) { /* moves the columns on by one */
        addend.bits = left->bits;
        addend.shift = 1;
    } else {
        solver->kernel->multiply_add(
            &(PlaneProduct){memset(product, 0, sizeof product), left->bits}, 1, right->bits);
    }
    solver_add_plane(solver, parent, addend);
}

static void add_a_times_x(Solver *solver, const Tile *a) {
    const Ring *ring = solver->ring;
    const DenseScratch *scratch = &solver->scratch;
    for (const Plane *left = planes_of(a); left < planes_of(a) + a->count; left++)
        for (uint32_t p = ring->first_pairing[left->symbol];
             p < ring->first_pairing[left->symbol + 1]; p++) {
            uint32_t place = scratch->place[ring->pairings[p].right];
            if (place && left->columns & (scratch->growth[place - 1].changed |
                                          scratch->growth[place - 1].fresh))
                add_product(solver, ring->pairings[p].parent, left, &scratch->planes[place - 1]);
        }
}

static void add_units_and_x_times_b(Solver *solver, const Plane *left) {
    const Ring *ring = solver->ring;
    const DenseScratch *scratch = &solver->scratch;
    for (uint32_t u = ring->units.first[left->symbol]; u < ring->units.first[left->symbol + 1]; u++)
        solver_add_plane(solver, ring->units.to[u], whole_plane(left->bits));
    for (uint32_t p = ring->first_pairing[left->symbol]; p < ring->first_pairing[left->symbol + 1];
         p++)
        if (left->columns & scratch->factor_rows[ring->pairings[p].right])
            add_product(solver, ring->pairings[p].parent, left,
                        scratch->factors[ring->pairings[p].right]);
}

/* Whether any plane has changed since the last round began. */
static bool begin_round(Solver *solver) {
    Word any = 0;
    for (Growth *growth = solver->scratch.growth;
         growth < solver->scratch.growth + solver->solution->count; growth++) {
        any |= growth->changed = growth->fresh;
        growth->fresh = 0;
    }
    return any != 0;
}

bool solve_by_rounds(Solver *solver, const Tile *a) {
    for (unsigned round = 0; begin_round(solver); round++) {
        if (round == MOST_ROUNDS) return false;
        if (a) add_a_times_x(solver, a);
        for (size_t place = 0; place < solver->solution->count; place++)
            if (solver->scratch.growth[place].changed | solver->scratch.growth[place].fresh)
                add_units_and_x_times_b(solver, &solver->scratch.planes[place]);
    }
    return true;
}
