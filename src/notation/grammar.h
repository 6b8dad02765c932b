/* A loaded grammar. It never changes, so any number of threads may read it. */
#ifndef VALIANT_NOTATION_GRAMMAR_H
#define VALIANT_NOTATION_GRAMMAR_H

#include "lexer/alphabet.h"

typedef struct valiant_grammar {
    Context *context;
    Written written;
    Bnf bnf;
    Alphabet alphabet;
} Grammar;

#endif
