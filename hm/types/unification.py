"""Unification as the textbooks do it: one named move at a time, with explicit σ∘γ.

`hm.engine.core.solver` gets the same answers faster, by leaving the compositions unevaluated.
"""

from __future__ import annotations

import enum
from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, Protocol, cast

from hm.base.errors import Diagnostic, Error
from hm.base.limits import DEFAULT_LIMITS, SMALL_WALK, Budget, Limits
from hm.types.notation import ML, Notation
from hm.types.printing import Names
from hm.types.schemes import (
    BUILT_IN,
    Predicate,
    Scheme,
    ancestors,
    free_variables,
    fresh_variables,
    generalize,
)
from hm.types.substitution import Substitution
from hm.types.terms import (
    CLOSED,
    PRODUCT,
    Equation,
    Type,
    TypeApp,
    TypeConstructor,
    TypeVar,
    parts,
    parts_of,
    product,
    require_type,
    rewrite,
    row,
    same,
    variables,
)


def type_budget(limits: Limits) -> Budget:
    return Budget(limits.type_work, "the types here grow too large to work with", limits.nesting)


class Clash(Exception):
    """`left` and `right` cannot be equal. If `left` is a variable, it occurs in `right`."""

    def __init__(self, left: Type, right: Type) -> None:
        self.left, self.right = left, right


def split(left: TypeApp, right: TypeApp, fresh: Callable[[], Type]) -> list[Equation]:
    """The equations between parts that make `left = right` hold. Records must be flat."""
    is_same = left.constructor is right.constructor or same(left.constructor, right.constructor)
    if is_same and len(left.arguments) == len(right.arguments):
        return list(zip(left.arguments, right.arguments))
    if not (left.constructor.labels and right.constructor.labels):
        return _by_position(left, right, fresh)

    # Each record's rest must supply the fields that only the other record names.
    ours, theirs = (
        deque(zip(t.constructor.labels, t.arguments, strict=False)) for t in (left, right)
    )
    common: list[Equation] = []
    only_ours, only_theirs = [], []
    while ours or theirs:
        if ours and theirs and ours[0][0] == theirs[0][0]:
            common.append((ours.popleft()[1], theirs.popleft()[1]))
        elif not theirs or (ours and ours[0][0] < theirs[0][0]):
            only_ours.append(ours.popleft())
        else:
            only_theirs.append(theirs.popleft())
    our_rest, their_rest = left.arguments[-1], right.arguments[-1]
    if (
        our_rest == their_rest
        or (only_theirs and type(our_rest) is TypeApp)
        or (only_ours and type(their_rest) is TypeApp)
    ):
        raise Clash(left, right)
    if not only_theirs:
        return [(row(only_ours, our_rest), their_rest), *common]
    if not only_ours:
        return [(our_rest, row(only_theirs, their_rest)), *common]
    rest = fresh()
    return [(our_rest, row(only_theirs, rest)), (row(only_ours, rest), their_rest), *common]


def _by_position(left: TypeApp, right: TypeApp, fresh: Callable[[], Type]) -> list[Equation]:
    """Beside a record whose labels are numbers, a tuple is the record of its positions."""
    for record, other in ((left, right), (right, left)):
        if other.constructor == PRODUCT and "".join(record.constructor.labels).isdigit():
            fields = [(str(i), item) for i, item in enumerate(other.arguments, 1)]
            with suppress(Clash):
                positions = cast("TypeApp", row(fields, CLOSED))
                one, two = (left, positions) if record is left else (positions, right)
                return split(one, two, fresh)
    raise Clash(left, right)


class Move(enum.StrEnum):
    """What one step of unification does with the first equation."""

    SUBSTITUTE = "substitute"
    DROP = "drop"
    SWITCH = "switch sides"
    SPLIT = "split"
    BIND = "bind"


class Unifier:
    """A list of equations, and the substitution that solves those already taken from it."""

    def __init__(self, fresh: Callable[[], Type], budget: Budget) -> None:
        self.equations: deque[Equation] = deque()
        self.substitution = Substitution()
        self._fresh = fresh
        self._budget = budget
        self._mentions: defaultdict[TypeVar, set[TypeVar]] = defaultdict(set)
        self._split: dict[tuple[int, int], Equation] = {}
        self._substituted = 0  # how many equations at the front hold no solved variable

    def step(self) -> Move:
        """Make one move, or raise `Clash`."""
        left, right = self.equations[0]
        if not self._substituted:
            self._substituted = 1
            self.equations[0] = now = self._substitute(left, right)
            if now[0] is not left or now[1] is not right:
                return Move.SUBSTITUTE
        if left is right or (id(left), id(right)) in self._split or _same_atom(left, right):
            self._replace_first([])
            return Move.DROP
        if type(left) is TypeVar:
            self._bind(left, right)
            return Move.BIND
        if type(right) is TypeVar:
            self._replace_first([(right, left)])
            return Move.SWITCH
        self._replace_first(split(left, right, self._fresh))
        self._split[id(left), id(right)] = left, right
        return Move.SPLIT

    def abandon(self) -> None:
        """Drop the equations that are left after a clash."""
        self.equations.clear()
        self._substituted = 0

    def _replace_first(self, equations: list[Equation]) -> None:
        self.equations.popleft()
        self.equations.extendleft(reversed(equations))
        self._substituted += len(equations) - 1

    def _bind(self, x: TypeVar, t: Type) -> None:
        reached = list(parts(t, since=0))
        inside = {y for y in reached if type(y) is TypeVar}
        if x in inside:
            raise Clash(x, t)
        # [x ↦ t]∘σ differs from σ only at x and at the clauses that mention x.
        affected = Substitution({y: self.substitution[y] for y in self._mentions.pop(x, ())})
        changed = Substitution({x: t}).compose(affected)
        self._budget.spend(max(0, (1 + len(affected)) * (10 + len(reached)) - SMALL_WALK))
        for y in inside:
            self._mentions[y].update(changed)
        self.substitution |= changed
        self.equations.popleft()
        self._substituted = 0

    def _substitute(self, left: Type, right: Type) -> Equation:
        sigma = self.substitution
        done: dict[int, Type] = {}
        left, right = (rewrite(t, lambda x: sigma.get(x, x), done) for t in (left, right))
        self._budget.spend(max(0, len(done) - SMALL_WALK))
        return left, right


def _same_atom(left: Type, right: Type) -> bool:
    return (type(left) is TypeVar or not left.arguments) and left == right


class UnificationError(Error):
    """Types have no unifier. The diagnostic's code is `mismatch` or `infinite-type`."""


def solve(
    equations: Iterable[tuple[Type, Type]],
    *,
    notation: Notation = ML,
    limits: Limits = DEFAULT_LIMITS,
) -> Substitution:
    """The most general unifier of all `equations`, or `UnificationError` worded in `notation`."""
    given = list(equations)
    sides = [require_type(side) for equation in given for side in equation]
    unifier = Unifier(fresh_variables(*sides).__next__, type_budget(limits))
    unifier.equations.extend(given)
    try:
        while unifier.equations:
            unifier.step()
    except Clash as clash:
        left, right = map(Names(notation, keep=sides).show, (clash.left, clash.right))
        if type(clash.left) is TypeVar:
            failure = Diagnostic("infinite-type", f"occurs check: {left} occurs in {right}")
        else:
            failure = Diagnostic("mismatch", f"clash: {left} can never equal {right}")
        raise UnificationError(failure) from None
    return unifier.substitution


def unify(left: Type, right: Type) -> Substitution:
    """The most general σ with `σ(left) == σ(right)`, or `UnificationError`. It is idempotent."""
    return solve([(left, right)])


def matching(general: Type, specific: Type) -> dict[TypeVar, Type] | None:
    """What each variable of `general` must become for it to be `specific`, if that is possible."""
    rigid = {x: TypeConstructor(f"rigid {x.name!r}")() for x in variables(specific)}
    try:
        sigma = unify(general, Substitution(rigid)(specific))
    except UnificationError:
        return None
    target = sigma(product(*variables(general)))
    back = {t: x for x, t in rigid.items()}
    done: dict[int, Type] = {
        id(t): back[t]
        for t in parts(target)
        if type(t) is TypeApp and not t.arguments and t in back
    }
    return dict(
        zip(variables(general), parts_of(rewrite(target, lambda x: x, done, since=-1), PRODUCT))
    )


def factor(specific: Substitution, general: Substitution) -> Substitution | None:
    """The γ with `specific = γ∘general`, if `general` is at least as general as `specific`."""
    mentioned = product(*[t for s in (specific, general) for clause in s.items() for t in clause])
    every = product(*variables(mentioned))
    found = matching(general(every), specific(every))
    return None if found is None else Substitution(found)


class Instances(Protocol):
    """What knows the declared instances of classes: an `hm.Environment`."""

    def instance(self, predicate: Predicate) -> Any: ...


def is_instance(
    specific: Type | Scheme, general: Type | Scheme, *, environment: Instances | None = None
) -> bool:
    """Whether some substitution turns `general` into `specific`.

    It may replace any variable of a type, but only the quantified variables of a scheme. The
    constraints of `general` must then follow from those of `specific` and the instances in
    `environment`. With no environment, any type other than a variable is taken to be in any class.
    """
    scheme = general if isinstance(general, Scheme) else generalize(general)
    inner = specific if isinstance(specific, Scheme) else Scheme((), require_type(specific))
    fresh = fresh_variables(scheme.body, inner.body)
    ours, theirs = (Substitution(dict(zip(s.variables, fresh))) for s in (inner, scheme))
    target = ours(inner.body)
    held = (*variables(target), *free_variables(scheme))
    rigid = Substitution({x: TypeConstructor(f"rigid {x.name!r}")() for x in held})
    try:
        sigma = unify(rigid(theirs(scheme.body)), rigid(target))
    except UnificationError:
        return False
    given = {(of.name, rigid(ours(p.type))) for p in inner.constraints for of in ancestors(p.of)}
    needed = [p.of(sigma(theirs(p.type))) for p in scheme.constraints]
    while needed:
        p = needed.pop()
        if (p.of.name, p.type) in given or p.of.name.startswith(BUILT_IN):
            continue
        if p.type in rigid.values():
            return False
        try:
            needed += environment.instance(p).premises if environment is not None else ()
        except KeyError:
            return False
    return True


def equivalent(left: Type | Scheme, right: Type | Scheme) -> bool:
    """Whether two types, or two schemes, are equal up to renaming, constraints and all."""
    return is_instance(left, right) and is_instance(right, left)
