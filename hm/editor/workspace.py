"""A name across the files of a project: where it is defined and used, and renaming it."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from hm.base.errors import Diagnostic, Edit, Error, Span
from hm.base.limits import DEFAULT_LIMITS
from hm.base.text import edited
from hm.checking.document import Document, index_of
from hm.checking.symbols import Index, Members, Symbol
from hm.engine.modes import Mode
from hm.terminal.console import load_file
from hm.terminal.inputs import Parser, as_far_as_it_reads, expanded


class Use(NamedTuple):
    file: str
    span: Span
    is_definition: bool


class Setting(NamedTuple):
    """`file` is the one that is asked about. Its project is the folder `root`, or else its own."""

    parser: Parser
    mode: Mode
    file: str
    root: str | None
    unsaved: Callable[[str], str | None]


class Workspace:
    """Serves one question `about` some names. Files are read and checked as they are needed."""

    def __init__(self, setting: Setting, about: Iterable[str], own: Document | None) -> None:
        self._setting, self._about = setting, list(about)
        self._project = setting.parser.Project(self._load, mode=setting.mode)
        self._documents = {setting.file: own} if own else {}
        self._indices: dict[str, Index | None] = {}

    def text(self, file: str) -> str:
        if file in self._documents:
            return self._documents[file].text
        return self._setting.parser.decode(self._load(file))

    def _load(self, path: str) -> str | bytes:
        text = self._setting.unsaved(os.path.abspath(path) if path else path)
        return load_file(path, DEFAULT_LIMITS) if text is None else text

    def index(self, path: str) -> Index | None:
        """`None` for a file that cannot be read, or that is part of a circle."""
        if (file := os.path.abspath(path) if path else path) not in self._indices:
            self._indices[file], parser = None, self._setting.parser
            with suppress(OSError, ValueError, Error, RecursionError):
                if file not in self._documents:
                    syntax = parser.syntax_of(file)
                    program = as_far_as_it_reads(
                        parser, self.text(file), syntax, file, self._project
                    )
                    self._documents[file] = Document(program, mode=self._setting.mode)
                self._indices[file] = index_of(self._documents[file], self.index, self._about, file)
        return self._indices[file]

    def at(self, line: int, column: int) -> tuple[Span, Symbol] | None:
        index = self.index(self._setting.file)
        return index.at(line, column) if index else None

    def uses(self, symbol: Symbol) -> list[Use]:
        """Every mention of a symbol, and of those that are linked to it."""
        linked = self._linked(symbol)
        own = self.index(self._setting.file)
        is_local = own and linked.isdisjoint(_exported(own.members))
        if symbol.span and not (is_local and all(s.file == self._setting.file for s in linked)):
            for file in self._neighbours():
                with suppress(OSError, ValueError, Error):
                    _ = symbol.name in self.text(file) and self.index(file)
            linked = self._linked(symbol)
        found = {
            Use(file, span, (file, span) == (meant.file, meant.span))
            for file, index in self._read()
            for (span, _), meant in index.uses.items()
            if meant in linked
        }
        return sorted(found)

    def _read(self) -> list[tuple[str, Index]]:
        return [(file, index) for file, index in self._indices.items() if index]

    def _neighbours(self) -> list[str]:
        parser, _, file, root, _ = self._setting
        folder = os.path.dirname(file)
        names = expanded(root, parser) if root else []
        with suppress(OSError):
            names += [os.path.join(folder, name) for name in sorted(os.listdir(folder))]
        syntax = parser.syntax_of(file)
        return [
            name for name in dict.fromkeys(names) if syntax and parser.syntax_of(name) == syntax
        ]

    def _linked(self, symbol: Symbol) -> set[Symbol]:
        edges: defaultdict[Symbol, list[Symbol]] = defaultdict(list)
        for one, other in (link for _, index in self._read() for link in index.links):
            edges[one].append(other)
            edges[other].append(one)
        found, work = {symbol}, [symbol]
        while work:
            work += (new := [each for each in edges[work.pop()] if each not in found])
            found.update(new)
        return found

    def renaming(self, symbol: Symbol, new: str) -> dict[str, list[Edit]]:
        """The edits for each file. If they would change what the program means, this raises."""
        uses, edits = self.uses(symbol), defaultdict[str, list[Edit]](list)
        if foreign := next((each for each in self._linked(symbol) if not each.span), None):
            why = "it is not defined in the text of this project"
            raise _refusal(symbol, why if foreign == symbol else f"it must match `{foreign.name}`")
        for file, span, _ in uses:
            edits[file].append(Edit(span, self._spelled(file, span, symbol, new)))
        texts = {file: edited(self.text(file), own) for file, own in edits.items()}
        if problem := self._fault(texts, new):
            raise _refusal(symbol, problem)
        return edits

    def _spelled(self, file: str, span: Span, symbol: Symbol, new: str) -> str:
        """In `{x}` and `~x`, one word is both a label and a variable, so they must come apart."""
        index = self.index(file)
        assert index is not None
        if (span, "field") in index.uses and (span, "value") in index.uses:
            return f"{new} = {symbol.name}" if symbol.kind == "field" else f"{symbol.name} = {new}"
        return f"{symbol.name}:{new}" if span in index.labels else new

    def _fault(self, texts: Mapping[str, str], new: str) -> str | None:
        """What goes wrong if the files have these texts."""
        setting = self._setting
        setting = setting._replace(unsaved=lambda f: texts.get(f) or self._setting.unsaved(f))
        own = self._documents[setting.file]
        is_alone = len(self._read()) == 1 or not setting.file
        after = Workspace(
            setting, self._about, own.change(texts[setting.file]) if is_alone else None
        )
        for file, before in self._read():
            index = after.index(file)
            errors = [_errors(each._documents[file]) for each in (self, after)]
            if "syntax" in {e.code for e in errors[1]} - {e.code for e in errors[0]}:
                return f"`{new}` cannot be written as a name there"
            if index is None or _shape(index) != _shape(before):
                return f"`{new}` would capture another name, or be captured"
            if len(errors[1]) > len(errors[0]):
                return f"it would cause an error: {errors[1][0].message}"
        return None


def _refusal(symbol: Symbol, why: str) -> Error:
    return Error(Diagnostic("command", f"`{symbol.name}` cannot be renamed, since {why}"))


def _errors(document: Document) -> list[Diagnostic]:
    return [d for d in document.plain_diagnostics if d.severity == "error" and not d.source]


def _shape(index: Index) -> list[tuple[str, int, bool]]:
    """For each use its kind, which of the file's symbols it means, and whether it defines that."""
    numbers: dict[Symbol, int] = {}
    return [
        (kind, numbers.setdefault(symbol, len(numbers)), span == symbol.span)
        for (span, kind), symbol in index.uses.items()
    ]


def _exported(members: Members) -> Iterator[Symbol]:
    stack, seen = [members], set()
    while stack:
        if id(each := stack.pop()) not in seen:
            seen.add(id(each))
            yield from (meaning.symbol for meaning in each.names.values())
            inner = [each.parameter, each.result, *[m.members for m in each.names.values()]]
            stack += filter(None, inner)
