## an annotation for each error, with its notes
--- g.cfg
%token Name
Block -> Stmt*
Stmt  -> 'let' Name '=' Name ';' | 'loop' '{' Block '}'
Name  -> /[a-z]+/
--- good
let a = b;
--- bad
let a = b
let c = d;
let e f;
$ valiant --format github g.cfg good
!!
$ valiant --format github g.cfg good ./bad
::error file=bad,line=2,col=1::unexpected 'let', expected ';'
!!
? 1
$ valiant --format github --max-errors 9 g.cfg bad | sed 's/::unexpected.*%0Anote[^:]*: / /'
::error file=bad,line=2,col=1 insert ';'
::error file=bad,line=3,col=7 insert '='
$ valiant --format sarif --max-errors 9 g.cfg good bad | jq -c '.version, (.runs[] | .columnKind, .invocations, (.results[] | [.ruleId, .level, .locations[].physicalLocation[]]))'
"2.1.0"
"unicodeCodePoints"
[{"executionSuccessful":true}]
["syntax","error",{"uri":"bad"},{"startLine":2,"startColumn":1}]
["syntax","error",{"uri":"bad"},{"startLine":3,"startColumn":7}]
!!
$ valiant --format sarif --max-errors 9 g.cfg bad | jq -c '.runs[].results[0] | (.message.text, .relatedLocations[-1].message.text) | endswith("insert \u0027;\u0027")'
true
true
$ valiant --format sarif g.cfg good | jq -c '.runs[].results'
[]
$ valiant --format text g.cfg good
accept

## users' text stays text
--- g.cfg
S -> 'a' '{0}' | '5%0A' | '[b](c)' | '[b]'
$ echo 'a 5%0A' > $'x,y:%\n::z'; valiant --format github g.cfg x*
::error file=x%2Cy%3A%25%0A%3A%3Az,line=1,col=3::unexpected '5%250A', expected '{0}'
? 1
$ valiant --format sarif g.cfg x* | jq -r '.runs[].results[] | .locations[].physicalLocation.artifactLocation.uri, .message.text'
x%2Cy%3A%25%0A%3A%3Az
unexpected '5%0A', expected '{{0}}'
$ echo 'a [b](c)' | valiant --format sarif g.cfg | jq -r '.runs[].results[].message.text' | head -n 1
unexpected '\[b\](c)', expected '{{0}}'
$ echo 'a [b]' | valiant --format sarif g.cfg | jq -r '.runs[].results[].message.text' | head -n 1
unexpected '[b]', expected '{{0}}'
$ valiant --format sarif g.cfg '/no such/é#?' $'\xff' | jq -r '.runs[].results[].locations[].physicalLocation.artifactLocation.uri'
file:///no%20such/%C3%A9%23%3F
%FF
$ valiant --format github g.cfg $'\xff\x1b' | cut -d: -f3
error file=\xFF\x1B
$ echo '😀 x' | valiant --format sarif --rule "S -> '😀' 'y'" g.cfg | jq -c '.runs[].results[].locations[].physicalLocation.region'
{"startLine":1,"startColumn":3}

## trouble is in the report too, and stops no other input
--- g.cfg
S -> 'a'
--- broken.cfg
S -> 'a' ( 'b'
--- bad
a a
$ valiant --format github g.cfg missing bad | sed 's/::[uc].*//'
::error file=missing
::error file=bad,line=1,col=3
!!
$ valiant --format sarif g.cfg missing bad > log
? 2
$ jq -c '.runs[] | .invocations, [.results[].ruleId], (.tool.driver.rules as $r | [.results[] | $r[.ruleIndex].id])' log
[{"executionSuccessful":false}]
["trouble","syntax"]
["trouble","syntax"]
$ valiant --format github broken.cfg bad | cut -d, -f1,2
::error file=broken.cfg,line=1
$ valiant --format sarif --with broken.cfg g.cfg bad | jq -c '.runs[].results[] | [.ruleId, .locations[].physicalLocation.artifactLocation.uri]'
["grammar","broken.cfg"]
$ valiant --format sarif -q g.cfg missing bad | jq -c '[.runs[].results[].ruleId]'
["trouble"]
$ yes a | valiant --format sarif --max-memory 4M g.cfg | jq -r '.runs[].results[].message.text'
out of memory: --max-memory is 4 MiB
$ yes a | valiant --format sarif -l --timeout 0.1 g.cfg | jq -r '.runs[].results[].message.text'
out of time: --timeout is 0.1 s

## lines, --expect and threads
--- g.cfg
S -> 'a' 'b'?
$ printf 'a\na a\na b\n' > in; valiant --format github -l g.cfg in | sed 's/::unexp.*//'
::error file=in,line=2,col=3
$ valiant --format github -l --expect reject g.cfg in
::error file=in,line=1::accepted, but --expect is reject
::error file=in,line=3::accepted, but --expect is reject
? 1
$ for i in $(seq 700); do cat in; done > many; valiant --format sarif -l -j 1 --max-errors 3 g.cfg many in > one
? 1
$ jq '.runs[].results | length' one
701
$ valiant --format sarif -l -j 3 --max-errors 3 g.cfg many in | cmp - one
$ cmp <(valiant --format github -j 1 g.cfg in none many in) <(valiant --format github -j 3 g.cfg in none many in)

## lint
--- g.cfg
S -> S S | 'a'
T -> 'b'
--- clean.cfg
S -> 'a'
$ valiant lint --format sarif g.cfg | jq -c '.runs[].results[] | [.ruleId, .level, .locations[].physicalLocation.region.startLine, (.message.text | test("note: (fix|sentence): "))]'
["unreachable","warning",2,true]
["ambiguous","warning",null,true]
$ valiant lint --format github g.cfg | tail -n 1 | sed 's/%0Anote: tree 1.*tree 2.*//'
::warning file=g.cfg::ambiguous: this shortest sentence has two trees%0Anote: sentence: a a a
$ valiant lint --format github g.cfg > /dev/null
? 1
$ valiant lint --format github clean.cfg
!!
$ valiant lint --format sarif --rules g.cfg
! give --format or --rules, not both
? 2
$ valiant parse --format sarif g.cfg
! --format takes
? 2
