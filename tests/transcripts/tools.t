## the table lines up under wide characters
--- g.cfg
文 -> 名 '走る'
名 -> '猫'
$ echo 猫 走る | valiant chart g.cfg
  ┌─────┐
2 │ 文* │ ← the whole input
  ├─────┼──────┐
1 │ 名* │      │
  └─────┴──────┘
    猫    走る
accept: 文 is in the top cell; * marks one parse

## a rejected input has a chart too, and a forgiven line end is left out
--- g.ebnf
S ::= 'a' 'b'
$ echo aab | valiant chart --expect reject g.ebnf | tail -n 2
    a   a   b
reject: S is not in the top cell
$ printf '' | valiant chart --expect reject g.ebnf
reject: S does not derive the empty word, whose chart has no cells

## a large chart is summarised, unless the table is asked for
--- g.cfg
S -> S S | 'a'
$ python3 -c "print('a' * 120)" > in; valiant chart g.cfg in | sed -n '1p;$p'
Tokens: 120. Cells: 7260 of 7260 are filled (100%).
accept
$ valiant chart g.cfg in | grep -c '7260  *0 to 120  *S'
1
$ valiant chart --format table g.cfg in | wc -l
243

## a page is about one input
--- g.cfg
S -> 'a'
$ echo a | valiant chart --format html --lines g.cfg
! one input
? 2

## sentences with line ends
--- g.abnf
r = "-" LF %x30-31
$ valiant generate g.abnf
-\n0
-\n1
! --json
$ valiant generate --json -n 1 g.abnf
{"sentence":"-\n0"}

## bytes come out as they are, and survive the normal form
--- g.abnf
r = %x80-81 [%xFF]
$ valiant generate --tokens bytes g.abnf | od -An -tx1
 80 0a 81 0a 80 ff 0a 81 ff 0a
$ valiant cnf --tokens bytes g.abnf > g.cnf; printf '\x81\xff' | valiant g.cnf
accept

## white space is no word, so this language is finite
--- g.abnf
r = "if" *WSP
$ valiant generate --tokens words g.abnf
if

## a seed fixes the draws, and a length may have none
--- g.cfg
S -> 'a' S 'b' S | ε
$ valiant generate --length 40 --seed 1 g.cfg > a; valiant generate --length 40 --seed 1 g.cfg | cmp - a
$ valiant generate --length 40 --seed 2 g.cfg | cmp -s - a
? 1
$ valiant generate --length 7 g.cfg
! no sentence has a length of 7
? 1
$ valiant generate --length 2000000000 g.cfg
! 1 GiB
? 2

## Boolean sentences are found by trial, and have no normal form
--- g.cfg
S -> 'a'* B & A 'c'*
A -> 'a' A 'b' | ε
B -> 'b' B 'c' | ε
$ valiant generate -n 3 g.cfg | tail -n 2
a b c
a a b b c c
$ valiant generate --length 9 -n 1 g.cfg
a a a b b b c c c
$ valiant cnf g.cfg
! g.cfg:1:
! Boolean
? 2

## every kind of finding
--- g.cfg
S -> A | ('x'?)* | Loop | Missing
A -> S | 'a' | 'a'
Loop -> Loop 'c'
Spare -> 'd'
$ valiant lint --json g.cfg | python3 -c "import json; [print(f['kind'], f.get('symbol'), f.get('line')) for f in json.loads(input())['findings']]"
cycle S 1
cycle S 1
undefined Missing 1
duplicate A 2
unproductive Loop 3
unreachable Spare 4
ambiguous None None
$ valiant lint g.cfg | grep -o 'S => .*'
S => A => S
$ valiant lint -q g.cfg
? 1

## the search for ambiguity says how far it went
--- endless.cfg
S -> 'a' S 'b' | 'c'
--- finite.cfg
S -> 'a' | 'b'
$ valiant lint endless.cfg | grep ambiguous
No sentence of up to 1002 tokens is ambiguous (the search takes at most 4000000 steps).
$ valiant lint --json finite.cfg | grep -o '"unambiguous_below":"inf"'
"unambiguous_below":"inf"

## two trees that print alike are explained
--- g.cfg
S -> 'a'* 'a'*
$ valiant lint g.cfg | grep -c 'print alike'
1

## long chains and large bounds stay small
--- bounds.cfg
S -> 'a'{5,1000000000}
$ python3 -c "[print(f'N{i} -> N{i + 1} | \"w{i}\"') for i in range(20000)]; print('N20000 -> \"a\"')" > g.cfg
$ valiant cnf g.cfg | wc -l
20002
$ valiant cnf bounds.cfg > out.cnf; printf 'aaaa\naaaaa\n' | valiant -l out.cnf 2> /dev/null | cut -f1
reject
accept
