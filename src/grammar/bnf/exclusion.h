/* `X* - (X* w X*)` is how W3C grammars say "text without w". As written, its parts match every
 * stretch of the text. `K = (ε | K X) & ~(K w)` has the same derivations, and its parts all start
 * where the text does, so the chart stays linear. */
#ifndef VALIANT_GRAMMAR_BNF_EXCLUSION_H
#define VALIANT_GRAMMAR_BNF_EXCLUSION_H

#include "grammar/bnf/bnf.h"

/* Rewrites an analysed grammar wherever X matches exactly one token and w at least one. If that
 * adds productions, the grammar must be analysed again. */
Status bnf_rewrite_exclusions(Bnf *bnf);

#endif
