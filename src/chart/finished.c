/* Stores a tile that has just been solved for: whole if the queries will want it, and without its
 * spent cells for the recursion. See Band. */
#include "chart/dense.h"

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

/* The columns in row 0 of a tile that may hold the answer. */
static Word answer_columns(const Chart *chart, Site site) {
    uint32_t left = site.column * TILE_SIDE, first = chart->request.short_count;
    if (site.row > 0 || first >= left + TILE_SIDE) return 0;
    return first <= left ? ~(Word)0 : ~(Word)0 << (first - left);
}

/* Follows right children from the band's first position, for as far as they lead. */
static Word trace_entered(Word entered, const Cell *cells, size_t count) {
    for (const Cell *cell = cells + count; cell > cells && entered >> cell[-1].row;) {
        cell--;
        if (cell->set & CAN_BE_RIGHT && entered & bit_at(cell->row)) entered |= bit_at(cell->column);
    }
    return entered;
}

/* Moves the cells that are not spent to the front, and counts them in `summary`. On the diagonal,
 * this also follows left children back from the band's last position. */
static void drop_spent(const Chart *chart, Site site, Band *band, Cell *cells, size_t count, Tile *summary) {
    Word answers = answer_columns(chart, site), entered = band->entered, leaving = band->leaving;
    Word diagonal = site.row == site.column, all = !chart->bands, rows = 0, columns = 0;
    Cell *live = cells;
    for (const Cell *cell = cells; cell < cells + count; cell++) {
        if (!(((leaving | answers) >> cell->column | entered >> cell->row) & 1)) continue;
        Word left = leaving >> cell->column & cell->set & CAN_BE_LEFT;
        Word right = entered >> cell->row & cell->set / CAN_BE_RIGHT & 1;
        leaving |= (left & diagonal) << cell->row;
        columns |= left << cell->column;
        rows |= right << cell->row;
        Word answer = answers >> cell->column & (cell->row == 0);
        *live = *cell;
        live += all | left | right | answer;
    }
    band->leaving = leaving;
    summary->count = (uint32_t)(live - cells);
    summary->rows = rows;
    summary->columns = columns;
}

/* What can meet a tile's rows and its columns, as far as is known before its cells are seen. */
static Band surroundings(const Chart *chart, Site site, const Cell *cells, size_t count) {
    if (!chart->bands) return (Band){~(Word)0, ~(Word)0};
    if (site.row != site.column) return (Band){chart->bands[site.row].entered, chart->bands[site.column].leaving};
    Band band = doors(chart, site.row, 1, bit_at(TILE_SIDE - 1));
    band.entered = trace_entered(band.entered, cells, count);
    return band;
}

static Status keep_cells(Worker *worker, Site site, const Cell *cells, size_t count) {
    Tile *tile =
        arena_take_raw(&worker->store.arena, sizeof *tile + count * sizeof *cells, sizeof(Word));
    if (!tile) return memory_failure(worker->store.arena.context);
    *tile = (Tile){.count = (uint32_t)count};
    memcpy(cells_of(tile), cells, count * sizeof *cells);
    return keep_tile(worker, site, tile);
}

static Status store_cells(Worker *worker, Site site, size_t count, Tile **tile) {
    Chart *chart = worker->chart;
    Cell *cells = worker->lane->cells;
    Tile summary;
    *tile = NULL;
    if (chart->keep && count) TRY(keep_cells(worker, site, cells, count));
    Band band = surroundings(chart, site, cells, count);
    drop_spent(chart, site, &band, cells, count, &summary);
    if (chart->bands && site.row == site.column) chart->bands[site.row] = band;
    count = summary.count;
    if (count == 0) return VALIANT_OK;
    cells[count].row = NO_ROW;
    Tile *made = *tile = store_tile(&worker->store, (count + 1) * sizeof *cells, false);
    if (!made) return memory_failure(worker->store.arena.context);
    made->count = (uint32_t)count;
    made->summary.as_left = made->summary.as_right = ~(Word)0;
    made->rows = summary.rows;
    made->columns = summary.columns;
    memcpy(cells_of(made), cells, (count + 1) * sizeof *cells);
    return VALIANT_OK;
}

Status finish_cells(Worker *worker, Site site, size_t count, Tile **tile) {
    worker->cells += count;
    worker->sparse_tiles += count > 0;
    return store_cells(worker, site, count, tile);
}

/* ---- Planes --------------------------------------------------------------------------------- */

static Status store_planes(Worker *worker, Site site, const Solution *solution, Tile **tile) {
    const Chart *chart = worker->chart;
    const Ring *ring = worker->lane->calculator.ring;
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
    Word entered = chart->bands[site.row].entered, leaving = chart->bands[site.column].leaving;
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
