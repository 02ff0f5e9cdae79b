"""The code behind PLAI's built-ins. A continuation can be used to escape, but not to come back."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import compress
from typing import NoReturn, TypeAlias, cast

import hm
from hm.runtime import (
    CONS,
    NIL,
    Call,
    Cell,
    Char,
    Code,
    Control,
    Data,
    Halted,
    Host,
    Operand,
    Primitive,
    Raised,
    Run,
    Runtime,
    Tag,
    Unconverted,
    Value,
    Writer,
    by_name,
    items_of,
    tied,
)
from parser.plai.quotation import Symbol
from parser.plai.spellings import OPTION, S_EXP, S_EXP_KINDS
from parser.plai.writing import Hash, Parameter, write

_Number: TypeAlias = int | float | Fraction
_OPTIONS = "none built-in some built-in"
_NONE, _SOME = Data(Tag("none built-in", 0, 0, _OPTIONS)), Tag("some built-in", 1, 1, _OPTIONS)
_KINDS = [f"s-exp-{kind} built-in" for kind in (*S_EXP_KINDS, "list")]
_S_EXP = {name[6:-9]: Tag(name, 1, rank, " ".join(_KINDS)) for rank, name in enumerate(_KINDS)}
_ERROR = Tag("error", 1, 0, "exn")
_WILDCARDS = {"NUMBER": "number", "SYMBOL": "symbol", "STRING": "string", "BOOLEAN": "boolean"}


def _fail(message: str) -> NoReturn:
    raise Raised(Data(_ERROR, (message,)))


def _check(holds: bool, name: str) -> bool:
    return holds or _fail(f"{name}: contract violation")


def _shown(value: Value) -> str:
    return Writer(write).write(value)


def _index(number: _Number, below: int, name: str) -> int:
    _check(isinstance(number, int) and 0 <= number < below, name)
    return int(number)


def _item(items: Value, index: _Number, name: str, host: Host) -> Value:
    wanted = _index(index, 1 << 60, name)
    for position, item in enumerate(items_of(items)):
        host.spend(1)
        if position == wanted:
            return item
    _fail(f"{name}: contract violation")


def _key(value: Value, host: Host) -> Hashable:
    """What is the same for two values just if they are `equal?`."""
    key: list[object] = []
    stack = [value]
    while stack:
        host.spend(1)
        match part := tied(stack.pop()):
            case Data(tag, fields):
                key.append(tag)
                stack += fields
            case tuple() | list():
                key.append(len(part))
                stack += part
            case Cell(contents):
                stack.append(contents)
            case Hash(entries):
                ordered = sorted(entries, key=hash)
                key.append(tuple(ordered))
                stack += [entries[each][1] for each in ordered]
            case _:
                key.append((type(part), part))
    return tuple(key)


def _each(function: Call, rows: Iterable[Sequence[Value]]) -> Run:
    results = []
    for row in rows:
        results.append((yield function(*row)))
    return results


def _filter(keep: Call, items: list[Value]) -> Run:
    return list(compress(items, cast("list[bool]", (yield _each(keep, zip(items))))))


def _fold(step: Call, total: Value, items: list[Value]) -> Run:
    for item in items:
        total = yield step(item, total)
    return total


def _escaping(receiver: Call) -> Run:
    tag, is_live = Tag("escape", 1, 0, "escape"), True

    def escape(value: Value) -> NoReturn:
        if not is_live:
            raise Halted("unsupported", "a continuation cannot be run once it has returned")
        raise Raised(Data(tag, (value,)))

    anything = hm.TypeVar("any")
    try:
        return (yield receiver(Primitive("a continuation", escape, [anything], anything)))
    except Raised as raised:
        if isinstance(raised.value, Data) and raised.value.tag is tag:
            return raised.value.fields[0]
        raise
    finally:
        is_live = False


def _parameterized(parameter: Parameter, value: Value, body: Call) -> Run:
    old, parameter.value = parameter.value, value
    try:
        return (yield body())
    finally:
        parameter.value = old


def _matches(pattern: Data, datum: Data, host: Host) -> Run:
    inner, other = pattern.fields[0], datum.fields[0]
    host.spend(1)
    if isinstance(inner, Symbol) and (inner == "ANY" or inner in _WILDCARDS):
        return inner == "ANY" or datum.tag == _S_EXP[_WILDCARDS[inner]]
    if not (isinstance(inner, Data) and isinstance(other, Data)):
        return _key(pattern, host) == _key(datum, host)
    patterns, data = (cast("list[Data]", list(items_of(each))) for each in (inner, other))
    dots = next(
        (
            i
            for i, p in enumerate(patterns)
            if i and isinstance(p.fields[0], Symbol) and p.fields[0] == "..."
        ),
        None,
    )
    if dots is not None:
        patterns[dots - 1 : dots + 1] = [patterns[dots - 1]] * (len(data) - len(patterns) + 2)
    for each in zip(patterns, data):
        if not (yield _matches(*each, host)):
            return False
    return len(patterns) == len(data)


def _numbers(host: Host) -> Code:
    def exact(operation: Callable[..., _Number], name: str) -> Callable[..., _Number]:
        def run(*operands: _Number) -> _Number:
            words = [
                (n.numerator.bit_length() + n.denominator.bit_length()) >> 9
                for n in operands
                if not isinstance(n, float)
            ]
            host.spend(sum(words) + math.prod(words) * bool(words[1:]))
            try:
                result = operation(*operands)
            except ZeroDivisionError:
                _fail(f"{name}: division by zero")
            except (OverflowError, ValueError):
                _fail(f"{name}: the number is out of range")
            return (
                int(result) if isinstance(result, Fraction) and result.denominator == 1 else result
            )

        return run

    operations: dict[str, Callable[..., _Number]] = {
        "+": operator.add,
        "-": operator.sub,
        "*": operator.mul,
        "/": lambda a, b: Fraction(a, b) if type(a) is type(b) is int else a / b,
        "modulo": operator.mod,
        "remainder": lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
        "add1": lambda n: n + 1,
        "sub1": lambda n: n - 1,
        "floor": lambda n: type(n)(math.floor(n)),
        "ceiling": lambda n: type(n)(math.ceil(n)),
    }
    return {name: exact(operation, name) for name, operation in operations.items()} | {
        "min": min,
        "max": max,
        "<": operator.lt,
        "<=": operator.le,
        ">": operator.gt,
        ">=": operator.ge,
        "=, char=?, string=?, symbol=?": operator.eq,
        "zero?, not": operator.not_,
        "even?": lambda n: n % 2 == 0,
        "odd?": lambda n: n % 2 == 1,
    }


def _hashes(host: Host) -> Code:
    def made(pairs: list[tuple[Value, Value]], mutable: bool) -> Hash:
        return Hash({_key(key, host): (key, value) for key, value in pairs}, mutable)

    def changed(in_place: bool, name: str, table: Hash, key: Value, *value: Value) -> Hash | None:
        _check(table.mutable is in_place, name)
        host.spend(0 if in_place else len(table.entries) // 20)
        own = table if in_place else Hash(dict(table.entries), False)
        if value:
            own.entries[_key(key, host)] = key, value[0]
        else:
            own.entries.pop(_key(key, host), None)
        return None if in_place else own

    def find(table: Hash, key: Value) -> Data:
        found = table.entries.get(_key(key, host))
        return Data(_SOME, (found[1],)) if found else _NONE

    return {
        "hash": partial(made, mutable=False),
        "make-hash": partial(made, mutable=True),
        "hash-ref": find,
        "hash-keys": lambda table: [key for key, _ in table.entries.values()],
        **{
            name: partial(changed, name.endswith("!"), name)
            for name in ("hash-set", "hash-set!", "hash-remove", "hash-remove!")
        },
    }


def _tests(host: Host) -> Code:
    def outcome(operand: Operand) -> Run:
        """Its value, or its error."""
        try:
            return (yield operand.force())
        except Raised as raised:
            if not (isinstance(raised.value, Data) and raised.value.tag is _ERROR):
                raise
            return raised

    def test(found: Operand, wanted: Operand) -> Run:
        ours, theirs = (yield outcome(found)), (yield outcome(wanted))
        if failed := next((each for each in (ours, theirs) if isinstance(each, Raised)), None):
            host.test(f"this test fails with the error `{_shown(failed.value)}`", found.span)
            return None
        inexact = isinstance(ours, float) or isinstance(theirs, float)
        numbers = isinstance(ours, _Number) and isinstance(theirs, _Number)
        passes = _key(ours, host) == _key(theirs, host)
        with suppress(OverflowError):
            passes |= (
                inexact and numbers and abs(cast("float", ours) - cast("float", theirs)) <= 0.01
            )
        host.test(
            None if passes else f"this test gives `{_shown(ours)}`, but expects `{_shown(theirs)}`",
            found.span,
        )
        return None

    def test_error(found: Operand, wanted: Operand) -> Run:
        ours, part = (yield outcome(found)), str((yield wanted.force()))
        shown = _shown(ours.value if isinstance(ours, Raised) else ours)
        did = "fails with" if isinstance(ours, Raised) else "gives"
        passes = isinstance(ours, Raised) and part in shown
        host.test(
            None
            if passes
            else f"this test {did} `{shown}`, but expects an error with {_shown(part)}",
            found.span,
        )
        return None

    return {"test form": Control(test), "test/exn form": Control(test_error)}


def _s_expressions(host: Host) -> Code:
    found: Code = {"s-exp-match? form": lambda pattern, datum: _matches(pattern, datum, host)}
    for kind, tag in _S_EXP.items():
        found[f"s-exp-{kind}?"] = lambda datum, tag=tag: datum.tag == tag
        found[f"{kind}->s-exp"] = Unconverted(lambda value, tag=tag: Data(tag, (value,)))
        found[f"s-exp->{kind}"] = Unconverted(
            lambda datum, tag=tag, kind=kind: (
                datum.fields[0]
                if datum.tag == tag
                else _fail(f"s-exp->{kind}: not a {kind}: {_shown(datum)}")
            )
        )
    return found


def _code(host: Host) -> Code:
    def is_same(a: Value, b: Value) -> bool:
        a, b = tied(a), tied(b)
        return a is b or (isinstance(a, _Number | Symbol | Char) and _key(a, host) == _key(b, host))

    def display(value: Value) -> None:
        text = value if isinstance(value, str) else _shown(value)
        host.size(len(text))
        host.write(text.encode("utf-8", "replace").decode("latin-1"), False)

    return {
        "eq?": is_same,
        "equal?": lambda a, b: _key(a, host) == _key(b, host),
        "identity": lambda value: value,
        "error": lambda who, message: _fail(f"{who}: {message}"),
        "fail form": _fail,
        "try form": lambda raised: raised.tag is _ERROR,
        "call/cc, let/cc form": _escaping,
        "void, print-only-errors": lambda *_: None,
        "display": display,
        "to-string": _shown,
        "cons": Unconverted(lambda item, items: Data(CONS, (item, items))),
        "cons?": Unconverted(lambda items: bool(items.fields)),
        "empty?": Unconverted(lambda items: not items.fields),
        "rest": Unconverted(lambda items: _check(bool(items.fields), "rest") and items.fields[1]),
        **{
            name: Unconverted(partial(_item, index=i, name=name, host=host))
            for i, name in enumerate(("first", "second", "third", "fourth"))
        },
        "list-ref": Unconverted(lambda items, i: _item(items, i, "list-ref", host)),
        "reverse": lambda items: items[::-1],
        "append, ,@ form": operator.add,
        "length, vector-length, string-length": len,
        "member, case form": lambda value, items: (
            _key(value, host) in [_key(i, host) for i in items]
        ),
        "build-list": lambda n, f: _each(
            f, zip(range(host.size(_index(n, 1 << 60, "build-list"))))
        ),
        "map": lambda f, items: _each(f, zip(items)),
        "map2": lambda f, a, b: _check(len(a) == len(b), "map2") and _each(f, zip(a, b)),
        "filter": _filter,
        "foldl": _fold,
        "foldr": lambda f, total, items: _fold(f, total, items[::-1]),
        "pair": lambda a, b: (a, b),
        "fst": lambda pair: pair[0],
        "snd": lambda pair: pair[1],
        "none": lambda: _NONE,
        "some": lambda value: Data(_SOME, (value,)),
        "none?": lambda option: not option.fields,
        "some?": lambda option: bool(option.fields),
        "some-v": lambda option: _check(bool(option.fields), "some-v") and option.fields[0],
        "box": Cell,
        "unbox": lambda cell: cell.contents,
        "set-box!": lambda cell, value: setattr(cell, "contents", value),
        "make-vector": lambda n, value: [value] * host.size(_index(n, 1 << 60, "make-vector")),
        "vector-ref, string-ref": lambda items, i: items[_index(i, len(items), "index")],
        "vector-set!": lambda items, i, value: items.__setitem__(
            _index(i, len(items), "index"), value
        ),
        "make-parameter": Parameter,
        "parameter-ref": lambda parameter: parameter.value,
        "parameter-set!": lambda parameter, value: setattr(parameter, "value", value),
        "parameterize form": _parameterized,
        "string-append": operator.add,
        "substring": lambda text, a, b: text[
            _index(a, int(b) + 1 if isinstance(b, int) else 0, "substring") : _index(
                b, len(text) + 1, "substring"
            )
        ],
        "string->list": list,
        "list->string": "".join,
        "string->symbol": Symbol,
        "symbol->string": lambda symbol: symbol[:],
    }


class PlaiRuntime(Runtime):
    classes: Mapping[str, type | tuple[type, ...]] = {
        "number": (int, float, Fraction),
        "symbol": Symbol,
        "hashof": Hash,
        "parameterof": Parameter,
        OPTION: Data,
        S_EXP: Data,
    }

    def library(self, host: Host) -> Mapping[str, object]:
        found: dict[str, object] = {"empty": NIL, "true form": True, "false form": False}
        for part in (_code, _numbers, _hashes, _tests, _s_expressions):
            found |= by_name(part(host))
        return found

    def write(self, value: Value, writer: Writer, operand: bool) -> str:
        return write(value, writer, operand)


SERVICE = PlaiRuntime()
