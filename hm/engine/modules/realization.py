"""Putting types in place of type constructors, throughout a module."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from typing import Any

from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.base.limits import OverBudget
from hm.engine.core.inference import Inference
from hm.engine.descriptions import (
    ANYTHING,
    DataConstructor,
    Entry,
    Functor,
    Item,
    Kind,
    Module,
    Signature,
    Structure,
    TypeDeclaration,
    Value,
    named,
)
from hm.engine.features.type_names import TypeNames, pay, unique
from hm.engine.stamps import outline, stamp
from hm.types.schemes import Scheme, free_variables, substituted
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
    """`images` are by each constructor's stamp. What is new takes its identity from `salt`."""

    def __init__(self, w: Inference, images: Mapping[int, Scheme], salt: int) -> None:
        self.w, self.images, self.salt = w, dict(images), salt
        self._done: dict[int, Any] = {}
        self._kept: list[object] = []  # so that no identity in `_done` is used again

    def renew(
        self, bound: Iterable[TypeConstructor], prefix: str = ""
    ) -> tuple[TypeConstructor, ...]:
        """Map each of `bound` to a new type, which is in the module `prefix`."""
        new = {
            c.stamp: TypeConstructor(prefix + c.name, c.variance, stamp(c.stamp, self.salt))
            for c in bound
        }
        self.images |= {old: named(constructor) for old, constructor in new.items()}
        return tuple(new.values())

    def type(self, root: Type) -> Type:
        done, before = self._done, len(self._done)
        self._kept.append(root)
        for t in () if id(root) in done else parts(root):
            if type(t) is TypeVar:
                done[id(t)] = t
            elif id(t) not in done:
                arguments = tuple([done[id(argument)] for argument in t.arguments])
                if image := self.images.get(t.constructor.stamp):
                    done[id(t)] = image.at(arguments)
                else:
                    changed = any(map(operator.is_not, arguments, t.arguments))
                    done[id(t)] = TypeApp(t.constructor, arguments) if changed else t
        pay(self.w, 1 + len(done) - before)
        result: Type = done[id(root)]
        return result

    def scheme(self, scheme: Scheme) -> Scheme:
        body = self.type(scheme.body)
        return scheme if body is scheme.body else Scheme(scheme.variables, body, scheme.constraints)

    def declared(self, d: TypeDeclaration) -> TypeDeclaration:
        variants = d.variants and tuple(
            [replace(v, fields=tuple(map(self.type, v.fields))) for v in d.variants]
        )
        fields = tuple([replace(f, scheme=self.scheme(f.scheme)) for f in d.fields])
        return TypeDeclaration(
            self.scheme(d.meaning), variants, fields, d.private, tuple(map(self.declared, d.inline))
        )

    def item(self, item: Item) -> Item:
        new: Value | TypeDeclaration | DataConstructor | Module | Signature
        match old := item.meaning:
            case Entry(scheme) if old is not ANYTHING:
                if old.restriction or free_variables(scheme):  # its weak variables may be solved
                    scheme = substituted(scheme, self.w.solver.apply)
                new = replace(old, scheme=self.scheme(scheme))
            case DataConstructor():
                new = replace(old, scheme=self.scheme(old.scheme))
            case TypeDeclaration():
                new = self.declared(old)
            case Signature():
                new = self.signature(old)
            case Structure() | Functor():
                new = self.module(old)
            case _:
                return item
        return Item(item.kind, item.name, new, item.alias, item.known_as)

    def signature(self, signature: Signature) -> Signature:
        return Signature(self.renew(signature.bound), self.module(signature.module))

    def module(self, module: Module) -> Module:
        if id(module) not in self._done:
            self._kept.append(module)
            identity = stamp(module.stamp, self.salt)
            if isinstance(module, Structure):
                items = tuple(map(self.item, module.items))
                self._done[id(module)] = Structure(items, identity, module.size, module.depth)
            else:
                parameter = module.parameter and self.item(module.parameter)
                self._done[id(module)] = functor(parameter, self.signature(module.result), identity)
            pay(self.w, 20)
        result: Module = self._done[id(module)]
        return result


def outlines(images: Mapping[int, Scheme]) -> list[object]:
    return [(key, outline(image.body)) for key, image in images.items()]


def instantiate(w: Inference, signature: Signature, *content: object) -> Module:
    """A module of `signature` whose bound types are new, and are those of the current module."""
    realization = Realization(w, {}, unique(w, signature.module.stamp, content))
    names = w.feature(TypeNames)
    names.made += realization.renew(signature.bound, names.prefix)
    return realization.module(signature.module)
