"""What is measured, and against which targets. A ratio is the other's time over valiant's."""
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

    @cached_property
    def cyk(self) -> Path:
        return self.harness.compile('cyk', '-O3', '-march=native', HERE / 'cyk.c')

    @cached_property
    def json_grammar(self) -> Path:
        return self.data / 'json/json.abnf' if self.data else ROOT / 'grammars/json.abnf'

    def public(self, work: str) -> Optional[Path]:
        if not self.data:
            self.harness.targets.append([work, '', '', 'not measured: no public data'])
        return self.data

    def dense_files(self, name: str, tokens: int) -> tuple[Path, Path]:
        rules = workloads.rules_of(workloads.DENSE_GRAMMARS[name])
        return (self.harness.write(f'{name}.cnf', workloads.text_of(rules)),
                self.harness.write(f'{name}-{tokens}.txt', workloads.dense_input(name, tokens)))

    def dense_size(self, name: str) -> int:
        return self.harness.scaled(4096 if name == 'mixed' else 16384)

    def peer_commands(self, grammar: Path, text: Path, lines: bool = False) -> dict[str, Command]:
        return {name: peers.fill(template, grammar, text, lines)
                for name, template in self.general_peers.items()
                if not lines or '{lines}' in template}

    def compare(self, work: str, job: Job, others: dict[str, Command],
                floors: dict[str, float]) -> list[list[str]]:
        """Rows of a COMPARISON. `floors` has the least ratio wanted against some of the peers."""
        ours, *theirs = self.harness.race(job, *map(Job, others.values()))
        runs = dict(zip(others, theirs))
        ratios = {name: run.seconds / ours.seconds for name, run in runs.items()}
        for name, floor in floors.items():
            self.harness.target(f'{work}, against {name}', ratios.get(name), '≥', floor)
        return [[work, 'valiant', *ours.cells()],
                *(['', name, *run.cells(), f'{"" if run.finished else "over "}'
                   f'{figure(ratios[name])}×'] for name, run in runs.items())]

    def beside_cyk(self, name: str, tokens: int) -> list[Run]:
        files = self.dense_files(name, tokens)
        return self.harness.race(self.harness.ours(*files), Job([self.cyk, *files]))

    def dense(self) -> None:
        rows, ratios = [], []
        for name in workloads.DENSE_GRAMMARS:
            ours, theirs = self.beside_cyk(name, self.dense_size(name))
            ratios.append(theirs.seconds / ours.seconds)
            rows.append([name, f'{self.dense_size(name):,}', *ours.cells(), *theirs.cells(),
                         figure(ratios[-1]) + '×'])
            self.harness.target(f'{name}, against CYK', ratios[-1], '≥', 10)
        self.harness.target('dense, geometric mean', statistics.geometric_mean(ratios), '≥', 25)
        print_table('Dense charts, against bit-vector CYK',
                    ['Grammar', 'Tokens', 'valiant', 'Memory', 'CYK', 'Memory', 'Ratio'], rows)

    def threads(self) -> None:
        rows, ratios = [], []
        for scale in 1, 4:
            for name in workloads.DENSE_GRAMMARS:
                files = self.dense_files(name, tokens := scale * self.dense_size(name))
                one, two = (run.seconds for run in self.harness.race(
                    self.harness.ours('-j1', *files), self.harness.ours('-j2', *files)))
                ratios.append(one / two)
                rows.append([name, f'{tokens:,}', duration(one), duration(two),
                             figure(one / two) + '×'])
            self.harness.target(f'two threads against one at {scale}×, geometric mean',
                                statistics.geometric_mean(ratios), '≥', 1.7)
            ratios.clear()
        print_table('Threads', ['Grammar', 'Tokens', 'One', 'Two', 'Ratio'], rows)

    def catalan(self) -> None:
        rows = []
        for tokens in 512, 2048:
            files = self.dense_files('catalan', self.harness.scaled(tokens))
            others = self.peer_commands(*files)
            if tokens > 512:
                others.pop('marpa', None)  # its memory is cubic
            rows += self.compare(f'catalan, {self.harness.scaled(tokens):,} tokens',
                                 self.harness.ours(*files), others,
                                 {'yaep': 1000} if tokens > 512 else {})
        files = self.dense_files('catalan', self.harness.scaled(300))
        count, n = self.harness.run('count', *files), self.harness.scaled(300) - 1
        self.harness.require(count.lines == [str(math.comb(2 * n, n) // (n + 1))], 'a wrong count')
        self.harness.target(f'counting catalan, {n + 1} tokens', count.seconds, '≤', 2, ' s')
        rows.append([f'counting its trees, {n + 1} tokens', 'valiant', *count.cells()])
        print_table('An ambiguous grammar, against general parsers', COMPARISON, rows)

    def product(self) -> None:
        sources = [HERE / 'product.c', ROOT / 'src/base/platform.c',
                   *ROOT.glob('src/chart/kernels/*.c')]
        program = self.harness.compile(
            'product', '-O3', '-pthread', f'-I{ROOT}/src', f'-I{ROOT}/include', *sources,
            *(['-DWITH_M4RI', '-lm4ri', '-lm'] if peers.has_m4ri() else []))
        tiles = self.harness.scaled(128)
        lines = self.harness.run_once([program, str(tiles)]).lines
        times = {name: float(seconds) for name, seconds in map(str.split, lines)}
        ratios = {name: times['m4ri'] / times[name] for name in times if 'm4ri' in times}
        for kernel, floor in ('avx512', 2), ('avx2', 1):
            self.harness.target(f'{kernel} product, against m4ri', ratios.get(kernel), '≥', floor)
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
        floors = {'yaep': 5, 'bison': 1 / 3}
        if lalr := peers.build_lalr(self.harness, workloads.rules_of(grammar.read_text())):
            others['bison'] = [lalr, text]
        rows = self.compare('JSON tokens', self.harness.ours(grammar, text), others, floors)
        if self.public('C tokens') and not self.harness.small:
            files = self.token_files('c')
            rows += self.compare('C tokens', self.harness.ours(*files), self.peer_commands(*files),
                                 {'yaep': 5})
        print_table('Programs as tokens', COMPARISON, rows)

    def right_and_wrong(self, name: str, grammar: Path, document: bytes,
                        wrong: bytes = b'\x01') -> tuple[list[Run], list[list[str]]]:
        """The runs and the RATES of a document, and of a copy with a wrong character."""
        good = self.harness.write(f'real-{name}', document)
        bad = self.harness.write(f'wrong-{name}', workloads.with_wrong_character(document, wrong))
        runs = self.harness.race(self.harness.ours(grammar, good),
                                 self.harness.ours(grammar, bad, status=1))
        return runs, [rate_row('accepted', good, runs[0]),
                      rate_row('one wrong character near the end', bad, runs[1])]

    def real_file(self, name: str, grammar: Path, documents: list[bytes]) -> list[Path]:
        """Prints the table of a format, from a document and one ten times its size."""
        rows, files = [], []
        for scale, document in zip((1, 10), documents):
            file_name = f'{scale}x.{name.lower()}'
            (good, bad), rates = self.right_and_wrong(file_name, grammar, document)
            rows += rates
            files.append(self.harness.folder / f'real-{file_name}')
            self.harness.target(f'{name} at {scale}×, rejection over acceptance',
                                bad.seconds / good.seconds, '≤', 4)
            self.harness.target(f'{name} at {scale}×, memory per byte',
                                good.memory / len(document), '≤', 24, ' bytes')
        short, long = self.harness.race(*(self.harness.ours(grammar, file) for file in files))
        self.harness.target(f'{name}, time for ten times the input', long.seconds / short.seconds,
                            '≤', 13)
        print_table(f'{name} by its ABNF', RATES, rows)
        return files

    def json(self) -> None:
        grammar, document = self.json_grammar, workloads.json_document(self.harness.small)
        files, rows = self.real_file('JSON', grammar, [workloads.json_array(document, copies)
                                                       for copies in (1, 10)]), []
        for scale, text in zip((1, 10), files):
            rows += self.compare(f'JSON at {scale}×', self.harness.ours(grammar, text),
                                 {name: peers.fill(template, grammar, text)
                                  for name, template in self.json_peers.items()}, {'yaep': 8})
        rows += self.one_tree(grammar, files[0])
        print_table('JSON as characters; a peer has a grammar made for it', COMPARISON, rows)

    def one_tree(self, grammar: Path, text: Path) -> list[list[str]]:
        jobs = [self.harness.ours(grammar, text),
                self.harness.ours('parse', grammar, text, capture=False)]
        if (library := self.harness.valiant.with_name('libvaliant_core.a')).exists():
            program = self.harness.compile('tree', '-O2', '-pthread', f'-I{ROOT}/include',
                                           HERE / 'tree.c', library, '-lm')
            jobs.append(Job([program, grammar, text]))
        verdict, printed, *built = self.harness.race(*jobs)
        self.harness.target('JSON, one tree over the verdict',
                            built[0].seconds / verdict.seconds if built else None, '≤', 10)
        return [*(['one tree at 1×, not printed', 'valiant', *run.cells()] for run in built),
                ['one tree at 1×, printed with its note on ambiguity', 'valiant', *printed.cells()]]

    def toml(self) -> None:
        if data := self.public('TOML'):
            self.real_file('TOML', data / 'toml/toml-1.0.0.abnf',
                           [workloads.toml_document(data, self.harness.scaled(size))
                            for size in (10**6, 10**7)])

    def xml(self) -> None:
        if data := self.public('XML'):
            document = workloads.xml_document(self.harness.scaled(2 * 10**6))
            _, rows = self.right_and_wrong('1x.xml', data / 'xml/xml10-2e.ebnf', document, b'&')
            print_table('XML by the productions of its specification', RATES, rows)

    def find(self) -> None:
        grammar = self.harness.write('address.abnf', workloads.ADDRESS_GRAMMAR)
        rows, times = [], []
        for size in 10**6, 10**7:
            log, addresses = workloads.server_log(self.harness.scaled(size))
            text = self.harness.write('server.log', log)
            run = self.harness.run('find', grammar, text)
            self.harness.require(len(run.lines) == addresses, 'find missed or made up addresses')
            rows.append(rate_row(f'{addresses:,} addresses', text, run))
            times.append(run.seconds)
        self.harness.target('find, time for ten times the text', times[1] / times[0], '≤', 13)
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
        check, count = self.harness.race(*jobs)
        self.harness.require(count.verdicts == counts, 'the counts are not the published ones')
        rows = self.compare(f'ATIS, {len(pairs)} sentences', jobs[0], others, {'marpa': 30})
        rows.append(['counting their trees', 'valiant', *count.cells()])
        self.harness.target('ATIS, count over check', count.seconds / check.seconds, '≤', 3)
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
        ratio = None
        if peers.has_nltk() and (theirs := self.harness.run_once(
                [*peers.NLTK, 'best', grammar, text])).lines:
            scores, times = zip(*(map(float, line.split()) for line in theirs.lines))
            text = self.harness.write('wsj.txt', ''.join(sentences[:len(scores)]))
            ours = self.harness.run('parse', '-l', grammar, text)
            best = map(float, self.harness.run('score', '-l', grammar, text).verdicts)
            self.harness.require(all(abs(a - b) < 1e-4 for a, b in zip(best, scores)),
                                 'nltk finds other best parses')
            ratio = times[-1] / ours.seconds
            rows += [[f'the {len(scores)} that nltk finishes', 'valiant', *ours.cells()],
                     ['', 'nltk', duration(times[-1]), theirs.cells()[1], figure(ratio) + '×']]
        self.harness.target('WSJ, against nltk', ratio, '≥', 200)
        print_table('Best parses by a treebank grammar', COMPARISON, rows)

    def scaling(self) -> None:
        series: plot.Series = {'CYK, every span a sentence': [],
                               'valiant, every span a sentence': [], 'valiant, JSON by ABNF': []}
        baseline, dense, real = series.values()
        for power in range(7, 9 if self.harness.small else 16):
            if power < 15:
                ours, theirs = self.beside_cyk('catalan', 2**power)
                baseline.append((2**power, theirs.seconds))
            else:
                ours = self.harness.run(*self.dense_files('catalan', 2**power))
            dense.append((2**power, ours.seconds))
        for power in range(2 if self.harness.small else 7):
            document = workloads.json_array(workloads.json_document(small=True), 4**power)
            run = self.harness.run(self.json_grammar, self.harness.write('scaled.json', document))
            real.append((len(document.decode()), run.seconds))
        self.plot_file.write_text(plot.draw(series))
        print_table('Scaling', ['Series', 'Tokens', 'Time'],
                    [[name, f'{size:,}', duration(seconds)]
                     for name, points in series.items() for size, seconds in points])
