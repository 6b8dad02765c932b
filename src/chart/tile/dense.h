/* Dense tiles: their product, the way between cells and planes, and what the solver shares. */
#ifndef VALIANT_CHART_TILE_DENSE_H
#define VALIANT_CHART_TILE_DENSE_H

#include "chart/tile/tiling.h"

/* Beside each plane that is being solved for. */
typedef struct {
    Word rows, columns; /* that the masks allow */
    /* Whose consequences are yet to be drawn: bits of the current row or, in rounds, rows. */
    Word fresh;
    Word changed; /* the rows that were fresh when this round began */
} Growth;

/* The arrays by symbol are all zeros between operations. */
struct DenseScratch {
    uint32_t *place;   /* by symbol: where its plane stands in the tile being written, plus one */
    Word *factor_rows; /* by symbol: the rows of its plane in the factor that is shown */
    const Plane **factors; /* by symbol: that plane, where it has rows */
    Plane *planes;
    Growth *growth;
    uint32_t *stack;
    Word *columns; /* 64 bitsets of symbols */
};

Status dense_scratch(Worker *worker, DenseScratch **scratch);

/* Tiles given to this may be of either layout. */
Status dense_multiply_add(Worker *worker, Site site, Tile **sum, const Tile *left,
                          const Tile *right);

/* The planes that a dense closure or completion has made, still in its scratch space. */
typedef struct {
    Plane *planes;
    size_t count;
    unsigned height; /* the rows that each plane has room for */
} Solution;

Status dense_close(Worker *worker, Site site, Solution *solution);
Status dense_complete(Worker *worker, Site site, const Tile *a, Tile **y, const Tile *b,
                      Solution *solution);

/* Gives a sum the dense layout. */
Status densify_sum(Worker *worker, Site site, Tile **sum);

/* The cells of a finished tile. Those of a dense one are put in the thread cache. */
Status tile_cells(Worker *worker, const Tile *tile, const Cell **cells, size_t *count);
/* Puts in the thread cache the cells of some planes, at the places that `wanted` has. */
Status planes_to_cells(Worker *worker, const Plane *planes, size_t plane_count, const Word *wanted,
                       size_t *count);
/* The union of finished planes of `height` rows, as a whole plane. */
void planes_union(const Plane *planes, size_t count, unsigned height, Word *occupied);

/* Those of some `positions` in a band whose entry in `sets` has `symbol`. */
Word sets_having(const RingCache *cache, const Set *sets, Word positions, uint32_t symbol);

/* The rows and columns of the tile at `site` where the masks let `symbol` stand. */
Status masks_allow(Worker *worker, Site site, uint32_t symbol, Word *rows, Word *columns);

/* A dense copy of a finished sparse tile, for the caller to release. */
Status dense_copy(Worker *worker, const Tile *sparse, Tile **copy);
/* Makes *tile, which is finished or NULL, dense. That lasts until the next view in the same role.
 */
Status dense_view(Worker *worker, Role role, const Tile **tile);

static inline Addend whole_plane(const Word *bits) { return (Addend){bits, ~(Word)0, ~(Word)0, 0}; }

/* Of rows and columns that are not empty. The longest spans fill last, so they are tried first. */
static inline bool plane_is_full(const Kernel *kernel, const Word *bits, Word rows, Word columns) {
    return !(columns & ~bits[lowest_bit(rows)]) && kernel->covers(bits, rows, columns);
}

/* Sets a finished plane's rows, columns and flags from its bits. */
void plane_survey(Plane *plane);
/* Sets a finished dense tile's summary from its planes. */
void tile_survey(const Ring *ring, Tile *tile);
/* Takes out of its summary the pairings whose right child the masks let start nowhere after it. */
Status tile_sharpen(Worker *worker, Site site, Tile *tile);

static inline void show_factor(DenseScratch *scratch, const Tile *tile) {
    for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++) {
        scratch->factor_rows[plane->symbol] = plane->rows;
        scratch->factors[plane->symbol] = plane;
    }
}

static inline void hide_factor(DenseScratch *scratch, const Plane *planes, size_t count) {
    for (size_t p = 0; p < count; p++) scratch->factor_rows[planes[p].symbol] = 0;
}

static inline void show_places(DenseScratch *scratch, const Tile *tile) {
    for (uint32_t p = 0; tile && p < tile->count; p++)
        scratch->place[planes_of(tile)[p].symbol] = p + 1;
}

static inline void hide_places(DenseScratch *scratch, const Plane *planes, size_t count) {
    for (size_t p = 0; p < count; p++) scratch->place[planes[p].symbol] = 0;
}

#endif
