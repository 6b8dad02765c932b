"""Drives the pages of `valiant chart --format html` in headless Chromium.

Usage: check_page.py VALIANT. The browser is $VALIANT_CHROMIUM, or else is looked for on PATH.
Without one the test is skipped, with status 77.
"""

import html
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, Dict, Optional

SKIPPED = 77
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--virtual-time-budget=20000", "--dump-dom"]
DRIVER = Path(__file__).with_name("driver.js").read_text(encoding="utf-8")
TEXTBOOK = "S -> A B | B C\nA -> B A | 'a'\nB -> C C | 'b'\nC -> A B | 'a'\n"


def find_browser() -> Optional[str]:
    names = ["chromium", "chromium-browser", "google-chrome"]
    return os.environ.get("VALIANT_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def observe(page: str, folder: Path) -> Dict[str, Any]:
    """What driver.js saw in the page."""
    path = folder / "page.html"
    path.write_text(page.replace("<title>", f"<script>{DRIVER}</script><title>", 1), "utf-8")
    command = [str(find_browser()), *FLAGS, f"--user-data-dir={folder / 'profile'}"]
    if os.name == "posix" and os.geteuid() == 0:
        command.append("--no-sandbox")
    run = subprocess.run([*command, path.as_uri()], capture_output=True, encoding="utf-8",
                         check=False, timeout=300)
    report = re.search(r'<pre id="observed">(.*?)</pre>', run.stdout, re.DOTALL)
    if not report:
        raise AssertionError(f"the page gave no report:\n{run.stderr}")
    return dict(json.loads(html.unescape(report[1])))


class Page(unittest.TestCase):
    def visit(self, grammar: str, text: str) -> Dict[str, Any]:
        """Checks what holds of every page, and gives the rest of what was seen."""
        with tempfile.TemporaryDirectory() as name:
            path = Path(name) / "grammar.cfg"
            path.write_text(grammar, "utf-8")

            def chart(option: str) -> str:
                return subprocess.run([sys.argv[1], "chart", option, str(path)], input=text,
                                      capture_output=True, encoding="utf-8", check=False).stdout

            expected = json.loads(chart("--json"))
            seen = observe(chart("--format=html"), Path(name))
        self.assertEqual(seen["errors"], [])
        self.assertEqual(seen["images"], 0)
        self.assertIn("Accepted" if expected["accepted"] else "Rejected", seen["story"])
        if "square" not in seen:
            self.assertEqual(seen["cells"], expected["cells"])
        return seen

    def test_controls_and_panels(self) -> None:
        seen = self.visit(TEXTBOOK, "baaba")
        self.assertEqual(seen["cellsAtStart"], [])
        self.assertGreater(seen["stepsWithIdle"], seen["steps"])
        for move in "back", "overRoot", "outOfHalf":
            self.assertEqual(seen[move], seen["steps"] - 1, move)
        self.assertGreater(seen["played"], 1)
        self.assertEqual(seen["paused"], seen["played"])
        self.assertNotEqual(*seen["backgrounds"])
        self.assertEqual(seen["leaves"], "baaba")
        self.assertIn("S → A Bsplit at 2: b a a b a", seen["answer"])
        self.assertIn("S → B Csplit at 1: b a a b a", seen["answer"])

    def test_long_empty_and_unit_rules(self) -> None:
        grammar = "E -> T ('+' T)*\nT -> M '(' E ')' M M | M 'id' | T\nM -> '-' | ε\n"
        self.assertEqual(self.visit(grammar, "-(id+id)+id")["leaves"], "-(id+id)+id")

    def test_boolean_rejection(self) -> None:
        grammar = ("S -> C & ~A B & ~B A\nA -> X A X | 'a'\nB -> X B X | 'b'\n"
                   "C -> X X C | ε\nX -> 'a' | 'b'\n")
        self.assertEqual(self.visit(grammar, "aababb")["leaves"], "")

    def test_empty_input(self) -> None:
        self.assertIn("the empty word", self.visit("S -> 'a'*\n", "")["story"])

    def test_text_stays_text(self) -> None:
        text = "</script><img/src=1><!--"
        seen = self.visit('<"</script><img src=1>"> -> [!-~]+\n', text)
        self.assertEqual(seen["input"], text)
        self.assertIn("</script><img src=1>", seen["story"])

    def test_density(self) -> None:
        seen = self.visit("S -> S S | 'a'\n", "a" * 300)
        self.assertIn("45,150 of 45,150 cells", seen["story"])
        self.assertIn("4 of 4 cells", seen["square"])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if not find_browser():
        print("skipped: Chromium is not on PATH, and VALIANT_CHROMIUM is not set")
        sys.exit(SKIPPED)
    unittest.main(argv=sys.argv[:1])
