/* A loaded grammar. It never changes, so any number of threads may read it. */
#ifndef VALIANT_NOTATION_GRAMMAR_H
#define VALIANT_NOTATION_GRAMMAR_H

#include "lexer/alphabet.h"

typedef struct valiant_grammar {
    Context *context;
    Written written;
    Bnf bnf;
    Alphabet alphabet;
    valiant_grammar_options options; /* those that say how its rules are read */
} Grammar;

/* Keeps what grammar_reload needs of the options. */
Status grammar_keep_options(Grammar *grammar, const valiant_grammar_options *options);
/* The same files, loaded in silence for another token mode. *other is NULL if it is refused. */
Status grammar_reload(const Grammar *grammar, valiant_tokens tokens, Grammar **other);

#endif
