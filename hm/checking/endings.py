"""The end of a program: classes take their defaults, and weak variables get lasting names."""

from __future__ import annotations

from collections.abc import Sequence

from hm.base.frozen import replace
from hm.checking.phrases import Checked, Checker
from hm.engine.core.inference import Inference, Observer
from hm.engine.environment import Environment
from hm.engine.features.classes import Classes
from hm.engine.problems import Problem
from hm.engine.solutions import with_lasting_names
from hm.program import identity
from hm.types.schemes import free_variables
from hm.types.unification import type_budget


class Problems(Observer):
    def __init__(self) -> None:
        self.found: list[Problem] = []

    def failed(self, w: Inference, problem: Problem) -> None:
        from hm.diagnostics.origins import as_solved

        self.found.append(as_solved(problem, w))


def with_defaults(
    done: Sequence[Checked], checker: Checker, is_wanted: bool
) -> tuple[Environment, list[Problem]]:
    """The last environment, once the classes' defaults are taken, and each use that has none."""
    after = done[-1].after if done else checker.program.environment
    if not (is_wanted and after.solutions.pending):
        return after, []
    w = checker.start(after, problems := Problems())
    return w.feature(Classes).finish(w), problems.found


def lasting(after: Environment, done: Sequence[Checked], checker: Checker) -> Environment:
    """`after`, fit to be mixed with the environments of other programs."""
    weak = [x for c in done if c.is_weak for scheme in c.schemes() for x in free_variables(scheme)]
    if not weak:
        return after
    solutions, supply = with_lasting_names(
        after.solutions,
        after.supply,
        weak,
        lambda: (len(after.entries), identity(checker.program)),
        type_budget(checker.limits),
    )
    return replace(after, solutions=solutions, supply=supply)
