## many tokens are told as the rules that start with them, in every mode
--- g.cfg
Block -> Stmt*
Stmt  -> 'let' 'x' '=' Expr ';' | 'if' Expr '{' Block '}' | 'do' Expr ';' | 'ret' ';'
Items -> Expr (',' Expr)*
Expr  -> Expr ('+' | '*' | '<' | '>' | '&' | '^') Expr
       | 'x' | '0' | '~' | '(' Expr ')' | '[' Items? ']' | '!' Expr | '@' Expr | '$'
$ for m in words chars bytes lexemes; do printf 'do(;' | valiant --tokens $m g.cfg 2>&1 | head -1; done
<stdin>:1:4: error: unexpected ';', expected Expr
<stdin>:1:4: error: unexpected ';', expected Expr
<stdin>:1:4: error: unexpected ';', expected Expr
<stdin>:1:4: error: unexpected ';', expected Expr
$ echo 'do [ ;' | valiant g.cfg 2>&1 | head -1
<stdin>:1:6: error: unexpected ';', expected Expr or ']'
$ echo 'do x x' | valiant g.cfg 2>&1 | head -1
<stdin>:1:6: error: unexpected 'x', expected ';' or an operator
$ echo 'do (;' | valiant --json --tokens lexemes g.cfg | grep -o '"expected":[^]]*]'
"expected":["!","$","(","0","@","[","x","~"]
$ python3 -c "print('do ' + '( x + ' * 500 + ';')" | valiant g.cfg 2>&1 | head -1
<stdin>:1:3004: error: unexpected ';', expected Expr
$ echo 'do ; ret ; ret ; ret ; do x + ; ret ;' | valiant --max-errors 5 g.cfg 2>&1 | grep error:
<stdin>:1:4: error: unexpected ';', expected Expr
<stdin>:1:31: error: unexpected ';', expected Expr

## the tokens before the error tell rules apart that start alike
--- g.cfg
%tokens lexemes
S      -> 'drop' '(' Table ')' | 'show' '(' Column ')' | 'both' Table '.' Table
Table  -> Word
Column -> Word
Word   -> 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g'
$ printf 'drop ()\nshow ()\ndrop ()\nshow ()\n' | valiant --lines g.cfg 2>&1 | grep -o 'error.*'
error: unexpected ')', expected Table
error: unexpected ')', expected Column
error: unexpected ')', expected Table
error: unexpected ')', expected Column

## a rule is not named if only some of its first tokens fit
--- g.cfg
%tokens lexemes
S   -> 'p' 'x'* '=' Few | 'q' 'x'* '=' All All All
All -> Few | 'y' | 'z'
Few -> 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g'
$ for w in p q; do python3 -c "print('$w' + ' x' * 40 + ' =')" | valiant g.cfg 2>&1 | grep -o 'error.*'; done
error: unexpected end of input, expected Few
error: unexpected end of input, expected All

## marks are not run together as a range
--- g.cfg
%tokens lexemes
S -> 'x' ('(' | ')' | '*' | '+' | ',' | 'a1' | 'a2' | 'a3' | 'a4' | 'a5' | 'a6' | 'a7' | 'a8')
$ echo x | valiant g.cfg 2>&1 | grep -o "expected '.*',',"
expected '(', ')', '*', '+', ',',

## keywords
--- G.g4
grammar G;
options { caseInsensitive = true; }
s : (RETURN e | ID ID | e) SEMI ;
e : ID | e '+' ID | OPEN e CLOSE ;
RETURN : 'RETURN' ; SEMI : ';' ; OPEN : '(' ; CLOSE : ')' ;
ID : [a-z]+ ;
WS : [ \n] -> skip ;
$ echo 'a + return;' | valiant G.g4 2>&1 | grep note
<stdin>: note: 'return' is a keyword, so it is never read as ID
$ echo 'retrun a + b;' | valiant G.g4 2>&1 | grep note
<stdin>: note: did you mean 'RETURN' for 'retrun'?
$ echo 'a + retrun b;' | valiant G.g4 2>&1 | grep -c note
0
? 1
$ echo '((a) + b;' | valiant G.g4 2>&1 | grep note
<stdin>:1:1: note: this '(' is not closed
$ echo '(a; + b);' | valiant G.g4 2>&1 | grep -c note
0
? 1

## a misspelt keyword where no name fits
--- g.cfg
%token Name
S    -> 'select' Name 'from' Name
Name -> [a-z]+
$ echo 'select a form b' | valiant g.cfg 2>&1 | grep note
<stdin>: note: did you mean 'from'?
