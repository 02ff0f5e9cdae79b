"""Recursion that does not use Python's stack.

A recursive function is written as a generator, with `(yield f(x))` for each call `f(x)`.
`run` keeps the suspended callers in a list, so only memory limits the depth.
"""

from __future__ import annotations

from collections.abc import Generator
from types import GeneratorType
from typing import Any, Never, TypeAlias, TypeVar, cast

from hm.base.errors import Diagnostic
from hm.base.limits import DEFAULT_LIMITS, Limits, OverBudget

_T = TypeVar("_T")
_R = TypeVar("_R")

Task: TypeAlias = Generator["Task[_T, _T] | _T", _T, _R]
"""A computation that gives an `_R`, and whose recursive calls each give a `_T`.

A call that needs no recursion may be yielded as its answer, and is sent straight back.
"""


def run(task: Generator[object, Never, _R], deepest: int) -> _R:
    """Drive `task` and every call it yields to the end, with at most `deepest` calls waiting."""
    callers = []
    running = cast("Generator[object, object, object]", task)
    answer: object = None
    while True:
        try:
            answer = running.send(answer)
            if type(answer) is GeneratorType:
                callers.append(running)
                running, answer = answer, None
                if len(callers) > deepest:
                    raise OverBudget(
                        Diagnostic("limit", f"this is nested more than {deepest:,} deep")
                    )
        except StopIteration as finished:
            answer = finished.value
            if not callers:
                return cast("_R", answer)
            running = callers.pop()


def trampoline(task: Generator[Any, Any, _R], limits: Limits = DEFAULT_LIMITS) -> _R:
    """Run a recursive function that is written as a generator, with `(yield f(x))` for `f(x)`.

    It may go as deep as `limits.nesting`, whatever Python's own limit is.
    """
    return run(task, limits.nesting)
