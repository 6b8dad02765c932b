## the alternatives that no input uses
--- g.cfg
%token Name
Block -> Stmt*
Stmt  -> 'let' Name '=' Value ';'
       | 'loop' '{' Block '}'
Value -> Name | '(' Value ')' | 'none'
Name  -> /[a-z]+/ | '_'
Lost  -> 'lost'
--- good
let a = (b);
let c = d;
--- bad
loop {
$ valiant cover g.cfg good
g.cfg:4:10: unused: Stmt -> 'loop' '{' Block '}'
g.cfg:5:33: unused: Value -> 'none'
4 of 6 alternatives used
$ valiant cover g.cfg bad good > out
! bad:
? 1
$ valiant cover g.cfg missing good >> out
! cannot open
? 2
$ grep -c '4 of 6' out
2
$ valiant cover --min 66.6% -q g.cfg good
$ valiant cover --min 66.7 -q g.cfg good
!!
? 1
$ valiant cover --min 90 g.cfg good > /dev/null
! 66.6% of the alternatives are used, and --min is 90
? 1
$ valiant cover --min 101 g.cfg good
! a number from 0 to 100
? 2
$ valiant cover --json g.cfg good bad | jq -c '[.source, .accepted, .used, .total, .alternatives[1]]'
["bad",false,null,null,null]
["g.cfg",null,4,6,{"file":"g.cfg","line":3,"column":10,"symbol":"Stmt","rule":"Stmt -> 'let' Name '=' Value ';'","uses":2}]
$ valiant cover --format lcov g.cfg good | paste -sd ' '
TN: SF:g.cfg BRDA:2,0,0,1 BRDA:3,0,0,2 BRDA:4,0,0,- BRDA:5,0,0,2 BRDA:5,0,1,1 BRDA:5,0,2,0 BRF:6 BRH:4 DA:2,1 DA:3,2 DA:4,0 DA:5,3 LF:4 LH:3 end_of_record
$ for i in $(seq 900); do cat good; done > many; valiant cover -l -j 3 --json g.cfg many | jq -c '[.alternatives[].uses]'
[1800,1800,0,1800,900,0]
$ valiant generate --cover g.cfg | valiant cover -l --min 100 g.cfg
6 of 6 alternatives used
!!
$ valiant generate --cover -n 1 g.cfg | grep -c .
1
$ valiant generate --cover --length 3 g.cfg
! not both
? 2

## several files, and genhtml
@ genhtml
--- g.abnf
list = item *("," item) / DIGIT / last
--- more.cfg
item -> 'x'
      | 'y'
$ echo x,x | valiant cover --with more.cfg --rule "last -> 'z'" g.abnf
g.abnf:1:27: unused: list -> DIGIT
g.abnf:1:35: unused: list -> last
more.cfg:2:9: unused: item -> 'y'
--rule:1:9: unused: last -> 'z'
2 of 6 alternatives used
$ echo x,x | valiant cover --format lcov --with more.cfg --rule "last -> 'z'" g.abnf > g.info; grep SF: g.info
SF:g.abnf
SF:more.cfg
$ genhtml --branch-coverage -o html g.info | grep -o '[0-9]* of [0-9]* [a-z]*'
2 of 3 lines
2 of 5 branches

## precedence makes copies of rules, and each still counts once
--- calc.y
%nonassoc '<'
%left '+'
%right NEG
%%
s: e | 'i' s | 'i' s 'e' s ;
e: e '<' e | e '+' e | '-' e %prec NEG | 'n' ;
--- Calc.g4
grammar Calc;
s : e EOF ;
e : e '*' e | e '+' e | N | '(' e ')' ;
N : [0-9]+ | 'pi' ;
WS : ' ' -> skip ;
$ echo 'n + n + - n' | valiant cover --json calc.y | jq -c '[.alternatives[].uses]'
[1,0,0,0,2,1,3]
$ echo '1 + 2 * 3' | valiant cover Calc.g4
Calc.g4:3:29: unused: e -> '(' e ')'
4 of 5 alternatives used
$ for g in calc.y Calc.g4; do valiant generate --cover $g | valiant cover -l $g; done
7 of 7 alternatives used
5 of 5 alternatives used
!!

## every token mode, with line ends only where they must be
--- g.cfg
S -> A [\n;] A | 'é' S
A -> [a-c] | [a-d] | ε
$ for m in words chars bytes lexemes; do valiant generate --cover --tokens $m g.cfg | valiant cover -l --tokens $m g.cfg; done
5 of 5 alternatives used
5 of 5 alternatives used
5 of 5 alternatives used
5 of 5 alternatives used

## an alternative that the shortest sentence would hide
--- g.cfg
S -> A | 'x' B
A -> 'a' | B
B -> 'a' | C
C -> 'a' 'b'?
$ valiant generate --cover g.cfg | valiant cover -l g.cfg
7 of 7 alternatives used
!!

## Boolean rules: what is only negated does not count
--- g.cfg
%tokens chars
S -> Word & ~Keyword
Word -> 'a' | Word 'b'
Keyword -> 'a' | 'ab'
$ valiant generate --cover g.cfg | valiant cover -l g.cfg
3 of 3 alternatives used
!!

## what cannot be covered is told, with its cause
--- g.cfg
S -> A | B | Endless | 'c'{100000} | ('d' & ~'d')
A -> 'a'
B -> 'a'
Endless -> 'e' Endless
--- G.g4
grammar G;
s : A | B ;
A : 'a' ;
B : 'a' ;
$ valiant generate --cover g.cfg
a
$ valiant generate --cover g.cfg 2>&1 | grep 'not covered'
g.cfg:1:10: warning: not covered, as every sentence that was tried for it is read another way: S -> B
g.cfg:1:14: warning: not covered, as it is in no sentence: S -> Endless
g.cfg:1:24: warning: not covered, as its shortest sentence is too long: S -> 'c'{100000}
g.cfg:1:38: warning: not covered, as every text that was tried for it is rejected: S -> 'd' & ~'d'
g.cfg:3:6: warning: not covered, as every sentence that was tried for it is read another way: B -> 'a'
g.cfg:4:12: warning: not covered, as it is in no sentence: Endless -> 'e' Endless
$ valiant generate --cover G.g4
a
! G.g4:2:9: warning: not covered, as it needs a token for which no text was found: s -> B

## keywords are spelt beside names of many classes, and beside a token that never wins
$ { echo "grammar G; s : $(seq -f "'keyword%02gend' |" 40) N; N : L L*; Never : L L*;"; echo "fragment L : $(printf "'\\u%04X' | " $(seq 256 2 1000)) [a-z0-9];"; } > G.g4
$ valiant generate --cover G.g4 | valiant cover -l G.g4
41 of 41 alternatives used

## a mode that skipped text leads into, and a token of the wrong mode
--- L.g4
lexer grammar L;
Hash : '#' -> skip, pushMode(Directive) ;
Text : 'x' ;
mode Directive;
If : 'if' -> popMode ;
Bang : '!' ;
--- P.g4
parser grammar P;
options { tokenVocab = L; }
s : If Text If | Bang Text ;
$ valiant generate --cover P.g4
#ifx#if
! as the lexer cuts every text that was tried for it into other tokens: s -> Bang Text

## each alternative is placed at its own start, and an empty one by the mark before it
@ jq
--- g.cfg
S -> # a comment
     'a' T U
   | 'b'
T ->
   | 'c'
U -> \
     'd' |
--- g.abnf
s =
    "a" t / "b"
t = "c"
--- g.ebnf
s = (* a comment *)
    'a', t | 'b' ;
t =
  | 'c' ;
--- g.gbnf
root ::=
    "a" t | "b"
t ::= | "c"
--- g.y
%%
s:
    'a' t
  | 'b'
  | %empty
  ;
t:
  | 'c'
  |
  ;
--- G.g4
grammar G;
s
  : 'a' t
  | 'b'
  ;
t
  :
  | 'c'
  |
  'd'
  ;
--- g.jff
<structure><type>grammar</type><production>
<left>S</left>
<right>ab</right>
</production><production>
<left>S</left>
<right/>
</production></structure>
$ for g in g.cfg g.abnf g.ebnf g.gbnf g.y G.g4 g.jff; do valiant cover -l --json $g < /dev/null | jq -r '[.source, (.alternatives[] | "\(.line):\(.column)")] | join(" ")'; done
g.cfg 2:6 3:6 4:5 5:6 7:6 7:11
g.abnf 2:5 2:13 3:5
g.ebnf 2:5 2:14 3:4 4:5
g.gbnf 2:5 2:13 3:6 3:9
g.y 3:5 4:5 5:5 7:2 8:5
G.g4 3:5 4:5 7:3 8:5 10:3
g.jff 3:8 6:9
$ echo -n b | valiant cover G.g4 | head -1
G.g4:3:5: unused: s -> 'a' t
$ echo -n b | valiant cover --format lcov G.g4 | grep ^DA | paste -sd ' '
DA:3,0 DA:4,1 DA:7,0 DA:8,0 DA:10,0
