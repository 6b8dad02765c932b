/* Tables of grammar files, each with how it must be read. */
#ifndef VALIANT_TESTS_READ_CASES_H
#define VALIANT_TESTS_READ_CASES_H

#include "valiant.h"

typedef struct {
    const char *text;
    /* The rules as written, with "; " for each line end. Directives may be left out, unless it
     * starts with one. NULL if the file must be refused. */
    const char *rules;
    /* How some message starts, as in "1:6: error: is". NULL if there must be none. */
    const char *message;
} ReadCase;

/* Fails the running test unless each case is read as it says, with any kind of line end; reloads;
 * and survives the failure of each allocation. */
void check_read_cases(const ReadCase *cases, size_t count, valiant_grammar_options options);

#define CHECK_READ_CASES(cases, ...)                                                               \
    check_read_cases((cases), sizeof(cases) / sizeof *(cases),                                     \
                     (valiant_grammar_options){__VA_ARGS__})

#endif
