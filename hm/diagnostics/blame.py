"""The errors of one ill-typed phrase, each pointing at its likeliest mistake."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits, OverBudget
from hm.diagnostics import polymorphism
from hm.diagnostics.evidence import Evidence
from hm.diagnostics.fixes import missing_rec
from hm.diagnostics.messages import describe
from hm.diagnostics.origins import Observation, as_solved
from hm.diagnostics.sites import (
    LARGEST_PHRASE,
    Approach,
    History,
    earlier_units,
    size,
    surroundings,
)
from hm.diagnostics.story import story
from hm.diagnostics.suspects import Suspect
from hm.diagnostics.trials import Site, Unit
from hm.diagnostics.voice import Voice
from hm.diagnostics.weights import WEIGHTS
from hm.engine.environment import Environment
from hm.engine.inference import Inference
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Mismatch, Misuse, Problem
from hm.program import Program
from hm.types.unification import type_budget

_MOST_IN_A_PHRASE = 10
_LOOSE_FIXES = ("missing", "extra", "wrap", "convert", "number")  # these fit almost any clash
# The programs that the weights were fitted on use no references, so this one is not fitted.
_WEIGHTS = WEIGHTS | {"has a fix: deref": 4.0}


class Blame:
    """`work` is shared by a whole program. `is_news` turns down a problem already reported."""

    def __init__(
        self,
        program: Program,
        mode: Mode,
        limits: Limits,
        work: Budget,
        is_news: Callable[[Problem], bool],
    ) -> None:
        self.voice = Voice(program)
        self.mode, self.limits, self.work, self.is_news = mode, limits, work, is_news
        self._found: list[Diagnostic] = []
        self._handled = 0

    def errors(
        self,
        phrase: tree.Phrase,
        before: Environment,
        w: Inference,
        problem: Problem,
        history: History,
    ) -> list[Diagnostic]:
        """The independent errors in `phrase`. With no work left to search, just `problem`."""
        declares = isinstance(phrase, tree.TypeDefinition | tree.Variant)
        refused = isinstance(problem, Misuse) and problem.fault is Fault.NOT_COPYABLE
        with suppress(OverBudget):
            if declares or refused or self.work.left <= 0:
                pass
            elif size(phrase, LARGEST_PHRASE) <= LARGEST_PHRASE:
                self._examine([*earlier_units(phrase, before, history), Unit(phrase, before)])
            else:
                self._examine_large(phrase, before, problem)
        if not self._handled:
            w.solver.budget = type_budget(self.limits)
            self._report_plainly(as_solved(problem, w), before)
        return self._found

    def _examine_large(self, phrase: tree.Phrase, before: Environment, problem: Problem) -> None:
        def examine(unit: Unit) -> bool:
            with suppress(OverBudget):
                self._examine([unit])
            return self._handled > 0

        w = Approach(
            before, self.mode, type_budget(self.limits), surroundings(phrase, problem.node), examine
        )
        w.phrase(phrase)
        for other in w.problems[:_MOST_IN_A_PHRASE]:
            self._report_plainly(other, before)

    def _examine(self, units: list[Unit]) -> None:
        site = Site(units, self.mode, self.limits, self.work)
        seen = Observation(site)
        for problem in seen.problems:
            if id(problem.node) in site.ignored or self._handled == _MOST_IN_A_PHRASE:
                continue
            if isinstance(problem, Mismatch) and not problem.outside:
                self._found.append(
                    self._conflict(
                        site, seen, [p for p in seen.problems if id(p.node) not in site.ignored]
                    )
                )
                self._handled += 1
            else:
                self._report_plainly(
                    problem, units[-1].before, missing_rec(site, self.voice, problem)
                )
            site.ignored.add(id(problem.node))

    def _report_plainly(
        self, problem: Problem, environment: Environment, advice: str | None = None
    ) -> None:
        self._handled += 1
        if self.is_news(problem):
            error = describe(problem, self.voice, environment)
            self._found.append(replace(error, notes=(advice,)) if advice else error)

    def _conflict(self, site: Site, seen: Observation, problems: list[Problem]) -> Diagnostic:
        evidence = Evidence(site, self.voice, seen, problems)
        ranked = rank(evidence)
        error = polymorphism.withheld(site, self.voice, seen, problems)
        slip = any(fix.kind not in _LOOSE_FIXES for fix in evidence.fixes.values())
        if error is None and ranked and not slip:
            error = polymorphism.monomorphic_parameter(site, self.voice, ranked[0])
        error = error or story(self.voice, seen, evidence, ranked[0] if ranked else None)

        # A later problem is independent only if no one expression is to blame for both.
        for suspect in ranked:
            if suspect.carries or suspect is ranked[0]:
                left = {id(problem.node) for problem in suspect.left_detached}
                site.ignored.update(
                    id(problem.node) for problem in problems if id(problem.node) not in left
                )
        others = dict.fromkeys(
            s.node.span for s in ranked if s.node.span and s.node.span != error.span
        )
        return replace(error, suspects=tuple(others)[:2])


def rank(evidence: Evidence) -> list[Suspect]:
    """The suspects, likeliest first: by their weights, with three exceptions."""

    def score(suspect: Suspect) -> float:
        return sum(
            _WEIGHTS.get(fact, 0.0) * amount for fact, amount in evidence.facts(suspect).items()
        )

    ranked = sorted(evidence.plausible(), key=score, reverse=True)
    if ranked and isinstance(whole := ranked[0].node, tree.Collection) and not ranked[0].carries:
        # Items that disagree are better told by the odd one out than by the list.
        items = [s for s in ranked if s.clash and evidence.site.parent(s.node) is whole]
        ranked = _moved(ranked, items, 0)
    if ranked and ranked[0].left and len(evidence.problems) > 1:
        # One constant against several expressions that agree with each other is outvoted.
        constants = [s for s in ranked[:3] if isinstance(s.node, tree.Literal) and not s.left]
        ranked = _moved(ranked, constants, 0)
    if all(s.left for s in ranked[:3]):
        # Name an earlier definition if one change there does what takes several changes here.
        last = len(evidence.site.units) - 1
        earlier = [s for s in ranked[3:] if evidence.site.unit_of[id(s.node)] < last]
        ranked = _moved(ranked, [s for s in earlier if s.clash and not s.left], 2)
    return ranked


def _moved(ranked: list[Suspect], chosen: list[Suspect], place: int) -> list[Suspect]:
    """`ranked` with the first of `chosen`, if there is one, at `place`."""
    others = [s for s in ranked if not chosen or s is not chosen[0]]
    return [*others[:place], *chosen[:1], *others[place:]]
