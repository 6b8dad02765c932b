#!/usr/bin/env python3
"""Writes tables.inc, beside this script, from the Unicode Character Database.

usage: make_tables.py [DIRECTORY]    (default /usr/share/unicode, Debian's unicode-data)
"""
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

CodeSet = int  # bit n is code point n
Entry = tuple[str, list[str], CodeSet]  # the property, the value's names, its characters

ALL: CodeSet = (1 << 0x110000) - 1
BINARY_FILES = ['PropList.txt', 'DerivedCoreProperties.txt', 'emoji/emoji-data.txt']
# Digits of base 40. None needs an escape in a C string, and none can form a trigraph.
LAST_DIGIT, MORE_DIGITS, BASE = '#', 'K', 40


def records(path: Path) -> Iterator[list[str]]:
    for line in path.read_text(encoding='utf-8').splitlines():
        if fields := line.partition('#')[0].strip():
            yield [field.strip() for field in fields.split(';')]


def span(first: int, last: int) -> CodeSet:
    return ((1 << (last - first + 1)) - 1) << first


def read_sets(path: Path) -> dict[str, CodeSet]:
    sets: dict[str, CodeSet] = defaultdict(int)
    for codes, value, *_ in records(path):
        ends = [int(code, 16) for code in codes.split('..')]
        sets[value] |= span(ends[0], ends[-1])
    return sets


def union(sets: Iterator[CodeSet]) -> CodeSet:
    result = 0
    for codes in sets:
        result |= codes
    return result


def loose(name: str) -> str:
    return re.sub(r'[ _-]', '', name).lower()


def with_aliases(kind: str, sets: dict[str, CodeSet], aliases: list[list[str]]) -> list[Entry]:
    names = {loose(name): row for row in aliases for name in row}
    return [(kind, names.get(loose(value), [value]), codes) for value, codes in sets.items()]


def categories(data: Path) -> dict[str, CodeSet]:
    sets = read_sets(data / 'extracted/DerivedGeneralCategory.txt')
    groups = {group: union(sets[name] for name in sets if name[0] == group) for group in 'LMNPSZC'}
    return sets | groups | {'LC': sets['Lu'] | sets['Ll'] | sets['Lt']}


def script_extensions(data: Path, scripts: list[Entry]) -> list[Entry]:
    """Only those that differ from the script of the same name."""
    shared = read_sets(data / 'ScriptExtensions.txt')
    listed = union(iter(shared.values()))
    entries = []
    for _, names, codes in scripts:
        wider = codes & ~listed | union(shared[key] for key in shared if names[0] in key.split())
        if wider != codes:
            entries.append(('SCRIPT_EXTENSIONS', names, wider))
    return entries


def customary(category: dict[str, CodeSet], binary: dict[str, CodeSet]) -> list[Entry]:
    """The names of UTS #18 (section 1.2 and annex C), and ANTLR's for emoji."""
    alnum = binary['Alphabetic'] | category['Nd']
    graph = ALL & ~(binary['White_Space'] | category['Cc'] | category['Cs'] | category['Cn'])
    emoji, pictures = binary['Emoji'], binary['Emoji_Presentation']
    return [('BINARY', ['Any'], ALL),
            ('BINARY', ['ASCII'], span(0, 0x7F)),
            ('BINARY', ['Assigned'], ALL & ~category['Cn']),
            ('BINARY', ['Alnum'], alnum),
            ('BINARY', ['Blank'], category['Zs'] | 1 << 9),
            ('BINARY', ['Graph'], graph),
            ('BINARY', ['Print'], graph | category['Zs']),
            ('BINARY', ['XDigit'], category['Nd'] | binary['Hex_Digit']),
            ('BINARY', ['Word'], alnum | category['M'] | category['Pc'] | binary['Join_Control']),
            ('EMOJI_PRESENTATION', ['EmojiDefault'], emoji & pictures),
            ('EMOJI_PRESENTATION', ['TextDefault'], emoji & ~pictures),
            ('EMOJI_PRESENTATION', ['Text'], ALL & ~emoji)]


def properties(data: Path) -> list[Entry]:
    aliases: dict[str, list[list[str]]] = defaultdict(list)
    for name, *row in records(data / 'PropertyValueAliases.txt'):
        aliases[name].append(row)

    def enumerated(kind: str, short: str, file: str, default: str) -> list[Entry]:
        sets = read_sets(data / file)
        sets[default] = ALL & ~union(iter(sets.values()))
        return with_aliases(kind, sets, aliases[short])

    category = categories(data)
    binary = {name: codes for file in BINARY_FILES for name, codes in read_sets(data / file).items()
              if not name.startswith(('Changes_When', 'Grapheme_Base', 'InCB'))}
    scripts = enumerated('SCRIPT', 'sc', 'Scripts.txt', 'Unknown')
    return (with_aliases('CATEGORY', category, aliases['gc'] + [['LC', 'Cased_Letter', 'L&']])
            + with_aliases('BINARY', binary, list(records(data / 'PropertyAliases.txt')))
            + customary(category, binary) + scripts + script_extensions(data, scripts)
            + enumerated('BLOCK', 'blk', 'Blocks.txt', 'No_Block')
            + enumerated('GRAPHEME_BREAK', 'GCB', 'auxiliary/GraphemeBreakProperty.txt', 'Other')
            + enumerated('WIDTH', 'ea', 'EastAsianWidth.txt', 'Unlisted')[:-1])


def encode_number(number: int) -> str:
    digits = [ord(LAST_DIGIT) + number % BASE]
    while number := number // BASE:
        digits.append(ord(MORE_DIGITS) + number % BASE)
    return ''.join(map(chr, reversed(digits))).replace('\\', '~').replace('?', '!')


def encode_set(codes: CodeSet) -> str:
    """The lengths of the runs of code points that are out of the set and in it, by turns."""
    runs = re.findall('(0*)(1+)', bin(codes)[:1:-1])
    return ''.join(encode_number(len(run)) for pair in runs for run in pair)


def property_lines(entry: Entry) -> Iterator[str]:
    kind, names, codes = entry
    spellings = ''.join(dict.fromkeys(loose(name) + ' ' for name in names))
    runs = encode_set(codes)
    assert len(runs) < 4096, 'ISO C promises no longer string'
    if len(spellings) + len(runs) < 70:
        yield f'{{{kind}, "{spellings}", "{runs}"}},'
        return
    yield f'{{{kind}, "{spellings}",'
    for start in range(0, len(runs), 94):
        yield f' "{runs[start:start + 94]}"' + ('},' if start + 94 >= len(runs) else '')


def case_runs(data: Path) -> list[tuple[int, int, int]]:
    """Maps each character to the next that folds as it does, in a cycle: see CaseRun."""
    classes: dict[int, list[int]] = {}
    for code, status, folded, *_ in records(data / 'CaseFolding.txt'):
        if status in 'CS':
            classes.setdefault(int(folded, 16), [int(folded, 16)]).append(int(code, 16))
    cycles = [sorted(members) for members in classes.values()]
    following = {a: b for cycle in cycles for a, b in zip(cycle, cycle[1:] + cycle[:1])}

    runs: list[tuple[int, int, int]] = []
    for first, other in sorted(following.items()):
        if runs and first <= runs[-1][1]:
            continue
        paired = other == first + 1 and following[other] == first
        last, shift = (other, 0) if paired else (first, other - first)
        if runs and runs[-1][1:] == (first - 1, shift):
            first = runs.pop()[0]
        runs.append((first, last, shift))
    return runs


def main() -> None:
    data = Path(sys.argv[1] if len(sys.argv) > 1 else '/usr/share/unicode')
    version = re.findall(r'\d+\.\d+\.\d+', (data / 'Scripts.txt').read_text(encoding='utf-8'))[0]
    cases = [f'{{0x{first:X}, 0x{last:X}, {shift}}},' for first, last, shift in case_runs(data)]
    lines = ['/* Written by make_tables.py; do not edit.',
             f' * Derived from the Unicode Character Database {version}, (c) Unicode, Inc.,',
             ' * under the terms at https://www.unicode.org/copyright.html */', '',
             'static const PropertyValue property_values[] = {',
             *(line for entry in properties(data) for line in property_lines(entry)), '};', '',
             'static const CaseRun case_runs[] = {',
             *(' '.join(cases[i:i + 4]) for i in range(0, len(cases), 4)), '};', '']
    Path(__file__).with_name('tables.inc').write_text('\n'.join(lines), encoding='ascii')


if __name__ == '__main__':
    main()
