"""A text that is being edited, and its latest check."""

from __future__ import annotations

import os
from collections.abc import Callable

from hm.base.errors import Diagnostic
from hm.base.limits import DEFAULT_LIMITS
from hm.checking.document import Document
from hm.engine.modes import Mode
from hm.program import Program
from hm.terminal.console import load_file
from hm.terminal.inputs import Parser, as_far_as_it_reads


class Buffer:
    """With no `syntax`, each version of the text is read in whichever one fits it.

    `unsaved` gives the editor's own text for a path, if it has one. `reads` are the paths that a
    check has asked for: once one of them changes, this buffer must be replaced.
    """

    def __init__(
        self,
        parser: Parser,
        syntax: str | None,
        file: str = "",
        unsaved: Callable[[str], str | None] = lambda _: None,
    ) -> None:
        self.parser, self.syntax, self.file, self.unsaved = parser, syntax, file, unsaved
        self.reads: set[str] = set()
        self._latest: tuple[Document, Mode] | None = None

    def checked(self, text: str, mode: Mode) -> Document:
        latest = self._latest[0] if self._latest and self._latest[1] is mode else None
        if latest and latest.text == text:
            return latest
        try:
            document = latest.change(text) if latest and self.syntax else self._afresh(text, mode)
            document.plain_diagnostics  # noqa: B018  (so that a fault in finding them is caught here)
        except Exception as error:  # no text may take the editor's server down
            self._latest = None
            return Document(Program((), text=text, diagnostics=_fault(error)))
        self._latest = (document, mode) if self._can_change(document) else None
        return document

    def _afresh(self, text: str, mode: Mode) -> Document:
        load = self.parser.Project(self._load, mode=mode) if self.file else None
        return Document(
            as_far_as_it_reads(self.parser, text, self.syntax, self.file, load), mode=mode
        )

    def _load(self, path: str) -> str | bytes:
        self.reads.add(whole := os.path.abspath(path))
        text = self.unsaved(whole)
        return load_file(path, DEFAULT_LIMITS) if text is None else text

    def _can_change(self, document: Document) -> bool:
        """A text that was refused outright has no parser to go on with."""
        return not any(
            d.code == "limit" or d.span is None for d in document.plain_diagnostics if not d.source
        )


def searched(document: Document, gives_way: Callable[[], bool]) -> tuple[Diagnostic, ...] | None:
    try:
        return None if gives_way() else document.search(gives_way)
    except Exception as error:
        return *document.plain_diagnostics, *_fault(error)


def _fault(error: Exception) -> tuple[Diagnostic]:
    return (Diagnostic("internal", f"this is a fault in hm: {error!r}"),)
