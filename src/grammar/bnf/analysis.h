/* What can be known of a grammar's symbols before any input. */
#ifndef VALIANT_GRAMMAR_BNF_ANALYSIS_H
#define VALIANT_GRAMMAR_BNF_ANALYSIS_H

#include "grammar/bnf/bnf.h"

/* Indexes the productions, and marks the symbols. `*paradox` is a conjunction that depends on its
 * own negation, or NULL. */
Status bnf_analyse(Bnf *bnf, const Production **paradox);

/* Leads from each symbol to those that can cover the whole of its span, because their neighbours
 * are nullable. With `deriving`, only as a derivation can: by productive, positive parts. */
Status bnf_same_span_graph(const Bnf *bnf, bool deriving, Arena *arena, Digraph *graph);

/* Leads from each symbol to the productions that must match it, once for each time they name it. */
Status bnf_uses_graph(const Bnf *bnf, Arena *arena, Digraph *graph);

/* Whether all that a production must match is productive. */
bool production_productive(const Bnf *bnf, const Production *production);

#endif
