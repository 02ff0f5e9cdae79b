"""Running the typing rules again on a program with small changes, to see what they would mend."""

from __future__ import annotations

import enum
from collections.abc import Container, Mapping

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget
from hm.engine.environment import Environment
from hm.engine.inference import NO_LOCALS, RULES, Inference, Outcome
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse, Problem, Rejected
from hm.engine.rules import Scope, Step
from hm.engine.value_restriction import Restriction
from hm.types.terms import Type, TypeVar

# Named variables are weak, so what a trial learns of them outlasts every `let`.
FOUND, WANTED = TypeVar("found"), TypeVar("wanted")


class Cut(enum.Enum):
    HOLE = enum.auto()  # the expression is gone, and any type fits in its place
    DETACHED = enum.auto()  # it is still checked, but its type is cut off from its context


Cuts = Mapping[int, Cut]  # by the identity of the expression

HOLE = tree.Var("_")
"""Stands for a hole inside a replacement."""


class Trial(Inference):
    """An inference that makes `cuts`, and collects problems where another would stop."""

    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        super().__init__(environment, mode, budget)
        self.problems: list[Problem] = []
        self.visited = 0
        self.cuts: Cuts = {}
        self.generalized: Container[int] = ()  # right-hand sides to generalize regardless

    def phrase(self, node: tree.Phrase, scope: Scope = NO_LOCALS) -> Outcome:
        before = self.environment
        try:
            return super().phrase(node, scope)
        except Rejected as rejected:  # a fault in a declaration, which leaves nothing to go on with
            self.fail(rejected.problem)
            return Outcome(
                replace(before, solved=self.solver.lasting(), next_number=self.solver.next)
            )

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        self.visited += 1
        cut = self.cuts.get(id(node))
        if cut is Cut.HOLE or node is HOLE:
            return self.fresh()
        return self._detached(node, scope) if cut else RULES[type(node)](self, node, scope)

    def _detached(self, node: tree.Expression, scope: Scope) -> Step:
        self.solver.unify(FOUND, (yield RULES[type(node)](self, node, scope)))
        return WANTED

    def fail(self, problem: Problem) -> Type:
        if not (self.cuts and isinstance(problem, Misuse) and problem.fault is Fault.AMBIGUOUS):
            self.problems.append(problem)
        return self.fresh()

    def assigns(self, target: tree.Var, scope: Scope) -> None:
        if not self.generalized:
            super().assigns(target, scope)

    def restriction(
        self, value: tree.Expression, assigned: bool, scope: Scope, mode: Mode
    ) -> Restriction | None:
        return (
            None
            if id(value) in self.generalized
            else super().restriction(value, assigned, scope, mode)
        )
