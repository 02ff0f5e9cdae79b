"""Warnings about matches that miss a value or have a case that is never reached."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.base.limits import Budget, Limits, OverBudget
from hm.diagnostics.phrasing import spoken
from hm.engine.coverage import Chosen, Head, coverage, is_one_case_each
from hm.program import Program
from hm.traversal import walk
from hm.types.constants import constant
from hm.types.notation import Notation

_FREE_WORK = 500  # for each match, so that a budget never limits a program's length
_LONGEST_EXAMPLE = 60


class MatchChecker:
    def __init__(self, limits: Limits, notation: Notation) -> None:
        self._notation = notation
        self._budget = Budget(
            limits.match_work,
            "this match is too intricate to check for missing and unreachable cases",
        )

    def check(
        self, nodes: Iterable[tree.Match | tree.Try | tree.Pattern], chosen: Chosen
    ) -> list[Diagnostic]:
        found: list[Diagnostic] = []
        for node in nodes:
            if isinstance(node, (tree.Match, tree.Try)):
                cases = [(case.pattern, case.guard is not None) for case in node.cases]
            else:
                cases = [(node, False)]
            if not is_one_case_each(cases, chosen):
                found += self._warnings(node, cases, chosen)
        return sorted(found, key=lambda warning: warning.span or ())

    def _warnings(
        self, node: tree.Node, cases: list[tuple[tree.Pattern, bool]], chosen: Chosen
    ) -> Iterator[Diagnostic]:
        what = "match" if isinstance(node, tree.Match | tree.Try) else "pattern"
        self._budget.left = max(0, self._budget.left) + _FREE_WORK
        try:
            missing, unreachable = coverage(cases, chosen, self._budget)
        except OverBudget:
            yield Diagnostic("limit", self._budget.complaint, node.span, severity="warning")
            return
        if missing is not None and not isinstance(node, tree.Try):
            guarded = ("a case with a guard does not count, since the guard may fail",) * any(
                g for _, g in cases
            )
            example = _example(iter(missing[:_LONGEST_EXAMPLE]), self._notation)
            message = f"this {what} is not exhaustive: it misses `{example}`"
            if len(missing) > _LONGEST_EXAMPLE:
                message = message.replace("misses", "misses a value that starts like")
            yield Diagnostic(
                "not-exhaustive", message, node.span, notes=guarded, severity="warning"
            )
        for case in unreachable:
            message = (
                "this case is unreachable: the cases before it take every value that it matches"
            )
            yield Diagnostic("unreachable", message, cases[case][0].span, severity="warning")


def _example(heads: Iterator[Head | None], notation: Notation) -> str:
    """The pattern that `heads` spell."""
    head = next(heads, None)
    if head is None or head.kind == "other":
        return notation.pattern("constant", "_", ())
    if head.kind in ("literal", "char"):
        return notation.pattern("constant", constant(head.key, is_char=head.kind == "char"), ())
    parts = [_example(heads, notation) for _ in range(min(head.arity, _LONGEST_EXAMPLE))]
    if isinstance(head.key, tuple):
        parts = [notation.pattern("field", label, [part]) for label, part in zip(head.key, parts)]
    return notation.pattern(head.kind, spoken(str(head.key)), parts)


def structural_labels(
    program: Program, phrases: Iterable[tree.Phrase], used: Iterable[tuple[Span | None, str]]
) -> list[Diagnostic]:
    """Where a program declares records, a label that none of them owns is likely a slip."""
    parts = (node for phrase in phrases for node in walk(phrase))
    if len(program.environment.labels) == 1 and not any(type(n) is tree.Field for n in parts):
        return []
    from hm.diagnostics.guesses import Adviser  # most programs that get a warning never need it

    remark = program.language.service(Adviser).remarks.get("undeclared-label")
    first = {label: span for span, label in reversed(list(used))}
    return [
        Diagnostic(
            "undeclared-label",
            f"no declared record has a field `{label}`, so this record is structural",
            span,
            notes=(remark,) if remark else (),
            severity="warning",
        )
        for label, span in reversed(first.items())
    ]
