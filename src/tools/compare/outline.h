/* A grammar in binary form, with the shortest way down from each symbol, and up to the start. A
 * conjunction counts as its first part, so for a Boolean grammar the lengths are lower bounds. */
#ifndef VALIANT_TOOLS_COMPARE_OUTLINE_H
#define VALIANT_TOOLS_COMPARE_OUTLINE_H

#include "base/step_budget.h"
#include "grammar/binary/form.h"

/* Lengths stop here: no input is longer. */
#define TOO_FAR ((uint64_t)1 << 40)

typedef struct {
    uint64_t inside;   /* the fewest tokens that the symbol derives, or TOO_FAR */
    uint64_t outside;  /* the fewest that stand around it in a sentence, or TOO_FAR */
    uint32_t down, up; /* the rules that attain those, or NONE */
    bool recurs;       /* it is recursive, or derives a symbol that is */
} Distances;

typedef struct {
    Form form;
    const Digraph *letters_of; /* from a terminal to the letters that it matches, ascending */
    Distances *distances;      /* by symbol */
} Outline;

/* The caller frees `outline->form` whatever the status. */
Status outline_build(const Bnf *bnf, const Digraph *letters_of, StepBudget *budget,
                     Outline *outline);

/* The fewest tokens that a symbol derives; 0 for NONE. */
static inline uint64_t outline_inside(const Outline *outline, uint32_t symbol) {
    return symbol == NONE ? 0 : outline->distances[symbol].inside;
}

static inline bool outline_recurs(const Outline *outline, uint32_t symbol) {
    return symbol != NONE && outline->distances[symbol].recurs;
}

/* A rule's left child, or the first part of a conjunction. */
static inline uint32_t first_child(const FormRule *rule) {
    return rule->conjuncts ? rule->conjuncts[0] : rule->left;
}

uint64_t outline_rule_inside(const Outline *outline, const FormRule *rule);

/* The production of a conjunction. */
static inline const Production *outline_conjunction(const Outline *outline, const FormRule *rule) {
    assert(rule->conjuncts);
    return &outline->form.bnf->productions.items[rule->production];
}

/* The letters of a symbol that is a terminal; none for any other. Gives their number. */
size_t outline_letters(const Outline *outline, uint32_t symbol, const uint32_t **letters);

#endif
