"""What an editor can ask of the server, and starting it."""

from __future__ import annotations

import gc
import logging
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pygls.uris import from_fs_path

from hm.base.errors import Error, Span
from hm.base.text import harmless, word_at
from hm.checking.document import Document
from hm.checking.outline import Heading
from hm.checking.symbols import Symbol
from hm.editor.positions import Positions
from hm.editor.protocol import Protocol
from hm.editor.server import Server, path_of
from hm.editor.workspace import Setting, Workspace
from hm.engine.modes import Mode
from hm.terminal.inputs import Parser

_T = TypeVar("_T")
_KINDS = {  # as the protocol names them, in an outline and in a list of completions
    "function": ("Function", "Function"),
    "value": ("Variable", "Value"),
    "type": ("Struct", "Struct"),
    "constructor": ("EnumMember", "Constructor"),
    "field": ("Field", "Field"),
    "module": ("Module", "Module"),
    "signature": ("Interface", "Interface"),
}


def serve(parser: Parser, mode: Mode, version: str, lessons: str) -> int:
    """Speak on standard input and output until the editor is done. Gives the exit status."""
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    server = Server(parser, mode, version, lessons)
    for method, (handler, *options) in _HANDLERS.items():
        server.feature(method, *options)(handler)
    protocol = server.protocol
    assert isinstance(protocol, Protocol)
    protocol.at_once = {
        lsp.TEXT_DOCUMENT_DID_OPEN: server.did_open,
        lsp.TEXT_DOCUMENT_DID_CHANGE: server.did_change,
        lsp.TEXT_DOCUMENT_DID_CLOSE: server.did_close,
    }
    gc.freeze()  # or each full collection would walk all of the protocol's classes
    # pygls closes what it writes to, and the command still has standard output to flush.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        server.start_io(stdout=output)
    return protocol.status


def _initialize(ls: Server, params: lsp.InitializeParams) -> None:
    ls.configure(params.initialization_options)


def _configure(ls: Server, params: lsp.DidChangeConfigurationParams) -> None:
    ls.configure(params.settings)


def _save(ls: Server, params: lsp.DidSaveTextDocumentParams) -> None:
    ls.changed(params.text_document.uri, may_be_new=True)


def _watched(ls: Server, params: lsp.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        ls.changed(change.uri, may_be_new=True)


def _handled_at_once(ls: Server, params: object) -> None:
    """pygls tells the editor to send only the notifications that have a handler."""


async def _hover(ls: Server, params: lsp.HoverParams) -> lsp.Hover | None:
    def question(document: Document, at: Positions) -> lsp.Hover | None:
        if (found := document.hover(*at.place(params.position))) is None:
            return None
        content = lsp.MarkupContent(lsp.MarkupKind.PlainText, harmless(found[1]))
        return lsp.Hover(content, at.range(found[0]))

    return await ls.ask(params.text_document.uri, question)


async def _hints(ls: Server, params: lsp.InlayHintParams) -> list[lsp.InlayHint] | None:
    def question(document: Document, at: Positions) -> list[lsp.InlayHint]:
        lines, kind = (
            range(params.range.start.line + 1, params.range.end.line + 2),
            lsp.InlayHintKind.Type,
        )
        return [
            lsp.InlayHint(at.position(*span[2:]), harmless(f": {text}"), kind, padding_left=True)
            for span, text in document.hints(lines)
        ]

    return await ls.ask(params.text_document.uri, question)


async def _actions(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction] | None:
    uri, only = params.text_document.uri, params.context.only
    if only is not None and {"", lsp.CodeActionKind.QuickFix}.isdisjoint(only):
        return []
    if (found := await ls.settled(uri)) is None:
        return None
    at = ls.positions(ls.files[uri].text)
    first, last = params.range.start.line + 1, params.range.end.line + 1
    return [
        lsp.CodeAction(
            harmless(fix.message),
            lsp.CodeActionKind.QuickFix,
            [ls.diagnostic(error, at, uri)],
            is_preferred=fix is error.fixes[0] and fix.complete,
            edit=lsp.WorkspaceEdit(
                {uri: [lsp.TextEdit(at.range(s), text) for s, text in fix.edits]}
            ),
        )
        for error in found
        for fix in (() if error.source else error.fixes)
        for spans in [[error.span, *[edit.span for edit in fix.edits]]]
        if any(span and span.line <= last and first <= span.end_line for span in spans)
    ]


async def _completions(ls: Server, params: lsp.CompletionParams) -> lsp.CompletionList | None:
    def question(document: Document, at: Positions) -> lsp.CompletionList:
        items = [
            lsp.CompletionItem(
                harmless(each.name),
                kind=lsp.CompletionItemKind[_KINDS[each.kind][1]],
                detail=each.type and harmless(each.type),
                sort_text=f"{number:04}",
                text_edit=lsp.TextEdit(at.range(each.span), each.name),
            )
            for number, each in enumerate(document.completions(*at.place(params.position)))
        ]
        return lsp.CompletionList(is_incomplete=True, items=items)  # a long list is cut short

    return await ls.ask(params.text_document.uri, question)


async def _outline(ls: Server, params: lsp.DocumentSymbolParams) -> list[Any] | None:
    def kind(heading: Heading) -> lsp.SymbolKind:
        return lsp.SymbolKind[_KINDS[heading.kind][0]]

    def nested(headings: Iterable[Heading], at: Positions) -> Iterator[lsp.DocumentSymbol]:
        for each in headings:
            ranges, inside = map(at.range, (each.span, each.name_span)), [*nested(each.inside, at)]
            yield lsp.DocumentSymbol(
                harmless(each.name), kind(each), next(ranges), next(ranges), children=inside
            )

    def flat(headings: Iterable[Heading], at: Positions, around: str | None) -> Iterator[Any]:
        for each in headings:
            where, name = lsp.Location(uri, at.range(each.span)), harmless(each.name)
            yield lsp.SymbolInformation(where, name, kind(each), container_name=around)
            yield from flat(each.inside, at, name)

    uri = params.text_document.uri
    if ls.supports("text_document.document_symbol.hierarchical_document_symbol_support"):
        return await ls.ask(uri, lambda document, at: [*nested(document.outline(), at)])
    return await ls.ask(uri, lambda document, at: [*flat(document.outline(), at, None)])


async def _about_a_name(
    ls: Server, params: Any, question: Callable[[Workspace, Span, Symbol], _T], *names: str
) -> _T | None:
    """The answer about the name at the position of a request, if there is one there."""
    file = path_of(params.text_document.uri)
    folders = [ls.workspace.root_uri or "", *ls.workspace.folders]
    roots = [root for root in map(path_of, folders) if root and file.startswith(root + os.sep)]
    setting = Setting(ls.parser, ls.mode, file, min(roots, key=len, default=None), ls.unsaved)

    def asked(document: Document, at: Positions) -> _T | None:
        place = at.place(params.position)
        workspace = Workspace(setting, [word_at(document.text, *place), *names], document)
        found = workspace.at(*place)
        return question(workspace, *found) if found else None

    return await ls.ask(params.text_document.uri, asked)


def _uri(ls: Server, params: Any, file: str) -> str:
    known = [uri for uri in (params.text_document.uri, *ls.files) if path_of(uri) == file]
    return known[0] if known else from_fs_path(file) or ""


def _location(ls: Server, params: Any, workspace: Workspace, file: str, span: Span | None) -> Any:
    return lsp.Location(_uri(ls, params, file), ls.positions(workspace.text(file)).range(span))


async def _definition(ls: Server, params: lsp.DefinitionParams) -> lsp.Location | None:
    def question(workspace: Workspace, _: Span, symbol: Symbol) -> Any:
        has_place = symbol.span or symbol.file
        return _location(ls, params, workspace, symbol.file, symbol.span) if has_place else None

    return await _about_a_name(ls, params, question)


async def _references(ls: Server, params: lsp.ReferenceParams) -> list[lsp.Location] | None:
    def question(workspace: Workspace, _: Span, symbol: Symbol) -> list[lsp.Location]:
        return [
            _location(ls, params, workspace, file, span)
            for file, span, is_definition in workspace.uses(symbol)
            if params.context.include_declaration or not is_definition
        ]

    return await _about_a_name(ls, params, question)


async def _prepare_rename(ls: Server, params: lsp.PrepareRenameParams) -> lsp.Range | None:
    def question(workspace: Workspace, span: Span, symbol: Symbol) -> lsp.Range | None:
        text = workspace.text(path_of(params.text_document.uri))
        return ls.positions(text).range(span) if symbol.span else None

    return await _about_a_name(ls, params, question)


async def _rename(ls: Server, params: lsp.RenameParams) -> lsp.WorkspaceEdit | None:
    def question(workspace: Workspace, _: Span, symbol: Symbol) -> lsp.WorkspaceEdit:
        changes = {}
        for file, edits in workspace.renaming(symbol, params.new_name).items():
            at = ls.positions(workspace.text(file))
            changes[_uri(ls, params, file)] = [lsp.TextEdit(at.range(s), text) for s, text in edits]
        return lsp.WorkspaceEdit(changes)

    try:
        return await _about_a_name(ls, params, question, params.new_name)
    except Error as refusal:
        raise JsonRpcException(harmless(str(refusal)), lsp.LSPErrorCodes.RequestFailed) from None


_HANDLERS: dict[str, tuple[Any, ...]] = {  # each with its options, if it has any
    lsp.INITIALIZE: (_initialize,),
    lsp.WORKSPACE_DID_CHANGE_CONFIGURATION: (_configure,),
    lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES: (_watched,),
    lsp.TEXT_DOCUMENT_DID_OPEN: (_handled_at_once,),
    lsp.TEXT_DOCUMENT_DID_SAVE: (_save,),
    lsp.TEXT_DOCUMENT_HOVER: (_hover,),
    lsp.TEXT_DOCUMENT_INLAY_HINT: (_hints,),
    lsp.TEXT_DOCUMENT_CODE_ACTION: (_actions, lsp.CodeActionOptions([lsp.CodeActionKind.QuickFix])),
    lsp.TEXT_DOCUMENT_COMPLETION: (_completions, lsp.CompletionOptions(trigger_characters=["."])),
    lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (_outline,),
    lsp.TEXT_DOCUMENT_DEFINITION: (_definition,),
    lsp.TEXT_DOCUMENT_REFERENCES: (_references,),
    lsp.TEXT_DOCUMENT_PREPARE_RENAME: (_prepare_rename,),
    lsp.TEXT_DOCUMENT_RENAME: (_rename,),
}
