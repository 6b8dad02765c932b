#include "query/forest/trees/derivation.h"

enum { FREE_STEPS = 1 << 24, STEPS_PER_TOKEN = 1024, USUAL_EVENTS_PER_TOKEN = 5 };

typedef struct {
    Ranker *ranker;
    const Detours *detours;
    size_t detours_made;
    Derivation *derivation;
    VECTOR(Item) pending; /* an item without a symbol stands between two conjuncts */
    uint64_t steps_left;
} Descent;

static uint32_t rank_to_take(Descent *descent) {
    if (descent->detours_made == descent->detours->count) return 0;
    Detour next = descent->detours->items[descent->detours_made];
    if (next.fork != descent->derivation->forks.count) return 0;
    descent->detours_made++;
    return next.rank;
}

static Status pass_fork(Descent *descent, Item item, Ranking ranking, Step *step) {
    Derivation *derivation = descent->derivation;
    Item narrowest = derivation->narrowest;
    if (derivation->forks.count == 0 || item.end - item.start <= narrowest.end - narrowest.start) {
        derivation->narrowest = item;
        derivation->narrowest_at = derivation->events.count;
    }
    uint32_t rank = rank_to_take(descent);
    const Ranked *taken = &ranking.steps[rank];
    *step = taken->step;
    VECTOR_PUSH(descent->ranker->system.context, &derivation->forks,
                rank + 1 < ranking.count ? taken[1].loss - taken->loss : NO_NEXT_STEP);
    return VALIANT_OK;
}

/* Takes one step down from an item with steps, and gives its event. */
static Status expand(Descent *descent, Item item, Event *event) {
    Stepper *stepper = &descent->ranker->stepper;
    const RuleIndex *rule_index = stepper->parse.rule_index;
    Ranking ranking;
    TRY(ranker_rank(descent->ranker, item, &ranking));
    Step step = ranking.steps[0].step;
    if (ranking.count > 1) TRY(pass_fork(descent, item, ranking, &step));
    const Inference *rule = &rule_index->rules[step.rule];
    *event = rule->event;
    VECTOR_RESERVE(stepper->parse.context, &descent->pending, 3);
    Item *pending = descent->pending.items;
    if (rule->left != NONE) pending[descent->pending.count++] = step_left(rule_index, item, step);
    if (rule->kind == INFER_BOTH) pending[descent->pending.count++] = (Item){.symbol = NONE};
    if (rule->right != NONE) pending[descent->pending.count++] = step_right(rule_index, item, step);
    return VALIANT_OK;
}

static Status descend(Descent *descent, Item root) {
    const Parse *parse = &descent->ranker->stepper.parse;
    Derivation *derivation = descent->derivation;
    /* Growing by doubling would touch twice the memory. */
    VECTOR_RESERVE(parse->context, &derivation->events,
                   (size_t)(root.end - root.start) * USUAL_EVENTS_PER_TOKEN);
    VECTOR_PUSH(parse->context, &descent->pending, root);
    while (descent->pending.count > 0) {
        if (descent->steps_left-- == 0)
            return past_limit(parse->context, "a tree may take 2^24 steps, and 1,024 more a token");
        Item item = descent->pending.items[--descent->pending.count];
        Event event = item.symbol == NONE ? EVENT_REWIND : EVENT_LEAF;
        if (item_is_inner(parse->rule_index, item)) TRY(expand(descent, item, &event));
        if (event != EVENT_NONE) VECTOR_PUSH(parse->context, &derivation->events, event);
    }
    return VALIANT_OK;
}

Status derive(Ranker *ranker, Item root, const Detours *detours, Derivation *derivation) {
    uint64_t steps = FREE_STEPS + (uint64_t)STEPS_PER_TOKEN * (root.end - root.start);
    Descent descent = {.ranker = ranker,
                       .detours = detours,
                       .derivation = derivation,
                       .steps_left = steps < NONE ? steps : NONE - 1};
    derivation->events.count = derivation->forks.count = 0;
    Status status = descend(&descent, root);
    VECTOR_FREE(ranker->system.context, &descent.pending);
    return status;
}

void derivation_free(Context *context, Derivation *derivation) {
    VECTOR_FREE(context, &derivation->events);
    VECTOR_FREE(context, &derivation->forks);
}
