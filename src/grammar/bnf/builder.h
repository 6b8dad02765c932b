/* Makes the symbols and productions of a Bnf, each once.
 *
 * Right sides are put together on a stack. Equal runs of the stack mean equal expressions, so a
 * run is the key both for sharing a helper and for finding a duplicate. */
#ifndef VALIANT_GRAMMAR_BNF_BUILDER_H
#define VALIANT_GRAMMAR_BNF_BUILDER_H

#include "grammar/bnf/bnf.h"

/* Besides symbols, the stack holds: */
#define STACK_NOTE                                                                                 \
    0x80000000U /* with other bits: tells apart what flattens alike, as x{2} and x x */
#define STACK_NOTE_END (NONE - 2) /* the note that tells EXPR_END from the empty word */
#define STACK_SELF (NONE - 1)     /* the helper that is being made */
#define STACK_END NONE            /* the end of one of its alternatives */

/* From keys to numbers. */
typedef struct {
    Interner keys;
    Indices values;
} Table;

typedef struct {
    Context *context;
    const Written *written;
    Bnf *bnf;
    uint32_t rule, offset; /* where new symbols and productions come from */
    Indices stack;
    Table words, any_case_words, classes, tokens[TERMINAL_OTHER + 1], helpers, alternatives;
    size_t steps;
} Builder;

/* Gives `bnf` a symbol for each name. The caller frees `builder` whatever the status. */
Status builder_start(Builder *builder, const Written *written, Bnf *bnf);
void builder_free(Builder *builder);

Status builder_push(Builder *builder, uint32_t entry);
Status builder_push_word(Builder *builder, const char *word, size_t size, bool any_case);
Status builder_push_class(Builder *builder, const Range *ranges, uint32_t count);
/* A terminal with a label, which must outlive the Bnf. */
Status builder_push_token(Builder *builder, Terminal terminal);

/* Each of these pops the stack down to `base`. */

/* The run is the body of the current rule. */
Status builder_rule(Builder *builder, size_t base);
/* The run is the terminal of a named token. Only the first call for a name counts. */
Status builder_token_rule(Builder *builder, size_t base, uint32_t name);
/* The run is alternatives, each with its STACK_END. With `positives`, it is one conjunction. */
Status builder_helper(Builder *builder, size_t base, SymbolKind kind, uint32_t positives,
                      uint32_t *symbol);
/* The run is a sequence, wanted as one symbol. */
Status builder_symbol(Builder *builder, size_t base, uint32_t *symbol);

/* Notes a duplicate if the run from `base` up was already an alternative of `choice`. */
Status builder_check_alternative(Builder *builder, size_t base, const Expr *choice,
                                 const Expr *alternative);

#endif
