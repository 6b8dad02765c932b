/* Valiant's algorithm, after Bernardy and Jansson (2016), over any semi-near-ring.
 *
 * A matrix is a quad-tree whose side is a power of two. A block of level 0 is a tile, which only
 * the algebra can see into; a block of level h has four of level h - 1. An empty block is NULL.
 * Rows and columns here count tiles. */
#ifndef VALIANT_CLOSURE_CLOSURE_H
#define VALIANT_CLOSURE_CLOSURE_H

#include "base/arena.h"
#include "base/pool.h"

/* A Quad above level 0, and one of the algebra's tiles at level 0. */
typedef void Block;

/* An algebra may sort its products into 64 kinds, a bit each, so that whole blocks can be skipped:
 * a product adds nothing unless some kind is in both factors and is not spent in the target. */
typedef union {
    struct {
        uint64_t as_left, as_right; /* of a finished block */
    };
    uint64_t spent; /* of a block that is still a sum: the kinds that cannot add to it */
} Summary;

typedef struct {
    Summary summary;
    Block *q11, *q12, *q21, *q22;
} Quad;

/* Where an operation works: on the block of `level` whose first tile is (row, column). A product
 * takes its left factor from (row, middle) and its right factor from (middle, column). */
typedef struct {
    uint32_t row, middle, column;
    uint16_t level, worker;
} Site;

typedef enum { STEP_CLOSURE, STEP_COMPLETION, STEP_PRODUCT, STEP_RETURN } RecursionStep;

/* The algebra. Each operation may replace the tile that it writes, with NULL if that is empty. */
typedef struct {
    /* *tile = closure(*tile), for a tile on the diagonal that is not NULL. May be NULL, where
     * tiles are single cells. */
    Status (*close)(void *algebra, Site site, Block **tile);
    /* *y = completion(a, *y, b), where *y is not NULL. May be NULL, where tiles are single cells.
     */
    Status (*complete)(void *algebra, Site site, Block *a, Block **y, Block *b);
    /* *target += left · right, where only *target may be NULL. */
    Status (*multiply_add)(void *algebra, Site site, Block **target, Block *left, Block *right);
    /* Optional. Told of each step of the equations, empty ones too, and of its return. Within a
     * product it is told only of the parts that are not empty. */
    Status (*observe)(void *algebra, RecursionStep step, Site site);
} TileOps;

typedef struct {
    const TileOps *ops;
    void *algebra;
    Arena **arenas;      /* for quads: one for each worker */
    Pool *pool;          /* NULL for one thread */
    unsigned fork_level; /* blocks below this level are not worth a second thread */
    bool summaries;      /* each tile begins with a Summary */
} Recursion;

/* W becomes its closure: the least C with C = W + C·C. W is strictly upper triangular. */
Status closure(const Recursion *recursion, Site site, Block **w);

/* Y becomes the X with X = Y + A·X + X·B, where A and B are closed and strictly upper triangular.
 * A stands at (row, row), and B at (column, column). */
Status completion(const Recursion *recursion, Site site, Block *a, Block **y, Block *b);

/* *target += left · right. The target is neither of the factors. */
Status multiply_add(const Recursion *recursion, Site site, Block **target, Block *left,
                    Block *right);

/* The least level whose side holds `tiles`. */
unsigned level_for(size_t tiles);

/* The slot of tile (row, column) under `root`, with the quads above it made as needed; NULL if
 * memory runs out. */
Block **block_slot(Arena *arena, Block **root, unsigned level, uint32_t row, uint32_t column);
/* Tile (row, column), or NULL. */
Block *block_tile(Block *root, unsigned level, uint32_t row, uint32_t column);

/* Puts a finished tile, which begins with a Summary, in an empty slot. */
Status block_insert(Arena *arena, Block **root, unsigned level, uint32_t row, uint32_t column,
                    Block *tile);

/* Takes out the tiles from `column` on. Summaries stay as they are, which errs on the safe side. */
void block_truncate(Block **root, unsigned level, uint32_t column);

/* Visits the tiles of `root` that are not NULL, each row and each column in ascending order. */
typedef Status TileVisitor(void *user, uint32_t row, uint32_t column, Block *tile);
Status block_visit(Block *root, unsigned level, TileVisitor *visit, void *user);
/* Likewise those of one column. */
Status block_visit_column(Block *root, unsigned level, uint32_t column, TileVisitor *visit,
                          void *user);

#endif
