"""The language server.

Messages are read on one thread and texts are checked on another, so that typing never waits. A
check whose text has changed again is not started, and its result is not published.
"""

from __future__ import annotations

import asyncio
import logging
import os
import re
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from hm.base.errors import Diagnostic, Edit
from hm.base.text import edited, harmless
from hm.checking.document import Document
from hm.editor.buffer import Buffer
from hm.editor.positions import Positions
from hm.engine.modes import Mode
from hm.terminal.inputs import Parser

_T = TypeVar("_T")


@dataclass
class _Open:
    buffer: Buffer
    text: str
    version: int


class _Server(LanguageServer):
    def __init__(self, parser: Parser, mode: Mode, version: str) -> None:
        super().__init__("hm", version)
        self.parser, self.mode = parser, mode
        self.files: dict[str, _Open] = {}
        self._worker = ThreadPoolExecutor(1)
        self._publishing: set[asyncio.Future[None]] = set()

    def positions(self, text: str) -> Positions:
        encoding = self.workspace.position_encoding or "utf-16"
        return Positions(text, getattr(encoding, "value", encoding))

    async def ask(self, uri: str, question: Callable[[Document, Positions], _T]) -> _T | None:
        """The answer about a file as it is now, or `None` if it changes before its turn."""
        if (file := self.files.get(uri)) is None:
            return None
        text, mode, buffer = file.text, self.mode, file.buffer

        def is_current() -> bool:
            is_same = file.text is text and file.buffer is buffer
            return is_same and self.mode is mode and self.files.get(uri) is file

        def answer() -> _T | None:
            return (
                question(buffer.checked(text, mode), self.positions(text)) if is_current() else None
            )

        found = await asyncio.get_running_loop().run_in_executor(self._worker, answer)
        return found if is_current() else None

    def unsaved(self, path: str) -> str | None:
        return next((f.text for f in list(self.files.values()) if f.buffer.file == path), None)

    def changed(self, uri: str, may_be_new: bool = False) -> None:
        """Check again each open file that has used this one, or has looked for it."""
        path = _path(uri)
        paths = {path, os.path.dirname(path)} if may_be_new else {path}
        for other, file in self.files.items():
            if other != uri and not paths.isdisjoint(file.buffer.reads.copy()):
                old = file.buffer
                file.buffer = Buffer(self.parser, old.syntax, old.file, self.unsaved)
                file.buffer.reads |= old.reads
                self.publish(other)

    def publish(self, uri: str) -> None:
        async def check() -> None:
            found = await self.ask(
                uri,
                lambda d, at: [
                    _diagnostic(each, at, uri) for each in d.diagnostics if not each.source
                ],
            )
            if found is not None:
                self.text_document_publish_diagnostics(
                    lsp.PublishDiagnosticsParams(uri, found, self.files[uri].version)
                )

        # pygls keeps a finished future for every notification, which is 1.5 kB for each key typed.
        futures = getattr(self.protocol, "_request_futures", {})
        for key in [key for key, future in futures.items() if future.done()]:
            del futures[key]
        self._publishing.add(task := asyncio.ensure_future(check()))
        task.add_done_callback(self._publishing.discard)

    def configure(self, settings: object) -> None:
        own = settings.get("hm", settings) if isinstance(settings, dict) else None
        if not (isinstance(own, dict) and "mode" in own):
            return
        if own["mode"] not in list(Mode):
            message = f"hm has no mode {own['mode']!r}; the modes are {', '.join(Mode)}"
            self.window_show_message(lsp.ShowMessageParams(lsp.MessageType.Error, message))
            return
        self.mode = Mode(own["mode"])
        for uri in self.files:
            self.publish(uri)


def serve(parser: Parser, mode: Mode, version: str) -> None:
    """Speak on standard input and output until the editor is done."""
    logging.getLogger("pygls").setLevel(logging.ERROR)
    server = _Server(parser, mode, version)
    for method, handler in _HANDLERS.items():
        server.feature(method)(handler)
    # pygls closes what it writes to, and the command still has standard output to flush.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        server.start_io(stdout=output)


def _initialize(ls: _Server, params: lsp.InitializeParams) -> None:
    ls.configure(params.initialization_options)


def _configure(ls: _Server, params: lsp.DidChangeConfigurationParams) -> None:
    ls.configure(params.settings)


def _open(ls: _Server, params: lsp.DidOpenTextDocumentParams) -> None:
    opened = params.text_document
    path = _path(opened.uri)
    named = [s for s in ls.parser.Syntax if opened.language_id in (s, getattr(s, "language_id", s))]
    buffer = Buffer(
        ls.parser, ls.parser.syntax_of(path) or next(iter(named), None), path, ls.unsaved
    )
    ls.files[opened.uri] = _Open(buffer, _plain(opened.text), opened.version)
    ls.publish(opened.uri)
    ls.changed(opened.uri, may_be_new=True)


def _path(uri: str) -> str:
    path = to_fs_path(uri)
    return os.path.abspath(path) if path else ""


def _plain(text: str) -> str:
    """A byte-order mark becomes a space, so that it keeps its column."""
    return re.sub(r"\A\ufeff", " ", text.replace("\r\n", "\n").replace("\r", "\n"))


def _change(ls: _Server, params: lsp.DidChangeTextDocumentParams) -> None:
    if (file := ls.files.get(params.text_document.uri)) is None:
        return
    for change in params.content_changes:
        text = _plain(change.text)
        if isinstance(change, lsp.TextDocumentContentChangePartial):
            text = edited(file.text, [Edit(ls.positions(file.text).span(change.range), text)])
        file.text = text
    file.version = params.text_document.version
    ls.publish(params.text_document.uri)
    ls.changed(params.text_document.uri)


def _save(ls: _Server, params: lsp.DidSaveTextDocumentParams) -> None:
    ls.changed(params.text_document.uri, may_be_new=True)


def _watched(ls: _Server, params: lsp.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        ls.changed(change.uri, may_be_new=True)


def _close(ls: _Server, params: lsp.DidCloseTextDocumentParams) -> None:
    ls.files.pop(params.text_document.uri, None)
    ls.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(params.text_document.uri, []))
    ls.changed(params.text_document.uri)


def _diagnostic(diagnostic: Diagnostic, at: Positions, uri: str) -> lsp.Diagnostic:
    related = [(label.span, label.message) for label in diagnostic.labels]
    related += [(span, "the mistake may be here instead") for span in diagnostic.suspects]
    return lsp.Diagnostic(
        at.range(diagnostic.span),
        harmless("\n".join([diagnostic.message, *diagnostic.notes])),
        lsp.DiagnosticSeverity.Error
        if diagnostic.severity == "error"
        else lsp.DiagnosticSeverity.Warning,
        diagnostic.code,
        source="hm",
        related_information=[
            lsp.DiagnosticRelatedInformation(lsp.Location(uri, at.range(span)), harmless(message))
            for span, message in related
        ],
    )


async def _hover(ls: _Server, params: lsp.HoverParams) -> lsp.Hover | None:
    def question(document: Document, at: Positions) -> lsp.Hover | None:
        if (found := document.hover(*at.place(params.position))) is None:
            return None
        return lsp.Hover(
            lsp.MarkupContent(lsp.MarkupKind.PlainText, harmless(found[1])), at.range(found[0])
        )

    return await ls.ask(params.text_document.uri, question)


async def _definition(ls: _Server, params: lsp.DefinitionParams) -> lsp.Location | None:
    def question(document: Document, at: Positions) -> lsp.Location | None:
        span = document.definition(*at.place(params.position))
        return lsp.Location(params.text_document.uri, at.range(span)) if span else None

    return await ls.ask(params.text_document.uri, question)


async def _hints(ls: _Server, params: lsp.InlayHintParams) -> list[lsp.InlayHint] | None:
    def question(document: Document, at: Positions) -> list[lsp.InlayHint]:
        lines = range(params.range.start.line + 1, params.range.end.line + 2)
        return [
            lsp.InlayHint(
                at.position(*span[2:]),
                harmless(f": {text}"),
                lsp.InlayHintKind.Type,
                padding_left=True,
            )
            for span, text in document.hints(lines)
        ]

    return await ls.ask(params.text_document.uri, question)


async def _actions(ls: _Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction] | None:
    uri = params.text_document.uri

    def question(document: Document, at: Positions) -> list[lsp.CodeAction]:
        first, last = params.range.start.line + 1, params.range.end.line + 1
        return [
            lsp.CodeAction(
                harmless(fix.message),
                lsp.CodeActionKind.QuickFix,
                [_diagnostic(error, at, uri)],
                is_preferred=fix is error.fixes[0] and fix.complete,
                edit=lsp.WorkspaceEdit(
                    {uri: [lsp.TextEdit(at.range(span), text) for span, text in fix.edits]}
                ),
            )
            for error in document.diagnostics
            for fix in (() if error.source else error.fixes)
            if any(
                s and s.line <= last and first <= s.end_line
                for s in (error.span, *[e.span for e in fix.edits])
            )
        ]

    return await ls.ask(uri, question)


_HANDLERS: dict[str, Callable[..., object]] = {
    lsp.INITIALIZE: _initialize,
    lsp.WORKSPACE_DID_CHANGE_CONFIGURATION: _configure,
    lsp.TEXT_DOCUMENT_DID_OPEN: _open,
    lsp.TEXT_DOCUMENT_DID_CHANGE: _change,
    lsp.TEXT_DOCUMENT_DID_SAVE: _save,
    lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES: _watched,
    lsp.TEXT_DOCUMENT_DID_CLOSE: _close,
    lsp.TEXT_DOCUMENT_HOVER: _hover,
    lsp.TEXT_DOCUMENT_DEFINITION: _definition,
    lsp.TEXT_DOCUMENT_INLAY_HINT: _hints,
    lsp.TEXT_DOCUMENT_CODE_ACTION: _actions,
}
