/* Sets of symbols, as bitsets whose cost follows their members and not the grammar's size. */
#ifndef VALIANT_RING_SYMBOLS_H
#define VALIANT_RING_SYMBOLS_H

#include "base/bits.h"
#include "base/digraph.h"

/* A bitset that never changes. A sparse one has only its words that are not 0, and after them, as
 * 32-bit numbers, their ascending places in the whole bitset. */
typedef struct {
    uint32_t count; /* of `words` */
    uint32_t sparse;
    Word words[];
} Symbols;

static inline size_t symbols_size(const Symbols *symbols) {
    return sizeof *symbols + symbols->count * (sizeof(Word) + symbols->sparse * sizeof(uint32_t));
}

/* The place in the whole bitset of `words[index]`. */
static inline uint32_t symbols_place(const Symbols *symbols, uint32_t index) {
    return symbols->sparse ? ((const uint32_t *)(symbols->words + symbols->count))[index] : index;
}

/* A whole bitset of zeros, for its maker to fill. */
Status symbols_create(Arena *arena, size_t symbol_count, Symbols **symbols);

Word symbols_search(const Symbols *symbols, size_t place);

/* The word at `place` of the whole bitset. */
static inline Word symbols_word(const Symbols *symbols, size_t place) {
    return symbols->sparse ? symbols_search(symbols, place) : symbols->words[place];
}

static inline bool symbols_has(const Symbols *symbols, size_t symbol) {
    return symbols_word(symbols, symbol / 64) & bit_at(symbol);
}

/* Walks upwards: `for (SymbolWalk walk = symbols_walk(symbols); symbols_next(&walk, &symbol);)` */
typedef struct {
    const Symbols *symbols;
    uint32_t next_index, base;
    Word rest;
} SymbolWalk;

static inline SymbolWalk symbols_walk(const Symbols *symbols) {
    return (SymbolWalk){symbols, 0, 0, 0};
}

static inline bool symbols_next(SymbolWalk *walk, uint32_t *symbol) {
    while (!walk->rest) {
        if (walk->next_index == walk->symbols->count) return false;
        walk->base = symbols_place(walk->symbols, walk->next_index) * 64;
        walk->rest = walk->symbols->words[walk->next_index++];
    }
    *symbol = walk->base + lowest_bit(walk->rest);
    walk->rest &= walk->rest - 1;
    return true;
}

/* A bitset under construction. It lists the words that it has touched, so that it can be read and
 * cleared without a look at the others. */
typedef struct {
    Word *bits;
    size_t words;
    uint32_t *touched;
    uint32_t touched_count;
    uint32_t *stack; /* scratch: an entry for each bit */
    Symbols *packed; /* scratch */
} Accumulator;

/* An empty one, which lasts as long as the arena. */
Status accumulator_create(Arena *arena, size_t words, Accumulator *accumulator);
void accumulator_clear(Accumulator *accumulator);

static inline void accumulate_word(Accumulator *accumulator, size_t place, Word word) {
    if (!word) return;
    if (!accumulator->bits[place])
        accumulator->touched[accumulator->touched_count++] = (uint32_t)place;
    accumulator->bits[place] |= word;
}

static inline void accumulate(Accumulator *accumulator, size_t member) {
    accumulate_word(accumulator, member / 64, bit_at(member));
}

/* Each of these adds members, moved up by `offset` words. */
void accumulate_all(Accumulator *accumulator, const Symbols *symbols, size_t offset);
/* The members of all three, in time that follows the smallest. */
void accumulate_common(Accumulator *accumulator, const Symbols *x, const Symbols *y,
                       const Symbols *z, size_t offset);

/* Adds all that `graph` leads to from the members. */
void accumulate_reachable(Accumulator *accumulator, const Digraph *graph);

/* Puts the members on its stack, and counts them. */
size_t accumulator_stack_members(Accumulator *accumulator);

/* Empties the accumulator, and gives what it had, which lasts until the next call. Equal sets are
 * packed into equal bytes. */
const Symbols *accumulator_pack(Accumulator *accumulator);

#endif
