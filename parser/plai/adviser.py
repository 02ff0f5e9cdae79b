"""How PLAI spells its fixes, and the slips that its brackets invite."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

import hm
from hm import Diagnostic, Edit, Type, tree
from hm.advice import Adviser, Guess, Place, Rewrite
from parser.plai.spellings import NUMBER, S_EXP, SYMBOL
from parser.slips import around, expected_tokens, missing_call, regrouped

_KINDS = ("number", "symbol", "string", "boolean", "list")


class PlaiAdviser(Adviser):
    conversions = (
        ("unbox", "deref"),
        ("box", "deref"),
        *[(name, "conversion") for kind in _KINDS for name in (f"s-exp->{kind}", f"{kind}->s-exp")],
        *[
            (name, "conversion")
            for name in ("symbol->string", "string->symbol", "some-v", "to-string")
        ],
    )
    lookalikes = (
        ("cons", "append"),
        ("+", "string-append", "append"),
        ("=", "symbol=?", "string=?", "char=?"),
        ("first", "rest"),
        ("fst", "snd", "first"),
        ("length", "string-length", "vector-length"),
        ("zero?", "empty?"),
        ("hash-set", "hash-set!"),
        [f"s-exp->{kind}" for kind in _KINDS],
        [f"{kind}->s-exp" for kind in _KINDS],
    )

    def applied(self, place: Place, name: str) -> tuple[Edit, ...]:
        return around(place, place.node.span, f"({name.split(' ')[0]} ", ")")

    def constants(self, node: tree.Literal, written: str) -> Iterable[tuple[str, Type]]:
        bare = written.strip("'\"")
        if re.fullmatch(r"[-+]?\d+(\.\d+)?", bare):
            return (bare, NUMBER), (f'"{bare}"', hm.STRING)
        return (
            [(f"'{bare}", SYMBOL), (f'"{bare}"', hm.STRING)]
            if re.fullmatch(r"[\w-]+", bare)
            else ()
        )

    def expanded(self, function: str, names: Sequence[str]) -> str:
        return f"(lambda ({' '.join(names)}) ({' '.join([function, *names])}))"

    def guesses(self, place: Place) -> Iterator[Guess]:
        node = place.node
        yield from super().guesses(place)
        yield from missing_call(place)
        if isinstance(node, tree.Apply):
            yield from regrouped(place, node)
        if not (place.wanted and node.span and isinstance(node, tree.Expression)):
            return
        if isinstance(place.wanted, hm.TypeApp) and place.wanted.constructor == hm.LIST:
            made = tree.Collection((node,))
            yield Guess(
                "wrapper",
                f"make {place.name(node)} a list",
                node,
                made,
                self.applied(place, "list"),
                node,
            )
        if (written := place.source(node.span)).startswith("'"):
            quoted = tree.Annotated(tree.Apply(tree.Var("read"), ()), tree.TypeName(S_EXP))
            edit = Edit(node.span, "`" + written[1:])
            yield Guess(
                "literal",
                "use a backquote, which makes an s-expression",
                node,
                quoted,
                (edit,),
                node,
            )

    def rewrites(self, text: str, error: Diagnostic) -> Iterable[Rewrite]:
        """A bracket is as likely missing at the end of an earlier line as where that shows."""
        yield from expected_tokens(text, error)
        for label in error.labels if "found the end" in error.message else ():
            start = hm.advice.offsets(text, label.span)[0]
            if following := re.compile(r"\s*\n(?=[(\[;])").search(text, start):
                place = hm.advice.span_of(text, following.start(), following.start())
                yield "add `)`", (Edit(place, ")"),)


SERVICE = PlaiAdviser()
