"""The type environment Γ between top-level phrases."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from pyrsistent import PMap, pmap

from hm.base.frozen import Frozen, frozen, replace
from hm.engine.value_restriction import Restriction
from hm.types.schemes import Scheme, generalize, substituted
from hm.types.terms import (
    ARRAY,
    ATOMS,
    LIST,
    REF,
    Type,
    TypeConstructor,
    TypeVar,
    function,
    rewrite,
)


@frozen
class Entry:
    """What is known of a name. `restriction` says why a definition has weak variables."""

    scheme: Scheme
    constructor: bool = False
    raises: bool = False
    restriction: Restriction | None = None


class Family(NamedTuple):
    """The constructors of one data type, each with its number of arguments."""

    members: tuple[tuple[str, int], ...]


@frozen
class DataConstructor:
    """`scheme` is a function from the arguments to the data type. Exceptions have no family."""

    scheme: Scheme
    arity: int
    family: Family | None


class Reading(NamedTuple):
    """How a literal of the type `written` gets another type, from its value and fresh variables."""

    written: Type
    read: Callable[[object, Iterator[TypeVar]], Type]


def type_function(constructor: TypeConstructor) -> Scheme:
    """What a type's name means: a body, with the arguments to put in it as the variables."""
    parameters = tuple(map(TypeVar, range(1, len(constructor.variance) + 1)))
    return Scheme(parameters, constructor(*parameters))


_BASE_TYPES = pmap(
    {atom.constructor.name: Scheme((), atom) for atom in ATOMS}
    | {c.name: type_function(c) for c in (LIST, ARRAY, REF)}
)


def _list_constructors() -> PMap[str, DataConstructor]:
    element = TypeVar(1)
    fields = {"[]": (), "::": (element, LIST(element))}
    family = Family((("[]", 0), ("::", 2)))
    schemes = {name: Scheme((element,), function(f, LIST(element))) for name, f in fields.items()}
    return pmap(
        {name: DataConstructor(schemes[name], arity, family) for name, arity in family.members}
    )


@frozen
class Environment(Frozen, Mapping[str, Scheme]):
    """Everything that one phrase leaves for the next. Start from `Environment()`.

    It is persistent: each `declare` and each inference gives a new environment and leaves this
    one as it was. It is a mapping from names to schemes; its fields are not public.
    """

    entries: PMap[str, Entry] = pmap()
    constructors: PMap[str, DataConstructor] = _list_constructors()
    types: PMap[str, Scheme] = _BASE_TYPES
    solved: PMap[int | str, Type] = pmap()  # what later phrases made of weak variables
    next_number: int = 1  # for the next variable or declared type
    readings: PMap[TypeConstructor, Reading] = pmap()

    def declare(
        self, name: str, scheme: Scheme | Type, *, constructor: bool = False, raises: bool = False
    ) -> Environment:
        """Add a primitive. A bare type is polymorphic in all its variables.

        A `constructor` applied to values is a value, so it must build nothing mutable.
        One that `raises` never returns, which the mode `relaxed` treats likewise.
        """
        entry = Entry(
            scheme if isinstance(scheme, Scheme) else generalize(scheme), constructor, raises
        )
        number = max(self.next_number, entry.scheme.body.newest + 1)
        return replace(self, entries=self.entries.set(name, entry), next_number=number)

    def declare_type(self, constructor: TypeConstructor) -> Environment:
        """Let annotations name `constructor`. For a data type, infer a `tree.TypeDefinition`."""
        return replace(self, types=self.types.set(constructor.name, type_function(constructor)))

    def declare_reading(
        self,
        written: Type,
        wanted: TypeConstructor,
        read: Callable[[object, Iterator[TypeVar]], Type],
    ) -> Environment:
        """Let a literal of the type `written` stand where a `wanted` is expected.

        `read` gives its type there, from its value and fresh variables, or raises an `Error`.
        """
        return replace(self, readings=self.readings.set(wanted, Reading(written, read)))

    def __getitem__(self, name: str) -> Scheme:
        return substituted(self.entries[name].scheme, self.current)

    def __contains__(self, name: object) -> bool:
        return name in self.entries

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self.entries))

    def __len__(self) -> int:
        return len(self.entries)

    def __repr__(self) -> str:
        return f"<environment of {len(self.entries)} names>"

    def current(self, t: Type) -> Type:
        """`t` with each weak variable that has been fixed by now replaced by its type."""
        return rewrite(t, lambda x: x, {}, self._resolve) if self.solved else t

    def _resolve(self, t: Type) -> Type:
        while type(t) is TypeVar and t.name in self.solved:
            t = self.solved[t.name]
        return t
