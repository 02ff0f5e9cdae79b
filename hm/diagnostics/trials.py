"""Running the typing rules again on a program with small changes, to see what they would mend."""

from __future__ import annotations

import enum
from collections.abc import Container, Mapping

from hm import tree
from hm.base.frozen import replace
from hm.engine.core.inference import (
    NO_LOCALS,
    Expected,
    Inference,
    Observer,
    Rule,
    Scope,
    Step,
)
from hm.engine.modes import Restriction
from hm.engine.phrases import Outcome, infer_phrase
from hm.engine.problems import Fault, Misuse, Problem, Rejected
from hm.types.terms import Type, TypeVar

# Named variables are weak, so what a trial learns of them outlasts every `let`.
FOUND, WANTED = TypeVar("found"), TypeVar("wanted")


class Cut(enum.Enum):
    HOLE = enum.auto()  # the expression is gone, and any type fits in its place
    DETACHED = enum.auto()  # it is still checked, but its type is cut off from its context


Cuts = Mapping[int, Cut]  # by the identity of the expression

HOLE = tree.Var("_")
"""Stands for a hole inside a replacement."""


class Trial(Observer):
    """Watches an inference, makes `cuts` in it, and collects problems where another would stop."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.visited = 0
        self.cuts: Cuts = {}
        self.unrestricted: Container[int] = ()  # right-hand sides to generalize regardless
        self.resolutions: dict[int, object] = {}  # what each constructor or record means

    def run(self, w: Inference, node: tree.Phrase, scope: Scope = NO_LOCALS) -> Outcome:
        before = w.environment
        try:
            return infer_phrase(w, node, scope)
        except Rejected as rejected:  # a fault in a declaration, which leaves nothing to go on with
            w.fail(rejected.problem)
            solutions = before.solutions._replace(types=w.solver.lasting())
            supply = before.supply.at_least(w.solver.next)
            return Outcome(replace(before, solutions=solutions, supply=supply))

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step | Type:
        self.visited += 1
        cut = self.cuts.get(id(node))
        if cut is Cut.HOLE or node is HOLE:
            return w.fresh()
        found = rule(w, node, scope, expected)
        return self._detached(w, found) if cut else found

    def _detached(self, w: Inference, rule: Step | Type) -> Step:
        w.solver.unify(FOUND, (yield rule))
        return WANTED

    def restricted(self, value: tree.Expression, why: Restriction | None) -> Restriction | None:
        return None if id(value) in self.unrestricted else why

    def resolved(self, node: tree.Node, description: object) -> None:
        self.resolutions[id(node)] = description

    def failed(self, w: Inference, problem: Problem) -> None:
        """A problem does not count if it is only the trial's own change that causes it."""
        fault = problem.fault if isinstance(problem, Misuse) else None
        if not (
            (self.cuts and fault is Fault.AMBIGUOUS)
            or (self.unrestricted and fault is Fault.ASSIGNS_POLYMORPHIC)
        ):
            self.problems.append(problem)
