#include "tools/cover/shortest.h"

#include "base/priority.h"
#include "grammar/bnf/analysis.h"

#include <string.h>

static const char STAGE[] = "finding short sentences";

static uint64_t add_costs(uint64_t x, uint64_t y) {
    if (x == IMPOSSIBLE || y == IMPOSSIBLE) return IMPOSSIBLE;
    return x + y < DEAREST ? x + y : DEAREST;
}

uint64_t shortest_through(const Shortest *shortest, uint32_t production) {
    uint32_t parent = shortest->bnf->productions.items[production].parent;
    return add_costs(shortest->symbols[parent].outside, shortest->costs[production]);
}

uint64_t shortest_around(const Shortest *shortest, uint32_t production, uint32_t symbol) {
    uint64_t whole = shortest_through(shortest, production);
    assert(whole != IMPOSSIBLE && whole >= shortest->symbols[symbol].inside);
    return whole < DEAREST ? whole - shortest->symbols[symbol].inside : DEAREST;
}

/* ---- The queue ------------------------------------------------------------------------------ */

/* A cost that a symbol can have, by way of a production or a token class. */
typedef struct {
    uint64_t cost;
    uint32_t symbol, way;
} Offer;

typedef struct {
    Context *context;
    Shortest *shortest;
    VECTOR(Offer) offers;
    Buffer text;
    size_t steps;
} Search;

static bool offer_precedes(void *items, size_t i, size_t j) {
    const Offer *x = (Offer *)items + i;
    const Offer *y = (Offer *)items + j;
    if (x->cost != y->cost) return x->cost < y->cost;
    return x->way != y->way ? x->way < y->way : x->symbol < y->symbol;
}

static void offer_swap(void *items, size_t i, size_t j) {
    Offer *offers = items;
    Offer kept = offers[i];
    offers[i] = offers[j];
    offers[j] = kept;
}

static const Priority CHEAPEST_FIRST = {offer_precedes, offer_swap};

static Status make_offer(Search *search, Offer offer) {
    VECTOR_PUSH(search->context, &search->offers, offer);
    priority_insert(CHEAPEST_FIRST, search->offers.items, search->offers.count - 1);
    return context_tick(search->context, STAGE, &search->steps);
}

static Offer take_offer(Search *search) {
    priority_extract(CHEAPEST_FIRST, search->offers.items, search->offers.count);
    return search->offers.items[--search->offers.count];
}

/* ---- Inside --------------------------------------------------------------------------------- */

static Status price_classes(Search *search) {
    Shortest *shortest = search->shortest;
    TokenClasses *classes = &shortest->classes;
    Buffer *text = &search->text;
    ARENA_NEW(&shortest->arena, shortest->class_costs, classes->count);
    for (uint32_t c = 0; c < classes->count; c++) {
        bool spelt = false;
        text->size = 0;
        token_classes_spell(classes, c, 0, text);
        TRY(token_classes_finish(classes, text, &spelt));
        const char *bytes = buffer_string(text);
        bool ends_line = memchr(bytes, '\n', text->size) || memchr(bytes, '\r', text->size);
        shortest->class_costs[c] = ends_line ? LINE_END_COST : 1;
        TRY(context_tick(search->context, STAGE, &search->steps));
    }
    return VALIANT_OK;
}

static Status offer_terminal(Search *search, uint32_t symbol, uint32_t terminal) {
    const Shortest *shortest = search->shortest;
    const Digraph *of = &shortest->classes.classes_of;
    Offer best = {IMPOSSIBLE, symbol, NONE};
    for (uint32_t c = of->first[terminal]; c < of->first[terminal + 1]; c++)
        if (shortest->class_costs[of->to[c]] < best.cost)
            best = (Offer){shortest->class_costs[of->to[c]], symbol, of->to[c]};
    return best.way == NONE ? VALIANT_OK : make_offer(search, best);
}

/* The costs of all that it must match are settled. */
static Status offer_production(Search *search, uint32_t number) {
    Shortest *shortest = search->shortest;
    const Production *production = &shortest->bnf->productions.items[number];
    uint64_t cost = 0;
    for (uint32_t i = 0; i < production_matched(production); i++) {
        uint64_t part = shortest->symbols[production->symbols[i]].inside;
        if (!production->positives)
            cost = add_costs(cost, part);
        else if (part > cost)
            cost = part;
    }
    shortest->costs[number] = cost;
    return make_offer(search, (Offer){cost, production->parent, number});
}

/* Offers the terminals and the empty productions, and counts what the others wait for. */
static Status start_inside(Search *search, uint32_t *missing) {
    Shortest *shortest = search->shortest;
    const Bnf *bnf = shortest->bnf;
    for (uint32_t s = 0; s < bnf->symbols.count; s++) {
        shortest->symbols[s] = (Cheapest){IMPOSSIBLE, IMPOSSIBLE, NONE, NONE};
        uint32_t terminal = bnf->symbols.items[s].terminal;
        if (terminal != NONE) TRY(offer_terminal(search, s, terminal));
    }
    for (uint32_t p = 0; p < bnf->productions.count; p++) {
        shortest->costs[p] = IMPOSSIBLE;
        missing[p] = production_matched(&bnf->productions.items[p]);
        if (missing[p] == 0) TRY(offer_production(search, p));
    }
    return VALIANT_OK;
}

static Status find_inside(Search *search) {
    Shortest *shortest = search->shortest;
    const Digraph *uses = &shortest->uses;
    uint32_t *missing = NULL;
    ARENA_NEW(&shortest->arena, missing, shortest->bnf->productions.count);
    TRY(start_inside(search, missing));

    while (search->offers.count > 0) {
        Offer offer = take_offer(search);
        Cheapest *symbol = &shortest->symbols[offer.symbol];
        if (symbol->inside != IMPOSSIBLE) continue;
        symbol->inside = offer.cost;
        symbol->down = offer.way;
        for (uint32_t u = uses->first[offer.symbol]; u < uses->first[offer.symbol + 1]; u++)
            if (--missing[uses->to[u]] == 0) TRY(offer_production(search, uses->to[u]));
    }
    return VALIANT_OK;
}

/* ---- Outside -------------------------------------------------------------------------------- */

static Status offer_children(Search *search, uint32_t number) {
    const Shortest *shortest = search->shortest;
    const Production *production = &shortest->bnf->productions.items[number];
    if (shortest->costs[number] == IMPOSSIBLE) return VALIANT_OK;
    for (uint32_t i = 0; i < production_matched(production); i++) {
        uint32_t child = production->symbols[i];
        if (shortest->symbols[child].outside == IMPOSSIBLE)
            TRY(make_offer(search,
                           (Offer){shortest_around(shortest, number, child), child, number}));
    }
    return VALIANT_OK;
}

static Status find_outside(Search *search) {
    Shortest *shortest = search->shortest;
    const Digraph *of = &shortest->bnf->productions_of;
    TRY(make_offer(search, (Offer){0, shortest->bnf->start, NONE}));

    while (search->offers.count > 0) {
        Offer offer = take_offer(search);
        Cheapest *symbol = &shortest->symbols[offer.symbol];
        if (symbol->outside != IMPOSSIBLE) continue;
        symbol->outside = offer.cost;
        symbol->up = offer.way;
        for (uint32_t p = of->first[offer.symbol]; p < of->first[offer.symbol + 1]; p++)
            TRY(offer_children(search, of->to[p]));
    }
    return VALIANT_OK;
}

static Status find_costs(Search *search, const Grammar *grammar) {
    Shortest *shortest = search->shortest;
    TRY(token_classes_build(grammar, false, &shortest->classes));
    TRY(bnf_uses_graph(shortest->bnf, &shortest->arena, &shortest->uses));
    ARENA_NEW(&shortest->arena, shortest->symbols, shortest->bnf->symbols.count);
    ARENA_NEW(&shortest->arena, shortest->costs, shortest->bnf->productions.count);

    TRY(price_classes(search));
    TRY(find_inside(search));
    return find_outside(search);
}

Status shortest_find(const Grammar *grammar, Shortest *shortest) {
    Context *context = grammar->context;
    *shortest = (Shortest){.arena = {.context = context}, .bnf = &grammar->bnf};
    Search search = {.context = context, .shortest = shortest, .text = {.context = context}};
    Status status = find_costs(&search, grammar);
    VECTOR_FREE(context, &search.offers);
    buffer_free(&search.text);
    return status;
}

void shortest_free(Shortest *shortest) {
    token_classes_free(&shortest->classes);
    arena_free(&shortest->arena);
}
