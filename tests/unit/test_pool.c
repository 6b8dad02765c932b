/* The task pool, and the memory budget that its threads count toward. */
#include "base/platform.h"
#include "base/pool.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { LEAVES = 4096, WORKERS = 4 };

typedef struct {
    Pool *pool;
    atomic_int visits[LEAVES];
    atomic_int busy[WORKERS];
    atomic_int overlaps;
    size_t failing_leaf;
} BigSum;

typedef struct {
    BigSum *big_sum;
    size_t first, count;
} Part;

static void visit(void *user, size_t index, unsigned worker) {
    BigSum *big_sum = user;
    if (atomic_fetch_add(&big_sum->busy[worker], 1) != 0) atomic_fetch_add(&big_sum->overlaps, 1);
    atomic_fetch_add(&big_sum->visits[index], 1);
    if (index % 64 == 0) thread_yield();
    atomic_fetch_sub(&big_sum->busy[worker], 1);
}

static Status divide(void *argument, unsigned worker) {
    const Part *part = argument;
    if (part->count == 1) {
        visit(part->big_sum, part->first, worker);
        return part->first == part->big_sum->failing_leaf ? VALIANT_TOO_LARGE : VALIANT_OK;
    }
    /* Lopsided, so that forks nest deeper than a worker can offer. */
    size_t cut = part->count < 100 ? part->count - 1 : part->count / 2;
    Part first = {part->big_sum, part->first, cut};
    Part second = {part->big_sum, part->first + cut, part->count - cut};
    return pool_both(part->big_sum->pool, worker, divide, &first, &second);
}

static void each_task_runs_once_on_a_worker_of_its_own(void **state) {
    static BigSum big_sum = {.failing_leaf = LEAVES};
    assert_int_equal(pool_create(*state, WORKERS, &big_sum.pool), VALIANT_OK);
    assert_int_equal(divide(&(Part){&big_sum, 0, LEAVES}, 0), VALIANT_OK);
    pool_each(big_sum.pool, LEAVES, visit, &big_sum);
    pool_free(big_sum.pool);
    for (size_t i = 0; i < LEAVES; i++) assert_int_equal(atomic_load(&big_sum.visits[i]), 2);
    assert_int_equal(atomic_load(&big_sum.overlaps), 0);
}

static void a_failure_reaches_the_caller(void **state) {
    static BigSum big_sum;
    assert_int_equal(pool_create(*state, WORKERS, &big_sum.pool), VALIANT_OK);
    for (big_sum.failing_leaf = 0; big_sum.failing_leaf < LEAVES; big_sum.failing_leaf += 585)
        assert_int_equal(divide(&(Part){&big_sum, 0, LEAVES}, 0), VALIANT_TOO_LARGE);
    pool_free(big_sum.pool);
}

static void a_small_budget_means_fewer_threads(void **state) {
    (void)state;
    valiant_context_options options = {.size = sizeof options, .max_memory = 16 * THREAD_STACK};
    Context *context = NULL;
    Pool *pool = NULL;
    assert_int_equal(valiant_context_create(&options, &context), VALIANT_OK);
    assert_int_equal(pool_create(context, 100, &pool), VALIANT_OK);
    assert_int_equal(pool_workers(pool), 3);
    assert_null(memory_take(context, 16, THREAD_STACK));
    assert_int_equal(memory_failure(context), VALIANT_MEMORY_LIMIT);
    pool_free(pool);
    valiant_context_free(context);
}

static int make_context(void **state) {
    return (int)valiant_context_create(NULL, (Context **)state);
}

static int free_context(void **state) {
    valiant_context_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_task_runs_once_on_a_worker_of_its_own),
        cmocka_unit_test(a_failure_reaches_the_caller),
        cmocka_unit_test(a_small_budget_means_fewer_threads),
    };
    return cmocka_run_group_tests(tests, make_context, free_context);
}
