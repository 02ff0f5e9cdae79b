"""The four operations of Algorithm W on types: unify, occurs, generalize and instantiate.

They differ from the book's in two ways, both of which save time.

The substitution is triangular. Where the book composes `[x ↦ T]∘σ`, which rewrites all of σ, the
solver only inserts `x ↦ T` in a map, and `resolve` follows the chain of solutions.

Each unsolved variable has a level (Rémy), so that `generalize` need not scan Γ. The level is that
of the outermost `let` whose environment can reach the variable. Variables are numbered as they are
made, and a `let` takes the next number as its level. So a deeper `let` has a higher level, and a
type that was built before a `let` began holds no variable of that level. The top level is 0, and
its variables are called weak: nothing will ever generalize them.
"""

from __future__ import annotations

from pyrsistent import PMap, pmap

from hm.base.limits import Budget
from hm.types.schemes import Scheme, instance
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeApp, TypeVar, flatten, rewrite
from hm.types.unification import Clash, split

Solved = PMap[int | str, Type]
_NOTHING_SOLVED: Solved = pmap({}, pre_size=1024)


class Solver:
    """The unknowns of one phrase, numbered from `first`. Earlier phrases solved the `earlier`."""

    def __init__(self, earlier: Solved, first: int, budget: Budget) -> None:
        self.first = self.next = first
        self.level = 0
        self.budget = budget
        self.weak: dict[int | str, TypeVar] = {}  # each one met so far, solved or not
        self._earlier = earlier
        self._solutions = _NOTHING_SOLVED.evolver()
        self._levels: dict[int | str, int] = {}  # has exactly the unsolved variables
        self._outer_levels: list[int] = []
        self._in_solutions: dict[int, Type] = {}  # every part of every solution, by its identity

    def fresh(self) -> TypeVar:
        number = self.next
        self.next = number + 1
        self._levels[number] = self.level
        return TypeVar(number)

    def fresh_at(self, level: int) -> TypeVar:
        """A fresh variable that no `let` deeper than `level` may generalize."""
        x = self.fresh()
        self._levels[x.name] = level
        return x

    # The substitution σ

    def resolve(self, t: Type) -> Type:
        """σ(T), but only as far as its outermost constructor."""
        if type(t) is not TypeVar or t.name in self._levels:
            return t
        chain = []
        while type(t) is TypeVar and t.name not in self._levels:
            if t.newest < self.first and t.name not in self.weak:
                self._inherit(t)
            else:
                chain.append(t.name)
                t = self._solutions[t.name]
        for name in chain[:-2]:  # path compression: no long chain is followed twice
            self._solutions[name] = t
        return t

    def apply(self, t: Type) -> Type:
        """σ(T)"""
        visited: dict[int, Type] = {}
        t = rewrite(t, lambda x: x, visited, self.resolve)
        self.budget.walked(len(visited))
        return t

    def free_variables(self, t: Type, since: int) -> list[TypeVar]:
        """The variables of σ(T), among them all those of the level `since` or deeper."""
        found, visited, stack = [], set(), [t]
        while stack:
            part = self.resolve(stack.pop())
            if type(part) is TypeVar:
                found.append(part)
            elif part.newest >= since and id(part) not in visited:
                visited.add(id(part))
                stack += part.arguments
        self.budget.walked(len(visited))
        return found

    # Unification

    def unify(self, left: Type, right: Type) -> None:
        """Extend σ so that σ(left) = σ(right), or raise `Clash`."""
        equations = [(left, right)]
        visited: dict[tuple[int, int], Equation] = {}  # a shared part is split only once
        while equations:
            left, right = equations.pop()
            left = self.resolve(left) if type(left) is TypeVar else left
            right = self.resolve(right) if type(right) is TypeVar else right
            if left is right:
                continue
            if type(left) is TypeVar:
                if type(right) is TypeVar and right.newest > left.newest:
                    self.bind(right, left)  # binding the newer of two keeps the chains short
                elif type(right) is TypeApp or left.name != right.name:
                    self.bind(left, right)
            elif type(right) is TypeVar:
                self.bind(right, left)
            elif (id(left), id(right)) not in visited:
                visited[id(left), id(right)] = left, right
                if left.constructor.labels:
                    left, right = self._flat(left), self._flat(right)
                equations += reversed(split(left, right, self.fresh))
        if visited:
            self.budget.walked(len(visited))

    def bind(self, x: TypeVar, t: Type) -> None:
        """σ := [x ↦ T]∘σ. Whatever could reach `x` can now reach the variables of `t`."""
        level = self._levels[x.name]
        if t.newest >= 0:  # it has variables
            if self.occurs(x, t):
                raise Clash(x, t)
            if level < self.level or level == 0:
                self._lower(self.free_variables(t, since=level), level)
        del self._levels[x.name]
        self._solutions.set(x.name, t)

    def occurs(self, x: TypeVar, t: Type) -> bool:
        """Whether `x` occurs in σ(T), so that `x = T` has no finite solution.

        It can do so only by standing in `t` or in some solution. Most variables stand in neither,
        and to know that saves walking a growing type at every step, as in `Some (Some (…))`.
        """
        stack = [t]
        while stack:
            part = stack.pop()
            if part.newest >= 0 and id(part) not in self._in_solutions:
                self._in_solutions[id(part)] = part
                if type(part) is TypeApp:
                    stack += part.arguments
        may_occur = id(x) in self._in_solutions or x.newest < self.first
        return may_occur and x in self.free_variables(t, since=self._levels[x.name])

    def _flat(self, record: TypeApp) -> TypeApp:
        """A record type with all the fields that its row has been found to have."""
        flat = flatten(record, self.resolve)
        assert type(flat) is TypeApp
        if not flat.constructor.labels:
            return flat
        self.budget.walked(len(flat.arguments))
        return TypeApp(flat.constructor, (*flat.arguments[:-1], self.resolve(flat.arguments[-1])))

    # Polymorphism

    def enter(self) -> None:
        """Go into the right-hand side of a `let`."""
        self._outer_levels.append(self.level)
        self.level = self.next
        self.next += 1

    def leave(self) -> None:
        """Come back out of the right-hand side of a `let`."""
        self.level = self._outer_levels.pop()

    @property
    def outer_level(self) -> int:
        return self._outer_levels[-1] if self._outer_levels else 0

    def is_generalizable(self, t: Type) -> bool:
        """Whether `t` is an unsolved variable that Γ outside the current `let` cannot reach."""
        return type(t) is TypeVar and self._levels.get(t.name, 0) >= self.level

    def withhold(self, t: Type) -> None:
        """Keep the current `let` from generalizing the variables of `t`, as if they were in Γ."""
        self._lower(self.free_variables(t, since=self.level), self.outer_level)

    def generalize(self, t: Type) -> Scheme:
        """∀α. σ(T), where α are the variables of σ(T) that are not free in Γ."""
        quantified: dict[int | str, TypeVar] = {}

        def collect(x: TypeVar) -> Type:
            if self.is_generalizable(x):
                quantified[x.name] = x
            return x

        visited: dict[int, Type] = {}
        body = rewrite(t, collect, visited, self.resolve, since=self.level)
        self.budget.walked(len(visited))
        return Scheme(tuple(quantified.values()), body)

    def instantiate(self, scheme: Scheme) -> tuple[Type, list[TypeVar]]:
        """For the scheme ∀α. T, the type [α ↦ β]T, and the fresh variables β."""
        fresh = [self.fresh() for _ in scheme.variables]
        return instance(scheme, fresh, self.budget), fresh

    def _lower(self, variables: list[TypeVar], level: int) -> None:
        for x in variables:
            if self._levels[x.name] > level:
                self._levels[x.name] = level
                if level == 0:
                    self.weak[x.name] = x

    # From one phrase to the next

    def _inherit(self, x: TypeVar) -> None:
        """Take over a weak variable of an earlier phrase, with its solution if it has one."""
        self.weak[x.name] = x
        if x.name in self._earlier:
            self._solutions[x.name] = self._earlier[x.name]
        else:
            self._levels[x.name] = 0

    def lasting(self) -> Solved:
        """The solutions that later phrases need, which are those of the weak variables."""
        news = {
            name: self.apply(x)
            for name, x in list(self.weak.items())
            if name not in self._levels and self._solutions[name] is not self._earlier.get(name)
        }
        return self._earlier.update(news) if news else self._earlier

    def snapshot(self) -> Solved:
        """Every solution so far, for another solver to start from."""
        return pmap(dict([*self._earlier.items(), *self._solutions.persistent().items()]))

    def substitution(self) -> Substitution:
        """σ as the book has it: the idempotent composition of all the bindings so far."""
        return Substitution({x: self.apply(x) for x in map(TypeVar, self._solutions.persistent())})
