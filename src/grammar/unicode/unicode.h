/* Unicode's character properties and simple case folding, as ranges of code points. */
#ifndef VALIANT_GRAMMAR_UNICODE_UNICODE_H
#define VALIANT_GRAMMAR_UNICODE_UNICODE_H

#include "grammar/written.h"

/* Appends to `ranges` the characters that have a property, or with `negated` those that lack it.
 * `name` is what stands in `\p{...}`: a general category, binary property or script, a block after
 * `In`, or `Property=Value`. Case, spaces, `-`, `_` and a leading `Is` do not count.
 * If there is no such property, *known is false and nothing is appended. */
Status unicode_add_property(Context *context, const char *name, size_t size, bool negated,
                            Ranges *ranges, bool *known);

/* The next character that equals `code` but for case. Repeated, it comes back to `code`: K, k,
 * the Kelvin sign, K. A character without case is its own next. */
uint32_t unicode_next_case(uint32_t code);

/* Appends every character that equals one of `ranges` but for case. Neither the ranges given nor
 * those appended are in any order. */
Status unicode_add_other_cases(Context *context, Ranges *ranges);

#endif
