"""Slips of syntax that parse as something else, and show as a name that is unbound or misused."""

from __future__ import annotations

import re
from collections.abc import Iterator

from hm import Diagnostic, Edit, Span
from hm.advice import Repair, offsets, span_of

COMMA_IN_TYPE = "a tuple's type is written with `*`, not with a comma"
CAPITAL = "cannot be a name, since only constructors and modules start with a capital"
_REACH = 1500  # characters before the error


def repairs(text: str, error: Diagnostic, span: Span) -> Iterator[Repair]:
    start, end = offsets(text, span)
    word, before = text[start:end].split(" ")[0], text[max(0, start - _REACH) : start]
    heads = list(re.finditer(r"\b(?:type|and) +(?=[a-z]\w* *=)", before))
    if error.code == "unbound" and span.column == 1 and before.strip():
        at = start - len(before) + len(before.rstrip())
        slip = f"`{word}` is read as part of the phrase before it, since no `;;` ends that"
        yield Repair(slip, span, "add `;;`", (Edit(span_of(text, at, at), ";;"),))
    elif error.code == "unbound" and word.startswith("'") and heads:
        at = start - len(before) + heads[-1].end()
        name = re.findall(r"\w+", text[at : at + 80])[0]
        edits = _parameters(text, at, name, word)
        yield Repair(None, span, f"give the type `{name}` the parameter `{word}`", edits)
    elif error.code == "arity" and error.message.startswith("the type") and word == text[start:end]:
        for variable in [*re.findall(r"'[a-z]\w*", before)[-1:], "_"]:
            edits = _parameters(text, start, word, variable)
            for some in (edits[:1], edits):
                yield Repair(None, span, f"write `{variable} {word}`", some)
    elif error.code == "arity" and re.fullmatch(r"\(.*,.*\) *\w+", written := text[start:end]):
        tupled = re.sub(" *, *", " * ", written)
        yield Repair(COMMA_IN_TYPE, span, f"write `{tupled}`", (Edit(span, tupled),))
    elif (
        error.code == "unbound"
        and word[:1].isupper()
        and re.search(r"\b(let|and|fun)( +\w+)* +$", before)
    ):
        new, uses = (
            word[0].lower() + word[1:],
            re.compile(rf"\b{re.escape(word)}\b(?!\.)").finditer(text, start),
        )
        slip = f"`{word}` {CAPITAL}"
        yield Repair(
            slip,
            span,
            f"write `{new}` for it",
            tuple([Edit(span_of(text, *m.span()), new) for m in uses]),
        )


def _parameters(text: str, start: int, name: str, variable: str) -> tuple[Edit, ...]:
    """The edits that write `variable` before each bare `name`, from `start` to the phrase's end."""
    ending = re.compile(r"\n\S|;;").search(text, start)
    bare = re.compile(rf"(?<![\w.'])(?<!{re.escape(variable)} ){re.escape(name)}\b(?! *:)")
    uses = bare.finditer(text, start, ending.start() if ending else len(text))
    return tuple([Edit(span_of(text, m.start(), m.start()), f"{variable} ") for m in uses])
