/* A pass from right to left finds the left children that lead to the end of the stretch. A pass
 * from left to right then predicts where those end. Both look at little more than the brackets
 * that are open. */
#include "chart/frontier.h"

#include "chart/tile/finished.h"

/* The advance, at one band of its stretch. */
typedef struct {
    const Advance *advance;
    Frontier *frontier;
    const Stretch *stretch;
    Purpose purpose;
} Sweep;

static Sweep sweep_of(const Advance *advance) {
    return (Sweep){advance, advance->frontier, &advance->worker->tiling->stretch, PREDICT_TO_PARSE};
}

static Context *context_of(const Frontier *frontier) { return frontier->store.arena.context; }

static Needs *needs_in(const Sweep *sweep, uint32_t band) {
    return &sweep->frontier->needs.items[band - sweep->stretch->first_band];
}

static Set *predicted_in(const Sweep *sweep, uint32_t band) {
    Set *sets = sweep->frontier->predicted.items[band];
    return sets ? sets + sweep->purpose * TILE_SIDE : NULL;
}

static Status visit_column(Sweep *sweep, uint32_t band, TileVisitor *visit) {
    return block_visit_column(sweep->advance->cells, sweep->frontier->level, band, visit, sweep);
}

void frontier_free(Frontier *frontier) {
    Context *context = context_of(frontier);
    VECTOR_FREE(context, &frontier->predicted);
    VECTOR_FREE(context, &frontier->needs);
    VECTOR_FREE(context, &frontier->waypoints);
    arena_free(&frontier->store.arena);
    *frontier = (Frontier){.store.arena.context = context};
}

Status frontier_raise(Frontier *frontier, unsigned level) {
    for (; frontier->level < level; frontier->level++) {
        Quad *quad = NULL;
        if (!frontier->cells) continue;
        ARENA_NEW(&frontier->store.arena, quad, 1);
        quad->summary = *(const Summary *)frontier->cells;
        quad->q11 = frontier->cells;
        frontier->cells = quad;
    }
    return VALIANT_OK;
}

/* ---- From right to left --------------------------------------------------------------------- */

static Status add_need(const Sweep *sweep, uint32_t band, unsigned position, Set set) {
    Needs *needs = needs_in(sweep, band);
    if (set == EMPTY_SET) return VALIANT_OK;
    if (!needs->sets) ARENA_NEW(&sweep->advance->worker->store.arena, needs->sets, TILE_SIDE);
    needs->sets[position] = set_sum(sweep->advance->predictor->cache, needs->sets[position], set);
    needs->positions |= bit_at(position);
    return VALIANT_OK;
}

/* Cells come by descending row, so on the diagonal a column's needs are complete when it is read.
 */
static Status need_cells(const Sweep *sweep, PlacedTile placed) {
    const Needs *after = needs_in(sweep, placed.column);
    for (const Cell *cell = cells_of(placed.tile); cell->row != NO_ROW; cell++)
        if (after->positions & bit_at(cell->column))
            TRY(add_need(
                sweep, placed.row, cell->row,
                needed_before(sweep->advance->predictor, cell->set, after->sets[cell->column])));
    return VALIANT_OK;
}

/* Planes are not worth taking apart: wherever a left child starts, everything counts as needed. */
static Status need_planes(const Sweep *sweep, PlacedTile placed) {
    const Ring *ring = sweep->advance->worker->tiling->ring;
    const Tile *tile = placed.tile;
    Word lefts[TILE_SIDE] = {0};
    for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++)
        for (unsigned row = 0; bits_has(ring->lefts, plane->symbol) && row < TILE_SIDE; row++)
            lefts[row] |= plane->bits[row];

    for (unsigned row = TILE_SIDE; row-- > 0;)
        if (lefts[row] & needs_in(sweep, placed.column)->positions)
            TRY(add_need(sweep, placed.row, row, ring->everything));
    return VALIANT_OK;
}

static Status need_tile(const Sweep *sweep, PlacedTile placed) {
    return placed.tile->dense ? need_planes(sweep, placed) : need_cells(sweep, placed);
}

static Status need_off_diagonal(void *user, uint32_t row, uint32_t column, Block *tile) {
    const Sweep *sweep = user;
    if (row < sweep->stretch->first_band || row == column) return VALIANT_OK;
    return need_tile(sweep, (PlacedTile){row, column, tile});
}

static Status find_needs(Sweep *sweep) {
    const Stretch *stretch = sweep->stretch;
    Frontier *frontier = sweep->frontier;
    RingCache *cache = sweep->advance->predictor->cache;
    size_t bands = last_band(stretch) - stretch->first_band + 1;
    VECTOR_RESERVE(context_of(frontier), &frontier->needs, bands);
    for (size_t band = 0; band < bands; band++)
        frontier->needs.items[band] = (Needs){stretch->keep_lefts ? ~(Word)0 : 0, NULL};
    if (stretch->keep_lefts) return VALIANT_OK;

    TRY(add_need(sweep, last_band(stretch), stretch->last % TILE_SIDE, cache->ring->everything));
    for (uint32_t band = last_band(stretch) + 1; band-- > stretch->first_band;) {
        if (!needs_in(sweep, band)->positions) continue;
        const Tile *own = block_tile(sweep->advance->cells, frontier->level, band, band);
        if (own) TRY(need_tile(sweep, (PlacedTile){band, band, own}));
        if (band > stretch->first_band) TRY(visit_column(sweep, band, need_off_diagonal));
    }
    return ring_cache_take_status(cache);
}

/* ---- From left to right --------------------------------------------------------------------- */

/* By ascending row, so that on the diagonal a row's predictions are complete when it is read. */
static void predict_from_cells(const Sweep *sweep, PlacedTile placed, const Cell *cells,
                               size_t count) {
    Predictor *predictor = sweep->advance->predictor;
    const Set *before = predicted_in(sweep, placed.row);
    Set *after = predicted_in(sweep, placed.column);
    Word ends = needs_in(sweep, placed.column)->positions;
    predictor->cache->work += 8 * count;
    while (count-- > 0) {
        Cell cell = cells[count];
        if (!(ends & bit_at(cell.column))) continue;
        Set next = predict_after(predictor, sweep->purpose, before[cell.row], cell.set);
        after[cell.column] = set_sum(predictor->cache, after[cell.column], next);
    }
}

/* Makes cells of one row at a time, and only of those where something is predicted. */
static Status predict_from_dense_diagonal(const Sweep *sweep, PlacedTile placed) {
    Worker *worker = sweep->advance->worker;
    const Tile *tile = placed.tile;
    Word occupied[TILE_SIDE];
    Word wanted[TILE_SIDE] = {0};
    planes_union(planes_of(tile), tile->count, TILE_SIDE, occupied);
    for (unsigned row = 0; row < TILE_SIDE; wanted[row++] = 0) {
        size_t count = 0;
        if (predicted_in(sweep, placed.row)[row] == EMPTY_SET) continue;
        wanted[row] = occupied[row] & needs_in(sweep, placed.column)->positions;
        TRY(planes_to_cells(worker, planes_of(tile), tile->count, wanted, &count));
        predict_from_cells(sweep, placed, worker->local->cells, count);
    }
    return VALIANT_OK;
}

/* Lists in the scratch planes, for each right child, the columns where the tile predicts it. */
static size_t gather_right_children(const Sweep *sweep, PlacedTile placed, DenseScratch *scratch) {
    const Worker *worker = sweep->advance->worker;
    const Ring *ring = worker->tiling->ring;
    const Tile *tile = placed.tile;
    size_t count = 0;
    for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++)
        for (uint32_t p = ring->first_pairing[plane->symbol];
             p < ring->first_pairing[plane->symbol + 1]; p++) {
            Pairing rule = ring->pairings[p];
            Word rows = sets_having(&worker->local->cache, predicted_in(sweep, placed.row),
                                    plane->rows, rule.parent);
            if (!rows) continue;
            if (!scratch->place[rule.right]) {
                scratch->planes[count] = (Plane){.symbol = rule.right};
                scratch->place[rule.right] = (uint32_t)++count;
            }
            scratch->planes[scratch->place[rule.right] - 1].columns |=
                worker->tiling->kernel->gather(plane->bits, rows);
        }
    hide_places(scratch, scratch->planes, count);
    return count;
}

static bool same_column(const Plane *planes, size_t count, unsigned first, unsigned second) {
    Word differ = 0;
    for (const Plane *plane = planes; plane < planes + count; plane++)
        differ |= plane->columns >> first ^ plane->columns >> second;
    return !(differ & 1);
}

static Status predict_from_planes(const Sweep *sweep, PlacedTile placed) {
    Predictor *predictor = sweep->advance->predictor;
    DenseScratch *scratch = NULL;
    TRY(dense_scratch(sweep->advance->worker, &scratch));
    size_t count = gather_right_children(sweep, placed, scratch);
    predictor->cache->work += 256 * (size_t)placed.tile->count;

    Set *after = predicted_in(sweep, placed.column);
    Set next = NONE;
    unsigned last = 0;
    for (Word rest = needs_in(sweep, placed.column)->positions; rest; rest &= rest - 1) {
        unsigned column = lowest_bit(rest);
        if (next == NONE || !same_column(scratch->planes, count, last, column)) {
            for (const Plane *right = scratch->planes; right < scratch->planes + count; right++)
                if (right->columns & bit_at(column))
                    accumulate(&predictor->cache->next, right->symbol);
            next = take_prediction(predictor, sweep->purpose);
        }
        after[column] = set_sum(predictor->cache, after[column], next);
        last = column;
    }
    return VALIANT_OK;
}

static Status predict_from_tile(void *user, uint32_t row, uint32_t column, Block *block) {
    const Sweep *sweep = user;
    PlacedTile placed = {row, column, block};
    if (!predicted_in(sweep, row)) return VALIANT_OK;
    if (!placed.tile->dense)
        predict_from_cells(sweep, placed, cells_of(placed.tile), placed.tile->count);
    else if (row == column)
        TRY(predict_from_dense_diagonal(sweep, placed));
    else
        TRY(predict_from_planes(sweep, placed));
    TRY(ring_cache_take_status(sweep->advance->predictor->cache));
    return worker_pace(sweep->advance->worker);
}

static Status predict_band(Sweep *sweep, uint32_t band) {
    Predictor *predictor = sweep->advance->predictor;
    unsigned purposes = predictor->beginnings->purposes;
    ARENA_NEW(&sweep->advance->worker->store.arena, sweep->frontier->predicted.items[band],
              purposes * TILE_SIDE);
    for (unsigned purpose = 0; purpose < purposes; purpose++) {
        sweep->purpose = (Purpose)purpose;
        if (band == 0) {
            accumulate(&predictor->cache->next, predictor->cache->ring->form->start);
            predicted_in(sweep, 0)[0] = take_prediction(predictor, sweep->purpose);
        }
        TRY(visit_column(sweep, band, predict_from_tile));
    }
    return ring_cache_take_status(predictor->cache);
}

Status frontier_predict(const Advance *advance) {
    Sweep sweep = sweep_of(advance);
    Frontier *frontier = advance->frontier;
    assert(sweep.stretch->first_band == frontier->band);
    TRY(find_needs(&sweep));

    frontier->predicted.count = frontier->band;
    for (uint32_t band = frontier->band; band <= last_band(sweep.stretch); band++) {
        VECTOR_PUSH(context_of(frontier), &frontier->predicted, NULL);
        if (needs_in(&sweep, band)->positions) TRY(predict_band(&sweep, band));
    }
    return VALIANT_OK;
}

/* ---- Moving on ------------------------------------------------------------------------------ */

static Status keep_left_children(void *user, uint32_t row, uint32_t column, Block *tile) {
    const Sweep *sweep = user;
    Frontier *frontier = sweep->frontier;
    Tile *copy = NULL;
    if (!predicted_in(sweep, row)) return VALIANT_OK;
    TRY(copy_left_children(sweep->advance->worker, tile, predicted_in(sweep, row),
                           needs_in(sweep, column)->positions, &frontier->store, &copy));
    if (!copy) return VALIANT_OK;
    return block_insert(&frontier->store.arena, &frontier->cells, frontier->level, row, column,
                        copy);
}

Status frontier_advance(const Advance *advance) {
    Sweep sweep = sweep_of(advance);
    Frontier *frontier = advance->frontier;
    size_t sets = (size_t)advance->predictor->beginnings->purposes * TILE_SIDE;
    assert(sweep.stretch->last % TILE_SIDE == TILE_SIDE - 1);

    for (uint32_t band = frontier->band; band <= last_band(sweep.stretch); band++) {
        Set **predicted = &frontier->predicted.items[band];
        if (!*predicted) continue;
        *predicted = arena_copy(&frontier->store.arena, *predicted, sets, sizeof(Set));
        if (!*predicted) return memory_failure(context_of(frontier));
        for (unsigned at = 0; at < TILE_SIDE; at++)
            if ((*predicted)[at] == EMPTY_SET) needs_in(&sweep, band)->positions &= ~bit_at(at);
        TRY(visit_column(&sweep, band, keep_left_children));
    }
    frontier->band = last_band(sweep.stretch) + 1;
    return VALIANT_OK;
}
