/* Finds the shape of each symbol: which are lists, and which match just one token. */
#include "grammar/binary/anchor_draft.h"

/* Which items of a body an analysis follows: from *from up to *to. */
typedef void Reach(const Draft *draft, Body body, uint32_t *from, uint32_t *to);

static void first_symbol(const Draft *draft, Body body, uint32_t *from, uint32_t *to) {
    *from = 0;
    *to = body.count > 1 && !body_conjunction(draft, body);
}

static void last_symbol(const Draft *draft, Body body, uint32_t *from, uint32_t *to) {
    *to = body.count - 1;
    *from = *to - (body.count > 1 && !body_conjunction(draft, body));
}

static void all_symbols(const Draft *draft, Body body, uint32_t *from, uint32_t *to) {
    (void)draft;
    *from = 0;
    *to = body.count - 1;
}

static void leading_symbols(const Draft *draft, Body body, uint32_t *from, uint32_t *to) {
    first_symbol(draft, body, from, to);
    while (*to && *to + 1 < body.count && draft->symbols.items[body.items[*to - 1]].nullable) ++*to;
}

/* The graph from each symbol to those that `reach` picks from its bodies, and its components. */
static Status follow(Draft *draft, Reach *reach, Digraph *graph, Components *components) {
    draft->arcs.count = 0;
    for (uint32_t s = 0; s < draft->symbols.count; s++) {
        const DraftSymbol *symbol = &draft->symbols.items[s];
        if (symbol->machine.state_count) continue;
        for (uint32_t b = 0, from, to; b < symbol->body_count; b++)
            for (reach(draft, symbol->bodies[b], &from, &to); from < to; from++)
                VECTOR_PUSH(draft->arena.context, &draft->arcs,
                            (Arc){s, symbol->bodies[b].items[from]});
    }
    TRY(context_poll(draft->arena.context, PREPARING, -1));
    TRY(digraph_build(&draft->arena, draft->symbols.count, &draft->arcs, graph));
    return digraph_components(&draft->arena, graph, components);
}

/* ---- Tokens --------------------------------------------------------------------------------- */

static bool is_token(const Draft *draft, uint32_t s) {
    return draft->symbols.items[s].group != NONE && group_of(draft, s)->shape == SHAPE_TOKEN;
}

static bool matches_one_token(const Draft *draft, uint32_t s) {
    const DraftSymbol *symbol = &draft->symbols.items[s];
    for (uint32_t b = 0; b < symbol->body_count; b++) {
        Body body = symbol->bodies[b];
        if (body.count != 2 && !body_conjunction(draft, body)) return false;
        for (uint32_t i = 0; i + 1 < body.count; i++)
            if (!is_token(draft, body.items[i])) return false;
    }
    return true;
}

/* A token's group comes after those of the tokens that it is made of. */
static Status find_tokens(Draft *draft) {
    Digraph graph;
    Components order;
    TRY(follow(draft, all_symbols, &graph, &order));
    for (size_t at = 0; at < draft->symbols.count; at++)
        if (draft->symbols.items[order.members.to[at]].group == NONE &&
            matches_one_token(draft, order.members.to[at]))
            TRY(draft_add_group(draft, order.members.to[at], SHAPE_TOKEN));
    return VALIANT_OK;
}

/* ---- Lists ---------------------------------------------------------------------------------- */

/* The cycles through the symbols at one end of the bodies. */
typedef struct {
    Shape shape;
    Components cycles;
    uint32_t *rank;  /* by symbol */
    uint32_t *group; /* by cycle: its group's number plus one, once it has one */
    bool *grows;     /* by cycle: some turn of it has more than the recursive symbol */
    bool *infix;     /* by cycle: some body recurs at both ends */
} Side;

static Status find_side(Draft *draft, Reach *reach, Side *side) {
    Digraph graph;
    TRY(follow(draft, reach, &graph, &side->cycles));
    ARENA_NEW(&draft->arena, side->rank, draft->symbols.count);
    ARENA_NEW(&draft->arena, side->group, side->cycles.count);
    ARENA_NEW(&draft->arena, side->grows, side->cycles.count);
    ARENA_NEW(&draft->arena, side->infix, side->cycles.count);
    const Digraph *members = &side->cycles.members;
    for (uint32_t at = 0; at < draft->symbols.count; at++)
        side->rank[members->to[at]] = at - members->first[side->cycles.of[members->to[at]]];
    return VALIANT_OK;
}

static void note_recursion(const Draft *draft, uint32_t s, Side *left, Side *right) {
    const DraftSymbol *symbol = &draft->symbols.items[s];
    uint32_t left_cycle = left->cycles.of[s];
    uint32_t right_cycle = right->cycles.of[s];
    for (uint32_t b = 0; b < symbol->body_count && !symbol->machine.state_count; b++) {
        Body body = symbol->bodies[b];
        if (body.count < 3 || body_conjunction(draft, body)) continue;
        bool on_left = left->cycles.of[body.items[0]] == left_cycle;
        bool on_right = right->cycles.of[body.items[body.count - 2]] == right_cycle;
        if (on_left) left->grows[left_cycle] = true;
        if (on_right) right->grows[right_cycle] = true;
        if (on_left && on_right) left->infix[left_cycle] = right->infix[right_cycle] = true;
    }
}

static Status join_list(Draft *draft, uint32_t symbol, Side *side) {
    uint32_t cycle = side->cycles.of[symbol];
    const Digraph *members = &side->cycles.members;
    if (!side->group[cycle]) {
        VECTOR_PUSH(draft->arena.context, &draft->groups,
                    (Group){.shape = side->shape,
                            .members = members->to + members->first[cycle],
                            .member_count = members->first[cycle + 1] - members->first[cycle],
                            .rank = side->rank,
                            .cycle_of = side->cycles.of});
        side->group[cycle] = (uint32_t)draft->groups.count;
    }
    draft->symbols.items[symbol].group = side->group[cycle] - 1;
    return VALIANT_OK;
}

static Status choose_shape(Draft *draft, uint32_t s, Side *left, Side *right) {
    const DraftSymbol *symbol = &draft->symbols.items[s];
    uint32_t left_cycle = left->cycles.of[s];
    uint32_t right_cycle = right->cycles.of[s];
    if (symbol->group != NONE) return VALIANT_OK;
    if (left->grows[left_cycle] && !left->infix[left_cycle]) return join_list(draft, s, left);
    if (right->grows[right_cycle] && !right->infix[right_cycle]) return join_list(draft, s, right);
    /* An infix operator fills its chart however it is written, and then few symbols are best. */
    bool power = s < draft->bnf->symbols.count && draft->bnf->symbols.items[s].kind == SYMBOL_POWER;
    bool called =
        left->infix[left_cycle] || right->infix[right_cycle] || power || is_conjunction(draft, s);
    if (!called && left->cycles.cyclic[left_cycle]) return join_list(draft, s, left);
    return draft_add_group(draft, s, called ? SHAPE_CALLED : SHAPE_SIMPLE);
}

static Status find_fronted(Draft *draft) {
    Digraph graph;
    Components order;
    TRY(follow(draft, leading_symbols, &graph, &order));
    for (size_t at = 0; at < draft->symbols.count; at++) {
        uint32_t s = order.members.to[at];
        DraftSymbol *symbol = &draft->symbols.items[s];
        symbol->fronted = is_list(group_of(draft, s));
        if (group_of(draft, s)->shape != SHAPE_SIMPLE) continue;
        for (uint32_t arc = graph.first[s]; arc < graph.first[s + 1]; arc++)
            if (draft->symbols.items[graph.to[arc]].fronted) symbol->fronted = true;
    }
    return VALIANT_OK;
}

Status draft_find_lists(Draft *draft) {
    Side left = {.shape = SHAPE_LEFT_LIST};
    Side right = {.shape = SHAPE_RIGHT_LIST};
    uint32_t count = (uint32_t)draft->symbols.count;
    for (uint32_t s = 0; s < count; s++)
        if (draft->symbols.items[s].machine.state_count)
            TRY(draft_add_group(draft, s, SHAPE_MACHINE));
    TRY(find_tokens(draft));
    TRY(find_side(draft, first_symbol, &left));
    TRY(find_side(draft, last_symbol, &right));
    for (uint32_t s = 0; s < count; s++) note_recursion(draft, s, &left, &right);
    for (uint32_t s = 0; s < count; s++) TRY(choose_shape(draft, s, &left, &right));
    return find_fronted(draft);
}
