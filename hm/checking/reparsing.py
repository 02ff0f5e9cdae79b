"""After an edit: which text to parse again, and which of the old phrases stay.

A few phrases are parsed on each side of the edit. If the outermost of them read as they did, the
parser is in the same state there as it would be in the whole text, so all the rest reads as it did
too. The same goes for the items of a module: those far from the edit are blanked out of the text,
and put back into the tree afterwards.
"""

from __future__ import annotations

import operator
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from os.path import commonprefix
from typing import Any, NamedTuple, TypeAlias, cast

from hm import tree
from hm.base.errors import Diagnostic, Span, shifted
from hm.base.frozen import fields, replace
from hm.base.text import offsets
from hm.checking.phrases import Checked
from hm.program import Program
from hm.traversal import EXPRESSIONS, OF_MODULES, moved

_NEIGHBOURS = 3  # an unfinished phrase can take the next in, and be refused at the one after
_MOST_ERRORS = 15  # near the parser's own limit, what it reads depends on all that came before
_DEEPEST = 40  # nodes down from a phrase; a module that lies deeper is parsed whole
_Body: TypeAlias = tree.Structure | tree.SignatureBody


class Change(NamedTuple):
    """The lines from `first` to `last` of the old text differ. Later ones move by `shift`."""

    first: int
    last: int
    shift: int

    def shift_of(self, span: Span | None) -> int:
        return self.shift if span and span.line > self.last else 0


class Splice(NamedTuple):
    """`phrases` replace the old ones from `start` to before `end`."""

    start: int
    end: int
    phrases: Sequence[tree.Phrase]


def change_between(before: str, text: str) -> Change:
    same = _common(before, text)
    tail = _common(before[same:][::-1], text[same:][::-1])
    first = before.count("\n", 0, same) + 1
    last = first + before.count("\n", same, len(before) - tail)
    return Change(first, last, text.count("\n", same, len(text) - tail) - (last - first))


def _common(one: str, other: str) -> int:
    """The length of what both start with."""
    done, step = 0, 4096
    while done < len(one) and one[done : done + step] == other[done : done + step]:
        done += step
    rest = commonprefix([one[done : done + step], other[done : done + step]])
    return min(len(one), len(other), done + len(rest))


def compared(
    done: Sequence[Checked], phrases: Sequence[tree.Phrase], change: Change
) -> tuple[list[Splice], list[Checked]]:
    """How the `phrases` of a whole new parse differ from the old ones, and those with twins."""
    done = list(done)
    places: dict[Span | None, deque[int]] = {}
    for index, old in enumerate(done):
        span = old.span and old.span.shifted(change.shift_of(old.span))
        places.setdefault(span, deque()).append(index)
    splices, start, new = [], 0, list[tree.Phrase]()
    for phrase in phrases:
        index = places[phrase.span].popleft() if places.get(phrase.span) else -1
        if index >= start and _is_same(phrase, done[index], change):
            splices += [Splice(start, index, new)] if new or start < index else []
            start, new = index + 1, []
            if done[index].twin is not phrase:
                done[index] = replace(done[index], twin=phrase)
        else:
            new.append(phrase)
    splices.append(Splice(start, len(done), new))
    return [s._replace(phrases=_sharing(s.phrases, done[s.start : s.end])) for s in splices], done


def _is_same(phrase: tree.Phrase, old: Checked, change: Change) -> bool:
    if phrase is old.twin:
        return not change.shift_of(old.span)
    moved = replace(old, shift=old.shift + change.shift_of(old.span))
    return phrase.span == moved.span and phrase == moved.placed()


def reparsed(
    old: Program, done: Sequence[Checked], text: str, change: Change
) -> tuple[Splice, tuple[Diagnostic, ...]] | None:
    """What replaces the phrases near a change, and all that the parser has to say of `text`."""
    if not done or not done[0].phrase.span or len(old.diagnostics) > _MOST_ERRORS:
        return None
    if any(old.language.parse_part("", 1, each) is None for each in (old.text or "", text)):
        return None
    blanks = _Blanks(change, old.diagnostics)
    found = _reparsed(old, done, text, change, blanks)
    return found or (_reparsed(old, done, text, change, None) if blanks.spans else None)


def _reparsed(
    old: Program, done: Sequence[Checked], text: str, change: Change, blanks: _Blanks | None
) -> tuple[Splice, tuple[Diagnostic, ...]] | None:
    def span(index: int) -> Span:
        return cast("Span", done[index].span)

    before = old.text or ""
    above, below = _anchors(len(done), span, lambda index: done[index].phrase, change)
    start, end = above or 0, len(done) if below is None else below + 1
    near = deque([blanks.hollowed(c) if blanks else c for c in done[start:end]])
    top = span(start) if above is not None else Span(1, 1, 1, 1)
    bottom = None if below is None else span(below).shifted(change.shift)

    def offset(place: Span, side: int) -> int:
        return offsets(before, place)[side] + (len(text) - len(before)) * (place[0] > change.last)

    pieces, at = [" " * (top.column - 1)], offsets(before, top)[0]
    for blank in sorted(blanks.spans if blanks else ()):
        lines = blank.end_line - blank.line
        filling = "\n" * lines + " " * (blank.end_column - (1 if lines else blank.column))
        pieces += text[at : offset(blank, 0)], filling
        at = offset(blank, 1)
    pieces.append(text[at : None if below is None else offset(span(below), 1)])
    part = old.language.parse_part("".join(pieces), top.line, text)
    if not (part and part.phrases) or len(old.diagnostics) + len(part.diagnostics) > _MOST_ERRORS:
        return None
    if above is not None and not _is_at(part.phrases[0], top):
        return None
    places = [d.span or top for d in part.diagnostics]
    if bottom and not (
        _is_at(part.phrases[-1], bottom) and all(p[2:] <= bottom[:2] for p in places)
    ):
        return None
    # The neighbours that came out as they were need not be inferred again.
    phrases = deque(part.phrases)
    while phrases and near and span(start).end_line < change.first:
        if not _is_same(phrases[0], near[0], change):
            break
        start, _, _ = start + 1, phrases.popleft(), near.popleft()
    while phrases and near and span(end - 1).line > change.last:
        if not _is_same(phrases[-1], near[-1], change):
            break
        end, _, _ = end - 1, phrases.pop(), near.pop()
    whole = blanks.filled(phrases, done[start:end]) if blanks else [*phrases]
    if whole is None:
        return None
    placed = [(d, d.span) for d in old.diagnostics if d.span]
    earlier = [d for d, place in placed if above is not None and place < top]
    later = [d for d, place in placed if below is not None and place[:2] >= span(below)[2:]]
    # Two syntax errors may be halves of one thing, such as a block's opening and its far `end`.
    far = _syntax_errors([*earlier, *later])
    if far and _syntax_errors([*old.diagnostics, *part.diagnostics]) > far:
        return None
    diagnostics = (*earlier, *part.diagnostics, *[shifted(d, change.shift) for d in later])
    return Splice(start, end, _sharing(whole, done[start:end])), diagnostics


def _syntax_errors(diagnostics: Iterable[Diagnostic]) -> int:
    return sum(each.code == "syntax" for each in diagnostics)


def _is_at(phrase: tree.Phrase, span: Span | None) -> bool:
    return phrase.span == span and type(phrase) is not tree.Broken


def _anchors(
    count: int, span: Callable[[int], Span], phrase: Callable[[int], tree.Phrase], change: Change
) -> tuple[int | None, int | None]:
    """On each side of a change, the last of a few declarations in a row that have no error."""

    def anchor(outwards: range) -> int | None:
        run = 0
        for index in outwards:
            kind = type(phrase(index))
            run = 0 if kind is tree.Broken or kind in EXPRESSIONS else run + 1
            if run == _NEIGHBOURS:
                return index
        return None

    low = bisect_left(range(count), change.first, key=lambda i: span(i).end_line)
    high = bisect_right(range(count), change.last, key=lambda i: span(i).line)
    return anchor(range(low - 1, -1, -1)), anchor(range(high, count))


def _with_bodies(node: Any, change: Callable[[_Body], _Body], depth: int = 0) -> Any:
    """`node` with the `change` of each structure or signature in it, the innermost first."""
    if type(node) is tuple or (type(node) in OF_MODULES and depth < _DEEPEST):
        parts = [_with_bodies(part, change, depth + 1) for part in fields(node)]
        if any(map(operator.is_not, parts, fields(node))):
            node = tuple(parts) if type(node) is tuple else type(node)(*parts)
    return change(node) if isinstance(node, _Body) and node.span else node


def _sharing(phrases: Iterable[tree.Phrase], old: Sequence[Checked]) -> list[tree.Phrase]:
    """`phrases` with the old node for each definition in their modules that is as it was, since
    that is what its memo is known by.
    """
    known = {m.reads.phrase.span: m.reads.phrase for c in old for m in (c.memos or {}).values()}

    def shared(body: _Body) -> _Body:
        pairs = [(item, known.get(item.span)) for item in body.items]
        items = [was if was and (was is item or was == item) else item for item, was in pairs]
        return replace(body, items=tuple(items))

    return [_with_bodies(phrase, shared) if known else phrase for phrase in phrases]


class _Gap(NamedTuple):
    """A body has lost its items `before` and `after` those that it has `kept`."""

    before: tuple[tree.Phrase, ...]
    kept: tuple[tree.Phrase, ...]
    after: tuple[tree.Phrase, ...]
    span: Span
    shift: int  # how far all these spans are out of date


class _Blanks:
    """The stretches of the old text that are left out, as their `spans`."""

    def __init__(self, change: Change, said: Sequence[Diagnostic]) -> None:
        self._change, self._said = change, [d.span for d in said if d.span]
        self._gaps: dict[int, list[_Gap]] = {}  # by the identity of a checked phrase
        self.spans: list[Span] = []

    def hollowed(self, checked: Checked) -> Checked:
        gaps = self._gaps[id(checked)] = []
        return replace(checked, phrase=self._hollow(checked.phrase, checked.shift, gaps, 0))

    def _hollow(self, node: Any, shift: int, gaps: list[_Gap], depth: int) -> Any:
        if type(node) not in OF_MODULES or depth > _DEEPEST:
            return node
        if not isinstance(node, _Body):
            return type(node)(*[self._hollow(f, shift, gaps, depth + 1) for f in fields(node)])
        items, (first, last, _) = node.items, self._change
        if not (node.span and items and all(item.span for item in items)):
            return node

        def span(index: int) -> Span:
            return cast("Span", items[index].span).shifted(shift)

        whole, start, end = node.span.shifted(shift), len(items), len(items)
        if whole.line <= last and first <= whole.end_line:
            above, below = _anchors(len(items), span, items.__getitem__, self._change)
            start, end = above or 0, len(items) if below is None else below + 1
        runs = [run for run in (range(start), range(end, len(items))) if run]
        spans = [Span(*span(run[0])[:2], *span(run[-1])[2:]) for run in runs]
        if any(
            s.line <= d.end_line + 1 and d.line <= s.end_line + 1 for s in spans for d in self._said
        ):
            start, end, spans = 0, len(items), []
        self.spans += spans
        if spans:
            gaps.append(_Gap(items[:start], items[start:end], items[end:], node.span, shift))
        kept = [self._hollow(item, shift, gaps, depth + 1) for item in items[start:end]]
        return replace(node, items=tuple(kept))

    def filled(
        self, phrases: Iterable[tree.Phrase], old: Sequence[Checked]
    ) -> list[tree.Phrase] | None:
        """`phrases` with what was left out of the `old` ones, or `None` if some has no place."""
        waiting = {
            self._moved(gap.span, gap.shift)[:2]: gap for c in old for gap in self._gaps[id(c)]
        }

        def fill(body: _Body) -> _Body:
            assert body.span is not None
            gap = waiting.get(body.span[:2])
            if gap is None or not self._fits(body, gap):
                return body
            del waiting[body.span[:2]]
            before, after = (
                [self._placed(item, gap.shift) for item in run] for run in (gap.before, gap.after)
            )
            return replace(body, items=(*before, *body.items, *after))

        whole = [_with_bodies(phrase, fill) for phrase in phrases]
        return None if waiting else whole

    def _fits(self, body: _Body, gap: _Gap) -> bool:
        """Whether the items next to those that were left out are where they were."""
        assert body.span is not None
        if not (gap.kept and body.items):
            return not (gap.kept or body.items) and body.span == self._moved(gap.span, gap.shift)
        first, last = (self._moved(gap.kept[i].span, gap.shift) for i in (0, -1))
        end = gap.span.shifted(gap.shift + self._change.shift)[2:]
        return (not gap.before or _is_at(body.items[0], first)) and (
            not gap.after or (_is_at(body.items[-1], last) and body.span[2:] == end)
        )

    def _moved(self, span: Span | None, shift: int) -> Span:
        now = cast("Span", span).shifted(shift)
        return now.shifted(self._change.shift_of(now))

    def _placed(self, item: tree.Phrase, shift: int) -> tree.Phrase:
        return moved(item, shift + self._change.shift_of(item.span and item.span.shifted(shift)))
