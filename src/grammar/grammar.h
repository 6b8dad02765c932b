/* A loaded grammar. It never changes, so any number of threads may read it. */
#ifndef VALIANT_GRAMMAR_GRAMMAR_H
#define VALIANT_GRAMMAR_GRAMMAR_H

#include "grammar/alphabet.h"

typedef struct valiant_grammar {
    Context *context;
    Written written;
    Bnf bnf;
    Alphabet alphabet;
} Grammar;

#endif
