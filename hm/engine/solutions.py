"""What has become of weak variables, and how that survives the mixing of two environments."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from pyrsistent import PMap, pmap

from hm.base.errors import Diagnostic, Error
from hm.base.frozen import replace
from hm.base.limits import DEFAULT_LIMITS, Budget
from hm.engine.core.solver import Solved, Solver
from hm.engine.descriptions import Obligation
from hm.engine.stamps import Supply, stamp
from hm.types.terms import Type, TypeVar, product, rewrite, variables
from hm.types.unification import Clash, type_budget


class Solutions(NamedTuple):
    """The `types` that phrases have given to weak variables, and the classes that are `pending`."""

    types: Solved = pmap()
    pending: tuple[Obligation, ...] = ()
    ages: PMap[int | str, int] = pmap()  # see `modules.scoping.WeakVariables`

    def apply(self, t: Type) -> Type:
        return rewrite(t, lambda x: x, {}, self._resolve) if self.types else t

    def _resolve(self, t: Type) -> Type:
        while type(t) is TypeVar and t.name in self.types:
            t = self.types[t.name]
        return t


def with_lasting_names(
    solutions: Solutions,
    supply: Supply,
    weak: Iterable[Type],
    origin: Callable[[], object],
    budget: Budget,
) -> tuple[Solutions, Supply]:
    """Rename the unsolved variables of `weak` to negative numbers that no other program's have.

    `origin` tells this program from others, and is asked only if there are any such variables.
    """
    whole = Solver(solutions.types, supply.variable, budget).apply(product(*weak))
    if not (unnamed := [x for x in variables(whole) if x.newest > 0]):
        return solutions, supply
    lineage = stamp(supply.lineage, origin())
    names = {x.name: TypeVar(-stamp(lineage, x.name)) for x in unnamed}
    return solutions._replace(types=solutions.types.update(names)), supply._replace(lineage=lineage)


def merged(own: Solutions, other: Solutions, supply: Supply) -> tuple[Solutions, Supply]:
    """All that two environments have solved, or `Error` if they disagree.

    A positive number means something only in its own environment, so those of `other` stay behind.
    """
    solver = Solver(own.types, supply.variable, type_budget(DEFAULT_LIMITS))
    try:
        for x in map(TypeVar, other.types):
            if x.newest == 0:
                solver.unify(x, other.apply(x))
    except Clash as clash:
        message = f"one environment has made a weak type {clash.left}, and the other {clash.right}"
        raise Error(Diagnostic("mismatch", message)) from None
    pending = [
        replace(o, predicate=o.predicate.of(other.apply(o.predicate.type))) for o in other.pending
    ]
    return Solutions(solver.lasting(), (*own.pending, *pending), own.ages), supply.at_least(
        solver.next
    )
