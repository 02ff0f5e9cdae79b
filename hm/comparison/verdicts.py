"""What each mode makes of a program and of the names that its `let`s bind."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from hm import tree
from hm.base.collector import collector_paused
from hm.base.errors import Diagnostic, Error
from hm.base.limits import Limits, OverBudget
from hm.checking.programs import TypeCheckError, infer
from hm.checking.result import Result
from hm.diagnostics.trials import Trial
from hm.engine.core.inference import (
    Binder,
    Inference,
    TypedBinding,
)
from hm.engine.modes import Algorithm, Mode, Restriction
from hm.engine.phrases import start
from hm.engine.problems import Rejected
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


class _LetBindings(Trial):
    def __init__(self) -> None:
        super().__init__()
        self.bound: list[LetBound] = []

    def generalized(self, w: Inference, node: Binder, typed: list[TypedBinding]) -> None:
        for binding, each in zip(() if isinstance(node, tree.Match) else node.bindings, typed):
            for name, t in each.names.items():
                self.bound.append(LetBound(name, binding, as_scheme(t), each.restriction))


def let_bound(program: Program, mode: Mode, limits: Limits) -> list[LetBound]:
    """Each name that a `let` binds, with its final scheme. Where uses conflict, the first wins."""
    environment, budget = program.environment, type_budget(limits)
    found: list[LetBound] = []
    with collector_paused(), suppress(Rejected, OverBudget):
        for phrase in program.phrases:
            w = start(mode, budget, environment, seen := _LetBindings())
            environment = seen.run(w, phrase).environment
            found += [b._replace(scheme=substituted(b.scheme, w.solver.apply)) for b in seen.bound]
    return [b._replace(scheme=substituted(b.scheme, environment.current)) for b in found]
