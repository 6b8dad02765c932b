#include "ring/sets.h"

#include <string.h>

enum { MOST_SETS = 1 << (31 - ROLE_BITS), LEAST_ROOT_BITS = 10, MOST_ROOT_BITS = 22 };

/* A sum of independent terms, so that long sets hash at the speed of memory. */
static uint32_t hash_symbols(const Symbols *symbols) {
    Word hash = 0;
    for (uint32_t w = 0; w < symbols->count; w++) {
        Word factor = 0x9E3779B97F4A7C15U + symbols_place(symbols, w) * 0x6A09E667F3BCC90AU;
        hash += (symbols->words[w] ^ symbols->words[w] >> 29) * factor;
    }
    return (uint32_t)((hash ^ hash >> 32) * 0xC2B2AE3D27D4EB4FU >> 32);
}

static const Symbols *symbols_of(const SetNode *node) { return (const Symbols *)(node + 1); }

static Set roles_of(const SetTable *table, const Symbols *symbols) {
    Word left = 0;
    Word right = 0;
    for (uint32_t w = 0; w < symbols->count; w++) {
        left |= symbols->words[w] & table->lefts[symbols_place(symbols, w)];
        right |= symbols->words[w] & table->rights[symbols_place(symbols, w)];
    }
    return (left ? CAN_BE_LEFT : 0U) | (right ? CAN_BE_RIGHT : 0U);
}

static bool same_symbols(const Symbols *x, const Symbols *y) {
    return symbols_size(x) == symbols_size(y) && !memcmp(x, y, symbols_size(x));
}

/* Lets sets_symbols find the node. */
static Status enter_in_page(SetTable *table, Arena *arena, const SetNode *node) {
    Word place = (Word)(node->set >> ROLE_BITS) + (1U << FIRST_PAGE_BITS);
    unsigned top = highest_bit(place);
    const Symbols **page = atomic_load(&table->pages[top - FIRST_PAGE_BITS]);
    if (!page) {
        const Symbols **fresh =
            arena_take_raw(arena, (size_t)bit_at(top) * sizeof *fresh, sizeof *fresh);
        if (!fresh) return memory_failure(arena->context);
        if (atomic_compare_exchange_strong(&table->pages[top - FIRST_PAGE_BITS], &page, fresh))
            page = fresh;
    }
    page[place ^ bit_at(top)] = symbols_of(node);
    return VALIANT_OK;
}

static Status make_node(SetTable *table, Arena *arena, const Symbols *symbols, uint32_t hash,
                        SetNode **made) {
    if (atomic_load(&table->count) >= MOST_SETS) return out_of_indexes(arena->context);
    SetNode *node = arena_take_raw(arena, sizeof *node + symbols_size(symbols), sizeof(Word));
    if (!node) return memory_failure(arena->context);
    for (size_t b = 0; b < SET_BRANCHES; b++) atomic_init(&node->branches[b], NULL);
    memcpy(node + 1, symbols, symbols_size(symbols));
    node->hash = hash;
    node->set = atomic_fetch_add(&table->count, 1) << ROLE_BITS | roles_of(table, symbols);
    *made = node;
    return enter_in_page(table, arena, node);
}

/* A vocabulary makes a few sets for each symbol, and each step down the trie is a cache miss. */
Status sets_start(SetTable *table, Arena *arena, size_t symbol_count) {
    table->root_bits = LEAST_ROOT_BITS;
    while (table->root_bits < MOST_ROOT_BITS && (size_t)1 << table->root_bits < 2 * symbol_count)
        table->root_bits++;
    ARENA_NEW(arena, table->roots, (size_t)1 << table->root_bits);
    return VALIANT_OK;
}

Status sets_intern(SetTable *table, Arena *arena, const Symbols *symbols, Set *set) {
    uint32_t hash = hash_symbols(symbols);
    uint32_t path = hash >> table->root_bits;
    _Atomic(SetNode *) *link = &table->roots[hash & ((1U << table->root_bits) - 1)];
    for (SetNode *own = NULL;; path /= SET_BRANCHES) {
        SetNode *node = atomic_load_explicit(link, memory_order_acquire);
        if (!node) {
            if (!own) TRY(make_node(table, arena, symbols, hash, &own));
            if (atomic_compare_exchange_strong(link, &node, own)) node = own;
        }
        if (node == own || (node->hash == hash && same_symbols(symbols_of(node), symbols))) {
            *set = node->set;
            return VALIANT_OK;
        }
        link = &node->branches[path % SET_BRANCHES];
    }
}
