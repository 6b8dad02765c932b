/* Bitsets as arrays of words: member i is bit i % 64 of word i / 64. Spare bits are 0. */
#ifndef VALIANT_BASE_BITS_H
#define VALIANT_BASE_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t Word;

#if defined(__GNUC__) && !defined(VALIANT_ISO_C)
#define HAS_BIT_INTRINSICS 1
#else
#define HAS_BIT_INTRINSICS 0
#endif

static inline unsigned bit_count(Word word) {
    word -= word >> 1 & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + (word >> 2 & 0x3333333333333333U);
    return (unsigned)(((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56);
}

/* Of a word that is not 0. */
static inline unsigned lowest_bit(Word word) {
#if HAS_BIT_INTRINSICS
    return (unsigned)__builtin_ctzll(word);
#else
    return bit_count(~word & (word - 1));
#endif
}

/* Of a word that is not 0. */
static inline unsigned highest_bit(Word word) {
#if HAS_BIT_INTRINSICS
    return 63U ^ (unsigned)__builtin_clzll(word);
#else
    for (unsigned shift = 1; shift < 64; shift *= 2) word |= word >> shift;
    return bit_count(word) - 1;
#endif
}

static inline Word bit_at(size_t index) { return (Word)1 << (index & 63); }
static inline size_t words_for(size_t bits) { return (bits + 63) / 64; }
static inline bool bits_has(const Word *bits, size_t i) { return (bits[i / 64] >> (i & 63)) & 1; }
static inline void bits_add(Word *bits, size_t i) { bits[i / 64] |= bit_at(i); }
static inline void bits_remove(Word *bits, size_t i) { bits[i / 64] &= ~bit_at(i); }

static inline bool bits_meet(const Word *x, const Word *y, size_t words) {
    for (size_t w = 0; w < words; w++)
        if (x[w] & y[w]) return true;
    return false;
}

/* Walks a bitset upwards: `for (BitWalk w = bits_walk(bits, words); bits_next(&w, &member);)` */
typedef struct {
    const Word *bits;
    size_t next_word, words;
    Word rest;
} BitWalk;

static inline BitWalk bits_walk(const Word *bits, size_t words) {
    return (BitWalk){bits, 0, words, 0};
}

static inline bool bits_next(BitWalk *walk, uint32_t *member) {
    while (!walk->rest) {
        if (walk->next_word == walk->words) return false;
        walk->rest = walk->bits[walk->next_word++];
    }
    *member = (uint32_t)((walk->next_word - 1) * 64 + lowest_bit(walk->rest));
    walk->rest &= walk->rest - 1;
    return true;
}

#endif
