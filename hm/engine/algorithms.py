"""Two other ways to run the same typing rules."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from hm import tree
from hm.base.limits import Budget, Limits
from hm.engine.core.inference import (
    Binder,
    Bound,
    Expected,
    Inference,
    Rule,
    Rules,
    Scope,
    Step,
    TypedBinding,
)
from hm.engine.core.rules import bindings, recursive_bindings
from hm.engine.environment import Environment
from hm.engine.features.annotations import Annotations, NamedVariables
from hm.engine.features.classes import Classes
from hm.engine.features.rigid import RigidVariables
from hm.engine.problems import Fault, Mismatch, Misuse
from hm.traversal import EXPRESSIONS, walk
from hm.types.schemes import Scheme, as_scheme
from hm.types.terms import Equation, Type, TypeVar, variables
from hm.types.unification import Clash, Move, Unifier


class Named(NamedTuple):
    """An event: `variable` stands for the type of `node`."""

    node: tree.Node
    variable: TypeVar


class Constraint(NamedTuple):
    """An equation, and the event of collecting it. `owner` numbers the expression that gave it."""

    owner: int
    node: tree.Node
    found: Type
    expected: Type


class Solving(NamedTuple):
    """An event: the unifier is at `equation` of `constraint`, and has made `move` if not `None`."""

    constraint: Constraint
    equation: Equation
    move: Move | None = None


class Constraints(Inference):
    """Wand's method: name each compound expression's type, collect the equations, then solve.

    A `let` cannot generalize what is not yet solved, so it solves what has been collected. If it
    `is_eager`, no equation waits at all, since what is known so far decides what some name means.
    """

    def __init__(self, *parts: Any) -> None:
        super().__init__(*parts)
        self.waiting: list[Constraint] = []
        self.unifier = Unifier(self.fresh, self.solver.budget)
        self.is_eager = False
        self._open: list[TypeVar] = []  # the variables of the expressions now being visited
        self._named: set[TypeVar] = set()  # the variables that stand for some node
        self._was_bypassed = False  # whether the solver knows something that the unifier does not

    def compound(self, node: tree.Expression, scope: Scope, expected: Expected, rule: Rule) -> Step:
        own = self._name(node, self.fresh())
        self._open.append(own)
        self.expect(node, own, (yield rule(self, node, scope, expected)))
        return self._open.pop()

    def binder(self, node: tree.VarPattern, subject: Type, bound: Bound, rule: Rule) -> Step | Type:
        """A parameter's fresh variable serves as it is, with no equation to rename it."""
        is_unused = self.solver.is_generalizable(subject) and subject not in self._named
        own = self._name(node, subject if is_unused and type(subject) is TypeVar else self.fresh())
        self.expect(node, own, subject)
        return rule(self, node, own, bound)

    def _name(self, node: tree.Node, x: TypeVar) -> TypeVar:
        self._named.add(x)
        self.observer.remark(self, Named(node, x))
        return x

    def fresh_result(self) -> Type:
        return self._open[-1]

    def equate(self, node: tree.Node, found: Type, expected: Type) -> None:
        if found is not expected or type(found) is not TypeVar:
            owner = self._open[-1].newest if self._open else 0
            self.waiting.append(Constraint(owner, node, found, expected))
            self.observer.remark(self, self.waiting[-1])
            if self.is_eager:
                self.settle()

    def unifies(self, left: Type, right: Type) -> bool:
        self.settle()
        self.unifier, self._was_bypassed = Unifier(self.fresh, self.solver.budget), True
        return super().unifies(left, right)

    def settle(self) -> None:
        # The books list an expression's equations before those of its parts.
        self.waiting.sort(key=lambda constraint: constraint.owner)
        self.waiting.reverse()
        while self.waiting:
            _, node, found, expected = constraint = self.waiting.pop()
            self.unifier.equations.append((self._up_to_date(found), self._up_to_date(expected)))
            try:
                while self.unifier.equations:
                    self._move(constraint)
            except Clash as clash:
                self.unifier.abandon()
                self.clashed(Mismatch(node, found, expected, (clash.left, clash.right)))

    def _move(self, constraint: Constraint) -> None:
        left, right = equation = self.unifier.equations[0]
        self.observer.remark(self, Solving(constraint, equation))
        move = self.unifier.step()
        self.observer.remark(self, Solving(constraint, equation, move))
        if move is Move.BIND and type(left) is TypeVar:
            self.solver.bind(left, right)  # which keeps the levels

    def _up_to_date(self, t: Type) -> Type:
        """`t` with those solutions put in that the unifier did not find itself."""
        if self._was_bypassed:
            return self.solver.apply(t)
        for x in variables(t := self.environment.current(t)):
            if x.newest < self.solver.first:
                self.resolve(x)  # which makes the solver take this weak variable over
        return t


def naming(rules: Rules) -> Rules:
    """`rules` for `Constraints`: each compound expression and each binder gets a variable first."""
    named: dict[type, Callable[..., Step | Type]] = {tree.VarPattern: Constraints.binder}
    named |= dict.fromkeys(EXPRESSIONS - {tree.Literal, tree.Var}, Constraints.compound)
    return {**rules, **{kind: partial(around, rule=rules[kind]) for kind, around in named.items()}}


class _Original(NamedTuple):
    """What to copy for a name, and the Γ in which it was written."""

    name: str
    scheme: Scheme
    group: tree.Definition
    scope: Scope
    environment: Environment
    is_top_level: bool


class Copies:
    """What `Inline` keeps from phrase to phrase: the definition that each scheme stands in for."""

    def __init__(self, limits: Limits) -> None:
        complaint = "copying each definition to its uses makes this program too large"
        self.budget = Budget(limits.copied_nodes, complaint)
        self.originals: dict[int, _Original] = {}  # by the identity of the scheme


class Inline(Inference):
    """Let-polymorphism without schemes: each use of a name infers a new copy of its definition."""

    def __init__(self, copies: Copies, *parts: Any) -> None:
        super().__init__(*parts)
        self._copies = copies

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Step | Type:
        original = self._copies.originals.get(id(scheme))
        return self._copy(original) if original else super().instantiate(node, scheme)

    def _copy(self, original: _Original) -> Step:
        group, annotations = original.group, self.feature(Annotations)
        self._copies.budget.spend(sum(type(node) in EXPRESSIONS for node in walk(group)))
        around = self.environment, annotations.named
        self.environment = original.environment
        if original.is_top_level:
            annotations.named = NamedVariables(self.solver.level)
        rule = recursive_bindings if group.recursive else bindings
        rigid = self.feature(RigidVariables).open  # a copy's are free to become any types
        count = len(rigid)
        typed = yield from rule(self, group, original.scope)
        del rigid[count:]
        self.environment, annotations.named = around
        (found,) = [each.names[original.name] for each in typed if original.name in each.names]
        return self.solver.instantiate(as_scheme(found))[0]

    def generalized(self, node: Binder, typed: list[TypedBinding], scope: Scope) -> None:
        if any(each.declared for each in typed):
            self.fail(Misuse(node, Fault.NOT_COPYABLE, "an explicitly polymorphic annotation"))
        if isinstance(node, tree.Match):
            self._refuse_polymorphism(node, typed, "a `match` that binds a polymorphic name")
        elif node.recursive and any(each.restriction for each in typed):
            self._refuse_polymorphism(node, typed, "a partly generalized recursive group")
        else:
            # Each copy could resolve an overloading in its own way, so such a name is not copied.
            overloaded = self.feature(Classes).undecided(self)
            for binding, each in zip(node.bindings, typed):
                own = node.bindings if node.recursive else (binding,)
                is_shared = overloaded and overloaded & {*variables(self.solver.apply(each.type))}
                if each.restriction is None and not is_shared:
                    self._remember(tree.Definition(own, node.recursive), each.names, scope)
        super().generalized(node, typed, scope)

    def _remember(self, group: tree.Definition, names: Bound, scope: Scope) -> None:
        """Give each name a scheme that stands for `group` wherever it would be instantiated."""
        is_top_level = self.solver.outer_level == 0
        for name, t in names.items():
            names[name] = scheme = t if isinstance(t, Scheme) else Scheme((), self.solver.apply(t))
            original = _Original(name, scheme, group, scope, self.environment, is_top_level)
            self._copies.originals[id(scheme)] = original

    def _refuse_polymorphism(self, node: Binder, typed: list[TypedBinding], what: str) -> None:
        if any(as_scheme(t).variables for each in typed for t in each.names.values()):
            self.fail(Misuse(node, Fault.NOT_COPYABLE, what))
