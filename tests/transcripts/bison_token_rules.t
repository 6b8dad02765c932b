## a Bison token is one lexeme, whatever the shape of the rule that another file gives it
--- set.y
%token VAR NUM ID LET
%%
setting: LET VAR '=' NUM | ID ;
--- tokens.cfg
VAR -> '$' /[a-z]+/
NUM -> /\d+/ | '0x' /[0-9a-f]+/
ID -> /[a-z]+/
LET -> 'let'
$ echo 'let $width=0xff' | valiant parse --with tokens.cfg set.y 2> /dev/null
(setting (LET let) (VAR $width) = (NUM 0xff))
$ printf 'let $ a = 1\nlet $a = 0x f\nlet\nletter\n' | valiant -l --with tokens.cfg set.y 2> /dev/null | cut -f1
reject
reject
reject
accept
