#!/usr/bin/env python3
"""usage: check_agreement.py VALIANT

Checks that --help, the man page, docs/cli.md and the shells' completions name the same commands,
options and choices."""
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OPTION = r'(?<![\w-])--?[a-z][a-z-]*'
CHOICES = r'[a-z0-9]+(?:\|[a-z0-9]+)+'


def printed(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def vocabulary(heads: list[str]) -> set[str]:
    """The options, and the lists of choices, in lines such as `--color auto|always|never`."""
    return {word for head in heads for word in re.findall(f'{OPTION}|{CHOICES}', head)}


class Agreement(unittest.TestCase):
    valiant = ''

    def setUp(self) -> None:
        self.commands = re.findall(r'^  ([a-z]+)  ', printed(self.valiant, '--help'), re.MULTILINE)
        self.heads = {command: re.findall(r'^ +(-.*?)(?:  |$)',
                                          printed(self.valiant, command, '--help'), re.MULTILINE)
                      for command in self.commands}
        self.words = vocabulary(sum(self.heads.values(), []))
        self.assertLessEqual({'--start', '-n', 'table|html|latex'}, self.words)

    def test_man_page(self) -> None:
        text = re.sub(r'\\f[IP]|\\(?=-)', '', (ROOT / 'docs/valiant.1').read_text())
        heads = re.findall(r'^\.TP\n\.BR? (.*)', text, re.MULTILINE)
        self.assertEqual([head for head in heads if head[0] != '-'], self.commands)
        self.assertEqual(vocabulary(heads), self.words)

    def test_manual(self) -> None:
        text = (ROOT / 'docs/cli.md').read_text(encoding='utf-8')
        heads = [head.replace('\\|', '|') for head in re.findall(r'^\| `(.*?) \|', text, re.M)]
        commands = [head.split()[0] for head in heads if ' GRAMMAR' in head]
        self.assertEqual(commands, self.commands)
        self.assertEqual(vocabulary([head for head in heads if head[0] == '-']), self.words)

    def bash_offers(self, *words: str) -> list[str]:
        script = ('cd "$(mktemp -d)"; rmdir "$PWD"; . "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($#-1))'
                  '; _valiant "$1" "${@: -1}" "${@: -2:1}"; printf "%s " "${COMPREPLY[@]}"')
        return printed('bash', '-c', script, str(ROOT / 'src/package/completion.bash'),
                       self.valiant, *words).split()

    def test_bash(self) -> None:
        self.assertEqual(self.bash_offers(''), self.commands)
        self.assertEqual(self.bash_offers('--color', '=', 'a'), ['auto', 'always'])
        self.assertEqual(self.bash_offers('chart', '--format', ''), ['table', 'html', 'latex'])
        self.assertEqual(self.bash_offers('parse', '-s', '-'), [])
        for command, heads in self.heads.items():
            names = [re.findall(OPTION, head)[-1] for head in heads]
            self.assertEqual(self.bash_offers(command, '-'), names)

    @unittest.skipUnless(shutil.which('zsh'), 'zsh is not installed')
    def test_zsh(self) -> None:
        script = ('_arguments() { print -l -- ${commands%%:*} ${@[3,-3]} }; words=("$@"); '
                  'CURRENT=$#; file=$0; () { . $file }')
        for command, heads in self.heads.items():
            lines = printed('zsh', '-fc', script, str(ROOT / 'src/package/completion.zsh'),
                            self.valiant, command, '-').splitlines()
            self.assertEqual(lines[:len(self.commands)], self.commands)
            offers = [re.sub(r'\[.*\]', ':', line).replace(' ', '|') for line in lines]
            self.assertEqual(vocabulary(offers), vocabulary(heads))


if __name__ == '__main__':
    Agreement.valiant = str(Path(sys.argv.pop(1)).resolve())
    unittest.main()
