## what was expected, in words
--- g.cfg
S -> Det N V '.'?
Det -> 'the' | 'a'
N -> 'owl' | 'frog' | 'e-mail' | 'Zoë' | 'ant' | 'bee' | 'cat' | 'dog' | 'elk' | 'fox' | 'gnu' | 'hen' | 'yak'
V -> 'naps' | Verb
$ echo 'the naps' | valiant g.cfg
reject
! <stdin>:1:5: error: unexpected 'naps', expected N
? 1
$ echo 'a owl naps owl' | valiant g.cfg
reject
! <stdin>:1:12: error: unexpected 'owl', expected '.' or end of input
? 1
$ printf 'a\n  owl  \n\n' | valiant g.cfg
reject
! <stdin>:2:6: error: unexpected end of input, expected 'naps'
? 1
$ echo 'The owl naps' | valiant g.cfg
reject
! unknown word 'The'
! did you mean 'the'? Letter case matters
? 1
$ echo 'the e-mial naps' | valiant g.cfg
reject
! did you mean 'e-mail'?
? 1
$ echo 'the Zoe naps' | valiant g.cfg
reject
! did you mean 'Zoë'?
? 1
$ printf 'the Zoe\314\210 naps' | valiant g.cfg
reject
! Unicode NFD
? 1
$ echo 'the xylophone naps' | valiant g.cfg 2>&1 | grep -c 'did you mean'
0
? 1
$ echo 'theowl naps' | valiant g.cfg
reject
! put spaces between them, or use --tokens chars
? 1
$ echo 'Det N V' | valiant g.cfg
reject
! this is a nonterminal
? 1
$ echo 'the owl Verb' | valiant g.cfg
reject
! a nonterminal without rules
? 1
$ echo 'epsilon' | valiant g.cfg
reject
! the empty word is given as an empty input
? 1
$ valiant g.cfg < /dev/null
reject
! the input is empty
? 1

## long lists and long words are clipped
$ python3 -c "print('S ->', ' | '.join(f'\"w{i:03}\" \"x\"' for i in range(500)))" > g.cfg
$ python3 -c "print('y' * 5000)" | valiant g.cfg 2>&1 | head -1
<stdin>:1:1: error: unknown word 'yyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyy...', expected 'w000', 'w001', 'w002', 'w003', 'w004' or 495 others
$ echo y | valiant --json g.cfg | python3 -c "import json; print(len(json.loads(input())['error']['expected']))"
500

## what was expected, in characters
--- g.ebnf
List ::= '[' Space (Item Space (',' Space Item Space)*)? ']'
Item ::= '0' | [1-9] Digit* | '"' [^"\]* '"' | List
Digit ::= [0-9]
Space ::= [#x20#x9#xA#xD]*
$ echo '[1,]' | valiant g.ebnf
reject
! <stdin>:1:4: error: unexpected ']', expected Digit, '"', '[' or white space
? 1
$ printf '%s' '["é\' | valiant g.ebnf
reject
! <stdin>:1:4: error: unexpected '\', expected any character but '\'
? 1
$ printf '[[1], [2,\n 3]\n' | valiant g.ebnf
reject
! <stdin>:3:1: error: unexpected end of input
! <stdin>:1:1: note: this '[' is not closed
? 1
$ printf '[1,\n' | valiant g.ebnf
reject
! <stdin>:1:4: note: only white space follows this
? 1
$ printf '[“a”]' | valiant g.ebnf
reject
! unexpected '“' (U+201C)
! curly quote
? 1
$ printf '[1,\302\2402]' | valiant g.ebnf
reject
! unexpected U+00A0
! looks like a space
? 1
$ printf '[1] \n' | valiant g.ebnf
reject
! matches but for the white space at its end
? 1
$ printf '[,"\351"]' | valiant g.ebnf
reject
! <stdin>:1:2: error: unexpected ','
! <stdin>:1:4: note: the input is not valid UTF-8 here (byte 0xE9)
? 1
$ printf '\377\376[\0"\0\0\330"\0]\0' | valiant g.ebnf
reject
! <stdin>:1:3: error: the input is not valid UTF-16 here
? 1
$ printf '[\0001\0]\0' | valiant g.ebnf
reject
! UTF-16 without a byte-order mark
? 1
$ printf '\357\273\277[]' | valiant --exact g.ebnf
reject
! a byte-order mark, which --exact does not honour
? 1
$ echo '[]' | valiant --tokens bytes g.ebnf
reject
! final line end, which counts in `bytes` mode
? 1
$ printf '[é]' | valiant --tokens bytes g.ebnf
reject
! unexpected byte 0xC3
! --tokens chars
? 1

## a final line end that cannot go on is the end
--- g.abnf
word = "hi"
$ echo h | valiant --json g.abnf
{"source":"<stdin>","accepted":false,"error":{"line":1,"column":2,"offset":1,"found":null,"expected":["I","i"],"can_end":false}}
? 1
$ echo 'h i' | valiant g.abnf
reject
! --tokens words
? 1

## line ends
--- g.abnf
unix = 1*(1*ALPHA LF)
mail = 1*(1*ALPHA CRLF)
$ printf 'a\r\nb\r\n' | valiant g.abnf
reject
! <stdin>:1:2: error: unexpected '\r'
! a carriage return, which the grammar lacks
? 1
$ printf 'a\nb\n' | valiant -s mail g.abnf
reject
! the grammar wants a carriage return
? 1

## several sentences, or one of several lines
--- story.cfg
S -> N 'naps' | N 'sees' N | N 'sees'
N -> 'owl' | 'frog'
--- table.abnf
table = row *(LF row)
row = ALPHA "=" (DIGIT / "[" *(DIGIT / LF) "]")
$ printf '\nowl naps\nfrog frog\n' | valiant story.cfg
reject
! --lines
? 1
$ printf 'owl sees\nfrog naps\n' | valiant story.cfg
reject
! --lines
? 1
$ printf 'owl\nnaps naps\n' | valiant story.cfg 2>&1 | grep -c -e --lines
0
? 1
$ printf 'a=1\nb=[2\nc=3\n' | valiant table.abnf 2>&1 | grep -c -e --lines
0
? 1

## a Boolean grammar's place may be late
--- g.cfg
S -> 'a'+ & ~'a' 'a'
$ echo aa | valiant g.cfg
reject
! the fault may lie earlier
? 1
