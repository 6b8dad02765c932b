/* Memory with one lifetime: taken in pieces, freed at once. For one thread at a time. */
#ifndef VALIANT_BASE_ARENA_H
#define VALIANT_BASE_ARENA_H

#include "base/context.h"

typedef struct ArenaChunk ArenaChunk;

/* `(Arena){.context = context}` is empty and ready. */
typedef struct {
    Context *context;
    ArenaChunk *chunks;
    char *next, *end;
    size_t held;
} Arena;

/* Zeroed room for `count` items, aligned for any type, or NULL. */
void *arena_take(Arena *arena, size_t count, size_t size);
/* Room that is not zeroed, at a multiple of `alignment`, a power of two. */
void *arena_take_raw(Arena *arena, size_t bytes, size_t alignment);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
/* A copy with a NUL after it. */
char *arena_string(Arena *arena, const char *text, size_t size);

/* Forgets all that was taken, but keeps one chunk for reuse. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

/* Points `pointer` at `count` zeroed items, or returns the failure to the caller. */
#define ARENA_NEW(arena, pointer, count)                                                           \
    do {                                                                                           \
        (pointer) = arena_take((arena), (count), sizeof *(pointer));                               \
        if (!(pointer)) return memory_failure((arena)->context);                                   \
    } while (0)

#endif
