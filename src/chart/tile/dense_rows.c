/* Closure and completion of a dense tile, a row at a time from the bottom.
 *
 * Row i of A·X needs only the rows below it. Then each fresh bit of the row is carried through the
 * unit rules and through B, 64 columns at once, until nothing is fresh. */
#include "chart/tile/dense_solver.h"

/* The bits of the current row that a plane may yet gain. */
static inline Word lacking(const Solver *solver, uint32_t place) {
    const Growth *growth = &solver->scratch.growth[place];
    if (!(growth->rows & bit_at(solver->row))) return 0;
    return growth->columns & ~solver->scratch.planes[place].bits[solver->row];
}

static inline void gain(Solver *solver, uint32_t place, Word fresh) {
    if (!fresh) return;
    Growth *growth = &solver->scratch.growth[place];
    solver->scratch.planes[place].bits[solver->row] |= fresh;
    if (!growth->fresh) solver->scratch.stack[solver->depth++] = place;
    growth->fresh |= fresh;
}

static inline void add(Solver *solver, uint32_t symbol, Word bits) {
    uint32_t place = place_of(solver, symbol);
    gain(solver, place, bits & lacking(solver, place));
}

/* Adds to `parent` the given rows of `right`. */
static inline void add_rows(Solver *solver, uint32_t parent, const Plane *right, Word rows) {
    uint32_t place = place_of(solver, parent);
    Word wanted = lacking(solver, place);
    if (!wanted) return;
    Word sum = right->steps ? rows << 1 : right->bits[lowest_bit(rows)];
    if (!right->steps && wanted & ~sum && rows & (rows - 1))
        sum = solver->kernel->gather(right->bits, rows);
    gain(solver, place, sum & wanted);
}

static void add_a_times_x(Solver *solver, const Tile *a) {
    const Ring *ring = solver->ring;
    for (const Plane *left = planes_of(a); left < planes_of(a) + a->count; left++) {
        Word middles = left->bits[solver->row];
        if (!middles) continue;
        const Pairing *end = ring->pairings + ring->first_pairing[left->symbol + 1];
        for (const Pairing *rule = ring->pairings + ring->first_pairing[left->symbol]; rule < end;
             rule++) {
            uint32_t place = solver->scratch.place[rule->right];
            const Plane *right = place ? &solver->scratch.planes[place - 1] : NULL;
            if (right && middles & right->rows)
                add_rows(solver, rule->parent, right, middles & right->rows);
        }
    }
}

static inline void note_bits(Solver *solver, Plane *plane, Word fresh) {
    plane->rows |= bit_at(solver->row);
    plane->columns |= fresh;
    if (!solver->own_b) return;
    plane->steps &= fresh == bit_at(solver->row) << 1;
    solver->scratch.factor_rows[plane->symbol] = plane->rows;
    solver->scratch.factors[plane->symbol] = plane;
}

static void carry_fresh_bits(Solver *solver) {
    const Ring *ring = solver->ring;
    const DenseScratch *scratch = &solver->scratch;
    while (solver->depth) {
        uint32_t place = scratch->stack[--solver->depth];
        uint32_t symbol = scratch->planes[place].symbol;
        Word fresh = scratch->growth[place].fresh;
        scratch->growth[place].fresh = 0;
        note_bits(solver, &scratch->planes[place], fresh);
        for (uint32_t u = ring->units.first[symbol]; u < ring->units.first[symbol + 1]; u++)
            add(solver, ring->units.to[u], fresh);
        const Pairing *end = ring->pairings + ring->first_pairing[symbol + 1];
        for (const Pairing *rule = ring->pairings + ring->first_pairing[symbol]; rule < end;
             rule++) {
            Word middles = fresh & scratch->factor_rows[rule->right];
            if (middles) add_rows(solver, rule->parent, scratch->factors[rule->right], middles);
        }
    }
}

/* The bits of the current row that a conjunction could gain, as things stand. */
static Word candidates(Solver *solver, const Conjunction *conjunction) {
    Word bits = ~(Word)0;
    for (uint32_t c = 0; c < conjunction->count && bits; c++) {
        uint32_t place = solver->scratch.place[conjunction->conjuncts[c]];
        const Word *plane = place ? solver->scratch.planes[place - 1].bits : NULL;
        Word row = plane ? plane[solver->row] : 0;
        bits &= c < conjunction->positives ? row : ~row;
    }
    return bits ? bits & lacking(solver, place_of(solver, conjunction->parent)) : 0;
}

/* A negation is certain only once all shorter spans and all lower strata are final. So each round
 * takes every plain conjunction or, failing those, the first negation alone. */
static bool decide_some_conjunctions(Solver *solver) {
    const Conjunction *all = solver->ring->conjunctions;
    const Conjunction *first = NULL;
    Word first_bit = 0;
    for (const Conjunction *c = all; c < all + solver->ring->conjunction_count; c++) {
        Word bits = candidates(solver, c);
        Word lowest = bits & (0 - bits);
        if (bits && c->positives == c->count) {
            add(solver, c->parent, bits);
        } else if (bits && (!first || lowest < first_bit)) {
            first = c;
            first_bit = lowest;
        }
    }
    if (!solver->depth && first) add(solver, first->parent, first_bit);
    return solver->depth > 0;
}

static void solve_row(Solver *solver) {
    do carry_fresh_bits(solver);
    while (solver->ring->conjunction_count && decide_some_conjunctions(solver));
}

static void add_token(Solver *solver) {
    RingCache *cache = &solver->worker->local->cache;
    uint32_t position = solver->site.row * TILE_SIDE + solver->row;
    uint32_t symbol = 0;
    Set set = token_cell(&solver->worker->tiling->stretch, cache, position);
    for (SymbolWalk walk = symbols_walk(set_symbols(cache, set)); symbols_next(&walk, &symbol);)
        add(solver, symbol, bit_at(solver->row + 1));
}

void close_by_rows(Solver *solver) {
    for (solver->row = solver->solution->height - 1; solver->row-- > 0;) {
        add_token(solver);
        solve_row(solver);
    }
}

/* What the solution has so far counts as fresh. */
static void take_up_row(Solver *solver, size_t planes) {
    for (uint32_t place = 0; place < planes; place++) {
        const Plane *plane = &solver->scratch.planes[place];
        if (plane->rows & bit_at(solver->row)) gain(solver, place, plane->bits[solver->row]);
    }
}

void solve_by_rows(Solver *solver, const Tile *a) {
    size_t planes = solver->solution->count;
    for (size_t place = 0; place < planes; place++) solver->scratch.growth[place].fresh = 0;
    for (solver->row = TILE_SIDE; solver->row-- > 0;) {
        take_up_row(solver, planes);
        if (a) add_a_times_x(solver, a);
        solve_row(solver);
    }
}
