"""`define-syntax-rule` and `syntax-rules`.

Each name that a template brings in gets a key of its own, so it neither captures nor is captured.
It also gets the span of the use, which is where an error in it is reported.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple, TypeAlias, cast

from hm import Span
from parser.plai.reader import Atom, Datum, Group, Word
from parser.plai.scopes import Scope, wrong

_Matched: TypeAlias = "Datum | list[_Matched]"


@dataclass(eq=False)
class Macro:
    literals: set[str]
    rules: list[tuple[Group, Datum]]
    scope: Scope

    def expand(self, use: Group, spend: Callable[[int, Span], None]) -> Datum:
        try:
            for pattern, template in self.rules:
                found: dict[Hashable, _Matched] = {}
                if self._all_match(pattern.items[1:], use.items[1:], found):
                    spend(len(use.items), use.span)
                    return _Expansion(self.scope, use.span, spend, {}).fill(template, found)
        except RecursionError:
            wrong("this macro's pattern or template is nested too deeply", use.span, "limit")
        wrong("this use of a macro matches none of its patterns", use.span)

    def _matches(self, pattern: Datum, datum: Datum, found: dict[Hashable, _Matched]) -> bool:
        if isinstance(pattern, Group):
            return isinstance(datum, Group) and self._all_match(pattern.items, datum.items, found)
        if isinstance(pattern, Atom):
            return isinstance(datum, Atom) and (pattern.kind, pattern.value) == (
                datum.kind,
                datum.value,
            )
        if pattern.name in self.literals:
            return is_word(datum, pattern.name)
        if pattern.name != "_":
            found[pattern.key] = datum
        return True

    def _all_match(
        self, patterns: list[Datum], data: list[Datum], found: dict[Hashable, _Matched]
    ) -> bool:
        if len(patterns) > 1 and is_word(patterns[-2], "."):
            count = len(patterns) - 2
            rest = Group(data[count:], (data or patterns)[-1].span)
            return self._all_match([*patterns[:count], patterns[-1]], [*data[:count], rest], found)
        dots = next((i for i, each in enumerate(patterns) if i and is_word(each, "...")), None)
        if dots is None:
            return len(patterns) == len(data) and all(
                self._matches(p, d, found) for p, d in zip(patterns, data)
            )
        end = len(data) - (len(patterns) - dots - 1)
        rounds: list[dict[Hashable, _Matched]] = [{} for _ in data[dots - 1 : end]]
        others = [*patterns[: dots - 1], *patterns[dots + 1 :]], [*data[: dots - 1], *data[end:]]
        repeated = patterns[dots - 1]
        if end < dots - 1 or not all(
            self._matches(repeated, *each) for each in zip(data[dots - 1 :], rounds)
        ):
            return False
        for name in _words(repeated):
            if name.name not in (*self.literals, "_", "...", "."):
                found[name.key] = [each[name.key] for each in rounds if name.key in each]
        return self._all_match(*others, found)


class _Expansion(NamedTuple):
    scope: Scope
    span: Span
    spend: Callable[[int, Span], None]
    keys: dict[Hashable, object]  # the new key for each of the template's

    def fill(self, template: Datum, found: Mapping[Hashable, _Matched]) -> Datum:
        self.spend(1, self.span)
        if isinstance(template, Atom):
            return Atom(template.value, template.kind, self.span)
        if isinstance(template, Word):
            if isinstance(given := found.get(template.key), list):
                wrong(f"`{template.name}` needs a `...` after it in the template", self.span)
            return given or Word(
                template.name,
                self.span,
                self.keys.setdefault(template.key, object()),
                (template, self.scope),
            )
        items: list[Datum] = []
        written = template.items
        for i, part in enumerate(written):
            depth = sum(
                1 for _ in takewhile(lambda each: is_word(each, "..."), written[i + 1 : i + 5])
            )
            if is_word(part, "...") or is_word(part, "."):
                continue
            filled = [self.fill(part, each) for each in self._rounds(part, found, depth)]
            is_tail = i and is_word(written[i - 1], ".") and filled and isinstance(filled[0], Group)
            items += cast("Group", filled[0]).items if is_tail else filled
        return Group(items, self.span)

    def _rounds(
        self, part: Datum, found: Mapping[Hashable, _Matched], depth: int
    ) -> Iterator[Mapping[Hashable, _Matched]]:
        if not depth:
            yield found
            return
        many = {w.key: m for w in _words(part) if isinstance(m := found.get(w.key), list)}
        if len(set(map(len, many.values()))) != 1:
            wrong(
                "a `...` in this macro's template has no names of one length to repeat", self.span
            )
        for row in zip(*many.values()):
            yield from self._rounds(part, {**found, **dict(zip(many, row))}, depth - 1)


def read_macro(form: Group, scope: Scope) -> tuple[Word, Macro]:
    match form.items:
        case [Word("define-syntax-rule"), Group([Word() as name, *_]) as pattern, template]:
            return name, Macro(set(), [(pattern, template)], scope)
        case [
            Word("define-syntax"),
            Word() as name,
            Group([Word("syntax-rules"), Group(literals), *written]),
        ]:
            rules = []
            for rule in written:
                match rule:
                    case Group([Group() as pattern, template]):
                        rules.append((pattern, template))
                    case _:
                        wrong("a rule of a macro is `[(name part ...) template]`", rule.span)
            return name, Macro(
                {each.name for each in literals if isinstance(each, Word)}, rules, scope
            )
        case [Word("define-syntax"), _, _]:
            wrong("only macros made with `syntax-rules` are supported", form.span, "unsupported")
    wrong("a macro is `(define-syntax-rule (name part ...) template)`", form.span)


def is_word(datum: Datum, name: str) -> bool:
    return isinstance(datum, Word) and datum.name == name


def _words(datum: Datum) -> Iterator[Word]:
    stack = [datum]
    while stack:
        if isinstance(part := stack.pop(), Word):
            yield part
        elif isinstance(part, Group):
            stack += part.items
