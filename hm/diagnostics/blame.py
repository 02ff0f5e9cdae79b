"""The errors of one ill-typed phrase, each pointing at its likeliest mistake."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from hm import tree
from hm.base.errors import Diagnostic, Fix, Span
from hm.base.frozen import replace
from hm.base.limits import Limits, OverBudget, Yielding
from hm.diagnostics import polymorphism
from hm.diagnostics.conflicts import conflict_error
from hm.diagnostics.declarations import at_weak_definition, with_abstraction
from hm.diagnostics.evidence import Evidence
from hm.diagnostics.fixes import Verify, mends, offered, repaired, verified
from hm.diagnostics.guesses import Adviser, Place
from hm.diagnostics.likelihood import likely
from hm.diagnostics.messages import describe, near_names
from hm.diagnostics.origins import Observation
from hm.diagnostics.phrasing import Phrasing
from hm.diagnostics.remedies import other_mode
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
_BY_MODE = ("not-polymorphic", "mismatch", "signature", "less-general")  # another mode may accept
_FOR_MISUSE = ("rec", "spelling", "parentheses", "tuple", "separator")  # kinds of guess
_WORTH_NAMING = 0.02  # a suspect that is less likely is not shown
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
        gives_way: Callable[[], bool],
    ) -> None:
        self.phrasing = Phrasing(program)
        self.mode, self.limits, self.is_news, self.verify = mode, limits, is_news, verify
        self.work = Yielding(limits.blame_work, "the search ran out of work", gives_way)
        self._checking = Yielding(limits.blame_work, "trying fixes ran out of work", gives_way)
        self._explained: set[int] = set()  # later phrases that fail for a mistake already found
        self._found: list[Diagnostic] = []
        self._handled = 0

    def with_fixes(self, error: Diagnostic) -> Diagnostic:
        """An error that may be a slip of syntax, with what would mend it."""
        is_mended = any(fix.complete for fix in error.fixes)
        is_eligible = error.code in ("syntax", "unbound", "arity") and not is_mended
        return repaired(self.phrasing, error, self.verify, self._checking) if is_eligible else error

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
        if isinstance(problem, Misuse) and problem.fault is Fault.DECLARED_LATER and self._found:
            self._found[0] = at_weak_definition(self._found[0], done[: index + 1])
        found = [with_abstraction(self.with_fixes(e), done[: index + 1]) for e in self._found]
        return [*filter(_is_a_misspelling, found)][:1] or found

    def plainly(self, checked: CheckedPhrase, problems: Sequence[Problem]) -> list[Diagnostic]:
        """Each of a phrase's `problems` as it stands, without even a look for similar names."""
        now, then = checked.span, checked.phrase.span
        return [
            describe(
                _moved(p, now.line - then.line if now and then else 0),
                self.phrasing,
                checked.before,
                False,
            )
            for p in problems
            if self.is_news(p)
        ]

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
        site.ignored.clear()
        if (
            self._found
            and self._found[0].code in _BY_MODE
            and (note := other_mode(site, self.phrasing))
        ):
            self._found[0] = replace(self._found[0], notes=(*self._found[0].notes, note))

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
            near_names(problem, problem.environment or site.failing.before, self.phrasing)
            if unbound and isinstance(problem, Misuse)
            else []
        )
        places = [Place(site, self.phrasing, problem.node, near=near)]
        places += [
            Place(site, self.phrasing, n)
            for n in site.ancestors(problem.node)[1 : 1 if unbound else 3]
        ]
        found = [
            m for m in mends(site, self.phrasing, places, problems) if m.guess.kind in _FOR_MISUSE
        ]
        found.sort(key=lambda m: (m.left, m.elsewhere, m.guess.kind != "rec"))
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
        ranked = shown(site, shares)
        best = ranked[0] if ranked else None
        guessed = likely(evidence, shares)
        fixes = offered(guessed, self.verify, self._checking)
        is_slip = bool(fixes) and fixes[0].complete
        # Making two constants alike would only hide that a name is used at two types.
        is_explained = is_slip and guessed[0].guess.kind != "literal"
        error = by_rule = self._by_a_rule(site, seen, problems, None if is_explained else best)
        if error is None:
            error = replace(conflict_error(self.phrasing, seen, evidence, best), fixes=fixes)
            if not is_slip:
                error = polymorphism.with_polymorphic_recursion(site, error, problems[0])
                error = replace(error, notes=(*error.notes, *_blanks(error, evidence, best)))
        # A later problem is independent only if no one expression is to blame for both.
        for suspect in ranked:
            if suspect.carries or suspect is best:
                left = {id(problem.node) for problem in suspect.left_detached}
                site.ignored.update(id(p.node) for p in problems if id(p.node) not in left)
        if error.fixes and error.fixes[0].complete:
            site.ignored.update(id(each.node) for each in problems)
        if best and site.unit(best.node).role is Role.EARLIER:
            self._explained.update(set(site.elsewhere) - set(best.elsewhere))
        named = {id(suspect) for suspect, share in shares if share >= _WORTH_NAMING and not by_rule}
        others = dict.fromkeys(s.node.span for s in ranked if id(s) in named)
        return replace(error, suspects=tuple([s for s in others if s and s != error.span][:2]))

    def _by_a_rule(
        self, site: Site, seen: Observation, problems: list[Problem], best: Suspect | None
    ) -> Diagnostic | None:
        """The error, if its cause is a rule that can be named, with only that rule's own fixes."""
        first, adviser = problems[0], self.phrasing.program.language.service(Adviser)
        assert isinstance(first, Mismatch)
        own = adviser.diagnose(Place(site, self.phrasing, first.node, first.found, first.expected))
        if own and ((fixes := self._verified(own)) or not own.fixes):
            return replace(own, fixes=fixes)
        error = (
            polymorphism.shared_variable(site, self.phrasing, problems)
            or polymorphism.withheld(site, self.phrasing, seen, problems)
            or (best and polymorphism.monomorphic_binder(site, self.phrasing, best))
        )
        return replace(error, fixes=self._verified(error)) if error else None

    def _verified(self, error: Diagnostic) -> tuple[Fix, ...]:
        with suppress(OverBudget):
            return tuple(
                filter(None, [verified(f, self.verify, self._checking) for f in error.fixes])
            )
        return ()


def _is_a_misspelling(error: Diagnostic) -> bool:
    """Whether to respell an undefined name mends the program. Its other errors then only follow."""
    fix = error.fixes[0] if error.code == "unbound" and error.fixes else None
    return bool(fix and fix.complete and fix.edits[0].span == error.span)


def _blanks(error: Diagnostic, evidence: Evidence, best: Suspect | None) -> list[str]:
    """A note on what would have to be written at the likeliest mistake, which no fix can supply."""
    near = {id(node) for node in evidence.site.ancestors(best.node)[:2]} if best else set()
    blanks = [m.guess for m in evidence.mends if m.guess.kind == "blank" and not m.left]
    if error.code == "infinite-type":  # calling a name would only hide the occurs check
        blanks = [guess for guess in blanks if not isinstance(guess.node, tree.Var)]
    return [f"something is missing: {g.message}" for g in blanks if id(g.at) in near][:1]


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
