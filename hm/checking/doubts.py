"""Types that may be too general, as they rest on a broken definition or an unchecked module."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from hm import tree
from hm.base.frozen import replace
from hm.checking.notes import Declaring, Notes
from hm.engine.core.inference import Expected, Inference, Rule, Scope, Step
from hm.engine.descriptions import ANYTHING, Entry, Functor, Item, Structure
from hm.engine.environment import find_value
from hm.types.schemes import Scheme, free_variables
from hm.types.terms import Type, TypeApp, TypeConstructor, parts, rewrite

_UNKNOWN = TypeConstructor("?")()


class Doubts(Notes):
    """Marks each definition that uses a doubtful name as doubtful, unless its type is fixed."""

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step | Type:
        if type(node) is tree.Var and node.name not in scope:
            entry = find_value(w.environment, node.name)
            self.doubts += bool(entry and entry.doubtful)
        return super().expression(w, rule, node, scope, expected)

    def declaration(self, w: Inference, node: tree.Phrase, rule: Declaring) -> Declaring:
        before = self.doubts
        items = yield from super().declaration(w, node, rule)
        if type(node) is not tree.Definition or self.doubts == before:
            return items
        return _mapped(items, _doubted)


def _doubted(entry: Entry) -> Entry:
    if not could_be_narrower(entry.scheme):
        return entry
    return ANYTHING if free_variables(entry.scheme) else replace(entry, doubtful=True)


def could_be_narrower(scheme: Scheme) -> bool:
    """Whether it has a variable, or a structural record that may be some declared one."""
    return any(type(t) is not TypeApp or t.constructor.labels for t in parts(scheme.body))


def sure(items: Iterable[Item]) -> list[Item]:
    """`items` without the values that are in doubt."""
    return _mapped(items, lambda entry: None if entry.doubtful else entry)


def with_unknowns_shown(items: Iterable[Item]) -> list[Item]:
    """`items` with a `?` for each part of a type that is in doubt."""
    return _mapped(items, lambda e: replace(e, scheme=unknown(e.scheme)) if e.doubtful else e)


def unknown(scheme: Scheme) -> Scheme:
    """`scheme` with `?` in place of each variable and each structural record."""
    records = [t for t in parts(scheme.body) if type(t) is TypeApp and t.constructor.labels]
    done: dict[int, Type] = {id(t): _UNKNOWN for t in records}
    return Scheme((), rewrite(scheme.body, lambda _: _UNKNOWN, done, since=-1))


def _mapped(items: Iterable[Item], change: Callable[[Entry], Entry | None]) -> list[Item]:
    """`items` with each value changed or left out, in their modules too."""

    def changed(meaning: Any) -> Any:
        if isinstance(meaning, Structure):
            return replace(meaning, items=tuple(_mapped(meaning.items, change)))
        if isinstance(meaning, Functor):
            result = replace(meaning.result, module=changed(meaning.result.module))
            return replace(meaning, result=result)
        return change(meaning) if isinstance(meaning, Entry) else meaning

    found = [item if item.alias else replace(item, meaning=changed(item.meaning)) for item in items]
    return [item for item in found if item.meaning is not None]
