/* Tries made-up sentences on the parser: only it can tell which of them a Boolean grammar has. */
#ifndef VALIANT_TOOLS_GENERATE_PROBE_H
#define VALIANT_TOOLS_GENERATE_PROBE_H

#include "base/step_budget.h"
#include "base/text/buffer.h"

/* `(Trial){.grammar = grammar, .effort = effort}` is ready. */
typedef struct {
    const valiant_grammar *grammar;
    Effort *effort;
    valiant_parser *parser;
} Trial;

/* `*result` lasts until the next trial. */
Status trial_parse(Trial *trial, const Buffer *sentence, valiant_result **result);

static inline void trial_free(Trial *trial) { valiant_parser_free(trial->parser); }

#endif
