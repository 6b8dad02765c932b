#include "support/heap.h"

#include <stdlib.h>
#include <string.h>

enum { JUNK = 0xA5, MAX_JUNK = 4096 };

static void *heap_allocate(void *user, size_t bytes) {
    TestHeap *heap = user;
    size_t nth = atomic_fetch_add(&heap->requests, 1) + 1;
    if (nth == heap->fail_at || (heap->lasting && heap->fail_at != 0 && nth > heap->fail_at)) {
        atomic_store(&heap->failed, true);
        return NULL;
    }
    void *block = malloc(bytes ? bytes : 1);
    if (!block) return NULL;
    /* So that code which counts on zeros is caught. */
    memset(block, JUNK, bytes < MAX_JUNK ? bytes : MAX_JUNK);
    atomic_fetch_add(&heap->live_blocks, 1);
    atomic_fetch_add(&heap->live_bytes, bytes);
    return block;
}

static void heap_release(void *user, void *block, size_t bytes) {
    TestHeap *heap = user;
    atomic_fetch_sub(&heap->live_blocks, 1);
    atomic_fetch_sub(&heap->live_bytes, bytes);
    free(block);
}

valiant_context_options heap_options(TestHeap *heap) {
    return (valiant_context_options){.size = sizeof(valiant_context_options),
                                     .allocate = heap_allocate,
                                     .release = heap_release,
                                     .user = heap};
}
