/* Items, and a table that numbers them 0, 1, 2... in the order that they are first seen. */
#ifndef VALIANT_QUERY_FOREST_ITEMS_H
#define VALIANT_QUERY_FOREST_ITEMS_H

#include "base/vector.h"

/* A symbol of a RuleIndex over a span of tokens, which may be empty. */
typedef struct {
    uint32_t symbol, start, end;
} Item;

/* Empty spans are all alike, so that one can stand for them all. */
static inline Item item_anywhere(Item item) {
    return item.start == item.end ? (Item){item.symbol, 0, 0} : item;
}

/* A zeroed table is empty. */
typedef struct {
    uint32_t tokens; /* the length of the input, if most of it will have items; only for speed */
    VECTOR(Item) keys;
    uint32_t *slots;
    size_t slot_count, window;
} ItemTable;

/* The item's number. It is new if it equals `keys.count` as that stood before the call. */
Status items_add(Context *context, ItemTable *table, Item item, uint32_t *number);
/* The item's number, or NONE. */
uint32_t items_find(const ItemTable *table, Item item);
/* Empties the table, and keeps its memory if that is little. */
void items_clear(Context *context, ItemTable *table);
void items_free(Context *context, ItemTable *table);

#endif
