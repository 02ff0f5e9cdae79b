"""The states of an LALR parser, unpacked as they are reached, and with shortcuts.

More than a third of all reductions only pass a value on, as `expr: NAME` does. So a state that
makes one is replaced by a state that, on each token, does at once what would be done after it
(Pager, 1977). As in PLY, a move above 0 shifts to that state, and one below 0 reduces.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from sys import intern
from typing import Any

Row = dict[str, Any]


class _Lazy(dict[int, Row]):
    def __init__(self, make: Callable[[int], Row]) -> None:
        self._make = make

    def __missing__(self, state: int) -> Row:
        return self.setdefault(state, self._make(state))


class _Unreached:
    """Stands for a state's row until PLY first asks it for a move."""

    def __init__(self, reach: Callable[[int], Row], number: int) -> None:
        self._reach, self._number = reach, number

    def get(self, token: str) -> int | None:
        return self._reach(self._number).get(token)


class States:
    """`passing` has the name that each such reduction gives, by its move.

    `action` and `goto` are plain dictionaries, since PLY reads those much faster than a subclass.
    """

    def __init__(self, stored: Mapping[str, Any], passing: Mapping[int, str]) -> None:
        sets = _Lazy(lambda number: dict.fromkeys(map(intern, stored["sets"][number])))
        self._action = _Lazy(lambda state: _unpacked(sets, stored["action"][state]))
        self._goto = _Lazy(lambda state: _unpacked(sets, stored["goto"][state]))
        self._passing, self._count = passing, len(stored["action"])

        @cache
        def passes(state: int) -> bool:
            single, *shared = stored["action"][state]
            return not passing.keys().isdisjoint([*single.values(), *[m for _, m in shared]])

        self._passes = passes
        self.action: dict[int, Any] = {}
        self.goto: dict[int, Row] = {}
        self.reach(0)

    def reach(self, number: int) -> Row:
        """The actions of a state, which from now on has its rows."""
        if type(row := self.action.get(number)) is dict:
            return row
        ends = self._ends(number)
        self.goto[number] = {
            name: self._entered(end, to)
            for end in set(ends.values())
            for name, to in self._goto[end].items()
        }
        row = {token: self._action[end][token] for token, end in ends.items()}
        row |= {token: self._entered(ends[token], move) for token, move in row.items() if move > 0}
        self.action[number] = row
        return row

    def _entered(self, below: int, state: int) -> int:
        """A shortcut depends on the state below it, so its number tells both."""
        number = state + (below + 1) * self._count if self._passes(state) else state
        if number not in self.action:
            self.action.setdefault(number, _Unreached(self.reach, number))
        return number

    def _ends(self, number: int) -> dict[str, int]:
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


def _unpacked(sets: Mapping[int, Row], moves: list[Any]) -> Row:
    """A state's moves are stored as those of single symbols, then of shared sets of symbols.

    Symbols are interned, so that a lookup compares no text.
    """
    row: Row = {intern(symbol): move for symbol, move in moves[0].items()}
    for symbols, move in moves[1:]:
        row.update(dict.fromkeys(sets[symbols], move))
    return row
