"""The type environment Γ between top-level phrases, and looking names up in it."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pyrsistent import PMap, pmap

from hm.base.errors import Diagnostic, Error
from hm.base.frozen import Frozen, frozen, replace
from hm.engine.descriptions import (
    UNCHECKED,
    ClassDeclaration,
    DataConstructor,
    Description,
    Entry,
    FieldType,
    InstanceDeclaration,
    Item,
    Kind,
    Label,
    LazyEntry,
    LazyModule,
    Module,
    Signature,
    Structure,
    Tables,
    TypeDeclaration,
    Value,
    VariantType,
    find_instance,
    instance_key,
    named,
    tables,
    types_of,
    unchecked_type,
)
from hm.engine.realization import Realization, structure
from hm.engine.solutions import Solutions, merged
from hm.engine.stamps import Supply, stamp
from hm.types.schemes import (
    LACKS,
    Predicate,
    Scheme,
    TypeClass,
    ancestors,
    constrained,
    entails,
    generalize,
    simplified,
    substituted,
)
from hm.types.terms import (
    ARRAY,
    ATOMS,
    CLOSED,
    LIST,
    REF,
    STAMPED,
    Type,
    TypeApp,
    TypeConstructor,
    TypeVar,
    parts,
    product,
    require_type,
    same,
    variables,
)


@frozen
class Reading:
    """How a literal of the type `written` gets another type, from its value and fresh variables."""

    written: Type
    read: Callable[[object, Iterator[TypeVar]], Type]


class Known(NamedTuple):
    """A type that has been declared, whether or not a name still leads to it."""

    rank: int  # how many were declared before it
    declaration: TypeDeclaration


class Memory(NamedTuple):
    """What a front end must know of earlier inputs, such as their macros. hm never reads it."""

    notes: tuple[str, ...] = ()


class Instance(NamedTuple):
    """Why `predicate` holds: by the instance that was `declared`, provided that its `premises` do.

    If its type is a variable, `declared` is `None`: the definition around it is itself overloaded,
    and each use of that supplies the instance.
    """

    predicate: Predicate
    declared: Scheme | None
    premises: tuple[Predicate, ...]


_A = TypeVar(1)
_A_LIST = named(LIST)
_LIST = TypeDeclaration(_A_LIST, (VariantType("[]", ()), VariantType("::", (_A, _A_LIST.body))))
_REF = TypeDeclaration(named(REF), fields=(FieldType("contents", Scheme((), _A), mutable=True),))
_BASE = tables(
    [
        *[Item(Kind.TYPE, t.constructor.name, TypeDeclaration(Scheme((), t))) for t in ATOMS],
        Item(Kind.TYPE, "array", TypeDeclaration(named(ARRAY))),
        Item(Kind.TYPE, "list", _LIST),
        Item(Kind.TYPE, "ref", _REF),
    ]
)
_NOTHING = tables(())
_ROOM = 256  # a map that is nearly full would be rebuilt by each scope that adds a name to it
OPTION = "?option"
"""The name of the type in which an optional argument is passed."""


@frozen
class Environment(Frozen, Mapping[str, Scheme]):
    """Everything that one phrase leaves for the next. Start from `Environment()`.

    It is persistent: each `declare` and each inference gives a new environment and leaves this
    one as it was. It is a mapping from names to schemes; its fields are not public.
    """

    entries: PMap[str, Value] = pmap({}, 2 * _ROOM)
    constructors: PMap[str, DataConstructor] = pmap(_BASE.constructors, _ROOM)
    types: PMap[str, TypeDeclaration] = pmap(_BASE.types, _ROOM)
    labels: PMap[str, Label] = pmap(_BASE.labels, _ROOM)
    modules: PMap[str, Module | LazyModule] = pmap()
    signatures: PMap[str, Signature] = pmap()
    classes: PMap[str, ClassDeclaration] = pmap()
    instances: PMap[tuple[str, object], InstanceDeclaration] = pmap()
    readings: PMap[TypeConstructor, Reading] = pmap()  # by the type that is expected
    declarations: PMap[int, Known] = pmap()  # by stamp
    hidden: frozenset[int] = frozenset()  # the stamps of the types of an `open struct … end`
    scopes_types: bool = False
    has_doubts: bool = False  # whether a module in it is unchecked, or has an error
    supply: Supply = Supply()
    solutions: Solutions = Solutions()
    memory: Memory = Memory()

    def declare(
        self,
        name: str,
        scheme: Scheme | Type,
        *,
        constructor: bool = False,
        raises: bool = False,
        given: Iterable[Predicate] = (),
    ) -> Environment:
        """Add a primitive. A bare type is polymorphic in all its variables, `given` their classes.

        A `constructor` applied to values is a value, so it must build nothing mutable.
        One that `raises` never returns, which the mode `relaxed` treats likewise.
        """
        if not isinstance(name, str):
            raise TypeError(f"expected a name as a str, not {type(name).__name__}")
        entry = Entry(_constrained(scheme, given), constructor, raises)
        supply = self.supply.at_least(entry.scheme.body.newest + 1)
        return replace(self, entries=self.entries.set(name, entry), supply=supply)

    def declare_later(
        self,
        readers: Mapping[str, Callable[[], Scheme]],
        *,
        raises: Container[str] = (),
        applies: Container[str] = (),
        stores: Container[str] = (),
    ) -> Environment:
        """Add primitives whose schemes are read when first used, so that a prelude starts fast.

        Each reader gives the same closed scheme every time, and can be pickled. A name that
        `applies` is the application of its first argument to its second. One that `stores` only
        puts its argument in a new cell, so a recursive definition may pass itself to it.
        """
        added = {
            n: LazyEntry(read, n in raises, n in applies, n in stores)
            for n, read in readers.items()
        }
        return replace(self, entries=self.entries.update(added))

    def declare_instance(
        self, instance: Predicate, *, given: Iterable[Predicate] = ()
    ) -> Environment:
        """Put a type in a class: `Eq(INT)`, or `Eq(LIST(a))` with `given=[Eq(a)]`.

        The type is a constructor applied to distinct variables. A later instance hides an earlier.
        """
        t = _predicate(instance).type
        if type(t) is TypeVar or t.constructor.labels or variables(t) != t.arguments:
            raise TypeError(f"expected a type constructor applied to distinct variables, not {t}")
        declared = InstanceDeclaration(instance_key(instance.of, t), _constrained(t, given))
        return self._with_instance(instance.of, declared, t)

    def declare_structural(self, of: TypeClass, shape: str) -> Environment:
        """Put all "tuples", or all structural "records", in a class if their parts are in it."""
        if shape not in ("tuples", "records"):
            raise TypeError(f'expected "tuples" or "records", not {shape!r}')
        declared = InstanceDeclaration((_class(of).name, shape), None)
        return self._with_instance(of, declared, product() if shape == "tuples" else CLOSED)

    def declare_class(self, of: TypeClass) -> Environment:
        """Let a program name a class. To declare one of its instances does so too."""
        new = {
            c.name: ClassDeclaration(c) for c in ancestors(_class(of)) if c.name not in self.classes
        }
        return replace(self, classes=self.classes.update(new))

    def _with_instance(self, of: TypeClass, new: InstanceDeclaration, t: TypeApp) -> Environment:
        known, given = self.declare_class(of), new.scheme.constraints if new.scheme else ()
        for above in of.superclasses:
            found = find_instance(self.instances, above, t)
            if found is None or not all(entails(given, p) for p in found.premises(above, t)):
                message = f"{t} must be in the class {above.name} first, under the same constraints"
                raise Error(Diagnostic("no-instance", message))
        return replace(known, instances=self.instances.set(new.key, new))

    def instance(self, predicate: Predicate) -> Instance:
        """The instance that makes `predicate` hold, or `KeyError` if there is none."""
        t = self.current(_predicate(predicate).type)
        if type(t) is TypeVar:
            return Instance(predicate.of(t), None, ())
        if (found := find_instance(self.instances, predicate.of, t)) is None:
            raise KeyError(f"{t} is not in the class {predicate.of.name}")
        return Instance(
            predicate.of(t), found.scheme or Scheme((), t), tuple(found.premises(predicate.of, t))
        )

    def declare_type(self, constructor: TypeConstructor) -> Environment:
        """Let annotations name `constructor`. For a data type, infer a `tree.TypeDefinition`."""
        if not isinstance(constructor, TypeConstructor):
            raise TypeError(f"expected an hm.TypeConstructor, not {type(constructor).__name__}")
        return adding(
            self, [Item(Kind.TYPE, constructor.name, TypeDeclaration(named(constructor)))]
        )

    def declare_module(self, name: str, load: Callable[[], Environment]) -> Environment:
        """Add a module that is read when first used.

        `load` gives an environment that has it, the same one every time, and can be pickled.
        """
        return replace(self, modules=self.modules.set(name, LazyModule(name, _Member(load, name))))

    def declare_unchecked(self, name: str) -> Environment:
        """Add a module whose items are not known. Every name in it fits every use."""
        if not isinstance(name, str):
            raise TypeError(f"expected a name as a str, not {type(name).__name__}")
        return replace(self, modules=self.modules.set(name, UNCHECKED), has_doubts=True)

    def declare_reading(
        self,
        written: Type,
        wanted: TypeConstructor,
        read: Callable[[object, Iterator[TypeVar]], Type],
    ) -> Environment:
        """Let a literal of the type `written` stand where a `wanted` is expected.

        `read` gives its type there, from its value and fresh variables, or raises an `Error`.
        """
        return replace(self, readings=self.readings.set(wanted, Reading(written, read)))

    def with_scoped_types(self) -> Environment:
        """From here on, a weak variable cannot become a type that its program declares after it."""
        return replace(self, scopes_types=True)

    def remember(self, memo: Iterable[str]) -> Environment:
        """Carry `memo` along for a front end, which finds it again with `remembered`."""
        return replace(self, memory=Memory(tuple(memo)))

    def remembered(self) -> tuple[str, ...]:
        """What a front end left here when it read the phrases that led to this environment."""
        return self.memory.notes

    def include(
        self, other: Environment, prefix: str | None = None, *, since: Environment | None = None
    ) -> Environment:
        """Add the values, types, constructors and modules of `other`, perhaps under a `prefix`.

        Its instances come too. Leave out what it has unchanged `since` an environment that it grew
        from. If the two have fixed one weak variable differently, this raises `Error`.
        """
        if not isinstance(other, Environment):
            raise TypeError(f"expected an hm.Environment, not {type(other).__name__}")
        since = Environment() if since is None else since
        items = _changes(other, since)
        renamed = qualified(items, prefix, self) if prefix else {}
        if renamed or other.solutions.types:
            items = [*map(Realization(other.current, lambda _: None, renamed).item, items)]
        steps = prefix.split(".") if prefix is not None else []
        while steps:  # the modules around the last one keep what they already have
            name, around = steps.pop(), find_module(self, ".".join(steps))
            identity = stamp(steps, name, other.supply.origin, [item.name for item in items])
            kept = around.items if isinstance(around, Structure) else ()
            items = [*kept, Item(Kind.MODULE, name, structure(items, identity))]
        supply = self.supply.at_least(other.supply.variable)
        solutions, supply = merged(self.solutions, other.solutions, supply)
        instances = self.instances.update(
            {key: each for key, each in other.instances.items() if since.instances.get(key) != each}
        )
        whole = replace(
            adding(self, items), solutions=solutions, supply=supply, instances=instances
        )
        return replace(
            whole,
            classes=other.classes.update(self.classes),
            has_doubts=self.has_doubts or other.has_doubts,
        )

    def __getitem__(self, name: str) -> Scheme:
        if (entry := find_value(self, name)) is None:
            raise KeyError(name)
        return substituted(entry.scheme, self.current) if self.solutions.types else entry.scheme

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and find_value(self, name) is not None

    def __iter__(self) -> Iterator[str]:
        names = set(self.entries)
        stack = list(self.modules.items())
        while stack:
            path, module = stack.pop()
            if isinstance(module := loaded(module), Structure):
                names.update(f"{path}.{name}" for name in module.tables.entries)
                inner = [i for i in module.items if i.kind is Kind.MODULE and not i.alias]
                stack += [
                    (f"{path}.{i.name}", i.meaning)
                    for i in inner
                    if isinstance(i.meaning, Structure)
                ]
        return iter(sorted(names))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return bool(self.entries or self.modules)

    def __repr__(self) -> str:
        return f"<environment of {len(self)} names>"

    def current(self, t: Type) -> Type:
        """`t` with each weak variable that has been fixed by now replaced by its type."""
        return self.solutions.apply(t)


def _changes(environment: Environment, since: Environment) -> list[Item]:
    """What `environment` has that `since` does not have, or has with another meaning."""
    exceptions = {name: each for name, each in environment.constructors.items() if not each.owner}
    groups: list[tuple[Kind, Mapping[str, Description], Mapping[str, Description]]] = [
        (Kind.TYPE, environment.types, since.types),
        (Kind.EXCEPTION, exceptions, since.constructors),
        (Kind.SIGNATURE, environment.signatures, since.signatures),
        (Kind.MODULE, environment.modules, since.modules),
        (Kind.VALUE, environment.entries, since.entries),
    ]
    return [
        Item(kind, name, meaning, name if isinstance(meaning, LazyModule) else None)
        for kind, table, before in groups
        if table is not before
        for name, meaning in sorted(table.items())
        if (old := before.get(name)) is not meaning and old != meaning
    ]


def qualified(items: Sequence[Item], prefix: str, importer: Environment) -> dict[int, Scheme]:
    """By stamp, the types that `items` declare and `importer` lacks, renamed with `prefix`."""
    return {
        each.stamp: named(each.constructor._replace(name=f"{prefix}.{each.constructor.name}"))
        for path, declared in types_of(Structure(tuple(items)))
        for each in (declared, *declared.inline)
        if each.stamp > UNCHECKED.stamp
        and each.constructor
        and declared.constructor
        and declared.constructor.name == path
        and ((own := find_type(importer, path)) is None or own.stamp != declared.stamp)
    }


def _class(value: object) -> TypeClass:
    if not isinstance(value, TypeClass):
        raise TypeError(f"expected an hm.TypeClass, not {type(value).__name__}")
    return value


def _predicate(value: object) -> Predicate:
    if not isinstance(value, Predicate):
        raise TypeError(
            f"expected a class applied to a type, as in `Eq(a)`, not {type(value).__name__}"
        )
    return value


def _constrained(meaning: Scheme | Type, given: Iterable[Predicate]) -> Scheme:
    scheme = meaning if isinstance(meaning, Scheme) else generalize(meaning)
    constraints = tuple(simplified(map(_predicate, (*scheme.constraints, *given))))
    for each in constraints:
        if each.type not in variables(scheme.body) or each.type not in scheme.variables:
            raise TypeError(
                f"expected a constraint on a quantified variable of the type, not on {each.type}"
            )
    scheme = replace(scheme, constraints=constraints) if constraints else scheme
    # Whatever stands for the rest of `{x : int; ..'r}` must not have an `x` of its own.
    rows = [t for t in parts(require_type(scheme.body), 0) if type(t) is TypeApp]
    lacks = {
        TypeClass(LACKS + n)(t.arguments[-1]): None for t in rows for n in t.constructor.labels
    }
    return constrained(scheme, [*dict.fromkeys([*constraints, *lacks])]) if lacks else scheme


@frozen
class _Member:
    load: Callable[[], Environment]
    name: str

    def __call__(self) -> Module:
        return loaded(self.load().modules[self.name])


def adding(environment: Environment, items: Sequence[Item]) -> Environment:
    """Γ, items"""
    if len(items) == 1 and type(entry := items[0].meaning) is Entry:  # as most phrases are
        return replace(environment, entries=environment.entries.set(items[0].name, entry))
    new = tables(items, environment.constructors, environment.labels)
    changes = {
        name: getattr(environment, name).update(table)
        for name, table in zip(new._fields, new)
        if table
    }
    return replace(
        environment, **changes, declarations=_known(environment, Structure(tuple(items)))
    )


def knowing(environment: Environment, module: Module) -> Environment:
    """`environment` with the declarations of the types of `module`, but with no name for them."""
    return replace(environment, declarations=_known(environment, module))


def _known(environment: Environment, module: Module) -> PMap[int, Known]:
    known = environment.declarations
    for _, declared in types_of(module):
        for each in (declared, *declared.inline):
            if (identity := each.stamp) > STAMPED and identity not in known:
                known = known.set(identity, Known(len(known), each))
    return known


def loaded(module: Module | LazyModule) -> Module:
    return module.loaded() if isinstance(module, LazyModule) else module


def locate(environment: Environment, path: str) -> tuple[Environment | Tables, str]:
    """For a path such as `List.map`, the tables of the module `List`, and the name `map`."""
    first, _, rest = path.partition(".")
    found = environment.modules.get(first) if rest else None
    where: Environment | Tables = environment
    while found:
        module = loaded(found)
        where, path = module.tables if isinstance(module, Structure) else _NOTHING, rest
        first, _, rest = path.partition(".")
        found = where.modules.get(first) if rest else None
    return where, path


def find_value(environment: Environment, path: str) -> Value | None:
    try:
        return environment.entries[path]
    except KeyError:
        where, name = locate(environment, path)
        return None if where is environment else where.entries.get(name)


def find_type(environment: Environment, path: str) -> TypeDeclaration | None:
    where, name = locate(environment, path)
    found = where.types.get(name)
    return found or (unchecked_type(path) if may_be_unchecked(environment, path) else None)


def find_declaration(environment: Environment, of: TypeConstructor) -> TypeDeclaration | None:
    """The declaration of a type. That of a module which has not been read is found by its path."""
    known = environment.declarations.get(of.stamp)
    declared = known.declaration if known else find_type(environment, of.name)
    return (
        declared if declared and declared.constructor and same(declared.constructor, of) else None
    )


def find_module(environment: Environment, path: str) -> Module | None:
    where, name = locate(environment, path)
    if name in where.modules:
        return loaded(where.modules[name])
    return UNCHECKED if may_be_unchecked(environment, f"{path}._") else None


def may_be_unchecked(environment: Environment, path: str) -> bool:
    """Whether `path`, which leads to nothing that is known, may be in an unchecked module."""
    where, rest = locate(environment, path)
    if "*" not in where.modules:
        return False
    # After `open Graphics`, `Lsit.map` is still taken for a misspelling.
    letters = sorted(rest.partition(".")[0]) if "." in rest else None
    return where is not environment or all(sorted(name) != letters for name in where.modules)
