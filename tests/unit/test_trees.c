/* Trees and their notes, with the faults that users of other parsers report most. */
#include "support/specimen.h"

#include <stdlib.h>
#include <string.h>

static const char SUMS[] = "E -> E '+' E | 'n'";

/* `piece` many times, between two ends. The caller frees it. */
static char *repeated(const char *before, const char *piece, size_t count, const char *after) {
    size_t size = strlen(piece);
    size_t at = strlen(before);
    char *text = malloc(at + size * count + strlen(after) + 1);
    assert_non_null(text);
    memcpy(text, before, at + 1);
    for (size_t i = 0; i < count; i++, at += size) memcpy(text + at, piece, size + 1);
    memcpy(text + at, after, strlen(after) + 1);
    return text;
}

static int compare_lines(const void *x, const void *y) {
    return strcmp(*(char *const *)x, *(char *const *)y);
}

static void expect_distinct_trees(Specimen *specimen, size_t most, size_t expected) {
    char *lines[1000];
    size_t count = 0;
    specimen_trees(specimen, most);
    for (char *line = strtok(specimen->text.text, "\n"); line; line = strtok(NULL, "\n"))
        lines[count++] = line;
    assert_int_equal(count, expected);
    qsort(lines, count, sizeof *lines, compare_lines);
    for (size_t i = 1; i < count; i++) assert_string_not_equal(lines[i - 1], lines[i]);
}

static void expect_trees(const char *grammar, const char *input, size_t most, const char *trees) {
    for (size_t t = 0; t < SPECIMEN_TUNINGS; t++) {
        Specimen specimen = specimen_make(grammar, specimen_tuning(t));
        specimen_parse(&specimen, input);
        assert_string_equal(specimen_trees(&specimen, most), trees);
        specimen_free(&specimen);
    }
}

typedef valiant_status Question(valiant_result *result, valiant_reporter reporter, bool *answer);

static void expect_told(Question *ask, const char *grammar, const char *input, const char *told) {
    for (size_t t = 0; t < 2; t++) {
        Specimen specimen = specimen_make(grammar, specimen_tuning(t));
        bool answer = false;
        assert_true(specimen_parse(&specimen, input));
        assert_ok(ask(specimen.result, specimen_reporter(&specimen), &answer));
        assert_int_equal(answer, *told != '\0');
        if (!strstr(buffer_string(&specimen.text), told))
            fail_msg("expected\n%s\nin\n%s", told, buffer_string(&specimen.text));
        specimen_free(&specimen);
    }
}

static void no_parse_is_missing_or_listed_twice(void **state) {
    (void)state;
    static const struct {
        const char *grammar, *input;
        size_t most, expected;
    } CASES[] = {{SUMS, "n+n+n+n+n+n+n+n", 1000, 429},
                 {"S -> S S S | S S | 'b'", "bbbbbb", 1000, 154},
                 {"S -> A A A A\nA -> 'a' | E\nE -> ''", "aa", 1000, 6},
                 {"S -> S S [0.5] | 'a' [0.5]", "aaaaaaa", 1000, 132},
                 {"S -> S S | 'a' | ''", "aa", 500, 500},
                 {"S -> A [1] | 'a' [1]\nA -> S [1]", "a", 50, 50}};
    for (size_t c = 0; c < COUNT_OF(CASES) * SPECIMEN_TUNINGS; c++) {
        size_t which = c / SPECIMEN_TUNINGS;
        Specimen specimen =
            specimen_make(CASES[which].grammar, specimen_tuning(c % SPECIMEN_TUNINGS));
        assert_true(specimen_parse(&specimen, CASES[which].input));
        expect_distinct_trees(&specimen, CASES[which].most, CASES[which].expected);
        specimen_free(&specimen);
    }
}

static void leaves_spell_the_input(void **state) {
    (void)state;
    expect_trees("S -> 'New York' ('is' | 'was')? X\nX -> 'big'+", " New \n York is big  big ", 9,
                 "(S New York is (X big big))\n");
    expect_trees("%tokens chars\nS -> 'caf\xC3\xA9' [0-9]{2,3} E\nE -> ''",
                 "caf\xC3\xA9"
                 "42\n",
                 9, "(S caf\xC3\xA9 4 2 (E))\n");
    expect_trees("S -> A 'b' & 'a' B & ~'b' & X\nA -> 'a'\nB -> 'b'\nX -> A B", "ab", 9,
                 "(S (A a) b a (B b) (X (A a) (B b)))\n");
}

static void empty_nodes_lie_within_their_parents(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a' P 'c'\nP -> E 'b' E\nE -> F\nF -> ''", (Tuning){0});
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    assert_true(specimen_parse(&specimen, "\xEF\xBB\xBF a  b  c"));
    assert_ok(valiant_trees_create(specimen.result, &trees));
    assert_ok(valiant_trees_next(trees, &tree));
    for (valiant_node node = valiant_tree_root(tree); node != VALIANT_NO_NODE;
         node = next_in_preorder(tree, node))
        buffer_format(&specimen.text, "%d-%d ", (int)valiant_node_start(tree, node),
                      (int)valiant_node_end(tree, node));
    assert_string_equal(buffer_string(&specimen.text), "4-11 4-5 7-8 7-7 7-7 7-8 8-8 8-8 10-11 ");
    valiant_trees_free(trees);
    specimen_free(&specimen);
}

/* Sets get their numbers as they are met, so other inputs beforehand number them otherwise. */
static void the_first_tree_depends_on_the_input_alone(void **state) {
    (void)state;
    static const char GRAMMAR[] = "E -> E '+' E | E E | F\nF -> 'n' | '+' F | E '+'";
    char *input = repeated("n", "+n+", 60, "n");
    Specimen fresh = specimen_make(GRAMMAR, (Tuning){0});
    assert_true(specimen_parse(&fresh, input));
    const char *expected = specimen_trees(&fresh, 3);
    for (unsigned tiles = TILES_BEST; tiles <= TILES_MIXED; tiles++) {
        Specimen used = specimen_make(GRAMMAR, (Tuning){.tiles = tiles});
        assert_true(specimen_parse(&used, "++nn+n++") && specimen_parse(&used, input));
        assert_string_equal(specimen_trees(&used, 3), expected);
        specimen_free(&used);
    }
    specimen_free(&fresh);
    free(input);
}

static void one_of_exponentially_many_trees_is_cheap(void **state) {
    (void)state;
    char *input = repeated("n", "+n", 400, "");
    Specimen specimen = specimen_make(SUMS, (Tuning){0});
    assert_true(specimen_parse(&specimen, input));
    expect_distinct_trees(&specimen, 5, 5);
    /* The forest has ten million steps, and none of it may be built. */
    assert_true(valiant_context_peak_memory(specimen.context) < 40 << 20);
    specimen_free(&specimen);
    free(input);
}

static void long_lists_need_no_deep_stack(void **state) {
    (void)state;
    enum { LENGTH = 60000 };
    static const struct {
        const char *grammar;
        size_t bytes_each;
    } CASES[] = {
        {"S -> 'i' S [1] | 'i' [1]", 6}, {"S -> S 'i' | 'i'", 6}, {"S -> I+\nI -> 'i'", 6}};
    char *input = repeated("", "i", LENGTH, "");
    for (size_t c = 0; c < COUNT_OF(CASES); c++) {
        Specimen specimen = specimen_make(CASES[c].grammar, (Tuning){0});
        double best = 1;
        double total = 1;
        assert_true(specimen_parse(&specimen, input));
        assert_int_equal(strlen(specimen_trees(&specimen, 2)) / LENGTH, CASES[c].bytes_each);
        assert_string_equal(specimen_count(&specimen), "1");
        assert_ok(valiant_result_score(specimen.result, &best, &total));
        assert_true(best == 0 && total == 0);
        specimen_free(&specimen);
    }
    free(input);
}

static void a_truncated_input_has_no_trees(void **state) {
    (void)state;
    static const char *const INPUTS[] = {"", "n+", "n+n+", "n+n n", "+n"};
    for (size_t i = 0; i < COUNT_OF(INPUTS); i++) expect_trees(SUMS, INPUTS[i], 9, "");
}

static void note_count(void *user, size_t index, valiant_status status, valiant_result *result) {
    const char *count = "?";
    if (status == VALIANT_OK && valiant_result_count(result, &count) == VALIANT_OK)
        ((char *)user)[index] = count[0];
}

static void an_unknown_word_does_not_end_a_batch(void **state) {
    (void)state;
    static const valiant_text INPUTS[] = {{"n+n+n", 5}, {"n+what", 6}, {"\xFF", 1}, {"n", 1}};
    char counts[] = "....";
    Specimen specimen = specimen_make(SUMS, (Tuning){0});
    valiant_parse_batch(specimen.parser, INPUTS, COUNT_OF(INPUTS), note_count, counts);
    assert_string_equal(counts, "2001");
    specimen_free(&specimen);
}

static void trees_come_best_first(void **state) {
    (void)state;
    expect_trees("S -> A [0] | B [3] | C [0.5]\nA -> 'x' [9]\nB -> 'x' [0.1]\nC -> 'x' [4]", "x", 9,
                 "(S (C x))\n(S (B x))\n(S (A x))\n");
    expect_trees("S -> S [0.5] | A [0.2] | 'x' [0.3]\nA -> 'x' [1]", "x", 5,
                 "(S x)\n(S (A x))\n(S (S x))\n(S (S (A x)))\n(S (S (S x)))\n");
    expect_trees("S -> A [10.0] | 'x' [0.01]\nA -> S [0.1] | B [1]\nB -> A [1] | 'x' [0.5]", "x", 1,
                 "(S (A (B x)))\n");
}

static void trees_still_come_when_none_is_best(void **state) {
    (void)state;
    expect_trees("S -> S [2] | 'x' [1]", "x", 3, "(S x)\n(S (S x))\n(S (S (S x)))\n");
    expect_trees("S -> S [1] | 'x' [0]", "x", 2, "(S x)\n(S (S x))\n");
}

static void an_endless_list_reaches_every_tree(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> A B\nA -> A | 'a'\nB -> B | 'b'", (Tuning){0});
    assert_true(specimen_parse(&specimen, "ab"));
    assert_non_null(strstr(specimen_trees(&specimen, 20), "(S (A (A (A a))) (B (B (B b))))\n"));
    specimen_free(&specimen);
}

static void a_tree_out_of_all_proportion_is_refused(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> E{1000000000} 'a'\nE -> ''", (Tuning){0});
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    assert_true(specimen_parse(&specimen, "a"));
    assert_string_equal(specimen_count(&specimen), "1");
    assert_ok(valiant_trees_create(specimen.result, &trees));
    for (int again = 0; again < 2; again++)
        assert_int_equal(valiant_trees_next(trees, &tree), VALIANT_TOO_LARGE);
    assert_null(tree);
    valiant_trees_free(trees);
    specimen_free(&specimen);
}

static void the_ambiguity_note_names_the_smallest_span(void **state) {
    (void)state;
    Question *ask = valiant_result_ambiguous;
    expect_told(ask, SUMS, "n+n", "");
    expect_told(ask, "S -> 'x' E\nE -> E '+' E | 'n'", "x n+n+n+n",
                "3: ambiguous: 'n+n+n' has two readings as E\n"
                "one by E -> E '+' E (grammar line 2): (E 'n+n') '+' (E 'n')\n"
                "another by the same rule: (E 'n') '+' (E 'n+n')\n");
    expect_told(ask, "S -> 'a' 'b' | 'a' B\nB -> 'b'\nB -> C\nC -> 'b'", "ab",
                "2: ambiguous: 'b' has two readings as B\n"
                "one by B -> 'b' (grammar line 2): 'b'\n"
                "another by B -> C (grammar line 3): (C 'b')\n");
    expect_told(ask, "S -> 'a' E 'b'\nE -> '' | F\nF -> ''", "ab",
                "2: ambiguous: the empty text here has two readings as E\n");
    /* Anchored, this grammar has a symbol numbered as A that covers more than A does. */
    expect_told(ask, "S -> S A S | 'b'\nA -> A 'b' | A 'a' 'b' | 'a' S S | 'b'\nB -> 'b'", "bbbbbb",
                "1: ambiguous: 'bbbbbb' has two readings as S\n");
    expect_told(ask, "S -> 'a'* 'a'*", "aa", "they differ only within the groups or repetitions");
}

static void the_ambiguity_note_finds_its_place_in_a_long_input(void **state) {
    (void)state;
    char *input = repeated("", "n;", 200, "n+n+n;n;");
    expect_told(valiant_result_ambiguous, "S -> (E ';')*\nE -> E '+' E | 'n'", input,
                "401: ambiguous: 'n+n+n' has two readings as E\n");
    expect_told(valiant_result_ambiguous, "S -> (A | B)*\nA -> 'n' ';' | '+'? 'n'\nB -> ';' | 'n+'",
                input, "has two readings as S\n");
    free(input);
}

static void the_cycle_is_named_in_the_users_symbols(void **state) {
    (void)state;
    Question *ask = valiant_result_infinite;
    expect_told(ask, "S -> 'j' | P\nP -> Q | 'k'\nQ -> P", "j", "");
    expect_told(ask, "S -> 'j' | P\nP -> Q | 'k'\nQ -> P", "k", "the cycle P -> Q -> P can");
    expect_told(ask, "S -> 'x' L\nL -> E (L | 'y') | 'k'\nE -> ''", "xk", "the cycle L -> L can");
    expect_told(ask, "S -> 'b'* C | S 'a'\nC -> 'b' C | (S | 'c'){1,2}", "c",
                "the cycle S -> C -> S can");
    expect_told(ask, "S -> 'x' E* 'y'\nE -> '' | 'e'", "xy",
                "empty matches in S -> 'x' E* 'y' (grammar line 1)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_parse_is_missing_or_listed_twice),
        cmocka_unit_test(leaves_spell_the_input),
        cmocka_unit_test(empty_nodes_lie_within_their_parents),
        cmocka_unit_test(the_first_tree_depends_on_the_input_alone),
        cmocka_unit_test(one_of_exponentially_many_trees_is_cheap),
        cmocka_unit_test(long_lists_need_no_deep_stack),
        cmocka_unit_test(a_truncated_input_has_no_trees),
        cmocka_unit_test(an_unknown_word_does_not_end_a_batch),
        cmocka_unit_test(trees_come_best_first),
        cmocka_unit_test(trees_still_come_when_none_is_best),
        cmocka_unit_test(an_endless_list_reaches_every_tree),
        cmocka_unit_test(a_tree_out_of_all_proportion_is_refused),
        cmocka_unit_test(the_ambiguity_note_names_the_smallest_span),
        cmocka_unit_test(the_ambiguity_note_finds_its_place_in_a_long_input),
        cmocka_unit_test(the_cycle_is_named_in_the_users_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
