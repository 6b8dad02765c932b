/* Repairs: that each leads past its error, that they depend on no tuning, and what they cost. */
#include "support/earley.h"
#include "support/random_grammar.h"
#include "support/specimen.h"

#include "query/repair/repair.h"

#include <string.h>

static RandomGrammar grammar;
static Earley earley;

enum { WAYS = 4, TUNINGS = WAYS * WAYS * WAYS, MOST_LETTERS = 4096 };

static Specimen tuned_specimen(const char *text, uint32_t way) {
    Tuning tuning = {way % WAYS, way / WAYS % WAYS, way / WAYS / WAYS % WAYS};
    Specimen specimen = specimen_make(text, tuning);
    valiant_parser_options options = {.size = sizeof options, .threads = 1 + way / WAYS % 2};
    valiant_parser_free(specimen.parser);
    assert_ok(parser_create_tuned(specimen.grammar, &options, tuning, &specimen.parser));
    return specimen;
}

/* A sentence, if there is one of about that length, with some letters changed, dropped or added. */
static void draw_input(Random *random, size_t length, uint32_t faults, char *input) {
    if (!random_sentence(random, &grammar, length, input))
        random_sentence(random, &grammar, ++length, input);
    for (; faults > 0; faults--) {
        length = strlen(input);
        size_t at = random_below(random, (uint32_t)length + 1);
        uint32_t change = at == length ? 0 : random_below(random, 3);
        if (change == 0) memmove(input + at + 1, input + at, length - at + 1);
        if (change == 1) memmove(input + at, input + at + 1, length - at);
        if (change != 1) input[at] = (char)('a' + random_below(random, 4));
    }
}

/* ---- Each repair leads past its error ------------------------------------------------------- */

/* An input of letters, with the repairs so far. */
typedef struct {
    const char *input;
    char letters[MOST_LETTERS];
    size_t read, written; /* of the input and of `letters`, up to the end of the last repair */
} Mended;

static void mend(Mended *mended, const Recovery *recovery) {
    const Repair *repair = &recovery->repair;
    for (size_t s = 0, inserted = 0; s < repair->splices.count; s++) {
        Splice splice = repair->splices.items[s];
        assert_in_range(splice.first, mended->read, splice.end);
        assert_true(splice.end > splice.first || splice.inserted > 0);
        assert_true(mended->written + splice.inserted + strlen(mended->input) < MOST_LETTERS);

        while (mended->read < splice.first)
            mended->letters[mended->written++] = mended->input[mended->read++];
        for (uint32_t i = 0; i < splice.inserted; i++) {
            valiant_text text = recovery->inventory.of_kind[repair->kinds.items[inserted++]].text;
            assert_int_equal(text.size, 1);
            mended->letters[mended->written++] = text.text[0];
        }
        mended->read = splice.end;
    }
    const char *rest = mended->input + mended->read;
    memcpy(mended->letters + mended->written, rest, strlen(rest) + 1);
}

/* The first error of some letters, or NONE. It is Earley's where that oracle can tell. */
static uint32_t first_error(Specimen *judge, const char *letters) {
    size_t length = strlen(letters);
    if (length <= MAX_EARLEY_TOKENS && !judge->grammar->bnf.boolean) {
        earley_read_letters(&earley, letters, length);
        return earley_accepts(&earley, length) ? NONE : earley.length;
    }

    const valiant_rejection *rejection = NULL;
    if (specimen_parse(judge, letters)) return NONE;
    assert_ok(valiant_result_explain(judge->result, (valiant_reporter){0}, &rejection));
    return (uint32_t)rejection->offset;
}

/* Gives the number of repairs. */
static size_t check_repairs(Specimen *specimen, Specimen *judge, const char *input) {
    static Mended mended;
    Recovery recovery;
    size_t repairs = 0;
    if (specimen_parse(specimen, input)) return 0;
    mended = (Mended){.input = input};
    assert_ok(recovery_begin(specimen->result, &recovery));

    for (; !recovery.fits; repairs++) {
        uint32_t error = recovery.error.length;
        assert_ok(recovery_go_on(&recovery));
        if (recovery.repair.splices.count == 0 && specimen->grammar->bnf.boolean) break;
        mend(&mended, &recovery);

        size_t next = recovery.fits ? NONE : recovery.error.length - mended.read + mended.written;
        if (first_error(judge, mended.letters) != next ||
            (!recovery.fits && recovery.error.length <= error))
            fail_msg("'%s' does not lead past %u of '%s' in\n%s", mended.letters, (unsigned)error,
                     input, grammar.text);
    }
    recovery_free(&recovery);
    return repairs;
}

static void check_grammars(uint32_t grammars, uint32_t length, uint32_t faults, bool boolean) {
    size_t with_several = 0;
    for (uint32_t seed = 0; seed < grammars; seed++) {
        Random random = {(uint64_t)length << 32 | seed};
        Features features = random_features(&random);
        features.boolean = boolean;
        random_grammar(&random, features, &grammar);
        Specimen specimen = tuned_specimen(grammar.text, seed % TUNINGS);
        Specimen judge = specimen_make(grammar.text, (Tuning){0});
        assert_true(judge.grammar->bnf.boolean || earley_load(&earley, &judge.grammar->written));

        char input[MOST_LETTERS];
        draw_input(&random, length / 2 + random_below(&random, length / 2), faults, input);
        with_several += check_repairs(&specimen, &judge, input) > 1;
        specimen_free(&specimen);
        specimen_free(&judge);
    }
    assert_true(with_several > grammars / 10);
}

static void repairs_lead_past_their_errors(void **state) {
    (void)state;
    check_grammars(2 * TUNINGS, 40, 4, false);
}

static void repairs_lead_past_errors_in_later_bands(void **state) {
    (void)state;
    check_grammars(12, 600, 4, false);
}

static void repairs_lead_past_errors_under_conjunctions(void **state) {
    (void)state;
    check_grammars(TUNINGS, 40, 4, true);
}

/* The edit may lie well before the error. */
static void one_fault_takes_one_edit(void **state) {
    (void)state;
    size_t repaired = 0;
    for (uint32_t seed = 0; seed < 200; seed++) {
        Random random = {seed};
        char input[MOST_LETTERS];
        random_grammar(&random, random_features(&random), &grammar);
        if (!random_sentence(&random, &grammar, 20, input)) continue;
        Specimen specimen = specimen_make(grammar.text, (Tuning){0});
        input[random_below(&random, 20)] = (char)('a' + random_below(&random, 3));

        if (!specimen_parse(&specimen, input)) {
            Recovery recovery;
            assert_ok(recovery_begin(specimen.result, &recovery));
            assert_ok(recovery_go_on(&recovery));
            assert_true(recovery.fits);
            assert_int_equal(recovery.repair.splices.count, 1);
            Splice splice = recovery.repair.splices.items[0];
            assert_true(splice.end - splice.first <= 1 && splice.inserted <= 1);
            recovery_free(&recovery);
            repaired++;
        }
        specimen_free(&specimen);
    }
    assert_true(repaired > 20);
}

/* ---- Work ----------------------------------------------------------------------------------- */

static const char NESTED[] =
    "%tokens chars\n"
    "Value -> [0-9]+ | '\"' [a-z ]* '\"' | '[' Items? ']' | '{' Pairs? '}'\n"
    "Items -> Value (',' Value)*\n"
    "Pairs -> [a-z]+ ':' Value (',' Pairs)?\n";

/* A list of `count` items, among which `faults` are spread. */
static void write_list(Buffer *text, size_t count, size_t faults) {
    static const char *const wrong[] = {"{a:[1,2,3,b:\"x y\"},", "{a:1,2,3],b:\"x y\"},",
                                        "{a:[1,2,3]b:\"x y\"},", "{a:[1,2,3],b:x y\"},",
                                        "{a:[1,2,3]]]]]]]],b:7},"};
    size_t gap = faults ? count / faults : count + 1;
    buffer_add_string(text, "[");
    for (size_t i = 0; i < count; i++)
        buffer_add_string(text, faults && i % gap == gap / 2 ? wrong[i / gap % COUNT_OF(wrong)]
                                                             : "{a:[1,2,3],b:\"x y\"},");
    buffer_add_string(text, "0]");
    assert_ok(text->status);
}

typedef struct {
    size_t errors;
    uint64_t steps, cells, places;
    bool fits;
} Cost;

static Cost measure(Specimen *specimen, const Buffer *text) {
    Cost cost = {0};
    Recovery recovery;
    uint64_t cells_before = valiant_parser_stats(specimen->parser)->cells;
    if (!specimen_parse(specimen, buffer_string(text))) {
        assert_ok(recovery_begin(specimen->result, &recovery));
        do {
            assert_ok(recovery_go_on(&recovery));
            cost.errors++;
            cost.places = cost.places * 31 + recovery.resumed + recovery.position;
        } while (!recovery.fits && recovery.repair.splices.count > 0);
        cost.steps = recovery.work.spent;
        cost.fits = recovery.fits;
        recovery_free(&recovery);
    }
    cost.cells = valiant_parser_stats(specimen->parser)->cells - cells_before;
    return cost;
}

static void ten_errors_cost_little_more_than_none(void **state) {
    (void)state;
    Specimen specimen = specimen_make(NESTED, (Tuning){0});
    Buffer right = {.context = specimen.context};
    Buffer wrong = right;
    write_list(&right, 50000, 0);
    write_list(&wrong, 50000, 10);

    Cost none = measure(&specimen, &right);
    Cost ten = measure(&specimen, &wrong);
    assert_int_equal(none.errors, 0);
    assert_int_equal(ten.errors, 10);
    assert_true(ten.fits);
    assert_in_range(ten.cells, none.cells, 3 * none.cells);
    assert_in_range(ten.steps, 1, wrong.size / 2);

    buffer_free(&right);
    buffer_free(&wrong);
    specimen_free(&specimen);
}

static void the_work_on_noise_is_bounded(void **state) {
    (void)state;
    static const char pool[] = "[[]{}:,\"1a";
    Specimen specimen = specimen_make(NESTED, (Tuning){0});
    Buffer noise = {.context = specimen.context};
    Random random = {1};
    buffer_add_string(&noise, "[[[[[[[[");
    for (size_t i = 0; i < 200000; i++)
        buffer_add(&noise, &pool[random_below(&random, sizeof pool - 1)], 1);

    Cost cost = measure(&specimen, &noise);
    assert_true(cost.errors > 10);
    assert_in_range(cost.steps, 1, repair_allowance((uint32_t)noise.size) + (1U << 16));
    buffer_free(&noise);
    specimen_free(&specimen);
}

static void no_tuning_changes_a_repair_or_its_work(void **state) {
    (void)state;
    Cost first = {0};
    for (uint32_t way = 0; way < TUNINGS; way += 7) {
        Specimen specimen = tuned_specimen(NESTED, way);
        Buffer text = {.context = specimen.context};
        write_list(&text, 100, 5);

        Cost cost = measure(&specimen, &text);
        if (way == 0) first = cost;
        assert_int_equal(cost.errors, 5);
        assert_int_equal(cost.places, first.places);
        assert_int_equal(cost.steps, first.steps);
        buffer_free(&text);
        specimen_free(&specimen);
    }
}

/* ---- The public function -------------------------------------------------------------------- */

static void errors_keep_what_the_reporter_is_told(void **state) {
    (void)state;
    Specimen specimen = specimen_make("S -> ('let' 'x' '=' 'y' ';')*", (Tuning){0});
    const valiant_error *const *errors = NULL;
    const valiant_rejection *rejection = NULL;
    size_t count = 0;
    assert_false(specimen_parse(&specimen, "let x y ; let x = y ; ; let x = y"));

    assert_ok(
        valiant_result_errors(specimen.result, 9, specimen_reporter(&specimen), &errors, &count));
    assert_int_equal(count, 3);
    assert_int_equal(errors[1]->rejection->offset, 22);
    assert_int_equal(errors[1]->message->column, 23);
    assert_string_equal(errors[1]->notes[errors[1]->note_count - 1]->text, "delete ';'");
    assert_non_null(strstr(buffer_string(&specimen.text), errors[2]->message->text));

    assert_ok(valiant_result_explain(specimen.result, (valiant_reporter){0}, &rejection));
    assert_int_equal(rejection->offset, errors[0]->rejection->offset);
    assert_int_equal(valiant_result_errors(specimen.result, 0, (valiant_reporter){0}, NULL, NULL),
                     VALIANT_BAD_ARGUMENT);

    assert_true(specimen_parse(&specimen, ""));
    assert_ok(valiant_result_errors(specimen.result, 9, (valiant_reporter){0}, &errors, &count));
    assert_int_equal(count, 0);
    specimen_free(&specimen);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repairs_lead_past_their_errors),
        cmocka_unit_test(repairs_lead_past_errors_in_later_bands),
        cmocka_unit_test(repairs_lead_past_errors_under_conjunctions),
        cmocka_unit_test(one_fault_takes_one_edit),
        cmocka_unit_test(ten_errors_cost_little_more_than_none),
        cmocka_unit_test(the_work_on_noise_is_bounded),
        cmocka_unit_test(no_tuning_changes_a_repair_or_its_work),
        cmocka_unit_test(errors_keep_what_the_reporter_is_told)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
