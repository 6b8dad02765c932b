/* What a program that embeds the library meets: its own tokens, and messages in its own terms. */
#include "valiant.h"

#include "support/heap.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    valiant_context *context;
    valiant_grammar *grammar;
    valiant_parser *parser;
    valiant_result *result;
    char told[2048];
} Host;

static void keep_message(void *user, const valiant_message *message) {
    Host *host = user;
    size_t size = strlen(host->told);
    (void)snprintf(host->told + size, sizeof host->told - size, "%s%zu:%zu: %s\n",
                   message->file ? message->file : "", message->line, message->column,
                   message->text);
}

static valiant_status host_start(Host *host, const valiant_context_options *memory,
                                 const char *rules, valiant_grammar_options options) {
    valiant_parser_options one_thread = {.size = sizeof one_thread, .threads = 1};
    *host = (Host){.context = NULL};
    options.size = sizeof options;
    options.reporter = (valiant_reporter){keep_message, host};
    valiant_status status = valiant_context_create(memory, &host->context);
    if (status == VALIANT_OK)
        status =
            valiant_grammar_load(host->context, rules, strlen(rules), &options, &host->grammar);
    return status ? status : valiant_parser_create(host->grammar, &one_thread, &host->parser);
}

static void host_load(Host *host, const char *rules) {
    assert_int_equal(host_start(host, NULL, rules, (valiant_grammar_options){.size = 0}),
                     VALIANT_OK);
}

static void host_end(Host *host) {
    valiant_parser_free(host->parser);
    valiant_grammar_free(host->grammar);
    valiant_context_free(host->context);
}

/* Tells up to `most` errors, in place of all that was told before. */
static valiant_status host_parse(Host *host, const char *text, const valiant_input_token *tokens,
                                 size_t count, size_t most) {
    host->told[0] = '\0';
    valiant_status status =
        valiant_parse_tokens(host->parser, text, strlen(text), tokens, count, &host->result);
    if (status != VALIANT_OK) return status;
    return valiant_result_errors(host->result, most, (valiant_reporter){keep_message, host}, NULL,
                                 NULL);
}

#define assert_told(host, text, tokens, most, messages)                                            \
    do {                                                                                           \
        assert_int_equal(host_parse(host, text, tokens, COUNT(tokens), most), VALIANT_OK);         \
        assert_string_equal((host)->told, messages);                                               \
    } while (0)

/* One language, as the tokens of four kinds of grammar. */
static const char *const SUMS[] = {
    "S -> 'NUM' '+' 'NUM' 'END'", "%token NUM END\n%%\nS: NUM '+' NUM END;",
    "%token NUM END\nS -> NUM '+' NUM END\nNUM -> [0-9]+\nEND -> ';'",
    "grammar G; tokens { END } s : NUM '+' NUM END ; NUM : [0-9]+ ; PLUS : '+' ;"};

static const char SUM[] = "one\n + two words";
static const valiant_input_token SUM_TOKENS[] = {
    {"NUM", 0, 3}, {NULL, 5, 6}, {"NUM", 7, 16}, {"END", 16, 16}};

static valiant_node leaf_under(const valiant_tree *tree, valiant_node node) {
    while (valiant_node_symbol(tree, node)) node = valiant_node_child(tree, node);
    return node;
}

static void a_tree_has_the_callers_spelling_and_places(void **state) {
    (void)state;
    for (size_t g = 0; g < COUNT(SUMS); g++) {
        Host host;
        valiant_trees *trees = NULL;
        const valiant_tree *tree = NULL;
        host_load(&host, SUMS[g]);
        assert_told(&host, SUM, SUM_TOKENS, 1, "");
        assert_int_equal(valiant_result_verify(host.result, (valiant_reporter){NULL, NULL}),
                         VALIANT_OK);
        assert_int_equal(valiant_trees_create(host.result, &trees), VALIANT_OK);
        assert_int_equal(valiant_trees_next(trees, &tree), VALIANT_OK);

        valiant_node node = valiant_node_child(tree, valiant_tree_root(tree));
        for (size_t i = 0; i < COUNT(SUM_TOKENS); i++, node = valiant_node_sibling(tree, node)) {
            valiant_node leaf = leaf_under(tree, node);
            assert_int_equal(valiant_node_token(tree, leaf), i);
            assert_int_equal(valiant_node_start(tree, leaf), SUM_TOKENS[i].start);
            assert_int_equal(valiant_node_line(tree, leaf), i == 0 ? 1 : 2);
            assert_ptr_equal(valiant_node_text(tree, leaf).text, SUM + SUM_TOKENS[i].start);
            assert_int_equal(valiant_node_text(tree, leaf).size,
                             SUM_TOKENS[i].end - SUM_TOKENS[i].start);
        }
        assert_int_equal(node, VALIANT_NO_NODE);
        valiant_trees_free(trees);
        host_end(&host);
    }
}

static void messages_name_the_callers_tokens(void **state) {
    (void)state;
    static const valiant_input_token twice[] = {{"NUM", 0, 3}, {"NUM", 7, 10}};
    static const valiant_input_token early[] = {
        {"NUM", 0, 3}, {"END", 3, 3}, {"+", 5, 6}, {"NUM", 7, 10}, {"END", 16, 16}};
    static const valiant_input_token strange[] = {{"NUM", 0, 3}, {"MINUS", 5, 6}};
    for (size_t g = 0; g < COUNT(SUMS); g++) {
        Host host;
        const valiant_rejection *rejection = NULL;
        host_load(&host, SUMS[g]);
        assert_told(&host, SUM, early, 5, "1:4: unexpected END, expected '+'\n0:0: delete 'END'\n");
        assert_told(&host, SUM, strange, 1, "2:2: unknown token MINUS '+', expected '+'\n");
        assert_told(&host, SUM, twice, 1, "2:4: unexpected NUM 'two', expected '+'\n");

        assert_int_equal(
            valiant_result_explain(host.result, (valiant_reporter){NULL, NULL}, &rejection),
            VALIANT_OK);
        assert_int_equal(rejection->token, 1);
        assert_int_equal(rejection->offset, 7);
        host_end(&host);
    }
}

static void a_terminal_is_found_by_name_text_or_spelling(void **state) {
    (void)state;
    static const valiant_input_token named[] = {{"IF", 0, 2}, {"Name", 3, 4}, {"/#+/", 5, 6}};
    static const valiant_input_token spelt[] = {{NULL, 0, 2}, {NULL, 3, 4}, {NULL, 5, 6}};
    static const valiant_input_token slip[] = {{"if", 0, 2}, {"nmae", 3, 4}};
    Host host;
    host_load(&host, "%token Name\nS -> %i'if' Name /#+/\nName -> [a-z]+");
    assert_told(&host, "?? ? ?", named, 1, "");
    assert_told(&host, "If x #", spelt, 1, "");
    assert_told(&host, "if x", slip, 1, "1:4: unknown token nmae 'x', expected Name\n");

    /* The parser then reads text as before. */
    assert_int_equal(valiant_parse(host.parser, "if y ##", 7, &host.result), VALIANT_OK);
    assert_true(valiant_result_accepted(host.result));
    host_end(&host);
}

static void misplaced_tokens_are_refused(void **state) {
    (void)state;
    static const valiant_input_token pairs[][2] = {
        {{"a", 0, 2}, {"a", 1, 3}}, {{"a", 0, 1}, {"a", 3, 2}}, {{"a", 0, 1}, {"a", 2, 4}}};
    Host host;
    host_load(&host, "%tokens words\nS -> 'a'*");
    for (size_t i = 0; i < COUNT(pairs); i++) {
        assert_int_equal(host_parse(&host, "a a", pairs[i], 2, 1), VALIANT_BAD_ARGUMENT);
        assert_null(host.result);
    }
    assert_int_equal(host_parse(&host, "a", NULL, 1, 1), VALIANT_BAD_ARGUMENT);
    assert_int_equal(host_parse(&host, "not read", NULL, 0, 1), VALIANT_OK);
    assert_true(valiant_result_accepted(host.result));
    host_end(&host);

    host_load(&host, "S -> [a-z]");
    assert_int_equal(host_parse(&host, "a", pairs[1], 1, 1), VALIANT_UNSUPPORTED);
    host_end(&host);
}

/* ---- Options in messages -------------------------------------------------------------------- */

static const char *const BROKEN[] = {"'"};

static const struct {
    const char *rules, *input, *for_command, *for_library;
    valiant_grammar_options options;
} ADVICE[] = {
    {"S -> a S | empty", "", "say --epsilon", "say options.epsilon = ", {.size = 0}},
    {"a ::= \"x\"", "", "use --start", "use options.start", {.notation = VALIANT_NOTATION_GBNF}},
    {"%%\n", "", "by --with", "by options.with", {.file_name = "scan.l"}},
    {"S -> 'a'", "", "--rule1:", "options.rules1:", {.rules = BROKEN, .rule_count = 1}},
    {"S -> 'a'", "", "--skip1:", "options.skips1:", {.skips = BROKEN, .skip_count = 1}},
    {"S -> [a-z] [a-z]", "a b", "--tokens words", "VALIANT_TOKENS_WORDS", {.size = 0}},
    {"S -> 'a'", "a\na\n", "--lines takes", "parse each line", {.size = 0}},
    {"S -> '--start' | '--rule' '--start'",
     "--rule --rule",
     "'--rule', expected '--start'",
     "'--rule', expected '--start'",
     {.tokens = VALIANT_TOKENS_WORDS}}};

static void only_the_command_is_told_of_its_options(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * COUNT(ADVICE); i++) {
        Host host;
        valiant_context_options caller = {.size = sizeof caller, .for_command = i % 2};
        const char *input = ADVICE[i / 2].input;
        const char *wanted = i % 2 ? ADVICE[i / 2].for_command : ADVICE[i / 2].for_library;
        if (host_start(&host, &caller, ADVICE[i / 2].rules, ADVICE[i / 2].options) == VALIANT_OK &&
            valiant_parse(host.parser, input, strlen(input), &host.result) == VALIANT_OK)
            (void)valiant_result_explain(host.result, (valiant_reporter){keep_message, &host},
                                         NULL);

        if (!strstr(host.told, wanted)) fail_msg("no \"%s\" in: %s", wanted, host.told);
        if (!strstr(wanted, "--")) assert_null(strstr(host.told, "--"));
        host_end(&host);
    }
}

/* ---- Failed allocations --------------------------------------------------------------------- */

/* After each failure, the same parser must still give the right messages. */
static void sweep(const char *rules, const char *text, const valiant_input_token *tokens,
                  size_t count, const char *messages) {
    for (size_t nth = 1, failed = true; failed; nth++) {
        TestHeap heap = {0};
        valiant_context_options memory = heap_options(&heap);
        Host host;
        assert_int_equal(host_start(&host, &memory, rules, (valiant_grammar_options){.size = 0}),
                         VALIANT_OK);

        heap.fail_at = heap.requests + nth;
        valiant_status status = host_parse(&host, text, tokens, count, 1);
        failed = heap.failed;
        heap.fail_at = 0;
        if (failed && status == VALIANT_NO_MEMORY)
            status = host_parse(&host, text, tokens, count, 1);
        assert_int_equal(status, VALIANT_OK);
        assert_string_equal(host.told, messages);
        host_end(&host);
        assert_int_equal(heap.live_blocks, 0);
    }
}

static void each_failed_allocation_is_survived(void **state) {
    (void)state;
    static const char rules[] = "%token Name\nS -> %i'while' E | E\nName -> [a-z]+\n"
                                "E -> Name | '(' E ')' | ('-' | '!' | '~' | '*' | '&') E";
    static const valiant_input_token open[] = {{"WHILE", 0, 1}, {"(", 2, 3}, {NULL, 3, 4}};
    static const valiant_input_token slip[] = {{NULL, 0, 4}, {"Name", 5, 6}};
    sweep(rules, "w (x", open, 2, "1:4: unexpected end of input, expected E\n");
    sweep(rules, "w (x", open, 3,
          "1:5: unexpected end of input, expected ')'\n1:3: this '(' is not closed\n");
    sweep(
        rules, "whle x", slip, 2,
        "1:6: unexpected Name 'x', expected end of input\n0:0: did you mean 'while' for 'whle'?\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tree_has_the_callers_spelling_and_places),
        cmocka_unit_test(messages_name_the_callers_tokens),
        cmocka_unit_test(a_terminal_is_found_by_name_text_or_spelling),
        cmocka_unit_test(misplaced_tokens_are_refused),
        cmocka_unit_test(only_the_command_is_told_of_its_options),
        cmocka_unit_test(each_failed_allocation_is_survived)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
