"""From text to hm's core tree, in the syntax of EOPL or of ML."""

from __future__ import annotations

from importlib import import_module
from typing import TypeVar

import hm
from parser.choice import choose
from parser.front_end import FrontEnd, Reading
from parser.registry import Syntax, front_end, syntax_of
from parser.source import ParseError, decode

__all__ = [
    "ParseError",
    "Syntax",
    "decode",
    "parse",
    "parse_equations",
    "parse_type",
    "prelude",
    "syntax_of",
]

_Service = TypeVar("_Service")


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

    def program(front: FrontEnd, reading: Reading) -> hm.Program:
        return hm.Program(
            tuple([each for each in reading if not isinstance(each, hm.Diagnostic)]),
            front.prelude() if after is None else after,
            front.notation,
            "\n" * (first_line - 1) + text,
            Named(front.notation.syntax),
            tuple([each for each in reading if isinstance(each, hm.Diagnostic)]),
        )

    def read(front: FrontEnd) -> hm.Program:
        goal = "PROGRAM" if after is None else "PHRASES"
        with hm.collector_paused():
            return program(front, front.read(goal, text, first_line, after or (), limits))

    try:
        return choose(text, syntax, read, lambda program: len(program.unbound()))
    except ParseError as error:
        front = front_end(error.syntax) if error.syntax else None
        if front and front.salvage and error.diagnostics[0].code != "limit":
            with hm.collector_paused():
                error.program = program(
                    front, front.salvage(front, text, first_line, limits or hm.Limits())
                )
        raise


def parse_type(text: str, syntax: Syntax | str | None = None) -> hm.Type:
    """The type that `text` writes. Its variables keep their names."""

    def read(front: FrontEnd) -> hm.Type:
        return hm.read_type(front.read("TYPE", decode(text)), front.prelude())

    return choose(text, syntax, read)


def parse_equations(
    text: str, syntax: Syntax | str | None = None
) -> tuple[list[tuple[hm.Type, hm.Type]], hm.Notation]:
    """The equations `S = T, U = V`, and the notation that they are in."""

    def read(front: FrontEnd) -> tuple[list[tuple[hm.Type, hm.Type]], hm.Notation]:
        written = [side for equation in front.read("EQUATIONS", decode(text)) for side in equation]
        sides = hm.read_type(hm.tree.TypeName("*", tuple(written)), front.prelude())
        assert isinstance(sides, hm.TypeApp)
        return list(zip(sides.arguments[::2], sides.arguments[1::2], strict=True)), front.notation

    return choose(text, syntax, read)


def prelude(syntax: Syntax | str) -> hm.Environment:
    """The names that a program in `syntax` starts with."""
    return front_end(syntax).prelude()


class Named(hm.Language):
    """A language of the registry. Its services are modules of its folder, loaded on first use."""

    def __init__(self, name: str) -> None:
        self.name = name

    def parse(self, text: str, like: hm.Program) -> hm.Program:
        return parse(text, self.name)

    def lacks(self, name: str, text: str) -> str | None:
        return front_end(self.name).lacks(name, text)

    def service(self, kind: type[_Service]) -> _Service:
        found = import_module(f"parser.{self.name}.{kind.__name__.lower()}").SERVICE
        assert isinstance(found, kind)
        return found
