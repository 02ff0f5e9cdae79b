"""The typed languages of *Programming Languages: Application and Interpretation*."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import cast

import hm
from parser.complaints import complain
from parser.front_end import FrontEnd, Setting, resolved
from parser.lalr import Unexpected
from parser.plai.annotations import annotation
from parser.plai.files import File, Project
from parser.plai.macros import is_word
from parser.plai.reader import GRAMMAR, Datum, tokens
from parser.plai.scopes import Scope
from parser.plai.spellings import TYPE_NAMES, Spelling, built_in_types
from parser.source import ParseError, refusal
from parser.tokens import Token, token_of

_GROUPS = (("an expression", "ATOM", "( [ { PREFIX #;"),)


@cache
def _prelude() -> hm.Environment:
    environment = built_in_types()
    for line in Path(__file__).with_name("prelude.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith(";"):
            names, written = line.split(" : ")
            scheme = hm.generalize(_written(written)[0])
            for name in names.removeprefix("constructor ").split():
                constructor = names.startswith("constructor ")
                environment = environment.declare(
                    name.replace("/form", " form"), scheme, constructor=constructor
                )
    return environment


def _written(text: str, equations: bool = False) -> list[hm.Type]:
    return resolved(_annotations(text, equations), built_in_types())


def _annotations(text: str, equations: bool) -> list[hm.tree.Annotation]:
    data = FRONT_END.data(text.replace(",", " "), Setting())
    marks = [is_word(datum, "=") for datum in data]
    if marks != ([False, True, False] * (len(data) // 3) if equations else [False]) or not data:
        raise refusal("syntax", "expected `type = type`" if equations else "expected one type")
    scope = Scope({}, TYPE_NAMES["plait"] | TYPE_NAMES["plai-typed"])
    written = [annotation(d, scope, lambda *_: None) for d, mark in zip(data, marks) if not mark]
    return [*map(hm.trampoline, written)]


class _Plai(FrontEnd):
    grammar, notation = GRAMMAR, Spelling("plai-typed")

    def tokens(self, goal: str, text: str, setting: Setting) -> Iterator[Token]:
        return tokens(goal, text, setting)

    def complain(self, error: Unexpected, text: str, first_line: int) -> ParseError:
        """An open list stands on the stack for its bracket, which is where its span starts."""
        brackets = {"round": "(", "square": "[", "curly": "{"}
        error.stack = [
            token_of(brackets[t.type], None, hm.Span(*t.span[:2], t.span.line, t.span.column + 1))
            for t in error.stack
            if t.type in brackets
        ][-1:]
        return complain(error, text, first_line, _GROUPS, dict(zip("([{", ")]}")))

    def prelude(self) -> hm.Environment:
        return _prelude()

    def data(self, text: str, setting: Setting) -> list[Datum]:
        return cast("list[Datum]", self.read("PROGRAM", text, setting))

    def program(self, text: str, setting: Setting) -> hm.Program:
        """Macros and variants are not in an environment, so it remembers the texts that made it."""
        start = _prelude() if setting.after is None else setting.after
        project, file = Project(setting, _prelude(), self.data), None
        for earlier in start.remembered():
            file = File(project, earlier, setting, like=file)
            file.read()
        project.phrases = []
        file = File(project, text, setting, like=file)
        phrases = file.read()[1]
        program = self.assembled([*project.phrases, *phrases, *file.errors], text, setting)
        declares = "define" in text or "require" in text or "#lang" in text
        start = start.remember([*start.remembered(), text]) if declares else start
        program = hm.replace(program, environment=start, notation=Spelling(file.spellings[0]))
        if file.errors:
            error = ParseError(min(file.errors, key=lambda each: each.span or ()))
            error.program = program
            raise error
        return program

    def types(self, goal: str, text: str) -> tuple[list[hm.Type], hm.Notation]:
        spelling = "plait" if re.search(r"(?<!')\b[A-Z]", text) else "plai-typed"
        return _written(text, goal == "EQUATIONS"), Spelling(spelling)

    def annotation(self, text: str) -> hm.tree.Annotation:
        return _annotations(text, False)[0]


FRONT_END = _Plai()
