/* The alternatives of a grammar, and how often trees have used each. */
#ifndef VALIANT_TOOLS_COVER_COVERAGE_H
#define VALIANT_TOOLS_COVER_COVERAGE_H

#include "notation/grammar.h"

#include <stdatomic.h>

typedef struct {
    valiant_alternative shown;
    uint32_t rule, offset; /* in the written grammar */
    atomic_size_t uses;
} Alternative;

typedef struct valiant_coverage {
    const Grammar *grammar;
    Arena arena;
    Alternative *alternatives; /* in the order of the files */
    size_t count;
    uint32_t *of_rule; /* by written rule: its place in `alternatives`, or NONE */
} Coverage;

/* Marks the productions that the start reaches, by productive ones if that is asked. What is only
 * ever negated is in no tree, so it is not reached. */
Status mark_productions(const Bnf *bnf, bool productive, Arena *arena, bool **marks);

/* Each gives a place in `alternatives`, or NONE. `bnf` is the grammar's, ranked or not. */
uint32_t coverage_of_production(const Coverage *coverage, const Bnf *bnf, uint32_t production);
uint32_t coverage_of_node(const Coverage *coverage, const valiant_tree *tree, valiant_node node);

#endif
