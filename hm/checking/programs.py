"""Inference of a whole program, one phrase after another."""

from __future__ import annotations

from hm import tree
from hm.base.errors import Error
from hm.base.limits import DEFAULT_LIMITS, Limits
from hm.checking.document import Document
from hm.checking.result import Result
from hm.engine.environment import Environment
from hm.engine.features.declarations import read_annotation
from hm.engine.modes import Algorithm, Mode
from hm.engine.problems import Rejected
from hm.program import Program
from hm.types.terms import Type
from hm.types.unification import type_budget
from hm.validation import validate


class TypeCheckError(Error):
    """A program has no type. `result` holds the definitions that are fine."""

    result: Result

    def _render_traceback_(self) -> list[str]:
        from hm.diagnostics.rendering import render

        return [render(each, self.result.program.text, color=True) for each in self.diagnostics]

    def _repr_html_(self) -> str:
        return self.result._repr_html_()


def infer(
    program: Program | tree.Phrase,
    *,
    mode: Mode | str = Mode.POLY,
    algorithm: Algorithm | str = Algorithm.W,
    environment: Environment | None = None,
    limits: Limits = DEFAULT_LIMITS,
    defaults: bool = True,
) -> Result:
    """The principal types of a program or of one phrase, or `TypeCheckError`.

    To go on from a result, pass its `environment`. Doing so twice tries two alternatives. With
    `defaults` false, a weak variable keeps its classes for a later call to decide, as at a prompt.
    """
    result = Document(
        program,
        mode=mode,
        algorithm=algorithm,
        environment=environment,
        limits=limits,
        defaults=defaults,
    ).result
    if any(diagnostic.severity == "error" for diagnostic in result.diagnostics):
        error = TypeCheckError(*result.diagnostics)
        error.result = result
        raise error
    return result


def read_type(annotation: tree.Annotation, environment: Environment) -> Type:
    """The type that `annotation` writes, or `Error`. Its variables keep their names."""
    validate(tree.Assumption("", annotation))
    try:
        return read_annotation(annotation, environment, type_budget(DEFAULT_LIMITS))
    except Rejected as rejected:
        from hm.diagnostics.messages import describe
        from hm.diagnostics.phrasing import Phrasing

        raise Error(
            describe(rejected.problem, Phrasing(Program((), environment)), environment)
        ) from None
