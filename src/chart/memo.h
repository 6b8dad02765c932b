/* Remembers a function of three numbers, for one thread. At its bound it starts afresh. */
#ifndef VALIANT_CHART_MEMO_H
#define VALIANT_CHART_MEMO_H

#include "base/context.h"

typedef struct {
    uint64_t pair; /* 0 in an empty entry */
    uint32_t third, value;
} MemoEntry;

typedef struct {
    MemoEntry *entries;
    size_t mask, count;
} Memo;

/* Two of the three numbers, which are not both 0. */
static inline uint64_t memo_pair(uint32_t first, uint32_t second) {
    return (uint64_t)first << 32 | second;
}

/* The key's entry or, if its `pair` is 0, where that would go. */
static inline MemoEntry *memo_find(const Memo *memo, uint64_t pair, uint32_t third) {
    size_t at = (size_t)((pair * 0x9E3779B97F4A7C15U + third * 0xC2B2AE3D27D4EB4FU) >> 43);
    for (;; at++) {
        MemoEntry *entry = &memo->entries[at & memo->mask];
        if ((entry->pair == pair && entry->third == third) || entry->pair == 0) return entry;
    }
}

static inline size_t memo_bytes(const Memo *memo) { return memo->mask * sizeof(MemoEntry); }

Status memo_create(Context *context, Memo *memo);
Status memo_put(Context *context, Memo *memo, uint64_t pair, uint32_t third, uint32_t value);
void memo_free(Context *context, Memo *memo);

#endif
