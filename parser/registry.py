"""The languages that hm reads. Each is a folder of this package, and one line here."""

from __future__ import annotations

import enum
from importlib import import_module
from pathlib import Path

from parser.front_end import FrontEnd


class Syntax(enum.StrEnum):
    """The languages that hm reads."""

    # The folder, its files' extension, and a pattern for text that only this language would have.
    # Where a text reads equally well in two, the earlier one wins.
    EOPL = (
        "eopl",
        ".eopl",
        r"\b(proc\s*\(|letrec\s|unpair\s|emptylist\b)|\w\?\s*\(|[-+*/]\([^()]{1,80},",
    )
    ML = "ml", ".ml", r"\b(fun|function|match|rec)\s|;;"

    extension: str
    tell: str

    def __new__(cls, name: str, extension: str = "", tell: str = "") -> Syntax:
        member = str.__new__(cls, name)
        member._value_, member.extension, member.tell = name, extension, tell
        return member


def front_end(syntax: Syntax | str) -> FrontEnd:
    front: FrontEnd = import_module(f"parser.{Syntax(syntax)}").FRONT_END
    return front


def syntax_of(file: str) -> Syntax | None:
    """The syntax that a file's extension names, if it names one."""
    extension = Path(file).suffix.lower()
    return next((syntax for syntax in Syntax if syntax.extension == extension), None)
