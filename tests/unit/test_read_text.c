/* Encodings, limits and arguments: what loading does for every notation. */
#include "grammar/print.h"
#include "support/read_cases.h"
#include "support/reading.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static Reading read_bytes(void **state, const char *bytes, size_t size, valiant_notation notation) {
    return reading_make(*state, (valiant_text){bytes, size},
                        (valiant_grammar_options){.notation = notation});
}

/* Takes the reading. `text` must occur in its rules if it loaded, and else in its messages. */
static void expect(Reading reading, Status status, const char *text) {
    assert_int_equal(reading.status, status);
    assert_non_null(
        strstr(buffer_string(status == VALIANT_OK ? &reading.rules : &reading.messages), text));
    reading_free(&reading);
}

static void eight_bit_text(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"\xEF\xBB\xBFS -> a", "%start S; S -> 'a'", NULL},
        {"S\xC2\xA0->\xC2\xA0x\xE3\x80\x80y\xE2\x80\x8B", "S -> 'x' 'y'", NULL},
        {"# Zo\xEB\nS -> 'x' # na\xEFve", "S -> 'x'", NULL},
        {"s = %x41 ; Zo\xEB", "s -> 'A'", NULL},
        {"# Zo\xEB\nS -> Zo\xEB", "S -> 'Zo\xC3\xAB'", "2:8: warning: the file is not UTF-8"},
        {"S -> \x93x\x94", "S -> 'x'", "1:6: warning: the file is not UTF-8"},
        {"S \xA1\xFA a b c", NULL, "1:3: warning: the file is not UTF-8"},
        {"S -> x\033y", NULL, "1:7: error: U+001B is a control character"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void wide_text(void **state) {
    static const char little[] = "\xFF\xFES\0\x92\x21x\0";
    static const char big[] = "\xFE\xFF\0S\x21\x92\0x";
    static const char broken[] = "\xFF\xFES\0\x92\x21\x00\xD8x\0";
    expect(read_bytes(state, little, sizeof little - 1, 0), VALIANT_OK, "S -> 'x'\n");
    expect(read_bytes(state, big, sizeof big - 1, 0), VALIANT_OK, "S -> 'x'\n");
    expect(read_bytes(state, broken, sizeof broken - 1, 0), VALIANT_BAD_GRAMMAR,
           "1:3: error: the file is not valid UTF-16");
    expect(read_bytes(state, "S -> abc\0def", 12, 0), VALIANT_BAD_GRAMMAR,
           "1:9: error: this is no text file");
}

static Reading read_nested(void **state, valiant_notation notation, const char *head,
                           const char *open, const char *close, size_t depth) {
    Buffer text = {.context = *state};
    buffer_add_string(&text, head);
    for (size_t i = 0; i < depth; i++) buffer_add_string(&text, open);
    buffer_add_string(&text, "\"1\"");
    for (size_t i = 0; i < depth; i++) buffer_add_string(&text, close);
    Reading reading = read_bytes(state, text.text, text.size, notation);
    buffer_free(&text);
    return reading;
}

static void nesting_has_a_limit(void **state) {
    static const struct {
        valiant_notation notation;
        const char *head, *open, *close;
    } forms[] = {{VALIANT_NOTATION_PLAIN, "S -> ", "(", " 'b' | 'c')*"},
                 {VALIANT_NOTATION_ABNF, "s = ", "[", "]"},
                 {VALIANT_NOTATION_EBNF, "s = ", "{", "}"},
                 {VALIANT_NOTATION_GBNF, "root ::= ", "(", ")"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        for (size_t past = 0; past < 2; past++)
            expect(read_nested(state, forms[i].notation, forms[i].head, forms[i].open,
                               forms[i].close, MAX_NESTING + past),
                   past ? VALIANT_BAD_GRAMMAR : VALIANT_OK, past ? "limit of 1000" : "'1'");
    expect(read_nested(state, 0, "S -> ", "", "?", 100000), VALIANT_BAD_GRAMMAR, "limit of 1000");
}

static void size_has_a_limit(void **state) {
    char *bytes = calloc(VALIANT_MAX_GRAMMAR + 1, 1);
    assert_non_null(bytes);
    expect(read_bytes(state, bytes, VALIANT_MAX_GRAMMAR + 1, 0), VALIANT_TOO_LARGE, "64 MiB");
    free(bytes);
}

static void bad_arguments_are_refused(void **state) {
    expect(read_bytes(state, "S -> a", 6, VALIANT_NOTATION_ANTLR + 1), VALIANT_BAD_ARGUMENT, "");
    expect(read_bytes(state, NULL, 1, 0), VALIANT_BAD_ARGUMENT, "");
    expect(read_bytes(state, NULL, 0, 0), VALIANT_BAD_GRAMMAR, "no rules");
}

/* Every name and terminal of up to three awkward pieces is printed so that it reads back. */
static void any_symbol_reloads(void **state) {
    static const char *const pieces[] = {"",  "a", "1",  "'",        "\"",          "\\",
                                         " ", "-", ">",  "<",        "|",           "#",
                                         "$", ";", "\n", "\xCE\xB5", "\xE2\x80\x99"};
    const size_t count = COUNT_OF(pieces);
    for (size_t i = 1; i < count * count * count; i++) {
        Buffer symbol = {.context = *state};
        Buffer text = {.context = *state};
        buffer_format(&symbol, "%s%s%s", pieces[i % count], pieces[i / count % count],
                      pieces[i / count / count]);
        print_directives(&text, symbol.text, VALIANT_TOKENS_CHARS, false, false);
        print_name(&text, symbol.text);
        buffer_add_string(&text, " -> 'x' ");
        print_name(&text, symbol.text);
        buffer_add_string(&text, " ");
        print_terminal(&text, &(Terminal){.word = symbol.text, .word_size = (uint32_t)symbol.size});
        buffer_add_string(&text, "\n");
        Reading reading = read_bytes(state, text.text, text.size, 0);
        assert_string_equal(buffer_string(&reading.rules), text.text);
        reading_free(&reading);
        buffer_free(&symbol);
        buffer_free(&text);
    }
}

static int make_context(void **state) {
    Context *context = NULL;
    Status status = valiant_context_create(NULL, &context);
    *state = context;
    return status != VALIANT_OK;
}

static int free_context(void **state) {
    valiant_context_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eight_bit_text),
        cmocka_unit_test(wide_text),
        cmocka_unit_test(nesting_has_a_limit),
        cmocka_unit_test(size_has_a_limit),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(any_symbol_reloads),
    };
    return cmocka_run_group_tests(tests, make_context, free_context);
}
