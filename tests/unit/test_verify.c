/* Verification passes what is right, and catches each kind of fault that is planted. */
#include "query/verify/verify.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <string.h>

static RandomGrammar grammar;

static Specimen random_specimen(Random *random, Tuning tuning) {
    Features features = random_features(random);
    features.boolean = random_below(random, 3) == 0;
    random_grammar(random, features, &grammar);
    return specimen_make(grammar.text, tuning);
}

static void right_answers_are_proved(void **state) {
    (void)state;
    size_t accepted = 0;
    for (uint32_t seed = 0; seed < 400; seed++) {
        Random random = {seed};
        Specimen specimen = random_specimen(&random, specimen_tuning(seed % SPECIMEN_TUNINGS));
        for (size_t i = 0; i < 4; i++) {
            char input[160];
            random_sentence(&random, &grammar, random_below(&random, seed % 9 || i ? 10 : 150),
                            input);
            accepted += specimen_parse(&specimen, input);
            if (valiant_result_verify(specimen.result, specimen_reporter(&specimen)) != VALIANT_OK)
                fail_msg("%sfor '%s' in\n%s", buffer_string(&specimen.text), input, grammar.text);
        }
        specimen_free(&specimen);
    }
    assert_true(accepted > 300);
}

/* The same chart with its empty cells spelt out, so that they can be spoilt too. */
static Status with_every_cell(Result *result, PlainChart *full) {
    PlainChart plain;
    TRY(plain_chart_copy(result, &plain));
    size_t count = result->tokens.count;
    *full = plain;
    ARENA_NEW(&result->arena, full->first, count + 2);
    ARENA_NEW(&result->arena, full->ends, count * count);
    ARENA_NEW(&result->arena, full->sets, count * count * plain.words);
    for (size_t start = 0; start <= count; start++) {
        size_t first = full->first[start];
        full->first[start + 1] = first + count - start;
        for (size_t end = start + 1; end <= count; end++)
            full->ends[first + end - start - 1] = (uint32_t)end;
        for (size_t cell = plain.first[start]; cell < plain.first[start + 1]; cell++)
            memcpy(full->sets + (first + plain.ends[cell] - start - 1) * plain.words,
                   plain.sets + cell * plain.words, plain.words * sizeof(Word));
    }
    return VALIANT_OK;
}

static Status check_chart(Specimen *specimen, const PlainChart *plain) {
    Reporter reporter = result_reporter(specimen->result, specimen_reporter(specimen));
    return verify_chart(specimen->result, plain, &reporter);
}

static void every_wrong_bit_is_caught(void **state) {
    (void)state;
    size_t flips[2] = {0, 0};
    for (uint32_t seed = 0; seed < 40; seed++) {
        Random random = {seed};
        Specimen specimen = random_specimen(&random, (Tuning){0});
        char input[6];
        random_sentence(&random, &grammar, sizeof input - 1, input);
        specimen_parse(&specimen, input);
        PlainChart plain = {0};
        assert_ok(with_every_cell(specimen.result, &plain));
        assert_ok(check_chart(&specimen, &plain));
        size_t symbols = plain.form ? plain.form->symbols.count : 0;
        for (size_t bit = 0; bit < symbols * strlen(input) * sizeof input / 2; bit++) {
            Word *word = plain.sets + bit / symbols * plain.words + bit % symbols / 64;
            flips[(*word & bit_at(bit % symbols)) != 0]++;
            *word ^= bit_at(bit % symbols);
            assert_int_equal(check_chart(&specimen, &plain), VALIANT_UNPROVED);
            *word ^= bit_at(bit % symbols);
        }
        specimen_free(&specimen);
    }
    assert_true(flips[0] > 1000 && flips[1] > 1000);
}

static void a_missing_cell_is_named(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a' 'b'", (Tuning){0});
    assert_true(specimen_parse(&specimen, "ab"));
    PlainChart plain;
    assert_ok(plain_chart_copy(specimen.result, &plain));
    size_t words = plain.words;
    plain.ends[1] = plain.ends[2]; /* (0, 2) is dropped, and (1, 2) takes its place */
    memcpy(plain.sets + words, plain.sets + 2 * words, words * sizeof(Word));
    plain.first = (size_t[]){0, 1, 2, 2};
    assert_int_equal(check_chart(&specimen, &plain), VALIANT_UNPROVED);
    assert_string_equal(buffer_string(&specimen.text),
                        "verification failed: cell (0, 2) of the chart lacks S\n");
    specimen_free(&specimen);
}

static void a_wrong_verdict_is_caught(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a' S 'b' | 'a' 'b'", (Tuning){0});
    assert_true(specimen_parse(&specimen, "aabb"));
    specimen.result->length = NONE;
    assert_int_equal(valiant_result_verify(specimen.result, specimen_reporter(&specimen)),
                     VALIANT_UNPROVED);
    assert_false(specimen_parse(&specimen, "aab"));
    specimen.result->length = 3;
    assert_int_equal(valiant_result_verify(specimen.result, specimen_reporter(&specimen)),
                     VALIANT_UNPROVED);
    specimen_free(&specimen);
}

/* Checks the tree that one grammar gives against the rules of another. */
static Status check_tree(const char *maker, const char *checker, const char *input) {
    Specimen making = specimen_make(maker, (Tuning){0});
    Specimen checking = specimen_make(checker, (Tuning){0});
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    assert_true(specimen_parse(&making, input));
    assert_true(specimen_parse(&checking, input));
    assert_ok(valiant_trees_create(making.result, &trees));
    assert_ok(valiant_trees_next(trees, &tree));
    Reporter reporter = result_reporter(checking.result, (valiant_reporter){0});
    Status status = verify_tree(checking.result, tree, &reporter);
    valiant_trees_free(trees);
    specimen_free(&making);
    specimen_free(&checking);
    return status;
}

static void a_tree_of_another_grammar_is_caught(void **state) {
    (void)state;
    static const char *const CASES[][3] = {
        {"S -> S 'a' | 'a'", "S -> 'a' S | 'a'", "aaa"},
        {"T -> 'a'", "S -> T\nT -> 'a'", "a"},
        {"S -> 'a'*", "S -> 'a'{1,2} | T\nT -> 'a'*", "aaa"},
        {"S -> 'a'*", "S -> 'a'{4,} | T\nT -> 'a'*", "aaa"},
        {"S -> 'a' E\nE -> ''", "S -> 'a'\nE -> ''", "a"},
        {"S -> [a-c]", "S -> [b-c] | T\nT -> [a-c]", "a"},
        {"S -> 'ab' 'cd'", "S -> 'ab' 'ce' | T\nT -> 'ab' 'cd'", "ab cd"},
        {"S -> A & B\nA -> 'a'\nB -> 'a'", "S -> B & A\nA -> 'a'\nB -> 'a'", "a"},
        {"S -> A B\nA -> 'a'\nB -> 'a'", "S -> A & B\nA -> 'a'+\nB -> 'a'+", "aa"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        assert_ok(check_tree(CASES[i][0], CASES[i][0], CASES[i][2]));
        assert_ok(check_tree(CASES[i][1], CASES[i][1], CASES[i][2]));
        assert_int_equal(check_tree(CASES[i][0], CASES[i][1], CASES[i][2]), VALIANT_UNPROVED);
    }
}

static void trees_are_proved_in_every_token_mode(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"S -> 'New\xC2\xA0York' %i'city' ' in  brief '", "New York CITY in brief"},
        {"%tokens chars\nS -> %i'Zoë' [α-ω]{2,}", "\xEF\xBB\xBFzOëλμ\r\n"},
        {"%tokens bytes\nS -> 'é' [\\x80-\\xFF]", "é\xFE"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_ok(check_tree(CASES[i][0], CASES[i][0], CASES[i][1]));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(right_answers_are_proved),
                                       cmocka_unit_test(every_wrong_bit_is_caught),
                                       cmocka_unit_test(a_missing_cell_is_named),
                                       cmocka_unit_test(a_wrong_verdict_is_caught),
                                       cmocka_unit_test(a_tree_of_another_grammar_is_caught),
                                       cmocka_unit_test(trees_are_proved_in_every_token_mode)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
