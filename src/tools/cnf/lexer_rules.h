/* In `lexemes` mode the normal form is one over tokens, and the lexer's rules follow it unchanged.
 */
#ifndef VALIANT_TOOLS_CNF_LEXER_RULES_H
#define VALIANT_TOOLS_CNF_LEXER_RULES_H

#include "notation/grammar.h"
#include "tools/cnf/names.h"

/* Whether the production only says that a token's name is that token. */
bool is_token_rule(const Bnf *bnf, const Production *rule);

/* Writes all that makes `cnf` cut its input as `grammar` does. */
Status write_lexer_rules(const Grammar *grammar, const Cnf *cnf, CnfNames *names, Buffer *out);

#endif
