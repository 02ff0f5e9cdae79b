"""`Bytes` and `Buffer`, whose values are byte arrays."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, Literal

from hm.runtime import Code, Host, Run, Value
from parser.ml.literals import Int32, Int64
from parser.ml.runtime.collections import index_in
from parser.ml.runtime.failures import require, sized, stretch

_AS_FOR_STRINGS = """length get unsafe_get make init copy trim escaped uppercase lowercase
    capitalize uncapitalize uppercase_ascii lowercase_ascii capitalize_ascii uncapitalize_ascii sub
    concat cat contains contains_from rcontains_from split_on_char index rindex index_from
    rindex_from index_opt rindex_opt index_from_opt rindex_from_opt"""


class Buffer(bytearray):
    __slots__ = ()


def as_text(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(as_text, value))
    return value.decode("latin-1") if isinstance(value, bytearray) else value


def as_bytes(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(as_bytes, value))
    return bytearray(value, "latin-1") if isinstance(value, str) else value


def _through_text(code: Callable[..., object]) -> Callable[..., Run]:
    def run(*arguments: Value) -> Run:
        return as_bytes((yield code(*map(as_text, arguments))))

    return run


def _binary(host: Host) -> Code:
    """`get_uint8`, `set_int32_le`, `add_int16_be` and the like."""
    found: Code = {}
    for bits, sign, order in product((8, 16, 32, 64), ("", "u"), ("le", "be", "ne")):
        name, size = f"{sign}int{bits}" + f"_{order}" * (bits > 8), bits // 8
        ends: Literal["big", "little"] = "big" if order == "be" else "little"
        kind = {32: Int32, 64: Int64}.get(bits, int)

        def get(
            data: Value,
            at: int,
            size: int = size,
            ends: Any = ends,
            sign: str = sign,
            kind: type = kind,
        ) -> Any:
            own = as_bytes(data)
            return kind(
                int.from_bytes(
                    own[stretch(host, own, at, size, "index out of bounds")], ends, signed=not sign
                )
            )

        def packed(number: int, size: int = size, ends: Any = ends) -> bytes:
            return (number % (1 << 8 * size)).to_bytes(size, ends)

        found[f"Bytes.get_{name}, String.get_{name}"] = get
        found[f"Bytes.set_{name}"] = lambda data, at, n, packed=packed: _write(
            host, data, at, packed(n), "index out of bounds"
        )
        found[f"Buffer.add_{name}"] = lambda buffer, n, packed=packed: buffer.extend(packed(n))
    return found


def _write(host: Host, data: bytearray, at: int, new: bytes | bytearray, name: str) -> None:
    data[stretch(host, data, at, len(new), name)] = new


def code(host: Host, strings: Mapping[str, Any]) -> Code:
    def part(
        data: Value, start: int, length: int, name: str = "String.sub / Bytes.sub"
    ) -> bytearray:
        own: bytearray = as_bytes(data)
        return own[stretch(host, own, start, length, name)]

    def whole(data: Any) -> bytearray:
        return part(data, 0, len(data))

    def extend(data: bytearray, left: int, right: int) -> bytearray:
        sized(host, len(data) + left + right, "Bytes.create")
        padded = bytearray(max(0, left)) + data + bytearray(max(0, right))
        return padded[max(0, -left) :][: len(data) + left + right]

    def blit(source: Value, start: int, target: bytearray, at: int, length: int) -> None:
        _write(host, target, at, part(source, start, length, "Bytes.blit"), "Bytes.blit")

    def fill(data: bytearray, at: int, length: int, c: str) -> None:
        name = "String.fill / Bytes.fill"
        _write(host, data, at, as_bytes(c) * sized(host, length, name), name)

    def add(buffer: Buffer, more: Value) -> None:
        buffer.extend(whole(more))

    def truncate(buffer: Buffer, length: int) -> None:
        require(0 <= length <= len(buffer), "Buffer.truncate")
        del buffer[length:]

    return {
        **{f"Bytes.{n}": _through_text(strings[f"String.{n}"]) for n in _AS_FOR_STRINGS.split()},
        **_binary(host),
        "Bytes.length, Buffer.length": len,
        "Bytes.get, Bytes.unsafe_get, Buffer.nth": lambda data, i: chr(data[index_in(data, i)]),
        "Bytes.set, Bytes.unsafe_set, String.set, String.unsafe_set": lambda data, i, c: (
            data.__setitem__(index_in(data, i), ord(c))
        ),
        "Bytes.create, String.create": lambda n: bytearray(sized(host, n, "Bytes.create")),
        "Bytes.of_string, Bytes.unsafe_of_string, String.to_bytes, Buffer.to_bytes": whole,
        "Bytes.to_string, Bytes.unsafe_to_string, String.of_bytes, Buffer.contents": as_text,
        "Bytes.sub_string, Buffer.sub": lambda *given: as_text(part(*given)),
        "Bytes.extend": extend,
        "Bytes.fill, Bytes.unsafe_fill, String.fill, String.unsafe_fill": fill,
        "Bytes.blit, Bytes.unsafe_blit, Bytes.blit_string, Bytes.unsafe_blit_string": blit,
        "String.blit, String.unsafe_blit, Buffer.blit": blit,
        "Buffer.create": lambda _: Buffer(),
        "Buffer.clear, Buffer.reset": Buffer.clear,
        "Buffer.truncate": truncate,
        "Buffer.add_char, Buffer.add_string, Buffer.add_bytes, Buffer.add_buffer": add,
        "Buffer.add_substring, Buffer.add_subbytes": lambda buffer, *given: buffer.extend(
            part(*given)
        ),
    }
