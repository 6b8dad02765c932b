/* A grammar and its parser, for tests of trees, counts and scores. Failures fail the test. */
#ifndef VALIANT_TESTS_SPECIMEN_H
#define VALIANT_TESTS_SPECIMEN_H

#include "base/text/buffer.h"
#include "query/parser.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define assert_ok(call) assert_int_equal((call), VALIANT_OK)

typedef struct {
    valiant_context *context;
    valiant_grammar *grammar;
    valiant_parser *parser;
    valiant_result *result; /* of the latest input */
    Buffer text;            /* what the latest call that gives text gave */
} Specimen;

/* The forms and tiles that every answer must be the same under. */
enum { SPECIMEN_TUNINGS = 4 };
Tuning specimen_tuning(size_t index);

Specimen specimen_make(const char *grammar, Tuning tuning);
void specimen_free(Specimen *specimen);

/* Gives the verdict. The input must outlive the result. */
bool specimen_parse(Specimen *specimen, const char *input);
const char *specimen_count(Specimen *specimen);
/* At most `most` trees as S-expressions, a line each. */
const char *specimen_trees(Specimen *specimen, size_t most);
/* Empties `text`, and adds each message to it as a line, after its column if it has a place. */
valiant_reporter specimen_reporter(Specimen *specimen);

void add_tree_line(Buffer *buffer, const valiant_tree *tree);
/* The next node in preorder, or VALIANT_NO_NODE. */
valiant_node next_in_preorder(const valiant_tree *tree, valiant_node node);
/* The logarithm of the product of the weights of its nodes' rules. */
double tree_log_weight(const valiant_tree *tree);

/* Whether two logarithms agree, to rounding. */
bool logs_agree(double x, double y);

#endif
