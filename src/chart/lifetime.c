/* Makes a chart, in the form and with the masks that suit its request, and frees it. */
#include "chart/chart.h"

#include "lexer/modes.h"

/* A short input in a grammar of this many rules seldom meets the same two sets twice. */
enum { MANY_PAIRINGS = 2000 };

/* A few words are done before another form could be built, or a guide learn its first states. But
 * the plain form cannot tell that a token fails a conjunction, which would move an error. */
static bool is_short(const Engine *engine, const Request *request) {
    return request->count < TILE_SIDE && mode_reads_words(engine->grammar->alphabet.mode) &&
           !engine->grammar->bnf.boolean;
}

static CompiledForm *choose_form(Engine *engine, const Request *request) {
    if (request->stepped) return &engine->recogniser;
    if (request->goal == GOAL_FULL || engine->tuning.form == FORM_PLAIN) return &engine->plain;
    if (engine->tuning.form == FORM_ANCHORED) return &engine->anchored;
    if (engine->tuning.form == FORM_BEST && is_short(engine, request)) return &engine->plain;
    return request->goal == GOAL_TREES ? &engine->anchored : &engine->recogniser;
}

/* Loops are of no help in a dense chart, whose cost follows the number of rules. */
static Status prefer_fewer_rules(Chart *chart) {
    Engine *engine = chart->engine;
    TRY(compile_form(engine, &engine->plain));
    if (engine->plain.tables->ring.pairing_count <= chart->compiled->tables->ring.pairing_count)
        chart->compiled = &engine->plain;
    return VALIANT_OK;
}

static bool wants_guide(const Engine *engine, const Request *request) {
    if (request->goal == GOAL_FULL || engine->tuning.masks == MASKS_NONE) return false;
    return engine->tuning.masks != MASKS_BEST || !is_short(engine, request);
}

Status chart_create(Engine *engine, Request request, Chart **chart) {
    Chart *made = *chart = memory_take_zeroed(engine->context, 1, sizeof *made);
    if (!made) return memory_failure(engine->context);
    made->engine = engine;
    made->compiled = choose_form(engine, &request);
    made->request = request;
    made->length = NONE;
    made->frontier.store.arena.context = engine->context;
    made->schedule.unbounded = request.dense;
    TRY(compile_form(engine, made->compiled));
    if (request.dense && engine->tuning.form == FORM_BEST && !engine->grammar->bnf.boolean)
        TRY(prefer_fewer_rules(made));

    bool guided = wants_guide(engine, &request);
    Tiling *tiling = &made->tiling;
    engine_tiling(engine, made->compiled, request.worker, request.alone, tiling);
    tiling->all_bands = request.count / TILE_SIDE + 1;
    tiling->keep = request.goal != GOAL_VERDICT;
    tiling->dense_first = !guided && tiling->ring->pairing_count > MANY_PAIRINGS;
    TRY(tiling_create(tiling));

    ARENA_NEW(&tiling->workers[0].lasting.arena, made->arenas, tiling->worker_count);
    for (unsigned w = 0; w < tiling->worker_count; w++)
        made->arenas[w] = &tiling->workers[w].store.arena;
    return guided ? compiled_guide(engine, made->compiled, request.worker, &made->guide)
                  : VALIANT_OK;
}

void chart_report_work(Chart *chart) {
    valiant_stats *totals = &chart->engine->totals;
    WorkCounts counts = tiling_counts(&chart->tiling);
    monitor_enter(&chart->engine->monitor);
    totals->guide_seconds += chart->guidance.seconds + chart->ahead.seconds;
    totals->closure_seconds += chart->closure_seconds;
    totals->cells += counts.cells - chart->reported.cells;
    totals->products += counts.products - chart->reported.products;
    totals->sparse_tiles += counts.sparse_tiles - chart->reported.sparse_tiles;
    totals->dense_tiles += counts.dense_tiles - chart->reported.dense_tiles;
    monitor_leave(&chart->engine->monitor);
    chart->guidance.seconds = chart->ahead.seconds = chart->closure_seconds = 0;
    chart->reported = counts;
}

void chart_free(Chart *chart) {
    if (!chart) return;
    Context *context = chart->engine->context;
    chart_forget_lines(chart, 0, NONE);
    tiling_free(&chart->tiling);
    frontier_free(&chart->frontier);
    VECTOR_FREE(context, &chart->guidance.states);
    VECTOR_FREE(context, &chart->ahead.states);
    memory_free(context, chart);
}

const Form *chart_form(const Chart *chart) { return &chart->compiled->form; }

const Symbols *chart_symbols(const Chart *chart, Set set) {
    return sets_symbols(&chart->tiling.ring->sets, set);
}
