"""What `hm check` does with one program, and with a whole class."""

from __future__ import annotations

from hm.base.errors import Error, Source
from hm.base.frozen import replace
from hm.checking.document import Document
from hm.checking.result import Result
from hm.engine.modes import Mode
from hm.program import Program
from hm.teaching import marking
from hm.teaching.marking import Marking, Verdict
from hm.teaching.requirements import marks, names_other_files
from hm.terminal.inputs import beside_hm
from hm.terminal.jobs import Job
from hm.types.schemes import Scheme
from hm.types.terms import UNIT


class BadArgument(Error):
    """The fault is in what the program is held to, and not in the program."""


def marked(result: Result, written: str) -> Marking:
    """The verdict on a type as a student writes it, which can name the program's own types."""
    if any(each.severity == "error" for each in result.diagnostics):
        return marking.check(result, Scheme((), UNIT))
    actual = marking.last_scheme(result)
    if actual and result.signatures()[-1][1].split() == written.split():
        return marking.check(result, actual)  # it may be a type that no text can name
    try:
        claimed = beside_hm("parser").parse_scheme(written, result)
    except Error as error:
        raise _in(Source("<type>", written), error) from None
    return marking.check(result, claimed)


def _in(source: Source, error: Error) -> BadArgument:
    return BadArgument(*[replace(each, source=source) for each in error.diagnostics])


def by_type(written: str, job: Job, program: Program) -> int:
    result = job.project.document(program).result
    try:
        found = marked(result, written)
    except BadArgument as error:
        return 1 + job.finish(result, error.diagnostics, verdict=None)
    more = {"verdict": found.verdict, "remarks": found.sentences()}
    job.finish(result, result.diagnostics, str(found), **more)
    return int(found.verdict is not Verdict.PRINCIPAL)


def interface_of(source: Source, syntax: str, mode: Mode, of: Program | None = None) -> Program:
    """The items that are required. Only in ML and Standard ML must they stand on their own.

    If they name the modules of other files, those can be found only from the program they are `of`.
    """
    try:
        interface: Program = beside_hm("parser").parse_interface(
            source.text, syntax, file=source.file, of=of
        )
        found = Document(interface, mode=mode).diagnostics
    except Error as error:
        raise _in(source, error) from None
    is_whole = all(phrase.span for phrase in interface.phrases)
    is_whole &= of is not None or not names_other_files(interface)
    if is_whole and (errors := [each for each in found if each.severity == "error"]):
        raise _in(source, Error(*errors))
    return interface


def by_interface(source: Source, job: Job, program: Program) -> int:
    document = job.project.document(program)
    try:
        interface = interface_of(source, program.notation.syntax, job.modes[0], program)
    except BadArgument as error:
        return 1 + job.finish(None, error.diagnostics, items=[])
    own = list(marks(document, interface))
    said = [*document.diagnostics, *[error for mark in own for error in mark.errors]]
    found = [{"name": mark.item, "status": mark.status} for mark in own]
    job.summary = [mark._replace(errors=()) for mark in own]
    unique = [each for i, each in enumerate(said) if each not in said[:i]]
    return job.finish(document.result, tuple(unique), items=found)
