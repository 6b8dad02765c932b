/* Threads for fork and join. Workers are numbered, and the pool's caller is worker 0. A thread
 * starts when first wanted; one that cannot start only costs speed. */
#ifndef VALIANT_BASE_POOL_H
#define VALIANT_BASE_POOL_H

#include "base/context.h"

typedef struct Pool Pool;
typedef Status Task(void *argument, unsigned worker);

Status pool_create(Context *context, unsigned workers, Pool **pool);
void pool_free(Pool *pool);
unsigned pool_workers(const Pool *pool);

/* Runs `task` on both arguments, side by side if a worker is free, and gives the first failure.
 * While it waits, `worker` may run other tasks. A NULL pool runs them in turn. */
Status pool_both(Pool *pool, unsigned worker, Task *task, void *first, void *second);

/* Calls `job` for each index below `count`, on all workers. A job must not use the pool. */
void pool_each(Pool *pool, size_t count, void (*job)(void *user, size_t index, unsigned worker),
               void *user);

#endif
