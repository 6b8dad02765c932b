/* The end of the input, where a parser rule names it. */
#ifndef VALIANT_GRAMMAR_BNF_END_H
#define VALIANT_GRAMMAR_BNF_END_H

#include "grammar/bnf/bnf.h"

/* Flattening leaves `bnf->end` as the empty word. Unless it can only stand last anyway, this takes
 * away the derivations in which a token follows it, and keeps each of the others once. */
Status bnf_confine_end(Reporter *reporter, Bnf *bnf);

#endif
