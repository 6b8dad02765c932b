/* Strict Chomsky normal form, reached in the textbook's stages. Splitting long rules before
 * removing empty ones (Lange and Leiß, 2009) keeps the result at worst quadratic. */
#ifndef VALIANT_TOOLS_CNF_CNF_H
#define VALIANT_TOOLS_CNF_CNF_H

#include "base/step_budget.h"
#include "grammar/bnf/bnf.h"

/* What the weight of a rule stands for. */
typedef enum {
    WEIGH_EXACTLY, /* the total weight of the written derivations that it replaces */
    WEIGH_COUNTS   /* their number; a cycle, which would make it infinite, only doubles it */
} Weighing;

/* Rules with each right side once. Key i is the parent and symbols of rule i. */
typedef struct {
    Interner keys;
    VECTOR(Production) list;
} RuleSet;

typedef struct {
    Context *context;
    StepBudget *budget;
    Weighing weighing;
    /* The grammar so far, analysed. It starts with the symbols of the source and borrows its
     * terminals; its productions are those of `rules`. */
    Bnf bnf;
    RuleSet rules, previous, next;
    /* By symbol, what to name it after: itself, if it is the user's; a terminal that it stands for;
     * the name whose rule it is part of; or NONE for a new start symbol. */
    Indices origins;
    Indices key;
} Cnf;

typedef struct {
    const char *title, *reason;
    Status (*run)(Cnf *cnf); /* reads `bnf`, and adds every rule of the next grammar */
} CnfStage;

enum { CNF_STAGE_COUNT = 9 };
extern const CnfStage CNF_STAGES[CNF_STAGE_COUNT];

/* Copies `source`, without the productions that name a terminal whose `sizes` entry is 0, if
 * `sizes` is given. A conjunction is widened to its first part. `cnf` has its context, budget and
 * weighing set, and the caller frees it whatever the status. */
Status cnf_begin(Cnf *cnf, const Written *written, const Bnf *source, const double *sizes);
Status cnf_run_stage(Cnf *cnf, const CnfStage *stage);
void cnf_free(Cnf *cnf);

/* Whether every rule is A -> B C or A -> 'a', or else S -> ε with S on no right side. */
bool bnf_is_cnf(const Bnf *bnf);

/* ---- For the stages ------------------------------------------------------------------------- */

Status cnf_add_symbol(Cnf *cnf, uint32_t origin, uint32_t *symbol);
/* Adds to the weight if the rule is there already. */
Status cnf_add_rule(Cnf *cnf, uint32_t parent, const uint32_t *symbols, size_t length,
                    double weight);

static inline Status cnf_keep_rule(Cnf *cnf, const Production *rule) {
    return cnf_add_rule(cnf, rule->parent, rule->symbols, rule->length, rule->weight);
}

static inline bool is_terminal(const Bnf *bnf, uint32_t symbol) {
    return bnf->symbols.items[symbol].kind == SYMBOL_TERMINAL;
}

static inline bool is_unit_rule(const Bnf *bnf, const Production *rule) {
    return rule->length == 1 && !is_terminal(bnf, rule->symbols[0]);
}

bool bnf_start_is_used(const Bnf *bnf);

Status cnf_remove_empty_rules(Cnf *cnf);
Status cnf_remove_unit_rules(Cnf *cnf);

#endif
