/* The rows and columns of a finished chart, for the queries. */
#include "chart/chart.h"
#include "chart/tile/dense.h"

#include <stdlib.h>

struct BandLines {
    uint32_t first[TILE_SIDE + 1];
    Entry entries[];
};

static int by_row_and_column(const void *first, const void *second) {
    const PlacedTile *x = first;
    const PlacedTile *y = second;
    if (x->row != y->row) return x->row < y->row ? -1 : 1;
    return (x->column > y->column) - (x->column < y->column);
}

static Status chart_index(Chart *chart, Index *index) {
    Arena *arena = &chart->tiling.workers[0].lasting.arena;
    bool by_row = index == &chart->rows;
    size_t total = 0;
    for (unsigned w = 0; w < chart->tiling.worker_count; w++)
        total += chart->tiling.workers[w].kept.count;
    if (total >= NONE) return out_of_indexes(chart->engine->context);
    ARENA_NEW(arena, index->first, (size_t)chart->tiling.all_bands + 2);
    ARENA_NEW(arena, index->tiles, total);
    for (int filling = 0; filling <= 1; filling++) {
        for (const Worker *worker = chart->tiling.workers;
             worker < chart->tiling.workers + chart->tiling.worker_count; worker++)
            for (size_t k = 0; k < worker->kept.count; k++) {
                uint32_t band = by_row ? worker->kept.items[k].row : worker->kept.items[k].column;
                if (filling)
                    index->tiles[index->first[band + 1]++] = worker->kept.items[k];
                else
                    index->first[band + 2]++;
            }
        for (uint32_t band = 0; !filling && band < chart->tiling.all_bands; band++)
            index->first[band + 2] += index->first[band + 1];
    }
    for (uint32_t band = 0; band < chart->tiling.all_bands; band++)
        qsort(index->tiles + index->first[band], index->first[band + 1] - index->first[band],
              sizeof(PlacedTile), by_row_and_column);
    index->lines = arena_take(arena, chart->tiling.all_bands, sizeof(BandLines *));
    return index->lines ? VALIANT_OK : memory_failure(arena->context);
}

static void count_cells(const Tile *tile, bool by_row, size_t *counts) {
    if (!tile->dense) {
        for (const Cell *cell = cells_of(tile); cell < cells_of(tile) + tile->count; cell++)
            counts[by_row ? cell->row : cell->column]++;
        return;
    }
    Word occupied[TILE_SIDE];
    planes_union(planes_of(tile), tile->count, TILE_SIDE, occupied);
    for (unsigned row = 0; row < TILE_SIDE; row++)
        for (Word rest = occupied[row]; rest; rest &= rest - 1)
            counts[by_row ? row : lowest_bit(rest)]++;
}

/* Cells come by descending row and ascending column, and lines must ascend. */
static Status place_cells(Worker *worker, PlacedTile kept, bool by_row, Entry *entries,
                          size_t *next) {
    const Cell *cells = NULL;
    size_t count = 0;
    TRY(tile_cells(worker, kept.tile, &cells, &count));
    for (size_t c = 0; by_row && c < count; c++)
        entries[next[cells[c].row]++] =
            (Entry){kept.column * TILE_SIDE + cells[c].column, cells[c].set};
    for (size_t c = count; !by_row && c-- > 0;)
        entries[next[cells[c].column]++] =
            (Entry){kept.row * TILE_SIDE + cells[c].row, cells[c].set};
    return worker_pace(worker);
}

static Status make_lines(Chart *chart, Index *index, uint32_t band) {
    Worker *worker = &chart->tiling.workers[0];
    const PlacedTile *tiles = index->tiles + index->first[band];
    const PlacedTile *end = index->tiles + index->first[band + 1];
    size_t next[TILE_SIDE] = {0};
    size_t total = 0;
    for (const PlacedTile *kept = tiles; kept < end; kept++)
        count_cells(kept->tile, index == &chart->rows, next);
    for (unsigned line = 0; line < TILE_SIDE; line++) {
        total += next[line];
        next[line] = total - next[line];
    }
    if (total >= NONE) return out_of_indexes(chart->engine->context);
    BandLines *lines =
        memory_take(chart->engine->context, sizeof *lines + total * sizeof(Entry), 1);
    if (!lines) return memory_failure(chart->engine->context);
    for (unsigned line = 0; line <= TILE_SIDE; line++)
        lines->first[line] = (uint32_t)(line < TILE_SIDE ? next[line] : total);

    Status status = VALIANT_OK;
    for (const PlacedTile *kept = tiles; kept < end && status == VALIANT_OK; kept++)
        status = place_cells(worker, *kept, index == &chart->rows, lines->entries, next);
    if (status != VALIANT_OK) memory_free(chart->engine->context, lines);
    if (status == VALIANT_OK) index->lines[band] = lines;
    return status;
}

static inline Status find_line(Chart *chart, Index *index, uint32_t position, Line *line) {
    uint32_t band = position / TILE_SIDE;
    *line = (Line){0};
    if (position > chart->request.count) return VALIANT_OK;
    if (!index->lines) TRY(chart_index(chart, index));
    if (!index->lines[band]) TRY(make_lines(chart, index, band));
    const uint32_t *first = index->lines[band]->first + position % TILE_SIDE;
    *line = (Line){index->lines[band]->entries + first[0], first[1] - first[0]};
    return VALIANT_OK;
}

Status chart_column(Chart *chart, uint32_t end, Line *line) {
    return find_line(chart, &chart->columns, end, line);
}
Status chart_row(Chart *chart, uint32_t start, Line *line) {
    return find_line(chart, &chart->rows, start, line);
}

static void forget_lines(Chart *chart, Index *index, size_t first_band, size_t end_band) {
    for (size_t band = first_band; index->lines && band < end_band; band++) {
        memory_free(chart->engine->context, index->lines[band]);
        index->lines[band] = NULL;
    }
}

void chart_forget_lines(Chart *chart, uint32_t first, uint32_t last) {
    size_t end_band = last / TILE_SIDE + 1;
    if (end_band > chart->tiling.all_bands) end_band = chart->tiling.all_bands;
    size_t first_band = ((size_t)first + TILE_SIDE - 1) / TILE_SIDE;
    forget_lines(chart, &chart->columns, first_band, end_band);
    forget_lines(chart, &chart->rows, first_band, end_band);
}
