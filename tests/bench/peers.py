"""The other parsers. A peer is a command line that prints `accept` or `reject`."""
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from harness import HERE, Command, Harness
from workloads import Rule

SYSTEM_PYTHON = '/usr/bin/python3'  # the one that sees the system's packages
NLTK = [SYSTEM_PYTHON, str(HERE / 'nltk_peer.py')]


@dataclass
class Source:
    """An ANTLR grammar, and a text that fits it."""
    grammar: Path
    start: str
    text: Path
    repeats: bool = False  # copies of the text, one after another, fit too


def succeeds(*command: str, text: str = '') -> bool:
    return bool(shutil.which(command[0])) and subprocess.run(
        command, input=text, text=True, capture_output=True, check=False).returncode == 0


def has_nltk() -> bool:
    return succeeds(SYSTEM_PYTHON, '-c', 'import nltk')


def has_m4ri() -> bool:
    return succeeds('cc', '-E', '-', text='#include <m4ri/m4ri.h>')


def installed_peers() -> dict[str, str]:
    marpa = f'perl {shlex.quote(str(HERE / "marpa_peer.pl"))} {{lines}} {{grammar}} {{input}}'
    return {'marpa': marpa} if succeeds('perl', '-MMarpa::R2', '-e1') else {}


def fill(template: str, grammar: Path, text: Path, lines: bool = False) -> list[str]:
    words = (word.replace('{grammar}', str(grammar)).replace('{input}', str(text))
             .replace('{lines}', '--lines' if lines else '') for word in shlex.split(template))
    return [word for word in words if word]


def build_lalr(harness: Harness, rules: list[Rule]) -> Optional[Path]:
    if not shutil.which('bison'):
        return None
    words = sorted({symbol for rule in rules for symbol in rule if symbol[0] == "'"})
    tokens = {word: f'WORD_{number}' for number, word in enumerate(words)}
    parts = {
        '@TOKENS@': ' '.join(tokens.values()),
        '@RULES@': '\n'.join(f'{head}: {" ".join(tokens.get(symbol, symbol) for symbol in body)};'
                             for head, *body in rules),
        '@WORDS@': ', '.join(f'{{"{word[1:-1]}", {token}, {len(word) - 2}}}'
                             for word, token in tokens.items()),
    }
    source = (HERE / 'lalr.y.in').read_text()
    for mark, part in parts.items():
        source = source.replace(mark, part)
    generated = harness.folder / 'lalr.c'
    subprocess.run(['bison', '-o', generated, harness.write('lalr.y', source)], check=True)
    return harness.compile('lalr', '-O2', generated)


def build_antlr(harness: Harness, jar: Path, source: Source, text: Path) -> Command:
    """Generates and compiles ANTLR's Java parser, and gives the command that runs it."""
    folder, name = harness.folder / f'antlr-{source.grammar.stem}', source.grammar.stem
    grammar = source.grammar.read_text(errors='replace')
    if split := re.search(r'tokenVocab\s*=\s*(\w+)', grammar):
        lexer, parser, files = split[1], name, [f'{split[1]}.g4', source.grammar.name]
    else:
        lexer, parser, files = f'{name}Lexer', f'{name}Parser', [source.grammar.name]
    if not (folder / 'AntlrPeer.class').exists():
        subprocess.run(['java', '-jar', jar, '-no-listener', '-o', folder, *files],
                       cwd=source.grammar.parent, check=True, capture_output=True)
        subprocess.run(['javac', '-nowarn', '-cp', jar, '-d', folder, HERE / 'AntlrPeer.java',
                        *folder.glob('*.java')], check=True, capture_output=True)
    return ['java', '-Xss64m', '-cp', f'{jar}:{folder}', 'AntlrPeer', lexer, parser, source.start,
            text]
