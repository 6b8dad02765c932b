/* Interned sets of symbols: equal bitsets get equal numbers, whichever thread asks. No thread
 * ever waits for another, since the table is a hash trie that only gains leaves. */
#ifndef VALIANT_RING_SETS_H
#define VALIANT_RING_SETS_H

#include "ring/symbols.h"

#include <stdatomic.h>

/* A set of the form's symbols. Equal sets of one form have equal numbers for as long as
 * its ring lasts, but the numbers differ from run to run, so no order may depend on them. */
typedef uint32_t Set;
enum { EMPTY_SET = 0 };

/* The low bits of a Set tell whether it can be a factor at all, without a look at its symbols. */
enum { CAN_BE_LEFT = 1, CAN_BE_RIGHT = 2, ROLE_BITS = 2 };

enum { SET_BRANCHES = 4, FIRST_PAGE_BITS = 8, SET_PAGES = 23 };

/* Its Symbols follow it in memory. */
typedef struct SetNode SetNode;
struct SetNode {
    _Atomic(SetNode *) branches[SET_BRANCHES];
    uint32_t hash;
    Set set;
};

typedef struct {
    const Word *lefts, *rights; /* the symbols that give a set each role */
    _Atomic(SetNode *) *roots;
    unsigned root_bits;
    _Atomic(const Symbols **) pages[SET_PAGES]; /* sets by number; each page is twice the last */
    atomic_uint count;
} SetTable;

/* `table` is zeroed but for its first two fields. The first set that it is then given must be the
 * empty one. */
Status sets_start(SetTable *table, Arena *arena, size_t symbol_count);

/* New sets go into `arena`, which is the calling thread's own and lasts as long as the table. */
Status sets_intern(SetTable *table, Arena *arena, const Symbols *symbols, Set *set);

static inline const Symbols *sets_symbols(const SetTable *table, Set set) {
    Word place = (Word)(set >> ROLE_BITS) + (1U << FIRST_PAGE_BITS);
    unsigned top = highest_bit(place);
    return atomic_load_explicit(&table->pages[top - FIRST_PAGE_BITS],
                                memory_order_acquire)[place ^ bit_at(top)];
}

#endif
