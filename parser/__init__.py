"""From text to hm's core tree, in the syntax of EOPL or of ML."""

from __future__ import annotations

import re
from collections.abc import Callable
from importlib import import_module
from typing import TypeVar

import hm
from parser.front_end import FrontEnd, Syntax
from parser.source import ParseError, decode

__all__ = ["ParseError", "Syntax", "decode", "parse", "parse_equations", "parse_type", "prelude"]

_T = TypeVar("_T")
_ONLY_EOPL = r"\b(proc\s*\(|letrec\s|unpair\s|emptylist\b)|\w\?\s*\(|[-+*/]\([^()]{1,80},"


def parse(
    source: str | bytes,
    syntax: Syntax | str | None = None,
    *,
    after: hm.Environment | None = None,
    first_line: int = 1,
    limits: hm.Limits | None = None,
) -> hm.Program:
    """The program that `source` writes, or `ParseError`.

    With no `syntax`, it is the one in which the text parses and its names are bound, EOPL first.
    With `after`, the text carries on from that environment, as at a prompt: then an EOPL `let`
    needs no `in`. Spans count lines from `first_line`.
    """
    text = decode(source, limits=limits)

    def read(front: FrontEnd) -> hm.Program:
        with hm.collector_paused():
            phrases = front.read(
                "PROGRAM" if after is None else "PHRASES", text, first_line, after or (), limits
            )
            start = front.prelude() if after is None else after
        return hm.Program(tuple(phrases), start, front.notation, "\n" * (first_line - 1) + text)

    return _either(text, syntax, read, lambda program: len(program.unbound()))


def parse_type(text: str, syntax: Syntax | str | None = None) -> hm.Type:
    """The type that `text` writes. Its variables keep their names."""

    def read(front: FrontEnd) -> hm.Type:
        return hm.read_type(front.read("TYPE", decode(text)), front.prelude())

    return _either(text, syntax, read)


def parse_equations(
    text: str, syntax: Syntax | str | None = None
) -> tuple[list[tuple[hm.Type, hm.Type]], hm.Notation]:
    """The equations `S = T, U = V`, and the notation that they are in."""

    def read(front: FrontEnd) -> tuple[list[tuple[hm.Type, hm.Type]], hm.Notation]:
        written = [side for equation in front.read("EQUATIONS", decode(text)) for side in equation]
        sides = hm.read_type(hm.tree.TypeName("*", tuple(written)), front.prelude())
        assert isinstance(sides, hm.TypeApp)
        return list(zip(sides.arguments[::2], sides.arguments[1::2], strict=True)), front.notation

    return _either(text, syntax, read)


def prelude(syntax: Syntax | str) -> hm.Environment:
    """The names that a program in `syntax` starts with."""
    return _front_end(syntax).prelude()


def _front_end(syntax: Syntax | str) -> FrontEnd:
    front: FrontEnd = import_module(f"parser.{Syntax(syntax)}").FRONT_END
    return front


def _either(
    text: str,
    syntax: Syntax | str | None,
    read: Callable[[FrontEnd], _T],
    unbound: Callable[[_T], int] = lambda _: 0,
) -> _T:
    """The reading in which no name is unbound; failing that, the likelier reading or error."""
    if syntax is not None:
        return read(_front_end(syntax))
    readings, errors = [], []
    for each in Syntax:
        try:
            readings.append(read(_front_end(each)))
        except hm.Error as error:
            errors.append(error)
        else:
            if (each is Syntax.ML and errors and not re.search(_ONLY_EOPL, text)) or not unbound(
                readings[-1]
            ):
                return readings[-1]
    looks_eopl = re.search(_ONLY_EOPL, text) is not None
    if readings and not (
        looks_eopl and errors and getattr(errors[0], "syntax", None) == Syntax.EOPL
    ):
        return min(readings, key=unbound)

    def promise(error: hm.Error) -> tuple[bool, tuple[int, ...]]:
        first = error.diagnostics[0]
        understood = first.code == "unbound" or (first.code == "unsupported" and not looks_eopl)
        return understood, first.span[:2] if first.span else ()

    raise max(errors if looks_eopl else errors[::-1], key=promise)
