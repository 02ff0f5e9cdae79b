"""Slips in how Standard ML is written. Each is a guess, and is offered only if it helps."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import islice

from hm import Diagnostic, Edit, Span
from hm.advice import Repair, offsets, span_of
from parser.slips import expected_tokens

_FOREIGN = {  # what other languages write, with this one's word and the slip
    "and": ("andalso", "`and` joins declarations; the conjunction is `andalso`"),
    "&&": ("andalso", "the conjunction is `andalso`"),
    "or": ("orelse", "the disjunction is `orelse`"),
    "||": ("orelse", "the disjunction is `orelse`"),
    "==": ("=", "equality is `=`"),
    "!=": ("<>", "inequality is `<>`"),
    "->": ("=>", "a rule of `fn` or `case` has `=>`"),
    "%": ("mod", "the remainder is `mod`"),
    "fun": ("fn", "`fun` declares a function by name; one that has no name is written with `fn`"),
    "let": ("val", "`let` only begins `let … in … end`; a value is declared by `val`"),
    ";": (",", "the items of a list are separated by `,`"),
}
_WORDS = (
    r"(?<![\w'])(?:and|or|fun(?=[^=]*=>)|let(?=\s+(?!val|fun)\w+\s*=))(?![\w'])"
    r"|(?<![-!%&+/:<=>|*])(?:&&|\|\||[=!]=|->|%)(?![-!&<=>|])|;(?=[^\[\]()]*\])"
)
ATOM = r"(?:[\w.']+|\([^()]*\)|\[[^\[\]]*\])"
_BARE_PATTERN = rf"{ATOM}(?:\s*::\s*{ATOM})+|\b(?:[A-Z][\w.']*|ref)(?:\s+{ATOM}|\([^()]*\))"
_NEXT_DECLARATION = r"\n(?:fun|val|datatype)\b|\Z"
_CONSTRUCTORS = "true false nil NONE SOME LESS EQUAL GREATER".split()
_NEAR = 400  # characters on each side of an error, in which its cause is looked for


def repairs(text: str, error: Diagnostic) -> Iterator[Repair]:
    if error.span is None:
        return
    start, end = offsets(text, error.span)
    if text[start:end] == "-":
        edit = Edit(span_of(text, start, end + len(re.findall(r"^ *", text[end:])[0])), "~")
        slip = "a negative number is written with `~`"
        yield Repair(slip, error.span, "write `~` in place of `-`", (edit,))
    if character := re.compile(r"'(\\?[^'\"\n])'").match(text, start):
        span, meant = span_of(text, *character.span()), f'#"{character[1]}"'
        slip = "a character is written as a string, with `#` before it"
        yield Repair(slip, span, f"write `{meant}`", (Edit(span, meant),))
    if error.code == "unbound":
        yield from _constructors(text, text[start:end], error.span)
    elif text[start:end] == "=":
        yield from _swallowed_clause(text, start)
    for found in _nearest(_WORDS, text, start):
        yield from _foreign(text, found)
    for found in _nearest(_BARE_PATTERN, text, start) if error.code != "unbound" else ():
        if re.search(r"(\bfun|\band|\|)\s[^=]*\Z", text[: found.start()][-200:]):
            span = span_of(text, *found.span())
            slip = "as a parameter of `fun`, a constructor and its argument need parentheses"
            message = f"put parentheses around `{found[0]}`"
            yield Repair(slip, span, message, (Edit(span, f"({found[0]})"),))
    rewrites = expected_tokens(text, error) if error.code == "syntax" else ()
    yield from (Repair(None, None, *each) for each in rewrites)


def _nearest(pattern: str, text: str, at: int) -> Iterator[re.Match[str]]:
    found = re.compile(pattern).finditer(text, max(0, at - _NEAR), at + _NEAR)
    return islice(sorted(found, key=lambda each: abs(each.start() - at)), 6)


def _foreign(text: str, first: re.Match[str]) -> Iterator[Repair]:
    """Another language's word: once, and then wherever the declaration goes on to repeat it."""
    word, slip = _FOREIGN[first[0]]
    stop = re.compile(_NEXT_DECLARATION).search(text, first.end(), first.end() + 4 * _NEAR)
    later = re.compile(_WORDS).finditer(text, first.start(), stop.start() if stop else 0)
    edits = []
    for found in [first, *[each for each in later if each[0] == first[0]][1:]]:
        is_tight = word.isalpha() and not found[0].isalpha() and text[found.start() - 1] != " "
        edits.append(Edit(span_of(text, *found.span()), f" {word} " if is_tight else word))
    for some in dict.fromkeys([tuple(edits[:1]), tuple(edits)]):
        yield Repair(slip, edits[0].span, f"write `{word}` in place of `{first[0]}`", some)


def _constructors(text: str, name: str, span: Span) -> Iterator[Repair]:
    """A misspelt constructor reads as a variable, so the usual suggestions leave them out."""
    declared = re.findall(r"(?:[=|]|\bexception)\s*([A-Z][\w']*)", text)
    known = {each.lower(): each for each in [*declared, *_CONSTRUCTORS] if each != name}
    for close in get_close_matches(name.lower()[:100], list(known)[:2000], 2, 0.75):
        slip = f"`{name}` is not defined, but the constructor `{known[close]}` is"
        yield Repair(slip, span, f"write `{known[close]}`", (Edit(span, known[close]),))


def _swallowed_clause(text: str, at: int) -> Iterator[Repair]:
    """In `fun f 0 = case … of … => … | f n = …`, the last clause reads as a rule of `case`."""
    low = max(0, at - 4 * _NEAR)
    if not (bar := re.compile(r"\s*\|[^|]*\Z").search(text, max(0, at - _NEAR), at)):
        return
    closing = Edit(span_of(text, bar.start(), bar.start()), ")")
    place = text.index("|", bar.start())
    for found in [*re.compile(r"\b(case|fn)\b").finditer(text, low, bar.start())][:-4:-1]:
        slip = f"this `|` goes on with the `{found[0]}` before it, and starts no clause of `fun`"
        edits = Edit(span_of(text, found.start(), found.start()), "("), closing
        message = f"put parentheses around the `{found[0]}`"
        yield Repair(slip, span_of(text, place, place + 1), message, edits)
