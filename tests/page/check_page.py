"""Drives the pages of `valiant chart --format html` in headless Chromium.

Usage: check_page.py VALIANT [TEST...]. Without a browser the test is skipped, with status 77.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any, Dict

from browser import BrowserTest, run_tests

DRIVER = Path(__file__).with_name("driver.js").read_text(encoding="utf-8")
TEXTBOOK = "S -> A B | B C\nA -> B A | 'a'\nB -> C C | 'b'\nC -> A B | 'a'\n"


class Page(BrowserTest):
    def open(self, grammar: str, text: str, fragment: str = "") -> Dict[str, Any]:
        """Opens the page for an input, and gives the chart that it should come to."""
        path, page = self.folder / "grammar", self.folder / "page.html"
        path.write_text(grammar, "utf-8")

        def chart(option: str) -> str:
            return subprocess.run([sys.argv[1], "chart", option, str(path)], input=text,
                                  capture_output=True, encoding="utf-8", check=False).stdout

        page.write_text(chart("--format=html"), "utf-8")
        self.browser.open(page.as_uri() + fragment)
        return dict(json.loads(chart("--json")))

    def visit(self, grammar: str, text: str) -> Dict[str, Any]:
        """Checks what holds of every page, and gives the rest of what driver.js saw."""
        expected = self.open(grammar, text)
        seen = dict(self.browser.evaluate(DRIVER))
        self.assertEqual(seen["images"], 0)
        self.assertIn("Accepted" if expected["accepted"] else "Rejected", seen["story"])
        if "square" not in seen:
            self.assertEqual(seen["valiant"]["cells"], expected["cells"])
            self.assertEqual(seen["cyk"]["cells"], expected["cells"])
            self.assertEqual(sorted(seen["cyk"]["fired"]), sorted(seen["valiant"]["fired"]))
        return seen

    def test_controls_and_panels(self) -> None:
        seen = self.visit(TEXTBOOK, "baaba")
        self.assertEqual(seen["cellsAtStart"], [])
        self.assertGreater(seen["stepsWithIdle"], seen["valiant"]["steps"])
        for move in "back", "overRoot", "outOfHalf":
            self.assertEqual(seen[move], seen["valiant"]["steps"] - 1, move)
        self.assertGreater(seen["played"], 1)
        self.assertEqual(seen["paused"], seen["played"])
        self.assertNotEqual(*seen["backgrounds"])
        self.assertEqual(seen["leaves"], "baaba")
        self.assertIn("S → A Bsplit at 2: b a a b a", seen["answer"])
        self.assertIn("S → B Csplit at 1: b a a b a", seen["answer"])

        self.assertEqual(seen["rules"], TEXTBOOK.replace("->", "→").splitlines())
        self.assertIn("Product into (0, 2): S → B C, A → B A", seen["valiant"]["fired"])
        self.assertEqual(seen["valiant"]["labels"], ["left", "right", "cross"])

    def test_cyk_goes_by_length_start_and_split(self) -> None:
        self.open(TEXTBOOK, "baa", "#cyk-0")
        loops = self.browser.evaluate("""
            byId('idle').click();
            Array.from({length: Number(byId('position').max) - 1}, () => {
              byId('step').click();
              return [...document.querySelectorAll('#equation .split')]
                  .map((value) => value.textContent).join(' ');
            })""")
        self.assertEqual(loops, ["1", "1 (0, 1)", "1 (1, 2)", "1 (2, 3)", "1",
                                 "2", "2 (0, 2) 1", "2 (0, 2)", "2 (1, 3) 2", "2 (1, 3)", "2",
                                 "3", "3 (0, 3) 1", "3 (0, 3) 2", "3 (0, 3)", "3"])
        self.assertEqual(self.browser.evaluate("location.hash"), "#cyk-16")

    def test_grammar_is_listed_unless_it_is_long(self) -> None:
        antlr = "grammar G;\ns : 'x' t | 'y' ;\nt : 'x' ;\n"
        self.assertEqual(self.visit(antlr, "xx")["rules"], ["s → 'x' t | 'y'", "t → 'x'"])
        long = "S -> " + " | ".join(f"'word{i}'" for i in range(2000))
        self.assertEqual(self.visit(long, "word7")["rules"], ["S → 'word7'"])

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
        words = ["</script>", "<img/src=1>", "<!--"]
        grammar = '<"</script><img src=1>"> -> ' + " ".join(f"'{word}'" for word in words)
        seen = self.visit(grammar, " ".join(words))
        self.assertEqual(seen["input"], "".join(words))
        self.assertEqual(seen["rules"], [grammar.replace(" -> ", " → ")])
        self.assertIn("</script><img src=1>", seen["story"])

    def test_density(self) -> None:
        seen = self.visit("S -> S S | 'a'\n", "a" * 300)
        self.assertIn("45,150 of 45,150 cells", seen["story"])
        self.assertIn("4 of 4 cells", seen["square"])


if __name__ == "__main__":
    run_tests(__doc__, 1)
