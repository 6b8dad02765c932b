#include "query/forest/trees/derivation.h"

#include "query/forest/trees/shortcut.h"
#include "query/forest/trees/tangle.h"

enum { FREE_STEPS = 1 << 24, STEPS_PER_TOKEN = 1024 };
enum { USUAL_EVENTS_PER_TOKEN = 4, LINES_BEHIND = 4096, FEWEST_TOKENS_FOR_SHORTCUTS = 100 };

typedef struct {
    Stepper *stepper;
    Derivation *derivation;
    Items pending; /* an item without a symbol stands between two conjuncts */
    uint64_t steps_left;

    /* A walk has a ranker and detours, or else it is quick and may have a tangle. */
    Ranker *ranker;
    const Detours *detours;
    size_t detours_made;
    Tangle *tangle;
    Shortcuts shortcuts;
    bool given_up;
    uint32_t indexed_to; /* the chart has no lines past this position */
} Descent;

static Status add_event(Descent *descent, Event event) {
    if (event == EVENT_NONE) return VALIANT_OK;
    Context *context = descent->stepper->parse.context;
    if (descent->steps_left-- == 0)
        return past_limit(context, "a tree may take 2^24 steps, and 1,024 more a token");
    VECTOR_PUSH(context, &descent->derivation->events, event);
    return VALIANT_OK;
}

static Status take_step(Descent *descent, Item item, Step step) {
    const RuleIndex *rule_index = descent->stepper->parse.rule_index;
    const Inference *rule = &rule_index->rules[step.rule];
    VECTOR_RESERVE(descent->stepper->parse.context, &descent->pending, 3);

    Item *pending = descent->pending.items;
    if (rule->left != NONE) pending[descent->pending.count++] = step_left(rule_index, item, step);
    if (rule->kind == INFER_BOTH) pending[descent->pending.count++] = (Item){.symbol = NONE};
    if (rule->right != NONE) pending[descent->pending.count++] = step_right(rule_index, item, step);
    return add_event(descent, rule->event);
}

static uint32_t rank_to_take(Descent *descent) {
    if (descent->detours_made == descent->detours->count) return 0;
    Detour next = descent->detours->items[descent->detours_made];
    if (next.fork != descent->derivation->forks.count) return 0;
    descent->detours_made++;
    return next.rank;
}

static Status expand_by_rank(Descent *descent, Item item) {
    Ranking ranking;
    TRY(ranker_rank(descent->ranker, item, &ranking));
    if (ranking.count == 1) return take_step(descent, item, ranking.steps[0].step);

    Derivation *derivation = descent->derivation;
    derivation->ambiguous = true;
    derivation->last_fork.item = item;
    derivation->last_fork.at = derivation->events.count;

    uint32_t rank = rank_to_take(descent);
    assert(rank < ranking.count);
    const Ranked *taken = &ranking.steps[rank];
    VECTOR_PUSH(descent->stepper->parse.context, &derivation->forks,
                rank + 1 < ranking.count ? taken[1].loss - taken->loss : NO_NEXT_STEP);
    return take_step(descent, item, taken->step);
}

/* The walk never comes back to the right, but for a conjunction's next part. */
static void forget_passed_lines(Descent *descent, uint32_t position) {
    if (position + LINES_BEHIND > descent->indexed_to) return;
    chart_forget_lines(descent->stepper->parse.chart, position + 1, descent->indexed_to);
    descent->indexed_to = position;
}

static Status expand_quickly(Descent *descent, Item item) {
    Stepper *stepper = descent->stepper;
    forget_passed_lines(descent, item.end);
    if (stepper->parse.root.end >= FEWEST_TOKENS_FOR_SHORTCUTS) {
        uint32_t end = item.end;
        TRY(shortcuts_take(&descent->shortcuts, &stepper->parse, descent->pending.count, &item,
                           &descent->derivation->events));
        stepper->work += end - item.end;
    }

    TRY(stepper_list(stepper, item));
    if (stepper->steps.count == 0) return VALIANT_UNPROVED;
    if (stepper->steps.count == 1) return take_step(descent, item, stepper->steps.items[0]);

    descent->shortcuts.recording = false;
    descent->pending.items[descent->pending.count++] = item;
    if (descent->tangle) TRY(tangle_cross(descent->tangle, &descent->pending));
    descent->given_up = !descent->tangle || descent->tangle->declined;
    return VALIANT_OK;
}

static Status walk(Descent *descent, Item root) {
    const Parse *parse = &descent->stepper->parse;
    /* Growing by doubling would touch twice the memory. */
    VECTOR_RESERVE(parse->context, &descent->derivation->events,
                   (size_t)(root.end - root.start) * USUAL_EVENTS_PER_TOKEN);
    VECTOR_PUSH(parse->context, &descent->pending, root);

    while (descent->pending.count > 0 && !descent->given_up) {
        Item item = descent->pending.items[--descent->pending.count];
        if (!item_is_inner(parse->rule_index, item))
            TRY(add_event(descent, item.symbol == NONE ? EVENT_REWIND : EVENT_LEAF));
        else
            TRY(descent->ranker ? expand_by_rank(descent, item) : expand_quickly(descent, item));
    }
    return VALIANT_OK;
}

static Status descend(Descent *descent, Item root) {
    Derivation *derivation = descent->derivation;
    derivation->events.count = derivation->forks.count = 0;
    derivation->ambiguous = false;
    uint64_t steps = FREE_STEPS + (uint64_t)STEPS_PER_TOKEN * (root.end - root.start);
    descent->steps_left = steps < NONE / 2 ? steps : NONE / 2;

    Status status = walk(descent, root);
    VECTOR_FREE(descent->stepper->parse.context, &descent->pending);
    return status;
}

Status derive(Ranker *ranker, Item root, const Detours *detours, Derivation *derivation) {
    Descent descent = {.stepper = &ranker->stepper,
                       .derivation = derivation,
                       .ranker = ranker,
                       .detours = detours};
    return descend(&descent, root);
}

Status derive_quickly(Parse parse, bool cross_tangles, Derivation *derivation, bool *derived) {
    Stepper stepper = {.parse = parse};
    Tangle tangle = {.stepper = &stepper, .derivation = derivation};
    Descent descent = {.stepper = &stepper,
                       .derivation = derivation,
                       .tangle = cross_tangles ? &tangle : NULL,
                       .indexed_to = parse.root.end};

    Status status = descend(&descent, parse.root);
    *derived = !descent.given_up;
    if (status == VALIANT_OK && *derived) status = tangle_finish(&tangle);
    shortcuts_free(parse.context, &descent.shortcuts);
    tangle_free(&tangle);
    stepper_free(&stepper);
    return status;
}

void derivation_free(Context *context, Derivation *derivation) {
    VECTOR_FREE(context, &derivation->events);
    VECTOR_FREE(context, &derivation->forks);
    VECTOR_FREE(context, &derivation->last_fork.instead);
}
