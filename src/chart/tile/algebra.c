/* Chooses the layout tile by tile: sparse until that takes too many products, and dense wherever an
 * operand is. */
#include "chart/tile/algebra.h"

#include "chart/tile/finished.h"
#include "chart/tile/sparse.h"

enum {
    SPARSE_PRODUCTS = 1024, /* in one tile, beyond which planes are quicker */
    /* The work of a bounded stretch is counted in steps. A cell or a product of sets is one. */
    SPARSE_TILE_STEPS = 8,
    DENSE_TILE_STEPS = 512,
    STEPS_PER_BAND = 8 * TILE_SIDE,
    /* A thread keeps this much credit to itself, since sharing each step would be slow. */
    PRIVATE_CREDIT = 64 * STEPS_PER_BAND
};

const Tile token_tile = {0};

/* ---- The bound on the work ------------------------------------------------------------------ */

static int64_t steps_of(const Worker *worker) {
    const WorkCounts *counts = &worker->counts;
    return (int64_t)(counts->cells + counts->products + SPARSE_TILE_STEPS * counts->sparse_tiles +
                     DENSE_TILE_STEPS * counts->dense_tiles);
}

/* Lets a thread work on credit that others have earned and not yet shared. */
static int64_t overdraft(const Stretch *stretch) {
    int64_t earned = (int64_t)(last_band(stretch) - stretch->first_band + 1) * STEPS_PER_BAND;
    return earned < 2 * PRIVATE_CREDIT ? earned : 2 * PRIVATE_CREDIT;
}

/* Adds to the credit, or takes from it, and gives up if that leaves none. */
static Status account(Worker *worker, int64_t steps) {
    Tiling *tiling = worker->tiling;
    worker->credit += steps;
    if (tiling->stretch.bounded && (worker->credit < 0 || worker->credit > PRIVATE_CREDIT)) {
        int64_t shared = worker->credit < 0 ? worker->credit : worker->credit / 2;
        worker->credit -= shared;
        if (atomic_fetch_add(&tiling->credit, shared) + shared < -overdraft(&tiling->stretch)) {
            atomic_store(&tiling->gave_up, true);
            return VALIANT_CANCELLED;
        }
        TRY((Status)atomic_load(&tiling->failure));
    }
    return worker_pace(worker);
}

/* ---- Sparse or dense ------------------------------------------------------------------------ */

/* The products that the sparse layout may take at `site`: 0 if it should not be tried. */
static size_t sparse_limit(const Tiling *tiling, Site site) {
    switch (tiling->choice) {
    case TILES_SPARSE: return SIZE_MAX;
    case TILES_DENSE: return 0;
    case TILES_MIXED:
        return (site.row * 5 + site.column * 3 + tiling->stretch.last) % 4 ? SIZE_MAX : 0;
    case TILES_BEST: break;
    }
    /* The dense layout pays for every rule, and the sparse one does not. */
    return tiling->dense_first ? 0 : SPARSE_PRODUCTS + 4 * tiling->ring->pairing_count;
}

static bool is_dense(const Tile *tile) { return tile && tile->dense; }

static Status close_tile(Worker *worker, Site site, Tile **tile) {
    size_t max_products = worker->skip_sparse ? 0 : sparse_limit(worker->tiling, site);
    size_t count = TOO_DENSE;
    if (worker->skip_sparse) worker->skip_sparse--;
    worker->unreported_bands++;
    if (max_products) TRY(sparse_close(worker, site.row, max_products, &count));
    if (count != TOO_DENSE) return finish_cells(worker, site, count, tile);

    Solution solution;
    if (max_products) worker->skip_sparse = TILES_SKIPPED;
    TRY(dense_close(worker, site, &solution));
    return finish_planes(worker, site, &solution, false, tile);
}

static Status complete_tile(Worker *worker, Site site, const Tile *a, Tile **y, const Tile *b) {
    size_t max_products =
        is_dense(a) || is_dense(*y) || is_dense(b) ? 0 : sparse_limit(worker->tiling, site);
    size_t count = TOO_DENSE;
    if (max_products) TRY(sparse_complete(worker, site, a, *y, b, max_products, &count));
    if (count != TOO_DENSE) {
        store_release(&worker->store, *y);
        return finish_cells(worker, site, count, y);
    }

    Solution solution;
    TRY(restore_tokens(worker, site.column, &b));
    TRY(dense_complete(worker, site, a, y, b, &solution));
    store_release(&worker->store, *y);
    return finish_planes(worker, site, &solution,
                         (is_dense(a) || is_dense(b)) && (!a || a->dense) && (!b || b->dense), y);
}

static Status multiply_tiles(Worker *worker, Site site, Tile **sum, const Tile *left,
                             const Tile *right) {
    size_t max_products =
        left->dense || right->dense || is_dense(*sum) ? 0 : sparse_limit(worker->tiling, site);
    /* Each left cell meets a row of the right factor. */
    if (max_products == 0 || (size_t)left->count * right->count / TILE_SIDE > max_products)
        return dense_multiply_add(worker, site, sum, left, right);
    TRY(sparse_multiply_add(worker, sum, left, right));
    return *sum && (*sum)->count > max_products ? densify_sum(worker, site, sum) : VALIANT_OK;
}

/* ---- The operations ------------------------------------------------------------------------- */

/* Tells the other threads of a failure. */
static Status fail(Tiling *tiling, Status status) {
    int none = VALIANT_OK;
    if (status != VALIANT_OK) atomic_compare_exchange_strong(&tiling->failure, &none, (int)status);
    return status;
}

static Status close_block(void *tiling, Site site, Block **block) {
    Worker *worker = NULL;
    Tile *tile = NULL;
    assert(site.row == site.column && *block == &token_tile);
    Status status = tiling_worker(tiling, site.worker, &worker);
    if (status == VALIANT_OK) status = close_tile(worker, site, &tile);
    *block = tile;
    return fail(tiling, status == VALIANT_OK ? account(worker, STEPS_PER_BAND) : status);
}

static Status complete_block(void *tiling, Site site, Block *a, Block **y, Block *b) {
    Worker *worker = NULL;
    Tile *tile = *y;
    Status status = tiling_worker(tiling, site.worker, &worker);
    int64_t before = steps_of(worker);
    if (status == VALIANT_OK) status = complete_tile(worker, site, a, &tile, b);
    *y = tile;
    return fail(tiling, status == VALIANT_OK ? account(worker, before - steps_of(worker)) : status);
}

static Status multiply_blocks(void *tiling, Site site, Block **target, Block *left, Block *right) {
    Worker *worker = NULL;
    Tile *sum = *target;
    Status status = tiling_worker(tiling, site.worker, &worker);
    if (status != VALIANT_OK) return fail(tiling, status);
    int64_t before = (int64_t)worker->counts.products++;
    worker->local->cache.work += 8;
    if (((Tile *)left)->columns & ((Tile *)right)->rows)
        status = multiply_tiles(worker, site, &sum, left, right);
    *target = sum;
    if (status == VALIANT_OK) status = account(worker, before - (int64_t)worker->counts.products);
    return fail(tiling, status);
}

const TileOps tile_ops = {close_block, complete_block, multiply_blocks, NULL};
