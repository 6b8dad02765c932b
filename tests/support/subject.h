/* A grammar with an engine and an input, for the tests that look inside charts. Failures fail the
 * test. */
#ifndef VALIANT_TESTS_SUBJECT_H
#define VALIANT_TESTS_SUBJECT_H

#include "chart/engine.h"
#include "lexer/tokens.h"

typedef struct {
    Context *context;
    Grammar *grammar;
    Tokens tokens;
} Subject;

/* The extension of `file_name` tells the notation. */
Subject subject_load(const char *file_name, const char *text);
void subject_free(Subject *subject);

/* Reads an input, which must outlive the request. */
Request subject_read(Subject *subject, const char *input, Goal goal);

#endif
