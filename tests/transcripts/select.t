## nodes come by their start, and outer first
--- g.cfg
List -> '(' (Item (',' Item)*)? ')'
Item -> Sign 'k' | List
Sign -> '-' | ε
--- in.txt
(k,
  (-k, k))
--- bad.txt
(k
$ valiant parse --select Item g.cfg in.txt
1:2:k
2:3:(-k, k)
2:4:-k
2:8:k
$ valiant parse --select Sign --select List g.cfg in.txt
1:1:(k,\n  (-k, k))
1:2:
2:3:(-k, k)
2:4:-
2:8:
$ echo '(-k)' | valiant parse --select Sign --json g.cfg
{"source":"<stdin>","accepted":true,"matches":[{"line":1,"column":2,"start":1,"end":2,"text":"-"}]}
$ echo '()' | valiant parse --select Sign --json g.cfg
{"source":"<stdin>","accepted":true,"matches":[]}
$ printf '(k)\n()\n(k,-k)\n' | valiant parse --select Item --lines g.cfg
1:2:k
3:2:k
3:4:-k
$ valiant parse --select Sign g.cfg bad.txt in.txt
in.txt:1:2:
in.txt:2:4:-
in.txt:2:8:
! unexpected end of input
? 1
$ valiant parse --select Sign --json g.cfg bad.txt | grep -c '"accepted":false,"error":.*"matches":\[\]}$'
1
$ valiant parse --select Itme g.cfg in.txt
! the grammar has no rule 'Itme'
! did you mean 'Item'?
? 2
$ valiant parse --select Item --all g.cfg in.txt
! takes no -n, --all or --format
? 2

## names are found as --start finds them, and columns count characters
--- g.abnf
text = *(Word / %x20 / %xE9)
Word = "go"
--- g.bnf
<sum> ::= <term> "+" <term>
<term> ::= "n"
$ echo 'é go' | valiant parse --select WORD g.abnf
1:3:go
$ echo 'n + n' | valiant parse --select term g.bnf
1:1:n
1:5:n

## the parts of a conjunction are merged by their starts
--- g.cfg
S -> A B & B A
A -> 'x'
B -> 'x' 'x'
$ echo 'x x x' | valiant parse --select A --select B g.cfg
1:1:x x
1:1:x
1:3:x x
1:5:x

## a tree may have any depth
--- g.cfg
L -> '(' L ')' | X
X -> 'x'
$ python3 -c "print('(' * 100000 + 'x' + ')' * 100000)" | valiant parse --select X g.cfg
1:100001:x
