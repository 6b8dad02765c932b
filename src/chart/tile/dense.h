/* What the operations on dense tiles share. */
#ifndef VALIANT_CHART_TILE_DENSE_H
#define VALIANT_CHART_TILE_DENSE_H

#include "chart/chart.h"

/* Beside each plane that is being solved for. */
typedef struct {
    Word rows, columns; /* that the masks allow */
    /* Whose consequences are yet to be drawn: bits of the current row or, in rounds, rows. */
    Word fresh;
    Word changed; /* the rows that were fresh when this round began */
} Growth;

/* The arrays by symbol are all zeros between operations. */
struct DenseScratch {
    Arena arena;
    Arena bits;       /* the planes being solved for */
    uint32_t *place;  /* by symbol: where its plane stands in the tile being written, plus one */
    Word *right_rows; /* by symbol: the rows of its plane in the right factor */
    const Plane **rights; /* by symbol: that plane, where it has rows */
    Plane *planes;
    Growth *growth;
    uint32_t *stack;
    Word *columns; /* 64 bitsets of symbols */
};

Status dense_scratch(Worker *worker, DenseScratch **scratch);

/* The rows and columns of the tile at `site` where the masks let `symbol` stand. */
Status allowed(Worker *worker, Site site, uint32_t symbol, Word *rows, Word *columns);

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

static inline void show_rights(DenseScratch *scratch, const Tile *tile) {
    for (const Plane *plane = planes_of(tile); plane < planes_of(tile) + tile->count; plane++) {
        scratch->right_rows[plane->symbol] = plane->rows;
        scratch->rights[plane->symbol] = plane;
    }
}

static inline void hide_rights(DenseScratch *scratch, const Plane *planes, size_t count) {
    for (size_t p = 0; p < count; p++) scratch->right_rows[planes[p].symbol] = 0;
}

static inline void show_places(DenseScratch *scratch, const Tile *tile) {
    for (uint32_t p = 0; tile && p < tile->count; p++)
        scratch->place[planes_of(tile)[p].symbol] = p + 1;
}

static inline void hide_places(DenseScratch *scratch, const Plane *planes, size_t count) {
    for (size_t p = 0; p < count; p++) scratch->place[planes[p].symbol] = 0;
}

#endif
