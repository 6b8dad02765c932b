/* Room for the only deep recursion in the library: reading and walking a grammar's expressions,
 * which may nest a thousand deep. */
#ifndef VALIANT_BASE_STACK_H
#define VALIANT_BASE_STACK_H

#include "base/context.h"

/* Runs `task` on the caller's stack if that is large. Otherwise it runs on a thread with a large
 * one, while the caller waits. */
Status with_large_stack(Context *context, Status (*task)(void *argument), void *argument);

#endif
