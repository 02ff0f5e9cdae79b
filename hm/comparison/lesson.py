"""The text of `hm compare`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from hm.base.errors import Diagnostic
from hm.base.layout import table, wrap
from hm.base.limits import Limits
from hm.comparison.verdicts import LetBound, Verdict, let_bound
from hm.diagnostics.phrasing import LARGEST_TYPE, Phrasing, reason
from hm.diagnostics.rendering import render
from hm.engine.modes import Mode
from hm.evaluation.running import Runner
from hm.program import Program
from hm.types.printing import Names
from hm.types.schemes import free_variables

_MOST_NAMES = 12
_LONGEST_TYPE = 500  # characters


def lesson(
    program: Program, verdicts: Sequence[Verdict], limits: Limits, file: str, columns: int
) -> str:
    """Each mode's answer, the schemes that differ, and whether a rejection prevented a crash."""
    rows = [("mode", "verdict", "type, or why not"), *map(verdict_row, verdicts)]
    found = findings(program, verdicts, limits)
    reasons = [line for why in found.reasons for line in wrap(why, columns, "  ")]
    run = [
        *wrap(found.run, columns),
        *([render(found.failure, program.text, file)] if found.failure else ()),
    ]
    sections = (
        table(rows, columns),
        table(found.schemes, columns) if found.schemes else [],
        reasons,
        run,
    )
    return "\n\n".join(filter(None, map("\n".join, sections)))


class Findings(NamedTuple):
    """A table of the `schemes` that differ with its `reasons`, and what came of a trial `run`."""

    schemes: Sequence[Sequence[str]]
    reasons: Sequence[str]
    run: str
    failure: Diagnostic | None


def findings(program: Program, verdicts: Sequence[Verdict], limits: Limits) -> Findings:
    modes = [v.mode for v in verdicts if not _is_refusal(v)]
    return Findings(*_schemes(program, modes, limits), *_trial_run(program, verdicts, limits))


def _is_refusal(verdict: Verdict) -> bool:
    """Whether hm gave up, which says nothing about the program."""
    return verdict.error is not None and verdict.error.code in ("unsupported", "limit")


def verdict_row(verdict: Verdict) -> tuple[str, str, str]:
    if (error := verdict.error) is not None:
        return (
            verdict.mode,
            "refused" if _is_refusal(verdict) else "rejects",
            _place(error) + error.message,
        )
    lines = [
        line[:_LONGEST_TYPE] + "..." * (len(line) > _LONGEST_TYPE)
        for line in str(verdict.result).split("\n")
    ]
    shown = (
        lines
        if len(lines) <= _MOST_NAMES
        else [f"({len(lines) - 3} more definitions)", *lines[-3:]]
    )
    return verdict.mode, "accepts", "\n".join(shown)


def _place(diagnostic: Diagnostic) -> str:
    file = f"{diagnostic.source.file}:" if diagnostic.source else ""
    return f"{file}{diagnostic.span.line}:{diagnostic.span.column}: " if diagnostic.span else ""


def _schemes(
    program: Program, modes: list[Mode], limits: Limits
) -> tuple[list[Sequence[str]], list[str]]:
    def shown(bound: LetBound) -> str:
        return Names(program.notation, weak=free_variables(bound.scheme)).show(
            bound.scheme, LARGEST_TYPE
        )

    by_name = zip(*[let_bound(program, mode, limits) for mode in modes])
    differing = list(
        islice((row for row in by_name if len(set(map(shown, row))) > 1), _MOST_NAMES + 1)
    )
    if not differing:
        return [], []
    more = differing[_MOST_NAMES:]
    differing = sorted(differing[:_MOST_NAMES], key=lambda row: row[0].binding.span or ())
    alike: dict[tuple[str, ...], list[str]] = {}  # modes that agree on every name share a column
    for index, mode in enumerate(modes):
        alike.setdefault(tuple(shown(row[index]) for row in differing), []).append(mode)
    heading = ["name", *[", ".join(group) for group in alike.values()]]
    rows: list[Sequence[str]] = [heading, *zip([row[0].name for row in differing], *alike)]
    rows += [["(and more)", *[""] * len(alike)]] * bool(more)
    return rows, [*_reasons(Phrasing(program), modes, differing)]


def _reasons(
    phrasing: Phrasing, modes: list[Mode], rows: list[tuple[LetBound, ...]]
) -> Iterator[str]:
    """Why each name has fewer quantified variables in some modes than in another."""
    if never := [mode for mode in modes if mode in (Mode.CHECKED, Mode.MONO)]:
        yield f"Nothing is generalized in {' or '.join(never)}."
    for row in rows:
        most = max(len(bound.scheme.variables) for bound in row)
        held = {
            mode: bound.restriction
            for mode, bound in zip(modes, row)
            if bound.restriction and mode not in never and len(bound.scheme.variables) < most
        }
        if held:
            why = reason(
                next(iter(held.values())), Mode.POLY, phrasing.name(row[0].binding.value), phrasing
            )
            yield f"`{row[0].name}` is not generalized in {' or '.join(held)}, because {why}."


def _trial_run(
    program: Program, verdicts: Sequence[Verdict], limits: Limits
) -> tuple[str, Diagnostic | None]:
    if len(verdicts) < 2 or [v.mode for v in verdicts if v.error is None] != [Mode.UNRESTRICTED]:
        return "", None
    outcome = Runner(program, limits).run(program.phrases, program.language.prerequisites(program))
    failure = outcome.failure
    if failure is None:
        gave = f" and gave `{outcome.text}`" if outcome.text else ""
        said = f"This run was harmless{gave}: the rejection is conservative."
    elif failure.code == "stuck":
        said = "It went wrong, so the rejection prevented a crash:"
    elif failure.code in ("limit", "unsupported"):
        said = "It met no type error, but it was cut short, which settles nothing:"
    else:
        said = "It met no type error, only an ordinary failure: the rejection is conservative."
    return f"Only unrestricted accepts this program, so hm ran it. {said}", failure
