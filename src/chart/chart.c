/* From tokens to the answer: the masks, the initial chart, its closure, and the cell (0, n). */
#include "chart/chart.h"

#include <string.h>

enum {
    /* Blocks of 4 × 4 tiles are the smallest that repay a second thread. */
    FORK_LEVEL = 2,
    /* A short input in a grammar of this many rules seldom meets the same two sets twice. */
    MANY_PAIRINGS = 2000,
    /* The plain form is given up where it needs more cells than this. */
    TRIAL_CELLS_PER_TOKEN = 8,
    TRIAL_SLACK = 8192
};

static void set_count(Chart *chart, uint32_t count) {
    chart->count = count;
    chart->band_count = count / TILE_SIDE + 1;
    chart->level = level_for(chart->band_count);
}

Status chart_create(Engine *engine, CompiledForm *compiled, Request request, Chart **chart) {
    unsigned workers = request.alone ? 1 : pool_workers(engine->pool);
    Chart *made = *chart =
        memory_take_zeroed(engine->context, 1, sizeof *made + workers * sizeof(Worker));
    if (!made) return memory_failure(engine->context);
    made->engine = engine;
    made->compiled = compiled;
    made->request = request;
    made->length = NONE;
    made->no_mask = (Mask){compiled->tables->ring.everything, compiled->tables->ring.everything};
    made->masks = &made->no_mask;
    made->trial = SIZE_MAX;
    made->worker_count = workers;
    set_count(made, request.count);
    for (unsigned w = 0; w < workers; w++) {
        made->workers[w].chart = made;
        made->workers[w].store.arena.context = engine->context;
    }
    Worker *first = NULL;
    return chart_worker(made, 0, &first);
}

void chart_free(Chart *chart) {
    if (!chart) return;
    Context *context = chart->engine->context;
    for (unsigned w = 0; w < chart->worker_count; w++) {
        VECTOR_FREE(context, &chart->workers[w].kept);
        arena_free(&chart->workers[w].store.arena);
    }
    memory_free(context, chart->states);
    memory_free(context, chart);
}

Status chart_worker(Chart *chart, unsigned number, Worker **worker) {
    *worker = &chart->workers[number];
    return thread_cache_of(chart->compiled, chart->request.alone ? chart->request.worker : number,
                           &(*worker)->local);
}

Status chart_recursion(Chart *chart, Recursion *recursion) {
    *recursion = (Recursion){.ops = &tile_ops,
                             .algebra = chart,
                             .fork_level = FORK_LEVEL,
                             .summaries = true,
                             .pool = chart->worker_count > 1 ? chart->engine->pool : NULL};
    recursion->arenas =
        arena_take(&chart->workers[0].store.arena, chart->worker_count, sizeof(Arena *));
    if (!recursion->arenas) return memory_failure(chart->engine->context);
    for (unsigned w = 0; w < chart->worker_count; w++)
        recursion->arenas[w] = &chart->workers[w].store.arena;
    return VALIANT_OK;
}

uint32_t chart_length(const Chart *chart) { return chart->length; }
const Form *chart_form(const Chart *chart) { return &chart->compiled->form; }
const Word *chart_symbols(const Chart *chart, Set set) {
    return sets_bits(&chart->compiled->tables->ring.sets, set);
}

/* ---- The stages ----------------------------------------------------------------------------- */

static Status find_masks(Chart *chart, GuideMode mode) {
    ThreadCache *local = chart->workers[0].local;
    if (!local->guide.cache) {
        Status status =
            guide_create(&chart->compiled->tables->automaton, &local->cache, &local->guide);
        if (status != VALIANT_OK) guide_free(&local->guide);
        TRY(status);
    }
    uint32_t reached = 0;
    chart->states = memory_take(chart->engine->context, (size_t)chart->count + 1, sizeof(State));
    if (!chart->states) return memory_failure(chart->engine->context);
    GuideInput input = {chart->request.kinds, chart->request.count, chart->request.short_count};
    TRY(guide_run(&local->guide, mode, &input, chart->states, &reached));
    chart->masks = local->guide.masks.items;
    set_count(chart, reached == NONE ? 0 : reached);
    return VALIANT_OK;
}

/* The block between two that meet at the start of `band`: it has one token, in its corner. */
static Status corner_block(Worker *worker, uint32_t band, unsigned level, Block **block) {
    RingCache *cache = &worker->local->cache;
    Block **corner = block_slot(&worker->store.arena, block, level, UINT32_MAX, 0);
    Tile *tile = store_tile(&worker->store, sizeof(Cell), false);
    if (!corner || !tile) return memory_failure(worker->store.arena.context);
    Set token = set_of_token(cache, worker->chart->request.kinds[band * TILE_SIDE - 1]);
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
    if (middle >= worker->chart->band_count) return VALIANT_OK;
    TRY(initial_chart(worker, middle, level - 1, &quad->q22));
    return corner_block(worker, middle, level - 1, &quad->q12);
}

bool chart_derives(const Chart *chart, uint32_t end) {
    const Form *form = &chart->compiled->form;
    if (end == 0) return form->symbols.items[form->start].nullable;
    const Tile *tile =
        end <= chart->count ? block_tile(chart->root, chart->level, 0, end / TILE_SIDE) : NULL;
    for (uint32_t at = 0; tile && at < tile->count; at++) {
        if (tile->dense && planes_of(tile)[at].symbol == form->start)
            return planes_of(tile)[at].bits[0] & bit_at(end);
        if (!tile->dense && cells_of(tile)[at].row == 0 &&
            cells_of(tile)[at].column == end % TILE_SIDE)
            return bits_has(chart_symbols(chart, cells_of(tile)[at].set), form->start);
    }
    return false;
}

static Status close_initial_chart(Chart *chart) {
    Recursion recursion;
    ARENA_NEW(&chart->workers[0].store.arena, chart->bands, chart->band_count);
    if (!chart->keep) ARENA_NEW(&chart->workers[0].store.arena, chart->omitted, chart->band_count);
    TRY(initial_chart(&chart->workers[0], 0, chart->level, &chart->root));
    TRY(chart_recursion(chart, &recursion));
    TRY(closure(&recursion, (Site){.level = (uint16_t)chart->level}, &chart->root));
    size_t load = 0;
    for (unsigned w = 0; w < chart->worker_count; w++) load += worker_load(&chart->workers[w]);
    if (load > chart->trial) return OUTGROWN; /* whichever threads did the work */
    if (chart_derives(chart, chart->request.count))
        chart->length = chart->request.count;
    else if (chart_derives(chart, chart->request.short_count))
        chart->length = chart->request.short_count;
    return VALIANT_OK;
}

static void add_to_totals(const Chart *chart, bool counts, double guide_seconds,
                          double closure_seconds) {
    valiant_stats *totals = &chart->engine->totals;
    monitor_enter(&chart->engine->monitor);
    totals->guide_seconds += guide_seconds;
    totals->closure_seconds += closure_seconds;
    for (unsigned w = 0; counts && w < chart->worker_count; w++) {
        totals->cells += chart->workers[w].cells;
        totals->sparse_tiles += chart->workers[w].sparse_tiles;
        totals->dense_tiles += chart->workers[w].dense_tiles;
    }
    monitor_leave(&chart->engine->monitor);
}

/* ---- Choosing the form and the masks -------------------------------------------------------- */

typedef struct {
    CompiledForm *compiled;
    bool guided;
    GuideMode mode;
    size_t trial;
} Attempt;

static Status fill(Chart *chart, Attempt attempt) {
    chart->keep = chart->request.goal != GOAL_VERDICT;
    chart->trial = attempt.trial;
    chart->dense_first =
        !attempt.guided && chart->compiled->tables->ring.pairing_count > MANY_PAIRINGS;
    double start = platform_seconds();
    if (attempt.guided) TRY(find_masks(chart, attempt.mode));
    if (attempt.mode == GUIDE_PREFIXES)
        chart->request.count = chart->request.short_count = chart->count;
    double masked = platform_seconds();
    Status status = close_initial_chart(chart);
    add_to_totals(chart, status == VALIANT_OK, masked - start, platform_seconds() - masked);
    return status;
}

static Status try_to_close(Engine *engine, Request request, Attempt attempt, Chart **chart) {
    TRY(compile_form(engine, attempt.compiled, attempt.guided));
    Status status = chart_create(engine, attempt.compiled, request, chart);
    if (status == VALIANT_OK) status = fill(*chart, attempt);
    if (status == VALIANT_OK) return VALIANT_OK;
    chart_free(*chart);
    *chart = NULL;
    return status;
}

/* A grammar of characters needs the anchored form for its guide to be any good. For one of words
 * the plain form mostly does, and has fewer sets to learn, so it is tried first. The choice
 * depends on the input alone, since it can decide which tree comes first. */
Status chart_close_guided(Engine *engine, Request request, GuideMode mode, Chart **chart) {
    Tuning tuning = engine->tuning;
    bool words = engine->grammar->written.tokens == VALIANT_TOKENS_WORDS;
    bool pays = !words || request.count >= TILE_SIDE;
    Attempt attempt = {&engine->plain,
                       tuning.masks == MASKS_BEST ? pays : tuning.masks == MASKS_GUIDE, mode,
                       SIZE_MAX};
    *chart = NULL;
    if (request.goal == GOAL_FULL)
        attempt.guided = false;
    else if (tuning.form == FORM_ANCHORED || (tuning.form == FORM_BEST && !words))
        attempt.compiled = &engine->anchored;
    else if (tuning.form == FORM_BEST && pays)
        attempt.trial = (size_t)request.count * TRIAL_CELLS_PER_TOKEN + TRIAL_SLACK;

    Status status = try_to_close(engine, request, attempt, chart);
    if (status != OUTGROWN) return status;
    TRY(compile_form(engine, &engine->anchored, false));
    if (engine->anchored.has_lists) attempt.compiled = &engine->anchored;
    attempt.trial = SIZE_MAX;
    return try_to_close(engine, request, attempt, chart);
}

Status chart_close(Engine *engine, Request request, Chart **chart) {
    return chart_close_guided(engine, request,
                              request.goal == GOAL_MATCHES ? GUIDE_MATCHES : GUIDE_SENTENCE, chart);
}
