"""Checks that the grammars which a release's `cnf` and `lint --rules` wrote still load, accept
their sample, and reject it with a token added. Usage: check_files.py VALIANT"""
import subprocess
import sys
from pathlib import Path

grammars = [path for kind in ('cnf', 'rules') for path in Path(__file__).parent.glob(f'*/*.{kind}')]
assert grammars
for grammar in grammars:
    sample = grammar.with_suffix('.txt').read_bytes()
    for text, status in (sample, 0), (sample + b' @', 1):
        run = subprocess.run([sys.argv[1], '-q', str(grammar)], input=text, check=False)
        assert run.returncode == status, (grammar, text, run.returncode)
