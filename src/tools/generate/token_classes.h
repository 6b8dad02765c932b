/* The tokens that can be written down, by kind. Sentences are made of letters first, and spelt
 * afterwards, so a wide class costs what one token does. */
#ifndef VALIANT_TOOLS_GENERATE_TOKEN_CLASSES_H
#define VALIANT_TOOLS_GENERATE_TOKEN_CLASSES_H

#include "notation/grammar.h"

/* A word, or else some characters: the easiest to read come first. */
typedef struct {
    const Lexeme *word;
    const Range *ranges;
    uint32_t spellings;
    uint32_t kind;
} Letter;

typedef struct {
    Arena arena;
    valiant_tokens mode;
    Letter *letters;
    size_t count;
    Digraph letters_of; /* from a terminal, ascending */
    double *spellings;  /* by terminal */
} Letters;

/* With `representatives`, letters that stand in just the same rules are one letter of one spelling,
 * as a lexicon's nouns do. The caller frees `letters` whatever the status. */
Status letters_build(const Grammar *grammar, bool representatives, Letters *letters);
void letters_free(Letters *letters);

/* Appends one token to a sentence. */
void letters_spell(const Letters *letters, uint32_t letter, uint32_t spelling, Buffer *sentence);

#endif
