/* Newton's method: each round solves d = J d + (f(x) - x), where J is the derivative at x, and adds
 * d to x. From below, it never overshoots. A linear system takes one round. The linear solver is
 * Gauss's elimination on sparse rows, with 1 / (1 - a) read as 1 + a + a^2 + ..., so that just the
 * unknowns that depend on a divergent cycle become infinite. */
#include "base/newton.h"

#include "base/bits.h"
#include "base/digraph.h"

#include <math.h>

/* Relative shortfalls below this are rounding. */
#define SETTLED 1e-12
/* A cycle whose weight is this close to 1 counts as 1. */
#define CRITICAL 1e-9

/* Convergence gains a bit a round at worst, for each level of nested critical cycles. */
enum { MAX_ROUNDS = 1000 };

typedef struct {
    uint32_t column;
    double value;
} Coefficient;

typedef struct {
    size_t row_end;         /* its row, which names only later unknowns, ends here in `rows` */
    double step;            /* this round's */
    double last, next_last; /* the latest steps that were not 0 */
    double entry;           /* in the row being eliminated */
} Unknown;

typedef struct {
    Context *context;
    System system;
    double *values;
    Digraph monomials_of;
    Unknown *unknowns;
    Word *in_row; /* the columns of the row being eliminated */
    VECTOR(Coefficient) rows;
    size_t steps;
} Solver;

static double times(double x, double y) { return x == 0 || y == 0 ? 0 : x * y; }

static double value_of(const Solver *solver, uint32_t unknown) {
    return unknown == NONE ? 1 : solver->values[unknown];
}

static void add_entry(Solver *solver, uint32_t column, double value) {
    if (column == NONE || value == 0) return;
    solver->unknowns[column].entry += value;
    bits_add(solver->in_row, column);
}

static double take_entry(Solver *solver, uint32_t column) {
    double value = solver->unknowns[column].entry;
    solver->unknowns[column].entry = 0;
    bits_remove(solver->in_row, column);
    return value;
}

/* Spreads out row `i` of the derivative, and gives f(x) - x. */
static double differentiate(Solver *solver, uint32_t i) {
    double sum = 0;
    for (uint32_t m = solver->monomials_of.first[i]; m < solver->monomials_of.first[i + 1]; m++) {
        const Monomial *monomial = &solver->system.monomials[solver->monomials_of.to[m]];
        double first = value_of(solver, monomial->factors[0]);
        double by_first = times(monomial->coefficient, value_of(solver, monomial->factors[1]));
        sum += times(by_first, first);
        add_entry(solver, monomial->factors[0], by_first);
        add_entry(solver, monomial->factors[1], times(monomial->coefficient, first));
    }
    return sum > solver->values[i] * (1 + SETTLED) ? sum - solver->values[i] : 0;
}

static size_t row_start(const Solver *solver, size_t i) {
    return i > 0 ? solver->unknowns[i - 1].row_end : 0;
}

/* Puts the finished row `earlier` in place of that unknown. */
static Status substitute(Solver *solver, uint32_t earlier, double *constant) {
    double factor = take_entry(solver, earlier);
    *constant += times(factor, solver->unknowns[earlier].step);
    for (size_t c = row_start(solver, earlier); c < solver->unknowns[earlier].row_end; c++) {
        add_entry(solver, solver->rows.items[c].column, times(factor, solver->rows.items[c].value));
        TRY(context_tick(solver->context, "scoring", &solver->steps));
    }
    return VALIANT_OK;
}

static Status eliminate(Solver *solver, uint32_t i) {
    double constant = differentiate(solver, i);
    for (uint32_t w = 0; w <= i / 64; w++)
        while (solver->in_row[w] && 64 * w + lowest_bit(solver->in_row[w]) < i)
            TRY(substitute(solver, 64 * w + lowest_bit(solver->in_row[w]), &constant));
    double loop = take_entry(solver, i);
    double star = loop < 1 - CRITICAL ? 1 / (1 - loop) : HUGE_VAL;
    uint32_t column = 0;
    for (BitWalk walk = bits_walk(solver->in_row, words_for(solver->system.size));
         bits_next(&walk, &column);)
        VECTOR_PUSH(solver->context, &solver->rows,
                    (Coefficient){column, times(star, take_entry(solver, column))});
    solver->unknowns[i].step = times(star, constant);
    solver->unknowns[i].row_end = solver->rows.count;
    return i % 256 == 255 ? context_poll(solver->context, "scoring", -1) : VALIANT_OK;
}

static Status run_round(Solver *solver, bool *moved) {
    solver->rows.count = 0;
    for (uint32_t i = 0; i < solver->system.size; i++) TRY(eliminate(solver, i));
    *moved = false;
    for (size_t i = solver->system.size; i-- > 0;) {
        Unknown *unknown = &solver->unknowns[i];
        for (size_t c = row_start(solver, i); c < unknown->row_end; c++) {
            Coefficient later = solver->rows.items[c];
            unknown->step += times(later.value, solver->unknowns[later.column].step);
        }
        if (unknown->step == 0 || solver->values[i] == HUGE_VAL) continue;
        solver->values[i] += unknown->step;
        unknown->next_last = unknown->last;
        unknown->last = unknown->step;
        *moved = true;
    }
    return VALIANT_OK;
}

/* At a double root, as of x = x^2 / 2 + 1 / 2, each step is half of the one before, and rounding
 * hides the rest with six digits still wrong. The steps to come add up to the last one. */
static void finish_halving(Solver *solver) {
    for (size_t i = 0; i < solver->system.size; i++) {
        const Unknown *unknown = &solver->unknowns[i];
        bool halving = fabs(2 * unknown->last - unknown->next_last) < 0.02 * unknown->last;
        if (halving && unknown->last < 1e-4 * solver->values[i]) solver->values[i] += unknown->last;
    }
}

static Status index_monomials(Solver *solver, Arena *arena) {
    Arcs arcs = {.count = solver->system.monomial_count};
    ARENA_NEW(arena, arcs.items, arcs.count);
    for (uint32_t m = 0; m < arcs.count; m++)
        arcs.items[m] = (Arc){solver->system.monomials[m].equation, m};
    return digraph_build(arena, solver->system.size, &arcs, &solver->monomials_of);
}

static bool is_linear(System system) {
    for (size_t m = 0; m < system.monomial_count; m++)
        if (system.monomials[m].factors[0] != NONE && system.monomials[m].factors[1] != NONE)
            return false;
    return true;
}

Status newton_solve(Arena *arena, System system, double *values) {
    Solver solver = {.context = arena->context, .system = system};
    solver.values = values;
    ARENA_NEW(arena, solver.unknowns, system.size);
    ARENA_NEW(arena, solver.in_row, words_for(system.size));
    Status status = index_monomials(&solver, arena);
    bool moved = true;
    for (int left = is_linear(system) ? 1 : MAX_ROUNDS; left > 0 && moved; left--)
        if (status == VALIANT_OK) status = run_round(&solver, &moved);
    finish_halving(&solver);
    VECTOR_FREE(arena->context, &solver.rows);
    return status;
}
