"""The type of every node of a program, recorded by watching the rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import takewhile

from hm import tree
from hm.base.collector import collector_paused
from hm.base.limits import Budget, Limits, OverBudget
from hm.checking.phrases import Checker
from hm.engine import classes
from hm.engine.environment import Environment
from hm.engine.generalization import Binder, Meanings, Side
from hm.engine.inference import Inference
from hm.engine.modes import Algorithm, Mode
from hm.engine.problems import Problem, Rejected
from hm.engine.rules import Bound, Scope, Step
from hm.engine.solver import Solver
from hm.engine.value_restriction import Restriction
from hm.program import Program
from hm.traversal import binders
from hm.types.schemes import Scheme, as_scheme, free_variables, substituted
from hm.types.terms import PRODUCT, Type, parts_of, product, rewrite
from hm.types.unification import type_budget


class _Watcher(Inference):
    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        super().__init__(environment, mode, budget)
        self.types: dict[int, Type] = {}
        self.arguments: dict[int, list[Type]] = {}
        self.schemes: dict[int, Scheme] = {}  # of a use, and of a name that a `let` binds
        self.held: dict[int, Restriction] = {}
        self.visits: Counter[int] = Counter()

    def fail(self, problem: Problem) -> Type:
        """Where two uses disagree, the first wins."""
        return self.fresh()

    def generalize(
        self, node: Binder, sides: list[Side], scope: Scope, outer: int
    ) -> list[Meanings]:
        groups = super().generalize(node, sides, scope, outer)
        parts: Sequence[tree.Case | tree.Binding] = (
            node.cases if isinstance(node, tree.Match) else node.bindings
        )
        for part, side, meanings in zip(parts, sides, groups):
            for binder in binders([part.pattern]):
                self.schemes[id(binder)] = as_scheme(meanings.get(binder.name) or self.fresh())
                if side.restriction and free_variables(
                    substituted(self.schemes[id(binder)], self.solver.apply)
                ):
                    self.held[id(binder)] = side.restriction
        return groups

    def infer(self, node: tree.Expression, scope: Scope) -> Step:
        self.visits[id(node)] += 1
        found = self.types[id(node)] = yield super().infer(node, scope)
        self._note_arguments(node)
        return found

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step:
        self.visits[id(node)] += 1
        self.types[id(node)] = yield super().pattern(node, subject, bound)
        self._note_arguments(node)
        return subject

    def _note_arguments(self, node: tree.Node) -> None:
        """What stands for all of a constructor's arguments has no rule of its own."""
        if isinstance(node, tree.Construct | tree.ConstructPattern):
            for written in node.arguments:
                if isinstance(written, tree.Tuple | tree.TuplePattern):
                    self.types[id(written)] = product(
                        *[self.types.get(id(i)) or self.fresh() for i in written.items]
                    )
                self.types.setdefault(id(written), product())

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Type:
        self.schemes[id(node)] = scheme
        if not scheme.variables:
            return scheme.body
        fresh = self.arguments[id(node)] = [self.fresh() for _ in scheme.variables]
        return classes.instantiate(self, node, scheme, fresh)


class Typings:
    """By each node's identity: its type, its scheme, and for a use, the types put in that scheme.

    `phrases` come with the environments that they were inferred in, and `final` is the last one.
    """

    def __init__(
        self,
        phrases: Iterable[tuple[tree.Phrase, Environment]],
        final: Environment,
        mode: Mode,
        limits: Limits,
    ) -> None:
        self.types: dict[int, Type] = {}
        self.arguments: dict[int, tuple[Type, ...]] = {}
        self.held: dict[int, Restriction] = {}
        self.shared: set[int] = set()  # the nodes that stand in several places
        self._schemes: dict[int, tuple[Scheme, Solver]] = {}
        self._final = final
        budget = type_budget(limits)
        with collector_paused(), suppress(OverBudget):
            for phrase, before in phrases:
                w = _Watcher(before, mode, budget)
                with suppress(Rejected):
                    w.phrase(phrase)
                self._record(w)

    def _record(self, w: _Watcher) -> None:
        self.shared.update(
            key for key, visits in w.visits.items() if visits > 1 or key in self.types
        )
        # One walk for all of a phrase's types, since they share most of their parts.
        whole = product(*w.types.values(), *[product(*types) for types in w.arguments.values()])
        final = iter(
            parts_of(self._final.current(rewrite(whole, lambda x: x, {}, w.resolve)), PRODUCT)
        )
        self.types.update(zip(w.types, final))
        self.arguments.update(zip(w.arguments, [parts_of(t, PRODUCT) for t in final]))
        self._schemes |= {key: (scheme, w.solver) for key, scheme in w.schemes.items()}
        self.held |= w.held

    def scheme(self, node: tree.Node) -> Scheme:
        """A name that no `let` binds has only its type."""
        if id(node) not in self._schemes:
            return Scheme((), self.types[id(node)])
        scheme, solver = self._schemes[id(node)]
        return substituted(scheme, lambda t: self._final.current(solver.apply(t)))


def starting_points(
    program: Program, mode: Mode, limits: Limits
) -> Iterator[tuple[tree.Phrase, Environment]]:
    """Each phrase, with the environment that it is inferred in."""
    checker, environment = (
        Checker(program, mode, Algorithm.W, limits, bool(program.diagnostics)),
        program.environment,
    )
    for phrase in takewhile(lambda _: not checker.stopped, program.phrases):
        yield phrase, environment
        environment = checker.check(phrase, environment).after
