"""Declarations of data types, records, aliases and exceptions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import count
from typing import TypeAlias, cast

from hm import tree
from hm.base.errors import Span
from hm.base.frozen import Frozen, fields, replace
from hm.base.limits import Budget
from hm.base.trampoline import run
from hm.engine.core.inference import Inference, Step
from hm.engine.descriptions import (
    DataConstructor,
    FieldType,
    Item,
    Kind,
    TypeDeclaration,
    VariantType,
    named,
)
from hm.engine.environment import Environment, find_type, locate
from hm.engine.features.annotations import TypeReader
from hm.engine.features.classes import holds
from hm.engine.features.type_names import TypeNames, innermost, type_named, unique
from hm.engine.problems import Fault, Misuse, reject
from hm.engine.stamps import outline, stamp
from hm.traversal import repeated, walk
from hm.types.schemes import Scheme, TypeClass, fresh_variables
from hm.types.terms import (
    EXN,
    Type,
    TypeApp,
    TypeConstructor,
    TypeVar,
    Variance,
    function,
    product,
    same,
    variances,
)

_Lookup: TypeAlias = Callable[[tree.TypeName], TypeDeclaration | None]


def declare_exception(w: Inference, node: tree.Variant) -> list[Item]:
    if node.same_as is not None:
        where, name = locate(w.environment, node.same_as)
        known = where.constructors.get(name)
        if known is None or known.owner:
            reject(Misuse(node, Fault.UNBOUND_CONSTRUCTOR, node.same_as))
        return [Item(Kind.EXCEPTION, node.name, replace(known, name=node.name, hides=None))]
    items = []
    if node.record:  # it needs a type for its fields to be in
        items = declare_types(
            w, tree.TypeDefinition((tree.DataType(f"exn.{node.name}", fields=node.record),))
        )
        fields = [cast("TypeDeclaration", items[0].meaning).meaning.body]
    elif any(type(part) is tree.TypeUnknown and part.local for part in walk(node)):
        # Its type has a variable of the definition around it.
        steps = [cast("Step", w.annotation(field, {})) for field in node.fields]
        fields = [run(step, w.solver.budget.nesting) for step in steps]
    else:
        fields = list(
            map(
                _DeclarationReader((), partial(type_named, w), w.solver.budget).type,
                node.fields,
            )
        )
    made = DataConstructor(
        node.name, Scheme((), function(fields, EXN)), len(fields), is_inline=bool(node.record)
    )
    return [*items, Item(Kind.EXCEPTION, node.name, made)]


def declare_types(w: Inference, node: tree.TypeDefinition) -> list[Item]:
    """Each data type is new, whatever else has its name. An alias is only an abbreviation."""
    _check_names(node)
    if any(t.same_as for t in node.types):
        return [_replicated(w, t) for t in node.types]
    names, group = w.feature(TypeNames), unique(w, _content(w.environment, node))
    written = {t.name: t for t in node.types}
    written |= {
        f"{t.name}.{v.name}": tree.DataType(
            v.name, t.parameters, fields=v.record, private=t.private
        )
        for t in node.types
        for v in t.variants
        if v.record
    }
    new = {name: t for name, t in written.items() if t.alias is None or _is_hidden_alias(t)}
    # Variance is a least fixed point: assume that no parameter is used, and read the definitions
    # under each assumption until they agree with it.
    assumed = {name: _first_guess(t) for name, t in new.items()}
    # Which classes they derive is a greatest fixed point, which is found in the same rounds.
    classes = {name: t.deriving for name, t in new.items()}
    for attempt in count():
        derives = {name: tuple([of.name for of in own]) for name, own in classes.items()}
        made = {
            n: TypeConstructor(names.prefix + n, v, stamp(group, n), (), derives[n])
            for n, v in assumed.items()
        }
        declared = _read(w, node, written, made)
        found = {n: variance_of(declared[n]) for n, t in new.items() if t.variants or t.fields}
        allowed = {name: _allowed(w, own, declared[name]) for name, own in classes.items()}
        if allowed == classes and all(assumed[name] == v for name, v in found.items()):
            break
        assumed, classes = assumed | found, allowed
        w.solver.budget.spend(50 * sum(len(t.variants) + 1 for t in new.values()) * (attempt > 3))
    innermost(w).types += made.values()
    for t in node.types:
        check_variance(t, declared[t.name])
        _check_repetition(w, t, declared[t.name])
    return [Item(Kind.TYPE, t.name, declared[t.name]) for t in node.types]


def _allowed(
    w: Inference, classes: tuple[TypeClass, ...], declared: TypeDeclaration
) -> tuple[TypeClass, ...]:
    """Those of `classes` that all the fields are in, if the parameters are."""
    if not classes:
        return ()
    fields = [t for v in declared.variants or () for t in v.fields]
    fields += [field.scheme.body for field in declared.fields]
    return tuple([of for of in classes if all(holds(w.environment, of(t)) for t in fields)])


def _replicated(w: Inference, t: tree.DataType) -> Item:
    path = t.same_as or t.name
    original = find_type(w.environment, path) or reject(Misuse(t, Fault.UNBOUND_TYPE, path))
    return Item(Kind.TYPE, t.name, replace(original, is_new=False))


def alias_meaning(w: Inference, node: tree.DataType) -> Scheme:
    assert node.alias is not None
    reader = _DeclarationReader(node.parameters, partial(type_named, w), w.solver.budget)
    return Scheme(reader.variables, reader.type(node.alias))


def read_annotation(node: tree.Annotation, environment: Environment, budget: Budget) -> Type:
    """The type that `node` writes, outside any program. Its variables keep their names."""
    fresh = fresh_variables()

    def unknown(variable: tree.TypeUnknown) -> Type:
        return TypeVar(variable.name) if variable.name else next(fresh)

    reader = TypeReader(
        lambda t: None if t.module else find_type(environment, t.name), unknown, reject, budget
    )
    return run(reader.meaning(node), budget.nesting)


def _is_hidden_alias(t: tree.DataType) -> bool:
    """Without coercions, a private alias is as good as abstract."""
    return t.private and not (t.variants or t.fields)


def _first_guess(t: tree.DataType) -> tuple[Variance, ...]:
    if t.variants or t.fields or t.empty:
        return (Variance.UNUSED,) * len(t.parameters)
    return t.variance or (Variance.INVARIANT,) * len(t.parameters)


def _content(environment: Environment, node: tree.TypeDefinition) -> list[object]:
    """What `node` says, without where it says it, and what the types that it mentions are."""
    content: list[object] = []
    stack: list[object] = [node]
    while stack:
        part = stack.pop()
        if part is None or type(part) is Span:
            continue
        if type(part) is TypeVar or type(part) is TypeApp:
            content.append(outline(part))
        elif type(part) is tuple or isinstance(part, Frozen):
            content.append(len(inside := fields(part)))
            stack += inside
            if isinstance(part, tree.TypeName) and (known := find_type(environment, part.name)):
                content.append(outline(known.meaning.body))
        else:
            content.append(part)
    return content


def _check_names(node: tree.TypeDefinition) -> None:
    groups: list[tuple[tree.Node, list[str]]] = [(node, [t.name for t in node.types])]
    for t in node.types:
        groups += (t, [p for p in t.parameters if p != "_"]), (t, [v.name for v in t.variants])
        groups += [
            (t, [f.label for f in record]) for record in (t.fields, *[v.record for v in t.variants])
        ]
    for place, names in groups:
        if (name := repeated(names)) is not None:
            reject(Misuse(place, Fault.REPEATED, name))


def _read(
    w: Inference,
    node: tree.TypeDefinition,
    written: dict[str, tree.DataType],
    made: dict[str, TypeConstructor],
) -> dict[str, TypeDeclaration]:
    declared = {name: TypeDeclaration(named(constructor)) for name, constructor in made.items()}

    private_aliases: dict[str, Type | None] = {}

    def lookup(name: tree.TypeName) -> TypeDeclaration | None:
        return (node.recursive and not name.module and declared.get(name.name)) or type_named(
            w, name
        )

    for t in _aliases_in_order(node):
        reader = _DeclarationReader(t.parameters, lookup, w.solver.budget)
        meaning = Scheme(reader.variables, reader.type(cast("tree.Annotation", t.alias)))
        declared.setdefault(t.name, TypeDeclaration(meaning))
        private_aliases[t.name] = meaning.body if _is_hidden_alias(t) else None
    for name, t in reversed(written.items()):  # so that the inline records come first
        reader = _DeclarationReader(t.parameters, lookup, w.solver.budget)
        inline = {v.name: declared[f"{name}.{v.name}"] for v in t.variants if v.record}
        variants = [
            VariantType(
                v.name,
                (inline[v.name].meaning.body,) if v.record else tuple(map(reader.type, v.fields)),
                v.delays,
                bool(v.record),
            )
            for v in t.variants
        ]
        declared[name] = TypeDeclaration(
            declared[name].meaning,
            tuple(variants) if variants or t.empty else None,
            tuple(map(reader.field, t.fields)),
            t.private,
            tuple(inline.values()),
            private_aliases.get(name),
            is_new=name in made,
            is_scoped=w.environment.scopes_types,
        )
    return declared


def _aliases_in_order(node: tree.TypeDefinition) -> list[tree.DataType]:
    aliases = {t.name: t for t in node.types if t.alias is not None}
    needs = {
        name: [
            n.name
            for n in walk(cast("tree.Node", t.alias))
            if type(n) is tree.TypeName and n.name in aliases and not n.module
        ]
        if node.recursive and not isinstance(t.alias, TypeVar | TypeApp)
        else []
        for name, t in aliases.items()
    }
    try:
        return [aliases[name] for name in TopologicalSorter(needs).static_order()]
    except CycleError as error:
        culprit = aliases[error.args[1][0]]
        reject(Misuse(culprit, Fault.CYCLIC_ALIAS, culprit.name))


def check_variance(t: tree.DataType, declared: TypeDeclaration) -> None:
    """A variance that is written, as in `type +'a t`, must hold."""
    found = variance_of(declared) if t.variance else ()
    for parameter, written, actual in zip(t.parameters, t.variance, found):
        if actual not in written:
            reject(Misuse(t, Fault.VARIANCE, parameter, detail=str(written.name).lower()))


def _check_repetition(w: Inference, t: tree.DataType, declared: TypeDeclaration) -> None:
    """In `type t = M.t = A | B`, the definition must be the one that `M.t` has."""
    if t.alias is not None and (t.variants or t.fields):
        original = type_named(w, t.alias) if isinstance(t.alias, tree.TypeName) else None
        if not (original and declared.constructor and same_definition(original, declared)):
            reject(Misuse(t, Fault.NOT_THE_SAME_DEFINITION, t.name))


def same_definition(given: TypeDeclaration, wanted: TypeDeclaration) -> bool:
    """Whether `given` has the constructors or fields that `wanted` has, and lets them be used."""

    def shape(d: TypeDeclaration) -> tuple[object, list[Type]]:
        inline = [record.meaning.body for record in d.inline]
        own = [field for record in (d, *d.inline) for field in record.fields]
        return (
            d.variants and [(v.name, len(v.fields)) for v in d.variants],
            [(f.label, f.mutable, len(f.scheme.variables)) for f in own],
        ), [
            *[t for v in d.variants or () for t in v.fields if t not in inline],
            *[f.scheme.body for f in own],
        ]

    (names, ours), (other_names, theirs) = shape(given), shape(wanted)
    return (
        names == other_names
        and given.private <= wanted.private
        and same_type(product(*ours), product(*theirs))
    )


def same_type(one: Type, other: Type) -> bool:
    """`one == other`, but for what two names of one type print as."""
    pairs, seen = [(one, other)], set()
    while pairs:
        left, right = pairs.pop()
        if type(left) is TypeVar or type(right) is TypeVar:
            if left != right:
                return False
        elif left is not right and (id(left), id(right)) not in seen:
            seen.add((id(left), id(right)))
            if not same(left.constructor, right.constructor) or len(left.arguments) != len(
                right.arguments
            ):
                return False
            pairs += zip(left.arguments, right.arguments)
    return True


class _DeclarationReader:
    """Gives the meaning of the types in one declaration. Its parameters number from 1."""

    def __init__(self, parameters: tuple[str, ...], types: _Lookup, budget: Budget) -> None:
        self.parameters, self.types, self.budget = parameters, types, budget
        self.variables = tuple(map(TypeVar, range(1, len(parameters) + 1)))
        self._by_name: dict[str | None, TypeVar] = dict(zip(parameters, self.variables))

    def type(self, node: tree.Annotation) -> Type:
        # A parameter can be given any type, so it cannot be the rest of a record.
        rows = dict.fromkeys(self.parameters, False)
        reader = TypeReader(self.types, self._unknown, reject, self.budget, rows)
        return run(reader.meaning(node), self.budget.nesting)

    def field(self, node: tree.Field) -> FieldType:
        written = node.annotation
        if not isinstance(written, tree.Forall):
            return FieldType(node.label, Scheme((), self.type(written)), node.mutable)
        for each in written.constraints:  # a field has no way to be given an instance
            reject(Misuse(each, Fault.CONSTRAINT_VARIABLE, each.variable))
        inner = _DeclarationReader(self.parameters + written.variables, self.types, self.budget)
        own = inner.variables[len(self.variables) :]
        return FieldType(node.label, Scheme(own, inner.type(written.body)), node.mutable)

    def _unknown(self, variable: tree.TypeUnknown) -> Type:
        if variable.name not in self._by_name:
            if variable.local and variable.name:
                return TypeVar(variable.name)  # a weak variable, which is known by its name
            reject(Misuse(variable, Fault.UNBOUND_TYPE_VARIABLE, variable.name or "_"))
        return self._by_name[variable.name]


def variance_of(declared: TypeDeclaration) -> tuple[Variance, ...]:
    """How a type's definition uses each of its parameters."""
    stack = [(t, Variance.COVARIANT) for v in declared.variants or () for t in v.fields]
    stack += [
        (f.scheme.body, Variance.INVARIANT if f.mutable else Variance.COVARIANT)
        for f in declared.fields
    ]
    if declared.variants is None and not declared.fields:
        stack = [(declared.meaning.body, Variance.COVARIANT)]
    used: defaultdict[int, Variance] = defaultdict(lambda: Variance.UNUSED)
    seen = set()
    while stack:
        t, position = stack.pop()
        if type(t) is TypeVar:
            used[t.newest] |= position
        elif t.newest > 0 and (id(t), position) not in seen:
            assert type(t) is TypeApp
            seen.add((id(t), position))
            for argument, variance in zip(t.arguments, variances(t), strict=True):
                if Variance.INVARIANT in (position, variance):
                    stack.append((argument, Variance.INVARIANT))
                elif variance:
                    stack.append(
                        (argument, position if variance is Variance.COVARIANT else ~position)
                    )
    return tuple([used[x.newest] for x in declared.meaning.variables])
