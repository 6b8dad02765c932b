## every line end and encoding gives the same answers
--- g.cnf
S -> 'é' | '😀' 'x' | ε
$ printf 'é\n\n😀 x\nx\n' > lf; valiant -l g.cnf lf | tee wanted
accept	é
accept	
accept	😀 x
reject	x
$ sed 's/$/\r/' lf > crlf; tr '\n' '\r' < lf > cr; head -c -1 lf > unended; (printf '\xef\xbb\xbf'; cat lf) > marked
$ for e in LE BE; do iconv -t UTF-16$e marked > $e; done; iconv -t UTF-16 crlf > wide; iconv -t UTF-16LE lf > bare-le; iconv -t UTF-16BE lf > bare-be
$ for f in crlf cr unended marked LE BE wide bare-le bare-be; do valiant -l g.cnf $f 2> /dev/null | cmp - wanted; done
$ for f in crlf marked BE wide bare-le bare-be; do python3 -c "import os, time; [(os.write(1, bytes([b])), time.sleep(0.002)) for b in open('$f', 'rb').read()]" | valiant -l g.cnf 2> /dev/null | cmp - wanted; done
$ (printf '😀 x\n' | iconv -t UTF-16LE; sleep 0.2; printf 'é\n' | iconv -t UTF-16LE) | valiant -l g.cnf
accept	😀 x
accept	é
$ printf '\xef\xbb\xbf' | valiant -l g.cnf; valiant -l g.cnf < /dev/null
$ printf '\xe9\n' | valiant -l g.cnf | cut -f1
accept
! <stdin>:1:1: warning

## marks are text under --exact, and broken UTF-16 is never accepted
--- g.ebnf
S ::= [^b]
$ printf '\xef\xbb\xbfa\n' > marked; (valiant -l g.ebnf marked; valiant -l --exact g.ebnf marked) | cut -f1
accept
reject
$ printf '\xff\xfea\0\n\0\0\xd8\n\0a' | valiant -l g.ebnf | cut -f1
accept
reject
reject

## labels, and the lines of messages
--- g.cnf
S -> 'a' 'b'
--- one
a b
a a
--- two
ab
$ valiant -l g.cnf one two 2>&1
accept	one	a b
one:2:3: error: unexpected 'a', expected 'b'
    2 | a a
      |   ^
reject	one	a a
accept	two	ab
? 1
$ echo ab | valiant count g.cnf two -
1	two
1	<stdin>
$ valiant -l --json g.cnf one
{"source":"one","line":1,"accepted":true}
{"source":"one","line":2,"accepted":false,"error":{"line":2,"column":3,"offset":2,"found":"a","expected":["b"],"can_end":false}}
!!
? 1
$ valiant -l g.cnf . absent two
accept	two	ab
! .: error: cannot read
! absent: error: cannot open
? 2

## threads change nothing in what is printed, nor in its order
--- g.cnf
S -> S S | '(' S ')' | '(' ')'
$ python3 -c "import random; r = random.Random(1); [print(''.join(r.choices(['()', '(())', '(', ')'], [6, 3, 1, 1], k=r.randrange(8)))) for _ in range(2500)]" > in
$ for c in check parse count 'score --json'; do cmp <(valiant $c -lj1 g.cnf in 2>&1) <(valiant $c -lj4 g.cnf in 2>&1); done
$ valiant -lj4 g.cnf in 2> /dev/null | cut -f2 | cmp - in

## each answer comes before the next line is read
--- g.cnf
S -> 'a'
$ coproc valiant -l g.cnf; for w in a b a; do echo $w >&${COPROC[1]}; read -r answer <&${COPROC[0]}; echo "$answer"; done
accept	a
reject	b
accept	a

## a long stream needs no more memory than a short one
--- g.cnf
S -> 'a' S | 'b'
$ yes 'a a b                                                                ' | head -n 200000 | valiant -l -j2 --max-memory 12M g.cnf | uniq -c | tr -s ' \t' ' '
 200000 accept a a b 

## a line too big for the memory stops no other
--- g.cnf
S -> 'a'
$ (echo a; head -c 30000000 /dev/zero | tr '\0' a; printf '\r\nb\n') > in; valiant -l -j1 --max-memory 16M g.cnf in
accept	a
reject	b
! in:2: error: out of memory: --max-memory is 16 MiB
! in:3:1: error
? 2
