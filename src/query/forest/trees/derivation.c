#include "query/forest/trees/derivation.h"

#include "query/forest/trees/shortcut.h"
#include "query/forest/trees/tangle.h"

enum { FREE_STEPS = 1 << 24, STEPS_PER_TOKEN = 1024 };
enum { USUAL_EVENTS_PER_TOKEN = 4, LINES_BEHIND = 4096, FEWEST_TOKENS_FOR_SHORTCUTS = 100 };

typedef struct {
    Stepper *stepper;
    Derivation *derivation;
    Items pending; /* see pending_event */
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
    if (rule->kind == INFER_BOTH) pending[descent->pending.count++] = pending_event(EVENT_REWIND);
    if (rule->right != NONE) pending[descent->pending.count++] = step_right(rule_index, item, step);
    return add_event(descent, rule->event);
}

static void note_fork(Derivation *derivation, Item item) {
    derivation->ambiguous = true;
    derivation->last_fork.item = item;
    derivation->last_fork.at = derivation->events.count;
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
    note_fork(derivation, item);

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
    if (descent->tangle)
        TRY(tangle_cross(descent->tangle, &descent->derivation->events, item, &descent->pending));
    descent->given_up = !descent->tangle || descent->tangle->declined;
    return VALIANT_OK;
}

static Status derive_pending(Descent *descent) {
    const RuleIndex *rule_index = descent->stepper->parse.rule_index;
    Items *pending = &descent->pending;
    while (pending->count > 0 && !descent->given_up) {
        Item item = pending->items[--pending->count];
        if (item_is_inner(rule_index, item))
            TRY(descent->ranker ? expand_by_rank(descent, item) : expand_quickly(descent, item));
        else if (item.symbol == NONE && item.start == EVENT_NONE)
            note_fork(descent->derivation, pending->items[--pending->count]);
        else
            TRY(add_event(descent, item.symbol == NONE ? item.start : EVENT_LEAF));
    }
    return VALIANT_OK;
}

static Status walk(Descent *descent, Item root) {
    Context *context = descent->stepper->parse.context;
    /* Growing by doubling would touch twice the memory. */
    VECTOR_RESERVE(context, &descent->derivation->events,
                   (size_t)(root.end - root.start) * USUAL_EVENTS_PER_TOKEN);
    VECTOR_PUSH(context, &descent->pending, root);
    return derive_pending(descent);
}

static uint64_t most_steps(Item root) {
    uint64_t steps = FREE_STEPS + (uint64_t)STEPS_PER_TOKEN * (root.end - root.start);
    return steps < NONE / 2 ? steps : NONE / 2;
}

static Status descend(Descent *descent, Item root) {
    Derivation *derivation = descent->derivation;
    derivation->events.count = derivation->forks.count = 0;
    derivation->ambiguous = false;
    descent->steps_left = most_steps(root);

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

/* ---- The quick walk ------------------------------------------------------------------------- */

static Tangle tangle_for(Ranker *ranker, ForkPolicy forks, Item root) {
    const Parse *parse = &ranker->stepper.parse;
    return (Tangle){.ranker = ranker,
                    .frames = {.context = parse->context,
                               .bnf = parse->rule_index->form->bnf,
                               .leftmost = forks == FORKS_ANTLR_ORDER,
                               .position = root.end}};
}

/* Walks from a token or a call, or from the whole input. */
static Status walk_quickly(Tangle *tangle, bool cross, Item root, Derivation *derivation) {
    Descent descent = {.stepper = &tangle->ranker->stepper,
                       .derivation = derivation,
                       .tangle = cross ? tangle : NULL,
                       .indexed_to = root.end};
    Status status = descend(&descent, root);
    tangle->declined = descent.given_up;
    shortcuts_free(tangle->frames.context, &descent.shortcuts);
    return status;
}

static Status add_events(Context *context, const Event *added, size_t count, Events *events) {
    VECTOR_RESERVE(context, events, count);
    for (size_t e = 0; e < count; e++) events->items[events->count++] = added[e];
    return VALIANT_OK;
}

/* The events of one of a fork's readings. Each of its children takes a walk of its own. */
static Status derive_reading(Tangle *whole, ForkPolicy forks, const Items *reading,
                             Derivation *child, Events *events) {
    Context *context = whole->frames.context;
    events->count = 0;
    for (size_t i = reading->count; i-- > 0 && !whole->declined;) {
        Item item = reading->items[i];
        if (item.symbol == NONE) {
            VECTOR_PUSH(context, events, item.start);
            continue;
        }

        Tangle tangle = tangle_for(whole->ranker, forks, item);
        Status status = walk_quickly(&tangle, true, item, child);
        whole->declined = tangle.declined;
        tangle_free(&tangle);
        TRY(status);
        TRY(add_events(context, child->events.items, child->events.count, events));
    }
    return VALIANT_OK;
}

static Status complete_last_fork(Tangle *tangle, ForkPolicy forks, Derivation *derivation) {
    Context *context = tangle->frames.context;
    Fork *fork = &derivation->last_fork;
    Items readings[2] = {{0}};
    Derivation child = {0};

    Status status = tangle_readings(tangle, &derivation->events, fork, readings);
    for (size_t r = 0; r < 2; r++) {
        if (status == VALIANT_OK)
            status = derive_reading(tangle, forks, &readings[r], &child, &fork->instead);
        if (r == 0) fork->replaced = fork->instead.count;
        VECTOR_FREE(context, &readings[r]);
    }
    derivation_free(context, &child);
    return status;
}

Status derive_quickly(Ranker *ranker, ForkPolicy forks, Derivation *derivation, bool *derived) {
    Item root = ranker->stepper.parse.root;
    Tangle tangle = tangle_for(ranker, forks, root);
    Status status = walk_quickly(&tangle, forks != FORKS_GIVE_UP, root, derivation);
    if (status == VALIANT_OK && !tangle.declined && derivation->ambiguous)
        status = complete_last_fork(&tangle, forks, derivation);

    *derived = !tangle.declined;
    tangle_free(&tangle);
    return status;
}

void derivation_free(Context *context, Derivation *derivation) {
    VECTOR_FREE(context, &derivation->events);
    VECTOR_FREE(context, &derivation->forks);
    VECTOR_FREE(context, &derivation->last_fork.instead);
}
