"""The typing rules for phrases, modules and signatures."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any, TypeAlias, TypeVar, cast

from hm import tree
from hm.base.trampoline import Task
from hm.engine.core.inference import Expected, Feature, Inference, Scope, Step
from hm.engine.core.rules import definition
from hm.engine.descriptions import (
    ANYTHING,
    Entry,
    Functor,
    Item,
    Kind,
    Module,
    Signature,
    Structure,
)
from hm.engine.environment import adding, find_module, locate
from hm.engine.features.annotations import Annotations, NamedVariables
from hm.engine.features.classes import Classes
from hm.engine.features.declarations import declare_exception, declare_types
from hm.engine.features.type_names import TypeNames, boundary, inside, pay, unique
from hm.engine.modules.matching import match
from hm.engine.modules.realization import (
    Realization,
    functor,
    instantiate,
    outlines,
    structure,
)
from hm.engine.modules.with_constraints import with_module, with_type
from hm.engine.problems import Fault, Misuse, reject
from hm.engine.stamps import stamp
from hm.traversal import walk
from hm.types.schemes import Scheme, as_scheme, free_variables
from hm.types.terms import Type, TypeApp, TypeConstructor, parts, product

_Result = TypeVar("_Result")
_Task: TypeAlias = Task[Any, _Result]  # its calls give types, modules and signatures


# Phrases


def declare(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    """Bring what `node` declares into Γ, and give the items that the module around it gains."""
    items = yield from _declared(w, node, scope)
    w.environment = adding(w.environment, items)
    return [] if isinstance(node, tree.Open) else items


def _declared(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    rule = _values(w, node, scope) if type(node) is tree.Definition else _other(w, node, scope)
    return w.observer.declaration(node, rule)


def _other(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    prefix = w.feature(TypeNames).prefix
    match node:
        case tree.TypeDefinition():
            return declare_types(w, node)
        case tree.Variant():
            return declare_exception(w, node)
        case tree.Assumption(name, annotation):
            return [Item(Kind.VALUE, name, Entry((yield from _assumed(w, annotation))))]
        case tree.Broken(values):
            return [Item(Kind.VALUE, name, ANYTHING) for name in values]
        case tree.ModuleDefinition(name, written):
            with inside(w, f"{prefix}{name}."):
                made = yield module(w, written, scope)
            pay(w, made.size * (type(written) is not tree.ModuleName))
            alias = written.name if type(written) is tree.ModuleName else None
            return [Item(Kind.MODULE, name, made, alias, _known_as(written))]
        case tree.ModuleSpec(name, described):
            wanted = yield signature(w, described, scope)
            with inside(w, f"{prefix}{name}."):
                return [Item(Kind.MODULE, name, instantiate(w, wanted), None, _known_as(described))]
        case tree.SignatureDefinition(name, described):
            return [Item(Kind.SIGNATURE, name, (yield signature(w, described, scope)))]
        case tree.Open(source) | tree.Include(source):
            if isinstance(source, tree.Module):
                opened = yield module(w, source, scope)
            else:
                opened = instantiate(w, (yield signature(w, source, scope)))
            if not isinstance(opened, Structure):
                reject(Misuse(source, Fault.NOT_A_STRUCTURE))
            pay(w, len(opened.items))
            w.observer.resolved(node, opened)
            return list(opened.items)
    w.solver.enter()
    yield w.infer(cast("tree.Expression", node), scope)
    w.solver.leave()
    return []


def _assumed(w: Inference, written: tree.Annotation | tree.Forall) -> _Task[Scheme]:
    """The scheme of `val x : T`, which quantifies the named variables of T."""
    w.solver.enter()
    annotations = w.feature(Annotations)
    around, annotations.named = annotations.named, NamedVariables(w.solver.level)
    if isinstance(written, tree.Forall):
        annotations.named.share(written)
        written = written.body
    t = yield w.annotation(written, {})
    scheme = w.feature(Classes).close(w, t)
    annotations.named = around
    w.solver.leave()
    return scheme


def _values(w: Inference, node: tree.Definition, scope: Scope) -> _Task[list[Item]]:
    """The solver ends with the phrase, so its solutions go into the types that outlast it."""
    typed = yield from definition(w, node, scope)
    w.settle()
    items = {}
    for binding in typed:
        for name, t in binding.names.items():
            scheme = t if isinstance(t, Scheme) else Scheme((), w.solver.apply(t))
            items[name] = Item(Kind.VALUE, name, Entry(scheme, restriction=binding.restriction))
    return list(items.values())


def _items(w: Inference, phrases: Iterable[tree.Phrase], scope: Scope) -> _Task[Structure]:
    items: list[Item] = []
    own: set[tuple[Kind, str]] = set()  # only a value can be defined again
    annotations = w.feature(Annotations)
    around = annotations.named
    with inside(w):
        for phrase in phrases:
            annotations.named = NamedVariables(w.solver.next)
            added = yield from _declared(w, phrase, scope)
            for item in () if isinstance(phrase, tree.Open | tree.Include) else added:
                if (
                    item.kind is not Kind.VALUE
                    and item.name != "_"
                    and (item.kind, item.name) in own
                ):
                    w.fail(Misuse(phrase, Fault.REPEATED, item.name))
                own.add((item.kind, item.name))
            w.environment, scope = adding(w.environment, added), _hiding(scope, added)
            items += () if isinstance(phrase, tree.Open) else added
    annotations.named = around
    return structure(items, unique(w, [item.name for item in items]))


def within(w: Inference, node: tree.Within, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ d ⇒ Γ′,  Γ, Γ′ ⊢ body : T,  no type of Γ′ is in T or Γ  ⟹  Γ ⊢ let d in body : T"""
    with boundary(w, "", w.environment) as local:
        items = yield from _declared(w, node.declaration, scope)
        w.environment = adding(w.environment, items)
        found = yield w.infer(node.body, _hiding(scope, items), expected)
    if not local:
        return found
    w.settle()
    if isinstance(node.declaration, tree.TypeDefinition):
        images = {c.stamp: Scheme((), w.fresh()) for c in local if not c.variance}
        found = Realization(w, images, 0).type(w.solver.apply(found))
    _check_scope(w, node, local, scope, found, *w.solver.weak.values())
    return found


def _hiding(scope: Scope, items: Iterable[Item]) -> Scope:
    """Local names are looked up first, so those that `items` hide must go."""
    for item in items if scope else ():
        scope = scope.discard(item.name) if item.kind is Kind.VALUE else scope
    return scope


def _check_scope(
    w: Inference, node: tree.Node, local: list[TypeConstructor], scope: Scope, *more: Type
) -> None:
    """A type that is new at each evaluation must not be reachable from outside."""
    outside = [as_scheme(meaning) for meaning in scope.values()] if scope else []
    reached = product(*more, *[x for s in outside for x in free_variables(s)])
    pay(w, len(outside) + len(reached.arguments))
    stamps = {c.stamp for c in local}
    for t in parts(w.solver.apply(reached)):
        if type(t) is TypeApp and t.constructor.stamp in stamps:
            w.fail(Misuse(node, Fault.ESCAPES, t.constructor.name))
            return


# Modules


def module(w: Inference, node: tree.Module, scope: Scope) -> _Task[Module]:
    match node:
        case tree.ModuleName(path):
            return find_module(w.environment, path) or reject(
                Misuse(node, Fault.UNBOUND_MODULE, path)
            )
        case tree.Structure(items):
            return (yield from _items(w, items, scope))
        case tree.Sealed(inner, described):
            given = yield module(w, inner, scope)
            wanted = yield signature(w, described, scope)
            return instantiate(w, wanted, outlines(match(w, inner, given, wanted)))
        case tree.Functor():
            return (yield from _functor(w, node, scope))
    return (yield from _application(w, node, scope))


def _functor(
    w: Inference, node: tree.Functor | tree.FunctorSignature, scope: Scope
) -> _Task[Module]:
    """Γ, X : S ⊢ body : ∃ β. R  ⟹  Γ ⊢ functor (X : ∃ α. S) -> body : ∀ α. S → ∃ β. R"""
    outside, parameter = w.environment, None
    weak = set(w.solver.weak.values())
    wanted = (yield signature(w, node.signature, scope)) if node.signature else None
    with boundary(w, f"{node.parameter}.", outside) as assumed:
        if wanted:
            argument = instantiate(w, wanted)
            w.environment = adding(outside, [Item(Kind.MODULE, node.parameter, argument)])
            described = Signature(tuple(assumed), argument)
            parameter = Item(
                Kind.SIGNATURE, node.parameter, described, None, _known_as(node.signature)
            )
        with boundary(w, "", outside) as made:
            if isinstance(node, tree.Functor):
                body = yield module(w, node.body, scope)
            else:
                body = instantiate(w, (yield signature(w, node.result, scope)))
    w.settle()
    older = [x for x in w.solver.weak.values() if x in weak or x.newest < w.solver.first]
    _check_scope(w, node, [*assumed, *made], scope, *older)
    return functor(parameter, Signature(tuple(made), body), unique(w, body.stamp))


def _application(w: Inference, node: tree.ModuleApply, scope: Scope) -> _Task[Module]:
    """One functor on one named argument always gives the same types; on any other, new ones."""
    with inside(w):
        applied = yield module(w, node.functor, scope)
        argument = (yield module(w, node.argument, scope)) if node.argument else None
    if not isinstance(applied, Functor):
        reject(Misuse(node.functor, Fault.NOT_A_FUNCTOR))
    images = {}
    if applied.parameter:
        wanted = cast("Signature", applied.parameter.meaning)
        images = match(w, node.argument or node, argument or structure((), 0), wanted)
    elif argument:
        reject(Misuse(node, Fault.FUNCTOR_ARGUMENT))
    names, paths = w.feature(TypeNames), _paths(node)
    identity = (applied.stamp, argument and argument.stamp, outlines(images))
    realization = Realization(w, images, stamp(identity) if paths else unique(w, identity))
    # The types belong inside the innermost boundary within which one of the names is bound.
    owner = (
        names.made
        if not paths
        else next(
            (
                made
                for outside, made in reversed(names.boundaries)
                if any(find_module(outside, p) is not find_module(w.environment, p) for p in paths)
            ),
            None,
        )
    )
    lasting = owner is not names.made and names.boundaries
    new = realization.renew(applied.result.bound, f"{_written(node)}." if lasting else names.prefix)
    if owner is not None:
        owner += new
    return realization.module(applied.result.module)


def _paths(node: tree.Module) -> list[str]:
    """The names in `F(A)(B)`, or none if it has any other part."""
    parts = list(islice(walk(node), 50))
    plain = all(
        type(p) is tree.ModuleName or (type(p) is tree.ModuleApply and p.argument) for p in parts
    )
    return (
        [p.name for p in parts if type(p) is tree.ModuleName] if plain and len(parts) < 50 else []
    )


def _written(node: tree.Module | None) -> str:
    if isinstance(node, tree.ModuleApply):
        return f"{_written(node.functor)}({_written(node.argument)})"
    return getattr(node, "name", "")


def _known_as(node: tree.Module | tree.Signature | None) -> str | None:
    """The name of the signature that `node` has, or the functor that it is an application of."""
    while isinstance(node, tree.Sealed | tree.ModuleApply):
        node = node.signature if isinstance(node, tree.Sealed) else node.functor
        if isinstance(node, tree.ModuleName):
            return f"{node.name}()"
    return node.name if isinstance(node, tree.SignatureName) else None


# Signatures


def signature(w: Inference, node: tree.Signature, scope: Scope) -> _Task[Signature]:
    match node:
        case tree.SignatureName(path):
            where, name = locate(w.environment, path)
            return where.signatures.get(name) or reject(Misuse(node, Fault.UNBOUND_SIGNATURE, path))
        case tree.With(inner, equation):
            whole = yield signature(w, inner, scope)
            if isinstance(equation, tree.DataType):
                return with_type(w, node, equation, whole)
            return with_module(w, node, (yield module(w, equation.module, scope)), whole)
        case tree.FunctorSignature():
            return Signature((), (yield from _functor(w, node, scope)))
    with boundary(w, "", w.environment) as bound:
        if isinstance(node, tree.SignatureBody):
            body: Module = yield from _items(w, node.items, scope)
        else:
            body = yield module(w, node.module, scope)
    return Signature(tuple(bound), body)


class Modules(Feature):
    rules = {tree.Within: within}
