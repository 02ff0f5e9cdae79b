"""Which language a text is in, when nothing but the text says."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

import hm
from parser.front_end import FrontEnd
from parser.registry import Syntax, front_end

_T = TypeVar("_T")
_ENDS = 10_000  # characters at each end of a text, in which to look for a language's marks


def choose(
    text: str,
    syntax: Syntax | str | None,
    read: Callable[[FrontEnd], _T],
    unbound: Callable[[_T], int] | None = None,
) -> _T:
    """`text` as read by the first language in which it parses and no name is unbound.

    Failing that, it is the reading or the error of the language that it looks most like.
    With no way to count `unbound` names it is a type, which any language may try.
    """
    if syntax is not None:
        return read(front_end(syntax))
    sample = text if len(text) <= 2 * _ENDS else f"{text[:_ENDS]}\n{text[-_ENDS:]}"
    tried = [each for each in Syntax if unbound is None or re.search(each.gate, sample)]
    sure = [each for each in tried if unbound and each.gate and _tell(each, sample) == "sure"]
    readings: dict[str, tuple[int, _T]] = {}
    errors: dict[str, hm.Error] = {}
    likely = [each for each in tried if unbound and not each.gate and _tell(each, sample)]
    for each in dict.fromkeys([*sure, *likely, *tried]):  # so that no other grammar need be loaded
        try:
            reading = read(front_end(each))
        except hm.Error as error:
            if each in sure and error.diagnostics[0].code != "syntax":
                raise
            errors[each] = error
        else:
            if each in sure or not (missing := unbound(reading) if unbound else 0):
                return reading
            readings[each] = missing, reading
    alike = [each for each in tried if _tell(each, sample)] or [s for s in tried if not s.gate]
    if parsed := [readings[each] for each in sure or alike if each in readings]:
        return min(parsed, key=lambda pair: pair[0])[1]
    raise max([errors[each] for each in sure or reversed(alike)], key=_progress)


def _tell(syntax: Syntax, sample: str) -> str | None:
    found = re.search(syntax.tell, sample)
    return None if found is None else "sure" if found.groupdict().get("sure") else "alike"


def _progress(error: hm.Error) -> tuple[bool, tuple[int, ...]]:
    """Whether the language understood what it refused, and how far it read."""
    first = error.diagnostics[0]
    return first.code != "syntax", first.span[:2] if first.span else ()
