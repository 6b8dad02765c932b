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

/* Products with one right plane, which wait to go to the kernel together. */
enum { BATCH = 16 };
typedef struct {
    const Plane *right;
    PlaneProduct products[BATCH];
    uint32_t places[BATCH]; /* of their targets in the sum */
    size_t count;
} Batch;

static void run_batch(const Product *product, Batch *batch) {
    const Kernel *kernel = product->worker->tiling->kernel;
    if (batch->count == 0) return;
    kernel->multiply_add(batch->products, batch->count, batch->right->bits);
    product->worker->local->cache.work += TILE_SIDE * batch->count;
    product->worker->counts.products +=
        TILE_SIDE / 2 * batch->count; /* as dear as so many of sets */

    while (batch->count) {
        Plane *target = &planes_of(*product->sum)[batch->places[--batch->count]];
        if (plane_is_full(kernel, target->bits, target->rows, target->columns))
            note_full(product, *product->sum, target);
    }
}

static Status fire(const Product *product, uint32_t parent, const Plane *left, Batch *batch) {
    if (!*product->sum || !product->scratch->place[parent]) TRY(add_plane(product, parent));
    uint32_t place = product->scratch->place[parent] - 1;
    Plane *target = &planes_of(*product->sum)[place];
    if (target->full || !(left->rows & target->rows) || !(batch->right->columns & target->columns))
        return VALIANT_OK;

    if (!target->bits) target->bits = store_plane(&product->worker->store);
    if (!target->bits) return memory_failure(product->worker->store.arena.context);
    batch->places[batch->count] = place;
    batch->products[batch->count++] = (PlaneProduct){target->bits, left->bits};
    if (batch->count == BATCH) run_batch(product, batch);
    return VALIANT_OK;
}

static Status fire_all(const Product *product, const Tile *right) {
    const Digraph *index = &product->ring->rules_by_right;
    const DenseScratch *scratch = product->scratch;
    Batch batch;
    batch.count = 0;
    for (batch.right = planes_of(right); batch.right < planes_of(right) + right->count;
         batch.right++) {
        uint32_t symbol = batch.right->symbol;
        for (uint32_t r = index->first[symbol]; r < index->first[symbol + 1]; r++) {
            const FormRule *rule = &product->ring->form->rules.items[index->to[r]];
            if (scratch->factor_rows[rule->left] &&
                scratch->factors[rule->left]->columns & batch.right->rows)
                TRY(fire(product, rule->parent, scratch->factors[rule->left], &batch));
        }
        run_batch(product, &batch);
    }
    product->worker->local->cache.work += 8 * (size_t)right->count;
    return VALIANT_OK;
}

static Status multiply_dense(const Product *product, const Tile *left, const Tile *right) {
    DenseScratch *scratch = product->scratch;
    show_factor(scratch, left);
    show_places(scratch, *product->sum);
    Status status = fire_all(product, right);
    hide_factor(scratch, planes_of(left), left->count);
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
