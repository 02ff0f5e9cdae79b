"""Reading a session's inputs. They form one transcript, so a span can point into any of them."""

from __future__ import annotations

import enum
import re
from bisect import bisect_right
from collections.abc import Sequence

from hm.base.errors import Diagnostic, Error, shifted
from hm.base.limits import Limits
from hm.checking.document import Document
from hm.diagnostics.phrasing import spoken
from hm.engine.environment import Environment, locate
from hm.program import Program
from hm.terminal.inputs import Parser


class Fit(enum.IntEnum):
    NONE = 0
    UNBOUND = 1
    ILL_TYPED = 2
    WELL_TYPED = 3


def attempt(
    parser: Parser, text: str, syntax: str, after: Environment | None = None
) -> Program | Error:
    try:
        return parser.parse(text, syntax, after=parser.prelude(syntax) if after is None else after)
    except Error as error:
        return error


def fit(parser: Parser, earlier: Sequence[str], text: str, syntax: str) -> Fit:
    """How well `text` reads in `syntax`, after those of the `earlier` inputs that do."""
    environment, limits = parser.prelude(syntax), Limits(blame_work=0)
    for each in earlier:
        if isinstance(program := attempt(parser, each, syntax, environment), Program):
            environment = Document(program, limits=limits).result.environment
    if isinstance(program := attempt(parser, text, syntax, environment), Error):
        return Fit.NONE
    if program.unbound():  # any row of words is a row of phrases in some syntax
        return Fit.UNBOUND if len(program.phrases) == 1 else Fit.NONE
    said = Document(program, limits=limits).diagnostics
    return Fit.ILL_TYPED if any(d.severity == "error" for d in said) else Fit.WELL_TYPED


def names_in(environment: Environment, before: str) -> list[str]:
    """The names in scope, or those of the module that `before` ends in."""
    path = re.findall(r"((?:\b[A-Z]\w*\.)*)[\w']*$", before)[0]
    where, _ = locate(environment, path + "x")
    names = [*where.entries, *where.constructors, *where.modules]
    return sorted({spoken(name) for name in names if name[:1].isalpha()})


class Transcript:
    def __init__(self) -> None:
        self._inputs: list[tuple[int, str, str]] = []  # first line, name, text
        self._lines = 0

    def add(self, name: str, text: str) -> int:
        """Append an input, and give the number of its first line."""
        self._inputs.append((self._lines + 1, name, text))
        self._lines += text.count("\n") + 1
        return self._inputs[-1][0]

    def __str__(self) -> str:
        return "\n".join(text for _, _, text in self._inputs)

    def localized(self, diagnostic: Diagnostic) -> tuple[Diagnostic, str | None, str]:
        """`diagnostic` with lines counted in its own input, that input, and its name."""
        if diagnostic.span is None:
            return diagnostic, None, "<input>"
        first, name, text = self._inputs[
            bisect_right(self._inputs, diagnostic.span.line, key=lambda i: i[0]) - 1
        ]

        return shifted(diagnostic, 1 - first), text, name
