"""What a language's run-time library is written with. See docs/front-ends.md."""

from __future__ import annotations

from hm.evaluation.display import Writer, items_of
from hm.evaluation.host import Call, Code, Control, Host, Operand, Unconverted, by_name
from hm.evaluation.matching import Incomparable, compare
from hm.evaluation.programs import Ran, run
from hm.evaluation.runtime import Runtime
from hm.evaluation.values import (
    CONS,
    NIL,
    Cell,
    Char,
    Closure,
    Data,
    Exited,
    Halted,
    Knot,
    MutablePair,
    Opaque,
    Primitive,
    Raised,
    Run,
    Stuck,
    Tag,
    Thunk,
    Value,
    fields_of,
    linked,
    tied,
)
from hm.types.constants import constant, decimal, escaped
from hm.types.terms import uncurried

__all__ = [
    "CONS",
    "NIL",
    "Call",
    "Cell",
    "Char",
    "Closure",
    "Code",
    "Control",
    "Data",
    "Exited",
    "Halted",
    "Host",
    "Incomparable",
    "Knot",
    "MutablePair",
    "Opaque",
    "Operand",
    "Primitive",
    "Raised",
    "Ran",
    "Run",
    "Runtime",
    "Stuck",
    "Tag",
    "Thunk",
    "Unconverted",
    "Value",
    "Writer",
    "by_name",
    "compare",
    "constant",
    "decimal",
    "escaped",
    "fields_of",
    "items_of",
    "linked",
    "run",
    "tied",
    "uncurried",
]
