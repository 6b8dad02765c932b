#include "base/vector.h"

void *vector_grow(Context *context, void *items, size_t *capacity, size_t wanted, size_t size) {
    size_t doubled = *capacity ? *capacity * 2 : 8;
    size_t grown = wanted > doubled ? wanted : doubled;
    void *moved = memory_resize(context, items, grown, size);
    if (!moved) return items;
    *capacity = grown;
    return moved;
}
