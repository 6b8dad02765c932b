/* An ANTLR grammar in two halves, as modes require. */
#ifndef VALIANT_TESTS_SPLIT_GRAMMAR_H
#define VALIANT_TESTS_SPLIT_GRAMMAR_H

#include "valiant.h"

#define PARSER_HALF(rules) "parser grammar P; options { tokenVocab = L; } " rules

/* Loads `parser`, for which every further file is `lexer`. */
valiant_status load_split_grammar(valiant_context *context, const char *parser, valiant_text lexer,
                                  valiant_grammar **grammar);

#endif
