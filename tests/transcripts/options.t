## help and version
$ valiant --version | sed 's/[0-9]\+/N/g'
valiant N.N.N
$ valiant --help | head -1
Usage: valiant [COMMAND] [OPTION...] GRAMMAR [INPUT...]
!!
$ valiant paths -h | head -1; valiant help cnf | head -1; valiant --help find | head -1
Usage: valiant paths [OPTION...] GRAMMAR GRAPH
Usage: valiant cnf [OPTION...] GRAMMAR
Usage: valiant find [OPTION...] GRAMMAR [INPUT...]
$ for c in '' check parse count score chart find cnf lint generate paths; do valiant $c --help; done > all; grep -c ^Examples: all; awk 'length > 80' all
11

## every way of writing an option
--- g.cnf
S -> X 'b'
X -> 'a'
--- in
a
$ for o in '-s X' -sX -s=X '--start X' --start=X '-s S -s X'; do valiant $o g.cnf in; done | uniq -c | tr -s ' '
 6 accept
$ valiant g.cnf in -lsX; valiant -s X count -j 2 g.cnf in
accept	a
1
$ cp in ./-l; cp g.cnf count; valiant -sX -- count -l; valiant count count -sX in
accept
1
$ valiant -sX - in < g.cnf
accept
$ for m in 64M 64m 1.5G 2GiB 65536kb 100000000 99999T; do valiant -qsX --max-memory $m g.cnf in || echo $m; done
$ for t in 100 99.5 100s 1e9; do valiant -qsX --timeout $t g.cnf < in || echo $t; done

## mistakes in the usage
--- g.cnf
S -> 'a'
$ valiant
! no grammar was given
! 'valiant --help'
? 2
$ valiant parse --fromat dot g.cnf
! unknown option '--fromat'; did you mean '--format'?
! 'valiant parse --help'
? 2
$ for o in --colour --max -start --JSON -x; do valiant $o g.cnf 2>&1 | head -1; done
valiant: error: unknown option '--colour'; did you mean '--color'?
valiant: error: unknown option '--max'; did you mean '--max-memory'?
valiant: error: unknown option '-start'; did you mean '--start'?
valiant: error: unknown option '--JSON'; did you mean '--json'?
valiant: error: unknown option '-x'
$ valiant prase g.cnf
! did you mean the command 'parse'?
? 2
$ valiant g.cnf --start
! --start needs a value
? 2
$ valiant --json=yes g.cnf
! --json takes no value
? 2
$ valiant --all g.cnf
! --all does not apply to 'check'; it is for parse, find
? 2
$ valiant parse --format html g.cnf
! --format takes tree|sexp|dot|derivation|latex, not 'html'
? 2
$ for o in -j0 -j-1 -j1025 -jx --timeout={0,-1,nan,inf,0x10,1m,} --max-memory={0,0.1,1X,M,-5,1MM} --kernel=avx --start= --expect=no; do valiant $o g.cnf 2>&1 | grep -q ' takes ' || echo $o; done
$ for o in -n-1 -n1.5 -n99999999999999999999 --length=x '--length=1 --seed=+1'; do valiant generate $o g.cnf 2>&1 | grep -q 'a whole number' || echo $o; done
$ for a in 'parse -n2 --all' 'parse --json --format=dot' 'generate --seed=1' 'lint g.cnf' 'paths a b' 'check - -'; do valiant $a g.cnf 2>&1 | head -1; done
valiant: error: give -n or --all, not both
valiant: error: give --format or --json, not both
valiant: error: --seed needs --length
valiant: error: unexpected 'g.cnf': this command reads only a grammar
valiant: error: unexpected 'g.cnf': this command reads one graph
valiant: error: standard input can be read only once
$ valiant - < g.cnf
! standard input can be read only once
? 2

## options that say how to read
--- g.txt
word = "hi"
--- ab.cnf
S -> 'a' 'b'
$ echo HI | valiant --notation abnf g.txt
accept
$ echo HI | valiant -q --notation plain g.txt
? 1
$ for t in words chars bytes; do printf 'a b' | valiant --tokens $t ab.cnf; done
accept
reject
reject
? 1

## quiet keeps only trouble
--- g.cnf
S -> 'a' | Missing
--- bad.cnf
S -> 'a' | 'b
$ echo a | valiant g.cnf
accept
! warning
$ for c in check parse count score find; do echo a | valiant $c -q --json g.cnf; done
!!
$ valiant -q bad.cnf
! bad.cnf:1:
? 2
$ valiant -q g.cnf absent
! absent: error: cannot open
? 2

## expecting rejection
--- g.cnf
S -> 'a'
$ echo b | valiant --expect reject g.cnf
reject
!!
$ printf 'b\na\n' | valiant -l --expect reject g.cnf
reject	b
accept	a
! <stdin>:2: error: accepted, but --expect is reject
? 1
$ echo a | valiant --expect accept g.cnf
accept
$ echo b | valiant find --expect reject g.cnf
$ echo b a | valiant find --expect reject g.cnf
1:3:a
? 1

## statistics
--- g.cnf
S -> S S | 'a'
$ echo aaaaa | valiant --stats --kernel portable -j1 g.cnf 2>&1 | sed -E '/^(tokens|kernel|threads)/!s/  .*//'
accept
tokens        5
cells
sparse tiles
dense tiles
kernel        portable
threads       1
load time
token time
guide time
closure time
total time
peak memory
$ for k in avx2 avx512; do echo aa | valiant --kernel $k g.cnf 2>&1 | grep -cE '^accept$|does not run here'; done
1
1

## colour
--- g.cnf
S -> 'a'
$ echo a | NO_COLOR=1 valiant --color always g.cnf | cat -v
^[[1;32maccept^[[0m
$ echo aa | valiant --color always g.cnf 2>&1 | grep -c $'\033'
3
$ echo aa | valiant g.cnf 2>&1 | grep -c $'\033'
0
? 1
