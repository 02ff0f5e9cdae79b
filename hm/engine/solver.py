"""The unknowns of one phrase: what they equal, and which of them a `let` may generalize.

The substitution is triangular. Algorithm W composes `[x ↦ T]∘σ` at each step; the solver
only inserts `x ↦ T` in a map, and lookups follow the chain.

Each unsolved variable has a level (Rémy): that of the outermost `let` whose environment can
reach it. A `let`'s level is the number of the first variable made inside it, so deeper is
higher, and no variable's level exceeds its number. The top level is 0.
"""

from __future__ import annotations

from pyrsistent import PMap, pmap

from hm.base.frozen import builder
from hm.base.limits import Budget
from hm.base.maps import insert, recall
from hm.types.schemes import Scheme, recipe
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeApp, TypeVar, flatten, numbered, rewrite
from hm.types.unification import SMALL_WALK, Clash, split

_Scheme = builder(Scheme)
Solutions = PMap[int | str, Type]
_NO_SOLUTIONS: Solutions = pmap({}, pre_size=1024)


class Solver:
    """Solves equations as they come. `earlier` solves variables numbered below `first`."""

    def __init__(self, earlier: Solutions, first: int, budget: Budget) -> None:
        self.first = self.next = first
        self.level = 0
        self.met_weak = False
        self.budget = budget
        self._earlier = earlier
        self._solutions = _NO_SOLUTIONS.evolver()
        self._levels: dict[int | str, int] = {}  # of unsolved variables only
        self._weak: dict[int | str, TypeVar] = {}  # the variables that outlast the phrase
        self._in_solutions: dict[int, Type] = {}  # by identity, each part of any solution
        self._records: dict[int, tuple[Type, dict[str, Type], Type]] = {}  # answers of `fields`

    def fresh(self) -> TypeVar:
        number = self.next
        self.next = number + 1
        self._levels[number] = self.level
        return numbered(number)

    def fresh_at(self, level: int) -> TypeVar:
        """A variable that no `let` deeper than `level` may generalize."""
        x = self.fresh()
        self._levels[x.name] = level
        return x

    def resolve(self, t: Type) -> Type:
        """`t`, or what it stands for if it is a solved variable."""
        unsolved = self._levels
        if type(t) is not TypeVar or t.name in unsolved:
            return t
        found: Type = recall(self._solutions, t.name) if t.newest >= self.first else self._older(t)
        if type(found) is not TypeVar or found.name in unsolved:
            return found
        chain = [t]
        while type(found) is TypeVar and found.name not in unsolved:
            chain.append(x := found)
            found = recall(self._solutions, x.name) if x.newest >= self.first else self._older(x)
        for x in chain[:-2]:  # so that no long chain is walked twice
            self._solutions[x.name] = found
            if x.newest < self.first:
                self._weak[x.name] = x
        return found

    def _older(self, x: TypeVar) -> Type:
        """The solution of a variable of an earlier phrase. With none, it is weak: of level 0."""
        if x.name in self._weak:
            return self._solutions[x.name]
        self.met_weak = True
        if x.name in self._earlier:
            return self._earlier[x.name]
        self._levels[x.name] = 0
        self._weak[x.name] = x
        return x

    def apply(self, t: Type) -> Type:
        """σ(T)"""
        done: dict[int, Type] = {}
        t = rewrite(t, lambda x: x, done, self.resolve)
        self.walked(len(done))
        return t

    def unify(self, left: Type, right: Type) -> None:
        """Extend the substitution so that `left = right`, or raise `Clash`."""
        unsolved = self._levels
        waiting: list[Equation] = []
        splits, seen = 0, {}
        while True:
            if type(left) is TypeVar and left.name not in unsolved:
                left = self.resolve(left)
            if type(right) is TypeVar and right.name not in unsolved:
                right = self.resolve(right)
            if left is right:
                pass
            elif type(right) is TypeVar and (type(left) is TypeApp or right.newest > left.newest):
                self.bind(right, left)  # of two variables the newer, which keeps chains short
            elif type(left) is TypeVar:
                if type(right) is TypeApp or left.name != right.name:
                    self.bind(left, right)
            elif (splits := splits + 1) <= SMALL_WALK or (id(left), id(right)) not in seen:
                assert type(right) is TypeApp
                if splits > SMALL_WALK:  # only in a long walk is it worth noting shared parts
                    seen[id(left), id(right)] = left, right
                ours, theirs = left.arguments, right.arguments
                if left.constructor.labels:
                    left, right = self._flat(left), self._flat(right)
                elif left.constructor is right.constructor and 0 < len(ours) == len(theirs) <= 2:
                    if len(ours) == 2:  # a function or a pair; `split` would take longer
                        waiting.append((ours[1], theirs[1]))
                    left, right = ours[0], theirs[0]
                    continue
                waiting += split(left, right, self.fresh)[::-1]
            if not waiting:
                break
            left, right = waiting.pop()
        if seen:
            self.budget.spend(SMALL_WALK + len(seen))

    def bind(self, x: TypeVar, t: Type) -> None:
        """σ := [x ↦ t]∘σ"""
        level = self._levels[x.name]
        if t.newest >= 0:
            if id(t) not in self._in_solutions:
                self._note_solution(t)
            # Most variables are new: in no solution, so not in `t`, and as deep as any in `t`.
            if level != self.level or x.newest < self.first or id(x) in self._in_solutions:
                self.lower(t, level, avoiding=x)
        del self._levels[x.name]
        insert(self._solutions, x.name, t)

    def lower(self, t: Type, level: int, avoiding: TypeVar | None = None) -> None:
        """Bring the variables of `t` out to `level`, with the occurs check for `avoiding`."""
        # Older parts reach nothing deeper: not `avoiding`, nor a variable of the `let` that ends.
        since = self.level if avoiding is None else level
        seen = set()
        stack = [t]
        while stack:
            part = self.resolve(stack.pop())
            if type(part) is TypeVar:
                if avoiding is not None and part.name == avoiding.name:
                    raise Clash(avoiding, t)
                if self._levels[part.name] > level:
                    self._levels[part.name] = level
                    if not level:  # a later item of the same structure may yet solve it
                        self._weak[part.name] = part
            elif part.newest >= since and id(part) not in seen:
                seen.add(id(part))
                stack += part.arguments
        self.walked(len(seen))

    def enter(self) -> int:
        """Go into the right-hand side of a `let`. Gives the level to come back to."""
        outer, self.level = self.level, self.next
        self.next += 1
        return outer

    def is_local(self, t: Type) -> bool:
        """Whether `t` is an unsolved variable that the current `let` may generalize."""
        return type(t) is TypeVar and self._levels.get(t.name, 0) >= self.level

    def generalize(self, t: Type) -> Scheme:
        """Quantify the variables of σ(T) that only the `let` at the current level can reach."""
        quantified: dict[int | str, TypeVar] = {}

        def collect(x: TypeVar) -> Type:
            if self._levels[x.name] >= self.level:
                quantified[x.name] = x
            return x

        done: dict[int, Type] = {}
        body = rewrite(t, collect, done, self.resolve, since=self.level)
        self.walked(len(done))
        return _Scheme(tuple(quantified.values()), body)

    def instantiate(self, scheme: Scheme) -> Type:
        """The scheme's body, with a fresh variable for each quantified one."""
        if not scheme.variables:
            return scheme.body
        how = recipe(scheme)
        if len(how.steps) > SMALL_WALK:
            self.budget.spend(len(how.steps))
        if len(scheme.variables) == 1:  # as most have, which saves a loop
            return how.follow([self.fresh()])
        return how.follow([self.fresh() for _ in scheme.variables])

    def fields(self, t: Type) -> tuple[dict[str, Type], Type]:
        """The fields that `t` is known to have, and the rest of it."""
        t = self.resolve(t)
        _, known, rest = self._records.get(id(t), (t, {}, t))
        while type(rest := self.resolve(rest)) is TypeApp and rest.constructor.labels:
            for label, field in zip(rest.constructor.labels, rest.arguments, strict=False):
                known.setdefault(label, field)
            rest = rest.arguments[-1]
        self._records[id(t)] = t, known, rest
        return known, rest

    def substitution(self) -> Substitution:
        """The idempotent substitution that the solutions found by this solver compose to."""
        solved = map(TypeVar, self._solutions.persistent())
        return Substitution({x: self.apply(x) for x in solved})

    def lasting(self) -> Solutions:
        """The solutions that later phrases need: those of weak variables."""
        if not self._weak:
            return self._earlier
        solved = {
            name: self.apply(x) for name, x in list(self._weak.items()) if name not in self._levels
        }
        return self._earlier.update(solved) if solved else self._earlier

    def weak(self) -> list[TypeVar]:
        """The variables that outlast the phrase, as far as it has met them."""
        return list(self._weak.values())

    def snapshot(self) -> Solutions:
        """Every solution so far, for another solver to start from."""
        return pmap(dict([*self._earlier.items(), *self._solutions.persistent().items()]))

    def _flat(self, t: TypeApp) -> TypeApp:
        flat = flatten(t, self.resolve)
        assert type(flat) is TypeApp
        if not flat.constructor.labels:
            return flat
        self.walked(len(flat.arguments))
        return TypeApp(flat.constructor, (*flat.arguments[:-1], self.resolve(flat.arguments[-1])))

    def _note_solution(self, t: Type) -> None:
        noted = self._in_solutions
        noted[id(t)] = t
        stack = [*t.arguments] if type(t) is TypeApp else None
        while stack:
            part = stack.pop()
            if part.newest >= 0 and (key := id(part)) not in noted:
                noted[key] = part
                if type(part) is TypeApp:
                    stack += part.arguments

    def walked(self, parts: int) -> None:
        """Pay for a walk over that many parts of types."""
        if parts > SMALL_WALK:
            self.budget.spend(parts)
