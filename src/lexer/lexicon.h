/* The words of a grammar, indexed twice: in a trie, for longest matches, and by hash, for speed. */
#ifndef VALIANT_LEXER_LEXICON_H
#define VALIANT_LEXER_LEXICON_H

#include "base/arena.h"
#include "grammar/word_text.h"

/* The kind of a token that no terminal matches. */
enum { UNKNOWN_TOKEN = 0 };

/* In `words` mode, a terminal of two characters or more. */
typedef struct {
    const char *text;
    uint64_t head; /* set by sorting: the first eight bytes in lower case, the first highest */
    uint32_t size, terminal, kind;
    bool any_case;
} LexiconEntry;

enum { MAX_SHORT_WORD = 15, SHORT_KEY_BYTES = 16 };

/* A short word's bytes, lowest first, then zeros, and its size in the last byte. */
typedef struct {
    uint64_t head, tail;
} ShortKey;

typedef struct {
    ShortKey key;
    uint32_t kind;
} ShortWord;

typedef struct {
    ShortWord *shorts; /* the first matches nothing, and so stands for an empty slot */
    uint32_t *slots;   /* indices in `shorts`, probed upwards; the last is always empty */
    unsigned shift;    /* from a hash to a slot */
} ShortWords;

/* The entries that start with the same `depth` bytes, ignoring case. Where they all go on alike,
 * no node is made until they part or one ends, so there are at most two nodes for an entry. */
typedef struct {
    uint32_t first, end, depth;
    uint32_t children; /* the first; the next node's first is past the last */
} TrieNode;

typedef struct {
    LexiconEntry *entries; /* in order, as if in lower case; among equals, `any_case` comes first */
    size_t count;
    TrieNode *nodes;   /* breadth first, from the root */
    uint8_t *branches; /* by node: the byte that chooses it among its parent's children */
    ShortWords hashed;
    bool starts[256];  /* by byte: some entry starts with it */
    bool goes_on[256]; /* by byte: it may be part of a letter, or some entry goes on with it */
    bool whole_words;  /* no match ends between two letters or digits */
} Lexicon;

void lexicon_sort(Lexicon *lexicon);
/* Whether two entries differ at most in ASCII case. */
bool entries_alike(const LexiconEntry *x, const LexiconEntry *y);
/* Makes the trie. Hashes the short entries, and the ASCII characters whose kind is known;
 * `ascii_kinds` may be NULL. */
Status lexicon_hash(Arena *arena, const uint32_t *ascii_kinds, Lexicon *lexicon);

typedef struct {
    uint32_t kind;
    size_t size; /* 0 if there is no match */
    size_t scanned;
} WordMatch;

/* The longest entry at the front of `text`. */
WordMatch lexicon_match(const Lexicon *lexicon, const char *text, size_t size);
/* The same, by the trie alone. */
WordMatch lexicon_walk(const Lexicon *lexicon, const char *text, size_t size);

/* Compilers make one load of this. */
static inline uint64_t eight_bytes(const char *text) {
    const unsigned char *b = (const unsigned char *)text;
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

/* Reads SHORT_KEY_BYTES at `text`, whatever the word's `size`. */
static inline ShortKey short_key(const char *text, size_t size) {
    static const char ones_then_zeros[2 * SHORT_KEY_BYTES] =
        "\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377";
    const char *mask = ones_then_zeros + SHORT_KEY_BYTES - size;
    return (ShortKey){eight_bytes(text) & eight_bytes(mask),
                      (eight_bytes(text + 8) & eight_bytes(mask + 8)) | (uint64_t)size << 56};
}

static inline size_t short_slot(ShortKey key, unsigned shift) {
    return (size_t)((key.head * 0x9E3779B97F4A7C15U + key.tail * 0xD6E8FEB86659FD93U) >> shift);
}

/* The kind of a word that is spelt just as in the grammar, or UNKNOWN_TOKEN. */
static inline uint32_t short_word_kind(const ShortWords *words, ShortKey key) {
    for (const uint32_t *slot = words->slots + short_slot(key, words->shift);; slot++) {
        const ShortWord *word = &words->shorts[*slot];
        if (((word->key.head ^ key.head) | (word->key.tail ^ key.tail)) == 0) return word->kind;
        if (*slot == 0) return UNKNOWN_TOKEN;
    }
}

#endif
