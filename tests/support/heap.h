/* A thread-safe allocator that counts its blocks, and can fail the nth request. */
#ifndef VALIANT_TESTS_HEAP_H
#define VALIANT_TESTS_HEAP_H

#include "valiant.h"

#include <stdatomic.h>

/* `TestHeap heap = {0};` never fails. */
typedef struct {
    size_t fail_at; /* counted from 1 */
    bool lasting;   /* whether every later request fails too */
    atomic_size_t requests, live_blocks, live_bytes;
    atomic_bool failed; /* whether any request has been refused */
} TestHeap;

/* Options for a context that takes its memory from `heap`, which is also their `user`. */
valiant_context_options heap_options(TestHeap *heap);

#endif
