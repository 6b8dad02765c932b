/* How Bison's files, and precedence in plain ones, are read. */
#include "support/read_cases.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static void plain_levels(void **state) {
    static const ReadCase cases[] = {
        {"%left '+' - # sums\n%right NEG Op\nE -> E '+' E | '-' E %prec NEG [0.5] | E Op E\n"
         "Op -> '*'",
         "%start E; %left '+' '-'; %right 'NEG' Op; E -> E '+' E [1.0]; "
         "E -> '-' E %prec 'NEG' [0.5]; E -> E Op E [1.0]; Op -> '*' [1.0]",
         NULL},
        {"E -> E // E | - E %prec // | n\n%nonassoc '//'\n%right ->",
         "%start E; %nonassoc '//'; %right '->'; E -> E '//' E; E -> '-' E %prec '//'; E -> 'n'",
         NULL},
        {"E -> E '^' E %right | E '!' %left | 'n' %left",
         "E -> E '^' E %right; E -> E '!' %left; E -> 'n'", NULL},
        {"%left 'a'\nS -> 'a %prec b'", "%start S; %left 'a'; S -> 'a %prec b'", NULL},
        {"S -> a %prec b", "S -> 'a' '%prec' 'b'", NULL},
        {"%left\nS -> 'a'", NULL, "1:1: error: %left needs the operators"},
        {"%left '-'\n%right '-'\nS -> 'a'", NULL, "2:8: error: '-' has a precedence already"},
    };
    (void)state;
    CHECK_READ_CASES(cases, .notation = VALIANT_NOTATION_PLAIN);
}

static void bison_levels(void **state) {
    static const ReadCase cases[] = {
        {"%left <op> \"+\" MINUS 300\n%token PLUS \"+\"\n%binary '<'\n%%\n"
         "e: e PLUS e | MINUS e %prec \"+\" | 'n'",
         "%start e; %left 'PLUS' 'MINUS'; %nonassoc '<'; e -> e 'PLUS' e; "
         "e -> 'MINUS' e %prec 'PLUS'; e -> 'n'",
         NULL},
        {"%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'n' %prec '+'",
         "%start e; %left '+'; e -> e '+' e %prec ε; e -> 'n' %prec '+'", NULL},
        {"%left A\n%right A\n%%\ne: A", "%start e; %left 'A'; e -> 'A'",
         "2:8: warning: this token has a precedence already"},
        {"%%\na: TIGHT | 'k' %prec TIGHT", "a -> 'TIGHT'; a -> 'k'", NULL},
        {"%%\na: 'k' %prec a | a", "a -> 'k'; a -> a", NULL},
        {"%%\na: 'k' %prec ;", NULL, "2:8: error: expected a token after %prec"},
    };
    (void)state;
    CHECK_READ_CASES(cases, .notation = VALIANT_NOTATION_YACC);
}

static void bison_tokens(void **state) {
    static const ReadCase cases[] = {
        {"%%\na: \"@\" | '@' 'x'", "a -> '@'; a -> '@' 'x'",
         "2:10: warning: to Bison the string and the character '@' are two tokens"},
        {"%token K\n%%\na: K 'K'", "a -> 'K' 'K'", "3:6: warning: to Bison the name and the char"},
        {"%token K \"K\"\n%%\na: K \"K\"", "a -> 'K' 'K'", NULL},
        {"%token 'b'\n%%\na: b; b: 'b'", "a -> b; b -> 'b'", NULL},
        {"%token A 10 B 0x10\n%%\na: A B YYUNDEF", "a -> 'A' 'B' 'YYUNDEF'", NULL},
        {"%token <std::pair<long,\n long>> K\n%%\n#line 7 \"g.yy\"\na: K", "a -> 'K'", NULL},
        {"%token <int K\n%%\na: K '>'", NULL, "1:8: error: this '<' is not closed"},
        {"%token K, L\n%%\na: K, L", "a -> 'K' 'L'", "3:5: warning: this comma counts as white"},
    };
    (void)state;
    CHECK_READ_CASES(cases, .notation = VALIANT_NOTATION_YACC);
}

static void braces_in_code(void **state) {
    static const ReadCase cases[] = {
        {"%%\na: { t = 'uvwxyz}'; c = L'}'; } 'x'", "a -> 'x'", NULL},
        {"%%\na: { // one \\\n two }\n } 'x'", "a -> 'x'", NULL},
        {"%%\na: { /\\\n* } *\\\n/ \"\\\n}\" } 'x'", "a -> 'x'", NULL},
        {"%%\na: { n = 1'000; } 'x'", "a -> 'x'", NULL},
        {"%%\na: { f::<'a>(s as &'a str) } 'x'", "a -> 'x'", NULL},
        {"%%\na: { if (n) <% n = 0; } if (n) { n = 1; %> } 'x'", "a -> 'x'", NULL},
        {"%%\na: { /* open } 'x'", NULL, "2:6: error: this comment is never closed"},
    };
    (void)state;
    CHECK_READ_CASES(cases, .notation = VALIANT_NOTATION_YACC);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_levels),
        cmocka_unit_test(bison_levels),
        cmocka_unit_test(bison_tokens),
        cmocka_unit_test(braces_in_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
