"""EOPL's tokens."""

from __future__ import annotations

from collections.abc import Container, Iterator

import hm
from hm import Span, tree
from parser.eopl.assignments import Assignments
from parser.eopl.words import classify
from parser.lexing import Lexer, skip
from parser.tokens import Token, bad, bounded, integer, plain, token_of

_RESERVED = frozenset(["if", "then", "else", "let", "letrec", "in", "proc"])
_MOST_DIGITS = 100_000


def tokens(
    goal: str, text: str, first_line: int, defined: Container[str], most: int
) -> Iterator[Token]:
    assignments = Assignments()
    found = [token_of(goal, None, Span(first_line, 1, first_line, 1))]
    found += bounded(_LEXER.scan(plain(text), first_line), most)
    found += [token_of("$end", None, found[-1].span)] * 3  # room to look ahead
    for token in found:
        if token.type in _RESERVED:
            token.value = assignments
    classify(found, defined, assignments)
    found.reverse()
    while found:
        yield found.pop()


def _word(word: str, span: Span) -> Token:
    return token_of(word if word in _RESERVED else "NAME", tree.Var(word, span), span)


def _number(digits: str, span: Span) -> Token:
    if len(digits) > _MOST_DIGITS:
        return bad(f"this number has more than {_MOST_DIGITS:,} digits", span, code="limit")
    return token_of("NUMBER", tree.Literal(integer(digits), hm.INT, span), span)


_LEXER = Lexer(
    {
        r"[^\W\dλ](?:[\w?!]|-(?!>))*+(?:'+(?!\w))?": _word,
        r"[(),=:;?\[\]]": lambda mark, span: token_of(mark, None, span),
        r"-?[0-9]+": _number,
        r"->|→": lambda _, span: token_of("->", None, span),
        r"[-+*/]": lambda mark, span: token_of(mark, tree.Var(f"{mark}()", span), span),
        r"'[^\W\d]\w*": lambda name, span: token_of("VARIABLE", tree.TypeUnknown(name, span), span),
        r"%.*": skip,
    }
)
