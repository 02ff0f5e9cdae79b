"""Getting programs from the `parser` package, which the layers that talk to a person are given."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from typing import TYPE_CHECKING, Any, Protocol

from hm import tree
from hm.base.errors import Error
from hm.engine.environment import Environment
from hm.program import Program

if TYPE_CHECKING:
    from hm.checking.document import Document


class Project(Protocol):
    def __call__(self, path: str) -> str | bytes: ...

    def document(self, program: Program) -> Document: ...


class Parser(Protocol):
    @property
    def Syntax(self) -> Iterable[str]: ...

    @property
    def Project(self) -> Callable[..., Project]: ...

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


def beside_hm(name: str) -> Any:
    """hm's own `parser` or `cli`, though a user's file of that name may come first on the path."""
    folder = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    spec = PathFinder.find_spec(name, [folder])
    assert spec is not None and spec.loader is not None
    if getattr(sys.modules.get(name), "__file__", None) != spec.origin:
        sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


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
