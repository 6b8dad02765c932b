/* From tokens to the answer: the initial chart, its closure, and the cell (0, n). */
#include "chart/chart.h"

#include "chart/tile/algebra.h"

/* Blocks of 4 × 4 tiles are the smallest that repay a second thread. */
enum { FORK_LEVEL = 2 };

/* ---- The initial chart ---------------------------------------------------------------------- */

/* Puts in `block` the token that leads into `band`, in the corner of the tile above that band's. */
static Status place_corner(Worker *worker, uint32_t band, Site site, Block **block) {
    RingCache *cache = &worker->local->cache;
    Block **corner = block_slot(&worker->store.arena, block, site.level, site.row, site.column);
    Tile *tile = store_tile(&worker->store, sizeof(Cell), false);
    if (!corner || !tile) return memory_failure(worker->store.arena.context);
    Set token = set_of_token(cache, kind_at(&worker->tiling->stretch, band * TILE_SIDE - 1));
    cells_of(tile)[tile->count++] = (Cell){token, TILE_SIDE - 1, 0};
    *corner = tile;
    cache->work += 100;
    TRY(ring_cache_take_status(cache));
    return worker_pace(worker);
}

/* W has token i in cell (i, i + 1), and nothing in its padding. A tile on the diagonal reads its
 * own tokens when it is closed. Blocks lie in memory in the order in which closure visits them. */
static Status initial_chart(Worker *worker, uint32_t band, unsigned level, Block **block) {
    Quad *quad = NULL;
    *block = (Block *)&token_tile;
    if (level == 0) return VALIANT_OK;
    uint32_t middle = band + ((uint32_t)1 << (level - 1));
    ARENA_NEW(&worker->store.arena, quad, 1);
    *block = quad;

    TRY(initial_chart(worker, band, level - 1, &quad->q11));
    if (middle > last_band(&worker->tiling->stretch)) return VALIANT_OK;
    TRY(initial_chart(worker, middle, level - 1, &quad->q22));
    Site lower_left = {.row = UINT32_MAX, .level = (uint16_t)(level - 1)};
    return place_corner(worker, middle, lower_left, &quad->q12);
}

/* ---- Its closure ---------------------------------------------------------------------------- */

/* Puts the stretch's own block, of `level`, in its place on the diagonal of `*whole`. */
static Status place_block(Chart *chart, Block *block, unsigned level, Block **whole) {
    uint32_t at = chart->frontier.band >> level;
    Block **slot = block_slot(chart->arenas[0], whole, chart->frontier.level - level, at, at);
    if (!slot) return memory_failure(chart->engine->context);
    *slot = block;
    return VALIANT_OK;
}

/* The cells from before the stretch into it: completion(A', Y, B'), with the frontier as A'. */
static Status complete_with_frontier(Chart *chart, const Recursion *recursion, Block *own,
                                     unsigned level) {
    const Frontier *frontier = &chart->frontier;
    Site whole = {.level = (uint16_t)frontier->level};
    Site corner = {.row = frontier->band - 1, .column = frontier->band, .level = whole.level};
    uint64_t cells_before = tiling_counts(&chart->tiling).cells;
    Block *b = NULL;
    TRY(place_block(chart, own, level, &b));
    TRY(place_corner(&chart->tiling.workers[0], frontier->band, corner, &chart->cells));

    chart->tiling.stretch.bounded = false;
    TRY(completion(recursion, whole, frontier->cells, &chart->cells, b));
    chart->schedule.predicted_cells += tiling_counts(&chart->tiling).cells - cells_before;
    return VALIANT_OK;
}

static bool has_threads(const Chart *chart, unsigned level) {
    return chart->tiling.worker_count > 1 && level > FORK_LEVEL;
}

static Status close_stretch(Chart *chart, unsigned level) {
    Tiling *tiling = &chart->tiling;
    uint32_t band = chart->frontier.band;
    Recursion recursion = {.ops = &tile_ops,
                           .algebra = tiling,
                           .arenas = chart->arenas,
                           .pool = has_threads(chart, level) ? chart->engine->pool : NULL,
                           .fork_level = FORK_LEVEL,
                           .summaries = true};
    Block *w = NULL;

    TRY(initial_chart(&tiling->workers[0], band, level, &w));
    TRY(closure(&recursion, (Site){.row = band, .column = band, .level = (uint16_t)level}, &w));

    TRY(frontier_raise(&chart->frontier, level_for(band + ((size_t)1 << level))));
    if (band > 0) TRY(complete_with_frontier(chart, &recursion, w, level));
    return place_block(chart, w, level, &chart->cells);
}

/* The closure of one stretch, or the guide's run over the next. */
typedef struct {
    Chart *chart;
    const StretchPlan *plan;
    Status status;
} Job;

static Status run_job(void *argument, unsigned worker) {
    Job *job = argument;
    (void)worker;
    job->status = job->plan ? close_stretch(job->chart, job->plan->level)
                            : chart_run_guide(job->chart, &job->chart->ahead);
    return VALIANT_OK;
}

static Status close_beside_guide(Chart *chart, const StretchPlan *plan, const StretchPlan *next) {
    Job closing = {chart, plan, VALIANT_OK};
    Job guiding = {chart, NULL, VALIANT_OK};
    chart->ahead.plan = *next;
    chart->ahead.first = chart_last_state(chart);
    TRY(pool_both(chart->engine->pool, 0, run_job, &closing, &guiding));
    TRY(guiding.status);
    return closing.status;
}

Status chart_fill(Chart *chart, StretchPlan *plan, const StretchPlan *next, Filling *filling) {
    Stretch stretch = {.first_band = plan->band,
                       .last = plan->last,
                       .origin = position_before(plan->band),
                       .kinds = plan->kinds,
                       .predicted = chart->frontier.predicted.items,
                       .keep_lefts = plan->paths == PATHS_SO_FAR,
                       .bounded = plan->bounded};
    bool has_path = true;
    assert(plan->band == chart->frontier.band && plan->band % ((uint32_t)1 << plan->level) == 0);
    chart->cells = NULL;

    if (chart->guide) TRY(chart_find_masks(chart, plan, &stretch, &has_path));
    bool runs_ahead =
        next && chart->guide && has_threads(chart, plan->level) && stretch.last == plan->last;
    plan->last = stretch.last;
    *filling = has_path ? STRETCH_FILLED : STRETCH_HAS_NO_PATH;
    if (!has_path) return VALIANT_OK;

    uint32_t first_end = stretch.keep_lefts ? 0 : chart->request.short_count;
    stretch.first_answer = first_end < stretch.last ? first_end : stretch.last;
    TRY(tiling_begin(&chart->tiling, stretch));

    double start = platform_seconds();
    Status status =
        runs_ahead ? close_beside_guide(chart, plan, next) : close_stretch(chart, plan->level);
    chart->closure_seconds += platform_seconds() - start;
    if (status != VALIANT_CANCELLED || !atomic_load(&chart->tiling.gave_up)) return status;
    chart->ahead.plan.kinds = NULL;
    *filling = STRETCH_GIVEN_UP;
    return VALIANT_OK;
}

/* ---- The answer ----------------------------------------------------------------------------- */

bool chart_derives(const Chart *chart, uint32_t end) {
    const Form *form = &chart->compiled->form;
    if (end == 0) return form->symbols.items[form->start].nullable;
    if (end == frontier_position(&chart->frontier)) return chart->frontier.accepts;
    if (!chart->cells || end > chart->tiling.stretch.last) return false;

    const Tile *tile = block_tile(chart->cells, chart->frontier.level, 0, end / TILE_SIDE);
    for (uint32_t at = 0; tile && at < tile->count; at++) {
        if (tile->dense && planes_of(tile)[at].symbol == form->start)
            return planes_of(tile)[at].bits[0] & bit_at(end);
        if (!tile->dense && cells_of(tile)[at].row == 0 &&
            cells_of(tile)[at].column == end % TILE_SIDE)
            return symbols_has(chart_symbols(chart, cells_of(tile)[at].set), form->start);
    }
    return false;
}

uint32_t chart_length(const Chart *chart) { return chart->length; }
