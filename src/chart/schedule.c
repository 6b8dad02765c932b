/* Chooses the stretches in which a chart is filled.
 *
 * A long stretch is the quickest: its halves are closed side by side, under the guide's masks
 * alone. But the masks forget the stack, and may let through far more cells than an Earley parser
 * would make. So a stretch is bounded: it is given up once its work is more than linear. Stretches
 * then start again at one band, where every cell off the diagonal is exactly predicted, and grow
 * as they succeed. A stretch is never longer than the way that has been made since the last
 * setback, so what is given up is a bounded share of the whole.
 *
 * If even the predicted cells are a fair share of all there could be, the chart is dense, and the
 * bound is dropped. */
#include "chart/chart.h"

enum {
    /* The memory of a stretch is used again for the next, and this much of it stays in cache. */
    LONGEST_LEVEL = 10,
    /* A chart this small costs little however full it is. */
    FEW_BANDS = 4,
    /* Dense is this many predicted cells for each token so far, and one in so many of all. */
    DENSE_CELLS_PER_TOKEN = 32,
    DENSE_SHARE = 1024
};

static unsigned at_most(unsigned level, unsigned limit) { return level < limit ? level : limit; }

static uint32_t last_of(uint32_t band, unsigned level) {
    return (uint32_t)(((band + ((uint64_t)1 << level)) * TILE_SIDE) - 1);
}

static unsigned allowed_level(const Chart *chart, uint32_t band) {
    const Schedule *schedule = &chart->schedule;
    if (chart->engine->tuning.masks == MASKS_PREDICTED) return (band + chart->request.count) % 3;
    if (schedule->unbounded) return 32;
    if (!schedule->short_stretches) return LONGEST_LEVEL;
    return at_most(highest_bit((band - schedule->since_band) >> schedule->setbacks | 1),
                   LONGEST_LEVEL);
}

/* Some tokens of the input. */
typedef struct {
    const uint32_t *kinds;
    uint32_t first, end; /* positions */
} TokenRange;

/* The stretch that starts at `band`. */
static StretchPlan plan_stretch(const Chart *chart, uint32_t band, TokenRange tokens) {
    uint32_t end = tokens.end;
    const uint32_t *kinds = tokens.kinds + (position_before(band) - tokens.first);
    unsigned level = at_most(allowed_level(chart, band), level_for(end / TILE_SIDE + 1 - band));
    if (band > 0) level = at_most(level, lowest_bit(band));
    uint32_t last = last_of(band, level) < end ? last_of(band, level) : end;
    bool bounded = !chart->schedule.unbounded && end / TILE_SIDE >= FEW_BANDS &&
                   chart->engine->tuning.masks != MASKS_PREDICTED;
    return (StretchPlan){band, level, last, kinds, PATHS_ONWARDS, bounded};
}

static void note_setback(Chart *chart) {
    Schedule *schedule = &chart->schedule;
    schedule->since_band = chart->frontier.band;
    schedule->setbacks += schedule->short_stretches && schedule->setbacks < 31;
    schedule->short_stretches = true;
}

static bool is_dense(const Chart *chart, uint32_t end) {
    uint64_t cells = chart->schedule.predicted_cells;
    return cells > (uint64_t)DENSE_CELLS_PER_TOKEN * frontier_position(&chart->frontier) &&
           cells > (uint64_t)end * end / 2 / DENSE_SHARE;
}

static Status predict(Chart *chart, Advance *advance) {
    double start = platform_seconds();
    *advance = (Advance){&chart->frontier, NULL, &chart->tiling.workers[0], chart->cells};
    TRY(compiled_predictor(chart->engine, chart->compiled, chart->request.worker,
                           &advance->predictor));
    TRY(frontier_predict(advance));
    chart->closure_seconds += platform_seconds() - start;
    return VALIANT_OK;
}

static Purpose going_on(const Advance *advance) {
    return (Purpose)(advance->predictor->beginnings->purposes - 1);
}

/* Moves the frontier past the stretch that has been filled, if some sentence goes on from there. */
static Status move_on(Chart *chart, bool *moved) {
    uint32_t last = chart->tiling.stretch.last;
    Advance advance;
    TRY(predict(chart, &advance));
    *moved = frontier_predicted(&chart->frontier, going_on(&advance), last) != EMPTY_SET;
    if (!*moved) return VALIANT_OK;

    Waypoint here = {chart->frontier.band, chart->guide_state, chart->frontier.accepts};
    VECTOR_PUSH(chart->engine->context, &chart->frontier.waypoints, here);
    chart->frontier.accepts = chart_derives(chart, last);
    chart->guide_state = chart_last_state(chart);
    chart->cells = NULL;
    return frontier_advance(&advance);
}

/* ---- The verdict ---------------------------------------------------------------------------- */

static void read_answer(Chart *chart) {
    const uint32_t ends[] = {chart->request.short_count, chart->request.count};
    for (size_t e = 0; e < COUNT_OF(ends); e++)
        if (ends[e] >= frontier_position(&chart->frontier) && chart_derives(chart, ends[e]))
            chart->length = ends[e];
}

static StretchPlan plan_for_goal(const Chart *chart, uint32_t band) {
    const Request *request = &chart->request;
    if (request->goal == GOAL_MATCHES || request->goal == GOAL_FULL)
        return (StretchPlan){.level = level_for(request->count / TILE_SIDE + 1),
                             .last = request->count,
                             .kinds = request->kinds,
                             .paths = PATHS_ANYWHERE};
    StretchPlan plan = plan_stretch(chart, band, (TokenRange){request->kinds, 0, request->count});
    if (plan.last == request->count) plan.paths = PATHS_TO_THE_END;
    return plan;
}

/* Stops short if the chart turns out to be `dense`. */
static Status fill_all(Chart *chart, bool *dense) {
    const Request *request = &chart->request;
    for (bool goes_on = true; goes_on && !*dense;) {
        StretchPlan plan = plan_for_goal(chart, chart->frontier.band);
        uint32_t last = plan.last;
        StretchPlan next =
            last < request->count ? plan_for_goal(chart, last / TILE_SIDE + 1) : plan;
        Filling filling = STRETCH_FILLED;

        TRY(chart_fill(chart, &plan, last < request->count ? &next : NULL, &filling));
        if (filling == STRETCH_GIVEN_UP) {
            note_setback(chart);
            continue;
        }
        read_answer(chart);
        goes_on = filling == STRETCH_FILLED && plan.last == last && last < request->count;
        if (goes_on) TRY(move_on(chart, &goes_on));
        *dense = goes_on && !chart->schedule.unbounded && is_dense(chart, request->count);
    }
    return VALIANT_OK;
}

/* A dense chart is begun again as one stretch, so that it has all threads throughout. */
static Status create_and_fill(Engine *engine, Request request, Chart **chart) {
    bool dense = false;
    TRY(chart_create(engine, request, chart));
    TRY(fill_all(*chart, &dense));
    chart_report_work(*chart);
    if (!dense) return VALIANT_OK;

    chart_free(*chart);
    request.dense = true;
    return create_and_fill(engine, request, chart);
}

Status chart_close(Engine *engine, Request request, Chart **chart) {
    Status status = create_and_fill(engine, request, chart);
    if (status == VALIANT_OK) return VALIANT_OK;
    chart_free(*chart);
    *chart = NULL;
    return status;
}

/* ---- The longest viable prefix -------------------------------------------------------------- */

/* Moves the frontier over all the whole bands that some sentence goes on from. Each stretch that
 * leads nowhere lowers the limit, so the search is by halves. */
static Status pass_viable_bands(Chart *chart, const uint32_t *kinds, uint32_t end) {
    uint32_t origin = frontier_position(&chart->frontier);
    for (uint32_t limit = end; limit >= last_of(chart->frontier.band, 0);) {
        StretchPlan plan =
            plan_stretch(chart, chart->frontier.band, (TokenRange){kinds, origin, limit});
        while (last_of(chart->frontier.band, plan.level) > limit) plan.level--;
        uint32_t last = plan.last = last_of(chart->frontier.band, plan.level);
        Filling filling = STRETCH_FILLED;
        bool moved = false;

        TRY(chart_fill(chart, &plan, NULL, &filling));
        if (filling == STRETCH_GIVEN_UP) {
            note_setback(chart);
            continue;
        }
        if (filling == STRETCH_FILLED && plan.last == last) TRY(move_on(chart, &moved));
        if (!moved) limit = plan.last < last ? plan.last : last - 1;
        if (is_dense(chart, end)) chart->schedule.unbounded = true;
    }
    return VALIANT_OK;
}

/* The masks look no further than each position here, so its prediction shows all that can follow.
 */
static Status read_last_band(Chart *chart, const uint32_t *kinds, uint32_t end, Prefix *prefix,
                             Word *expected) {
    const Frontier *frontier = &chart->frontier;
    uint32_t origin = frontier_position(frontier);
    uint32_t last = last_of(frontier->band, 0) < end ? last_of(frontier->band, 0) : end;
    StretchPlan plan = {frontier->band, 0, last, kinds, PATHS_SO_FAR, false};
    Filling filling = STRETCH_HAS_NO_PATH;
    Advance advance = {0};
    if (last / TILE_SIDE == frontier->band) TRY(chart_fill(chart, &plan, NULL, &filling));
    if (filling == STRETCH_FILLED)
        TRY(predict(chart, &advance));
    else
        TRY(compiled_predictor(chart->engine, chart->compiled, chart->request.worker,
                               &advance.predictor));

    uint32_t at = origin;
    Set predicted = frontier_predicted(frontier, going_on(&advance), at);
    while (at < plan.last && predicts_token(advance.predictor, predicted, kinds[at - origin]))
        predicted = frontier_predicted(frontier, going_on(&advance), ++at);

    *prefix = (Prefix){at, chart_derives(chart, at)};
    predicted_terminals(advance.predictor, predicted, expected);
    return ring_cache_take_status(advance.predictor->cache);
}

uint32_t chart_settled(const Chart *chart) { return frontier_position(&chart->frontier); }

void chart_rewind(Chart *chart, uint32_t position) {
    Frontier *frontier = &chart->frontier;
    while (frontier_position(frontier) > position) {
        Waypoint earlier = frontier->waypoints.items[--frontier->waypoints.count];
        frontier->band = earlier.band;
        frontier->accepts = earlier.accepts;
        chart->guide_state = earlier.guide_state;
    }
    block_truncate(&frontier->cells, frontier->level, frontier->band);
    chart->cells = NULL;
    if (chart->schedule.since_band > frontier->band) chart->schedule.since_band = frontier->band;
}

Status chart_read_prefix(Chart *chart, const uint32_t *kinds, uint32_t count, Prefix *prefix,
                         Word *expected) {
    uint32_t origin = chart_settled(chart);
    assert(chart->request.goal == GOAL_VERDICT);
    chart->request.count = chart->request.short_count = NONE;
    chart->ahead.plan.kinds = NULL;
    TRY(pass_viable_bands(chart, kinds, origin + count));
    TRY(read_last_band(chart, kinds + (chart_settled(chart) - origin), origin + count, prefix,
                       expected));
    chart_report_work(chart);

    /* Whatever is read next may go wrong again soon. */
    chart->schedule.since_band = chart->frontier.band;
    chart->schedule.short_stretches = true;
    return VALIANT_OK;
}

Status chart_viable_prefix(Engine *engine, Request request, Prefix *prefix, Word *expected) {
    Chart *chart = NULL;
    request.goal = GOAL_VERDICT;
    Status status = chart_create(engine, request, &chart);
    if (status == VALIANT_OK)
        status = chart_read_prefix(chart, request.kinds, request.count, prefix, expected);
    chart_free(chart);
    return status;
}
