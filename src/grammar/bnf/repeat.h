/* Repetition as flat productions, in which each count has one derivation. */
#ifndef VALIANT_GRAMMAR_BNF_REPEAT_H
#define VALIANT_GRAMMAR_BNF_REPEAT_H

#include "grammar/bnf/builder.h"

/* Pushes x{min,max}. */
Status push_repetition(Builder *builder, uint32_t x, uint32_t min, uint32_t max);
/* The same, but for `?`, `*` and `+` the production that takes one more `x` comes first. */
Status push_greedy_repetition(Builder *builder, uint32_t x, uint32_t min, uint32_t max);

#endif
