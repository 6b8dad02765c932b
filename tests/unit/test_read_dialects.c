/* The habits that a reader grants on a file's evidence, and the fallbacks that must earn their
 * reading. */
#include "support/read_cases.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void ebnf_brackets(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"s ::= 'c' [SHADE]", "s -> 'c' SHADE?", NULL},
        {"s ::= ID [ID] [a-z] [eE] [+-]", "s -> ID ID? [a-z] [Ee] [\\x2B\\-]", NULL},
        {"s ::= [',' s] [[a-z] s] [']']", "s -> (',' s)? ([a-z] s)? ']'?", NULL},
        {"s ::= [aeiou] [NBKQR] [\"'] [a-z A-Z]", "s -> [aeiou] [BKNQ-R] [\"'] [\\x20A-Za-z]",
         NULL},
        {"s ::= 'c' [ sign ] [Label] [gn: parens]", "s -> 'c' sign? Label?", NULL},
        {"s ::= [a[]", "s -> [\\[a]", NULL},
        {"s ::= [+|-]", "s -> [\\x2B\\-|]", "1:7: warning: this is read as a class"},
        {"s ::= 'c' [num]", "s -> 'c' [m-nu]", "1:11: warning: this is read as a class"},
        {"s ::= 'k' | [http://example.org/TR/#NT-a]", "s -> 'k'; s -> [^\\x00-\\U0010FFFF]",
         "1:13: warning:"},
        {"s = 'k', [p-q], [2 * p]; p = 'a'; q = 'b';",
         "s -> 'k' (p & ~q)? (p{2})?; p -> 'a'; q -> 'b'", NULL},
        {"s = {'a'}+, {'b'}?, ['c']*;", "s -> 'a'+ 'b'? 'c'*", NULL},
    };
    CHECK_READ_CASES(cases, .file_name = "g.ebnf");
}

static void ebnf_escapes(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"s = \"\\\"\", \"\\n\", '\\\\' ;", "s -> '\"' '\\n' '\\\\'", NULL},
        {"s = \" \" | \"\\t\" ;", "s -> ' '; s -> '\\t'", NULL},
        {"s ::= [\\x41-\\x5A] [^\\]#x20]", "s -> [A-Z] [^\\x20\\]]", NULL},
        {"s ::= [^\\n] '\\' 'n'", "s -> [^\\n] '\\\\' 'n'", NULL},
        {"s ::= [^\"\\] [\"\\bf]", "s -> [^\"\\\\] [\"\\\\bf]", NULL},
        {"s = \"\\\\\" ;", "s -> '\\\\\\\\'", "1:6: warning: EBNF has no escapes"},
        {"s = `\\` \"a\" .", "s -> '\\\\' 'a'", NULL},
    };
    CHECK_READ_CASES(cases, .file_name = "g.ebnf");
}

static void ebnf_comments_and_strays(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"s ::= a -- why\n<?TOKENS?>\na ::= #x9 | #X20 # why", "s -> a; a -> '\\t'; a -> ' '",
         NULL},
        {"; first\ns ::= 'a' ; why so\n  | 'b' ; and so", "s -> 'a'; s -> 'b'", NULL},
        {"s (* top *) = \"k\" (* \"(*\" *) | , \"m\" (* \"*)\" *) ;", "s -> 'k'; s -> 'm'", NULL},
        {"s ::= 'a' | # x20", "s -> 'a'; s -> ε", "1:13: warning: this is a comment, so"},
        {"s ::= 'a' | # empty", "s -> 'a'; s -> ε", NULL},
        {"s ::= 'k' // 'm'", "s -> 'k'", "1:11: warning: '//' starts a comment"},
        {"s ::= a\n[A2]\na ::= [a\\-z]", "s -> a; a -> [\\x2Daz]", NULL},
        {"s(x) = x ;", NULL, "1:2: error: unexpected '('; rules take no parameters"},
        {"s ::= #x9 | #20", NULL, "1:13: error: is this a comment or a character"},
        {"s = \"k\" // \"m\" ;", NULL, "1:9: error: is '//' a comment"},
        {"s = \"a\", (\"+\" || \"-\") ;", "s -> 'a' ('+' | '-')",
         "1:15: warning: '||' is read as one bar"},
        {"s ::=\n | 'a'\n | t\nt ::=\n | 'b'\n | 'c'", "s -> 'a'; s -> t; t -> 'b'; t -> 'c'",
         NULL},
        {"s ::=\n | 'a'", "s -> ε; s -> 'a'", "2:2: warning: nothing stands before"},
        {"s = \"a\" [\"b\"]) ;", "s -> 'a' 'b'?", "1:14: warning: ')' closes nothing"},
        {"s = \"a\" | [\"b\"]) ;", NULL, "1:16: error: ')' closes nothing"},
        {"s ::= a = a\na ::= 'k'", NULL, "1:9: error: unexpected '='"},
        {"[1] s ::= a\n[2]\na ::= 'k'", "s -> a; a -> 'k'", NULL},
        {"s ::= /* empty */", "s -> ε", NULL},
    };
    CHECK_READ_CASES(cases, .file_name = "g.ebnf");
}

static void ebnf_names_and_runs(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"s = wholepart, <t>; whole part = \"k\"; t = \"m\";",
         "s -> <\"whole part\"> t; <\"whole part\"> -> 'k'; t -> 'm'", NULL},
        {"s = any mark-stop, \"!\"; any mark = \"k\"; stop = \".\";",
         "s -> (<\"any mark\"> & ~stop) '!'; <\"any mark\"> -> 'k'; stop -> '.'", NULL},
        {"<if> ::= if 'x' | <id>\n<id> ::= id", "<if> -> if 'x'; <if> -> <id>; <id> -> id", NULL},
        {"s = {a}-, {b}-; a = \"k\" | ; b = \"m\";",
         "s -> (a+ & ~ε) b+; a -> 'k'; a -> ε; b -> 'm'", NULL},
        {"s = \"a\" | \"b\" | ... | \"e\" ;", "s -> 'a'; s -> 'b'; s -> ('c' | 'd'); s -> 'e'",
         NULL},
        {"s = (\"8\" | ... \"11\"), \"...\" | \"x\" ... | \"z\" ;",
         "s -> ('8' | ('9' | '10' | '11')) '...'; s -> [x-z]", NULL},
        {"s = \"a\" | ... ;", "s -> 'a'; s -> [^\\x00-\\U0010FFFF]", "1:11: warning:"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.ebnf");
}

static void abnf_habits(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"a = 1#b #2b\nb = \"1\"",
         "a -> (b (([\\t\\x20]* ',' [\\t\\x20]*) b)*) (b (([\\t\\x20]* ',' [\\t\\x20]*) b)?)?; b "
         "-> '1'",
         NULL},
        {"a = \"1\" / <é>", "a -> '1'; a -> [^\\x00-\\U0010FFFF]", "1:11: warning: prose"},
        {"a = #(#b)", NULL, "1:5: error: this list holds another"},
        {"a = [<B>] <SP> <\">\nb = \"1\"", "a -> b? SP '\"'; b -> '1'; SP -> ' '", NULL},
        {"a = 'x' | \"y\"", "a -> 'x'; a -> %i'y'", NULL},
        {"a = b*\nb = \"1\"", NULL, "1:6: error: unexpected '*'; in ABNF"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.abnf");
}

static void gbnf_habits(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"root ::= [k-m_-.]", "root -> [k-m]", "1:14: warning: this range runs backwards"},
        {"root ::= [^]", "root -> [\\x00-\\U0010FFFF]", "1:10: warning: '[^]' is read"},
        {"root ::= [\"a\"]", "root -> [\"a]", "1:10: warning: in GBNF this is one character"},
        {"root ::= \"a\" || \"b\"", "root -> 'a'; root -> ε; root -> 'b'",
         "1:14: warning: '||' has"},
        {"root ::= \"a\nb ::= \"b\"", NULL, "1:10: error: this quote is not closed before"},
    };
    CHECK_READ_CASES(cases, .file_name = "g.gbnf");
}

static void quoted_habits(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"<s> ::= 'a' [ <add-op> <s> | 'b' ] { ',' <s> } [a-z]",
         "<s> -> 'a' (<add-op> <s> | 'b')? (',' <s>)* [a-z]", NULL},
        {"%tokens chars\ns -> [s] [SHADE]", "s -> 's' [AD-EHS]", NULL},
        {"s ::= <t> 'a' | <empty>\nt ::= 'b'", "s -> t 'a'; s -> ε; t -> 'b'", NULL},
        {"d -> '0' | ... | '3'", "d -> '0'; d -> ('1' | '2'); d -> '3'", NULL},
        {"S -> (D) 'a' (D)?\nD -> 'd'", "S -> D 'a' D?; D -> 'd'",
         "1:6: warning: parentheses round names"},
        {"S -> T'?' T'a'\nT -> 't'", "S -> T '?' T 'a'; T -> 't'", NULL},
        {"(* a\n b *)\nS -> 'a' ; why so\n; more\n | 'b' (* c *)", "S -> 'a'; S -> 'b'", NULL},
        {"S -> 'a'\n   'b' | 'c'", "S -> 'a' 'b'; S -> 'c'", "2:4: note: an indented line"},
        {"S ->\n  'a'\n  'b'", NULL, "3:3: error: this line is no rule"},
        {"S -> 'a' || 'b'", "S -> 'a'; S -> ε; S -> 'b'", "1:11: warning: nothing stands between"},
        {"S -> [0.25] 'k' | [0.75] 'm'", "S -> 'k' [0.25]; S -> 'm' [0.75]", NULL},
        {"S -> [1] 'k' | [.5]'m'", "S -> 'k' [1.0]; S -> 'm' [0.5]", NULL},
        {"S -> 'k' [0.25] 'm'", NULL, "1:10: error: is this a weight or a class"},
        {"S -> NP[NUM=pl] 'k'", NULL, "1:8: error: features are read only"},
        {"S -> '3\\/4'", "S -> '3/4'", "1:8: warning: this backslash is dropped"},
        {"%start S\n%start S\nS -> 'a'", "S -> 'a'", NULL},
        {"S -> 'a', 'b'", NULL, "1:9: error: unexpected ','; the file reads as EBNF"},
        {"S -> 'a', @", NULL, "1:9: error: unexpected ','; symbols are parted"},
    };
    CHECK_READ_CASES(cases, 0);
}

static void bare_habits(void **state) {
    (void)state;
    static const ReadCase cases[] = {
        {"D -> 0 | 1 | ... | 4", "D -> '0'; D -> '1'; D -> ('2' | '3'); D -> '4'", NULL},
        {"S -> DS | ε\nD -> a..c | x|…|z",
         "S -> D S; S -> ε; D -> ('a' | 'b' | 'c'); D -> 'x'; D -> 'y'; D -> 'z'", NULL},
        {"N -> cat | dog | ...", "N -> 'cat'; N -> 'dog'; N -> '...'",
         "1:18: warning: this ellipsis"},
        {"<s> ::== a <s> | b", "<s> -> 'a' <s>; <s> -> 'b'", NULL},
        {"<s>::==a<s>|b", "<s> -> 'a' <s>; <s> -> 'b'", NULL},
        {"s ->> a s\ns ->> b", "s -> 'a' s; s -> 'b'", NULL},
        {"E->- E\nE->- a", "E -> '-' E; E -> '-' 'a'", NULL},
        {"D -> 0 ... | 2 | . . . | 4", "D -> ('0' | '1'); D -> '2'; D -> '3'; D -> '4'", NULL},
        {"L -> K | ... | M", "L -> 'K'; L -> 'L'; L -> 'M'", NULL},
        {"S -> ( S ) | ()", "S -> '(' S ')'; S -> '(' ')'", "1:14: warning: this word is read"},
        {"S -> aS | nil", "S -> 'a' S; S -> 'n' 'i' 'l'", "1:11: warning: 'nil' is read letter"},
        {"NP -> ( the ) owl", "NP -> '(' 'the' ')' 'owl'",
         "1:7: warning: '(' is read as a terminal"},
        {"list ::= { item }", "list -> '{' 'item' '}'", "1:10: warning: '{' is read as a terminal"},
        {"(\n ('S', ('A', 'B')),\n)", NULL, "1:1: error: this is a list of tuples"},
        {"<s> ::== | <", "<s> -> '='; <s> -> '<'", NULL},
        {"s :- a s\ns :- b", "s -> 'a' s; s -> 'b'", NULL},
        {"Sum -> <Sum> + x | x", "Sum -> Sum '+' 'x'; Sum -> 'x'", NULL},
        {"<e> ::= <t> { (+|-) <t> }\n<t> ::= [-] x | ( <e> ) | {",
         "<e> -> <t> (('+' | '-') <t>)*; <t> -> '-'? 'x'; <t> -> '(' <e> ')'; <t> -> '{'",
         "1:13: warning: in this file '{ }'"},
        {"<b> ::= { <b> } | x", "<b> -> '{' <b> '}'; <b> -> 'x'",
         "1:9: warning: '{' is read as a terminal"},
        {"<n> ::= <d>+\n<d> ::= 0", "<n> -> <d> '+'; <d> -> '0'",
         "1:12: warning: '+' is read as a terminal"},
        {"L -> I { , I }\nI -> x", "L -> I '{' ',' I '}'; I -> 'x'",
         "1:8: warning: '{' is read as a terminal"},
        {"S -> a S b | ab", "S -> 'a' S 'b'; S -> 'a' 'b'", "1:14: warning: this word is read"},
        {"S -> 0 | 1 | 10", "S -> '0'; S -> '1'; S -> '10'", NULL},
        {"S -> aSb | empty", "S -> 'a' S 'b'; S -> ε", NULL},
        {"S -> A S | $\nA -> a S | $", "S -> A S; S -> ε; A -> 'a' S; A -> ε",
         "1:12: note: '$' is taken for the empty word"},
        {"op -> && | || | !", "op -> '&&'; op -> '||'; op -> '!'", NULL},
        {"S -> do S; S | go", "S -> 'do' S ';' S; S -> 'go'", NULL},
        {"S → aSb ∣ ab", NULL, "1:9: error: '∣' only looks like"},
        {"S a S b T\nS\nT t", "S -> 'a' S 'b' T; S -> ε; T -> 't'", NULL},
        {"S\na b\nS A B C\nA S a", NULL, "3:1: error: the file has no arrows"},
        {"T a b\nS T T\nStart:\nS", "%start S; T -> 'a' 'b'; S -> T T",
         "3:1: note: this line is skipped"},
        {"S -> a S | b\n# start\nS\n# terminals\na\nb", "S -> 'a' S; S -> 'b'",
         "5:1: note: 2 lines outside"},
        {"S -> a\nNames:\nS -> b", NULL, "3:1: error: only lists of symbols"},
    };
    CHECK_READ_CASES(cases, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ebnf_brackets),
        cmocka_unit_test(ebnf_escapes),
        cmocka_unit_test(ebnf_comments_and_strays),
        cmocka_unit_test(ebnf_names_and_runs),
        cmocka_unit_test(abnf_habits),
        cmocka_unit_test(gbnf_habits),
        cmocka_unit_test(quoted_habits),
        cmocka_unit_test(bare_habits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
