#include "tools/lint/lint.h"

#include "tools/cnf/cnf.h"

typedef struct {
    valiant_lint lint;
    Arena arena;
} Owned;

static void measure(const Grammar *grammar, valiant_lint *lint) {
    const Bnf *bnf = bnf_unranked(&grammar->bnf);
    lint->rules = grammar->written.rules.count;
    for (uint32_t s = 0; s < grammar->written.names.keys.count; s++)
        lint->nonterminals += !bnf_undefined(bnf, s);
    lint->terminals = bnf->terminals.count;
    lint->cnf = bnf_is_cnf(bnf);
    lint->boolean = bnf->boolean;
    lint->decisions = grammar->written.decisions.items;
    lint->decision_count = grammar->written.decisions.count;
}

Status valiant_grammar_lint(const Grammar *grammar, valiant_lint **lint) {
    *lint = NULL;
    Owned *owned = memory_take(grammar->context, 1, sizeof *owned);
    if (!owned) return memory_failure(grammar->context);
    *owned = (Owned){.arena = {.context = grammar->context}};
    measure(grammar, &owned->lint);
    Status status = lint_symbols(grammar, &owned->arena, &owned->lint);
    if (status == VALIANT_OK) status = lint_ambiguity(grammar, &owned->arena, &owned->lint);
    if (status == VALIANT_OK)
        *lint = &owned->lint;
    else
        valiant_lint_free(&owned->lint);
    return status;
}

void valiant_lint_free(valiant_lint *lint) {
    if (!lint) return;
    Owned *owned = (Owned *)lint;
    Context *context = owned->arena.context;
    arena_free(&owned->arena);
    memory_free(context, owned);
}
