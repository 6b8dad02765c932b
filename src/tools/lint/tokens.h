/* What lint needs to know and to say of a lexer's rules. */
#ifndef VALIANT_TOOLS_LINT_TOKENS_H
#define VALIANT_TOOLS_LINT_TOKENS_H

#include "grammar/bnf/bnf.h"

/* By name: whether the lexer has a use for it, though the parser may have none. */
Status find_lexer_uses(const Written *written, Arena *arena, bool **used);

/* Words the finding, and its fix, for a token that the lexer never makes. */
void describe_unmade(const Written *written, const Terminal *token, bool has_rule, Buffer *text,
                     Buffer *fix);

#endif
