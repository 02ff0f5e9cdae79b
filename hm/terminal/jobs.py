"""One input of a command: reading it, and reporting on it whatever happens."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.limits import DEFAULT_LIMITS
from hm.checking.document import Document
from hm.checking.programs import TypeCheckError
from hm.checking.result import Result
from hm.engine.modes import Mode
from hm.program import Program
from hm.terminal.console import Console, Unreadable, read_file
from hm.terminal.inputs import Parser, Project
from hm.terminal.reports import report


class Job:
    def __init__(
        self, console: Console, file: str, modes: list[Mode], as_json: bool, project: Project
    ) -> None:
        self.console, self.file, self.modes, self.as_json = console, file, modes, as_json
        self.syntax: str | None = None
        self.text: str | None = None
        self.project, self.is_alone = project, False
        self.summary: object = None  # what the command needs of this input once all are done

    def read(
        self,
        parser: Parser,
        given: str | None,
        syntax: str | None,
        in_part: bool,
        assuming: Sequence[tree.Assumption],
    ) -> Program:
        """With `in_part`, a syntax error leaves what is left of the program."""
        self.syntax = syntax or parser.syntax_of(self.file)
        name = "-" if self.file == "<stdin>" else self.file
        source = read_file(name, DEFAULT_LIMITS) if given is None else os.fsencode(given)
        self.text = parser.decode(source)
        try:
            program = parser.parse(
                self.text, self.syntax, assuming=assuming, file=self.file, load=self.project
            )
        except Error as error:
            if not (in_part and isinstance(rest := getattr(error, "program", None), Program)):
                raise
            program = rest
        self.syntax = program.notation.syntax
        return program

    def attempt(self, work: Callable[[], int], **blank: object) -> int:
        """The status of `work`. `blank` are further JSON fields, for when it does not finish."""
        try:
            return work()
        except Error as error:
            self.syntax = self.syntax or getattr(error, "syntax", None)
            if isinstance(rest := getattr(error, "program", None), Program):
                # Only a check of the whole program can name a slip of syntax, and mend it.
                named = [
                    d
                    for d in Document(rest, mode=self.modes[-1]).diagnostics
                    if d.code == "syntax" and not d.source
                ]
                error = (
                    Error(*named[:1]) if named and error.diagnostics[0].code == "syntax" else error
                )
            result = error.result if isinstance(error, TypeCheckError) else None
            text = "" if self.as_json else str(result or "")
            return self.finish(result, error.diagnostics, text, **blank) + isinstance(
                error, Unreadable
            )
        except OSError:  # in writing the output, which the other inputs need too
            raise
        except MemoryError:
            fault = Diagnostic("limit", "hm ran out of memory")
        except Exception as error:
            fault = Diagnostic("internal", f"this is a fault in hm: {error!r}")
        return self.finish(None, (fault,), "", **blank)

    def deliver(self, text: str, output: Path | None, diagnostics: tuple[Diagnostic, ...]) -> int:
        """Write a document to a file, or else print it."""
        if output is None:
            return self.finish(None, diagnostics, text)
        try:
            output.write_text(text + "\n", encoding="utf-8")
        except OSError as error:
            fault = Diagnostic("unwritable", f"cannot write `{output}`: {error.strerror}")
            return 1 + self.finish(None, (fault,))
        return self.finish(None, diagnostics)

    def finish(
        self,
        result: Result | None,
        diagnostics: tuple[Diagnostic, ...],
        text: str = "",
        **more: object,
    ) -> int:
        """Print `text` and the diagnostics, or their JSON. Gives the exit status."""
        if self.as_json:
            for mode in self.modes:
                self.console.say(report(self.file, self.syntax, mode, result, diagnostics, **more))
        else:
            self.console.say(text)
            self.console.diagnose(diagnostics, self.text, self.file)
        return int(any(diagnostic.severity == "error" for diagnostic in diagnostics))
