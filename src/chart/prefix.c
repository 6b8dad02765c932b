/* How far an input is the start of a sentence, and what could come next.
 *
 * One pass from left to right over a finished chart gives the symbols predicted at each position,
 * as an Earley parser has them: where A is predicted at i, and A -> B C has B in cell (i, j), C is
 * predicted at j, and so is all that C can start with. Every symbol is productive, so a token can
 * go on a sentence exactly if it is predicted. */
#include "chart/chart.h"

#include <string.h>

typedef struct {
    Chart *chart;
    Worker *worker;
    RingCache *cache;
    const Digraph *predicts;
    Set *predicted; /* by position */
    Word **bands;   /* for dense tiles: by band and symbol, the positions where it is predicted */
    Word *wanted;   /* for dense tiles: the same for the band in hand, without beginnings */
} Predictor;

static Status list_beginnings(const Form *form, Arcs *arcs) {
    Context *context = form->arena.context;
    for (const FormRule *rule = form->rules.items; rule < form->rules.items + form->rules.count;
         rule++) {
        uint32_t positives =
            rule->conjuncts ? form->bnf->productions.items[rule->production].positives : 0;
        for (uint32_t c = 0; c < positives; c++)
            VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->conjuncts[c]});
        if (rule->left != NONE) VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->left});
        if (rule->right != NONE && form->symbols.items[rule->left].nullable)
            VECTOR_PUSH(context, arcs, (Arc){rule->parent, rule->right});
    }
    return VALIANT_OK;
}

static Status find_beginnings(Chart *chart) {
    FormTables *known = chart->compiled->tables;
    Status status = VALIANT_OK;
    monitor_enter(&chart->engine->monitor);
    if (known->predicts.node_count == 0) {
        Arcs arcs = {0};
        Digraph graph = {0};
        status = list_beginnings(&chart->compiled->form, &arcs);
        if (status == VALIANT_OK)
            status = digraph_build(&known->ring.arena, known->ring.symbol_count, &arcs, &graph);
        if (status == VALIANT_OK) known->predicts = graph;
        VECTOR_FREE(chart->engine->context, &arcs);
    }
    monitor_leave(&chart->engine->monitor);
    return status;
}

/* Adds all that the symbols in `bits` can start with. */
static Set with_beginnings(const Predictor *predictor, Word *bits) {
    RingCache *cache = predictor->cache;
    spread(predictor->predicts, bits, NULL, cache->stack,
           stack_members(bits, cache->ring->words, cache->stack));
    return set_of_bits(cache, bits);
}

/* What a cell predicts at its end, given what was predicted at its start. */
static Status learn_prediction(const Predictor *predictor, Set before, Set cell, Set *after) {
    RingCache *cache = predictor->cache;
    const Ring *ring = cache->ring;
    const Word *parents = set_bits(cache, before);
    Word *wanted = memset(cache->bits, 0, ring->words * sizeof(Word));
    uint32_t left = 0;
    for (BitWalk walk = bits_walk(set_bits(cache, cell), ring->words); bits_next(&walk, &left);)
        for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++)
            if (bits_has(parents, ring->pairings[p].parent))
                bits_add(wanted, ring->pairings[p].right);
    *after = with_beginnings(predictor, wanted);
    TRY(ring_cache_take_status(cache));
    return memo_put(cache->arena.context, &predictor->worker->local->predictions, cell, before,
                    *after);
}

/* By ascending row, so that within a tile on the diagonal a row's predictions are complete. */
static Status predict_from_cells(const Predictor *predictor, Kept kept) {
    const Set *before = predictor->predicted + (size_t)kept.row * TILE_SIDE;
    Set *after = predictor->predicted + (size_t)kept.column * TILE_SIDE;
    const Cell *cells = NULL;
    size_t count = 0;
    TRY(tile_cells(predictor->worker, kept.tile, &cells, &count));
    predictor->cache->work += 8 * count;
    while (count-- > 0) {
        Cell cell = cells[count];
        if (!(cell.set & CAN_BE_LEFT) || before[cell.row] == EMPTY_SET) continue;
        const MemoEntry *known =
            memo_find(&predictor->worker->local->predictions, cell.set, before[cell.row]);
        Set next = known ? known->value : EMPTY_SET;
        if (!known) TRY(learn_prediction(predictor, before[cell.row], cell.set, &next));
        after[cell.column] = set_sum(predictor->cache, after[cell.column], next);
    }
    return VALIANT_OK;
}

/* The positions of a finished band at which each symbol is predicted. */
static Status band_predictions(const Predictor *predictor, uint32_t band, const Word **rows) {
    const Ring *ring = predictor->cache->ring;
    Word **known = &predictor->bands[band];
    if (!*known) {
        ARENA_NEW(&predictor->worker->store.arena, *known, ring->symbol_count);
        for (uint32_t i = 0, symbol; i < TILE_SIDE; i++)
            for (BitWalk walk = bits_walk(
                     set_bits(predictor->cache, predictor->predicted[band * TILE_SIDE + i]),
                     ring->words);
                 bits_next(&walk, &symbol);)
                (*known)[symbol] |= bit_at(i);
    }
    *rows = *known;
    return VALIANT_OK;
}

/* Adds to `wanted`, by symbol, the columns at which a dense tile predicts it. */
static Status predict_from_planes(const Predictor *predictor, Kept kept) {
    Word *wanted = predictor->wanted;
    const Ring *ring = predictor->cache->ring;
    const Word *rows = NULL;
    TRY(band_predictions(predictor, kept.row, &rows));
    for (const Plane *plane = planes_of(kept.tile); plane < planes_of(kept.tile) + kept.tile->count;
         plane++)
        for (uint32_t p = ring->first_pairing[plane->symbol];
             p < ring->first_pairing[plane->symbol + 1]; p++)
            wanted[ring->pairings[p].right] |= predictor->chart->engine->kernel->gather(
                plane->bits, rows[ring->pairings[p].parent]);
    predictor->cache->work += 64 * (size_t)kept.tile->count;
    return VALIANT_OK;
}

/* Moves `wanted` into the band's predictions, and clears it. */
static void take_wanted(const Predictor *predictor, uint32_t band) {
    Word *wanted = predictor->wanted;
    RingCache *cache = predictor->cache;
    const Ring *ring = cache->ring;
    for (unsigned j = 0; j < band_height(predictor->chart, band); j++) {
        Word *bits = memset(cache->bits, 0, ring->words * sizeof(Word));
        for (size_t symbol = 0; symbol < ring->symbol_count; symbol++)
            if (wanted[symbol] & bit_at(j)) bits_add(bits, symbol);
        Set *predicted = &predictor->predicted[band * TILE_SIDE + j];
        *predicted = set_sum(cache, *predicted, with_beginnings(predictor, bits));
    }
    memset(wanted, 0, ring->symbol_count * sizeof(Word));
}

static Status predict_band(const Predictor *predictor, uint32_t band) {
    const Index *index = &predictor->chart->columns;
    const Kept *kept = index->tiles + index->first[band];
    const Kept *end = index->tiles + index->first[band + 1];
    bool any_dense = false;
    for (; kept < end && kept->row < band; kept++) {
        any_dense |= kept->tile->dense;
        if (kept->tile->dense)
            TRY(predict_from_planes(predictor, *kept));
        else
            TRY(predict_from_cells(predictor, *kept));
    }
    if (any_dense) take_wanted(predictor, band);
    if (kept < end) TRY(predict_from_cells(predictor, *kept));
    TRY(ring_cache_take_status(predictor->cache));
    return worker_pace(predictor->worker);
}

/* Whether the token at `position` is predicted there. Behind a wrapper it must be the wrapper,
 * which may be a conjunction that the token fails. */
static Status goes_on(const Predictor *predictor, uint32_t position, bool *viable) {
    RingCache *cache = predictor->cache;
    const Ring *ring = cache->ring;
    Memo *memo = &predictor->worker->local->predictions;
    uint32_t kind = predictor->chart->request.kinds[position];
    uint64_t key = memo_pair(predictor->predicted[position], NONE);
    const MemoEntry *known = memo_find(memo, key, kind);
    *viable = known && known->value;
    if (known) return VALIANT_OK;
    Set token = set_finish(cache, set_of_token(cache, kind), ring->everything, ring->everything);
    const Word *matches = set_bits(cache, token);
    const Word *predicted = set_bits(cache, predictor->predicted[position]);
    for (size_t w = 0; w < ring->words; w++)
        *viable |= (matches[w] & predicted[w] & ~ring->inner[w]) != 0;
    TRY(ring_cache_take_status(cache));
    return memo_put(cache->arena.context, memo, key, kind, *viable);
}

static Status start_predictor(Chart *chart, Predictor *predictor) {
    Worker *worker = &chart->workers[0];
    RingCache *cache = &worker->local->cache;
    Arena *arena = &worker->store.arena;
    *predictor = (Predictor){.chart = chart,
                             .worker = worker,
                             .cache = cache,
                             .predicts = &chart->compiled->tables->predicts};
    TRY(find_beginnings(chart));
    TRY(chart_index(chart, &chart->columns));
    if (!worker->local->predictions.entries)
        TRY(memo_create(arena->context, &worker->local->predictions));
    ARENA_NEW(arena, predictor->predicted, (size_t)chart->count + 1);
    ARENA_NEW(arena, predictor->bands, chart->band_count);
    ARENA_NEW(arena, predictor->wanted, chart->band_count > 1 ? cache->ring->symbol_count : 0);
    bits_add(memset(cache->bits, 0, cache->ring->words * sizeof(Word)),
             chart->compiled->form.start);
    predictor->predicted[0] = with_beginnings(predictor, cache->bits);
    return ring_cache_take_status(cache);
}

/* The first position whose token is not predicted, or else the chart's last. */
static Status find_stop(const Predictor *predictor, uint32_t *stop) {
    for (*stop = 0;; ++*stop) {
        bool viable = false;
        if (*stop % TILE_SIDE == 0) TRY(predict_band(predictor, *stop / TILE_SIDE));
        if (*stop < predictor->chart->count) TRY(goes_on(predictor, *stop, &viable));
        if (!viable) return VALIANT_OK;
    }
}

static Status read_prefix(Chart *chart, Prefix *prefix, Word *expected) {
    Predictor predictor;
    TRY(start_predictor(chart, &predictor));
    TRY(find_stop(&predictor, &prefix->length));
    if (prefix->length < chart->count) return VALIANT_OK;
    prefix->can_end = chart->length == chart->count;
    const Word *predicted = set_bits(predictor.cache, predictor.predicted[chart->count]);
    uint32_t symbol = 0;
    for (BitWalk walk = bits_walk(predicted, predictor.cache->ring->words);
         bits_next(&walk, &symbol);) {
        const uint32_t *terminals = NULL;
        uint32_t count = form_terminals(&chart->compiled->form.symbols.items[symbol], &terminals);
        for (uint32_t t = 0; t < count; t++) bits_add(expected, terminals[t]);
    }
    return VALIANT_OK;
}

/* The masks look one token ahead, so only a chart's last column shows all that could follow. If
 * the input goes wrong before that, the chart is closed again up to there. */
Status chart_viable_prefix(Engine *engine, Request request, Prefix *prefix, Word *expected) {
    request.goal = GOAL_TREES;
    for (bool at_end = false; !at_end; request.count = prefix->length) {
        Chart *chart = NULL;
        TRY(chart_close_guided(engine, request, GUIDE_PREFIXES, &chart));
        Status status = read_prefix(chart, prefix, expected);
        at_end = prefix->length == chart->count;
        chart_free(chart);
        TRY(status);
    }
    return VALIANT_OK;
}
