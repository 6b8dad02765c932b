## every sentence up to a length
--- g.cfg
S -> aSbS | bSaS | ε
--- long.cfg
S -> 'a'{1000000000} | 'b' 'b'
$ valiant generate --max-length 6 g.cfg | wc -l
29
$ valiant generate --max-length 6 -n 2 g.cfg | tail -n 1
a b
$ valiant generate --max-length 2 long.cfg
b b
$ valiant generate --max-length 1 long.cfg
! no sentence has a length of 1 or less
? 1
$ valiant generate --max-length 2 --length 2 g.cfg
! give --length or --max-length, not both
? 2

## near misses
--- g.cfg
S -> aSb | ab
--- all.cfg
S -> aS | ε
--- line.cfg
%tokens chars
S -> 'a' | '\n' 'a'
$ valiant generate --rejected --max-length 2 g.cfg
b
a
b b
a a
$ valiant generate --rejected -n 200 g.cfg | sort -u | valiant -l g.cfg 2> /dev/null | grep -c ^reject
200
$ valiant generate --rejected --length 40 --seed 3 -n 50 g.cfg | valiant -l g.cfg 2> /dev/null | grep -c ^reject
50
$ valiant generate --rejected --json line.cfg | grep -cF -e '"a\n"' -e '"\n\n"'
1
$ valiant generate --rejected --max-length 5 all.cfg
! no near miss has a length of 5 or less
? 1
$ valiant generate --rejected all.cfg
! without a near miss
? 2

## leftmost derivations
--- g.cfg
S -> A S 'b' | 'c' | '(' 'ε' ')' | ε
A -> 'a' | ε
--- both.cfg
S -> (A 'b' & 'a' B) 'c'
A -> 'a'
B -> 'b'
$ echo acb | valiant parse --format derivation g.cfg
S
=> A S b
=> a S b
=> a c b
$ printf '\n( ε )\nb\n' | valiant parse -l --format derivation g.cfg
<stdin>:1:
S
=> ε
<stdin>:2: ( ε )
S
=> ( "ε" )
<stdin>:3: b
S
=> A S b
=> S b
=> b
$ echo abc | valiant parse --format derivation both.cfg
S
=> A b c
=> a b c

## LaTeX keeps the user's text as text
--- g.cfg
S_1 -> '%' E '&' 'α語]'
E -> ε
--- list.cfg
S -> aS | a
$ echo '% & α語]' | valiant parse --format latex g.cfg
\begin{forest}
  [{S\_1}
    [{\texttt{\%}}]
    [{E} [$\varepsilon$]]
    [{\texttt{\&}}]
    [{\texttt{$\alpha$\fbox{\tiny U+8A9E}{]}}}]]
\end{forest}
$ echo b | valiant parse --format latex g.cfg
% reject
? 1
$ echo a | valiant chart --format latex --blank list.cfg
\begin{tabular}{r|*{1}{c|}}
  \cline{2-2}
  1 & \rule{0pt}{4ex}\hspace{3em} \\
  \cline{2-2}
  \multicolumn{1}{r}{} & \multicolumn{1}{c}{\texttt{a}}
\end{tabular}
$ echo | valiant chart --format latex list.cfg 2> /dev/null | grep -c varepsilon
1
$ valiant chart --blank list.cfg
! --blank needs --format latex
? 2
$ yes a | head -n 100 | valiant parse --format latex list.cfg
! the tree is too large for TeX
? 2
$ yes a | head -n 65 | valiant chart --format latex list.cfg
! the chart is too large for TeX
? 2

## long labels are cut, and full cells are wrapped
--- g.cfg
%tokens lexemes
S -> A
A -> B
B -> C
C -> D
D -> /x+/
$ printf 'x%.0s' $(seq 99) | valiant chart --format latex g.cfg | grep -oE 'shortstack.*S}|\{x{60}.dots' | tr -s x
shortstack{A, B, C, D,\\{}S}
{x\dots

## LaTeX compiles
@ pdflatex kpsewhich
--- g.cfg
%tokens lexemes
<a, b=[c]> -> <,> <x_%#>
<,> -> ε
<x_%#> -> /\S+/ /\S+/
--- input
\end{forest}]&%#_{}~^"<|>,=--``'' éŁąλ→語
$ kpsewhich forest.sty environ.sty elocalloc.sty inlinedef.sty > /dev/null && tree=parse; { echo '\documentclass{article}'${tree:+'\usepackage{forest}'}'\begin{document}'; for c in chart 'chart --blank' $tree; do valiant $c --format latex g.cfg input; done; echo '\end{document}'; } > sheet.tex
$ pdflatex -draftmode -halt-on-error sheet.tex > log < /dev/null || grep -A2 '^!' log
