/* The recogniser: a form with the grammar's language, but not its derivations.
 *
 * It serves verdicts, errors and searches, which need only the language. Its rules have no marks
 * and no weights, and only a conjunction names a production. It is built as the anchored form is,
 * once ambiguous lists and operators have become loops (anchor_edges.c). Without marks, many more
 * states are equal, and terminals that stand in the same place merge (anchor_tokens.c). */
#ifndef VALIANT_GRAMMAR_BINARY_RECOGNISER_H
#define VALIANT_GRAMMAR_BINARY_RECOGNISER_H

#include "grammar/binary/form.h"

/* The caller frees `form` whatever the status. */
Status recogniser_build(const Bnf *bnf, Form *form);

#endif
