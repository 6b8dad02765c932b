/* The token modes, behind one interface. Outside this folder, code asks what a mode is like, and
 * not which one it is. */
#ifndef VALIANT_LEXER_MODES_H
#define VALIANT_LEXER_MODES_H

#include "lexer/tokens.h"

typedef enum {
    DECODES_NOTHING,
    DECODES_MARKED, /* UTF-8, or what a byte-order mark says unless the input is to be exact */
    DECODES_BY_GUESS
} Decoding;

struct TokenMode {
    /* Numbers the kinds of token, and makes what tells them apart. */
    Status (*build)(const Written *written, const Bnf *bnf, Reporter *reporter, Alphabet *alphabet);
    /* Sets `kinds` and `count` from `text`. `pool` may be NULL. */
    Status (*split)(Tokens *tokens, Pool *pool);
    /* The same for the label of a graph's edge. */
    Status (*split_label)(Tokens *tokens, Pool *pool);
    /* Finds where the tokens lie in `text`. `extents` has room for one more than `count`. */
    Status (*find_extents)(Tokens *tokens, Extent *extents);

    Decoding decoding;
    bool by_character; /* each character or byte is a token, so nothing lies between tokens */
    bool by_lexer;     /* terminals are the tokens of a lexer, and not characters or words */
};

const TokenMode *token_mode(valiant_tokens mode);

/* Whether a token is a byte, and no character. */
static inline bool mode_reads_bytes(const TokenMode *mode) {
    return mode->decoding == DECODES_NOTHING;
}

/* Whether tokens are the pieces between white space. */
static inline bool mode_reads_words(const TokenMode *mode) {
    return !mode->by_character && !mode->by_lexer;
}

#endif
