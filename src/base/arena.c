#include "base/arena.h"

#include <string.h>

struct ArenaChunk {
    ArenaChunk *next;
    size_t bytes; /* after this header */
};

/* Chunks grow with the arena, so that small arenas stay small and large ones get huge pages. The
 * largest leaves room for the headers in front of it. */
enum { FIRST_CHUNK = 4000, SMALL_ARENA = 600 << 10, LARGEST_CHUNK = (2 << 20) - 256 };

static char *align_up(char *pointer, size_t alignment) {
    return pointer + ((0 - (uintptr_t)pointer) & (alignment - 1));
}

static size_t next_chunk_size(const Arena *arena) {
    return arena->held < SMALL_ARENA ? FIRST_CHUNK + arena->held : LARGEST_CHUNK;
}

static void *take_from_new_chunk(Arena *arena, size_t bytes, size_t alignment) {
    if (bytes > SIZE_MAX / 2) return memory_take(arena->context, bytes, 1);
    size_t usual = next_chunk_size(arena);
    size_t needed = bytes + alignment;
    size_t size = needed > usual ? needed : usual;
    ArenaChunk *chunk = memory_take(arena->context, sizeof *chunk + size, 1);
    if (!chunk) return NULL;
    *chunk = (ArenaChunk){arena->chunks, size};
    arena->chunks = chunk;
    arena->held += size;
    char *taken = align_up((char *)(chunk + 1), alignment);
    if (needed < usual) { /* else the old chunk has more room left */
        arena->next = taken + bytes;
        arena->end = (char *)(chunk + 1) + size;
    }
    return taken;
}

void *arena_take_raw(Arena *arena, size_t bytes, size_t alignment) {
    size_t room = arena->next ? (size_t)(arena->end - arena->next) : 0;
    if (room < alignment || bytes > room - alignment)
        return take_from_new_chunk(arena, bytes, alignment);
    char *taken = align_up(arena->next, alignment);
    arena->next = taken + bytes;
    return taken;
}

static void *take_items(Arena *arena, size_t count, size_t size) {
    size_t bytes = size && count > SIZE_MAX / size ? SIZE_MAX : count * size;
    return arena_take_raw(arena, bytes, _Alignof(max_align_t));
}

void *arena_take(Arena *arena, size_t count, size_t size) {
    void *items = take_items(arena, count, size);
    return items ? memset(items, 0, count * size) : NULL;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = take_items(arena, count, size);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t size) {
    char *copy = arena_take_raw(arena, size + 1, 8);
    if (!copy) return NULL;
    if (size) memcpy(copy, text, size);
    copy[size] = '\0';
    return copy;
}

void arena_reset(Arena *arena) {
    ArenaChunk *kept = arena->chunks;
    if (!kept || kept->bytes > LARGEST_CHUNK) {
        arena_free(arena);
        return;
    }
    arena->chunks = kept->next;
    arena_free(arena);
    kept->next = NULL;
    arena->chunks = kept;
    arena->held = kept->bytes;
    arena->next = (char *)(kept + 1);
    arena->end = arena->next + kept->bytes;
}

void arena_free(Arena *arena) {
    while (arena->chunks) {
        ArenaChunk *chunk = arena->chunks;
        arena->chunks = chunk->next;
        memory_free(arena->context, chunk);
    }
    *arena = (Arena){.context = arena->context};
}
