"""What there is to say of equations and substitutions that stand on their own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hm.base.layout import wrap
from hm.explanation.documents import Block, Code, Prose, Table, as_latex
from hm.explanation.solving import CONFLICT, State, solving, solving_rows, unification
from hm.types.notation import Notation
from hm.types.printing import Names
from hm.types.substitution import Substitution
from hm.types.terms import Equation
from hm.types.unification import UnificationError, factor, solve


class Unified(NamedTuple):
    """The `clauses` of the unifier, or its `failure`. The other two are empty unless asked for."""

    clauses: str
    failure: UnificationError | None
    states: Sequence[State]
    conflict: Sequence[str]

    def text(self, columns: int) -> str:
        conflict = [*wrap(CONFLICT, columns), *[f"  {each}" for each in self.conflict]]
        moves = "\n".join(solving(self.states, columns)).strip("\n")
        return "\n\n".join(
            filter(None, [moves, self.clauses, "\n".join(conflict) * bool(self.conflict)])
        )

    def latex(self) -> str:
        ending: list[Block] = [Prose(CONFLICT), Code("\n".join(self.conflict))]
        ending = (
            ending if self.failure else [Prose("The most general unifier:"), Code(self.clauses)]
        )
        return as_latex([Table(solving_rows(self.states)), *ending])


def unified(equations: Sequence[Equation], notation: Notation, with_moves: bool) -> Unified:
    moves = unification(equations, notation) if with_moves else ((), ())
    try:
        unifier = solve(equations, notation=notation)
    except UnificationError as error:
        return Unified("", error, *moves)
    show = Names(notation, keep=[side for equation in equations for side in equation]).show
    clauses = "\n".join(f"{show(x)} ↦ {show(t)}" for x, t in unifier.items())
    return Unified(clauses or "[] (the equations hold already)", None, *moves)


def compared(first: Substitution, second: Substitution, notation: Notation) -> str:
    down, up = factor(second, first), factor(first, second)
    verdicts = (
        ("neither is more general than the other", "the second is more general than the first"),
        ("the first is more general than the second", "each is as general as the other"),
    )
    lines = [verdicts[down is not None][up is not None]]
    for gamma, (one, other) in ((down, ("second", "first")), (up, ("first", "second"))):
        lines += [] if gamma is None else [f"the {one} = {gamma.text(notation)} ∘ the {other}"]
    return "\n".join(lines)
