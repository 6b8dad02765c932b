/* Flattening in `lexemes` mode, where each token is one terminal. */
#ifndef VALIANT_GRAMMAR_BNF_LEXEMES_H
#define VALIANT_GRAMMAR_BNF_LEXEMES_H

#include "grammar/bnf/builder.h"

/* For an EXPR_TOKEN, and for an EXPR_OTHER_TOKEN. */
Status push_pattern(Builder *builder, const Expr *token);
Status push_other_token(Builder *builder, const Expr *other);

/* Gives the name of each token its one production, which is the token's terminal. */
Status define_tokens(Builder *builder);

#endif
