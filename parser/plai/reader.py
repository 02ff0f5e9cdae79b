"""S-expressions: Racket's tokens, and the grammar of brackets and prefixes."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hm import Span
from parser.front_end import Setting
from parser.lalr import Grammar
from parser.lexing import Lexer, skip
from parser.tokens import Token, bad, bounded, plain, token_of

if TYPE_CHECKING:
    from parser.plai.scopes import Scope


@dataclass(slots=True, eq=False)
class Word:
    """A name. One that a macro's template put here has the `original` and the macro's scope."""

    name: str
    span: Span
    key: Hashable
    original: tuple[Word, Scope] | None = None


@dataclass(slots=True, eq=False)
class Atom:
    """A number, a boolean, a string or a character."""

    value: object
    kind: str
    span: Span


class Group(NamedTuple):
    items: list[Datum]
    span: Span


Datum: TypeAlias = Word | Atom | Group

_PREFIXES = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing"}
_CHARACTERS = {
    "space": " ",
    "newline": "\n",
    "tab": "\t",
    "nul": "\0",
    "null": "\0",
    "return": "\r",
}
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "a": "\a", "b": "\b", "e": "\x1b", "\n": ""}
_NUMBER = re.compile(r"[-+]?(?:(\d+)|\d+/(\d+)|(?:\d+\.\d*|\.\d+|\d+)(?:[eE][-+]?\d+)?)", re.ASCII)
_PART = r"""[^\s()\[\]{}",'`;“”‘’\x00-\x1f\x7f\u200b-\u200f\ufeff]"""
_MOST_DIGITS = 4000


def tokens(goal: str, text: str, setting: Setting) -> Iterator[Token]:
    start = Span(setting.first_line, 1, setting.first_line, 1)
    found = bounded(_LEXER.scan(plain(text), setting.first_line), setting.limits.tokens)
    return chain([token_of(goal, None, start)], found, [token_of("$end", None, start)])


def word(name: str, span: Span) -> Word:
    return Word(name, span, name)


def _atom(value: object, kind: str, span: Span) -> Token:
    return token_of("ATOM", Atom(value, kind, span), span)


def _word(text: str, span: Span) -> Token:
    if number := _NUMBER.fullmatch(text):
        if len(text) > _MOST_DIGITS:
            return bad(f"this number has more than {_MOST_DIGITS:,} digits", span, code="limit")
        if number[2] and not int(number[2]):
            return bad("this fraction divides by zero", span)
        value = Fraction(text) if number[1] or number[2] else float(text)
        return _atom(
            int(value) if isinstance(value, Fraction) and value.denominator == 1 else value,
            "number",
            span,
        )
    if text in ("+inf.0", "-inf.0", "+nan.0"):
        return _atom(float(text[:-2]), "number", span)
    if text in ("#t", "#f", "#true", "#false", "#T", "#F"):
        return _atom(text[1] in "tT", "boolean", span)
    if text.startswith("#reader"):
        return bad(
            "this file is in DrRacket's own format",
            span,
            "save it with File, Save Other, Save Definitions As Text",
            code="unsupported",
        )
    if text[0] == "#" and text[1:2] not in ("%", ":"):
        return bad(f"`{text[:20]}` is not part of this language", span)
    return token_of("ATOM", word(text.replace("|", ""), span), span)


def _character(text: str, span: Span) -> Token:
    value = _CHARACTERS.get(text[2:], text[2:])
    return _atom(value, "char", span) if len(value) == 1 else bad("this is not a character", span)


def _string(written: str, span: Span) -> Token:
    if not re.fullmatch(r'(?s)"(?:[^"\\]|\\.)*+"', written):
        return bad("this string is never closed", Span(*span[:2], span.line, span.column + 1))
    return _atom(
        re.sub(r"(?s)\\(.)", lambda m: _ESCAPES.get(m[1], m[1]), written[1:-1]), "string", span
    )


_LEXER = Lexer(
    {
        r"[()\[\]{}]|#;": lambda mark, span: token_of(mark, None, span),
        r";.*|#lang[ \t]+\S+(?:[ \t]+#:\w+(?:[ \t]+\d+)?)*": skip,
        r"#?(?:,@|['`,])": lambda mark, span: token_of(
            "PREFIX", word(_PREFIXES.get(mark, "syntax"), span), span
        ),
        r'"(?:[^"\\]|\\[\s\S])*+"?': _string,
        r"#\\(?:[a-z]+|[\s\S])": _character,
        rf"(?:\|[^|\n]*\||{_PART})++": _word,
    },
    comment=("#|", "|#"),
)

GRAMMAR = Grammar(Path(__file__).with_name("tables.txt"))
GRAMMAR.forward("start: top", "datum: ATOM", "top: top '#;' operand")
GRAMMAR.forward("operand: datum")
GRAMMAR.rule("operand: '#;' operand operand")(lambda span, skipped, datum: datum)


@GRAMMAR.rule("top: 'PROGRAM'", "round: '('", "square: '['", "curly: '{'")
def _opened(span: Span) -> list[Datum]:
    return []


for _list, _closer in (("top", ""), ("round", ")"), ("square", "]"), ("curly", "}")):

    @GRAMMAR.rule(f"{_list}: {_list} datum")
    def _longer(span: Span, items: list[Datum], item: Datum) -> list[Datum]:
        items.append(item)
        return items

    if _closer:
        GRAMMAR.forward(f"{_list}: {_list} '#;' operand")
        GRAMMAR.rule(f"datum: {_list} '{_closer}'")(lambda span, items: Group(items, span))


@GRAMMAR.rule("datum: PREFIX operand")
def _prefixed(span: Span, prefix: Word, datum: Datum) -> Datum:
    return Group([prefix, datum], span)
