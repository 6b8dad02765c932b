## grading against a reference
--- ref.cfg
S -> aSbS | bSaS | ε
--- right.cfg
S -> SS | aSb | bSa | ε
--- short.cfg
S -> aSb | bSa | abS | baS | ε
--- loose.cfg
S -> aSbS | bSaS | aaa | ε
--- filled.cfg
S -> SS | aSb | bSa | ab | ba
--- broken.cfg
S -> aSb | e
$ valiant compare --length 16 ref.cfg right.cfg
same up to length 16
!!
$ valiant compare --length 8 ref.cfg right.cfg short.cfg loose.cfg filled.cfg
same up to length 8	right.cfg
missing	a a b b b a	short.cfg
extra	a a a	loose.cfg
missing		filled.cfg
? 1
$ valiant compare --length 5 ref.cfg short.cfg
same up to length 5
$ valiant compare --length 4 ref.cfg broken.cfg absent.cfg loose.cfg
extra	a a a	loose.cfg
! broken.cfg:1:
! absent.cfg
? 2
$ valiant compare --length 4 --epsilon e ref.cfg - < broken.cfg
missing	b a
? 1
$ valiant compare --json --length 8 ref.cfg right.cfg loose.cfg filled.cfg
{"source":"right.cfg","result":"same","same_up_to":8,"longer_tried":0,"every_spelling":true}
{"source":"loose.cfg","result":"extra","word":"a a a","length":3,"shortest":true,"same_up_to":2,"longer_tried":0,"every_spelling":true}
{"source":"filled.cfg","result":"missing","word":"","length":0,"shortest":true,"same_up_to":null,"longer_tried":0,"every_spelling":true}
? 1
$ valiant compare -q ref.cfg loose.cfg
? 1
$ valiant compare ref.cfg
! no grammar was given to compare 'ref.cfg' with
? 2

## past the bound, sentences are drawn, and no more is claimed than was checked
--- any.cfg
S -> 'a' S 'b' | ε
--- few.cfg
S -> T & ~(Any{120} Any*)
T -> 'a' T 'b' | ε
Any -> 'a' | 'b'
--- two.cfg
S -> 'a' | 'b' 'b'
$ valiant compare any.cfg few.cfg | tr -d ' ' | sed -E 's/a{60,}b{60,}$/LONG/'
missing	LONG
! may not be the shortest; the grammars are the same up to length 100
$ valiant compare --length 119 any.cfg few.cfg
same up to length 119
$ valiant compare --length 120 --json any.cfg few.cfg | grep -o '"length.*true,'
"length":120,"shortest":true,
$ valiant compare --length 1000000000 two.cfg two.cfg
same up to length 1000000000

## notations and token modes
--- ref.cfg
S -> aSb | ε
--- quoted.cfg
S -> 'a' S 'b' | 'ab' | ε
--- joined.cfg
S -> 'a' T 'b' | 'ab' | ε
T -> 'a' T 'b' | 'a' 'b'
--- exact.abnf
S = [%s"a" S %s"b"]
--- any_case.abnf
S = ["a" S "b"]
--- G.g4
grammar G; s : 'a' s 'b' | ;
$ valiant compare --length 8 ref.cfg quoted.cfg joined.cfg exact.abnf any_case.abnf G.g4
same up to length 8	quoted.cfg
missing	a b	joined.cfg
same up to length 8	exact.abnf
extra	AB	any_case.abnf
same up to length 8	G.g4
! G.g4: note: tokens were tried in some spellings
? 1
$ valiant compare --length 8 exact.abnf G.g4 2> /dev/null
same up to length 8

## classes, words and bytes
--- wide.cfg
%tokens chars
S -> [^"]+
--- gap.cfg
%tokens chars
S -> [^"] [^"語]*
--- tab.cfg
%tokens chars
S -> [^"\t]+
--- two.cfg
%tokens chars
S -> [a-z] [a-z]
--- aa.cfg
S -> 'aa'
--- either.cfg
S -> %i'if'
--- both.cfg
S -> 'if' | 'If' | 'IF'
--- high.abnf
S = %x80-FF
--- low.abnf
S = %x80-FE
$ valiant compare --length 3 wide.cfg gap.cfg tab.cfg
missing	!語	gap.cfg
missing	\t	tab.cfg
! --json gives the word whole
? 1
$ valiant compare --length 3 two.cfg aa.cfg
missing	ab
? 1
$ valiant compare --length 3 either.cfg both.cfg
missing	iF
? 1
$ valiant compare --tokens bytes high.abnf low.abnf | od -An -tx1 -j8
 ff 0a

## edits of a lexer
--- old.cfg
%token Name
%skip /#.*/
S -> 'let' Name '=' (Name | /[0-9]+/)
Name -> /[a-z][a-z0-9]*/
--- Old.g4
grammar Old; s : 'let' NAME '=' (NAME | NUMBER) EOF;
NAME : [a-z] [a-z0-9]*; NUMBER : [0-9]+; BLANK : ([ \t\r\n] | '#' ~[\r\n]*) -> skip;
$ sed 's/a-z0-9/a-z/' old.cfg > names.cfg; grep -v skip old.cfg > bare.cfg; sed 's/\[0-9\]+/[0-9][0-9]*/' old.cfg > same.cfg
$ valiant compare --length 6 old.cfg names.cfg bare.cfg same.cfg Old.g4 2> /dev/null
missing	let a = a0	names.cfg
missing	let a = 0#	bare.cfg
same up to length 6	same.cfg
same up to length 6	Old.g4
? 1

## a lexer with modes equals itself
--- L.g4
lexer grammar L; OPEN : '<' -> pushMode(TAG); TEXT : [a-z]+;
mode TAG; NAME : [a-z]+; CLOSE : '>' -> popMode;
--- P.g4
parser grammar P; options { tokenVocab = L; } s : (TEXT | OPEN NAME CLOSE)* EOF;
--- Q.g4
parser grammar Q; options { tokenVocab = L; } s : (TEXT | OPEN NAME? CLOSE)* EOF;
$ valiant compare --length 40 P.g4 P.g4 Q.g4 2> /dev/null
same up to length 40	P.g4
extra	<>	Q.g4
? 1

## only %nonassoc changes a language
--- free.cfg
E -> E '<' E | 'n'
$ (echo "%left '<'"; cat free.cfg) > left.cfg; (echo "%nonassoc '<'"; cat free.cfg) > none.cfg
$ valiant compare --length 9 free.cfg left.cfg none.cfg
same up to length 9	left.cfg
missing	n < n < n	none.cfg
? 1
