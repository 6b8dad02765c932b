/* Parts of a grammar as text, in the quoted plain notation. All of it reloads exactly, and holds no
 * control character. */
#ifndef VALIANT_GRAMMAR_PRINT_H
#define VALIANT_GRAMMAR_PRINT_H

#include "grammar/bnf/bnf.h"

/* `NP` or `<digit list>`; or `<",">` for a name that could be taken for something else. */
void print_name(Buffer *buffer, const char *name);
/* `'text'`, `%i'text'` for either case, or a class such as `[a-z]`. */
void print_terminal(Buffer *buffer, const Terminal *terminal);
/* ` [0.25]`, with its leading space. */
void print_weight(Buffer *buffer, double weight);
/* The empty word is `ε`. */
void print_expr(Buffer *buffer, const Written *written, const Expr *expr);
/* `A -> B 'c'`, with a weight if the grammar has weights, and without a line end. */
void print_rule(Buffer *buffer, const Written *written, const Rule *rule);

/* Whether a reader that meets this terminal will know that the file quotes its terminals. A
 * class such as `[ac]`, or a text such as `' S '`, leaves that open. */
bool terminal_shows_quoting(const Terminal *terminal);
/* Whole lines: `%start`; `%tokens` unless it is `words`; and `%quoted` if `say_quoted`, which is
 * needed when there are terminals or undefined names to print but no terminal that shows quoting.
 * With classes, `words` is no longer the default: then pass `say_words`. */
void print_directives(Buffer *buffer, const char *start, valiant_tokens tokens, bool say_words,
                      bool say_quoted);

#endif
