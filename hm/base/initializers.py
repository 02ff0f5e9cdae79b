"""The `__init__` of an immutable record, generated for its fields as a dataclass's is.

A frozen dataclass would make a large run 28% longer, and start-up 52%: it compiles new code for
each class, and that code looks up `object.__setattr__` for each field. Here the code is compiled
once for each number of fields, and calls each slot's own setter.
"""

from __future__ import annotations

from functools import cache
from types import CodeType, FunctionType


def initializer(cls: type, names: tuple[str, ...], defaults: tuple[object, ...]) -> FunctionType:
    """`def __init__(self, name, span): set_0(self, name); set_1(self, span)`, and so on."""
    setters = {f"set_{i}": getattr(cls, name).__set__ for i, name in enumerate(names)}
    code = _code(len(names)).replace(
        co_varnames=("self", *names), co_qualname=f"{cls.__name__}.__init__"
    )
    return FunctionType(code, setters, "__init__", defaults)


@cache
def _code(count: int) -> CodeType:
    parameters = ", ".join(f"field_{i}" for i in range(count))
    body = "; ".join(f"set_{i}(self, field_{i})" for i in range(count))
    module = compile(f"def __init__(self, {parameters}): {body}", "<frozen>", "exec")
    return next(part for part in module.co_consts if isinstance(part, CodeType))
