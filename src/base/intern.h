/* Numbers distinct byte strings 0, 1, 2... in the order that they are first seen. */
#ifndef VALIANT_BASE_INTERN_H
#define VALIANT_BASE_INTERN_H

#include "base/arena.h"
#include "base/vector.h"

typedef struct {
    const char *text; /* a stable copy, aligned to 8 bytes, with a NUL after it */
    uint32_t size, hash;
} Interned;

typedef struct {
    Arena arena;
    VECTOR(Interned) keys;
    uint32_t *slots;
    size_t slot_count;
} Interner;

static inline Interner interner_make(Context *context) {
    return (Interner){.arena = {.context = context}};
}

/* The key's number. It is new if it equals `keys.count` as that stood before the call. */
Status intern(Interner *interner, const void *key, size_t size, uint32_t *number);
/* The key's number, or NONE. */
uint32_t interner_find(const Interner *interner, const void *key, size_t size);
void interner_free(Interner *interner);

uint64_t hash_bytes(const void *bytes, size_t size);

#endif
