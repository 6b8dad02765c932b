/* Words that are no sentences, but are one edit from one: a token is deleted, replaced or inserted.
 * An edit uses only the grammar's own tokens, each class of them in its first spelling. */
#ifndef VALIANT_TOOLS_GENERATE_NEAR_MISSES_H
#define VALIANT_TOOLS_GENERATE_NEAR_MISSES_H

#include "notation/grammar.h"

/* valiant_generate with `rejected` set. */
Status generate_near_misses(const Grammar *grammar, const valiant_generate_options *options,
                            bool (*visit)(void *user, valiant_text word), void *user);

#endif
