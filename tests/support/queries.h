/* Every public query, run so that all it tells is folded into one number. */
#ifndef VALIANT_TESTS_QUERIES_H
#define VALIANT_TESTS_QUERIES_H

#include "valiant.h"

typedef struct {
    const valiant_grammar *grammar;
    valiant_parser *parser;
    const char *input;
    uint64_t digest;
} Inquiry;

typedef struct {
    const char *name;
    valiant_status (*run)(Inquiry *inquiry);
} Query;

/* The last has no name. */
extern const Query QUERIES[];

/* Folds messages into the digest. */
valiant_reporter inquiry_reporter(Inquiry *inquiry);

#endif
