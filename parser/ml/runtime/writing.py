"""Values as OCaml's toplevel writes them."""

from __future__ import annotations

from hm.runtime import CONS, Cell, Closure, Data, Primitive, Thunk, Value, Writer, items_of
from parser.ml.literals import SIZED


def write(value: Value, writer: Writer, operand: bool) -> str:
    match value:
        case Closure() | Primitive():
            return "<fun>"
        case Data(tag) if tag.family == CONS.family:
            return f"[{writer.several(items_of(value), '; ')}]"
        case Data(tag) if tag.name.endswith("__"):  # how the library's own source marks its types
            return "<abstr>"
        case Data(tag, (Thunk(compute, inner),)):
            return "<lazy>" if compute else write(Data(tag, (inner,)), writer, operand)
        case bytearray() if type(value) is bytearray:
            text = f"Bytes.of_string {writer.constant(value.decode('latin-1'))}"
            return f"({text})" if operand else text
        case Data(tag, ()):
            return tag.name
        case Data(tag, fields):
            text = f"{tag.name} {writer.write(fields[0] if len(fields) == 1 else fields, True)}"
            return f"({text})" if operand else text
        case tuple():
            return f"({writer.several(value, ', ')})"
        case Cell(contents):
            return f"{{contents = {writer.write(contents)}}}"
        case list():
            return f"[|{writer.several(value, '; ')}|]"
        case dict() if not any(label.endswith("__") for label in value):
            inside = writer.several(value.values(), "; ", (f"{label} = " for label in value))
            return f"{{{inside}}}"
        case None | int() | float() | str():
            text = writer.constant(value)
            text += next((suffix for suffix, own in SIZED.items() if type(value) is own[1]), "")
            return f"({text})" if operand and text[0] == "-" else text
    return "<abstr>"
