#include "query/forest/trees/shortcut.h"

#include <string.h>

/* A run is bounded, so that the walk gets to poll and to free the lines behind it. */
enum { TABLE_BITS = 9, LONGEST_RUN = 1024 };

static Shortcut *slot_for(const Shortcuts *shortcuts, ShortcutKey key) {
    uint32_t hash = key.symbol * 0x9E3779B1U + key.cell * 0x85EBCA6BU + key.token * 0xC2B2AE35U +
                    key.shorter * 0x27D4EB2FU;
    return &shortcuts->table[hash >> (32 - TABLE_BITS)];
}

/* The cell from `start`, if no cell of the column but that of one token starts later. */
static Set cell_before_token(Line column, uint32_t start, uint32_t end) {
    if (column.count < 2) return EMPTY_SET;
    const Entry *last = &column.entries[column.count - 1];
    return last->position + 1 == end && last[-1].position == start ? last[-1].set : EMPTY_SET;
}

/* Keeps what the walk has done since it began recording, if that led to the shorter item alone. */
static Status end_recording(Shortcuts *shortcuts, Context *context, size_t pending, Item item,
                            const Events *events) {
    size_t count = events->count - shortcuts->events;
    shortcuts->recording = false;
    if (pending != shortcuts->pending || item.start != shortcuts->item.start ||
        item.end + 1 != shortcuts->item.end || count > SHORTCUT_EVENTS)
        return VALIANT_OK;

    if (!shortcuts->table)
        shortcuts->table = memory_take_zeroed(context, (size_t)1 << TABLE_BITS, sizeof(Shortcut));
    if (!shortcuts->table) return memory_failure(context);

    Shortcut *slot = slot_for(shortcuts, shortcuts->key);
    *slot = (Shortcut){shortcuts->key, item.symbol, (uint32_t)count, {0}};
    memcpy(slot->events, events->items + shortcuts->events, count * sizeof(Event));
    return VALIANT_OK;
}

/* Leaves in `*missing` the key that stopped the run, or one with no cell. */
static Status run(const Shortcuts *shortcuts, const Parse *parse, Item *item, Events *events,
                  ShortcutKey *missing) {
    Line column;
    TRY(chart_column(parse->chart, item->end, &column));
    ShortcutKey key = {item->symbol, cell_before_token(column, item->start, item->end), 0, 0};

    for (unsigned taken = 0; key.cell != EMPTY_SET && taken < LONGEST_RUN; taken++) {
        key.token = column.entries[column.count - 1].set;
        TRY(chart_column(parse->chart, item->end - 1, &column));
        key.shorter = cell_before_token(column, item->start, item->end - 1);
        if (key.shorter == EMPTY_SET) break;

        const Shortcut *known = shortcuts->table ? slot_for(shortcuts, key) : NULL;
        if (!known || known->key.symbol != key.symbol || known->key.cell != key.cell ||
            known->key.token != key.token || known->key.shorter != key.shorter) {
            *missing = key;
            break;
        }

        VECTOR_RESERVE(parse->context, events, SHORTCUT_EVENTS);
        memcpy(events->items + events->count, known->events, sizeof known->events);
        events->count += known->event_count;
        key.symbol = item->symbol = known->next_symbol;
        key.cell = key.shorter;
        item->end--;
    }
    return VALIANT_OK;
}

Status shortcuts_take(Shortcuts *shortcuts, const Parse *parse, size_t pending, Item *item,
                      Events *events) {
    if (shortcuts->recording && item->end == shortcuts->item.end) return VALIANT_OK;
    if (shortcuts->recording) TRY(end_recording(shortcuts, parse->context, pending, *item, events));
    if (item->end - item->start < 3) return VALIANT_OK;

    shortcuts->key.cell = EMPTY_SET;
    TRY(run(shortcuts, parse, item, events, &shortcuts->key));
    shortcuts->recording = shortcuts->key.cell != EMPTY_SET;
    shortcuts->item = *item;
    shortcuts->events = events->count;
    shortcuts->pending = pending;
    return VALIANT_OK;
}

void shortcuts_free(Context *context, Shortcuts *shortcuts) {
    memory_free(context, shortcuts->table);
    *shortcuts = (Shortcuts){0};
}
