"""Plant one slip at a known place in a well-typed program.

It uses only hm's public names, and shares no code with the guesses that undo slips.
"""

from __future__ import annotations

import random
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import hm
from hm import tree
from parser import parse, syntax_of

_LONGEST = 9000  # characters; of a longer file, the start is used
_SWAPS = {
    "ml": "+:+. +.:+ -:-. -.:- *:*. *.:* /:/. /.:/ +:^ ^:+ ^:@ @:^ @::: :=:= &&:+ =:+ <:-",
    "plai": "+:string-append cons:append append:cons =:symbol=? symbol=?:= first:rest rest:first",
    "eopl": "zero?:minus -:equal? car:cdr cdr:car",
}
_CONSTANTS = {
    "ml": ["0", "1", "1.0", '"a"', "'a'", "true", "[]", "()"],
    "plai": ["0", '"a"', "'a", "#t", "empty"],
    "eopl": ["0", "true"],
}
_UNARY = {
    "deref": r"!|unbox|deref\(\)",
    "wrapper": r"some|box|ref|newref\(\)",
    "conversion": r"\w+_of_\w+|float|Char\.(code|chr)|\w+\.(to|of)_\w+|.+->.+|Lazy\.force",
}


class Slip(NamedTuple):
    """`source` is `original` with a slip, which is in the expression from `start` to `end`."""

    kind: str
    syntax: str
    original: str
    source: str
    start: int
    end: int
    is_lossless: bool


_Change = tuple[str, tuple[int, int], tuple[int, int], str, bool]
"""Its kind, the expression, the part of it to replace, the text, and whether nothing is lost."""


def programs(folder: Path) -> Iterator[tuple[str, str]]:
    """The syntax and text of each distinct well-typed program in `folder`."""
    seen = set()
    for file in sorted(path for path in folder.rglob("*") if path.is_file()):
        if file.suffix not in (".ml", ".rkt", ".scm") or file.stat().st_size > 200_000:
            continue
        whole = file.read_bytes().decode("utf-8", "replace").replace("\r\n", "\n")
        is_own = file.suffix == ".ml" or whole.startswith("#lang plai")
        quoted = [
            ("eopl", s) for s in re.findall(r'"([^"]*)"', whole) if "proc" in s and len(s) > 60
        ]
        for syntax, text in [(str(syntax_of(file.name)), _start_of(whole))] if is_own else quoted:
            key = "".join(text.split())
            if key not in seen and len(key) > 40 and is_accepted(text, syntax):
                seen.add(key)
                yield syntax, text


def _start_of(text: str) -> str:
    ends = [found.start() for found in re.finditer(r"\n(?=let |module |\(define)", text[:_LONGEST])]
    return text[: ends[-1] + 1] if len(text) > _LONGEST and ends else text


def mode_of(syntax: str) -> hm.Mode:
    return hm.Mode.RELAXED if syntax == "ml" else hm.Mode.POLY


def is_accepted(text: str, syntax: str) -> bool | None:
    """`None` if it does not even parse."""
    try:
        hm.infer(parse(text, syntax), mode=mode_of(syntax), limits=hm.Limits(blame_work=0))
    except hm.Error as error:
        return False if isinstance(error, hm.TypeCheckError) else None
    return True


def plant(syntax: str, text: str, dice: random.Random, most: int) -> Iterator[Slip]:
    """Up to `most` slips, each of which makes the program ill typed. Kinds take turns."""
    by_kind: defaultdict[str, list[_Change]] = defaultdict(list)
    for change in dict.fromkeys(_Planter(syntax, text, dice).changes()):
        by_kind[change[0]].append(change)
    for changes in by_kind.values():
        dice.shuffle(changes)
    for _ in range(4 * most):
        if not (most and (kinds := [kind for kind, changes in by_kind.items() if changes])):
            return
        kind, (start, end), (first, last), new, is_lossless = by_kind[dice.choice(kinds)].pop()
        source = text[:first] + new + text[last:]
        if is_accepted(source, syntax) is False:
            most -= 1
            yield Slip(
                kind, syntax, text, source, start, end + len(source) - len(text), is_lossless
            )


class _Planter:
    def __init__(self, syntax: str, text: str, dice: random.Random) -> None:
        self.syntax, self.text, self.dice = syntax, text, dice
        self.swaps = [re.findall(r"(.[^:]*):(.+)", pair)[0] for pair in _SWAPS[syntax].split()]

    def at(self, node: tree.Node, grouped: bool = False) -> tuple[int, int]:
        start, end = hm.advice.offsets(self.text, node.span) if node.span else (0, 0)
        while (
            grouped
            and self.syntax == "ml"
            and self.text[start - 1 : start] + self.text[end : end + 1] == "()"
        ):
            start, end = start - 1, end + 1
        return start, end

    def source(self, node: tree.Node, grouped: bool = True) -> str:
        return self.text[slice(*self.at(node, grouped))]

    def changes(self) -> Iterator[_Change]:
        for phrase in parse(self.text, self.syntax).phrases:
            nodes = [node for node in hm.walk(phrase) if node.span]
            local = [
                node
                for node in nodes
                if isinstance(node, tree.VarPattern) and self.source(node, False) == node.name
            ]
            for node in nodes:
                yield from self._of(node, local)

    def _of(self, node: tree.Node, local: list[tree.VarPattern]) -> Iterator[_Change]:
        whole, text = self.at(node), self.source(node, False)
        match node:
            case tree.Literal():
                yield "literal", whole, whole, self.dice.choice(_CONSTANTS[self.syntax]), False
                if self.syntax == "ml" and (number := re.fullmatch(r"(\d+)(\.0?)?", text)):
                    yield "literal", whole, whole, number[1] + "." * (not number[2]), True
                if self.syntax == "ml" and re.fullmatch(r"'\w'|\"\w\"", text):
                    yield "literal", whole, whole, text.translate({34: 39, 39: 34}), True
            case tree.Var(name) if text == name and name in [each.name for each in local]:
                earlier = [
                    each.name for each in local if self.at(each) < whole and each.name != "function"
                ]
                yield "name", whole, whole, self.dice.choice(earlier[-6:] or [name]), False
            case tree.Collection((only,), False) if only.span:
                yield (
                    "wrapper",
                    self.at(node, True),
                    whole,
                    self.source(only)
                    if " " not in text or self.syntax != "ml"
                    else f"({self.source(only, False)})",
                    True,
                )
            case tree.Collection((_, _, *_) as items) if self.syntax == "ml":
                opening, closing = ("[|", "|]") if node.mutable else ("[", "]")
                yield (
                    "commas",
                    whole,
                    whole,
                    opening + ", ".join(map(self.source, items)) + closing,
                    True,
                )
            case tree.Construct("::", (head, tail)) if self.syntax == "ml":
                yield (
                    "operator",
                    whole,
                    (self.at(head, True)[1], self.at(tail, True)[0]),
                    " @ ",
                    True,
                )
                yield from self._parentheses(node, node.arguments)
            case tree.Construct(name, (only,)) if only.span and not name.endswith("built-in"):
                yield "wrapper", self.at(node, True), whole, self.source(only), True
                yield from self._parentheses(node, node.arguments)
            case tree.Apply(function, arguments) if function.span and all(
                a.span for a in arguments
            ):
                yield from self._of_call(node)
                yield from self._parentheses(node, arguments)
            case tree.Definition(recursive=True) | tree.Let(recursive=True) if text.startswith(
                "let rec "
            ):
                yield "rec", whole, (whole[0], whole[0] + 7), "let", True

    def _of_call(self, call: tree.Apply) -> Iterator[_Change]:
        whole, given, name = self.at(call, True), call.arguments, getattr(call.function, "name", "")
        for old, new in self.swaps:
            if old == self.source(call.function, False):
                yield "operator", whole, self.at(call.function), new, True
        if not given or self.at(given[0]) < self.at(call.function):
            return
        for kind, pattern in _UNARY.items():
            if len(given) == 1 and re.fullmatch(pattern, name):
                yield kind, whole, self.at(call), self.source(given[0]), True
        places = [self.at(each, True) for each in given]
        for (a, b), (c, d) in pairwise(places):
            yield "swapped", whole, (a, d), self.text[c:d] + self.text[b:c] + self.text[a:b], True
            yield "missing", whole, self.dice.choice([(a, c), (b, d)]), "", False
        if self.syntax == "ml" and given[1:]:
            tupled = f"({', '.join(self.source(each) for each in given)})"
            yield "tupled", whole, (places[0][0], places[-1][1]), tupled, True
        elif self.syntax == "ml" and isinstance(only := given[0], tree.Tuple):
            apart = " ".join(
                f"({self.source(i, False)})"
                if " " in self.source(i, False)
                else self.source(i, False)
                for i in only.items
            )
            yield "tupled", whole, places[0], apart, True
        elif self.source(given[0]) == "()":
            yield "missing", whole, (self.at(call.function, True)[1], places[0][1]), "", True

    def _parentheses(self, node: tree.Node, parts: Sequence[tree.Expression]) -> Iterator[_Change]:
        for part in parts:
            written = self.source(part)
            if written.startswith("(") and isinstance(
                part, tree.Apply | tree.Construct | tree.Tuple
            ):
                # Without them, what stands beside the expression can become part of it.
                yield "parentheses", self.at(node, True), self.at(part, True), written[1:-1], True
