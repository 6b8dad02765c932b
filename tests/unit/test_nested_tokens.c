/* Token rules that nest or count take linear work, or else soon stop at a limit. */
#include "lexer/lexemes/scanner.h"
#include "support/heap.h"
#include "support/specimen.h"

#include <string.h>

#define LAZY_NOTE "grammar N; s : T*; T : '(*' (T | .)*? '*)'; W : ' ' -> skip;"

/* A piece of text, so many times. */
typedef struct {
    const char *text;
    size_t times;
} Run;

typedef struct {
    Status status;
    const char *limit;
    size_t size, tokens;
    size_t visits;    /* to threads */
    uint64_t overrun; /* bytes */
} Outcome;

static void add_costs(const Matcher *matcher, Outcome *outcome) {
    if (!matcher) return;
    outcome->visits += matcher->dfa.subsets.work;
    outcome->overrun += matcher->overrun + matcher->narrow_overrun;
    add_costs(matcher->loose, outcome);
    add_costs(matcher->narrow, outcome);
}

static Outcome cut(const char *grammar, Run first, Run second) {
    Specimen specimen = specimen_make(grammar, (Tuning){0});
    Buffer *text = &specimen.text;
    for (size_t i = 0; i < first.times + second.times; i++)
        buffer_add_string(text, i < first.times ? first.text : second.text);

    Tokens tokens = {.alphabet = &specimen.grammar->alphabet};
    Outcome outcome = {.status = tokens_read(&tokens, text->text, text->size, true, NULL),
                       .size = text->size};
    outcome.tokens = tokens.count;
    outcome.limit = valiant_context_limit(specimen.grammar->context);
    add_costs(&tokens.scanner->matcher, &outcome);
    tokens_free(&tokens);
    specimen_free(&specimen);
    return outcome;
}

static void balanced_nesting_is_linear(void **state) {
    (void)state;
    Outcome outcome = cut(LAZY_NOTE, (Run){"(* a ", 10000}, (Run){"*) ", 10000});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
    assert_in_range(outcome.visits, outcome.size, 100 * outcome.size);
}

static void unbalanced_nesting_keeps_every_reading(void **state) {
    (void)state;
    Outcome outcome = cut(LAZY_NOTE, (Run){"(*", 200}, (Run){" *)", 3});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
}

static void an_unclosed_nest_is_one_unknown_token(void **state) {
    (void)state;
    Outcome outcome = cut(LAZY_NOTE, (Run){"(*", 50000}, (Run){"", 0});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
    assert_in_range(outcome.visits, 1, 10 * outcome.size);
}

static void unclosed_openings_are_read_a_short_way(void **state) {
    (void)state;
    Outcome outcome =
        cut("grammar N; s : (T | '{')*; T : '{' (T | .)*? '}';", (Run){"{", 50000}, (Run){"", 0});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, outcome.size);
    assert_in_range(outcome.overrun, outcome.size, 40 * outcome.size);
}

static void a_count_that_falls_short_is_read_only_twice(void **state) {
    (void)state;
    Outcome outcome = cut("%token T\nS -> T\nT -> /x{50000}/", (Run){"x", 49999}, (Run){"", 0});
    assert_ok(outcome.status);
    assert_int_equal(outcome.tokens, 1);
    assert_in_range(outcome.visits, outcome.size, 9 * outcome.size);
}

static void quadratic_work_stops_at_a_limit(void **state) {
    (void)state;
    Outcome crowded = cut(LAZY_NOTE, (Run){"(*", 3000}, (Run){" *)", 1});
    assert_int_equal(crowded.status, VALIANT_TOO_LARGE);
    assert_non_null(strstr(crowded.limit, "readings at once"));

    Outcome reread =
        cut("%token T\nS -> (T | 'x')*\nT -> /x{30000}/", (Run){"x", 29999}, (Run){"", 0});
    assert_int_equal(reread.status, VALIANT_TOO_LARGE);
    assert_non_null(strstr(reread.limit, "reread"));
}

/* Builds a lexicon of keywords, and uses the loose and the narrow matcher. */
static Status cut_with_every_helper(Grammar *grammar, const Buffer *text) {
    Tokens tokens = {.alphabet = &grammar->alphabet};
    Status status = find_keywords(grammar->alphabet.lexer, &grammar->alphabet.arena, 1);
    if (status == VALIANT_OK) status = tokens_read(&tokens, text->text, text->size, true, NULL);
    if (status == VALIANT_OK) {
        assert_int_equal(tokens.count, 2);
        assert_non_null(tokens.scanner->matcher.loose);
        assert_non_null(tokens.scanner->matcher.narrow);
    }
    tokens_free(&tokens);
    return status;
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    static const char GRAMMAR[] = LAZY_NOTE " K : 'key';";
    Status status = VALIANT_NO_MEMORY;
    for (size_t nth = 1; status != VALIANT_OK; nth++) {
        TestHeap heap = {0};
        valiant_context_options memory = heap_options(&heap);
        Context *context = NULL;
        Grammar *grammar = NULL;
        assert_ok(valiant_context_create(&memory, &context));
        assert_ok(valiant_grammar_load(context, GRAMMAR, strlen(GRAMMAR), NULL, &grammar));
        Buffer text = {.context = context};
        for (int i = 0; i < 300; i++) buffer_add_string(&text, i < 150 ? "(*" : "*)");
        buffer_add_string(&text, " key");

        heap.fail_at = heap.requests + nth;
        status = cut_with_every_helper(grammar, &text);
        assert_int_equal(status, heap.failed ? VALIANT_NO_MEMORY : VALIANT_OK);
        buffer_free(&text);
        valiant_grammar_free(grammar);
        valiant_context_free(context);
        assert_int_equal(heap.live_blocks, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(balanced_nesting_is_linear),
        cmocka_unit_test(unbalanced_nesting_keeps_every_reading),
        cmocka_unit_test(an_unclosed_nest_is_one_unknown_token),
        cmocka_unit_test(unclosed_openings_are_read_a_short_way),
        cmocka_unit_test(a_count_that_falls_short_is_read_only_twice),
        cmocka_unit_test(quadratic_work_stops_at_a_limit),
        cmocka_unit_test(every_allocation_may_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
