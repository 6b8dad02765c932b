#include "guide/prediction.h"

static Status list_beginnings(const Form *form, Purpose purpose, Arcs *arcs) {
    Context *context = form->arena.context;
    for (size_t r = 0; r < form->rules.count; r++) {
        const FormRule *rule = &form->rules.items[r];
        if (rule->conjuncts) {
            const Production *production = &form->bnf->productions.items[rule->production];
            uint32_t count =
                purpose == PREDICT_TO_PARSE ? production->length : production->positives;
            for (uint32_t c = 0; c < count; c++)
                VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->conjuncts[c]});
        }
        if (rule->left != NONE) VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->left});
        if (rule->right != NONE && form->symbols.items[rule->left].nullable)
            VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->right});
    }
    return VALIANT_OK;
}

static bool has_negation(const Ring *ring) {
    for (size_t c = 0; c < ring->conjunction_count; c++)
        if (ring->conjunctions[c].positives < ring->conjunctions[c].count) return true;
    return false;
}

static Status build_graphs(Ring *ring, unsigned purposes, Arcs *arcs, Beginnings *beginnings) {
    for (unsigned purpose = purposes; purpose-- > 0;) {
        arcs->count = 0;
        TRY(list_beginnings(ring->form, (Purpose)purpose, arcs));
        TRY(digraph_build(&ring->arena, ring->symbol_count, arcs, &beginnings->graphs[purpose]));
    }
    for (size_t a = 0; a < arcs->count; a++)
        arcs->items[a] = (Arc){arcs->items[a].to, arcs->items[a].from};
    return digraph_build(&ring->arena, ring->symbol_count, arcs, &beginnings->reversed);
}

Status beginnings_build(Ring *ring, Beginnings *beginnings) {
    unsigned purposes = has_negation(ring) ? 2 : 1;
    Arcs arcs = {0};
    Status status = build_graphs(ring, purposes, &arcs, beginnings);
    VECTOR_FREE(ring->arena.context, &arcs);
    if (status == VALIANT_OK) beginnings->purposes = purposes;
    return status;
}

Status predictor_create(const Beginnings *beginnings, RingCache *cache, Predictor *predictor) {
    *predictor = (Predictor){.beginnings = beginnings, .cache = cache};
    return memo_create(cache->arena.context, &predictor->memo);
}

void predictor_free(Predictor *predictor) {
    if (predictor->cache) memo_free(predictor->cache->arena.context, &predictor->memo);
    predictor->cache = NULL;
}

/* The first part of a key in the memo tells which function it is of. */
enum { KEY_AFTER = 1, KEY_BEGINNINGS = 3, KEY_TOKEN = 5, KEY_NEEDED = 6 };

static uint32_t remember(Predictor *predictor, uint64_t pair, uint32_t link, uint32_t value) {
    RingCache *cache = predictor->cache;
    if (cache->status == VALIANT_OK)
        cache->status = memo_put(cache->arena.context, &predictor->memo, pair, link, value);
    return value;
}

Set take_prediction(Predictor *predictor, Purpose purpose) {
    RingCache *cache = predictor->cache;
    assert(purpose < predictor->beginnings->purposes);
    Set kernel = take_set(cache);
    uint64_t key = memo_pair(KEY_BEGINNINGS + purpose, kernel);
    const MemoEntry *known = memo_find(&predictor->memo, key, 0);
    if (known) return known->value;

    accumulate_all(&cache->next, set_symbols(cache, kernel), 0);
    accumulate_reachable(&cache->next, &predictor->beginnings->graphs[purpose]);
    return remember(predictor, key, 0, take_set(cache));
}

Set predict_after(Predictor *predictor, Purpose purpose, Set before, Set cell) {
    if (before == EMPTY_SET || !(cell & CAN_BE_LEFT)) return EMPTY_SET;
    uint64_t key = memo_pair(KEY_AFTER + purpose, cell);
    const MemoEntry *known = memo_find(&predictor->memo, key, before);
    if (known) return known->value;

    RingCache *cache = predictor->cache;
    const Ring *ring = cache->ring;
    const Symbols *parents = set_symbols(cache, before);
    uint32_t left = 0;
    for (SymbolWalk walk = symbols_walk(set_symbols(cache, cell)); symbols_next(&walk, &left);)
        for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++)
            if (symbols_has(parents, ring->pairings[p].parent))
                accumulate(&cache->next, ring->pairings[p].right);
    return remember(predictor, key, before, take_prediction(predictor, purpose));
}

Set needed_before(Predictor *predictor, Set cell, Set needed_after) {
    if (needed_after == EMPTY_SET || !(cell & CAN_BE_LEFT)) return EMPTY_SET;
    uint64_t key = memo_pair(KEY_NEEDED, cell);
    const MemoEntry *known = memo_find(&predictor->memo, key, needed_after);
    if (known) return known->value;

    RingCache *cache = predictor->cache;
    Set parents = set_product(cache, cell, needed_after);
    accumulate_all(&cache->next, set_symbols(cache, parents), 0);
    accumulate_reachable(&cache->next, &predictor->beginnings->reversed);
    return remember(predictor, key, needed_after, take_set(cache));
}

/* Behind a wrapper it is the wrapper that must match: it may be a conjunction that the token fails.
 */
bool predicts_token(Predictor *predictor, Set predicted, uint32_t kind) {
    uint64_t key = memo_pair(KEY_TOKEN, predicted);
    const MemoEntry *known = memo_find(&predictor->memo, key, kind);
    if (known) return known->value;

    RingCache *cache = predictor->cache;
    const Ring *ring = cache->ring;
    Set token = set_finish(cache, set_of_token(cache, kind), ring->everything, ring->everything);
    Set matches = set_common(cache, token, predicted);
    return remember(predictor, key, kind, matches != set_common(cache, matches, ring->inner));
}

void predicted_terminals(const Predictor *predictor, Set predicted, Word *terminals) {
    const Form *form = predictor->cache->ring->form;
    uint32_t symbol = 0;
    for (SymbolWalk walk = symbols_walk(set_symbols(predictor->cache, predicted));
         symbols_next(&walk, &symbol);) {
        const uint32_t *matched = NULL;
        for (uint32_t t = form_terminals(&form->symbols.items[symbol], &matched); t-- > 0;)
            bits_add(terminals, matched[t]);
    }
}
