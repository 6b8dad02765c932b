## a combined grammar: the start, case, precedence, a recursive comment
--- Sums.g4
grammar Sums;
options { caseInsensitive = true; }
atom : NAME | INT ;
file : ('show' e ';')+ EOF ;
e : <assoc=right> e '^' e | '-' e | e op=('*'|'/') e | e '+' e | atom ;
NAME : [\p{L}]+ ;
INT : DIGIT+ ;
fragment DIGIT : '0'..'9' ;
NOTE : '(*' (NOTE | .)*? '*)' -> channel(HIDDEN) ;
WS : [ \n]+ -> skip ;
$ echo 'SHOW 1 + é * 3; (* a (* b *) c *)' | valiant parse Sums.g4
(file SHOW (e (e (atom (INT 1))) + (e (e (atom (NAME é))) * (e (atom (INT 3))))) ;)
!!
$ echo '1^2^3' | valiant parse -s e Sums.g4
(e (e (atom (INT 1))) ^ (e (e (atom (INT 2))) ^ (e (atom (INT 3)))))
$ printf 'show\t1;' | valiant -q Sums.g4
? 1
$ cp Sums.g4 sums.txt; echo 'show 1;' | valiant sums.txt
accept
$ echo 'show 1;' | valiant --tokens chars Sums.g4
! has its own lexer
? 2

## a split grammar, with modes and every command
--- TextLexer.g4
lexer grammar TextLexer;
tokens { STRING }
channels { NOTES }
OPEN : '{{' -> pushMode(Inside) ;
TEXT : ~'{'+ ;
mode Inside;
CLOSE : '}}' -> popMode ;
NAME : [a-z]+ ;
GAP : ' ' -> skip ;
NOTE : '#' [a-z]* -> channel(NOTES) ;
QUOTE : '"' -> more, mode(Quoted) ;
mode Quoted;
END : '"' -> type(STRING), mode(Inside) ;
PART : . -> more ;
--- TextParser.g4
parser grammar TextParser;
options { tokenVocab = TextLexer; }
page : (TEXT | '{{' (NAME | STRING) '}}')* EOF ;
--- Stray.g4
parser grammar Stray;
options { tokenVocab = TextLexer; }
page : '{{' '!' ;
--- Alone.g4
parser grammar Alone;
page : '{{' NAME '}}' ;
$ mkdir sub; cd sub; printf 'Dear {{ name #who }}, }} {{"}}"}}' | valiant parse ../TextParser.g4
(page (TEXT "Dear ") {{ (NAME name) }} (TEXT ", }} ") {{ (STRING "\"}}\"") }})
$ echo x | valiant TextLexer.g4
! give the parser's, 'TextParser.g4'
? 2
$ echo x | valiant Stray.g4
! Stray.g4:3:13: error: no rule of TextLexer is just '!'
? 2
$ echo x | valiant Alone.g4
! Alone.g4:1:16: error: this parser grammar names no lexer
? 2
$ printf '{{ a }}' | valiant --with TextLexer.g4 Alone.g4
accept
!!
$ echo 'BAD : [z-a] ;' >> TextLexer.g4; echo x | valiant TextParser.g4
! TextLexer.g4:15:8: error: this range runs backwards
? 2
$ rm TextLexer.g4; echo x | valiant TextParser.g4
! TextParser.g4:2:24: error: cannot find the lexer 'TextLexer': there is no file 'TextLexer.g4'
? 2

## a combined grammar lends its tokens, its strings among them
--- Calc.g4
grammar Calc;
s : 'if' ID | 'let' ID ;
ID : [a-z]+ ;
WS : ' ' -> skip ;
--- Other.g4
parser grammar Other;
options { tokenVocab = CalcLexer; }
s : ID 'if' ;
$ printf 'a if\nlet if\n' | valiant -l Other.g4 | cut -f1
accept
reject

## the first definition of a rule holds, and imports are read depth first
--- Top.g4
grammar Top;
import Left, Alias = Right;
s : r EOF ;
B : 'b' ;
--- Left.g4
grammar Left;
import Deep;
r : A k ;
B : 'x' ;
--- Right.g4
grammar Right;
import Deep;
r : B ;
k : B ;
A : 'a' ;
--- Deep.g4
parser grammar Deep;
k : 'c' B ;
$ printf 'acb\nacx\nab\nb\n' | valiant -l Top.g4 2>/dev/null | cut -f1
accept
reject
reject
reject
$ printf 'grammar Deep;\nimport Left;\nk : B ;\n' > Deep.g4; printf ab | valiant Top.g4
accept
! Deep.g4:2:8: warning: the imports form a cycle, Left -> Deep -> Left
$ rm Deep.g4; printf ab | valiant Top.g4
! Left.g4:2:8: error: cannot import 'Deep': there is no file 'Deep.g4'
? 2
$ mkdir Deep.g4; printf ab | valiant Top.g4
! Deep.g4: error: cannot
? 2

## the first rule wins a tie, and strings come first
--- G.g4
grammar G;
s : (A | 'b') ~(A | 'b') . EOF ;
A : [ab] ;
C : [a-c] ;
$ printf 'acb\nbca\ncca\naac\nac\n' | valiant -l G.g4 2>/dev/null | cut -f1
accept
accept
reject
reject
reject

## ignoring case changes the ends of a range, as ANTLR does
--- G.g4
grammar G;
options { caseInsensitive = true; }
s : 'é' WIDE | CYRILLIC | EXACT ;
CYRILLIC : 'ж'..'я' ;
WIDE : [\u0100-\uFFFF] ;
EXACT options { caseInsensitive = false; } : 'x' ;
$ printf 'É€\nЯ\nx\nX\nék\n' | valiant -l G.g4 2>/dev/null | cut -f1
accept
accept
accept
reject
reject

## escapes and sets
--- G.g4
grammar G;
s : A+ ;
A : '\uD83D\uDE00' | '\u{61}' | '\'' | [b-c-e\]] | [\P{L}] '!' ;
$ printf "😀a'-e]1!\nd\n" | valiant -l G.g4 2>/dev/null | cut -f1
accept
reject

## a string is the token that is spelt alike
--- L.g4
lexer grammar L;
A : 'a' -> mode(M) ;
X : 'x' ;
mode M;
B : '\u0061' ;
Y : 'x' ;
--- P.g4
parser grammar P;
options { tokenVocab = L; }
s : 'a' '\u0061' ;
$ printf aa | valiant P.g4
accept
$ echo "t : 'x' ;" >> P.g4; printf aa | valiant P.g4
! P.g4:4:5: error: several rules of L are just 'x'
? 2

## a token of type EOF ends the input
--- G.g4
grammar G;
s : A+ EOF ;
A : 'a' ;
STOP : '__END__' -> type(EOF) ;
$ printf 'aa__END__ anything\n__END__a\n' | valiant -l G.g4 2>/dev/null | cut -f1
accept
reject

## labels, arguments and code are passed over, with one warning
--- P.g4
grammar P;
@header { import x.y; }
s : {allowed()}?<fail='no'> r[1, a[2]] EOF { print("}"); /* } */ } ;
public r[int n] returns [int v] throws a.B, C locals [char c = ']']
  options { k = 1; } @init { c = '}'; }
  : xs+=K<node=a.B> (options { greedy = false; } : K |) # Keys
  | y='y' # Why
  ;
  catch [Exception e] { }
  finally { }
K : 'k' ;
--- Q.g4
grammar Q;
options { superClass = Base; }
s : 'k' UNKNOWN? ;
$ printf kk | valiant parse P.g4 2>messages; grep -c warning messages; cut -d: -f1-4 messages | head -1
(s (r (K k) (K k)))
1
P.g4:3:5: warning
$ printf k | valiant Q.g4
accept
! Q.g4:2:11: warning: this superclass is not run
! Q.g4:3:9: warning: the token 'UNKNOWN' has no rule

## notations that are not read are named
--- g.pest
list = { "a" ~ list | "b" }
--- g.peg
List <- "a" List / "b"
--- g.lark
start: "a" [start]
--- g.ne
main -> "a":+
--- grammar.js
module.exports = grammar({
  name: 'g',
--- g.l
%%
[a-z]+ { return WORD; }
--- simple.lark
start: "a" start | "b"
--- simple.ne
main -> "a" main | "b"
$ for g in g.pest g.peg g.lark g.ne grammar.js g.l; do echo b | valiant $g 2>&1 | sed -n '1s/,.*//p'; done
g.pest:1:8: error: this is a pest grammar
g.peg:1:6: error: this is a PEG
g.lark:1:12: error: this is a Lark grammar
g.ne:1:12: error: this is a nearley grammar
grammar.js:1:1: error: this is a tree-sitter grammar
g.l:1:1: error: this is a flex scanner
$ cp g.peg g.txt; echo b | valiant g.txt
! this looks like a PEG
? 2
$ for g in simple.*; do echo 'a b' | valiant $g; done
accept
accept
