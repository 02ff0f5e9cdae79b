"""Quick ways to read and extend a pyrsistent map.

A `PMap` is a persistent vector of buckets, each a list of pairs. Its own methods reach a bucket
through three calls and extend the map through nine, which came to an eighth of a whole run. These
go straight to the bucket. No other file knows that layout, and a test holds them to `PMap`'s own.
"""

from __future__ import annotations

from typing import Any, TypeVar

from pyrsistent import PMap, pmap

_K = TypeVar("_K")
_V = TypeVar("_V")
_new = object.__new__

# To extend a map copies a path in its vector, so a small map is quickest. But one that is about to
# grow is copied whole by every extension of it. So this one grows only once, and then by a lot.
_FEW, _LONG = 31, 6
SMALL: PMap[Any, Any] = pmap({}, pre_size=_FEW)
_ROOMY: PMap[Any, Any] = pmap({}, pre_size=32768)


def find(table: PMap[_K, _V], key: _K) -> _V | None:
    """`table.get(key)`"""
    buckets: Any = table._buckets
    bucket: list[tuple[_K, _V]] | None = buckets[hash(key) % len(buckets)]
    if not bucket:
        return None
    other, value = bucket[0]
    return value if other == key else _later(bucket, key)


def _later(bucket: list[tuple[_K, _V]], key: _K) -> _V | None:
    for other, value in bucket:
        if other == key:
            return value
    return None


def assoc(table: PMap[_K, _V], key: _K, value: _V) -> PMap[_K, _V]:
    """`table.set(key, value)`"""
    old: Any = table
    buckets, size = old._buckets, old._size + 1
    if 2 * size > 3 * (count := len(buckets)):
        return (_ROOMY.update(table) if count == _FEW else table).set(key, value)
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
    """`evolver[key]`, for a key that it has."""
    buckets = evolver._buckets_evolver
    bucket = buckets[hash(key) % len(buckets)]
    other, value = bucket[0]
    return value if other == key else _later(bucket, key)


def insert(evolver: Any, key: object, value: object) -> None:
    """`evolver[key] = value`, for a key that it does not have.

    To grow is to copy, so that is put off until the buckets are long. The newest keys, which are
    asked for most, come first in them.
    """
    buckets = evolver._buckets_evolver
    count = len(buckets)
    if evolver._size > _LONG * count:
        evolver.set(key, value)
    else:
        index = hash(key) % count
        older = buckets[index]
        buckets[index] = [(key, value), *older] if older else [(key, value)]
        evolver._size += 1
