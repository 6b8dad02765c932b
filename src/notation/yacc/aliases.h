/* What a Bison token with an alias matches in source text. An alias is mostly the token's text, as
 * in `%token LE "<="`, but may only describe it for messages, as in `%token NUM "number"`. */
#ifndef VALIANT_NOTATION_YACC_ALIASES_H
#define VALIANT_NOTATION_YACC_ALIASES_H

#include "notation/scan.h"

typedef struct {
    Span text;
    bool is_name; /* a name, whose meaning is still to be found; else the text to match */
} TokenSpelling;

TokenSpelling spell_aliased_token(Span name, Span alias);

#endif
