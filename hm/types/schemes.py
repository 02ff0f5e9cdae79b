"""Type schemes, and the textbook operations between schemes and types."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from hm.base.frozen import frozen
from hm.base.limits import Budget
from hm.types.terms import (
    Type,
    TypeApp,
    TypeVar,
    as_latex,
    as_text,
    parts,
    require_type,
    rewrite,
    variables,
)


class TypeClass(NamedTuple):
    """A named set of types, such as those that can be added. Call it to say that a type is in it.

    Where nothing else decides a constrained variable, it becomes the class's `default`. A type
    that is in a class is in its `superclasses` too. If it `is_monomorphic`, as the classes of
    Standard ML's arithmetic are, no `let` generalizes its variables.
    """

    name: str
    default: Type | None = None
    superclasses: tuple[TypeClass, ...] = ()
    is_monomorphic: bool = False

    def __call__(self, t: Type) -> Predicate:
        return Predicate(self, require_type(t))


@frozen
class Predicate:
    """The claim that `type` is in the class `of`."""

    of: TypeClass
    type: Type

    def __repr__(self) -> str:
        return f"<{self.of.name} {self.type}>"


def ancestors(of: TypeClass) -> list[TypeClass]:
    """A class, its superclasses, and theirs, each once."""
    found = {of.name: of}
    for each in (work := [of]):  # which grows as it is walked
        if not (
            type(each.superclasses) is tuple
            and all(type(c) is TypeClass for c in each.superclasses)
        ):
            raise TypeError(f"expected a tuple of hm.TypeClass as the superclasses of {each.name}")
        work += [found.setdefault(c.name, c) for c in each.superclasses if c.name not in found]
    return list(found.values())


def entails(given: Iterable[Predicate], wanted: Predicate) -> bool:
    """Whether one of `given` is `wanted`, or is about a subclass of its class."""
    classes = (of for each in given if each.type == wanted.type for of in ancestors(each.of))
    return any(of.name == wanted.of.name for of in classes)


def simplified(predicates: Iterable[Predicate]) -> list[Predicate]:
    """`predicates` without those that the others entail: `Ord a` needs no `Eq a` beside it."""
    distinct = {(each.of.name, each.type): each for each in predicates}
    implied = {(of.name, each.type) for each in distinct.values() for of in ancestors(each.of)[1:]}
    return [each for key, each in distinct.items() if key not in implied]


LACKS = "lacks "
"""With a label after it, the name of the class of rows that do not have that field."""
INLINE = "inline record"
"""The name of the class that marks a record which must stay inside its constructor."""
CLOSES = "closed row"
"""The name of the class of the rows whose labels must all be known in the end."""
BUILT_IN = (LACKS, INLINE, CLOSES)
"""How the names start of the classes that no program declares. They are never printed."""


@frozen
class Scheme:
    """`∀ variables. body`: a type that can be used with any types in place of `variables`.

    Those types must satisfy the `constraints`, each of which is about one of the variables.
    """

    variables: tuple[TypeVar, ...]
    body: Type
    constraints: tuple[Predicate, ...] = ()

    def at(self, types: Sequence[Type]) -> Type:
        """The instance of this scheme with `types` in place of its variables."""
        if len(types) != len(self.variables):
            raise ValueError(f"the scheme has {len(self.variables)} variables, not {len(types)}")
        return instance(self, [*map(require_type, types)])

    __str__, _repr_latex_ = as_text, as_latex

    def __repr__(self) -> str:
        return f"<scheme {self}>"


def instance(scheme: Scheme, types: Sequence[Type], budget: Budget | None = None) -> Type:
    """For the scheme ∀α. T, the type [α ↦ types]T. The parts of T that have no α are shared."""
    if not types:
        return scheme.body
    images, oldest = {}, scheme.body.newest + 1
    for x, t in zip(scheme.variables, types):
        images[x.name] = t
        if x.newest < oldest:
            oldest = x.newest
    visited: dict[int, Type] = {}
    copy = rewrite(scheme.body, lambda x: images.get(x.name, x), visited, since=oldest)
    if budget is not None:
        budget.walked(len(visited))
    return copy


def constrained(scheme: Scheme, predicates: Sequence[Predicate]) -> Scheme:
    """`scheme` with those of `predicates` that are about its variables as its constraints."""
    if not predicates:
        return scheme
    order: dict[Type, int] = {x: i for i, x in enumerate(scheme.variables)}
    own = [p for p in predicates if p.type in order and not _is_implied(p, scheme.body)]
    own.sort(key=lambda p: (order[p.type], p.of.name))
    return Scheme(scheme.variables, scheme.body, tuple(own))


def _is_implied(predicate: Predicate, t: Type) -> bool:
    """Whether `t` shows by itself that a row lacks a label: the two never occur apart."""
    label = predicate.of.name.removeprefix(LACKS)
    around = [p for p in parts(t, 0) if type(p) is TypeApp and predicate.type in p.arguments]
    return label != predicate.of.name and all(label in p.constructor.labels for p in around)


def as_scheme(meaning: Type | Scheme) -> Scheme:
    """A bare type is a scheme that quantifies nothing."""
    return meaning if isinstance(meaning, Scheme) else Scheme((), meaning)


def substituted(scheme: Scheme, sigma: Callable[[Type], Type]) -> Scheme:
    """σ(∀α. T) = ∀α. σ(T), for a σ that does not mention α. It is not applied to α."""
    if scheme.body.newest < 0:
        return scheme
    if not scheme.variables:
        return Scheme((), sigma(scheme.body))
    images = {x: image for x in free_variables(scheme) if (image := sigma(x)) is not x}
    if not images:
        return scheme
    body = rewrite(scheme.body, lambda x: images.get(x, x), {})
    return Scheme(scheme.variables, body, scheme.constraints)


def free_variables(of: Type | Scheme) -> tuple[TypeVar, ...]:
    """The variables of a type, or those that a scheme does not quantify, from left to right."""
    if not isinstance(of, Scheme):
        return variables(of)
    quantified = {x.name for x in of.variables}
    return tuple([x for x in variables(of.body) if x.name not in quantified])


def generalize(t: Type, context: Mapping[str, Type | Scheme] | None = None) -> Scheme:
    """Quantify the variables of `t` that are not free in Γ: an `Environment`, or any such map."""
    held = {x for entry in (context or {}).values() for x in free_variables(entry)}
    return Scheme(tuple([x for x in variables(t) if x not in held]), t)


def fresh_variables(*avoid: Type) -> Iterator[TypeVar]:
    """An endless supply of distinct variables, none of which occurs in `avoid`."""
    return map(TypeVar, count(1 + max([0, *[t.newest for t in avoid]])))


def instantiate(scheme: Scheme, fresh: Iterator[TypeVar]) -> Type:
    """`scheme`'s body with a variable from `fresh` for each quantified one."""
    if not isinstance(scheme, Scheme):
        raise TypeError(f"expected an hm.Scheme, not {type(scheme).__name__}")
    return scheme.at([next(fresh) for _ in scheme.variables])
