/* The reasons in a trace add up to the chart that the engine closes. */
#include "support/random_grammar.h"
#include "support/specimen.h"

#include <string.h>

enum { GRAMMARS = 200, LONGEST = 18, DEEPEST = 16 };

/* A bit for each name, which is one capital letter. */
typedef struct {
    uint32_t traced[LONGEST + 1][LONGEST + 1], charted[LONGEST + 1][LONGEST + 1];
    valiant_step calls[DEEPEST];
    size_t depth, reasons, cells;
} Record;

static uint32_t bit_of(const char *name) { return (uint32_t)1 << (name[0] - 'A'); }

static bool record_step(void *user, const valiant_step *step) {
    Record *record = user;
    valiant_step place = *step;
    if (step->kind == VALIANT_STEP_RETURN) {
        assert_true(record->depth > 0);
        place = record->calls[--record->depth];
    } else if (step->kind != VALIANT_STEP_TOKEN) {
        assert_true(record->depth < DEEPEST && step->reason_count == 0);
        record->calls[record->depth++] = *step;
    }
    for (size_t i = 0; i < step->reason_count; i++) {
        const valiant_reason *reason = step->reasons[i];
        assert_true(place.side == 1 && reason->number <= record->reasons);
        record->reasons += reason->number == record->reasons;
        if (reason->nonterminal) record->traced[place.row][place.column] |= bit_of(reason->symbol);
    }
    return true;
}

static bool record_cell(void *user, const valiant_cell *cell) {
    Record *record = user;
    record->cells++;
    for (size_t i = 0; i < cell->symbol_count; i++)
        record->charted[cell->from][cell->to] |= bit_of(cell->symbols[i]);
    return true;
}

static void traces_explain_exactly_the_chart(void **state) {
    (void)state;
    static RandomGrammar grammar;
    Random random = {19};
    size_t cells = 0;
    for (size_t i = 0; i < GRAMMARS; i++) {
        Features features = random_features(&random);
        Record record = {0};
        char input[LONGEST + 1];
        features.boolean = i % 3 == 0;
        random_grammar(&random, features, &grammar);
        random_sentence(&random, &grammar, i % (LONGEST + 1), input);
        Specimen specimen = specimen_make(grammar.text, (Tuning){0});
        specimen_parse(&specimen, input);
        assert_ok(valiant_result_trace(specimen.result, record_step, &record));
        assert_ok(valiant_result_cells(specimen.result, record_cell, &record));
        assert_int_equal(record.depth, 0);
        if (memcmp(record.traced, record.charted, sizeof record.traced) != 0)
            fail_msg("'%s' by\n%s", input, grammar.text);
        cells += record.cells;
        specimen_free(&specimen);
    }
    assert_true(cells > 10 * GRAMMARS);
}

static void long_inputs_are_not_traced(void **state) {
    (void)state;
    char input[VALIANT_MAX_TRACE + 2] = "";
    Specimen specimen = specimen_make("S -> 'a'*", (Tuning){0});
    memset(input, 'a', VALIANT_MAX_TRACE + 1);
    assert_true(specimen_parse(&specimen, input));
    assert_int_equal(valiant_result_trace(specimen.result, record_step, NULL), VALIANT_TOO_LARGE);
    specimen_free(&specimen);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(traces_explain_exactly_the_chart),
        cmocka_unit_test(long_inputs_are_not_traced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
