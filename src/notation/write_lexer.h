/* A grammar's lexer in the plain notation, for the tools that write grammars. */
#ifndef VALIANT_NOTATION_WRITE_LEXER_H
#define VALIANT_NOTATION_WRITE_LEXER_H

#include "base/text/buffer.h"
#include "grammar/written.h"

/* What the plain notation cannot say of a grammar's lexer, as a phrase; or NULL. */
const char *lexer_unwritable_part(const Written *written);

/* By name: whether it is a token, or a token or a `%skip` uses it. */
Status find_lexical_names(const Written *written, Arena *arena, bool **lexical);

/* The lines `%token` and `%skip`, in `lexemes` mode. */
void print_lexer_directives(Buffer *buffer, const Written *written);

#endif
