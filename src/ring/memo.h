/* Remembers a function of three numbers, for one thread. At its bound it starts afresh. */
#ifndef VALIANT_RING_MEMO_H
#define VALIANT_RING_MEMO_H

#include "base/context.h"

/* The key has two parts. Lookups often form a chain, in which each answer is the next `link`, so
 * that part is only added to the hash of the other, which can be worked out meanwhile. */
typedef struct {
    uint64_t pair; /* 0 in an empty entry, and in no key */
    uint32_t link, value;
} MemoEntry;

typedef struct {
    MemoEntry *entries;
    size_t mask, count;
} Memo;

static inline uint64_t memo_pair(uint32_t first, uint32_t second) {
    return (uint64_t)first << 32 | second;
}

static inline size_t memo_home(uint64_t pair, uint32_t link) {
    return (size_t)(pair * 0x9E3779B97F4A7C15U >> 43) + link;
}

/* The key's entry or, if its `pair` is 0, where that would go. */
MemoEntry *memo_search(const Memo *memo, uint64_t pair, uint32_t link);

/* The key's entry if that is where it should be, as it nearly always is; else NULL. */
static inline const MemoEntry *memo_glance(const Memo *memo, uint64_t pair, uint32_t link) {
    const MemoEntry *entry = &memo->entries[memo_home(pair, link) & memo->mask];
    return entry->pair == pair && entry->link == link ? entry : NULL;
}

/* The key's entry, or NULL. */
static inline const MemoEntry *memo_find(const Memo *memo, uint64_t pair, uint32_t link) {
    const MemoEntry *entry = memo_glance(memo, pair, link);
    if (!entry) entry = memo_search(memo, pair, link);
    return entry->pair ? entry : NULL;
}

static inline size_t memo_bytes(const Memo *memo) { return memo->mask * sizeof(MemoEntry); }

Status memo_create(Context *context, Memo *memo);
Status memo_put(Context *context, Memo *memo, uint64_t pair, uint32_t link, uint32_t value);
void memo_clear(Memo *memo);
void memo_free(Context *context, Memo *memo);

#endif
