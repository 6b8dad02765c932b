/* Stores a tile that has just been solved for: whole if the queries will want it, and without its
 * spent cells for the recursion. See Band. */
#include "chart/tile/dense.h"

#include <string.h>

/* A dense result with at most this many cells is stored sparse. */
enum { FEW_CELLS = 96 };

static Status keep_tile(Worker *worker, Site site, const Tile *tile) {
    VECTOR_PUSH(worker->store.arena.context, &worker->kept, (Kept){site.row, site.column, tile});
    return VALIANT_OK;
}

/* Where the outside can touch a band at all. */
static Band doors(const Chart *chart, uint32_t band, Word first, Word last) {
    return (Band){band > 0 ? first : 0, band + 1 < chart->band_count ? last : 0};
}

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

/* Drops the spent cells, and gives the rows and columns through which the rest can be factors. */
static Band prune(Chart *chart, Site site, Cell *cells, size_t *count) {
    Band *bands = chart->bands;
    if (bands && answer_columns(chart, site)) {
        if (site.row == site.column) bands[site.row] = doors(chart, site.row, ~(Word)0, ~(Word)0);
    } else if (bands && site.row == site.column) {
        Band band = doors(chart, site.row, 1, bit_at(TILE_SIDE - 1));
        band.entered = trace_entered(band.entered, omitted_rows(chart, site.row), cells, *count);
        *count = drop_spent(&band, true, cells, *count);
        return bands[site.row] = band;
    } else if (bands) {
        Band band = {bands[site.row].entered, bands[site.column].leaving};
        *count = drop_spent(&band, false, cells, *count);
    }
    return factor_places(cells, *count);
}

/* A graph's tiles are replaced as it grows. Others stay, so they get just the room they need. */
static Tile *copy_cells(Worker *worker, const Cell *cells, size_t count) {
    size_t bytes = (count + 1) * sizeof *cells;
    Tile *tile = worker->chart->bands
                     ? arena_take_raw(&worker->store.arena, sizeof *tile + bytes, sizeof(Word))
                     : store_tile(&worker->store, bytes, false);
    if (!tile) return NULL;
    *tile = (Tile){.summary = {.as_left = ~(Word)0, .as_right = ~(Word)0},
                   .count = (uint32_t)count,
                   .size_class = worker->chart->bands ? 0 : tile->size_class};
    memcpy(cells_of(tile), cells, count * sizeof *cells);
    cells_of(tile)[count].row = NO_ROW;
    return tile;
}

static Status store_cells(Worker *worker, Site site, size_t count, Tile **tile) {
    Cell *cells = worker->local->cells;
    *tile = NULL;
    if (worker->chart->keep && count) {
        Tile *whole = copy_cells(worker, cells, count);
        TRY(whole ? keep_tile(worker, site, whole) : memory_failure(worker->store.arena.context));
    }
    Band places = prune(worker->chart, site, cells, &count);
    if (count == 0) return VALIANT_OK;
    *tile = copy_cells(worker, cells, count);
    if (!*tile) return memory_failure(worker->store.arena.context);
    (*tile)->rows = places.entered;
    (*tile)->columns = places.leaving;
    return VALIANT_OK;
}

Status finish_cells(Worker *worker, Site site, size_t count, Tile **tile) {
    size_t tokens = site.row == site.column ? bit_count(omitted_rows(worker->chart, site.row)) : 0;
    worker->cells += count + tokens;
    worker->sparse_tiles += count + tokens > 0;
    return store_cells(worker, site, count, tile);
}

static size_t merge_tokens(Worker *worker, uint32_t band, const Tile *tile, Cell *cells) {
    static const Cell none = {.row = NO_ROW};
    const Cell *stored = tile ? cells_of(tile) : &none;
    size_t count = 0;
    for (uint8_t row = TILE_SIDE; row-- > 0;) {
        if (worker->chart->omitted[band].rows & bit_at(row))
            cells[count++] =
                (Cell){token_cell(worker->chart, &worker->local->cache, band * TILE_SIDE + row),
                       row, (uint8_t)(row + 1)};
        while (stored->row == row) cells[count++] = *stored++;
    }
    return count;
}

/* No two completions in one column of tiles run at once, so this needs no lock. */
Status restore_tokens(Worker *worker, uint32_t band, const Tile **tile) {
    if (!omitted_rows(worker->chart, band)) return VALIANT_OK;
    Omitted *omitted = &worker->chart->omitted[band];
    if (!omitted->restored) {
        size_t count = merge_tokens(worker, band, *tile, worker->local->cells);
        TRY(ring_cache_take_status(&worker->local->cache));
        omitted->restored = copy_cells(worker, worker->local->cells, count);
    }
    *tile = omitted->restored;
    return *tile ? VALIANT_OK : memory_failure(worker->store.arena.context);
}

/* ---- Planes --------------------------------------------------------------------------------- */

static Status store_planes(Worker *worker, Site site, const Solution *solution, Tile **tile) {
    const Chart *chart = worker->chart;
    const Ring *ring = worker->local->cache.ring;
    Word padded[TILE_SIDE];
    Tile *made = *tile = store_tile(&worker->store, solution->count * sizeof(Plane), true);
    if (!made) return memory_failure(worker->store.arena.context);
    for (const Plane *plane = solution->planes; plane < solution->planes + solution->count;
         plane++) {
        Parts parts = ring_parts(ring, plane->symbol);
        bool wanted =
            parts.as_left || parts.as_right || plane->symbol == ring->form->start || chart->keep;
        if (!plane->rows || !wanted) continue;
        const Word *bits = plane->bits;
        if (solution->height < TILE_SIDE)
            bits = memcpy(memset(padded, 0, sizeof padded), bits, solution->height * sizeof(Word));
        Plane *stored = &planes_of(made)[made->count++];
        *stored = *plane;
        stored->bits =
            chart->bands ? store_shared_plane(&worker->store, bits) : store_plane(&worker->store);
        if (!stored->bits) return memory_failure(worker->store.arena.context);
        if (!chart->bands) memcpy(stored->bits, bits, sizeof padded);
    }
    tile_survey(ring, made);
    TRY(tile_sharpen(worker, site, made));
    return chart->keep ? keep_tile(worker, site, made) : VALIANT_OK;
}

static size_t count_bits(const Word *rows) {
    size_t count = 0;
    for (unsigned i = 0; i < TILE_SIDE; i++) count += bit_count(rows[i]);
    return count;
}

/* Takes the cells that are surely spent out of `occupied`, so that they need no sets. */
static bool drop_spent_rows(const Chart *chart, Site site, Word *occupied) {
    Word entered = chart->bands[site.row].entered;
    Word leaving = chart->bands[site.column].leaving;
    if (entered == ~(Word)0 || leaving == ~(Word)0) return false;
    for (unsigned i = 0; i < TILE_SIDE; i++)
        if (!(entered & bit_at(i)))
            occupied[i] &= leaving | (i == 0 ? answer_columns(chart, site) : 0);
    return true;
}

Status finish_planes(Worker *worker, Site site, const Solution *solution, bool amid_dense,
                     Tile **tile) {
    Chart *chart = worker->chart;
    Word occupied[TILE_SIDE];
    planes_union(solution->planes, solution->count, solution->height, occupied);
    size_t count = count_bits(occupied);
    worker->cells += count;
    worker->dense_tiles += count > 0;
    if (chart->bands && site.row == site.column)
        chart->bands[site.row] = doors(chart, site.row, ~(Word)0, ~(Word)0);
    if (chart->bands && !chart->keep && drop_spent_rows(chart, site, occupied))
        count = count_bits(occupied);
    bool few = chart->band_count == 1 || (count <= FEW_CELLS && !amid_dense);
    if (count > 0 && (!few || chart->engine->tuning.tiles == TILES_DENSE))
        return store_planes(worker, site, solution, tile);
    TRY(planes_to_cells(worker, solution->planes, solution->count, occupied, &count));
    return store_cells(worker, site, count, tile);
}
