#include "base/intern.h"

#include <string.h>

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

uint64_t hash_bytes(const void *bytes, size_t size) {
    const unsigned char *at = bytes;
    uint64_t hash = size;
    uint64_t word = 0;
    for (; size >= sizeof word; size -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = mix(hash, word);
    }
    for (word = 0; size > 0; size--) word = word << 8 | *at++;
    return mix(mix(hash, word), 0);
}

/* The slot that holds the key's number, or the NONE where it would go. */
static uint32_t *find_slot(const Interner *interner, const void *key, size_t size, uint32_t hash) {
    for (size_t at = hash;; at++) {
        uint32_t *slot = &interner->slots[at & (interner->slot_count - 1)];
        if (*slot == NONE) return slot;
        const Interned *held = &interner->keys.items[*slot];
        if (held->hash == hash && held->size == size && (!size || !memcmp(held->text, key, size)))
            return slot;
    }
}

static Status grow_slots(Interner *interner) {
    Context *context = interner->arena.context;
    size_t count = interner->slot_count ? interner->slot_count * 4 : 64;
    uint32_t *slots = memory_take(context, count, sizeof *slots);
    if (!slots) return memory_failure(context);
    memset(slots, 0xFF, count * sizeof *slots);
    for (uint32_t number = 0; number < interner->keys.count; number++) {
        size_t at = interner->keys.items[number].hash & (count - 1);
        while (slots[at] != NONE) at = (at + 1) & (count - 1);
        slots[at] = number;
    }
    memory_free(context, interner->slots);
    interner->slots = slots;
    interner->slot_count = count;
    return VALIANT_OK;
}

Status intern(Interner *interner, const void *key, size_t size, uint32_t *number) {
    if (size >= NONE || interner->keys.count >= NONE)
        return out_of_indexes(interner->arena.context);
    if (interner->keys.count * 2 >= interner->slot_count) TRY(grow_slots(interner));
    uint32_t hash = (uint32_t)hash_bytes(key, size);
    uint32_t *slot = find_slot(interner, key, size, hash);
    if (*slot == NONE) {
        const char *copy = arena_string(&interner->arena, key, size);
        if (!copy) return memory_failure(interner->arena.context);
        VECTOR_PUSH(interner->arena.context, &interner->keys,
                    (Interned){copy, (uint32_t)size, hash});
        *slot = (uint32_t)interner->keys.count - 1;
    }
    *number = *slot;
    return VALIANT_OK;
}

uint32_t interner_find(const Interner *interner, const void *key, size_t size) {
    if (!interner->slots) return NONE;
    return *find_slot(interner, key, size, (uint32_t)hash_bytes(key, size));
}

void interner_free(Interner *interner) {
    Context *context = interner->arena.context;
    memory_free(context, interner->keys.items);
    memory_free(context, interner->slots);
    arena_free(&interner->arena);
    *interner = interner_make(context);
}
