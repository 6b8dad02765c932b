/* A grammar's lexer in the plain notation, for the tools that write grammars. */
#ifndef VALIANT_NOTATION_WRITE_LEXER_H
#define VALIANT_NOTATION_WRITE_LEXER_H

#include "base/text/buffer.h"
#include "grammar/written.h"

/* VALIANT_UNSUPPORTED, with a message, if the plain notation cannot express one of the tokens. */
Status check_lexer_writable(const Written *written, valiant_reporter told);

/* By name: whether it is a token, or a token or a `%skip` uses it. */
Status find_lexical_names(const Written *written, Arena *arena, bool **lexical);

/* The lines `%token`, `%skip` and the like, in `lexemes` mode. */
void print_lexer_directives(Buffer *buffer, const Written *written);

#endif
