/* The chart's tiles: 64 × 64 cells, in one of two layouts. Tile (I, J) has the cells (i, j) with
 * i / 64 = I and j / 64 = J; those 64 positions are a band.
 *
 * A sparse tile lists its cells, each an interned set. A dense tile has a plane of bits for each
 * symbol. A tile is a sum of products until closure or completion finishes it, and is then only
 * read. */
#ifndef VALIANT_CHART_TILE_TILE_H
#define VALIANT_CHART_TILE_TILE_H

#include "chart/kernels/kernel.h"
#include "closure/closure.h"
#include "ring/ring.h"

enum { TILE_CELLS = TILE_SIDE * TILE_SIDE, NO_ROW = 0xFF };

/* In a sum, cells come in any order and may repeat. Finished, they run by descending row and then
 * ascending column, and one more of NO_ROW stands after them. */
typedef struct {
    Set set;
    uint8_t row, column;
} Cell;

typedef struct {
    Word *bits; /* NULL in a sum, while no product has reached it */
    /* In a sum, those that the masks allow. Finished, those that have a bit. */
    Word rows, columns;
    uint32_t symbol;
    bool full;  /* not yet finished: it has every bit that the masks allow */
    bool steps; /* finished: it has only bits (i, i + 1), as a symbol of one token does */
} Plane;

/* Its cells or planes follow it in memory. */
typedef struct Tile {
    Summary summary; /* with a bit for each pairing, as in Parts; first, as the recursion expects */
    uint32_t count;
    uint8_t size_class;
    bool dense;
    union {
        struct {
            Word rows, columns; /* finished: where it may be a right factor, and a left one */
        };
        struct Tile *next; /* in a free list */
    };
} Tile;

static inline Cell *cells_of(const Tile *tile) { return (Cell *)(tile + 1); }
static inline Plane *planes_of(const Tile *tile) { return (Plane *)(tile + 1); }

enum { CACHE_LINE = 64, SMALLEST_TILE = 64, SIZE_CLASSES = 32, SHARED_PLANES = 256 };

/* One thread's memory for one chart. What is given back, by any thread, is reused before fresh
 * memory is touched. */
typedef struct {
    Arena arena;
    Tile *free_tiles[SIZE_CLASSES];
    void *free_planes;
    Word **shared; /* recent finished planes, by hash */
} Store;

/* Frees all its tiles and planes. */
void store_reset(Store *store);

Tile *store_fresh_tile(Store *store, unsigned size_class);

/* An empty tile with room for `bytes` of cells or planes, or NULL. */
static inline Tile *store_tile(Store *store, size_t bytes, bool dense) {
    unsigned size_class = highest_bit((sizeof(Tile) + bytes - 1) / (SMALLEST_TILE / 2));
    Tile *tile = store->free_tiles[size_class];
    if (tile)
        store->free_tiles[size_class] = tile->next;
    else
        tile = store_fresh_tile(store, size_class);
    if (tile) *tile = (Tile){.size_class = (uint8_t)size_class, .dense = dense};
    return tile;
}

static inline size_t tile_room(const Tile *tile) {
    return ((size_t)SMALLEST_TILE << tile->size_class) - sizeof(Tile);
}

/* Makes room in a sum, which may be NULL, for `extra` more cells or planes. */
Status store_grow(Store *store, Tile **sum, size_t extra, bool dense);

/* Takes back a tile and its planes: a sum, or a passing copy. */
void store_release(Store *store, Tile *tile);

/* A plane of zeros, or NULL. */
Word *store_plane(Store *store);
/* A lasting copy of `bits`, or NULL. Equal planes are common where a chart is full, and they
 * share their memory if they come close together. */
Word *store_shared_plane(Store *store, const Word *bits);

#endif
