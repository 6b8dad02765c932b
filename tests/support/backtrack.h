/* A lexer that tries each rule of the grammar as written by plain backtracking, to check the real
 * one against. It shares none of its code. */
#ifndef VALIANT_TESTS_BACKTRACK_H
#define VALIANT_TESTS_BACKTRACK_H

#include "lexer/tokens.h"
#include "notation/grammar.h"

enum { MAX_BACKTRACKED = 400 };

typedef enum {
    CUT_AGREES,
    CUT_DIFFERS,
    CUT_UNDECIDED /* too long, too costly, left-recursive, or where priorities are not defined */
} CutVerdict;

/* Compares the tokens of an exact ASCII input, up to and with the first that is unknown. */
CutVerdict backtrack_compare(const Grammar *grammar, const Tokens *tokens, const Extent *extents);

#endif
