"""Runs whole processes side by side, checks their verdicts, and prints the tables."""
import os
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence, Union

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
Command = Sequence[Union[str, Path]]
PATIENCE = 40  # seconds for one run
ENOUGH_SECONDS, ENOUGH_RUNS = 2.0, 21


@dataclass
class Job:
    command: Command
    status: Optional[int] = None  # valiant's; a peer has none, and must agree with the first job
    capture: bool = True


@dataclass
class Run:
    seconds: float  # the median
    memory: int  # peak resident bytes
    status: int  # -1 if the time ran out
    lines: list[str]

    @property
    def finished(self) -> bool:
        return self.status != -1

    @property
    def verdicts(self) -> list[str]:
        return [line.split('\t')[0] for line in self.lines]

    def cells(self) -> list[str]:
        return [('' if self.finished else 'over ') + duration(self.seconds),
                f'{self.memory / 1e6:,.1f} MB']


def share_done(runs: list[Run]) -> float:
    return max(len(runs) / ENOUGH_RUNS, sum(run.seconds for run in runs) / ENOUGH_SECONDS)


def figure(number: float) -> str:
    """Three significant digits, without an exponent."""
    return f'{number:,.0f}' if number >= 100 else f'{number:#.3g}'.rstrip('.')


def duration(seconds: float) -> str:
    return f'{figure(seconds)} s' if seconds >= 1 else f'{figure(seconds * 1000)} ms'


def print_table(title: str, heads: list[str], rows: list[list[str]]) -> None:
    print(f'\n### {title}\n')
    for row in [heads, ['---'] * len(heads), *rows]:
        print('| ' + ' | '.join(row + [''] * (len(heads) - len(row))) + ' |', flush=True)


class Harness:
    def __init__(self, folder: Path, valiant: Path, small: bool) -> None:
        self.folder, self.valiant, self.small = folder, valiant, small
        self.faults: list[str] = []
        self.meter = self.compile('meter', '-O2', HERE / 'meter.c')

    def compile(self, name: str, *arguments: Union[str, Path]) -> Path:
        program = self.folder / name
        subprocess.run([os.environ.get('CC', 'cc'), '-o', program, *arguments], check=True)
        return program

    def write(self, name: str, content: Union[str, bytes]) -> Path:
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def scaled(self, size: int) -> int:
        return max(size // 128, 2) if self.small else size

    def run_once(self, command: Command, capture: bool = True, patience: int = PATIENCE) -> Run:
        report, out, err = (self.folder / name for name in ('report', 'stdout', 'stderr'))
        with open(out if capture else os.devnull, 'wb') as stdout, open(err, 'wb') as stderr:
            subprocess.run([self.meter, report, str(patience), *command], check=True,
                           stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
        seconds, memory, status = report.read_text().split()
        self.require(int(status) <= 1, f'{" ".join(map(str, command))} ended with status {status}: '
                     + err.read_text(errors='replace')[-300:])
        lines = out.read_text(errors='replace').splitlines() if capture else []
        return Run(float(seconds), int(memory), int(status), lines)

    def ours(self, *arguments: Union[str, Path], status: int = 0, capture: bool = True) -> Job:
        return Job([self.valiant, *arguments], status, capture)

    def race(self, *jobs: Job) -> list[Run]:
        """The jobs take turns, so that a slow spell of the machine falls on all of them."""
        runs = [[self.run_once(job.command, job.capture)] for job in jobs]
        while not self.small:
            job, done = min(zip(jobs, runs), key=lambda pair: share_done(pair[1]))
            if share_done(done) >= 1:
                break
            done.append(self.run_once(job.command, job.capture))
        return [self.sum_up(job, done, runs[0][0]) for job, done in zip(jobs, runs)]

    def sum_up(self, job: Job, runs: list[Run], leader: Run) -> Run:
        name, first = ' '.join(map(str, job.command)), runs[0]
        self.require(all(run.lines == first.lines for run in runs), f'{name} varies')
        if job.status is not None:
            self.require(first.status == job.status, f'{name}: status {first.status}')
        elif first.finished:
            self.require(first.verdicts == leader.verdicts, f'{name} disagrees with valiant')
        return Run(statistics.median(run.seconds for run in runs),
                   max(run.memory for run in runs), first.status, first.lines)

    def run(self, *arguments: Union[str, Path]) -> Run:
        """Times valiant alone, on an input that it accepts."""
        return self.race(self.ours(*arguments))[0]

    def require(self, holds: bool, fault: str) -> None:
        if not holds and fault not in self.faults:
            self.faults.append(fault)
            print(f'fault: {fault}', file=sys.stderr)
