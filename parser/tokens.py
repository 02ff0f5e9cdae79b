"""What the lexers share: tokens, and the characters that documents put in pasted programs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice

from hm import Diagnostic, Span

Place = tuple[int, int, int, int]

_SPACES = "\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000\f\v"
_LOOKALIKES = {
    **dict.fromkeys("‘’‚′´", "'"),
    **dict.fromkeys("“”„″«»", '"'),
    **dict.fromkeys("‐‑‒–—", "-"),
    **dict.fromkeys("×∗", "*"),
    "≤": "<=",
    "≥": ">=",
    "≠": "<>",
    "⇒": "->",
    "←": "<-",
}


class Token:
    """`type` is a keyword's or punctuation's own text, or a class of token in capitals.

    `place` holds the numbers of its span, since most tokens never need a `Span` made of them.
    """

    __slots__ = ("lexer", "place", "type", "value")
    type: str
    value: object
    place: Place

    @property
    def span(self) -> Span:
        return self.place if type(self.place) is Span else Span(*self.place)


def token_of(type: str, value: object, place: Place) -> Token:
    made = Token()
    made.type, made.value, made.place = type, value, place
    return made


def bad(message: str, span: Span, *notes: str, code: str = "syntax") -> Token:
    """A token that no grammar accepts, so that mistakes are reported in the order of the text."""
    return token_of("BAD", Diagnostic(code, message, span, notes=notes), span)


def bounded(tokens: Iterator[Token], most: int) -> Iterator[Token]:
    """The first `most` of `tokens`, then a refusal if there are more."""
    beyond = (
        bad(f"the program has more than {most:,} tokens", t.span, code="limit")
        for t in islice(tokens, 1)
    )
    return chain(islice(tokens, most), beyond)


def plain(text: str) -> str:
    """`text` with typeset spaces and minus signs as ASCII. No character changes its place."""
    return text if text.isascii() else re.sub(f"[{_SPACES}]", " ", text).replace("−", "-")


def stray(character: str, span: Span) -> Token:
    """The token for a character that belongs to no token."""
    name = unicodedata.name(
        character, "a control character" if character < "\xa0" else "unnamed"
    ).lower()
    shown = f"`{character}` " if character.isprintable() else ""
    if character.isascii() and shown:
        return bad(f"unexpected character `{character}`", span)
    meant = _LOOKALIKES.get(character) or unicodedata.normalize("NFKC", character)
    notes = [f"it looks like `{meant}`; type that instead"] if meant.isascii() and shown else []
    return bad(f"unexpected character {shown}(U+{ord(character):04X}, {name})", span, *notes)


def end_of(text: str) -> Span:
    """The place just after the last thing written."""
    written = text.rstrip()
    line, column = written.count("\n") + 1, len(written) - written.rfind("\n")
    return Span(line, column, line, column)


def integer(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    from decimal import Decimal  # int() refuses long text

    return int(Decimal(digits))
