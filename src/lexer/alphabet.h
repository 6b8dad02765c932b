/* The kinds of token that a grammar tells apart. Characters that the same terminals match are one
 * kind, so a wide class costs what one letter does. */
#ifndef VALIANT_LEXER_ALPHABET_H
#define VALIANT_LEXER_ALPHABET_H

#include "grammar/bnf/bnf.h"
#include "lexer/lexicon.h"

enum { BYTE_VALUES = 256 };

typedef struct TokenMode TokenMode;
typedef struct Lexer Lexer;

typedef struct {
    Arena arena;
    const TokenMode *mode;
    size_t kind_count;    /* UNKNOWN_TOKEN included */
    Digraph terminals_of; /* from a kind to the terminals that match it */
    Lexer *lexer;         /* in `lexemes` mode, in place of all that follows */
    /* Characters, or bytes, from bounds[i] up to the next bound are of kind bound_kinds[i].
     * A word of one character counts as that character. */
    uint32_t *bounds, *bound_kinds;
    size_t bound_count;
    uint32_t byte_kinds[BYTE_VALUES]; /* the same, for the first few */
    Lexicon lexicon;                  /* in `words` mode only */
} Alphabet;

/* The caller frees `alphabet` whatever the status. */
Status alphabet_build(const Written *written, const Bnf *bnf, Reporter *reporter,
                      Alphabet *alphabet);
void alphabet_free(Alphabet *alphabet);

/* The `build` of the modes without a lexer. */
Status alphabet_of_characters(const Written *written, const Bnf *bnf, Reporter *reporter,
                              Alphabet *alphabet);
Status alphabet_of_words(const Written *written, const Bnf *bnf, Reporter *reporter,
                         Alphabet *alphabet);

/* The kind of a character or, in `bytes` mode, of a byte. */
uint32_t alphabet_char_kind(const Alphabet *alphabet, uint32_t code);
/* The kind of a whole word, which is never split. */
uint32_t alphabet_word_kind(const Alphabet *alphabet, const char *text, size_t size);

/* The characters that a terminal matches as a token of one character: none for a longer word, or
 * a terminal with a label. Gives the number of `*ranges`, which may lie in `room`. */
size_t terminal_ranges(const Terminal *terminal, Range room[2], const Range **ranges);

#endif
