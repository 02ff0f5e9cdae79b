"""The type of every node of a program, recorded by watching the rules."""

from __future__ import annotations

from hm import tree
from hm.diagnostics.recovery import poisoned
from hm.environment import Environment
from hm.inference import Inference
from hm.limits import Budget, Limits, OverBudget, collector_paused
from hm.modes import Mode
from hm.problems import Rejected
from hm.program import Program
from hm.rules import Bound, Scope, Step
from hm.schemes import Scheme
from hm.types import PRODUCT, Type, TypeApp, rewrite
from hm.unification import type_budget


class _Watcher(Inference):
    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        super().__init__(environment, mode, budget)
        self.types: dict[int, Type] = {}
        self.arguments: dict[int, list[Type]] = {}

    def infer(self, node: tree.Expression, scope: Scope) -> Step:
        found = self.types[id(node)] = yield super().infer(node, scope)
        if isinstance(
            node, tree.Construct
        ):  # the tuple around its arguments has no rule of its own
            for written in node.arguments:
                if isinstance(written, tree.Tuple) and all(
                    id(item) in self.types for item in written.items
                ):
                    self.types[id(written)] = TypeApp(
                        PRODUCT, tuple([self.types[id(i)] for i in written.items])
                    )
        return found

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step:
        self.types[id(node)] = subject
        yield super().pattern(node, subject, bound)
        if isinstance(node, tree.ConstructPattern):
            for written in node.arguments:
                if isinstance(written, tree.TuplePattern) and all(
                    id(item) in self.types for item in written.items
                ):
                    self.types[id(written)] = TypeApp(
                        PRODUCT, tuple([self.types[id(i)] for i in written.items])
                    )
        return subject

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Type:
        if not scheme.variables:
            return scheme.body
        fresh = self.arguments[id(node)] = [self.fresh() for _ in scheme.variables]
        return scheme.at(fresh)


class Typings:
    """By each node's identity: its type, and for a use of a scheme, the types put in it."""

    def __init__(self, program: Program, mode: Mode, limits: Limits) -> None:
        self.types: dict[int, Type] = {}
        self.arguments: dict[int, tuple[Type, ...]] = {}
        with collector_paused():
            self._record(program, mode, type_budget(limits))

    def _record(self, program: Program, mode: Mode, budget: Budget) -> None:
        environment = program.environment
        watchers = []
        for phrase in program.phrases:
            w = _Watcher(environment, mode, budget)
            try:
                environment = w.phrase(phrase).environment
                watchers.append(w)
            except Rejected:
                environment = poisoned(phrase, environment)
            except OverBudget:
                break
        later: dict[int, Type] = {}
        alive = []  # `later` is keyed by identity
        for w in watchers:
            own: dict[int, Type] = {}

            def final(t: Type, w: _Watcher = w, own: dict[int, Type] = own) -> Type:
                alive.append(rewrite(t, lambda x: x, own, w.resolve))
                return rewrite(alive[-1], lambda x: x, later, environment.resolve)

            self.types.update({node: final(t) for node, t in w.types.items()})
            self.arguments.update({node: tuple(map(final, ts)) for node, ts in w.arguments.items()})
