#!/usr/bin/env python3
"""Checks that each layer of src/ includes only earlier ones, that the command sees no more of the
library than its public header, the platform and text handling, and that system headers stay in
the platform."""
import re
import sys
from pathlib import Path

SOURCES = Path(__file__).resolve().parent.parent / 'src'
LAYERS = ['base', 'closure', 'grammar', 'lexer', 'notation', 'ring', 'guide', 'chart', 'query',
          'tools', 'cli', 'playground']
ISO_HEADERS = {f'{name}.h' for name in (
    'assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal '
    'stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath '
    'threads time uchar wchar wctype').split()}


def may_include(source: Path, header: str, is_system: bool) -> bool:
    layer, target = source.parts[0], header.split('/')[0]
    if is_system:
        return (header in ISO_HEADERS or source == Path('base/platform.c')
                or header.endswith(('intrin.h', 'cpuid.h')) and 'kernels' in source.parts)
    if target == header:
        return header.startswith('valiant') or (layer, header) == ('cli', 'page_files.h')
    if layer == 'playground':  # it runs the command, and has no C of its own
        return False
    if layer == 'cli':
        return target == 'cli' or header.startswith(('base/platform', 'base/text/'))
    return target in LAYERS[:LAYERS.index(layer) + 1]


def main() -> int:
    faults = [f'src/{path.relative_to(SOURCES)} may not include {header}'
              for path in sorted(SOURCES.rglob('*.[ch]'))
              for mark, header in re.findall(r'^# *include *([<"])([^>"]+)',
                                             path.read_text(encoding='utf-8'), re.MULTILINE)
              if not may_include(path.relative_to(SOURCES), header, mark == '<')]
    print('\n'.join(faults) or 'Includes follow the layers')
    return bool(faults)


if __name__ == '__main__':
    sys.exit(main())
