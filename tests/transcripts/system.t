## chars: forgiving a byte-order mark does not reject an input that matches as it is
--- g.abnf
file = %xFEFF "k"
$ printf '\357\273\277k' | valiant g.abnf
accept

## UTF-32: its mark is not UTF-16's
--- g.cfg
Top -> 'k' 'm'
$ printf '\377\376\0\0k\0\0\0 \0\0\0m\0\0\0' | valiant g.cfg
accept
$ printf '\377\376\0\0k\0\0\0 \0\0\0m\0\0\0' | valiant find g.cfg | grep -c 'k m'
1

## UTF-16: with --lines, a broken character is not blamed on UTF-8
--- g.abnf
any = *%x00-10FFFF
$ printf '\377\376k\0\0\330' | valiant --lines g.abnf > /dev/null
! not valid UTF-16
? 1

## terminal: a right-to-left override is escaped in names and trees, as it is in excerpts
--- g.abnf
any = *%x00-10FFFF
$ valiant g.abnf "$(printf 'k\342\200\256m')" 2>&1 | grep -cF "$(printf '\342\200\256')"; true
0
$ printf 'k\342\200\256m' | valiant parse --format tree g.abnf | grep -cF "$(printf '\342\200\256')"; true
0

## dot: a leaf past 16 KiB is written in pieces that Graphviz can read
@ dot
$ python3 -c "print('Top -> \"' + 'k' * 17000 + '\"')" > g.cfg; python3 -c "print('k' * 17000)" | valiant parse --format dot g.cfg | dot -Tcanon > /dev/null

## dot: U+FFFE and U+FFFF are escaped, since no SVG may hold them
--- g.abnf
any = *%x00-10FFFF
$ printf '\357\277\277' | valiant parse --format dot g.abnf | grep -cF "$(printf '\357\277\277')"; true
0

## POSIX: a full non-blocking standard output is waited for, as standard input is
@ posix
--- g.cfg
Top -> 'k' Top | 'k'
--- slow.py
import os, subprocess, time
r, w = os.pipe()
os.set_blocking(w, False)
child = subprocess.Popen(['valiant', 'generate', '-n', '400', 'g.cfg'], stdout=w)
os.close(w)
time.sleep(0.3)
print(os.fdopen(r).read().count('\n'), child.wait())
$ python3 slow.py
400 0

## POSIX: --timeout ends a blocked write even if the parent had SIGALRM blocked
@ posix
--- g.cfg
Top -> 'k' Top | 'k'
--- masked.py
import signal, subprocess
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])
child = subprocess.Popen(['valiant', 'generate', '-n', '5000', '--timeout', '1', 'g.cfg'],
                         stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
try:
    print(child.wait(5))
except subprocess.TimeoutExpired:
    child.kill()
    print('still running')
$ python3 masked.py
2

## POSIX: a write past the file size limit is a failed write, with status 2
@ posix
--- g.cfg
Top -> 'k' Top | 'k'
$ (ulimit -c 0 -f 1; valiant generate -n 200 g.cfg > out); echo $?
2
! cannot write

## --lines guesses encodings as whole files do
--- g.cfg
Top -> 'k' 'm'
$ printf 'k\0m\nk m\n' | valiant -l g.cfg 2> /dev/null | cut -f1
reject
accept
$ for e in UTF-32 UTF-32BE; do printf 'k m\r\nk m' | iconv -t $e | valiant -l g.cfg | cut -f2; done | uniq
k m

## rules nested to the limit need no large stack
@ posix ulimit
$ python3 -c "print('Top -> ' + '(\"m\" | \"k\" ' * 999 + '\"k\"' + ')?' * 999)" > g.cfg; ulimit -s 256; for c in check 'parse --verify' count chart cnf lint 'lint --rules' 'generate -n 2'; do echo m | valiant $c g.cfg > /dev/null; echo $?; done | uniq
0
