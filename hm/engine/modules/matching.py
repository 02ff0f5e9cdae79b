"""Whether a module has a signature. A failure names the one item that is wrong."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import cast

from hm import tree
from hm.engine.core.generalization import is_rigid
from hm.engine.core.inference import Inference
from hm.engine.descriptions import (
    ANYTHING,
    DataConstructor,
    Entry,
    Functor,
    Item,
    Kind,
    LazyEntry,
    LazyModule,
    Module,
    Signature,
    Structure,
    TypeDeclaration,
)
from hm.engine.environment import loaded
from hm.engine.features.classes import Classes
from hm.engine.features.declarations import same_definition, same_type, variance_of
from hm.engine.features.type_names import pay, unique
from hm.engine.modules.realization import Realization
from hm.engine.problems import Fault, Misuse, reject
from hm.traversal import defined_by
from hm.types.schemes import Scheme, free_variables, substituted


def match(
    w: Inference, node: tree.Node, given: Module, wanted: Signature, path: str = ""
) -> dict[int, Scheme]:
    """The types that `given` has for those that `wanted` binds. `node` gets the blame."""
    w.settle()
    images: dict[int, Scheme] = {}
    _find_types(node, given, wanted.module, {c.stamp for c in wanted.bound}, images, path)
    asked = Realization(w, images, unique(w)).module(wanted.module)
    _compare(w, node, given, wanted.module, asked, path)
    return images


def counterpart(given: Structure, item: Item) -> object:
    tables = given.tables
    by_kind: dict[Kind, Mapping[str, object]] = {
        Kind.VALUE: tables.entries,
        Kind.TYPE: tables.types,
        Kind.EXCEPTION: tables.constructors,
        Kind.MODULE: tables.modules,
        Kind.SIGNATURE: tables.signatures,
    }
    found = by_kind[item.kind].get(item.name)
    return loaded(found) if isinstance(found, LazyModule) else found


def _find_types(
    node: tree.Node,
    given: object,
    wanted: Module,
    bound: set[int],
    images: dict[int, Scheme],
    path: str,
) -> None:
    """A bound type is defined by the first item that is a name for it."""
    if not (isinstance(given, Structure) and isinstance(wanted, Structure)):
        return
    for item in wanted.items:
        asked = item.meaning
        if isinstance(asked, TypeDeclaration):
            found = given.tables.types.get(item.name)
            if found is None:
                reject(Misuse(node, Fault.ITEM_MISSING, path + item.name, detail=item.kind))
            if len(found.meaning.variables) != len(asked.meaning.variables):
                reject(
                    Misuse(
                        _place(node, item),
                        Fault.ITEM_DIFFERS,
                        path + item.name,
                        detail="number of parameters",
                    )
                )
            for ours, theirs in zip((found, *found.inline), (asked, *asked.inline)):
                if theirs.constructor and theirs.constructor.stamp in bound:
                    images.setdefault(theirs.constructor.stamp, ours.meaning)
        elif isinstance(asked, Structure) and not item.alias:
            if (inner := counterpart(given, item)) is None:
                reject(Misuse(node, Fault.ITEM_MISSING, path + item.name, detail=item.kind))
            _find_types(node, inner, asked, bound, images, f"{path}{item.name}.")


def _compare(
    w: Inference, node: tree.Node, given: Module, written: Module, asked: Module, path: str
) -> None:
    """`asked` is `written` with the types of `given` put in."""
    if isinstance(given, Functor) and isinstance(asked, Functor):
        return _compare_functors(w, node, given, asked, path)
    if isinstance(given, Functor) or isinstance(asked, Functor) or isinstance(written, Functor):
        reject(
            Misuse(
                node, Fault.NOT_A_STRUCTURE if isinstance(given, Functor) else Fault.NOT_A_FUNCTOR
            )
        )
    for original, item in zip(written.items, asked.items):
        pay(w, 1)
        found, spec, name = counterpart(given, item), item.meaning, path + item.name
        if found is None or (isinstance(found, DataConstructor) and found.owner):
            w.fail(Misuse(node, Fault.ITEM_MISSING, name, detail=item.kind))
        elif isinstance(found, Entry | LazyEntry) and isinstance(spec, Entry | LazyEntry):
            now = substituted(found.scheme, w.solver.apply)
            if spec is not ANYTHING and not _is_general_enough(w, node, found.scheme, spec.scheme):
                held = found.restriction if free_variables(now) else None
                w.fail(
                    Misuse(
                        _place(node, item),
                        Fault.VALUE_DIFFERS,
                        name,
                        types=(now, spec.scheme),
                        restriction=held,
                    )
                )
        elif isinstance(found, TypeDeclaration) and isinstance(spec, TypeDeclaration):
            _compare_types(
                w, _place(node, item), name, found, cast("TypeDeclaration", original.meaning), spec
            )
        elif isinstance(found, DataConstructor) and isinstance(spec, DataConstructor):
            if not same_type(found.scheme.body, spec.scheme.body):
                w.fail(Misuse(_place(node, item), Fault.ITEM_DIFFERS, name, detail="arguments"))
        elif isinstance(found, Signature) and isinstance(spec, Signature):
            match(w, node, found.module, spec, name + ".")
            match(w, node, spec.module, found, name + ".")
        elif isinstance(found, Module) and isinstance(spec, Module) and not item.alias:
            inner = _place(node, item)
            inner = inner.module if isinstance(inner, tree.ModuleDefinition) else inner
            _compare(w, inner, found, cast("Module", original.meaning), spec, name + ".")
    return None


def _is_general_enough(w: Inference, node: tree.Node, found: Scheme, wanted: Scheme) -> bool:
    """Whether `wanted` is an instance of `found`."""
    w.solver.enter()
    body, rigid = w.solver.instantiate(wanted)
    instance, fresh = w.solver.instantiate(found)
    w.feature(Classes).require(w, node, found, fresh)
    holds = w.unifies(instance, body)
    w.feature(Classes).withhold_constrained(w)
    holds = holds and is_rigid(w.solver, Scheme(tuple(rigid), body))
    w.solver.leave()
    return holds


def _compare_types(
    w: Inference,
    place: tree.Node,
    name: str,
    found: TypeDeclaration,
    written: TypeDeclaration,
    asked: TypeDeclaration,
) -> None:
    if not same_type(found.meaning.body, asked.meaning.body):
        w.fail(
            Misuse(place, Fault.TYPE_DIFFERS, name, types=(found.meaning.body, asked.meaning.body))
        )
    elif asked.variants is not None or asked.fields:
        if not same_definition(found, asked):
            w.fail(Misuse(place, Fault.DEFINITION_DIFFERS, name))
    elif written.constructor and any(
        ours not in promised
        for ours, promised in zip(variance_of(found), written.constructor.variance)
    ):
        w.fail(Misuse(place, Fault.ITEM_DIFFERS, name, detail="variance"))


def _compare_functors(
    w: Inference, node: tree.Node, given: Functor, asked: Functor, path: str
) -> None:
    """Given the argument that `asked` describes, `given` must give what `asked` does."""
    ours, theirs = given.parameter, asked.parameter
    if (ours is None) != (theirs is None):
        reject(Misuse(node, Fault.FUNCTOR_ARGUMENT))
    images = {}
    if ours and theirs:
        argument = cast("Signature", theirs.meaning).module
        images = match(w, node, argument, cast("Signature", ours.meaning), f"{theirs.name}.")
    result = Realization(w, images, unique(w)).signature(given.result)
    match(w, node, result.module, asked.result, path)


def _place(node: tree.Node, item: Item) -> tree.Node:
    """Where the module that `node` writes defines `item`, or else `node`."""
    for phrase in reversed(node.items if isinstance(node, tree.Structure) else ()):
        named: Sequence[tree.VarPattern | tree.DataType | tree.Variant | tree.ModuleDefinition] = ()
        match phrase, item.kind:
            case tree.Definition() as definition, Kind.VALUE:
                named = defined_by(definition)
            case tree.TypeDefinition(types), Kind.TYPE:
                named = types
            case (tree.Variant() as one, Kind.EXCEPTION) | (
                tree.ModuleDefinition() as one,
                Kind.MODULE,
            ):
                named = [one]
        for each in named:
            if each.name == item.name:
                return each
    return node
