"""Getting programs from the `parser` package, which the layers that talk to a person are given."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

from hm import tree
from hm.base.errors import Error
from hm.engine.environment import Environment
from hm.program import Program


class Parser(Protocol):
    @property
    def Syntax(self) -> Iterable[str]: ...

    @property
    def Project(self) -> Callable[..., Callable[[str], str | bytes]]: ...

    def parse(
        self,
        source: str,
        syntax: str | None = None,
        *,
        after: Environment | None = None,
        first_line: int = 1,
        assuming: Sequence[tree.Assumption] = (),
        file: str = "",
        load: Callable[[str], str | bytes] | None = None,
    ) -> Program: ...

    def decode(self, source: str | bytes) -> str: ...

    def prelude(self, syntax: str) -> Environment: ...

    def syntax_of(self, file: str) -> str | None: ...


_MADE_BY_TOOLS = ("_build", "_opam")


def as_far_as_it_reads(
    parser: Parser,
    text: str,
    syntax: str | None,
    file: str = "",
    load: Callable[[str], str | bytes] | None = None,
) -> Program:
    """The program in a file that is being written. Its `diagnostics` hold any syntax errors."""
    try:
        return parser.parse(text, syntax, file=file, load=load)
    except Error as error:
        return getattr(error, "program", None) or Program(
            (), text=text, diagnostics=error.diagnostics
        )


def expanded(name: str, parser: Parser) -> list[str]:
    """A folder's programs in sorted order, outside hidden and tools' folders. Else just `name`."""
    found = []
    for folder, inner, files in os.walk(name) if os.path.isdir(name) else ():
        inner[:] = [
            each for each in inner if not each.startswith(".") and each not in _MADE_BY_TOOLS
        ]
        found += [os.path.join(folder, each) for each in files if parser.syntax_of(each)]
    return sorted(filter(os.path.isfile, found)) or [name]
