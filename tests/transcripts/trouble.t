## each limit is named
--- g.cnf
S -> S S | 'a'
$ truncate -s 65M huge.cnf; valiant huge.cnf
! huge.cnf: error: too large: the limit for a grammar is 64 MiB
? 2
$ for c in check parse count score chart find cnf lint generate paths; do valiant $c --max-memory 1K g.cnf 2>&1; echo $?; done | sort | uniq -c | tr -s ' '
 10 2
 10 g.cnf: error: out of memory: --max-memory is 1 KiB
$ for c in check parse count score chart find cnf lint generate paths; do valiant $c --timeout 1e-9 g.cnf 2>&1; echo $?; done | sort | uniq -c | tr -s ' '
 10 2
 10 g.cnf: error: out of time: --timeout is 1e-09 s

## under any budget, a command gives its whole answer or names the limit
--- g.cnf
S -> S S [0.5] | 'a' [0.5]
--- in
a a a
a b
a
--- graph
p a q
q a p
--- sweep.py
import subprocess, sys
def run(*more):
    return subprocess.run(['valiant', *sys.argv[1:], *more], capture_output=True, text=True)
whole, budget, refusals = run(), 1000, 0
while (got := run(f'--max-memory={budget}')).returncode == 2:
    assert '--max-memory' in got.stderr and 'Sanitizer' not in got.stderr, got
    assert set(got.stdout.splitlines()) <= set(whole.stdout.splitlines()), got
    budget, refusals = budget * 3 // 2, refusals + 1
assert refusals and (got.returncode, got.stdout) == (whole.returncode, whole.stdout), got
$ for c in 'check -j2' parse 'parse --format=tree' 'count --json' score chart find; do python3 sweep.py $c -l g.cnf in; done
!!
$ for c in cnf lint generate; do python3 sweep.py $c g.cnf; done; python3 sweep.py paths g.cnf graph
!!

## an input past its limit is not even read
@ posix
--- g.cnf
S -> 'a'
$ truncate -s 1025M huge; echo a > small; valiant g.cnf huge small
accept	small
! huge: error: too large: the limit for an input is 1 GiB
? 2

## a limit on one input stops no other
--- g.cnf
S -> 'a' S 'a' | 'a' 'a'
$ python3 -c "print('aa'); print('a' * 50000); print('aaaa')" > in; for j in 1 2; do valiant count -l -j$j --max-memory 24M g.cnf in; echo $?; done
1	aa
1	aaaa
2
1	aa
1	aaaa
2
! in:2: error: out of memory: --max-memory is 24 MiB

## the time runs out in every kind of work
--- g.cnf
S -> S S | 'a'
--- deep.cnf
S -> 'a' S | 'b'
--- dense.cfg
S -> 'a' S 'a' | 'a' 'a'
$ python3 -c "print('a' * 400000)" > long; for c in check parse score 'find --all'; do valiant $c --timeout 0.2 dense.cfg long 2>&1 > /dev/null | grep -cE -- '--timeout|--max-memory'; done
1
1
1
1
$ python3 -c "print('a' * 40)" | valiant parse --all --timeout 0.2 g.cnf > /dev/null
! --timeout
? 2
$ python3 -c "print('a' * 500000 + 'b')" | valiant parse --format tree --timeout 0.5 deep.cnf > /dev/null
! --timeout
? 2
$ yes a | valiant -lq --timeout 0.2 g.cnf
! --timeout
? 2
$ valiant generate -n 1000000000 --timeout 0.2 g.cnf > /dev/null
! --timeout
? 2

## the time runs out while waiting
@ posix
--- g.cnf
S -> 'a'
$ mkfifo pipe; exec 3<> pipe; valiant --timeout 0.2 g.cnf < pipe
! <stdin>: error: out of time: --timeout is 0.2 s
? 2
$ exec 3<> pipe; echo a >&3; valiant -l --timeout 1 g.cnf < pipe
accept	a
! --timeout
? 2
$ valiant --timeout 0.2 g.cnf pipe
! pipe: error: out of time
? 2
$ exec 3<> pipe; yes a | valiant -l --timeout 0.9 g.cnf > pipe
! --timeout
? 2

## a full disk
--- g.cnf
S -> 'a'
$ for c in check parse count score chart find; do echo a | valiant $c g.cnf 2>&1 > /dev/full; echo $?; done | sort | uniq -c | tr -s ' '
 6 2
 6 valiant: error: cannot write: No space left on device
$ for c in cnf lint generate --help --version; do valiant $c g.cnf > /dev/full; echo $?; done | uniq
2
$ yes a | valiant -l g.cnf > /dev/full
? 2
$ echo b | valiant g.cnf 2> /dev/full
reject
? 2

## a closed pipe ends endless work, without a word
@ posix
--- g.cnf
S -> S S | 'a'
$ yes a | valiant -l g.cnf | head -1; echo ${PIPESTATUS[1]}
accept	a
2
!!
$ python3 -c "print('a' * 40)" | valiant parse --all g.cnf | head -c 3; echo ${PIPESTATUS[1]}
(S 2
!!

## threads that cannot start only cost speed
--- g.cnf
S -> S S | 'a'
$ python3 -c "print('a' * 1000)" > in
$ (ulimit -v 100000; valiant -j 500 g.cnf in)
accept
$ valiant -j 500 --max-memory 16M g.cnf in
accept

## on a terminal
@ posix script
--- g.cnf
S -> S S | 'a'
--- in
a
$ script -qec 'valiant g.cnf in; NO_COLOR=1 valiant parse g.cnf in; valiant --color never g.cnf in' /dev/null | cat -v
^[[1;32maccept^[[0m^M
S "a"^M
accept^M
$ printf '\033[2J\n' > bad; script -qec 'TERM=dumb valiant -l g.cnf bad' /dev/null | grep -c $'\033'
0
? 1
$ python3 -c "print('a' * 20000)" > long; script -qec 'valiant count --timeout 1.6 g.cnf long' /dev/null | grep -cP '\r[^\r]+, \d+ s\e\[K\r\e\[K.*--timeout'
1
$ script -qec 'valiant g.cnf' /dev/null < in | grep -c 'Ctrl-D'
1
