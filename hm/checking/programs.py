"""Inference of a whole program, one phrase after another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import replace
from hm.base.limits import DEFAULT_LIMITS, Limits, OverBudget, collector_paused
from hm.checking.result import Defined, Result
from hm.diagnostics.warnings import MatchChecker, structural_labels
from hm.engine import classes
from hm.engine.algorithms import starter
from hm.engine.declarations import written_type
from hm.engine.environment import Environment
from hm.engine.inference import Outcome
from hm.engine.meanings import Entry, Item, Kind, values_of
from hm.engine.modes import Algorithm, Mode
from hm.engine.problems import Rejected
from hm.engine.solver import Solver
from hm.program import Program, as_program
from hm.types.schemes import substituted
from hm.types.terms import Type
from hm.types.unification import type_budget

if TYPE_CHECKING:
    from hm.checking.recovery import Recovery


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
        checker = Checker(
            as_program(program, environment), Mode(mode), Algorithm(algorithm), limits
        )
        for phrase in checker.program.phrases:
            if not checker.stopped:
                checker.check(phrase)
        result = checker.result()
    if any(diagnostic.severity == "error" for diagnostic in result.diagnostics):
        error = TypeCheckError(*result.diagnostics)
        error.result = result
        raise error
    return result


class Checked(NamedTuple):
    """One phrase, the environment before it, and what came of it."""

    phrase: tree.Phrase
    before: Environment
    outcome: Outcome
    diagnostics: Sequence[Diagnostic] = ()
    structural: Sequence[tuple[tree.Node, str]] = ()
    sound: bool = True  # whether it has a type


class Checker:
    """Takes one program's phrases in turn."""

    def __init__(self, program: Program, mode: Mode, algorithm: Algorithm, limits: Limits) -> None:
        self.program, self.mode, self.limits = program, mode, limits
        self.environment = program.environment
        self.done: list[Checked] = []
        self.stopped = False
        self._start = starter(algorithm, mode, limits)
        self._matches = MatchChecker(limits)
        self._has_gaps = any(d.severity == "error" for d in program.diagnostics)
        self._recovery: Recovery | None = None  # a well-typed program never needs one

    @property
    def recovery(self) -> Recovery:
        if self._recovery is None:
            from hm.checking.recovery import Recovery

            self._recovery = Recovery(self.program, self.mode, self.limits, self.done)
        return self._recovery

    def check(self, phrase: tree.Phrase) -> None:
        before = self.environment
        w = self._start(before)
        if self._has_gaps:
            self.recovery.note_broken(phrase)
        try:
            outcome = w.phrase(phrase)
        except Rejected as rejected:
            errors = self.recovery.diagnose(phrase, before, w, rejected.problem)
            checked = Checked(phrase, before, self.recovery.skip(phrase, before), errors, (), False)
            self.stopped = self.recovery.exhausted
        except OverBudget as over:
            errors = [replace(over.diagnostics[0], span=phrase.span)]
            checked, self.stopped = (
                Checked(phrase, before, Outcome(before), errors, (), False),
                True,
            )
        else:
            outcome = self._recovery.vet(phrase, outcome) if self._recovery else outcome
            warnings = self._matches.check(w.to_cover, w.chosen)
            checked = Checked(phrase, before, outcome, warnings, w.structural)
        self.done.append(checked)
        self.environment = checked.outcome.environment

    def _listed(self) -> Iterator[Item]:
        """What the program declares, in the order of its text."""
        done = [c for c in self.done if not getattr(c.phrase, "implicit", False)]
        if all(c.phrase.span for c in done):
            done.sort(key=lambda c: c.phrase.span or ())
        for checked in done:
            yield from checked.outcome.items
            if (
                self.program.notation.every_phrase
                and checked.outcome.scheme
                and checked is not done[-1]
            ):
                yield Item(Kind.EXPRESSION, "", Entry(checked.outcome.scheme))

    def result(self) -> Result:
        diagnostics = [*self.program.diagnostics, *[d for c in self.done for d in c.diagnostics]]
        if structural := [use for c in self.done for use in c.structural]:
            diagnostics += structural_labels(self.program, structural)
        after, scheme = self.environment, self.done[-1].outcome.scheme if self.done else None
        items = list(self._listed())
        if after.pending:
            w = self._start(after)
            try:
                after = classes.finish(w)
            except Rejected as rejected:
                diagnostics += self.recovery.plainly(rejected.problem, w)
            scheme = scheme and substituted(scheme, after.current)
        # Later phrases may have fixed the weak variables of earlier ones.
        final = Solver(after.solved, after.next_number, type_budget(self.limits))
        try:
            bindings = [
                Defined(
                    name, substituted(entry.scheme, final.apply) if after.solved else entry.scheme
                )
                for name, entry in values_of(items)
            ]
        except OverBudget as over:
            bindings, items = [], []
            diagnostics += over.diagnostics
        diagnostics.sort(key=lambda d: d.span[:2] if d.span else (0, 0))
        return Result(
            self.program,
            self.mode,
            self.limits,
            tuple(bindings),
            scheme,
            after,
            tuple(diagnostics),
            tuple(items),
        )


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
