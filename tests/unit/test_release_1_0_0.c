/* A program built against the header of 1.0.0, and linked with today's library. It uses every
 * function and struct, and leaves junk in the padding of its options. Never adapt it to a change.
 */
#include "release/1.0.0/valiant.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define OK(call) assert_int_equal(call, VALIANT_OK)
#define SOIL(options, last)                                                                        \
    memset((char *)&(options) + ((char *)(&(options).last + 1) - (char *)&(options)), 0xA5,        \
           (size_t)((char *)(&(options) + 1) - (char *)(&(options).last + 1)))

/* What the callbacks have seen. */
typedef struct {
    size_t calls, sum;
    char text[1024];
} Seen;

typedef struct {
    valiant_context *context;
    valiant_grammar *grammar;
    valiant_parser *parser;
} Objects;

static bool note(void *user, size_t number) {
    ((Seen *)user)->calls++;
    ((Seen *)user)->sum += number;
    return true;
}

static bool see_text(void *user, const char *text, size_t size) {
    Seen *seen = user;
    assert_true(seen->sum + size < sizeof seen->text);
    memcpy(seen->text + seen->sum, text, size);
    return note(user, size);
}

static void see_message(void *user, const valiant_message *message) {
    if (message->severity != VALIANT_ERROR) return;
    assert_true(message->text[0] && message->line == 1 && message->excerpt[message->caret] == 'y');
    note(user, message->column);
}

static void see_result(void *user, size_t index, valiant_status status, valiant_result *result) {
    note(user, status == VALIANT_OK && valiant_result_accepted(result) ? index : 0);
}

static bool see_match(void *user, const valiant_match *match) {
    assert_true(match->line == 1 && match->column == match->start + 1);
    assert_int_equal(match->end - match->start, match->text.size);
    return note(user, match->text.size);
}

static bool see_pair(void *user, const char *from, const char *to) {
    return see_text(user, from, 1) && see_text(user, to, 1);
}

static bool see_sentence(void *user, valiant_text text) {
    return !see_text(user, text.text, text.size);
}

static bool see_cell(void *user, const valiant_cell *cell) {
    assert_string_equal(cell->symbols[0], "S");
    return note(user, cell->to - cell->from);
}

static bool see_step(void *user, const valiant_step *step) {
    if (step->kind != VALIANT_STEP_TOKEN) return true;
    assert_true(step->column == step->row + 1 && step->reason_count > 0);
    assert_non_null(step->reasons[0]->symbol);
    return note(user, step->row);
}

static bool see_element(void *user, size_t row, size_t column, const void *element) {
    return note(user, *(const size_t *)element * (column - row));
}

static bool refuse(void *user, const char *stage, double done) {
    assert_true(stage[0] && done <= 1);
    return !note(user, 0);
}

static int create(void **state) {
    static Objects made;
    static const char text[] = "S -> S S [0.25] | 'x' [0.5] | 'z' [0.25]\nU -> 'x' [1]\n";
    valiant_context_options limits = {.size = sizeof limits, .max_memory = 1 << 28};
    valiant_grammar_options reading = {
        .size = sizeof reading, .start = "S", .tokens = VALIANT_TOKENS_CHARS, .for_lint = true};
    valiant_parser_options parsing = {.size = sizeof parsing, .threads = 1, .keep_chart = true};
    SOIL(reading, for_lint);
    SOIL(parsing, keep_chart);
    OK(valiant_context_create(&limits, &made.context));
    OK(valiant_grammar_load(made.context, text, strlen(text), &reading, &made.grammar));
    OK(valiant_parser_create(made.grammar, &parsing, &made.parser));
    *state = &made;
    return 0;
}

static int destroy(void **state) {
    Objects *made = *state;
    valiant_parser_free(made->parser);
    valiant_grammar_free(made->grammar);
    valiant_context_free(made->context);
    return 0;
}

static void context_and_progress(void **state) {
    Objects *made = *state;
    void *block = NULL;
    assert_int_equal(valiant_version()[0], VALIANT_VERSION[0]);
    assert_string_equal(valiant_status_text(VALIANT_CANCELLED), "cancelled");
    assert_int_equal(valiant_context_max_memory(made->context), 1 << 28);
    assert_true(valiant_context_peak_memory(made->context) > 0);
    assert_null(valiant_context_limit(made->context));
    assert_int_equal(valiant_context_resize(made->context, &block, 1 << 29), VALIANT_MEMORY_LIMIT);

    static char text[200005] = "S -> ";
    for (size_t i = 5; i < sizeof text; i++) text[i] = "'a' "[(i - 5) % 4];
    Seen seen = {0};
    valiant_context_options options = {.size = sizeof options, .progress = refuse, .user = &seen};
    valiant_context *context = NULL;
    valiant_grammar *grammar = NULL;
    OK(valiant_context_create(&options, &context));
    assert_int_equal(valiant_grammar_load(context, text, sizeof text, NULL, &grammar),
                     VALIANT_CANCELLED);
    assert_true(seen.calls > 0 && !grammar);
    valiant_context_free(context);
}

static void grammar_tools(void **state) {
    const valiant_grammar *grammar = ((Objects *)*state)->grammar;
    Seen seen[3] = {{0}};
    assert_int_equal(valiant_grammar_notation(grammar), VALIANT_NOTATION_PLAIN);
    assert_int_equal(valiant_grammar_tokens(grammar), VALIANT_TOKENS_CHARS);
    assert_string_equal(valiant_grammar_start(grammar), "S");
    assert_true(valiant_grammar_has_weights(grammar));

    valiant_cnf_options cnf = {.size = sizeof cnf};
    valiant_generate_options drawing = {.size = sizeof drawing, .random = true, .length = 4};
    SOIL(cnf, steps);
    OK(valiant_grammar_write(grammar, (valiant_writer){see_text, &seen[0]}));
    OK(valiant_grammar_write_cnf(grammar, &cnf, (valiant_writer){see_text, &seen[1]}));
    OK(valiant_generate(grammar, &drawing, see_sentence, &seen[2]));
    for (int i = 0; i < 2; i++) assert_non_null(strstr(seen[i].text, "S -> S S [0.25]\n"));
    assert_int_equal(strspn(seen[2].text, "xz"), 4);

    valiant_lint *lint = NULL;
    OK(valiant_grammar_lint(grammar, &lint));
    assert_true(lint->rules == 4 && lint->nonterminals == 2 && lint->terminals == 2);
    assert_true(lint->cnf && !lint->boolean && lint->finding_count == 1 && lint->effort_limit);
    assert_true(lint->ambiguous.size == 3 && lint->unambiguous_below == 3);
    const valiant_finding *finding = lint->findings[0];
    assert_true(finding->kind == VALIANT_FINDING_UNREACHABLE && finding->symbol[0] == 'U');
    assert_true(finding->message->line == 2 && finding->fix[0]);
    valiant_lint_free(lint);
}

static void check_trees(valiant_result *result) {
    valiant_trees *trees = NULL;
    const valiant_tree *tree = NULL;
    OK(valiant_trees_create(result, &trees));
    OK(valiant_trees_next(trees, &tree));
    valiant_node root = valiant_tree_root(tree);
    valiant_node left = valiant_node_child(tree, root);
    valiant_node right = valiant_node_sibling(tree, left);
    assert_int_equal(valiant_node_parent(tree, right), root);
    assert_string_equal(valiant_node_symbol(tree, left), "S");
    assert_int_equal(valiant_node_end(tree, left), valiant_node_start(tree, right));
    assert_int_equal(valiant_text_width(valiant_node_text(tree, root)), 3);
    valiant_trees_free(trees);
}

static void accepted_input(void **state) {
    valiant_result *result = NULL;
    const valiant_token *tokens = NULL;
    const char *count = NULL;
    size_t length = 0;
    double best = 0;
    double total = 0;
    bool ambiguous = false;
    bool infinite = true;
    Seen seen[2] = {{0}};
    OK(valiant_parse(((Objects *)*state)->parser, "xxx", 3, &result));
    OK(valiant_result_warnings(result, (valiant_reporter){0}));
    OK(valiant_result_verify(result, (valiant_reporter){0}));
    OK(valiant_result_ambiguous(result, (valiant_reporter){0}, &ambiguous));
    OK(valiant_result_infinite(result, (valiant_reporter){0}, &infinite));
    OK(valiant_result_count(result, &count));
    OK(valiant_result_score(result, &best, &total));
    OK(valiant_result_tokens(result, &tokens, &length));
    OK(valiant_result_cells(result, see_cell, &seen[0]));
    OK(valiant_result_trace(result, see_step, &seen[1]));
    assert_true(ambiguous && !infinite && strcmp(count, "2") == 0);
    assert_true(fabs(best + 4.852030) < 1e-5 && fabs(total + 4.158883) < 1e-5);
    assert_true(length == 3 && tokens[2].start == 2 && tokens[2].end == 3);
    assert_true(seen[0].calls == 6 && seen[0].sum == 10 && seen[1].calls == 3);
    check_trees(result);
}

static void rejections_and_searches(void **state) {
    valiant_parser *parser = ((Objects *)*state)->parser;
    valiant_result *result = NULL;
    const valiant_rejection *why = NULL;
    Seen seen[4] = {{0}};
    OK(valiant_parse(parser, "xy", 2, &result));
    OK(valiant_result_explain(result, (valiant_reporter){see_message, &seen[0]}, &why));
    assert_true(why->line == 1 && why->column == 2 && why->offset == 1 && why->can_end);
    assert_true(why->found.text[0] == 'y' && why->expected_count == 2);
    assert_true(why->expected[1].first.text[0] == 'z' && !why->expected[1].last.text);

    valiant_parse_batch(parser, (valiant_text[]){{"x", 1}, {"y", 1}, {"z", 1}}, 3, see_result,
                        &seen[1]);
    OK(valiant_find(parser, "yxzyx", 5, VALIANT_FIND_LONGEST, see_match, &seen[2]));
    OK(valiant_paths(parser, "p x q\n", 6, (valiant_reporter){0}, see_pair, &seen[3]));
    assert_true(seen[0].sum == 2 && seen[1].sum == 2 && seen[2].sum == 3);
    assert_string_equal(seen[3].text, "pq");
    const valiant_stats *stats = valiant_parser_stats(parser);
    assert_true(stats->tokens >= 5 && stats->kernel[0] && stats->threads == 1);
}

static void either(void *user, void *sum, const void *term) {
    (void)user;
    *(size_t *)sum |= *(const size_t *)term;
}

static void both(void *user, void *product, const void *x, const void *y) {
    (void)user;
    *(size_t *)product = *(const size_t *)x & *(const size_t *)y;
}

static void matrices(void **state) {
    const size_t bits[] = {0, 1};
    valiant_algebra algebra = {sizeof algebra, sizeof *bits, bits, either, both, NULL, NULL};
    valiant_matrix *w = NULL;
    valiant_matrix *y = NULL;
    Seen seen = {0};
    OK(valiant_matrix_create(((Objects *)*state)->context, &algebra, 3, 3, &w));
    OK(valiant_matrix_create(((Objects *)*state)->context, &algebra, 3, 3, &y));
    for (size_t i = 0; i < 2; i++) OK(valiant_matrix_set(w, i, i + 1, &bits[1]));
    OK(valiant_matrix_set(y, 2, 0, &bits[1]));
    OK(valiant_matrix_closure(w));
    OK(valiant_matrix_completion(w, y, w));
    OK(valiant_matrix_visit(w, see_element, &seen));
    assert_true(seen.calls == 3 && seen.sum == 4);
    assert_int_equal(*(const size_t *)valiant_matrix_get(y, 0, 2), 1);
    valiant_matrix_free(y);
    valiant_matrix_free(w);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(context_and_progress), cmocka_unit_test(grammar_tools),
        cmocka_unit_test(accepted_input), cmocka_unit_test(rejections_and_searches),
        cmocka_unit_test(matrices)};
    return cmocka_run_group_tests(tests, create, destroy);
}
