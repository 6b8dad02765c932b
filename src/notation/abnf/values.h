/* The parts of ABNF that name no rule: numbers, strings, prose and repetitions. Each function
 * starts at the reader's place. */
#ifndef VALIANT_NOTATION_ABNF_VALUES_H
#define VALIANT_NOTATION_ABNF_VALUES_H

#include "notation/expression.h"

Status abnf_read_quoted(Reader *reader, bool any_case, Expr **expr);
/* RFC 5234 has no single quotes. The tools that have them keep the case of such a string. */
Status abnf_read_single_quoted(Reader *reader, Expr **expr);
Status abnf_read_percent(Reader *reader, Expr **expr);
Status abnf_skip_prose(Reader *reader);
Status abnf_read_repeat(Reader *reader, Lexeme *lexeme);

#endif
