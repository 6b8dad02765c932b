/* Verdicts, the places of errors and the expected tokens, against Earley's algorithm. */
#include "support/earley.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <string.h>

static RandomGrammar grammar;
static Earley earley;

enum { TILE_WAYS = 4, FORM_WAYS = 4, MASK_WAYS = 4, TUNINGS = TILE_WAYS * FORM_WAYS * MASK_WAYS };

static bool is_listed(const valiant_rejection *rejection, char letter) {
    for (size_t i = 0; i < rejection->expected_count; i++) {
        valiant_expected item = rejection->expected[i];
        const char *last = item.last.text ? item.last.text : item.first.text;
        if (*item.first.text <= letter && letter <= *last) return true;
    }
    return false;
}

/* What valiant tells differently from the oracle, or NULL. */
static const char *disagreement(Specimen *specimen, const char *input) {
    size_t length = strlen(input);
    if (specimen_parse(specimen, input) != earley_accepts(&earley, length)) return "the verdict";
    if (earley_accepts(&earley, length)) return NULL;
    const valiant_rejection *rejection = NULL;
    assert_ok(valiant_result_explain(specimen->result, specimen_reporter(specimen), &rejection));
    if (rejection->offset != earley.length || rejection->column != earley.length + 1)
        return "the place";
    if (rejection->found.text != (earley.length < length ? input + earley.length : NULL))
        return "what was found";
    if (rejection->can_end != earley_accepts(&earley, earley.length)) return "whether it can end";
    for (const char *letter = "abcd"; *letter; letter++)
        if (is_listed(rejection, *letter) != earley_expects(&earley, (valiant_text){letter, 1}))
            return "what was expected";
    return NULL;
}

/* Random letters fail at once, so most inputs are sentences with a change late in them. */
static void draw_input(Random *random, size_t length, char *input) {
    if (!random_sentence(random, &grammar, length, input))
        random_sentence(random, &grammar, ++length, input);
    size_t at = length - 1 - random_below(random, random_below(random, (uint32_t)length + 1) + 1);
    uint32_t change = random_below(random, 4);
    if (at >= length || change == 0) return;
    if (change == 1) input[at] = '\0';
    if (change == 2) input[at] = (char)('a' + random_below(random, 4));
    if (change == 3) memmove(input + at, input + at + 1, length - at);
}

static Specimen tuned_specimen(uint32_t way, unsigned threads) {
    Tuning tuning = {way % TILE_WAYS, way / TILE_WAYS % FORM_WAYS, way / TILE_WAYS / FORM_WAYS};
    Specimen specimen = specimen_make(grammar.text, tuning);
    valiant_parser_options options = {.size = sizeof options, .threads = threads};
    valiant_parser_free(specimen.parser);
    assert_ok(parser_create_tuned(specimen.grammar, &options, tuning, &specimen.parser));
    return specimen;
}

static void compare(uint32_t grammars, size_t inputs, uint32_t shortest, uint32_t longest) {
    size_t accepted = 0;
    size_t late = 0;
    for (uint32_t seed = 0; seed < grammars; seed++) {
        Random random = {(uint64_t)longest << 32 | seed};
        random_grammar(&random, random_features(&random), &grammar);
        Specimen specimen = tuned_specimen(seed % TUNINGS, 1 + seed / TUNINGS % 2);
        assert_true(earley_load(&earley, &specimen.grammar->written));
        for (size_t i = 0; i < inputs; i++) {
            char input[MAX_EARLEY_TOKENS + 1];
            draw_input(&random, shortest + random_below(&random, longest - shortest), input);
            earley_read_letters(&earley, input, strlen(input));
            const char *fault = disagreement(&specimen, input);
            if (fault)
                fail_msg("%s is wrong under tuning %u for '%s' in\n%s", fault, seed % TUNINGS,
                         input, grammar.text);
            accepted += earley_accepts(&earley, strlen(input));
            late += !earley_accepts(&earley, strlen(input)) && earley.length > longest / 3;
        }
        specimen_free(&specimen);
    }
    assert_true(accepted > grammars * inputs / 20);
    assert_true(late > grammars * inputs / 20);
}

static void short_inputs_fail_where_earley_does(void **state) {
    (void)state;
    compare(10 * TUNINGS, 12, 0, 12);
}

static void inputs_across_tiles_fail_where_earley_does(void **state) {
    (void)state;
    compare(2 * TUNINGS, 3, 60, 200);
}

static const valiant_rejection *rejection_of(Specimen *specimen, const char *input) {
    const valiant_rejection *rejection = NULL;
    assert_false(specimen_parse(specimen, input));
    assert_ok(valiant_result_explain(specimen->result, (valiant_reporter){0}, &rejection));
    return rejection;
}

static void the_offset_is_in_the_input_as_given(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'caf\xC3\xA9' 'noir'", (Tuning){0});
    const valiant_rejection *rejection = rejection_of(&specimen, "\r\n caf\xE9 lait");
    assert_int_equal(rejection->line, 2);
    assert_int_equal(rejection->column, 7);
    assert_int_equal(rejection->offset, 8);
    assert_int_equal(rejection_of(&specimen, "\xEF\xBB\xBF\r\n caf\xC3\xA9 lait")->offset, 12);
    specimen_free(&specimen);
}

static void an_accepted_input_has_nothing_to_explain(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> 'a'", (Tuning){0});
    const valiant_rejection *rejection = rejection_of(&specimen, "");
    assert_true(specimen_parse(&specimen, "a"));
    assert_int_equal(valiant_result_explain(specimen.result, (valiant_reporter){0}, &rejection),
                     VALIANT_BAD_ARGUMENT);
    assert_null(rejection);
    specimen_free(&specimen);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(short_inputs_fail_where_earley_does),
                                       cmocka_unit_test(inputs_across_tiles_fail_where_earley_does),
                                       cmocka_unit_test(the_offset_is_in_the_input_as_given),
                                       cmocka_unit_test(an_accepted_input_has_nothing_to_explain)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
