## tokens, trees and errors
--- g.cfg
%token Name Number
%skip /#.*/
Block  -> Stmt*
Stmt   -> 'let' Name '=' Value ';'
Value  -> Name | Number | '(' Value ')' | /"[^"\n]*"/
Name   -> /[a-z_]\w*/
Number -> [0-9]+
$ printf 'let port=80; # a note\nlet letter = "é" ;\n' | valiant parse --verify g.cfg
(Block (Stmt let (Name port) = (Value (Number 80)) ;) (Stmt let (Name letter) = (Value "\"é\"") ;))
$ echo 'let a = ;' | valiant g.cfg
reject
! <stdin>:1:9: error: unexpected ';', expected /"[^"\n]*"/, Name, Number or '('
? 1
$ echo 'let' | valiant --json g.cfg | grep -o '"expected":[^]]*]'
"expected":[{"token":"Name"}]
$ echo 'let let = 1;' | valiant g.cfg
reject
! note: 'let' is a keyword, so it is never read as Name
? 1
$ echo 'let a = ("(" # (' | valiant g.cfg
reject
! <stdin>:1:9: note: this '(' is not closed
? 1
$ printf 'let a = "b;\nlet c = 1;\n' | valiant g.cfg
reject
! <stdin>:1:9: error: unfinished /"[^"\n]*"/: it cannot go on at the end of a line
? 1
$ echo 'let a = $;' | valiant g.cfg
reject
! <stdin>:1:9: error: unexpected '$'
? 1
$ printf 'let a = 1; # caf\351\n' | valiant g.cfg
reject
! <stdin>:1:17: error: the input is not valid UTF-8 here (byte 0xE9)
? 1
$ printf '\377\376l\0e\0t\0 \0a\0=\0001\0;\0' | valiant g.cfg
accept
$ printf 'letx = 1;\nlet a=(1);\n' | valiant -l g.cfg | cut -f1
reject
accept
$ echo 'say "so: let a = 1; and let b=c ;' | valiant find g.cfg
1:10:let a = 1;
1:25:let b=c ;
$ printf '1 let 2\n2 x 3\n3 =7 4\n4 ; 5\n4 ? 6\n' | valiant paths -s Stmt g.cfg
1	5

## a lexeme is every token that matches it, and a token wins over what is skipped
--- g.cfg
%token Key Word Hex Line
%skip /\s+/
Pair -> Key ':' (Word | Hex) Line
Key  -> /[a-z]+/
Word -> /[a-z0-9]+/
Hex  -> /[a-f0-9]+/
Line -> '\n'
$ printf 'size: big\n' | valiant count g.cfg
1
$ printf 'size: bad\n' | valiant count g.cfg
2
$ printf '9: big\n' | valiant -q g.cfg
? 1

## token rules may recur, count, and make exceptions
--- g.cfg
%token Digits Note Word Pad
S -> Digits Note Word Pad
Digits -> Digits? [0-9]
Note -> '{' (Note | [^{}])* '}'
Word -> [a-z]+ & ~('no' [a-z]*)
Pad -> /(_?){1000000000}!/
$ echo '123 {a{b}} yes __!' | valiant parse g.cfg
(S (Digits 123) (Note {a{b}}) (Word yes) (Pad __!))
$ echo '1 {} none !' | valiant -q g.cfg
? 1
$ printf '1 {a\n{b}' | valiant g.cfg
reject
! <stdin>:1:3: error: unfinished Note: it cannot go on at the end of the input
? 1
$ printf '%%token A\nS -> A\nA -> B "a" | "a"\nB -> A "b"\n' > left.cfg; echo a | valiant left.cfg
! left.cfg:
! is part of a token, and starts with itself
? 2
$ printf '%%token A\nS -> A\nA -> B & ~"ab"\nB -> "a" B? "b"\n' > deep.cfg; echo a | valiant deep.cfg
! deep.cfg:3:
! must be regular
? 2
$ printf '%%token A\nS -> A\nA -> "a" A? & ~"b"\n' > self.cfg; echo a | valiant self.cfg
! self.cfg:3:
! cannot hold itself
? 2

## the end of the input may stand anywhere, and only the end follows it
--- L.g4
grammar L;
file : line* EOF ;
line : WORD+ (NL | EOF) | '(' ~')' . ')' ;
WORD : [a-z]+ ;
IF : 'if' ;
NL : '\n' ;
WS : ' ' -> skip ;
$ printf 'a b\nc d' | valiant parse --all --verify L.g4
(file (line (WORD a) (WORD b) (NL "\n")) (line (WORD c) (WORD d)))
$ printf '(a))' | valiant count L.g4
1
$ printf 'a (bc d)' | valiant L.g4
reject
! <stdin>:1:3: error: unexpected '(', expected WORD, NL or end of input
? 1
$ printf '()' | valiant L.g4
reject
! <stdin>:1:2: error: unexpected ')', expected any token but
? 1
$ printf 'if' | valiant --rule 'file -> IF' L.g4
reject
! note: 'if' is read as WORD, whose rule comes before that of IF
? 1

## modes, more, and the final line end
--- L.g4
lexer grammar L;
QUOTE : '"' -> more, pushMode(Text) ;
HASH : '#' -> skip, pushMode(Number) ;
BACK : '}' -> popMode ;
mode Text;
STRING : '"' -> popMode ;
CHAR : ~'\n' -> more ;
mode Number;
DIGIT : [0-9] ;
DONE : -> skip, popMode ;
--- P.g4
parser grammar P;
options { tokenVocab = L; }
s : (STRING | DIGIT | BACK)* EOF ;
$ echo '"a"#12"b"' | valiant parse P.g4
(s (STRING "\"a\"") (DIGIT 1) (DIGIT 2) (STRING "\"b\""))
$ echo '"a"' | valiant -q --exact P.g4
? 1
$ printf '"a"\n\n' | valiant -q P.g4
? 1
$ printf '"a""b' | valiant P.g4
reject
! <stdin>:1:4: error: unfinished STRING: it cannot go on at the end of the input
? 1
$ printf '"a"}' | valiant P.g4
reject
! <stdin>:1:4: error: unexpected '}'
? 1

## an ANTLR rule that switches modes may make an empty token
--- L.g4
lexer grammar L;
A : 'a' -> pushMode(M) ;
mode M;
D : [0-9] ;
Z : -> popMode ;
--- P.g4
parser grammar P;
options { tokenVocab = L; }
s : (A D* Z)* EOF ;
$ echo a1a | valiant parse --verify P.g4
(s (A a) (D 1) (Z "") (A a) (Z ""))

## a control character in a regular expression is printed as an escape
$ printf '%%token T\nS -> T T\nT -> /a\033b/\n' > g.cfg; valiant lint --rules g.cfg | tee again.cfg | tail -n 1
T -> /a\u001Bb/
$ printf 'a\033b a\033b' | valiant again.cfg
accept

## the rules are printed even if the start symbol has none
--- g.y
%token NAME
%start program
%%
name: NAME ;
$ valiant lint --rules --tokens lexemes g.y 2> /dev/null | grep -c '^name'
1
