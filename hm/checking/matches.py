"""Checking a phrase's matches for missing values and unreachable cases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.limits import Budget, Limits, OverBudget
from hm.checking.coverage import Chosen, coverage, is_one_case_each
from hm.checking.notes import Matcher
from hm.diagnostics import warnings
from hm.engine.environment import Environment
from hm.types.notation import Notation

_FREE_WORK = 500  # for each match, so that a budget never limits a program's length


class MatchChecker:
    def __init__(self, limits: Limits, notation: Notation) -> None:
        self._notation = notation
        complaint = "this match is too intricate to check for missing and unreachable cases"
        self._budget = Budget(limits.match_work, complaint)

    def check(
        self, nodes: Iterable[Matcher], chosen: Chosen, after: Environment
    ) -> list[Diagnostic]:
        found: list[Diagnostic] = []
        for node in nodes:
            if isinstance(node, (tree.Match, tree.Try)):
                cases = [(case.pattern, case.guard is not None) for case in node.cases]
            else:
                cases = [(node, False)]
            if not is_one_case_each(cases, chosen):
                found += self._warnings(node, cases, chosen)
            if type(node) is tree.Match and any(c.refutes for c in (*node.cases, *node.handlers)):
                found += self._refutations(node, chosen, after)
        return sorted(found, key=lambda warning: warning.span or ())

    def _refutations(
        self, node: tree.Match, chosen: Chosen, after: Environment
    ) -> Iterator[Diagnostic]:
        """A case that refutes must be unreachable. If any type is empty, it is trusted."""
        if any(known.declaration.variants == () for known in after.declarations.values()):
            return
        for cases in (node.cases, node.handlers):
            with suppress(OverBudget):
                rows = [(case.pattern, case.guard is not None) for case in cases]
                unreachable = coverage(rows, chosen, self._budget).unreachable
                claims = [
                    case for i, case in enumerate(cases) if case.refutes and i not in unreachable
                ]
                yield from (warnings.not_refuted(case.pattern) for case in claims)

    def _warnings(
        self, node: Matcher, cases: list[tuple[tree.Pattern, bool]], chosen: Chosen
    ) -> Iterator[Diagnostic]:
        self._budget.left = max(0, self._budget.left) + _FREE_WORK
        try:
            missing, unreachable = coverage(cases, chosen, self._budget)
        except OverBudget:
            yield Diagnostic("limit", self._budget.complaint, node.span, severity="warning")
            return
        if missing is not None and not isinstance(node, tree.Try):
            has_guards = any(is_guarded for _, is_guarded in cases)
            yield warnings.not_exhaustive(node, missing, has_guards, self._notation)
        yield from (warnings.unreachable(cases[case][0]) for case in unreachable)
