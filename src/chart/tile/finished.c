#include "chart/tile/finished.h"

#include <string.h>

/* A dense result with at most this many cells is stored sparse. */
enum { FEW_CELLS = 96 };

static Status keep_tile(Worker *worker, Site site, const Tile *tile) {
    VECTOR_PUSH(worker->store.arena.context, &worker->kept,
                (PlacedTile){site.row, site.column, tile});
    return VALIANT_OK;
}

/* Of a band of the stretch or, where nothing is known to be spent, of one before it. */
static Band band_at(const Tiling *tiling, uint32_t band) {
    if (band >= tiling->stretch.first_band) return tiling->bands[band - tiling->stretch.first_band];
    return (Band){band > 0 ? ~(Word)0 : 0, ~(Word)0};
}

/* No cell reaches out of the first band to the left. */
static Band set_band(Tiling *tiling, uint32_t band, Band usable) {
    if (band == 0) usable.entered = 0;
    return tiling->bands[band - tiling->stretch.first_band] = usable;
}

static const Band NOTHING_SPENT = {~(Word)0, ~(Word)0};

/* Adds the positions that runs of omitted tokens lead to: a carry ripples through each run. */
static inline Word pass_tokens(Word entered, Word tokens) {
    return entered | ((tokens + (entered & tokens)) ^ tokens);
}

/* Follows right children from the band's first position, for as far as they lead. */
static Word trace_entered(Word entered, Word tokens, const Cell *cells, size_t count) {
    entered = pass_tokens(entered, tokens);
    for (const Cell *cell = cells + count; cell > cells && entered >> cell[-1].row;) {
        cell--;
        entered |= (entered >> cell->row & cell->set / CAN_BE_RIGHT & 1) << cell->column;
        entered = pass_tokens(entered, tokens);
    }
    return entered;
}

/* Moves the cells that are not spent to the front, and counts them. On the diagonal, this also
 * follows left children back from the band's last position. */
static inline size_t drop_spent(Band *band, bool diagonal, Cell *cells, size_t count) {
    Word entered = band->entered;
    Word leaving = band->leaving;
    Cell *live = cells;
    for (const Cell *next = cells; next < cells + count; next++) {
        Cell cell = *live = *next;
        Word left = leaving >> cell.column & cell.set & CAN_BE_LEFT;
        if (diagonal) leaving |= left << cell.row;
        live += left | (entered >> cell.row & cell.set / CAN_BE_RIGHT & 1);
    }
    band->leaving = leaving;
    return (size_t)(live - cells);
}

static Band factor_places(const Cell *cells, size_t count) {
    Band places = {0, 0};
    for (const Cell *cell = cells; cell < cells + count; cell++) {
        places.entered |= (Word)(cell->set / CAN_BE_RIGHT & 1) << cell->row;
        places.leaving |= (Word)(cell->set & CAN_BE_LEFT) << cell->column;
    }
    return places;
}

/* A sparse tile does not know its pairings, so its summary has all of them or none. */
static void set_factor_places(Tile *tile, Band places) {
    tile->rows = places.entered;
    tile->columns = places.leaving;
    tile->summary.as_right = tile->rows ? ~(Word)0 : 0;
    tile->summary.as_left = tile->columns ? ~(Word)0 : 0;
}

/* Drops the spent cells, and gives the rows and columns through which the rest can be factors. */
static Band prune(Tiling *tiling, Site site, Cell *cells, size_t *count) {
    bool diagonal = site.row == site.column;
    if (tiling->graph) return factor_places(cells, *count);
    if (answer_columns(&tiling->stretch, site) || tiling->stretch.keep_lefts) {
        if (diagonal) set_band(tiling, site.row, NOTHING_SPENT);
        return factor_places(cells, *count);
    }
    if (!diagonal) {
        Band band = {band_at(tiling, site.row).entered, band_at(tiling, site.column).leaving};
        *count = drop_spent(&band, false, cells, *count);
        return factor_places(cells, *count);
    }
    Band band = {trace_entered(site.row > 0, omitted_rows(tiling, site.row), cells, *count),
                 bit_at(TILE_SIDE - 1)};
    *count = drop_spent(&band, true, cells, *count);
    return set_band(tiling, site.row, band);
}

/* A `replaceable` tile can be released. Others get just the room they need. */
static Tile *copy_cells(Store *store, const Cell *cells, size_t count, bool replaceable) {
    size_t bytes = (count + 1) * sizeof *cells;
    Tile *tile = replaceable ? store_tile(store, bytes, false)
                             : arena_take_raw(&store->arena, sizeof *tile + bytes, sizeof(Word));
    if (!tile) return NULL;
    *tile = (Tile){.summary = {.as_left = ~(Word)0, .as_right = ~(Word)0},
                   .count = (uint32_t)count,
                   .size_class = replaceable ? tile->size_class : 0};
    memcpy(cells_of(tile), cells, count * sizeof *cells);
    cells_of(tile)[count].row = NO_ROW;
    return tile;
}

static Status store_cells(Worker *worker, Site site, size_t count, Tile **tile) {
    Cell *cells = worker->local->cells;
    *tile = NULL;
    if (worker->tiling->keep && count) {
        Tile *whole = copy_cells(&worker->lasting, cells, count, false);
        TRY(whole ? keep_tile(worker, site, whole) : memory_failure(worker->store.arena.context));
    }

    Band places = prune(worker->tiling, site, cells, &count);
    if (count == 0) return VALIANT_OK;
    *tile = copy_cells(&worker->store, cells, count, worker->tiling->graph);
    if (!*tile) return memory_failure(worker->store.arena.context);
    set_factor_places(*tile, places);
    return VALIANT_OK;
}

Status finish_cells(Worker *worker, Site site, size_t count, Tile **tile) {
    size_t tokens = site.row == site.column ? bit_count(omitted_rows(worker->tiling, site.row)) : 0;
    worker->counts.cells += count + tokens;
    worker->counts.sparse_tiles += count + tokens > 0;
    return store_cells(worker, site, count, tile);
}

static size_t merge_tokens(Worker *worker, uint32_t band, const Tile *tile, Cell *cells) {
    static const Cell none = {.row = NO_ROW};
    const Cell *stored = tile ? cells_of(tile) : &none;
    size_t count = 0;
    for (uint8_t row = TILE_SIDE; row-- > 0;) {
        if (omitted_rows(worker->tiling, band) & bit_at(row))
            cells[count++] = (Cell){
                token_cell(&worker->tiling->stretch, &worker->local->cache, band * TILE_SIDE + row),
                row, (uint8_t)(row + 1)};
        while (stored->row == row) cells[count++] = *stored++;
    }
    return count;
}

/* No two completions in one column of tiles run at once, so this needs no lock. */
Status restore_tokens(Worker *worker, uint32_t band, const Tile **tile) {
    if (!omitted_rows(worker->tiling, band)) return VALIANT_OK;
    Omitted *omitted = &worker->tiling->omitted[band - worker->tiling->stretch.first_band];
    if (!omitted->restored) {
        size_t count = merge_tokens(worker, band, *tile, worker->local->cells);
        TRY(ring_cache_take_status(&worker->local->cache));
        omitted->restored = copy_cells(&worker->store, worker->local->cells, count, false);
    }
    *tile = omitted->restored;
    return *tile ? VALIANT_OK : memory_failure(worker->store.arena.context);
}

/* ---- Planes --------------------------------------------------------------------------------- */

static Status store_planes(Worker *worker, const Solution *solution, Store *store, Tile **tile) {
    const Tiling *tiling = worker->tiling;
    const Ring *ring = tiling->ring;
    Word padded[TILE_SIDE];
    Tile *made = *tile = store_tile(store, solution->count * sizeof(Plane), true);
    if (!made) return memory_failure(worker->store.arena.context);
    for (const Plane *plane = solution->planes; plane < solution->planes + solution->count;
         plane++) {
        Parts parts = ring_parts(ring, plane->symbol);
        bool wanted =
            parts.as_left || parts.as_right || plane->symbol == ring->form->start || tiling->keep;
        if (!plane->rows || !wanted) continue;
        const Word *bits = plane->bits;
        if (solution->height < TILE_SIDE)
            bits = memcpy(memset(padded, 0, sizeof padded), bits, solution->height * sizeof(Word));
        Plane *stored = &planes_of(made)[made->count++];
        *stored = *plane;
        stored->bits = tiling->graph ? store_plane(store) : store_shared_plane(store, bits);
        if (!stored->bits) return memory_failure(worker->store.arena.context);
        if (tiling->graph) memcpy(stored->bits, bits, sizeof padded);
    }
    tile_survey(ring, made);
    return VALIANT_OK;
}

static size_t count_bits(const Word *rows) {
    size_t count = 0;
    for (unsigned i = 0; i < TILE_SIDE; i++) count += bit_count(rows[i]);
    return count;
}

/* Takes the cells that are surely spent out of `occupied`, so that they need no sets. */
static bool drop_spent_rows(const Tiling *tiling, Site site, Word *occupied) {
    Word entered = band_at(tiling, site.row).entered;
    Word leaving = band_at(tiling, site.column).leaving;
    if (entered == ~(Word)0 || leaving == ~(Word)0) return false;
    for (unsigned i = 0; i < TILE_SIDE; i++)
        if (!(entered & bit_at(i)))
            occupied[i] &= leaving | (i == 0 ? answer_columns(&tiling->stretch, site) : 0);
    return true;
}

Status finish_planes(Worker *worker, Site site, const Solution *solution, bool amid_dense,
                     Tile **tile) {
    Tiling *tiling = worker->tiling;
    Word occupied[TILE_SIDE];
    planes_union(solution->planes, solution->count, solution->height, occupied);
    size_t count = count_bits(occupied);
    worker->counts.cells += count;
    worker->counts.dense_tiles += count > 0;
    if (!tiling->graph && site.row == site.column) set_band(tiling, site.row, NOTHING_SPENT);
    if (!tiling->graph && !tiling->keep && drop_spent_rows(tiling, site, occupied))
        count = count_bits(occupied);
    bool few = tiling->all_bands == 1 || (count <= FEW_CELLS && !amid_dense);
    if (count == 0 || (few && tiling->choice != TILES_DENSE)) {
        TRY(planes_to_cells(worker, solution->planes, solution->count, occupied, &count));
        return store_cells(worker, site, count, tile);
    }

    TRY(store_planes(worker, solution, tiling->keep ? &worker->lasting : &worker->store, tile));
    TRY(tile_sharpen(worker, site, *tile));
    return tiling->keep ? keep_tile(worker, site, *tile) : VALIANT_OK;
}

/* ---- Left children alone -------------------------------------------------------------------- */

static Status store_left_cells(Worker *worker, const Cell *cells, size_t count,
                               const Set *predicted, Word columns, Store *store, Tile **copy) {
    RingCache *cache = &worker->local->cache;
    Cell *left = worker->local->cells;
    size_t lefts = 0;
    for (const Cell *cell = cells; cell < cells + count; cell++) {
        if (!(columns & bit_at(cell->column)) || !(cell->set & CAN_BE_LEFT)) continue;
        left[lefts] =
            (Cell){set_common(cache, cell->set, predicted[cell->row]), cell->row, cell->column};
        lefts += left[lefts].set & CAN_BE_LEFT;
    }
    TRY(ring_cache_take_status(cache));
    if (lefts == 0) return VALIANT_OK;

    *copy = copy_cells(store, left, lefts, false);
    if (!*copy) return memory_failure(store->arena.context);
    set_factor_places(*copy, (Band){0, factor_places(left, lefts).leaving});
    return VALIANT_OK;
}

/* Leaves the planes in the scratch space. */
static Status mask_left_planes(Worker *worker, const Tile *tile, const Set *predicted, Word columns,
                               Solution *lefts) {
    DenseScratch *scratch = NULL;
    Arena *arena = &worker->local->plane_arena;
    TRY(dense_scratch(worker, &scratch));
    arena_reset(arena);
    *lefts = (Solution){.planes = scratch->planes, .height = TILE_SIDE};

    for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++) {
        if (!bits_has(worker->tiling->ring->lefts, plane->symbol)) continue;
        Word rows = sets_having(&worker->local->cache, predicted, plane->rows, plane->symbol);
        if (!rows || !(plane->columns & columns)) continue;
        Plane *masked = &lefts->planes[lefts->count];
        *masked = (Plane){.symbol = plane->symbol};
        ARENA_NEW(arena, masked->bits, TILE_SIDE);
        for (; rows; rows &= rows - 1)
            masked->bits[lowest_bit(rows)] = plane->bits[lowest_bit(rows)] & columns;
        plane_survey(masked);
        lefts->count += masked->rows != 0;
    }
    return VALIANT_OK;
}

Status copy_left_children(Worker *worker, const Tile *tile, const Set *predicted, Word columns,
                          Store *store, Tile **copy) {
    *copy = NULL;
    if (!tile->dense)
        return store_left_cells(worker, cells_of(tile), tile->count, predicted, columns, store,
                                copy);

    Solution lefts;
    Word occupied[TILE_SIDE];
    TRY(mask_left_planes(worker, tile, predicted, columns, &lefts));
    planes_union(lefts.planes, lefts.count, TILE_SIDE, occupied);
    size_t count = count_bits(occupied);
    if (count > FEW_CELLS) return store_planes(worker, &lefts, store, copy);
    TRY(planes_to_cells(worker, lefts.planes, lefts.count, occupied, &count));
    return store_left_cells(worker, worker->local->cells, count, predicted, columns, store, copy);
}
