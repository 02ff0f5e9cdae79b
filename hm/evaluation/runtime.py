"""What a language supplies so that its programs can run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from hm import tree
from hm.base.errors import Span
from hm.evaluation.display import Writer, items_of
from hm.evaluation.host import Host
from hm.evaluation.values import CONS, Data, Halted, Value


class Runtime:
    """The code behind a prelude's names, and how values are written. This one has no code."""

    classes: Mapping[str, type | tuple[type, ...]] = {}
    """For each of the language's own type constructors, by name, the classes of its values."""

    def library(self, host: Host) -> Mapping[str, object]:
        """Each name's Python function, or its value if it is not a function."""
        return {}

    def source(self, module: str) -> Sequence[tree.Phrase]:
        """The definitions, with no spans, of the names of a prelude's module that have no code."""
        return ()

    def integer(self, number: int) -> int:
        """What becomes of an integer that a primitive gives, which may be too large."""
        return number

    def option(self, *contents: Value) -> Value:
        """What an optional parameter gets: an option of one value, or of none if it is omitted."""
        return contents[0] if contents else None

    def no_match(self, span: Span | None) -> Exception:
        """What ends a match that has no case for its value."""
        return Halted("failure", "no case matches this value", span)

    def write(self, value: Value, writer: Writer, operand: bool) -> str:
        """The text of `value`, whose parts `writer` writes. An `operand` may need parentheses."""
        if isinstance(value, Data) and value.tag.family == CONS.family:
            return f"[{writer.several(items_of(value), ', ')}]"
        if isinstance(value, Data):
            return value.tag.name + f"({writer.several(value.fields, ', ')})" * bool(value.fields)
        if isinstance(value, tuple):
            return f"({writer.several(value, ', ')})"
        return writer.constant(value) if isinstance(value, int | float | str | None) else "<value>"
