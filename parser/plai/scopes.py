"""What a name means where it is written. Macros make that more than a matter of its spelling."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, NoReturn, TypeAlias

from pyrsistent import PMap, pmap

from hm import Span
from parser.source import refusal

if TYPE_CHECKING:
    from parser.plai.macros import Macro
    from parser.plai.reader import Datum, Word


@dataclass(eq=False)
class Variable:
    """`name` is its name in the tree, where a space and a number keep namesakes apart."""

    name: str
    assigned: bool = False
    imported: bool = field(default=False, kw_only=True)


@dataclass(eq=False)
class Variant(Variable):
    arity: int = 0
    family: list[Variant] = field(default_factory=list)


@dataclass(eq=False)
class Poly:
    """What `define-poly` defines: an expression to copy, with types for its `parameters`."""

    parameters: list[Word]
    body: Datum
    scope: Scope


Meaning: TypeAlias = "Variable | Macro | Poly"


class Scope(NamedTuple):
    """`top` is a file's own names, which are all known before any expression is read."""

    top: dict[Hashable, Meaning]
    types: dict[str, str]
    local: PMap[Hashable, Meaning] = pmap()
    unknowns: PMap[str, str] = pmap()  # the type variables of the definitions around
    own: dict[str, str] | None = None  # and those first written in the innermost one
    type_arguments: PMap[Hashable, tuple[Datum, Scope]] = pmap()

    def find(self, name: Word) -> Meaning | None:
        """A name from a template means what it did at the macro, unless the template binds it."""
        scope = self
        while (
            found := scope.local.get(name.key) or scope.top.get(name.key)
        ) is None and name.original:
            name, scope = name.original
        return found

    def binding(self, names: Mapping[Hashable, Meaning]) -> Scope:
        return self._replace(local=self.local.update(names))


def wrong(message: str, span: Span, code: str = "syntax") -> NoReturn:
    raise refusal(code, message, span)
