"""What each mode makes of a program and of the names that its `let`s bind."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from hm import tree
from hm.base.collector import collector_paused
from hm.base.errors import Diagnostic, Error
from hm.base.limits import Budget, Limits, OverBudget
from hm.checking.programs import TypeCheckError, infer
from hm.checking.result import Result
from hm.diagnostics.trials import Trial
from hm.engine.environment import Environment
from hm.engine.generalization import Binder, Meanings, Side
from hm.engine.modes import Algorithm, Mode
from hm.engine.problems import Rejected
from hm.engine.rules import Scope
from hm.engine.value_restriction import Restriction
from hm.program import Program
from hm.types.schemes import Scheme, as_scheme, substituted
from hm.types.unification import type_budget


class Verdict(NamedTuple):
    """`result` is `None` if the algorithm does not have this mode."""

    mode: Mode
    result: Result | None
    diagnostics: tuple[Diagnostic, ...]

    @property
    def error(self) -> Diagnostic | None:
        return next((d for d in self.diagnostics if d.severity == "error"), None)


class LetBound(NamedTuple):
    name: str
    binding: tree.Binding
    scheme: Scheme
    restriction: Restriction | None


def verdict(program: Program, mode: Mode, algorithm: Algorithm, limits: Limits) -> Verdict:
    try:
        result = infer(program, mode=mode, algorithm=algorithm, limits=limits)
    except TypeCheckError as error:
        result = error.result
    except Error as error:
        return Verdict(mode, None, error.diagnostics)
    return Verdict(mode, result, result.diagnostics)


class _Watcher(Trial):
    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        super().__init__(environment, mode, budget)
        self.bound: list[LetBound] = []

    def generalize(
        self, node: Binder, sides: list[Side], scope: Scope, outer: int
    ) -> list[Meanings]:
        groups = super().generalize(node, sides, scope, outer)
        for binding, side, meanings in zip(
            () if isinstance(node, tree.Match) else node.bindings, sides, groups
        ):
            for name, meaning in meanings.items():
                self.bound.append(LetBound(name, binding, as_scheme(meaning), side.restriction))
        return groups


def let_bound(program: Program, mode: Mode, limits: Limits) -> list[LetBound]:
    """Each name that a `let` binds, with its final scheme. Where uses conflict, the first wins."""
    environment, budget = program.environment, type_budget(limits)
    found: list[LetBound] = []
    with collector_paused(), suppress(Rejected, OverBudget):
        for phrase in program.phrases:
            w = _Watcher(environment, mode, budget)
            environment = w.phrase(phrase).environment
            found += [b._replace(scheme=substituted(b.scheme, w.solver.apply)) for b in w.bound]
    return [b._replace(scheme=substituted(b.scheme, environment.current)) for b in found]
