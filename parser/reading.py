"""Reading one text in one of the syntaxes, apart from any file that it uses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import TypeVar

import hm
from parser.choice import choose
from parser.front_end import FrontEnd, Setting
from parser.registry import front_end
from parser.source import ParseError, decode

_Service = TypeVar("_Service")


def read(
    text: str, syntax: str | None, setting: Setting, assuming: Sequence[hm.tree.Assumption] = ()
) -> hm.Program:
    """The program that `text` writes, or a `ParseError` that holds the rest of it."""

    def placed(program: hm.Program, front: FrontEnd) -> hm.Program:
        language = Named(front.notation.syntax, setting, tuple(assuming))
        assumptions = [front.assumption(each) for each in assuming]
        return hm.replace(_assuming(program, assumptions), language=language)

    def attempt(front: FrontEnd) -> hm.Program:
        try:
            return placed(front.program(text, setting), front)
        except ParseError as error:
            error.syntax = front.notation.syntax
            raise

    try:
        return choose(text, syntax, attempt, lambda program: len(program.unbound()))
    except ParseError as error:
        if error.syntax and error.diagnostics[0].code != "limit":
            front = front_end(error.syntax)
            if reading := front.salvage(text, setting):
                error.program = front.assembled(reading, text, setting)
            nothing = front.assembled([*error.diagnostics], text, setting)
            error.program = placed(error.program or nothing, front)
        raise


def as_far_as_it_reads(
    text: str, syntax: str, setting: Setting, assuming: Sequence[hm.tree.Assumption] = ()
) -> hm.Program:
    """The same, with any syntax errors as the program's `diagnostics`."""
    try:
        text = decode(text, limits=setting.limits)
        return read(text, syntax, setting, assuming)
    except ParseError as error:
        language = Named(syntax, setting, tuple(assuming))
        return error.program or hm.Program(
            (), text=text, language=language, diagnostics=error.diagnostics
        )


def linked(program: hm.Program, setting: Setting) -> hm.Program:
    """`program` with what it takes from other files."""
    language = program.language
    return front_end(language.name).linked(program, setting) if type(language) is Named else program


def _assuming(program: hm.Program, assumptions: Sequence[hm.tree.Assumption]) -> hm.Program:
    """One that has unknowns is a phrase, so that the result says what became of them."""
    for each in reversed(assumptions):
        result = hm.infer(each, environment=program.environment)
        if hm.free_variables(result.bindings[0].scheme):
            program = hm.replace(program, phrases=(each, *program.phrases))
        else:
            program = hm.replace(program, environment=result.environment)
    return program


class Named(hm.Language):
    """A language of the registry. Its services are modules of its folder, loaded on first use."""

    def __init__(
        self,
        name: str,
        setting: Setting | None = None,
        assuming: tuple[hm.tree.Assumption, ...] = (),
    ) -> None:
        self.name, self.setting, self.assuming = name, setting or Setting(), assuming

    def parse(self, text: str) -> hm.Program:
        own = text.split("\n", self.setting.first_line - 1)[-1]
        earlier = self.setting.memory[1] if self.setting.memory else {}
        setting = self.setting._replace(memory=(earlier, {}))
        return linked(as_far_as_it_reads(own, self.name, setting, self.assuming), setting)

    def parse_part(self, part: str, first_line: int, text: str) -> hm.Program | None:
        if not front_end(self.name).is_separable(text):
            return None
        found = as_far_as_it_reads(part, self.name, self.setting._replace(first_line=first_line))
        is_open = any(each.message.endswith("is never closed") for each in found.diagnostics)
        return None if is_open else found  # the rest of the text might close it

    def imports(self, text: str) -> frozenset[str]:
        return front_end(self.name).imports(text, self.setting)

    def prerequisites(self, program: hm.Program) -> hm.Program | None:
        if not program.links.imports:
            return None
        own = (program.text or "").split("\n", self.setting.first_line - 1)[-1]
        unlinked = as_far_as_it_reads(own, self.name, self.setting._replace(memory=None))
        return front_end(self.name).prerequisites(unlinked, self.setting)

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
        return isinstance(other, Named) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A loader may not be picklable, and is no part of what a program means."""
        return Named, (self.name, self.setting._replace(load=None, memory=None), self.assuming)
