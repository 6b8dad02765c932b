## aliases are the text of their tokens, and %prec holds
--- g.y
%token NUM "number" ID
%token IF "if" ELSE "'else'" LE "<=" PLUS PRINT
%nonassoc LE
%left PLUS '-'
%left '*'
%right UMINUS
%precedence THEN
%precedence ELSE
%%
stmt: IF e stmt %prec THEN | "if" e stmt ELSE stmt | PRINT e ';' ;
e: e PLUS e | e '-' e | e '*' e | e "<=" e | '-' e %prec UMINUS | "number" | ID ;
--- tokens.cfg
NUM -> /\d+/
ID -> /[a-z]+/
PLUS -> '+'
--- Tokens.g4
lexer grammar Tokens;
PRINT : 'print' ;
LESS_OR_EQUAL : '<=' ;
PLUS : '+' ;
NUM : [0-9]+ ;
ID : [a-z]+ ;
GAP : [ \n] -> skip ;
--- in.txt
if a<=1 if b print -1*2+3; else print x;
$ valiant parse --all --with tokens.cfg g.y in.txt
(stmt if (e (e (ID a)) <= (e (NUM 1))) (stmt if (e (ID b)) (stmt print (e (e (e - (e (NUM 1))) * (e (NUM 2))) (PLUS +) (e (NUM 3))) ;) else (stmt print (e (ID x)) ;)))
$ valiant count --with Tokens.g4 g.y in.txt
1
$ valiant count --tokens lexemes g.y in.txt
1
$ valiant lint --rules --with tokens.cfg g.y > again.cfg; valiant count again.cfg in.txt
1
$ echo 'print 1<=2<=3;' | valiant -q --with tokens.cfg g.y
? 1
$ echo 'PRINT NUM LE ID ;' | valiant g.y
accept

## an alias may describe its token, or be a keyword that sounds like a description
--- g.y
%token KW_INT "int" T1 "identifier" STR "string literal" EOL "end of line"
%%
line: KW_INT T1 '=' "string literal" EOL ;
$ printf 'int x = "a b"\n' | valiant --tokens lexemes g.y
accept
$ printf '12 x = "a b"\n' | valiant -q --tokens lexemes g.y
? 1

## %prec finds a token in any case
--- g.cfg
%left '+'
%precedence %i'NEG'
E -> E '+' E | '-' E %prec %i'NEG' | 'n'
$ echo '- n + n' | valiant count g.cfg
1
