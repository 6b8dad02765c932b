/* Habits of writing that several notations share, and that only the whole grammar can settle. Each
 * function mends the rules that have been read. */
#ifndef VALIANT_NOTATION_DIALECT_DIALECT_H
#define VALIANT_NOTATION_DIALECT_DIALECT_H

#include "notation/reader.h"

/* The end of `...`, `..`, `. . .`, `…` or `⋯`, or NULL. */
const char *skip_ellipsis(const char *at);

/* A lexer makes an ellipsis that starts an alternative a terminal, placed at its dots. This puts in
 * its stead what lies between its neighbours: in `0 | 1 | ... | 9`, the digits from 2 to 8. One
 * that cannot be filled stays a terminal if the file is `bare`, and else becomes prose. */
Status fill_ellipses(Reader *reader, bool bare);

/* The choice of all from `first` to `last`, if they are numbers, or letters of one case, in order.
 * Otherwise *expr is NULL. */
Status make_run(Reader *reader, const char *at, Span first, Span last, Expr **expr);

/* Takes a name without a rule for the one with a rule from which it differs only by angle brackets
 * or spaces: `<exp>` for `exp`, `wholepart` for `whole part`. */
Status merge_spellings(Reader *reader);

/* Drops `- ε` from whatever cannot be empty anyway, so that the grammar stays context-free. */
Status drop_idle_exceptions(Reader *reader);

#endif
