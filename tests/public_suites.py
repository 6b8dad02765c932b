#!/usr/bin/env python3
"""usage: public_suites.py VALIANT [SUITE...]

Checks the command against other people's grammars, inputs and answers. They are no part of this
project: VALIANT_DATA names the folder that holds them, with a subfolder for each suite. Without
it, the status is 77.
"""
import gzip
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, Callable, Iterator, Sequence, Union

SKIPPED = 77
TOLERANCE = 1e-4

Argument = Union[str, Path]
# What was checked, what came out, and what should have.
Check = tuple[str, object, object]
Checks = Iterator[Check]


def rows(path: Path) -> list[list[str]]:
    lines = path.read_text(encoding='utf-8').split('\n')
    return [line.split('\t') for line in lines if line and not line.startswith('#')]


def verdict(accepted: bool) -> str:
    return 'accept' if accepted else 'reject'


class Suites:
    def __init__(self, valiant: Path, data: Path, scratch: Path) -> None:
        self.valiant, self.data, self.scratch = valiant, data, scratch

    def run(self, *arguments: Argument) -> 'subprocess.CompletedProcess[bytes]':
        return subprocess.run([self.valiant, *arguments], stdin=subprocess.DEVNULL,
                              capture_output=True, check=False)

    def answers(self, arguments: Sequence[Argument], files: Sequence[Path]) -> list[Any]:
        """The JSON object for each input. Trouble with any of them ends the run."""
        done = self.run(*arguments, '--json', *files)
        found = [json.loads(line) for line in done.stdout.splitlines()]
        if done.returncode not in (0, 1) or len(found) != len(files):
            sys.exit(f'{arguments}: status {done.returncode}\n{done.stderr.decode()}')
        return found

    def saved(self, texts: Sequence[str]) -> list[Path]:
        files = [self.scratch / f'input{number}' for number in range(len(texts))]
        for file, text in zip(files, texts):
            file.write_bytes(text.encode('utf-8', 'surrogatepass'))
        return files

    def verdicts(self, arguments: Sequence[Argument], files: Sequence[Path]) -> list[str]:
        return [verdict(answer['accepted']) for answer in self.answers(arguments, files)]

    def documents(self, suite: str, grammar: str) -> Checks:
        """The third column is the grammar's own verdict; input that is not UTF-8 is rejected."""
        table = rows(self.data / suite / 'expected.tsv')
        files = [self.data / suite / row[0] for row in table]
        for row, got in zip(table, self.verdicts(['--exact', self.data / suite / grammar], files)):
            yield row[0], got, verdict(row[2] == 'accept')

    def json(self) -> Checks:
        return self.documents('json', 'json.abnf')

    def toml(self) -> Checks:
        return self.documents('toml', 'toml-1.0.0.abnf')

    def uri(self) -> Checks:
        for name, start in (('uri', 'URI'), ('uri-reference', 'URI-reference'),
                            ('ipv4', 'IPv4address'), ('ipv6', 'IPv6address')):
            table = rows(self.data / 'uri' / f'{name}.tsv')
            got = self.verdicts(['--exact', '--start', start, self.data / 'rfc/rfc3986.abnf'],
                                self.saved([json.loads(row[0]) for row in table]))
            for row, answer in zip(table, got):
                yield f'{start} {row[0]}', answer, row[1]

    def loads(self, grammar: Path) -> Checks:
        """The grammar loads, and its rules as printed read back as themselves."""
        first = self.run('lint', '--rules', grammar)
        yield f'{grammar.name} loads', first.returncode, 0
        printed = self.scratch / 'printed.cfg'
        printed.write_bytes(first.stdout)
        again = self.run('lint', '--rules', printed)
        yield f'{grammar.name} reloads', again.stdout == first.stdout, True

    def grammars(self) -> Checks:
        for pattern in ('rfc/*.abnf', 'gbnf/*.gbnf', 'yacc/*.y', 'bnf/*.bnf', 'xml/*.ebnf',
                        'atis/*.cfg', 'atis3/*.pcfg', 'wsj/*.gr', 'tokens/*.cfg'):
            files = sorted(self.data.glob(pattern))
            yield f'{pattern} exists', bool(files), True
            for file in files:
                yield from self.loads(file)

    def wild(self) -> Checks:
        folder = self.data / 'wild'
        for row in rows(folder / 'index.tsv'):
            done = self.run('lint', '--rules', folder / row[0])
            if row[4] == 'load' or done.returncode == 0:
                yield from self.loads(folder / row[0])
            else:
                placed = re.search(rb':\d+:\d+: error: ', done.stderr) is not None
                yield f'{row[0]} is refused at a place', (done.returncode, placed), (2, True)
        cases = defaultdict(list)
        for name, wanted, text in rows(folder / 'cases.tsv'):
            cases[name].append((wanted, text))
        for name, pairs in cases.items():
            got = self.verdicts([folder / name], self.saved([text for _, text in pairs]))
            for (wanted, text), answer in zip(pairs, got):
                yield f'{name} {text!r}', answer, wanted

    def xml(self) -> Checks:
        """Only the well-formed files have a verdict that the grammar alone decides."""
        folder = self.data / 'xml/oasis'
        index = (folder / 'oasis.xml').read_text(encoding='utf-8')
        tests = re.findall(r"<TEST TYPE='([\w-]+)'[^>]*URI='([^']+)'", index)
        names = [name for kind, name in tests if kind in ('valid', 'invalid')]
        got = self.verdicts([self.data / 'xml/xml10-2e.ebnf'], [folder / name for name in names])
        for name, answer in zip(names, got):
            yield name, answer, 'accept'

    def atis(self) -> Checks:
        text = (self.data / 'atis/atis_sentences.txt').read_text(encoding='latin-1')
        table = re.findall(r'^(\d+) *:(.*)$', text, re.MULTILINE)
        files = self.saved([sentence for _, sentence in table])
        for grammar in ('atis.cfg', 'atis-grammar-cnf.cfg'):
            answers = self.answers(['count', self.data / 'atis' / grammar], files)
            for (count, sentence), answer in zip(table, answers):
                yield f'{grammar}{sentence}', answer.get('count', '0'), count

    def scores(self, grammar: str, table: Sequence[tuple[str, dict[str, str]]]) -> Checks:
        files = self.saved([sentence for sentence, _ in table])
        answers = self.answers(['score', self.data / grammar], files)
        for (sentence, wanted), answer in zip(table, answers):
            yield sentence, answer['accepted'], wanted['best'] != 'none'
            for key, value in wanted.items():
                if answer['accepted'] and value != 'none':
                    near = abs(float(answer[key]) - float(value)) <= TOLERANCE
                    yield f'{key} of {sentence}', value if near else answer[key], value

    def atis3(self) -> Checks:
        table = rows(self.data / 'atis3/computed-viterbi.tsv')
        return self.scores('atis3/atis3.pcfg', [(row[2], {'best': row[1]}) for row in table])

    def wsj(self) -> Checks:
        table = rows(self.data / 'wsj/expected.tsv')
        return self.scores('wsj/wallstreet.gr',
                           [(row[2], {'best': row[0], 'total': row[1]}) for row in table])

    def tokens(self) -> Checks:
        for name in ('c', 'json'):
            file = self.scratch / name
            file.write_bytes(gzip.decompress((self.data / f'tokens/{name}.txt.gz').read_bytes()))
            yield name, self.verdicts([self.data / f'tokens/{name}.cfg'], [file]), ['accept']

    def graphs(self) -> Checks:
        folder = self.data / 'graphs'
        for name, pairs in rows(folder / 'expected.tsv'):
            done = self.run('paths', folder / 'same-generation.cnf', folder / f'{name}.txt')
            yield name, (done.returncode, len(done.stdout.splitlines())), (0, int(pairs))


SUITES: dict[str, Callable[[Suites], Checks]] = {
    suite.__name__: suite
    for suite in (Suites.json, Suites.toml, Suites.uri, Suites.grammars, Suites.wild, Suites.xml,
                  Suites.atis, Suites.atis3, Suites.wsj, Suites.tokens, Suites.graphs)}


def passes(name: str, checks: list[Check]) -> bool:
    wrong = [check for check in checks if check[1] != check[2]]
    for label, got, wanted in wrong:
        print(f'{name}: {label}: got {got}, expected {wanted}')
    print(f'{name}: {len(checks) - len(wrong)} of {len(checks)} right', flush=True)
    return bool(checks) and not wrong


def main() -> int:
    names = sys.argv[2:] or list(SUITES)
    if len(sys.argv) < 2 or not set(names) <= set(SUITES):
        sys.exit(f'{__doc__}\nThe suites are {", ".join(SUITES)}.')
    data = os.environ.get('VALIANT_DATA')
    if not data:
        print('skipped: VALIANT_DATA does not name the folder of public data')
        return SKIPPED
    with tempfile.TemporaryDirectory() as scratch:
        suites = Suites(Path(sys.argv[1]).resolve(), Path(data), Path(scratch))
        results = [passes(name, list(SUITES[name](suites))) for name in names]
    return 0 if all(results) else 1


if __name__ == '__main__':
    sys.exit(main())
