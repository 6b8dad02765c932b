/* Growing arrays. A zeroed vector is empty. The macros evaluate `vector` more than once. */
#ifndef VALIANT_BASE_VECTOR_H
#define VALIANT_BASE_VECTOR_H

#include "base/context.h"

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef VECTOR(uint32_t) Indices;

/* The items, moved to room for `wanted`; on failure, the same items and the same capacity. */
void *vector_grow(Context *context, void *items, size_t *capacity, size_t wanted, size_t size);

/* Makes room for `extra` more items, or returns the failure to the caller. */
#define VECTOR_RESERVE(context, vector, extra)                                                     \
    do {                                                                                           \
        size_t wanted_count = (vector)->count + (extra);                                           \
        if (wanted_count > (vector)->capacity) {                                                   \
            (vector)->items = vector_grow((context), (vector)->items, &(vector)->capacity,         \
                                          wanted_count, sizeof *(vector)->items);                  \
            if (wanted_count > (vector)->capacity) return memory_failure(context);                 \
        }                                                                                          \
    } while (0)

/* Appends an item, or returns the failure to the caller. The item must not read the vector. */
#define VECTOR_PUSH(context, vector, ...)                                                          \
    do {                                                                                           \
        VECTOR_RESERVE(context, vector, 1);                                                        \
        (vector)->items[(vector)->count] = (__VA_ARGS__);                                          \
        (vector)->count++;                                                                         \
    } while (0)

#define VECTOR_FREE(context, vector)                                                               \
    (memory_free((context), (vector)->items), (vector)->items = NULL,                              \
     (vector)->count = (vector)->capacity = 0)

#endif
