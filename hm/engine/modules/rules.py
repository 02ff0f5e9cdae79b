"""The typing rules for phrases, modules and signatures."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any, TypeAlias, TypeVar, cast

from hm import tree
from hm.base.frozen import replace
from hm.base.trampoline import Task, run
from hm.engine.core.inference import NO_LOCALS, Expected, Feature, Inference, Rule, Scope, Step
from hm.engine.core.rules import definition
from hm.engine.descriptions import (
    ANYTHING,
    UNCHECKED,
    Entry,
    Functor,
    Item,
    Kind,
    Module,
    Signature,
    Structure,
    TypeDeclaration,
    types_of,
)
from hm.engine.environment import adding, find_module, knowing, locate, may_be_unchecked
from hm.engine.features.annotations import Annotations, NamedVariables
from hm.engine.features.classes import Classes
from hm.engine.features.declarations import declare_exception, declare_types
from hm.engine.features.settling import settle
from hm.engine.features.type_names import (
    AppliedPath,
    TypeNames,
    boundary,
    generated,
    innermost,
    inside,
    pay,
    unique,
)
from hm.engine.modules.instantiation import applied, instantiate, realization, result_of
from hm.engine.modules.matching import match
from hm.engine.modules.scoping import WeakVariables, avoiding, check_hidden, check_local
from hm.engine.modules.with_constraints import sharing, with_module, with_type
from hm.engine.problems import Fault, Misuse, reject
from hm.engine.realization import functor, structure
from hm.engine.stamps import outline
from hm.traversal import walk
from hm.types.schemes import Scheme

_LONGEST_PATH = 50  # nodes
_Result = TypeVar("_Result")
_Task: TypeAlias = Task[Any, _Result]  # its calls give types, modules and signatures


# Phrases


def declare(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    """Bring what `node` declares into Γ, and give those items."""
    hidden = w.environment.hidden
    if type(node) is tree.Open:
        with generated(w) as new:
            items = yield from _declared(w, node, scope)
        w.environment = replace(w.environment, hidden=hidden | new)
    else:
        items = yield from _declared(w, node, scope)
        check_hidden(w, node, items, hidden)
    w.environment = adding(w.environment, items)
    check_weak_variables(w, node)
    return items


def check_weak_variables(w: Inference, item: tree.Node) -> None:
    """Inside a boundary, its own check sees to them."""
    if w.solver.weak and w.environment.scopes_types and len(w.feature(TypeNames).boundaries) == 1:
        w.feature(WeakVariables).check(w, item)


def _declared(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    rule = _values(w, node, scope) if type(node) is tree.Definition else _other(w, node, scope)
    return w.observer.declaration(w, node, rule)


def _other(w: Inference, node: tree.Phrase, scope: Scope) -> _Task[list[Item]]:
    prefix = w.feature(TypeNames).prefix
    match node:
        case tree.TypeDefinition():
            return declare_types(w, node)
        case tree.Variant():
            return declare_exception(w, node)
        case tree.Assumption(name, annotation):
            return [Item(Kind.VALUE, name, Entry((yield from _assumed(w, annotation))))]
        case tree.Forward(declaration):
            if isinstance(declaration, tree.Assumption):
                return (yield from _other(w, declaration, scope))
            return (yield from _of_classes(w, declaration, scope, is_forward=True))
        case tree.ClassDefinition() | tree.InstanceDefinition():
            return (yield from _of_classes(w, node, scope, is_forward=False))
        case tree.Settle():
            settle(w, node)
            return []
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


def _of_classes(
    w: Inference,
    node: tree.ClassDefinition | tree.InstanceDefinition,
    scope: Scope,
    is_forward: bool,
) -> _Task[list[Item]]:
    from hm.engine.features import instances  # most programs declare no class

    if isinstance(node, tree.ClassDefinition):
        return instances.declare_class(w, node, scope, is_forward)
    return instances.declare_instance(w, node, scope, is_forward)


def _assumed(w: Inference, written: tree.Annotation | tree.Forall) -> _Task[Scheme]:
    """The scheme of `val x : T`, which quantifies the named variables of T."""
    w.solver.enter()
    annotations = w.feature(Annotations)
    around, annotations.named = annotations.named, NamedVariables(w.solver.level)
    if not isinstance(written, tree.Forall):
        t = yield w.annotation(written, {})
    else:
        annotations.named.share(written)
        declared = yield w.rules[tree.Forall](w, written)
        w.feature(Classes).require(w, written, declared, declared.variables)
        t = declared.body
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
    """The items of a structure or a signature."""
    items: list[Item] = []
    own: set[tuple[Kind, str]] = set()  # what is not a value can be defined only once
    included: dict[int, tree.Phrase] = {}  # each type that an `include` has made, by its stamp
    annotations = w.feature(Annotations)
    around = annotations.named
    with inside(w):
        if w.environment.hidden:
            w.environment = replace(w.environment, hidden=frozenset())
        for phrase in phrases:
            annotations.named = NamedVariables(w.solver.next)
            if isinstance(phrase, tree.Include):
                with generated(w) as new:
                    added = yield from declare(w, phrase, scope)
                included |= dict.fromkeys(new, phrase)
            else:
                added = yield from declare(w, phrase, scope)
            scope = _hiding(scope, added)
            for item in () if isinstance(phrase, tree.Open | tree.Include) else added:
                if item.kind is not Kind.VALUE and item.name != "_":
                    if (item.kind, item.name) in own:
                        w.fail(Misuse(phrase, Fault.REPEATED, item.name))
                    own.add((item.kind, item.name))
            items += () if isinstance(phrase, tree.Open) else added
    annotations.named = around
    made = structure(items, unique(w, *filter(None, map(_static, items))))
    innermost(w).modules.add(made.stamp)
    if included and len(made.items) < len(items):  # a later item may hide a type that was included
        before, after = (
            {d.stamp for _, d in types_of(m) if d.is_new} for m in (Structure(tuple(items)), made)
        )
        for lost in sorted(included.keys() & before - after):
            check_hidden(w, included[lost], made.items, [lost])
    return made


def _static(item: Item) -> object:
    """What a functor can learn of an item. A module that only gains a value keeps its stamp."""
    if isinstance(item.meaning, TypeDeclaration):
        return item.name, outline(item.meaning.meaning.body)
    return (item.name, item.meaning.stamp) if isinstance(item.meaning, Module) else None


def within(w: Inference, node: tree.Within, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ d ⇒ Γ′,  Γ, Γ′ ⊢ body : T,  no type of Γ′ is in T or Γ  ⟹  Γ ⊢ let d in body : T"""
    with boundary(w) as local:
        items = yield from _declared(w, node.declaration, scope)
        w.environment = adding(w.environment, items)
        found = yield w.infer(node.body, _hiding(scope, items), expected)
    if not local.types:
        return found
    w.settle()
    if isinstance(node.declaration, tree.TypeDefinition):
        # The body has been checked for an abstract type, so it will do for any type.
        declared = [d for _, d in types_of(Structure(tuple(items))) if d.is_new]
        abstract = [d for d in declared if d.variants is None and not (d.fields or d.private)]
        images = {d.stamp: Scheme((), w.fresh()) for d in abstract if not d.meaning.variables}
        found = realization(w, images).type(w.solver.apply(found))
    check_local(w, node, local.types, scope, found, *w.solver.weak.values())
    return found


def _hiding(scope: Scope, items: Iterable[Item]) -> Scope:
    """Local names are looked up first, so those that `items` hide must go."""
    for item in items if scope else ():
        scope = scope.discard(item.name) if item.kind is Kind.VALUE else scope
    return scope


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
            images = match(w, inner, given, wanted)
            if node.transparent:
                return realization(w, images).module(wanted.module)
            return instantiate(w, wanted)
        case tree.Functor():
            return (yield from _functor(w, node, scope))
    return (yield from _application(w, node, scope))


def _functor(
    w: Inference, node: tree.Functor | tree.FunctorSignature, scope: Scope
) -> _Task[Module]:
    """Γ, X : S ⊢ body : ∃ β. R  ⟹  Γ ⊢ functor (X : ∃ α. S) -> body : ∀ α. S → ∃ β. R"""
    parameter, weak = None, set(w.solver.weak)
    wanted = (yield signature(w, node.signature, scope)) if node.signature else None
    with boundary(w, f"{node.parameter}.") as assumed:
        if wanted:
            argument = instantiate(w, wanted)
            w.environment = adding(w.environment, [Item(Kind.MODULE, node.parameter, argument)])
            known_as = _known_as(node.signature)
            parameter = Item(
                Kind.SIGNATURE, node.parameter, assumed.around(argument), None, known_as
            )
        with boundary(w, is_applicative=wanted is not None) as made:
            made.modules |= assumed.modules
            if isinstance(node, tree.Functor):
                body = yield module(w, node.body, scope)
            else:
                body = instantiate(w, (yield signature(w, node.result, scope)))
    w.settle()
    older = [x for x in w.solver.weak.values() if x.name in weak or x.newest < w.solver.first]
    check_local(w, node, [*assumed.types, *made.types], scope, *older)
    innermost(w).modules.add(identity := unique(w, body.stamp))
    return functor(parameter, made.around(body), identity)


def _application(w: Inference, node: tree.ModuleApply, scope: Scope) -> _Task[Module]:
    """Γ ⊢ F : ∀ α. S → ∃ β. R,  Γ ⊢ A : [α ↦ T]S  ⟹  Γ ⊢ F (A) : ∃ β. [α ↦ T]R"""
    with inside(w), generated(w) as unnamed:
        operator = yield module(w, node.functor, scope)
        argument = (yield module(w, node.argument, scope)) if node.argument else structure((), 0)
    if operator.stamp == UNCHECKED.stamp:
        return UNCHECKED
    if not isinstance(operator, Functor):
        reject(Misuse(node.functor, Fault.NOT_A_FUNCTOR))
    if operator.parameter:
        match(w, node.argument or node, argument, cast("Signature", operator.parameter.meaning))
    elif node.argument:
        reject(Misuse(node, Fault.FUNCTOR_ARGUMENT))
    elif operator.result.bound and innermost(w).is_applicative:
        w.fail(Misuse(node, Fault.GENERATIVE_IN_APPLICATIVE))
    names = w.feature(TypeNames)
    if node.generative:
        return innermost(w).add(result_of(w, operator, argument, names.prefix, is_path=False))
    if not _is_path(node):
        made = innermost(w).add(result_of(w, operator, argument, names.prefix, is_path=False))
        return avoiding(w, node, made, unnamed) if isinstance(made, Structure) else made
    # The new types belong to the innermost boundary that the functor or its argument belongs to.
    owners = [b for b in names.boundaries if b.modules & {operator.stamp, argument.stamp}]
    is_own = len(names.boundaries) == 1 or names.boundaries[-1] in owners
    result = applied(w, operator, argument, names.prefix if is_own else f"{_written(node)}.")
    return owners[-1].add(result) if owners else result.module


def _is_path(node: tree.Module) -> bool:
    """Whether `node` is only names and applications, as `F (A) (B)` is, and is not very long."""
    nodes = list(islice(walk(node), _LONGEST_PATH + 1))
    return len(nodes) <= _LONGEST_PATH and all(
        type(n) is tree.ModuleName or (type(n) is tree.ModuleApply and n.argument) for n in nodes
    )


def _applied_type(w: Inference, node: tree.TypeName) -> TypeDeclaration | None:
    """The type that a path such as `Set.Make(Int).t` names."""
    assert node.module is not None
    with inside(w, f"{_written(node.module)}."):
        found = run(module(w, node.module, NO_LOCALS), w.solver.budget.nesting)
    w.environment = knowing(w.environment, found)
    return dict(types_of(found)).get(node.name)


def _written(node: tree.Module | None) -> str:
    if isinstance(node, tree.ModuleApply):
        return f"{_written(node.functor)}({_written(node.argument)})"
    return getattr(node, "name", "")


def _known_as(node: tree.Module | tree.Signature | None) -> str | None:
    """The name of the signature that `node` has, or the functor that it is an application of."""
    while isinstance(node, tree.Sealed | tree.ModuleApply):
        if isinstance(node, tree.Sealed) and node.transparent:
            return None  # it has more than the signature says
        node = node.signature if isinstance(node, tree.Sealed) else node.functor
        if isinstance(node, tree.ModuleName):
            return f"{node.name}()"
    return node.name if isinstance(node, tree.SignatureName) else None


# Signatures


def signature(w: Inference, node: tree.Signature, scope: Scope) -> _Task[Signature]:
    match node:
        case tree.SignatureName(path):
            where, name = locate(w.environment, path)
            if name not in where.signatures and may_be_unchecked(w.environment, path):
                return Signature((), UNCHECKED)
            return where.signatures.get(name) or reject(Misuse(node, Fault.UNBOUND_SIGNATURE, path))
        case tree.With(inner, equation):
            whole = yield signature(w, inner, scope)
            if whole.module is UNCHECKED:
                return cast("Signature", whole)
            if isinstance(equation, tree.DataType):
                return with_type(w, node, equation, whole)
            return with_module(w, node, (yield module(w, equation.module, scope)), whole)
        case tree.Sharing(inner):
            return sharing(w, node, (yield signature(w, inner, scope)))
        case tree.FunctorSignature():
            return Signature((), (yield from _functor(w, node, scope)))
    with boundary(w) as made:
        if isinstance(node, tree.SignatureBody):
            body: Module = yield from _items(w, node.items, scope)
        else:
            body = yield module(w, node.module, scope)
            made.modules.add(body.stamp)
    if isinstance(node, tree.SignatureOf) and isinstance(node.module, tree.ModuleName):
        # The types that the module itself declares are new in any other module of its type.
        for path, declared in types_of(body):
            name = declared.constructor.name if declared.is_new and declared.constructor else ""
            if f".{name}".endswith(f".{node.module.name}.{path}"):
                own = [d.constructor for d in (declared, *declared.inline) if d.constructor]
                made.types += [c._replace(name=c.name[len(name) - len(path) :]) for c in own]
    return made.around(body)


class Modules(Feature):
    rules = {tree.Within: within, AppliedPath: cast("Rule", _applied_type)}
