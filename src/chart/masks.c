/* Runs the guide over a stretch, or takes up a run that was made ahead of time. */
#include "chart/chart.h"

/* An end of the input as a position among the guide's tokens, or NONE if it lies before them. */
static uint32_t sentence_end(uint32_t origin, uint32_t end) {
    return end != NONE && end > origin ? end - origin : NONE;
}

Status chart_run_guide(const Chart *chart, Guidance *guidance) {
    const StretchPlan *plan = &guidance->plan;
    uint32_t origin = position_before(plan->band);
    uint32_t first_end = sentence_end(origin, chart->request.short_count);
    uint32_t last_end = sentence_end(origin, chart->request.count);
    GuideInput input = {.kinds = plan->kinds,
                        .count = plan->last - origin,
                        .first = guidance->first,
                        .sentence_ends = {first_end == NONE ? last_end : first_end, last_end},
                        .paths = plan->paths};

    double start = platform_seconds();
    VECTOR_RESERVE(chart->engine->context, &guidance->states, (size_t)input.count + 1);
    TRY(guide_run(chart->guide, &input, guidance->states.items, &guidance->outcome));
    guidance->masks = chart->guide->masks;
    guidance->seconds += platform_seconds() - start;
    return VALIANT_OK;
}

static bool same_tokens_and_paths(const StretchPlan *x, const StretchPlan *y) {
    return x->kinds && x->band == y->band && x->last == y->last && x->paths == y->paths;
}

Status chart_find_masks(Chart *chart, const StretchPlan *plan, Stretch *stretch, bool *has_path) {
    Guidance *guidance = &chart->guidance;
    if (same_tokens_and_paths(&chart->ahead.plan, plan)) {
        Guidance spare = *guidance;
        *guidance = chart->ahead;
        chart->ahead = spare;
    } else {
        guidance->plan = *plan;
        guidance->first = plan->band > 0 ? chart->guide_state : NONE;
        TRY(chart_run_guide(chart, guidance));
    }
    chart->ahead.plan.kinds = NULL;

    stretch->states = guidance->states.items;
    stretch->masks = guidance->masks;
    stretch->exact_guide = guidance->outcome.exact ? chart->guide : NULL;
    stretch->last = stretch->origin + guidance->outcome.reached;
    *has_path = guidance->outcome.has_path && last_band(stretch) >= stretch->first_band;
    return VALIANT_OK;
}

State chart_last_state(const Chart *chart) {
    return chart->guide ? chart->guidance.states.items[chart->guidance.outcome.reached] : NO_MASK;
}
