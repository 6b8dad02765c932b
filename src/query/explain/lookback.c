#include "query/explain/lookback.h"

#include "grammar/bnf/analysis.h"

/* The window times the number of dotted rules stays below this, unless the window is one token. */
enum { LOOKBACK_EFFORT = 1 << 15 };

/* ---- The dotted rules ----------------------------------------------------------------------- */

typedef struct {
    Arcs starts, uses, corners;
} Links;

static Status add_production(Lookback *lookback, const Production *production, Links *links) {
    Context *context = lookback->arena.context;
    uint32_t parent = production->parent;
    /* A conjunction is taken for its first part. */
    uint32_t length = production->positives ? 1 : production->length;
    VECTOR_PUSH(context, &links->starts, (Arc){parent, (uint32_t)lookback->dotted.count});

    bool at_front = true;
    for (uint32_t dot = 0; dot < length; dot++) {
        uint32_t next = production->symbols[dot];
        uint32_t terminal = lookback->bnf->symbols.items[next].terminal;
        if (terminal != NONE) next = lookback->first_terminal + terminal;
        VECTOR_PUSH(context, &links->uses, (Arc){next, (uint32_t)lookback->dotted.count});
        VECTOR_PUSH(context, &lookback->dotted, (Dotted){parent, dot, next});
        if (at_front) VECTOR_PUSH(context, &links->corners, (Arc){parent, next});
        at_front = at_front && lookback_nullable(lookback, next);
    }
    VECTOR_PUSH(context, &lookback->dotted, (Dotted){parent, length, NONE});
    return VALIANT_OK;
}

static Status index_rules(Lookback *lookback, Links *links) {
    const Bnf *bnf = lookback->bnf;
    Arena *arena = &lookback->arena;
    Production top = {.parent = lookback->first_terminal - 1, .length = 1, .symbols = &bnf->start};
    TRY(add_production(lookback, &top, links));
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *production = &bnf->productions.items[p];
        if (bnf->symbols.items[production->parent].reachable &&
            production_productive(bnf, production))
            TRY(add_production(lookback, production, links));
    }

    TRY(digraph_build(arena, lookback->symbol_count, &links->starts, &lookback->starts));
    TRY(digraph_build(arena, lookback->symbol_count, &links->uses, &lookback->uses));
    TRY(digraph_build(arena, lookback->symbol_count, &links->corners, &lookback->corners));
    for (size_t i = 0; i < links->corners.count; i++)
        links->corners.items[i] = (Arc){links->corners.items[i].to, links->corners.items[i].from};
    TRY(digraph_build(arena, lookback->symbol_count, &links->corners, &lookback->parents));

    ARENA_NEW(arena, lookback->is_lead, lookback->symbol_count);
    ARENA_NEW(arena, lookback->origins, lookback->dotted.count);
    ARENA_NEW(arena, lookback->completed, lookback->symbol_count);
    ARENA_NEW(arena, lookback->waiting, lookback->symbol_count);
    for (size_t symbol = 0; symbol < lookback->symbol_count; symbol++)
        lookback->waiting[symbol] = NONE;

    size_t window = LOOKBACK_EFFORT / lookback->dotted.count;
    lookback->window = window > MAX_LOOKBACK ? MAX_LOOKBACK : window ? (uint32_t)window : 1;
    return VALIANT_OK;
}

Status lookback_create(const Grammar *grammar, Lookback **lookback) {
    Context *context = grammar->context;
    const Bnf *bnf = bnf_unranked(&grammar->bnf);
    Lookback *made = memory_take(context, 1, sizeof *made);
    if (!made) return memory_failure(context);
    *made = (Lookback){.arena = {.context = context},
                       .grammar = grammar,
                       .bnf = bnf,
                       .first_terminal = (uint32_t)bnf->symbols.count + 1,
                       .symbol_count =
                           (uint32_t)(bnf->symbols.count + 1 + grammar->bnf.terminals.count)};

    Links links = {.starts = {0}};
    Status status = index_rules(made, &links);
    VECTOR_FREE(context, &links.starts);
    VECTOR_FREE(context, &links.uses);
    VECTOR_FREE(context, &links.corners);
    if (status == VALIANT_OK)
        *lookback = made;
    else
        lookback_free(made);
    return status;
}

void lookback_free(Lookback *lookback) {
    if (!lookback) return;
    Context *context = lookback->arena.context;
    VECTOR_FREE(context, &lookback->dotted);
    VECTOR_FREE(context, &lookback->items);
    VECTOR_FREE(context, &lookback->leads);
    arena_free(&lookback->arena);
    memory_free(context, lookback);
}

/* ---- The next token ------------------------------------------------------------------------- */

static void forget_leads(Lookback *lookback) {
    while (lookback->leads.count > 0)
        lookback->is_lead[lookback->leads.items[--lookback->leads.count]] = false;
}

static Status add_lead(Lookback *lookback, uint32_t symbol) {
    if (lookback->is_lead[symbol]) return VALIANT_OK;
    VECTOR_PUSH(lookback->arena.context, &lookback->leads, symbol);
    lookback->is_lead[symbol] = true;
    return VALIANT_OK;
}

/* Prepares for the set before `token`. */
static Status look_ahead(Lookback *lookback, const uint32_t *kinds, uint32_t token, uint32_t end) {
    const Digraph *terminals = &lookback->grammar->alphabet.terminals_of;
    const Digraph *parents = &lookback->parents;
    forget_leads(lookback);
    if (token == end) return VALIANT_OK;

    for (uint32_t t = terminals->first[kinds[token]]; t < terminals->first[kinds[token] + 1]; t++)
        TRY(add_lead(lookback, lookback->first_terminal + terminals->to[t]));
    for (size_t i = 0; i < lookback->leads.count; i++) {
        uint32_t symbol = lookback->leads.items[i];
        for (uint32_t p = parents->first[symbol]; p < parents->first[symbol + 1]; p++)
            TRY(add_lead(lookback, parents->to[p]));
    }
    return VALIANT_OK;
}

static bool can_go_on(const Lookback *lookback, uint32_t dotted) {
    uint32_t next = lookback->dotted.items[dotted].next;
    return lookback->leads.count == 0 || next == NONE || lookback->is_lead[next] ||
           lookback_nullable(lookback, next);
}

/* ---- The sets ------------------------------------------------------------------------------- */

static Status add_item(Lookback *lookback, uint32_t dotted, uint16_t origin) {
    if (lookback->origins[dotted] >> origin & 1 || !can_go_on(lookback, dotted)) return VALIANT_OK;
    VECTOR_PUSH(lookback->arena.context, &lookback->items,
                (DottedItem){dotted, origin, lookback->last, NONE});
    lookback->origins[dotted] |= (uint32_t)1 << origin;
    return VALIANT_OK;
}

/* Moves the dot past `symbol` in each item of set `origin`. */
static Status advance(Lookback *lookback, uint32_t symbol, uint16_t origin) {
    const Digraph *uses = &lookback->uses;
    if (origin == UNKNOWN_ORIGIN) {
        for (uint32_t u = uses->first[symbol]; u < uses->first[symbol + 1]; u++)
            TRY(add_item(lookback, uses->to[u] + 1, UNKNOWN_ORIGIN));
        return VALIANT_OK;
    }

    for (uint32_t i = lookback->waiting[symbol]; i != NONE;) {
        DottedItem item = lookback->items.items[i];
        if (item.set < origin) break;
        if (item.set == origin) TRY(add_item(lookback, item.dotted + 1, item.origin));
        i = item.older;
    }
    return VALIANT_OK;
}

static Status complete(Lookback *lookback, uint32_t symbol, uint16_t origin) {
    if (origin == lookback->last || lookback->completed[symbol] >> origin & 1) return VALIANT_OK;
    lookback->completed[symbol] |= (uint32_t)1 << origin;
    return advance(lookback, symbol, origin);
}

/* A nullable symbol is stepped over here, so no empty match need be completed. */
static Status predict(Lookback *lookback, uint32_t index, uint32_t symbol) {
    const Digraph *starts = &lookback->starts;
    uint32_t older = lookback->waiting[symbol];
    lookback->items.items[index].older = older;
    lookback->waiting[symbol] = index;

    DottedItem item = lookback->items.items[index];
    if (lookback_nullable(lookback, symbol)) TRY(add_item(lookback, item.dotted + 1, item.origin));
    if (older != NONE && older >= lookback->last_first) return VALIANT_OK;
    for (uint32_t s = starts->first[symbol]; s < starts->first[symbol + 1]; s++)
        TRY(add_item(lookback, starts->to[s], lookback->last));
    return VALIANT_OK;
}

static Status close_set(Lookback *lookback) {
    size_t steps = 0;
    for (size_t i = lookback->last_first; i < lookback->items.count; i++) {
        DottedItem item = lookback->items.items[i];
        Dotted dotted = lookback->dotted.items[item.dotted];
        TRY(dotted.next == NONE ? complete(lookback, dotted.parent, item.origin)
                                : predict(lookback, (uint32_t)i, dotted.next));
        TRY(context_tick(lookback->arena.context, "explaining", &steps));
    }
    return VALIANT_OK;
}

static void open_set(Lookback *lookback) {
    for (size_t i = lookback->last_first; i < lookback->items.count; i++) {
        uint32_t dotted = lookback->items.items[i].dotted;
        lookback->origins[dotted] = 0;
        lookback->completed[lookback->dotted.items[dotted].parent] = 0;
    }
    lookback->last_first = lookback->items.count;
    lookback->last++;
}

Status lookback_step(Lookback *lookback, const uint32_t *terminals, size_t count, bool *fits) {
    uint16_t origin = lookback->last;
    open_set(lookback);
    assert(lookback->last < 32); /* an origin is a bit of a uint32_t */
    for (size_t i = 0; i < count; i++)
        TRY(advance(lookback, lookback->first_terminal + terminals[i], origin));

    *fits = lookback->items.count > lookback->last_first;
    for (size_t i = 0; i < count && !*fits; i++)
        TRY(advance(lookback, lookback->first_terminal + terminals[i], UNKNOWN_ORIGIN));
    return close_set(lookback);
}

Status lookback_step_kind(Lookback *lookback, uint32_t kind, bool *fits) {
    const Digraph *terminals = &lookback->grammar->alphabet.terminals_of;
    return lookback_step(lookback, terminals->to + terminals->first[kind],
                         terminals->first[kind + 1] - terminals->first[kind], fits);
}

static void forget_sets(Lookback *lookback) {
    open_set(lookback);
    for (size_t i = 0; i < lookback->items.count; i++) {
        uint32_t next = lookback->dotted.items[lookback->items.items[i].dotted].next;
        if (next != NONE) lookback->waiting[next] = NONE;
    }
    lookback->items.count = lookback->last_first = 0;
    lookback->last = UNKNOWN_ORIGIN;
}

Status lookback_read(Lookback *lookback, const uint32_t *kinds, uint32_t end) {
    uint32_t token = end > lookback->window ? end - lookback->window : 0;
    forget_sets(lookback);
    if (token == 0) {
        open_set(lookback);
        TRY(look_ahead(lookback, kinds, 0, end));
        TRY(add_item(lookback, 0, UNKNOWN_ORIGIN)); /* the dot before the start symbol */
        TRY(close_set(lookback));
    }

    for (bool fits = false; token < end; token++) {
        TRY(look_ahead(lookback, kinds, token + 1, end));
        TRY(lookback_step_kind(lookback, kinds[token], &fits));
    }
    return VALIANT_OK;
}
