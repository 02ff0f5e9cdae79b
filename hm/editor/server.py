"""The language server: the files that are open, and their diagnostics.

Messages are read on one thread and texts are checked on another, so that typing never waits. The
plain diagnostics come first. A third thread searches for blame and fixes once typing has paused.
Work on a text that has changed again is not started, or gives way, and is not published.
"""

from __future__ import annotations

import asyncio
import os
import re
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from hm.base.errors import Diagnostic, Edit
from hm.base.text import edited, harmless
from hm.checking.document import Document
from hm.editor.buffer import Buffer, searched
from hm.editor.positions import Positions
from hm.editor.protocol import Protocol
from hm.engine.modes import Mode
from hm.terminal.inputs import Parser

_T = TypeVar("_T")
_PAUSE = 0.3  # seconds without a key, after which the search for the mistake starts


@dataclass
class _Open:
    buffer: Buffer
    text: str
    version: int
    publishing: asyncio.Future[None] | None = None


class Server(LanguageServer):
    """`lessons` is the path of the page that has a section for each code."""

    def __init__(self, parser: Parser, mode: Mode, version: str, lessons: str) -> None:
        super().__init__("hm", version, protocol_cls=Protocol)
        self.parser, self.mode, self._lessons = parser, mode, from_fs_path(lessons)
        self.files: dict[str, _Open] = {}
        self._checker, self._searcher = ThreadPoolExecutor(1), ThreadPoolExecutor(1)

    def supports(self, capability: str) -> bool:
        found: object = self.client_capabilities
        for name in capability.split("."):
            found = getattr(found, name, None)
        return bool(found)

    def positions(self, text: str) -> Positions:
        encoding = self.workspace.position_encoding or "utf-16"
        return Positions(text, getattr(encoding, "value", encoding))

    def _is_current(self, uri: str) -> Callable[[], bool]:
        """A test of whether a file is still as it is now."""

        def state() -> tuple[object, ...]:
            file = self.files.get(uri)
            return (file.text, file.buffer, self.mode) if file else ()

        then = state()
        return lambda: bool(then) and state() == then

    async def ask(self, uri: str, question: Callable[[Document, Positions], _T]) -> _T | None:
        """The answer about a file as it is now, or `None` if it changes before its turn."""
        if (file := self.files.get(uri)) is None:
            return None
        text, mode, buffer, is_current = file.text, self.mode, file.buffer, self._is_current(uri)

        def answer() -> _T | None:
            is_due = is_current()
            return question(buffer.checked(text, mode), self.positions(text)) if is_due else None

        found = await asyncio.get_running_loop().run_in_executor(self._checker, answer)
        return found if is_current() else None

    async def settled(self, uri: str) -> tuple[Diagnostic, ...] | None:
        """A file's diagnostics with blame and fixes, or `None` if it changes meanwhile."""
        is_current = self._is_current(uri)
        if (document := await self.ask(uri, lambda document, _: document)) is None:
            return None
        found = await asyncio.get_running_loop().run_in_executor(
            self._searcher, searched, document, lambda: not is_current()
        )
        return found if is_current() else None

    def publish(self, uri: str, is_typing: bool = False) -> None:
        file = self.files[uri]

        def send(found: Iterable[Diagnostic] | None) -> None:
            if found is not None:
                at = self.positions(file.text)
                own = [self.diagnostic(each, at, uri) for each in found if not each.source]
                self.text_document_publish_diagnostics(
                    lsp.PublishDiagnosticsParams(uri, own, file.version)
                )

        async def check() -> None:
            plain = None
            if is_typing:
                send(plain := await self.ask(uri, lambda d, _: d.plain_diagnostics))
                await asyncio.sleep(_PAUSE)
            if (full := await self.settled(uri)) != plain:
                send(full)

        if file.publishing:
            file.publishing.cancel()
        file.publishing = asyncio.ensure_future(check())

    def diagnostic(self, diagnostic: Diagnostic, at: Positions, uri: str) -> lsp.Diagnostic:
        related = [(label.span, label.message) for label in diagnostic.labels]
        related += [(span, "the mistake may be here instead") for span in diagnostic.suspects]
        can_link = self.supports("text_document.publish_diagnostics.code_description_support")
        return lsp.Diagnostic(
            at.range(diagnostic.span),
            harmless("\n".join([diagnostic.message, *diagnostic.notes])),
            lsp.DiagnosticSeverity[diagnostic.severity.title()],
            diagnostic.code,
            lsp.CodeDescription(f"{self._lessons}#{diagnostic.code}") if can_link else None,
            source="hm",
            related_information=[
                lsp.DiagnosticRelatedInformation(lsp.Location(uri, at.range(span)), harmless(said))
                for span, said in related
            ],
        )

    def unsaved(self, path: str) -> str | None:
        return next((f.text for f in list(self.files.values()) if f.buffer.file == path), None)

    def changed(self, uri: str, may_be_new: bool = False) -> None:
        """Check again each open file that has used this one, or has looked for it."""
        path = path_of(uri)
        paths = {path, os.path.dirname(path)} if may_be_new else {path}
        for other, file in self.files.items():
            if other != uri and not paths.isdisjoint(file.buffer.reads.copy()):
                old = file.buffer
                file.buffer = Buffer(self.parser, old.syntax, old.file, self.unsaved)
                file.buffer.reads |= old.reads
                self.publish(other)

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
        if self.files and self.supports("workspace.inlay_hint.refresh_support"):
            self.workspace_inlay_hint_refresh(None)

    # Notifications

    def did_open(self, params: lsp.DidOpenTextDocumentParams) -> None:
        opened, syntaxes = params.text_document, self.parser.Syntax
        path = path_of(opened.uri)
        named = [s for s in syntaxes if opened.language_id in (s, getattr(s, "language_id", s))]
        syntax = self.parser.syntax_of(path) or next(iter(named), None)
        buffer = Buffer(self.parser, syntax, path, self.unsaved)
        self.files[opened.uri] = _Open(buffer, _plain(opened.text), opened.version)
        self.publish(opened.uri)
        self.changed(opened.uri, may_be_new=True)

    def did_change(self, params: lsp.DidChangeTextDocumentParams) -> None:
        if (file := self.files.get(params.text_document.uri)) is None:
            return
        for change in params.content_changes:
            text = _plain(change.text)
            if isinstance(change, lsp.TextDocumentContentChangePartial):
                text = edited(file.text, [Edit(self.positions(file.text).span(change.range), text)])
            file.text = text
        file.version = params.text_document.version
        self.publish(params.text_document.uri, is_typing=True)
        self.changed(params.text_document.uri)

    def did_close(self, params: lsp.DidCloseTextDocumentParams) -> None:
        self.files.pop(uri := params.text_document.uri, None)
        self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, []))
        self.changed(uri)


def path_of(uri: str) -> str:
    path = to_fs_path(uri)
    return os.path.abspath(path) if path else ""


def _plain(text: str) -> str:
    """A byte-order mark becomes a space, so that it keeps its column."""
    return re.sub(r"\A\ufeff", " ", text.replace("\r\n", "\n").replace("\r", "\n"))
