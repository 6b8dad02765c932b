/* Whole charts against plain CYK, under every choice of tiles, kernel, threads, form and masks. */
#include "chart/kernels/kernel.h"
#include "support/random_grammar.h"
#include "support/subject.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { LONGEST = 330, SPAN_WORDS = LONGEST / 64 + 1 };

/* Plain CYK on a binary form. For each symbol and position, where its spans end, and start. */
typedef struct {
    const Form *form;
    Word (*ends)[LONGEST + 1][SPAN_WORDS];
    Word (*starts)[LONGEST + 1][SPAN_WORDS];
} Cyk;

static bool cyk_has(const Cyk *cyk, uint32_t symbol, size_t i, size_t j) {
    return bits_has(cyk->ends[symbol][i], j);
}

static void cyk_add(Cyk *cyk, uint32_t symbol, size_t i, size_t j) {
    bits_add(cyk->ends[symbol][i], j);
    bits_add(cyk->starts[symbol][j], i);
}

static bool rule_matches(const Cyk *cyk, const FormRule *rule, size_t i, size_t j) {
    if (rule->conjuncts) {
        const Production *production = &cyk->form->bnf->productions.items[rule->production];
        for (uint32_t c = 0; c < production->length; c++)
            if (cyk_has(cyk, rule->conjuncts[c], i, j) != (c < production->positives)) return false;
        return true;
    }
    if (rule->left == NONE) return false;
    if (rule->right == NONE) return cyk_has(cyk, rule->left, i, j);
    return bits_meet(cyk->ends[rule->left][i], cyk->starts[rule->right][j], SPAN_WORDS);
}

static void cyk_fill_cell(Cyk *cyk, size_t i, size_t j) {
    const Form *form = cyk->form;
    for (uint32_t stratum = 0; stratum != NONE;) {
        uint32_t next = NONE;
        for (const FormRule *rule = form->rules.items; rule < form->rules.items + form->rules.count;
             rule++) {
            uint32_t own = form->symbols.items[rule->parent].stratum;
            if (own > stratum && own < next) next = own;
            if (own > stratum || cyk_has(cyk, rule->parent, i, j) || !rule_matches(cyk, rule, i, j))
                continue;
            cyk_add(cyk, rule->parent, i, j);
            next = stratum;
        }
        stratum = next;
    }
}

static void cyk_run(Cyk *cyk, const Form *form, const Alphabet *alphabet, Request request) {
    const Digraph *terminals = &alphabet->terminals_of;
    *cyk = (Cyk){form, calloc(form->symbols.count, sizeof *cyk->ends),
                 calloc(form->symbols.count, sizeof *cyk->starts)};
    if (!cyk->ends || !cyk->starts) abort();
    for (uint32_t s = 0; s < form->symbols.count; s++)
        for (size_t i = 0; i <= request.count; i++) {
            if (form->symbols.items[s].nullable) cyk_add(cyk, s, i, i);
            if (i == request.count) break;
            for (uint32_t t = terminals->first[request.kinds[i]];
                 t < terminals->first[request.kinds[i] + 1]; t++)
                if (terminals->to[t] == form->symbols.items[s].terminal) cyk_add(cyk, s, i, i + 1);
        }
    for (size_t j = 1; j <= request.count; j++)
        for (size_t i = j; i-- > 0;) cyk_fill_cell(cyk, i, j);
}

/* One grammar and input, with what CYK makes of them. */
typedef struct {
    Subject subject;
    const char *grammar, *input;
    Request request;
    Cyk cyk;
} Case;

static void expect(const Case *test, bool holds, const char *what) {
    if (!holds) fail_msg("%s\n%s\non \"%s\"", what, test->grammar, test->input);
}

/* Compares `own`, a symbol of the chart's form, with CYK's `symbol`, by columns and by rows. */
static void compare_symbol(const Case *test, Chart *chart, uint32_t own, uint32_t symbol) {
    for (uint32_t at = 0; at <= test->request.count; at++)
        for (int by_row = 0; by_row <= 1; by_row++) {
            Word found[SPAN_WORDS] = {0};
            Line line;
            assert_int_equal(by_row ? chart_row(chart, at, &line) : chart_column(chart, at, &line),
                             VALIANT_OK);
            for (size_t e = 0; e < line.count; e++) {
                if (e > 0 && line.entries[e - 1].position >= line.entries[e].position)
                    expect(test, false, "a line out of order");
                if (symbols_has(chart_symbols(chart, line.entries[e].set), own))
                    bits_add(found, line.entries[e].position);
            }
            if (cyk_has(&test->cyk, symbol, at, at)) bits_add(found, at);
            const Word *wanted = by_row ? test->cyk.ends[symbol][at] : test->cyk.starts[symbol][at];
            expect(test, memcmp(found, wanted, sizeof found) == 0, "a cell differs from CYK's");
        }
}

static void check_goal(const Case *test, Engine *engine, Goal goal) {
    const Form *plain = test->cyk.form;
    Request request = test->request;
    Chart *chart = NULL;
    request.goal = goal;
    assert_int_equal(chart_close(engine, request, &chart), VALIANT_OK);
    bool accepted = cyk_has(&test->cyk, plain->start, 0, request.count);
    expect(test, chart_length(chart) == (accepted ? request.count : NONE), "a wrong verdict");
    if (goal == GOAL_MATCHES) compare_symbol(test, chart, chart_form(chart)->start, plain->start);
    for (uint32_t s = 0; goal == GOAL_FULL && s < plain->symbols.count; s++)
        compare_symbol(test, chart, s, s);
    chart_free(chart);
}

static void check_engine(const Case *test, Random *random, Tuning tuning) {
    valiant_kernel kernel = (valiant_kernel)(1 + random_below(random, 3));
    Engine *engine = NULL;
    if (!kernel_choose(kernel)) kernel = VALIANT_KERNEL_PORTABLE;
    assert_int_equal(engine_create(test->subject.grammar, 1 + 2 * random_below(random, 2), kernel,
                                   tuning, &engine),
                     VALIANT_OK);
    check_goal(test, engine, GOAL_VERDICT);
    check_goal(test, engine,
               tuning.masks == MASKS_NONE && tuning.form == FORM_PLAIN ? GOAL_FULL : GOAL_MATCHES);
    engine_free(engine);
}

static void check_case(Random *random, const char *grammar, const char *input) {
    Case test = {.subject = subject_load("g.cfg", grammar), .grammar = grammar, .input = input};
    Form plain;
    test.request = subject_read(&test.subject, input, GOAL_VERDICT);
    assert_int_equal(form_build(&test.subject.grammar->bnf, &plain), VALIANT_OK);
    cyk_run(&test.cyk, &plain, &test.subject.grammar->alphabet, test.request);
    for (Tuning tuning = {.tiles = TILES_BEST}; tuning.tiles <= TILES_MIXED; tuning.tiles++) {
        check_engine(&test, random, (Tuning){tuning.tiles, FORM_PLAIN, MASKS_NONE});
        check_engine(&test, random, (Tuning){tuning.tiles, FORM_PLAIN, MASKS_GUIDE});
        check_engine(&test, random, (Tuning){tuning.tiles, FORM_ANCHORED, MASKS_GUIDE});
        check_engine(&test, random, (Tuning){tuning.tiles, FORM_PLAIN, MASKS_PREDICTED});
        check_engine(&test, random, (Tuning){tuning.tiles, FORM_BEST, MASKS_PREDICTED});
    }
    check_engine(&test, random, (Tuning){0});
    free(test.cyk.ends);
    free(test.cyk.starts);
    form_free(&plain);
    subject_free(&test.subject);
}

static void check_random(uint64_t seed, Features (*choose)(Random *)) {
    static const size_t lengths[] = {0, 1, 2, 5, 17, 63, 64, 65, 127, 128, 129, 200};
    static RandomGrammar grammar;
    const char *setting = getenv("VALIANT_TEST_ROUNDS");
    size_t rounds = setting ? strtoul(setting, NULL, 10) : 2;
    Random random = {seed};
    for (size_t round = 0; round < rounds * COUNT_OF(lengths); round++) {
        char input[LONGEST + 1];
        size_t length = lengths[round % COUNT_OF(lengths)];
        random_grammar(&random, choose(&random), &grammar);
        if (random_sentence(&random, &grammar, length, input) && length &&
            random_below(&random, 4) == 0)
            input[random_below(&random, (uint32_t)length)] = 'b';
        check_case(&random, grammar.text, input);
    }
}

static Features strict_cnf(Random *random) {
    (void)random;
    return (Features){.cnf = true};
}

static Features with_boolean_rules(Random *random) {
    Features features = random_features(random);
    features.boolean = true;
    return features;
}

static void cnf_charts_equal_cyk(void **state) {
    (void)state;
    check_random(1, strict_cnf);
}

static void general_charts_equal_cyk(void **state) {
    (void)state;
    check_random(2, random_features);
}

static void boolean_charts_equal_cyk(void **state) {
    (void)state;
    check_random(3, with_boolean_rules);
}

/* Long enough for threads, and for products that skip what is full. */
static void dense_charts_equal_cyk(void **state) {
    (void)state;
    static const char *const grammars[] = {
        "S -> S S | 'a' | 'b'",
        "S -> S S | 'a' S 'b' | 'b' S 'a' | 'a' 'b' | 'b' 'a'",
        "S -> X S X | X X\nX -> 'a' | 'b'",
    };
    Random random = {4};
    char input[LONGEST + 1] = {0};
    for (size_t g = 0; g < COUNT_OF(grammars); g++) {
        for (size_t i = 0; i < LONGEST; i++) input[i] = "ab"[random_below(&random, 2)];
        check_case(&random, grammars[g], input);
    }
}

/* One conjunct ends in a token that a verdict's chart leaves out, and the other in a stored cell.
 */
static void conjuncts_meet_after_an_omitted_token(void **state) {
    (void)state;
    Random random = {5};
    char input[LONGEST + 1] = {0};
    memset(input, 'a', 100);
    input[100] = 'b';
    input[101] = 'c';
    check_case(&random, "S -> L 'c' & X R\nL -> X 'b'\nR -> 'b' 'c'\nX -> X 'a' | 'a'", input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cnf_charts_equal_cyk),
        cmocka_unit_test(general_charts_equal_cyk),
        cmocka_unit_test(boolean_charts_equal_cyk),
        cmocka_unit_test(dense_charts_equal_cyk),
        cmocka_unit_test(conjuncts_meet_after_an_omitted_token),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
