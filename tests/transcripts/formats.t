## a tree in each format
--- g.cfg
S -> NP 'see' Opt NP
NP -> N | '(' N ')'
N -> 'owls' | '"&\\'
Opt -> 'no' | ε
--- in
("&\) see owls
$ valiant parse --format tree g.cfg in
S
├── NP
│   ├── "("
│   ├── N "\"&\\"
│   └── ")"
├── "see"
├── Opt ε
└── NP
    └── N "owls"
$ valiant parse --format sexp g.cfg in
(S (NP "(" (N "\"&\\") ")") see (Opt) (NP (N owls)))
$ echo owls | valiant parse -s NP --json g.cfg
{"source":"<stdin>","accepted":true,"trees":[{"symbol":"NP","start":0,"end":4,"children":[{"symbol":"N","start":0,"end":4,"children":[{"text":"owls","start":0,"end":4}]}]}]}
$ valiant parse --format dot g.cfg in | dot -Tsvg | sed -n 's/.*>\(.*\)<.text>/\1/p' | sort | tr '\n' ' '; echo
&quot;&amp;\ ( ) N N NP NP Opt S owls see 
$ valiant parse --format dot g.cfg in | grep -c ' -> '
10

## trees of several inputs
--- g.cfg
S -> A | B | 'c'
A -> 'a'
B -> 'a'
$ printf 'c\nd\n' | valiant parse -l g.cfg
(S c)	c
reject	d
? 1
$ printf 'a\n' | valiant parse -l --all g.cfg | sort
(S (A a))	a
(S (B a))	a
$ printf 'c\nc\n' | valiant parse -l --format tree g.cfg
<stdin>:1: c
S "c"
<stdin>:2: c
S "c"
$ echo c > in; valiant parse --format dot g.cfg in in | grep -c '^// in:$'
2
$ echo a | valiant parse --all --format tree g.cfg | grep -c '^$'
1
$ for n in 0 1 5; do echo a | valiant parse --json -n $n g.cfg | jq '.trees | length'; done
0
1
2
$ echo d | valiant parse --json g.cfg | jq -c '[.accepted, .trees, .error.expected]'
[false,[],["a","c"]]

## deep trees need no stack
--- g.cfg
N -> '{' N '}' | 'i'
$ python3 -c "print('{' * 100000 + 'i' + '}' * 100000)" > in; valiant parse --json g.cfg in | tr -cd N | wc -c; valiant parse --format dot g.cfg in | grep -c '"N"'
100001
100001

## leaves that need quotes
--- g.ebnf
S ::= [^x]*
$ printf 'a \t\r\n\033\177é\302\240\302\205\342\200\250😀' | valiant parse g.ebnf | sed 's/\xc2\xa0/NBSP/'
(S a " " "\t" "\r" "\n" "\u001b" "\u007f" é "NBSP" "\u0085" "\u2028" 😀)
$ printf 'a\377' | valiant parse --tokens bytes g.ebnf
(S a "\u00ff")
$ name=$'\033\xc0\x80\xed\xa0\x80\xe2\x82'; echo a > "$name"; valiant --json g.ebnf "$name"; valiant g.ebnf "$name.absent" 2>&1 | cut -d: -f1
{"source":"\u001b\u00c0\u0080\u00ed\u00a0\u0080\u00e2\u0082","accepted":true}
\x1B\xC0\x80\xED\xA0\x80\xE2\x82.absent

## errors in JSON
--- g.ebnf
S ::= [a-z] '!'?
$ printf '' | valiant --json g.ebnf
{"source":"<stdin>","accepted":false,"error":{"line":1,"column":1,"offset":0,"found":null,"expected":[["a","z"]],"can_end":false}}
? 1
$ printf 'a?' | valiant count --json g.ebnf
{"source":"<stdin>","accepted":false,"error":{"line":1,"column":2,"offset":1,"found":"?","expected":["!"],"can_end":true},"count":"0"}
? 1

## scores
--- g.pcfg
S -> 'a' [0.9999999] | 'b' [0.5] | C [1]
C -> C [2] | 'c' [1]
$ printf 'a\nb\nc\nd\n' | valiant score -l g.pcfg
0.000000	0.000000	a
-0.693147	-0.693147	b
inf	inf	c
reject	d
? 1
$ printf 'b\nc\n' | valiant score -l --json g.pcfg | cut -d, -f4- | sed 's/\(693147\)[0-9]*/\1/g'
"best":-0.693147,"total":-0.693147}
"best":"inf","total":"inf"}

## matches
--- g.ebnf
S ::= '<' [^<>]* '>'
--- one
<a> <b
c>
--- none
nothing
$ valiant find g.ebnf none one
one:1:1:<a>
one:1:5:<b\nc>
$ printf 'x\n <é>\n<\n>' | valiant find -l g.ebnf
2:2:<é>
$ valiant find --json g.ebnf one none
{"source":"one","accepted":true,"matches":[{"line":1,"column":1,"start":0,"end":3,"text":"<a>"},{"line":1,"column":5,"start":4,"end":9,"text":"<b\nc>"}]}
{"source":"none","accepted":false,"matches":[]}
$ valiant find -q g.ebnf none
? 1

## paths
--- g.cfg
S -> 'a' 'b'
--- both.cfg
S -> 'a' & 'a'
--- graph
p a "q"
"q" b r\
$ valiant paths --json g.cfg < graph
{"from":"p","to":"r\\"}
$ valiant paths -q g.cfg graph
$ valiant paths both.cfg graph
! Boolean
? 2
$ echo p a | valiant paths g.cfg -
! <stdin>:1:
? 2
