"""The steps as text."""

from __future__ import annotations

from collections.abc import Iterator

from hm.base.layout import table, wrap
from hm.explanation.data import FAILURES, Explanation
from hm.explanation.narrator import Narrator, failure, written
from hm.explanation.solving import State, solving

_MOST_CLAUSES = 8


def steps_text(explanation: Explanation, columns: int) -> str:
    narrator = Narrator(explanation)
    lines = list(
        _textbook(narrator, columns) if narrator.textbook else _algorithm_w(narrator, columns)
    )
    if failure(explanation) or not explanation.diagnostics:
        lines += ["", *wrap("\n".join(narrator.ending()), columns, "  ")]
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
    states = [
        State(
            step.action,
            narrator.sentence(step),
            [*map(narrator.equation, step.pending)] if step.equation or step.pending else None,
            narrator.clauses(step.substitution),
        )
        for step in narrator.steps()
    ]
    yield from solving(states, columns)


def _abridged(clauses: list[str], before: list[str]) -> list[str]:
    """A long substitution by the clauses that have just changed."""
    changed = [clause for clause in clauses if clause not in before]
    if len(clauses) <= _MOST_CLAUSES or len(changed) == len(clauses):
        return clauses
    return [*changed, f"({len(clauses) - len(changed)} unchanged)"]
