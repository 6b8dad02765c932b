/* A report on a grammar, and the two searches that fill it. */
#ifndef VALIANT_TOOLS_LINT_LINT_H
#define VALIANT_TOOLS_LINT_LINT_H

#include "notation/grammar.h"

/* What they add to the report lives in `arena`. */
Status lint_symbols(const Grammar *grammar, Arena *arena, valiant_lint *lint);
Status lint_ambiguity(const Grammar *grammar, Arena *arena, valiant_lint *lint);

#endif
