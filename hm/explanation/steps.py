"""The steps as text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest

from hm.base.layout import table, wrap
from hm.base.text import width
from hm.explanation.data import FAILURES, Explanation, Step
from hm.explanation.narrator import Narrator, written

_MOST_ROWS = 14  # of equations or clauses in one step


def steps_text(explanation: Explanation, columns: int) -> str:
    narrator = Narrator(explanation)
    lines = list(
        _textbook(narrator, columns) if narrator.textbook else _algorithm_w(narrator, columns)
    )
    if explanation.conclusion:
        lines += ["", *wrap(explanation.conclusion, columns, "  ")]
    return "\n".join(lines).strip("\n")


def _algorithm_w(narrator: Narrator, columns: int) -> Iterator[str]:
    program = narrator.explanation.program
    rows = [("#", "rule", "expression", "step")]
    before: list[str] = []
    for number, step in enumerate(narrator.steps(), 1):
        said = narrator.sentence(step)
        if step.action in FAILURES:
            said = (
                f"unify {narrator.equation(step.equation)}\n" if step.equation else ""
            ) + f"{step.action}: {said}"
        elif step.unifier:
            clauses = narrator.clauses(step.substitution)
            said += f"\nunifier [{', '.join(narrator.clauses(step.unifier))}]"
            said += f"\nσ = [{', '.join(_abridged(clauses, before))}]"
            before = clauses
        elif step.action == "unify":
            said += "\nunifier [], so σ is unchanged"
        rows.append(
            (str(number), step.rule, written(program, step.node, max(16, columns // 4)), said)
        )
    yield from table(rows, columns)


def _textbook(narrator: Narrator, columns: int) -> Iterator[str]:
    explanation = narrator.explanation
    program, longest = explanation.program, max(16, columns // 2)
    named = sorted(
        explanation.variables, key=lambda row: not narrator.type(row[1]).startswith("t_")
    )
    yield from table(
        [
            ("Expression", "Type variable"),
            *[(written(program, n, longest), narrator.type(x)) for n, x in named],
        ],
        columns,
    )
    rows = [("Expression", "Equations")]
    previous = None
    for node, equation in explanation.equations:
        rows.append(
            (
                "" if node is previous else written(program, node, longest),
                narrator.equation(equation),
            )
        )
        previous = node
    yield ""
    yield from table(rows, columns)
    before: list[str] = []
    for number, step in enumerate(narrator.steps(), 1):
        yield ""
        yield from wrap(f"{number}. {step.action}: {narrator.sentence(step)}", columns, "   ")
        if step.equation or step.pending:
            clauses = narrator.clauses(step.substitution)
            yield from _state(narrator, step, _abridged(clauses, before), columns)
            before = clauses


def _state(narrator: Narrator, step: Step, clauses: list[str], columns: int) -> Iterator[str]:
    equations = [narrator.equation(equation) for equation in step.pending[:_MOST_ROWS]]
    if len(step.pending) > _MOST_ROWS:
        equations.append(f"({len(step.pending) - _MOST_ROWS} more)")
    side = max(8, min(44, (columns - 6) // 2))
    left, right = (
        [line for cell in cells for line in wrap(cell, side, "  ")]
        for cells in (equations, clauses)
    )
    for a, b in zip_longest(["Equations", *left], ["Substitution", *right], fillvalue=""):
        yield f"   {a}{' ' * (side - width(a))} | {b}".rstrip()


def _abridged(clauses: list[str], before: list[str]) -> list[str]:
    """A long substitution by the clauses that have just changed."""
    changed = [clause for clause in clauses if clause not in before]
    if len(clauses) <= _MOST_ROWS or len(changed) == len(clauses):
        return clauses
    return [*changed, f"({len(clauses) - len(changed)} unchanged)"]
