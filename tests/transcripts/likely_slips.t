## a glued word whose nonterminal has no rule stays one terminal, with a warning
--- glued.txt
S -> aXb | ε
--- digits.txt
S -> 0X1 | (Y) | 2
--- words.txt
R -> getName | Tom | NNS
--- named.txt
Unit -> mL | pH
--- listed.txt
Terminals: aXb
S -> aXb | ε
$ echo aXb | valiant glued.txt
accept
! glued.txt:1:6: warning: 'aXb' is read as one terminal; if 'X' is a nonterminal, it needs a rule
$ echo 2 | valiant digits.txt
accept
! '0X1' is read as one terminal; if 'X' is
! '(Y)' is read as one terminal; if 'Y' is
$ echo Tom | valiant words.txt
accept
!!
$ echo mL | valiant named.txt
accept
!!
$ echo aXb | valiant listed.txt 2>&1 | grep -v '^ '
listed.txt:1:1: note: this line is skipped as a header
accept

## a misspelt directive stays a header, with a warning
--- slips.cfg
%lef '+'
%rigth '^'
%strat T
E -> E '+' E | 'n'
--- others.cfg
% let this be
%author me
E -> 'n'
$ echo n + n + n | valiant count slips.cfg
2
! slips.cfg:1:1: warning: '%lef' is no directive, so this line is skipped; did you mean '%left'?
! did you mean '%right'?
! did you mean '%start'?
$ echo n | valiant others.cfg 2>&1 | grep -v '^ '
others.cfg:1:1: note: 2 lines before the first rule are skipped as headers
accept
