## the rules as printed are the same grammar
--- g.abnf
list = item *( "," item )
item = 1*2DIGIT / "no"
$ valiant lint --rules g.abnf | tee printed.cfg
%start list
%tokens chars
list -> item (',' item)*
item -> DIGIT{1,2}
item -> %i'no'
DIGIT -> [0-9]
$ printf '1,No,22\n123\n' | valiant -l printed.cfg | cut -f1
accept
reject

## a treebank's names survive CNF
--- g.gr
1 S NP , ''
0.5 NP 's
0.5 NP -LRB- NP
1 -LRB- (
1 , ,
1 '' ''
$ valiant cnf g.gr > out.pcfg; echo "( 's , ''" | valiant score out.pcfg
-1.386294	-1.386294

## a class without a range survives CNF
--- g.ebnf
S ::= [ac]+
$ valiant cnf g.ebnf > out.cnf; printf 'cac\n[ac]\n' | valiant -l out.cnf | cut -f1
accept
reject

## the option overrides the extension
--- g.y
s = 1*"a"
$ echo aA | valiant --notation abnf g.y
accept
$ echo aA | valiant g.y
! g.y:1:1: error: expected ':' after 's'
? 2

## each fix that a question offers works
--- g.txt
S -> aSb | $
$ echo ab | valiant --epsilon '$' g.txt
accept
$ echo 'a$b' | valiant --epsilon ε g.txt
accept

## a start symbol that is surely wrong
--- g.bnf
<bit> ::= 0 | 1
<bits> ::= <bit> | <bit><bits>
<binary number> ::= <bits> | -<bits>
$ echo -10 | valiant g.bnf
! '<binary number>' reaches 3
? 2
$ echo -10 | valiant -s 'binary number' g.bnf
accept

## numbered characters are bytes in bytes mode
--- g.abnf
s = %xFF.00 %x80-FF
$ printf '\xff\0\x90' | valiant --tokens bytes g.abnf
accept
$ valiant lint --rules --tokens bytes g.abnf > g.cfg; printf '\xff\0\x90' | valiant g.cfg
accept

## a Bison file's line ends
--- g.y
%token NUM "number"
%%
lines: %empty | lines "number" '\n'
$ printf '%s\n' 'NUM \n NUM \n' 'NUM NUM' | valiant -l g.y | cut -f1
accept
reject
