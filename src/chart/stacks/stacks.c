#include "chart/stacks/stacks.h"

#include "base/priority.h"
#include "chart/chart.h"

#include <stdlib.h>

/* What a new cell costs, where a step that is remembered costs 1. */
enum { CELL_WORK = 2 };

bool chart_can_step(const Chart *chart) { return chart->compiled == &chart->engine->recogniser; }

Status stacks_create(Chart *chart, StepBudget *work, StackGraph *graph) {
    Context *context = chart->engine->context;
    assert(chart_can_step(chart) && work->limit == 0);
    *graph = (StackGraph){.chart = chart,
                          .context = context,
                          .work = work,
                          .frontier = chart_settled(chart),
                          .arena = {.context = context},
                          .stacks = interner_make(context),
                          .positions = interner_make(context)};
    TRY(memo_create(context, &graph->steps));
    TRY(memo_create(context, &graph->lefts));
    return compiled_predictor(chart->engine, chart->compiled, chart->request.worker,
                              &graph->predictor);
}

void stacks_free(StackGraph *graph) {
    Context *context = graph->context;
    arena_free(&graph->arena);
    interner_free(&graph->stacks);
    interner_free(&graph->positions);
    memo_free(context, &graph->steps);
    memo_free(context, &graph->lefts);
    VECTOR_FREE(context, &graph->tops);
    VECTOR_FREE(context, &graph->reads);
    VECTOR_FREE(context, &graph->sums);
    VECTOR_FREE(context, &graph->column);
}

static const StackTop *new_top(const StackGraph *graph, Stack stack) {
    return &graph->tops.items[stack - graph->frontier - 1];
}

Set stacks_predicted(const StackGraph *graph, Stack stack, Purpose purpose) {
    if (graph->predictor->beginnings->purposes == 1) purpose = PREDICT_TO_PARSE;
    if (stack > graph->frontier) return new_top(graph, stack)->predicted[purpose];
    return frontier_predicted(&graph->chart->frontier, purpose, stack);
}

bool stacks_accepts(const StackGraph *graph, Stack stack) {
    assert(stack >= graph->frontier);
    if (stack == graph->frontier) return chart_derives(graph->chart, stack);
    return new_top(graph, stack)->accepts;
}

static int compare_lefts(const void *left, const void *right) {
    return compare_indices(&((const StackLink *)left)->lefts, &((const StackLink *)right)->lefts);
}

/* Links with equal symbols go together, so that one product serves them all. */
static Status keep_links(StackGraph *graph, const StackLink *links, size_t count, StackTop *top) {
    if (count == 0) return VALIANT_OK;
    StackLink *kept = arena_copy(&graph->arena, links, count, sizeof *links);
    if (!kept) return memory_failure(graph->context);
    qsort(kept, count, sizeof *kept, compare_lefts);
    top->links = kept;
    top->link_count = (uint32_t)count;
    return VALIANT_OK;
}

/* The end of the links that have the same symbols as the one at `first`. */
static uint32_t end_of_group(const StackLink *links, uint32_t first, uint32_t count) {
    uint32_t last = first;
    for (uint32_t rest = count - first; rest > 1; rest -= rest / 2)
        if (links[last + rest / 2].lefts == links[first].lefts) last += rest / 2;
    return last + 1;
}

/* ---- The stacks that the chart holds -------------------------------------------------------- */

typedef struct {
    StackGraph *graph;
    unsigned column; /* within its band */
    StackLinks links;
} ColumnReader;

static Status read_planes(ColumnReader *reader, uint32_t band, const Tile *tile) {
    RingCache *cache = reader->graph->predictor->cache;
    for (unsigned row = 0; row < TILE_SIDE; row++) {
        for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++)
            if (plane->bits[row] & bit_at(reader->column)) accumulate(&cache->next, plane->symbol);
        if (cache->next.touched_count == 0) continue;

        StackLink link = {band * TILE_SIDE + row, take_set(cache)};
        VECTOR_PUSH(reader->graph->context, &reader->links, link);
    }
    return VALIANT_OK;
}

static Status read_tile(void *user, uint32_t band, uint32_t column_band, Block *block) {
    ColumnReader *reader = user;
    const Tile *tile = block;
    (void)column_band;
    if (tile->dense) return read_planes(reader, band, tile);

    for (const Cell *cell = cells_of(tile); cell->row != NO_ROW; cell++)
        if (cell->column == reader->column)
            VECTOR_PUSH(reader->graph->context, &reader->links,
                        (StackLink){band * TILE_SIDE + cell->row, cell->set});
    return VALIANT_OK;
}

static Status keep_column(StackGraph *graph, const StackLinks *links) {
    StackTop top = {0};
    TRY(keep_links(graph, links->items, links->count, &top));
    VECTOR_PUSH(graph->context, &graph->reads, top);
    return VALIANT_OK;
}

static Status read_column(StackGraph *graph, uint32_t position) {
    const Frontier *frontier = &graph->chart->frontier;
    ColumnReader reader = {.graph = graph, .column = position % TILE_SIDE};
    Status status = block_visit_column(frontier->cells, frontier->level, position / TILE_SIDE,
                                       read_tile, &reader);
    if (status == VALIANT_OK) status = keep_column(graph, &reader.links);
    VECTOR_FREE(graph->context, &reader.links);
    return status;
}

Status stacks_links(StackGraph *graph, Stack stack, const StackLink **links, uint32_t *count) {
    uint32_t index = 0;
    if (stack <= graph->frontier) {
        TRY(intern(&graph->positions, &stack, sizeof stack, &index));
        if (index == graph->reads.count) TRY(read_column(graph, stack));
    }

    const StackTop *top =
        stack > graph->frontier ? new_top(graph, stack) : &graph->reads.items[index];
    *links = top->links;
    *count = top->link_count;
    return VALIANT_OK;
}

/* ---- A new column --------------------------------------------------------------------------- */

static bool starts_later(void *items, size_t i, size_t j) {
    const StackLink *links = items;
    return links[i].below > links[j].below;
}

static void swap_links(void *items, size_t i, size_t j) {
    StackLink *links = items;
    StackLink kept = links[i];
    links[i] = links[j];
    links[j] = kept;
}

static const Priority LATEST_FIRST = {starts_later, swap_links};

static Status add_term(StackGraph *graph, Stack below, Set term) {
    VECTOR_PUSH(graph->context, &graph->sums, (StackLink){below, term});
    priority_insert(LATEST_FIRST, graph->sums.items, graph->sums.count - 1);
    return step_budget_spend(graph->work, CELL_WORK);
}

/* The shortest cell that is not yet finished. It has all its terms, since they come from shorter
 * ones. */
static StackLink take_sum(StackGraph *graph) {
    StackLinks *sums = &graph->sums;
    StackLink sum = {sums->items[0].below, EMPTY_SET};
    while (sums->count > 0 && sums->items[0].below == sum.below) {
        sum.lefts = set_sum(graph->predictor->cache, sum.lefts, sums->items[0].lefts);
        priority_extract(LATEST_FIRST, sums->items, sums->count--);
    }
    return sum;
}

/* Only predicted products count as work: which others there are depends on the chart's masks. */
static Status multiply_links(StackGraph *graph, Stack middle, Set cell) {
    RingCache *cache = graph->predictor->cache;
    const StackLink *links = NULL;
    uint32_t count = 0;
    TRY(stacks_links(graph, middle, &links, &count));

    for (uint32_t first = 0, end = 0; first < count; first = end) {
        Set product = set_product(cache, links[first].lefts, cell);
        end = end_of_group(links, first, count);
        for (uint32_t i = first; i < end && product != EMPTY_SET; i++) {
            Set predicted = stacks_predicted(graph, links[i].below, PREDICT_TO_PARSE);
            Set term = set_common(cache, product, predicted);
            if (term != EMPTY_SET) TRY(add_term(graph, links[i].below, term));
        }
    }
    return VALIANT_OK;
}

static bool begins_predicted_rule(const Ring *ring, const Symbols *predicted, uint32_t left) {
    for (uint32_t p = ring->first_pairing[left]; p < ring->first_pairing[left + 1]; p++)
        if (symbols_has(predicted, ring->pairings[p].parent)) return true;
    return false;
}

/* Keeps only what can matter later, so that stacks with the same future are equal. */
static Status find_lefts(StackGraph *graph, Set predicted, Set cell, Set *lefts) {
    RingCache *cache = graph->predictor->cache;
    const MemoEntry *known = memo_find(&graph->lefts, cell, predicted);
    if (known) {
        *lefts = known->value;
        return VALIANT_OK;
    }

    uint32_t left = 0;
    for (SymbolWalk walk = symbols_walk(set_symbols(cache, cell)); symbols_next(&walk, &left);)
        if (begins_predicted_rule(cache->ring, set_symbols(cache, predicted), left))
            accumulate(&cache->next, left);
    *lefts = take_set(cache);
    return memo_put(graph->context, &graph->lefts, cell, predicted, *lefts);
}

/* Lists the column's links in `column`, after one that only tells whether it accepts. */
static Status close_column(StackGraph *graph, Stack stack, uint32_t kind) {
    RingCache *cache = graph->predictor->cache;
    graph->column.count = graph->sums.count = 0;
    VECTOR_PUSH(graph->context, &graph->column, (StackLink){0, EMPTY_SET});
    TRY(add_term(graph, stack, set_of_token(cache, kind)));

    while (graph->sums.count > 0) {
        StackLink link = take_sum(graph);
        Set predicted = stacks_predicted(graph, link.below, PREDICT_TO_PARSE);
        Set cell = set_finish(cache, link.lefts, predicted, cache->ring->everything);
        if (link.below == 0)
            graph->column.items[0].below = set_has(cache, cell, cache->ring->form->start);

        if (cell & CAN_BE_RIGHT) TRY(multiply_links(graph, link.below, cell));
        if (!(cell & CAN_BE_LEFT)) continue;
        TRY(find_lefts(graph, predicted, cell, &link.lefts));
        if (link.lefts != EMPTY_SET) VECTOR_PUSH(graph->context, &graph->column, link);
    }
    return VALIANT_OK;
}

static Set predict_from_links(StackGraph *graph, const StackTop *top, Purpose purpose) {
    Predictor *predictor = graph->predictor;
    Set predicted = EMPTY_SET;
    for (size_t l = 0; l < top->link_count; l++) {
        const StackLink *link = &top->links[l];
        Set before = stacks_predicted(graph, link->below, purpose);
        Set after = predict_after(predictor, purpose, before, link->lefts);
        predicted = set_sum(predictor->cache, predicted, after);
    }
    return predicted;
}

static Status intern_column(StackGraph *graph, Stack *stack) {
    const StackLinks *column = &graph->column;
    uint32_t index = 0;
    TRY(intern(&graph->stacks, column->items, column->count * sizeof(StackLink), &index));
    *stack = graph->frontier + 1 + index;
    if (index < graph->tops.count) return VALIANT_OK;

    StackTop top = {.accepts = column->items[0].below != 0};
    TRY(keep_links(graph, column->items + 1, column->count - 1, &top));
    for (unsigned purpose = 0; purpose < graph->predictor->beginnings->purposes; purpose++)
        top.predicted[purpose] = predict_from_links(graph, &top, (Purpose)purpose);
    VECTOR_PUSH(graph->context, &graph->tops, top);
    return VALIANT_OK;
}

static Status compute_step(StackGraph *graph, Stack stack, uint32_t kind, Stack *next) {
    Set going_on = stacks_predicted(graph, stack, PREDICT_TO_GO_ON);
    *next = NONE;
    if (!predicts_token(graph->predictor, going_on, kind)) return VALIANT_OK;

    TRY(close_column(graph, stack, kind));
    TRY(intern_column(graph, next));
    return memo_put(graph->context, &graph->steps, memo_pair(1, kind), stack, *next);
}

Status stacks_step(StackGraph *graph, Stack stack, uint32_t kind, Stack *next) {
    TRY(step_budget_spend(graph->work, 1));
    const MemoEntry *known = memo_find(&graph->steps, memo_pair(1, kind), stack);
    if (known) {
        *next = known->value;
        return VALIANT_OK;
    }

    Status status = compute_step(graph, stack, kind, next);
    Status arithmetic = ring_cache_take_status(graph->predictor->cache);
    return status != VALIANT_OK ? status : arithmetic;
}
