"""What names stand for in Γ: values, types, constructors, labels, modules and signatures."""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from pyrsistent import pmap

from hm import tree
from hm.base.frozen import frozen, replace
from hm.engine.modes import Restriction
from hm.types.schemes import Predicate, Scheme, TypeClass, free_variables
from hm.types.terms import (
    CLOSED,
    PRODUCT,
    STAMPED,
    Type,
    TypeApp,
    TypeConstructor,
    TypeVar,
    function,
)


@frozen
class Entry:
    """What is known of a value's name. `restriction` says why a definition has weak variables.

    The flags are for the value restriction: see `Environment.declare`.
    """

    scheme: Scheme
    constructor: bool = False
    raises: bool = False
    restriction: Restriction | None = None
    doubtful: bool = False  # it rests on a definition that has no type

    applies = stores = False


ANYTHING = Entry(Scheme((TypeVar("anything"),), TypeVar("anything")), doubtful=True)
"""What could not be read or typed: it fits every use."""


@frozen
class LazyEntry:
    """An `Entry` whose scheme is read when it is asked for."""

    __slots__ = ("_scheme",)
    read: Callable[[], Scheme]
    raises: bool = False
    applies: bool = False
    stores: bool = False

    constructor = doubtful = False
    restriction = None

    @property
    def scheme(self) -> Scheme:
        found: Scheme | None = getattr(self, "_scheme", None)
        if found is None:
            object.__setattr__(self, "_scheme", found := self.read())
        return found


Value: TypeAlias = Entry | LazyEntry


@frozen
class Obligation:
    """A `predicate` that the use at `node` needs, and that is not yet known to hold.

    `born` is the number of the next variable when it arose. It is inside the `let`s whose levels
    are lower than that.
    """

    node: tree.Node
    predicate: Predicate
    born: int = 0


@frozen
class FieldType:
    """A record's field. Its `scheme` quantifies only the field's own variables."""

    label: str
    scheme: Scheme
    mutable: bool = False


@frozen
class VariantType:
    name: str
    fields: tuple[Type, ...]
    delays: bool = False
    is_inline: bool = False


@frozen
class TypeDeclaration:
    """What a type's name means: a body, with the arguments to put in it as the variables.

    Those variables are numbered from 1, in `variants` and `fields` too. `inline` are the records
    that are written inside its constructors. For `type t = private int`, the meaning is an abstract
    type and the `private_alias` is `int`. It `is_new` if this declaration is what made the type,
    and `is_scoped` if a weak variable from before it may not become that type.
    """

    __slots__ = ("_by_label",)
    meaning: Scheme
    variants: tuple[VariantType, ...] | None = None
    fields: tuple[FieldType, ...] = ()
    private: bool = False
    inline: tuple[TypeDeclaration, ...] = ()
    private_alias: Type | None = None
    is_new: bool = False
    is_scoped: bool = False

    @property
    def by_label(self) -> dict[str, FieldType]:
        found: dict[str, FieldType] | None = getattr(self, "_by_label", None)
        if found is None:
            object.__setattr__(self, "_by_label", found := {f.label: f for f in self.fields})
        return found

    @property
    def constructor(self) -> TypeConstructor | None:
        """The constructor that this is no more than a name for, if there is one."""
        body = self.meaning.body
        if type(body) is TypeApp and body.arguments == self.meaning.variables:
            return body.constructor
        return None

    @property
    def stamp(self) -> int:
        """That of its `constructor`, or 0."""
        return made.stamp if (made := self.constructor) else 0


def named(constructor: TypeConstructor) -> Scheme:
    """The meaning of a type that is `constructor` itself."""
    parameters = tuple(map(TypeVar, range(1, len(constructor.variance) + 1)))
    return Scheme(parameters, constructor(*parameters))


@frozen
class DataConstructor:
    """`scheme` is a function from the arguments to the data type. An exception has no `owner`.

    It `hides` the earlier constructor of its name, which an expected type can still pick.
    """

    name: str
    scheme: Scheme
    arity: int
    owner: TypeDeclaration | None = None
    delays: bool = False
    hides: DataConstructor | None = None
    is_inline: bool = False  # whether its argument is an inline record


@frozen
class Label:
    """The record that owns a label. One that is `inline` is found only by an expected type."""

    owner: TypeDeclaration
    inline: bool = False
    hides: Label | None = None


@frozen
class Method:
    """`variable` is the one of its `scheme` that stands for the type of an instance."""

    name: str
    scheme: Scheme
    variable: TypeVar
    has_default: bool


@frozen
class ClassDeclaration:
    """One that `is_forward` is still to be defined, as is such an instance."""

    of: TypeClass
    methods: tuple[Method, ...] = ()
    is_forward: bool = False


@frozen
class InstanceDeclaration:
    """The body of `scheme` is in a class under its constraints. With none, it is structural."""

    key: tuple[str, object]  # the class's name, and a type constructor or a shape
    scheme: Scheme | None
    is_forward: bool = False

    def premises(self, of: TypeClass, t: TypeApp) -> list[Predicate]:
        return required(self.scheme, t.arguments) if self.scheme else [of(a) for a in t.arguments]


class Kind(enum.StrEnum):
    VALUE = "value"
    TYPE = "type"
    EXCEPTION = "exception"
    MODULE = "module"
    SIGNATURE = "signature"
    CLASS = "class"
    INSTANCE = "instance"
    EXPRESSION = "expression"  # in a result, the type of a phrase that declares nothing


_TABLES = dict(
    zip(Kind, ("entries", "types", "constructors", "modules", "signatures", "classes", "instances"))
)


@frozen
class Item:
    """One thing that a phrase declares. A module may be an `alias`, or `known_as` a signature."""

    kind: Kind
    name: str
    meaning: Description
    alias: str | None = None
    known_as: str | None = None


class Tables(NamedTuple):
    """Each kind of name has a table of its own."""

    entries: dict[str, Value]
    types: dict[str, TypeDeclaration]
    constructors: dict[str, DataConstructor]
    labels: dict[str, Label]
    modules: dict[str, Module | LazyModule]
    signatures: dict[str, Signature]
    classes: dict[str, ClassDeclaration]
    instances: dict[tuple[str, object], InstanceDeclaration]


def tables(
    items: Iterable[Item],
    constructors: Mapping[str, DataConstructor] = pmap(),
    labels: Mapping[str, Label] = pmap(),
) -> Tables:
    """The names that `items` declare, after the earlier `constructors` and `labels`."""
    new = Tables({}, {}, {}, {}, {}, {}, {}, {})
    for item in items:
        added = []
        match meaning := item.meaning:
            case Entry() | LazyEntry():
                new.entries[item.name] = meaning
            case DataConstructor():
                added = [meaning]
            case TypeDeclaration():
                new.types[item.name] = meaning
                added = constructors_of(meaning)
                for record in (meaning, *meaning.inline):
                    for field in record.fields:
                        earlier = new.labels.get(field.label) or labels.get(field.label)
                        new.labels[field.label] = Label(record, record is not meaning, earlier)
            case Signature():
                new.signatures[item.name] = meaning
            case ClassDeclaration():
                new.classes[item.name] = meaning
            case InstanceDeclaration():
                new.instances[meaning.key] = meaning
            case _:
                new.modules[item.name] = meaning
        for each in added:
            hidden = new.constructors.get(each.name) or constructors.get(each.name)
            new.constructors[each.name] = replace(each, hides=hidden) if hidden else each
    return new


def constructors_of(owner: TypeDeclaration) -> list[DataConstructor]:
    parameters, result = owner.meaning.variables, owner.meaning.body
    return [
        DataConstructor(
            v.name,
            Scheme(parameters, function(v.fields, result)),
            len(v.fields),
            owner,
            v.delays,
            None,
            v.is_inline,
        )
        for v in owner.variants or ()
    ]


@frozen
class Structure:
    """A module's items, in order. Its `stamp` is its identity, which functors' results rest on."""

    __slots__ = ("_tables",)
    items: tuple[Item, ...]
    stamp: int = 0
    size: int = 0  # how many items there are when it is written out in full
    depth: int = 0

    @property
    def tables(self) -> Tables:
        found: Tables | None = getattr(self, "_tables", None)
        if found is None:
            object.__setattr__(self, "_tables", found := tables(self.items))
        return found

    def counterpart(self, item: Item) -> Description | None:
        """What this module has under the kind and the name of `item`."""
        found: Description | None = getattr(self.tables, _TABLES[item.kind]).get(item.name)
        return found.loaded() if isinstance(found, LazyModule) else found


@frozen
class Application:
    """`functor (argument)` gave `result`, whose new types are named with `prefix`."""

    functor: Module
    argument: Module
    result: Module
    prefix: str


@frozen
class Signature:
    """∃ bound. module: the types in `bound` are new in each module that is given this signature.

    So are the modules whose stamps are in `inner`. The `applications` are those that involve one.
    """

    bound: tuple[TypeConstructor, ...]
    module: Module
    inner: frozenset[int] = frozenset()
    applications: tuple[Application, ...] = ()


@frozen
class Functor:
    """∀ parameter.bound. parameter → result. One with no parameter is generative."""

    parameter: Item | None
    result: Signature
    stamp: int = 0
    size: int = 0
    depth: int = 0


Module: TypeAlias = Structure | Functor

UNCHECKED = Structure((Item(Kind.MODULE, "*", Structure(()), alias="*"),), STAMPED + 1, 1, 1)
"""A module that hm cannot see. Its one item stands for any others: see `features.unchecked`."""


def unchecked_type(path: str) -> TypeDeclaration:
    """A type of such a module. It takes any number of arguments."""
    return TypeDeclaration(Scheme((), TypeConstructor(path, (), UNCHECKED.stamp)()))


def is_unchecked_type(t: Type) -> bool:
    return type(t) is TypeApp and t.constructor.stamp == UNCHECKED.stamp


@frozen
class LazyModule:
    """A module that is read when it is first used."""

    __slots__ = ("_module",)
    name: str
    load: Callable[[], Module]

    def loaded(self) -> Module:
        found: Module | None = getattr(self, "_module", None)
        if found is None:
            object.__setattr__(self, "_module", found := self.load())
        return found


Description: TypeAlias = (
    Value
    | TypeDeclaration
    | DataConstructor
    | Module
    | LazyModule
    | Signature
    | ClassDeclaration
    | InstanceDeclaration
)


def values_of(items: Iterable[Item], path: str = "") -> Iterator[tuple[str, Value]]:
    """Each value that `items` declare, with its path. An alias of a module declares none, nor
    does a module that no program can name, since its name has a space.
    """
    for item in items:
        if item.kind is Kind.VALUE and isinstance(item.meaning, (Entry, LazyEntry)):
            yield path + item.name, item.meaning
        elif isinstance(item.meaning, Structure) and not item.alias and " " not in item.name:
            yield from values_of(item.meaning.items, f"{path}{item.name}.")


def types_of(module: Description, path: str = "") -> Iterator[tuple[str, TypeDeclaration]]:
    """Each type that a structure declares, in its own modules too, with its path."""
    for item in module.items if isinstance(module, Structure) else ():
        if isinstance(item.meaning, TypeDeclaration):
            yield path + item.name, item.meaning
        elif item.kind is Kind.MODULE and not item.alias:
            yield from types_of(item.meaning, f"{path}{item.name}.")


def same_meaning(one: Value, other: Value) -> bool:
    """Whether no use can tell two values apart. Where they have weak variables, one may."""

    def seen(value: Value) -> tuple[object, ...]:
        own = [TypeVar(f"#{i}") for i in range(len(value.scheme.variables))]
        flags = value.doubtful, value.restriction, value.constructor, value.raises, value.applies
        return *flags, value.stores, value.scheme.at(own), required(value.scheme, own)

    if one is other:
        return True
    is_unsure = one is ANYTHING or other is ANYTHING or free_variables(one.scheme)
    return not is_unsure and seen(one) == seen(other)


def required(scheme: Scheme, types: Sequence[Type]) -> list[Predicate]:
    """The constraints of `scheme`, with `types` for its variables."""
    images: dict[Type, Type] = dict(zip(scheme.variables, types))
    return [each.of(images.get(each.type, each.type)) for each in scheme.constraints]


def instance_key(of: TypeClass, t: TypeApp) -> tuple[str, object]:
    made = t.constructor
    return of.name, (made.stamp if made.stamp > STAMPED else made, len(t.arguments))


def shape_of(t: Type) -> str | None:
    """What a structural instance calls the types that are like `t`."""
    if type(t) is TypeApp and t.constructor == PRODUCT:
        return "tuples"
    return "records" if type(t) is TypeApp and (t.constructor.labels or t == CLOSED) else None


def find_instance(
    instances: Mapping[tuple[str, object], InstanceDeclaration], of: TypeClass, t: TypeApp
) -> InstanceDeclaration | None:
    if of.name in t.constructor.derives:
        return InstanceDeclaration(instance_key(of, t), None)
    return instances.get(instance_key(of, t)) or instances.get((of.name, shape_of(t)))
