"""Checking a program's phrases in turn, and carrying on after one that has no type."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import takewhile
from typing import TYPE_CHECKING

from hm import tree
from hm.base.collector import collector_paused
from hm.base.errors import Diagnostic, Span
from hm.base.frozen import frozen, replace
from hm.base.limits import Limits, OverBudget
from hm.checking.notes import Memos, Notes
from hm.diagnostics.holes import Goal, report
from hm.diagnostics.phrasing import Phrasing
from hm.engine.descriptions import Entry, Functor, Item, Structure
from hm.engine.environment import Environment
from hm.engine.modes import Algorithm, Mode
from hm.engine.phrases import infer_phrase, starter
from hm.engine.problems import Problem, Rejected
from hm.engine.stamps import stamp
from hm.program import Program, first_environment
from hm.traversal import EXPRESSIONS, OF_MODULES, moved
from hm.types.schemes import Scheme
from hm.types.terms import variables
from hm.types.unification import type_budget
from hm.validation import validate

if TYPE_CHECKING:
    from hm.checking.matches import MatchChecker


@frozen
class Checked:
    """What came of one phrase. Its spans, and its `warnings`', are `shift` lines out of date."""

    phrase: tree.Phrase
    before: Environment
    after: Environment
    items: Sequence[Item] = ()
    scheme: Scheme | None = None
    warnings: Sequence[Diagnostic] = ()
    structural: Sequence[tuple[tree.Node, str]] = ()
    is_weak: bool = False  # whether it has to do with weak variables
    failure: Problem | None = None
    shift: int = 0
    holes: Sequence[Goal] = ()
    is_doubtful: bool = False  # whether it uses a name whose type is not known
    memos: Memos | None = None  # of the definitions in its modules
    further: Sequence[Problem] = ()  # after the `failure`, one for each other such definition
    twin: tree.Phrase | None = None  # the equal phrase that a parser gave last, and may give again

    @property
    def failed(self) -> bool:
        return self.failure is not None

    @property
    def has_errors(self) -> bool:
        """Whether it has an error that leaves it a type, such as a hole."""
        return any(each.severity == "error" for each in self.warnings)

    @property
    def span(self) -> Span | None:
        return self.phrase.span and self.phrase.span.shifted(self.shift)

    def schemes(self) -> list[Scheme]:
        """Those of the values that it declares, in functors too, or its own."""
        found, stack = (
            list(filter(None, [self.scheme])),
            [item.meaning for item in self.items if not item.alias],
        )
        while stack:
            meaning = stack.pop()
            if isinstance(meaning, Entry):
                found.append(meaning.scheme)
            elif isinstance(meaning, Structure):
                stack += [item.meaning for item in meaning.items if not item.alias]
            elif isinstance(meaning, Functor):
                stack.append(meaning.result.module)
        return found

    def placed(self) -> tree.Phrase:
        """The phrase with its spans up to date."""
        return moved(self.phrase, self.shift)


class Checker:
    """`stopped` says that a limit was reached, after which no phrase is to be checked."""

    def __init__(
        self, program: Program, mode: Mode, algorithm: Algorithm, limits: Limits, has_doubts: bool
    ) -> None:
        self.program, self.mode, self.limits = program, mode, limits
        self.start = starter(algorithm, mode, limits)
        self.stopped = False
        self._has_doubts = has_doubts  # a well-typed program never needs to recover

    def check_all(self) -> list[Checked]:
        done: list[Checked] = []
        environment = first_environment(self.program)
        origin = environment.supply.origin
        with collector_paused():
            for phrase in takewhile(lambda _: not self.stopped, self.program.phrases):
                try:
                    done.append(self.check(phrase, environment, len(done)))
                except (AttributeError, LookupError, TypeError, AssertionError):
                    validate(phrase)  # a parsed tree is trusted, but it may have been changed
                    raise
                if (environment := done[-1].after).supply.origin != origin:
                    supply = environment.supply._replace(origin=origin)
                    environment = replace(environment, supply=supply)
        return done

    def check(
        self,
        phrase: tree.Phrase,
        before: Environment,
        number: int | None,
        memos: Memos | None = None,
    ) -> Checked:
        """With a `number`, a declaration makes its stamps from an origin of its own. After an edit
        it can then make them again, and they clash with those of no other phrase.
        """
        if number is not None and not (
            type(phrase) is tree.Definition or type(phrase) in EXPRESSIONS
        ):
            supply = before.supply._replace(origin=stamp(before.supply.origin, number))
            before = replace(before, supply=supply)
        memos = (memos or {}) if type(phrase) in OF_MODULES else None
        w = self.start(before, notes := self._notes(memos))
        try:
            after, items, scheme = infer_phrase(w, phrase)
        except Rejected as rejected:
            from hm.checking.recovery import Salvage, salvaged
            from hm.diagnostics.origins import as_solved

            self._has_doubts = True
            rest = Salvage(None if memos is None else {**memos, **notes.memos})
            after, items, _ = salvaged(phrase, before, self.mode, self.limits, rest)
            w.solver.budget = type_budget(self.limits)
            try:
                failure = as_solved(rejected.problem, w)
            except OverBudget as over:
                return self._stop(phrase, before, over)
            checked = Checked(phrase, before, after, items, is_weak=True, failure=failure)
            return replace(
                checked, memos=None if memos is None else rest.memos, further=rest.problems[1:]
            )
        except OverBudget as over:
            return self._stop(phrase, before, over)
        if notes.is_on_trust:  # nothing is known of its constructors and labels
            notes.matchers, notes.structural = {}, []
        warnings = (
            self._matches.check(notes.matchers.values(), notes.constructors, after)
            if notes.matchers and (phrase.span or not self.program.links.imports)
            else []
        )
        if notes.frozen and phrase.span:
            from hm.diagnostics.warnings import frozen as warning

            warnings += [warning(each, Phrasing(self.program)) for each in notes.frozen]
        goals: list[Goal] = []
        if notes.holes:
            goals, errors = report(notes.holes, w.solver, Phrasing(self.program))
            warnings += errors
        if notes.ambiguous:
            from hm.diagnostics.messages import describe

            # A variable in a hole's type is undecided only because the hole is not filled yet.
            in_holes = {x for goal in goals for x in variables(goal.type)}
            undecided = [p for p in notes.ambiguous if p.types[0] not in in_holes]
            warnings += [describe(p, Phrasing(self.program), before) for p in undecided]
        is_weak = bool(w.solver.weak or after.solutions.pending or before.solutions.pending)
        return Checked(
            phrase,
            before,
            after,
            items,
            scheme,
            warnings,
            notes.structural,
            is_weak,
            holes=goals,
            is_doubtful=notes.doubts > 0,
            memos=None if memos is None else notes.memos,
        )

    def _notes(self, memos: Memos | None) -> Notes:
        if not self._has_doubts:
            return Notes(memos)
        from hm.checking.doubts import Doubts

        return Doubts(memos)

    @cached_property
    def _matches(self) -> MatchChecker:
        from hm.checking.matches import MatchChecker

        return MatchChecker(self.limits, self.program.notation)

    def _stop(self, phrase: tree.Phrase, before: Environment, over: OverBudget) -> Checked:
        self.stopped = True
        return Checked(
            phrase, before, before, warnings=[replace(over.diagnostics[0], span=phrase.span)]
        )
