"""Type schemes, and the textbook operations between schemes and types."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from operator import itemgetter
from typing import NamedTuple

from hm.base.frozen import frozen
from hm.types.terms import (
    Type,
    TypeApp,
    TypeConstructor,
    TypeVar,
    parts,
    require_type,
    rewrite,
    variables,
)


class _Recipe(NamedTuple):
    """How to copy a scheme's body. Each step builds one part from a list of earlier parts."""

    kept: list[Type]
    steps: list[tuple[TypeConstructor, Callable[[list[Type]], Sequence[Type]]]]
    result: int

    def follow(self, made: list[Type]) -> Type:
        """The copy, given a list of the types for the scheme's variables, which it takes over."""
        made += self.kept
        for constructor, pick in self.steps:
            made.append(TypeApp(constructor, tuple(pick(made))))
        return made[self.result]


class TypeClass(NamedTuple):
    """A named set of types, such as those that can be added. Call it to say that a type is in it.

    Where nothing else decides a constrained variable, it becomes the class's `default`.
    """

    name: str
    default: Type | None = None

    def __call__(self, t: Type) -> Predicate:
        return Predicate(self, require_type(t))


@frozen
class Predicate:
    """The claim that `type` is in the class `of`."""

    of: TypeClass
    type: Type

    def __repr__(self) -> str:
        return f"<{self.of.name} {self.type}>"


LACKS = "lacks "
"""With a label after it, the name of the class of rows that do not have that field."""


@frozen
class Scheme:
    """`∀ variables. body`: a type that can be used with any types in place of `variables`.

    Those types must satisfy the `constraints`, each of which is about one of the variables.
    """

    __slots__ = ("_recipe",)
    variables: tuple[TypeVar, ...]
    body: Type
    constraints: tuple[Predicate, ...] = ()

    def at(self, types: Sequence[Type]) -> Type:
        """The instance of this scheme with `types` in place of its variables."""
        if len(types) != len(self.variables):
            raise ValueError(f"the scheme has {len(self.variables)} variables, not {len(types)}")
        return recipe(self).follow(list(types))

    def __str__(self) -> str:
        from hm.types.notation import ML

        return ML.show(self)

    def __repr__(self) -> str:
        return f"<scheme {self}>"

    def _repr_latex_(self) -> str:
        from hm.types.latex import MATH

        return f"${MATH.show(self)}$"


def recipe(scheme: Scheme) -> _Recipe:
    """The walk over a scheme's body, done once and replayed at each use."""
    known: _Recipe | None = getattr(scheme, "_recipe", None)
    if known is not None:
        return known
    position = {x.name: i for i, x in enumerate(scheme.variables)}
    oldest = min([x.newest for x in scheme.variables], default=scheme.body.newest + 1)
    place: dict[int, int] = {}  # by a part's identity, where the recipe has it
    copied: list[TypeApp] = []
    for t in parts(scheme.body, oldest):
        if type(t) is TypeVar:
            if t.name in position:
                place[id(t)] = position[t.name]
        elif not place.keys().isdisjoint(map(id, t.arguments)):
            place[id(t)] = -1  # it comes after the kept parts, which are not counted yet
            copied.append(t)
    used = [scheme.body, *[a for t in copied for a in t.arguments]]
    kept = list({id(t): t for t in used if id(t) not in place}.values())
    place.update(zip(map(id, [*kept, *copied]), count(len(scheme.variables))))
    steps = [(t.constructor, _picker([place[id(a)] for a in t.arguments])) for t in copied]
    made = _Recipe(kept, steps, place[id(scheme.body)])
    object.__setattr__(scheme, "_recipe", made)
    return made


def _picker(places: list[int]) -> Callable[[list[Type]], Sequence[Type]]:
    return itemgetter(*places) if len(places) > 1 else itemgetter(slice(places[0], places[0] + 1))


def as_scheme(meaning: Type | Scheme) -> Scheme:
    """A bare type is a scheme that quantifies nothing."""
    return meaning if isinstance(meaning, Scheme) else Scheme((), meaning)


def substituted(scheme: Scheme, sigma: Callable[[Type], Type]) -> Scheme:
    """σ(∀α. T) = ∀α. σ(T), for a σ that does not mention α. It is not applied to α."""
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
    quantified = set(of.variables)
    return tuple([x for x in variables(of.body) if x not in quantified])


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
