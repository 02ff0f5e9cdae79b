"""Slips of syntax, found by a search: small edits of the tokens that let the parser get further.

hm then tries each on the whole text, and keeps one after which the program type-checks.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from hm import Diagnostic, Edit, Error, Span
from hm.advice import Repair, offsets, span_of
from parser.front_end import Setting
from parser.lalr import Unexpected
from parser.ml import FRONT_END
from parser.ml.adviser import misreadings
from parser.tokens import Token, token_of

_REACH = 1500  # characters on each side of the error
_MOST_TRIED = 400
_FURTHER = 12  # tokens past the error that an edit must let the parser read

# What beginners leave out, likeliest first, and what they write in place of something else.
_LEFT_OUT = "| in ) ] with then -> = ;; done end do of } |] ; fun".split()
_MISTAKEN = {
    "fun": ["function"],
    "function": ["fun"],
    "fn": ["fun"],
    ",": ["*", ";"],
    ";": ["in", ",", ";;"],
    ";;": ["in", ";"],
    "in": [";;"],
    "=": ["->", ":", "of"],
    "=>": ["->"],
    "->": ["="],
    "==": ["="],
    ":": ["::", "=", "of"],
    "of": ["with"],
    "||": ["|"],
    "and": ["&&"],
    "elif": ["else if"],
    "elseif": ["else if"],
    ")": ["]"],
    "]": [")"],
}
_SPARE = frozenset("try in rec let end done then else do with fun | ; ;; , ( ) ] =".split())
_WHY = {
    ("fun", "function"): "`fun` takes only one case; `function` takes several",
    (",", "*"): misreadings.COMMA_IN_TYPE,
    ("rec", ""): "`rec` is written only once, after the first `let`",
    ("try", ""): "this `try` has no `with`",
    ("in", ";;"): "a definition at the top level has no `in`",
    (";", "in"): "a local `let` needs `in`, not `;`",
    ("", "|"): "a `|` is missing before this case",
    ("", "in"): "an `in` is missing after this local definition",
}
_ENDS = frozenset("NAME QUALIFIED CONSTRUCTOR CONSTANT BOOLEAN ) ] |] } end done".split())
_NEEDS_PARENTHESES = frozenset("fun function if match let try lazy assert -".split())
_NAMING = ("|", "module", "exception")  # a capital follows these in a declaration
_DEFINING = r"(?m)^(?:let|type|module|exception|open)\b"


class _Change(NamedTuple):
    """Write `new` in place of the token numbered `at` if it `replaces`, and else before it."""

    at: int
    new: str
    replaces: bool = False


class _Phrase:
    """The tokens around an error, from the start of its top-level definition."""

    def __init__(self, text: str, place: Span) -> None:
        self.text, self.start = text, offsets(text, place)[0]
        starts = [
            m.start()
            for m in re.compile(_DEFINING).finditer(text, max(0, self.start - _REACH), self.start)
        ]
        self.tokens: list[Token] = []
        for first in [*starts[:-4:-1], text.rfind("\n", 0, max(0, self.start - _REACH)) + 1]:
            setting = Setting(first_line=text.count("\n", 0, first) + 1)
            self.goal, *self.tokens, _ = FRONT_END.tokens(
                "PROGRAM", text[first : self.start + _REACH], setting
            )
            self.refused = sum(token.span[:2] < place[:2] for token in self.tokens)
            self.is_seen = self.read([]) == self.refused  # else it started inside a definition
            if self.is_seen:
                break
        self.words = [text[slice(*offsets(text, token.span))] for token in self.tokens]

    def read(self, changes: Sequence[_Change]) -> int:
        """How many of the tokens the parser takes with `changes` made; one more if it accepts."""
        numbered: list[tuple[int, Token]] = list(
            enumerate(self.tokens[: self.refused + _FURTHER + 1])
        )
        for index, new, replaces in sorted(changes, reverse=True):
            _, *added, _ = FRONT_END.tokens("PROGRAM", new, Setting())
            numbered[index : index + replaces] = [(index, token) for token in added]
        end = token_of("$end", None, self.goal.span)
        try:
            FRONT_END.grammar.parse(chain([self.goal], [token for _, token in numbered], [end]))
        except Unexpected as stop:
            return next(
                (i for i, token in numbered if token is stop.token),
                min(len(self.tokens), self.refused + _FURTHER + 1),
            )
        except Error:
            return 0
        return len(self.tokens) + 1

    def gets_further(self, changes: Sequence[_Change]) -> bool:
        return not self.is_seen or self.read(changes) > min(
            self.refused + _FURTHER, len(self.tokens)
        )

    def starts_line(self, index: int) -> bool:
        return (
            0 < index < len(self.tokens)
            and self.tokens[index - 1].span.end_line < self.tokens[index].span.line
        )

    def edit(self, change: _Change) -> Edit:
        index, new, replaces = change
        if replaces:
            needs_space = self.words[index] in (";", ",") and (new.isalpha() or new == "*")
            return Edit(self.tokens[index].span, " " * needs_space + new)
        if (new in ("|", "(", "fun") and index < len(self.tokens)) or not index:
            at = self.tokens[index].span[:2]
            return Edit(Span(*at, *at), new + " " * (new != "("))
        at = self.tokens[index - 1].span[2:]
        is_tight = index < len(self.tokens) and self.tokens[index].span[:2] == at
        return Edit(
            Span(*at, *at), new if new in (")", "]", ";", ";;") else f" {new}" + " " * is_tight
        )

    def repair(self, changes: Sequence[_Change]) -> Repair:
        index, new, replaces = changes[0]
        old, edits = self.words[index] if replaces else "", tuple(map(self.edit, changes))
        place = self.tokens[
            index
            if replaces or (new in ("|", "(") and index < len(self.tokens))
            else max(0, index - 1)
        ].span
        if new == "(":
            slip, advice = "this needs parentheses around it", "add them"
        elif old.islower() and new == old.capitalize():
            slip, advice = f"`{old}` must start with a capital here", f"write `{new}` for it"
        elif old and new.strip("_").lower() == old.lower():
            why = (
                "cannot be a name, since it is a keyword" if old.islower() else misreadings.CAPITAL
            )
            slip = f"`{old}` {why}"
            advice = f"write `{new}` for it"
        elif not old:
            slip, advice = (
                f"`{new}` is missing after `{self.words[max(0, index - 1)][:30]}`",
                f"add `{new}`",
            )
        elif not new:
            slip, advice = f"this `{old}` does not belong here", f"take out `{old}`"
        else:
            slip, advice = (
                f"`{new}` is needed here, not `{old}`",
                f"write `{new}` in place of `{old}`",
            )
        return Repair(_WHY.get((old, new), slip), place, advice, edits)

    def changes(self) -> Iterator[list[_Change]]:
        """The edits worth trying, likeliest first."""
        at, words = self.refused, self.words
        back = range(min(at, len(words) - 1), -1, -1)
        breaks = [i for i in back if self.starts_line(i) and i != at][:5]
        yield from self._renamings(back[:8])
        for i in breaks[:1] if words[at : at + 1] == ["->"] else ():
            yield from ([_Change(i, "|")], [_Change(j, "|") for j in self._lines_like(i)])
        yield from ([_Change(i, ";;")] for i in breaks[:1] if self.tokens[i].span.column == 1)
        if words[at - 1 : at + 1] == [";", "else"]:
            yield [_Change(at - 1, "", True)]
        for i in back[:2]:
            yield from ([_Change(i, new, True)] for new in _MISTAKEN.get(words[i], ()))
        yield from (
            [_Change(i, "*", True) for i in back if words[i] == ","][:n]
            for n in (2, 3)
            if "," in words
        )
        yield from ([_Change(at, new)] for new in ("then", "with", "->", "do", "="))
        yield from () if self.starts_line(at) else self._parentheses()
        yield from (
            [_Change(at, new)]
            for new in _LEFT_OUT
            if new != "in" or not self.starts_line(at) or self.tokens[at].span.column > 1
        )
        yield from self._parentheses() if self.starts_line(at) else ()
        yield from ([_Change(i, "", True)] for i in back[:2] if words[i] in _SPARE)
        for i in back[2:80]:
            if words[i] in ("fun", "fn", "elif", "elseif") or self.starts_line(i + 1) or at - i < 8:
                yield from ([_Change(i, new, True)] for new in _MISTAKEN.get(words[i], ()))
        yield from ([_Change(i, new)] for i in breaks for new in _LEFT_OUT[:9])
        yield from (
            [_Change(i, "", True)]
            for i in back[2:]
            if words[i] == "try" or (words[i] in _SPARE and self.starts_line(i + 1))
        )
        yield from ([_Change(i, new)] for i in back[1:12] for new in _LEFT_OUT)

    def _lines_like(self, index: int) -> list[int]:
        """The tokens from `index` on that start a line in the same column, and are no `|`."""
        column, later = self.tokens[index].span.column, range(index, len(self.tokens))
        aligned = [i for i in later if self.starts_line(i) and self.tokens[i].span.column == column]
        return [i for i in aligned if self.words[i] != "|"]

    def _renamings(self, indices: range) -> Iterator[list[_Change]]:
        """A name that is a keyword, or starts in the wrong case, is changed wherever it stands."""
        for i in indices:
            word, before = self.words[i], self.words[i - 1] if i else ""
            is_keyword = (
                word.isalpha()
                and self.tokens[i].type == word
                and i == self.refused
                and word not in _SPARE
            )
            is_capital = self.tokens[i].type == "CONSTRUCTOR" and before in (
                "let",
                "rec",
                "and",
                "type",
            )
            is_small = self.tokens[i].type == "NAME" and i == self.refused and before in _NAMING
            if is_keyword or is_capital or is_small:
                new = f"{word}_" if is_keyword else word[0].swapcase() + word[1:]
                yield [
                    _Change(j, new, True)
                    for j in range(i, len(self.words))
                    if self.words[j] == word
                ]

    def _parentheses(self) -> Iterator[list[_Change]]:
        """Around what was refused, or around the steps between a `then` and a refused `else`."""
        at, words = self.refused, self.words
        ends = [i + 1 for i in range(at, min(len(words), at + 30)) if self.tokens[i].type in _ENDS]
        if words[at : at + 1] == ["else"]:
            thens = [i for i in range(at) if words[i] == "then"][:-3:-1]
            yield from ([_Change(i + 1, "("), _Change(at, ")")] for i in thens)
        elif at < len(words) and words[at] in _NEEDS_PARENTHESES:
            yield from ([_Change(at, "("), _Change(end, ")")] for end in ends)
        elif ends and at and self.tokens[at - 1].type in _ENDS:  # as in `f Some x y`
            yield from (
                [_Change(i, "("), _Change(end, ")")]
                for i in (at - 1, at - 2)
                if i >= 0
                for end in ends[:6]
            )


def repairs(text: str, error: Diagnostic) -> Iterator[Repair]:
    if error.span is None:
        return
    start, _ = offsets(text, error.span)
    if error.code != "syntax":
        yield from misreadings.repairs(text, error, error.span)
        return
    for found in re.compile(r"\(\*\.?\)").finditer(text, max(0, start - _REACH), start + 4):
        spaced = Edit(span_of(text, *found.span()), f"( {found[0][1:-1]} )")
        yield Repair("`(*` opens a comment", spaced.span, f"write `{spaced.text}`", (spaced,))
    if note := next((n for n in error.notes if n.startswith("it looks like")), None):
        yield Repair(
            None, error.span, "type it in plain characters", (Edit(error.span, note.split("`")[1]),)
        )
    phrase = _Phrase(text, error.span)
    for changes in islice(phrase.changes(), _MOST_TRIED if phrase.tokens else 0):
        if changes and phrase.gets_further(changes):
            yield phrase.repair(changes)
