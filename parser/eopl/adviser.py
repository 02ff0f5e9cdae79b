"""How EOPL spells its fixes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from hm import Diagnostic, Edit, tree
from hm.advice import Adviser, Guess, Place, Rewrite
from parser.slips import around, expected_tokens, missing_call, regrouped


class EoplAdviser(Adviser):
    conversions = (
        ("deref()", "deref"),
        ("newref()", "deref"),
        ("zero?()", "conversion"),
        ("car()", "conversion"),
    )
    lookalikes = (
        ("car()", "cdr()"),
        ("left()", "right()"),
        ("zero?()", "null?()", "minus()"),
        ("-()", "equal?()"),
    )

    def applied(self, place: Place, name: str) -> tuple[Edit, ...]:
        return around(place, place.node.span, name[:-1], ")")

    def expanded(self, function: str, names: Sequence[str]) -> str:
        return f"proc ({', '.join(names)}) ({function} {' '.join(names)})"

    def guesses(self, place: Place) -> Iterator[Guess]:
        yield from super().guesses(place)
        yield from missing_call(place)
        if isinstance(call := place.node, tree.Apply) and place.source(call.span).startswith("("):
            yield from regrouped(place, call)

    def rewrites(self, text: str, error: Diagnostic) -> Iterable[Rewrite]:
        return expected_tokens(text, error)


SERVICE = EoplAdviser()
