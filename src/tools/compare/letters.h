/* One alphabet for two grammars. A letter is a text that at least one of them reads as one token.
 * It stands for all texts that both read as they read it, so a wide class costs one letter. The
 * letters are in the order in which sentences are listed. */
#ifndef VALIANT_TOOLS_COMPARE_LETTERS_H
#define VALIANT_TOOLS_COMPARE_LETTERS_H

#include "base/intern.h"
#include "base/text/buffer.h"
#include "lexer/lexemes/spelling.h"
#include "notation/grammar.h"

typedef struct {
    valiant_text text;
    uint32_t kinds[2]; /* by side; UNKNOWN_TOKEN where it is not one token */
} Letter;

typedef struct {
    const Grammar *grammar;
    Tokens tokens;
    Spellings lexemes;  /* if it has a lexer */
    Digraph letters_of; /* from a terminal, ascending */
} LetterSide;

typedef struct {
    Arena arena;
    LetterSide sides[2];
    VECTOR(Letter) all;
    VECTOR(valiant_text) fillers; /* texts that one of two lexers skips, and the other does not */
    /* Whether every token is certain to act as its letter does. Not with a lexer, nor where one
     * side cuts in two what is one token to the other. */
    bool complete;

    /* For letters_spell. */
    Indices kinds;
    VECTOR(valiant_text) texts;
} Letters;

/* The caller frees `letters` whatever the status. */
Status letters_build(const Grammar *first, const Grammar *second, Letters *letters);
void letters_free(Letters *letters);

/* Replaces `text` with a word as one side writes it. `*spelt` is false if that side lacks one of
 * its letters, or has a lexer that would not cut the text into them. */
Status letters_spell(Letters *letters, size_t side, const Indices *word, Buffer *text, bool *spelt);

#endif
