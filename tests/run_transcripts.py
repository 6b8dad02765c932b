#!/usr/bin/env python3
"""Runs shell sessions against the command, and compares what they print.

A transcript (FILE.t) is made of these lines. Blank ones mean nothing.

    ## title     a new case, in an empty folder
    @ need ...   the case is skipped unless these programs or features are here
    --- name     a file, with the lines below as its text
    $ command    for bash, with the lines below as its exact standard output, apart from:
    ! text       text that its standard error must hold
    !!           its standard error must be empty
    ? N          its exit status, if not 0

In a page (FILE.md), each ```console block shows commands after `$ `, with both of their streams
below. A line `...` stands for any lines. The blocks of a page share a folder that holds grammars/
and docs/, and `$ cat FILE` makes FILE from the lines shown if there is none.

The status is 77 if nothing could be run.
"""
import argparse
import difflib
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 240  # seconds; only a hang takes so long
FEATURES = {'posix', 'ulimit', 'data'}
IMPLIED_NEEDS = {
    'data': r'\$\{?(VALIANT_)?DATA\b',
    'ulimit': r'\bulimit -v',
    **{tool: rf'(^|[|;&(]|\bdo) *{tool} ' for tool in ('jq', 'parallel', 'dot', 'git')},
}


@dataclass
class Step:
    """A head line, split into its mark and the rest, and the lines below it."""
    line: int
    mark: str
    text: str
    body: list[str] = field(default_factory=list)


def joined(lines: list[str]) -> str:
    return ''.join(line + '\n' for line in lines)


def difference(wanted: str, got: str) -> str:
    lines = difflib.unified_diff(wanted.split('\n'), got.split('\n')[:200], lineterm='')
    return joined([line[:200] for line in list(lines)[2:40]])


class Shell:
    """Runs commands with valiant on PATH, and keeps the score."""

    def __init__(self, scratch: Path, valiant: list[str], lacking: set[str]) -> None:
        self.scratch = scratch
        self.tally: Counter[str] = Counter()
        data = os.environ.get('VALIANT_DATA')
        self.lacking = lacking if data else lacking | {'data'}
        launcher = scratch / 'valiant'
        launcher.write_text(f'#!/bin/sh\nexec {shlex.join(valiant)} "$@"\n')
        launcher.chmod(0o755)
        self.environment = {k: v for k, v in os.environ.items()
                            if k != 'NO_COLOR' and not k.startswith('GIT_')}
        self.environment.update(
            PATH=os.pathsep.join([str(scratch), os.path.dirname(sys.executable),
                                  os.environ['PATH']]),
            DATA=os.path.abspath(data or '.'), LC_ALL='C.UTF-8', TERM='xterm', SHELL='/bin/sh')

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def has(self, need: str) -> bool:
        return need not in self.lacking if need in FEATURES else bool(shutil.which(need))

    def can_run(self, command: str) -> bool:
        return all(self.has(need) for need, sign in IMPLIED_NEEDS.items()
                   if re.search(sign, command, re.MULTILINE))

    def run(self, command: str, folder: Path, merged: bool) -> tuple[int, str, str]:
        with subprocess.Popen(['bash', '-c', command], cwd=folder, env=self.environment,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT if merged else subprocess.PIPE,
                              start_new_session=True) as process:
            try:
                out, err = process.communicate(timeout=PATIENCE)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                out, err = process.communicate()
        return (process.returncode, out.decode(errors='replace'),
                (err or b'').decode(errors='replace'))

    def record(self, path: Path, step: Step, fault: str) -> None:
        self.tally['failed' if fault else 'passed'] += 1
        if fault:
            print(f'{path}:{step.line}: $ {step.text}\n{fault}', flush=True)


# ---- Transcripts ----

def transcript_steps(path: Path) -> list[Step]:
    steps: list[Step] = []
    for number, line in enumerate(path.read_bytes().decode().split('\n'), 1):
        if head := re.fullmatch(r'(##|@|---|\$) (.*)', line):
            steps.append(Step(number, head[1], head[2]))
        elif line:
            steps[-1].body.append(line)
    return steps


def transcript_fault(step: Step, status: int, out: str, err: str) -> str:
    wanted_out, wanted_status, faults = '', 0, ''
    for line in step.body:
        if line.startswith('? '):
            wanted_status = int(line[2:])
        elif line == '!!' or line.startswith('! '):
            if (err if line == '!!' else line[2:] not in err):
                faults += f'standard error fails: {line}\n'
        else:
            wanted_out += line + '\n'
    if status != wanted_status:
        faults += f'status {status}, not {wanted_status}\n'
    if re.search(r'Sanitizer|runtime error:', err):  # a pipeline hides the status
        faults += 'a sanitizer spoke\n'
    faults += difference(wanted_out, out) if out != wanted_out else ''
    return faults and f'{faults}standard error: {err[:2000]}\n'


def run_transcript(shell: Shell, path: Path) -> None:
    folder, able = shell.scratch, True
    for step in transcript_steps(path):
        if step.mark == '##':
            folder, able = shell.new_folder(), True
        elif step.mark == '@':
            able = all(map(shell.has, step.text.split()))
        elif step.mark == '---':
            (folder / step.text).write_bytes(joined(step.body).encode())
        elif able and shell.can_run(step.text):
            shell.record(path, step, transcript_fault(step, *shell.run(step.text, folder, False)))
        else:
            shell.tally['skipped'] += 1


# ---- Pages ----

def is_unfinished(command: str) -> bool:
    lines = command.split('\n')
    if document := re.search(r"(?<!<)<<-? *['\"]?(\w+)", command):
        return document[1] not in lines
    return lines[-1].endswith(('\\', '|', '&&'))


def console_blocks(path: Path) -> Iterator[list[Step]]:
    text = path.read_bytes().decode()
    for block in re.finditer(r'^```console\n(.*?)\n```$', text, re.MULTILINE | re.DOTALL):
        steps: list[Step] = []
        for number, line in enumerate(block[1].split('\n'), text.count('\n', 0, block.start()) + 2):
            if steps and is_unfinished(steps[-1].text):
                steps[-1].text += '\n' + line
            elif line.startswith('$ '):
                steps.append(Step(number, '$', line[2:]))
            else:
                steps[-1].body.append(line)
        yield steps


def page_fault(step: Step, out: str) -> str:
    """Blanks at the ends of lines cannot be seen on a page, so they do not count."""
    shown = [line.rstrip() for line in '\n'.join(step.body).rstrip().split('\n')]
    got = joined([line.rstrip() for line in out.rstrip().split('\n')])
    pattern = ''.join(r'(?:.*\n)*' if line == '...' else re.escape(line + '\n') for line in shown)
    return '' if re.fullmatch(pattern, got) else difference(joined(shown), got)


def run_page(shell: Shell, path: Path) -> None:
    folder, status = shell.new_folder(), 0
    for name in 'grammars', 'docs':
        shutil.copytree(ROOT / name, folder / name)
    for steps in console_blocks(path):
        if not all(shell.can_run(step.text) for step in steps):
            shell.tally['skipped'] += len(steps)
            continue
        for step in steps:
            shown = re.fullmatch(r'cat ([\w./-]+)', step.text)
            if shown and not shown[1].startswith(('grammars/', 'docs/')):
                if not (file := folder / shown[1]).exists():
                    file.parent.mkdir(parents=True, exist_ok=True)
                    file.write_bytes(joined(step.body).encode())
                    continue
            status, out, _ = shell.run(f'(exit {status}); {step.text}', folder, True)
            shell.record(path, step, page_fault(step, out))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument('--emulator', default='', help='a command that runs the program')
    parser.add_argument('--without', action='append', default=[], choices=sorted(FEATURES),
                        help='a feature that this build lacks')
    parser.add_argument('valiant', type=Path)
    parser.add_argument('files', nargs='+', type=Path)
    arguments = parser.parse_args()
    valiant = [*shlex.split(arguments.emulator), str(arguments.valiant.resolve(strict=True))]
    with tempfile.TemporaryDirectory() as scratch:
        shell = Shell(Path(scratch), valiant, set(arguments.without))
        for path in arguments.files:
            (run_page if path.suffix == '.md' else run_transcript)(shell, path)
    print(', '.join(f'{shell.tally[kind]} {kind}' for kind in ('passed', 'failed', 'skipped')))
    if shell.tally['failed']:
        return 1
    return 0 if shell.tally['passed'] else 77


if __name__ == '__main__':
    sys.exit(main())
