"""One top-level phrase being inferred: the state and the operations that the rules rely on.

The other algorithms, explanations and blame are subclasses. They change or observe these
operations, and share the rules.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pyrsistent import pmap

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget
from hm.base.trampoline import Task, run
from hm.engine.annotations import Annotations
from hm.engine.declarations import declare_exception, declare_types
from hm.engine.environment import Entry, Environment
from hm.engine.generalization import Binder, Meanings, Side, generalize
from hm.engine.literals import reread
from hm.engine.modes import Mode
from hm.engine.patterns import PATTERN_RULES
from hm.engine.problems import Fault, Mismatch, Misuse, Problem, Rejected
from hm.engine.rules import RULES, Bound, Scope, Step, definition
from hm.engine.solver import Solver
from hm.engine.value_restriction import Restriction, Values, restriction
from hm.types.schemes import Scheme
from hm.types.terms import ARROW, Type, TypeVar, parts_of
from hm.types.unification import Clash

# A map that is about to grow is copied by every extension of it, so scopes start roomy.
NO_LOCALS: Scope = pmap({}, pre_size=32768)


class Outcome(NamedTuple):
    """What a phrase leaves: the environment after it, and its names or its type."""

    environment: Environment
    names: dict[str, Scheme]
    scheme: Scheme | None = None


class Inference:
    """Algorithm W's way of doing things: each equation is solved as soon as a rule states it."""

    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        self.environment = environment
        self.mode = mode
        self.solver = Solver(environment.solved, environment.next_number, budget)
        self.fresh = self.solver.fresh
        self.resolve = self.solver.resolve
        self.enter = self.solver.enter
        self.named: dict[str, Type] = {}  # the type variables of the phrase's annotations
        self.to_cover: list[tree.Match | tree.Try | tree.Pattern] = []
        self.restricted: dict[str, Restriction] = {}  # the top-level names held back, and why
        self.values = Values(relaxed=mode is Mode.RELAXED)
        self._rows: dict[str, bool] = {}

    def phrase(self, node: tree.Phrase, scope: Scope = NO_LOCALS) -> Outcome:
        """Infer `node`, or raise `Rejected`. An inference serves for one phrase."""
        before = self.environment
        if isinstance(node, tree.TypeDefinition):
            return Outcome(declare_types(node, before, self.solver.budget), {})
        if isinstance(node, tree.Variant):
            return Outcome(declare_exception(node, before, self.solver.budget), {})
        entries, names, scheme = before.entries, {}, None
        if isinstance(node, tree.Definition):
            names = run(self._definition(node, scope), self.solver.budget.nesting)
            for name, own in names.items():
                entries = entries.set(name, Entry(own, restriction=self.restricted.get(name)))
        else:
            scheme = run(self._expression(node, scope), self.solver.budget.nesting)
        solved, number = self.solver.lasting(), self.solver.next
        return Outcome(
            replace(before, entries=entries, solved=solved, next_number=number), names, scheme
        )

    def _definition(self, node: tree.Definition, scope: Scope) -> Task[Type, dict[str, Scheme]]:
        """The solver ends with the phrase, so its solutions go into the types that outlast it."""
        meanings = yield from definition(self, node, scope)
        self.settle()
        apply = self.solver.apply
        return {
            n: m if isinstance(m, Scheme) else Scheme((), apply(m)) for n, m in meanings.items()
        }

    def _expression(self, node: tree.Expression, scope: Scope) -> Task[Type, Scheme]:
        """Nothing can use a bare expression again, so its own variables are never weak."""
        self.enter()
        found = yield self.infer(node, scope)
        self.settle()
        return self.solver.generalize(self.solver.apply(found))

    # Judgments and equations

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        """Γ ⊢ node : ?"""
        return RULES[type(node)](self, node, scope)

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step | Type:
        return PATTERN_RULES[type(node)](self, node, subject, bound)

    def expect(self, node: tree.Node, found: Type, expected: Type) -> None:
        """State that `node`'s type `found` equals `expected`."""
        if found is expected:
            return
        try:
            self.solver.unify(found, expected)
        except Clash as clash:
            self.clashed(Mismatch(node, found, expected, (clash.left, clash.right)))

    def clashed(self, mismatch: Mismatch) -> None:
        """An equation has failed. Only a literal with another reading can still save it."""
        if not reread(self, mismatch):
            self.fail(mismatch)

    def settle(self) -> None:
        """Solve any equations that are waiting. Algorithm W leaves none."""

    def result_of(self, node: tree.Expression) -> Type:
        """A fresh variable for the type of `node` itself."""
        return self.fresh()

    def fail(self, problem: Problem) -> Type:
        """Report a problem. A subclass that carries on gives a type to carry on with."""
        raise Rejected(problem)

    def must_cover(self, node: tree.Match | tree.Try | tree.Pattern) -> None:
        """Leave `node` to be checked for missing and unreachable cases."""
        if type(node) is not tree.VarPattern:
            self.to_cover.append(node)

    # Names

    def lookup(self, node: tree.Var, scope: Scope) -> Type | Scheme:
        if node.name in scope:
            return scope[node.name]
        try:
            return self.environment.entries[node.name].scheme
        except KeyError:
            return self.fail(Misuse(node, Fault.UNBOUND_NAME, node.name, known=scope))

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Step | Type:
        return self.solver.instantiate(scheme)

    def assigns(self, target: tree.Var, scope: Scope) -> None:
        """A name that is assigned must not be polymorphic."""
        self.values.assigned.add(target.name)
        if self.mode is not Mode.UNRESTRICTED and (
            target.name in scope or target.name in self.environment
        ):
            held = self.lookup(target, scope)
            if isinstance(held, Scheme) and held.variables:
                self.fail(Misuse(target, Fault.ASSIGNS_POLYMORPHIC, target.name))

    def arity(self, constructor: str) -> int:
        known = self.environment.constructors.get(constructor)
        return known.arity if known else 1

    def constructor(
        self, node: tree.Construct | tree.ConstructPattern, given: int
    ) -> Sequence[Type]:
        """The types of a constructor's arguments, then of its result, freshly instantiated."""
        declared = self.environment.constructors
        known = declared.get(node.name)
        if known is None:
            self.fail(Misuse(node, Fault.UNBOUND_CONSTRUCTOR, node.name, known=declared))
        elif known.arity != given:
            self.fail(Misuse(node, Fault.CONSTRUCTOR_ARITY, node.name, (known.arity, given)))
        else:
            return parts_of(self.solver.instantiate(known.scheme), ARROW)
        return [self.fresh() for _ in range(given + 1)]

    def annotation(self, node: tree.Annotation, local: dict[str, TypeVar] | None = None) -> Step:
        """The type that `node` writes. `local` gives the variables that a `Forall` binds."""

        def unknown(variable: tree.TypeUnknown) -> Type:
            if variable.name is None:
                return self.fresh()
            if local and variable.name in local:
                return local[variable.name]
            if variable.name not in self.named:
                self.named[variable.name] = self.solver.fresh_for_phrase()
            return self.named[variable.name]

        types, budget = self.environment.types, self.solver.budget
        return Annotations(types, unknown, self.fail, budget, self._rows).meaning(node)

    # Generalization

    def restriction(
        self, value: tree.Expression, assigned: bool, scope: Scope, mode: Mode
    ) -> Restriction | None:
        return restriction(self, value, assigned, scope, mode)

    def generalize(
        self, node: Binder, sides: list[Side], scope: Scope, outer: int
    ) -> list[Meanings]:
        """Come back out to the level `outer`, with a meaning for each name of each side."""
        return generalize(self, sides, outer)
