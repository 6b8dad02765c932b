#include "query/forest/items.h"

#include "base/bits.h"

#include <string.h>

enum { FIRST_SLOTS = 1024, FIRST_SLOTS_PER_TOKEN = 4, LEAST_WINDOW = 32 };

/* A slot holds a number plus one, or 0. Gives the item's slot, or the one that it would take.
 *
 * Cache misses are the whole cost, so the first try keeps neighbours together: each end has a
 * window of the table, in which the starts of a symbol lie side by side. Later tries scatter. */
static uint32_t *find_slot(const ItemTable *table, Item item) {
    uint64_t mixed = item.symbol * 0x9E3779B97F4A7C15U;
    size_t within =
        (size_t)(item.start + (mixed >> 32)) & ((table->window - 1) | (LEAST_WINDOW - 1));
    mixed = (mixed ^ ((uint64_t)item.start << 32 | item.end)) * 0xBF58476D1CE4E5B9U;
    for (size_t at = item.end * table->window + within;; at += (size_t)(mixed >> 32) | 1) {
        uint32_t *slot = &table->slots[at & (table->slot_count - 1)];
        if (!*slot) return slot;
        const Item *key = &table->keys.items[*slot - 1];
        if (key->symbol == item.symbol && key->start == item.start && key->end == item.end)
            return slot;
    }
}

static Status fill_slots(Context *context, const ItemTable *table) {
    size_t steps = 0;
    for (uint32_t number = 0; number < table->keys.count; number++) {
        *find_slot(table, table->keys.items[number]) = number + 1;
        TRY(context_tick(context, "reading the chart", &steps));
    }
    return VALIANT_OK;
}

static Status grow(Context *context, ItemTable *table) {
    if (table->keys.count > NONE / 4) return out_of_indexes(context);
    ItemTable grown = *table;
    grown.slot_count = table->slot_count ? 2 * table->slot_count : FIRST_SLOTS;
    while (grown.slot_count / FIRST_SLOTS_PER_TOKEN < table->tokens && grown.slot_count < NONE / 4)
        grown.slot_count *= 2;
    grown.window = grown.slot_count >> highest_bit((Word)table->tokens | 1) >> 1;
    grown.slots = memory_take_zeroed(context, grown.slot_count, sizeof *grown.slots);
    if (!grown.slots) return memory_failure(context);
    Status status = fill_slots(context, &grown);
    memory_free(context, status == VALIANT_OK ? table->slots : grown.slots);
    if (status == VALIANT_OK) *table = grown;
    return status;
}

Status items_add(Context *context, ItemTable *table, Item item, uint32_t *number) {
    if (2 * table->keys.count >= table->slot_count) TRY(grow(context, table));
    uint32_t *slot = find_slot(table, item);
    if (!*slot) {
        VECTOR_PUSH(context, &table->keys, item);
        *slot = (uint32_t)table->keys.count;
    }
    *number = *slot - 1;
    return VALIANT_OK;
}

uint32_t items_find(const ItemTable *table, Item item) {
    return table->slot_count ? *find_slot(table, item) - 1 : NONE;
}

void items_clear(Context *context, ItemTable *table) {
    if (table->slot_count > FIRST_SLOTS) items_free(context, table);
    if (table->slots) memset(table->slots, 0, table->slot_count * sizeof *table->slots);
    table->keys.count = 0;
}

void items_free(Context *context, ItemTable *table) {
    VECTOR_FREE(context, &table->keys);
    memory_free(context, table->slots);
    *table = (ItemTable){0};
}
