/* What written.h, token_rules.h and bnf/bnf.h promise, as tests for `assert`. Each fails an
 * assertion of its own at the first broken promise, and otherwise gives true. */
#ifndef VALIANT_GRAMMAR_INVARIANTS_H
#define VALIANT_GRAMMAR_INVARIANTS_H

#include "grammar/bnf/bnf.h"

#include <assert.h>

#ifndef NDEBUG
/* For a grammar that has been read, and whose start and token mode are settled. */
bool written_is_well_formed(const Written *written);
bool bnf_is_well_formed(const Written *written, const Bnf *bnf);
#endif

#endif
