"""Going on after an error: the definition that holds it is left out, and the rest is read."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple, cast

from hm import Diagnostic, Span, tree
from hm.advice import offsets
from parser.complaints import unfinished
from parser.front_end import FrontEnd, Reading, Setting
from parser.lalr import Unexpected
from parser.source import ParseError
from parser.tokens import Token, bad, token_of

_MOST_ERRORS = 20
_DEFINING = frozenset("let type module exception open include external val class DIRECTIVE".split())
# After one of these an expression could end, so a `let` begins a definition.
_ENDING = frozenset(
    "NAME QUALIFIED CONSTRUCTOR CONSTANT BOOLEAN VARIABLE ) ] |] } end done _ ..".split()
)
_CONTINUING = frozenset("in = -> ; then else do begin ( with module let and".split())
_SEPARATING = frozenset("PROGRAM PRELUDE struct sig ;; BROKEN DIRECTIVE".split())
_NEXT = _DEFINING | {"end"}
_BLOCKS = ("struct", "sig", "object", "begin")
_NESTING = {"let": 1, "LETOP": 1, "in": -1}
_OPEN_COMMENT = "this comment is never closed"
_UNCLOSED = "this string is never closed"


class _Fault(NamedTuple):
    """An `error`, the token `at` which it is, and whether a definition could start there."""

    error: Diagnostic
    at: Span | None
    is_between: bool


def salvage(front: FrontEnd, text: str, setting: Setting) -> Reading:
    start, *tokens = front.tokens("PROGRAM", text, setting)
    end = token_of("$end", None, start.span)
    tokens = [t for t in tokens if t.type != "$end"]

    def attempt(part: Sequence[Token], goal: Token = start) -> Reading | _Fault:
        try:
            return cast("Reading", front.grammar.parse(chain([goal], part, [end])))
        except Unexpected as unexpected:
            error = front.complain(unexpected, text, setting.first_line).diagnostics[0]
            at = unexpected.token.span if unexpected.token else None
            return _Fault(error, at, "external" in unexpected.expected)
        except ParseError as refused:
            return _Fault(refused.diagnostics[0], refused.diagnostics[0].span, False)

    reading: Reading = []
    for _ in range(_MOST_ERRORS):
        if not isinstance(fault := attempt(tokens), _Fault):
            return reading + fault
        error, at = fault.error, fault.at
        index = bisect_left(tokens, at[:2], key=lambda t: t.span[:2]) if at else len(tokens)
        top, first, last = _definition(tokens, index, fault.is_between)
        if (quote := _stray_quote(tokens[first : index + 1], text, setting)) is not None:
            tokens[first + quote :] = _after_stray_quote(
                front, tokens[first + quote], text, setting
            )
            continue
        block = _unclosed_block(tokens, top)  # if the error is after it, it comes first
        first, last = block if block and block[1] <= index else _by_layout(tokens, first, last)
        span = Span(*tokens[first].span[:2], *tokens[last - 1].span[2:])
        if last <= index and last < len(tokens) and tokens[last].span.line > span.end_line:
            # The parser went on into what follows, but the fault is that this one is unfinished.
            is_spec = tokens[first].type == "val" or start.type == "PRELUDE"
            own = attempt(tokens[first:last], token_of("PRELUDE", None, span) if is_spec else start)
            if isinstance(own, _Fault) and own.at is None:
                error = unfinished(own.error, span)
        is_cut_off = at is None and _OPEN_COMMENT in [getattr(e, "message", "") for e in reading]
        if not (is_cut_off or error in reading):
            reading.append(error)
        tokens[first:last] = [token_of("BROKEN", _broken(tokens[first:last], span), span)]
        if not isinstance(earlier := attempt(tokens[:top]), _Fault):  # it need not be read again
            reading += earlier
            del tokens[:top]
    return reading


def _stray_quote(tokens: list[Token], text: str, setting: Setting) -> int | None:
    """The first string that is never closed, or that takes in the start of a later definition."""
    for i, token in enumerate(tokens):
        if isinstance(token.value, Diagnostic) and token.value.message == _UNCLOSED:
            return i if token.span.end_column - token.span.column == 1 else None
        if token.type == "CONSTANT" and token.span.end_line > token.span.line:
            written = text[slice(*offsets(text, token.span.shifted(1 - setting.first_line)))]
            if written[0] == '"' and re.search(r"(?<!\\)\n *(let|module|type|end)\b", written):
                return i
    return None


def _after_stray_quote(front: FrontEnd, quote: Token, text: str, setting: Setting) -> list[Token]:
    """An error that takes up the rest of the quote's line, and the tokens of the later lines."""
    line, column, _, _ = quote.span
    own, *rest = text.split("\n", line - setting.first_line + 1)[line - setting.first_line :]
    _, *later = front.tokens("PROGRAM", "".join(rest), setting._replace(first_line=line + 1))
    error = bad(_UNCLOSED, Span(line, column, line, column + 1)).value
    whole = token_of("BAD", error, Span(line, column, line, max(len(own) + 1, column + 2)))
    return [whole, *[token for token in later if token.type != "$end"]]


def _line_starts(tokens: list[Token], first: int, last: int) -> list[int]:
    return [i for i in range(first + 1, last) if tokens[i - 1].place[2] < tokens[i].place[0]]


def _unclosed_block(tokens: list[Token], first: int) -> tuple[int, int] | None:
    """The definition that has a `struct` or a `sig` with no `end` yet, as its margin shows it."""
    starts = _line_starts(tokens, first, last := len(tokens))
    if (opener := _unclosed(tokens, first, last, starts)) is None:
        return None
    margin = tokens[max([first, *[i for i in starts if i <= opener]])].span.column
    outer = [i for i in starts if tokens[i].span.column <= margin]
    first = max([first, *[i for i in outer if i <= opener and tokens[i].type in _DEFINING]])
    return first, next((i for i in outer if i > opener and tokens[i].type in _NEXT), last)


def _by_layout(tokens: list[Token], first: int, last: int) -> tuple[int, int]:
    """A definition that is being typed runs on into later ones, which its margin tells apart."""
    starts = _line_starts(tokens, first, last)
    for i in starts:
        if tokens[i].type in _DEFINING and tokens[i].span.column <= tokens[first].span.column:
            kinds = [token.type for token in tokens[first:last]]
            before, after = kinds[: i - first], kinds[i - first :]
            is_inside = sum(map(before.count, _BLOCKS)) > before.count("end")
            has_in = after[0] == "let" and 0 in accumulate(_NESTING.get(t, 0) for t in after)
            if not (is_inside or has_in):
                return first, i
    return first, last


def _unclosed(tokens: list[Token], first: int, last: int, starts: list[int]) -> int | None:
    """The `struct` or `sig` that has no `end`, or has taken one that is further to the left."""
    blocks: list[tuple[int, int]] = []  # each with the margin of its line
    margin, taken, lines = tokens[first].span.column, None, set(starts)
    for i in range(first, last):
        margin = tokens[i].span.column if i in lines else margin
        if tokens[i].type in _BLOCKS:
            blocks.append((i, margin))
        elif tokens[i].type == "end" and blocks:
            opener, own = blocks.pop()
            taken = opener if taken is None and i in lines and margin < own else taken
    found = (blocks[-1][0] if taken is None else taken) if blocks else None
    return found if found and tokens[found].type in ("struct", "sig") else None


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
        if token.type in _BLOCKS:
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
