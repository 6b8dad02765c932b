/* How many derivations each symbol has of each length, worked out on the normal form.
 *
 * Lengths are given as slack: the tokens beyond the least that the symbol derives. A sentence of
 * slack d has no part of greater slack, so 'a'{1000000} needs one column. The language of a Boolean
 * grammar is widened here: a conjunction counts as its first part. */
#ifndef VALIANT_TOOLS_GENERATE_LANGUAGE_H
#define VALIANT_TOOLS_GENERATE_LANGUAGE_H

#include "tools/cnf/cnf.h"
#include "tools/generate/token_classes.h"

/* mantissa × 2^exponent, since counts grow exponentially. The mantissa is 0, or from 1/2 to 1. */
typedef struct {
    double mantissa;
    int64_t exponent;
} Quantity;

/* Lengths stop here: no input is longer. */
#define ENDLESS ((uint64_t)1 << 40)

typedef struct {
    uint64_t least; /* the empty word aside; ENDLESS if there is nothing else */
    uint64_t most_slack;
    VECTOR(Quantity) counts; /* by slack */
} Yield;

/* It must not move. */
typedef struct {
    Context *context;
    StepBudget budget;
    TokenClasses classes;
    Cnf cnf;
    Arena arena;
    double empty_count; /* the derivations of the empty word */
    Yield *yields;      /* by symbol */
    Indices order;      /* the symbols that derive something, by least length */
    uint64_t columns;   /* the slacks below this are counted */
} Language;

/* `language` is zeroed but for its budget. The caller frees it whatever the status. */
Status language_open(const Grammar *grammar, bool representatives, Language *language);
void language_free(Language *language);

/* Counts up to `slack`. */
Status language_extend(Language *language, uint64_t slack);

static inline const Yield *language_start(const Language *language) {
    return &language->yields[language->cnf.bnf.start];
}

/* The ways for a binary rule to have some slack: for each i from `first` up to `end`, its left
 * symbol has slack i, and its right one `shared` - i. */
typedef struct {
    uint64_t first, end, shared;
} Splits;

Splits language_splits(const Language *language, const Production *rule, uint64_t slack);

/* The derivations by one split of a binary rule, or by a rule with a terminal; not normalised. */
Quantity language_count_split(const Language *language, const Production *rule, Splits splits,
                              uint64_t i);

#endif
