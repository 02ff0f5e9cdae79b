"""The textbook's table of unification: the equations left and the substitution, move by move."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from hm.base.layout import table, wrap
from hm.base.limits import DEFAULT_LIMITS
from hm.base.text import width
from hm.explanation.constraints import conflict
from hm.explanation.narrator import LARGEST_TYPE, MOVES, clashing
from hm.types.notation import Notation
from hm.types.printing import Names
from hm.types.schemes import fresh_variables
from hm.types.terms import Equation
from hm.types.unification import Clash, Unifier, type_budget

CONFLICT = "These equations conflict, and they would not if any one of them were left out:"
_MOST_LINES = 240  # past this, the table gives way to a list of what changes


class State(NamedTuple):
    """After a move. A step that is no move of unification has no `equations`."""

    action: str
    sentence: str
    equations: list[str] | None
    clauses: list[str]


def solving(states: Sequence[State], columns: int) -> Iterator[str]:
    size = sum(3 + max(len(s.equations or ()), len(s.clauses)) for s in states)
    return (_whole if size <= _MOST_LINES else _changes)(states, columns)


def solving_rows(states: Sequence[State]) -> list[tuple[str, ...]]:
    """The same as one table."""
    rows = [
        (str(number), state.sentence, "\n".join(state.equations or ()), "\n".join(state.clauses))
        for number, state in enumerate(states, 1)
    ]
    return [("#", "Move", "Equations left", "Substitution"), *rows]


def _whole(states: Sequence[State], columns: int) -> Iterator[str]:
    side = max(8, min(44, (columns - 6) // 2))
    for number, state in enumerate(states, 1):
        yield ""
        yield from wrap(f"{number}. {state.action}: {state.sentence}", columns, "   ")
        if state.equations is not None:
            left, right = (
                [line for cell in cells for line in wrap(cell, side, "  ")]
                for cells in (state.equations, state.clauses)
            )
            for a, b in zip_longest(["Equations", *left], ["Substitution", *right], fillvalue=""):
                yield f"   {a}{' ' * (side - width(a))} | {b}".rstrip()


def _changes(states: Sequence[State], columns: int) -> Iterator[str]:
    """One row for each move. Those that only rewrite the first equation show in the next row."""
    rows = [("#", "move", "equation", "what changes")]
    for number, (last, state) in enumerate(zip([None, *states], states), 1):
        first = last.equations[0] if last and last.equations else ""
        if state.action == "bind" and last:
            own, *others = sorted(
                (c for c in state.clauses if c not in last.clauses),
                key=lambda clause: clause.split()[0] != first.split()[0],
            )
            rewritten = ", ".join(clause.split()[0] for clause in others)
            said = f"joins σ, and is put into {rewritten}" if others else "joins σ"
            rows.append((str(number), "bind", own, said))
        elif state.action == "split" and last:
            new = (state.equations or [])[
                : len(state.equations or ()) - len(last.equations or ()) + 1
            ]
            rows.append((str(number), "split", first, ", ".join(new)))
        elif state.action not in MOVES:
            equation = "" if state.equations is None else first
            rows.append((str(number), state.action, equation, state.sentence))
    yield ""
    yield from table(rows, columns)
    yield ""
    yield from wrap(f"σ = [{', '.join(states[-1].clauses)}]", columns, "  ")


def unification(equations: Sequence[Equation], notation: Notation) -> tuple[list[State], list[str]]:
    """The moves that solve `equations`. If one fails, then a minimal set of them that conflict."""
    sides = [side for equation in equations for side in equation]
    names = Names(notation, keep=sides)
    unifier = Unifier(fresh_variables(*sides).__next__, type_budget(DEFAULT_LIMITS))
    unifier.equations.extend(equations)

    def written(equation: Equation) -> str:
        return " = ".join(names.show(side, LARGEST_TYPE) for side in equation)

    def state(action: str, sentence: str) -> State:
        clauses = [written(clause) for clause in unifier.substitution.items()]
        return State(action, sentence, [*map(written, unifier.equations)], clauses)

    states = [state("solve", "these are the equations")]
    try:
        while unifier.equations:
            first, move = written(unifier.equations[0]), unifier.step()
            states.append(state(move, MOVES[move].format(first)))
    except Clash as clash:
        states.append(state(*clashing((clash.left, clash.right), names)))
        return states, [written(equations[i]) for i in conflict(equations)]
    return states, []
