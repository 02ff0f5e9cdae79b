"""The states of an LALR parser, unpacked as they are reached, and with shortcuts.

More than a third of all reductions only pass a value on, as `expr: NAME` does, and some others can
leave their action for later. So a state that makes one is replaced by a state that, on each token,
does at once what would be done after it (Pager, 1977).

As in PLY, a move above 0 shifts to that state, and one below 0 reduces.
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

    number: int

    def __init__(self, states: States, below: int | None, state: int) -> None:
        self._states, self.below, self.state = states, below, state

    def get(self, token: str) -> int | None:
        return self._states.reach(self.number).get(token)


class States:
    """`passing` has the name that each such reduction gives, by its move.

    `action` and `goto` are plain lists, since PLY reads those much faster than a lazy table.
    They only grow, in steps that two threads can both take without harm.
    """

    def __init__(self, stored: bytes, passing: Mapping[int, str]) -> None:
        lines = stored.splitlines()  # as `parser.tables` writes them
        shared = lines[lines.index(b"") + 1 :]
        sets = _Lazy(lambda number: dict.fromkeys(map(intern, shared[number].decode().split())))
        self._action = _Lazy(lambda state: _unpacked(sets, lines[state].partition(b"\t")[0]))
        self._goto = _Lazy(lambda state: _unpacked(sets, lines[state].partition(b"\t")[2]))
        self._passing, written = passing, {b"%d" % move for move in passing}
        self._passes = cache(lambda state: not written.isdisjoint(lines[state].split()))
        self._numbers: dict[tuple[int | None, int], int] = {}
        self.action: list[Any] = []
        self.goto: list[Row] = []
        self._number(None, 0)

    def reach(self, number: int) -> Row:
        """The actions of a state, which from now on has its rows."""
        row: Row | _Unreached = self.action[number]
        if isinstance(row, _Unreached):
            ends = self._ends(row.below, row.state)
            self.goto[number] = {
                name: self._number(end, to)
                for end in set(ends.values())
                for name, to in self._goto[end].items()
            }
            row = {token: self._action[end][token] for token, end in ends.items()}
            row |= {t: self._number(ends[t], move) for t, move in row.items() if move > 0}
            self.action[number] = row
        return row

    def _number(self, below: int | None, state: int) -> int:
        """A shortcut depends on the state below it, so each such pair has a number of its own."""
        meaning = below if self._passes(state) else None, state
        if meaning not in self._numbers:
            new, count = _Unreached(self, *meaning), len(self.action)
            self.goto.append({})
            self.action.append(new)
            new.number = self.action.index(new, count)
            self._numbers.setdefault(meaning, new.number)
        return self._numbers[meaning]

    def _ends(self, below: int | None, state: int) -> dict[str, int]:
        """For each token, the plain state that acts on it."""
        plain = dict.fromkeys(self._action[state], state)
        if below is None:
            return plain
        ends = {}
        for token, end in plain.items():
            while name := self._passing.get(self._action[end].get(token, 0)):
                end = self._goto[below][name]
            if token in self._action[end]:
                ends[token] = end
        names = [name for end in set(ends.values()) for name in self._goto[end]]
        return ends if len(names) == len(set(names)) else plain  # or it could not tell where to go


def _unpacked(sets: Mapping[int, Row], moves: bytes) -> Row:
    """Symbols are interned, so that a lookup compares no text."""
    words = moves.decode().split()
    row: Row = {}
    for key, move in zip(words[::2], map(int, words[1::2])):
        if key.isdigit():
            row.update(dict.fromkeys(sets[int(key)], move))
        else:
            row[intern(key)] = move
    return row
