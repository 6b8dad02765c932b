/* The steps over one token, remembered.
 *
 * In a real file nearly every item ends in a token that is the only place to cut it. The steps down
 * to the item that ends a token sooner then depend only on its symbol and on three cells: its own,
 * the token's, and that of the shorter span. A walk records them once, and then repeats them. */
#ifndef VALIANT_QUERY_FOREST_TREES_SHORTCUT_H
#define VALIANT_QUERY_FOREST_TREES_SHORTCUT_H

#include "query/forest/trees/derivation.h"

enum { SHORTCUT_EVENTS = 10 };

typedef struct {
    uint32_t symbol;
    Set cell, token, shorter;
} ShortcutKey;

typedef struct {
    ShortcutKey key;
    uint32_t next_symbol, event_count;
    Event events[SHORTCUT_EVENTS];
} Shortcut;

/* Zeroed shortcuts are empty. */
typedef struct {
    Shortcut *table;
    /* The walk as it stood when it found no shortcut for `key`. */
    bool recording;
    ShortcutKey key;
    Item item;
    size_t events, pending;
} Shortcuts;

/* Shortens `*item` by as many tokens as are known, and adds their events. The walk calls this for
 * each item that has steps, with the number that wait under it, and stops `recording` at a fork. */
Status shortcuts_take(Shortcuts *shortcuts, const Parse *parse, size_t pending, Item *item,
                      Events *events);
void shortcuts_free(Context *context, Shortcuts *shortcuts);

#endif
