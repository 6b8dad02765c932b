#include "support/subject.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

Subject subject_load(const char *file_name, const char *text) {
    Subject subject = {0};
    valiant_grammar_options options = {.size = sizeof options, .file_name = file_name};
    assert_int_equal(valiant_context_create(NULL, &subject.context), VALIANT_OK);
    assert_int_equal(
        valiant_grammar_load(subject.context, text, strlen(text), &options, &subject.grammar),
        VALIANT_OK);
    subject.tokens.alphabet = &subject.grammar->alphabet;
    return subject;
}

void subject_free(Subject *subject) {
    tokens_free(&subject->tokens);
    valiant_grammar_free(subject->grammar);
    valiant_context_free(subject->context);
}

Request subject_read(Subject *subject, const char *input, Goal goal) {
    Tokens *tokens = &subject->tokens;
    assert_int_equal(tokens_read(tokens, input, strlen(input), false, NULL), VALIANT_OK);
    return (Request){.kinds = tokens->kinds,
                     .count = tokens->count,
                     .short_count = tokens->short_count,
                     .goal = goal};
}
