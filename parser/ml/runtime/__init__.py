"""The code behind the prelude's names. A name that is missing here cannot be run."""

from __future__ import annotations

from collections.abc import Mapping

from hm import Span
from hm.runtime import Data, Host, Raised, Runtime, Value, Writer, by_name
from parser.ml.runtime import basics, collections, numbers, output, strings
from parser.ml.runtime.failures import raised
from parser.ml.runtime.writing import write

_WORD = 1 << 62


class MlRuntime(Runtime):
    classes: Mapping[str, type] = {"format": str, "option": Data}

    def library(self, host: Host) -> Mapping[str, object]:
        found = numbers.CONSTANTS | output.CONSTANTS
        for part in (basics, collections, numbers, output, strings):
            found |= by_name(part.code(host))
        return found | {f"Stdlib.{name}": code for name, code in found.items()}

    def integer(self, number: int) -> int:
        return (number + _WORD) % (2 * _WORD) - _WORD

    def no_match(self, span: Span | None) -> Exception:
        line, column, _, _ = span or (0, 1, 0, 0)
        return Raised(raised("Match_failure", ("", line, column - 1)).value, span)

    def write(self, value: Value, writer: Writer, operand: bool) -> str:
        return write(value, writer, operand)


SERVICE = MlRuntime()
