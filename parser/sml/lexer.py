"""Standard ML's tokens. As in its Basis, a string holds bytes, here one to a character."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import hm
from hm import Span, tree
from parser.front_end import Setting
from parser.lexing import Lexer
from parser.sml.types import WORD, Word
from parser.tokens import Token, bad, bounded, integer, plain, token_of

_KEYWORDS = frozenset(
    """abstype and andalso as case datatype do else end eqtype exception fn fun functor handle if in
    include infix infixr let local nonfix of op open orelse raise rec sharing sig signature struct
    structure then type val where while with withtype : :> | => -> #""".split()
)
_ALPHANUMERIC = r"[A-Za-z][A-Za-z0-9_']*+"
_SYMBOLIC = r"[-!%&$#+/:<=>?@\\~`^|*]++"
STRING = r'"(?:[^"\\\n]|\\\s++\\|\\.)*+"'
_ESCAPE = r"\\(?:(\d{3})|u([\da-fA-F]{4})|\^([@-_])|(\s+\\)|(.))"
_LETTERS = dict(zip('abtnvfr"\\', '\a\b\t\n\v\f\r"\\'))


class Name(NamedTuple):
    """An identifier. After `op` it `is_nonfix`, whatever its fixity."""

    text: str
    span: Span
    is_nonfix: bool = False


def tokens(goal: str, text: str, setting: Setting) -> Iterator[Token]:
    start = Span(setting.first_line, 1, setting.first_line, 1)
    found = bounded(_LEXER.scan(plain(text), setting.first_line), setting.limits.tokens)
    return chain([token_of(goal, None, start)], found, [token_of("$end", None, start)])


def _identifier(word: str, span: Span) -> Token:
    if word in _KEYWORDS:
        return token_of(word, None, span)
    is_long = "." in word
    kind = (
        "LONG" if is_long else "NAME" if word[0].isalpha() else word if word in "=*" else "SYMBOL"
    )
    return token_of("SYMBOL" if kind == "=*" else kind, Name(word, span), span)


def _constant(value: object, t: hm.Type, span: Span, kind: str = "CONSTANT") -> Token:
    return token_of(kind, tree.Literal(value, t, span), span)


def _integer(word: str, span: Span) -> Token:
    digits = word.lstrip("~")
    value = int(digits, 16) if "x" in digits else integer(digits)
    return _constant(-value if word[0] == "~" else value, hm.INT, span, "INTEGER")


def _word(word: str, span: Span) -> Token:
    value = int(word[3:], 16) if "x" in word else integer(word[2:])
    if value >> 63:
        return bad("this is too large for the type word", span, code="out-of-range")
    return _constant(Word(value), WORD, span)


def unescaped(text: str) -> str:
    """`text` with its escapes read, or `ValueError` with the first that is none."""

    def one(escape: re.Match[str]) -> str:
        decimal, hexadecimal, control, gap, letter = escape.groups()
        if gap or letter in _LETTERS:
            return "" if gap else _LETTERS[letter]
        code = int(decimal) if decimal else int(hexadecimal, 16) if hexadecimal else 256
        if not control and code > 255:
            raise ValueError(escape[0])
        return chr(ord(control) - 64 if control else code)

    return re.sub(_ESCAPE, one, text)


def _string(written: str, span: Span) -> Token:
    try:
        value = unescaped(written.lstrip("#")[1:-1].encode("utf-8", "replace").decode("latin-1"))
    except ValueError as error:
        return bad(f"the escape `{error}` is not a character", span)
    if written[0] == "#" and len(value) != 1:
        return bad("a character constant holds exactly one character", span)
    return _constant(value, hm.CHAR if written[0] == "#" else hm.STRING, span)


_LEXER = Lexer(
    {
        # Without this, a parser could not tell `where type … and type …` from `… and B : …`.
        r"and\s+type(?![\w'])": lambda _, span: token_of("AND_TYPE", None, span),
        rf"(?:{_ALPHANUMERIC}\.)+(?:{_ALPHANUMERIC}|{_SYMBOLIC})|{_ALPHANUMERIC}": _identifier,
        r"[(),;\[\]{}_]|\.\.\.": lambda mark, span: token_of(mark, None, span),
        r"~?[0-9]++(?:\.[0-9]++(?:[eE]~?[0-9]++)?|[eE]~?[0-9]++)": lambda word, span: _constant(
            float(word.replace("~", "-")), hm.FLOAT, span
        ),
        r"0wx[0-9a-fA-F]++|0w[0-9]++": _word,
        r"~?(?:0x[0-9a-fA-F]++|[0-9]++)": _integer,
        rf"\#?{STRING}": _string,
        r'\#?"': lambda _, span: bad("this string is not closed on its line", span),
        _SYMBOLIC: _identifier,
        r"'[A-Za-z0-9_']++": lambda name, span: token_of(
            "VARIABLE", tree.TypeUnknown(name, span), span
        ),
    },
    comment=("(*", "*)"),
)
