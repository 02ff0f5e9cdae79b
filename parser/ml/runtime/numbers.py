"""Arithmetic, and random numbers. The numbers are repeatable, but they are not OCaml's."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable
from random import Random

from hm.runtime import Code, Data, Host, Opaque, Tag
from parser.ml.runtime.failures import require, throw

CONSTANTS: dict[str, object] = {
    "max_int": (1 << 62) - 1,
    "min_int": -(1 << 62),
    "Float.pi": math.pi,
    "Sys.word_size": 64,
    "Sys.int_size": 63,
    "infinity": math.inf,
    "neg_infinity": -math.inf,
    "nan": math.nan,
    "max_float": sys.float_info.max,
    "min_float": sys.float_info.min,
    "epsilon_float": sys.float_info.epsilon,
}
_SAME_NAME = """sqrt exp expm1 sin cos tan asin acos atan sinh cosh tanh atan2 hypot copysign ldexp
    acosh asinh atanh"""


def quotient(a: int, b: int) -> int:
    """Division that rounds toward zero."""
    if b == 0:
        throw("Division_by_zero")
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def ieee(function: Callable[..., float], pole: float | None = None) -> Callable[..., float]:
    """`function`, giving NaN or an infinity where Python raises. A logarithm has a `pole`."""

    def total(*arguments: float) -> float:
        try:
            return function(*arguments)
        except OverflowError:
            return math.inf
        except ValueError:
            return -math.inf if arguments[0] == pole else math.nan

    return total


def _divide(a: float, b: float) -> float:
    return a / b if b else a * math.copysign(math.inf, b)


def _classify(x: float) -> Data:
    kinds = ["FP_normal", "FP_subnormal", "FP_zero", "FP_infinite", "FP_nan"]
    tests = (True, abs(x) < sys.float_info.min, x == 0, math.isinf(x), math.isnan(x))
    rank = max(i for i, holds in enumerate(tests) if holds)
    return Data(Tag(kinds[rank], 0, rank, " ".join(kinds)))


def code(host: Host) -> Code:
    shared = Random(0)

    def below(source: Random, bound: int) -> int:
        require(0 < bound < 1 << 30, "Random.int")
        return source.randrange(bound)

    return {
        **{name: ieee(getattr(math, name)) for name in _SAME_NAME.split()},
        "+, +.": operator.add,
        "-, -.": operator.sub,
        "*, *.": operator.mul,
        "/": quotient,
        "/.": _divide,
        "mod": lambda a, b: a - b * quotient(a, b),
        "mod_float": ieee(math.fmod),
        "**": lambda a, b: math.inf if a == 0 and b < 0 else ieee(math.pow)(a, b),
        "~-, ~-.": operator.neg,
        "~+, ~+.": operator.pos,
        "abs, abs_float": abs,
        "succ": lambda n: n + 1,
        "pred": lambda n: n - 1,
        "iszero": operator.not_,
        "land": operator.and_,
        "lor": operator.or_,
        "lxor": operator.xor,
        "lnot": operator.invert,
        "lsl": lambda a, b: a << (b & 63),
        "lsr": lambda a, b: a % (1 << 63) >> (b & 63),
        "asr": lambda a, b: a >> (b & 63),
        "log": ieee(math.log, 0),
        "log10": ieee(math.log10, 0),
        "log1p": ieee(math.log1p, -1),
        "ceil": lambda x: float(math.ceil(x)) if math.isfinite(x) else x,
        "floor": lambda x: float(math.floor(x)) if math.isfinite(x) else x,
        "modf": math.modf,
        "frexp": math.frexp,
        "float, float_of_int": float,
        "truncate, int_of_float": lambda x: int(x) if math.isfinite(x) else 0,
        "classify_float": _classify,
        "Random.init": shared.seed,
        "Random.self_init": lambda _: shared.seed(),
        "Random.int": lambda bound: below(shared, bound),
        "Random.float": lambda bound: shared.random() * bound,
        "Random.bool": lambda _: shared.random() < 0.5,
        "Random.bits": lambda _: shared.getrandbits(30),
        "Random.State.bits": lambda state: state.contents.getrandbits(30),
        "Random.State.make_self_init": lambda _: Opaque("Random.State.t", Random()),
        "Random.State.make": lambda seeds: Opaque(
            "Random.State.t", Random(str([s for s in seeds if type(s) is int]))
        ),
        "Random.State.int": lambda state, bound: below(state.contents, bound),
        "Random.State.float": lambda state, bound: state.contents.random() * bound,
        "Random.State.bool": lambda state: state.contents.random() < 0.5,
    }
