/* Finds by which ends productions are recursive, and from that the operands. */
#include "grammar/precedence/rewrite.h"

#include "grammar/precedence/declarations.h"

/* ---- Edges ---------------------------------------------------------------------------------- */

static void set_ordered_edges(const Rule *rule, const Production *production,
                              ProductionFacts *facts) {
    if (production->parent != rule->name || production->length < 2) return;
    if (rule_opens_left(rule)) facts->edge[LEFT] = 0;
    if (rule_opens_right(rule)) facts->edge[RIGHT] = production->length - 1;
}

/* The rank of a production whose symbols from `length` on are empty. A shift-reduce parser must
 * then choose whether to reduce the first of those, so if that is a name, its empty rule decides.
 */
static RuleRank rank_when_short(const Rewrite *rewrite, const Production *production,
                                uint32_t length) {
    const Bnf *bnf = rewrite->bnf;
    const Digraph *of = &bnf->productions_of;
    uint32_t next = production->symbols[length];
    if (bnf->symbols.items[next].kind != SYMBOL_NAME) return rule_rank(rewrite, production, length);

    for (uint32_t p = of->first[next]; p < of->first[next + 1]; p++)
        if (bnf->productions.items[of->to[p]].length == 0)
            return rule_rank(rewrite, &bnf->productions.items[of->to[p]], 0);
    return (RuleRank){UNRANKED, NONE};
}

static void set_declared_edges(const Rewrite *rewrite, const Production *production,
                               ProductionFacts *facts) {
    uint32_t length = production->length;
    if (length == 0 || rewrite->symbols[production->parent].opaque) return;
    facts->edge[LEFT] = 0;
    facts->edge[RIGHT] = length - 1;

    while (length > 0 && may_be_empty(rewrite, production->symbols[length - 1])) length--;
    if (length == 0 || length == production->length) return;
    facts->short_rank = rank_when_short(rewrite, production, length);
    if (is_ranked(facts->short_rank)) facts->short_edge = length - 1;
}

static ProductionFacts possible_edges(const Rewrite *rewrite, const Production *production) {
    const Rule *rule = &rewrite->written->rules.items[production->rule];
    ProductionFacts facts = {
        .edge = {NONE, NONE}, .short_edge = NONE, .ordered = rule->ordered != ASSOC_UNSTATED};
    if (facts.ordered)
        set_ordered_edges(rule, production, &facts);
    else if (rewrite->declared > 0)
        set_declared_edges(rewrite, production, &facts);
    return facts;
}

static Status add_edge_arc(Rewrite *rewrite, const Production *production, uint32_t position) {
    if (position != NONE)
        VECTOR_PUSH(rewrite->context, &rewrite->arcs,
                    (Arc){production->parent, production->symbols[position]});
    return VALIANT_OK;
}

static Status find_cycles(Rewrite *rewrite, Side side) {
    const Bnf *bnf = rewrite->bnf;
    rewrite->arcs.count = 0;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const ProductionFacts *facts = &rewrite->productions[p];
        TRY(add_edge_arc(rewrite, &bnf->productions.items[p], facts->edge[side]));
        if (side == RIGHT)
            TRY(add_edge_arc(rewrite, &bnf->productions.items[p], facts->short_edge));
    }

    Digraph graph;
    TRY(digraph_build(&rewrite->arena, bnf->symbols.count, &rewrite->arcs, &graph));
    return digraph_components(&rewrite->arena, &graph, &rewrite->cycles[side]);
}

static void keep_if_recursive(const Rewrite *rewrite, const Production *production, Side side,
                              uint32_t *position) {
    const uint32_t *cycle_of = rewrite->cycles[side].of;
    if (*position != NONE &&
        cycle_of[production->symbols[*position]] != cycle_of[production->parent])
        *position = NONE;
}

static bool is_recursive(const Rewrite *rewrite, uint32_t symbol, Side side) {
    return rewrite->cycles[side].cyclic[rewrite->cycles[side].of[symbol]];
}

Status find_edges(Rewrite *rewrite) {
    const Bnf *bnf = rewrite->bnf;
    ARENA_NEW(&rewrite->arena, rewrite->productions, bnf->productions.count);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        rewrite->productions[p] = possible_edges(rewrite, &bnf->productions.items[p]);
        TRY(step_budget_spend(&rewrite->budget, 1));
    }
    TRY(find_cycles(rewrite, LEFT));
    TRY(find_cycles(rewrite, RIGHT));

    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        ProductionFacts *facts = &rewrite->productions[p];
        keep_if_recursive(rewrite, production, LEFT, &facts->edge[LEFT]);
        keep_if_recursive(rewrite, production, RIGHT, &facts->edge[RIGHT]);
        keep_if_recursive(rewrite, production, RIGHT, &facts->short_edge);
        facts->rank = facts->ordered || facts->edge[RIGHT] != NONE
                          ? rule_rank(rewrite, production, production->length)
                          : (RuleRank){UNRANKED, NONE};
    }

    /* Whether an operand is empty depends on the bracketing, so no level may depend on that. */
    for (uint32_t s = 0; s < bnf->symbols.count; s++)
        rewrite->symbols[s].opaque |= bnf->symbols.items[s].nullable &&
                                      is_recursive(rewrite, s, LEFT) &&
                                      is_recursive(rewrite, s, RIGHT);
    return VALIANT_OK;
}

/* ---- Operands ------------------------------------------------------------------------------- */

/* An operand stands before a ranked token in one production, and ends a ranked one. */
static Status mark_operands(Rewrite *rewrite) {
    const Bnf *bnf = rewrite->bnf;
    bool *ends_rule = NULL;
    ARENA_NEW(&rewrite->arena, ends_rule, bnf->symbols.count);
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const uint32_t *symbols = bnf->productions.items[p].symbols;
        const ProductionFacts *facts = &rewrite->productions[p];
        if (facts->edge[RIGHT] != NONE && is_ranked(facts->rank))
            ends_rule[symbols[facts->edge[RIGHT]]] = true;
        if (facts->short_edge != NONE) ends_rule[symbols[facts->short_edge]] = true;
    }

    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        const ProductionFacts *facts = &rewrite->productions[p];
        if (facts->edge[LEFT] == NONE || !ends_rule[production->symbols[0]]) continue;
        if (facts->ordered || may_start_ranked(rewrite, production, 1))
            rewrite->symbols[production->symbols[0]].operand = true;
    }
    return VALIANT_OK;
}

/* The symbol that `symbol` derives by a unit production, if that is its only recursive one. */
static uint32_t sole_recursive_unit(const Rewrite *rewrite, uint32_t symbol) {
    const Digraph *of = &rewrite->bnf->productions_of;
    uint32_t unit = NONE;
    for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++) {
        const Production *production = &rewrite->bnf->productions.items[of->to[p]];
        const ProductionFacts *facts = &rewrite->productions[of->to[p]];
        if (facts->edge[LEFT] == NONE && facts->edge[RIGHT] == NONE && facts->short_edge == NONE)
            continue;
        if (unit != NONE || production->length != 1) return NONE;
        unit = production->symbols[0];
    }
    return unit;
}

/* A symbol that holds all the operators of an operand derives every bracketing of them too. */
static void mark_actors(Rewrite *rewrite, uint32_t operand) {
    rewrite->symbols[operand].acts_as = operand;
    for (uint32_t s = sole_recursive_unit(rewrite, operand);
         s != NONE && !rewrite->symbols[s].operand && rewrite->symbols[s].acts_as == NONE;
         s = sole_recursive_unit(rewrite, s))
        rewrite->symbols[s].acts_as = operand;
}

static Status push_one_sided(Rewrite *rewrite, const Production *production, uint32_t position) {
    if (position == NONE) return VALIANT_OK;
    SymbolFacts *facts = &rewrite->symbols[production->symbols[position]];
    if (facts->operand || facts->one_sided) return VALIANT_OK;
    facts->one_sided = true;
    VECTOR_PUSH(rewrite->context, &rewrite->key, production->symbols[position]);
    return VALIANT_OK;
}

static bool passes_both_bounds(const Production *production, const ProductionFacts *facts) {
    return production->length == 1 && facts->edge[LEFT] == facts->edge[RIGHT];
}

static Status mark_one_sided(Rewrite *rewrite) {
    const Bnf *bnf = rewrite->bnf;
    Indices *pending = &rewrite->key;
    pending->count = 0;
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        const ProductionFacts *facts = &rewrite->productions[p];
        if (passes_both_bounds(production, facts)) continue;
        TRY(push_one_sided(rewrite, production, facts->edge[LEFT]));
        TRY(push_one_sided(rewrite, production, facts->edge[RIGHT]));
        TRY(push_one_sided(rewrite, production, facts->short_edge));
    }

    const Digraph *of = &bnf->productions_of;
    while (pending->count > 0) {
        uint32_t symbol = pending->items[--pending->count];
        for (uint32_t p = of->first[symbol]; p < of->first[symbol + 1]; p++)
            TRY(push_one_sided(rewrite, &bnf->productions.items[of->to[p]],
                               rewrite->productions[of->to[p]].edge[LEFT]));
    }
    return VALIANT_OK;
}

Status find_operands(Rewrite *rewrite, bool *found) {
    TRY(mark_operands(rewrite));

    *found = false;
    for (uint32_t s = 0; s < rewrite->bnf->symbols.count; s++) {
        if (!rewrite->symbols[s].operand) continue;
        mark_actors(rewrite, s);
        *found = true;
    }
    return mark_one_sided(rewrite);
}
