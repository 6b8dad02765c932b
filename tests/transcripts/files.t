## many files are shared out among threads, and answered in order
--- g.cfg
S -> '(' S ')' S | ε
$ for i in $(seq 300); do if [ $((i % 7)) = 0 ]; then echo '(()'; else echo '(())'; fi > "$i.txt"; done; : > 5.txt; rm 9.txt
$ valiant -j1 g.cfg $(seq -f %g.txt 300) > one 2>&1; valiant -j3 g.cfg $(seq -f %g.txt 300) > three 2>&1; cmp one three && grep -c '^reject' three
42
$ echo '()' | valiant -j2 g.cfg 6.txt - 9.txt 7.txt 8.txt
accept	6.txt
accept	<stdin>
reject	7.txt
accept	8.txt
! 9.txt: error: cannot open
? 2
