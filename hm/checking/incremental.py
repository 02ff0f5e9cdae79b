"""After an edit: which phrases to parse again, and which to infer again."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable, Sequence
from itertools import takewhile
from os.path import commonprefix
from typing import NamedTuple, cast

from hm import tree
from hm.base.errors import Diagnostic, Span, shifted
from hm.base.frozen import replace
from hm.base.text import offsets, source_lines
from hm.checking.phrases import Checked, Checker
from hm.engine.descriptions import same_meaning, tables
from hm.engine.environment import Environment, adding
from hm.engine.stamps import stamp
from hm.program import Language, Program
from hm.types.schemes import free_variables

_NEIGHBOURS = 3  # an unfinished phrase can take the next in, and be refused at the one after
_MOST_ERRORS = 15  # near the parser's own limit, what it reads depends on all that came before
_EVERYTHING = ""  # a name that every phrase is taken to use
_FAR_REACHING = tree.Open | tree.ClassDefinition | tree.InstanceDefinition | tree.Forward
_LISTS = frozenset(["::", "[]"])  # a list literal uses these without naming them


class Splice(NamedTuple):
    """`phrases` replace the old ones from `start` to before `end`. The rest move by `shift`."""

    start: int
    end: int
    phrases: Sequence[tree.Phrase]
    shift: int
    diagnostics: tuple[Diagnostic, ...]


def reparsed(old: Program, done: Sequence[Checked], text: str) -> Splice | None:
    """Parse what has changed, with some definitions on each side.

    If the outermost of those read as they did, the parser is in the same state there as it would
    be in the whole text, so all the rest reads as it did too.
    """
    before = old.text or ""
    if not done or not done[0].phrase.span or len(old.diagnostics) > _MOST_ERRORS:
        return None
    if any(old.language.parse_part("", 1, each) is None for each in (before, text)):
        return None
    same = _common(before, text)
    tail = _common(before[same:][::-1], text[same:][::-1])
    first, last = before.count("\n", 0, same) + 1, before.count("\n", 0, len(before) - tail) + 1
    shift = text.count("\n", same, len(text) - tail) - (last - first)

    def span(index: int) -> Span:
        return cast("Span", done[index].span)

    indices = range(len(done))
    low = bisect_left(indices, first, key=lambda i: span(i).end_line)
    high = bisect_right(indices, last, key=lambda i: span(i).line)
    start, end = _anchor(done, range(low - 1, -1, -1)), _anchor(done, range(high, len(done)))
    top = span(start) if start is not None else Span(1, 1, 1, 1)
    begin = offsets(before, top)[0]
    finish = len(text) if end is None else offsets(before, span(end))[1] + len(text) - len(before)
    part = old.language.parse_part(
        " " * (top.column - 1) + text[begin:finish],
        top.line,
        text,
    )
    if (
        part is None
        or not part.phrases
        or len(old.diagnostics) + len(part.diagnostics) > _MOST_ERRORS
    ):
        return None
    bottom = None if end is None else span(end).shifted(shift)
    for anchor, phrase in (
        (top if start is not None else None, part.phrases[0]),
        (bottom, part.phrases[-1]),
    ):
        if anchor and (phrase.span != anchor or type(phrase) is tree.Broken):
            return None
    places = [d.span or top for d in part.diagnostics]
    if bottom and any(place[2:] > bottom[:2] for place in places):
        return None
    diagnostics = (
        *[d for d in old.diagnostics if d.span and d.span < top and start is not None],
        *part.diagnostics,
        *[
            shifted(d, shift)
            for d in old.diagnostics
            if d.span and end is not None and d.span[:2] >= span(end)[2:]
        ],
    )
    # The neighbours that came out as they were need not be inferred again.
    start, end, phrases = start or 0, len(done) if end is None else end + 1, deque(part.phrases)
    while phrases and start < low and _is_same(phrases[0], done[start], 0):
        start, _ = start + 1, phrases.popleft()
    while phrases and end > high and _is_same(phrases[-1], done[end - 1], shift):
        end, _ = end - 1, phrases.pop()
    return Splice(start, end, phrases, shift, diagnostics)


def _common(one: str, other: str) -> int:
    """The length of what both start with."""
    done, step = 0, 4096
    while done < len(one) and one[done : done + step] == other[done : done + step]:
        done += step
    return min(
        len(one),
        len(other),
        done + len(commonprefix([one[done : done + step], other[done : done + step]])),
    )


def _anchor(done: Sequence[Checked], outwards: range) -> int | None:
    """The last of a few definitions in a row that were read without an error."""
    run = 0
    for index in outwards:
        run = run + 1 if type(done[index].phrase) in (tree.Definition, tree.TypeDefinition) else 0
        if run == _NEIGHBOURS:
            return index
    return None


def _is_same(phrase: tree.Phrase, old: Checked, shift: int) -> bool:
    moved = replace(old, shift=old.shift + shift)
    return phrase.span == moved.span and phrase == moved.placed()


def rechecked(
    done: Sequence[Checked],
    splice: Splice,
    checker: Checker,
    text: str,
    edit: int,
    start: Environment,
) -> tuple[list[Checked], int]:
    """Each phrase of the new text, and how many had to be inferred."""
    new = list(done[: splice.start])
    environment = new[-1].after if new else start
    # What is inferred now must share no variable or stamp with what is kept.
    supply = start.supply._replace(origin=stamp(text, edit)).at_least(
        max([c.after.supply.variable for c in done])
    )
    changed: set[str] = set()
    weak_changed, inferred, lines = False, 0, source_lines(text)

    def again(phrases: Iterable[tree.Phrase], old: Sequence[Checked]) -> None:
        nonlocal environment, supply, weak_changed, inferred
        count = len(new)
        for phrase in takewhile(lambda _: not checker.stopped, phrases):
            new.append(checker.check(phrase, replace(environment, supply=supply)))
            environment, inferred = new[-1].after, inferred + 1
            supply = environment.supply
        changed.update(_differences(old, new[count:], checker.program.language))
        for c in (*old, *new[count:]):
            # Which types a weak variable may become depends on those declared before it.
            declares_types = c.after.declarations is not c.before.declarations
            weak_changed |= declares_types or (c.is_weak and not c.failure)

    again(splice.phrases, done[splice.start : splice.end])
    for old in done[splice.end :]:
        if checker.stopped:
            break
        old = replace(old, shift=old.shift + splice.shift) if splice.shift else old
        if not (changed or weak_changed):  # its environments are as good as new
            new.append(old)
            continue
        first, _, final, _ = cast("Span", old.phrase.span)
        written = "\n".join(lines[first + old.shift - 1 : final + old.shift])
        if (
            (weak_changed and (old.is_weak or _has_free_variables(old)))
            or old.holes
            or environment.hidden
            or _mentions(written, changed)
        ):
            again([old.placed()], [old])
        elif isinstance(old.phrase, tree.Open):  # it declares nothing, but brings names in
            new.append(checker.check(old.placed(), replace(environment, supply=supply)))
            environment = new[-1].after
        else:
            before, environment = environment, adding(environment, old.items)
            if old.is_weak and not weak_changed:
                environment = replace(environment, solutions=old.after.solutions)
            new.append(replace(old, before=before, after=environment))
    if new and (last := new[-1].after).supply.variable < supply.variable:
        new[-1] = replace(
            new[-1], after=replace(last, supply=last.supply.at_least(supply.variable))
        )
    return new, inferred


def _mentions(text: str, names: set[str]) -> bool:
    """Whether one of `names` stands in `text`, other than inside a longer word."""
    return any(
        name in text and (not name.isalnum() or re.search(rf"(?<![^\W\d]){name}(?![^\W_])", text))
        for name in names
    )


def _has_free_variables(checked: Checked) -> bool:
    return any(map(free_variables, checked.schemes()))


def _differences(old: Sequence[Checked], new: Sequence[Checked], language: Language) -> set[str]:
    """How a text spells the names whose meanings differ after the `new` and the `old` phrases."""
    if any(isinstance(c.phrase, _FAR_REACHING) for c in (*old, *new)):
        return {_EVERYTHING}
    before, after = (tables([item for c in each for item in c.items]) for each in (old, new))
    names = {name for table in (*before[1:], *after[1:]) for name in map(str, table)}
    for name in before.entries.keys() | after.entries.keys():
        one, other = before.entries.get(name), after.entries.get(name)
        if not (one and other and same_meaning(one, other)):
            names.add(name)
    return {_EVERYTHING} if names & _LISTS else {language.spelling(n) or _EVERYTHING for n in names}
