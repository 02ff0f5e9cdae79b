"""Fit the weights by which hm ranks suspects, and score them on programs left out of the fit.

usage: python -m benchmarks.blame CASES.jsonl.gz [--write]

Each line of CASES has an ill-typed ML `source`, and `blame`: the spans that its author went on
to change. The file is cut into consecutive blocks, since neighbouring lines tend to be attempts
by one author, and each block is scored with weights fitted on the others.
"""

from __future__ import annotations

import argparse
import gzip
import itertools
import json
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray

import hm
from hm.diagnostics import blame, weights
from hm.diagnostics.evidence import Evidence
from hm.diagnostics.suspects import Suspect
from parser import parse

BLOCKS = 5
PENALTY = 3.0  # on each weight's size, which drives the useless ones to zero

Vector = NDArray[np.float64]


class Example(NamedTuple):
    """The facts about each suspect of a program's first error, and whether it was changed."""

    facts: list[dict[str, float]]
    changed: list[bool]


def extent(source: str, span: hm.Span) -> tuple[int, int]:
    """`span` as offsets, without the spaces and parentheses around it."""
    starts = [0] + [i + 1 for i, c in enumerate(source) if c == "\n"]
    start, end = (
        starts[span.line - 1] + span.column - 1,
        starts[span.end_line - 1] + span.end_column - 1,
    )
    while True:
        text = source[start:end]
        start, end = start + len(text) - len(text.lstrip()), start + len(text.rstrip())
        depths = np.cumsum([(c == "(") - (c == ")") for c in source[start : end - 1]])
        if end - start <= 2 or source[end - 1] != ")" or not depths.all():
            return start, end
        start, end = start + 1, end - 1


def example(line: str) -> Example | None:
    case = json.loads(line)
    if "blame" not in case:
        return None
    source = case["source"]
    wanted = {extent(source, hm.Span(*span)) for span in case["blame"]}
    seen: list[Evidence] = []
    rank = blame.rank

    def watch(evidence: Evidence) -> list[Suspect]:
        seen.append(evidence)
        return rank(evidence)

    first = None
    with patch.object(blame, "rank", watch):
        try:
            hm.infer(parse(source, "ml"), mode="relaxed")
        except hm.TypeCheckError as error:
            first = next(d for d in error.diagnostics if d.severity == "error")
    if first is None or first.span is None:
        return Example([{}], [False])
    if not first.suspects or not seen:  # nothing was ranked
        return Example([{}], [extent(source, first.span) in wanted])
    suspects = seen[0].plausible()
    return Example(
        [seen[0].facts(s) for s in suspects],
        [extent(source, s.node.span) in wanted for s in suspects if s.node.span],
    )


def fit(examples: list[Example], penalty: float = PENALTY) -> dict[str, float]:
    """The weights under which a softmax over each program's suspects best picks a changed one."""
    usable = [e for e in examples if any(e.changed) and not all(e.changed)]
    names = sorted({name for e in usable for facts in e.facts for name in facts})
    table = np.array(
        [[facts.get(name, 0.0) for name in names] for e in usable for facts in e.facts]
    )
    changed = np.array([c for e in usable for c in e.changed])
    sizes = [len(e.changed) for e in usable]
    starts = np.cumsum([0, *sizes[:-1]])

    def shares(odds: Vector) -> Vector:
        totals: Vector = np.repeat(np.add.reduceat(odds, starts), sizes)
        return odds / totals

    # Accelerated proximal gradient descent, with a step for each weight that suits its scale.
    centred = table - np.repeat(np.add.reduceat(table, starts) / np.c_[sizes], sizes, axis=0)
    step = 0.1 / ((centred**2 / np.c_[np.repeat(sizes, sizes)]).sum(axis=0) + 20)
    current = ahead = np.zeros(len(names))
    for turn in range(600):
        odds = np.exp(centred @ ahead)
        moved = ahead - step * (centred.T @ (shares(odds) - shares(odds * changed)) + ahead)
        previous, current = current, np.sign(moved) * np.maximum(0, np.abs(moved) - step * penalty)
        ahead = current + turn / (turn + 3) * (current - previous)
    return {name: round(float(w), 2) for name, w in zip(names, current) if abs(w) >= 0.05}


def hits(examples: list[Example], fitted: dict[str, float]) -> Vector:
    """How many programs have a changed expression first, and among the first three."""
    total = np.zeros(2)
    for facts, changed in examples:
        scores = [sum(fitted.get(name, 0.0) * amount for name, amount in f.items()) for f in facts]
        order = sorted(range(len(scores)), key=lambda i: -scores[i])
        total += [changed[order[0]], any(changed[i] for i in order[:3])]
    return total


def held_out(examples: list[Example], penalty: float = PENALTY) -> Vector:
    edges = [len(examples) * i // BLOCKS for i in range(BLOCKS + 1)]
    scored = [
        hits(examples[a:b], fit(examples[:a] + examples[b:], penalty))
        for a, b in itertools.pairwise(edges)
    ]
    return sum(scored, np.zeros(2)) / len(examples)


def read(cases: Path) -> list[Example]:
    with gzip.open(cases, "rt", encoding="utf-8") as lines, ProcessPoolExecutor() as pool:
        return [e for e in pool.map(example, lines, chunksize=50) if e]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("cases", type=Path)
    options.add_argument("--write", action="store_true", help="replace hm/diagnostics/weights.py")
    arguments = options.parse_args()
    examples = read(arguments.cases)
    fitted = fit(examples)
    print(f"{len(examples)} programs, {len(fitted)} weights")
    for name, (first, three) in (
        ("fitted on", hits(examples, fitted) / len(examples)),
        ("left out", held_out(examples)),
    ):
        print(f"{name}: top-1 {first:.1%}, top-3 {three:.1%}")
    if arguments.write:
        rows = "".join(
            f'    "{name}": {w},\n' for name, w in sorted(fitted.items(), key=lambda item: -item[1])
        )
        heading = (
            '"""How much each fact counts against a suspect. `benchmarks/blame.py` fits these."""'
        )
        Path(weights.__file__).write_text(
            f"{heading}\n\nWEIGHTS = {{\n{rows}}}\n", encoding="utf-8"
        )


if __name__ == "__main__":
    main()
