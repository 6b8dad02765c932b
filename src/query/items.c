#include "query/items.h"

/* A collision costs a wrong guess at a branch, so a table that fits the cache is kept emptier. */
enum { FIRST_SLOTS = 1024, CACHED_SLOTS = 1 << 19 };

/* A slot holds a number plus one, or 0. Gives the item's slot, or the one that it would take. */
static uint32_t *find_slot(const ItemTable *table, Item item) {
    uint64_t hash = ((uint64_t)item.start << 32 | item.end) * 0x9E3779B97F4A7C15U;
    hash = ((hash ^ hash >> 32) + item.symbol) * 0xBF58476D1CE4E5B9U;
    for (size_t at = (size_t)(hash >> 32);; at++) {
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
    if (table->keys.count > NONE / 4) return VALIANT_TOO_LARGE;
    ItemTable grown = *table;
    grown.slot_count = table->slot_count ? 2 * table->slot_count : FIRST_SLOTS;
    grown.slots = memory_take_zeroed(context, grown.slot_count, sizeof *grown.slots);
    if (!grown.slots) return memory_failure(context);
    Status status = fill_slots(context, &grown);
    memory_free(context, status == VALIANT_OK ? table->slots : grown.slots);
    if (status == VALIANT_OK) *table = grown;
    return status;
}

Status items_add(Context *context, ItemTable *table, Item item, uint32_t *number) {
    size_t slots_each = table->slot_count < CACHED_SLOTS ? 8 : 2;
    if (slots_each * table->keys.count >= table->slot_count) TRY(grow(context, table));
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

void items_free(Context *context, ItemTable *table) {
    VECTOR_FREE(context, &table->keys);
    memory_free(context, table->slots);
    *table = (ItemTable){0};
}
