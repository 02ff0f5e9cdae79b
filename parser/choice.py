"""Which language a text is in, when nothing but the text says."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

import hm
from parser.front_end import FrontEnd
from parser.registry import Syntax, front_end

_T = TypeVar("_T")
_MOST_LOOKED_AT = 20_000  # characters in which to look for a language's tell


def choose(
    text: str,
    syntax: Syntax | str | None,
    read: Callable[[FrontEnd], _T],
    unbound: Callable[[_T], int] = lambda _: 0,
) -> _T:
    """`text` as read by the first language in which it parses and no name is unbound.

    Failing that, it is the reading or the error of the language that it looks most like.
    """
    if syntax is not None:
        return read(front_end(syntax))
    readings: dict[str, tuple[int, _T]] = {}
    errors: dict[str, hm.Error] = {}
    alike = [each for each in Syntax if re.search(each.tell, text[:_MOST_LOOKED_AT])]
    for name in Syntax:
        try:
            reading = read(front_end(name))
        except hm.Error as error:
            errors[name] = error
        else:
            if not (missing := unbound(reading)):
                return reading
            readings[name] = missing, reading
    candidates = alike or list(Syntax)
    if parsed := [readings[name] for name in candidates if name in readings]:
        return min(parsed, key=lambda pair: pair[0])[1]
    raise max([errors[name] for name in reversed(candidates)], key=_progress)


def _progress(error: hm.Error) -> tuple[bool, tuple[int, ...]]:
    """Whether the language understood what it refused, and how far it read."""
    first = error.diagnostics[0]
    return first.code != "syntax", first.span[:2] if first.span else ()
