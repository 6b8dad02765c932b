"""Drives the playground in headless Chromium, and compares what it shows with the native command.

Usage: check_playground.py VALIANT PLAYGROUND.HTML [TEST...]. Without a browser the test is skipped,
with status 77.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import List
from urllib.parse import urlencode

from browser import BrowserTest, run_tests

GRAMMARS = Path(__file__).resolve().parents[2] / "grammars"
SUMS = "E -> E '+' E | 'n'"
VIEWS = ["tree", "chart", "steps", "cnf", "lint", "sentences"]
ACCEPTED, REJECTED = "✓ Accepted", "✗ Rejected"
FRAME = "document.querySelector('iframe').contentDocument"


class Playground(BrowserTest):
    def settle(self) -> None:
        self.browser.wait_for("document.body.dataset.state === 'done' && "
                              "!document.querySelector('.loading')")

    def start(self, **state: str) -> None:
        self.browser.open(f"{Path(sys.argv[2]).resolve().as_uri()}#{urlencode(state)}")

    def open(self, **state: str) -> None:
        self.start(**state)
        self.settle()

    def texts(self, selector: str, document: str = "document") -> List[str]:
        return list(self.browser.evaluate(
            f"[...{document}.querySelectorAll({json.dumps(selector)})].map((e) => e.textContent)"))

    def text(self, selector: str) -> str:
        return "".join(self.texts(selector))

    def await_text(self, selector: str) -> str:
        """For what comes from lint, which runs beside the rest."""
        self.browser.wait_for(f"document.querySelector({json.dumps(selector)})")
        return self.text(selector)

    def click(self, selector: str) -> None:
        self.browser.evaluate(f"document.querySelector({json.dumps(selector)}).click()")
        self.settle()

    def choose(self, field: str, value: str) -> None:
        self.browser.evaluate(f"""byId('{field}').value = {json.dumps(value)};
            for (const name of ['input', 'change']) byId('{field}').dispatchEvent(new Event(name))
            """)
        self.settle()

    def type(self, field: str, text: str) -> None:
        self.browser.evaluate(f"byId('{field}').focus(); byId('{field}').select()")
        self.browser.call("Input.insertText", text=text)
        self.settle()

    def native(self, *words: str, grammar: str = SUMS, text: str = "") -> str:
        (self.folder / "grammar").write_text(grammar, "utf-8")
        return subprocess.run([sys.argv[1], *words, str(self.folder / "grammar")], input=text,
                              capture_output=True, encoding="utf-8", check=False).stdout

    def test_every_example_is_accepted(self) -> None:
        self.open()
        names = self.texts("#example option")[1:]
        self.assertEqual({Path(name).stem for name in names},
                         {path.stem for path in GRAMMARS.glob("*.txt")})
        for name in names:
            with self.subTest(name):
                self.choose("example", name)
                self.assertEqual(self.text("#verdict"), ACCEPTED)
                self.assertTrue(self.texts("#view [data-start]"))
                self.assertNotIn("grammars/", self.browser.evaluate("byId('grammar').value"))

    def test_options_are_those_of_the_command(self) -> None:
        self.open()
        usage = self.native("check", "--help")
        for option in "notation", "tokens":
            self.assertEqual(["|".join(self.texts(f"#{option} option")[1:])],
                             re.findall(rf"--{option} (\S+\|\S+)", usage))

    def test_errors_are_marked_in_place(self) -> None:
        self.open(grammar="E -> E '+' E | 'n' | '𝑥'", input="n")
        self.type("input", "n +\n𝑥 + + n")
        self.assertEqual(self.text("#verdict"), REJECTED)
        self.assertIn("error 2:5 unexpected '+'", self.text("#input-messages"))
        self.assertEqual(self.browser.evaluate(
            "[...document.querySelector('mark.error').parentNode.childNodes]"
            ".map((node) => node.textContent)"), ["𝑥 + ", "+", " n"])

        self.type("grammar", "E -> 'n'\nF -> ('n'")
        self.assertEqual(self.text("#verdict"), "The grammar has an error")
        self.assertIn("error 2:", self.text("#grammar-messages"))
        self.assertEqual(self.texts("#input-pane mark, #view svg"), [])

        self.type("grammar", "E -> 'n'\nSpare -> 'n'")
        self.assertEqual(self.await_text("#grammar-pane mark.warning"), "Spare")
        self.assertIn("Fix: ", self.text("#grammar-messages"))

    def test_views_agree_with_the_command(self) -> None:
        self.open(grammar=SUMS, input="n + n + n")
        self.assertIn("tree 1 of 2", self.text(".bar"))
        first = self.texts("#view text")
        self.click("#later")
        self.assertIn("tree 2 of 2", self.text(".bar"))
        self.assertNotEqual(self.texts("#view text"), first)

        self.click("#outline")
        self.assertEqual(sorted(self.texts(".outline span")), ["+"] * 2 + ["E "] * 2 + ["E n"] * 3)
        self.browser.evaluate("document.querySelector('.outline li li:has(li) > span')"
                              ".dispatchEvent(new PointerEvent('pointerover', {bubbles: true}))")
        self.assertEqual(self.text("mark.lit"), "n + n")

        self.click("[value=chart]")
        cells = {(cell["from"], cell["to"]): " ".join(cell["symbols"])
                 for cell in json.loads(self.native("chart", "--json", text="n + n + n"))["cells"]}
        self.assertEqual(self.texts("td"), [cells.get((start, start + length), "")
                                            for length in range(5, 0, -1)
                                            for start in range(6 - length)])

        self.click("[value=steps]")
        self.browser.evaluate(f"{FRAME}.getElementById('last').click()")
        self.assertEqual(self.texts("#story h2", FRAME), ["Accepted"])

        self.click("[value=cnf]")
        self.assertEqual([line for line in self.texts(".report > *") if line != "The result"],
                         [line.lstrip("# ") for line in self.native("cnf", "--steps").split("\n")])
        self.assertIn("- E -> E '+' E", self.texts(".removed"))

        self.click("[value=lint]")
        self.assertEqual(self.texts(".sentence"), ["n + n + n"])
        self.assertEqual(len(self.texts(".pair svg")), 2)

        self.click("[value=sentences]")
        self.assertEqual(self.texts(".sentence")[:20], self.native("generate").splitlines())
        self.click(".sentence:nth-child(4)")
        self.assertIn("tree 1 of 5", self.text(".bar"))

    def test_the_address_holds_everything(self) -> None:
        self.open()
        self.type("grammar", "S -> T T\nT -> 'é&#' | '% +'")
        self.type("input", "% +")
        self.click("#show-options")
        self.choose("tokens", "chars")
        self.assertEqual(self.text("#verdict"), REJECTED)
        self.type("start", "T")
        self.click("[value=chart]")

        fields = "[...document.querySelectorAll('textarea, select, input')].map((e) => e.value)"
        before = self.browser.evaluate(fields)
        self.browser.open(self.browser.evaluate("location.href"))
        self.settle()
        self.assertEqual(self.browser.evaluate(fields), before)
        self.assertEqual(self.text("#verdict"), ACCEPTED)
        self.assertEqual(self.text("td.parsed"), "T")

        self.choose("example", "anbn.cnf")
        self.browser.evaluate("history.back()")
        self.browser.wait_for("byId('start').value")
        self.assertEqual(self.browser.evaluate(fields), before)

    def test_a_damaged_address_still_opens(self) -> None:
        self.open(example="anbn.cnf", notation="none", view="constructor", input="ab")
        self.assertEqual(self.text("#view .leaf"), "ab")

    def test_an_empty_rule_is_drawn(self) -> None:
        self.open(grammar="S -> 'a' S | ε", input="a")
        self.assertEqual(self.texts("#view text"), ["S", "a", "ε", "S"])

    def test_long_work_can_be_stopped_or_overtaken(self) -> None:
        working = "getComputedStyle(byId('working')).visibility === 'visible'"
        self.start(grammar="S -> S S | 'a'", input="a" * 5000)  # counting its trees takes hours
        self.browser.wait_for(working)
        self.click("#stop")
        self.assertIn("Stopped", self.text("#view"))

        self.browser.evaluate("document.querySelector('.notice button').click()")
        self.browser.wait_for(working)
        self.type("input", "aaaa")
        self.assertIn("tree 1 of 5", self.text(".bar"))

    def test_deep_grammars_and_inputs(self) -> None:
        def nested(depth: int) -> str:
            return "S -> " + "('a' | 'b' & ~'c' " * depth + "'a'" + ")*" * depth

        self.open(grammar=nested(199), input="a", view="steps")
        self.assertEqual(self.text("#verdict"), ACCEPTED)
        self.assertEqual(len(self.texts("#rules li", FRAME)), 1)
        self.type("grammar", nested(5000))
        self.assertIn("past the limit of 200", self.text("#grammar-messages"))

        self.open(grammar="S -> '(' S ')' | ε", input="(" * 5000 + ")" * 5000)
        self.assertEqual(self.text("#verdict"), ACCEPTED)
        self.assertIn("too long to show", self.text("#view"))

    def test_text_stays_text_and_fits_a_phone(self) -> None:
        word = "</script><img/src=1><!--"
        self.browser.resize(360, 740)
        self.open(grammar=f"<\"<img src=1>\"> -> '{word}' | T\nT -> '{word}'", input=word)
        self.assertIn(word, self.await_text("#grammar-messages li"))
        for view in VIEWS:
            with self.subTest(view):
                self.click(f"[value={view}]")
                document = FRAME if view == "steps" else "document"
                self.assertIn(word, self.texts("#view, main", document)[-1])
                self.assertEqual(self.texts("img", document), [])
                self.assertLessEqual(
                    self.browser.evaluate("document.documentElement.scrollWidth"), 360)


if __name__ == "__main__":
    run_tests(__doc__, 2)
