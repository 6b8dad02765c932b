/* Between cells and planes. */
#include "chart/tile/dense.h"

#include <string.h>

enum { BAND_MASKS = 2048 };

Status dense_scratch(Worker *worker, DenseScratch **scratch) {
    if ((*scratch = worker->local->dense)) return VALIANT_OK;
    Arena *arena = &worker->local->dense_arena;
    const Ring *ring = worker->tiling->ring;
    size_t symbols = ring->symbol_count;
    DenseScratch *made = NULL;
    ARENA_NEW(arena, made, 1);
    ARENA_NEW(arena, made->place, symbols);
    ARENA_NEW(arena, made->factor_rows, symbols);

    /* These are written before they are read, so most of their pages are never touched. */
    made->factors = arena_take_raw(arena, symbols * sizeof(Plane *), sizeof(Word));
    made->planes = arena_take_raw(arena, symbols * sizeof(Plane), sizeof(Word));
    made->growth = arena_take_raw(arena, symbols * sizeof(Growth), sizeof(Word));
    made->stack = arena_take_raw(arena, symbols * sizeof(uint32_t), sizeof(Word));
    made->columns = arena_take_raw(arena, TILE_SIDE * ring->words * sizeof(Word), sizeof(Word));
    if (!made->factors || !made->planes || !made->growth || !made->stack || !made->columns)
        return memory_failure(arena->context);
    *scratch = worker->local->dense = made;
    return VALIANT_OK;
}

/* ---- Masks as words ------------------------------------------------------------------------- */

Word sets_having(const RingCache *cache, const Set *sets, Word positions, uint32_t symbol) {
    Word having = 0;
    Set last = EMPTY_SET;
    bool has = false;
    for (; positions; positions &= positions - 1) {
        unsigned at = lowest_bit(positions);
        if (sets[at] != last) has = set_has(cache, last = sets[at], symbol);
        having |= (Word)has << at;
    }
    return having;
}

static Word whole_band(const Stretch *stretch, uint32_t band) {
    return ~(Word)0 >> (TILE_SIDE - band_height(stretch, band));
}

typedef struct {
    State state;
    bool starts, ends;
} Tested;

/* A band has few different states, so the answers for recent ones are kept. */
static void test_states(const RingCache *cache, const Stretch *stretch, BandMask *mask) {
    enum { RECENT = 16 };
    Tested recent[RECENT];
    const State *states = stretch->states + (mask->band * TILE_SIDE - stretch->origin);
    memset(recent, 0xFF, sizeof recent);

    for (unsigned i = band_height(stretch, mask->band); i-- > 0;) {
        Tested *tested = &recent[states[i] % RECENT];
        if (tested->state != states[i]) {
            Mask sets = stretch->masks[states[i]];
            *tested = (Tested){states[i], set_has(cache, sets.starts, mask->symbol - 1),
                               set_has(cache, sets.ends, mask->symbol - 1)};
        }
        mask->starts = 2 * mask->starts + tested->starts;
        mask->ends = 2 * mask->ends + tested->ends;
    }
}

static const BandMask *band_mask(Worker *worker, uint32_t band, uint32_t symbol) {
    BandMask *known = &worker->band_masks[(band + symbol * 0x9E3779B1U / 65536) % BAND_MASKS];
    if (known->band == band && known->symbol == symbol + 1) return known;
    const Stretch *stretch = &worker->tiling->stretch;
    const RingCache *cache = &worker->local->cache;
    *known = (BandMask){band, symbol + 1, 0, 0};
    if (band < stretch->first_band) {
        known->starts = sets_having(cache, stretch->predicted[band], ~(Word)0, symbol);
    } else if (!stretch->states) {
        known->starts = known->ends = whole_band(stretch, band);
    } else {
        test_states(cache, stretch, known);
    }
    return known;
}

Status masks_allow(Worker *worker, Site site, uint32_t symbol, Word *rows, Word *columns) {
    const Stretch *stretch = &worker->tiling->stretch;
    bool unmasked = !stretch->states && site.row >= stretch->first_band;
    if (unmasked || worker->tiling->ring->form->symbols.items[symbol].inner) {
        *rows = whole_band(stretch, site.row);
        *columns = whole_band(stretch, site.column);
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
            TRY(masks_allow(worker, after, ring->pairings[p].right, &starts, &ends));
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
    for (SymbolWalk walk = symbols_walk(set_symbols(cache, cell.set));
         symbols_next(&walk, &symbol);) {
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
    DenseCopy *view = &worker->copies[role][worker->tiling->graph ? 0 : hash % DENSE_COPIES];
    if (view->sparse != *tile || worker->tiling->graph) {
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
        TRY(masks_allow(worker, site, plane->symbol, &plane->rows, &plane->columns));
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

static Set set_of_bits(RingCache *cache, const Word *bits) {
    for (size_t w = 0; w < cache->ring->words; w++) accumulate_word(&cache->next, w, bits[w]);
    return take_set(cache);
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
