#include "chart/tile/tiling.h"

#include <string.h>

enum { POLL_WORK = 1 << 20 };

static Status thread_cache_require(Ring *ring, ThreadCache **local) {
    Context *context = ring->arena.context;
    if (*local) return VALIANT_OK;
    ThreadCache *made = memory_take(context, 1, sizeof *made);
    if (!made) return memory_failure(context);
    memset(made, 0, offsetof(ThreadCache, cells));
    made->dense_arena.context = made->plane_arena.context = context;

    Status status = ring_cache_create(ring, &made->cache);
    if (status == VALIANT_OK) status = memo_create(context, &made->tokens);
    if (status == VALIANT_OK) status = memo_create(context, &made->steps);
    if (status == VALIANT_OK)
        *local = made;
    else
        thread_cache_free(made);
    return status;
}

void thread_cache_free(ThreadCache *local) {
    if (!local) return;
    Context *context = local->dense_arena.context;
    arena_free(&local->dense_arena);
    arena_free(&local->plane_arena);
    VECTOR_FREE(context, &local->chains);
    memo_free(context, &local->tokens);
    memo_free(context, &local->steps);
    ring_cache_free(&local->cache);
    memory_free(context, local);
}

static void follow_guide(ThreadCache *local, const Guide *guide) {
    if (!guide || local->guide == guide) return;
    memo_clear(&local->tokens);
    memo_clear(&local->steps);
    local->guide = guide;
}

Status worker_start(Tiling *tiling, unsigned number) {
    TRY(thread_cache_require(tiling->ring, &tiling->locals[number]));
    tiling->workers[number].local = tiling->locals[number];
    follow_guide(tiling->locals[number], tiling->stretch.exact_guide);
    return VALIANT_OK;
}

Status tiling_create(Tiling *tiling) {
    Context *context = tiling_context(tiling);
    tiling->no_mask = (Mask){tiling->ring->everything, tiling->ring->everything};
    tiling->workers = memory_take_zeroed(context, tiling->worker_count, sizeof(Worker));
    if (!tiling->workers) return memory_failure(context);
    for (Worker *worker = tiling->workers; worker < tiling->workers + tiling->worker_count;
         worker++) {
        worker->tiling = tiling;
        worker->store.arena.context = worker->lasting.arena.context = context;
    }
    return worker_start(tiling, 0);
}

void tiling_free(Tiling *tiling) {
    if (!tiling->workers) return;
    for (unsigned w = 0; w < tiling->worker_count; w++) {
        VECTOR_FREE(tiling_context(tiling), &tiling->workers[w].kept);
        arena_free(&tiling->workers[w].store.arena);
        arena_free(&tiling->workers[w].lasting.arena);
    }
    memory_free(tiling_context(tiling), tiling->workers);
    tiling->workers = NULL;
}

static void restart_worker(Worker *worker, const Stretch *stretch) {
    if (!worker->local) return;
    follow_guide(worker->local, stretch->exact_guide);
    /* An attempt that was given up may have kept tiles that are now made again. */
    while (worker->kept.count &&
           worker->kept.items[worker->kept.count - 1].column >= stretch->first_band)
        worker->kept.count--;
    memset(worker->copies, 0, sizeof worker->copies);
    worker->band_masks = NULL;
    worker->credit = 0;
    worker->unreported_bands = 0;
    store_reset(&worker->store);
}

Status tiling_begin(Tiling *tiling, Stretch stretch) {
    if (!stretch.states) stretch.masks = &tiling->no_mask;
    tiling->stretch = stretch;
    atomic_store(&tiling->failure, VALIANT_OK);
    atomic_store(&tiling->gave_up, false);
    atomic_store(&tiling->credit, 0);
    atomic_store(&tiling->closed_bands, stretch.first_band);
    for (unsigned w = 0; w < tiling->worker_count; w++)
        restart_worker(&tiling->workers[w], &stretch);
    if (tiling->graph) return VALIANT_OK;

    Arena *arena = &tiling->workers[0].store.arena;
    uint32_t bands = last_band(&stretch) - stretch.first_band + 1;
    tiling->omitted = NULL;
    ARENA_NEW(arena, tiling->bands, bands);
    if (!tiling->keep && !stretch.keep_lefts && stretch.exact_guide)
        ARENA_NEW(arena, tiling->omitted, bands);
    return VALIANT_OK;
}

WorkCounts tiling_counts(const Tiling *tiling) {
    WorkCounts sum = {0};
    for (unsigned w = 0; w < tiling->worker_count; w++) {
        const WorkCounts *counts = &tiling->workers[w].counts;
        sum.cells += counts->cells;
        sum.products += counts->products;
        sum.sparse_tiles += counts->sparse_tiles;
        sum.dense_tiles += counts->dense_tiles;
    }
    return sum;
}

static double progress(Worker *worker) {
    Tiling *tiling = worker->tiling;
    double bands = tiling->all_bands;
    size_t dense_tiles = (size_t)worker->counts.dense_tiles;
    size_t closed = atomic_fetch_add(&tiling->closed_bands, worker->unreported_bands);
    size_t dense =
        atomic_fetch_add(&tiling->dense_tiles, dense_tiles - worker->reported_dense_tiles);
    worker->unreported_bands = 0;
    worker->reported_dense_tiles = dense_tiles;
    if (tiling->graph) return -1;

    /* A chart that is dense beyond its diagonal is likely to be so throughout. */
    double done =
        dense > 2 * closed ? (double)dense / (bands * (bands + 1) / 2) : (double)closed / bands;
    return done < 1 ? done : 1;
}

Status worker_pace(Worker *worker) {
    if (worker->local->cache.work < POLL_WORK) return VALIANT_OK;
    worker->local->cache.work = 0;
    TRY((Status)atomic_load(&worker->tiling->failure));
    return context_poll(tiling_context(worker->tiling), "closure", progress(worker));
}
