## a hyphen between two characters is a range
--- iso.ebnf
s = "a"-"f" | "0" - "9" | "x" - "y" ;
--- w3c.ebnf
s ::= 'k' #x41-#x5A+ ['a'-'z']+
--- g.cfg
S -> 'k' 'a'-'z' '!'
$ printf 'c\n5\nx\ny\n' | valiant -l iso.ebnf | cut -f1 | xargs
accept accept accept reject
$ echo kQRq | valiant w3c.ebnf
accept
! w3c.ebnf:1:22: warning: these brackets make no class
$ echo 'kq!' | valiant g.cfg
accept

## prose in a plain file
--- g.bnf
<word> ::= "!" | (? any letter ?)+ "." | ? not '"' ?
$ echo '!' | valiant g.bnf
accept
! g.bnf:1:19: warning: a special sequence matches nothing
$ echo 'ab.' | valiant --tokens lexemes g.bnf
accept

## advice that fits the mark
--- g.ebnf
s = "'", ( ^"'" )*, "'" ;
--- g.cfg
S -> 'a':? 'b'
$ valiant lint g.ebnf
! is written [^x]
? 2
$ valiant lint g.cfg
! a repetition is written without it
? 2

## braces that repeat a name beside braces that are terminals, and bars that are operators
--- g.bnf
<block> ::= { {<statement>}* }
<statement> ::= {<or>}? ;
              | <block>
              | do {<block>}+ done
<or> ::= <bits>
       | <or> || <bits>
<bits> ::= <atom>
         | <bits> | <atom>
<atom> ::= <identifier>
         | <number>
         | <string>
         | ( <or> )
         | <atom> [ <or> ]
         | - <atom>
         | yes
$ printf '{ a[1] || b | "c"; ; do {} {} done }\n{ do done }\n{ a | ; }\n' | valiant -l --tokens lexemes g.bnf 2> err | cut -f1 | xargs
accept reject reject
$ grep warning err
g.bnf:6:15: warning: in this file only a '|' that starts a line parts alternatives; others are read as terminals

## an operator after the braces of a list
--- g.bnf
<list> ::= <bit> { , <bit> }+
<bit> ::= 0 | 1
$ printf '0 , 1\n0\n' | valiant -l g.bnf | cut -f1 | xargs
accept reject

## operators and missing rules in a bare file
--- star.cfg
S -> a* b
--- lone.cfg
S -> a B | C
B -> b
$ echo b | valiant -q star.cfg; valiant lint star.cfg > /dev/null
! 'a*' is read as a terminal; if it is a repetition
$ echo a b | valiant lone.cfg
accept
! lone.cfg:1:12: warning: 'C' is read as a terminal

## a rule that changes a core rule unawares
--- changed.abnf
s = HEXDIG digit
digit = "x"
--- same.abnf
s = HEXDIG digit
digit = %x30-39 ; as ever
$ echo ax | valiant changed.abnf
accept
! changed.abnf:2:1: warning: names ignore case, so the core rule HEXDIG uses this 'digit' too
$ echo 12 | valiant same.abnf
accept
!!

## a keyword is no run of the letters that an ellipsis stands for
--- g.bnf
<stmt> ::= print <var>
<var> ::= <letter> | <var><letter>
<letter> ::= a | b | ... | z
$ echo 'print ab' | valiant --tokens lexemes g.bnf 2>&1 | grep -v note:
accept

## a quote that is doubled within quotes
--- g.ebnf
literal = """" "k" """" | '''' "k" '''' .
$ printf '%s\n' '"k"' "'k'" k | valiant -l g.ebnf | cut -f1 | xargs
accept accept reject
! g.ebnf:1:11: warning: these four quotes are read as a string of one

## a token that was left out of the %token line
--- g.cfg
%token Name
S -> Name '=' Number
Name -> [a-z] [a-z0-9]*
Number -> [0-9]+
$ echo 'a = 1 2' | valiant g.cfg 2>&1 | grep -v '^ '
g.cfg:4:1: warning: 'Number' is no token, so white space may stand between its characters; name it in a %token line
accept
