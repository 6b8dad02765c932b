"""The benchmark's grammars and inputs. All are the same on every run."""
import json
import random
import re
from pathlib import Path

ISO_CODES = Path('/usr/share/iso-codes/json/iso_639-3.json')
Rule = list[str]  # its head and then its body, with terminals in quotes


def rules_of(text: str) -> list[Rule]:
    """Reads `A -> B 'c' | D` lines. The rules of the start symbol come first."""
    start = re.search(r'^%start (\S+)', text, re.MULTILINE)
    lines = [line.strip().split(' ->', 1) for line in text.splitlines()
             if ' ->' in line and not line.startswith('#')]
    rules = [[head, *body.split()] for head, bodies in lines for body in bodies.split(' | ')]
    return sorted(rules, key=lambda rule: bool(start and rule[0] != start[1]))


def text_of(rules: list[Rule]) -> str:
    """A rule a line, which is all that a peer has to read."""
    return ''.join(f'{head} -> {" ".join(body)}\n' for head, *body in rules)


def tangled_grammar() -> str:
    draw = random.Random(1)
    rules = {' '.join(f'N{draw.randrange(16)}' for _ in range(3)) for _ in range(32)}
    rules.update(f"N{number} '{letter}'" for number, letter in enumerate('abcd' * 4))
    first = 'N0 N1 N2'
    return '\n'.join(rule.replace(' ', ' -> ', 1) for rule in [first, *sorted(rules - {first})])


AMBIGUOUS = {
    'catalan': "S -> S S | 'a'",
    'expr': """E -> E R | L C | 'x'
               R -> O E
               C -> E P
               O -> '+' | '*'
               L -> '('
               P -> ')'""",
    'pairs': """S -> S S | A X | U Y | A U | U A
                X -> S U
                Y -> S A
                A -> 'a'
                U -> 'u'""",
    'mirror': """S -> A X | B Y | A A | B B
                 X -> S A
                 Y -> S B
                 A -> 'a'
                 B -> 'b'""",
    'parity': """S -> E E | O X
                 E -> A B | E E
                 O -> B A | O O
                 X -> E O | O E
                 A -> 'a'
                 B -> 'b'""",
    'mixed': tangled_grammar(),
    # Each cell has one symbol of the five, so no plane ever fills or empties.
    'residues': '\n'.join([f'R{(i + j) % 5} -> R{i} R{j}' for i in range(5) for j in range(5)]
                          + [f"R{i} -> '{i}'" for i in range(5)]),
}
# These three are lists in disguise: their verdicts have linear charts.
LISTS, DENSE = ['catalan', 'expr', 'parity'], ['pairs', 'mirror', 'mixed', 'residues']


def dense_input(name: str, tokens: int) -> str:
    draw, half = random.Random(tokens), tokens // 2
    if name == 'expr':
        letters = list('x' + 'x'.join(draw.choice('+*') for _ in range(half)) + 'x')
    elif name == 'pairs':
        letters = draw.sample('au' * half, tokens)
    elif name == 'residues':
        digits = draw.choices(range(5), k=tokens - 1)
        letters = list(map(str, [*digits, -sum(digits) % 5]))
    elif name == 'mixed':
        letters = draw.choices('abcd', k=tokens)
    else:
        letters = list('ab' * half if name == 'parity' else 'a' * tokens)
    return ' '.join(letters) + '\n'


JSON_TOKEN_GRAMMAR = """
value -> 'STRING' | 'NUMBER' | 'true' | 'false' | 'null' | object | array
object -> '{' '}' | '{' members '}'
members -> member | members ',' member
member -> 'STRING' ':' value
array -> '[' ']' | '[' values ']'
values -> value | values ',' value
"""


def json_document(small: bool) -> bytes:
    """Debian's table of languages, of 875 KB, or else made-up records."""
    if ISO_CODES.exists() and not small:
        return ISO_CODES.read_bytes()
    draw = random.Random(1)
    records = [{'id': number, 'name': ''.join(draw.choices('aeiou klmnrsté', k=12)),
                'weight': round(draw.random(), 4), 'tags': ['a', None, True][:number % 4]}
               for number in range(20 if small else 7000)]
    return json.dumps(records, indent=2, ensure_ascii=False).encode()


def json_array(document: bytes, copies: int) -> bytes:
    return b'[' + b','.join([document] * copies) + b']'


def json_tokens(document: bytes, least: int) -> str:
    """The kinds of the tokens of an array of enough copies of the document."""
    found = re.findall(r'("(?:[^"\\]|\\.)*")|(-?\d[\d.eE+-]*)|(\w+|\S)', document.decode())
    kinds = [other or ('STRING' if string else 'NUMBER') for string, _, other in found]
    return '[ ' + ' ,\n'.join([' '.join(kinds)] * (least // len(kinds) + 1)) + ' ]\n'


def toml_document(data: Path, size: int) -> bytes:
    """The valid files of the public suite, over and over."""
    rows = [line.split('\t') for line in (data / 'toml/expected.tsv').read_text().splitlines()]
    valid = [name for name, published, computed, *_ in rows if published == computed == 'accept']
    once = b''.join((data / 'toml' / name).read_bytes() + b'\n' for name in valid)
    return once * max(size // len(once), 1)


def xml_document(size: int) -> bytes:
    draw = random.Random(1)
    parts, total = ['<?xml version="1.0" encoding="UTF-8"?>\n<library>\n'], 0
    while total < size:
        title, text = (''.join(draw.choices('aeiou klmnrsté', k=k)) for k in (20, 80))
        remark = '<!-- seen -->' if len(parts) % 5 else '<![CDATA[a < b]]>'
        parts.append(f'  <book id="b{len(parts)}" lang=\'en\'>\n    <title>{title}</title>\n'
                     f'    <p>{text} &amp; <em>more</em>&#x2026;<br/>{remark}</p>\n  </book>\n')
        total += len(parts[-1].encode())
    return ''.join([*parts, '</library>\n']).encode()


ADDRESS_GRAMMAR = """\
address = octet 3("." octet)
octet = DIGIT / %x31-39 DIGIT / "1" 2DIGIT / "2" %x30-34 DIGIT / "25" %x30-35
"""


def server_log(size: int) -> tuple[str, int]:
    """The text, and the number of addresses in it: one a line."""
    draw = random.Random(1)
    lines = [f'2024-05-{draw.randrange(1, 29):02} {draw.randrange(24):02}:{draw.randrange(60):02} '
             f'from {".".join(map(str, draw.randbytes(4)))} GET /files/{draw.randrange(10**6)}.html'
             f' HTTP/1.1 200 in {draw.random():.3f} s\n' for _ in range(size // 83)]
    return ''.join(lines), len(lines)
