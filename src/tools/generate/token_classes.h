/* The tokens that can be written down, by kind. Sentences are made of token classes first, and
 * spelt afterwards, so a wide class costs what one token does. */
#ifndef VALIANT_TOOLS_GENERATE_TOKEN_CLASSES_H
#define VALIANT_TOOLS_GENERATE_TOKEN_CLASSES_H

#include "lexer/lexemes/spelling.h"
#include "lexer/modes.h"
#include "notation/grammar.h"

/* All characters but the surrogates, from the easiest to read to the hardest. */
enum { CHARACTER_BAND_COUNT = 6 };
extern const Range CHARACTER_BANDS[CHARACTER_BAND_COUNT];

/* A word, or else some characters: the easiest to read come first. With a lexer it is neither, and
 * has one spelling. */
typedef struct {
    const LexiconEntry *word;
    const Range *ranges;
    uint32_t spellings;
    uint32_t kind;
} TokenClass;

typedef struct {
    Arena arena;
    const TokenMode *mode;
    TokenClass *classes;
    size_t count;
    Digraph classes_of; /* from a terminal, ascending */
    double *spellings;  /* by terminal */

    /* In `lexemes` mode. */
    Spellings lexemes;
    Tokens tokens;
    Indices kinds;
} TokenClasses;

/* With `representatives`, token classes that stand in just the same rules are one token class of
 * one spelling, as a lexicon's nouns do. The caller frees `classes` whatever the status. */
Status token_classes_build(const Grammar *grammar, bool representatives, TokenClasses *classes);
void token_classes_free(TokenClasses *classes);

/* Appends one token to a sentence. */
void token_classes_spell(const TokenClasses *classes, uint32_t token_class, uint32_t spelling,
                         Buffer *sentence);

/* Makes text of the tokens that were appended. With a lexer, what parts two tokens depends on both,
 * so up to here `sentence` has held only their kinds; and there may be no text that is cut into
 * them, which *spelt tells. */
Status token_classes_finish(TokenClasses *classes, Buffer *sentence, bool *spelt);

#endif
