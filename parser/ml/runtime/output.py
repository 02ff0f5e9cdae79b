"""Printing, which is all that a program can do to the world."""

from __future__ import annotations

from collections.abc import Callable
from itertools import repeat

import hm
from hm import TypeVar
from hm.runtime import (
    Call,
    Code,
    Halted,
    Host,
    Opaque,
    Primitive,
    Run,
    Stuck,
    Unconverted,
    Value,
    constant,
    uncurried,
)
from parser.ml.formats import Conversion, format_type, pieces
from parser.ml.literals import SIZED
from parser.ml.runtime.buffers import Buffer, as_bytes, as_text
from parser.ml.runtime.failures import sized
from parser.ml.runtime.strings import float_text

CONSTANTS: dict[str, object] = {
    "stdout": Opaque("out_channel", False),
    "stderr": Opaque("out_channel", True),
    "Format.std_formatter": Opaque("Format.formatter", False),
    "Format.err_formatter": Opaque("Format.formatter", True),
}


def _converted(host: Host, conversion: Conversion, arguments: list[Value]) -> str:
    flags, letter = conversion.flags, conversion.letter
    if conversion.type is None:
        return letter if letter in "%@" else ""
    width, precision = (
        arguments.pop(0) if written == "*" else written and int(written[:12])
        for written in (conversion.width, conversion.precision)
    )
    sized(host, sum(abs(n) for n in (width, precision) if isinstance(n, int)), "Printf")
    value = arguments.pop(0)
    if letter in "hH" or letter[0] == "[" or "_" in flags:
        raise Halted("unsupported", f"the conversion `%{letter}` cannot be run")
    if letter in "sScCbBF":
        text = (
            value
            if letter in "sc"
            else float_text(value)
            if isinstance(value, float)
            else constant(value, letter == "C")
        )
        value, letter, precision = text, "s", None
    elif isinstance(value, int):
        bits = SIZED[letter[0]][2] if letter[1:] else 63
        letter = letter[-1] if letter[-1] in "diuxXo" else "u"
        value = value % (1 << bits) if letter in "uxXo" else value
    digits = "" if precision is None else f".{precision or 0}".replace("-", "")
    return f"%{flags}{width or ''}{digits}{letter}" % (value,)


def _printer(host: Host, name: str, text: str, channel: Value, then: Call | None = None) -> object:
    """What `printf` gives for a format: a function of its arguments. `sprintf` has no channel.

    `then` gets the channel or the text, once all is printed.
    """
    try:
        parts = list(pieces(text))
        whole = format_type(text, repeat(TypeVar("any")))
    except hm.Error:
        raise Stuck(f"`{name}` was given {{}}, which is not a format", text) from None
    host.spend(len(text))

    def finish(*given: Value) -> Run:
        arguments = list(given)
        collected: list[str] = []

        def emit(piece: str) -> None:
            if isinstance(channel, Opaque):
                host.write(piece, bool(channel.contents))
            elif isinstance(channel, Buffer):
                channel.extend(as_bytes(piece))
            else:
                collected.append(piece)

        for part in parts:
            if isinstance(part, str):
                emit(
                    part.replace("@.", "\n").replace("@\n", "\n")
                    if name.startswith("Format")
                    else part
                )
            elif part.letter in "at":
                own = arguments.pop(0)
                assert callable(own)
                result = yield own(channel, *[arguments.pop(0) for _ in range(part.letter == "a")])
                emit(result if isinstance(result, str) else "")
            else:
                written = _converted(host, part, arguments)
                sized(host, len(written), name)
                emit(written)
        if then:
            return then("".join(collected) if channel is None else channel)
        return "".join(collected) if channel is None else None

    parameters, result = uncurried(whole.arguments[0])
    return Primitive(name, finish, parameters, result) if parameters else finish()


def code(host: Host) -> Code:
    def write(text: str, error: object = False) -> None:
        sized(host, len(text), "")
        host.write(text, bool(error))

    def printf(name: str, channel: object) -> Callable[[str], object]:
        return lambda text: _printer(
            host, name, text, channel if isinstance(channel, Opaque) else None
        )

    return {
        "print_string, print_char": write,
        "print_endline": lambda text: write(text + "\n"),
        "print_newline": lambda _: write("\n"),
        "print_int": lambda n: write(str(n)),
        "print_float": lambda x: write(float_text(x)),
        "prerr_string": lambda text: write(text, True),
        "prerr_endline": lambda text: write(text + "\n", True),
        "prerr_newline": lambda _: write("\n", True),
        "output_string, output_char": lambda channel, text: write(text, channel.contents),
        "prerr_char": lambda text: write(text, True),
        "prerr_int": lambda n: write(str(n), True),
        "prerr_float": lambda x: write(float_text(x), True),
        "print_bytes": lambda data: write(as_text(data)),
        "Buffer.output_buffer, output_bytes": lambda channel, data: write(
            as_text(data), channel.contents
        ),
        "Printf.bprintf": lambda buffer, text: _printer(host, "Printf.bprintf", text, buffer),
        "Printf.ksprintf, Printf.kprintf": Unconverted(
            lambda then, text: _printer(host, "Printf.ksprintf", text, None, then)
        ),
        "Printf.kfprintf, Printf.kbprintf": Unconverted(
            lambda then, channel, text: _printer(host, "Printf.kfprintf", text, channel, then)
        ),
        "Printf.ifprintf, Printf.ibprintf": lambda _, text: _printer(
            host, "Printf.ifprintf", text, []
        ),
        "Format.asprintf": printf("Format.asprintf", None),
        "Format.print_string, Format.print_char": write,
        "Format.print_int": lambda n: write(str(n)),
        "Format.print_newline": lambda _: write("\n"),
        "flush, flush_all": lambda _: None,
        "Printf.sprintf": printf("Printf.sprintf", None),
        "Printf.printf": printf("Printf.printf", CONSTANTS["stdout"]),
        "Printf.eprintf": printf("Printf.eprintf", CONSTANTS["stderr"]),
        "Printf.fprintf": lambda channel, text: _printer(host, "Printf.fprintf", text, channel),
        "Format.sprintf": printf("Format.sprintf", None),
        "Format.printf": printf("Format.printf", CONSTANTS["Format.std_formatter"]),
        "Format.eprintf": printf("Format.eprintf", CONSTANTS["Format.err_formatter"]),
        "Format.fprintf": lambda channel, text: _printer(host, "Format.fprintf", text, channel),
    }
