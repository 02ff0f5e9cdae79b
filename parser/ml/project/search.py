"""Where a module's name leads: to a file, to a library of the project, or to none that hm sees."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

from parser.ml.library import prelude
from parser.ml.project import dune
from parser.ml.project.dune import module_name
from parser.project import Project
from parser.source import ParseError, decode

WELL_KNOWN = frozenset(
    """ANSITerminal Alcotest Angstrom Async Base Bat BatList BatString Batteries Big_int Bos CCList
    Cmdliner Cohttp Containers Core Core_kernel Csv Ctypes Dream Eio Fmt Graph Graphics Js_of_ocaml
    Kaputt LNoise Llvm Logs Lwt Lwt_io Lwt_main Lwt_unix MenhirLib Num OUnit OUnitTest Owl Ppxlib Q
    QCheck QCheck2 QCheck_base_runner QCheck_ounit QCheck_runner Raylib Re Sdl Sedlexing Sexplib
    Stdio Thread Event Tsdl Yojson Z Z3""".split()
)
_EXTENSIONS = (".mli", ".ml", ".mll", ".mly")
_NOT_SEARCHED = (".", "_", "node_modules")  # how the names of such folders start
_MOST_FOLDERS = 5000
_Method = TypeVar("_Method", bound=Callable[..., Any])


class File(NamedTuple):
    """A module's `interface` and its `implementation`, of which one may be missing."""

    interface: str | None
    implementation: str | None

    @property
    def visible(self) -> str:
        """The one that says what other files see."""
        return self.interface or self.implementation or ""


class Library(NamedTuple):
    """A wrapped library of dune's, which is a module that holds those of its folder."""

    folder: str
    stanza: dune.Stanza


class Unchecked(NamedTuple):
    why: str


Place: TypeAlias = File | Library | Unchecked


def _once(method: _Method) -> _Method:
    """As `functools.cache`, but the answers last only as long as the search does."""

    def remembered(self: Search, *arguments: object) -> Any:
        if (key := (method, *arguments)) not in self.answers:
            self.answers[key] = method(self, *arguments)
        return self.answers[key]

    return cast("_Method", remembered)


class Search:
    """It reads each folder and each `dune` file once."""

    def __init__(self, project: Project) -> None:
        self._load, self._limits = project.load, project.limits
        self._include, self._unchecked = project.include, project.unchecked
        self.answers: dict[tuple[object, ...], Any] = {}

    @_once
    def find(self, folder: str | None, name: str) -> Place | None:
        """What `name` means to the files of `folder`, unless it is the standard library's."""
        if name in self._unchecked:
            return Unchecked("it was named as unchecked")
        own, others = self._used(folder) if folder is not None else ([], [])
        if folder is not None and (beside := self._beside(folder, name)):
            return beside
        for library in own:
            is_its_name = module_name(library.stanza.names[0]) == name
            if (is_its_name or not library.stanza.is_wrapped) and (
                found := self.member(library, name)
            ):
                return found
            if is_its_name and library.stanza.is_wrapped:
                return library
        for included in self._include:
            if found := self._in_folder(included, name):
                return found
        return self.outside(name, others)

    def outside(self, name: str, libraries: list[str]) -> Unchecked | None:
        if name in prelude().modules:
            return None
        spellings = {re.sub("[-.]", "_", n) for n in libraries} | {
            n.split(".")[0] for n in libraries
        }
        if name in WELL_KNOWN or name.lower() in map(str.lower, spellings):
            return Unchecked("it is a library whose source hm cannot see")
        return None

    def member(self, library: Library, name: str) -> Place | None:
        is_listed = library.stanza.modules is None or name in library.stanza.modules
        return self._beside(library.folder, name) if is_listed else None

    def members(self, library: Library) -> list[str]:
        files = [f for folder in self._own(library.folder) for f in self._listing(folder) or ()]
        names = {module_name(os.path.splitext(f)[0]) for f in files if f.endswith(_EXTENSIONS)}
        return sorted(name for name in names if self.member(library, name))

    def beside(self, file: str, extension: str) -> str | None:
        """The other file of the same module, if there is one."""
        folder, name = os.path.split(os.path.splitext(file)[0])
        return self._file(folder, module_name(name), extension)

    # Files

    @_once
    def read(self, path: str) -> str | None:
        """The text at `path`, or `None` if there is none. It may raise `ParseError`."""
        try:
            source = self._load(path) if self._load else None
        except (OSError, ValueError, LookupError):
            return None
        return None if source is None else decode(source, limits=self._limits)

    @_once
    def _listing(self, folder: str) -> frozenset[str] | None:
        try:
            text = self.read(f"{folder or '.'}/")
        except ParseError:
            return None
        return None if text is None else frozenset(text.splitlines())

    def _has(self, folder: str, name: str) -> bool:
        if (listing := self._listing(folder)) is not None:
            return name in listing
        try:
            return self.read(os.path.join(folder, name)) is not None
        except ParseError:
            return True

    def _file(self, folder: str, name: str, extension: str) -> str | None:
        spellings = (name[:1].lower() + name[1:] + extension, name + extension)
        return next((os.path.join(folder, n) for n in spellings if self._has(folder, n)), None)

    def _in_folder(self, folder: str, name: str) -> Place | None:
        interface, implementation, *sources = [self._file(folder, name, e) for e in _EXTENSIONS]
        if interface or implementation:
            return File(interface, implementation)
        source = next(filter(None, sources), None)
        return Unchecked(f"it is generated from `{os.path.basename(source)}`") if source else None

    def _beside(self, folder: str, name: str) -> Place | None:
        return next(filter(None, (self._in_folder(each, name) for each in self._own(folder))), None)

    # dune

    @_once
    def _dune(self, folder: str) -> dune.Dune:
        try:
            text = self.read(os.path.join(folder, "dune")) if self._has(folder, "dune") else None
        except ParseError:
            text = None
        return dune.read(text or "")

    def _above(self, folder: str) -> Iterator[str]:
        """`folder` and those around it, as far as the root of its project."""
        while True:
            yield folder
            whole = os.path.abspath(folder)
            if self._has(folder, "dune-project") or os.path.dirname(whole) == whole:
                return
            folder = _plain(os.path.join(folder, os.pardir))

    def _below(self, root: str) -> list[str]:
        folders = [root]
        for folder in folders:  # which grows as it is walked
            inner = [n for n in self._listing(folder) or () if n.endswith("/")]
            if len(folders) < _MOST_FOLDERS:
                folders += [
                    _plain(os.path.join(folder, name))
                    for name in sorted(inner)
                    if not name.startswith(_NOT_SEARCHED)
                ]
        return folders

    def _home(self, folder: str) -> str:
        """The folder whose `dune` file governs this one."""
        if self._has(folder, "dune") and not self._dune(folder).has_subfolders:
            return folder
        nearest = (each for each in list(self._above(folder))[:3] if self._has(each, "dune"))
        found = next(nearest, folder)
        return found if self._dune(found).has_subfolders else folder

    @_once
    def _own(self, folder: str) -> list[str]:
        home = self._home(folder)
        return [folder, *self._below(home)] if self._dune(home).has_subfolders else [folder]

    @_once
    def _libraries(self, root: str) -> dict[str, Library]:
        return {
            name: Library(folder, stanza)
            for folder in reversed(self._below(root))
            for stanza in self._dune(folder).stanzas
            for name in stanza.names
        }

    @_once
    def _used(self, folder: str) -> tuple[list[Library], list[str]]:
        """The project's libraries that a folder uses, at any remove, and the names of others."""
        folder = self._home(folder)
        if not (names := [n for each in self._dune(folder).stanzas for n in each.libraries]):
            return [], []
        above = list(self._above(folder))
        has_root = self._has(above[-1], "dune-project")
        known = self._libraries(above[-1] if has_root else above[:2][-1])
        for name in names:  # which grows as it is walked
            used = known[name].stanza.libraries if name in known else ()
            names += [each for each in used if each not in names]
        return [known[n] for n in names if n in known], [n for n in names if n not in known]


def _plain(folder: str) -> str:
    """The present folder is "", so that the files in it have their plain names."""
    return "" if (normal := os.path.normpath(folder)) == os.curdir else normal
