"""Joins the playground's page, the WebAssembly and the example grammars into one HTML file.

Usage: bundle.py VALIANT.WASM PLAYGROUND.HTML
"""

import base64
import gzip
import json
import re
import sys
from pathlib import Path
from typing import Dict, List

HERE = Path(__file__).resolve().parent
PAGE = HERE / "page"
GRAMMARS = HERE.parent.parent / "grammars"


def for_the_editor(grammar: str) -> str:
    """Drops the command lines from the opening comment, since the page has no shell, and joins its
    other lines, since the editor wraps them anew."""
    grammar = re.sub(r"(?m)\n[#;/ ]*(\n[#;/ ]* valiant .*?(?= \*[/)]$| -->$|$))+", "", grammar)
    return re.sub(r"\A([#;]|//) .*(\n\1 \S.*)+",
                  lambda comment: comment[0].replace(f"\n{comment[1]} ", " "), grammar).rstrip()


def examples() -> List[Dict[str, str]]:
    """Each grammar that has a sample input beside it."""
    return [{"name": path.name,
             "grammar": for_the_editor(path.read_text("utf-8")),
             "input": re.sub(r"\A(.*)\n\Z", r"\1", path.with_suffix(".txt").read_text("utf-8"))}
            for path in sorted(GRAMMARS.glob("*.*"))
            if path.suffix != ".txt" and path.with_suffix(".txt").exists()]


def bundle(wasm: bytes) -> str:
    def text_of(name: str) -> str:
        return (PAGE / name).read_text("utf-8")

    page = re.sub(r'<link rel="stylesheet" href="(.*?)">',
                  lambda tag: f"<style>{text_of(tag[1])}</style>", text_of("index.html"))
    page = re.sub(r'<script(.*?) src="(.*?)">',
                  lambda tag: f"<script{tag[1]}>{text_of(tag[2])}", page)

    # In JSON a `<` can only be in a string, where its escape means the same and opens no tag.
    packed = base64.b64encode(gzip.compress(wasm, mtime=0)).decode("ascii")
    data = json.dumps({"examples": examples(), "wasm": packed}).replace("<", "\\u003c")
    return page.replace('type="application/json">{}', f'type="application/json">{data}')


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    Path(sys.argv[2]).write_bytes(bundle(Path(sys.argv[1]).read_bytes()).encode("utf-8"))
