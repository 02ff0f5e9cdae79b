"""What lets environments that grew separately be mixed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from pyrsistent import PMap

from hm.base.errors import Diagnostic, Error
from hm.base.frozen import replace
from hm.base.limits import DEFAULT_LIMITS, Budget
from hm.base.maps import find
from hm.engine.environment import Environment, adding
from hm.engine.meanings import Deferred, Entry, Functor, Item, Kind, Structure, stamp
from hm.engine.solver import Solver
from hm.types.schemes import substituted
from hm.types.terms import Type, TypeVar, product, variables
from hm.types.unification import Clash, type_budget


def included(
    own: Environment, other: Environment, prefix: str | None, since: Environment
) -> Environment:
    exceptions = {name: each for name, each in other.constructors.items() if not each.owner}
    groups: list[tuple[Kind, Mapping[str, Any], PMap[str, Any]]] = [
        (Kind.TYPE, other.types, since.types),
        (Kind.EXCEPTION, exceptions, since.constructors),
        (Kind.SIGNATURE, other.signatures, since.signatures),
        (Kind.MODULE, other.modules, since.modules),
        (Kind.VALUE, other.entries, since.entries),
    ]
    items = [
        Item(kind, name, meaning, name if isinstance(meaning, Deferred) else None)
        for kind, table, before in groups
        if table is not before
        for name, meaning in sorted(table.items())
        if (old := find(before, name)) is not meaning and old != meaning
    ]
    items = _current(items, other, {}) if other.solved else items
    if prefix is not None:
        identity = stamp(prefix, sorted(other.stamps.items()), [item.name for item in items])
        items = [Item(Kind.MODULE, prefix, Structure(tuple(items), identity))]
    number = max(own.next_number, other.next_number)
    solver = Solver(own.solved, number, type_budget(DEFAULT_LIMITS))
    try:
        for x in [
            TypeVar(name) for name in other.solved if not (isinstance(name, int) and name > 0)
        ]:
            solver.unify(x, other.current(x))
    except Clash as clash:
        message = f"one environment has made a weak type {clash.left}, and the other {clash.right}"
        raise Error(Diagnostic("mismatch", message)) from None
    pending = [
        replace(o, predicate=o.predicate.of(other.current(o.predicate.type))) for o in other.pending
    ]
    return replace(
        adding(own, items),
        solved=solver.lasting(),
        next_number=solver.next,
        instances=own.instances.update(other.instances),
        pending=(*own.pending, *pending),
    )


def _current(items: Iterable[Item], environment: Environment, done: dict[int, Any]) -> list[Item]:
    """`items` in terms that mean the same in any environment."""

    def changed(meaning: Any) -> Any:
        if id(meaning) not in done:
            if isinstance(meaning, Entry):
                new: object = replace(
                    meaning, scheme=substituted(meaning.scheme, environment.current)
                )
            elif isinstance(meaning, Structure):
                new = replace(meaning, items=tuple(_current(meaning.items, environment, done)))
            elif isinstance(meaning, Functor):
                new = replace(
                    meaning, result=replace(meaning.result, module=changed(meaning.result.module))
                )
            else:
                new = meaning
            done[id(meaning)] = new
        return done[id(meaning)]

    return [replace(item, meaning=changed(item.meaning)) for item in items]


def with_lasting_names(
    after: Environment, weak: Iterable[Type], origin: Callable[[], object], budget: Budget
) -> Environment:
    """Give the unsolved variables of `weak` numbers that no other program's variables have.

    `origin` tells this program from others, and is asked only if there are any.
    """
    whole = Solver(after.solved, after.next_number, budget).apply(product(*weak))
    if not (unnamed := [x for x in variables(whole) if x.newest > 0]):
        return after
    lineage = stamp(after.lineage, len(after.entries), origin())
    names = {x.name: TypeVar(-stamp(lineage, x.name)) for x in unnamed}
    return replace(after, solved=after.solved.update(names), lineage=lineage)
