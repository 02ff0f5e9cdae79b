"""Inference of a whole program, one phrase after another."""

from __future__ import annotations

from collections import deque

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import replace
from hm.base.limits import DEFAULT_LIMITS, Limits, OverBudget, collector_paused
from hm.checking.recovery import Recovery
from hm.checking.result import Defined, Result
from hm.diagnostics.warnings import MatchChecker
from hm.engine.algorithms import starter
from hm.engine.declarations import written_type
from hm.engine.environment import Environment
from hm.engine.inference import Outcome
from hm.engine.modes import Algorithm, Mode
from hm.engine.problems import Rejected
from hm.engine.solver import Solver
from hm.program import Program, as_program
from hm.types.schemes import Scheme, substituted
from hm.types.terms import Type
from hm.types.unification import type_budget

_REMEMBERED_PHRASES = 5000  # how far back a mistake is looked for


class TypeCheckError(Error):
    """A program has no type. `result` holds the definitions that are fine."""

    result: Result


def infer(
    program: Program | tree.Phrase,
    *,
    mode: Mode | str = Mode.POLY,
    algorithm: Algorithm | str = Algorithm.W,
    environment: Environment | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Result:
    """The principal types of a program or of one phrase, or `TypeCheckError`.

    To go on from a result, pass its `environment`. Doing so twice tries two alternatives.
    """
    with collector_paused():
        result = _check(as_program(program, environment), Mode(mode), Algorithm(algorithm), limits)
    if any(diagnostic.severity == "error" for diagnostic in result.diagnostics):
        error = TypeCheckError(*result.diagnostics)
        error.result = result
        raise error
    return result


def _check(program: Program, mode: Mode, algorithm: Algorithm, limits: Limits) -> Result:
    start = starter(algorithm, mode, limits)
    history: deque[tuple[tree.Phrase, Environment, Outcome]] = deque(maxlen=_REMEMBERED_PHRASES)
    matches = MatchChecker(limits)
    recovery: Recovery | None = None  # a well-typed program never needs one
    outcome = Outcome(program.environment, {})
    defined: list[tuple[str, Scheme]] = []
    diagnostics: list[Diagnostic] = []
    for phrase in program.phrases:
        before = outcome.environment
        w = start(before)
        try:
            outcome = w.phrase(phrase)
        except Rejected as rejected:
            recovery = recovery or Recovery(program, mode, limits, history)
            diagnostics += recovery.diagnose(phrase, before, w, rejected.problem)
            outcome = recovery.skip(phrase, before)
            if recovery.exhausted:
                break
        except OverBudget as over:
            diagnostics.append(replace(over.diagnostics[0], span=phrase.span))
            outcome = Outcome(before, {})
            break
        else:
            outcome = recovery.vet(phrase, outcome) if recovery else outcome
            history.append((phrase, before, outcome))
            defined += outcome.names.items()
            diagnostics += matches.check(w.to_cover, before)
    after = outcome.environment  # later phrases may have fixed the weak variables of earlier ones
    final = Solver(after.solved, after.next_number, type_budget(limits))
    try:
        bindings = [
            Defined(name, substituted(scheme, final.apply) if after.solved else scheme)
            for name, scheme in defined
        ]
    except OverBudget as over:
        bindings = []
        diagnostics += over.diagnostics
    return Result(program, mode, limits, tuple(bindings), outcome.scheme, after, tuple(diagnostics))


def read_type(annotation: tree.Annotation, environment: Environment) -> Type:
    """The type that `annotation` writes, or `Error`. Its variables keep their names."""
    try:
        return written_type(annotation, environment, type_budget(DEFAULT_LIMITS))
    except Rejected as rejected:
        from hm.diagnostics.messages import describe
        from hm.diagnostics.voice import Voice

        raise Error(
            describe(rejected.problem, Voice(Program((), environment)), environment)
        ) from None
