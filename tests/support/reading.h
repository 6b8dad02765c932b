/* Loads a grammar, and tells in plain text how it was read. */
#ifndef VALIANT_TESTS_READING_H
#define VALIANT_TESTS_READING_H

#include "base/text/buffer.h"

typedef struct {
    Status status;
    valiant_notation notation;
    Buffer rules;    /* as valiant_grammar_write gives them */
    Buffer messages; /* a line each: `2:5: error: text` */
} Reading;

/* Loads as for lint, so that only the reader speaks. The caller frees the result. */
Reading reading_make(Context *context, valiant_text text, valiant_grammar_options options);
void reading_free(Reading *reading);

/* Whether the rules as written read back as the same rules, without a message. */
bool reading_reloads(const Reading *reading);

#endif
