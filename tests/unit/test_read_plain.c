/* The plain notation's layout: arrows, lines, comments, terminators, weights, headers and the
 * start. */
#include "support/read_cases.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void arrows(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> a B\nB --> b\nB → c\nB ::= d\nB => f",
         "S -> 'a' B; B -> 'b'; B -> 'c'; B -> 'd'; B -> 'f'", NULL},
        {"S->a B\nB—>b", "S -> 'a' B; B -> 'b'", NULL},
        {"S : a B\nB : =", "S -> 'a' B; B -> '='", NULL},
        {"S = a : B\nB = b", "S -> 'a' ':' B; B -> 'b'", NULL},
        {"S := a S | b", "S -> 'a' S; S -> 'b'", NULL},
        {"op='->'\n", "op -> '->'", NULL},
        {"S -> a :\n: -> ; ; x", "S -> 'a' <\":\">; <\":\"> -> ';' ';' 'x'", NULL},
        {"1. S -> a A\n(2) A -> b", "S -> 'a' A; A -> 'b'", NULL},
        {"S -> A\nA B -> c", NULL, "2:1: error: a rule has one symbol"},
        {"S > a b\nS > c", NULL, "1:3: error: '>' is not known"},
        {"S <- A\nA <- a", NULL, "1:3: error: '<-' is not known"},
        {"-> a\nS -> b", NULL, "1:1: error: this rule has no name"},
        {"{S->aS\nS->b}", NULL, "1:1: error: rules in a set"},
        {"{ \"S\": [\"a\"] }", NULL, "1:1: error: this is JSON"},
        {"# nothing\n", NULL, "0:0: error: the grammar has no rules"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void no_arrows(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S A B\nA a\nB ''", "S -> A B; A -> 'a'; B -> \"''\"", NULL},
        {"2\nS AB\nA a\nB b", "S -> A B; A -> 'a'; B -> 'b'", "1:1: note: this line is skipped"},
        {"0.5 S | S eps\n2 S # x   # why\n1 S",
         "S -> '|' S 'eps' [0.5]; S -> '#' 'x' [2.0]; S -> ε [1.0]", NULL},
        {"1 S PUNC:\n1 S a\n1 PUNC: :\n1 PUNC: ;\n1 S b",
         "S -> <\"PUNC:\"> [1.0]; S -> 'a' [1.0]; <\"PUNC:\"> -> ':' [1.0]; <\"PUNC:\"> -> ';' "
         "[1.0]; S -> 'b' [1.0]",
         NULL},
        {"S A B\nthe cat sat down", NULL, "2:1: error: the file has no arrows"},
        {"1 S a\n1 S b\nS c", NULL, "3:1: error: the file has no arrows"},
        {"S A 0.5\nA a 1.0", NULL, "1:5: error: is this number"},
        {"S, A A\nA, a", NULL, "1:1: error: the mark in this name"},
        {"one\ntwo", NULL, "1:1: error: no line is a rule"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void lines(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> a\n\n  | b\n| c", "S -> 'a'; S -> 'b'; S -> 'c'", NULL},
        {"S -> a \\\nb | \\\n  c", "S -> 'a' 'b'; S -> 'c'", NULL},
        {"S = 'a' \\\nx '=' 'b'", "S -> 'a' x '=' 'b'", NULL},
        {"S -> a |\n   b", "S -> 'a'; S -> 'b'", NULL},
        {"S -> a\n  -> b", "S -> 'a'; S -> 'b'", NULL},
        {"S ->\n  'a' ('b'\n| 'c')", "S -> 'a' ('b' | 'c')", NULL},
        {"S\n  : 'a'\n    'b'\n  | T\n  ;\nT\n  : 'c'\n  ;", "S -> 'a' 'b'; S -> T; T -> 'c'",
         NULL},
        {"S ->\n | a\n | b", "S -> ε; S -> 'a'; S -> 'b'", "2:2: warning: nothing stands before"},
        {"S:\n | A\nA:\n | B\nB:\n | b", NULL, "2:2: error: every rule starts with"},
        {"S -> a\n  b", NULL, "2:3: error: this line is no rule"},
        {"S -> a |\naabb", NULL, "2:1: error: this line is no rule"},
        {"S -> a ;\n  junk ;", NULL, "2:3: error: this line is no rule"},
        {"S -> a\n%start S\n| b", NULL, "3:1: error: this line is no rule"},
        {"S -> A; A -> a", NULL, "1:11: error: is this the arrow"},
        {"T -> T -> T | a", "T -> T '->' T; T -> 'a'", "1:8: warning: this arrow"},
        {"S -> 'a' T -> 'b'", NULL, "1:12: error: unexpected '-'; each rule"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void comments(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"# one\n// two\n/* three\n four */\nS -> a b # five\n | c // six\n | d /* seven */",
         "S -> 'a' 'b'; S -> 'c'; S -> 'd'", NULL},
        {"S -> a # | # S # | a #", "S -> 'a' '#'; S -> '#' S '#'; S -> 'a' '#'", NULL},
        {"E -> E // E | a", "E -> E '//' E; E -> 'a'", NULL},
        {"S -> a b # it's 'quoted' [a-z]", "S -> 'a' 'b'", NULL},
        {"S -> b | a # S", "S -> 'b'; S -> 'a'", "1:12: warning: '#' starts a comment"},
        {"S -> a S | # nothing", "S -> 'a' S; S -> ε", "1:12: warning: '#' starts a comment"},
        {"S -> a #note", "S -> 'a' '#note'", "1:8: warning: '#note' is read as a terminal"},
        {"S -> '#' [#/] '//'#it's\n | 'b' /* c */ 'd'", "S -> '#' [#/] '//'; S -> 'b' 'd'", NULL},
        {"S -> 'a' | # | 'b'", NULL, "1:12: error: unexpected '#'"},
        {"S -> 'a' #x20", NULL, "1:10: error: unexpected '#'; the file reads as EBNF"},
        {"/* open\nS -> a", NULL, "1:1: error: this is never closed"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void terminators(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> a A;\nA -> b | ; # none\nA -> c", "S -> 'a' A; A -> 'b'; A -> ε; A -> 'c'", NULL},
        {"S -> a A.\nA -> b.", "S -> 'a' A; A -> 'b'", NULL},
        {"S -> A\nA -> a ;\nA -> b .", "S -> A; A -> 'a' ';'; A -> 'b' '.'", NULL},
        {"S -> A\nA -> a ;\nA -> b ;", "S -> A; A -> 'a' ';'; A -> 'b' ';'",
         "1:7: warning: most rules end in ';'"},
        {"S -> A\nA -> 'a' ;\nA -> 'b' ;", "S -> A; A -> 'a'; A -> 'b'",
         "1:7: warning: most rules end in ';'"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void weights(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> a [0.4] | b (.25) | [1e-3] | c",
         "S -> 'a' [0.4]; S -> 'b' [0.25]; S -> ε [0.001]; S -> 'c' [1.0]", NULL},
        {"S -> a ; 0.4\nS -> ; ; 2", "S -> 'a' [0.4]; S -> ';' [2.0]", NULL},
        {"S->a S:0.5|b:1", "S -> 'a' S [0.5]; S -> 'b' [1.0]", NULL},
        {"S -> 'a' # 0.5\nS -> 'b' # 1", "S -> 'a' [0.5]; S -> 'b' [1.0]", NULL},
        {"0.5 S -> a\n3 S -> b [0.5]", "S -> 'a' [0.5]; S -> 'b' [1.5]", NULL},
        {"S -> 'a' [12] | 'b' [3];", "S -> 'a' [12.0]; S -> 'b' [3.0]", NULL},
        {"S -> A [1]\nA -> 'a' [0.5] | 'b' [1/4]", "S -> A [1.0]; A -> 'a' [0.5]; A -> 'b' [0.25]",
         NULL},
        {"S -> a [0.1234567890123456789] | b [1e300]",
         "S -> 'a' [0.12345678901234568]; S -> 'b' [1e+300]", NULL},
        {"S -> 'a' [13] | 'b'", "S -> 'a' [\\x313]; S -> 'b'", NULL},
        {"S -> [13] S | [13]", "S -> [\\x313] S; S -> [\\x313]", NULL},
        {"S -> 'a' [01]", "S -> 'a' [\\x30-1]", NULL},
        {"S -> 'a' [13] [0.5]", "S -> 'a' [\\x313] [0.5]", NULL},
        {"S -> a # 1\nS -> b", "S -> 'a'; S -> 'b'", NULL},
        {"S -> a # 0.5\nS -> b", "S -> 'a'; S -> 'b'", "1:8: warning: this is read as a comment"},
        {"S -> 0 S 1 | 0 1", "S -> '0' S '1'; S -> '0' '1'", NULL},
        {"S -> 'a' [0.5] | 'b' [13]", NULL, "1:22: error: is this a weight or a class"},
        {"S -> a [0.5] | b [1] | c", NULL, "1:18: error: is this a weight or a terminal"},
        {"S -> a ; 0.5\nS -> b\nS -> c", NULL, "1:8: error: a number after ';'"},
        {"S -> a S 0.5 | b 0.5", NULL, "1:10: error: is this number"},
        {"S -> a S 3 | b 1", NULL, "1:10: error: is this number"},
        {"S -> 'a' 2 'b'", NULL, "1:10: error: '2' has no rule"},
        {"S -> 'a' [1.] | 'b'", "S -> 'a' [1.0]; S -> 'b' [1.0]", NULL},
        {"S -> 'a' [0,5]", NULL, "1:10: error: is this a weight or a class"},
        {"S -> 0.5 A\nA -> 1.0 a", NULL, "1:6: error: is this number"},
        {"S -> A {0.5}\nA -> a {1.0}", NULL, "1:8: error: is this number"},
        {"S -> a [-0.7]", NULL, "1:8: error: a weight cannot be negative"},
        {"S -> a [1e999]", NULL, "1:8: error: this weight is outside"},
        {"S -> a [1e-999]", NULL, "1:8: error: this weight is outside"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void headers_and_directives(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"TOP ; 1.0\nS -> a TOP\nTOP -> b", "%start TOP; S -> 'a' TOP; TOP -> 'b'", NULL},
        {"Start: B\nA -> a\nB -> A", "%start B; A -> 'a'; B -> A", NULL},
        {"A\nB\nStart symbol\nB\nA -> a\nB -> A", "%start B; A -> 'a'; B -> A",
         "1:1: note: 3 lines before"},
        {"2\nB\nA\nA -> B\nB -> b", "%start A; A -> B; B -> 'b'", "1:1: note: 3 lines before"},
        {"T = {a, e}\nS -> a S | e", "S -> 'a' S; S -> 'e'", "1:1: note: this line is skipped"},
        {"%start <b c> # why\n%tokens bytes\nS -> a\n<b c> -> S",
         "%start <b c>; %tokens bytes; S -> 'a'; <b c> -> S", NULL},
        {"%quoted\nS -> [ac]+", "%start S; %tokens chars; %quoted; S -> [ac]+", NULL},
        {"%bare\nS -> rock 'n' roll", "S -> 'rock' \"'n'\" 'roll'", NULL},
        {"S -> 'a' ' '", "%start S; %tokens chars; S -> 'a' ' '", NULL},
        {"%tokens words\nS -> [a-z]", "%start S; %tokens words; S -> [a-z]", NULL},
        {"A ; 0.5\nB ; 0.5\nA -> a\nB -> b", NULL, "2:1: error: there are several start"},
        {"S - > A\nA -> a", NULL, "1:1: error: this line is no rule"},
        {"S = A b\nA -> a", NULL, "1:1: error: this line is no rule"},
        {"the start -> A\nA -> a", NULL, "1:1: error: a rule has one symbol"},
        {"%start\nS -> a", NULL, "1:2: error: %start needs"},
        {"%start S\n%start T\nS -> a", NULL, "2:2: error: %start is given twice"},
        {"%start S T\nS -> a", NULL, "1:10: error: unexpected 'T'"},
        {"%tokens lines\nS -> a", NULL, "1:9: error: %tokens takes"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void the_guessed_start(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"A -> a\nS -> A\nROOT -> S", "%start ROOT; A -> 'a'; S -> A; ROOT -> S",
         "3:1: note: the start symbol is taken to be 'ROOT'"},
        {"S -> a\nS' -> S", "%start S'; S -> 'a'; S' -> S", "2:1: note:"},
        {"S -> a TOP\nTOP -> b", "%start S; S -> 'a' TOP; TOP -> 'b'", NULL},
        {"P -> S S\nS -> a", "%start P; P -> S S; S -> 'a'", NULL},
        {"P -> S S\nS -> a | P", "%start S; P -> S S; S -> 'a'; S -> P", "2:1: note:"},
        {"<A> -> a\n<S> -> <A>", "%start <S>; <A> -> 'a'; <S> -> <A>", "2:1: note:"},
        {"A -> a\nB -> b\nC -> c", "%start A; A -> 'a'; B -> 'b'; C -> 'c'", NULL},
        {"A -> a\nB -> C\nC -> B A", NULL,
         "1:1: error: which is the start symbol? 'A' reaches only 1 of 3"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void the_given_start(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"%start S\nS -> noun\nnoun -> a", "%start noun; S -> noun; noun -> 'a'", NULL},
        {"S -> <noun>\n<noun> -> a", "%start <noun>; S -> <noun>; <noun> -> 'a'", NULL},
        {"Noun -> a", NULL,
         "0:0: error: the start symbol 'noun' has no rule; did you mean 'Noun'?"},
        {"S -> noun", NULL, "0:0: error: the start symbol 'noun' has no rule"},
    };
    CHECK_READ_CASES(cases, .start = "noun");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrows),
        cmocka_unit_test(no_arrows),
        cmocka_unit_test(lines),
        cmocka_unit_test(comments),
        cmocka_unit_test(terminators),
        cmocka_unit_test(weights),
        cmocka_unit_test(headers_and_directives),
        cmocka_unit_test(the_guessed_start),
        cmocka_unit_test(the_given_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
