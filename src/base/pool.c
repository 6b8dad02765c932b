/* A worker that forks offers its second task and starts on the first. Idle workers take the
 * oldest offer that they find, which is the largest. An offer that nobody took costs two atomic
 * operations, so forks can be fine-grained. */
#include "base/pool.h"

#include "base/platform.h"

#include <stdatomic.h>

enum {
    MAX_WORKERS = 256,
    MAX_OFFERS = 64,
    /* Waking a thread costs more than most tasks, so an idle one polls for offers at first. */
    LOOKS_PER_YIELD = 64,
    LOOKS_BEFORE_SLEEP = 64 * 1024
};

typedef enum { WITHDRAWN, OFFERED, TAKEN, DONE } OfferState;

typedef struct {
    atomic_int state;
    Handover handover;
    Task *task;
    void *argument;
} Offer;

typedef struct {
    Pool *pool;
    unsigned number;
    Thread thread;
    atomic_uint offer_count;
    Offer offers[MAX_OFFERS];
} Worker;

struct Pool {
    Context *context;
    Monitor monitor;
    unsigned count;
    unsigned running; /* 0 until the threads are wanted; then those that started, and the caller */
    atomic_uint sleepers;
    atomic_int closing; /* DONE when the threads are to end */
    Worker workers[];
};

static Offer *find_offer(Pool *pool, unsigned taker) {
    for (unsigned step = 1; step < pool->count; step++) {
        Worker *other = &pool->workers[(taker + step) % pool->count];
        unsigned count = atomic_load(&other->offer_count);
        for (unsigned i = 0; i < count; i++)
            if (atomic_load(&other->offers[i].state) == OFFERED) return &other->offers[i];
    }
    return NULL;
}

static void announce(Pool *pool, atomic_int *state, OfferState news) {
    atomic_store(state, news);
    if (atomic_load(&pool->sleepers) == 0) return;
    monitor_enter(&pool->monitor);
    monitor_wake_all(&pool->monitor);
    monitor_leave(&pool->monitor);
}

static bool claim(Offer *offer, OfferState state) {
    int expected = OFFERED;
    return atomic_compare_exchange_strong(&offer->state, &expected, state);
}

static void sleep_until_news(Pool *pool, unsigned worker, atomic_int *awaited) {
    monitor_enter(&pool->monitor);
    atomic_fetch_add(&pool->sleepers, 1);
    if (atomic_load(awaited) != DONE && !find_offer(pool, worker)) monitor_wait(&pool->monitor);
    atomic_fetch_sub(&pool->sleepers, 1);
    monitor_leave(&pool->monitor);
}

static void help_until_done(Pool *pool, unsigned worker, atomic_int *awaited) {
    for (unsigned looks = 1; atomic_load(awaited) != DONE; looks++) {
        Offer *offer = find_offer(pool, worker);
        if (offer && claim(offer, TAKEN)) {
            offer->handover = handover_make(pool->context, offer->task(offer->argument, worker));
            announce(pool, &offer->state, DONE);
            looks = 0;
        } else if (looks >= LOOKS_BEFORE_SLEEP / pool->count) {
            sleep_until_news(pool, worker, awaited);
            looks = 0;
        } else if (looks % LOOKS_PER_YIELD == 0) {
            thread_yield();
        }
    }
}

static void work(void *argument) {
    Worker *worker = argument;
    help_until_done(worker->pool, worker->number, &worker->pool->closing);
}

static void start_threads(Pool *pool) {
    for (pool->running = 1; pool->running < pool->count; pool->running++) {
        Worker *worker = &pool->workers[pool->running];
        worker->thread = (Thread){.run = work, .argument = worker};
        if (!memory_charge(pool->context, THREAD_STACK)) return;
        if (thread_start(&worker->thread)) continue;
        memory_refund(pool->context, THREAD_STACK);
        return;
    }
}

Status pool_create(Context *context, unsigned workers, Pool **pool) {
    /* Stacks count toward the budget, and may have an eighth of it. */
    size_t affordable = valiant_context_max_memory(context) / 8 / THREAD_STACK + 1;
    if (workers == 0) workers = platform_cores();
    if (workers > affordable) workers = (unsigned)affordable;
    if (workers > MAX_WORKERS) workers = MAX_WORKERS;
    Pool *made = *pool = memory_take_zeroed(context, 1, sizeof(Pool) + workers * sizeof(Worker));
    if (!made) return memory_failure(context);
    if (!monitor_create(&made->monitor)) {
        memory_free(context, made);
        *pool = NULL;
        return VALIANT_NO_MEMORY;
    }
    made->context = context;
    made->count = workers;
    for (unsigned w = 0; w < workers; w++) {
        made->workers[w].pool = made;
        made->workers[w].number = w;
    }
    return VALIANT_OK;
}

void pool_free(Pool *pool) {
    if (!pool) return;
    assert(atomic_load(&pool->workers[0].offer_count) == 0);
    announce(pool, &pool->closing, DONE);
    for (unsigned w = 1; w < pool->running; w++) {
        thread_join(&pool->workers[w].thread);
        memory_refund(pool->context, THREAD_STACK);
    }
    monitor_destroy(&pool->monitor);
    memory_free(pool->context, pool);
}

unsigned pool_workers(const Pool *pool) { return pool ? pool->count : 1; }

Status pool_both(Pool *pool, unsigned worker, Task *task, void *first, void *second) {
    assert(!pool || pool->count == 1 || worker < pool->count);
    unsigned depth =
        pool_workers(pool) > 1 ? atomic_load(&pool->workers[worker].offer_count) : MAX_OFFERS;
    if (depth == MAX_OFFERS) {
        TRY(task(first, worker));
        return task(second, worker);
    }
    Worker *self = &pool->workers[worker];
    Offer *offer = &self->offers[depth];
    offer->task = task;
    offer->argument = second;
    atomic_store(&self->offer_count, depth + 1);
    announce(pool, &offer->state, OFFERED);
    if (worker == 0 && !pool->running) start_threads(pool);

    Status status = task(first, worker);
    bool kept = claim(offer, WITHDRAWN);
    if (!kept) help_until_done(pool, worker, &offer->state);
    atomic_store_explicit(&self->offer_count, depth, memory_order_release);
    if (status != VALIANT_OK) return status;
    return kept ? task(second, worker) : handover_take(pool->context, offer->handover);
}

typedef struct {
    Pool *pool;
    void (*job)(void *user, size_t index, unsigned worker);
    void *user;
    size_t count;
    atomic_size_t next;
} Jobs;

typedef struct {
    Jobs *jobs;
    size_t workers;
} Share;

static Status take_jobs(void *argument, unsigned worker) {
    const Share *share = argument;
    Jobs *jobs = share->jobs;
    if (share->workers > 1) {
        Share first = {jobs, share->workers / 2};
        Share second = {jobs, share->workers - first.workers};
        return pool_both(jobs->pool, worker, take_jobs, &first, &second);
    }
    for (size_t index; (index = atomic_fetch_add(&jobs->next, 1)) < jobs->count;)
        jobs->job(jobs->user, index, worker);
    return VALIANT_OK;
}

void pool_each(Pool *pool, size_t count, void (*job)(void *user, size_t index, unsigned worker),
               void *user) {
    Jobs jobs = {.pool = pool, .job = job, .user = user, .count = count};
    Share all = {&jobs, count < pool_workers(pool) ? count : pool_workers(pool)};
    (void)take_jobs(&all, 0);
}
