"""Putting types in place of type constructors, throughout a module."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.base.limits import OverBudget
from hm.engine.descriptions import (
    ANYTHING,
    Application,
    DataConstructor,
    Description,
    Entry,
    Functor,
    Item,
    Kind,
    Module,
    Signature,
    Structure,
    TypeDeclaration,
    named,
)
from hm.engine.stamps import stamp
from hm.types.schemes import Scheme, substituted
from hm.types.terms import Type, TypeApp, TypeConstructor, TypeVar, parts

_DEEPEST = 100  # modules inside one another; the walks over them recurse


def structure(items: Iterable[Item], identity: int) -> Structure:
    """The module that has `items`, but for those that a later one hides."""
    visible: dict[tuple[Kind, str], Item] = {}
    for item in items:
        visible.pop((item.kind, item.name), None)
        visible[item.kind, item.name] = item
    return Structure(tuple(visible.values()), identity, *_measure(visible.values()))


def functor(parameter: Item | None, result: Signature, identity: int) -> Functor:
    items = [*filter(None, [parameter]), Item(Kind.SIGNATURE, "", result)]
    return Functor(parameter, result, identity, *_measure(items))


def _measure(items: Iterable[Item]) -> tuple[int, int]:
    size = depth = 0
    for item in items:
        inner = item.meaning.module if isinstance(item.meaning, Signature) else item.meaning
        size += 1
        if isinstance(inner, Structure | Functor):
            size, depth = size + (0 if item.alias else inner.size), max(depth, inner.depth)
    if depth >= _DEEPEST:
        raise OverBudget(Diagnostic("limit", f"modules are nested more than {_DEEPEST} deep"))
    return size, depth + 1


class Realization:
    """A map from type constructors to types, and from modules to modules, each by its stamp.

    `solve` puts in what is known of weak variables, and `pay` charges for the work. Whatever is
    made new takes its stamp from its old one and the `salt`. With no salt, nothing is made new.
    """

    def __init__(
        self,
        solve: Callable[[Type], Type],
        pay: Callable[[int], None],
        images: Mapping[int, Scheme],
        salt: int | None = None,
    ) -> None:
        self._solve, self._pay, self._salt = solve, pay, salt
        self.images = dict(images)
        self.actuals: dict[int, Module] = {}  # what a functor's parameter and its parts stand for
        self.inner: set[int] = set()  # the modules that are bound by a signature being realized
        self.generative: set[int] = set()  # the types that are renewed, and that no path can name
        self._done: dict[int, Any] = {}
        self._kept: list[object] = []  # so that no identity in `_done` is used again

    def renew(self, bound: Iterable[TypeConstructor], prefix: str = "") -> list[TypeConstructor]:
        """Map each of `bound` to a new type, which is in the module `prefix`."""
        if self._salt is None:
            return list(bound)
        new = {
            c.stamp: c._replace(name=prefix + c.name, stamp=stamp(c.stamp, self._salt))
            for c in bound
        }
        self.generative.update(new)
        self.images |= {old: named(constructor) for old, constructor in new.items()}
        return list(new.values())

    def identity(self, module: int) -> int:
        """The stamp that the module with this stamp is to have."""
        if module in self.actuals:
            return self.actuals[module].stamp
        return stamp(module, self._salt) if module in self.inner and self._salt else module

    def type(self, root: Type) -> Type:
        done, before = self._done, len(self._done)
        self._kept.append(root)
        for t in () if id(root) in done else parts(root):
            if type(t) is TypeVar:
                done[id(t)] = t
            elif id(t) not in done:
                done[id(t)] = self.rebuilt(t, tuple([done[id(each)] for each in t.arguments]))
        self._pay(1 + len(done) - before)
        result: Type = done[id(root)]
        return result

    def rebuilt(self, t: TypeApp, arguments: tuple[Type, ...]) -> Type:
        """The image of `t`, given those of its arguments."""
        if image := self.images.get(t.constructor.stamp):
            return image.at(arguments)
        has_changed = any(map(operator.is_not, arguments, t.arguments))
        return TypeApp(t.constructor, arguments) if has_changed else t

    def scheme(self, scheme: Scheme) -> Scheme:
        body = self.type(scheme.body)
        return scheme if body is scheme.body else Scheme(scheme.variables, body, scheme.constraints)

    def declaration(self, d: TypeDeclaration) -> TypeDeclaration:
        return replace(
            d,
            meaning=self.scheme(d.meaning),
            variants=d.variants
            and tuple([replace(v, fields=tuple(map(self.type, v.fields))) for v in d.variants]),
            fields=tuple([replace(f, scheme=self.scheme(f.scheme)) for f in d.fields]),
            inline=tuple(map(self.declaration, d.inline)),
            private_alias=d.private_alias and self.type(d.private_alias),
            is_new=d.is_new and (d.stamp not in self.images or d.stamp in self.generative),
        )

    def item(self, item: Item) -> Item:
        new: Description
        match old := item.meaning:
            case Entry(scheme) if old is not ANYTHING:
                realized = self.scheme(substituted(scheme, self._solve))
                if realized is scheme:
                    return item
                new = replace(old, scheme=realized)
            case DataConstructor():
                new = replace(old, scheme=self.scheme(old.scheme))
            case TypeDeclaration():
                new = self.declaration(old)
            case Signature():
                new = self.signature(old)
            case Structure() | Functor():
                new = self.module(old)
            case _:
                return item
        return Item(item.kind, item.name, new, item.alias, item.known_as)

    def signature(self, signature: Signature) -> Signature:
        bound = tuple(self.renew(signature.bound))
        self.inner |= signature.inner
        applications = [
            Application(
                self.operand(a.functor), self.operand(a.argument), self.module(a.result), a.prefix
            )
            for a in signature.applications
        ]
        inner = frozenset(map(self.identity, signature.inner))
        return Signature(bound, self.module(signature.module), inner, tuple(applications))

    def operand(self, module: Module) -> Module:
        """What the functor or the argument of an application comes to."""
        if module.stamp in self.actuals:
            return self.actuals[module.stamp]
        return self.module(module) if module.stamp in self.inner else module

    def module(self, module: Module) -> Module:
        if id(module) not in self._done:
            self._kept.append(module)
            identity = self.identity(module.stamp)
            if isinstance(module, Structure):
                items = tuple(map(self.item, module.items))
                self._done[id(module)] = Structure(items, identity, module.size, module.depth)
            else:
                parameter = module.parameter and self.item(module.parameter)
                self._done[id(module)] = functor(parameter, self.signature(module.result), identity)
            self._pay(20)
        result: Module = self._done[id(module)]
        return result
