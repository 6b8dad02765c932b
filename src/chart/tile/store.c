#include "chart/tile/tile.h"

#include <string.h>

enum { PLANE_BYTES = TILE_SIDE * sizeof(Word) };

void store_reset(Store *store) {
    arena_reset(&store->arena);
    *store = (Store){.arena = store->arena};
}

Tile *store_fresh_tile(Store *store, unsigned size_class) {
    return arena_take_raw(&store->arena, (size_t)SMALLEST_TILE << size_class, CACHE_LINE);
}

static void give_back(Store *store, Tile *tile) {
    tile->next = store->free_tiles[tile->size_class];
    store->free_tiles[tile->size_class] = tile;
}

Status store_grow(Store *store, Tile **sum, size_t extra, bool dense) {
    Tile *old = *sum;
    size_t item = dense ? sizeof(Plane) : sizeof(Cell);
    size_t count = old ? old->count : 0;
    if (old && (count + extra) * item <= tile_room(old)) return VALIANT_OK;
    Tile *grown = store_tile(store, (count + extra) * item, dense);
    if (!grown) return memory_failure(store->arena.context);
    if (old) {
        grown->count = old->count;
        grown->summary = old->summary;
        memcpy(grown + 1, old + 1, count * item);
        give_back(store, old);
    }
    *sum = grown;
    return VALIANT_OK;
}

void store_release(Store *store, Tile *tile) {
    for (uint32_t p = 0; tile->dense && p < tile->count; p++) {
        Word *bits = planes_of(tile)[p].bits;
        if (!bits) continue;
        memcpy(bits, &store->free_planes, sizeof store->free_planes);
        store->free_planes = bits;
    }
    give_back(store, tile);
}

static Word *take_plane(Store *store) {
    Word *bits = store->free_planes;
    if (!bits) return arena_take_raw(&store->arena, PLANE_BYTES, CACHE_LINE);
    memcpy(&store->free_planes, bits, sizeof store->free_planes);
    return bits;
}

Word *store_plane(Store *store) {
    Word *bits = take_plane(store);
    return bits ? memset(bits, 0, PLANE_BYTES) : NULL;
}

/* Only a hint, so a sample of the rows will do. */
static size_t hash_plane(const Word *bits) {
    Word hash = 0;
    for (size_t i = 0; i < TILE_SIDE; i += 9) hash = (hash << 7 | hash >> 57) + bits[i];
    return (size_t)((hash ^ hash >> 31) * 0x9E3779B97F4A7C15U >> 32);
}

Word *store_shared_plane(Store *store, const Word *bits) {
    if (!store->shared)
        store->shared = arena_take(&store->arena, SHARED_PLANES, sizeof *store->shared);
    if (!store->shared) return NULL;
    Word **recent = &store->shared[hash_plane(bits) % SHARED_PLANES];
    if (*recent && memcmp(*recent, bits, PLANE_BYTES) == 0) return *recent;
    *recent = take_plane(store);
    return *recent ? memcpy(*recent, bits, PLANE_BYTES) : NULL;
}
