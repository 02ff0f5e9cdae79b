"""`with type`, `with module` and `sharing`: a signature in which items are made more definite."""

from __future__ import annotations

from typing import cast

from hm import tree
from hm.base.frozen import replace
from hm.engine.core.inference import Inference
from hm.engine.descriptions import (
    Item,
    Kind,
    Module,
    Signature,
    Structure,
    TypeDeclaration,
    named,
    types_of,
)
from hm.engine.features.declarations import alias_meaning, check_variance, same_type
from hm.engine.features.type_names import type_named
from hm.engine.modules.instantiation import realization
from hm.engine.modules.matching import match
from hm.engine.problems import Fault, Misuse, reject
from hm.engine.realization import structure
from hm.types.schemes import Scheme


def with_type(
    w: Inference, node: tree.With, equation: tree.DataType, signature: Signature
) -> Signature:
    old = _item(equation, signature.module, Kind.TYPE, equation.name)
    meaning = alias_meaning(w, equation)
    # A data type can only be made equal to one that is defined in the same way.
    original = isinstance(equation.alias, tree.TypeName) and type_named(w, equation.alias)
    given = replace(original, meaning=meaning) if original else TypeDeclaration(meaning)
    check_variance(equation, given)
    images = _match_item(w, equation, old, given, signature)
    return _realized(w, node, signature, images, Kind.TYPE, None)


def with_module(w: Inference, node: tree.With, given: Module, signature: Signature) -> Signature:
    old = _item(node.equation, signature.module, Kind.MODULE, node.equation.name)
    images = _match_item(w, node.equation, old, given, signature)
    return _realized(w, node, signature, images, Kind.MODULE, given)


def sharing(w: Inference, node: tree.Sharing, signature: Signature) -> Signature:
    """The first of the types stands for the others. Modules share the types that any two have."""
    groups = [list(node.paths)]
    if node.modules:
        modules = {path: _item(node, signature.module, Kind.MODULE, path) for path in node.paths}
        inside = [(name, path) for path, m in modules.items() for name, _ in types_of(m.meaning)]
        groups = [[f"{p}.{n}" for n, p in inside if n == name] for name in dict(inside)]
    for paths in groups:
        declared = [_item(node, signature.module, Kind.TYPE, path).meaning for path in paths]
        types = cast("list[TypeDeclaration]", declared)
        if all(same_type(each.meaning.body, types[0].meaning.body) for each in types):
            continue
        bound = {c.stamp: c for c in signature.bound}
        for path, each in zip(paths, types):
            if each.stamp not in bound or each.meaning.variables != types[0].meaning.variables:
                reject(Misuse(node, Fault.NOT_SHARABLE, path))
        shared = [c for c in signature.bound if c.stamp in {each.stamp for each in types}]
        first = max(shared, key=lambda c: len(c.derives))
        images = {c.stamp: named(first) for c in shared if c is not first}
        left = tuple([c for c in signature.bound if c.stamp not in images])
        signature = replace(realization(w, images).signature(signature), bound=left)
    return signature


def _item(place: tree.Node, module: object, kind: Kind, path: str) -> Item:
    for depth, name in enumerate(names := path.split("."), 1):
        wanted = kind if depth == len(names) else Kind.MODULE
        items = module.items if isinstance(module, Structure) else ()
        found = next((item for item in items if (item.kind, item.name) == (wanted, name)), None)
        if found is None:
            reject(
                Misuse(
                    place, Fault.UNBOUND_TYPE if kind is Kind.TYPE else Fault.UNBOUND_MODULE, path
                )
            )
        module = found.meaning
    assert found is not None
    return found


def _match_item(
    w: Inference, place: tree.Node, old: Item, given: TypeDeclaration | Module, signature: Signature
) -> dict[int, Scheme]:
    wanted = Signature(signature.bound, structure([old], 0))
    return match(w, place, structure([replace(old, meaning=given)], 0), wanted)


def _realized(
    w: Inference,
    node: tree.With,
    signature: Signature,
    images: dict[int, Scheme],
    kind: Kind,
    new: Module | None,
) -> Signature:
    def edited(module: Module, names: list[str]) -> Module:
        assert isinstance(module, Structure)
        items = []
        for item in module.items:
            if len(names) > 1 and (item.kind, item.name) == (Kind.MODULE, names[0]):
                items.append(
                    Item(item.kind, item.name, edited(cast("Module", item.meaning), names[1:]))
                )
            elif new and item.alias == node.equation.name:  # it follows the module that it names
                items.append(Item(item.kind, item.name, new))
            elif [item.kind, item.name] != [kind, *names]:
                items.append(item)
            elif not node.removes:
                items.append(Item(kind, item.name, new) if new else item)
        return structure(items, module.stamp)

    realized = realization(w, images).signature(signature)
    left = tuple([c for c in signature.bound if c.stamp not in images])
    return replace(
        realized, bound=left, module=edited(realized.module, node.equation.name.split("."))
    )
