"""Two other ways to run the same typing rules."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import frozen, replace
from hm.base.limits import Budget, Limits
from hm.engine.annotations import Named
from hm.engine.environment import Environment
from hm.engine.generalization import Binder, Meanings, Side
from hm.engine.inference import NO_LOCALS, Inference, Outcome
from hm.engine.modes import Algorithm, Mode
from hm.engine.namesakes import may_matter
from hm.engine.problems import Fault, Mismatch, Misuse
from hm.engine.rules import Bound, Scope, Step, definition
from hm.engine.value_restriction import Restriction
from hm.types.schemes import Scheme, as_scheme
from hm.types.terms import Type, TypeVar, variables
from hm.types.unification import Clash, Move, Unifier, type_budget


@frozen
class Constraint:
    """An equation waiting to be solved. `owner` numbers the expression whose rule gave it."""

    owner: int
    node: tree.Node
    found: Type
    expected: Type


class Constraints(Inference):
    """Wand's method: name each compound expression's type, collect the equations, then solve.

    A `let` cannot generalize what is not yet solved, so it solves what has been collected.
    """

    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        super().__init__(environment, mode, budget)
        self.waiting: list[Constraint] = []
        self.unifier = Unifier(self.fresh, budget)
        self._open: list[TypeVar] = []  # the variables of the expressions now being visited
        self._claimed: set[TypeVar] = set()  # the variables that stand for something
        self._eager = self._bypassed = False

    def phrase(self, node: tree.Phrase, scope: Scope = NO_LOCALS) -> Outcome:
        """Where what is known so far picks a meaning, equations cannot be left to wait."""
        self._eager = may_matter(self.environment, node)
        return super().phrase(node, scope)

    def unifies(self, left: Type, right: Type) -> bool:
        self.settle()
        self.unifier, self._bypassed = Unifier(self.fresh, self.solver.budget), True
        return super().unifies(left, right)

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        if isinstance(node, tree.Literal | tree.Var):
            return super().infer(node, scope)
        return self._compound(node, scope)

    def _compound(self, node: tree.Expression, scope: Scope) -> Step:
        own = self.variable_for(node, self.fresh())
        self._open.append(own)
        self.expect(node, own, (yield super().infer(node, scope)))
        return self._open.pop()

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step | Type:
        if isinstance(node, tree.VarPattern):
            # A parameter's fresh variable serves as it is, with no equation to rename it.
            unclaimed = self.solver.is_local(subject) and subject not in self._claimed
            own = subject if unclaimed and type(subject) is TypeVar else self.fresh()
            self.variable_for(node, own)
            self.expect(node, own, subject)
            subject = own
        return super().pattern(node, subject, bound)

    def variable_for(self, node: tree.Node, x: TypeVar) -> TypeVar:
        """Let `x` stand for the type of `node`."""
        self._claimed.add(x)
        return x

    def result_of(self, node: tree.Expression) -> Type:
        return self._open[-1]

    def expect(self, node: tree.Node, found: Type, expected: Type) -> None:
        if found is not expected or type(found) is not TypeVar:
            self.collect(
                Constraint(self._open[-1].newest if self._open else 0, node, found, expected)
            )

    def collect(self, constraint: Constraint) -> None:
        self.waiting.append(constraint)
        if self._eager:
            self.settle()

    def settle(self) -> None:
        # The books list an expression's equations before those of its parts.
        self.waiting.sort(key=lambda constraint: constraint.owner)
        self.waiting.reverse()
        equations = self.unifier.equations
        while self.waiting:
            constraint = self.waiting.pop()
            node, found, expected = constraint.node, constraint.found, constraint.expected
            equations.append((self._without_weak(found), self._without_weak(expected)))
            try:
                while equations:
                    left, right = equations[0]
                    if self.move(constraint) is Move.BIND:
                        assert type(left) is TypeVar
                        self.solver.bind(left, right)  # which keeps the levels
            except Clash as clash:
                self.unifier.abandon()
                self.clashed(Mismatch(node, found, expected, (clash.left, clash.right)))

    def move(self, constraint: Constraint) -> Move:
        """One move toward solving `constraint`."""
        return self.unifier.step()

    def _without_weak(self, t: Type) -> Type:
        """`t` with what earlier phrases solved put in, since the unifier starts without that."""
        if self._bypassed:
            return self.solver.apply(t)
        for x in variables(t := self.environment.current(t)):
            if x.newest < self.solver.first:
                self.resolve(x)
        return t


@frozen
class _Original:
    """What to copy for a name, and the Γ in which it was written."""

    name: str
    scheme: Scheme
    group: tree.Definition
    scope: Scope
    environment: Environment
    top: bool


class Inline(Inference):
    """Let-polymorphism without schemes: each use of a name infers a new copy of its definition."""

    def __init__(
        self,
        environment: Environment,
        mode: Mode,
        budget: Budget,
        copies: Budget,
        originals: dict[int, _Original],
    ) -> None:
        super().__init__(environment, mode, budget)
        self._copies = copies
        self._originals = originals  # by the identity of the name's scheme
        self._copying: list[tree.Definition] = []

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        if self._copying:
            self._copies.spend(1)
        return super().infer(node, scope)

    def must_cover(self, node: tree.Match | tree.Try | tree.Pattern) -> None:
        if not self._copying:
            super().must_cover(node)

    def is_copy(self, node: Binder) -> bool:
        return bool(self._copying) and node is self._copying[-1]

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Step | Type:
        original = self._originals.get(id(scheme))
        return self._copy(original) if original else super().instantiate(node, scheme)

    def _copy(self, original: _Original) -> Step:
        saved = self.environment, self.named
        self.environment = original.environment
        if original.top:
            self.named = Named(self.solver.level)
        self._copying.append(original.group)
        meaning = (yield from definition(self, original.group, original.scope))[original.name]
        self._copying.pop()
        self.environment, self.named = saved
        assert not isinstance(meaning, Scheme)
        return meaning

    def generalize(
        self, node: Binder, sides: list[Side], scope: Scope, outer: int
    ) -> list[Meanings]:
        if self.is_copy(node):
            sides = [replace(each, restriction=Restriction.MODE) for each in sides]
        groups = super().generalize(node, sides, scope, outer)
        if self.is_copy(node):
            return groups
        if any(each.signed for each in sides):
            self.fail(Misuse(node, Fault.NOT_COPYABLE, "an explicitly polymorphic annotation"))
        if isinstance(node, tree.Match):
            self._refuse_polymorphism(node, groups, "a `match` that binds a polymorphic name")
        elif node.recursive and any(each.restriction for each in sides):
            self._refuse_polymorphism(node, groups, "a partly generalized recursive group")
        else:
            for binding, each, meanings in zip(node.bindings, sides, groups):
                group = tree.Definition(
                    node.bindings if node.recursive else (binding,), node.recursive
                )
                for name in meanings if each.restriction is None else ():
                    meanings[name] = self._remember(
                        name, meanings[name], group, scope, top=not outer
                    )
        return groups

    def _remember(
        self, name: str, meaning: Type | Scheme, group: tree.Definition, scope: Scope, top: bool
    ) -> Scheme:
        """A scheme that stands for `group` wherever the rules would instantiate it."""
        scheme = meaning if isinstance(meaning, Scheme) else Scheme((), self.solver.apply(meaning))
        self._originals[id(scheme)] = _Original(name, scheme, group, scope, self.environment, top)
        return scheme

    def _refuse_polymorphism(self, node: Binder, groups: list[Meanings], feature: str) -> None:
        if any(as_scheme(m).variables for meanings in groups for m in meanings.values()):
            self.fail(Misuse(node, Fault.NOT_COPYABLE, feature))


CLASSES = {Algorithm.W: Inference, Algorithm.CONSTRAINTS: Constraints, Algorithm.INLINE: Inline}


def starter(
    algorithm: Algorithm,
    mode: Mode,
    limits: Limits,
    classes: Mapping[Algorithm, type[Inference]] = CLASSES,
) -> Callable[[Environment], Inference]:
    """What starts the inference of each phrase of one program. The phrases share their budgets."""
    budget = type_budget(limits)
    start: Callable[..., Inference] = classes[algorithm]
    if algorithm is Algorithm.CONSTRAINTS:
        budget.complaint = (
            "composing substitutions explicitly takes too long here; the algorithm w may do"
        )
    if algorithm is not Algorithm.INLINE:
        return lambda environment: start(environment, mode, budget)
    if mode is Mode.RELAXED:
        message = "the algorithm inline has no mode relaxed: a copy renews all of its variables"
        raise Error(Diagnostic("unsupported", message))
    copies = Budget(
        limits.copied_nodes, "copying each definition to its uses makes this program too large"
    )
    return partial(start, mode=mode, budget=budget, copies=copies, originals={})
