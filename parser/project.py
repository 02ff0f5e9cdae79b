"""Programs that lie in several files."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

import hm
from parser.front_end import Loader
from parser.registry import Syntax, syntax_of

if TYPE_CHECKING:
    from parser.ml.project.build import Build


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

    def __call__(self, path: str) -> str | bytes:
        if self.load is None:
            raise OSError("no loader was given")
        return self.load(path)

    def prepare(self, files: Iterable[str]) -> None:
        """Check all that `files` use, so that they can then be checked in any order, or at once.

        The errors of a file that is not among them go to one file that uses it.
        """
        written_in_ml = [file for file in files if syntax_of(file) is Syntax.ML]
        for file in written_in_ml:
            self.ask_for(file)
        if len(written_in_ml) > 1:
            self.build.prepare(written_in_ml)

    def ask_for(self, file: str) -> None:
        """Make `file` an input, so that no other file reports its errors."""
        self.reporters[os.path.abspath(file)] = os.path.abspath(file)

    def document(self, program: hm.Program) -> hm.Document:
        """`program` checked in this project's mode, which is done already if another uses it."""
        known = self.build.document(program) if program.file else None
        return known or hm.Document(program, mode=self.mode, limits=self.limits)

    @cached_property
    def build(self) -> Build:
        from parser.ml.project.build import Build

        return Build(self)
