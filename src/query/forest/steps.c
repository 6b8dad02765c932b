#include "query/forest/steps.h"

#include "query/forest/plain_forest.h"

#include <stdlib.h>

/* Up to this many cuts, looking into each one's column is cheaper than having rows indexed. */
enum { FEW_CUTS = 12, POLL_WORK = 1 << 17, MAX_CANDIDATES = 64 };

/* How many of a line's entries lie before `position`. It gallops from the back, where the last
 * search of a join left off. */
static size_t entries_before(Line line, uint32_t position) {
    size_t high = line.count;
    size_t stride = 1;
    for (; stride <= high && line.entries[high - stride].position >= position; stride *= 2)
        high -= stride;
    size_t low = stride <= high ? high - stride + 1 : 0;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (line.entries[middle].position < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Status add_split(Stepper *stepper, Set left, Entry right) {
    const Chart *chart = stepper->parse.chart;
    Split split = {right.position, chart_symbols(chart, left), chart_symbols(chart, right.set)};
    VECTOR_PUSH(stepper->parse.context, &stepper->splits, split);
    return VALIANT_OK;
}

static Status split_by_columns(Stepper *stepper, Line rights) {
    while (rights.count > 0) {
        Entry right = rights.entries[--rights.count];
        Line lefts;
        TRY(chart_column(stepper->parse.chart, right.position, &lefts));
        size_t at = entries_before(lefts, stepper->start);
        if (at < lefts.count && lefts.entries[at].position == stepper->start)
            TRY(add_split(stepper, lefts.entries[at].set, right));
    }
    return VALIANT_OK;
}

/* Each side leaps to the other's position, so the join costs about what the shorter side does. */
static Status split_by_row(Stepper *stepper, Line rights) {
    Line lefts;
    TRY(chart_row(stepper->parse.chart, stepper->start, &lefts));
    while (lefts.count > 0 && rights.count > 0) {
        Entry left = lefts.entries[lefts.count - 1];
        Entry right = rights.entries[rights.count - 1];
        if (left.position > right.position) {
            lefts.count = entries_before(lefts, right.position + 1);
        } else if (left.position < right.position) {
            rights.count = entries_before(rights, left.position + 1);
        } else {
            TRY(add_split(stepper, left.set, right));
            lefts.count--;
            rights.count--;
        }
    }
    return VALIANT_OK;
}

Status stepper_move(Stepper *stepper, uint32_t start, uint32_t end) {
    if (stepper->cell && stepper->start == start && stepper->end == end) return VALIANT_OK;
    stepper->start = start;
    stepper->end = end;
    stepper->splits.count = 0;
    stepper->cell = start == end ? stepper->parse.rule_index->nullable : NULL;
    if (start == end || stepper->parse.forest) return VALIANT_OK;

    Line column;
    TRY(chart_column(stepper->parse.chart, end, &column));
    size_t at = entries_before(column, start);
    if (at == column.count || column.entries[at].position != start) return VALIANT_UNPROVED;
    Line rights = {column.entries + at + 1, column.count - at - 1};
    TRY(rights.count <= FEW_CUTS ? split_by_columns(stepper, rights)
                                 : split_by_row(stepper, rights));
    stepper->cell = chart_symbols(stepper->parse.chart, column.entries[at].set);
    return VALIANT_OK;
}

bool stepper_holds(const Stepper *stepper, uint32_t symbol) {
    const Parse *parse = &stepper->parse;
    if (stepper->cell)
        return symbols_has(stepper->cell, parse->rule_index->symbols[symbol].witness);
    return items_find(&parse->forest->items, (Item){symbol, stepper->start, stepper->end}) != NONE;
}

int step_compare(const void *first, const void *second) {
    const Step *x = first;
    const Step *y = second;
    if (x->rule != y->rule) return x->rule < y->rule ? -1 : 1;
    return (x->cut < y->cut) - (x->cut > y->cut);
}

static Status list_recovered(Stepper *stepper, Item item) {
    const PlainForest *forest = stepper->parse.forest;
    uint32_t number = items_find(&forest->items, item);
    if (number == NONE) return VALIANT_UNPROVED;

    for (uint32_t s = forest->first_step.items[number]; s != NONE; s = forest->steps.items[s].next)
        VECTOR_PUSH(stepper->parse.context, &stepper->steps, forest->steps.items[s].step);
    if (stepper->steps.count > 1)
        qsort(stepper->steps.items, stepper->steps.count, sizeof(Step), step_compare);
    return stepper_spend(stepper, 8 * stepper->steps.count);
}

/* Each of these writes steps at `out`, and gives the place after them. */

static Step *pair_steps(const Stepper *stepper, const Inference *rule, uint32_t index, Step *out) {
    if (rule->right_nullable && symbols_has(stepper->cell, rule->left))
        *out++ = (Step){index, stepper->end};
    for (size_t s = 0; s < stepper->splits.count; s++) {
        const Split *split = &stepper->splits.items[s];
        if (symbols_has(split->right, rule->right) && symbols_has(split->left, rule->left))
            *out++ = (Step){index, split->cut};
    }
    if (rule->left_nullable && stepper->start < stepper->end &&
        symbols_has(stepper->cell, rule->right))
        *out++ = (Step){index, stepper->start};
    return out;
}

static Step *rule_steps(const Stepper *stepper, uint32_t index, Step *out) {
    const Inference *rule = &stepper->parse.rule_index->rules[index];
    if (rule->kind == INFER_PAIR) return pair_steps(stepper, rule, index, out);
    bool holds = stepper->start == stepper->end;
    if (rule->kind == INFER_UNIT) holds = symbols_has(stepper->cell, rule->left);
    if (rule->kind == INFER_BOTH)
        holds = stepper_holds(stepper, rule->left) && stepper_holds(stepper, rule->right);
    *out = (Step){index, stepper->end};
    return out + holds;
}

/* The rules of one symbol that are worth trying, in order. */
typedef struct {
    uint32_t rules[MAX_CANDIDATES];
    uint32_t count;
    uint32_t looks_left; /* before the search is given up, and every rule is tried */
} Candidates;

static void add_candidate(Candidates *candidates, uint32_t rule) {
    uint32_t at = 0;
    while (at < candidates->count && candidates->rules[at] < rule) at++;
    if (at < candidates->count && candidates->rules[at] == rule) return;
    for (uint32_t later = candidates->count++; later > at; later--)
        candidates->rules[later] = candidates->rules[later - 1];
    candidates->rules[at] = rule;
}

static bool find_candidates(const Digraph *needing, const RuleRange *range, const Symbols *cell,
                            Candidates *candidates) {
    uint32_t symbol = 0;
    for (SymbolWalk walk = symbols_walk(cell); symbols_next(&walk, &symbol);) {
        uint32_t looks = 1 + needing->first[symbol + 1] - needing->first[symbol];
        if (looks > candidates->looks_left) return false;
        candidates->looks_left -= looks;
        for (uint32_t at = needing->first[symbol]; at < needing->first[symbol + 1]; at++) {
            if (needing->to[at] < range->first || needing->to[at] >= range->end) continue;
            if (candidates->count == MAX_CANDIDATES) return false;
            add_candidate(candidates, needing->to[at]);
        }
    }
    return true;
}

/* Of a symbol with many rules, finds the few that the cells allow. False if they are not few. */
static bool narrow_rules(const Stepper *stepper, const RuleRange *range, Candidates *candidates) {
    const Digraph *needing = &stepper->parse.rule_index->needing;
    if (range->end - range->first <= MANY_RULES) return false;
    candidates->count = 0;
    candidates->looks_left = (range->end - range->first) / 4;

    bool few = find_candidates(needing, range, stepper->cell, candidates);
    for (size_t s = 0; few && s < stepper->splits.count; s++)
        few = find_candidates(needing, range, stepper->splits.items[s].right, candidates);
    return few;
}

Status stepper_list(Stepper *stepper, Item item) {
    TRY(stepper_move(stepper, item.start, item.end));
    stepper->steps.count = 0;
    if (!stepper->cell) return list_recovered(stepper, item);

    const RuleRange *range = &stepper->parse.rule_index->symbols[item.symbol];
    size_t most_for_a_rule = stepper->splits.count + 2;
    Candidates candidates;
    bool narrowed = narrow_rules(stepper, range, &candidates);
    uint32_t count = narrowed ? candidates.count : range->end - range->first;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t rule = narrowed ? candidates.rules[i] : range->first + i;
        VECTOR_RESERVE(stepper->parse.context, &stepper->steps, most_for_a_rule);
        Step *steps = stepper->steps.items;
        stepper->steps.count =
            (size_t)(rule_steps(stepper, rule, steps + stepper->steps.count) - steps);
    }
    return stepper_spend(stepper, ((size_t)count + 1) * most_for_a_rule);
}

Status stepper_spend(Stepper *stepper, size_t work) {
    stepper->work += work;
    if (stepper->work - stepper->polled_at < POLL_WORK) return VALIANT_OK;
    stepper->polled_at = stepper->work;
    return context_poll(stepper->parse.context, "reading the chart", -1);
}

void stepper_free(Stepper *stepper) {
    VECTOR_FREE(stepper->parse.context, &stepper->splits);
    VECTOR_FREE(stepper->parse.context, &stepper->steps);
}
