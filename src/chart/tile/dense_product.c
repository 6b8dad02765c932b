/* The product of dense tiles: one Boolean product of planes for each rule that can fire. */
#include "chart/tile/dense.h"

typedef struct {
    Worker *worker;
    DenseScratch *scratch;
    const Ring *ring;
    Site site;
    Tile **sum;
} Product;

static void note_full(const Product *product, Tile *sum, Plane *plane) {
    plane->full = true;
    sum->summary.spent |= ring_parts(product->ring, plane->symbol).as_parent;
}

static Status add_plane(const Product *product, uint32_t symbol) {
    Plane plane = {.symbol = symbol};
    TRY(masks_allow(product->worker, product->site, symbol, &plane.rows, &plane.columns));
    TRY(store_grow(&product->worker->store, product->sum, 1, true));
    Tile *sum = *product->sum;
    if (!plane.rows || !plane.columns) note_full(product, sum, &plane);
    planes_of(sum)[sum->count++] = plane;
    product->scratch->place[symbol] = sum->count;
    return VALIANT_OK;
}

static Status fire(const Product *product, uint32_t parent, const Plane *left, const Plane *right) {
    const Kernel *kernel = product->worker->tiling->kernel;
    if (!*product->sum || !product->scratch->place[parent]) TRY(add_plane(product, parent));
    Tile *sum = *product->sum;
    Plane *target = &planes_of(sum)[product->scratch->place[parent] - 1];
    Word rows = target->rows;
    Word columns = target->columns;
    if (target->full || !(left->rows & rows) || !(right->columns & columns)) return VALIANT_OK;
    if (!target->bits) target->bits = store_plane(&product->worker->store);
    if (!target->bits) return memory_failure(product->worker->store.arena.context);
    kernel->multiply_add(target->bits, left->bits, right->bits);
    product->worker->local->cache.work += TILE_SIDE;
    product->worker->counts.products += TILE_SIDE / 2; /* about the time of so many, of sets */
    if (plane_is_full(kernel, target->bits, rows, columns)) note_full(product, sum, target);
    return VALIANT_OK;
}

static Status fire_all(const Product *product, const Tile *left) {
    const Ring *ring = product->ring;
    const DenseScratch *scratch = product->scratch;
    for (const Plane *plane = planes_of(left); plane < planes_of(left) + left->count; plane++) {
        const Pairing *end = ring->pairings + ring->first_pairing[plane->symbol + 1];
        for (const Pairing *rule = ring->pairings + ring->first_pairing[plane->symbol]; rule < end;
             rule++)
            if (plane->columns & scratch->right_rows[rule->right])
                TRY(fire(product, rule->parent, plane, scratch->rights[rule->right]));
    }
    product->worker->local->cache.work += 8 * (size_t)left->count;
    return VALIANT_OK;
}

static Status multiply_dense(const Product *product, const Tile *left, const Tile *right) {
    DenseScratch *scratch = product->scratch;
    show_rights(scratch, right);
    show_places(scratch, *product->sum);
    Status status = fire_all(product, left);
    hide_rights(scratch, planes_of(right), right->count);
    if (*product->sum) hide_places(scratch, planes_of(*product->sum), (*product->sum)->count);
    return status;
}

Status dense_multiply_add(Worker *worker, Site site, Tile **sum, const Tile *left,
                          const Tile *right) {
    Product product = {worker, worker->local->dense, worker->local->cache.ring, site, sum};
    if (!product.scratch) TRY(dense_scratch(worker, &product.scratch));
    if (*sum && !(*sum)->dense) TRY(densify_sum(worker, site, sum));
    if (!left->dense) TRY(dense_view(worker, AS_LEFT, &left));
    if (!right->dense) TRY(dense_view(worker, AS_RIGHT, &right));
    return multiply_dense(&product, left, right);
}
