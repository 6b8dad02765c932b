## a Bison file
--- g.y
%token N
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEG
%%
e: e '*' e | e '+' e | e '-' e | e '<' e | '-' e %prec NEG | N ;
$ echo '- N * N - N' | valiant parse --all --verify g.y
(e (e (e - (e N)) * (e N)) - (e N))
!!
$ echo 'N < N < N' | valiant --verify g.y
reject
! 1:7: error: unexpected '<', expected '*', '+', '-' or end of input
? 1
$ echo 'N < N < N' | valiant count --no-precedence g.y
2
$ valiant lint g.y | grep -e size -e findings
size      6 rules, 1 nonterminal, 5 terminals
No findings.
$ valiant lint --rules g.y | tee printed.cfg
%start e
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence 'NEG'
e -> e '*' e
e -> e '+' e
e -> e '-' e
e -> e '<' e
e -> '-' e %prec 'NEG'
e -> 'N'
$ valiant lint --rules printed.cfg | cmp - printed.cfg
$ valiant lint --rules --no-precedence g.y | grep -c %
1
$ valiant cnf g.y > g.cnf; printf 'N < N + N\nN < N < N\n' | valiant -l g.cnf | cut -f1
accept
reject
$ valiant generate -n 200 g.y | grep -c '<.*<'
0
? 1

## without %nonassoc, the tools see the rules as written
--- g.cfg
%left '+'
%left '*'
E -> E '+' E | E '*' E | 'n'
$ valiant cnf g.cfg | diff - <(valiant cnf --no-precedence g.cfg)
$ valiant generate -n 20 g.cfg | diff - <(valiant generate -n 20 --no-precedence g.cfg)
$ echo 'n + n * n' > in; valiant chart g.cfg in | diff - <(valiant chart --no-precedence g.cfg in)

## a score sums over the readings that are left
--- g.cfg
%left '+'
E -> E '+' E [0.5] | 'n' [0.5]
$ echo 'n + n + n' | valiant score g.cfg
-3.465736	-3.465736

## what is still ambiguous, or cyclic, is told in the grammar's own names
--- g.cfg
%left '+'
%left '*'
E -> E '+' E | E '*' E | A | B | C
A -> 'a'
B -> 'a'
C -> 'c' | D
D -> C
$ echo 'a + a * a' | valiant parse g.cfg
(E (E (A a)) + (E (E (A a)) * (E (A a))))
! E -> A (grammar line 3)
! E -> B (grammar line 3)
$ echo 'a * c' | valiant parse --all g.cfg
! the cycle C -> D -> C
? 2

## operators without quotes, and of several characters
--- bare.cfg
%left + -
%right **   # tighter
E -> E + E | E - E | E ** E | n
--- chars.cfg
%tokens chars
%left %i'or'
%left '+' '-'
E -> E %i'or' E | E [-+] E | [0-9]
$ echo 'n ** n ** n - n' | valiant parse --all bare.cfg
(E (E (E n) ** (E (E n) ** (E n))) - (E n))
$ echo '1OR2-3+4' | valiant parse --all chars.cfg
(E (E 1) OR (E (E (E 2) - (E 3)) + (E 4)))

## juxtaposition competes with the token that starts its second operand
--- g.y
%token N
%left '+'
%left N
%%
e: e '+' e | e e %prec N | N ;
$ echo 'N N N + N N' | valiant parse --all g.y
(e (e (e (e N) (e N)) (e N)) + (e (e N) (e N)))

## the start holds all the operators of another name
--- g.y
%token N
%left '+'
%left '*'
%%
e: operand '+' operand | operand '*' operand | N ;
operand: e ;
$ echo 'N * N + N + N' | valiant count g.y
1

## a name with only some of the operators loses no sentence
--- g.cfg
%left '<'
%left '+'
S -> Sum
Sum -> E '+' E
E -> Sum | E '<' E | 'n'
$ echo 'n + n < n' | valiant parse --all g.cfg
(S (Sum (E n) + (E (E n) < (E n))))

## an else on the level of its rule, under %nonassoc, is never taken
--- g.y
%nonassoc IF ELSE
%%
s: IF s | IF s ELSE s | 'x' ;
$ printf 'IF x\nIF x ELSE x\n' | valiant -l g.y | cut -f1
accept
reject

## only a word can be ranked
--- g.cfg
%left 'is not'
E -> E 'is not' E | 'n'
$ echo n | valiant g.cfg
accept
! g.cfg:1:7: warning: this is several words

## a named token that has no level leaves its rule without one, as in Bison
--- g.cfg
%token Name Colon
%left '?'
E -> E '?' E Colon E | Name
Name -> [a-z]+
Colon -> ':'
$ echo 'a?b:c?d:e' | valiant count g.cfg
2
$ sed 's/^%left .*/%right "?" Colon/' g.cfg > h.cfg; echo 'a?b:c?d:e' | valiant count h.cfg
1

## Bison's end of the input is not typed, and nothing follows it
--- zero.y
%token WORD DONE 0x0 "end of file"
%%
lines: line | lines line ;
line: WORD ';' | WORD "end of file" ;
--- predefined.y
%token WORD
%%
line: WORD ';' | WORD YYEOF ;
$ printf 'WORD ; WORD\nWORD WORD\nWORD DONE\n' | valiant -l zero.y | cut -f1
accept
reject
reject
$ echo WORD | valiant predefined.y
accept
!!
