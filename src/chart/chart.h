/* The inside of a chart, for the files that fill and read it. */
#ifndef VALIANT_CHART_CHART_H
#define VALIANT_CHART_CHART_H

#include "chart/compiled.h"
#include "closure/closure.h"

/* A finished tile is only needed further where it can meet a cell that reaches out of its bands.
 * Such a cell can end at a position only if right children lead there from the band's first, and
 * can start at one only if left children lead from there to the band's last. Other cells are spent,
 * and in real files that is nearly all of them. */
typedef struct {
    Word entered, leaving;
} Band;

/* In an anchored list, most rows of a tile on the diagonal hold one token that can only be a right
 * child. For a verdict those are left out, and read from the input when a completion meets them. */
typedef struct {
    Word rows;
    Tile *restored; /* the tile with them put back, once a dense completion has needed it */
} Omitted;

/* A finished tile with all its cells, for the queries. */
typedef struct {
    uint32_t row, column;
    const Tile *tile;
} Kept;

typedef struct {
    uint32_t band, symbol; /* symbol + 1, so that 0 is an empty entry */
    Word starts, ends;
} BandMask;

typedef enum { AS_LEFT, AS_RIGHT } Role;
enum { VIEWS = 16, TILES_SKIPPED = 15 };

typedef struct {
    const Tile *sparse;
    Tile *dense;
} View;

/* One thread's part of a chart. */
typedef struct {
    Chart *chart;
    ThreadCache *local; /* NULL until this thread first works on the chart */
    Store store;
    VECTOR(Kept) kept;
    BandMask *band_masks;
    View views[2][VIEWS]; /* by role */
    size_t cells, sparse_tiles, dense_tiles;
    /* Tiles are like their neighbours, so what failed on one is not tried on the next few. */
    unsigned skip_sparse, skip_rounds;
    size_t unreported_bands, reported_dense_tiles; /* for the progress report */
    char apart[64];                                /* from the next thread's cache lines */
} Worker;

typedef struct BandLines BandLines;

/* The kept tiles, and the lines made of them so far, by row or by column. */
typedef struct {
    Kept *tiles;     /* by band, and within one by the other band */
    uint32_t *first; /* by band */
    BandLines **lines;
} Index;

struct Chart {
    Engine *engine;
    CompiledForm *compiled;
    Request request;
    uint32_t count; /* the tokens in the chart: fewer than asked for, where the guide died */
    uint32_t length;
    uint32_t band_count;
    unsigned level;
    Block *root;
    Mask no_mask;
    const Mask *masks;
    State *states;    /* by position; NULL without a guide */
    Band *bands;      /* NULL for a graph, where no cell is ever spent and no plane is shared */
    Omitted *omitted; /* by band; NULL for a graph, and where all cells are kept */
    bool keep;
    bool dense_first;   /* memoising would not pay */
    size_t trial;       /* give up on a chart larger than this; SIZE_MAX for never */
    atomic_int failure; /* a Status, so that one thread's failure stops the others */
    atomic_size_t closed_bands, dense_tiles;
    Index rows, columns;
    unsigned worker_count;
    Worker workers[];
};

/* A status that never leaves the engine: a tile is too much for its sparse form, or a chart for
 * its trial. */
#define OUTGROWN VALIANT_UNSUPPORTED

static inline Mask mask_at(const Chart *chart, uint32_t position) {
    return chart->masks[chart->states ? chart->states[position] : NO_MASK];
}

/* The finished cell (position, position + 1). */
static inline Set token_cell(const Chart *chart, RingCache *cache, uint32_t position) {
    return set_finish(cache, set_of_token(cache, chart->request.kinds[position]),
                      mask_at(chart, position).starts, mask_at(chart, position + 1).ends);
}

static inline Word omitted_rows(const Chart *chart, uint32_t band) {
    return chart->omitted ? chart->omitted[band].rows : 0;
}

/* The columns in row 0 of a tile that may hold the answer. */
static inline Word answer_columns(const Chart *chart, Site site) {
    uint32_t left = site.column * TILE_SIDE;
    uint32_t first = chart->request.short_count;
    if (site.row > 0 || first >= left + TILE_SIDE) return 0;
    return first <= left ? ~(Word)0 : ~(Word)0 << (first - left);
}

/* The positions in a band. */
static inline unsigned band_height(const Chart *chart, uint32_t band) {
    return band + 1 < chart->band_count ? TILE_SIDE : chart->count % TILE_SIDE + 1;
}

/* ---- chart.c -------------------------------------------------------------------------------- */

/* An empty chart over positions 0 to `request.count`, with no masks. */
Status chart_create(Engine *engine, CompiledForm *compiled, Request request, Chart **chart);
Status chart_recursion(Chart *chart, Recursion *recursion);
Status chart_worker(Chart *chart, unsigned number, Worker **worker);
/* Whether the start symbol is in cell (0, end), where `end` is one at which the input may end. */
bool chart_derives(const Chart *chart, uint32_t end);
/* As chart_close, but with the masks of `mode`, whatever the goal. */
Status chart_close_guided(Engine *engine, Request request, GuideMode mode, Chart **chart);

/* ---- tiles.c: the algebra that the recursion sees ------------------------------------------- */

extern const TileOps tile_ops;

/* Stands in the initial chart for a tile on the diagonal, whose cells are read from the tokens. */
extern const Tile token_tile;

/* Polls, if the worker has done enough since it last did. */
Status worker_pace(Worker *worker);
/* How much of a trial the worker's tiles have used up. */
size_t worker_load(const Worker *worker);

/* ---- sparse.c ------------------------------------------------------------------------------- */

/* These leave the finished cells in the thread cache. They give OUTGROWN past `max_products`
 * products. */
Status sparse_close(Worker *worker, uint32_t band, size_t max_products, size_t *count);
Status sparse_complete(Worker *worker, Site site, const Tile *a, const Tile *y, const Tile *b,
                       size_t max_products, size_t *count);
Status sparse_multiply_add(Worker *worker, Tile **sum, const Tile *left, const Tile *right);

/* ---- finished.c ----------------------------------------------------------------------------- */

/* Makes a finished tile of the thread cache's cells: NULL if all are spent. */
Status finish_cells(Worker *worker, Site site, size_t count, Tile **tile);

/* Puts the omitted tokens back in `*tile`, the finished tile on the diagonal at `band`. */
Status restore_tokens(Worker *worker, uint32_t band, const Tile **tile);

/* The planes that a dense closure or completion has made, still in its scratch space. */
typedef struct {
    Plane *planes;
    size_t count;
    unsigned height; /* the rows that each plane has room for */
} Solution;

/* Makes a finished tile of them: a sparse one if it has few cells and is not `amid_dense`. */
Status finish_planes(Worker *worker, Site site, const Solution *solution, bool amid_dense,
                     Tile **tile);

/* ---- dense_product.c, solver.c and planes.c ------------------------------------------------- */

/* Tiles given to these may be of either form. */
Status dense_close(Worker *worker, Site site, Solution *solution);
Status dense_complete(Worker *worker, Site site, const Tile *a, Tile **y, const Tile *b,
                      Solution *solution);
Status dense_multiply_add(Worker *worker, Site site, Tile **sum, const Tile *left,
                          const Tile *right);

/* Gives a sum the dense form. */
Status densify_sum(Worker *worker, Site site, Tile **sum);

/* The cells of a finished tile. Those of a dense one are put in the thread cache. */
Status tile_cells(Worker *worker, const Tile *tile, const Cell **cells, size_t *count);
/* Puts in the thread cache the cells of some planes, at the places that `wanted` has. */
Status planes_to_cells(Worker *worker, const Plane *planes, size_t plane_count, const Word *wanted,
                       size_t *count);
/* The union of finished planes of `height` rows, as a whole plane. */
void planes_union(const Plane *planes, size_t count, unsigned height, Word *occupied);

/* ---- lines.c -------------------------------------------------------------------------------- */

/* Sorts the kept tiles into `chart->rows` or `chart->columns`. */
Status chart_index(Chart *chart, Index *index);

#endif
