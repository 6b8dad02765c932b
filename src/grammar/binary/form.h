/* The binary form: the grammar that the chart is closed under. No rule has more than two
 * children; empty and unit rules stay. Its derivations match the written grammar's one to one.
 *
 * Trees. A form may group tokens quite differently from the written grammar (see anchor.h), so
 * its rules carry marks that rebuild the written tree on a stack. Visit a derivation in
 * postorder: a terminal pushes its leaf, and a rule, after its children, carries out its mark. */
#ifndef VALIANT_GRAMMAR_BINARY_FORM_H
#define VALIANT_GRAMMAR_BINARY_FORM_H

#include "grammar/bnf/bnf.h"

typedef enum {
    MARK_NONE,
    MARK_REDUCE,  /* pop a value for each symbol of `production` (for a conjunction, each positive
                     one), and push their parent */
    MARK_BARRIER, /* a right-recursive list begins: push a barrier */
    MARK_DEFER,   /* `production` has all but its last symbol: push it, to be reduced later */
    MARK_UNWIND   /* the list ends: while a deferred production lies just under the top value,
                     take it out and reduce it; then take out the barrier that lies there */
} Mark;

/* parent -> left right. A unit rule has no right child, and an empty rule has neither.
 * A conjunction has neither too: its children are `conjuncts`, counted as in its production. */
typedef struct {
    uint32_t parent, left, right;
    uint32_t production; /* of the Bnf, or NONE */
    Mark mark;
    const uint32_t *conjuncts; /* NULL unless it is a conjunction */
    double log_weight;
} FormRule;

typedef struct {
    uint32_t terminal; /* index in the Bnf's terminals, or NONE; several symbols may share one */
    /* In a recogniser, a symbol may match any of several terminals: see form_terminals. */
    uint32_t terminal_count;
    const uint32_t *terminals;
    uint32_t stratum; /* as in the Bnf, but set only on the parent of a conjunction */
    bool nullable;
    /* A symbol that always matches one token can stand behind a wrapper, one for each place where
     * it is used, so that the guide can tell those places apart. */
    bool wrapper; /* its one rule is a unit rule to an inner symbol */
    bool inner;   /* used by wrappers and inner symbols alone */
    /* A called symbol leaves one value. If it is only the back of a production, that value takes
     * the place of the `taken` values before it, and `outline` tells what it does, last first: each
     * entry is a production to reduce, or NONE for a child. */
    uint32_t taken, outline_count;
    const uint32_t *outline;
} FormSymbol;

/* Every symbol that a rule names is productive, negated conjuncts aside. */
typedef struct {
    Arena arena;
    const Bnf *bnf;
    VECTOR(FormSymbol) symbols;
    VECTOR(FormRule) rules;
    Digraph rules_of; /* from a parent to its rules */
    uint32_t start;
    bool plain;
} Form;

/* Gives the number of `*terminals` that a symbol matches. The first is its `terminal`. */
static inline uint32_t form_terminals(const FormSymbol *symbol, const uint32_t **terminals) {
    *terminals = symbol->terminals ? symbol->terminals : &symbol->terminal;
    return symbol->terminals ? symbol->terminal_count : symbol->terminal != NONE;
}

/* The plain form: long productions are split, with prefixes shared, except those of turns in
 * ANTLR's order. Symbol i of the Bnf is symbol i here. The caller frees `form` whatever the status.
 */
Status form_build(const Bnf *bnf, Form *form);
void form_free(Form *form);

/* For those who build a form. */
Status form_add_symbol(Form *form, uint32_t terminal, uint32_t *symbol);
Status form_add_rule(Form *form, FormRule rule);
/* Indexes the rules, and finds the nullable symbols. */
Status form_finish(Form *form);

#endif
