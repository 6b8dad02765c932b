/* The plain notation's right sides: quoted, bare and glued, and the questions that they raise. */
#include "support/read_cases.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void quoted_or_bare(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"VP -> 'D 'S\n'D -> 'd\n'S -> 's | 'm",
         "VP -> <\"'D\"> <\"'S\">; <\"'D\"> -> \"'d\"; <\"'S\"> -> \"'s\"; <\"'S\"> -> \"'m\"",
         NULL},
        {"S -> \" T \" | ' T ' | ' T '\nT -> t",
         "S -> '\"' T '\"'; S -> \"'\" T \"'\"; S -> \"'\" T \"'\"; T -> 't'", NULL},
        {"E -> T E'\nE' -> + T E' | ''\nT -> id", "E -> T E'; E' -> '+' T E'; E' -> ε; T -> 'id'",
         NULL},
        {"S -> [S-T] | a\nT -> b", "S -> '[' S '-' T ']'; S -> 'a'; T -> 'b'", NULL},
        {"S -> [^x]", "S -> [^x]", NULL},
        {"S -> [^ ]+", "S -> [^\\x20]+", NULL},
        {"S -> [\\x00- ]", "S -> [\\x00-\\x20]", NULL},
        {"S -> [\\ a - b ]", "S -> '[\\\\' 'a' '-' 'b' ']'", NULL},
        {"%tokens chars\nS -> [ \\t]+", "S -> [\\t\\x20]+", NULL},
        {"%tokens chars\nS -> [ac]+", "S -> [ac]+", NULL},
        {"%tokens chars\nS -> [S] | [] [0.5]", "S -> '[' S ']' [1.0]; S -> '[' ']' [0.5]", NULL},
        {"S -> voilà# x\u00A0# why", "S -> 'voilà#' 'x'", NULL},
        {"S -> D+\nD -> [0-9]", "S -> D+; D -> [0-9]", NULL},
        {"S->'a'S'b'|''", "S -> 'a' S 'b'; S -> ε", NULL},
        {"S -> ‘(‘ S “it's” | “”", "S -> '(' S \"it's\"; S -> ε", NULL},
        {"S -> '‘' \"”\"", "S -> '‘' '”'", NULL},
    };
    CHECK_READ_CASES(cases, 0);
}

static void quoted(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> ('a' | B)* 'c'+ D? 'e'{2} 'f'{2,} 'g'{ 1, 3 } 'h'{,2}",
         "S -> ('a' | B)* 'c'+ D? 'e'{2} 'f'{2,} 'g'{1,3} 'h'{0,2}", NULL},
        {"S -> A B & ~C D - E | 'a' (A & B)", "S -> A B & ~C D & ~E; S -> 'a' (A & B)", NULL},
        {"S -> ~A & 'a' | ('b' | ) | ('c' - ε)*?",
         "S -> ~A & 'a'; S -> ('b' | ε); S -> (('c' & ~ε)*)?", NULL},
        {"S -> '\\n\\t\\x41\\u00e9\\U0001F600\\u{3b1}\\\\\\0' '\\' \"\\\" '\\'' '\\'a\"'",
         "S -> '\\n\\tAé😀α\\\\\\x00' '\\\\' '\\\\' \"'\" '\\x27a\"'", NULL},
        {"S -> '\\xE9' %i'Ab' 'a'..'f'", "S -> '\\xE9' %i'Ab' [a-f]", NULL},
        {"S -> [^a-c\\]] [-+] [α-ω_] [c-ea-d] [|']", "S -> [^\\]a-c] [\\x2B\\-] [_α-ω] [a-e] ['|]",
         NULL},
        {"S -> 'a' | eps | λ | %empty | epsilon\nepsilon -> 'e'",
         "S -> 'a'; S -> ε; S -> ε; S -> ε; S -> <\"epsilon\">; <\"epsilon\"> -> 'e'", NULL},
        {"S -> PRP$ A' <digit list> VP/NP non-empty 'a'",
         "S -> PRP$ A' <digit list> <\"VP/NP\"> non-empty 'a'", NULL},
        {"S -> , S|<A-B> -L-\n, -> ','\nS|<A-B> -> 'a'\n-L- -> '('",
         "S -> <\",\"> <\"S|<A-B>\"> <\"-L-\">; <\",\"> -> ','; <\"S|<A-B>\"> -> 'a'; <\"-L-\"> -> "
         "'('",
         NULL},
        {"<\"a \\\"b\\\" -> #\"> -> 'x' <\"'x'\">\n<\"'x'\"> -> 'y'",
         "<\"a \\\"b\\\" -> #\"> -> 'x' <\"'x'\">; <\"'x'\"> -> 'y'", NULL},
    };
    CHECK_READ_CASES(cases, 0);
}

static void quoted_errors(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> 'a' B\nB -> 'b", NULL, "2:6: error: this quote is not closed"},
        {"S -> 'a' [a-z", NULL, "1:10: error: this '[' is not closed"},
        {"S -> ('a' | 'b'", NULL, "1:6: error: this '(' is not closed"},
        {"S -> 'a')", NULL, "1:9: error: ')' closes nothing"},
        {"S -> * 'a'", NULL, "1:6: error: '*' has nothing before it"},
        {"S -> 'a' = S", NULL, "1:10: error: unexpected '='; this file quotes"},
        {"S -> ~'a'", NULL, "1:6: error: a conjunction needs a positive part"},
        {"S -> 'a' ~S", NULL, "1:10: error: '~' can only start"},
        {"S -> - 'a'", NULL, "1:6: error: '-' needs a symbol"},
        {"S -> 'a' & | 'b'", NULL, "1:11: error: the rule ends"},
        {"S -> 'a'{3,2}", NULL, "1:9: error: this repetition asks"},
        {"S -> 'a'{2", NULL, "1:11: error: unexpected end of file, expected '}'"},
        {"S -> 'a'{1000000001}", NULL, "1:10: error: this repetition bound is past the limit"},
        {"S -> [z-a]", NULL, "1:7: error: this range runs backwards"},
        {"S -> 'a' []", NULL, "1:10: error: this class is empty"},
        {"S -> 'a' [[:alpha:]]", NULL, "1:11: error: named classes"},
        {"S -> '\\d'", NULL, "1:7: error: '\\d' is no escape"},
        {"S -> '\\x4'", NULL, "1:7: error: '\\x' takes 2"},
        {"S -> '\\uD83D'", NULL, "1:7: error: U+D83D is half"},
        {"S -> '\\U00110000'", NULL, "1:7: error: this is past the last"},
        {"S -> 'ab'..'c'", NULL, "1:10: error: '.' must stand between"},
        {"S -> 'a'..S", NULL, "1:11: error: a range must end"},
        {"S -> 'a' <\"\">", NULL, "1:10: error: a name cannot be empty"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void bare(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"E -> E + T | ( E )\nT -> id * [ E ]",
         "E -> E '+' T; E -> '(' E ')'; T -> 'id' '*' '[' E ']'", NULL},
        {"S -> N V\nN -> Sally | NNP | U.S. | 1,000\nV -> Sings , too",
         "S -> N V; N -> 'Sally'; N -> 'NNP'; N -> 'U.S.'; N -> '1,000'; V -> 'Sings' ',' 'too'",
         NULL},
        {"S -> yes | no", "S -> 'yes'; S -> 'no'", NULL},
        {"<if x> ::= if (<if x>) | <b>,<b><b>\n<b> ::= b",
         "<if x> -> 'if' '(' <if x> ')'; <if x> -> <b> ',' <b> <b>; <b> -> 'b'", NULL},
        {"S -> a <b c> | <d>\n<d> -> d", "S -> 'a' '<b c>'; S -> <d>; <d> -> 'd'",
         "1:8: warning: '<b c>' is read as a terminal"},
        {"S -> a [xyz]", "S -> 'a' '[xyz]'", "1:8: warning: '[xyz]' is read"},
        {"S -> the Nuon | a Noun\nNoun -> owl", "S -> 'the' 'Nuon'; S -> 'a' Noun; Noun -> 'owl'",
         "1:10: warning: 'Nuon' is read"},
        {"S -> x ( a | b ) y", "S -> 'x' '(' 'a'; S -> 'b' ')' 'y'",
         "1:14: warning: this file does not quote"},
        {"S -> a , .\n, -> ,\n. -> . | !",
         "S -> 'a' <\",\"> <\".\">; <\",\"> -> ','; <\".\"> -> '.'; <\".\"> -> '!'", NULL},
        {"S₀ -> a / b", "S₀ -> 'a' '/' 'b'", "1:9: warning: '/' is read as a terminal"},
        {"S -> aS' | b", "S -> 'a' S \"'\"; S -> 'b'", "1:8: warning: this prime"},
        {"S -> a S ∣ b", NULL, "1:10: error: '∣' only looks like"},
        {"N[NUM=?n] -> a", NULL, "1:7: error: features with variables"},
        {"E -> E || E | a", NULL, "1:8: error: is '||' a terminal"},
        {"S -> A, B\nA -> a\nB -> b", NULL, "1:7: error: what does this comma mean"},
        {"S -> a,S,a | b", NULL, "1:7: error: what does this comma mean"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void glued(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S → aSb | AB\nA → cA | ε\nB → d",
         "S -> 'a' S 'b'; S -> A B; A -> 'c' A; A -> ε; B -> 'd'", NULL},
        {"E->TE'\nE'->+TE'|epsilon\nT->(E,E)|id",
         "E -> T E'; E' -> '+' T E'; E' -> ε; T -> '(' E ',' E ')'; T -> 'i' 'd'", NULL},
        {"S -> A1B\nA1 -> a\nB -> ∧S|b", "S -> A1 B; A1 -> 'a'; B -> '∧' S; B -> 'b'", NULL},
        {"S -> aSb | aB", "S -> 'a' S 'b'; S -> 'a' 'B'",
         "1:13: warning: 'B' is read as a terminal"},
        {"S -> aSb | a b", NULL, "1:6: error: is 'aSb' one terminal or several"},
        {"S -> Ab | A A\nA -> a", NULL, "1:6: error: is 'Ab' one terminal"},
        {"S -> while(S) do | go", NULL, "1:6: error: is 'while(S)' one terminal"},
        {"S -> ABA\nAB -> c\nA -> a\nB -> b", NULL,
         "1:6: error: 'ABA' splits into symbols in two ways"},
        {"S -> 0S1 | 1\nS1 -> 0", NULL, "1:6: error: '0S1' splits"},
        {"S -> BaB\nB -> b\nBb -> a", NULL, "3:1: error: is 'Bb' one name"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void the_empty_word(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> | '' | \"\" | ε | ϵ | λ | eps | epsilon | lambda | %empty",
         "S -> ε; S -> ε; S -> ε; S -> ε; S -> ε; S -> ε; S -> ε; S -> ε; S -> ε; S -> ε", NULL},
        {"S -> aSb | e", NULL, "1:12: error: is 'e' the empty word"},
        {"S -> aSb | #", NULL, "1:12: error: is '#' the empty word"},
        {"S -> aSb | $", NULL, "1:12: error: is '$' the empty word"},
        {"S -> aSb | &", NULL, "1:12: error: is '&' the empty word"},
        {"S -> aSb | .", NULL, "1:12: error: is '.' the empty word"},
        {"S -> aSb | _", NULL, "1:12: error: is '_' the empty word"},
        {"S -> aSb | €", NULL, "1:12: error: is '€' the empty word"},
        {"S -> aT | \\\nT -> b", NULL, "1:11: error: is '\\' the empty word"},
        {"S -> eS | e", "S -> 'e' S; S -> 'e'", NULL},
        {"S -> ES | e\nE -> e", "S -> E S; S -> 'e'; E -> 'e'", NULL},
        {"S -> aS | e | ε", "S -> 'a' S; S -> 'e'; S -> ε", NULL},
        {"S -> aS [0.5] | e [0.5]", "S -> 'a' S [0.5]; S -> 'e' [0.5]", NULL},
        {"S -> a S | null", "S -> 'a' S; S -> 'null'",
         "1:12: warning: 'null' is read as a terminal"},
        {"T -> λ x . T | x", "T -> 'λ' 'x' '.' T; T -> 'x'", "1:6: warning: 'λ' stands among"},
        {"T -> λ x T | λ", NULL, "1:6: error: is 'λ' a terminal here"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void a_chosen_empty_word(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"S -> aSb | $ | e", "S -> 'a' S 'b'; S -> ε; S -> 'e'", NULL},
        {"S -> '$' S | $", "S -> '$' S; S -> ε", NULL},
        {"S a S\nS $", "S -> 'a' S; S -> ε", NULL},
    };
    CHECK_READ_CASES(cases, .epsilon = "$");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quoted_or_bare),
        cmocka_unit_test(quoted),
        cmocka_unit_test(quoted_errors),
        cmocka_unit_test(bare),
        cmocka_unit_test(glued),
        cmocka_unit_test(the_empty_word),
        cmocka_unit_test(a_chosen_empty_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
