/* Precedence as a file states it. */
#ifndef VALIANT_GRAMMAR_PRECEDENCE_DECLARATIONS_H
#define VALIANT_GRAMMAR_PRECEDENCE_DECLARATIONS_H

#include "base/text/buffer.h"
#include "grammar/written.h"

/* Whether `text` is `%left`, `%right`, `%nonassoc` or `%precedence`, and if so what that means. */
bool assoc_of_directive(const char *text, size_t size, Assoc *assoc);

/* Whether the rule is ranked by its order, and has its own name at that end. ANTLR takes nothing
 * else for an operand, not even that name in a group. */
bool rule_opens_left(const Rule *rule);
bool rule_opens_right(const Rule *rule);

/* A line for each level, in the plain notation. */
void print_levels(Buffer *buffer, const Written *written);
/* ` %prec 'x'`, ` %left` or ` %right`, if the rule needs one. */
void print_rule_precedence(Buffer *buffer, const Written *written, const Rule *rule);

/* Leaves the grammar as if it had stated none. */
void forget_precedence(Written *written);

#endif
