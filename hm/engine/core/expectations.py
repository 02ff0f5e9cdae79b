"""The type that an expression's context will ask for, handed down to its parts.

Algorithm W infers a type first and compares it afterwards, so it needs none of this. But where two
types share a constructor or a label, OCaml lets the expected type say which one is meant:

    let f : point -> int = fun p -> p.x

Before the body is inferred, the rule for `fun` foresees the equation `α -> β = point -> int`, and
hands β down. The equation is solved early only if a name such as `x` turns out to be ambiguous,
or once an annotation has a label or a format in it, which need known types too.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from hm import tree
from hm.engine.core.inference import Expected, Inference
from hm.types.terms import ARROW, Type, TypeApp, TypeConstructor, parts_of


def foresee(w: Inference, t: Type, expected: Expected) -> None:
    """Note that a rule further out is going to state `t = expected`."""
    if expected is not None:
        w.foreseen.append((t, expected, w.solver.level))
        if w.solves_early:
            solve_foreseen(w)


def expected_result(w: Inference, expected: Type, parameters: Sequence[Type]) -> Type:
    """What is expected of a function's body, given what is expected of the function."""
    known = parts_of(w.resolve(expected), ARROW)
    result = known[-1] if len(known) == len(parameters) + 1 else w.fresh()
    foresee(w, TypeApp(ARROW, (*parameters, result)), expected)
    return result


def expected_items(
    w: Inference, expected: Expected, builder: TypeConstructor, count: int
) -> Sequence[Expected]:
    """What is expected of the items of a tuple or a list, given what is expected of the whole."""
    if expected is None:
        return [None] * count
    if len(items := parts_of(w.resolve(expected), builder)) != count:
        items = tuple([w.fresh() for _ in range(count)])
        foresee(w, TypeApp(builder, items), expected)
    return items


def expected_arguments(w: Inference, operator: Type, count: int) -> Sequence[Expected]:
    """What is expected of the arguments of a function whose type is not known yet.

    A foreseen equation may know it, as it does for the call in `let rec f (p : point) = f {x = 0}`.
    """
    return expected_items(w, operator if w.foreseen else None, ARROW, count + 1)


class Announcement:
    """The key of the rule that `announced` calls, which `features.announcements` supplies."""


def announced(w: Inference, node: tree.Node) -> Expected:
    """What the annotations in a part of a definition say of its type, before it is inferred."""
    if type(node) is tree.VarPattern:
        return None
    return cast("Expected", w.rules[Announcement](w, node))


def solve_foreseen(w: Inference) -> None:
    """Solve each foreseen equation now. One that fails will fail again when its rule states it."""
    foreseen, w.foreseen = w.foreseen, []
    for t, expected, _ in foreseen:
        w.unifies(t, expected)


def forget_foreseen(w: Inference) -> None:
    """At the end of a `let`, the rules have stated all the equations that were foreseen in it."""
    while w.foreseen and w.foreseen[-1][2] >= w.solver.level:
        w.foreseen.pop()
