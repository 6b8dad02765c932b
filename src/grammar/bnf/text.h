/* Texts and classes as the terminals of a token mode. */
#ifndef VALIANT_GRAMMAR_BNF_TEXT_H
#define VALIANT_GRAMMAR_BNF_TEXT_H

#include "grammar/bnf/builder.h"

Status push_text(Builder *builder, const Expr *text);
Status push_class(Builder *builder, const Expr *set);

#endif
