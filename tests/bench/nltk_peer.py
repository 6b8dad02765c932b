"""usage: nltk_peer.py check|best GRAMMAR SENTENCES

`check` prints a verdict for each line, by NLTK's left-corner chart parser. `best` takes a grammar
of `WEIGHT LHS RHS...` lines, and prints the natural logarithm of each best parse's weight, by its
Viterbi parser, with the processor's seconds so far."""
import importlib
import math
import sys
import time
from pathlib import Path

nltk = importlib.import_module('nltk')  # it has no types for mypy


def check(rules: str, sentences: list[list[str]]) -> None:
    grammar = nltk.CFG.fromstring(rules)
    parser = nltk.parse.chart.LeftCornerChartParser(grammar)
    for words in sentences:
        try:
            chart = parser.chart_parse(words)
            edges = list(chart.select(start=0, end=len(words), lhs=grammar.start(),
                                      is_complete=True))
        except ValueError:  # an unknown word
            edges = []
        print('accept' if edges else 'reject')


def best(rules: str, sentences: list[list[str]]) -> None:
    rows = [line.split() for line in rules.splitlines() if line.strip()]
    names = {row[1]: nltk.Nonterminal(row[1]) for row in rows}
    productions = [nltk.ProbabilisticProduction(names[head], [names.get(s, s) for s in body],
                                                prob=float(weight))
                   for weight, head, *body in rows]
    nltk.PCFG.EPSILON = math.inf  # the weights need not sum to 1
    parser = nltk.ViterbiParser(nltk.PCFG(names['ROOT'], productions))
    for words in sentences:
        print(math.log(next(parser.parse(words)).prob()), time.process_time(), flush=True)


if __name__ == '__main__':
    job, grammar_text, text = sys.argv[1], *(Path(p).read_text('latin-1') for p in sys.argv[2:])
    {'check': check, 'best': best}[job](grammar_text, [line.split() for line in text.splitlines()])
