"""How EOPL spells its fixes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from hm import Diagnostic, Edit, replace, tree
from hm.advice import Adviser, Guess, Place, Rewrite
from parser.slips import around, expected_tokens, missing_call, regrouped

_PROCEDURE = re.compile(r"let\s+(\S+)\s*=\s*proc\s*(\([^()]*\))")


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
        yield from _recursion(place)
        if isinstance(call := place.node, tree.Apply) and place.source(call.span).startswith("("):
            yield from regrouped(place, call)

    def rewrites(self, text: str, error: Diagnostic) -> Iterable[Rewrite]:
        return expected_tokens(text, error)


def _recursion(place: Place) -> Iterator[Guess]:
    """`let f = proc (x) e`, in which `e` calls `f`, is `letrec f (x) = e`."""
    if not isinstance(use := place.node, tree.Var) or place.is_local(use):
        return
    for binding, let in pairwise(place.around):
        if isinstance(let, tree.Let | tree.Definition) and let.bindings == (binding,) and let.span:
            head = _PROCEDURE.match(place.text, place.offsets(let.span)[0])
            if head and head[1] == use.name:
                edit = place.edit(*head.span(), f"letrec {head[1]} {head[2]} =")
                message = f"write `letrec`, so that `{use.name}` can call itself"
                yield Guess("rec", message, let, replace(let, recursive=True), (edit,), use)


SERVICE = EoplAdviser()
