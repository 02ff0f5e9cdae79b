"""Type schemes, and the textbook operations between schemes and types."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from operator import itemgetter
from typing import Any, NamedTuple

from hm.base.frozen import frozen
from hm.types.terms import (
    Type,
    TypeConstructor,
    TypeVar,
    applied,
    parts,
    require_type,
    rewrite,
    variables,
)

_Step = tuple[int, TypeConstructor, Callable[[list[Type]], Any], bool]


@frozen
class _Recipe:
    """How to copy a scheme's body, in a list of the types for its variables and then of `parts`.

    Each step picks the arguments of one part from that list, and puts the new part in its place.
    """

    parts: list[Type]
    steps: list[_Step]
    result: int

    def follow(self, made: list[Type]) -> Type:
        """The copy, given a list of the types for the scheme's variables, which it takes over."""
        made += self.parts
        for place, constructor, pick, is_single in self.steps:
            made[place] = applied(constructor, (pick(made),) if is_single else pick(made))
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
        return recipe(self).follow([*map(require_type, types)])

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
    made = _planned(scheme.variables, scheme.body)
    object.__setattr__(scheme, "_recipe", made)
    return made


def _planned(quantified: tuple[TypeVar, ...], body: Type) -> _Recipe:
    position, oldest = {}, body.newest + 1
    for i, x in enumerate(quantified):
        position[x.name] = i
        oldest = x.newest if x.newest < oldest else oldest
    listed: list[Type] = [*quantified]
    copied: dict[int, int] = {}  # by its identity, the place of each part that is made anew
    steps: list[_Step] = []
    for t in parts(body, oldest):
        if type(t) is TypeVar:
            if t.name in position:
                copied[id(t)] = position[t.name]
            continue
        places, is_new = [], False
        for argument in t.arguments:
            if (place := copied.get(id(argument))) is None:
                place = len(listed)
                listed.append(argument)
            else:
                is_new = True
            places.append(place)
        if is_new:
            copied[id(t)] = place = len(listed)
            listed.append(t)
            steps.append((place, t.constructor, itemgetter(*places), len(places) == 1))
    return _Recipe([*listed[len(quantified) :], body], steps, copied.get(id(body), -1))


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
