"""`Int`, `Int32`, `Int64`, `Nativeint` and `Float`, mostly in terms of the plain operators."""

from __future__ import annotations

import math
import operator
import struct
from collections.abc import Callable, Mapping
from typing import cast

from hm.runtime import Code, by_name
from parser.ml.literals import SIZED, Int32, Nativeint, wrapped
from parser.ml.runtime.failures import first, optional
from parser.ml.runtime.numbers import ieee, quotient
from parser.ml.runtime.strings import integer_in

_FLOAT_NAMES = """neg=~-. add=+. sub=-. mul=*. div=/. rem=mod_float pow=** abs=abs_float equal==
    compare of_int=float to_int=truncate of_string=float_of_string
    of_string_opt=float_of_string_opt to_string=string_of_float copy_sign=copysign
    epsilon=epsilon_float infinity neg_infinity nan
    max_float min_float sqrt exp log log10 expm1 log1p cos sin tan acos asin atan atan2 hypot cosh
    sinh tanh acosh asinh atanh ceil floor frexp ldexp modf classify_float"""


def _integers(module: str, kind: type[int], bits: int) -> dict[str, object]:
    def made(operation: Callable[..., int]) -> Callable[..., int]:
        return lambda *operands: kind(wrapped(operation(*operands), bits))

    def unsigned(n: int) -> int:
        return n % (1 << bits)

    read = made(
        lambda text: integer_in(
            text, bits, "int_of_string" if kind is int else f"{module}.of_string"
        )
    )
    real, whole = ("f", "i") if bits == 32 else ("d", "q")
    closed: Code = {
        "neg": operator.neg,
        "add": operator.add,
        "sub": operator.sub,
        "mul": operator.mul,
        "div": quotient,
        "rem": lambda a, b: a - b * quotient(a, b),
        "unsigned_div": lambda a, b: quotient(unsigned(a), unsigned(b)),
        "unsigned_rem": lambda a, b: a - b * quotient(unsigned(a), unsigned(b)),
        "succ": lambda n: n + 1,
        "pred": lambda n: n - 1,
        "abs": abs,
        "min": min,
        "max": max,
        "logand": operator.and_,
        "logor": operator.or_,
        "logxor": operator.xor,
        "lognot": operator.invert,
        "shift_left": lambda a, b: a << (b & 63),
        "shift_right": lambda a, b: a >> (b & 63),
        "shift_right_logical": lambda a, b: unsigned(a) >> (b & 63),
        "of_int, of_int32, of_nativeint": int,
        "of_float": lambda x: int(x) if math.isfinite(x) else 0,
        "bits_of_float": lambda x: struct.unpack(
            whole, struct.pack(real, x if bits > 32 or abs(x) < 3.4e38 or x != x else x * math.inf)
        )[0],
    }
    limits = {
        "zero": 0,
        "one": 1,
        "minus_one": -1,
        "max_int": (1 << bits - 1) - 1,
        "min_int": -(1 << bits - 1),
    }
    found = {name: kind(value) for name, value in limits.items()} | by_name(
        {
            **{name: made(cast("Callable[..., int]", code)) for name, code in closed.items()},
            "of_string": read,
            "of_string_opt": optional(read),
            "to_int": int,
            "to_int32": lambda n: Int32(wrapped(n, 32)),
            "to_nativeint": Nativeint,
            "unsigned_to_int": lambda n: first([unsigned(n)] * (unsigned(n) < 1 << 62)),
            "to_float": float,
            "to_string": lambda n: str(int(n)),
            "float_of_bits": lambda n: struct.unpack(real, struct.pack(whole, n))[0],
            "equal": operator.eq,
            "compare": lambda a, b: (a > b) - (a < b),
            "unsigned_compare": lambda a, b: (
                (unsigned(a) > unsigned(b)) - (unsigned(a) < unsigned(b))
            ),
        }
    )
    return {f"{module}.{name}": code for name, code in found.items()}


def _rounded(x: float) -> float:
    """Halves go away from zero."""
    fraction, whole = math.modf(x)
    return whole + math.copysign(abs(fraction) >= 0.5, x)


def _extreme(pick: Callable[..., float], prefers_nan: bool) -> Callable[[float, float], float]:
    def extreme(a: float, b: float) -> float:
        if math.isnan(a) or math.isnan(b):
            return a if math.isnan(a) == prefers_nan else b
        return pick(a, b, key=lambda x: (x, math.copysign(1, x)))

    return extreme


def code(plain: Mapping[str, object]) -> dict[str, object]:
    """`plain` is the code of the names that are in no module."""
    pairs = [word.split("=", 1) for word in _FLOAT_NAMES.split()]
    floats = {pair[0]: plain[pair[-1]] for pair in pairs} | {
        **{name: ieee(getattr(math, name)) for name in ("cbrt", "exp2", "erf", "erfc")},
        "zero": 0.0,
        "one": 1.0,
        "minus_one": -1.0,
        "log2": ieee(math.log2, 0),
        "succ": lambda x: math.nextafter(x, math.inf),
        "pred": lambda x: math.nextafter(x, -math.inf),
        "next_after": math.nextafter,
        "fma": lambda a, b, c: a * b + c,
        "trunc": lambda x: math.modf(x)[1],
        "round": _rounded,
        "is_finite": math.isfinite,
        "is_infinite": math.isinf,
        "is_nan": math.isnan,
        "is_integer": float.is_integer,
        "sign_bit": lambda x: math.copysign(1, x) < 0,
        "min": _extreme(min, True),
        "max": _extreme(max, True),
        "min_num": _extreme(min, False),
        "max_num": _extreme(max, False),
        "min_max": lambda a, b: (_extreme(min, True)(a, b), _extreme(max, True)(a, b)),
        "min_max_num": lambda a, b: (_extreme(min, False)(a, b), _extreme(max, False)(a, b)),
    }
    found = {f"Float.{name}": each for name, each in floats.items()} | _integers("Int", int, 63)
    for _, kind, bits in SIZED.values():
        found |= _integers(kind.__name__, kind, bits)
    return found
