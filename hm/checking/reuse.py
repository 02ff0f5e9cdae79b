"""When what was inferred before an edit still holds: if every name in it means what it did."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from hm import tree
from hm.engine.descriptions import (
    Entry,
    Functor,
    Item,
    LazyEntry,
    Signature,
    Structure,
    same_meaning,
)
from hm.engine.environment import Environment, find_value, locate
from hm.traversal import walk
from hm.types.schemes import free_variables

_TABLES: dict[type, str] = {
    tree.Var: "entries",
    tree.Construct: "constructors",
    tree.ConstructPattern: "constructors",
    tree.TypeName: "types",
    tree.ModuleName: "modules",
    tree.SignatureName: "signatures",
}
_UNWRITTEN = (("constructors", "[]"), ("constructors", "::"), ("modules", "*"))


class Reads:
    """What the names in a phrase meant in the `environment` where it was inferred.

    Local names are looked up too. That can only make it be inferred again for nothing.
    """

    def __init__(self, phrase: tree.Phrase, environment: Environment) -> None:
        self.phrase, self.environment = phrase, environment

    @cached_property
    def _meanings(self) -> dict[tuple[str, str], object] | None:
        """`None` if the phrase may have fixed a weak variable, or used a type that is not known."""
        names = dict.fromkeys([*_UNWRITTEN, *_names(self.phrase)])
        found = {name: _meaning(self.environment, *name) for name in names}
        for (_, path), meaning in found.items():
            if meaning is None and "." in path:
                return None
            if type(meaning) is Entry and (meaning.doubtful or free_variables(meaning.scheme)):
                return None
        return found

    def hold_in(self, now: Environment) -> bool:
        then = self.environment
        return (
            self._meanings is not None
            and (then.instances is now.instances and then.classes is now.classes)
            and then.hidden == now.hidden
            and all(is_same(old, _meaning(now, *name)) for name, old in self._meanings.items())
        )


def _names(phrase: tree.Phrase) -> Iterator[tuple[str, str]]:
    """Each name that `phrase` may look up, after the table of Γ that it is in."""
    for node in walk(phrase):
        if table := _TABLES.get(type(node)):
            yield table, getattr(node, "name", "")
        elif isinstance(node, tree.Select | tree.SetField):
            yield "labels", node.label
        elif isinstance(node, tree.Record | tree.RecordPattern):
            yield from (("labels", label) for label, _ in node.fields)
        elif isinstance(node, tree.Variant | tree.DataType) and node.same_as:
            yield "types" if type(node) is tree.DataType else "constructors", node.same_as


def _meaning(environment: Environment, table: str, path: str) -> object:
    if table == "entries":
        return find_value(environment, path)
    where, name = locate(environment, path)
    return getattr(where, table).get(name)


def is_same(one: object, other: object) -> bool:
    """Whether no use can tell apart what two names stand for."""
    if one is other or type(one) is not type(other):
        return one is other
    if isinstance(one, Entry | LazyEntry) and isinstance(other, Entry | LazyEntry):
        return same_meaning(one, other)
    if isinstance(one, Structure) and isinstance(other, Structure):
        return one.stamp == other.stamp and same_items(one.items, other.items)
    if isinstance(one, Functor) and isinstance(other, Functor):
        ours, theirs = ([*filter(None, [each.parameter])] for each in (one, other))
        same_result = one.stamp == other.stamp and is_same(one.result, other.result)
        return same_result and same_items(ours, theirs)
    if isinstance(one, Signature) and isinstance(other, Signature):
        return _bound(one) == _bound(other) and is_same(one.module, other.module)
    return one == other


def same_items(ours: Sequence[Item], theirs: Sequence[Item]) -> bool:
    return len(ours) == len(theirs) and all(
        (a.kind, a.name, a.alias, a.known_as) == (b.kind, b.name, b.alias, b.known_as)
        and is_same(a.meaning, b.meaning)
        for a, b in zip(ours, theirs)
    )


def _bound(signature: Signature) -> Iterable[object]:
    applied = [(each.functor.stamp, each.argument.stamp) for each in signature.applications]
    return signature.bound, signature.inner, applied
