## graph files as people write them
--- g.cfg
S -> 'up' S 'down' | 'up' 'down' | 'next door'
$ printf '# a comment\n\n  p  up\tq \r\nq down #1\r#1 up q' | valiant paths g.cfg -
p	#1
#1	#1
!!
$ printf 'New York\tnext door\tNew Jersey\n' | valiant paths g.cfg -
New York	New Jersey
$ printf 'p up q\nq down Zoë\n' | iconv -t UTF-16 | valiant paths g.cfg -
p	Zoë
$ printf '# caf\351\np up q\nq down r\n' | valiant paths g.cfg -
p	r
!!
$ printf 'p up q\nq down Zo\353\n' | valiant paths g.cfg -
p	Zoë
! <stdin>:2:10: warning: this is not UTF-8
$ valiant paths g.cfg /dev/null
! the graph has no edges

## lines that are no edges
--- g.cfg
S -> 'a'
$ printf 'p a q\np a\n' | valiant paths g.cfg -
! <stdin>:2:4: error: too few fields
? 2
$ printf 'p,a,q\n' | valiant paths g.cfg -
! not commas
? 2
$ printf 'p a q r\n' | valiant paths g.cfg -
! <stdin>:1:7: error: too many fields
? 2
$ printf 'p a q\0r\n' | valiant paths g.cfg -
! <stdin>:1:6: error:
? 2
$ printf 'p q a\n' | valiant paths g.cfg -
! <stdin>:1:3: warning: no label in the graph is a terminal
! label in the middle

## a label is one word, or its characters in order
--- g.cfg
S -> 'a' 'b' 'c' | 'b' | ''
--- graph.txt
p ab q
q c r
$ valiant paths g.cfg graph.txt
p	p
q	q
r	r
$ valiant paths --tokens chars g.cfg graph.txt
p	p
p	r
q	q
r	r

## a Boolean grammar is refused
--- g.cfg
S -> 'a'+ & 'a' 'a'
$ echo p a p | valiant paths g.cfg -
! Boolean
? 2
