"""The languages that hm reads. Each is a folder of this package, and one line here."""

from __future__ import annotations

import enum
from importlib import import_module
from pathlib import Path

from parser.front_end import FrontEnd

_EOPL = r"\b(proc\s*\(|letrec\s(?!\s*\w+\s*[:=])|unpair\s|emptylist\b)"
_EOPL += r"|\w\?\(|\bzero\?\s\(|[-+*/]\([^()]{1,80},"
_ML = r"\b(fun|function|match|rec)\s|;;|\blet +\w+ +\w"
_TAPL = (
    r"(?s)(?P<sure>\A\s*/\*|\A(?=.*?(\b(lambda|succ|pred|iszero)\b|[λ𝜆]))(?!.*?\b(fun|match|rec)\b)"
    r".*(?<!;);\s*(/\*[^*]*\*/\s*)?\Z)|[𝜆∀₀-₉]|[:→] ?[α-κμ-ω]|\bletrec\s+\w+\s*[:=]|\\[\w ]{1,40}->"
)
_PLAI = r"(?P<sure>\A(\s|;.*+)*+#lang\s)"
_PLAI += r"|[(\[{](define|type-case|local|cond|test|(lambda|λ|let\*?)\s*[(\[])"
_SML = r"\bfn\b[^;]{1,200}?=>|\b(val|datatype|structure|signature|functor)\s[^=;]{1,200}="
_SML += (
    r"|\bfun\s(?:(?!->)[^=]){1,200}=|\b(andalso|orelse)\b|\bcase\s[^;]{1,200}\sof\b|\A\s*use\s*\""
)
_ALSO = {".mli": ".ml", ".sig": ".sml", ".fun": ".sml"}  # each with its language's usual extension


class Syntax(enum.StrEnum):
    """The languages that hm reads."""

    # Each has its folder, its files' extension, and the name that editors know it by. Its `tell`
    # is a pattern for text that only it would have, in which a group `sure` settles the matter.
    # One with a `gate` is tried only on text that has that. Where a text reads equally well in
    # two, the earlier one wins.
    EOPL = "eopl", ".eopl", "eopl", _EOPL
    ML = "ml", ".ml", "ocaml", _ML
    TAPL = "tapl", ".f", "tapl", _TAPL, r"lambda|letrec|unit|λ|𝜆|[\\;{]|/\*|\bas\b"
    PLAI = "plai", ".rkt", "racket", _PLAI, r"""\A(\s|;.*+)*+([(\[{]\s*[^\d\s]|['`#])"""
    SML = "sml", ".sml", "sml", _SML, _SML

    extension: str
    language_id: str
    tell: str
    gate: str

    def __new__(
        cls, name: str, extension: str = "", language_id: str = "", tell: str = "", gate: str = ""
    ) -> Syntax:
        member = str.__new__(cls, name)
        member._value_, member.extension, member.language_id = name, extension, language_id
        member.tell, member.gate = tell, gate
        return member


def front_end(syntax: Syntax | str) -> FrontEnd:
    front: FrontEnd = import_module(f"parser.{Syntax(syntax)}").FRONT_END
    return front


def syntax_of(file: str) -> Syntax | None:
    """The syntax that a file's extension names, if it names one."""
    extension = Path(file).suffix.lower()
    extension = _ALSO.get(extension, extension)
    return next((syntax for syntax in Syntax if syntax.extension == extension), None)
