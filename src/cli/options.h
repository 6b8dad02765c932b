/* What the command line asks for, checked and converted. */
#ifndef VALIANT_CLI_OPTIONS_H
#define VALIANT_CLI_OPTIONS_H

#include "cli/arguments.h"
#include "cli/console.h"

typedef enum {
    FORMAT_DEFAULT,
    FORMAT_TREE,
    FORMAT_SEXP,
    FORMAT_DOT,
    FORMAT_TABLE,
    FORMAT_HTML,
    FORMAT_GITHUB,
    FORMAT_SARIF,
    FORMAT_LCOV,
    FORMAT_DERIVATION,
    FORMAT_LATEX
} Format;

/* Zero is the default of every field. */
typedef struct {
    Command command;
    const char *grammar;
    const char *const
        *inputs; /* or the graph, or grammars; "-" if the command reads one and none is named */
    size_t input_count;
    const char *start, *epsilon;
    Values with, given_rules, skips;
    Values select;
    uint64_t number, length, max_length, seed;
    size_t max_memory, max_errors;
    double timeout, min_percent;
    unsigned threads;
    valiant_notation notation;
    valiant_tokens tokens;
    valiant_kernel kernel;
    Format format;
    Color color;
    bool has_number, has_length, has_max_length;
    bool all, steps, rules, lines, quiet, expect_reject, json, exact, verify, stats;
    bool cover, rejected, blank, no_precedence;
} Options;

/* False if it told an error. */
bool options_convert(Options *options, const Arguments *arguments, Messages *messages);

#endif
