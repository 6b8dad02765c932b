/* ABNF, EBNF, GBNF, Bison and JFLAP, and telling them apart. */
#include "support/read_cases.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void abnf(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"a = \"x\" B / ( b / \"1\" ) [ b ]\nb = %s\"Go\" %i\"Go\" \"\"",
         "%start a; %tokens chars; a -> %i'x' b; a -> (b | '1') b?; b -> 'Go' %i'Go' ε", NULL},
        {"a = *\"1\" 1*\"2\" *3\"3\" 2*4\"4\" 5\"5\" 0<prose>",
         "a -> '1'* '2'+ '3'{0,3} '4'{2,4} '5'{5} ε", NULL},
        {"a = %x41 %d66.67 %B1000100 %x30-39 %xC3.A9 %x20AC %x80-FFFFFFFF",
         "a -> 'A' 'BC' 'D' [0-9] '\\xC3\\xA9' '€' [\\x80-\\U0010FFFF]", NULL},
        {"a = \"\\\" \";\" ; a comment\na =/ \"1\"", "a -> '\\\\' ';'; a -> '1'", NULL},
        {"a = crlf\n", "a -> crlf; crlf -> CR LF; CR -> '\\r'; LF -> '\\n'", NULL},
        {"a = BIT SP\nbit = \"2\"\nSP = <Defined in RFC 5234>",
         "a -> bit SP; bit -> '2'; SP -> ' '", NULL},
        {"a = SP\nSP =/ \"_\"", "a -> SP; SP -> '_'; SP -> ' '", NULL},
        {"   a = \"1\"\n       b\n\nAuthor    Standards Track    [Page 7]\n\f\nRFC 9999    Title   "
         " May 2030\n\n     / \"2\"\n   b\n     = \"3\"",
         "a -> '1' b; a -> '2'; b -> '3'", NULL},
        {"a =/ \"1\"", "a -> '1'", "1:1: warning: '=/' adds to 'a'"},
        {"a = \"1\"\nA = \"2\"", "a -> '1'; a -> '2'", "2:1: warning: 'A' is defined again"},
        {"a = \"1\" / <any\n  text>", "a -> '1'; a -> [^\\x00-\\U0010FFFF]",
         "1:11: warning: prose"},
        {"a = \"1\"\nb = c\nc = \"2\"", "a -> '1'; b -> c; c -> '2'",
         "1:1: note: the start symbol is the first rule's 'a', which reaches only 1 of 3 "
         "nonterminals; options.start chooses another, such as 'b'"},
        {"a = \"1\"\nRunning text", NULL, "2:1: error: this line is no rule"},
        {"a = \"1\" # c", NULL, "1:9: error: unexpected '#'; a comment"},
        {"a = \"1\" /\nb = \"2\"", NULL, "1:10: error: the rule ends"},
        {"a = ( \"1\" ]", NULL, "1:5: error: this '(' is not closed"},
        {"a = %x39-30", NULL, "1:5: error: this range runs backwards"},
        {"a = %d4A", NULL, "1:8: error: unexpected 'A' in this number"},
        {"a = %q4", NULL, "1:6: error: unexpected 'q'"},
        {"a = %x110000", NULL, "1:5: error: this is past the last"},
        {"a = 3*2\"1\"", NULL, "1:5: error: this repetition asks"},
        {"a = <open", NULL, "1:5: error: this '<' is not closed"},
        {"a ::= \"1\"", NULL, "1:3: error: unexpected ':', expected '='"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.ABNF");
}

static void abnf_start(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"a = \"1\"", "%start bit; %tokens chars; a -> '1'; bit -> '0'; bit -> '1'", NULL},
        {"a = \"1\"\nBit = \"2\"", "%start Bit; %tokens chars; a -> '1'; Bit -> '2'", NULL},
    };
    CHECK_READ_CASES(cases, .notation = VALIANT_NOTATION_ABNF, .start = "bit");
}

static void w3c(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"[1] A ::= B+ [01] /* c */ [WFC: Some Rule]\n[2a] B ::= '\\' #x41?\n  | [^#x20-#x7E\"] [ "
         "vc: x ]",
         "%start A; %tokens chars; A -> B+ [\\x30-1]; B -> '\\\\' 'A'?; B -> [^\\x20-~]", NULL},
        {"A ::= B* - (B 'x') | (B-'y')\nB ::= [-a] [a-]",
         "A -> B* & ~B 'x'; A -> B & ~'y'; B -> [\\x2Da] [\\x2Da]", NULL},
        {"A ::= 'a' [ B ] { ',' B } [a-z]\nB ::= ε", "A -> 'a' B? (',' B)* [a-z]; B -> ε", NULL},
        {"<a b> ::= 'a' <a b>? ; c.d ::= 'c'", "<a b> -> 'a' <a b>?; <\"c.d\"> -> 'c'", NULL},
        {"A ::= '\\n'", "A -> '\\\\n'", "1:8: warning: EBNF has no escapes"},
        {"A ::= /* any text */", "A -> [^\\x00-\\U0010FFFF]", "1:7: warning: a comment alone"},
        {"A ::= 'a' A - 'b'", NULL, "1:7: error: a sequence beside '-'"},
        {"A ::= 'a' [ A ]", "A -> 'a' A?", NULL},
        {"A ::= 'a' /* open", NULL, "1:11: error: this is never closed"},
        {"A ::= 'a' @", NULL, "1:11: error: unexpected '@'"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.ebnf");
}

static void iso(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"(* a (* nested *) comment *)\nwhole number = [ \"-\" ], decimal\n digit, { decimal  "
         "digit } ;\ndecimal digit = \"0\" | '1' | ;",
         "<\"whole number\"> -> '-'? <\"decimal digit\"> <\"decimal digit\">*; <\"decimal digit\"> "
         "-> '0'; <\"decimal digit\"> -> '1'; <\"decimal digit\"> -> ε",
         NULL},
        {"a = \"x\", b - \"y\", 3 * b, {b}-, b-c; b = \"y\"; c = \"z\";",
         "a -> 'x' (b & ~'y') b{3} b+ (b & ~c); b -> 'y'; c -> 'z'", NULL},
        {"a = (/ \"x\" /), (: \"y\" :) / \"z\" ! \"w\".", "a -> 'x'? 'y'*; a -> 'z'; a -> 'w'",
         NULL},
        {"a = b c { b } [else-part] .\nb = \"a\" … \"z\" .\nc = b+ b? [0-9] .",
         "a -> b c b* else-part?; b -> [a-z]; c -> b+ b? [0-9]", NULL},
        {"a = \"x\" b\nb = \"y\"", "a -> 'x' b; b -> 'y'", NULL},
        {"a = \"x\" | ? it's any ? ;", "a -> 'x'; a -> [^\\x00-\\U0010FFFF]",
         "1:11: warning: a special sequence"},
        {"a = \"x\" b = \"y\" ;", NULL, "1:11: error: unexpected '='; is the rule before"},
        {"a = 3 \"x\" ;", NULL, "1:5: error: a number must be followed"},
        {"a = { \"x\" ;", NULL, "1:5: error: this '{' is not closed"},
        {"a = \"x\" ; (* open", NULL, "1:11: error: this is never closed"},
        {"a = ? open ;", NULL, "1:5: error: this '?' is not closed"},
        {"a ;", NULL, "1:3: error: unexpected ';', expected '::='"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.ebnf");
}

static void gbnf(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"x-1 ::= | \"#\" # c\nroot ::=\n  x-1 ( \"\\\" \\x41\"\n  . ){2,} |\n [^\\]\\n]?",
         "%start root; %tokens chars; x-1 -> ε; x-1 -> '#'; root -> x-1 ('\" A' "
         "[\\x00-\\U0010FFFF]){2,}; root -> [^\\n\\]]?",
         NULL},
        {"a ::= \"x\"", NULL, "0:0: error: GBNF starts at 'root'"},
        {"root ::= \"x\"\nroot ::= \"y\"", NULL, "2:1: error: 'root' is defined again"},
        {"root ::= \"x\"\n \"y\"", NULL, "2:2: error: this line is no rule"},
        {"root ::= <think>", NULL, "1:10: error: this is a token of a model's"},
        {"root ::= 'x'", NULL, "1:10: error: unexpected '''; GBNF's strings"},
        {"root = \"x\"", NULL, "1:6: error: unexpected '=', expected '::='"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.gbnf");
}

static void yacc(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"%{ char *s = \"%}\"; %}\n%union { int n; }\n%token <n> N 300 \"number\" LE "
         "_(\"<=\")\n%start b\n%%\na: %empty | a \"number\" \"<=\" \"if\" '\\'' '\\101' ;\nb[out]: "
         "a[in] <n>{ '}'; /* } */ }[mid] N %dprec 1 %merge <f>\n | error ';'\n%%\nint '",
         "%start b; a -> ε; a -> a 'N' 'LE' 'if' \"'\" 'A'; b -> a 'N'", NULL},
        {"%%\na: b.c\nb.c: T ; | a ;\n%token T ;",
         "a -> <\"b.c\">; <\"b.c\"> -> 'T'; <\"b.c\"> -> a", NULL},
        {"%left PLUS\n%%\na: a PLUS a %prec PLUS | 'x'",
         "%start a; %left 'PLUS'; a -> a 'PLUS' a %prec 'PLUS'; a -> 'x'", NULL},
        {"%%\na: 'x' '\\n'", "a -> 'x' '\\\\n'", "2:8: note: white space parts"},
        {"%token a\n%%\na: 'x'", NULL, "3:1: error: 'a' is declared as a token"},
        {"%start a b\n%%\na: b; b: ;", NULL, "1:10: error: there are several start"},
        {"%%\na: 'x' { open", NULL, "2:8: error: this code is never closed"},
        {"%%\na: a + a", NULL, "2:6: error: unexpected '+'"},
        {"%%\na 'x' ;", NULL, "2:1: error: expected ':' after 'a'"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.y");
}

static void jflap(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"<?xml?><structure><type>grammar</type><!-- <production> "
         "--><production><left>A</left><right>&lt;B "
         "&#97;</right></production>&#13;\n<production><left>S</left><right/></"
         "production><production><left>S</left><right>λ</right></production></structure>",
         "%start A; A -> '<' B 'a'; S -> ε; S -> ε", "1:98: warning: this space"},
        {"<structure><production><left>S</left><right>a|b</right></production></structure>",
         "S -> 'a' '|' 'b'", "1:46: warning: in JFLAP"},
        {"<structure><type>pda</type></structure>", NULL,
         "1:18: error: this JFLAP file is of type 'pda'"},
        {"<structure><production><left>aS</left>", NULL, "1:30: error: the left side"},
        {"<structure><production><left>S</left><right>&</right>", NULL,
         "1:45: error: this is no entity"},
        {"<structure><production><right>a</right></production>", NULL,
         "1:42: error: expected <left>"},
        {"<structure>", NULL, "1:12: error: the file ends before"},
        {"S -> a", NULL, "1:1: error: a JFLAP file is XML"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.jff");
}

static void guessed_from_content(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"a = %x41", "%start a; %tokens chars; a -> 'A'", NULL},
        {"a = \"x\" / \"y\" ; either", "a -> %i'x'; a -> %i'y'", NULL},
        {"a = 1*\"x\"", "a -> %i'x'+", NULL},
        {"a ::= #x41", "%start a; %tokens chars; a -> 'A'", NULL},
        {"[1] a ::= 'x'", "%start a; %tokens chars; a -> 'x'", NULL},
        {"a = \"x\", { \"y\" } ;", "%start a; %tokens chars; a -> 'x' 'y'*", NULL},
        {"root ::= \"x\"", "%start root; %tokens chars; root -> 'x'", NULL},
        {"%token T\n%%\na\n : T { p\n ->q; r -> s; } ;", "%start a; a -> 'T'", NULL},
        {"<structure><production><left>S</left><right>a</right></production></structure>",
         "S -> 'a'", NULL},
        {"a = \"x\" | \"/\" ;", "%start a; a -> 'x'; a -> '/'", NULL},
        {"a = a / b | { a , a }", "a -> a '/' 'b'; a -> '{' a ',' a '}'", NULL},
        {"root ::= 'x' # %x41", "%start root; root -> 'x'", NULL},
        {"<structure> ::= \"#x41\"", "%start <structure>; <structure> -> '#x41'", NULL},
    };
    CHECK_READ_CASES(cases, .file_name = "g.txt");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(abnf),  cmocka_unit_test(abnf_start),
        cmocka_unit_test(w3c),   cmocka_unit_test(iso),
        cmocka_unit_test(gbnf),  cmocka_unit_test(yacc),
        cmocka_unit_test(jflap), cmocka_unit_test(guessed_from_content),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
