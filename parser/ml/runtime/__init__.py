"""The code behind the prelude's names. A name that is missing here cannot be run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import hm
from hm import Span
from hm.runtime import Data, Host, Opaque, Raised, Runtime, Value, Writer, by_name
from parser.ml.library import source
from parser.ml.literals import SIZED, wrapped
from parser.ml.runtime import (
    basics,
    buffers,
    collections,
    number_modules,
    numbers,
    output,
    scanning,
    strings,
)
from parser.ml.runtime.failures import NONE, SOME, raised
from parser.ml.runtime.writing import write


class MlRuntime(Runtime):
    classes: Mapping[str, type] = {
        **dict.fromkeys(("option", "lazy_t"), Data),
        **dict.fromkeys(
            ("in_channel", "out_channel", "Format.formatter", "Random.State.t"), Opaque
        ),
        **{t.constructor.name: kind for t, kind, _ in SIZED.values()},
        "format6": str,
        "bytes": bytearray,
        "Buffer.t": buffers.Buffer,
    }

    def library(self, host: Host) -> Mapping[str, object]:
        found = (
            numbers.CONSTANTS | output.CONSTANTS | {"String.empty": "", "Bytes.empty": bytearray()}
        )
        for part in (basics, collections, numbers, output, scanning, strings):
            found |= by_name(part.code(host))
        return found | by_name(buffers.code(host, found)) | number_modules.code(found)

    def source(self, module: str) -> Sequence[hm.tree.Phrase]:
        return source(module)

    def integer(self, number: int) -> int:
        return wrapped(number, 63)

    def option(self, *contents: Value) -> Value:
        return Data(SOME, contents) if contents else NONE

    def no_match(self, span: Span | None) -> Exception:
        line, column, _, _ = span or (0, 1, 0, 0)
        return Raised(raised("Match_failure", ("", line, column - 1)).value, span)

    def write(self, value: Value, writer: Writer, operand: bool) -> str:
        return write(value, writer, operand)


SERVICE = MlRuntime()
