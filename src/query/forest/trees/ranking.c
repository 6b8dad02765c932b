#include "query/forest/trees/ranking.h"

#include "query/forest/trees/preference.h"

#include <stdlib.h>
#include <string.h>

/* The loss of a step that weighs 0, or is finite where another is not. Unlike infinity, it can be
 * subtracted from itself. */
#define TOTAL_LOSS 1e100

/* A smaller relative loss is rounding, which depends on the order in which weights were added. */
#define LEAST_LOSS 1e-13

/* In the tests that the stepper makes. */
enum { DEAR_WORK = 64 };

static double best_by_step(const Ranker *ranker, Item item, Step step) {
    const RuleIndex *rule_index = ranker->stepper.parse.rule_index;
    Item children[] = {step_left(rule_index, item, step), step_right(rule_index, item, step)};
    double best = rule_index->rules[step.rule].log_weight;
    for (size_t side = 0; side < 2; side++)
        if (item_is_inner(rule_index, children[side]))
            best = log_times(best, scores_find(ranker->scores, children[side]).best);
    return best;
}

/* Fills `ranked` in the stepper's order. */
static Status weigh(Ranker *ranker, Item item) {
    size_t count = ranker->stepper.steps.count;
    ranker->ranked.count = 0;
    VECTOR_RESERVE(ranker->system.context, &ranker->ranked, count);
    ranker->ranked.count = count;
    Ranked *ranked = ranker->ranked.items;
    double best = -HUGE_VAL;
    for (size_t s = 0; s < count; s++) {
        Step step = ranker->stepper.steps.items[s];
        ranked[s] = (Ranked){step, ranker->scores ? best_by_step(ranker, item, step) : 0};
        if (ranked[s].loss > best) best = ranked[s].loss;
    }

    double rounding = isfinite(best) ? LEAST_LOSS * (1 + fabs(best)) : 0;
    for (size_t s = 0; s < count; s++) {
        bool tied = ranked[s].loss >= best - rounding;
        ranked[s].loss = tied ? 0 : fmin(best - ranked[s].loss, TOTAL_LOSS);
    }
    return VALIANT_OK;
}

static Term term_of(const Ranker *ranker, Item item, uint32_t index) {
    const RuleIndex *rule_index = ranker->stepper.parse.rule_index;
    Ranked ranked = ranker->ranked.items[index];
    /* Without weights, the way out with the fewest steps is the best. */
    double cost = ranker->scores ? ranked.loss : 1;
    return (Term){.member = rule_index->symbols[item.symbol].place,
                  .factors = {place_in_cycle_system(rule_index, item,
                                                    step_left(rule_index, item, ranked.step)),
                              place_in_cycle_system(rule_index, item,
                                                    step_right(rule_index, item, ranked.step))},
                  .tag = index,
                  .weight = {.best = -cost}};
}

static Status add_terms(Ranker *ranker, Item member) {
    if (!stepper_holds(&ranker->stepper, member.symbol)) return VALIANT_OK;
    TRY(stepper_list(&ranker->stepper, member));
    TRY(weigh(ranker, member));
    for (uint32_t s = 0; s < ranker->ranked.count; s++)
        TRY(cycle_system_add(&ranker->system, term_of(ranker, member, s)));
    return VALIANT_OK;
}

static Status note_way_out(Ranker *ranker, Item member, uint32_t index) {
    uint32_t number = 0;
    VECTOR_RESERVE(ranker->system.context, &ranker->ways_out, 1);
    TRY(items_add(ranker->system.context, &ranker->solved, item_anywhere(member), &number));
    if (number == ranker->ways_out.count) ranker->ways_out.items[ranker->ways_out.count++] = index;
    return VALIANT_OK;
}

/* Chooses for the whole cycle system at once, so that the choices agree wherever it is entered. */
static Status untie(Ranker *ranker, Item item) {
    uint32_t count = 0;
    const uint32_t *members =
        rule_index_component(ranker->stepper.parse.rule_index, item.symbol, &count);
    TRY(cycle_system_start(&ranker->system, count));
    for (uint32_t m = 0; m < count; m++)
        TRY(add_terms(ranker, (Item){members[m], item.start, item.end}));
    TRY(cycle_system_best(&ranker->system));
    for (uint32_t m = 0; m < count; m++) {
        uint32_t choice = ranker->system.members.items[m].choice;
        if (choice != NONE)
            TRY(note_way_out(ranker, (Item){members[m], item.start, item.end},
                             ranker->system.terms.items[choice].tag));
    }
    TRY(stepper_list(&ranker->stepper, item));
    return weigh(ranker, item);
}

/* A best step that has no child in the item's cycle system is always safe. */
static Status find_first(Ranker *ranker, Item item, uint32_t *first) {
    if (ranker->preferences) {
        *first = ranker->preferences->steps.items[items_find(&ranker->preferences->items, item)];
        return VALIANT_OK;
    }
    for (*first = 0; *first < ranker->ranked.count; ++*first) {
        if (ranker->ranked.items[*first].loss > 0) continue;
        Term term = term_of(ranker, item, *first);
        if (term.factors[0] == NONE && term.factors[1] == NONE) return VALIANT_OK;
    }
    if (items_find(&ranker->solved, item_anywhere(item)) == NONE) TRY(untie(ranker, item));
    uint32_t number = items_find(&ranker->solved, item_anywhere(item));
    if (number == NONE) return VALIANT_UNPROVED;
    *first = ranker->ways_out.items[number];
    return VALIANT_OK;
}

/* Ties keep the stepper's order. */
static int compare_ranked(const void *a, const void *b) {
    const Ranked *x = a;
    const Ranked *y = b;
    if (x->loss != y->loss) return x->loss < y->loss ? -1 : 1;
    return step_compare(&x->step, &y->step);
}

static Status put_in_order(Ranker *ranker, Item item) {
    uint32_t index = 0;
    TRY(weigh(ranker, item));
    TRY(find_first(ranker, item, &index));
    Ranked *ranked = ranker->ranked.items;
    Step first = ranked[index].step;
    memmove(ranked + 1, ranked, index * sizeof *ranked);
    ranked[0] = (Ranked){first, 0};
    if (ranker->scores) qsort(ranked + 1, ranker->ranked.count - 1, sizeof *ranked, compare_ranked);
    return VALIANT_OK;
}

Status ranker_keep_best(Ranker *ranker, Item item) {
    Steps *steps = &ranker->stepper.steps;
    if (!ranker->scores || steps->count == 1) return VALIANT_OK;
    TRY(weigh(ranker, item));

    steps->count = 0;
    for (size_t s = 0; s < ranker->ranked.count; s++)
        if (ranker->ranked.items[s].loss == 0)
            steps->items[steps->count++] = ranker->ranked.items[s].step;
    return VALIANT_OK;
}

Status ranker_first_index(Ranker *ranker, Item item, uint32_t *index) {
    TRY(stepper_list(&ranker->stepper, item));
    TRY(weigh(ranker, item));
    return find_first(ranker, item, index);
}

static Status remember(Ranker *ranker, Item item, Ranking ranking) {
    uint32_t number = 0;
    ranking.steps = arena_copy(&ranker->kept, ranking.steps, ranking.count, sizeof(Ranked));
    if (!ranking.steps) return memory_failure(ranker->kept.context);
    VECTOR_RESERVE(ranker->kept.context, &ranker->rankings, 1);
    TRY(items_add(ranker->kept.context, &ranker->remembered, item, &number));
    ranker->rankings.items[ranker->rankings.count++] = ranking;
    return VALIANT_OK;
}

Status ranker_rank(Ranker *ranker, Item item, Ranking *ranking) {
    Stepper *stepper = &ranker->stepper;
    uint32_t known = ranker->rankings.count > 0 ? items_find(&ranker->remembered, item) : NONE;
    if (known != NONE) {
        *ranking = ranker->rankings.items[known];
        return stepper_spend(stepper, 4);
    }
    size_t work = stepper->work;
    TRY(stepper_list(stepper, item));
    if (stepper->steps.count == 0) return VALIANT_UNPROVED;
    ranker->only = (Ranked){stepper->steps.items[0], 0};
    *ranking = (Ranking){&ranker->only, stepper->steps.count};
    if (ranking->count > 1) {
        TRY(put_in_order(ranker, item));
        ranking->steps = ranker->ranked.items;
    }
    bool dear = ranker->scores && stepper->work - work > DEAR_WORK;
    return dear ? remember(ranker, item, *ranking) : VALIANT_OK;
}

void ranker_free(Ranker *ranker) {
    items_free(ranker->kept.context, &ranker->remembered);
    VECTOR_FREE(ranker->kept.context, &ranker->rankings);
    arena_free(&ranker->kept);
    stepper_free(&ranker->stepper);
    cycle_system_free(&ranker->system);
    items_free(ranker->system.context, &ranker->solved);
    VECTOR_FREE(ranker->system.context, &ranker->ranked);
    VECTOR_FREE(ranker->system.context, &ranker->ways_out);
}
