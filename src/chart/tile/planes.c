/* Between cells and planes. */
#include "chart/tile/dense.h"

#include <string.h>

enum { BAND_MASKS = 2048 };

static Status fill_scratch(const Ring *ring, DenseScratch *scratch) {
    Arena *arena = &scratch->arena;
    size_t symbols = ring->symbol_count;
    ARENA_NEW(arena, scratch->place, symbols);
    ARENA_NEW(arena, scratch->right_rows, symbols);
    /* These are written before they are read, so most of their pages are never touched. */
    scratch->rights = arena_take_raw(arena, symbols * sizeof(Plane *), sizeof(Word));
    scratch->planes = arena_take_raw(arena, symbols * sizeof(Plane), sizeof(Word));
    scratch->growth = arena_take_raw(arena, symbols * sizeof(Growth), sizeof(Word));
    scratch->stack = arena_take_raw(arena, symbols * sizeof(uint32_t), sizeof(Word));
    scratch->columns = arena_take_raw(arena, TILE_SIDE * ring->words * sizeof(Word), sizeof(Word));
    bool whole =
        scratch->rights && scratch->planes && scratch->growth && scratch->stack && scratch->columns;
    return whole ? VALIANT_OK : memory_failure(arena->context);
}

Status dense_scratch(Worker *worker, DenseScratch **scratch) {
    Context *context = worker->store.arena.context;
    if ((*scratch = worker->local->dense)) return VALIANT_OK;
    DenseScratch *made = memory_take(context, 1, sizeof *made);
    if (!made) return memory_failure(context);
    *made = (DenseScratch){.arena = {.context = context}, .bits = {.context = context}};
    Status status = fill_scratch(worker->local->cache.ring, made);
    if (status == VALIANT_OK)
        *scratch = worker->local->dense = made;
    else
        dense_scratch_free(made);
    return status;
}

void dense_scratch_free(DenseScratch *scratch) {
    if (!scratch) return;
    arena_free(&scratch->bits);
    arena_free(&scratch->arena);
    memory_free(scratch->arena.context, scratch);
}

/* ---- Masks as words ------------------------------------------------------------------------- */

static const BandMask *band_mask(Worker *worker, uint32_t band, uint32_t symbol) {
    BandMask *known = &worker->band_masks[(band + symbol * 0x9E3779B1U / 65536) % BAND_MASKS];
    if (known->band == band && known->symbol == symbol + 1) return known;
    const RingCache *cache = &worker->local->cache;
    *known = (BandMask){.band = band, .symbol = symbol + 1};
    for (unsigned i = 0; i < band_height(worker->chart, band); i++) {
        Mask mask = mask_at(worker->chart, band * TILE_SIDE + i);
        known->starts |= (Word)bits_has(set_bits(cache, mask.starts), symbol) << i;
        known->ends |= (Word)bits_has(set_bits(cache, mask.ends), symbol) << i;
    }
    return known;
}

Status allowed(Worker *worker, Site site, uint32_t symbol, Word *rows, Word *columns) {
    if (!worker->chart->states || bits_has(worker->local->cache.ring->inner, symbol)) {
        *rows = ~(Word)0 >> (TILE_SIDE - band_height(worker->chart, site.row));
        *columns = ~(Word)0 >> (TILE_SIDE - band_height(worker->chart, site.column));
        return VALIANT_OK;
    }
    if (!worker->band_masks) ARENA_NEW(&worker->store.arena, worker->band_masks, BAND_MASKS);
    *rows = band_mask(worker, site.row, symbol)->starts;
    *columns = band_mask(worker, site.column, symbol)->ends;
    return VALIANT_OK;
}

/* ---- Surveys -------------------------------------------------------------------------------- */

void plane_survey(Plane *plane) {
    Word rows = 0;
    Word columns = 0;
    for (unsigned i = 0; i < TILE_SIDE; i++) {
        rows |= (Word)(plane->bits[i] != 0) << i;
        columns |= plane->bits[i];
    }
    *plane =
        (Plane){.bits = plane->bits, .rows = rows, .columns = columns, .symbol = plane->symbol};
}

void tile_survey(const Ring *ring, Tile *tile) {
    tile->rows = tile->columns = tile->summary.as_left = tile->summary.as_right = 0;
    for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++) {
        Parts parts = ring_parts(ring, plane->symbol);
        tile->summary.as_left |= parts.as_left;
        tile->summary.as_right |= parts.as_right;
        if (parts.as_left) tile->columns |= plane->columns;
        if (parts.as_right) tile->rows |= plane->rows;
    }
}

Status tile_sharpen(Worker *worker, Site site, Tile *tile) {
    const Ring *ring = worker->local->cache.ring;
    Site after = {.row = site.column, .column = site.column};
    if (!ring->parts) return VALIANT_OK;
    for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++)
        for (uint32_t p = ring->first_pairing[plane->symbol];
             p < ring->first_pairing[plane->symbol + 1]; p++) {
            Word starts = 0;
            Word ends = 0;
            TRY(allowed(worker, after, ring->pairings[p].right, &starts, &ends));
            if (!(plane->columns & starts)) tile->summary.as_left &= ~bit_at(p);
        }
    return VALIANT_OK;
}

void planes_union(const Plane *planes, size_t count, unsigned height, Word *restrict occupied) {
    memset(occupied, 0, TILE_SIDE * sizeof(Word));
    for (const Plane *plane = planes; plane < planes + count; plane++)
        for (unsigned i = 0; plane->rows && i < height; i++) occupied[i] |= plane->bits[i];
}

/* ---- From cells to planes ------------------------------------------------------------------- */

static Status add_cell(Worker *worker, DenseScratch *scratch, Cell cell, Tile **dense) {
    const RingCache *cache = &worker->local->cache;
    uint32_t symbol = 0;
    for (BitWalk walk = bits_walk(set_bits(cache, cell.set), cache->ring->words);
         bits_next(&walk, &symbol);) {
        if (!scratch->place[symbol]) {
            Word *bits = store_plane(&worker->store);
            if (!bits) return memory_failure(worker->store.arena.context);
            TRY(store_grow(&worker->store, dense, 1, true));
            planes_of(*dense)[(*dense)->count++] = (Plane){.bits = bits, .symbol = symbol};
            scratch->place[symbol] = (*dense)->count;
        }
        Plane *plane = &planes_of(*dense)[scratch->place[symbol] - 1];
        plane->bits[cell.row] |= bit_at(cell.column);
        plane->rows |= bit_at(cell.row);
        plane->columns |= bit_at(cell.column);
    }
    return VALIANT_OK;
}

static Status cells_to_planes(Worker *worker, const Tile *sparse, Tile **dense) {
    DenseScratch *scratch = NULL;
    TRY(dense_scratch(worker, &scratch));
    TRY(store_grow(&worker->store, dense, 1, true));
    Status status = VALIANT_OK;
    for (uint32_t c = 0; c < sparse->count && status == VALIANT_OK; c++)
        status = add_cell(worker, scratch, cells_of(sparse)[c], dense);
    hide_places(scratch, planes_of(*dense), (*dense)->count);
    worker->local->cache.work += (size_t)(*dense)->count * (sparse->count + 16);
    return status;
}

Status dense_copy(Worker *worker, const Tile *sparse, Tile **copy) {
    *copy = NULL;
    TRY(cells_to_planes(worker, sparse, copy));
    tile_survey(worker->local->cache.ring, *copy);
    return VALIANT_OK;
}

/* A sparse tile among dense ones is met many times running, so recent copies are kept. Not for a
 * graph, though, whose tiles are replaced. */
Status dense_view(Worker *worker, Role role, const Tile **tile) {
    if (!*tile || (*tile)->dense) return VALIANT_OK;
    size_t hash = (size_t)((uintptr_t)*tile * 0x9E3779B97F4A7C15U >> 32);
    View *view = &worker->views[role][worker->chart->bands ? hash % VIEWS : 0];
    if (view->sparse != *tile || !worker->chart->bands) {
        if (view->dense) store_release(&worker->store, view->dense);
        TRY(dense_copy(worker, view->sparse = *tile, &view->dense));
    }
    *tile = view->dense;
    return VALIANT_OK;
}

Status densify_sum(Worker *worker, Site site, Tile **sum) {
    Tile *dense = NULL;
    if (!*sum || (*sum)->dense) return VALIANT_OK;
    TRY(cells_to_planes(worker, *sum, &dense));
    for (Plane *plane = planes_of(dense); plane < planes_of(dense) + dense->count; plane++)
        TRY(allowed(worker, site, plane->symbol, &plane->rows, &plane->columns));
    store_release(&worker->store, *sum);
    *sum = dense;
    return VALIANT_OK;
}

/* ---- From planes to cells ------------------------------------------------------------------- */

/* Turns one row of the planes into a bitset of symbols for each of `columns`. */
static void transpose_row(const Plane *planes, size_t count, unsigned row, Word columns, Word *sets,
                          size_t words) {
    for (Word rest = columns; rest; rest &= rest - 1)
        memset(sets + lowest_bit(rest) * words, 0, words * sizeof(Word));
    for (const Plane *plane = planes; plane < planes + count; plane++)
        for (Word rest = plane->rows & bit_at(row) ? plane->bits[row] & columns : 0; rest;
             rest &= rest - 1)
            bits_add(sets + lowest_bit(rest) * words, plane->symbol);
}

Status planes_to_cells(Worker *worker, const Plane *planes, size_t plane_count, const Word *wanted,
                       size_t *count) {
    RingCache *cache = &worker->local->cache;
    size_t words = cache->ring->words;
    DenseScratch *scratch = NULL;
    Cell *cell = worker->local->cells;
    TRY(dense_scratch(worker, &scratch));
    for (unsigned row = TILE_SIDE; row-- > 0;) {
        if (wanted[row])
            transpose_row(planes, plane_count, row, wanted[row], scratch->columns, words);
        const Word *last = NULL;
        for (Word rest = wanted[row]; rest; rest &= rest - 1, cell++) {
            const Word *bits = scratch->columns + lowest_bit(rest) * words;
            bool repeats = last && last[0] == bits[0] &&
                           (words == 1 || !memcmp(last, bits, words * sizeof(Word)));
            *cell = (Cell){repeats ? cell[-1].set : set_of_bits(cache, bits), (uint8_t)row,
                           (uint8_t)lowest_bit(rest)};
            last = bits;
        }
    }
    *count = (size_t)(cell - worker->local->cells);
    cache->work += 4 * *count;
    return ring_cache_take_status(cache);
}

Status tile_cells(Worker *worker, const Tile *tile, const Cell **cells, size_t *count) {
    Word occupied[TILE_SIDE];
    *cells = tile->dense ? worker->local->cells : cells_of(tile);
    *count = tile->count;
    if (!tile->dense) return VALIANT_OK;
    planes_union(planes_of(tile), tile->count, TILE_SIDE, occupied);
    return planes_to_cells(worker, planes_of(tile), tile->count, occupied, count);
}
