/* Each kind of list needs a constant number of cells for a token, accepted or rejected. */
#include "base/text/buffer.h"
#include "support/subject.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* The input is `head`, many of `item`, `middle`, as many of `other`, and `tail`. */
typedef struct {
    const char *file_name, *grammar;
    const char *head, *item, *middle, *other, *tail;
} List;

#define PADDED_JSON                                                                                \
    "text = ws value ws\n"                                                                         \
    "value = array / string / 1*DIGIT\n"                                                           \
    "array = open [ value *( comma value ) ] close\n"                                              \
    "open = ws \"[\" ws\nclose = ws \"]\" ws\ncomma = ws \",\" ws\nws = *SP\n"                     \
    "string = DQUOTE *( %x20-21 / %x23-10FFFF ) DQUOTE\n"

static const List lists[] = {
    {"left.cfg", "L -> L 'a' | 'a'", "", "a", "", "", ""},
    {"right.cfg", "L -> 'a' L | 'a'", "", "a", "", "", ""},
    {"empty.cfg", "L -> 'a' L | ε", "", "a", "", "", ""},
    {"star.cfg", "S -> 'a'* 'a'*", "", "a", "", "", ""},
    {"mutual-left.cfg", "A -> B 'a' | 'a'\nB -> A 'a'", "a", "aa", "", "", ""},
    {"mutual-right.cfg", "A -> 'a' B | 'a'\nB -> 'a' A", "a", "aa", "", "", ""},
    {"left.cnf", "S -> S A | A A\nA -> 'a'", "", "a", "", "", ""},
    {"right.cnf", "S -> A T | A A\nT -> A S\nA -> 'a'", "", "aa", "", "", ""},
    {"after-a-prefix.cfg", "S -> E L\nL -> L E | E\nE -> '(' S ')' | '(' ')'", "(()())", "(()())",
     "", "", ""},
    {"before-a-suffix.cfg", "S -> L E\nL -> E L | E\nE -> '(' S ')' | '(' ')'", "(()())", "(()())",
     "", "", ""},
    {"brackets.cfg", "S -> '(' S ')' S | ε", "(", "(())", ")", "()", ""},
    {"left-brackets.cfg", "S -> S '(' S ')' | ε", "(", "(())", ")", "()", ""},
    {"nesting.cfg", "S -> '(' S ')' | 'x'", "", "(", "x", ")", ""},
    {"sums.cfg", "E -> E '+' T | T\nT -> F '*' T | F\nF -> '(' E ')' | 'x'", "(x", "+x", ")", "*x",
     ""},
    {"options.cfg", "S -> '{' O '}'\nO -> L | ε\nL -> L I | I\nI -> 'x' | S", "{", "{x}x", "", "",
     "}"},
    {"items.abnf", PADDED_JSON, "[1", " ,  [ 22 , \"]\" ]  ", "", "", "]"},
    {"string.abnf", PADDED_JSON, "[\"", "[1, ", "", "", "\"]"},
    {"spaces.abnf", PADDED_JSON, "[[", " ", "[1]", " ", "]]"},
    {"lines.abnf", "file = line *( LF line )\nline = *SP [ 1*ALPHA ] *SP [ \"#\" *%x20-7E ]\n", "",
     " ", "key", " # a", "\n"},
    {"values.abnf",
     "a = \"[\" [ v ] w \"]\"\nv = w x w \",\" v / w x w [ \",\" ]\nx = a / 1*DIGIT\nw = *SP\n",
     "[", " [ 1 ] ,", "", " ", "]"},
};

static uint64_t cells_for(const List *list, size_t items, bool spoilt, size_t *tokens) {
    Subject subject = subject_load(list->file_name, list->grammar);
    Buffer input = {.context = subject.context};
    buffer_add_string(&input, list->head);
    for (size_t i = 0; i < items; i++) buffer_add_string(&input, list->item);
    buffer_add_string(&input, list->middle);
    for (size_t i = 0; i < items; i++) buffer_add_string(&input, list->other);
    buffer_add_string(&input, list->tail);
    Request request = subject_read(&subject, buffer_string(&input), GOAL_TREES);
    Engine *engine = NULL;
    Chart *chart = NULL;
    valiant_stats stats = {0};
    assert_int_equal(engine_create(subject.grammar, 1, VALIANT_KERNEL_BEST, (Tuning){0}, &engine),
                     VALIANT_OK);
    if (spoilt) {
        Word expected[4] = {0};
        Prefix prefix;
        subject.tokens.kinds[request.count - 1] = UNKNOWN_TOKEN;
        assert_int_equal(chart_viable_prefix(engine, request, &prefix, expected), VALIANT_OK);
        assert_int_equal(prefix.length, request.count - 1);
    } else {
        assert_int_equal(chart_close(engine, request, &chart), VALIANT_OK);
        assert_int_equal(chart_length(chart), request.count);
    }
    engine_stats(engine, &stats);
    *tokens = request.count;
    chart_free(chart);
    engine_free(engine);
    buffer_free(&input);
    subject_free(&subject);
    return stats.cells;
}

static void check_lists(bool spoilt) {
    for (const List *list = lists; list < lists + COUNT_OF(lists); list++)
        for (size_t items = 500; items <= 8000; items *= 16) {
            size_t tokens = 0;
            uint64_t cells = cells_for(list, items, spoilt, &tokens);
            if (cells < tokens - 1 || cells > 4 * tokens)
                fail_msg("%s: %lu cells for %lu tokens", list->file_name, (unsigned long)cells,
                         (unsigned long)tokens);
        }
}

static void accepted_lists_are_linear(void **state) {
    (void)state;
    check_lists(false);
}

static void rejected_lists_are_linear(void **state) {
    (void)state;
    check_lists(true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(accepted_lists_are_linear),
        cmocka_unit_test(rejected_lists_are_linear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
