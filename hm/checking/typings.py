"""The type of every node of a program, recorded by watching the rules."""

from __future__ import annotations

from hm import tree
from hm.base.limits import Budget, Limits, OverBudget, collector_paused
from hm.checking.recovery import salvaged
from hm.engine import classes
from hm.engine.environment import Environment
from hm.engine.inference import Inference
from hm.engine.modes import Mode
from hm.engine.problems import Rejected
from hm.engine.rules import Bound, Scope, Step
from hm.engine.solver import Solver
from hm.program import Program
from hm.types.schemes import Scheme
from hm.types.terms import PRODUCT, Type, parts_of, product, rewrite
from hm.types.unification import type_budget


class _Watcher(Inference):
    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        super().__init__(environment, mode, budget)
        self.types: dict[int, Type] = {}
        self.arguments: dict[int, list[Type]] = {}

    def infer(self, node: tree.Expression, scope: Scope) -> Step:
        found = self.types[id(node)] = yield super().infer(node, scope)
        self._note_arguments(node)
        return found

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step:
        self.types[id(node)] = yield super().pattern(node, subject, bound)
        self._note_arguments(node)
        return subject

    def _note_arguments(self, node: tree.Node) -> None:
        """What stands for all of a constructor's arguments has no rule of its own."""
        if isinstance(node, tree.Construct | tree.ConstructPattern):
            for written in node.arguments:
                if isinstance(written, tree.Tuple | tree.TuplePattern):
                    self.types[id(written)] = product(*[self.types[id(i)] for i in written.items])
                self.types.setdefault(id(written), product())

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Type:
        if not scheme.variables:
            return scheme.body
        fresh = self.arguments[id(node)] = [self.fresh() for _ in scheme.variables]
        return classes.instantiate(self, node, scheme, fresh)


class Typings:
    """By each node's identity: its type, and for a use of a scheme, the types put in it."""

    def __init__(self, program: Program, mode: Mode, limits: Limits) -> None:
        self.types: dict[int, Type] = {}
        self.arguments: dict[int, tuple[Type, ...]] = {}
        with collector_paused():
            self._record(program, mode, limits)

    def _record(self, program: Program, mode: Mode, limits: Limits) -> None:
        budget = type_budget(limits)
        environment = program.environment
        watchers = []
        for phrase in program.phrases:
            w = _Watcher(environment, mode, budget)
            try:
                environment = w.phrase(phrase).environment
                watchers.append(w)
            except Rejected:
                environment = salvaged(phrase, environment, mode, limits).environment
            except OverBudget:
                break
        last = Solver(environment.solved, environment.next_number, budget)
        for w in watchers:
            # One walk for all of a phrase's types, since they share most of their parts.
            arguments = [product(*types) for types in w.arguments.values()]
            whole: Type = product(*w.types.values(), *arguments)
            for solver in (w.solver, last):
                whole = rewrite(whole, lambda x: x, {}, solver.resolve)
            final = iter(parts_of(whole, PRODUCT))
            self.types.update(zip(w.types, final))
            self.arguments.update(zip(w.arguments, [parts_of(t, PRODUCT) for t in final]))
