/* Comparing and near misses, against Earley's algorithm or the parser on every short word. */
#include "support/earley.h"
#include "support/heap.h"
#include "support/random_grammar.h"
#include "support/specimen.h"
#include "support/words.h"

#include <stdio.h>
#include <stdlib.h>

enum { LONGEST = 5, WORDS = 364 /* of a, b and c, up to that length */ };

/* By a word's place in the order of next_word. */
typedef struct {
    bool has[WORDS];
} Truth;

static Truth find_truth(Specimen *specimen) {
    static Earley earley;
    bool has_oracle = earley_load(&earley, &specimen->grammar->written);
    char word[LONGEST + 2] = "";
    Truth truth;
    size_t index = 0;
    do {
        size_t length = strlen(word);
        if (has_oracle) earley_read_letters(&earley, word, length);
        truth.has[index++] = has_oracle ? earley.length == length && earley_accepts(&earley, length)
                                        : specimen_parse(specimen, word);
    } while (next_word(word, 3, LONGEST));
    return truth;
}

/* Blanks are skipped. */
static size_t index_of(valiant_text word) {
    size_t index = 0;
    for (size_t i = 0; i < word.size; i++) {
        if (word.text[i] == ' ') continue;
        assert_in_range(word.text[i], 'a', 'c');
        index = 3 * index + (size_t)(word.text[i] - 'a') + 1;
    }
    return index;
}

static valiant_comparison *compare_up_to(const Specimen *x, const Specimen *y, size_t length) {
    valiant_compare_options options = {
        .size = sizeof options, .bounded = true, .max_length = length};
    valiant_comparison *comparison = NULL;
    assert_ok(valiant_grammar_compare(x->grammar, y->grammar, &options, &comparison));
    return comparison;
}

/* Gives the length of the first difference, or LONGEST + 1. */
static size_t check_pair(const char *first, const char *second) {
    Specimen specimens[] = {specimen_make(first, (Tuning){0}), specimen_make(second, (Tuning){0})};
    Truth truths[] = {find_truth(&specimens[0]), find_truth(&specimens[1])};
    size_t index = 0;
    while (index < WORDS && truths[0].has[index] == truths[1].has[index]) index++;
    valiant_difference right = VALIANT_SAME;
    if (index < WORDS) right = truths[0].has[index] ? VALIANT_MISSING : VALIANT_EXTRA;

    valiant_comparison *found = compare_up_to(&specimens[0], &specimens[1], LONGEST);
    if (found->difference != right || (right != VALIANT_SAME && index_of(found->word) != index))
        fail_msg("word %d, between\n%s\nand\n%s", (int)index, first, second);
    size_t length = found->same_below;
    assert_int_equal(length, right == VALIANT_SAME ? LONGEST + 1 : found->length);
    assert_true(found->every_spelling && !found->drawn);

    valiant_comparison_free(found);
    specimen_free(&specimens[0]);
    specimen_free(&specimens[1]);
    return length;
}

/* Changes one quoted letter, which often makes a difference only in longer words, or none. */
static void mutate(Random *random, const RandomGrammar *grammar, char *text) {
    memcpy(text, grammar->text, grammar->size + 1);
    for (int tries = 0; tries < 200; tries++) {
        char *at = text + random_below(random, (uint32_t)grammar->size);
        if (at[0] != '\'' || at[1] < 'a' || at[1] > 'c' || at[2] != '\'') continue;
        at[1] = (char)('a' + (at[1] - 'a' + 1) % 3);
        return;
    }
}

static void the_first_difference_is_that_of_brute_force(void **state) {
    (void)state;
    static RandomGrammar grammars[2];
    static char mutant[MAX_RANDOM_TEXT];
    Random random = {16};
    size_t by_length[LONGEST + 2] = {0};
    for (int i = 0; i < 100; i++) {
        Features features = random_features(&random);
        features.boolean = i % 3 == 0;
        random_grammar(&random, features, &grammars[i % 2]);
        mutate(&random, &grammars[i % 2], mutant);
        by_length[check_pair(grammars[i % 2].text, mutant)]++;
        if (i % 4 == 3 && !strstr(grammars[0].text, "%tokens") == !strstr(mutant, "%tokens"))
            by_length[check_pair(grammars[0].text, mutant)]++;
    }
    for (size_t length = 0; length < COUNT_OF(by_length); length++)
        assert_true(by_length[length] > 0);
}

/* A grammar against the list of its own short sentences tests every one of them. */
static void a_grammar_equals_the_list_of_its_sentences(void **state) {
    (void)state;
    static RandomGrammar grammar;
    Random random = {61};
    for (int i = 0; i < 50; i++) {
        Features features = random_features(&random);
        features.boolean = i % 2;
        random_grammar(&random, features, &grammar);
        Specimen specimen = specimen_make(grammar.text, (Tuning){0});
        Truth truth = find_truth(&specimen);

        Buffer *list = &specimen.text;
        char word[LONGEST + 2] = "";
        size_t index = 0;
        buffer_format(list, "%%tokens chars\nS -> 'a'{%d}", LONGEST + 1);
        do {
            if (truth.has[index++]) buffer_format(list, " | '%s'", word);
        } while (next_word(word, 3, LONGEST));
        assert_int_equal(check_pair(grammar.text, buffer_string(list)), LONGEST + 1);
        specimen_free(&specimen);
    }
}

/* ---- Near misses ---------------------------------------------------------------------------- */

static bool note_word(void *user, valiant_text word) {
    size_t index = index_of(word);
    assert_in_range(index, 0, WORDS - 1);
    assert_false(((Truth *)user)->has[index]);
    return ((Truth *)user)->has[index] = true;
}

/* Whether the truth has the word with one letter deleted, replaced or inserted. */
static bool is_near(const Truth *truth, const char *word) {
    static const char *const insertions[] = {"", "a", "b", "c"};
    size_t length = strlen(word);
    for (size_t at = 0; at <= length; at++)
        for (size_t edit = 1; edit < (at < length ? 8 : 4); edit++) {
            char near[2 * LONGEST + 4];
            (void)snprintf(near, sizeof near, "%.*s%s%s", (int)at, word, insertions[edit % 4],
                           word + at + edit / 4);
            if (truth->has[index_of((valiant_text){near, strlen(near)})]) return true;
        }
    return false;
}

static size_t check_near_misses(const char *grammar) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    valiant_generate_options options = {
        .size = sizeof options, .bounded = true, .max_length = LONGEST};
    Truth truth = find_truth(&specimen);
    Truth listed = {{0}};
    assert_ok(valiant_generate(specimen.grammar, &options, note_word, &listed));
    assert_memory_equal(&listed, &truth, sizeof truth);

    Truth misses = {{0}};
    options.rejected = true;
    options.max_length = LONGEST - 1;
    assert_ok(valiant_generate(specimen.grammar, &options, note_word, &misses));
    char word[LONGEST + 2] = "";
    size_t index = 0;
    size_t count = 0;
    do {
        if (misses.has[index] != (!truth.has[index] && is_near(&truth, word)))
            fail_msg("'%s' by\n%s", word, grammar);
        count += misses.has[index++];
    } while (next_word(word, 3, LONGEST - 1));
    specimen_free(&specimen);
    return count;
}

static void near_misses_are_all_the_rejected_edits(void **state) {
    (void)state;
    static RandomGrammar grammar;
    static char text[MAX_RANDOM_TEXT + 64];
    Random random = {7};
    size_t misses = 0;
    for (int i = 0; i < 24; i++) {
        Features features = random_features(&random);
        features.boolean = i % 4 == 0;
        features.weights = false;
        random_grammar(&random, features, &grammar);
        (void)snprintf(text, sizeof text, "%s\nS -> 'a' 'b' 'c' 'c' 'b' 'a'\n", grammar.text);
        misses += check_near_misses(text);
    }
    assert_true(misses > 300);
}

/* ---- Failed allocations --------------------------------------------------------------------- */

static bool count_a_few(void *user, valiant_text word) {
    (void)word;
    return ++*(size_t *)user % 3 != 0;
}

/* `*digest` sums up the answers. */
static Status ask(valiant_grammar *const grammars[2], bool bounded, size_t *digest) {
    valiant_compare_options bound = {.size = sizeof bound, .bounded = bounded, .max_length = 4};
    valiant_generate_options misses = {.size = sizeof misses, .rejected = true, .length = 2};
    TRY(valiant_generate(grammars[0], &misses, count_a_few, digest));
    misses.random = true;
    TRY(valiant_generate(grammars[0], &misses, count_a_few, digest));

    valiant_comparison *comparison = NULL;
    Status status = valiant_grammar_compare(grammars[0], grammars[1], &bound, &comparison);
    assert_int_equal(comparison != NULL, status == VALIANT_OK);
    if (!comparison) return status;
    assert_int_not_equal(comparison->difference, VALIANT_SAME);
    assert_int_equal(comparison->drawn, !bounded);
    *digest += 8 * hash_bytes(comparison->word.text, comparison->word.size);
    valiant_comparison_free(comparison);
    return VALIANT_OK;
}

static void sweep(const char *first, const char *second, bool bounded) {
    TestHeap heap = {0};
    valiant_context_options memory = heap_options(&heap);
    valiant_context *context = NULL;
    valiant_grammar *grammars[2];
    size_t right = 0;
    assert_ok(valiant_context_create(&memory, &context));
    assert_ok(valiant_grammar_load(context, first, strlen(first), NULL, &grammars[0]));
    assert_ok(valiant_grammar_load(context, second, strlen(second), NULL, &grammars[1]));
    assert_ok(ask(grammars, bounded, &right));

    size_t held = heap.live_bytes;
    for (size_t turn = 2, failed = true; failed; turn++) {
        size_t digest = 0;
        heap.fail_at = heap.requests + turn / 2;
        heap.lasting = turn % 2;
        heap.failed = false;
        Status status = ask(grammars, bounded, &digest);
        failed = heap.failed;
        assert_true(status == VALIANT_OK ? digest == right : failed && status == VALIANT_NO_MEMORY);
        assert_int_equal(heap.live_bytes, held);
    }

    valiant_grammar_free(grammars[0]);
    valiant_grammar_free(grammars[1]);
    valiant_context_free(context);
}

static void each_failed_allocation_is_survived(void **state) {
    (void)state;
    sweep("S -> S S | %i'if' | [a-z] & ~'q' | ''", "%tokens chars\nS -> ('if' | [a-z])*", true);
    sweep("%skip /#/\nS -> /a+/ 'b'", "%tokens lexemes\nS -> /a+/ 'b'", true);
    sweep("S -> 'a' 'b' | 'a'{101}", "S -> 'a' 'b'", false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_difference_is_that_of_brute_force),
        cmocka_unit_test(a_grammar_equals_the_list_of_its_sentences),
        cmocka_unit_test(near_misses_are_all_the_rejected_edits),
        cmocka_unit_test(each_failed_allocation_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
