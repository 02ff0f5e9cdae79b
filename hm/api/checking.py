"""Inference of a whole program, one phrase after another."""

from __future__ import annotations

from collections import deque

from hm import tree
from hm.algorithms import starter
from hm.api.result import Defined, Result
from hm.declarations import written_type
from hm.diagnostics.recovery import Recovery
from hm.diagnostics.warnings import MatchChecker
from hm.environment import Environment
from hm.errors import Diagnostic, Error
from hm.explanation.data import Explanation
from hm.frozen import replace
from hm.inference import Outcome
from hm.limits import DEFAULT_LIMITS, Limits, OverBudget, collector_paused
from hm.modes import Algorithm, Mode
from hm.problems import Rejected
from hm.program import Program, as_program
from hm.schemes import Scheme, substituted
from hm.solver import Solver
from hm.types import Type
from hm.unification import type_budget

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
    recovery, matches = Recovery(program, mode, limits, history), MatchChecker(limits)
    outcome = Outcome(program.environment, {})
    defined: list[tuple[str, Scheme]] = []
    diagnostics: list[Diagnostic] = []
    for phrase in program.phrases:
        before = outcome.environment
        w = start(before)
        try:
            outcome = recovery.vet(phrase, w.phrase(phrase))
        except Rejected as rejected:
            diagnostics += recovery.diagnose(phrase, before, w, rejected.problem)
            outcome = recovery.skip(phrase, before)
            if recovery.exhausted:
                break
        except OverBudget as over:
            diagnostics.append(replace(over.diagnostics[0], span=phrase.span))
            outcome = Outcome(before, {})
            break
        else:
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


def explain(
    program: Program | tree.Phrase,
    *,
    mode: Mode | str = Mode.POLY,
    algorithm: Algorithm | str = Algorithm.W,
    environment: Environment | None = None,
    definition: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Explanation:
    """The steps and derivations by which `infer` gets its result, or gets to its failure.

    With `definition`, those of that name's last top-level binding, or else its last local one.
    """
    from hm.explanation.recording import record

    whole = as_program(program, environment)
    try:
        result = infer(whole, mode=mode, algorithm=algorithm, limits=limits)
    except TypeCheckError as error:
        result = error.result
    with collector_paused():
        return record(result, Algorithm(algorithm), definition)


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
