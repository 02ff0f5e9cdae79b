"""The typing rules for phrases, modules and signatures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, cast

from hm import tree
from hm.base.frozen import builder
from hm.base.trampoline import Task
from hm.engine import classes
from hm.engine.annotations import Named
from hm.engine.declarations import declare_exception, declare_types
from hm.engine.environment import Environment, adding, find_module, home
from hm.engine.generalization import Side
from hm.engine.meanings import (
    ANYTHING,
    Entry,
    Functor,
    Item,
    Kind,
    Module,
    Signature,
    Structure,
    stamp,
)
from hm.engine.modules.constraints import with_module, with_type
from hm.engine.modules.matching import match
from hm.engine.modules.realization import (
    Realization,
    functor,
    instantiate,
    outlines,
    pay,
    structure,
)
from hm.engine.problems import Fault, Misuse, reject
from hm.engine.rules import Scope, Step, definition
from hm.traversal import walk
from hm.types.schemes import Scheme, as_scheme, free_variables
from hm.types.terms import Type, TypeApp, TypeConstructor, parts, product

if TYPE_CHECKING:
    from hm.engine.inference import Inference

_Entry, _Item = builder(Entry), builder(Item)
_Result = TypeVar("_Result")
_Task: TypeAlias = Task[Any, _Result]  # its calls give types, modules and signatures


# Phrases


def declare(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    """Bring what `node` declares into Γ, and give the items that the module around it gains."""
    items = yield from _declared(w, node, scope)
    w.environment = adding(w.environment, items)
    return [] if isinstance(node, tree.Open) else items


def _declared(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    match node:
        case tree.Definition():
            return (yield from _values(w, node, scope))
        case tree.TypeDefinition():
            return declare_types(w, node)
        case tree.Variant():
            return declare_exception(w, node)
        case tree.Assumption(name, annotation):
            return [Item(Kind.VALUE, name, Entry((yield from _assumed(w, annotation))))]
        case tree.Broken(values):
            return [Item(Kind.VALUE, name, ANYTHING) for name in values]
        case tree.ModuleDefinition(name, written):
            with _inside(w, f"{w.prefix}{name}."):
                made = yield module(w, written, scope)
            pay(w, made.size * (type(written) is not tree.ModuleName))
            alias = written.name if type(written) is tree.ModuleName else None
            return [Item(Kind.MODULE, name, made, alias, _known_as(written))]
        case tree.ModuleSpec(name, described):
            wanted = yield signature(w, described, scope)
            with _inside(w, f"{w.prefix}{name}."):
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
            w.chosen[id(node)] = opened
            return list(opened.items)
    outer = w.enter()
    yield w.infer(node, scope)
    w.solver.level = outer
    return []


def _assumed(w: Inference, written: tree.Annotation | tree.Forall) -> _Task[Scheme]:
    outer, around, w.named = w.enter(), w.named, Named(w.solver.level)
    if isinstance(written, tree.Forall):
        w.named.share(written)
        written = written.body
    t = yield w.annotation(written)
    constraints = classes.generalizable(w, [Side(t, {"": t}, None)], outer) if w.obligations else ()
    scheme = classes.constrained(w.solver.generalize(t), constraints)
    w.solver.level, w.named = outer, around
    return scheme


def _values(w: Inference, node: tree.Definition, scope: Scope) -> _Task[list[Item]]:
    """The solver ends with the phrase, so its solutions go into the types that outlast it."""
    meanings = yield from definition(w, node, scope)
    w.settle()
    items = []
    for name, meaning in meanings.items():
        scheme = meaning if isinstance(meaning, Scheme) else Scheme((), w.solver.apply(meaning))
        entry = _Entry(scheme, False, False, w.restricted.pop(name, None))
        items.append(w.defined(_Item(Kind.VALUE, name, entry)))
    return items


def _items(w: Inference, phrases: Iterable[tree.Phrase], scope: Scope) -> _Task[Structure]:
    items: list[Item] = []
    own: set[tuple[Kind, str]] = set()  # only a value can be defined again
    around = w.named
    with _inside(w, w.prefix):
        for phrase in phrases:
            w.enter_item()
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
    w.named = around
    return structure(items, w.unique([item.name for item in items]))


def within(w: Inference, node: tree.Within, scope: Scope) -> Step:
    """Γ ⊢ d ⇒ Γ′,  Γ, Γ′ ⊢ body : T,  no type of Γ′ is in T or Γ  ⟹  Γ ⊢ let d in body : T"""
    with _boundary(w, "", w.environment) as local:
        items = yield from _declared(w, node.declaration, scope)
        w.environment = adding(w.environment, items)
        found = yield w.infer(node.body, _hiding(scope, items))
    if not local:
        return found
    w.settle()
    if isinstance(node.declaration, tree.TypeDefinition):
        images = {c.stamp: Scheme((), w.fresh()) for c in local if not c.variance}
        found = Realization(w, images, 0).type(w.solver.apply(found))
    _check_scope(w, node, local, scope, found, *w.solver.weak())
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


@contextmanager
def _inside(w: Inference, prefix: str) -> Iterator[None]:
    around = w.environment, w.prefix
    w.prefix = prefix
    yield
    w.environment, w.prefix = around


@contextmanager
def _boundary(w: Inference, prefix: str, outside: Environment) -> Iterator[list[TypeConstructor]]:
    """Collect the types that are new inside a functor, a signature or a local declaration."""
    around, w.made = w.made, []
    w.boundaries.append((outside, w.made))
    with _inside(w, prefix):
        yield w.made
    w.boundaries.pop()
    w.made = around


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
    weak = set(w.solver.weak())
    wanted = (yield signature(w, node.signature, scope)) if node.signature else None
    with _boundary(w, f"{node.parameter}.", outside) as assumed:
        if wanted:
            argument = instantiate(w, wanted)
            w.environment = adding(outside, [Item(Kind.MODULE, node.parameter, argument)])
            described = Signature(tuple(assumed), argument)
            parameter = Item(
                Kind.SIGNATURE, node.parameter, described, None, _known_as(node.signature)
            )
        with _boundary(w, "", outside) as made:
            if isinstance(node, tree.Functor):
                body = yield module(w, node.body, scope)
            else:
                body = instantiate(w, (yield signature(w, node.result, scope)))
    w.settle()
    older = [x for x in w.solver.weak() if x in weak or x.newest < w.solver.first]
    _check_scope(w, node, [*assumed, *made], scope, *older)
    return functor(parameter, Signature(tuple(made), body), w.unique(body.stamp))


def _application(w: Inference, node: tree.ModuleApply, scope: Scope) -> _Task[Module]:
    """One functor on one named argument always gives the same types; on any other, new ones."""
    with _inside(w, w.prefix):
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
    paths = _paths(node)
    identity = (applied.stamp, argument and argument.stamp, outlines(images))
    realization = Realization(w, images, stamp(identity) if paths else w.unique(identity))
    # The types belong inside the innermost boundary within which one of the names is bound.
    owner = (
        w.made
        if not paths
        else next(
            (
                made
                for outside, made in reversed(w.boundaries)
                if any(find_module(outside, p) is not find_module(w.environment, p) for p in paths)
            ),
            None,
        )
    )
    lasting = owner is not w.made and w.boundaries
    new = realization.renew(applied.result.bound, f"{_written(node)}." if lasting else w.prefix)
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
            where, name = home(w.environment, path)
            return where.signatures.get(name) or reject(Misuse(node, Fault.UNBOUND_SIGNATURE, path))
        case tree.With(inner, equation):
            whole = yield signature(w, inner, scope)
            if isinstance(equation, tree.DataType):
                return with_type(w, node, equation, whole)
            return with_module(w, node, (yield module(w, equation.module, scope)), whole)
        case tree.FunctorSignature():
            return Signature((), (yield from _functor(w, node, scope)))
    with _boundary(w, "", w.environment) as bound:
        if isinstance(node, tree.SignatureBody):
            body: Module = yield from _items(w, node.items, scope)
        else:
            body = yield module(w, node.module, scope)
    return Signature(tuple(bound), body)


RULES: dict[type, Callable[..., Step | Type]] = {tree.Within: within}
