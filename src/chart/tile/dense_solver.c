#include "chart/tile/dense_solver.h"

#include <string.h>

uint32_t solver_start_plane(Solver *solver, uint32_t symbol) {
    DenseScratch *scratch = &solver->scratch;
    size_t place = solver->solution->count++;
    size_t height = solver->solution->height;
    Plane *plane = &scratch->planes[place];
    Growth *growth = &scratch->growth[place];
    *plane = (Plane){.symbol = symbol, .steps = solver->own_b};
    *growth = (Growth){0};
    Status status =
        masks_allow(solver->worker, solver->site, symbol, &growth->rows, &growth->columns);
    if (status == VALIANT_OK && growth->rows && growth->columns) {
        /* One row more, so that a plane can be read from its second row on. */
        Arena *arena = &solver->worker->local->plane_arena;
        plane->bits = arena_take_raw(arena, (height + 1) * sizeof(Word),
                                     height < TILE_SIDE ? sizeof(Word) : CACHE_LINE);
        if (plane->bits)
            memset(plane->bits, 0, (height + 1) * sizeof(Word));
        else
            status = memory_failure(arena->context);
    }
    if (!plane->bits) growth->rows = 0;
    plane->full = !plane->bits;
    if (status != VALIANT_OK) solver->status = status;
    return scratch->place[symbol] = (uint32_t)place + 1;
}

void solver_add_plane(Solver *solver, uint32_t symbol, Addend addend) {
    uint32_t place = place_of(solver, symbol);
    Plane *plane = &solver->scratch.planes[place];
    Growth *growth = &solver->scratch.growth[place];
    addend.rows &= growth->rows;
    addend.columns &= growth->columns;
    if (plane->full || !addend.rows || !addend.columns) return;
    Gain gain = solver->kernel->merge(plane->bits, &addend);
    if (!gain.rows) return;
    plane->rows |= gain.rows;
    plane->columns |= gain.columns;
    growth->fresh |= gain.rows;
    plane->full = plane_is_full(solver->kernel, plane->bits, growth->rows, growth->columns);
}

static Status start_solver(Worker *worker, Site site, unsigned height, Solution *solution,
                           Solver *solver) {
    DenseScratch *scratch = NULL;
    TRY(dense_scratch(worker, &scratch));
    arena_reset(&worker->local->plane_arena);
    solution->planes = scratch->planes;
    solution->count = 0;
    solution->height = height;
    /* A vector would overrun a short plane. */
    *solver = (Solver){.worker = worker,
                       .scratch = *scratch,
                       .ring = worker->local->cache.ring,
                       .kernel = height < TILE_SIDE ? &portable_kernel : worker->tiling->kernel,
                       .site = site,
                       .solution = solution};
    return VALIANT_OK;
}

static Status end_solver(Solver *solver) {
    Solution *solution = solver->solution;
    RingCache *cache = &solver->worker->local->cache;
    hide_places(&solver->scratch, solution->planes, solution->count);
    cache->work += 16 * solution->count * solution->height;
    Status status = ring_cache_take_status(cache);
    return solver->status != VALIANT_OK ? solver->status : status;
}

Status dense_close(Worker *worker, Site site, Solution *solution) {
    Solver solver;
    TRY(start_solver(worker, site, band_height(&worker->tiling->stretch, site.row), solution,
                     &solver));
    solver.own_b = true;
    close_by_rows(&solver);
    hide_factor(&solver.scratch, solution->planes, solution->count);
    return end_solver(&solver);
}

static bool try_rounds(Solver *solver, const Tile *a) {
    unsigned *skip = &solver->worker->skip_rounds;
    if (*skip == 0 && solve_by_rounds(solver, a)) return true;
    /* Near the diagonal it is no surprise, and says little of the next tile. */
    if (*skip > 0)
        --*skip;
    else if (solver->site.column > solver->site.row + 2)
        *skip = TILES_SKIPPED;
    return false;
}

Status dense_complete(Worker *worker, Site site, const Tile *a, Tile **y, const Tile *b,
                      Solution *solution) {
    Solver solver;
    TRY(densify_sum(worker, site, y));
    TRY(dense_view(worker, AS_LEFT, &a));
    TRY(dense_view(worker, AS_RIGHT, &b));
    TRY(start_solver(worker, site, TILE_SIDE, solution, &solver));
    for (const Plane *plane = planes_of(*y); plane < planes_of(*y) + (*y)->count; plane++)
        if (plane->bits) solver_add_plane(&solver, plane->symbol, whole_plane(plane->bits));
    if (b) show_factor(&solver.scratch, b);
    bool by_rows = solver.ring->conjunction_count || worker->tiling->choice == TILES_MIXED;
    if (by_rows || !try_rounds(&solver, a)) solve_by_rows(&solver, a);
    if (b) hide_factor(&solver.scratch, planes_of(b), b->count);
    return end_solver(&solver);
}
