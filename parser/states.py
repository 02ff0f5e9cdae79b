"""The states of an LALR parser, unpacked as they are reached, and with shortcuts.

More than a third of all reductions only pass a value on, as `expr: NAME` does. So a state that
makes one is replaced by a state that, on each token, does at once what would be done after it
(Pager, 1977). As in PLY, a move above 0 shifts to that state, and one below 0 reduces.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

Row = dict[str, Any]


class _Lazy(dict[int, Row]):
    def __init__(self, make: Callable[[int], Row]) -> None:
        self._make = make

    def __missing__(self, state: int) -> Row:
        return self.setdefault(state, self._make(state))


class States:
    """`passing` has the name that each such reduction gives, by its move."""

    def __init__(self, stored: Mapping[str, Any], passing: Mapping[int, str]) -> None:
        self._action = _Lazy(lambda state: _unpacked(stored["sets"], stored["action"][state]))
        self._goto = _Lazy(lambda state: _unpacked(stored["sets"], stored["goto"][state]))
        self._passing, self._count = passing, len(stored["action"])

        @cache
        def passes(state: int) -> bool:
            single, *shared = stored["action"][state]
            return not passing.keys().isdisjoint([*single.values(), *[m for _, m in shared]])

        self._passes = passes
        self.action, self.goto = _Lazy(self._actions), _Lazy(self._gotos)
        self._ends = cache(self._find_ends)

    def _entered(self, below: int, move: int) -> int:
        """A shortcut depends on the state below it, so its number tells both."""
        return move + (below + 1) * self._count if move > 0 and self._passes(move) else move

    def _find_ends(self, number: int) -> dict[str, int]:
        """For each token, the plain state that acts on it."""
        below, state = divmod(number, self._count)
        plain = dict.fromkeys(self._action[state], state)
        if not below:
            return plain
        ends = {}
        for token, end in plain.items():
            while name := self._passing.get(self._action[end].get(token, 0)):
                end = self._goto[below - 1][name]
            if token in self._action[end]:
                ends[token] = end
        names = [name for end in set(ends.values()) for name in self._goto[end]]
        return ends if len(names) == len(set(names)) else plain  # or it could not tell where to go

    def _actions(self, number: int) -> Row:
        ends = self._ends(number).items()
        return {token: self._entered(end, self._action[end][token]) for token, end in ends}

    def _gotos(self, number: int) -> Row:
        ends = set(self._ends(number).values())
        return {n: self._entered(end, to) for end in ends for n, to in self._goto[end].items()}


def _unpacked(sets: list[list[str]], moves: list[Any]) -> Row:
    """A state's moves are stored as those of single symbols, then of shared sets of symbols."""
    row: Row = dict(moves[0])
    for symbols, move in moves[1:]:
        row.update(dict.fromkeys(sets[symbols], move))
    return row
