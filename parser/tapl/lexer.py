"""The tokens of TAPL's files and of slides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

import hm
from hm import Span, tree
from parser.front_end import Setting
from parser.lexing import Lexer
from parser.tokens import Token, bad, bounded, plain, token_of

_KEYWORDS = frozenset("if then else let letrec rec in as forall lambda _".split())
_CONSTANTS = {"true": (True, hm.BOOL), "false": (False, hm.BOOL), "unit": (None, hm.UNIT)}
_MARKS = {"lambda": "λ", "𝜆": "λ", "\\": "λ", "→": "->", "⟶": "->", "×": "*", "forall": "∀"}
_OPERATORS = {"||": "OR", "&&": "AND", "+": "ADDITIVE", "-": "ADDITIVE", "*": "*", "/": "/"}
_OPERATORS |= dict.fromkeys(("<", ">", "<=", ">=", "<>", "=="), "COMPARISON")
_OPERATORS |= {mark: mark for mark in (":=", "!", "=")}


def tokens(goal: str, text: str, setting: Setting) -> Iterator[Token]:
    start = Span(setting.first_line, 1, setting.first_line, 1)
    found = list(bounded(_LEXER.scan(plain(text), setting.first_line), setting.limits.tokens))
    _declare_types(goal, found, setting.after)
    return chain([token_of(goal, None, start)], found, [token_of("$end", None, start)])


def _declare_types(goal: str, found: list[Token], after: hm.Environment | None) -> None:
    """A capital is a type variable, unless a phrase `T = ...;` or `T;` has declared it."""
    declared = set()
    # Without any `;`, `X = T` is a comparison or an equation.
    has_phrases = goal in ("PROGRAM", "PHRASES") and any(token.type == ";" for token in found)
    for i, token in enumerate(found):
        if (
            token.type == "NAME"
            and isinstance(token.value, tree.Var)
            and token.value.name[0].isupper()
        ):
            name, around = (
                token.value.name,
                [t.type for t in found[max(0, i - 1) : i + 2] if t is not token],
            )
            declares = around in ([";", "="], [";", ";"]) if i else around in (["="], [";"])
            if declares and has_phrases and name not in ("True", "False"):
                declared.add(name)
            if name in declared or (after is not None and _is_type(name, after)):
                token.type = "TYPE_NAME"


def _is_type(name: str, environment: hm.Environment) -> bool:
    with suppress(hm.Error):
        return bool(hm.read_type(tree.TypeName(name), environment))
    return False


def _word(word: str, span: Span) -> Token:
    if word in _KEYWORDS:
        return _mark(word, span)
    if constant := _CONSTANTS.get(word.lower() if word in ("True", "False") else word):
        return token_of("CONSTANT", tree.Literal(*constant, span), span)
    return token_of("NAME", tree.Var("*." if word == "timesfloat" else word, span), span)


def _mark(mark: str, span: Span) -> Token:
    mark = _MARKS.get(mark, mark)
    return token_of(_OPERATORS.get(mark, mark), tree.Var("=" if mark == "==" else mark, span), span)


def _number(digits: str, span: Span) -> Token:
    if "." not in digits and (len(digits) > 19 or int(digits) >= 1 << 62):
        return bad("this number is too large", span, code="out-of-range")
    value, t = (float(digits), hm.FLOAT) if "." in digits else (int(digits), hm.INT)
    return token_of("CONSTANT", tree.Literal(value, t, span), span)


def _string(written: str, span: Span) -> Token:
    if not re.fullmatch(r'(?s)"(?:[^"\\]|\\.)*+"', written):
        return bad("this string is never closed", Span(*span[:2], span.line, span.column + 1))
    value = re.sub(r"(?s)\\(.)", lambda m: {"n": "\n", "t": "\t"}.get(m[1], m[1]), written[1:-1])
    return token_of(
        "CONSTANT",
        tree.Literal(value.encode("utf-8", "replace").decode("latin-1"), hm.STRING, span),
        span,
    )


_LEXER = Lexer(
    {
        r"[^\W\dλ𝜆](?:[^\Wλ𝜆]|['′])*+": _word,
        r"'[^\W\d]\w*|⟦[^⟧]*⟧": lambda name, span: token_of(
            "VARIABLE", tree.TypeUnknown(name, span), span
        ),
        r"(?<![\w)}]\.)[0-9]+\.[0-9]+|[0-9]+": _number,
        r'"(?:[^"\\]|\\[\s\S])*+"?': _string,
        r"->|::|:=|[<>=]=|<>|&&|\|\||[-+*/<>=!(){}\[\].,:;λ𝜆\\→⟶×∀]": _mark,
    },
    comment=("/*", "*/"),
)
