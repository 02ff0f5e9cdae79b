"""Fitting weights to examples, each of which has several candidates that are right or wrong."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PENALTY = 6.0  # on each weight's size, which drives the useless ones to zero

Vector = NDArray[np.float64]


class Example(NamedTuple):
    """The facts about each candidate, whether it is right, and how much the example counts."""

    facts: list[dict[str, float]]
    right: list[bool]
    weight: float = 1


def fit(examples: list[Example], penalty: float = PENALTY) -> dict[str, float]:
    """Weights under which a softmax over each example's candidates picks a right one."""
    usable = [e for e in examples if any(e.right) and not all(e.right)]
    names = sorted({name for e in usable for facts in e.facts for name in facts})
    table = np.array(
        [[facts.get(name, 0.0) for name in names] for e in usable for facts in e.facts]
    )
    right = np.array([c for e in usable for c in e.right])
    sizes = [len(e.right) for e in usable]
    counts = np.repeat([e.weight for e in usable], sizes)
    starts = np.cumsum([0, *sizes[:-1]])

    def shares(odds: Vector) -> Vector:
        totals: Vector = np.repeat(np.add.reduceat(odds, starts), sizes)
        return odds / totals

    # Accelerated proximal gradient descent, with a step for each weight that suits its scale.
    centred = table - np.repeat(np.add.reduceat(table, starts) / np.c_[sizes], sizes, axis=0)
    step = 0.1 / counts.max() / ((centred**2 / np.c_[np.repeat(sizes, sizes)]).sum(axis=0) + 20)
    current = ahead = np.zeros(len(names))
    for turn in range(800):
        odds = np.exp(centred @ ahead)
        moved = ahead - step * (
            centred.T @ ((shares(odds) - shares(odds * right)) * counts) + ahead
        )
        previous, current = current, np.sign(moved) * np.maximum(0, np.abs(moved) - step * penalty)
        ahead = current + turn / (turn + 3) * (current - previous)
    return {name: round(float(w), 2) for name, w in zip(names, current) if abs(w) >= 0.05}


def fit_chances(rows: list[tuple[dict[str, float], bool]], penalty: float) -> dict[str, float]:
    """Weights under which the logistic function of a candidate's sum is its chance to be right."""
    names = sorted(n for n, count in Counter(n for f, _ in rows for n in f).items() if count > 4)
    columns = {name: i for i, name in enumerate(names)}
    cells = [
        (r, columns[n], x) for r, (f, _) in enumerate(rows) for n, x in f.items() if n in columns
    ]
    row, column, value = map(np.array, zip(*cells))
    right = np.array([is_right for _, is_right in rows], float)
    # The same descent. Each step is the inverse of a bound on that weight's curvature.
    spread = np.bincount(row, np.abs(value))
    step = 4 / (np.bincount(column, np.abs(value) * spread[row]) + 4)
    current = ahead = np.zeros(len(names))
    for turn in range(1200):
        sums = np.bincount(row, value * ahead[column], len(rows))
        errors = 1 / (1 + np.exp(-sums)) - right
        moved = ahead - step * (np.bincount(column, value * errors[row]) + ahead)
        previous, current = current, np.sign(moved) * np.maximum(0, np.abs(moved) - step * penalty)
        ahead = current + turn / (turn + 3) * (current - previous)
    return {name: round(float(w), 2) for name, w in zip(names, current) if abs(w) >= 0.05}
