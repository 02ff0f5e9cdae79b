"""Running a program that has been checked."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from hm.base.errors import Error
from hm.base.limits import Limits
from hm.checking.result import Result
from hm.evaluation.derived import Derivations
from hm.evaluation.dictionaries import Translation
from hm.evaluation.running import Runner
from hm.evaluation.values import Value


class Ran(NamedTuple):
    """The `value` of a program's last expression, as `text` too, and all that it printed."""

    value: Value
    text: str | None
    output: str


def run(
    result: Result, library: Mapping[str, object] | None = None, *, limits: Limits | None = None
) -> Ran:
    """Run the program of `result`. If it has an error, or its run fails, this raises `Error`.

    `library` has a Python function for each primitive, or its value, beside the language's own.
    Classes run by passing dictionaries. A derived or structural instance takes its method `m` from
    the entry `derived m`, which is given `parts` and then the method's arguments. `parts(value)`
    lists each part of a value with the method at that part's type: yield a call of it.
    """
    if not isinstance(result, Result):
        raise TypeError(f"expected an hm.Result, as `hm.infer` gives, not {type(result).__name__}")
    if not isinstance(library := {} if library is None else library, Mapping):
        raise TypeError(f"expected a mapping from names to code, not {type(library).__name__}")
    if not isinstance(limits := result.limits if limits is None else limits, Limits):
        raise TypeError(f"expected hm.Limits, not {type(limits).__name__}")
    program, printed = result.program, list[str]()
    first = program.language.prerequisites(program)
    said = [*result.diagnostics, *(first.diagnostics if first else ())]
    if errors := [each for each in said if each.severity == "error"]:
        raise Error(*errors)
    runner = Runner(program, limits, lambda text, _: printed.append(text), library)
    derive = Derivations(runner.machine, result.environment, library)
    choices = runner.machine.choices
    choices.learn([*(first.phrases if first else ()), *program.phrases])
    outcome = runner.run(Translation(result, derive, choices.copy).phrases(), first, is_learnt=True)
    if outcome.diagnostics:
        raise Error(*outcome.diagnostics)
    return Ran(outcome.value, outcome.text, "".join(printed))
