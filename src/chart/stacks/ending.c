/* The shortest way to end a sentence, by two runs of Dijkstra's algorithm. The first finds each
 * symbol's shortest word, as Knuth does. The second climbs the stack: from a symbol that is
 * complete to its parent, at the price of its right sibling's shortest word. */
#include "chart/stacks/stacks.h"

#include "base/priority.h"

/* Lengths stop growing here, since a word may be exponentially long. */
enum { TOO_LONG = 1 << 30 };

/* A symbol with a word of `length`. While climbing, that word makes it complete from `stack` on. */
typedef struct {
    uint32_t length, symbol;
    Stack stack;
    /* Its children. While climbing: the number of the last offer taken, and the symbol added. */
    uint32_t left, right;
} Offer;

typedef VECTOR(Offer) Offers;

static uint32_t add_lengths(uint32_t x, uint32_t y) { return x + y < TOO_LONG ? x + y : TOO_LONG; }

/* The order is total, so that ties do not depend on the order of a stack's links. */
static bool is_shorter(void *items, size_t i, size_t j) {
    const Offer *x = (Offer *)items + i;
    const Offer *y = (Offer *)items + j;
    if (x->length != y->length) return x->length < y->length;
    if (x->stack != y->stack) return x->stack < y->stack;
    if (x->symbol != y->symbol) return x->symbol < y->symbol;
    return x->right != y->right ? x->right < y->right : x->left < y->left;
}

static void swap_offers(void *items, size_t i, size_t j) {
    Offer *offers = items;
    Offer kept = offers[i];
    offers[i] = offers[j];
    offers[j] = kept;
}

static const Priority SHORTEST_FIRST = {is_shorter, swap_offers};

typedef struct {
    StackGraph *graph;
    const Ring *ring;
    const Yields *yields;
    Offers queue;
    /* While climbing: */
    Interner reached; /* pairs of a stack and a symbol */
    Offers taken;     /* by those */
    Indices pending;  /* symbols to spell, the next one last */
} Quest;

static Quest quest_make(StackGraph *graph, const Yields *yields) {
    return (Quest){.graph = graph,
                   .ring = graph->predictor->cache->ring,
                   .yields = yields,
                   .reached = interner_make(graph->context)};
}

static void quest_free(Quest *quest) {
    Context *context = quest->graph->context;
    VECTOR_FREE(context, &quest->queue);
    VECTOR_FREE(context, &quest->taken);
    VECTOR_FREE(context, &quest->pending);
    interner_free(&quest->reached);
}

static Status put_offer(Quest *quest, Offer offer) {
    VECTOR_PUSH(quest->graph->context, &quest->queue, offer);
    priority_insert(SHORTEST_FIRST, quest->queue.items, quest->queue.count - 1);
    return step_budget_spend(quest->graph->work, 1);
}

static Offer take_offer(Quest *quest) {
    priority_extract(SHORTEST_FIRST, quest->queue.items, quest->queue.count);
    return quest->queue.items[--quest->queue.count];
}

/* ---- Shortest words ------------------------------------------------------------------------- */

static Status offer_rule(Quest *quest, uint32_t parent, uint32_t left, uint32_t right) {
    const Yield *yields = quest->yields->of_symbol;
    uint32_t more = right == NONE ? 0 : yields[right].length;
    if (yields[parent].length != NONE || yields[left].length == NONE || more == NONE)
        return VALIANT_OK;
    return put_offer(quest,
                     (Offer){add_lengths(yields[left].length, more), parent, 0, left, right});
}

static Status offer_parents(Quest *quest, uint32_t symbol) {
    const Ring *ring = quest->ring;
    const Digraph *units[] = {&ring->units, &quest->yields->conjunctions};
    for (size_t u = 0; u < COUNT_OF(units); u++)
        for (uint32_t a = units[u]->first[symbol]; a < units[u]->first[symbol + 1]; a++)
            TRY(offer_rule(quest, units[u]->to[a], symbol, NONE));

    for (uint32_t p = ring->first_pairing[symbol]; p < ring->first_pairing[symbol + 1]; p++)
        TRY(offer_rule(quest, ring->pairings[p].parent, symbol, ring->pairings[p].right));

    const Digraph *index = &ring->rules_by_right;
    for (uint32_t r = index->first[symbol]; r < index->first[symbol + 1]; r++) {
        const FormRule *rule = &ring->form->rules.items[index->to[r]];
        TRY(offer_rule(quest, rule->parent, rule->left, symbol));
    }
    return VALIANT_OK;
}

static Yield yield_without_rules(const FormSymbol *symbol, const uint32_t *kind_of_terminal) {
    const uint32_t *terminals = NULL;
    uint32_t count = form_terminals(symbol, &terminals);
    for (uint32_t t = 0; t < count; t++)
        if (kind_of_terminal[terminals[t]] != NONE)
            return (Yield){1, kind_of_terminal[terminals[t]], NONE, NONE};
    return (Yield){symbol->nullable ? 0 : NONE, NONE, NONE, NONE};
}

static Status settle_yields(Quest *quest, const uint32_t *kind_of_terminal) {
    const Form *form = quest->ring->form;
    Yield *yields = quest->yields->of_symbol;
    for (uint32_t s = 0; s < form->symbols.count; s++)
        yields[s] = yield_without_rules(&form->symbols.items[s], kind_of_terminal);
    for (uint32_t s = 0; s < form->symbols.count; s++)
        if (yields[s].length != NONE) TRY(offer_parents(quest, s));

    while (quest->queue.count > 0) {
        Offer offer = take_offer(quest);
        if (yields[offer.symbol].length != NONE) continue;
        yields[offer.symbol] = (Yield){offer.length, NONE, offer.left, offer.right};
        TRY(offer_parents(quest, offer.symbol));
    }
    return VALIANT_OK;
}

static Status index_conjunctions(const Ring *ring, Arena *arena, Digraph *index) {
    Arcs arcs = {.count = ring->conjunction_count};
    ARENA_NEW(arena, arcs.items, arcs.count);
    for (size_t c = 0; c < arcs.count; c++)
        arcs.items[c] = (Arc){ring->conjunctions[c].conjuncts[0], ring->conjunctions[c].parent};
    return digraph_build(arena, ring->symbol_count, &arcs, index);
}

Status yields_find(StackGraph *graph, const uint32_t *kind_of_terminal, Arena *arena,
                   Yields *yields) {
    Quest quest = quest_make(graph, yields);
    TRY(index_conjunctions(quest.ring, arena, &yields->conjunctions));
    ARENA_NEW(arena, yields->of_symbol, quest.ring->symbol_count);
    Status status = settle_yields(&quest, kind_of_terminal);
    quest_free(&quest);
    return status;
}

/* ---- Climbing the stack --------------------------------------------------------------------- */

/* Offers `symbol` from `stack` on, after the offer `last` and the word of `added`. Either may be
 * NONE. */
static Status offer_climb(Quest *quest, Stack stack, uint32_t symbol, uint32_t last,
                          uint32_t added) {
    Set predicted = stacks_predicted(quest->graph, stack, PREDICT_TO_GO_ON);
    uint32_t before = last == NONE ? 0 : quest->taken.items[last].length;
    uint32_t more = added == NONE ? 0 : quest->yields->of_symbol[added].length;
    if (more == NONE || !set_has(quest->graph->predictor->cache, predicted, symbol))
        return VALIANT_OK;
    return put_offer(quest, (Offer){add_lengths(before, more), symbol, stack, last, added});
}

/* Offers the rules that the links of `stack` have begun: those that end in `right`, which the
 * offer `last` has completed, or with both NONE all of them. */
static Status climb_links(Quest *quest, Stack stack, uint32_t last, uint32_t right) {
    const Ring *ring = quest->ring;
    const StackLink *links = NULL;
    uint32_t count = 0;
    TRY(stacks_links(quest->graph, stack, &links, &count));

    for (uint32_t i = 0, left = 0; i < count; i++)
        for (SymbolWalk walk = symbols_walk(sets_symbols(&ring->sets, links[i].lefts));
             symbols_next(&walk, &left);)
            for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++) {
                Pairing rule = ring->pairings[p];
                if (right == NONE || right == rule.right)
                    TRY(offer_climb(quest, links[i].below, rule.parent, last,
                                    right == NONE ? rule.right : NONE));
            }
    return VALIANT_OK;
}

static Status climb_from(Quest *quest, uint32_t last) {
    const Ring *ring = quest->ring;
    Stack stack = quest->taken.items[last].stack;
    uint32_t symbol = quest->taken.items[last].symbol;
    const Digraph *units[] = {&ring->units, &quest->yields->conjunctions};
    for (size_t u = 0; u < COUNT_OF(units); u++)
        for (uint32_t a = units[u]->first[symbol]; a < units[u]->first[symbol + 1]; a++)
            TRY(offer_climb(quest, stack, units[u]->to[a], last, NONE));

    for (uint32_t p = ring->first_pairing[symbol]; p < ring->first_pairing[symbol + 1]; p++)
        TRY(offer_climb(quest, stack, ring->pairings[p].parent, last, ring->pairings[p].right));
    return bits_has(ring->rights, symbol) ? climb_links(quest, stack, last, symbol) : VALIANT_OK;
}

/* Sets *last to the offer that ends the sentence or passes `most`, or to NONE. */
static Status climb(Quest *quest, Stack stack, uint32_t most, uint32_t *last) {
    uint32_t start = quest->ring->form->start;
    TRY(stack == 0 ? offer_climb(quest, 0, start, NONE, start)
                   : climb_links(quest, stack, NONE, NONE));

    while (quest->queue.count > 0) {
        Offer offer = take_offer(quest);
        const uint32_t key[] = {offer.stack, offer.symbol};
        TRY(intern(&quest->reached, key, sizeof key, last));
        if (*last < quest->taken.count) continue;

        VECTOR_PUSH(quest->graph->context, &quest->taken, offer);
        if (offer.length > most || (offer.stack == 0 && offer.symbol == start)) return VALIANT_OK;
        TRY(climb_from(quest, *last));
    }
    *last = NONE;
    return VALIANT_OK;
}

static Status add_pending(Quest *quest, uint32_t symbol) {
    if (symbol != NONE) VECTOR_PUSH(quest->graph->context, &quest->pending, symbol);
    return step_budget_spend(quest->graph->work, 1);
}

static Status spell_climb(Quest *quest, uint32_t last, uint32_t most, Indices *kinds) {
    for (; last != NONE; last = quest->taken.items[last].left)
        TRY(add_pending(quest, quest->taken.items[last].right));

    for (uint32_t spelt = 0; quest->pending.count > 0 && spelt < most;) {
        Yield yield = quest->yields->of_symbol[quest->pending.items[--quest->pending.count]];
        TRY(add_pending(quest, yield.right));
        TRY(add_pending(quest, yield.left));
        if (yield.kind == NONE) continue;
        VECTOR_PUSH(quest->graph->context, kinds, yield.kind);
        spelt++;
    }
    return VALIANT_OK;
}

Status stacks_ending(StackGraph *graph, const Yields *yields, Stack stack, uint32_t most,
                     Indices *kinds) {
    if (stacks_accepts(graph, stack)) return VALIANT_OK;
    Quest quest = quest_make(graph, yields);
    uint32_t last = NONE;
    Status status = climb(&quest, stack, most, &last);
    if (status == VALIANT_OK) status = spell_climb(&quest, last, most, kinds);
    quest_free(&quest);

    Status arithmetic = ring_cache_take_status(graph->predictor->cache);
    return status != VALIANT_OK ? status : arithmetic;
}
