/* Listing, drawing and the search for ambiguity, against parsing every short word. */
#include "support/random_grammar.h"
#include "support/specimen.h"
#include "support/words.h"

#include <math.h>
#include <stdlib.h>

enum { GRAMMARS = 120, LONGEST = 5, WORDS = 364 /* of a, b and c, up to that length */ };

typedef struct {
    size_t seen[WORDS];
    size_t length, left; /* of the latest sentence; and how many more are wanted */
} Harvest;

/* A word's place in the order of next_word, or WORDS if it is too long. Blanks are skipped. */
static size_t index_of(valiant_text word, size_t *length) {
    size_t index = 0;
    *length = 0;
    for (size_t i = 0; i < word.size; i++) {
        if (word.text[i] == ' ') continue;
        assert_in_range(word.text[i], 'a', 'c');
        if (++*length > LONGEST) return WORDS;
        index = 3 * index + (size_t)(word.text[i] - 'a') + 1;
    }
    return index;
}

static bool reap(void *user, valiant_text sentence) {
    Harvest *harvest = user;
    size_t before = harvest->length;
    size_t index = index_of(sentence, &harvest->length);
    assert_true(harvest->length >= before);
    if (index < WORDS) harvest->seen[index]++;
    return index < WORDS && --harvest->left > 0;
}

static size_t check_listing(const char *grammar) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    Harvest harvest = {.left = SIZE_MAX};
    char word[LONGEST + 2] = "";
    size_t index = 0;
    assert_ok(valiant_generate(specimen.grammar, NULL, reap, &harvest));
    do {
        if (harvest.seen[index++] != specimen_parse(&specimen, word))
            fail_msg("'%s' by\n%s", word, grammar);
    } while (next_word(word, 3, LONGEST));
    specimen_free(&specimen);
    return SIZE_MAX - harvest.left;
}

static void listings_have_each_short_sentence_once(void **state) {
    (void)state;
    static RandomGrammar grammar;
    Random random = {11};
    size_t sentences = 0;
    for (int i = 0; i < GRAMMARS; i++) {
        random_grammar(&random, random_features(&random), &grammar);
        sentences += check_listing(grammar.text);
    }
    assert_true(sentences > 10 * GRAMMARS);
    assert_int_equal(check_listing("S -> [a-c]+ & ~[a-c]* 'a' & 'b' [a-c]*"), 81);
    assert_int_equal(check_listing("S -> ''"), 1);
}

static bool compare_with_last(void *user, valiant_text sentence) {
    Buffer *last = user;
    assert_true(sentence.size > last->size || strcmp(sentence.text, last->text) > 0);
    last->size = 0;
    buffer_add(last, sentence.text, sentence.size);
    return true;
}

static bool count_sentence(void *user, valiant_text sentence) {
    (void)sentence;
    return ++*(size_t *)user < 1000;
}

/* These are too long for their packed heads to tell them apart. */
static void long_sentences_are_merged_too(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a'{70} X X X\nX -> 'a' | 'b' | 'a' 'b'", (Tuning){0});
    size_t count = 0;
    assert_ok(valiant_generate(specimen.grammar, NULL, compare_with_last, &specimen.text));
    assert_ok(valiant_generate(specimen.grammar, NULL, count_sentence, &count));
    assert_int_equal(count, 8 + 11 + 6 + 1);
    specimen_free(&specimen);
}

/* Each word is drawn in proportion to its derivations, to within five standard deviations. */
static bool check_draws(const char *grammar, size_t length) {
    enum { DRAWS = 1500 };
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    valiant_generate_options options = {.size = sizeof options, .random = true, .length = length};
    Harvest harvest = {.left = DRAWS};
    double counts[WORDS] = {0};
    double total = 0;
    char word[LONGEST + 2] = "";
    assert_ok(valiant_generate(specimen.grammar, &options, reap, &harvest));
    for (size_t i = 0; i == 0 || next_word(word, 3, length); i++)
        if (strlen(word) == length && specimen_parse(&specimen, word))
            total += counts[i] = strtod(specimen_count(&specimen), NULL);
    assert_int_equal(harvest.left, total > 0 ? 0 : DRAWS);
    for (size_t i = 0; i < WORDS && total > 0; i++) {
        double expected = DRAWS * counts[i] / total;
        if (fabs((double)harvest.seen[i] - expected) > 5 * sqrt(expected) + (expected > 0 ? 3 : 0))
            fail_msg("word %d by\n%s", (int)i, grammar);
    }
    specimen_free(&specimen);
    return total > 0;
}

static void draws_are_uniform_over_derivations(void **state) {
    (void)state;
    static RandomGrammar grammar;
    Random random = {13};
    size_t drawn = 0;
    for (size_t i = 0; i < GRAMMARS; i++) {
        Features features = random_features(&random);
        features.unit_cycles = false;
        random_grammar(&random, features, &grammar);
        drawn += check_draws(grammar.text, i % (LONGEST + 1));
    }
    assert_true(drawn > GRAMMARS / 3);
}

static bool parse_drawn(void *user, valiant_text sentence) {
    assert_int_equal(sentence.size, 2 * 1501 - 1);
    assert_true(specimen_parse(user, sentence.text));
    return false;
}

static void counts_may_pass_the_range_of_a_double(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a' S S | 'b' | 'c' | 'd' | 'e'", (Tuning){0});
    valiant_generate_options options = {.size = sizeof options, .random = true, .length = 1501};
    assert_ok(valiant_generate(specimen.grammar, &options, parse_drawn, &specimen));
    assert_non_null(specimen.result);
    specimen_free(&specimen);
}

static bool is_ambiguous(Specimen *specimen, const char *input) {
    return specimen_parse(specimen, input) && strcmp(specimen_count(specimen), "1") != 0;
}

/* Gives whether some short word is ambiguous. If none is, lint would spend all of its budget. */
static bool check_ambiguity(const char *grammar) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    char word[LONGEST + 2] = "";
    bool found = is_ambiguous(&specimen, word);
    while (!found && next_word(word, 3, LONGEST)) found = is_ambiguous(&specimen, word);
    if (found) {
        valiant_lint *lint = NULL;
        assert_ok(valiant_grammar_lint(specimen.grammar, &lint));
        if (!lint->ambiguous.text || lint->unambiguous_below != strlen(word) ||
            !is_ambiguous(&specimen, lint->ambiguous.text))
            fail_msg("'%s' by\n%s", word, grammar);
        valiant_lint_free(lint);
    }
    specimen_free(&specimen);
    return found;
}

static void lint_finds_a_shortest_ambiguous_sentence(void **state) {
    (void)state;
    static RandomGrammar grammar;
    Random random = {17};
    size_t found = 0;
    for (int i = 0; i < GRAMMARS; i++) {
        Features features = random_features(&random);
        features.boolean = i % 4 == 0;
        random_grammar(&random, features, &grammar);
        found += check_ambiguity(grammar.text);
    }
    assert_true(found > GRAMMARS / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(listings_have_each_short_sentence_once),
        cmocka_unit_test(long_sentences_are_merged_too),
        cmocka_unit_test(draws_are_uniform_over_derivations),
        cmocka_unit_test(counts_may_pass_the_range_of_a_double),
        cmocka_unit_test(lint_finds_a_shortest_ambiguous_sentence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
