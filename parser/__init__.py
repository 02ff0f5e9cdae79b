"""From text to hm's core tree, in any of the syntaxes that hm reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import TypeVar

import hm
from parser.choice import choose
from parser.front_end import FrontEnd, Loader, Setting
from parser.registry import Syntax, front_end, syntax_of
from parser.source import ParseError, decode
from parser.written_types import parse_assumption, parse_equations, parse_substitution, parse_type

__all__ = [
    "ParseError",
    "Syntax",
    "decode",
    "parse",
    "parse_assumption",
    "parse_equations",
    "parse_substitution",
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
    assuming: Sequence[hm.tree.Assumption] = (),
    file: str = "",
    load: Loader | None = None,
) -> hm.Program:
    """The program that `source` writes, or `ParseError`.

    With no `syntax`, it is the one in which the text parses and its names are bound, EOPL first.
    With `after`, the text carries on from that environment, as at a prompt: then an EOPL `let`
    needs no `in`. Spans count lines from `first_line`. `assuming` gives types to free names.

    A program that requires another file gets it from `load`, and reads none without. `load` is
    given that file's path, joined to the folder of this one's, which is `file`.
    """
    text = decode(source, limits=limits)
    setting = Setting(after, first_line, limits or hm.Limits(), file, load)

    def placed(program: hm.Program, front: FrontEnd) -> hm.Program:
        language = _Named(front.notation.syntax, setting, tuple(assuming))
        return hm.replace(_assuming(program, assuming), language=language)

    def read(front: FrontEnd) -> hm.Program:
        try:
            return placed(front.program(text, setting), front)
        except ParseError as error:
            error.syntax = front.notation.syntax
            raise

    with hm.collector_paused():
        try:
            return choose(text, syntax, read, lambda program: len(program.unbound()))
        except ParseError as error:
            if error.syntax and error.diagnostics[0].code != "limit":
                front = front_end(error.syntax)
                if reading := front.salvage(text, setting):
                    error.program = front.assembled(reading, text, setting)
                nothing = front.assembled([*error.diagnostics], text, setting)
                error.program = placed(error.program or nothing, front)
            raise


def prelude(syntax: Syntax | str) -> hm.Environment:
    """The names that a program in `syntax` starts with."""
    return front_end(syntax).prelude()


def _assuming(program: hm.Program, assumptions: Sequence[hm.tree.Assumption]) -> hm.Program:
    """One that has unknowns is a phrase, so that the result says what became of them."""
    for each in reversed(assumptions):
        result = hm.infer(each, environment=program.environment)
        if hm.free_variables(result.bindings[0].scheme):
            program = hm.replace(program, phrases=(each, *program.phrases))
        else:
            program = hm.replace(program, environment=result.environment)
    return program


class _Named(hm.Language):
    """A language of the registry. Its services are modules of its folder, loaded on first use."""

    def __init__(
        self,
        name: str,
        setting: Setting | None = None,
        assuming: tuple[hm.tree.Assumption, ...] = (),
    ) -> None:
        self.name, self.setting, self.assuming = name, setting or Setting(), assuming

    def parse(self, text: str) -> hm.Program:
        return self._read(
            text.split("\n", self.setting.first_line - 1)[-1], self.setting, self.assuming
        )

    def parse_part(self, part: str, first_line: int, text: str) -> hm.Program | None:
        if not front_end(self.name).is_separable(text):
            return None
        return self._read(part, self.setting._replace(first_line=first_line), ())

    def _read(
        self, text: str, setting: Setting, assuming: Sequence[hm.tree.Assumption]
    ) -> hm.Program:
        try:
            return parse(text, self.name, assuming=assuming, **setting._asdict())
        except ParseError as error:
            return error.program or hm.Program(
                (), text=text, language=self, diagnostics=error.diagnostics
            )

    def may_continue(self, text: str) -> bool:
        return front_end(self.name).may_continue(text)

    def spelling(self, name: str) -> str | None:
        return front_end(self.name).spelling(name)

    def unbound(self, name: str, nearby: Iterable[str], text: str) -> hm.Diagnostic | None:
        return front_end(self.name).unbound(name, nearby, text)

    def service(self, kind: type[_Service]) -> _Service:
        found = import_module(f"parser.{self.name}.{kind.__name__.lower()}").SERVICE
        assert isinstance(found, kind)
        return found

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Named) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A loader may not be picklable, and is no part of what a program means."""
        return _Named, (self.name, self.setting._replace(load=None), self.assuming)
