/* The anchored form, in which real files have charts of linear size.
 *
 * Bottom-up, every part of a list is a list, so a list of n items fills n²/2 cells. Anchoring
 * ties the list to the prefix P that stands before it: `P L`, where L -> b | L x, becomes
 * Q -> P b | Q x, and Q can only start where P does. Right-recursive lists become loops likewise.
 *
 * That is one case of unfolding a symbol where it is used. The form unfolds all that it can
 * afford, and calls a symbol only to cut recursion. Each place then has symbols of its own, so the
 * guide knows a character inside a string from the same character outside.
 *
 * anchor_lists.c finds the lists, and anchor_calls.c decides what is called. Each called symbol is
 * then unfolded into a finite automaton (anchor_unfold.c), which is minimised (machine/) and
 * written as rules (anchor_rules.c). Every step keeps derivations one to one. */
#ifndef VALIANT_GRAMMAR_BINARY_ANCHOR_H
#define VALIANT_GRAMMAR_BINARY_ANCHOR_H

#include "grammar/binary/form.h"

/* The caller frees `form` whatever the status. */
Status anchor_build(const Bnf *bnf, Form *form);

#endif
