"""The steps as tables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from hm import tree
from hm.base.layout import table, wrap
from hm.explanation.data import FAILURES, Explanation
from hm.explanation.documents import Block, Code, Prose, Table, as_latex
from hm.explanation.narrator import Narrator, failure, written
from hm.explanation.solving import CONFLICT, State, solving, solving_rows
from hm.types.terms import Equation

_Rows: TypeAlias = list[tuple[str, ...]]
_MOST_CLAUSES = 8


def steps_text(explanation: Explanation, columns: int) -> str:
    narrator = Narrator(explanation)
    if narrator.textbook:
        names, equations = (
            table(rows, columns) for rows in _tables(narrator, max(16, columns // 2))
        )
        lines = [*names, "", *equations, *solving(_states(narrator), columns)]
        if rows := _conflict(narrator, max(16, columns // 2)):
            lines += ["", *wrap(CONFLICT, columns), *table(rows, columns)]
    else:
        lines = table(_algorithm_w(narrator, max(16, columns // 4)), columns)
    if failure(explanation) or not explanation.diagnostics:
        lines += ["", *wrap("\n".join(narrator.ending()), columns, "  ")]
    return "\n".join(lines).strip("\n")


def step_blocks(explanation: Explanation) -> list[Block]:
    """The same tables, to be typeset."""
    narrator = Narrator(explanation)
    if not narrator.textbook:
        return [Table(_algorithm_w(narrator, 28))]
    tables = [*_tables(narrator, 50), solving_rows(_states(narrator))]
    blocks: list[Block] = [Table(rows) for rows in tables if rows[1:]]
    if rows := _conflict(narrator, 50):
        blocks += Prose(CONFLICT), Table(rows)
    return blocks


def steps_latex(explanation: Explanation) -> str:
    blocks = step_blocks(explanation)
    for line in Narrator(explanation).ending():
        blocks.append(Prose(line) if explanation.diagnostics else Code(line))
    return as_latex(blocks)


def _algorithm_w(narrator: Narrator, longest: int) -> _Rows:
    program = narrator.explanation.program
    rows: _Rows = [("#", "rule", "expression", "step")]
    before: list[str] = []
    for number, step in enumerate(narrator.steps(), 1):
        said = narrator.sentence(step)
        if step.action in FAILURES:
            tried = f"unify {narrator.equation(step.equation)}\n" if step.equation else ""
            said = f"{tried}{step.action}: {said}"
        elif step.unifier:
            clauses = narrator.clauses(step.substitution)
            said += f"\nunifier [{', '.join(narrator.clauses(step.unifier))}]"
            said += f"\nσ = [{', '.join(_abridged(clauses, before))}]"
            before = clauses
        elif step.action == "unify":
            said += "\nunifier [], so σ is unchanged"
        rows.append((str(number), step.rule, written(program, step.node, longest), said))
    return rows


def _tables(narrator: Narrator, longest: int) -> tuple[_Rows, _Rows]:
    """The textbook's first two: the variable of each expression, and its equations."""
    explanation = narrator.explanation
    named = sorted(
        explanation.variables, key=lambda row: not narrator.type(row[1]).startswith("t_")
    )
    names = [(written(explanation.program, n, longest), narrator.type(x)) for n, x in named]
    equations = _equations(narrator, explanation.equations, longest)
    return [("Expression", "Type variable"), *names], equations


def _equations(
    narrator: Narrator, rows: Sequence[tuple[tree.Node, Equation]], longest: int
) -> _Rows:
    found: _Rows = [("Expression", "Equations")]
    for previous, (node, equation) in zip([None, *[node for node, _ in rows]], rows):
        source = "" if node is previous else written(narrator.explanation.program, node, longest)
        found.append((source, narrator.equation(equation)))
    return found


def _conflict(narrator: Narrator, longest: int) -> _Rows:
    rows = narrator.explanation.conflict() if narrator.explanation.diagnostics else ()
    return _equations(narrator, rows, longest) if rows else []


def _states(narrator: Narrator) -> list[State]:
    return [
        State(
            step.action,
            narrator.sentence(step),
            [*map(narrator.equation, step.pending)] if step.equation or step.pending else None,
            narrator.clauses(step.substitution),
        )
        for step in narrator.steps()
    ]


def _abridged(clauses: list[str], before: list[str]) -> list[str]:
    """A long substitution by the clauses that have just changed."""
    changed = [clause for clause in clauses if clause not in before]
    if len(clauses) <= _MOST_CLAUSES or len(changed) == len(clauses):
        return clauses
    return [*changed, f"({len(clauses) - len(changed)} unchanged)"]
