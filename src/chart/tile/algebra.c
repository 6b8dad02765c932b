/* The algebra that the recursion sees. It chooses the form tile by tile: sparse until that takes
 * too many products, and dense wherever an operand is. */
#include "chart/chart.h"

enum {
    SPARSE_PRODUCTS = 1024, /* products in one tile, beyond which planes are quicker */
    POLL_WORK = 1 << 20,
    /* What counts towards a trial, in cells. */
    SPARSE_TILE_LOAD = 8,
    DENSE_TILE_LOAD = 512
};

const Tile token_tile = {0};

static double progress(Worker *worker) {
    Chart *chart = worker->chart;
    double bands = chart->band_count;
    size_t closed = atomic_fetch_add(&chart->closed_bands, worker->unreported_bands);
    size_t dense =
        atomic_fetch_add(&chart->dense_tiles, worker->dense_tiles - worker->reported_dense_tiles);
    worker->unreported_bands = 0;
    worker->reported_dense_tiles = worker->dense_tiles;
    if (!chart->bands) return -1;
    /* A chart that is dense beyond its diagonal is likely to be so throughout. */
    return dense > 2 * closed ? (double)dense / (bands * (bands + 1) / 2) : (double)closed / bands;
}

static Status fail(Chart *chart, Status status) {
    int none = VALIANT_OK;
    if (status != VALIANT_OK) atomic_compare_exchange_strong(&chart->failure, &none, (int)status);
    return status;
}

Status worker_pace(Worker *worker) {
    Chart *chart = worker->chart;
    if (worker->local->cache.work < POLL_WORK) return VALIANT_OK;
    worker->local->cache.work = 0;
    TRY((Status)atomic_load(&chart->failure));
    return context_poll(chart->engine->context, "closure", progress(worker));
}

size_t worker_load(const Worker *worker) {
    return worker->cells + SPARSE_TILE_LOAD * worker->sparse_tiles +
           DENSE_TILE_LOAD * worker->dense_tiles;
}

static Status after_tile(Worker *worker) {
    return worker_load(worker) > worker->chart->trial ? OUTGROWN : worker_pace(worker);
}

/* The products that the sparse form may take at `site`: 0 if it should not be tried. */
static size_t sparse_limit(const Chart *chart, Site site) {
    switch (chart->engine->tuning.tiles) {
    case TILES_SPARSE: return SIZE_MAX;
    case TILES_DENSE: return 0;
    case TILES_MIXED: return (site.row * 5 + site.column * 3 + chart->count) % 4 ? SIZE_MAX : 0;
    case TILES_BEST: break;
    }
    /* The dense form pays for every rule, and the sparse one does not. */
    return chart->dense_first ? 0
                              : SPARSE_PRODUCTS + 4 * chart->compiled->tables->ring.pairing_count;
}

static bool is_dense(const Tile *tile) { return tile && tile->dense; }

static Status close_tile(Worker *worker, Site site, Tile **tile) {
    size_t max_products = sparse_limit(worker->chart, site);
    size_t count = 0;
    if (worker->skip_sparse) max_products = 0;
    Status status = max_products ? sparse_close(worker, site.row, max_products, &count) : OUTGROWN;
    if (worker->skip_sparse) worker->skip_sparse--;
    /* In a trial the form of a tile counts, and must not depend on the thread. */
    if (max_products && status == OUTGROWN && worker->chart->trial == SIZE_MAX)
        worker->skip_sparse = TILES_SKIPPED;
    worker->unreported_bands++;
    if (status == VALIANT_OK) return finish_cells(worker, site, count, tile);
    if (status != OUTGROWN) return status;
    Solution solution;
    TRY(dense_close(worker, site, &solution));
    return finish_planes(worker, site, &solution, false, tile);
}

static Status complete_tile(Worker *worker, Site site, const Tile *a, Tile **y, const Tile *b) {
    size_t max_products =
        is_dense(a) || is_dense(*y) || is_dense(b) ? 0 : sparse_limit(worker->chart, site);
    size_t count = 0;
    Status status =
        max_products ? sparse_complete(worker, site, a, *y, b, max_products, &count) : OUTGROWN;
    Solution solution;
    if (status == OUTGROWN) {
        TRY(restore_tokens(worker, site.column, &b));
        TRY(dense_complete(worker, site, a, y, b, &solution));
    } else {
        TRY(status);
    }
    store_release(&worker->store, *y);
    if (status == VALIANT_OK) return finish_cells(worker, site, count, y);
    return finish_planes(worker, site, &solution,
                         (is_dense(a) || is_dense(b)) && (!a || a->dense) && (!b || b->dense), y);
}

static Status multiply_tiles(Worker *worker, Site site, Tile **sum, const Tile *left,
                             const Tile *right) {
    size_t max_products =
        left->dense || right->dense || is_dense(*sum) ? 0 : sparse_limit(worker->chart, site);
    /* Each left cell meets a row of the right factor. */
    if (max_products == 0 || (size_t)left->count * right->count / TILE_SIDE > max_products)
        return dense_multiply_add(worker, site, sum, left, right);
    TRY(sparse_multiply_add(worker, sum, left, right));
    return *sum && (*sum)->count > max_products ? densify_sum(worker, site, sum) : VALIANT_OK;
}

static inline Status worker_at(Chart *chart, Site site, Worker **worker) {
    *worker = &chart->workers[site.worker];
    return (*worker)->local ? VALIANT_OK : chart_worker(chart, site.worker, worker);
}

static Status close_block(void *chart, Site site, Block **block) {
    Worker *worker = NULL;
    Tile *tile = NULL;
    Status status = worker_at(chart, site, &worker);
    if (status == VALIANT_OK) status = close_tile(worker, site, &tile);
    *block = tile;
    return fail(chart, status == VALIANT_OK ? after_tile(worker) : status);
}

static Status complete_block(void *chart, Site site, Block *a, Block **y, Block *b) {
    Worker *worker = NULL;
    Tile *tile = *y;
    Status status = worker_at(chart, site, &worker);
    if (status == VALIANT_OK) status = complete_tile(worker, site, a, &tile, b);
    *y = tile;
    return fail(chart, status == VALIANT_OK ? after_tile(worker) : status);
}

static Status multiply_blocks(void *chart, Site site, Block **target, Block *left, Block *right) {
    Worker *worker = NULL;
    Tile *sum = *target;
    Status status = worker_at(chart, site, &worker);
    if (status != VALIANT_OK) return fail(chart, status);
    worker->local->cache.work += 8;
    if (((Tile *)left)->columns & ((Tile *)right)->rows)
        status = multiply_tiles(worker, site, &sum, left, right);
    *target = sum;
    return fail(chart, status == VALIANT_OK ? worker_pace(worker) : status);
}

const TileOps tile_ops = {close_block, complete_block, multiply_blocks, NULL};
