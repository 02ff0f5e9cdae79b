"""The steps of the real engine, recorded as data and shown as text, LaTeX or a page."""

from __future__ import annotations

from hm import tree
from hm.base.collector import collector_paused
from hm.base.limits import DEFAULT_LIMITS, Limits
from hm.checking.programs import TypeCheckError, infer
from hm.engine.environment import Environment
from hm.engine.modes import Algorithm, Mode
from hm.explanation.data import Explanation
from hm.program import Program, as_program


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
