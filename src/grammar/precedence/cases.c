/* Splits productions into cases with definite levels. E -> E ('+' | '*') E has two. */
#include "grammar/precedence/rewrite.h"

/* Splits each of the lists at hand by what starts at `from`, unless that is NONE. */
static Status split_at(Rewrite *rewrite, const Production *production, uint32_t from) {
    if (from == NONE) return VALIANT_OK;
    StartLists *lists = rewrite->lists;
    lists[1].count = 0;
    for (size_t i = 0; i < lists[0].count; i++)
        TRY(split_starts(rewrite, production, lists[0].items[i], from, START_ANY, &lists[1]));

    StartLists split = lists[1];
    lists[1] = lists[0];
    lists[0] = split;
    return VALIANT_OK;
}

static bool starts_with_operand(const Rewrite *rewrite, uint32_t number) {
    return rewrite->productions[number].edge[LEFT] != NONE &&
           rewrite->symbols[rewrite->bnf->productions.items[number].symbols[0]].operand;
}

static Status split_production(Rewrite *rewrite, uint32_t number) {
    const Production *production = &rewrite->bnf->productions.items[number];
    const ProductionFacts *facts = &rewrite->productions[number];
    rewrite->lists[0].count = 0;
    VECTOR_PUSH(rewrite->context, &rewrite->lists[0], NULL);
    if (facts->ordered) return VALIANT_OK;

    if (starts_with_operand(rewrite, number)) TRY(split_at(rewrite, production, 1));
    TRY(split_at(rewrite, production, facts->rank.group_at));
    if (facts->short_edge != NONE) {
        TRY(split_at(rewrite, production, facts->short_edge + 1));
        TRY(split_at(rewrite, production, facts->short_rank.group_at));
    }

    const Digraph *of = &rewrite->danglings_of;
    for (uint32_t d = of->first[number]; d < of->first[number + 1]; d++) {
        const Dangling *dangling = &rewrite->danglings.items[of->to[d]];
        if (dangling->longer == number && dangling->gives)
            TRY(split_at(rewrite, production, dangling->at));
    }
    return VALIANT_OK;
}

static Level level_from(const Production *production, const uint32_t *starts, uint32_t from) {
    uint32_t start = start_from(production, starts, from);
    return start == START_EMPTY ? UNRANKED : start;
}

static Case make_case(const Rewrite *rewrite, uint32_t number, const uint32_t *starts) {
    const Production *production = &rewrite->bnf->productions.items[number];
    const ProductionFacts *facts = &rewrite->productions[number];
    Case made = {number, starts, {facts->edge[LEFT], facts->edge[RIGHT]}, {UNRANKED, UNRANKED}};

    RuleRank rank = facts->rank;
    if (facts->short_edge != NONE &&
        start_from(production, starts, facts->short_edge + 1) == START_EMPTY) {
        made.edge[RIGHT] = facts->short_edge;
        rank = facts->short_rank;
    }
    made.level[RIGHT] =
        rank.group_at == NONE ? rank.level : level_from(production, starts, rank.group_at);

    if (facts->ordered)
        made.level[LEFT] = rank.level;
    else if (starts_with_operand(rewrite, number))
        made.level[LEFT] = level_from(production, starts, 1);
    return made;
}

static Status add_cases(Rewrite *rewrite, uint32_t production) {
    TRY(split_production(rewrite, production));
    for (size_t i = 0; i < rewrite->lists[0].count; i++) {
        Case made = make_case(rewrite, production, rewrite->lists[0].items[i]);
        if (case_has_barred_suffix(rewrite, &made))
            rewrite->narrows = true;
        else
            VECTOR_PUSH(rewrite->context, &rewrite->cases, made);
    }
    return step_budget_spend(&rewrite->budget, 1);
}

Status make_cases(Rewrite *rewrite) {
    uint32_t count = (uint32_t)rewrite->bnf->productions.count;
    ARENA_NEW(&rewrite->arena, rewrite->first_case, count + 1);
    for (uint32_t p = 0; p < count; p++) {
        TRY(add_cases(rewrite, p));
        rewrite->first_case[p + 1] = (uint32_t)rewrite->cases.count;
    }
    return VALIANT_OK;
}
