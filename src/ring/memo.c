#include "ring/memo.h"

#include <string.h>

enum { FIRST_ENTRIES = 256, CACHED_ENTRIES = 1 << 14, MOST_ENTRIES = 1 << 20 };

static bool allocate(Context *context, Memo *memo, size_t entries) {
    *memo = (Memo){.entries = memory_take_zeroed(context, entries, sizeof(MemoEntry)),
                   .mask = entries - 1};
    return memo->entries != NULL;
}

Status memo_create(Context *context, Memo *memo) {
    return allocate(context, memo, FIRST_ENTRIES) ? VALIANT_OK : memory_failure(context);
}

/* Long steps, since neighbouring links take neighbouring entries. */
MemoEntry *memo_search(const Memo *memo, uint64_t pair, uint32_t link) {
    size_t step = (size_t)((pair + link) * 0xC2B2AE3D27D4EB4FU >> 43) | 1;
    for (size_t at = memo_home(pair, link);; at += step) {
        MemoEntry *entry = &memo->entries[at & memo->mask];
        if ((entry->pair == pair && entry->link == link) || entry->pair == 0) return entry;
    }
}

void memo_clear(Memo *memo) {
    memset(memo->entries, 0, (memo->mask + 1) * sizeof(MemoEntry));
    memo->count = 0;
}

static Status make_room(Context *context, Memo *memo) {
    size_t entries = memo->mask + 1;
    Memo grown;
    if (entries == MOST_ENTRIES) {
        memo_clear(memo);
        return VALIANT_OK;
    }
    if (!allocate(context, &grown, entries * (entries < CACHED_ENTRIES ? 4 : 2)))
        return memory_failure(context);
    for (const MemoEntry *entry = memo->entries; entry < memo->entries + entries; entry++)
        if (entry->pair) *memo_search(&grown, entry->pair, entry->link) = *entry;
    grown.count = memo->count;
    memo_free(context, memo);
    *memo = grown;
    return VALIANT_OK;
}

Status memo_put(Context *context, Memo *memo, uint64_t pair, uint32_t link, uint32_t value) {
    /* Kept mostly empty, since a collision costs a mispredicted branch on every lookup. Past the
     * size of the cache, fresh pages and misses cost more than that. */
    if (memo->count > memo->mask / (memo->mask < 4 * CACHED_ENTRIES ? 8 : 2))
        TRY(make_room(context, memo));
    *memo_search(memo, pair, link) = (MemoEntry){pair, link, value};
    memo->count++;
    return VALIANT_OK;
}

void memo_free(Context *context, Memo *memo) {
    memory_free(context, memo->entries);
    memo->entries = NULL;
}
