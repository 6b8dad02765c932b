"""What is measured. A ratio is the other's time over valiant's."""
import gzip
import math
import statistics
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Optional

import peers
import plot
import workloads
from harness import HERE, ROOT, Command, Harness, Job, Run, duration, figure, print_table

COMPARISON = ['Work', 'Parser', 'Time', 'Memory', 'Against valiant']
RATES = ['Work', 'Size', 'Time', 'Memory', 'MB/s', 'Memory per byte']


def ratio(theirs: Run, ours: Run) -> str:
    return f'{"" if theirs.finished else "over "}{figure(theirs.seconds / ours.seconds)}×'


def rate_row(work: str, text: Path, run: Run) -> list[str]:
    size = text.stat().st_size
    return [work, f'{size / 1e6:.2f} MB', *run.cells(), figure(size / 1e6 / run.seconds),
            figure(run.memory / size)]


@dataclass
class Suites:
    harness: Harness
    data: Optional[Path]
    general_peers: dict[str, str]
    json_peers: dict[str, str]
    plot_file: Path
    antlr: Optional[Path]
    sources: list[peers.Source]

    @cached_property
    def cyk(self) -> Path:
        return self.harness.compile('cyk', '-O3', '-march=native', HERE / 'cyk.c')

    @cached_property
    def json_grammar(self) -> Path:
        return self.data / 'json/json.abnf' if self.data else ROOT / 'grammars/json.abnf'

    def public(self, work: str) -> Optional[Path]:
        if not self.data:
            print(f'\n{work}: not measured, for lack of the public data.')
        return self.data

    def dense_files(self, name: str, tokens: int) -> tuple[Path, Path]:
        rules = workloads.rules_of(workloads.AMBIGUOUS[name])
        return (self.harness.write(f'{name}.cnf', workloads.text_of(rules)),
                self.harness.write(f'{name}-{tokens}.txt', workloads.dense_input(name, tokens)))

    def dense_size(self, name: str) -> int:
        return self.harness.scaled(4096 if name in ('mixed', 'residues') else 16384)

    def peer_commands(self, grammar: Path, text: Path, lines: bool = False) -> dict[str, Command]:
        return {name: peers.fill(template, grammar, text, lines)
                for name, template in self.general_peers.items()
                if not lines or '{lines}' in template}

    def compare(self, work: str, job: Job, others: dict[str, Command]) -> list[list[str]]:
        """Rows of a COMPARISON."""
        ours, *theirs = self.harness.race(job, *map(Job, others.values()))
        return [[work, 'valiant', *ours.cells()],
                *(['', name, *run.cells(), ratio(run, ours)] for name, run in zip(others, theirs))]

    def beside_cyk(self, name: str, tokens: int) -> list[Run]:
        files = self.dense_files(name, tokens)
        return self.harness.race(self.harness.ours(*files), Job([self.cyk, *files]))

    def against_cyk(self, title: str, names: list[str]) -> None:
        rows = []
        for name in names:
            ours, theirs = self.beside_cyk(name, self.dense_size(name))
            rows.append([name, f'{self.dense_size(name):,}', *ours.cells(), *theirs.cells(),
                         ratio(theirs, ours)])
        print_table(title, ['Grammar', 'Tokens', 'valiant', 'Memory', 'CYK', 'Memory', 'Ratio'],
                    rows)

    def dense(self) -> None:
        self.against_cyk('Dense charts, against bit-vector CYK', workloads.DENSE)

    def lists(self) -> None:
        self.against_cyk('Lists written ambiguously, against bit-vector CYK', workloads.LISTS)

    def threads(self) -> None:
        document = workloads.json_document(self.harness.small)
        works: dict[str, list[Path]] = {
            f'{name}, {self.dense_size(name):,} tokens':
                [*self.dense_files(name, self.dense_size(name))] for name in workloads.DENSE}
        works[f'40 JSON files of {len(document) / 1e6:.2f} MB'] = [
            self.json_grammar, *(self.harness.write(f'{n}.json', document) for n in range(40))]
        rows = []
        for work, files in works.items():
            one, two = self.harness.race(self.harness.ours('-j1', *files),
                                         self.harness.ours('-j2', *files))
            rows.append([work, duration(one.seconds), duration(two.seconds), ratio(one, two)])
        print_table('Threads', ['Work', 'One', 'Two', 'Ratio'], rows)

    def catalan(self) -> None:
        tokens = self.harness.scaled(300)
        files = self.dense_files('catalan', tokens)
        rows = self.compare(f'catalan, {tokens} tokens', self.harness.ours(*files),
                            self.peer_commands(*files))
        count, n = self.harness.run('count', *files), tokens - 1
        self.harness.require(count.lines == [str(math.comb(2 * n, n) // (n + 1))], 'a wrong count')
        rows.append(['counting its trees', 'valiant', *count.cells()])
        print_table('An ambiguous grammar, against general parsers', COMPARISON, rows)

    def source(self) -> None:
        rows, ratios = [], []
        for source in self.sources:
            name, text = source.grammar.stem, source.text.read_bytes()
            copies = max(1, self.harness.scaled(10**6) // len(text)) if source.repeats else 1
            file = self.harness.write(f'{name}.txt', text * copies)
            jobs = [self.harness.ours('--start', source.start, source.grammar, file)]
            if self.antlr:
                jobs.append(Job(peers.build_antlr(self.harness, self.antlr, source, file)))
            ours, *theirs = self.harness.race(*jobs)
            rows.append([name, f'{file.stat().st_size / 1e6:.2f} MB', *ours.cells()])
            for run in theirs:
                rows[-1] += [*run.cells(), ratio(run, ours)]
                ratios.append(run.seconds / ours.seconds)
        if len(ratios) > 1:
            mean = statistics.geometric_mean(ratios)
            rows.append(['geometric mean', *[''] * 5, figure(mean) + '×'])
        print_table("Source text, against ANTLR's generated parsers",
                    ['Grammar', 'Size', 'valiant', 'Memory', 'ANTLR', 'Memory', 'Ratio'], rows)

    def product(self) -> None:
        sources = [HERE / 'product.c', ROOT / 'src/base/platform.c', ROOT / 'src/base/cgroup.c',
                   *ROOT.glob('src/chart/kernels/*.c')]
        program = self.harness.compile(
            'product', '-O3', '-pthread', f'-I{ROOT}/src', f'-I{ROOT}/include', *sources,
            *(['-DWITH_M4RI', '-lm4ri', '-lm'] if peers.has_m4ri() else []))
        tiles = self.harness.scaled(128)
        lines = self.harness.run_once([program, str(tiles)]).lines
        times = {name: float(seconds) for name, seconds in map(str.split, lines)}
        ratios = {name: times['m4ri'] / times[name] for name in times if 'm4ri' in times}
        print_table(f'The Boolean product, {64 * tiles:,} square, on one core',
                    ['Kernel', 'Time', 'Per 64 × 64 product', 'Speed over M4RI'],
                    [[name, duration(seconds), f'{figure(seconds / tiles**3 * 1e9)} ns',
                      f'{figure(ratios[name])}×' if ratios else '']
                     for name, seconds in times.items()])

    def token_files(self, name: str) -> tuple[Path, Path]:
        if self.data and not self.harness.small:
            text = gzip.decompress((self.data / f'tokens/{name}.txt.gz').read_bytes())
            return self.data / f'tokens/{name}.cfg', self.harness.write(f'{name}-tokens.txt', text)
        rules = workloads.rules_of(workloads.JSON_TOKEN_GRAMMAR)
        tokens = workloads.json_tokens(workloads.json_document(self.harness.small),
                                       self.harness.scaled(10**6))
        return (self.harness.write('json.cfg', workloads.text_of(rules)),
                self.harness.write('json-tokens.txt', tokens))

    def tokens(self) -> None:
        grammar, text = self.token_files('json')
        others = self.peer_commands(grammar, text)
        if lalr := peers.build_lalr(self.harness, workloads.rules_of(grammar.read_text())):
            others['bison'] = [lalr, text]
        rows = self.compare('JSON tokens', self.harness.ours(grammar, text), others)
        if self.public('C tokens') and not self.harness.small:
            files = self.token_files('c')
            rows += self.compare('C tokens', self.harness.ours(*files), self.peer_commands(*files))
        print_table('Programs as tokens', COMPARISON, rows)

    def right_and_wrong(self, name: str, grammar: Path, document: bytes) -> list[list[str]]:
        """The RATES of a document, and of a copy with a stray bracket at its end."""
        good = self.harness.write(f'real-{name}', document)
        bad = self.harness.write(f'wrong-{name}', document + b']')
        runs = self.harness.race(self.harness.ours(grammar, good),
                                 self.harness.ours(grammar, bad, status=1))
        return [rate_row('accepted', good, runs[0]),
                rate_row('rejected for a stray `]`', bad, runs[1])]

    def real_file(self, name: str, grammar: Path, documents: list[bytes]) -> list[Path]:
        """Prints the table of a format, from a document and one ten times its size."""
        rows, files = [], []
        for scale, document in zip((1, 10), documents):
            file_name = f'{scale}x.{name.lower()}'
            rows += self.right_and_wrong(file_name, grammar, document)
            files.append(self.harness.folder / f'real-{file_name}')
        print_table(f'{name} by its ABNF', RATES, rows)
        return files

    def json(self) -> None:
        grammar, document = self.json_grammar, workloads.json_document(self.harness.small)
        files, rows = self.real_file('JSON', grammar, [workloads.json_array(document, copies)
                                                       for copies in (1, 10)]), []
        for scale, text in zip((1, 10), files):
            rows += self.compare(f'JSON at {scale}×', self.harness.ours(grammar, text),
                                 {name: peers.fill(template, grammar, text)
                                  for name, template in self.json_peers.items()})
        tree, = self.harness.race(self.harness.ours('parse', grammar, files[1], capture=False))
        rows.append(['one tree at 10×, printed with its note', 'valiant', *tree.cells()])
        print_table('JSON as characters; a peer has a grammar made for it', COMPARISON, rows)

    def toml(self) -> None:
        if data := self.public('TOML'):
            self.real_file('TOML', data / 'toml/toml-1.0.0.abnf',
                           [workloads.toml_document(data, self.harness.scaled(size))
                            for size in (10**6, 10**7)])

    def xml(self) -> None:
        if data := self.public('XML'):
            document = workloads.xml_document(self.harness.scaled(2 * 10**6))
            rows = self.right_and_wrong('1x.xml', data / 'xml/xml10-2e.ebnf', document)
            print_table('XML by the productions of its specification', RATES, rows)

    def find(self) -> None:
        grammar = self.harness.write('address.abnf', workloads.ADDRESS_GRAMMAR)
        rows = []
        for size in 10**6, 10**7:
            log, addresses = workloads.server_log(self.harness.scaled(size))
            text = self.harness.write('server.log', log)
            run = self.harness.run('find', grammar, text)
            self.harness.require(len(run.lines) == addresses, 'find missed or made up addresses')
            rows.append(rate_row(f'{addresses:,} addresses', text, run))
        print_table('Finding IPv4 addresses in a log', RATES, rows)

    def atis(self) -> None:
        if not (data := self.public('ATIS')):
            return
        grammar = data / 'atis/atis.cfg'
        lines = (data / 'atis/atis_sentences.txt').read_text('latin-1').splitlines()
        pairs = [line.split(' : ') for line in lines if line[:1].isdigit()]
        pairs = pairs[:6] if self.harness.small else pairs
        counts = [count for count, _ in pairs]
        text = self.harness.write('atis.txt', ''.join(words + '\n' for _, words in pairs))
        simple = self.harness.write(
            'atis.cfg', workloads.text_of(workloads.rules_of(grammar.read_text('latin-1'))))
        others = self.peer_commands(simple, text, lines=True)
        if peers.has_nltk():
            others['nltk'] = [*peers.NLTK, 'check', simple, text]
        jobs = [self.harness.ours(command, '-l', grammar, text, status=int('0' in counts))
                for command in ('check', 'count')]
        _, count = self.harness.race(*jobs)
        self.harness.require(count.verdicts == counts, 'the counts are not the published ones')
        rows = self.compare(f'ATIS, {len(pairs)} sentences', jobs[0], others)
        rows.append(['counting their trees', 'valiant', *count.cells()])
        print_table('A large grammar, loading included', COMPARISON, rows)

    def wsj(self) -> None:
        if not (data := self.public('WSJ')):
            return
        grammar = data / 'wsj/wallstreet.gr'
        sentences = sorted(filter(str.strip, (data / 'wsj/wallstreet.sen').read_text()
                                  .splitlines(keepends=True)), key=lambda line: len(line.split()))
        sentences = sentences[:1] if self.harness.small else sentences
        text = self.harness.write('wsj.txt', ''.join(sentences))
        rows = [[f'all {len(sentences)} sentences', 'valiant',
                 *self.harness.run('parse', '-l', grammar, text).cells()]]
        if peers.has_nltk() and (theirs := self.harness.run_once(
                [*peers.NLTK, 'best', grammar, text])).lines:
            scores, times = zip(*(map(float, line.split()) for line in theirs.lines))
            text = self.harness.write('wsj.txt', ''.join(sentences[:len(scores)]))
            ours = self.harness.run('parse', '-l', grammar, text)
            best = map(float, self.harness.run('score', '-l', grammar, text).verdicts)
            self.harness.require(all(abs(a - b) < 1e-4 for a, b in zip(best, scores)),
                                 'nltk finds other best parses')
            rows += [[f'the {len(scores)} that nltk finishes', 'valiant', *ours.cells()],
                     ['', 'nltk', duration(times[-1]), theirs.cells()[1],
                      figure(times[-1] / ours.seconds) + '×']]
        print_table('Best parses by a treebank grammar', COMPARISON, rows)

    def scaling(self) -> None:
        series: plot.Series = {'CYK, a dense chart': [],
                               'valiant, a dense chart': [], 'valiant, JSON by ABNF': []}
        baseline, dense, real = series.values()
        for power in range(7, 9 if self.harness.small else 16):
            if power < 14:
                ours, theirs = self.beside_cyk('mirror', 2**power)
                baseline.append((2**power, theirs.seconds))
            else:
                ours = self.harness.run(*self.dense_files('mirror', 2**power))
            dense.append((2**power, ours.seconds))
        for power in range(2 if self.harness.small else 7):
            document = workloads.json_array(workloads.json_document(small=True), 4**power)
            run = self.harness.run(self.json_grammar, self.harness.write('scaled.json', document))
            real.append((len(document.decode()), run.seconds))
        self.plot_file.write_text(plot.draw(series))
        print_table('Scaling', ['Series', 'Tokens', 'Time'],
                    [[name, f'{size:,}', duration(seconds)]
                     for name, points in series.items() for size, seconds in points])
