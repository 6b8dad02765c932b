/* valiant's tools for writing grammars and for teaching. The conventions are those of valiant.h. */
#ifndef VALIANT_TOOLS_H
#define VALIANT_TOOLS_H

#include "valiant.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Chomsky normal form -------------------------------------------------------------------- */

typedef struct {
    size_t size;
    valiant_reporter reporter;
    bool steps; /* first write, as comments, what each stage removes and adds, and why */
} valiant_cnf_options;

/* Writes a grammar in strict Chomsky normal form with the same language and, if the rules have
 * weights, the same total weights. Boolean operators, and cycles of infinite weight, are told to
 * the reporter and give VALIANT_UNSUPPORTED before anything is written. */
VALIANT_API valiant_status valiant_grammar_write_cnf(const valiant_grammar *grammar,
                                                     const valiant_cnf_options *options,
                                                     valiant_writer writer);

/* ---- Sentences ------------------------------------------------------------------------------ */

typedef struct {
    size_t size;
    valiant_reporter reporter;
    /* Draw derivations of exactly `length` tokens, uniformly and without end. A seed always gives
     * the same ones. */
    bool random;
    size_t length;
    uint64_t seed;
} valiant_generate_options;

/* Visits the sentences, shortest first and each once, until there are no more or `visit` returns
 * false, which is no failure here. Words are joined by spaces. A Boolean grammar's sentences are
 * found by trial; if too many trials in a row fail, the reporter is told, and the status is
 * VALIANT_TOO_LARGE. */
VALIANT_API valiant_status valiant_generate(const valiant_grammar *grammar,
                                            const valiant_generate_options *options,
                                            bool (*visit)(void *user, valiant_text sentence),
                                            void *user);

/* ---- Lint ----------------------------------------------------------------------------------- */

typedef enum {
    VALIANT_FINDING_UNDEFINED = 0,
    VALIANT_FINDING_UNREACHABLE = 1,
    VALIANT_FINDING_UNPRODUCTIVE = 2,
    VALIANT_FINDING_CYCLE = 3,
    VALIANT_FINDING_DUPLICATE = 4
} valiant_finding_kind;

typedef struct {
    valiant_finding_kind kind;
    const char *symbol;
    const valiant_message *message;
    const char *fix; /* what would most likely put it right */
} valiant_finding;

typedef struct {
    size_t rules, nonterminals, terminals;
    bool cnf, boolean;
    const valiant_finding *const *findings; /* in the order of the file */
    size_t finding_count;
    /* A shortest sentence with several derivations; text is NULL if none was found. */
    valiant_text ambiguous;
    /* No sentence of fewer tokens than this is ambiguous. SIZE_MAX: none at all is. */
    size_t unambiguous_below;
    size_t effort_limit; /* the steps that the search was allowed */
} valiant_lint;

/* Looks for mistakes in a grammar, which is best loaded with `for_lint`. */
VALIANT_API valiant_status valiant_grammar_lint(const valiant_grammar *grammar,
                                                valiant_lint **lint);
VALIANT_API void valiant_lint_free(valiant_lint *lint);

/* ---- Charts --------------------------------------------------------------------------------- */

/* The columns that printable text takes in a terminal, for lining up a table. */
VALIANT_API size_t valiant_text_width(valiant_text text);

typedef struct {
    valiant_text text; /* as valiant_node_text gives it */
    size_t start, end;
} valiant_token;

/* The tokens that the chart is over. A final line end that played no part is left out. */
VALIANT_API valiant_status valiant_result_tokens(valiant_result *result,
                                                 const valiant_token **tokens, size_t *count);

/* The nonterminals that derive the tokens from position `from` up to `to`, sorted. */
typedef struct {
    size_t from, to;
    const char *const *symbols;
    size_t symbol_count;
} valiant_cell;

/* Visits the cells of the full chart that hold a nonterminal, by `from` and then by `to`. */
VALIANT_API valiant_status valiant_result_cells(valiant_result *result,
                                                bool (*visit)(void *user, const valiant_cell *cell),
                                                void *user);

/* One reason for a symbol to be in a cell. The parser splits long rules in two, so besides the
 * grammar's nonterminals there are symbols for terminals and for parts of rules. */
typedef struct {
    size_t number; /* equal reasons of one trace have equal numbers: 0, 1, 2... as they appear */
    const char *symbol;
    bool nonterminal;
    const char *rule;    /* over those symbols; NULL for a terminal that matches its token */
    const char *written; /* the grammar's rule that this completes, or NULL */
} valiant_reason;

typedef enum {
    VALIANT_STEP_TOKEN = 0,      /* a cell of the initial chart */
    VALIANT_STEP_CLOSURE = 1,    /* a call, on the block at (row, row) */
    VALIANT_STEP_COMPLETION = 2, /* a call, on the block at (row, column) */
    VALIANT_STEP_PRODUCT = 3,    /* a call: (row, column) += (row, middle) (middle, column) */
    VALIANT_STEP_RETURN = 4      /* the end of the latest call that is still open */
} valiant_step_kind;

typedef struct {
    valiant_step_kind kind;
    size_t row, middle, column, side; /* in cells */
    /* What a token, or a call on single cells, put into the cell. A call tells at its return. */
    const valiant_reason *const *reasons;
    size_t reason_count;
} valiant_step;

#define VALIANT_MAX_TRACE ((size_t)255)

/* Runs Valiant's recursion down to single cells, and visits each step. VALIANT_TOO_LARGE if there
 * are more than VALIANT_MAX_TRACE tokens. */
VALIANT_API valiant_status valiant_result_trace(valiant_result *result,
                                                bool (*visit)(void *user, const valiant_step *step),
                                                void *user);

#ifdef __cplusplus
}
#endif

#endif
