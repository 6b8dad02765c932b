/* A batch gives each input its own answer once, however the inputs are shared out. */
#include "support/specimen.h"

#include <string.h>

enum { INPUTS = 40000, LARGE = 1 << 20 };

/* Opening brackets, then as many closing ones: a slice is a sentence if it is centred. */
static char brackets[LARGE + 2];
static valiant_text inputs[INPUTS];
static uint8_t visits[INPUTS], accepted[INPUTS];

static valiant_text slice(size_t opening, size_t closing) {
    return (valiant_text){brackets + sizeof brackets / 2 - opening, opening + closing};
}

static void note_answer(void *user, size_t index, valiant_status status, valiant_result *result) {
    (void)user;
    visits[index]++;
    accepted[index] = status == VALIANT_OK ? valiant_result_accepted(result) : (uint8_t)status;
}

static Specimen threaded_specimen(unsigned threads) {
    Specimen specimen = specimen_make("S -> '(' S ')' | ''", (Tuning){0});
    valiant_parser_options options = {.size = sizeof options, .threads = threads};
    valiant_parser_free(specimen.parser);
    assert_ok(valiant_parser_create(specimen.grammar, &options, &specimen.parser));
    memset(brackets, '(', sizeof brackets / 2);
    memset(brackets + sizeof brackets / 2, ')', sizeof brackets / 2);
    memset(visits, 0, sizeof visits);
    return specimen;
}

static void each_input_is_answered_once(void **state) {
    (void)state;
    Specimen specimen = threaded_specimen(3);
    size_t tokens = 0;
    for (size_t i = 0; i < INPUTS; i++) {
        inputs[i] = i == 1000 ? slice(LARGE / 2, LARGE / 2) : slice(i % 5, i % 4);
        tokens += inputs[i].size;
    }
    valiant_parse_batch(specimen.parser, inputs, INPUTS, note_answer, NULL);
    for (size_t i = 0; i < INPUTS; i++) {
        assert_int_equal(visits[i], 1);
        assert_int_equal(accepted[i], i % 5 == i % 4);
    }
    assert_int_equal(valiant_parser_stats(specimen.parser)->tokens, tokens);
    assert_true(specimen_parse(&specimen, "(())"));
    specimen_free(&specimen);
}

static void an_input_past_the_limit_does_not_stop_the_others(void **state) {
    (void)state;
    Specimen specimen = threaded_specimen(2);
    valiant_text three[] = {slice(1, 1), {brackets, VALIANT_MAX_INPUT + 1}, slice(2, 2)};
    valiant_parse_batch(specimen.parser, three, COUNT_OF(three), note_answer, NULL);
    assert_memory_equal(accepted, ((uint8_t[]){true, VALIANT_TOO_LARGE, true}), COUNT_OF(three));
    specimen_free(&specimen);
}

static void batch_after_batch_takes_no_more_memory(void **state) {
    (void)state;
    Specimen specimen = threaded_specimen(1);
    size_t peak = 0;
    for (size_t i = 0; i < 200; i++) inputs[i] = slice(i, i + i % 2);
    for (size_t round = 0; round < 12; round++) {
        valiant_parse_batch(specimen.parser, inputs, 200, note_answer, NULL);
        if (round == 2) peak = valiant_context_peak_memory(specimen.context);
    }
    assert_int_equal(valiant_context_peak_memory(specimen.context), peak);
    specimen_free(&specimen);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_input_is_answered_once),
        cmocka_unit_test(an_input_past_the_limit_does_not_stop_the_others),
        cmocka_unit_test(batch_after_batch_takes_no_more_memory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
