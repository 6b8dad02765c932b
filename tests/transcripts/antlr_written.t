## an ANTLR grammar is written with its modes, commands, order, lazy loops and wildcards
--- L.g4
lexer grammar L;
options { caseInsensitive = true; }
tokens { TEXT }
IF : 'if' ;
NAME : [a-z]+ ;
LATE : 'late' ;
NOTE : '/*' .*? '*/' -> channel(HIDDEN) ;
GAP : ' ' -> skip ;
BANG : '!' ;
QUOTE : '"' -> more, pushMode(Inside) ;
mode Inside;
UNQUOTE : '"' -> type(TEXT), popMode ;
INNER : . -> more ;
--- P.g4
parser grammar P;
options { tokenVocab = L; }
s : ('if' NAME | TEXT | '!' ~(NAME | 'if') | '!' '!' '!' . | LATE) EOF ;
--- in.txt
IF /* a */ x /* b */
if if
"a /* b"
! "x"
! x
!!! x
late
if	x
$ valiant lint --rules P.g4 > rules.cfg; valiant cnf P.g4 > normal.cfg
$ for g in P.g4 rules.cfg normal.cfg; do valiant -l $g in.txt 2> /dev/null | cut -f1 | xargs; done
accept reject accept accept reject accept reject reject
accept reject accept accept reject accept reject reject
accept reject accept accept reject accept reject reject
$ valiant lint --rules rules.cfg | cmp - rules.cfg

## the order of alternatives survives
--- E.g4
grammar E;
e : <assoc=right> e '^' e | e '*' e | e '+' e | N ;
N : [0-9] ;
$ valiant lint --rules E.g4 > e.cfg; printf '1+2*3^4^5' | valiant parse --all e.cfg
(e (e (N 1)) + (e (e (N 2)) * (e (e (N 3)) ^ (e (e (N 4)) ^ (e (N 5))))))

## what cannot be written is named, and the rules are still shown
--- F.g4
grammar F;
s : 'a' | D ;
fragment D : [0-9] ;
--- U.g4
grammar U;
options { caseInsensitive = true; }
s : 'é' ;
$ valiant lint --rules F.g4 | grep '^s'
s -> 'a'
s -> D
! cannot be written
$ valiant cnf F.g4
! F.g4:2:11: error: a fragment that is also a token cannot be written
? 2
$ valiant cnf U.g4
! the token 'é' cannot be written
? 2

## slips after %lexer antlr
$ try() { printf '%s\n' "$@" "A -> 'a'" > g.cfg; valiant g.cfg < /dev/null 2>&1 | grep -o 'error.*'; }; for line in '%token A -> skp' '%token A -> mode' '%token A -> mode(x)' '%token A -> type(A' '%token A A' '%mode 99999' '%mode 1 2' '%tokens chars' 'S -> ~(A A)'; do try '%lexer antlr' "$line"; done; try '%mode 1'; try '%token A -> skip'
error: expected skip, more, type, channel, mode, pushMode or popMode
error: unexpected end of line, expected '('
error: unexpected 'x', expected a number
error: unexpected end of line, expected ')'
error: 'A' is a token already
error: this number is past the limit of 65535
error: unexpected '2' after this directive
error: after '%lexer antlr' the tokens can only be lexemes
error: unexpected 'A', expected '|' or ')'
error: modes need a line '%lexer antlr'
error: %token takes only names; give each a rule, as in Name -> /[a-z]+/

## a lazy loop in a plain file is lazy
--- g.cfg
%token Name
%skip '/*' [^!]*? '*/'
S -> Name Name
Name -> /[a-z]+/
$ echo 'a /* */ b /* */' | valiant g.cfg
accept
$ valiant lint --rules g.cfg | grep skip
%skip '/*' [^!]*? '*/'
$ echo 'a b' | valiant --skip "'{' .*? '}'" g.cfg
! any character is written /./s
? 2
