"""Checking the files that a program uses, each once and after those that it uses in turn.

Every checked file becomes a module of one environment, under a name that no program can write,
such as `Parser 3`. A file starts from that environment, with an alias for each module that it
uses. So two folders can each have a `parser.ml`, and a type keeps its declaration wherever it goes.
"""

from __future__ import annotations

import os
import re
import weakref
from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar, cast

import hm
from hm import Diagnostic, Program, Span, tree
from parser.front_end import Build as AnyBuild
from parser.front_end import Setting
from parser.later import checked
from parser.ml.library import prelude
from parser.ml.project.directives import Use, uses
from parser.ml.project.dune import module_name
from parser.ml.project.references import Reference, mentioned, references
from parser.ml.project.search import File, Library, Place, Search, Unchecked
from parser.project import Project
from parser.reading import as_far_as_it_reads
from parser.source import ParseError
from parser.splicing import own_errors, spliced

_T = TypeVar("_T")
_Task: TypeAlias = Generator[Any, Any, _T]  # for `hm.trampoline`, since files can form a long chain

UNCHECKED = "* 0"  # what every unchecked module is an alias of
_REPLACE_THE_LIBRARY = ("Base", "Batteries", "Containers", "Core", "Core_kernel")


@dataclass
class Unit:
    """One file. Its `program` is ready to check once the files that it `needs` are checked."""

    path: str
    program: Program
    aliases: list[tree.Phrase] = field(default_factory=list)
    needs: list[File] = field(default_factory=list)
    errors: dict[str, tuple[Diagnostic, ...]] = field(default_factory=dict)  # of those, by file
    files: list[tuple[str, str]] = field(default_factory=list)  # see `hm.Links`
    document: hm.Document | None = None
    module: str = ""  # its name in the shared environment


class Build(AnyBuild):
    def __init__(self, project: Project) -> None:
        self._project, self.search = weakref.ref(project), Search(project)
        self.shared = prelude()  # with a module for each file that has been checked
        self._units: dict[str, Unit] = {}  # like all tables here, by a file's absolute path
        self._waiting: dict[str, str] = {}  # the files whose needs are being checked, in order
        self._count = 0

    @property
    def project(self) -> Project:
        """It is held weakly, so that a program which uses no file leaves no cycle to collect."""
        return cast("Project", self._project())

    def prepare(self, files: list[str]) -> None:
        for file in files:
            try:
                text = self.search.read(file)
            except ParseError:
                continue
            if text and self._has_needs(text, file):
                hm.trampoline(self.unit(file))

    def known(self, file: str, text: str) -> Program | None:
        unit = self._units.get(_key(file))
        is_reported = self.project.reporters.get(_key(file)) == _key(file)
        return unit.program if unit and is_reported and unit.program.text == text else None

    def document(self, program: Program) -> hm.Document | None:
        unit = self._units.get(_key(program.file))
        return unit.document if unit and unit.program is program else None

    def imports(self, text: str, file: str) -> set[str]:
        """The modules that `text` may take from other files, and `#use` if it may have that."""
        has_use = self.project.load is not None and re.search(r"# *(mod_)?use\b", text)
        found = {"#use"} if has_use else set()
        for name in (words := mentioned(text)):
            if place := self._find(file, name):
                members = self.search.members(place) if isinstance(place, Library) else ()
                found |= {name, *[f"{name}.{m}" for m in members if m in words or m in text]}
        return found

    def linked(self, program: Program, file: str) -> Unit:
        """`program`, which is the text of `file` or an edit of it, with all that it uses."""
        unit = Unit(file, program)
        if self._has_needs(program.text or "", file):
            hm.trampoline(self._link(unit))
        return unit

    def unit(self, path: str) -> _Task[Unit]:
        if _key(path) not in self._units:
            unit = Unit(path, self._parsed(path))
            yield from self._link(unit)
            self._units[_key(path)] = unit
        return self._units[_key(path)]

    def checked(self, path: str) -> _Task[Unit]:
        unit: Unit = yield self.unit(path)
        if unit.document is None:
            unit.document = self._document(unit.program)
            unit.module = self._new_name(_module_of(path))
            self.shared = unit.document.export(unit.module, self.shared)
            if errors := own_errors(unit.document, path):
                unit.errors = unit.errors | {_key(path): errors}
        return unit

    def _has_needs(self, text: str, file: str) -> bool:
        return bool(self.imports(text, file) or self._interface(file))

    def _interface(self, file: str) -> str | None:
        return self.search.beside(file, ".mli") if file.endswith(".ml") else None

    def _find(self, file: str, name: str) -> Place | None:
        """A file's own name is not in scope inside it."""
        is_real = file not in ("", "-") and not file.startswith("<")
        place = self.search.find(os.path.dirname(file) if is_real else None, name)
        if isinstance(place, File) and _module_of(file) == name:
            is_own = os.path.dirname(_key(place.visible)) == os.path.dirname(_key(file))
            return self.search.outside(name, []) if is_own else place
        return place

    def _parsed(self, path: str) -> Program:
        setting = Setting(limits=self.project.limits, file=path, load=self.project)
        try:
            text = self.search.read(path)
        except ParseError as error:
            return _refused(*error.diagnostics)
        if text is None:
            return _refused(Diagnostic("unreadable", f"cannot read `{path}`"))
        return as_far_as_it_reads(text, "ml", setting)

    def _document(self, program: Program) -> hm.Document:
        return hm.Document(program, mode=self.project.mode, limits=self.project.limits)

    def _new_name(self, name: str) -> str:
        self._count += 1
        return f"{name} {self._count}"

    # What one file needs

    def _link(self, unit: Unit) -> _Task[None]:
        key, program = _key(unit.path), unit.program
        self._waiting[key] = unit.path
        try:
            said: list[Diagnostic] = []  # about this file's own uses of others
            imports = self.imports(program.text or "", unit.path)
            yield from self._import(unit, program, unit.path, said, imports)
            interface = None
            if (path := self._interface(unit.path)) and _key(path) not in self._waiting:
                described: Unit = yield self.checked(path)
                unit.errors |= described.errors
                unit.needs += described.needs
                interface = None if _key(path) in described.errors else described.program
            if "#use" in imports:
                program = yield from self._spliced(unit, program, unit.path, said, ())
        finally:
            del self._waiting[key]
        for file, errors in unit.errors.items() if self.project.reporters.get(key) == key else ():
            said += errors if self.project.reporters.setdefault(file, key) == key else ()
        links = hm.Links(frozenset(imports), tuple(said), interface, tuple(unit.files))
        environment = self._environment(unit, program.environment)
        unit.program = hm.replace(program, environment=environment, file=unit.path, links=links)

    def _environment(self, unit: Unit, start: hm.Environment) -> hm.Environment:
        if not unit.aliases:
            return start
        start = self.shared if start is prelude() else start.include(self.shared, since=prelude())
        return checked(start, "aliases", *unit.aliases).environment

    def _import(
        self, unit: Unit, program: Program, path: str, said: list[Diagnostic], imports: set[str]
    ) -> _Task[None]:
        """Give `unit` the modules that `program` uses, which are looked for from its `path`."""
        if not imports:
            return
        given = {use.module for use in uses(program, "")}
        if (start := program.environment.modules) is not prelude().modules:  # as at a prompt
            given |= set(start) - set(prelude().modules)
        for name, use in references(program, imports - given).items():
            place = self._find(path, name)
            if isinstance(place, Library):
                members = []
                for member in self.search.members(place):
                    if use.is_passed_on or re.search(rf"\b{member}\b", program.text or ""):
                        found = self.search.member(place, member)
                        unit.files.append((f"{name}.{member}", _path_of(found)))
                        members.append((yield from self._alias(unit, member, found, use, said)))
                unit.aliases.append(tree.ModuleDefinition(name, tree.Structure(tuple(members))))
            elif place is not None:
                unit.files.append((name, _path_of(place)))
                unit.aliases.append((yield from self._alias(unit, name, place, use, said)))

    def _alias(
        self, unit: Unit, name: str, place: Place | None, use: Reference, said: list[Diagnostic]
    ) -> _Task[tree.Phrase]:
        if isinstance(place, File) and _key(place.visible) not in self._waiting:
            other: Unit = yield self.checked(place.visible)
            unit.errors |= other.errors
            unit.needs.append(place)
            return tree.ModuleDefinition(name, tree.ModuleName(other.module))
        if isinstance(place, File):
            said.append(_circle(self._waiting, place.visible, use.span))
        elif isinstance(place, Unchecked):
            message = f"the module `{name}` is unchecked, since {place.why}"
            note = "its names fit every use, and `?` marks a type that only it could decide"
            said.append(Diagnostic("unchecked", message, use.span, (), (), (note,), "warning"))
        self.shared = self.shared.declare_unchecked(UNCHECKED)
        whole = tree.ModuleName(UNCHECKED)
        if name not in _REPLACE_THE_LIBRARY:
            return tree.ModuleDefinition(name, whole)
        own = [tree.ModuleDefinition(each, whole) for each in _replaced(prelude().modules)]
        return tree.ModuleDefinition(name, tree.Structure((tree.Include(whole), *own)))

    def _spliced(
        self,
        unit: Unit,
        program: Program,
        path: str,
        said: list[Diagnostic],
        earlier: Sequence[tree.Phrase],
    ) -> _Task[Program]:
        """`program` with each `#use` replaced by its file's phrases. It follows those `earlier`."""
        for use in uses(program, os.path.dirname(path)):
            at = use.skipped.span or ()
            count = sum(phrase.span is None or phrase.span < at for phrase in program.phrases)
            before = hm.replace(
                program, phrases=(*earlier, *program.phrases[:count]), diagnostics=()
            )
            inner = yield self._used(unit, use, before, said)
            unit.files.append((use.module or "", use.path))
            if use.module:
                inner = [tree.ModuleDefinition(use.module, tree.Structure(tuple(inner)))]
            program = hm.replace(
                program,
                phrases=(*program.phrases[:count], *inner, *program.phrases[count:]),
                diagnostics=tuple([d for d in program.diagnostics if d is not use.skipped]),
            )
        return program

    def _used(
        self, unit: Unit, use: Use, before: Program, said: list[Diagnostic]
    ) -> _Task[list[tree.Phrase]]:
        """The phrases of a file, which is checked where it is used, after the phrases `before`."""
        lost: list[tree.Phrase] = [tree.Broken(others=("*",))]
        if _key(use.path) in self._waiting:
            said.append(_circle(self._waiting, use.path, use.skipped.span))
            return lost
        program = self._parsed(use.path)
        if program.text is None:
            said += [hm.replace(each, span=use.skipped.span) for each in program.diagnostics]
            return lost
        own: list[Diagnostic] = []
        self._waiting[_key(use.path)] = use.path
        try:
            imports = self.imports(program.text, use.path)
            yield from self._import(unit, program, use.path, own, imports)
            program = yield from self._spliced(unit, program, use.path, own, before.phrases)
        finally:
            del self._waiting[_key(use.path)]
        said += [hm.replace(d, span=use.skipped.span) for d in own if d.severity == "warning"]
        before = hm.replace(before, environment=self._environment(unit, unit.program.environment))
        program = hm.replace(program, links=hm.Links(said=tuple(own)))
        phrases, errors = spliced(before, program, use.path, self.project.mode, self.project.limits)
        unit.errors |= {_key(use.path): errors} if errors else {}
        return phrases


def _key(path: str) -> str:
    return os.path.abspath(path)


def _path_of(place: Place | None) -> str:
    return (place.implementation or place.visible) if isinstance(place, File) else ""


def _module_of(path: str) -> str:
    return module_name(os.path.splitext(os.path.basename(path))[0])


def _refused(*errors: Diagnostic) -> Program:
    return Program((tree.Broken(others=("*",)),), prelude(), diagnostics=errors)


def _replaced(modules: Iterable[str]) -> list[str]:
    """The standard modules, of which such a library has versions with other types."""
    return sorted(set(modules) - {"Stdlib", "OUnit2"})


def _circle(waiting: Mapping[str, str], path: str, span: Span | None) -> Diagnostic:
    start = list(waiting).index(_key(path)) if _key(path) in waiting else 0
    files = " -> ".join([*list(waiting.values())[start:], path])
    return Diagnostic("require", f"these files use each other in a circle: {files}", span)
