"""Calling the prelude. An entry's type says how to check its arguments and convert them.

So the code in a run-time library sees Python lists and callables, and nothing ill typed.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from types import GeneratorType

from hm.base.errors import Span
from hm.diagnostics.phrasing import spoken
from hm.evaluation.host import Host, Unconverted
from hm.evaluation.runtime import Runtime
from hm.evaluation.values import (
    CONS,
    Cell,
    Char,
    Closure,
    Data,
    Halted,
    Primitive,
    Raised,
    Run,
    Stuck,
    Value,
    linked,
    tied,
)
from hm.program import Program
from hm.types.terms import (
    ARROW,
    CHAR,
    LIST,
    PRODUCT,
    STRING,
    Type,
    TypeApp,
    TypeVar,
    label_of,
    parts_of,
    uncurried,
)

_CLASSES: dict[str, type] = {
    "int": int,
    "bool": bool,
    "float": float,
    "string": str,
    "char": Char,
    "unit": type(None),
    "*": tuple,
    "array": list,
    "ref": Cell,
}
_FAMILIES = {"list": CONS.family, "exn": "exn"}


_Caller = Callable[[Value, Sequence[Value], Span | None], object]


class Primitives:
    """The values of the names and constructors that a program starts with."""

    def __init__(
        self,
        program: Program,
        runtime: Runtime,
        host: Host,
        call_each: _Caller,
        call: _Caller,
        more: Mapping[str, object],
    ) -> None:
        self._notation = program.notation
        self._call_each, self._call, self._spend = call_each, call, host.spend
        self._library = {**runtime.library(host), **more}
        self._classes, self._integer = {**_CLASSES, **runtime.classes}, runtime.integer

    def has_code(self, name: str) -> bool:
        return name in self._library

    def value(self, name: str, t: Type) -> Value:
        parameters, result = uncurried(t)
        code = self._library.get(name)
        if parameters or parts_of(t, ARROW):
            curried = label_of(t) is not None
            return Primitive(name, code if callable(code) else None, parameters, result, curried)
        return self._library.get(name, unsupported(name, None))

    def apply(self, primitive: Primitive, arguments: Sequence[Value], span: Span | None) -> object:
        """Give a primitive more arguments, and run it if that is all of them."""
        given = (*primitive.given, *arguments)
        if len(given) < len(primitive.parameters):
            return replace(primitive, given=given)
        if primitive.code is None:
            raise unsupported(primitive.name, span)
        convert = not isinstance(primitive.code, Unconverted)
        try:
            if tuple(map(type, given)) not in primitive.needs_nothing:
                given = self._arguments(primitive, given, span, convert)
            result = (getattr(primitive.code, "strict", None) or primitive.code)(*given)
        except (Raised, Stuck, Halted) as failure:
            failure.span = failure.span or span
            raise
        if not convert or type(result) is bool:
            return result
        if type(result) is GeneratorType:
            return self._finish(result, primitive.result, span)
        return self._result(result, primitive.result)

    def _arguments(
        self, primitive: Primitive, given: tuple[Value, ...], span: Span | None, convert: bool
    ) -> tuple[object, ...]:
        converted = tuple(
            [
                self._argument(primitive, v, t, span, convert)
                for v, t in zip(given, primitive.parameters)
            ]
        )
        if all(type(value) in (int, bool, float) for value in given):
            primitive.needs_nothing.add(tuple(map(type, given)))
        return converted

    def _finish(self, running: Run, t: Type, span: Span | None) -> Run:
        try:
            return self._result((yield running), t)
        except Raised as failure:
            failure.span = failure.span or span
            raise

    def _argument(
        self, primitive: Primitive, value: Value, t: Type, span: Span | None, convert: bool = True
    ) -> object:
        if type(t) is TypeVar:
            return value
        name = t.constructor.name
        if type(value) is not self._classes.get(name) and not self._fits(value := tied(value), t):
            raise self._stuck(primitive, value, t)
        if not t.arguments:
            return value
        if name == "*":
            if not (isinstance(value, tuple) and len(value) == len(t.arguments)):
                raise self._stuck(primitive, value, t)
            return tuple(
                [self._argument(primitive, v, part, span) for v, part in zip(value, t.arguments)]
            )
        if isinstance(value, Cell):
            self._argument(primitive, value.contents, t.arguments[0], span)
        elif convert and name == "list":
            return [
                self._argument(primitive, item, t.arguments[0], span)
                for item in self._items(primitive, value, t)
            ]
        elif name == "->":
            return lambda *arguments: self._callback(primitive, value, arguments, t, span, convert)
        return value

    def _items(self, primitive: Primitive, value: Value, t: Type) -> list[Value]:
        items = []
        while isinstance(value, Data) and value.tag == CONS:
            self._spend(1)
            items.append(value.fields[0])
            value = tied(value.fields[1])
        if not (isinstance(value, Data) and value.tag.family == CONS.family):
            raise self._stuck(primitive, value, t)
        return items

    def _callback(
        self,
        primitive: Primitive,
        function: Value,
        arguments: Sequence[Value],
        t: Type,
        span: Span | None,
        convert: bool,
    ) -> Run:
        self._spend(1)
        call = self._call_each if len(parts_of(t, ARROW)) == 2 else self._call
        running = call(function, arguments, span)
        return (
            self._argument(primitive, (yield running), uncurried(t)[1], span)
            if convert
            else running
        )

    def _result(self, result: object, t: Type) -> Value:
        if type(t) is TypeVar:
            return result
        if type(result) is int:
            return self._integer(result)
        if isinstance(result, str):
            self._spend(len(result) // 10)
            return Char(result) if t == CHAR else str(result) if t == STRING else result
        if t.constructor == LIST and isinstance(result, list):
            self._spend(len(result))
            return linked([self._result(item, t.arguments[0]) for item in result])
        if t.constructor == PRODUCT and isinstance(result, tuple):
            return tuple(map(self._result, result, t.arguments))
        return result

    def _stuck(self, primitive: Primitive, value: Value, t: Type) -> Stuck:
        return Stuck(
            f"`{spoken(primitive.name)}` was given {{}}, but it needs `{self._notation.show(t)}`",
            value,
        )

    def _fits(self, value: Value, t: TypeApp) -> bool:
        name = t.constructor.name
        if name in _FAMILIES:
            return isinstance(value, Data) and value.tag.family == _FAMILIES[name]
        if name == "->":
            return isinstance(value, Closure | Primitive)
        wanted = self._classes.get(name, type(value))
        return type(value) in wanted if isinstance(wanted, tuple) else type(value) is wanted


def unsupported(name: str, span: Span | None) -> Halted:
    return Halted(
        "unsupported",
        f"`{name}` has a type here but cannot be run: a program can only compute and print",
        span,
    )
