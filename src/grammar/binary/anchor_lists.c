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

/* Those that cover the whole of the body. */
static void sole_symbols(const Draft *draft, Body body, uint32_t *from, uint32_t *to) {
    *from = 0;
    *to = body.count == 2 || body_conjunction(draft, body) ? body.count - 1 : 0;
}

static void leading_symbols(const Draft *draft, Body body, uint32_t *from, uint32_t *to) {
    first_symbol(draft, body, from, to);
    while (*to && *to + 1 < body.count && draft->symbols.items[body.items[*to - 1]].nullable) ++*to;
}

static void trailing_symbols(const Draft *draft, Body body, uint32_t *from, uint32_t *to) {
    last_symbol(draft, body, from, to);
    while (*from<*to && * from> 0 && draft->symbols.items[body.items[*from]].nullable) --*from;
}

/* The graph from each symbol to those that `reach` picks from its bodies, and its components.
 * With `ungrouped`, only from the symbols that have no group yet. */
static Status follow(Draft *draft, Reach *reach, bool ungrouped, Digraph *graph,
                     Components *components) {
    draft->arcs.count = 0;
    for (uint32_t s = 0; s < draft->symbols.count; s++) {
        const DraftSymbol *symbol = &draft->symbols.items[s];
        if (symbol->machine.state_count || (ungrouped && symbol->group != NONE)) continue;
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
    TRY(follow(draft, sole_symbols, true, &graph, &order));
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
    bool *infix;     /* by cycle: some body has a member at both ends */
} Side;

static void note_growth(const Draft *draft, uint32_t s, Side *side) {
    const DraftSymbol *symbol = &draft->symbols.items[s];
    uint32_t cycle = side->cycles.of[s];
    for (uint32_t b = 0; b < symbol->body_count; b++) {
        Body body = symbol->bodies[b];
        if (body.count < 3 || body_conjunction(draft, body)) continue;
        bool first = side->cycles.of[body.items[0]] == cycle;
        bool last = side->cycles.of[body.items[body.count - 2]] == cycle;
        side->grows[cycle] |= side->shape == SHAPE_LEFT_LIST ? first : last;
        side->infix[cycle] |= side->shape == SHAPE_LEFT_LIST && first && last;
    }
}

/* No cycle passes through a symbol that already has a group. */
static Status find_side(Draft *draft, Reach *reach, Side *side) {
    Digraph graph;
    TRY(follow(draft, reach, true, &graph, &side->cycles));
    ARENA_NEW(&draft->arena, side->rank, draft->symbols.count);
    ARENA_NEW(&draft->arena, side->group, side->cycles.count);
    ARENA_NEW(&draft->arena, side->grows, side->cycles.count);
    ARENA_NEW(&draft->arena, side->infix, side->cycles.count);

    const Digraph *members = &side->cycles.members;
    for (uint32_t at = 0; at < draft->symbols.count; at++) {
        uint32_t s = members->to[at];
        side->rank[s] = at - members->first[side->cycles.of[s]];
        if (side->cycles.cyclic[side->cycles.of[s]]) note_growth(draft, s, side);
    }
    return VALIANT_OK;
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

/* An infix operator fills its chart however it is written, and then few symbols are best. */
static Status group_growing(Draft *draft, Side *side) {
    for (uint32_t s = 0; s < draft->symbols.count; s++) {
        uint32_t cycle = side->cycles.of[s];
        if (side->infix[cycle])
            TRY(draft_add_group(draft, s, SHAPE_CALLED));
        else if (side->grows[cycle])
            TRY(join_list(draft, s, side));
    }
    return VALIANT_OK;
}

/* A cycle of unit rules is a list too, though it never grows. */
static Status group_other(Draft *draft, uint32_t s, Side *left) {
    bool power = s < draft->bnf->symbols.count && draft->bnf->symbols.items[s].kind == SYMBOL_POWER;
    if (power || is_conjunction(draft, s)) return draft_add_group(draft, s, SHAPE_CALLED);
    if (left->cycles.cyclic[left->cycles.of[s]]) return join_list(draft, s, left);
    return draft_add_group(draft, s, SHAPE_SIMPLE);
}

static bool *openness(DraftSymbol *symbol, bool at_front) {
    return at_front ? &symbol->fronted : &symbol->tailed;
}

static Status find_open(Draft *draft, bool at_front) {
    Digraph graph;
    Components order;
    TRY(follow(draft, at_front ? leading_symbols : trailing_symbols, false, &graph, &order));
    for (size_t at = 0; at < draft->symbols.count; at++) {
        uint32_t s = order.members.to[at];
        bool *open = openness(&draft->symbols.items[s], at_front);
        *open = is_list(group_of(draft, s));
        if (group_of(draft, s)->shape != SHAPE_SIMPLE) continue;
        for (uint32_t arc = graph.first[s]; arc < graph.first[s + 1]; arc++)
            *open |= *openness(&draft->symbols.items[graph.to[arc]], at_front);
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
    TRY(group_growing(draft, &left));
    TRY(find_side(draft, last_symbol, &right));
    TRY(group_growing(draft, &right));
    for (uint32_t s = 0; s < count; s++)
        if (draft->symbols.items[s].group == NONE) TRY(group_other(draft, s, &left));

    TRY(find_open(draft, true));
    return find_open(draft, false);
}
