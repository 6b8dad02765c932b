/* The kinds of token that a grammar tells apart. Characters that the same terminals match are one
 * kind, so a wide class costs what one letter does. */
#ifndef VALIANT_GRAMMAR_ALPHABET_H
#define VALIANT_GRAMMAR_ALPHABET_H

#include "grammar/bnf.h"

/* The kind of a token that no terminal matches. */
enum { UNKNOWN_TOKEN = 0 };

typedef struct {
    Arena arena;
    size_t kind_count;
    Digraph terminals_of; /* from a kind to the terminals that match it */
} Alphabet;

/* The caller frees `alphabet` whatever the status. */
Status alphabet_build(const Bnf *bnf, valiant_tokens mode, Alphabet *alphabet);
void alphabet_free(Alphabet *alphabet);

#endif
