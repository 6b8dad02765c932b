## rules that spell characters are tokens, and lists of tokens are not
--- g.ebnf
letter  = "a" | ... | "z" ;
digit   = "0" | ... | "9" ;
ident   = letter { letter | digit } ;
integer = digit { digit } ;
real    = integer "." { digit } [ scale ] ;
scale   = "E" [ "+" | "-" ] integer ;
string  = """ { character } """ ;
path    = ident { "." ident } ;
value   = path | integer | real | string | integer ".." integer ;
comment = "(*" { character } "*)" ;
module  = MODULE ident ";" { path ":=" value { "+" value } ";" } "END MODULE" ;
$ echo 'MODULE m1; a . b := 1.5E-3 + 20; END MODULE' | valiant parse --tokens lexemes g.ebnf
(module (MODULE MODULE) (ident m1) ; (path (ident a) . (ident b)) := (value (real 1.5E-3)) + (value (integer 20)) ; END MODULE)
! the start is module; the tokens are ident, integer, real, string; by custom: character; matching their own spelling: MODULE; skipped: comment
$ for v in '"a" + "b\"c"' '1..5' '1.' '1 (* x *) + (* y **) 2' 'a b' '1 2' '"a" b "c"' '1 (* x *) y *)'; do echo "MODULE m; x := $v; END  MODULE"; done | valiant -l --tokens lexemes g.ebnf | cut -f1 | uniq -c | tr -s ' '
 4 accept
 4 reject
$ valiant lint --tokens lexemes g.ebnf 2> /dev/null | grep -E '^(customary|lexical|numeral|spelling|skipped)'
customary character -> /./
numeral   the final point of real is a token of its own
lexical   ident, integer, real, string
spelling  MODULE
skipped   comment
$ valiant lint --rules --tokens lexemes g.ebnf > rules.cfg; valiant cnf --tokens lexemes g.ebnf > cnf.cfg
$ for g in rules.cfg cnf.cfg; do printf 'MODULE m; x := 1..2 + "" (**); END MODULE\nMODULE m 1; END MODULE\n' | valiant -l $g | cut -f1; done
accept
reject
accept
reject
$ valiant generate -n 20 --length 15 --tokens lexemes g.ebnf | valiant -l --tokens lexemes g.ebnf | cut -f1 | uniq
accept

## recursion spells tokens too, and a sign does not stick to a number
--- g.bnf
<sum> ::= <term> | <sum> "-" <term>
<term> ::= <name> | <number> | "(" <sum> ")"
<number> ::= <digits> | "-" <digits>
<digits> ::= <digit> | <digit> <digits>
<name> ::= <letter> | <name> <letter> | <name> <digit>
$ printf 'a1-1\n-12 - (b-3)\n1 2\na 1\n' | valiant -l --tokens lexemes g.bnf | cut -f1
accept
accept
reject
reject

## customary names, in any case and spelling
--- g.ebnf
file = { item, NewLine }, EOF ;
item = type, T_IDENT, "=", ( INT_LIT | floatLiteral | literal string | CharConst | boolean ), SEMICOLON ;
type = INT | STRING ;
$ printf 'INT é_1 = 0x1F;\nSTRING s = "a\\"b";\nINT f = 1.5e3;\nINT c = '"'x'"';\nINT b = true;\n' | valiant --tokens lexemes g.ebnf
accept
$ printf '1 a = 1;\n' | valiant -q --tokens lexemes g.ebnf
? 1
$ printf 'INT a =\n1;\n' | valiant -q --tokens lexemes g.ebnf
? 1

## prose has its customary meaning, or else a warning
--- g.ebnf
list = { word | text | ? a unicorn ? } ;
word = ? any upper-case letter ?, { small } ;
small = /* a lower-case letter */ ;
text = "<", { ? any character except ">" ? }, ">" ;
$ printf 'Ab Cd <a b> E\nab\n' | valiant -l --tokens lexemes g.ebnf | cut -f1
accept
reject
! g.ebnf:1:24: warning: a special sequence matches nothing
$ echo Ab | valiant g.ebnf
reject
! g.ebnf:3:9: warning: a comment alone matches nothing
? 1

## white space that a specification spells may stand anywhere
--- g.ebnf
call ::= name ws '(' ws name? ')'
name ::= [a-z]+
ws ::= [ #x9]*
$ echo 'f ( x )' | valiant --tokens lexemes g.ebnf
accept

## --rule and --with override the decisions, and --skip may be repeated
--- g.ebnf
list = { ident } ;
--- lisp.cfg
ident -> /[a-z-]+/
$ echo 'a-b c' | valiant -q --tokens lexemes g.ebnf
? 1
$ echo 'a-b c' | valiant --tokens lexemes --with lisp.cfg g.ebnf
accept
$ printf '$a {b} $c ; d\n' | valiant --rule "ident -> '$' [a-z]+" --skip '/;.*/' --skip "'{' [^}]* '}'" g.ebnf
accept
$ echo a | valiant --skip '/(/' g.ebnf
! --skip:1:2: error: this '(' is not closed
? 2
$ echo a | valiant --tokens chars --skip "'#'" g.ebnf
! --skip needs --tokens lexemes
? 2
$ echo a | valiant g.ebnf
reject
! --tokens lexemes
? 1

## a Bison file's tokens have customary meanings, and its keywords any case
--- g.y
%token ID NUM IF THEN
%left '+'
%%
s: IF e THEN s | ID '=' e ;
e: e '+' e | ID | NUM ;
$ echo 'if a+1+b then x=2' | valiant count --tokens lexemes g.y
1

## a textbook's grammar reads source text
--- g.cfg
E -> E + T | T
T -> ( E ) | id | num
$ echo '(ab+12)+c' | valiant g.cfg
reject
! --tokens lexemes
? 1
$ echo '(ab+12)+c' | valiant --tokens lexemes g.cfg
accept

## %token lists terminals if it names no rule, and a token needs a rule
--- bare.cfg
%token NUM
S -> NUM + NUM
--- slip.cfg
%token Name Nmuber
S -> Name
Name -> /\w+/
$ echo 'NUM + NUM' | valiant bare.cfg
accept
$ echo a | valiant slip.cfg
accept
! slip.cfg:1:13: warning: the token 'Nmuber' has no rule

## lint finds a token that can never be made
--- G.g4
grammar G;
s : (NAME | IF)* EOF ;
NAME : LETTER+ ;
IF : 'if' ;
fragment LETTER : [a-z] ;
fragment SPARE : [0-9] ;
GAP : ' ' -> skip ;
$ valiant lint G.g4 | grep warning
G.g4:4:1: warning: the token 'IF' can never be made
G.g4:6:10: warning: 'SPARE' is unreachable from 's'

## the normal form keeps reserved words, and rules that tokens share with the parser
--- g.cfg
%token Name Number
S -> (Name | sign Number)+ %eof
sign -> '-' | ε
Name -> [a-z]+
Number -> [0-9]+ ('e' sign [0-9]+)?
Later -> 'goto'
$ valiant cnf g.cfg > g.cnf; printf 'a -1e5 2e-3\ngoto\n' | valiant -l g.cnf | cut -f1
accept
reject

## generated text follows the lexer's modes
--- L.g4
lexer grammar L;
OPEN : '<' -> pushMode(Tag) ;
TEXT : [a-z]+ ;
mode Tag;
CLOSE : '>' -> popMode ;
NAME : [a-z]+ ;
GAP : '_' -> skip ;
--- P.g4
parser grammar P;
options { tokenVocab = L; }
page : (TEXT | '<' NAME NAME '>')+ EOF ;
$ valiant generate -n 3 P.g4
a
<a_a>
<a_a>a
