## lint shows what was decided, and only that
--- g.bnf
<sum> ::= <term> [ <add-op> <term> ]
<add-op> ::= "+"
<term> ::= "x"
$ printf 'x+x\nx\nxd\n' | valiant -l g.bnf | cut -f1
accept
accept
reject
$ valiant lint g.bnf | grep brackets
brackets  [ x ] is an option and { x } a repetition
$ valiant lint --json g.bnf | grep -o '"decisions.*'
"decisions":[{"topic":"brackets","text":"[ x ] is an option and { x } a repetition"}]}

## a regular expression in EBNF is no comment and no choice
--- g.ebnf
sum = num ('+' num)* ;
num = #'[0-9]+' | "x" /[a-c]+/ ";" ;
$ printf '1+23\n+\nx\nxab;\n' | valiant -l g.ebnf | cut -f1
accept
reject
reject
accept

## a doubtful reading is a warning, and a finding of lint
--- g.abnf
line = 1*CHAR ":" char
char = %x61-7A
$ echo a:b | valiant g.abnf
accept
! g.abnf:1:10: warning: names ignore case
$ valiant lint --json g.abnf | grep -o '"kind":"doubtful","symbol":"char"'
"kind":"doubtful","symbol":"char"
$ valiant lint -q g.abnf
? 1

## a word made of one-letter terminals is split if all are, and else doubted
--- g.txt
S -> a S b | ab
--- h.txt
S -> a S b | ab | c | go
$ echo aabb | valiant g.txt
accept
! g.txt:1:14: warning
$ valiant lint h.txt | grep -c 'each of its letters'
1

## lint --rules tells what a check would
--- g.ebnf
s ::= "let" WHAT
$ valiant lint --rules g.ebnf > /dev/null
! no rule defines 'WHAT'
! warning: the start symbol 's' derives nothing

## HTTP's lists
--- g.abnf
tags = 1#3tag
tag = 1*ALPHA
$ printf 'red, blue\nred\n\na,b ,c\na,b,c,d\na,,b\n' | valiant -l g.abnf | cut -f1 | xargs
accept accept reject accept reject reject

## a grammar of octets points to bytes mode, which works
--- g.abnf
word = 1*( ALPHA / wide )
wide = %xC2-DF tail / %xE0-EF 2tail
tail = %x80-BF
$ echo café | valiant g.abnf
reject
! --tokens bytes
? 1
$ printf café | valiant --tokens bytes g.abnf
accept
$ printf 'caf😀' | valiant g.abnf 2>&1 | grep -c -e --tokens; true
0

## a mode is advised only if it gets further
--- g.ebnf
Program = "let" ident ";" .
ident = letter { letter } .
letter = "a" … "z" .
--- h.ebnf
Program = "let" "x" ";" .
$ echo 'let ab;' | valiant g.ebnf 2>&1 | grep -c -e '--tokens words would'; true
0
$ echo 'let ab;' | valiant --tokens words g.ebnf 2>&1 | grep -c -e '--tokens chars'; true
0
$ echo 'let x;' | valiant h.ebnf 2>&1 | grep -c -e '--tokens words would'
1

## CRLF is blamed only if it would fit
--- g.ebnf
s ::= '"' [^"#xA]* '"'
--- h.ebnf
s ::= 'a' #xD #xA 'b'
$ printf '"abc\nx\n' | valiant g.ebnf 2>&1 | grep -c CRLF; true
0
$ printf 'a\nb' | valiant h.ebnf 2>&1 | grep -c CRLF
1

## an operator is not merged into the digits beside it
--- g.ebnf
e ::= [0-9]+ ("/" [0-9]+)*
$ echo 1x | valiant g.ebnf
reject
! expected '/', '0'-'9' or end of input
? 1

## a graph's label that differs from a terminal only in case
--- g.cfg
Same -> 'parent' 'child'
--- graph.txt
ann parent eve
eve CHILD bob
$ valiant paths g.cfg graph.txt
! graph.txt:2:5: warning: the label 'CHILD'

## a GBNF string or class may hold a line end
--- g.gbnf
root ::= "k
m" [
]
$ printf 'k\nm\n' | valiant --exact g.gbnf
accept

## JFLAP: capitals of any script, sides in any order, and a missing right side
--- g.jff
<structure><type>grammar</type>
<production><right>kЖ</right><left>S</left></production>
<production><left>Ж</left><right>жS</right></production>
<production><left>S</left></production>
</structure>
$ echo kжkж | valiant g.jff
accept

## a stray zero byte is the same text with --lines as without
--- g.cfg
S -> 'n'
$ printf 'n\nn\nn\0\n\n' | valiant -l g.cfg 2> /dev/null | head -n 2 | cut -f1
accept
accept
