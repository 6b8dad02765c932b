/* Texts on which two lexers may disagree. */
#ifndef VALIANT_TOOLS_COMPARE_LEXEME_PAIRS_H
#define VALIANT_TOOLS_COMPARE_LEXEME_PAIRS_H

#include "lexer/alphabet.h"

/* Runs both lexers from their first mode on all texts, shortest first, for a bounded time. Visits
 * the first text for each pair of verdicts, where a verdict is the rules that match, if any. */
Status visit_lexeme_pairs(Context *context, const Lexer *first, const Lexer *second,
                          Status (*visit)(void *user, valiant_text text), void *user);

#endif
