/* Closure and completion within one dense tile.
 *
 * X = Y + A·X + X·B is solved a row at a time, from the bottom. Row i of A·X needs only the rows
 * below it. Then each fresh bit of the row is carried through the unit rules and through B, 64
 * columns at once, until nothing is fresh. A tile on the diagonal is its own B. */
#include "chart/dense.h"

#include <string.h>

typedef struct {
    Worker *worker;
    DenseScratch scratch;
    const Ring *ring;
    Word (*gather)(const Word *plane, Word rows);
    Site site;
    Solution *solution;
    bool own_b;
    unsigned row;
    size_t depth; /* of the stack of planes that have fresh bits */
    Status status;
} Solver;

/* After a failure, the plane allows no bits. */
static uint32_t start_plane(Solver *solver, uint32_t symbol) {
    DenseScratch *scratch = &solver->scratch;
    size_t place = solver->solution->count++, bytes = solver->solution->height * sizeof(Word);
    Plane *plane = &scratch->planes[place];
    Growth *growth = &scratch->growth[place];
    *plane = (Plane){.symbol = symbol, .steps = true};
    *growth = (Growth){0};
    Status status = allowed(solver->worker, solver->site, symbol, &growth->rows, &growth->columns);
    if (status == VALIANT_OK && growth->rows && growth->columns) {
        Arena *arena = &solver->worker->lane->dense->bits;
        plane->bits =
            arena_take_raw(arena, bytes, bytes < TILE_SIDE * sizeof(Word) ? sizeof(Word) : 64);
        if (plane->bits)
            memset(plane->bits, 0, bytes);
        else
            status = memory_failure(arena->context);
    }
    if (!plane->bits) growth->rows = 0;
    if (status != VALIANT_OK) solver->status = status;
    return scratch->place[symbol] = (uint32_t)place + 1;
}

static inline uint32_t place_of(Solver *solver, uint32_t symbol) {
    uint32_t place = solver->scratch.place[symbol];
    return (place ? place : start_plane(solver, symbol)) - 1;
}

/* The bits of the current row that a plane may yet gain. */
static inline Word lacking(const Solver *solver, uint32_t place) {
    const Growth *growth = &solver->scratch.growth[place];
    if (!(growth->rows & bit_at(solver->row))) return 0;
    return growth->columns & ~solver->scratch.planes[place].bits[solver->row];
}

/* `fresh` is among the lacking bits. */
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
        sum = solver->gather(right->bits, rows);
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
    plane->steps &= fresh == bit_at(solver->row) << 1;
    solver->solution->occupied[solver->row] |= fresh;
    if (!solver->own_b) return;
    solver->scratch.right_rows[plane->symbol] = plane->rows;
    solver->scratch.rights[plane->symbol] = plane;
}

static void carry_fresh_bits(Solver *solver) {
    const Ring *ring = solver->ring;
    const DenseScratch *scratch = &solver->scratch;
    while (solver->depth) {
        uint32_t place = scratch->stack[--solver->depth], symbol = scratch->planes[place].symbol;
        Word fresh = scratch->growth[place].fresh;
        scratch->growth[place].fresh = 0;
        note_bits(solver, &scratch->planes[place], fresh);
        for (uint32_t u = ring->units.first[symbol]; u < ring->units.first[symbol + 1]; u++)
            add(solver, ring->units.to[u], fresh);
        const Pairing *end = ring->pairings + ring->first_pairing[symbol + 1];
        for (const Pairing *rule = ring->pairings + ring->first_pairing[symbol]; rule < end;
             rule++) {
            Word middles = fresh & scratch->right_rows[rule->right];
            if (middles) add_rows(solver, rule->parent, scratch->rights[rule->right], middles);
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
    const Conjunction *all = solver->ring->conjunctions, *first = NULL;
    Word first_bit = 0;
    for (const Conjunction *c = all; c < all + solver->ring->conjunction_count; c++) {
        Word bits = candidates(solver, c), lowest = bits & (0 - bits);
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

static Status start_solver(Worker *worker, Site site, Solution *solution, Solver *solver) {
    const Chart *chart = worker->chart;
    DenseScratch *scratch = NULL;
    TRY(dense_scratch(worker, &scratch));
    arena_reset(&scratch->bits);
    /* A short input has short planes, which a vector would overrun. */
    unsigned height = chart->band_count == 1 ? band_height(chart, 0) : TILE_SIDE;
    const Kernel *kernel = height < TILE_SIDE ? &portable_kernel : chart->engine->kernel;
    *solution = (Solution){.planes = scratch->planes, .height = height};
    *solver = (Solver){.worker = worker,
                       .scratch = *scratch,
                       .ring = worker->lane->calculator.ring,
                       .gather = kernel->gather,
                       .site = site,
                       .solution = solution};
    return VALIANT_OK;
}

static Status end_solver(Solver *solver) {
    Solution *solution = solver->solution;
    hide_places(&solver->scratch, solution->planes, solution->count);
    solver->worker->lane->calculator.effort += 16 * solution->count * solution->height;
    return solver->status != VALIANT_OK ? solver->status
                                        : calculator_take_status(&solver->worker->lane->calculator);
}

static void add_token(Solver *solver) {
    const Chart *chart = solver->worker->chart;
    Calculator *calculator = &solver->worker->lane->calculator;
    uint32_t position = solver->site.row * TILE_SIDE + solver->row, symbol = 0;
    Set set = set_finish(calculator, set_of_token(calculator, chart->request.kinds[position]),
                         mask_at(chart, position).starts, mask_at(chart, position + 1).ends);
    for (BitWalk walk = bits_walk(set_bits(calculator, set), solver->ring->words);
         bits_next(&walk, &symbol);)
        add(solver, symbol, bit_at(solver->row + 1));
}

Status dense_close(Worker *worker, Site site, Solution *solution) {
    Solver solver;
    TRY(start_solver(worker, site, solution, &solver));
    solver.own_b = true;
    for (solver.row = band_height(worker->chart, site.row) - 1; solver.row-- > 0;) {
        add_token(&solver);
        solve_row(&solver);
    }
    hide_rights(&solver.scratch, solution->planes, solution->count);
    return end_solver(&solver);
}

static void solve(Solver *solver, const Tile *a, const Tile *y, const Tile *b) {
    if (b) show_rights(&solver->scratch, b);
    for (solver->row = solver->solution->height; solver->row-- > 0;) {
        for (const Plane *plane = planes_of(y); plane < planes_of(y) + y->count; plane++)
            if (plane->bits && plane->bits[solver->row])
                add(solver, plane->symbol, plane->bits[solver->row]);
        if (a) add_a_times_x(solver, a);
        solve_row(solver);
    }
    if (b) hide_rights(&solver->scratch, planes_of(b), b->count);
}

Status dense_complete(Worker *worker, Site site, const Tile *a, Tile **y, const Tile *b,
                      Solution *solution) {
    Solver solver;
    Tile *a_copy = NULL, *b_copy = NULL;
    TRY(densify_sum(worker, site, y));
    TRY(dense_view(worker, &a, &a_copy));
    TRY(dense_view(worker, &b, &b_copy));
    TRY(start_solver(worker, site, solution, &solver));
    solve(&solver, a, *y, b);
    if (a_copy) store_release(&worker->store, a_copy);
    if (b_copy) store_release(&worker->store, b_copy);
    return end_solver(&solver);
}
