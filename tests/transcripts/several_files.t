## each file sees its own names first, and =/ extends a rule wherever it is
--- main.abnf
link = word "@" host
word = 1*DIGIT
host = <host, see the other document>
--- other.abnf
HOST = word *("." word)
word = 1*ALPHA / "-" DIGIT
spare = "unused"
--- more.abnf
host =/ "[" 1*DIGIT "]"
--- inputs
12@a.b
ab@a.b
12@1.2
12@[7]
$ valiant -l --with other.abnf --with more.abnf main.abnf inputs | cut -f1
accept
reject
reject
accept
$ echo '1@[7]' | valiant --with more.abnf --with other.abnf main.abnf
accept
!!
$ valiant lint --rules --with other.abnf --with more.abnf main.abnf > all.cfg; cut -d' ' -f1 all.cfg | grep -v % | uniq | xargs
link word host DIGIT <word@other> ALPHA
$ valiant -l all.cfg inputs | cut -f1
accept
reject
reject
accept
$ echo unused | valiant -s spare --with other.abnf main.abnf
accept
$ head -2 main.abnf > short.abnf; echo '1@[7]' | valiant --with more.abnf short.abnf
accept
! more.abnf:1:1: warning: '=/' adds to 'host', which no file defines
$ echo 'host = (' > broken.abnf; echo 1@a | valiant --with broken.abnf main.abnf
! broken.abnf:1:
? 2
$ echo 1@a | valiant --with absent.abnf main.abnf
! absent.abnf: error: there is no such file
? 2
$ echo 'link = "x"' > idle.abnf; echo 1@a | valiant --with other.abnf --with idle.abnf main.abnf
accept
! idle.abnf: warning: none of these rules is used
$ valiant --with - main.abnf < other.abnf
! standard input can be read only once
? 2

## prose may point at a rule of another name, through several files
--- a.abnf
request = "GET " uri-host <port, see RFC 2>
uri-host = <uri-host, see RFC 1>
--- b.abnf
uri-host = <host, see RFC 2>
--- c.abnf
host = 1*ALPHA
port = ":" 1*DIGIT
$ echo 'GET here:80' | valiant --with b.abnf --with c.abnf a.abnf
accept
!!

## --rule replaces a rule in every file, and the last one holds
--- main.abnf
pair = word "," other
word = 1*ALPHA
--- other.ebnf
other = word, "!";
word = "w";
$ echo 'ab,w!' | valiant --with other.ebnf main.abnf
accept
$ echo '1,2!' | valiant --with other.ebnf --rule "word -> 'x'" --rule 'word -> DIGIT' main.abnf
accept
!!
$ echo '<a>' | valiant --rule "pair -> '<' inner '>'" --rule 'inner -> word' --rule "other -> 'o'" main.abnf
accept
$ echo 'a,w!' | valiant --with other.ebnf --rule "wrod -> 'x'" main.abnf
accept
! --rule:1:1: warning: the grammar does not use 'wrod'
$ echo a | valiant --rule "word -> ('x'" main.abnf
! --rule:1:9: error:
? 2

## a Bison file reads source text once its tokens are defined
--- g.y
%token ID NUM "number" POWER
%left '+'
%right POWER
%%
top: ID '=' e '\n' ;
e: e '+' e | e POWER e | "number" ;
--- tokens.cfg
ID -> /[a-z]+/
NUM -> /\d+/
POWER -> '**'
--- Tokens.g4
lexer grammar Tokens;
ID : [a-z]+ ;
NUM : [0-9]+ ;
POWER : '^' ;
NOTE : '{' .*? '}' -> skip ;
$ echo 'w = 1 + 2**3**4' | valiant count --with tokens.cfg g.y
1
$ echo 'w=1{ and }+2^3^4' | valiant count --with Tokens.g4 g.y
1
!!
$ echo 'w = 1' | valiant -q --with Tokens.g4 g.y
? 1
$ echo 'ID = NUM NUM \n' | valiant --rule "e -> 'NUM' 'NUM'" g.y
accept

## other notations, and lint's findings in a further file
--- main.bnf
<list> ::= <item> | <item> "," <list>
--- item.cfg
item -> 'x' | 'x' | lost
--- G.g4
grammar G;
s : ID+ EOF ;
ID : [a-z] ;
--- spec.ebnf
s = "say", string;
$ echo 'x , x' | valiant --with item.cfg main.bnf
accept
! item.cfg:1:21: warning:
$ valiant lint --json --with item.cfg main.bnf | grep -o '"kind":"duplicate"[^}]*"line":1' | cut -d, -f3
"file":"item.cfg"
$ printf 12 | valiant parse --rule 'ID -> [0-9]' G.g4
(s (ID 1) (ID 2))
$ echo 'say <hi>' | valiant --tokens lexemes --rule 'string -> /<\w*>/' spec.ebnf
accept
$ echo 'say (* loud *) "a"' | valiant --rule 'note -> /\(\*.*?\*\)/' --skip note spec.ebnf
accept
$ printf 'item -> x | y\ny -> x\n' > twice.cfg; echo x | valiant parse --with twice.cfg main.bnf > /dev/null
! (twice.cfg line 1)

## a file that is read alone would complain of what the others define
--- tokens.cfg
%token Name
S -> Name '=' Name
--- bare.cfg
S -> a b c d X
--- root.gbnf
root ::= x "!"
--- x.gbnf
x ::= [a-z]+
--- a.y
%%
s: t t;
--- b.y
%token NUM
%%
t: NUM;
$ echo 'ab = c' | valiant parse --rule 'Name -> /[a-z]+/' tokens.cfg
(S (Name ab) = (Name c))
!!
$ echo 'a b c d e' | valiant --rule "X -> 'e'" bare.cfg
accept
!!
$ echo 'ab!' | valiant --with x.gbnf root.gbnf
accept
$ echo 'NUM NUM' | valiant --with b.y a.y
accept
$ echo '1 22' | valiant parse --with b.y --rule 'NUM -> /\d+/' a.y
(s (t (NUM 1)) (t (NUM 22)))
