/* Context-free reachability in a graph. Its matrix is not triangular, so C = W + C·C is solved by
 * iteration on the same tiles: each round multiplies only by the cells that the last one found. */
#include "chart/compiled.h"
#include "chart/tile/algebra.h"
#include "chart/tile/finished.h"

#include <stdlib.h>
#include <string.h>

/* A tile of the chart that can be a factor through some position. */
typedef struct {
    Block **tile;
    uint32_t band; /* the one that the position is not in */
    uint32_t next;
} Factor;

typedef struct {
    Tiling tiling;
    Block *root;
    unsigned level;
    uint32_t *number, *node; /* a node's position, and a position's node */
    Block *sum;
    Arena quads; /* of the sum */
    VECTOR(PlacedTile) news;
    /* A sparse graph scatters its cells over the whole matrix, and a product of quad-trees would
     * visit far more pairs of blocks than meet. So the factors are listed by position. */
    VECTOR(Factor) factors;
    uint32_t *first_factor[2]; /* by role and position */
    Arcs pairs;
} Search;

/* Numbers the nodes as a search along the edges meets them, so that neighbours share tiles. */
static Status number_nodes(Search *search, const Edge *edges, size_t edge_count,
                           uint32_t node_count) {
    Arena *arena = &search->quads;
    Digraph graph;
    VECTOR_RESERVE(arena->context, &search->pairs, 2 * edge_count);
    for (size_t e = 0; e < edge_count; e++) {
        search->pairs.items[search->pairs.count++] = (Arc){edges[e].from, edges[e].to};
        search->pairs.items[search->pairs.count++] = (Arc){edges[e].to, edges[e].from};
    }
    TRY(digraph_build(arena, node_count, &search->pairs, &graph));
    search->pairs.count = 0;
    ARENA_NEW(&search->tiling.workers[0].store.arena, search->number, node_count);
    ARENA_NEW(&search->tiling.workers[0].store.arena, search->node, node_count);
    memset(search->number, 0xFF, node_count * sizeof *search->number);
    for (uint32_t root = 0, count = 0, next = 0; root < node_count; root++) {
        if (search->number[root] == NONE) search->node[search->number[root] = count++] = root;
        for (; next < count; next++)
            for (uint32_t arc = graph.first[search->node[next]];
                 arc < graph.first[search->node[next] + 1]; arc++)
                if (search->number[graph.to[arc]] == NONE)
                    search->node[search->number[graph.to[arc]] = count++] = graph.to[arc];
    }
    return VALIANT_OK;
}

static Status add_edge(Search *search, Edge edge) {
    Worker *worker = &search->tiling.workers[0];
    uint32_t from = search->number[edge.from];
    uint32_t to = search->number[edge.to];
    Set token = set_of_token(&worker->local->cache, edge.kind);
    if (token == EMPTY_SET) return ring_cache_take_status(&worker->local->cache);
    Block **slot =
        block_slot(&search->quads, &search->sum, search->level, from / TILE_SIDE, to / TILE_SIDE);
    if (!slot) return memory_failure(search->quads.context);
    Tile *tile = *slot;
    TRY(store_grow(&worker->store, &tile, 1, false));
    cells_of(tile)[tile->count++] =
        (Cell){token, (uint8_t)(from % TILE_SIDE), (uint8_t)(to % TILE_SIDE)};
    *slot = tile;
    worker->local->cache.work += 100;
    return worker_pace(worker);
}

/* Takes what `known` has out of `found`. Both are finished and dense. */
static void subtract(DenseScratch *scratch, Tile *found, const Tile *known) {
    if (known) show_factor(scratch, known);
    for (Plane *plane = planes_of(found); plane < planes_of(found) + found->count; plane++) {
        if (!scratch->factor_rows[plane->symbol]) continue;
        for (unsigned i = 0; i < TILE_SIDE; i++)
            plane->bits[i] &= ~scratch->factors[plane->symbol]->bits[i];
        plane_survey(plane);
    }
    if (known) hide_factor(scratch, planes_of(known), known->count);
}

/* Makes a finished tile of the union of one or two dense ones. */
static Status unite(Worker *worker, Site site, const Tile *first, const Tile *second,
                    Tile **united) {
    DenseScratch *scratch = worker->local->dense;
    Solution solution = {.planes = scratch->planes, .height = TILE_SIDE};
    for (const Tile *tile = first; tile; tile = tile == first ? second : NULL)
        for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++) {
            uint32_t place = scratch->place[plane->symbol];

            if (place) {
                for (unsigned i = 0; i < TILE_SIDE; i++)
                    solution.planes[place - 1].bits[i] |= plane->bits[i];
                plane_survey(&solution.planes[place - 1]);
            } else {
                solution.planes[solution.count++] = *plane;
                scratch->place[plane->symbol] = (uint32_t)solution.count;
            }
        }
    hide_places(scratch, solution.planes, solution.count);
    return finish_planes(worker, site, &solution, false, united);
}

/* Replaces a finished tile, which may be NULL, by its dense form. */
static Status make_dense(Worker *worker, Tile **tile) {
    Tile *sparse = *tile;
    if (!sparse || sparse->dense) return VALIANT_OK;
    TRY(dense_copy(worker, sparse, tile));
    store_release(&worker->store, sparse);
    return VALIANT_OK;
}

static Status list_factor(Search *search, Role role, Factor factor, uint32_t band, Word positions) {
    for (; positions; positions &= positions - 1) {
        uint32_t *first = &search->first_factor[role][band * TILE_SIDE + lowest_bit(positions)];
        if (search->factors.count >= NONE) return out_of_indexes(search->quads.context);
        factor.next = *first;
        *first = (uint32_t)search->factors.count;
        VECTOR_PUSH(search->quads.context, &search->factors, factor);
    }
    return VALIANT_OK;
}

static Status replace(Search *search, Site site, Block **slot, Tile *known, Tile *united) {
    Word rows = known ? known->rows : 0;
    Word columns = known ? known->columns : 0;
    *slot = united;
    if (known) store_release(&search->tiling.workers[0].store, known);
    if (!united) return VALIANT_OK;
    TRY(list_factor(search, AS_LEFT, (Factor){slot, site.row, NONE}, site.column,
                    united->columns & ~columns));
    return list_factor(search, AS_RIGHT, (Factor){slot, site.column, NONE}, site.row,
                       united->rows & ~rows);
}

/* Finishes a tile of the sum. What is new in it goes into the chart, and into the news. */
static Status absorb(void *user, uint32_t row, uint32_t column, Block *block) {
    Search *search = user;
    Worker *worker = &search->tiling.workers[0];
    Site site = {.row = row, .column = column};
    DenseScratch *scratch = NULL;
    TRY(tile_ops.complete(&search->tiling, site, NULL, &block, NULL));
    if (!block) return VALIANT_OK;
    Block **known_slot =
        block_slot(&worker->store.arena, &search->root, search->level, row, column);
    if (!known_slot) return memory_failure(search->quads.context);
    Tile *found = block;
    Tile *known = *known_slot;
    Tile *news = NULL;
    Tile *united = NULL;
    TRY(dense_scratch(worker, &scratch));
    TRY(make_dense(worker, &found));
    TRY(make_dense(worker, &known));
    subtract(scratch, found, known);
    TRY(unite(worker, site, found, NULL, &news));
    TRY(unite(worker, site, found, known, &united));
    store_release(&worker->store, found);
    if (news) VECTOR_PUSH(search->quads.context, &search->news, (PlacedTile){row, column, news});
    return replace(search, site, known_slot, known, united);
}

static Status add_product(Search *search, Site site, const Tile *left, const Tile *right) {
    Block **sum = block_slot(&search->quads, &search->sum, search->level, site.row, site.column);
    if (!sum) return memory_failure(search->quads.context);
    return tile_ops.multiply_add(&search->tiling, site, sum, (Tile *)left, (Tile *)right);
}

/* Adds news · C and C · news to the sum. Two tiles are multiplied at the first place they meet. */
static Status multiply_news(Search *search, PlacedTile news) {
    const Factor *factors = search->factors.items;
    for (Word rest = news.tile->columns; rest; rest &= rest - 1)
        for (uint32_t f =
                 search->first_factor[AS_RIGHT][news.column * TILE_SIDE + lowest_bit(rest)];
             f != NONE; f = factors[f].next) {
            const Tile *right = *factors[f].tile;
            if (!(right->rows & (news.tile->columns ^ rest)))
                TRY(add_product(search, (Site){.row = news.row, .column = factors[f].band},
                                news.tile, right));
        }
    for (Word rest = news.tile->rows; rest; rest &= rest - 1)
        for (uint32_t f = search->first_factor[AS_LEFT][news.row * TILE_SIDE + lowest_bit(rest)];
             f != NONE; f = factors[f].next) {
            const Tile *left = *factors[f].tile;
            if (!(left->columns & (news.tile->rows ^ rest)))
                TRY(add_product(search, (Site){.row = factors[f].band, .column = news.column}, left,
                                news.tile));
        }
    store_release(&search->tiling.workers[0].store, (Tile *)news.tile);
    return VALIANT_OK;
}

static Status iterate(Search *search) {
    size_t positions = (size_t)search->tiling.stretch.last + 1;
    for (Role role = AS_LEFT; role <= AS_RIGHT; role++) {
        ARENA_NEW(&search->tiling.workers[0].store.arena, search->first_factor[role], positions);
        memset(search->first_factor[role], 0xFF, positions * sizeof(uint32_t));
    }
    while (search->sum) {
        TRY(block_visit(search->sum, search->level, absorb, search));
        search->sum = NULL;
        arena_reset(&search->quads);
        while (search->news.count)
            TRY(multiply_news(search, search->news.items[--search->news.count]));
    }
    return VALIANT_OK;
}

static Status collect(void *user, uint32_t row, uint32_t column, Block *tile) {
    Search *search = user;
    const Cell *cells = NULL;
    size_t count = 0;
    TRY(tile_cells(&search->tiling.workers[0], tile, &cells, &count));
    for (const Cell *cell = cells; cell < cells + count; cell++)
        if (set_has(&search->tiling.workers[0].local->cache, cell->set,
                    search->tiling.ring->form->start))
            VECTOR_PUSH(search->quads.context, &search->pairs,
                        (Arc){search->node[row * TILE_SIDE + cell->row],
                              search->node[column * TILE_SIDE + cell->column]});
    return worker_pace(&search->tiling.workers[0]);
}

static int ascending(const void *first, const void *second) {
    uint32_t x = *(const uint32_t *)first;
    uint32_t y = *(const uint32_t *)second;
    return (x > y) - (x < y);
}

static Status visit_pairs(Search *search, uint32_t node_count, PairVisitor *visit, void *user) {
    const Form *form = search->tiling.ring->form;
    Digraph pairs;
    size_t steps = 0;
    TRY(block_visit(search->root, search->level, collect, search));
    for (uint32_t node = 0; node < node_count && form->symbols.items[form->start].nullable; node++)
        VECTOR_PUSH(search->quads.context, &search->pairs, (Arc){node, node});
    TRY(digraph_build(&search->quads, node_count, &search->pairs, &pairs));
    for (uint32_t from = 0; from < node_count; from++) {
        uint32_t *to = pairs.to + pairs.first[from];
        uint32_t count = pairs.first[from + 1] - pairs.first[from];
        qsort(to, count, sizeof *to, ascending);
        for (uint32_t i = 0; i < count; i++) {
            if (i == 0 || to[i] != to[i - 1]) TRY(visit(user, from, to[i]));
            TRY(context_tick(search->quads.context, "listing paths", &steps));
        }
    }
    return VALIANT_OK;
}

static Status search_graph(Search *search, const Edge *edges, size_t edge_count,
                           uint32_t node_count) {
    TRY(number_nodes(search, edges, edge_count, node_count));
    for (size_t e = 0; e < edge_count; e++) TRY(add_edge(search, edges[e]));
    return iterate(search);
}

Status engine_paths(Engine *engine, const Edge *edges, size_t edge_count, uint32_t node_count,
                    PairVisitor *visit, void *user) {
    if (node_count == 0) return VALIANT_OK;
    Search search = {.quads = {.context = engine->context}};
    TRY(compile_form(engine, &engine->plain));
    engine_tiling(engine, &engine->plain, 0, true, &search.tiling);
    search.tiling.graph = true;
    search.tiling.all_bands = (node_count - 1) / TILE_SIDE + 1;
    search.level = level_for(search.tiling.all_bands);

    Status status = tiling_create(&search.tiling);
    if (status == VALIANT_OK)
        status = tiling_begin(&search.tiling, (Stretch){.last = node_count - 1});
    if (status == VALIANT_OK) status = search_graph(&search, edges, edge_count, node_count);
    if (status == VALIANT_OK) status = visit_pairs(&search, node_count, visit, user);
    VECTOR_FREE(engine->context, &search.pairs);
    VECTOR_FREE(engine->context, &search.news);
    VECTOR_FREE(engine->context, &search.factors);
    arena_free(&search.quads);
    tiling_free(&search.tiling);
    return status;
}
