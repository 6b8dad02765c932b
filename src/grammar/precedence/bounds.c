/* Most pairs of bounds allow the same derivations as some other pair. With infix operators alone,
 * only the higher of the two matters, and n levels need n copies rather than n². */
#include "grammar/precedence/rewrite.h"

#include <stdlib.h>

/* Above every level. */
#define NO_OPERATOR (NONE - 1)

static uint32_t operand_at(const Rewrite *rewrite, const Case *of, Side side) {
    if (of->edge[side] == NONE) return NONE;
    uint32_t symbol = rewrite->bnf->productions.items[of->production].symbols[of->edge[side]];
    return rewrite->symbols[symbol].operand ? symbol : NONE;
}

/* Only a case that is always a whole infix operator is known to meet both bounds. */
static Status add_operator(Rewrite *rewrite, const Case *of, Side side) {
    Operator made = {operand_at(rewrite, of, side), {NONE, NONE}};
    if (made.operand == NONE) return VALIANT_OK;

    Side other = opposite(side);
    uint32_t parent = rewrite->bnf->productions.items[of->production].parent;
    made.level[side] = of->level[side];
    if (operand_at(rewrite, of, other) == made.operand && of->edge[other] != of->edge[side] &&
        !rewrite->symbols[parent].one_sided)
        made.level[other] = of->level[other];
    VECTOR_PUSH(rewrite->context, &rewrite->operators[side], made);
    return VALIANT_OK;
}

static int compare_operators(const Operator *x, const Operator *y, Side side) {
    if (x->operand != y->operand) return x->operand < y->operand ? -1 : 1;
    return (x->level[side] > y->level[side]) - (x->level[side] < y->level[side]);
}

static int by_left_level(const void *x, const void *y) { return compare_operators(x, y, LEFT); }
static int by_right_level(const void *x, const void *y) { return compare_operators(x, y, RIGHT); }

static Status list_side(Rewrite *rewrite, Side side) {
    for (size_t c = 0; c < rewrite->cases.count; c++)
        TRY(add_operator(rewrite, &rewrite->cases.items[c], side));
    Operator *operators = rewrite->operators[side].items;
    size_t count = rewrite->operators[side].count;
    if (count > 0)
        qsort(operators, count, sizeof *operators, side == LEFT ? by_left_level : by_right_level);

    size_t symbol_count = rewrite->bnf->symbols.count;
    uint32_t *first = NULL;
    ARENA_NEW(&rewrite->arena, first, symbol_count + 1);
    for (size_t i = 0; i < count; i++) first[operators[i].operand + 1]++;
    for (size_t s = 0; s < symbol_count; s++) first[s + 1] += first[s];
    rewrite->first_operator[side] = first;
    return VALIANT_OK;
}

/* Whether a token and a rule of one operand share a level that is %nonassoc. */
static bool has_nonassoc_conflict(const Rewrite *rewrite) {
    const Operator *tokens = rewrite->operators[LEFT].items;
    const Operator *rules = rewrite->operators[RIGHT].items;
    size_t r = 0;
    for (size_t t = 0; t < rewrite->operators[LEFT].count; t++) {
        Level level = tokens[t].level[LEFT];
        Operator rival = {tokens[t].operand, {NONE, level}};
        while (r < rewrite->operators[RIGHT].count && by_right_level(&rules[r], &rival) < 0) r++;
        if (r < rewrite->operators[RIGHT].count && by_right_level(&rules[r], &rival) == 0 &&
            rewrite->assoc[level] == ASSOC_NONE)
            return true;
    }
    return false;
}

Status list_operators(Rewrite *rewrite) {
    TRY(list_side(rewrite, LEFT));
    TRY(list_side(rewrite, RIGHT));
    rewrite->narrows |= has_nonassoc_conflict(rewrite);
    return VALIANT_OK;
}

/* The least level that can occur on one edge of an operand. Going down that edge, the bound on it
 * stays, while each operator sets the other bound afresh, which may let lower operators in. */
static Level least_on_edge(const Rewrite *rewrite, const Copy *copy, Side side, uint64_t *steps) {
    const uint32_t *first = &rewrite->first_operator[side][copy->operand];
    Level other_bound = copy->bound[opposite(side)];
    for (uint32_t i = first[0]; i < first[1]; ++*steps) {
        const Operator *next = &rewrite->operators[side].items[i++];
        Level level = next->level[side];
        if (!level_within(level, copy->bound[side]) ||
            !level_within(next->level[opposite(side)], other_bound))
            continue;

        Level inner_bound = bound_beside(rewrite, level, side);
        if (inner_bound < other_bound) {
            other_bound = inner_bound;
            i = first[0];
        } else if (level != UNRANKED) {
            return level;
        }
    }
    return NO_OPERATOR;
}

Status tighten_bounds(Rewrite *rewrite, Copy *copy) {
    uint64_t steps = 0;
    Level left = least_on_edge(rewrite, copy, LEFT, &steps);
    Level right = least_on_edge(rewrite, copy, RIGHT, &steps);
    copy->bound[LEFT] = left;
    copy->bound[RIGHT] = right;
    return step_budget_spend(&rewrite->budget, steps / 8);
}
