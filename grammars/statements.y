/* A few statements, as a Bison file. The input is token names. Actions and precedence
   are left out, so the sample shows the dangling else as two trees.

       valiant count grammars/statements.y grammars/statements.txt */

%token NAME NUMBER
%token IF "if" THEN "then" ELSE "else"

%%

program   : %empty
          | program statement
          ;
statement : NAME '=' value ';'                            { assign($1, $3); }
          | "if" value "then" statement
          | "if" value "then" statement "else" statement
          | error ';'                                     { yyerrok; }
          ;
value     : NAME | NUMBER ;
