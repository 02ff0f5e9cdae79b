"""Weights under which a softmax over each example's candidates picks a right one."""

from __future__ import annotations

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
