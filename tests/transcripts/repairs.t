## every error of a file, and no others
@ jq
--- g.cfg
%token Name
Block -> Stmt*
Stmt  -> 'let' Name '=' Value ';'
       | 'loop' '{' Block '}'
Value -> Name
       | '(' Value ')'
       | 'none'
Name  -> /[a-z]+/
--- bad.txt
let a = b
let c = d;
loop {
  let e = (f));
}
let g h;
$ valiant --max-errors 10 g.cfg bad.txt 2>&1 | grep -o '^bad.txt:[0-9:]* error'
bad.txt:2:1: error
bad.txt:4:14: error
bad.txt:6:7: error
$ valiant --max-errors 10 g.cfg bad.txt
reject
! bad.txt:1:10: note: insert ';'
! note: delete ')'
! note: insert '='
? 1
$ valiant --max-errors 2 --json g.cfg bad.txt | jq -c '.errors[] | [.line, .found, (.message | length > 0), .notes[-1]]'
[2,"let",true,"insert ';'"]
[4,")",true,"more errors follow"]
$ valiant g.cfg bad.txt 2>&1 | grep -c -e error: -e insert
1
$ valiant --max-errors 1 --json g.cfg bad.txt | jq -c '[.error == (.errors[0] | del(.message, .notes)), (.errors | length)]'
[true,1]
$ valiant --json g.cfg bad.txt | jq 'has("errors")'
false
$ echo 'let a = b;' | valiant --max-errors 3 --json g.cfg | jq -c .errors
[]
$ for command in parse count score; do valiant $command --max-errors 9 g.cfg bad.txt 2>&1 | grep -c error:; done
3
3
3
$ printf 'let a = b;\nlet a b; let c = d; let e f;\n' | valiant -l --max-errors 9 --json g.cfg | jq -c '[.errors[].line]'
[]
[2,2]
$ valiant --max-errors 0 g.cfg bad.txt
! --max-errors takes a number from 1 up, not '0'
? 2

## kinds of repair among lexemes
@ jq
--- g.cfg
%token Name Text
Block -> Stmt*
Stmt  -> 'let' Name '=' Value ';' | 'loop' '{' Block '}'
Value -> Name | Text | '(' Value ')' | '[' Value (',' Value)* ']'
Name  -> /[a-z]+/
Text  -> /"[^"\n]*"/
--- repairs
valiant --max-errors 20 --json "$@" | jq -r '.errors[] | "\(.line):\(.column) \(.notes[-1])"'
$ echo 'let a = ; let b = c; lett d = e;' | sh repairs g.cfg
1:9 insert Name
1:22 replace 'lett' with 'let'
$ printf 'let a = $ b;\nlet c = "open;\nlet d = e;\nlet f = \377;\n' | sh repairs g.cfg
1:9 delete '$'
2:9 replace '"open;' with Name ';'
4:9 replace '\xFF' with Name
$ printf 'let a = b\n, c, d, e, f];' | sh repairs g.cfg
2:1 insert '[' before 'b' on line 1
$ echo 'loop { loop { let a = ((b' | sh repairs g.cfg
1:26 insert ')' ')' ';' '}' '}'
$ echo 'loop { loop { loop { loop { loop { loop { let a = ((((b' | sh repairs g.cfg
1:56 insert ')' ')' ')' ')' ';' '}' '}' '}' and 3 more tokens
$ echo 'let a = b; none of these many words is any part of a statement let c = d; let e = f; let g;' | sh repairs g.cfg
1:12 delete the text up to line 1, column 63
1:91 insert '=' Name
$ echo 'let a = b; none of these many words is any part of a statement' | sh repairs g.cfg
1:12 delete the rest of the input

## repairs among characters, bytes and words
@ jq
--- g.cfg
%tokens chars
%start Block
Block -> (' '* Stmt)* ' '*
Stmt  -> 'while (' Value ') {' Block '}' | [a-z]+ '=' Value ';'
Value -> [0-9]+ | 'true' | 'false' | '(' Value ')' | '"' [^"]* '"'
--- story.cfg
S -> (Det N V Det N '.')+
Det -> 'the' | 'a'
N -> 'owl' | 'frog'
V -> 'sees'
--- repairs
valiant --max-errors 20 --json "$@" | jq -r '.errors[] | "\(.line):\(.column) \(.notes[-1])"'
$ echo 'a=1; (true) {b=2;} c=3; d=fals; e="é"' | sh repairs g.cfg
1:6 insert 'while' before ' (true)'
1:31 insert 'e'
1:38 insert ';'
$ echo 'a=undefined; b=1; c=2; d="x" e=1; f=2;' | sh repairs g.cfg
1:3 replace 'undefined' with '0'
1:29 insert ';'
$ printf 'a=1;\377b=2;c=((3' | sh repairs --tokens bytes g.cfg
1:5 delete '\xFF'
1:15 insert '));'
$ echo 'the forg sees a owl . the owl sees sees the frog . a owl sees a frog' | sh repairs story.cfg
1:5 replace 'forg' with 'frog'
1:36 delete 'sees'
1:69 insert '.'
$ printf '' | sh repairs story.cfg
1:1 insert 'the' 'owl' 'sees' 'the' 'owl' '.'

## of two repairs that get equally far, the one that leaves nothing open
@ jq
--- g.cfg
%token Name
List -> Item*
Item -> Name '(' List ')' | Name '=' Name ';' | Name ';'
Name -> /[a-z]+/
$ echo 'a b; c=d; e=f; g= ; i=j; k=l;' | valiant --max-errors 9 --json g.cfg | jq -r '.errors[].column'
3
19

## of two repairs that do equally well, the one that opens no bracket wins
--- g.cfg
%tokens chars
Value  -> [0-9] | Text | '[' (Value (',' Value)*)? ']' | '{' Member (',' Member)* '}'
Member -> Text ':' Value
Text   -> '"' [a-z]* '"'
$ echo '{"a":[1,2,],"b"3}' | valiant --max-errors 9 g.cfg 2>&1 | grep -o 'note: [dir].*'
note: delete ','
note: insert ':'
