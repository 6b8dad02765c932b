/* Putting things in order: all at once, or by a binary heap in the front of the caller's array. */
#ifndef VALIANT_BASE_PRIORITY_H
#define VALIANT_BASE_PRIORITY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For qsort: 32-bit numbers, ascending. */
static inline int compare_indices(const void *left, const void *right) {
    uint32_t x = *(const uint32_t *)left;
    uint32_t y = *(const uint32_t *)right;
    return (x > y) - (x < y);
}

typedef struct {
    bool (*precedes)(void *items, size_t i, size_t j);
    void (*swap)(void *items, size_t i, size_t j);
} Priority;

/* A heap of `size` items takes in the item that follows it. */
static inline void priority_insert(Priority order, void *items, size_t size) {
    for (size_t at = size; at > 0 && order.precedes(items, at, (at - 1) / 2); at = (at - 1) / 2)
        order.swap(items, at, (at - 1) / 2);
}

/* A heap of `size` items gives up its first, which then follows it. */
static inline void priority_extract(Priority order, void *items, size_t size) {
    order.swap(items, 0, --size);
    for (size_t at = 0, child = 1; child < size; at = child, child = 2 * at + 1) {
        if (child + 1 < size && order.precedes(items, child + 1, child)) child++;
        if (!order.precedes(items, child, at)) return;
        order.swap(items, at, child);
    }
}

#endif
