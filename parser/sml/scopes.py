"""What must be known of a name to read the text that uses it: its status and its fixity."""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from pyrsistent import PMap, pmap


class Status(enum.Enum):
    VARIABLE = enum.auto()
    CONSTANT = enum.auto()  # a constructor that takes no argument
    CONSTRUCTOR = enum.auto()
    OPERATOR = enum.auto()  # an infix primitive, which is given its two operands without a pair


class Fixity(NamedTuple):
    precedence: int
    is_right: bool


@dataclass
class Names:
    """What some declarations declare. `types` has the constructors of each, and a functor has what
    its result declares. A structure of the Basis is a function, until it is needed.
    """

    values: dict[str, Status] = field(default_factory=dict)
    types: dict[str, dict[str, Status]] = field(default_factory=dict)
    structures: dict[str, Names | Callable[[], Names]] = field(default_factory=dict)
    signatures: dict[str, Names] = field(default_factory=dict)
    functors: dict[str, tuple[Names, Names]] = field(default_factory=dict)  # parameter and result
    fixities: dict[str, Fixity | None] = field(default_factory=dict)

    def add(self, later: Names) -> None:
        for table, entries in vars(later).items():
            getattr(self, table).update(entries)


class Scope(NamedTuple):
    """All that is in scope. To keep it small, it leaves out the values that are plain variables."""

    values: PMap[str, Status] = pmap()
    types: PMap[str, dict[str, Status]] = pmap()
    structures: PMap[str, Names | Callable[[], Names]] = pmap()
    signatures: PMap[str, Names] = pmap()
    functors: PMap[str, tuple[Names, Names]] = pmap()
    fixities: PMap[str, Fixity | None] = pmap()
    variables: frozenset[str] = frozenset()  # of types

    def extended(self, names: Names) -> Scope:
        plain = [name for name, status in names.values.items() if status is Status.VARIABLE]
        scope = self.binding(plain)
        special = {n: status for n, status in names.values.items() if status is not Status.VARIABLE}
        tables = vars(names) | {"values": special}
        changes = {name: getattr(scope, name).update(new) for name, new in tables.items() if new}
        return scope._replace(**changes) if changes else scope

    def binding(self, variables: Iterable[str]) -> Scope:
        values = self.values
        for name in variables:
            values = values.remove(name) if name in values else values
        return self if values is self.values else self._replace(values=values)

    def structure(self, path: str) -> Names:
        """An undefined one declares nothing. Inference will say that it is undefined."""
        found: Scope | Names = self
        for name in path.split("."):
            inner = found.structures.get(name) or Names()
            found = inner() if callable(inner) else inner
        assert isinstance(found, Names)
        return found

    def status(self, path: str) -> Status:
        structure, _, name = path.rpartition(".")
        return (self.structure(structure) if structure else self).values.get(name, Status.VARIABLE)

    def constructors(self, path: str) -> dict[str, Status]:
        structure, _, name = path.rpartition(".")
        return (self.structure(structure) if structure else self).types.get(name, {})
