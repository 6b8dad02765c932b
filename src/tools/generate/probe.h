/* Tries made-up sentences on the parser: only it can tell which of them a Boolean grammar has. */
#ifndef VALIANT_TOOLS_GENERATE_PROBE_H
#define VALIANT_TOOLS_GENERATE_PROBE_H

#include "base/step_budget.h"
#include "base/text/buffer.h"

/* `(Probe){.grammar = grammar, .budget = budget}` is ready. */
typedef struct {
    const valiant_grammar *grammar;
    StepBudget *budget;
    valiant_parser *parser;
} Probe;

/* `*result` lasts until the next call. */
Status probe_parse(Probe *probe, const Buffer *sentence, valiant_result **result);

static inline void probe_free(Probe *probe) { valiant_parser_free(probe->parser); }

#endif
