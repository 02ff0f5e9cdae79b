"""Carrying on after a phrase that has no type, without errors that only follow from it."""

from __future__ import annotations

from collections.abc import Reversible

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits
from hm.engine.environment import Environment
from hm.engine.inference import Inference, Outcome
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse, Problem
from hm.program import Program
from hm.traversal import defined_by, free_names, walk
from hm.types.schemes import Scheme, free_variables
from hm.types.terms import TypeVar

_ANYTHING = Scheme((TypeVar("anything"),), TypeVar("anything"))
_MOST_ERRORS = 50


class Recovery:
    """One program's errors so far. `history` is its well-typed phrases."""

    def __init__(
        self,
        program: Program,
        mode: Mode,
        limits: Limits,
        history: Reversible[tuple[tree.Phrase, Environment, Outcome]],
    ) -> None:
        self.program, self.mode, self.limits, self.history = program, mode, limits, history
        self.work = Budget(limits.blame_work, "the search for the mistake ran out of work")
        self._errors = 0
        self._doubtful: set[str] = set()  # values whose types rest on a broken definition
        self._missing: set[str] = set()  # names already reported, or lost with a broken declaration

    @property
    def exhausted(self) -> bool:
        return self._errors >= _MOST_ERRORS

    def diagnose(
        self, phrase: tree.Phrase, before: Environment, w: Inference, problem: Problem
    ) -> list[Diagnostic]:
        """The errors in `phrase`, which `w` left at `problem`."""
        from hm.diagnostics.blame import Blame

        found = Blame(self.program, self.mode, self.limits, self.work, self._is_news).errors(
            phrase, before, w, problem, self.history
        )
        found = found[: _MOST_ERRORS - self._errors]
        self._errors += len(found)
        if self.exhausted:
            found[-1] = replace(
                found[-1], notes=(*found[-1].notes, f"hm stops after {_MOST_ERRORS} errors")
            )
        return found

    def _is_news(self, problem: Problem) -> bool:
        unbound = (Fault.UNBOUND_NAME, Fault.UNBOUND_CONSTRUCTOR, Fault.UNBOUND_TYPE)
        if not isinstance(problem, Misuse) or problem.fault not in unbound:
            return True
        news = problem.name not in self._missing
        self._missing.add(problem.name)
        return news

    def skip(self, phrase: tree.Phrase, before: Environment) -> Outcome:
        """What a broken phrase leaves."""
        if isinstance(phrase, tree.Definition):
            self._doubtful.update(binder.name for binder in defined_by(phrase))
        elif isinstance(phrase, tree.TypeDefinition | tree.Variant):
            self._missing.update(
                n.name for n in walk(phrase) if isinstance(n, tree.DataType | tree.Variant)
            )
        return Outcome(poisoned(phrase, before), {})

    def vet(self, phrase: tree.Phrase, outcome: Outcome) -> Outcome:
        """`outcome` without the types that a broken definition may have left too general."""
        if not self._doubtful:
            return outcome
        affected = not self._doubtful.isdisjoint(free_names(phrase))
        self._doubtful -= outcome.names.keys()
        if not affected:
            return outcome
        environment, sure = outcome.environment, {}
        for name, scheme in outcome.names.items():
            if scheme.body.newest < 0:
                sure[name] = scheme
            else:
                self._doubtful.add(name)
                if free_variables(scheme):
                    environment = environment.declare(name, _ANYTHING)
        scheme_is_sure = outcome.scheme is not None and outcome.scheme.body.newest < 0
        return Outcome(environment, sure, outcome.scheme if scheme_is_sure else None)


def poisoned(phrase: tree.Phrase, environment: Environment) -> Environment:
    """`environment` with the names of a broken definition at a type that fits every use."""
    if isinstance(phrase, tree.Definition):
        for binder in defined_by(phrase):
            environment = environment.declare(binder.name, _ANYTHING)
    return environment
