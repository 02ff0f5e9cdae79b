"""The errors of one ill-typed phrase, each pointing at its likeliest mistake."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits, OverBudget
from hm.diagnostics import polymorphism
from hm.diagnostics.conflicts import conflict_error
from hm.diagnostics.evidence import Evidence
from hm.diagnostics.fixes import Verify, mends, offered, syntax_fixes
from hm.diagnostics.guesses import LOSSY, Place
from hm.diagnostics.messages import describe, near_names
from hm.diagnostics.origins import Observation
from hm.diagnostics.phrasing import Phrasing
from hm.diagnostics.search_scope import (
    LARGEST_PHRASE,
    CheckedPhrase,
    Focus,
    size,
    surroundings,
    units_for,
)
from hm.diagnostics.site import Role, Site, Unit
from hm.diagnostics.suspects import Suspect
from hm.engine.environment import Environment
from hm.engine.modes import Mode
from hm.engine.phrases import start
from hm.engine.problems import Fault, Mismatch, Misuse, Problem
from hm.program import Program
from hm.types.unification import type_budget

_MOST_IN_A_PHRASE = 10
_PLAUSIBLE = 0.02  # from this probability on, an earlier definition is shown beside its use


class Blame:
    """Serves a whole program. `is_news` turns down a problem that has already been reported."""

    def __init__(
        self,
        program: Program,
        mode: Mode,
        limits: Limits,
        is_news: Callable[[Problem], bool],
        verify: Verify,
    ) -> None:
        self.phrasing = Phrasing(program)
        self.mode, self.limits, self.is_news, self.verify = mode, limits, is_news, verify
        self.work = Budget(limits.blame_work, "the search for the mistake ran out of work")
        self._checking = Budget(limits.blame_work, "trying fixes ran out of work")
        self._explained: set[int] = set()  # later phrases that fail for a mistake already found
        self._found: list[Diagnostic] = []
        self._handled = 0

    def with_fixes(self, error: Diagnostic) -> Diagnostic:
        """A syntax error, with what would mend it."""
        return replace(error, fixes=syntax_fixes(self.phrasing, error, self.verify, self._checking))

    def errors(
        self, done: Sequence[CheckedPhrase], index: int, problem: Problem
    ) -> list[Diagnostic]:
        """The independent errors in a phrase. With no work left to search, just its `problem`."""
        self._found, self._handled, checked = [], 0, done[index]
        if index in self._explained:
            return []
        phrase, before = checked.phrase, checked.before
        declares = isinstance(phrase, tree.TypeDefinition | tree.Variant)
        refused = isinstance(problem, Misuse) and problem.fault is Fault.NOT_COPYABLE
        shift = checked.span.line - phrase.span.line if checked.span and phrase.span else 0
        with suppress(OverBudget):
            if declares or refused or self.work.left <= 0:
                pass
            elif size(phrase, LARGEST_PHRASE) <= LARGEST_PHRASE:
                self._examine(units_for(done, index, self.phrasing.text))
            else:
                self._examine_large(checked.placed(), before, _moved(problem, shift))
        if not self._handled:
            self._report_plainly(_moved(problem, shift), before)
        return self._found

    def _examine_large(self, phrase: tree.Phrase, before: Environment, problem: Problem) -> None:
        def examine(unit: Unit) -> bool:
            with suppress(OverBudget):
                self._examine([unit])
            return self._handled > 0

        focus = Focus(surroundings(phrase, problem.node), examine)
        focus.run(start(self.mode, type_budget(self.limits), before, focus), phrase)
        for other in focus.problems[:_MOST_IN_A_PHRASE]:
            self._report_plainly(other, before)

    def _examine(self, units: list[Unit]) -> None:
        site = Site(units, self.mode, self.limits, self.work)
        seen = Observation(site)
        for problem in seen.problems:
            left = [p for p in seen.problems if id(p.node) not in site.ignored]
            if id(problem.node) in site.ignored or self._handled == _MOST_IN_A_PHRASE:
                continue
            if isinstance(problem, Mismatch) and id(problem.node) in site.unit_of:
                error = self._conflict(site, seen, left)
                if self._follows(error.span) or self._found[0].code == "unbound":
                    self._found.append(error)
                self._handled += 1
            elif self._report_plainly(problem, site.failing.before):
                self._mend_misuse(site, problem, left)
            site.ignored.add(id(problem.node))

    def _follows(self, span: Span | None) -> bool:
        """A phrase's first error is its surest, so no later conflict may be told before it."""
        first = self._found[0].span if self._found else None
        return not (first and span) or span[:2] >= first[:2]

    def _report_plainly(self, problem: Problem, environment: Environment) -> bool:
        self._handled += 1
        if is_news := self.is_news(problem):
            self._found.append(describe(problem, self.phrasing, environment))
        return is_news

    def _mend_misuse(self, site: Site, problem: Problem, problems: list[Problem]) -> None:
        if id(problem.node) not in site.unit_of or self._found[-1].code in (
            "unsupported",
            "syntax",
        ):
            return
        unbound = isinstance(problem, Misuse) and problem.fault is Fault.UNBOUND_NAME
        near = (
            near_names(problem, problem.environment or site.failing.before, self.phrasing.notation)
            if unbound and isinstance(problem, Misuse)
            else []
        )
        places = [Place(site, self.phrasing, problem.node, near=near)]
        places += [
            Place(site, self.phrasing, n)
            for n in site.ancestors(problem.node)[1 : 1 if unbound else 3]
        ]
        found = [
            m
            for m in mends(site, self.phrasing, places, len(problems))
            if m.guess.kind != "lookalike"
        ]
        found.sort(
            key=lambda m: (m.left, m.elsewhere, m.guess.kind in LOSSY, m.guess.kind != "rec")
        )
        fixes = offered(found, self.verify, self._checking)
        error = self._found[-1]
        notes = [n for n in error.notes if not (fixes and n.startswith("did you mean"))]
        self._found[-1] = replace(error, fixes=fixes, notes=tuple(notes))
        if fixes and fixes[0].complete:
            site.ignored.update(id(each.node) for each in problems)

    def _conflict(self, site: Site, seen: Observation, problems: list[Problem]) -> Diagnostic:
        evidence = Evidence(site, self.phrasing, seen, problems)
        shares = evidence.ranked()
        shares.sort(key=lambda pair: not self._follows(pair[0].node.span))
        ranked, found = shown(site, shares), evidence.ranked_mends(shares)
        best = ranked[0] if ranked else None
        error = polymorphism.withheld(site, self.phrasing, seen, problems)
        is_slip = any(
            not m.left
            and m.guess.kind not in (*LOSSY, "blank", "conversion", "literal", "name", "lookalike")
            for m in found
        )
        if error is None and best and not is_slip:
            error = polymorphism.monomorphic_parameter(site, self.phrasing, best)
        if error is None:
            error = conflict_error(self.phrasing, seen, evidence, best)
            error = replace(error, fixes=offered(found, self.verify, self._checking))
            blanks = [
                m.guess
                for m in found
                if m.guess.kind == "blank"
                and not m.left
                and best
                and any(m.guess.at is n for n in site.ancestors(best.node)[:2])
            ]
            if blanks and not is_slip:
                error = replace(
                    error, notes=(*error.notes, f"something is missing: {blanks[0].message}")
                )
        # A later problem is independent only if no one expression is to blame for both.
        for suspect in ranked:
            if suspect.carries or suspect is best:
                left = {id(problem.node) for problem in suspect.left_detached}
                site.ignored.update(id(p.node) for p in problems if id(p.node) not in left)
        if error.fixes and error.fixes[0].complete:
            site.ignored.update(id(each.node) for each in problems)
        if best and site.unit(best.node).role is Role.EARLIER:
            self._explained.update(set(site.elsewhere) - set(best.elsewhere))
        others = dict.fromkeys(s.node.span for s in ranked if s.node.span not in (None, error.span))
        return replace(error, suspects=tuple(filter(None, others))[:2])


def shown(site: Site, shares: list[tuple[Suspect, float]]) -> list[Suspect]:
    """The suspects in order, but with a plausible earlier definition among the first three."""
    ranked = [suspect for suspect, _ in shares]
    earlier = (
        i
        for i, (s, p) in enumerate(shares)
        if p > _PLAUSIBLE and site.unit(s.node).role is Role.EARLIER
    )
    if (place := next(earlier, 0)) > 2:
        ranked.insert(2, ranked.pop(place))
    return ranked


def _moved(problem: Problem, lines: int) -> Problem:
    span = problem.node.span
    return (
        replace(problem, node=replace(problem.node, span=span.shifted(lines)))
        if lines and span
        else problem
    )
