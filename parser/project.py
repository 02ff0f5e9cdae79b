"""Programs that lie in several files."""

from __future__ import annotations

import os
from collections.abc import Iterable

import hm
from parser.front_end import Build, Loader
from parser.registry import front_end, syntax_of


class Project:
    """A loader that remembers the files that it has checked. Pass it to `parse` as `load`.

    A file that another uses is checked once, in `mode`. `include` are further folders to look for
    modules in, and the modules in `unchecked` are taken on trust. To find dune's libraries, `load`
    must also list folders: for a path that ends in `/`, it gives a name on each line, with a `/`
    after that of a folder. A project does not notice that a file has changed.
    """

    def __init__(
        self,
        load: Loader | None,
        *,
        mode: hm.Mode | str = hm.Mode.RELAXED,
        include: Iterable[str] = (),
        unchecked: Iterable[str] = (),
        limits: hm.Limits | None = None,
    ) -> None:
        if not (load is None or callable(load)):
            raise TypeError(f"expected a function that reads a path, not {type(load).__name__}")
        if isinstance(include, str) or isinstance(unchecked, str):
            raise TypeError("expected a list of names, not one str")
        self.load, self.mode, self.limits = load, hm.Mode(mode), limits or hm.Limits()
        self.include, self.unchecked = tuple(include), frozenset(unchecked)
        self.reporters: dict[
            str, str
        ] = {}  # by absolute paths, which input reports a file's errors
        self._builds: dict[str, Build] = {}

    def __call__(self, path: str) -> str | bytes:
        if self.load is None:
            raise OSError("no loader was given")
        return self.load(path)

    def prepare(self, files: Iterable[str]) -> None:
        """Check all that `files` use, so that they can then be checked in any order, or at once.

        The errors of a file that is not among them go to one file that uses it.
        """
        by_syntax: dict[str, list[str]] = {}
        for file in files:
            self.ask_for(file)
            by_syntax.setdefault(syntax_of(file) or "", []).append(file)
        for syntax, group in by_syntax.items():
            if syntax and len(group) > 1:
                self.build(syntax).prepare(group)

    def ask_for(self, file: str) -> None:
        """Make `file` an input, so that no other file reports its errors."""
        self.reporters[os.path.abspath(file)] = os.path.abspath(file)

    def document(self, program: hm.Program) -> hm.Document:
        """`program` checked in this project's mode, which is done already if another uses it."""
        known = (build.document(program) for build in self._builds.values())
        return next(filter(None, known), None) or hm.Document(
            program, mode=self.mode, limits=self.limits
        )

    def build(self, syntax: str) -> Build:
        """What one language knows of this project's files."""
        if syntax not in self._builds:
            self._builds[syntax] = front_end(syntax).build(self)
        return self._builds[syntax]
