"""What each command does with one program. Each gives an exit status."""

from __future__ import annotations

import gc

from hm.base.errors import Error
from hm.base.limits import Limits
from hm.checking import programs
from hm.engine.modes import Algorithm
from hm.program import Program
from hm.terminal.jobs import Job
from hm.terminal.reports import report

_KEPT: list[object] = []


def infer(algorithm: Algorithm, job: Job, program: Program) -> int:
    if algorithm is Algorithm.W:
        result = job.project.document(program).result
    else:
        result = programs.infer(program, mode=job.modes[0], algorithm=algorithm)
    if job.is_alone:  # the process is about to end, and freeing a large tree takes time
        _KEPT.append(result)
        gc.freeze()
    return job.finish(result, result.diagnostics, "" if job.as_json else str(result))


def compare(algorithm: Algorithm, limits: Limits, job: Job, program: Program) -> int:
    from hm.comparison.lesson import lesson
    from hm.comparison.verdicts import verdict

    verdicts = [verdict(program, mode, algorithm, limits) for mode in job.modes]
    if not job.as_json:
        return job.finish(
            None, (), lesson(program, verdicts, limits, job.file, job.console.columns)
        )
    for each in verdicts:
        job.console.say(report(job.file, job.syntax, each.mode, each.result, each.diagnostics))
    return 0


def run(is_checked: bool, limits: Limits, job: Job, program: Program) -> int:
    from hm.evaluation.running import Runner

    result = programs.infer(program, mode=job.modes[0]) if is_checked else None
    first = program.language.prerequisites(program)
    if first and first.diagnostics and is_checked:
        raise Error(*first.diagnostics)
    printed: list[str] = []
    write = (lambda text, _: printed.append(text)) if job.as_json else job.console.program_output
    outcome = (runner := Runner(program, limits, write)).run(program.phrases, first)
    diagnostics = (*(result.diagnostics if result else ()), *outcome.diagnostics)
    summary = "\n".join(runner.summary(outcome, result))
    return job.finish(result, diagnostics, summary, value=outcome.text, output="".join(printed))
