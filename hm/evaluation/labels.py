"""Calls with labels. A labelled function is a curried one, so a call only reorders arguments."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile

from hm.engine.features.labels import Passing, Source
from hm.evaluation.host import Unconverted
from hm.evaluation.runtime import Runtime
from hm.evaluation.values import Primitive, Run, Value
from hm.types.terms import TypeVar

_LATER = object()  # in place of a value that a later call will give
_ANY = TypeVar("any")


def in_order(passing: Passing, arguments: Sequence[Value], runtime: Runtime) -> list[Value]:
    """The value of each parameter."""
    values = list(arguments[: passing.first])
    for source, index in passing.parameters:
        if source is Source.OMITTED:
            values.append(runtime.option())
        elif source is Source.SOME:
            values.append(runtime.option(arguments[index]))
        else:
            values.append(_LATER if source is Source.LATER else arguments[index])
    return values


def applied(
    call: Callable[[Value, Sequence[Value]], object], function: Value, values: Sequence[Value]
) -> Run:
    """Give `function` its values up to the first that is missing. A new function waits for that."""
    ready = list(takewhile(lambda value: value is not _LATER, values))
    if len(ready) == len(values):
        return call(function, ready)
    if ready:
        function = yield call(function, ready)
    rest = values[len(ready) + 1 :]
    resume = partial(applied, call, function)
    return Primitive("function", Unconverted(lambda value: resume([value, *rest])), [_ANY], _ANY)


def omitting(count: int, runtime: Runtime) -> list[Value]:
    """The values that omit `count` optional parameters, once a plain argument comes."""
    return [*[runtime.option()] * count, _LATER]
