/* Token rules that nest or count take linear work, or else soon stop at a limit. */
#include "lexer/lexemes/scanner.h"
#include "support/specimen.h"

#include <string.h>

#define LAZY_NOTE "grammar N; s : T*; T : '(*' (T | .)*? '*)'; W : ' ' -> skip;"

/* A piece of text, so many times. */
typedef struct {
    const char *text;
    size_t times;
} Run;

typedef struct {
    Status status;
    const char *limit;
    size_t size, tokens;
    size_t visits;    /* to threads */
    uint64_t overrun; /* bytes */
} Outcome;

static void add_costs(const Matcher *matcher, Outcome *outcome) {
    if (!matcher) return;
    outcome->visits += matcher->dfa.subsets.work;
    outcome->overrun += matcher->overrun + matcher->narrow_overrun;
    add_costs(matcher->loose, outcome);
    add_costs(matcher->narrow, outcome);
}

static Outcome cut(const char *grammar, Run first, Run second) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    Buffer *text = &specimen.text;
    for (size_t i = 0; i < first.times + second.times; i++)
        buffer_add_string(text, i < first.times ? first.text : second.text);

    Tokens tokens = {.alphabet = &specimen.grammar->alphabet};
    Outcome outcome = {.status = tokens_read(&tokens, text->text, text->size, true, NULL),
                       .size = text->size};
    outcome.tokens = tokens.count;
    outcome.limit = valiant_context_limit(specimen.grammar->context);
    add_costs(&tokens.scanner->matcher, &outcome);
    tokens_free(&tokens);
    specimen_free(&specimen);
    return outcome;
}

static void balanced_nesting_is_linear(void **state) {
    (void)state;
    Outcome outcome = cut(LAZY_NOTE, (Run){"(* a ", 10000}, (Run){"*) ", 10000});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
    assert_in_range(outcome.visits, outcome.size, 100 * outcome.size);
}

static void unbalanced_nesting_keeps_every_reading(void **state) {
    (void)state;
    Outcome outcome = cut(LAZY_NOTE, (Run){"(*", 200}, (Run){" *)", 3});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
}

static void an_unclosed_nest_is_one_unknown_token(void **state) {
    (void)state;
    Outcome outcome = cut(LAZY_NOTE, (Run){"(*", 50000}, (Run){"", 0});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
    assert_in_range(outcome.visits, 1, 10 * outcome.size);
}

static void unclosed_openings_are_read_a_short_way(void **state) {
    (void)state;
    Outcome outcome =
        cut("grammar N; s : (T | '{')*; T : '{' (T | .)*? '}';", (Run){"{", 50000}, (Run){"", 0});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, outcome.size);
    assert_in_range(outcome.overrun, outcome.size, 40 * outcome.size);
}

static void a_count_that_falls_short_is_read_only_twice(void **state) {
    (void)state;
    Outcome outcome = cut("%token T\nS -> T\nT -> /x{50000}/", (Run){"x", 49999}, (Run){"", 0});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
    assert_in_range(outcome.visits, outcome.size, 9 * outcome.size);
}

static void quadratic_work_stops_at_a_limit(void **state) {
    (void)state;
    Outcome crowded = cut(LAZY_NOTE, (Run){"(*", 3000}, (Run){" *)", 1});
    assert_int_equal(crowded.status, VALIANT_TOO_LARGE);
    assert_non_null(strstr(crowded.limit, "readings at once"));

    Outcome reread =
        cut("%token T\nS -> (T | 'x')*\nT -> /x{30000}/", (Run){"x", 29999}, (Run){"", 0});
    assert_int_equal(reread.status, VALIANT_TOO_LARGE);
    assert_non_null(strstr(reread.limit, "reread"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(balanced_nesting_is_linear),
        cmocka_unit_test(unbalanced_nesting_keeps_every_reading),
        cmocka_unit_test(an_unclosed_nest_is_one_unknown_token),
        cmocka_unit_test(unclosed_openings_are_read_a_short_way),
        cmocka_unit_test(a_count_that_falls_short_is_read_only_twice),
        cmocka_unit_test(quadratic_work_stops_at_a_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
