"""Going on after an error: the definition that holds it is left out, and the rest is read."""

from __future__ import annotations

from bisect import bisect_left
from contextlib import suppress
from itertools import chain
from typing import cast

from hm import Span, tree
from parser.front_end import FrontEnd, Reading, Setting
from parser.lalr import Unexpected
from parser.source import ParseError
from parser.tokens import Token, token_of

_MOST_ERRORS = 20
_DEFINING = frozenset("let type module exception open include external val class DIRECTIVE".split())
# After one of these an expression could end, so a `let` begins a definition.
_ENDING = frozenset(
    "NAME QUALIFIED CONSTRUCTOR CONSTANT BOOLEAN VARIABLE ) ] |] } end done _ ..".split()
)
_CONTINUING = frozenset("in = -> ; then else do begin ( with module let and".split())
_SEPARATING = frozenset("PROGRAM PRELUDE struct sig ;; BROKEN DIRECTIVE".split())


def salvage(front: FrontEnd, text: str, setting: Setting) -> Reading:
    start, *tokens = front.tokens("PROGRAM", text, setting)
    end = token_of("$end", None, start.span)
    tokens = [t for t in tokens if t.type != "$end"]
    reading: Reading = []
    errors = 0
    while tokens and errors < _MOST_ERRORS:
        try:
            return reading + cast("Reading", front.grammar.parse(chain([start], tokens, [end])))
        except Unexpected as unexpected:
            error = front.complain(unexpected, text, setting.first_line).diagnostics[0]
            at = unexpected.token.span if unexpected.token else None
            between = "external" in unexpected.expected
        except ParseError as refused:
            error, at, between = refused.diagnostics[0], refused.diagnostics[0].span, False
        index = bisect_left(tokens, at[:2], key=lambda t: t.span[:2]) if at else len(tokens)
        top, first, last = _definition(tokens, index, between)
        if error not in reading:
            reading.append(error)
        errors += 1
        span = Span(*tokens[first].span[:2], *tokens[last - 1].span[2:])
        tokens[first:last] = [token_of("BROKEN", _broken(tokens[first:last], span), span)]
        with suppress(Unexpected, ParseError):  # what comes before it need not be read again
            reading += front.grammar.parse(chain([start], tokens[:top], [end]))
            del tokens[:top]
    return reading


def _definition(tokens: list[Token], index: int, between: bool) -> tuple[int, int, int]:
    """Where the top-level phrase around `index` starts, and the innermost definition's extent.

    If the error is `between` definitions, the one that starts there is the one at fault.
    """
    blocks: list[tuple[str, int]] = [("struct", 0)]  # each with where its latest definition starts
    found: tuple[int, int, int] | None = None  # top, start, and how many blocks it is in
    for i, token in enumerate(tokens):
        starts = _starts(tokens, i, blocks[-1][1])
        while starts and blocks[-1][0] == "begin" and token.span.column == 1:
            blocks.pop()
        starts = starts and blocks[-1][0] in ("struct", "sig")
        if i == index and not (between and starts):
            found = _innermost(tokens, blocks)
        closes = token.type == "end" and len(blocks) > 1
        if (
            found
            and i > found[1]
            and len(blocks) <= found[2]
            and (starts or closes or token.type == ";;")
        ):
            return found[0], found[1], i
        if (
            starts
            and 0 < i < index
            and token.type == "let"
            and tokens[i - 1].type not in _ENDING | _SEPARATING
        ):
            # It is only by its column that this starts one, so the one before is unfinished.
            return blocks[0][1], blocks[-1][1], i
        if starts:
            blocks[-1] = blocks[-1][0], i
        if i == index and not found:
            found = _innermost(tokens, blocks)
        if token.type in ("struct", "sig", "object", "begin"):
            blocks.append((token.type, i + 1))
        elif closes:
            blocks.pop()
    top, first, _ = found or _innermost(tokens, blocks[:1])
    return top, first, len(tokens)


def _innermost(tokens: list[Token], blocks: list[tuple[str, int]]) -> tuple[int, int, int]:
    """If leaving out a definition was not enough, the one around it goes."""
    for depth in range(len(blocks), 1, -1):
        kind, start = blocks[depth - 1]
        if kind in ("struct", "sig") and tokens[start].type not in ("BROKEN", "end"):
            return blocks[0][1], start, depth
    return blocks[0][1], blocks[0][1], 1


def _starts(tokens: list[Token], i: int, current: int) -> bool:
    """Whether a definition starts at `i`, after the one that starts at `current`."""
    token, before = tokens[i], tokens[i - 1] if i else None
    if before is None or before.type in _SEPARATING:
        return token.type not in (";;", "end")
    if token.type not in _DEFINING and token.type != "BROKEN":
        return False
    if before.span.end_line == token.span.line:
        return before.type in _ENDING or token.type == "BROKEN"
    indented = token.span.column > tokens[current].span.column
    is_abandoned = before.type == "(" and token.span.column == 1
    return (token.type != "let" or not indented) and (
        is_abandoned or before.type not in _CONTINUING
    )


def _broken(tokens: list[Token], span: Span) -> tree.Broken:
    """What the definition that is left out seems to define."""
    inner = [t.value for t in tokens if isinstance(t.value, tree.Broken)]
    values, others = [n for b in inner for n in b.values], [n for b in inner for n in b.others]
    names = [
        (i, t.value.name)
        for i, t in enumerate(tokens)
        if isinstance(t.value, tree.Var | tree.Construct)
    ]
    if tokens[0].type in ("let", "val", "external"):
        head = next((i for i, t in enumerate(tokens) if t.type in ("=", ":")), len(tokens))
        is_pattern = (
            any(t.type in ("(", ",", "{") for t in tokens[1:3]) and tokens[1].type != "NAME"
        )
        is_pattern |= [t.type for t in tokens[2:3]] == [","]
        leading = [(i, name) for i, name in names if i < head and tokens[i].type != "CONSTRUCTOR"]
        values += [name for _, name in (leading if is_pattern else leading[:1])]
        values += [
            name
            for i, name in names
            if tokens[i - 1].type == "and" and tokens[i - 1].span.column <= span.column + 2
        ]
    elif tokens[0].type in ("open", "include"):
        others.append("*")
    elif tokens[0].type in _DEFINING:
        others += [name for _, name in names]
    return tree.Broken(tuple(values), tuple(others), span)
