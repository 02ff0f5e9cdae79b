"""Values as OCaml's toplevel writes them."""

from __future__ import annotations

from hm.runtime import CONS, Cell, Closure, Data, Primitive, Value, Writer, items_of


def write(value: Value, writer: Writer, operand: bool) -> str:
    match value:
        case Closure() | Primitive():
            return "<fun>"
        case Data(tag) if tag.family == CONS.family:
            return f"[{writer.several(items_of(value), '; ')}]"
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
        case dict():
            labels = sorted(value)
            inside = writer.several(map(value.get, labels), "; ", (f"{n} = " for n in labels))
            return f"{{{inside}}}"
        case None | int() | float() | str():
            text = writer.constant(value)
            return f"({text})" if operand and text[0] == "-" else text
    return "<abstr>"
