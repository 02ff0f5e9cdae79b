"""What each syntax provides."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import hm
from hm import Diagnostic, Environment, Limits, Notation, Program, tree
from parser.lalr import Grammar, Unexpected
from parser.source import ParseError, refusal
from parser.tokens import Token

if TYPE_CHECKING:
    from parser.project import Project

Reading: TypeAlias = list[tree.Phrase | Diagnostic]
"""A program's phrases, and among them what the parser has to say."""

Loader: TypeAlias = Callable[[str], str | bytes]
"""Gives the contents of the file at a path, or raises `OSError`."""


class Setting(NamedTuple):
    """All that bears on how a text is read. See `parser.parse`.

    After an edit, `memory` has what a front end kept of the last text, and a table for this one.
    """

    after: Environment | None = None
    first_line: int = 1
    limits: Limits = Limits()
    file: str = ""
    load: Loader | None = None
    memory: tuple[dict[object, Any], dict[object, Any]] | None = None


_PLAIN = Setting()


class Build:
    """What a language knows of a project's files. This one checks each file by itself."""

    def prepare(self, files: list[str]) -> None:
        """Check all that `files` use."""

    def known(self, file: str, text: str) -> Program | None:
        """The program of a file that has been read already, if that is still its text."""
        return None

    def document(self, program: Program) -> hm.Document | None:
        """The check of `program`, if another file has needed it."""
        return None


class FrontEnd:
    """A lexer, a grammar, its complaints, a prelude and a way to write types."""

    grammar: Grammar
    notation: Notation

    def tokens(self, goal: str, text: str, setting: Setting) -> Iterator[Token]:
        """A token of the type `goal`, those of `text`, and one of the type `$end`."""
        raise NotImplementedError

    def complain(self, error: Unexpected, text: str, first_line: int) -> ParseError:
        raise NotImplementedError

    def prelude(self) -> Environment:
        raise NotImplementedError

    def salvage(self, text: str, setting: Setting) -> Reading | None:
        """A program that has an error, with a `Broken` in place of each bad definition."""
        return None

    def is_separable(self, text: str) -> bool:
        """Whether a phrase of `text` reads the same whatever the phrases far from it are."""
        return False

    def may_continue(self, text: str) -> bool:
        """See `hm.Language`, for this and the next two."""
        return False

    def spelling(self, name: str) -> str | None:
        return None

    def unbound(self, name: str, nearby: Iterable[str], text: str) -> Diagnostic | None:
        return None

    def build(self, project: Project) -> Build:
        return Build()

    def imports(self, text: str, setting: Setting) -> frozenset[str]:
        return frozenset()

    def prerequisites(self, program: Program, setting: Setting) -> Program | None:
        return None

    def linked(self, program: Program, setting: Setting) -> Program:
        """`program` with what it takes from other files."""
        return program

    def linked_interface(self, interface: Program, setting: Setting) -> Program:
        """`interface` with the modules that the program which was read in `setting` can see."""
        return interface

    def program(self, text: str, setting: Setting) -> Program:
        goal = "PROGRAM" if setting.after is None else "PHRASES"
        return self.assembled(self.read(goal, text, setting), text, setting)

    def assembled(self, reading: Reading, text: str, setting: Setting) -> Program:
        return Program(
            tuple([each for each in reading if not isinstance(each, Diagnostic)]),
            self.prelude() if setting.after is None else setting.after,
            self.notation,
            "\n" * (setting.first_line - 1) + text,
            diagnostics=tuple([each for each in reading if isinstance(each, Diagnostic)]),
        )

    def types(self, goal: str, text: str) -> tuple[list[hm.Type], Notation]:
        """A `TYPE`, or each side of some `EQUATIONS`, and the notation that they are in."""
        found = self.read(goal, text)
        written = [found] if goal == "TYPE" else [side for equation in found for side in equation]
        return resolved(written, self.prelude()), self.notation

    def scheme(self, text: str, environment: Environment) -> hm.Scheme:
        """A type that may name those of `environment`. `'_a` and `_t1` are weak variables."""
        t = hm.read_type(self.annotation(text), environment)
        own = [x for x in hm.free_variables(t) if not str(x.name).lstrip("'").startswith("_")]
        return hm.Scheme(tuple(own), t)

    def assumption(self, written: tree.Assumption) -> tree.Assumption:
        """What an assumption means to a program in this language, whichever syntax it came in."""
        return written

    def annotation(self, text: str) -> tree.Annotation:
        found: tree.Annotation = self.read("TYPE", text)
        return found

    def interface(self, text: str, setting: Setting) -> Reading:
        """The items of an interface. These are lines `name : type`."""
        items: Reading = []
        for number, line in enumerate(text.split("\n"), 1):
            name, colon, written = line.partition(" : ")
            if line.strip() and not colon:
                raise refusal(
                    "syntax", "an item is written `name : type`", hm.Span(number, 1, number, 1)
                )
            if colon:
                annotation = self.annotation(
                    "\n" * (number - 1) + " " * len(name + colon) + written
                )
                items.append(tree.Assumption(name.strip(), annotation))
        return items

    def read(self, goal: str, text: str, setting: Setting = _PLAIN) -> Any:
        """Parse `text` as what the token `goal` starts."""
        try:
            return self.grammar.parse(self.tokens(goal, text, setting))
        except Unexpected as unexpected:
            raise self.complain(unexpected, text, setting.first_line) from None


def resolved(written: Iterable[tree.Annotation], environment: Environment) -> list[hm.Type]:
    """The types that are `written`. They are read together, so that each `?` is a new variable."""
    whole = hm.read_type(tree.TypeName("*", tuple(written)), environment)
    assert isinstance(whole, hm.TypeApp)
    return list(whole.arguments)
