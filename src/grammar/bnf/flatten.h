/* From the written grammar's expressions to flat productions. */
#ifndef VALIANT_GRAMMAR_BNF_FLATTEN_H
#define VALIANT_GRAMMAR_BNF_FLATTEN_H

#include "grammar/bnf/bnf.h"

/* Fills in the symbols, terminals, productions and duplicates of an empty `bnf`. */
Status bnf_flatten(const Written *written, Bnf *bnf);

#endif
