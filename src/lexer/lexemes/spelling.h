/* From tokens back to text. */
#ifndef VALIANT_LEXER_LEXEMES_SPELLING_H
#define VALIANT_LEXER_LEXEMES_SPELLING_H

#include "lexer/tokens.h"

enum { MAX_GAPS = 8 };

typedef struct {
    valiant_text *of_kind; /* a short lexeme of each kind; text is NULL if none was found */
    /* By terminal: false only if it is certain that no lexeme is that token, and that the token's
     * own rule never wins. */
    bool *made;
    bool complete; /* every text was tried, so a kind without a spelling never occurs */
    valiant_text gaps[MAX_GAPS]; /* what may part two tokens, best first */
    size_t gap_count;
    valiant_text switches[MAX_GAPS]; /* texts that are skipped, but change the mode */
    size_t switch_count;
} Spellings;

/* Runs the lexer on all texts, those of ASCII first and shortest first, for a bounded time. The
 * results are in `arena`. */
Status spellings_find(const Alphabet *alphabet, Arena *arena, Spellings *spellings);

/* Appends a text for a sentence, and tells whether the lexer cuts it into the same kinds. `tokens`
 * is for that check. */
Status spell_sentence(const Spellings *spellings, Tokens *tokens, const uint32_t *kinds,
                      size_t count, Buffer *buffer, bool *cuts_back);
/* The same, with the given text for each token, or if `lexemes` is NULL, its kind's. */
Status spell_lexemes(const Spellings *spellings, Tokens *tokens, const uint32_t *kinds,
                     const valiant_text *lexemes, size_t count, Buffer *buffer, bool *cuts_back);

#endif
