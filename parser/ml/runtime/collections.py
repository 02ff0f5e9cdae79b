"""The parts of `List` and `Array` that walk all of their argument."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import cast

from hm.runtime import CONS, Call, Code, Data, Host, Run, Unconverted, Value
from parser.ml.runtime.failures import (
    require,
    sized,
    stretch,
    throw,
)

_Rows = Iterable[Sequence[Value]]


def each(function: Call, rows: _Rows, finish: Callable[..., Value] = list) -> Run:
    """`finish` of the results of calling `function` on each row of arguments."""
    results = []
    for arguments in rows:
        results.append((yield function(*arguments)))
    return finish(results)


def nothing(_: object) -> None:
    return None


def _fold(step: Callable[..., Run], total: Value, rows: _Rows) -> Run:
    for arguments in rows:
        total = yield step(total, *arguments)
    return total


def _merge(order: Call, left: list[Value], right: list[Value]) -> Run:
    merged, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        take_left = cast("int", (yield order(left[i], right[j]))) <= 0
        merged.append(left[i] if take_left else right[j])
        i, j = i + take_left, j + (not take_left)
    return merged + left[i:] + right[j:]


def _sort(order: Call, items: list[Value]) -> Run:
    if len(items) < 2:
        return list(items)
    left = yield _sort(order, items[: len(items) // 2])
    right = yield _sort(order, items[len(items) // 2 :])
    return _merge(order, cast("list[Value]", left), cast("list[Value]", right))


def _sort_uniquely(order: Call, items: list[Value]) -> Run:
    ordered = cast("list[Value]", (yield _sort(order, items)))
    return each(
        order, itertools.pairwise(ordered), lambda gaps: ordered[:1] + _kept(ordered[1:], gaps)
    )


def _sort_in_place(order: Call, items: list[Value]) -> Run:
    items[:] = cast("list[Value]", (yield _sort(order, items)))
    return None


def _kept(items: list[Value], keep: list[Value]) -> list[Value]:
    return [item for item, wanted in zip(items, keep) if wanted]


def _pairs(left: list[Value], right: list[Value], name: str) -> list[tuple[Value, Value]]:
    require(len(left) == len(right), name)
    return list(zip(left, right))


def index_in(items: Sequence[object], index: int) -> int:
    require(0 <= index < len(items), "index out of bounds")
    return index


def code(host: Host) -> Code:
    def joined(parts: list[list[Value]]) -> list[Value]:
        sized(host, sum(map(len, parts)), "")
        return [item for part in parts for item in part]

    return {
        "@, List.append, Array.append": lambda a, b: joined([a, b]),
        "List.rev_append": lambda a, b: a[::-1] + b,
        "List.length, Array.length": len,
        "List.cons": Unconverted(lambda item, items: Data(CONS, (item, items))),
        "List.hd": Unconverted(
            lambda items: items.fields[0] if items.fields else throw("Failure", "hd")
        ),
        "List.tl": Unconverted(
            lambda items: items.fields[1] if items.fields else throw("Failure", "tl")
        ),
        "List.rev": lambda items: items[::-1],
        "List.init": lambda n, f: each(f, zip(range(sized(host, n, "List.init")))),
        "Array.init": lambda n, f: each(f, zip(range(sized(host, n, "Array.init")))),
        "List.concat, List.flatten, Array.concat": joined,
        "List.iter, Array.iter": lambda f, items: each(f, zip(items), nothing),
        "List.iteri, Array.iteri": lambda f, items: each(f, enumerate(items), nothing),
        "List.iter2": lambda f, a, b: each(f, _pairs(a, b, "List.iter2"), nothing),
        "List.map, Array.map": lambda f, items: each(f, zip(items)),
        "List.mapi, Array.mapi": lambda f, items: each(f, enumerate(items)),
        "List.map2": lambda f, a, b: each(f, _pairs(a, b, "List.map2")),
        "List.rev_map": lambda f, items: each(f, zip(items), lambda results: results[::-1]),
        "List.filter_map": lambda f, items: each(
            f, zip(items), lambda options: joined([o.fields for o in options])
        ),
        "List.concat_map": lambda f, items: each(f, zip(items), joined),
        "List.fold_left, Array.fold_left": lambda f, total, items: _fold(f, total, zip(items)),
        "List.fold_right, Array.fold_right": lambda f, items, total: _fold(
            lambda t, x: f(x, t), total, zip(reversed(items))
        ),
        "List.fold_left2": lambda f, total, a, b: _fold(f, total, _pairs(a, b, "List.fold_left2")),
        "List.fold_right2": lambda f, a, b, total: _fold(
            lambda t, x, y: f(x, y, t), total, _pairs(a, b, "List.fold_right2")[::-1]
        ),
        "List.filter, List.find_all": lambda f, items: each(
            f, zip(items), lambda keep: _kept(items, keep)
        ),
        "List.filteri": lambda f, items: each(f, enumerate(items), lambda keep: _kept(items, keep)),
        "List.partition": lambda f, items: each(
            f, zip(items), lambda keep: (_kept(items, keep), _kept(items, [not k for k in keep]))
        ),
        "List.split": lambda pairs: ([a for a, _ in pairs], [b for _, b in pairs]),
        "List.combine": lambda a, b: _pairs(a, b, "List.combine"),
        "List.sort, List.stable_sort, List.fast_sort": _sort,
        "List.sort_uniq": _sort_uniquely,
        "List.merge": _merge,
        "Array.sort, Array.stable_sort, Array.fast_sort": _sort_in_place,
        "Array.get, Array.unsafe_get, String.get, String.unsafe_get": lambda items, i: items[
            index_in(items, i)
        ],
        "Array.set, Array.unsafe_set": lambda items, i, value: items.__setitem__(
            index_in(items, i), value
        ),
        "Array.make, Array.create": lambda n, value: [value] * sized(host, n, "Array.make"),
        "Array.make_matrix, Array.create_matrix": lambda n, m, value: [
            [value] * sized(host, m, "Array.make")
            for _ in range(sized(host, 4 * n, "Array.make") // 4)
        ],
        "Array.sub": lambda items, start, n: items[stretch(host, items, start, n, "Array.sub")],
        "String.sub": lambda text, start, n: text[
            stretch(host, text, start, n, "String.sub / Bytes.sub")
        ],
        "Array.copy, Array.to_list, Array.of_list": lambda items: joined([items]),
        "Array.fill": lambda items, start, n, value: items.__setitem__(
            stretch(host, items, start, n, "Array.fill"), [value] * n
        ),
        "Array.blit": lambda a, i, b, j, n: b.__setitem__(
            stretch(host, b, j, n, "Array.blit"), a[stretch(host, a, i, n, "Array.blit")]
        ),
    }
