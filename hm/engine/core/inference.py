"""One phrase being inferred, and the two interfaces through which the rest of hm joins in.

A `Feature`, such as records, adds rules. An `Observer`, such as an explanation, watches them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar

from pyrsistent import PMap, pmap

from hm import tree
from hm.base.limits import Budget
from hm.base.trampoline import Task
from hm.engine.core.solver import Solver
from hm.engine.core.value_restriction import Values
from hm.engine.descriptions import Item, Value
from hm.engine.environment import Environment, find_value
from hm.engine.modes import Mode, Restriction
from hm.engine.problems import Fault, Mismatch, Misuse, Problem, Rejected
from hm.types.schemes import Predicate, Scheme
from hm.types.terms import Type, TypeApp
from hm.types.unification import Clash

Scope: TypeAlias = PMap[str, Type | Scheme]  # the local part of Γ; a bare type is monomorphic
Bound: TypeAlias = dict[str, Type | Scheme]  # the names that a pattern binds
Expected: TypeAlias = Type | None
Step: TypeAlias = Task[Type, Type]  # a rule at work: yield it to get its type
Rule: TypeAlias = Callable[..., Step | Type]
Rules: TypeAlias = Mapping[type, Rule]  # for each kind of node
Binder: TypeAlias = tree.Let | tree.Definition | tree.Match

NO_LOCALS: Scope = pmap({}, pre_size=32)
_F = TypeVar("_F", bound="Feature")


class TypedBinding(NamedTuple):
    """A right-hand side, its type, the names bound to its parts, and what restricts them."""

    value: tree.Expression
    type: Type
    names: Bound
    restriction: Restriction | None
    declared: Scheme | None = None


class Inference:
    """What the rules work with. As in Algorithm W, it solves each equation once it is stated."""

    def __init__(
        self,
        environment: Environment,
        mode: Mode,
        budget: Budget,
        rules: Rules,
        features: Iterable[type[Feature]],
        observer: Observer,
    ) -> None:
        self.environment = environment  # Γ, but for the local names
        self.mode, self.rules, self.observer = mode, rules, observer
        self._start = environment
        self._state: dict[type[Feature], Any] = {kind: kind(environment) for kind in features}
        self.features: list[Feature] = [*self._state.values()]  # those with hooks to call
        self.solver = Solver(environment.solutions.types, environment.supply.variable, budget)
        self.fresh, self.resolve = self.solver.fresh, self.solver.resolve
        self.values = Values(self.solver, relaxed=mode is Mode.RELAXED)
        self.foreseen: list[tuple[Type, Type, int]] = []  # see `expectations`
        self.solves_early = False  # whether each of those is solved as soon as it is foreseen

    def feature(self, kind: type[_F]) -> _F:
        """The state of a feature, which is made when it is first needed."""
        state: _F = self._state.get(kind) or self._state.setdefault(kind, kind(self._start))
        return state

    # Judgments

    def infer(self, node: tree.Expression, scope: Scope, expected: Expected = None) -> Step | Type:
        """Γ ⊢ node : ?"""
        return self.observer.expression(self, self.rules[type(node)], node, scope, expected)

    def check(self, node: tree.Expression, scope: Scope, t: Type) -> Step:
        """Γ ⊢ node : t"""
        self.expect(node, (yield self.infer(node, scope, t)), t)
        return t

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step | Type:
        """Γ ⊢ node : subject, and it binds the names that it adds to `bound`."""
        return self.observer.pattern(self, self.rules[type(node)], node, subject, bound)

    def annotation(self, node: tree.Annotation, rigid: Mapping[str, Type]) -> Step | Type:
        """The type that `node` writes, where the names in `rigid` are bound by a `∀`."""
        return self.rules[type(node)](self, node, rigid)

    # Equations

    def expect(self, node: tree.Node, found: Type, expected: Type) -> None:
        """State that the type `found` for `node` equals `expected`."""
        self.observer.equation(self, node, found, expected)

    def equate(self, node: tree.Node, found: Type, expected: Type) -> None:
        """Deal with an equation that has been stated."""
        if found is not expected:
            try:
                self.solver.unify(found, expected)
            except Clash as clash:
                self.clashed(Mismatch(node, found, expected, (clash.left, clash.right)))

    def settle(self) -> None:
        """Solve the equations that are waiting. Algorithm W leaves none."""

    def unifies(self, left: Type, right: Type) -> bool:
        """Solve an equation that is no rule's premise, and so is nobody's fault if it fails."""
        try:
            self.solver.unify(left, right)
        except Clash:
            return False
        return True

    def fresh_result(self) -> Type:
        """A fresh variable for the type of the expression whose rule is at work."""
        return self.fresh()

    def other_call(self, node: tree.Apply, operator: Type, left: int, scope: Scope) -> Step | None:
        """A feature's rule for the `left` last arguments, if `operator` is a type of its own."""
        for feature in self.features if type(self.resolve(operator)) is TypeApp else ():
            if rule := feature.call(self, node, operator, len(node.arguments) - left, scope):
                return rule
        return None

    def clashed(self, mismatch: Mismatch) -> None:
        if not any(feature.reconcile(self, mismatch) for feature in self.features):
            self.fail(mismatch)

    def fail(self, problem: Problem) -> Type:
        """Report a problem. If the observer lets inference go on, any type will do for it."""
        if not any(feature.excuses(self, problem) for feature in self.features):
            self.observer.failed(self, problem)
        return self.fresh()

    # Names

    def lookup(self, node: tree.Var, scope: Scope) -> Type | Scheme:
        """Γ(x)"""
        try:
            return scope[node.name]
        except KeyError:
            if entry := find_value(self.environment, node.name):
                return entry.scheme
        return self.fail(Misuse(node, Fault.UNBOUND_NAME, node.name, known=scope))

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Step | Type:
        """The type of one use of a name that has `scheme`."""
        t, fresh = self.solver.instantiate(scheme) if scheme.variables else (scheme.body, [])
        for feature in self.features if scheme.constraints else ():
            feature.require(self, node, scheme, fresh)
        self.observer.instantiated(node, scheme, fresh)
        return t

    def restriction(
        self, value: tree.Expression, scope: Scope, mode: Mode, assigned: bool = False
    ) -> Restriction | None:
        """What keeps a name that is bound to `value` from being generalized, if anything does."""

        def primitives(name: str) -> Value | None:
            return None if name in scope else find_value(self.environment, name)

        found = self.values.restriction(value, assigned, mode, primitives)
        return self.observer.restricted(value, found)

    def generalized(self, node: Binder, typed: list[TypedBinding], scope: Scope) -> None:
        """The names that `node` binds have just been given their schemes."""
        self.observer.generalized(self, node, typed)


class Feature:
    """An addition to the type system. Each phrase has an instance, which holds its state."""

    rules: ClassVar[Rules] = {}

    def __init__(self, environment: Environment) -> None:
        pass

    def check_recursion(self, w: Inference, node: tree.Let | tree.Definition, scope: Scope) -> None:
        """Check a side condition of a recursive definition, before it is inferred."""

    def require(self, w: Inference, use: tree.Node, scheme: Scheme, types: Sequence[Type]) -> None:
        """`use` needs the constraints of `scheme` to hold, with `types` for its variables."""

    def constraints(
        self, w: Inference, node: Binder, typed: list[TypedBinding]
    ) -> Iterable[Predicate]:
        """What must hold of the variables that a `let` is about to generalize."""
        return ()

    def call(
        self, w: Inference, node: tree.Apply, operator: Type, done: int, scope: Scope
    ) -> Step | None:
        """Take over a call whose `operator` is no plain function after `done` arguments."""
        return None

    def reconcile(self, w: Inference, mismatch: Mismatch) -> bool:
        """Whether this feature has another reading of a failed equation, and has applied it."""
        return False

    def excuses(self, w: Inference, problem: Problem) -> bool:
        """Whether this feature knows that `problem` need not be one."""
        return False


class Observer:
    """Watches the rules. This one does nothing, and inference needs no other.

    The first four methods stand around a step, and must take it. Blame also asks "what if?": it
    skips a rule, lifts a restriction, or lets inference go on after a problem.
    """

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step | Type:
        return rule(w, node, scope, expected)

    def pattern(
        self, w: Inference, rule: Rule, node: tree.Pattern, subject: Type, bound: Bound
    ) -> Step | Type:
        return rule(w, node, subject, bound)

    def declaration(
        self, w: Inference, node: tree.Phrase, rule: Task[Any, list[Item]]
    ) -> Task[Any, list[Item]]:
        return rule

    def equation(self, w: Inference, node: tree.Node, found: Type, expected: Type) -> None:
        w.equate(node, found, expected)

    def introduced(self, node: tree.Node, t: Type) -> Type:
        """A constructor or an annotation brings in `t`. Give it back, or an equal type."""
        return t

    def instantiated(self, use: tree.Var, scheme: Scheme, types: Sequence[Type]) -> None:
        """`use` takes `scheme` with `types` for its variables."""

    def restricted(self, value: tree.Expression, why: Restriction | None) -> Restriction | None:
        """The value restriction has judged a right-hand side."""
        return why

    def generalized(self, w: Inference, node: Binder, typed: list[TypedBinding]) -> None:
        """The names that `node` binds have their schemes."""

    def resolved(self, node: tree.Node, description: object) -> None:
        """The constructor, labels or module at `node` mean this. Structural labels mean `None`."""

    def remark(self, w: Inference, event: object) -> None:
        """Something has happened that only one feature or algorithm has a word for."""

    def failed(self, w: Inference, problem: Problem) -> None:
        """The phrase has no type."""
        raise Rejected(problem)
