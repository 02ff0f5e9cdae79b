"""Running a program's phrases under the recorder."""

from __future__ import annotations

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import replace
from hm.base.limits import OverBudget
from hm.checking.recovery import salvaged
from hm.checking.result import Result
from hm.engine.modes import Algorithm
from hm.engine.phrases import starter
from hm.engine.problems import Rejected
from hm.explanation.data import FAILURES, Explanation
from hm.explanation.log import Log
from hm.explanation.recorder import ConstraintRecorder, Recorder
from hm.program import Program, first_environment
from hm.traversal import binders, walk

_NAMES_SUGGESTED = 8


def record(result: Result, algorithm: Algorithm, definition: str | None) -> Explanation:
    """Infer `result`'s program again, up to its first failure or the end of `definition`."""
    program = result.program
    home, focus = _find(program, definition) if definition is not None else (None, None)
    log = Log(program, focus, result.limits)
    start = starter(algorithm, result.mode, result.limits)
    kind = ConstraintRecorder if algorithm is Algorithm.CONSTRAINTS else Recorder
    environment = first_environment(program)
    omitted = 0
    for index, phrase in enumerate(program.phrases):
        log.phrase = index
        recorder = kind(phrase, log)
        try:
            environment = recorder.run(start(environment, recorder)).environment
        except Rejected:
            if home is None:
                omitted = sum(
                    not getattr(p, "implicit", False) for p in program.phrases[index + 1 :]
                )
                break
            environment = salvaged(phrase, environment, result.mode, result.limits).environment
        except OverBudget as over:
            raise Error(
                replace(over.diagnostics[0], span=phrase.span, notes=_choices(program))
            ) from None
        if phrase is home:
            break
    errors = tuple(d for d in result.diagnostics if d.severity == "error")
    conclusion = "" if errors else str(result)
    if home is not None:
        schemes = [
            step.scheme
            for step in log.steps
            if step.action == "generalize" and step.name == definition
        ]
        if schemes and schemes[-1] and log.steps[-1].action not in FAILURES:
            conclusion, errors = f"{definition} : {program.notation.show(schemes[-1])}", ()
        else:
            errors = (
                tuple(d for d in errors if d.span and home.span and home.span.contains(d.span))
                or errors
            )
    order = {id(node): i for i, (node, _) in enumerate(log.variables)}
    equations = sorted(log.equations, key=lambda row: order.get(id(row[0]), len(order)))
    derivations = log.derivations(environment)
    return Explanation(
        program,
        result.mode,
        algorithm,
        tuple(log.steps),
        derivations,
        tuple(log.variables),
        tuple(equations),
        tuple(log.final_binders(environment)),
        conclusion,
        errors,
        tuple(log.proofs(derivations, environment)),
        omitted,
    )


def _bindings(program: Program) -> list[tuple[str, tree.Phrase, tree.Binding]]:
    """Every binding of a name, the top-level ones last."""
    found = [
        (binder.name, phrase, node)
        for phrase in program.phrases
        for node in walk(phrase)
        if isinstance(node, tree.Binding)
        for binder in binders([node.pattern])
    ]
    top = {id(b) for p in program.phrases if isinstance(p, tree.Definition) for b in p.bindings}
    return sorted(found, key=lambda row: id(row[2]) in top)


def _find(program: Program, name: str) -> tuple[tree.Phrase, tree.Binding]:
    for bound, phrase, binding in reversed(_bindings(program)):
        if bound == name:
            return phrase, binding
    raise Error(
        Diagnostic("unbound", f"no `let` in this program defines `{name}`", notes=_choices(program))
    )


def _choices(program: Program) -> tuple[str, ...]:
    names = list(dict.fromkeys(name for name, _, _ in reversed(_bindings(program))))
    listed = ", ".join(names[:_NAMES_SUGGESTED]) + ", ..." * (len(names) > _NAMES_SUGGESTED)
    return (f"pick one definition with `--definition NAME`: {listed}",) if names else ()
