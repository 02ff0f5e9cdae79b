"""Fit the weights by which hm ranks suspects and fixes, and score them on programs left out.

usage: python -m benchmarks.blame STUDENTS.jsonl.gz REPOSITORY... [--write]

Each line of STUDENTS has an ill-typed ML `source`, `blame`: the spans that its author went on
to change, and `next`: the changed program. In the programs of each REPOSITORY folder, slips are
planted. There are five folds: each has a consecutive block of the students, since neighbouring
lines tend to be attempts by one author, and whole repositories. Each is scored by running hm with
weights fitted on the other four.
"""

from __future__ import annotations

import argparse
import gzip
import json
import math
import random
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import lru_cache
from itertools import chain, count, islice
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np

import hm
from benchmarks import slips
from benchmarks.fitting import Example, fit, fit_chances
from hm.diagnostics import likelihood, weights
from hm.diagnostics.evidence import Evidence
from parser import parse

FOLDS = 5
SLIPS = {"ml": 600, "plai": 300, "eopl": 200}  # in each repository
RARE = 4  # a real mistake, or a slip in an earlier definition, counts as this many other slips
PENALTY = 4.0  # on the size of each weight for fixes
FEWEST = 20  # a kind of fix that is seen in fewer programs is not fitted
Weights = tuple[dict[str, float], dict[str, float]]


class Case(NamedTuple):
    """A student's program with the extents that were `changed`, or a planted `slip`."""

    fold: int
    source: str
    changed: frozenset[tuple[int, int]] = frozenset()
    slip: slips.Slip | None = None
    following: str = ""  # what the student wrote next

    def is_hit(self, span: hm.Span | None) -> bool:
        if span is None:
            return False
        if self.slip is None:
            return extent(self.source, span) in self.changed
        start, end = hm.advice.offsets(self.source, span)
        return self.slip.start <= start and end <= self.slip.end

    def is_helped(self, edits: Sequence[hm.Edit]) -> bool:
        """Whether `edits` undo the slip, or are a step towards what the student wrote next."""
        meant, syntax = (
            (self.slip.original, self.slip.syntax) if self.slip else (self.following, "ml")
        )
        with suppress(hm.Error, ValueError):
            mended = hm.edited(self.source, edits)
            if not self.slip and _distance(mended, meant) < _distance(self.source, meant):
                return True
            return _tree(mended, syntax) == _tree(meant, syntax)
        return False


@lru_cache(maxsize=4)
def _distance(one: str, other: str) -> int:
    """The edit distance in tokens other than parentheses."""
    a, b = (
        re.findall(r"[\w.']+|[^\w\s()]+", re.sub(r"(?<=\d\.)0+\b", "", t)) for t in (one, other)
    )
    steps, row = np.arange(len(b) + 1), np.arange(len(b) + 1)
    theirs = np.array(b)
    for i, token in enumerate(a, 1):
        row = np.r_[i, np.minimum(row[1:] + 1, row[:-1] + (theirs != token))]
        row = np.minimum.accumulate(row - steps) + steps
    return int(row[-1])


@lru_cache(maxsize=4)
def _tree(text: str, syntax: str) -> list[hm.tree.Phrase]:
    return [
        hm.transform(p, lambda n: hm.replace(n, span=None)) for p in parse(text, syntax).phrases
    ]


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


def first_error(case: Case, limits: hm.Limits | None = None) -> hm.Diagnostic:
    syntax = case.slip.syntax if case.slip else "ml"
    try:
        hm.infer(
            parse(case.source, syntax), mode=slips.mode_of(syntax), limits=limits or hm.Limits()
        )
    except hm.Error as error:
        return next(d for d in error.diagnostics if d.severity == "error")
    return hm.Diagnostic("accepted", "")


def is_earlier(case: Case) -> bool:
    """Whether the slip is in an earlier definition than the one in which inference fails."""
    if case.slip is None or (failure := first_error(case, hm.Limits(blame_work=0)).span) is None:
        return False
    phrases = parse(case.source, case.slip.syntax).phrases
    homes = [p.span for p in phrases if p.span and p.span.contains(failure)]
    return bool(homes) and case.slip.end <= hm.advice.offsets(case.source, homes[0])[0]


def examples(case: Case) -> tuple[Example, Example]:
    """What the first conflict teaches about suspects, and about fixes."""
    seen: list[Evidence] = []
    ranked = Evidence.ranked

    def watch(evidence: Evidence) -> Any:
        seen.append(evidence)
        return ranked(evidence)

    with patch.object(Evidence, "ranked", watch):
        first_error(case)
    if not seen:
        return Example([], []), Example([], [])
    evidence, shares = seen[0], seen[0].ranked()
    # No fix can restore what a slip has lost, so such a slip says nothing for or against one.
    mends = likelihood.candidates(evidence) if not case.slip or case.slip.is_lossless else []
    return (
        Example(
            [evidence.facts(s) for s, _ in shares],
            [case.is_hit(s.node.span) for s, _ in shares],
            RARE if case.slip is None or is_earlier(case) else 1,
        ),
        Example(
            [likelihood.facts(evidence, shares, m) for m in mends],
            [case.is_helped(m.guess.edits) for m in mends],
        ),
    )


def score(case: Case, fitted: Weights) -> dict[str, bool]:
    """Each measure that applies to `case`, and whether it is met."""
    weights.SUSPECTS, weights.FIXES = fitted
    error = first_error(case)
    hits = [case.is_hit(span) for span in (error.span, *error.suspects)]
    if (slip := case.slip) is None:
        helps = bool(error.fixes) and case.is_helped(error.fixes[0].edits)
        found = {
            "students: top-1": hits[0],
            "students: top-3": any(hits),
            "students: a fix helps": helps,
        }
        return found | ({"students: a fix that is offered helps": helps} if error.fixes else {})
    found = {
        f"slips{part}: top-1": hits[0] for part in ("", f" in {slip.syntax}", f" ({slip.kind})")
    }
    earlier = is_earlier(case)
    if earlier:
        found |= {"slips, earlier: top-1": hits[0], "slips, earlier: top-3": any(hits)}
    if slip.is_lossless:
        restored = bool(error.fixes) and case.is_helped(error.fixes[0].edits)
        found |= {f"first fix restores{part}": restored for part in ("", f" ({slip.kind})")}
    if slip.syntax == "ml" and shutil.which("ocamlc"):
        hit = case.is_hit(by_ocamlc(case.source))
        found |= {f"ocamlc{part}: top-1": hit for part in ("", ", earlier")[: 1 + earlier]}
    return found


def by_ocamlc(source: str) -> hm.Span | None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "m.ml").write_text(source, encoding="utf-8")
        command = ["ocamlc", "-w", "-a", "-alert", "-all", "-i", "m.ml"]
        said = subprocess.run(command, cwd=folder, capture_output=True, check=False).stderr
    found = re.search(rb"lines? (\d+)(?:-(\d+))?, characters (\d+)-(\d+)", said)
    if found is None:
        return None
    span = hm.Span(int(found[1]), int(found[3]) + 1, int(found[2] or found[1]), int(found[4]) + 1)
    return hm.advice.span_of(source, *extent(source, span))


def planted(fold: int, folder: Path) -> list[Case]:
    dice = random.Random(folder.name)
    programs = list(slips.programs(folder))
    dice.shuffle(programs)
    wanted = SLIPS[programs[0][0]] if programs else 0
    each = math.ceil(1.3 * wanted / max(1, len(programs)))
    found = (slip for syntax, text in programs for slip in slips.plant(syntax, text, dice, each))
    return [Case(fold % FOLDS, slip.source, slip=slip) for slip in islice(found, wanted)]


def students(file: Path) -> list[Case]:
    with gzip.open(file, "rt", encoding="utf-8") as lines:
        rows = [row for row in map(json.loads, lines) if "blame" in row]
    return [
        Case(
            i * FOLDS // len(rows),
            row["source"],
            frozenset(extent(row["source"], hm.Span(*s)) for s in row["blame"]),
            following=row["next"],
        )
        for i, row in enumerate(rows)
    ]


def fitted(taught: Sequence[tuple[Example, Example]]) -> Weights:
    fixes = [each for _, each in taught]
    seen = Counter(kind for each in fixes for kind in set(map(_kind, each.facts)))
    common = [
        (facts, right)
        for each in fixes
        for facts, right in zip(each.facts, each.right)
        if seen[_kind(facts)] >= FEWEST
    ]
    return fit([each for each, _ in taught]), fit_chances(common, PENALTY)


def _kind(facts: dict[str, float]) -> str:
    return next(name for name in facts if name.endswith(": is a fix"))


def write(suspects: dict[str, float], fixes: dict[str, float]) -> None:
    text = '"""How much each fact counts. `benchmarks/blame.py` fits these."""\n'
    text += f"\nTHRESHOLD = {weights.THRESHOLD}  # a fix with a lower chance is not offered\n"
    for name, table in (("SUSPECTS", suspects), ("FIXES", fixes)):
        rows = "".join(
            f'    "{fact}": {w},\n' for fact, w in sorted(table.items(), key=lambda row: -row[1])
        )
        text += f"\n{name} = {{\n{rows}}}\n"
    Path(weights.__file__).write_text(text, encoding="utf-8")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("students", type=Path)
    options.add_argument("repositories", type=Path, nargs="+")
    options.add_argument("--write", action="store_true", help="replace hm/diagnostics/weights.py")
    arguments = options.parse_args()
    with ProcessPoolExecutor() as pool:
        cases = students(arguments.students)
        cases += chain.from_iterable(pool.map(planted, count(), arguments.repositories))
        taught = list(pool.map(examples, cases, chunksize=20))
        others = [[t for t, case in zip(taught, cases) if case.fold != i] for i in range(FOLDS)]
        everything, *folds = pool.map(fitted, [taught, *others])
        scores = list(pool.map(score, cases, [folds[c.fold] for c in cases], chunksize=20))
    print(f"{len(everything[0])} weights for suspects, and {len(everything[1])} for fixes")
    for name in sorted({name for each in scores for name in each}):
        met = [each[name] for each in scores if name in each]
        print(f"{name} {np.mean(met):.1%} of {len(met)}")
    if arguments.write:
        write(*everything)


if __name__ == "__main__":
    main()
