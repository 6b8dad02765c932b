#include "ring/sets.h"

#include <string.h>

enum { MOST_SETS = 1 << (31 - ROLE_BITS) };

/* A sum of independent terms, so that long sets hash at the speed of memory. */
static uint32_t hash_words(const Word *bits, size_t words) {
    Word hash = 0;
    Word factor = 0x9E3779B97F4A7C15U;
    for (size_t w = 0; w < words; w++, factor += 0x6A09E667F3BCC90AU)
        hash += (bits[w] ^ bits[w] >> 29) * factor;
    return (uint32_t)((hash ^ hash >> 32) * 0xC2B2AE3D27D4EB4FU >> 32);
}

/* Lets sets_bits find the node. */
static Status enter_in_page(SetTable *table, Arena *arena, const SetNode *node) {
    Word place = (Word)(node->set >> ROLE_BITS) + (1U << FIRST_PAGE_BITS);
    unsigned top = highest_bit(place);
    const Word **page = atomic_load(&table->pages[top - FIRST_PAGE_BITS]);
    if (!page) {
        const Word **fresh =
            arena_take_raw(arena, (size_t)bit_at(top) * sizeof *fresh, sizeof *fresh);
        if (!fresh) return memory_failure(arena->context);
        if (atomic_compare_exchange_strong(&table->pages[top - FIRST_PAGE_BITS], &page, fresh))
            page = fresh;
    }
    page[place ^ bit_at(top)] = node->bits;
    return VALIANT_OK;
}

static Status make_node(SetTable *table, Arena *arena, const Word *bits, uint32_t hash,
                        SetNode **made) {
    if (atomic_load(&table->count) >= MOST_SETS) return out_of_indexes(arena->context);
    SetNode *node = arena_take_raw(arena, sizeof *node + table->words * sizeof(Word), sizeof(Word));
    if (!node) return memory_failure(arena->context);
    for (size_t b = 0; b < SET_BRANCHES; b++) atomic_init(&node->branches[b], NULL);
    memcpy(node->bits, bits, table->words * sizeof(Word));
    node->hash = hash;
    node->set = atomic_fetch_add(&table->count, 1) << ROLE_BITS;
    if (bits_meet(bits, table->lefts, table->words)) node->set |= CAN_BE_LEFT;
    if (bits_meet(bits, table->rights, table->words)) node->set |= CAN_BE_RIGHT;
    *made = node;
    return enter_in_page(table, arena, node);
}

Status sets_intern(SetTable *table, Arena *arena, const Word *bits, Set *set) {
    uint32_t hash = hash_words(bits, table->words);
    uint32_t path = hash / SET_ROOTS;
    _Atomic(SetNode *) *link = &table->roots[hash % SET_ROOTS];
    for (SetNode *own = NULL;; path /= SET_BRANCHES) {
        SetNode *node = atomic_load_explicit(link, memory_order_acquire);
        if (!node) {
            if (!own) TRY(make_node(table, arena, bits, hash, &own));
            if (atomic_compare_exchange_strong(link, &node, own)) node = own;
        }
        if (node == own ||
            (node->hash == hash && !memcmp(node->bits, bits, table->words * sizeof(Word)))) {
            *set = node->set;
            return VALIANT_OK;
        }
        link = &node->branches[path % SET_BRANCHES];
    }
}

Status sets_start(SetTable *table, Arena *arena) {
    Word *nothing = NULL;
    Set empty = EMPTY_SET;
    ARENA_NEW(arena, nothing, table->words);
    return sets_intern(table, arena, nothing, &empty);
}
