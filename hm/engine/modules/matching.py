"""Whether a module has a signature. A failure names the one item that is wrong."""

from __future__ import annotations

from typing import cast

from hm import tree
from hm.engine.core.generalization import is_rigid
from hm.engine.core.inference import Inference
from hm.engine.descriptions import (
    ANYTHING,
    DataConstructor,
    Entry,
    Functor,
    Kind,
    LazyEntry,
    Module,
    Signature,
    TypeDeclaration,
    required,
)
from hm.engine.environment import find_declaration, knowing
from hm.engine.features.classes import Classes, holds
from hm.engine.features.declarations import same_definition, same_type, variance_of
from hm.engine.features.type_names import inside, pay
from hm.engine.modules.instantiation import identify, realization, replay, result_of
from hm.engine.problems import Fault, Misuse, reject
from hm.engine.realization import structure
from hm.traversal import defined_by
from hm.types.schemes import Scheme, TypeClass, free_variables, substituted
from hm.types.terms import Type, TypeApp


def match(
    w: Inference, node: tree.Node, given: Module, wanted: Signature, path: str = ""
) -> dict[int, Scheme]:
    """The types that `given` has for those that `wanted` binds. `node` gets the blame."""
    w.settle()
    r = realization(w, {})
    identify(r, given, wanted.module, {c.stamp for c in wanted.bound})
    replay(w, wanted, r)
    with inside(w):
        w.environment = knowing(w.environment, given)
        _compare(w, node, given, wanted.module, r.module(wanted.module), path)
    return r.images


def _compare(
    w: Inference, node: tree.Node, given: Module, written: Module, asked: Module, path: str
) -> None:
    """`asked` is `written` with the types of `given` put in."""
    if isinstance(given, Functor) and isinstance(asked, Functor):
        return _compare_functors(w, node, given, asked, path)
    if isinstance(given, Functor) or isinstance(asked, Functor) or isinstance(written, Functor):
        fault = Fault.NOT_A_STRUCTURE if isinstance(given, Functor) else Fault.NOT_A_FUNCTOR
        reject(Misuse(node, fault))
    places = _places(node)
    for original, item in zip(written.items, asked.items):
        pay(w, 1)
        found, spec, name = given.counterpart(item), item.meaning, path + item.name
        place = places.get((item.kind, item.name), node)
        if found is None and (item.name == "*" or "*" in given.tables.modules):
            continue  # one of the two is unchecked
        if found is None or (isinstance(found, DataConstructor) and found.owner):
            # Without a type or a module, the items after it could only be misjudged.
            fail = reject if item.kind in (Kind.TYPE, Kind.MODULE) else w.fail
            fail(Misuse(node, Fault.ITEM_MISSING, name, detail=item.kind))
        elif isinstance(found, Entry | LazyEntry) and isinstance(spec, Entry | LazyEntry):
            now = substituted(found.scheme, w.solver.apply)
            if spec is not ANYTHING and not _is_general_enough(w, node, found.scheme, spec.scheme):
                held = found.restriction if free_variables(now) else None
                types = now, spec.scheme
                w.fail(Misuse(place, Fault.VALUE_DIFFERS, name, types=types, restriction=held))
        elif isinstance(found, TypeDeclaration) and isinstance(spec, TypeDeclaration):
            _compare_types(w, place, name, found, cast("TypeDeclaration", original.meaning), spec)
        elif isinstance(found, DataConstructor) and isinstance(spec, DataConstructor):
            if not same_type(found.scheme.body, spec.scheme.body):
                w.fail(Misuse(place, Fault.ITEM_DIFFERS, name, detail="arguments"))
        elif isinstance(found, Signature) and isinstance(spec, Signature):
            match(w, node, found.module, spec, name + ".")
            match(w, node, spec.module, found, name + ".")
            if not _same_order(found, spec):
                w.fail(Misuse(place, Fault.ITEM_DIFFERS, name, detail="order"))
        elif isinstance(found, Module) and isinstance(spec, Module) and not item.alias:
            inner = place.module if isinstance(place, tree.ModuleDefinition) else place
            _compare(w, inner, found, cast("Module", original.meaning), spec, name + ".")
    return None


def _is_general_enough(w: Inference, node: tree.Node, found: Scheme, wanted: Scheme) -> bool:
    """Whether `wanted` is an instance of `found`."""
    w.solver.enter()
    body, rigid = w.solver.instantiate(wanted)
    instance, fresh = w.solver.instantiate(found)
    w.feature(Classes).require(w, node, found, fresh)
    is_instance = w.unifies(instance, body)
    declared = Scheme(tuple(rigid), body, tuple(required(wanted, rigid)))
    w.feature(Classes).withhold_constrained(w, declared)
    is_instance = is_instance and is_rigid(w.solver, declared)
    w.solver.leave()
    return is_instance


def _compare_types(
    w: Inference,
    place: tree.Node,
    name: str,
    found: TypeDeclaration,
    written: TypeDeclaration,
    asked: TypeDeclaration,
) -> None:
    if len(found.meaning.variables) != len(asked.meaning.variables):
        reject(Misuse(place, Fault.ITEM_DIFFERS, name, detail="number of parameters"))
    if asked.private_alias and not _reveals(w, found, asked.private_alias):
        types = found.private_alias or found.meaning.body, asked.private_alias
        w.fail(Misuse(place, Fault.TYPE_DIFFERS, name, types=types))
    elif not same_type(found.meaning.body, asked.meaning.body):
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
    for of in written.constructor.derives if written.constructor and written.is_new else ():
        if not holds(w.environment, TypeClass(of)(found.meaning.body)):
            w.fail(Misuse(place, Fault.ITEM_DIFFERS, name, detail=f"class `{of}`"))


def _reveals(w: Inference, found: TypeDeclaration, wanted: Type) -> bool:
    """Whether `found` is the type `wanted`, or is a private alias of it at any remove."""
    t: Type | None = found.meaning.body
    while type(t) is TypeApp and not same_type(t, wanted):
        declared = find_declaration(w.environment, t.constructor)
        if not (declared and declared.private_alias):
            return False
        t = Scheme(declared.meaning.variables, declared.private_alias).at(t.arguments)
    return t is not None and same_type(t, wanted)


def _same_order(one: object, other: object) -> bool:
    """Whether two signatures with the same items list those that exist at run time in one order."""
    if isinstance(one, Signature) and isinstance(other, Signature):
        return _same_order(one.module, other.module)
    if isinstance(one, Functor) and isinstance(other, Functor):
        parameters = [f.parameter and f.parameter.meaning for f in (one, other)]
        return _same_order(*parameters) and _same_order(one.result, other.result)
    ours, theirs = (
        [i for i in getattr(each, "items", ()) if i.kind not in (Kind.TYPE, Kind.SIGNATURE)]
        for each in (one, other)
    )
    return all(
        a.name == b.name and (a.alias or b.alias or _same_order(a.meaning, b.meaning))
        for a, b in zip(ours, theirs)
    )


def _compare_functors(
    w: Inference, node: tree.Node, given: Functor, asked: Functor, path: str
) -> None:
    """Given the argument that `asked` describes, `given` must give what `asked` does."""
    ours, theirs = given.parameter, asked.parameter
    if (ours is None) != (theirs is None):
        reject(Misuse(node, Fault.FUNCTOR_ARGUMENT))
    argument: Module = structure((), 0)
    if ours and theirs:
        argument = cast("Signature", theirs.meaning).module
        match(w, node, argument, cast("Signature", ours.meaning), f"{theirs.name}.")
    result = result_of(w, given, argument, "", is_path=ours is not None)
    match(w, node, result.module, asked.result, path)


def _places(node: tree.Node) -> dict[tuple[Kind, str], tree.Node]:
    """Where the module that `node` writes defines each of its items, by kind and name."""
    places: dict[tuple[Kind, str], tree.Node] = {}
    for phrase in node.items if isinstance(node, tree.Structure) else ():
        match phrase:
            case tree.Definition():
                places |= {(Kind.VALUE, each.name): each for each in defined_by(phrase)[::-1]}
            case tree.TypeDefinition(types):
                places |= {(Kind.TYPE, each.name): each for each in types}
            case tree.Variant(name):
                places[Kind.EXCEPTION, name] = phrase
            case tree.ModuleDefinition(name):
                places[Kind.MODULE, name] = phrase
    return places
