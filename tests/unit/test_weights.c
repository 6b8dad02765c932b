/* Counts and scores whose right values are known in closed form. */
#include "query/forest/answers.h"
#include "support/specimen.h"

#include <string.h>

enum { MAX_LETTERS = 2000 };

static const char *letters(size_t count) {
    static char text[MAX_LETTERS + 1];
    memset(text, 'a', MAX_LETTERS);
    return text + MAX_LETTERS - count;
}

static void expect_count(const char *grammar, const char *input, const char *count) {
    for (size_t t = 0; t < 2; t++) {
        Specimen specimen = specimen_make(grammar, specimen_tuning(t));
        specimen_parse(&specimen, input);
        assert_string_equal(specimen_count(&specimen), count);
        specimen_free(&specimen);
    }
}

static void expect_logs(Specimen *specimen, const char *input, double best, double total) {
    Score score;
    assert_true(specimen_parse(specimen, input));
    assert_ok(valiant_result_score(specimen->result, &score.best, &score.total));
    if (!logs_agree(score.best, best) || !logs_agree(score.total, total))
        fail_msg("'%.20s' scores %.9f and %.9f, not %.9f and %.9f", input, score.best, score.total,
                 best, total);
}

static void expect_weights(const char *grammar, const char *input, double best, double total) {
    for (size_t t = 0; t < 2; t++) {
        Specimen specimen = specimen_make(grammar, specimen_tuning(t));
        expect_logs(&specimen, input, log(best), log(total));
        specimen_free(&specimen);
    }
}

/* Loads the text that `write` makes. */
static Specimen specimen_written_by(void (*write)(Buffer *text)) {
    Buffer text = {0};
    assert_ok(valiant_context_create(NULL, &text.context));
    write(&text);
    Specimen specimen = specimen_make(buffer_string(&text), (Tuning){0});
    buffer_free(&text);
    valiant_context_free(text.context);
    return specimen;
}

static void counts_are_exact_at_any_size(void **state) {
    (void)state;
    /* A Catalan number, a Fibonacci number, and both sides of 2^64. */
    expect_count("S -> S S | 'a'", letters(100),
                 "227508830794229349661819540395688853956041682601541047340");
    expect_count("S -> ('a' | 'a' 'a')*", letters(500),
                 "2255915161619363308725126950360720720460113249137581905886388664184746"
                 "27738686883405015987052796968498626");
    expect_count("S -> (A | 'a')*\nA -> 'a'", letters(64), "18446744073709551616");
    expect_count("S -> 'x' | E{0,63}\nE -> '' | F\nF -> ''", "", "18446744073709551615");
    expect_count("S -> ('a'?){1000000000}", "aa", "499999999500000000");
}

static void a_count_of_millions_of_digits_is_refused(void **state) {
    (void)state;
    Specimen specimen =
        specimen_make("S -> 'x' | E{1000000000}\nE -> '' | F\nF -> ''", (Tuning){0});
    const char *count = "";
    expect_logs(&specimen, "", 0, 1e9 * log(2));
    assert_int_equal(valiant_result_count(specimen.result, &count), VALIANT_TOO_LARGE);
    assert_null(count);
    specimen_free(&specimen);
}

static void totals_sum_over_cycles(void **state) {
    (void)state;
    expect_weights("S -> S [0.5] | 'a' [0.25]", "a", 0.25, 0.5);
    expect_weights("S -> A [4] | 'a' [1]\nA -> S [0.2] | 'a' [1]", "a", 4, 25);
    expect_weights("S -> S [0.9999] | 'a' [1]", "a", 1, 10000);
    expect_weights("S -> E* 'a' [1]\nE -> '' [0.75]", "a", 1, 4);
}

static void totals_solve_recurring_empty_rules(void **state) {
    (void)state;
    expect_weights("S -> S S [0.6] | '' [0.4] | 'a' [1]", "", 0.4, 2.0 / 3);
    expect_weights("S -> S S [0.6] | '' [0.4] | 'a' [1]", "a", 1, 5);
    /* A double root: the sum for the empty word just converges, and the one above it just fails. */
    expect_weights("S -> S S [0.5] | '' [0.5] | 'a' [1]", "", 0.5, 1);
    expect_weights("S -> S S [0.5] | '' [0.5] | 'a' [1]", "a", 1, HUGE_VAL);
    expect_weights("S -> S & S [0.25] | 'a' [0.75]", "a", 0.75, 1);
}

static void divergence_is_infinite_and_no_more_than_that(void **state) {
    (void)state;
    expect_weights("S -> S | 'a'", "a", 1, HUGE_VAL);
    expect_weights("S -> S [1.01] | 'a' [1e-300]", "a", HUGE_VAL, HUGE_VAL);
    expect_weights("S -> A [10.0] | 'a' [1.0]\nA -> S [0.1]", "a", 1, HUGE_VAL);
    expect_weights("S -> S S [0.6] | '' [0.5] | 'a' [1]", "", 0.5, HUGE_VAL);
    expect_weights("S -> A [0] | 'a' [0.5]\nA -> A [2] | S [1]", "a", 0.5, 0.5);
    expect_weights("S -> S [2] | 'a' [0]", "a", 0, 0);
}

/* Enough rules for the treebank loop, with weights that it cannot bring to one scale. */
static void write_lopsided(Buffer *text) {
    buffer_add_string(text, "S -> A 'x' [1] | B 'y' [1] | 'b' [1]\n"
                            "A -> 'a' A [1e-20] | 'a' [1]\nB -> 'a' B [1] | 'a' [1]\n");
    for (int word = 0; word < 300; word++) buffer_format(text, "S -> B 'w%d' [0.5]\n", word);
}

static void weights_do_not_underflow(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a' S [1e-300] | 'a' [1e-300]", (Tuning){0});
    expect_logs(&specimen, letters(500), 500 * log(1e-300), 500 * log(1e-300));
    specimen_free(&specimen);
    specimen = specimen_written_by(write_lopsided);
    expect_logs(&specimen, "a a x", log(1e-20), log(1e-20));
    expect_logs(&specimen, "a a a a a a a a a a a a a a a a a a a a a x", 20 * log(1e-20),
                20 * log(1e-20));
    assert_non_null(strstr(specimen_trees(&specimen, 1), "(S (A a (A a"));
    specimen_free(&specimen);
}

enum { RING = 5000 };

static void write_ring(Buffer *text) {
    for (int name = 0; name + 1 < RING; name++)
        buffer_format(text, "N%d -> N%d [1]\n", name, name + 1);
    buffer_format(text, "N%d -> N0 [0.5] | 'a' [0.25] | '' [0.125]\n", RING - 1);
}

static void a_cycle_of_thousands_of_names_is_solved(void **state) {
    (void)state;
    Specimen specimen = specimen_written_by(write_ring);
    bool infinite = false;
    expect_logs(&specimen, "", log(0.125), log(0.25));
    expect_logs(&specimen, "a", log(0.25), log(0.5));
    assert_non_null(strstr(specimen_trees(&specimen, 2), "(N4999 (N0 "));
    assert_ok(valiant_result_infinite(specimen.result, specimen_reporter(&specimen), &infinite));
    assert_non_null(strstr(buffer_string(&specimen.text), "N6 -> N7 -> ... -> N0 can"));
    specimen_free(&specimen);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_are_exact_at_any_size),
        cmocka_unit_test(a_count_of_millions_of_digits_is_refused),
        cmocka_unit_test(totals_sum_over_cycles),
        cmocka_unit_test(totals_solve_recurring_empty_rules),
        cmocka_unit_test(divergence_is_infinite_and_no_more_than_that),
        cmocka_unit_test(weights_do_not_underflow),
        cmocka_unit_test(a_cycle_of_thousands_of_names_is_solved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
