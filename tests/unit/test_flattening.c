/* Flat productions keep the written grammar's derivations, at a size that stays small. */
#include "support/specimen.h"
#include "support/words.h"

#include <stdio.h>

static const char *count_in(Specimen *specimen, const char *input) {
    return specimen_parse(specimen, input) ? specimen_count(specimen) : "0";
}

static void expect_count(const char *grammar, const char *input, const char *count) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    assert_string_equal(count_in(&specimen, input), count);
    specimen_free(&specimen);
}

static void check_bounds(unsigned min, unsigned max, bool bounded) {
    char grammar[64];
    char input[80] = "";
    (void)snprintf(grammar, sizeof grammar, bounded ? "S -> 'a'{%u,%u}" : "S -> 'a'{%u,}", min,
                   max);
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    for (unsigned length = 0; length <= max + 2; input[length++] = 'a') {
        bool within = length >= min && (length <= max || !bounded);
        assert_string_equal(count_in(&specimen, input), within ? "1" : "0");
    }
    specimen_free(&specimen);
}

static void each_count_has_one_derivation(void **state) {
    (void)state;
    static const unsigned mins[] = {0, 1, 2, 16, 17, 32};
    for (size_t i = 0; i < COUNT_OF(mins); i++) {
        check_bounds(mins[i], mins[i] + 3, false);
        for (unsigned max = mins[i]; max <= mins[i] + 33; max++) check_bounds(mins[i], max, true);
    }
}

static void empty_matches_count(void **state) {
    (void)state;
    expect_count("S -> ('a'?){0,20}", "a", "210"); /* 1 + 2 + ... + 20 places for the letter */
    expect_count("S -> ('a'?){18}", "aa", "153");
    expect_count("S -> ('a'?)?", "", "2");
    expect_count("S -> ('a'?)*", "a", "infinite");
}

static void only_equal_alternatives_are_duplicates(void **state) {
    (void)state;
    expect_count("S -> 'a' 'b' | 'a' 'b'", "ab", "1");
    expect_count("S -> ('a' | 'b' | 'a') 'b'", "ab", "1");
    expect_count("S -> 'a'* | 'a'*", "aa", "1");
    expect_count("S -> 'a'{2} | 'a' 'a'", "aa", "2");
    expect_count("S -> ('a' | 'b') | 'a'", "a", "2");
}

static void large_bounds_cost_their_logarithm(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a'{123456789,1000000000}", (Tuning){0});
    assert_in_range(specimen.grammar->bnf.productions.count, 30, 200);
    specimen_free(&specimen);
}

static void negation_decides_what_can_be_empty(void **state) {
    (void)state;
    expect_count("S -> 'a'* & ~N\nN -> 'a'* & ~''", "", "1");
    expect_count("S -> 'a'* & ~N\nN -> 'b'* & ~'b'", "", "0");
    /* N only looks nullable, so S does not negate itself over one span. */
    expect_count("S -> 'a'* & ~N S\nN -> 'a'? & ~''", "aa", "1");
    expect_count("S -> 'a'* & ~N S\nN -> 'a'? & ~''", "aaa", "0");
}

static void self_negation_is_refused(void **state) {
    (void)state;
    static const char *const grammars[] = {"S -> 'a' & ~S", "S -> 'a' & ~N S N\nN -> 'a'?",
                                           "S -> 'a'? & ~T\nT -> 'a'? & ~S"};
    Specimen specimen = specimen_make("S -> 'a'", (Tuning){0});
    for (size_t i = 0; i < COUNT_OF(grammars); i++) {
        valiant_grammar *grammar = NULL;
        valiant_grammar_options options = {.size = sizeof options,
                                           .reporter = specimen_reporter(&specimen)};
        assert_int_equal(valiant_grammar_load(specimen.context, grammars[i], strlen(grammars[i]),
                                              &options, &grammar),
                         VALIANT_BAD_GRAMMAR);
        assert_non_null(strstr(buffer_string(&specimen.text), "its own negation"));
    }
    specimen_free(&specimen);
}

/* A rewritten conjunction is the first symbol of a production. */
static bool was_rewritten(const Bnf *bnf) {
    for (size_t p = 0; p < bnf->productions.count; p++) {
        const Production *rule = &bnf->productions.items[p];
        if (rule->positives) return rule->symbols[0] > rule->parent;
    }
    return false;
}

/* The twin hides the idiom, by giving one of its lists a name. */
static void check_exclusion(const char *x, const char *w, bool rewritten) {
    char text[128];
    char word[8] = "";
    (void)snprintf(text, sizeof text, "S -> X* - (X* %s X*)\nX -> %s", w, x);
    Specimen idiom = specimen_make(text, (Tuning){0});
    (void)snprintf(text, sizeof text, "S -> X* - (L %s X*)\nX -> %s\nL -> X*", w, x);
    Specimen twin = specimen_make(text, (Tuning){0});
    assert_int_equal(was_rewritten(&idiom.grammar->bnf), rewritten);
    assert_false(was_rewritten(&twin.grammar->bnf));
    do {
        assert_string_equal(count_in(&idiom, word), count_in(&twin, word));
        assert_string_equal(specimen_trees(&idiom, 1), specimen_trees(&twin, 1));
    } while (next_word(word, 3, 5));
    specimen_free(&idiom);
    specimen_free(&twin);
}

static void exclusions_keep_their_derivations(void **state) {
    (void)state;
    check_exclusion("'a' | 'b' | 'c'", "'a' 'a' 'b'", true);
    check_exclusion("'a' | 'b'", "('b'+ 'a' | 'c')", true);
    check_exclusion("'a' | 'b' | 'a' 'c'", "'a'", false);
    check_exclusion("'a' | 'b'", "'a'?", false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_count_has_one_derivation),
        cmocka_unit_test(empty_matches_count),
        cmocka_unit_test(only_equal_alternatives_are_duplicates),
        cmocka_unit_test(large_bounds_cost_their_logarithm),
        cmocka_unit_test(negation_decides_what_can_be_empty),
        cmocka_unit_test(self_negation_is_refused),
        cmocka_unit_test(exclusions_keep_their_derivations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
