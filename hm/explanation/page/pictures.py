"""The two sides of an equation as trees, marked where unification has something to do."""

from __future__ import annotations

from itertools import zip_longest
from typing import TypedDict

from hm.base.text import harmless
from hm.explanation.narrator import Narrator
from hm.types.terms import ARROW, PRODUCT, Equation, Type, TypeApp, TypeVar, same

_DEEPEST, _WIDEST = 3, 4
_SIGNS = {ARROW: "→", PRODUCT: "×"}


class Picture(TypedDict):
    """`mark` is `bound` for a variable and for what it becomes, `clash`, or empty."""

    label: str
    mark: str
    parts: list[Picture]


def pictures(narrator: Narrator, equation: Equation, clash: Equation | None) -> list[Picture]:
    def drawn(t: Type, other: Type | None, depth: int) -> Picture:
        """`other` is what stands in the same place on the other side."""
        opposite: tuple[Type, ...] = ()
        if other is None or t == other:
            mark = ""
        elif type(t) is TypeApp and type(other) is TypeApp and _alike(t, other):
            mark, opposite = "", other.arguments
        elif clash and (t in clash or other in clash):
            mark = "clash"
        else:
            mark = "bound" if TypeVar in (type(t), type(other)) else ""
        if type(t) is TypeVar or not t.arguments or t.constructor.labels or depth == _DEEPEST:
            return {"label": harmless(narrator.names.show(t, 8)), "mark": mark, "parts": []}
        pairs = zip_longest(t.arguments[:_WIDEST], opposite[:_WIDEST])
        parts = [drawn(part, across, depth + 1) for part, across in pairs]
        if len(t.arguments) > _WIDEST:
            parts.append({"label": "…", "mark": "", "parts": []})
        label = _SIGNS.get(t.constructor) or harmless(t.constructor.name)
        return {"label": label, "mark": mark, "parts": parts}

    left, right = equation
    return [drawn(left, right, 0), drawn(right, left, 0)]


def _alike(one: TypeApp, other: TypeApp) -> bool:
    return same(one.constructor, other.constructor) and len(one.arguments) == len(other.arguments)
