/* Coverage, and the sentences that are made to reach it. */
#include "support/heap.h"
#include "support/specimen.h"

#include <string.h>

enum { MOST_ALTERNATIVES = 16, NAMES = 4 };

/* What some sentences use, and what the generator said that it could not. */
typedef struct {
    valiant_parser *parser;
    valiant_coverage *coverage;
    Status status;
    size_t sentences, warnings;
} Tally;

static Status count_sentence(Tally *tally, valiant_text sentence) {
    valiant_result *result = NULL;
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    TRY(valiant_parse(tally->parser, sentence.text, sentence.size, &result));
    assert_true(valiant_result_accepted(result));
    TRY(valiant_trees_create(result, &trees));
    Status status = valiant_trees_next(trees, &tree);
    if (status == VALIANT_OK) status = valiant_coverage_add(tally->coverage, tree);
    valiant_trees_free(trees);
    return status;
}

static bool take_sentence(void *user, valiant_text sentence) {
    Tally *tally = user;
    tally->status = count_sentence(tally, sentence);
    return tally->status == VALIANT_OK && ++tally->sentences < 40;
}

static void take_warning(void *user, const valiant_message *message) {
    assert_int_equal(message->severity, VALIANT_WARNING);
    ((Tally *)user)->warnings++;
}

/* Gives a bit for each alternative that stays unused: by the covering sentences, or by the first
 * few of all. */
static Status find_unused(const valiant_grammar *grammar, bool covering, uint32_t *unused) {
    Tally tally = {0};
    valiant_parser_options options = {.size = sizeof options, .threads = 1};
    valiant_reporter reporter = {take_warning, &tally};
    Status status = valiant_parser_create(grammar, &options, &tally.parser);
    if (status == VALIANT_OK) status = valiant_coverage_create(grammar, &tally.coverage);
    if (status == VALIANT_OK)
        status = covering ? valiant_generate_cover(grammar, reporter, take_sentence, &tally)
                          : valiant_generate(grammar, NULL, take_sentence, &tally);
    if (status == VALIANT_OK) status = tally.status;

    *unused = 0;
    size_t count = 0;
    for (size_t a = 0; status == VALIANT_OK && a < MOST_ALTERNATIVES; a++) {
        const valiant_alternative *alternative = valiant_coverage_alternative(tally.coverage, a);
        if (!alternative || alternative->uses > 0) continue;
        *unused |= 1U << a;
        count++;
    }
    if (status == VALIANT_OK && covering) assert_int_equal(tally.warnings, count);
    valiant_coverage_free(tally.coverage);
    valiant_parser_free(tally.parser);
    return status;
}

static uint32_t draw(uint64_t *state, uint32_t bound) {
    *state = *state * 6364136223846793005U + 1;
    return (uint32_t)(*state >> 33) % bound;
}

static void write_random_grammar(Buffer *text, uint64_t *state) {
    static const char *const SYMBOLS[] = {"A", "B", "C", "D", "'a'", "'b'", "'c'", "'a'?", "[ab]"};
    text->size = 0;
    buffer_add_string(text, "%tokens chars\n%start A\n");
    for (uint32_t rule = 0; rule < 2 * NAMES + 1; rule++) {
        buffer_format(text, "%s -> ''", SYMBOLS[rule % NAMES]);
        for (uint32_t left = draw(state, 4); left > 0; left--)
            buffer_format(text, " %s", SYMBOLS[draw(state, COUNT_OF(SYMBOLS))]);
        buffer_add_char(text, '\n');
    }
}

static void it_covers_all_that_the_shortest_sentences_do(void **state) {
    (void)state;
    valiant_context *context = NULL;
    assert_ok(valiant_context_create(NULL, &context));
    Buffer text = {.context = context};
    size_t whole = 0;
    size_t partial = 0;
    for (uint64_t round = 0, seed = 1; round < 40; round++) {
        valiant_grammar *grammar = NULL;
        write_random_grammar(&text, &seed);
        if (valiant_grammar_load(context, text.text, text.size, NULL, &grammar) != VALIANT_OK)
            continue;

        uint32_t by_cover = 0;
        uint32_t by_listing = 0;
        assert_ok(find_unused(grammar, true, &by_cover));
        assert_ok(find_unused(grammar, false, &by_listing));
        if (by_cover & ~by_listing) fail_msg("missed %x of\n%s", by_cover & ~by_listing, text.text);
        ++*(by_cover ? &partial : &whole);
        valiant_grammar_free(grammar);
    }
    assert_true(whole > 0 && partial > 0);
    buffer_free(&text);
    valiant_context_free(context);
}

static void a_tree_of_another_grammar_is_refused(void **state) {
    (void)state;
    Specimen one = specimen_make("S -> 'a'", (Tuning){0});
    Specimen other = specimen_make("S -> 'a'", (Tuning){0});
    Tally tally = {.parser = other.parser};
    assert_ok(valiant_coverage_create(one.grammar, &tally.coverage));
    assert_int_equal(count_sentence(&tally, (valiant_text){"a", 1}), VALIANT_BAD_ARGUMENT);
    assert_int_equal(valiant_coverage_alternative(tally.coverage, 0)->uses, 0);
    assert_null(valiant_coverage_alternative(tally.coverage, 1));
    valiant_coverage_free(tally.coverage);
    specimen_free(&one);
    specimen_free(&other);
}

static void sweep(const char *text, uint32_t right) {
    TestHeap heap = {0};
    valiant_context_options memory = heap_options(&heap);
    valiant_context *context = NULL;
    valiant_grammar *grammar = NULL;
    assert_ok(valiant_context_create(&memory, &context));
    assert_ok(valiant_grammar_load(context, text, strlen(text), NULL, &grammar));
    size_t held = heap.live_bytes;

    for (int lasting = 0; lasting < 2; lasting++) {
        heap.failed = true;
        for (size_t nth = 1; heap.failed; nth++) {
            heap.fail_at = heap.requests + nth;
            heap.lasting = lasting;
            heap.failed = false;
            uint32_t unused = 0;
            Status status = find_unused(grammar, true, &unused);
            assert_int_equal(heap.live_bytes, held);
            if (heap.failed && status == VALIANT_NO_MEMORY) continue;
            assert_ok(status);
            assert_int_equal(unused, right);
        }
    }
    valiant_grammar_free(grammar);
    valiant_context_free(context);
}

static void it_survives_each_failed_allocation(void **state) {
    (void)state;
    sweep("%left '+'\nS -> S '+' S | 'a' | U\nU -> 'u' U", 0xC);
    sweep("%token N\nS -> N | A\nA -> N '!'?\nN -> /[0-9]+/", 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_covers_all_that_the_shortest_sentences_do),
        cmocka_unit_test(a_tree_of_another_grammar_is_refused),
        cmocka_unit_test(it_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
