"""The type of every node of a program, recorded by watching the rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress

from hm import tree
from hm.base.collector import collector_paused
from hm.base.limits import Limits, OverBudget
from hm.checking.endings import lasting, with_defaults
from hm.checking.phrases import Checker
from hm.engine.core.inference import (
    Binder,
    Bound,
    Expected,
    Inference,
    Observer,
    Rule,
    Scope,
    Step,
    TypedBinding,
)
from hm.engine.core.solver import Solver
from hm.engine.environment import Environment
from hm.engine.features.instances import Context
from hm.engine.modes import Algorithm, Mode, Restriction
from hm.engine.phrases import infer_phrase, start
from hm.engine.problems import Problem, Rejected
from hm.program import Program
from hm.traversal import binders
from hm.types.schemes import Predicate, Scheme, as_scheme, free_variables, substituted
from hm.types.terms import PRODUCT, Type, parts_of, product, rewrite
from hm.types.unification import type_budget


class _Watcher(Observer):
    """Each table is by the identity of a node."""

    def __init__(self) -> None:
        self.types: dict[int, Type] = {}
        self.arguments: dict[int, Sequence[Type]] = {}
        self.schemes: dict[int, Scheme] = {}  # of a use, and of a name that a `let` binds
        self.held: dict[int, Restriction] = {}
        self.visits: Counter[int] = Counter()
        self.contexts: list[Context] = []

    def remark(self, w: Inference, event: object) -> None:
        if type(event) is Context:
            self.contexts.append(event)

    def failed(self, w: Inference, problem: Problem) -> None:
        """Where two uses disagree, the first wins."""

    def generalized(self, w: Inference, node: Binder, typed: list[TypedBinding]) -> None:
        parts: Sequence[tree.Case | tree.Binding] = (
            node.cases if isinstance(node, tree.Match) else node.bindings
        )
        for part, each in zip(parts, typed):
            for binder in binders([part.pattern]):
                scheme = as_scheme(each.names.get(binder.name) or w.fresh())
                self.schemes[id(binder)] = scheme
                if each.restriction and free_variables(substituted(scheme, w.solver.apply)):
                    self.held[id(binder)] = each.restriction

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step:
        return self._noted(w, node, rule(w, node, scope, expected))

    def pattern(
        self, w: Inference, rule: Rule, node: tree.Pattern, subject: Type, bound: Bound
    ) -> Step:
        return self._noted(w, node, rule(w, node, subject, bound))

    def _noted(self, w: Inference, node: tree.Node, rule: Step | Type) -> Step:
        self.visits[id(node)] += 1
        found = self.types[id(node)] = yield rule
        self._note_arguments(w, node)
        return found

    def _note_arguments(self, w: Inference, node: tree.Node) -> None:
        """What stands for all of a constructor's arguments has no rule of its own."""
        if isinstance(node, tree.Construct | tree.ConstructPattern):
            for written in node.arguments:
                if isinstance(written, tree.Tuple | tree.TuplePattern):
                    self.types[id(written)] = product(
                        *[self.types.get(id(i)) or w.fresh() for i in written.items]
                    )
                self.types.setdefault(id(written), product())

    def instantiated(self, use: tree.Var, scheme: Scheme, types: Sequence[Type]) -> None:
        self.schemes[id(use)] = scheme
        if types:
            self.arguments[id(use)] = types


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
        self.contexts: dict[int, Context] = {}  # of each instance
        self.results: dict[int, Sequence[Predicate]] = {}  # the constraints of a bare expression
        self.final = final
        budget = type_budget(limits)
        with collector_paused(), suppress(OverBudget):
            for phrase, before in phrases:
                w = start(mode, budget, before, seen := _Watcher())
                with suppress(Rejected):
                    scheme = infer_phrase(w, phrase).scheme
                    self.results[id(phrase)] = scheme.constraints if scheme else ()
                self._record(seen, w.solver)

    def _record(self, seen: _Watcher, solver: Solver) -> None:
        self.shared.update(
            key for key, visits in seen.visits.items() if visits > 1 or key in self.types
        )
        # One walk for all of a phrase's types, since they share most of their parts.
        whole = product(*seen.types.values(), *[product(*ts) for ts in seen.arguments.values()])
        solved = self.final.current(rewrite(whole, lambda x: x, {}, solver.resolve))
        final = iter(parts_of(solved, PRODUCT))
        self.types.update(zip(seen.types, final))
        self.arguments.update(zip(seen.arguments, [parts_of(t, PRODUCT) for t in final]))
        self._schemes |= {key: (scheme, solver) for key, scheme in seen.schemes.items()}
        self.held |= seen.held
        for node, head, given, needs in seen.contexts:
            now = [[p.of(solver.apply(p.type)) for p in each] for each in ([head], given, needs)]
            self.contexts[id(node)] = Context(node, now[0][0], *now[1:])

    def is_instantiated(self, use: tree.Var) -> bool:
        return id(use) in self._schemes

    def scheme(self, node: tree.Node) -> Scheme:
        """A name that no `let` binds has only its type."""
        if id(node) not in self._schemes:
            return Scheme((), self.types[id(node)])
        scheme, solver = self._schemes[id(node)]
        return substituted(scheme, lambda t: self.final.current(solver.apply(t)))


def typings_of(program: Program, mode: Mode, limits: Limits, defaults: bool) -> Typings:
    """Infer `program` again by W. Another algorithm, or an edit, numbers variables otherwise."""
    checker = Checker(program, mode, Algorithm.W, limits, bool(program.diagnostics))
    done = checker.check_all()
    final = with_defaults(done, checker, defaults)[0]
    with suppress(OverBudget):
        final = lasting(final, done, checker)
    return Typings([(c.phrase, c.before) for c in done], final, mode, limits)
