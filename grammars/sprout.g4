// Sprout, a small programming language, as an ANTLR 4 grammar. sprout.cfg is the same language.
grammar sprout;

program   : (function | statement)* EOF ;
function  : 'to' NAME '(' (NAME (',' NAME)*)? ')' block ;
block     : '{' statement* '}' ;
statement : 'let' NAME '=' expr ';'
          | 'set' NAME ('[' expr ']')* '=' expr ';'
          | 'if' expr block ('else' 'if' expr block)* ('else' block)?
          | 'while' expr block
          | 'for' NAME 'in' expr block
          | 'give' expr ';'
          | expr ';'
          ;

// Operators, tightest first.
expr      : expr '(' items? ')' | expr '[' expr ']'
          | <assoc=right> expr '^' expr
          | '-' expr
          | expr ('*' | '/' | '%') expr
          | expr ('+' | '-') expr
          | expr ('==' | '!=' | '<' | '<=' | '>' | '>=') expr
          | 'not' expr
          | expr 'and' expr
          | expr 'or' expr
          | '(' expr ')' | '[' items? ']' | NAME | NUMBER | STRING
          ;
items     : expr (',' expr)* ;

NAME      : [\p{L}_] ([\p{L}_] | DIGIT)* ;
NUMBER    : DIGIT+ ('.' DIGIT+)? ;
STRING    : '"' (~["\\\r\n] | '\\' ["\\n])* '"' ;
COMMENT   : '#' ~[\r\n]* -> skip ;
SPACE     : [ \t\r\n]+ -> skip ;

fragment DIGIT : [0-9] ;
