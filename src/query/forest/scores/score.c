#include "query/forest/scores/score.h"

#include "query/forest/answers.h"
#include "query/forest/forest.h"

typedef struct {
    Forest forest;
    Scores *scores;
    CycleSystem system;
} Scorer;

/* A sum of weights, as a multiple of the largest so far. */
typedef struct {
    double largest, multiple;
} LogSum;

static void log_sum_add(LogSum *sum, double weight) {
    if (weight == sum->largest) {
        sum->multiple += 1;
    } else if (weight < sum->largest) {
        sum->multiple += exp(weight - sum->largest);
    } else {
        sum->multiple = sum->multiple * exp(sum->largest - weight) + 1;
        sum->largest = weight;
    }
}

static uint32_t place_of(const Forest *forest, uint32_t node) {
    return forest->stepper.parse.rule_index->symbols[forest->nodes.keys.items[node].symbol].place;
}

/* A child that is still open is in the same cycle system, so it stays a factor. */
static Term term_of(const Scorer *scorer, const Packing *packing) {
    const Forest *forest = &scorer->forest;
    double weight = forest->stepper.parse.rule_index->rules[packing->rule].log_weight;
    Term term = {.factors = {NONE, NONE}, .weight = {weight, weight}};
    for (size_t side = 0; side < 2; side++) {
        uint32_t child = packing->children[side];
        if (child == NONE) continue;
        if (forest->states.items[child] == NODE_OPEN)
            term.factors[side] = place_of(forest, child);
        else
            term.weight = score_times(term.weight, scorer->scores->by_node.items[child]);
    }
    return term;
}

static Score sum_packings(const Scorer *scorer, const Packing *packings, size_t count) {
    if (count == 1) return term_of(scorer, packings).weight;
    double best = -HUGE_VAL;
    LogSum total = {-HUGE_VAL, 1};
    for (size_t p = 0; p < count; p++) {
        Score weight = term_of(scorer, &packings[p]).weight;
        if (weight.best > best) best = weight.best;
        log_sum_add(&total, weight.total);
    }
    return (Score){best, total.largest + log(total.multiple)};
}

static Status score_cycle_system(Scorer *scorer, uint32_t symbol, const Packing *packings,
                                 size_t count) {
    const Forest *forest = &scorer->forest;
    uint32_t member_count = 0;
    rule_index_component(forest->stepper.parse.rule_index, symbol, &member_count);
    TRY(cycle_system_start(&scorer->system, member_count));
    for (size_t p = 0; p < count; p++) {
        Term term = term_of(scorer, &packings[p]);
        term.member = place_of(forest, packings[p].parent);
        TRY(cycle_system_add(&scorer->system, term));
    }
    TRY(cycle_system_solve(&scorer->system));
    for (size_t p = 0; p < count; p++)
        scorer->scores->by_node.items[packings[p].parent] =
            scorer->system.members.items[place_of(forest, packings[p].parent)].score;
    return VALIANT_OK;
}

static Status score_node(Forest *forest, uint32_t node, const Packing *packings, size_t count) {
    Scorer *scorer = forest->user;
    Scores *scores = scorer->scores;
    const Parse *parse = &forest->stepper.parse;
    while (scores->by_node.count < forest->nodes.keys.count)
        VECTOR_PUSH(parse->context, &scores->by_node, SCORE_ZERO);
    uint32_t symbol = forest->nodes.keys.items[node].symbol;
    if (parse->rule_index->symbols[symbol].cyclic)
        return score_cycle_system(scorer, symbol, packings, count);
    scores->by_node.items[node] = sum_packings(scorer, packings, count);
    return VALIANT_OK;
}

Status scores_by_forest(Parse parse, Scores *scores) {
    Scorer scorer = {.forest = {.stepper = {.parse = parse},
                                .cycles = CYCLES_SOLVE,
                                .visit = score_node,
                                .user = &scorer},
                     .scores = scores,
                     .system = {.context = parse.context}};
    Status status = forest_walk(&scorer.forest);
    scores->nodes = scorer.forest.nodes;
    scorer.forest.nodes = (ItemTable){0};
    forest_free(&scorer.forest);
    cycle_system_free(&scorer.system);
    return status;
}

Score scores_find(const Scores *scores, Item item) {
    if (scores->inside.cells) return inside_table_find(&scores->inside, item);
    uint32_t node = items_find(&scores->nodes, item_anywhere(item));
    return node == NONE ? SCORE_ZERO : scores->by_node.items[node];
}

void scores_free(Context *context, Scores *scores) {
    inside_table_free(&scores->inside);
    items_free(context, &scores->nodes);
    VECTOR_FREE(context, &scores->by_node);
}

valiant_status valiant_result_score(valiant_result *result, double *best, double *total) {
    *best = *total = -HUGE_VAL;
    if (result->length == NONE) return VALIANT_OK;
    Parse parse;
    const Scores *scores = NULL;
    TRY(answers_parse(result, GOAL_TREES, &parse));
    TRY(answers_scores(result->answers, parse, &scores));
    Score score = scores_find(scores, parse.root);
    *best = score.best;
    *total = score.total;
    return VALIANT_OK;
}
