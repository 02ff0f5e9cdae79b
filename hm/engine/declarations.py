"""Declarations of data types, aliases and exceptions."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Mapping, MutableMapping
from graphlib import CycleError, TopologicalSorter
from itertools import count
from typing import NoReturn, cast

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget
from hm.base.trampoline import run
from hm.engine.annotations import Annotations, repeated
from hm.engine.environment import DataConstructor, Environment, Family, type_function
from hm.engine.problems import Fault, Misuse, Problem, Rejected
from hm.traversal import walk
from hm.types.schemes import Scheme, fresh_variables
from hm.types.terms import (
    EXN,
    Type,
    TypeApp,
    TypeConstructor,
    TypeVar,
    Variance,
    function,
    variances,
)

_Variants = dict[str, dict[str, list[Type]]]  # for each data type, each variant's fields


def declare_exception(node: tree.Variant, environment: Environment, budget: Budget) -> Environment:
    fields = list(map(_reader((), environment.types, budget), node.fields))
    added = DataConstructor(Scheme((), function(fields, EXN)), len(fields), None)
    return replace(environment, constructors=environment.constructors.set(node.name, added))


def declare_types(
    node: tree.TypeDefinition, environment: Environment, budget: Budget
) -> Environment:
    """Each data type is new, whatever else has its name. An alias is only an abbreviation."""
    _check_names(node)
    stamp = environment.next_number

    # Variance is a least fixed point: assume that no parameter is used, and read the variants
    # under each assumption until they agree with it.
    assumed = {
        t.name: (Variance.UNUSED if t.variants else Variance.INVARIANT,) * len(t.parameters)
        for t in node.types
        if t.alias is None
    }
    for attempt in count():
        named = {n: type_function(TypeConstructor(n, v, stamp)) for n, v in assumed.items()}
        variants = _read(node, named, environment.types, budget)
        found = {
            name: _variance(
                [t for fields in variants[name].values() for t in fields], len(assumed[name])
            )
            for name in variants
        }
        if all(assumed[name] == variance for name, variance in found.items()):
            break
        assumed |= found
        budget.spend(50 * sum(map(len, variants.values())) if attempt > 3 else 0)

    constructors = {}
    for name, members in variants.items():
        family = Family(tuple([(variant, len(fields)) for variant, fields in members.items()]))
        for variant, fields in members.items():
            scheme = Scheme(named[name].variables, function(fields, named[name].body))
            constructors[variant] = DataConstructor(scheme, len(fields), family)
    return replace(
        environment,
        types=environment.types.update(named),
        constructors=environment.constructors.update(constructors),
        next_number=stamp + 1,
    )


def written_type(node: tree.Annotation, environment: Environment, budget: Budget) -> Type:
    """The type that `node` writes, outside any program. Its variables keep their names."""
    fresh = fresh_variables()

    def unknown(variable: tree.TypeUnknown) -> Type:
        return TypeVar(variable.name) if variable.name else next(fresh)

    return run(
        Annotations(environment.types, unknown, _reject, budget).meaning(node), budget.nesting
    )


def _check_names(node: tree.TypeDefinition) -> None:
    groups: list[tuple[tree.Node, list[str]]] = [(node, [t.name for t in node.types])]
    for t in node.types:
        groups += ((t, list(t.parameters)), (t, [variant.name for variant in t.variants]))
    for place, names in groups:
        if (name := repeated(names)) is not None:
            _reject(Misuse(place, Fault.REPEATED, name))


def _read(
    node: tree.TypeDefinition, named: dict[str, Scheme], outer: Mapping[str, Scheme], budget: Budget
) -> _Variants:
    """Add the aliases to `named`, and give the variants' fields."""
    types = ChainMap(named, cast("MutableMapping[str, Scheme]", outer))
    for t, alias in _aliases_in_order(node):
        parameters = tuple(map(TypeVar, range(1, len(t.parameters) + 1)))
        named[t.name] = Scheme(parameters, _reader(t.parameters, types, budget)(alias))
    variants: _Variants = {}
    for t in node.types:
        if t.variants:
            meaning = _reader(t.parameters, types, budget)
            variants[t.name] = {v.name: list(map(meaning, v.fields)) for v in t.variants}
    return variants


def _aliases_in_order(node: tree.TypeDefinition) -> list[tuple[tree.DataType, tree.Annotation]]:
    aliases = {t.name: (t, t.alias) for t in node.types if t.alias is not None}
    needs = {
        name: [n.name for n in walk(t) if type(n) is tree.TypeName and n.name in aliases]
        for name, (t, _) in aliases.items()
    }
    try:
        return [aliases[name] for name in TopologicalSorter(needs).static_order()]
    except CycleError as error:
        cycle = [aliases[name] for name in error.args[1]]
        records = [t for t, alias in cycle if isinstance(alias, tree.RecordType)]
        culprit = records[0] if records else cycle[0][0]
        _reject(
            Misuse(culprit, Fault.RECURSIVE_RECORD if records else Fault.CYCLIC_ALIAS, culprit.name)
        )


def _reader(
    parameters: tuple[str, ...], types: Mapping[str, Scheme], budget: Budget
) -> Callable[[tree.Annotation], Type]:
    """What gives the meaning of the types in one declaration. Its parameters number from 1."""
    numbers: dict[str | None, int] = {name: i for i, name in enumerate(parameters, 1)}

    def unknown(variable: tree.TypeUnknown) -> Type:
        if variable.name not in numbers:
            _reject(Misuse(variable, Fault.UNBOUND_TYPE_VARIABLE, variable.name or "_"))
        return TypeVar(numbers[variable.name])

    # A parameter can be given any type, so it cannot be the rest of a record.
    reader = Annotations(types, unknown, _reject, budget, rows=dict.fromkeys(parameters, False))
    return lambda node: run(reader.meaning(node), budget.nesting)


def _variance(fields: list[Type], arity: int) -> tuple[Variance, ...]:
    """How `fields` use each of a type's parameters."""
    used = [Variance.UNUSED] * arity
    stack = [(field, Variance.COVARIANT) for field in fields]
    seen = set()
    while stack:
        t, position = stack.pop()
        if type(t) is TypeVar:
            used[t.newest - 1] |= position
        elif t.newest > 0 and (id(t), position) not in seen:
            assert type(t) is TypeApp
            seen.add((id(t), position))
            for argument, variance in zip(t.arguments, variances(t), strict=True):
                if Variance.COVARIANT in variance:
                    stack.append((argument, position))
                if Variance.CONTRAVARIANT in variance:
                    stack.append((argument, ~position))
    return tuple(used)


def _reject(problem: Problem) -> NoReturn:
    raise Rejected(problem)
