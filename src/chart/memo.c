#include "chart/memo.h"

#include <string.h>

enum { FIRST_ENTRIES = 256, MOST_ENTRIES = 1 << 20 };

static bool allocate(Context *context, Memo *memo, size_t entries) {
    *memo = (Memo){.entries = memory_take_zeroed(context, entries, sizeof(MemoEntry)),
                   .mask = entries - 1};
    return memo->entries != NULL;
}

Status memo_create(Context *context, Memo *memo) {
    return allocate(context, memo, FIRST_ENTRIES) ? VALIANT_OK : memory_failure(context);
}

static Status make_room(Context *context, Memo *memo) {
    size_t entries = memo->mask + 1;
    Memo grown;
    if (entries == MOST_ENTRIES) {
        memset(memo->entries, 0, entries * sizeof(MemoEntry));
        memo->count = 0;
        return VALIANT_OK;
    }
    if (!allocate(context, &grown, entries * 4)) return memory_failure(context);
    for (const MemoEntry *entry = memo->entries; entry < memo->entries + entries; entry++)
        if (entry->pair) *memo_find(&grown, entry->pair, entry->third) = *entry;
    grown.count = memo->count;
    memo_free(context, memo);
    *memo = grown;
    return VALIANT_OK;
}

Status memo_put(Context *context, Memo *memo, uint64_t pair, uint32_t third, uint32_t value) {
    /* Kept mostly empty, since a collision costs a mispredicted branch on every lookup. */
    if (memo->count > memo->mask / 4) TRY(make_room(context, memo));
    *memo_find(memo, pair, third) = (MemoEntry){pair, third, value};
    memo->count++;
    return VALIANT_OK;
}

void memo_free(Context *context, Memo *memo) {
    memory_free(context, memo->entries);
    memo->entries = NULL;
}
