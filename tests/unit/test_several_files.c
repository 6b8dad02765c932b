/* Grammars in several files, through the library: ANTLR's errors, the files that are asked for,
 * and each allocation failed in turn. */
#include "support/heap.h"
#include "support/reading.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static const struct {
    const char *name, *text;
} FILES[] = {
    {"dir/L.g4", "lexer grammar L; import Base; options { caseInsensitive = true; }\n"
                 "tokens { T } channels { C }\n"
                 "OPEN : '<' -> pushMode(M) ; É : 'é' [\\p{Nd}a-c] ; Z : '!' -> type(EOF) ;\n"
                 "mode M; SHUT : '>' -> type(T), popMode ; GAP : ' ' {x}? -> channel(C) ;"},
    {"dir/Base.g4", "lexer grammar Base; import L; OPEN : '(' ; fragment F : ~('a'..'f') ;"},
    {"dir/Both.g4", "grammar Both; s : 'if' ID ; ID : [a-z]+ ;"},
    {"dir/Bad.g4", "lexer grammar Bad;\nA : B ;"},
    {"host.abnf", "host = word *(\".\" word)\nword = 1*ALPHA\n"},
    {"more.abnf", "host =/ 1*HEXDIG\n"},
    {"tokens.cfg", "%token ID\n%skip /#.*/\n%left '-'\nID -> /[a-z]+/\n"}};

static valiant_status serve(void *user, const char *name, valiant_text *bytes) {
    if (user) buffer_format(user, "%s ", name);
    if (strcmp(name, "dir/Locked.g4") == 0) return VALIANT_CANCELLED;
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        if (strcmp(FILES[i].name, name) == 0)
            *bytes = (valiant_text){FILES[i].text, strlen(FILES[i].text)};
    return VALIANT_OK;
}

static Reading read_g4(Context *context, const char *text, Buffer *asked) {
    return reading_make(
        context, (valiant_text){text, strlen(text)},
        (valiant_grammar_options){.file_name = "dir/G.g4", .files = {serve, asked}});
}

static void bad_grammars_get_place_and_cause(void **state) {
    static const char *const cases[][2] = {
        {"s : A ;", "1:1: error: unexpected 's', expected the header"},
        {"grammar G;\ns : 'a'\nt : 'b' ;", "3:3: error: unexpected ':', expected ';'; does the"},
        {"grammar G;\ns : \"a\" ;", "single quotes"},
        {"grammar G;\ns : A^ ;", "2:6: error: unexpected '^', expected ';'; that is ANTLR 3"},
        {"grammar G;\ns : A -> skip ;", "only at the end of a lexer rule"},
        {"grammar G;\ns : ('a' ;", "2:5: error: this '(' is not closed"},
        {"grammar G;\ns : 'a ;", "2:5: error: this string is not closed"},
        {"grammar G;\ns : { 'a' ;", "2:5: error: this '{' is never closed"},
        {"grammar G;\n/* s", "2:1: error: this is never closed"},
        {"grammar G;\ns : 'a'", "unexpected end of file, expected ';'"},
        {"grammar G;\ns : x= ;", "expected what the label names"},
        {"grammar G;\ns : '' ;", "2:5: error: a string cannot be empty"},
        {"grammar G;\ns : [a] ;", "2:5: error: a set may stand only in a lexer rule"},
        {"grammar G;\ns : 'a'..'z' ;", "2:8: error: a range may stand only in a lexer rule"},
        {"grammar G;\ns : ~s ;", "expected a token or a string"},
        {"grammar G;\ns : 'a' ;\ns : 'b' ;", "3:1: error: 's' has a rule already"},
        {"grammar G;\nEOF : 'a' ;", "2:1: error: 'EOF' is the end of the input"},
        {"grammar G;\nA : 'a' ;", "no parser rules"},
        {"grammar G;\nA : s ;", "2:5: error: a lexer rule cannot use the parser rule 's'"},
        {"grammar G;\nA : ~B ;", "2:6: error: in a lexer rule '~' takes characters"},
        {"grammar G;\nA : ~'ab' ;", "2:6: error: a range or a '~' takes single characters"},
        {"grammar G;\nA : '\\q' ;", "2:6: error: ANTLR has no escape '\\q'"},
        {"grammar G;\nA : '\\u12' ;", "2:6: error: write this escape as"},
        {"grammar G;\nA : '\\u{110000}' ;", "2:6: error: this is past the last character"},
        {"grammar G;\nA : [\\p{Nope}] ;", "2:6: error: there is no Unicode property 'Nope'"},
        {"grammar G;\nA : [\\pL] ;", "2:6: error: write a Unicode property as"},
        {"grammar G;\nA : [a-\\p{L}] ;", "2:8: error: a Unicode property cannot be an end"},
        {"grammar G;\nA : 'a' | 'b' -> skip ;", "2:15: error: commands apply to a whole rule"},
        {"grammar G;\nA : 'a' -> hide ;", "2:12: error: unexpected 'hide', expected skip"},
        {"grammar G;\nA : 'a' -> mode(M) ;", "2:17: error: the lexer has no mode 'M'"},
        {"grammar G;\nA : 'a' -> type(T) ;", "2:17: error: the lexer has no token 'T'"},
        {"grammar G;\nA : 'a' -> channel(C) ;", "2:20: error: the lexer has no channel 'C'"},
        {"grammar G;\nmode M;", "2:1: error: only a lexer grammar may have modes"},
        {"grammar G;\ntokens { s }\ns : 'a' ;", "2:10: error: 's' is a parser rule"},
        {"parser grammar G;\nA : 'a' ;", "2:1: error: a parser grammar cannot hold"},
        {"parser grammar G;\nimport L;", "2:8: error: a parser grammar cannot import the lexer"},
        {"lexer grammar X;\nA : 'a' ;", "which has 'tokenVocab = X'"},
        {"grammar G; import Bad; s : A ;", "2:5: error: there is no lexer rule 'B'"}};
    (void)state;
    Context *context = NULL;
    assert_int_equal(valiant_context_create(NULL, &context), VALIANT_OK);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Reading reading = read_g4(context, cases[i][0], NULL);
        const char *messages = buffer_string(&reading.messages);
        if (reading.status != VALIANT_BAD_GRAMMAR || !strstr(messages, cases[i][1]))
            fail_msg("%s\ngave: %s", cases[i][0], messages);
        reading_free(&reading);
    }
    valiant_context_free(context);
}

static void the_caller_is_asked_for_each_file(void **state) {
    (void)state;
    Context *context = NULL;
    assert_int_equal(valiant_context_create(NULL, &context), VALIANT_OK);
    Buffer asked = {.context = context};

    Reading reading = read_g4(context, "grammar G; import L, Base, Locked; s : OPEN ;", &asked);
    assert_int_equal(reading.status, VALIANT_CANCELLED);
    assert_string_equal(buffer_string(&asked), "dir/L.g4 dir/Base.g4 dir/Locked.g4 ");
    reading_free(&reading);

    reading = reading_make(context, (valiant_text){"S -> a", 6},
                           (valiant_grammar_options){.with_count = 1});
    assert_int_equal(reading.status, VALIANT_BAD_ARGUMENT);
    reading_free(&reading);
    buffer_free(&asked);
    valiant_context_free(context);
}

static void notations_have_names(void **state) {
    (void)state;
    assert_null(valiant_notation_name(VALIANT_NOTATION_GUESS));
    assert_string_equal(valiant_notation_name(VALIANT_NOTATION_ANTLR), "antlr");
    assert_null(valiant_notation_name((valiant_notation)(VALIANT_NOTATION_ANTLR + 1)));
}

typedef struct {
    const char *file_name, *text;
    const char *with[2], *rule;
    Status status;
} Load;

static void count_message(void *user, const valiant_message *message) {
    *(size_t *)user += 1 + message->line + (message->file ? strlen(message->file) : 0);
}

/* *digest sums up the messages. */
static Status load(TestHeap *heap, const Load *given, size_t *digest) {
    valiant_context_options memory = heap_options(heap);
    valiant_grammar_options options = {.size = sizeof options,
                                       .file_name = given->file_name,
                                       .reporter = {count_message, digest},
                                       .files = {serve, NULL},
                                       .with = given->with,
                                       .with_count = given->with[1] ? 2 : given->with[0] != NULL,
                                       .rules = &given->rule,
                                       .rule_count = given->rule != NULL};
    Context *context = NULL;
    valiant_grammar *grammar = NULL;
    *digest = 0;
    Status status = valiant_context_create(&memory, &context);
    if (status == VALIANT_OK)
        status =
            valiant_grammar_load(context, given->text, strlen(given->text), &options, &grammar);
    valiant_grammar_free(grammar);
    valiant_context_free(context);
    assert_int_equal(heap->live_bytes, 0);
    return status;
}

static void loading_survives_each_failed_allocation(void **state) {
    static const Load loads[] = {
        {"dir/P.g4", "parser grammar P; options { tokenVocab = L; } s : '<' ~(T | F) .*? EOF ;",
         .status = VALIANT_OK},
        {"dir/P.g4", "parser grammar P; options { tokenVocab = BothLexer; } s : 'if' ID ;",
         .status = VALIANT_OK},
        {"G.g4", "grammar G; options { caseInsensitive = true; } s : 'é' 'k' ;",
         .status = VALIANT_OK},
        {"dir/L.g4", "lexer grammar BothLexer;", .status = VALIANT_BAD_GRAMMAR},
        {"g.txt", "S <- 'a' / 'b'", .status = VALIANT_BAD_GRAMMAR},
        {"g.abnf",
         "link = word host <port>\nword = DIGIT\nhost = <host>\n",
         {"host.abnf", "more.abnf"},
         "port -> BIT",
         VALIANT_OK},
        {"g.y", "%token ID\n%left '+'\n%%\ne: e '+' e | ID;", {"tokens.cfg"}, NULL, VALIANT_OK},
        {"g.y", "%token OPEN N\n%%\ne: OPEN N;", {"dir/L.g4"}, "N -> [0-9]", VALIANT_OK},
        {"g.y", "%token N\n%%\ne: N;", {NULL}, "N -> [0-9]+", VALIANT_OK}};
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(loads); i++) {
        size_t right = 0;
        assert_int_equal(load(&(TestHeap){0}, &loads[i / 2], &right), loads[i / 2].status);
        for (size_t nth = 1, failed = true; failed; nth++) {
            TestHeap heap = {.fail_at = nth, .lasting = i % 2};
            size_t digest = 0;
            Status status = load(&heap, &loads[i / 2], &digest);
            failed = heap.failed;
            if (failed && status == VALIANT_NO_MEMORY) continue;
            assert_int_equal(status, loads[i / 2].status);
            assert_int_equal(digest, right);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_grammars_get_place_and_cause),
        cmocka_unit_test(the_caller_is_asked_for_each_file),
        cmocka_unit_test(notations_have_names),
        cmocka_unit_test(loading_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
