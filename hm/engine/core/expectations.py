"""The type that an expression's context will ask for, handed down to its parts.

Algorithm W infers a type first and compares it afterwards, so it needs none of this. But where two
types share a constructor or a label, OCaml lets the expected type say which one is meant:

    let f : point -> int = fun p -> p.x

Before the body is inferred, the rule for `fun` foresees the equation `α -> β = point -> int`, and
hands β down. The equation is solved early only if a name such as `x` turns out to be ambiguous.
"""

from __future__ import annotations

from collections.abc import Sequence

from hm.engine.core.inference import Expected, Inference
from hm.types.terms import ARROW, PRODUCT, Type, TypeApp


def foresee(w: Inference, t: Type, expected: Expected) -> None:
    """Note that a rule further out is going to state `t = expected`."""
    if expected is not None:
        w.foreseen.append((t, expected, w.solver.level))


def expected_result(w: Inference, expected: Type, parameters: Sequence[Type]) -> Type:
    """What is expected of a function's body, given what is expected of the function."""
    result = w.fresh()
    foresee(w, TypeApp(ARROW, (*parameters, result)), expected)
    return result


def expected_items(w: Inference, expected: Expected, count: int) -> Sequence[Expected]:
    """What is expected of a tuple's items, given what is expected of the tuple."""
    if expected is None:
        return [None] * count
    items = tuple([w.fresh() for _ in range(count)])
    foresee(w, TypeApp(PRODUCT, items), expected)
    return items


def solve_foreseen(w: Inference) -> None:
    """Solve each foreseen equation now. One that fails will fail again when its rule states it."""
    foreseen, w.foreseen = w.foreseen, []
    for t, expected, _ in foreseen:
        w.unifies(t, expected)


def forget_foreseen(w: Inference) -> None:
    """At the end of a `let`, the rules have stated all the equations that were foreseen in it."""
    while w.foreseen and w.foreseen[-1][2] >= w.solver.level:
        w.foreseen.pop()
