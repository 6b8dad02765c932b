/* The tokens that can be written down, by kind. Sentences are made of token classes first, and
 * spelt afterwards, so a wide class costs what one token does. */
#ifndef VALIANT_TOOLS_GENERATE_TOKEN_CLASSES_H
#define VALIANT_TOOLS_GENERATE_TOKEN_CLASSES_H

#include "notation/grammar.h"

/* A word, or else some characters: the easiest to read come first. */
typedef struct {
    const LexiconEntry *word;
    const Range *ranges;
    uint32_t spellings;
    uint32_t kind;
} TokenClass;

typedef struct {
    Arena arena;
    valiant_tokens mode;
    TokenClass *classes;
    size_t count;
    Digraph classes_of; /* from a terminal, ascending */
    double *spellings;  /* by terminal */
} TokenClasses;

/* With `representatives`, token classes that stand in just the same rules are one token class of
 * one spelling, as a lexicon's nouns do. The caller frees `classes` whatever the status. */
Status token_classes_build(const Grammar *grammar, bool representatives, TokenClasses *classes);
void token_classes_free(TokenClasses *classes);

/* Appends one token to a sentence. */
void token_classes_spell(const TokenClasses *classes, uint32_t token_class, uint32_t spelling,
                         Buffer *sentence);

#endif
