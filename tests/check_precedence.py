"""Compares precedence with the parsers that Bison generates, on seeded random operator grammars.

Where Bison's parser accepts a sentence, its tree must be valiant's only one. Where it rejects one,
valiant must agree if the cause is %nonassoc, and must accept if there is no %nonassoc. If the
grammar leaves conflicts, or makes Bison lose sentences, Bison's tree need only be among valiant's.
Exits with 77, which means a skip, if there is no bison or no C compiler.
"""
import argparse
import json
import random
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

SKIP = 77
MAX_TREES = 100

# Every token is one character. A name is longer.
OPERATORS = "ABCDEFGHJKLMOPQRSUVWXYZ"
IF, THEN, ELSE, WHILE = "i", "t", "l", "w"

PROLOGUE = r"""%code {
#include <stdio.h>
#include <stdlib.h>
static const char *at;
static char *tree;
static int yylex(void) {
    while (*at == ' ') at++;
    return *at == '\n' ? 0 : *at++;
}
static void yyerror(const char *message) { (void)message; }
#define NODE(...) (sprintf(yyval = malloc(4096), __VA_ARGS__), tree = yyval)
}
%define api.value.type {char *}
"""

EPILOGUE = r"""%%
int main(void) {
    char line[1024];
    while ((at = fgets(line, sizeof line, stdin))) puts(yyparse() == 0 ? tree : "reject");
    return 0;
}
"""


class Rule(NamedTuple):
    name: str
    symbols: list[str]
    prec: str = ""


class Grammar:
    """Operators of every shape, at random levels, perhaps under statements with a dangling else."""

    def __init__(self, chance: random.Random) -> None:
        self.chance = chance
        self.rules = [Rule("ex", ["n"]), Rule("ex", ["[", "ex", "]"])]
        self.unused = list(OPERATORS)
        self.ranked: list[str] = []
        self.infixes: list[str] = []
        self.start = "ex"
        self.loses_sentences = False  # Bison's parser does, even without %nonassoc

        shapes = [self.infix, self.prefix, self.postfix] * 2
        shapes += [self.infix, self.ternary, self.named_operator, self.split_operator]
        self.infix()
        for _ in range(chance.randint(2, 6)):
            chance.choice(shapes)()
        dangling = chance.choice([None, self.statements, self.statements, self.conditional])
        self.levels = self.draw_levels()
        if chance.random() < 0.3:
            self.call()
        if dangling:
            dangling()

    def token(self) -> str:
        self.ranked.append(self.unused.pop())
        return self.ranked[-1]

    def maybe_prec(self) -> str:
        return self.token() if self.chance.random() < 0.25 else ""

    def add(self, symbols: list[str], prec: str) -> None:
        """Adds an operator, perhaps under a name of its own."""
        name = "ex" if self.chance.random() < 0.7 else f"op{len(self.rules)}"
        if name != "ex":
            self.rules.append(Rule("ex", [name]))
        self.rules.append(Rule(name, symbols, prec))

    def infix(self) -> None:
        self.infixes.append(self.token())
        self.add(["ex", self.infixes[-1], "ex"], self.maybe_prec())

    def prefix(self) -> None:
        if self.infixes and self.chance.random() < 0.4:
            self.add([self.infixes.pop(), "ex"], self.token())
        else:
            self.add([self.token(), "ex"], self.maybe_prec())

    def postfix(self) -> None:
        self.add(["ex", self.token()] + self.chance.choice([[], ["ex", "]"]]), "")

    def ternary(self) -> None:
        self.add(["ex", self.token(), "ex", ":", "ex"], self.token())

    def named_operator(self) -> None:
        name = f"sign{len(self.rules)}"
        self.rules += [Rule(name, [self.token()]), Rule(name, [self.token()])]
        self.add(["ex", name, "ex"], self.chance.choice(self.ranked))

    def split_operator(self) -> None:
        """An infix operator of which one operand stands in another rule."""
        name = f"half{len(self.rules)}"
        if self.chance.random() < 0.5:
            self.rules += [Rule(name, [self.token(), "ex"]), Rule(name, [self.token(), "ex"])]
            self.add(["ex", name], "")
        else:
            self.rules += [Rule(name, ["ex", self.token()]), Rule(name, ["v"])]
            self.add([name, "=", "ex"], self.token())

    def draw_levels(self) -> list[list[str]]:
        kinds = self.chance.choice([["%left", "%right"], ["%left", "%right", "%nonassoc"],
                                    ["%left", "%right", "%precedence"]])
        levels = [[self.chance.choice(kinds)] for _ in range(self.chance.randint(2, 7))]
        for token in self.ranked:
            self.chance.choice(levels).append(token)
        return [level for level in levels if len(level) > 1]

    def call(self) -> None:
        """A postfix operator that an atom takes for its own, as a name takes its arguments."""
        self.rules += [Rule("ex", ["ex", "!"]), Rule("ex", ["atom"]), Rule("atom", ["f"], "?"),
                       Rule("atom", ["f", "!"])]
        self.levels.insert(self.chance.randint(0, len(self.levels)), ["%left", "!"])
        self.levels.insert(0, ["%precedence", "?"])

    def add_else(self, name: str) -> None:
        """Adds a conditional in one of the usual three ways, and lets its else win."""
        front = [IF, "ex", THEN, name]
        way = self.chance.randrange(3)
        if way == 0:
            self.rules += [Rule(name, front), Rule(name, front + [ELSE, name])]
        elif way == 1:
            self.rules += [Rule(name, ["short"]), Rule(name, ["long"]), Rule("short", front),
                           Rule("long", front + [ELSE, name])]
        else:
            self.rules += [Rule(name, front + ["rest"]), Rule("rest", [], THEN),
                           Rule("rest", [ELSE, name])]

        low = self.chance.randint(0, len(self.levels))
        if self.chance.random() < 0.3:
            self.levels.insert(low, ["%right", THEN, ELSE])
        else:
            self.levels.insert(self.chance.randint(low, len(self.levels)), ["%precedence", ELSE])
            self.levels.insert(low, ["%precedence", THEN])
        self.loses_sentences = name == "ex" and low > 0

    def statements(self) -> None:
        self.start = "st"
        self.rules += [Rule("st", ["ex", ";"]), Rule("st", [WHILE, "body"]), Rule("body", ["st"])]
        self.add_else("st")

    def conditional(self) -> None:
        self.add_else("ex")

    def has_nonassoc(self) -> bool:
        return any(level[0] == "%nonassoc" for level in self.levels)

    def text(self) -> str:
        """The file that both tools read. Its actions print a tree as valiant does."""
        lines = [PROLOGUE, f"%start {self.start}"]
        lines += [" ".join([kind] + [f"'{t}'" for t in tokens]) for kind, *tokens in self.levels]
        lines.append("%%")
        for name, symbols, prec in self.rules:
            body = " ".join(f"'{s}'" if len(s) == 1 else s for s in symbols)
            shape = " ".join([name] + [s if len(s) == 1 else "%s" for s in symbols])
            values = "".join(f", ${i + 1}" for i, s in enumerate(symbols) if len(s) > 1)
            mark = f"%prec '{prec}'" if prec else ""
            lines.append(f'{name}: {body} {mark} {{ $$ = NODE("({shape})"{values}); }} ;')
        return "\n".join(lines + [EPILOGUE])

    def derive(self, symbol: str, size: int) -> list[str]:
        """A random sentence of about `size` operators."""
        if len(symbol) == 1:
            return [symbol]
        rules = [rule for rule in self.rules if rule.name == symbol]
        if symbol in ("ex", "st"):
            rules = rules[1:] if size > 0 else rules[:1]
        symbols = self.chance.choice(rules).symbols
        names = [i for i, s in enumerate(symbols) if len(s) > 1]
        spent = symbol in ("ex", "st")
        shares = Counter(self.chance.choices(names, k=max(size - spent, 0)) if names else [])
        return [token for i, s in enumerate(symbols) for token in self.derive(s, shares[i])]


def run(command: list[Any], text: str = "") -> "subprocess.CompletedProcess[str]":
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def as_sexp(node: Any) -> str:
    if "symbol" not in node:
        return str(node["text"])
    return "(" + " ".join([node["symbol"]] + [as_sexp(child) for child in node["children"]]) + ")"


def judge(grammar: Grammar, conflicts: bool, theirs: str, ours: list[str]) -> str:
    """What one sentence showed. Only "wrong" is a failure."""
    irregular = conflicts or grammar.loses_sentences
    if theirs != "reject":
        if ours == [theirs]:
            return "same tree"
        if conflicts and len(ours) == MAX_TREES:
            return "too many trees to compare"
        if not irregular or theirs not in ours:
            return "wrong"
        return "among several, in a conflict" if conflicts else "among several"
    if not ours:
        return "both reject" if grammar.has_nonassoc() else "wrong"
    return "kept, though Bison loses it" if irregular else "wrong"


def compare(valiant: str, folder: Path, seed: int, sentences: int) -> Counter[str]:
    grammar = Grammar(random.Random(seed))
    source, code, parser = folder / "g.y", folder / "g.c", folder / "parser"
    source.write_text(grammar.text())
    generated = run(["bison", "-o", code, source])
    if generated.returncode != 0:
        sys.exit(f"seed {seed}: {generated.stderr}")
    subprocess.run(["cc", "-w", "-o", parser, code], check=True)

    lines = sorted({" ".join(grammar.derive(grammar.start, grammar.chance.randint(2, 8)))
                    for _ in range(sentences)})
    text = "\n".join(lines) + "\n"
    expected = run([parser], text).stdout.splitlines()
    found = run([valiant, "parse", "-n", str(MAX_TREES), "--json", "-l", source], text).stdout

    tally: Counter[str] = Counter()
    assert len(lines) == len(expected) == len(found.splitlines())
    for line, theirs, answer in zip(lines, expected, found.splitlines()):
        ours = [as_sexp(tree) for tree in json.loads(answer).get("trees", [])]
        verdict = judge(grammar, "conflict" in generated.stderr, theirs, ours)
        if verdict == "wrong" and not tally["wrong"]:
            print(f"seed {seed}: {line}\n  Bison:   {theirs}\n  valiant: {ours[:2]}")
        tally[verdict] += 1
    return tally


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("valiant")
    options.add_argument("--seed", type=int, default=0, help="of the first grammar")
    options.add_argument("--grammars", type=int, default=12)
    options.add_argument("--sentences", type=int, default=150, help="drawn for each grammar")
    arguments = options.parse_args()
    if not shutil.which("bison") or not shutil.which("cc"):
        print("skipped: this test needs bison and cc")
        return SKIP

    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(arguments.seed, arguments.seed + arguments.grammars):
            tally += compare(arguments.valiant, Path(folder), seed, arguments.sentences)
    print(", ".join(f"{count} {verdict}" for verdict, count in tally.most_common()))
    return 1 if tally["wrong"] or not tally["same tree"] else 0


if __name__ == "__main__":
    sys.exit(main())
