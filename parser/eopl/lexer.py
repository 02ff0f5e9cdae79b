"""EOPL's tokens."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

import hm
from hm import Span, tree
from parser.eopl.assignments import Assignments
from parser.eopl.words import classify
from parser.tokens import Token, bad, bounded, plain, stray

_TOKEN = re.compile(
    r"""(?:[ \t\f]+|%.*)*+(?:
        (?P<word>[^\W\dλ](?:[\w?!]|-(?!>))*+)
      | (?P<number>-?[0-9]+)
      | (?P<mark>->|[-+*/(),=:;?\[\]→])
      | (?P<newline>\n)
      | (?P<variable>'[^\W\d]\w*)
      | (?P<other>.)
      | $)""",
    re.VERBOSE,
)
_RESERVED = frozenset(["if", "then", "else", "let", "letrec", "in", "proc"])
_MOST_DIGITS = 100_000


def tokens(
    goal: str, text: str, first_line: int, defined: Container[str], most: int
) -> Iterator[Token]:
    assignments = Assignments()
    found = [Token(goal, None, Span(first_line, 1, first_line, 1))]
    found += bounded(_scan(plain(text), first_line, assignments), most)
    found += [Token("$end", None, found[-1].span)] * 3  # room to look ahead
    classify(found, defined, assignments)
    found.reverse()
    while found:
        yield found.pop()


def _scan(text: str, line: int, assignments: Assignments) -> Iterator[Token]:
    before_line = -1
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup
        if kind is None:
            return
        start, end = match.span(kind)
        if kind == "newline":
            line, before_line = line + 1, start
            continue
        word = text[start:end]
        span = tuple.__new__(Span, (line, start - before_line, line, end - before_line))
        if kind == "mark":
            operator = tree.Var(f"{word}()", span) if word in "+-*/" else None
            yield Token("->" if word == "→" else word, operator, span)
        elif kind == "word":
            if word in _RESERVED:
                yield Token(word, assignments, span)
            else:
                yield Token("NAME", tree.Var(word, span), span)
        elif kind == "variable":
            yield Token("VARIABLE", tree.TypeUnknown(word, span), span)
        elif kind == "other":
            yield stray(word, span)
        elif len(word) > _MOST_DIGITS:
            yield bad(f"this number has more than {_MOST_DIGITS:,} digits", span, code="limit")
        else:
            yield Token("NUMBER", tree.Literal(_number(word), hm.INT, span), span)


def _number(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    from decimal import Decimal  # int() refuses long text

    return int(Decimal(digits))
