"""Quick ways to read and extend a pyrsistent map.

A `PMap` is a persistent vector of buckets, each a list of pairs. Its own methods reach a bucket
through three calls, and take more to extend a map. These go straight to the bucket. No other file
knows that layout. Tests hold them to `PMap`'s own methods, and `pyproject.toml` to its version.
"""

from __future__ import annotations

from functools import cache
from typing import Any, TypeVar

from pyrsistent import PMap, pmap

_K = TypeVar("_K")
_V = TypeVar("_V")
_new = object.__new__

# To extend a map copies a path in its vector, so a small map is quickest. But one that is about to
# grow is copied whole by every extension of it. So this one grows only once, and then by a lot.
_FEW = 31
SMALL: PMap[Any, Any] = pmap({}, pre_size=_FEW)
# To grow is to copy, so an evolver lets its buckets get long, and then grows by a lot too.
_LONG, _GROWTH = 4, 32


def find(table: PMap[_K, _V], key: _K) -> _V | None:
    """`table.get(key)`"""
    buckets: Any = table._buckets
    bucket: list[tuple[_K, _V]] | None = buckets[hash(key) % len(buckets)]
    if not bucket:
        return None
    if bucket[0][0] == key:
        return bucket[0][1]
    for other, value in bucket:
        if other == key:
            return value
    return None


def assoc(table: PMap[_K, _V], key: _K, value: _V) -> PMap[_K, _V]:
    """`table.set(key, value)`"""
    old: Any = table
    buckets, size = old._buckets, old._size + 1
    if 2 * size > 3 * (count := len(buckets)):
        table = _moved(table, _roomy()).persistent() if count == _FEW else table
        return table.set(key, value)
    index, bucket = hash(key) % count, [(key, value)]
    if older := buckets[index]:
        for pair in older:
            if pair[0] == key:
                size -= 1
            else:
                bucket.append(pair)
    made: PMap[_K, _V] = _new(PMap)
    made._size, made._buckets = size, buckets.set(index, bucket)  # type: ignore[attr-defined]
    return made


def recall(evolver: Any, key: object) -> Any:
    """`evolver[key]`"""
    buckets = evolver._buckets_evolver
    bucket = buckets[hash(key) % len(buckets)]
    return bucket[0][1] if bucket and bucket[0][0] == key else evolver[key]


def insert(evolver: Any, key: object, value: object) -> None:
    """`evolver[key] = value`, for a key that it does not have."""
    buckets = evolver._buckets_evolver
    index = hash(key) % len(buckets)
    evolver._size += 1
    if older := buckets[index]:
        buckets[index] = [(key, value), *older]  # the newest keys are asked for most
        if evolver._size > _LONG * len(buckets):
            roomy: PMap[Any, Any] = pmap({}, pre_size=_GROWTH * len(buckets))
            evolver._buckets_evolver = _moved(evolver.persistent(), roomy)._buckets_evolver
    else:
        buckets[index] = [(key, value)]


@cache
def _roomy() -> PMap[Any, Any]:
    return pmap({}, pre_size=32768)


def _moved(table: Any, empty: PMap[Any, Any]) -> Any:
    """An evolver of `empty` with the pairs of `table`."""
    evolver = empty.evolver()
    for bucket in filter(None, table._buckets):
        for key, value in bucket:
            insert(evolver, key, value)
    return evolver
