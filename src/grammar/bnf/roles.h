/* In `lexemes` mode, which names are the parser's and which the lexer's. */
#ifndef VALIANT_GRAMMAR_BNF_ROLES_H
#define VALIANT_GRAMMAR_BNF_ROLES_H

#include "grammar/bnf/bnf.h"

/* Sets the `role` of each name's symbol, as grammar/token_rules.h describes. */
Status assign_roles(const Written *written, Bnf *bnf);

#endif
