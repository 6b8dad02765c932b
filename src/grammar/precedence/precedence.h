/* Precedence, as a rewrite of the flat grammar that keeps only the readings that it prefers.
 *
 * Operators. An operand is a symbol E that is recursive at both ends. A derivation of E is a row of
 * operators and atoms, and any other bracketing of that row is a derivation too. Precedence picks
 * the bracketing that a shift-reduce parser would: every operator on the left edge of a rule's last
 * operand must win over that rule, and every rule on the right edge of an operator's first operand
 * must win over that operator. So E is copied for each pair of bounds on its two edges. A
 * shift-reduce parser always finds a bracketing, so no sentence is lost, unless %nonassoc lets
 * neither side win.
 *
 * Dangling suffixes. With S -> a S and S -> a S b, a suffix b that wins over the short rule belongs
 * to the innermost S, so the S before it is a copy that cannot end in the short rule. Moving a
 * suffix inwards leaves a derivation of the same sentence, so none is lost here either. The
 * same goes for a postfix operator, E -> E b, when some rule has a twin that ends in b.
 *
 * The steps: levels.c ranks tokens and rules, edges.c finds the operands, starts.c the levels that
 * a symbol can start with, dangling.c the suffixes, and cases.c splits productions until each has
 * definite levels. copies.c then makes the copies, with bounds.c merging those that are alike, and
 * ladder.c writes them so that they share their productions. */
#ifndef VALIANT_GRAMMAR_PRECEDENCE_PRECEDENCE_H
#define VALIANT_GRAMMAR_PRECEDENCE_PRECEDENCE_H

#include "grammar/bnf/bnf.h"

/* Rewrites an analysed `bnf`, if precedence bears on it. Its symbols keep their numbers, and copies
 * follow them. A rewrite that would be too large is left undone, with a warning. */
Status precedence_apply(const Written *written, Reporter *reporter, Bnf *bnf);

#endif
