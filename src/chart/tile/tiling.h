/* What the operations on tiles work from: the ring, the tokens and masks of the stretch of input
 * that is being closed, and each thread's memory. They know nothing else of the chart. */
#ifndef VALIANT_CHART_TILE_TILING_H
#define VALIANT_CHART_TILE_TILING_H

#include "chart/tile/choice.h"
#include "chart/tile/tile.h"
#include "guide/guide.h"

typedef struct DenseScratch DenseScratch;

/* One thread's working memory in one ring. It lasts from input to input. */
typedef struct {
    RingCache cache;
    const Guide *guide; /* whose states are the keys of the next two; each guide numbers its own */
    Memo tokens, steps; /* by the guide's states on both sides of a token; see sparse.c */
    Arena dense_arena, plane_arena; /* the memory of `dense`, and of the planes being solved for */
    DenseScratch *dense;            /* NULL until a tile is dense */
    Indices chains;                 /* scratch */
    Cell cells[TILE_CELLS + 1];     /* scratch: the tile just solved for */
} ThreadCache;

/* Not while any thread still uses the ring. */
void thread_cache_free(ThreadCache *local);

/* Which cells of a band's tiles a later product can use. Such a product gives a cell that reaches
 * out of the band. So its right factor must start where a chain of right children leads from the
 * band's first position, or its left factor must end where a chain of left children leads on to
 * the band's last. The other cells are spent, and in real files that is nearly all of them. */
typedef struct {
    Word entered, leaving; /* those starts, and those ends */
} Band;

/* In an anchored list, most rows of a tile on the diagonal hold one token that can only be a right
 * child. For a verdict those are left out, and read from the input when a completion meets them. */
typedef struct {
    Word rows;
    Tile *restored; /* the tile with them put back, once a dense completion has needed it */
} Omitted;

/* A finished tile, and where it stands. */
typedef struct {
    uint32_t row, column;
    const Tile *tile;
} PlacedTile;

/* Where in a band the masks let a symbol start and end. */
typedef struct {
    uint32_t band, symbol; /* symbol + 1, so that 0 is an empty entry */
    Word starts, ends;
} BandMask;

typedef enum { AS_LEFT, AS_RIGHT } Role;
enum { DENSE_COPIES = 16, TILES_SKIPPED = 15 };

typedef struct {
    const Tile *sparse;
    Tile *dense;
} DenseCopy;

typedef struct {
    uint64_t cells, products, sparse_tiles, dense_tiles;
} WorkCounts;

typedef struct Tiling Tiling;

/* One thread's part of a tiling. */
typedef struct {
    Tiling *tiling;
    ThreadCache *local; /* NULL until this thread first works on the tiling */
    Store store;        /* for one stretch */
    Store lasting;      /* for the tiles that are kept whole */
    VECTOR(PlacedTile) kept;
    BandMask *band_masks;
    DenseCopy copies[2][DENSE_COPIES]; /* by role */
    WorkCounts counts;
    int64_t credit; /* not yet added to the tiling's */
    /* Tiles are like their neighbours, so what failed on one is not tried on the next few. */
    unsigned skip_sparse, skip_rounds;
    size_t unreported_bands, reported_dense_tiles; /* for the progress report */
    char apart[CACHE_LINE];                        /* from the next thread's cache lines */
} Worker;

/* The bands that are being closed, from `first_band` to the one that has position `last`. */
typedef struct {
    uint32_t first_band, last;
    /* The position of the first entry of `kinds` and `states`: the one before the first band, or 0.
     */
    uint32_t origin;
    const uint32_t *kinds;
    const State *states; /* NULL without a guide */
    const Mask *masks;
    const Guide *exact_guide; /* NULL unless its outcome was exact */
    /* By earlier band and position in it: the symbols that can start there. */
    Set *const *predicted;
    uint32_t first_answer; /* the cells (0, j) are never spent, from this j on */
    bool keep_lefts;       /* nor is any left child */
    bool bounded;          /* give up if the work is more than linear */
} Stretch;

/* Its maker sets the first group of fields, and zeroes the rest. */
struct Tiling {
    Ring *ring;
    const Kernel *kernel;
    TileChoice choice;
    ThreadCache **locals; /* by worker */
    unsigned worker_count;
    uint32_t all_bands; /* of the input, for the progress report */
    bool graph;         /* no cell is ever spent, and finished tiles are replaced as it grows */
    bool keep;          /* every tile goes into `kept` too, with all its cells */
    bool dense_first;   /* memoising would not pay */

    Worker *workers;
    Stretch stretch;
    Mask no_mask;
    Band *bands;         /* by band of the stretch */
    Omitted *omitted;    /* likewise; NULL where no token is left out */
    atomic_int failure;  /* a Status, so that one thread's failure stops the others */
    atomic_bool gave_up; /* the failure is only that a bounded stretch took too much work */
    atomic_llong credit; /* the steps that a bounded stretch may still take */
    atomic_size_t dense_tiles, closed_bands;
};

/* The caller frees the tiling whatever the status. It must not move. */
Status tiling_create(Tiling *tiling);
void tiling_free(Tiling *tiling);

/* Starts on a stretch, and frees the tiles of the last but those that are kept. */
Status tiling_begin(Tiling *tiling, Stretch stretch);

/* The sums over all workers. */
WorkCounts tiling_counts(const Tiling *tiling);

static inline Context *tiling_context(const Tiling *tiling) { return tiling->ring->arena.context; }

/* Gives the worker its ThreadCache. */
Status worker_start(Tiling *tiling, unsigned number);

/* Only that worker may call this. */
static inline Status tiling_worker(Tiling *tiling, unsigned number, Worker **worker) {
    *worker = &tiling->workers[number];
    return (*worker)->local ? VALIANT_OK : worker_start(tiling, number);
}

/* Polls, if the worker has done enough since it last did. */
Status worker_pace(Worker *worker);

/* ---- The stretch's positions ---------------------------------------------------------------- */

static inline uint32_t last_band(const Stretch *stretch) { return stretch->last / TILE_SIDE; }

/* The number of positions in a band. */
static inline unsigned band_height(const Stretch *stretch, uint32_t band) {
    return band < last_band(stretch) ? TILE_SIDE : stretch->last % TILE_SIDE + 1;
}

static inline uint32_t kind_at(const Stretch *stretch, uint32_t position) {
    assert(position >= stretch->origin && position < stretch->last);
    return stretch->kinds[position - stretch->origin];
}

static inline Mask mask_at(const Stretch *stretch, uint32_t position) {
    assert(position <= stretch->last);
    if (position / TILE_SIDE < stretch->first_band)
        return (Mask){stretch->predicted[position / TILE_SIDE][position % TILE_SIDE], EMPTY_SET};
    return stretch->masks[stretch->states ? stretch->states[position - stretch->origin] : NO_MASK];
}

/* The finished cell (position, position + 1). */
static inline Set token_cell(const Stretch *stretch, RingCache *cache, uint32_t position) {
    return set_finish(cache, set_of_token(cache, kind_at(stretch, position)),
                      mask_at(stretch, position).starts, mask_at(stretch, position + 1).ends);
}

static inline Word omitted_rows(const Tiling *tiling, uint32_t band) {
    return tiling->omitted ? tiling->omitted[band - tiling->stretch.first_band].rows : 0;
}

/* The columns in row 0 of a tile that may hold the answer. */
static inline Word answer_columns(const Stretch *stretch, Site site) {
    uint32_t left = site.column * TILE_SIDE;
    uint32_t first = stretch->first_answer;
    if (site.row > 0 || first >= left + TILE_SIDE) return 0;
    return first <= left ? ~(Word)0 : ~(Word)0 << (first - left);
}

#endif
