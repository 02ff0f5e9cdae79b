"""What a hole needs, and which names would fit in it."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.base.limits import DEFAULT_LIMITS, OverBudget
from hm.diagnostics.phrasing import Phrasing, spoken
from hm.engine.core.inference import Scope
from hm.engine.core.solver import Solver
from hm.engine.descriptions import LazyEntry, required
from hm.engine.environment import Environment
from hm.engine.features.classes import holds
from hm.types.schemes import Scheme, as_scheme, substituted
from hm.types.terms import Type, TypeApp, TypeVar, variables
from hm.types.unification import Clash, type_budget

_MOST_HOLES = 30  # in one phrase, for which names are looked for
_MOST_FITS = 8
_MOST_NAMES = 1500


class Goal(NamedTuple):
    """A hole, the type that it needs, and names in scope that would fit, best first."""

    span: Span | None
    type: Type
    fits: tuple[str, ...]


class Hole(NamedTuple):
    """A hole as inference met it: its type, and Γ there."""

    node: tree.Hole
    type: Type
    scope: Scope
    environment: Environment


def report(
    holes: list[Hole], solver: Solver, phrasing: Phrasing
) -> tuple[list[Goal], list[Diagnostic]]:
    goals, errors = [], []
    once = {id(each[0]): each for each in reversed(holes)}  # a copy meets a hole again
    for i, (node, alpha, scope, environment) in enumerate(reversed(once.values())):
        with suppress(OverBudget):
            alpha = solver.apply(alpha)
        local = {
            name: substituted(as_scheme(scope[name]), solver.apply)
            for name in sorted(scope)[:_MOST_NAMES]
        }
        fits = _fitting(alpha, local, environment) if i < _MOST_HOLES else ()
        listed = ", ".join(f"`{spoken(name)}`" for name in fits)
        notes = (f"these names fit: {listed}",) * bool(fits)
        goals.append(Goal(node.span, alpha, fits))
        message = f"this hole needs {phrasing.types(alpha)[0]}"
        errors.append(Diagnostic("hole", message, node.span, notes=notes, expected=alpha))
    return goals, errors


def _fitting(wanted: Type, local: dict[str, Scheme], environment: Environment) -> tuple[str, ...]:
    """Local names come first, and then the program's own. What fits any hole says nothing."""
    entries = (
        []
        if type(wanted) is TypeVar
        else sorted(environment.entries.items(), key=lambda e: (type(e[1]) is LazyEntry, e[0]))
    )
    outer = {
        n: e.scheme
        for n, e in entries[:_MOST_NAMES]
        if n not in local and type(e.scheme.body) is TypeApp
    }
    found = []
    for name, scheme in (local | outer).items():
        if (
            name != "function"
            and " " not in name
            and is_fitting(scheme, wanted, environment, name in local)
        ):
            found.append(name)
    exact = [name for name in found if name in local and local[name].body == wanted]
    return tuple(dict.fromkeys([*exact, *found]))[:_MOST_FITS]


def is_fitting(scheme: Scheme, wanted: Type, environment: Environment, may_narrow: bool) -> bool:
    solver = Solver(
        environment.solutions.types,
        1 + max(wanted.newest, scheme.body.newest, environment.supply.variable),
        type_budget(DEFAULT_LIMITS),
    )
    own = [solver.fresh() for _ in scheme.variables]
    try:
        solver.unify(scheme.at(own), wanted)
    except (Clash, OverBudget):
        return False
    needed = [each.of(solver.apply(each.type)) for each in required(scheme, own)]
    is_general = may_narrow or len(
        {y for x in variables(wanted) if type(y := solver.resolve(x)) is TypeVar}
    ) == len(variables(wanted))
    return is_general and all(variables(p.type) or holds(environment, p) for p in needed)
