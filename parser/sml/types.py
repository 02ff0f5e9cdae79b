"""Standard ML's own types and classes, and how Poly/ML writes types."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TypeVar

import hm
from hm import CHAR, FLOAT, INT, STRING, Type, TypeApp, TypeClass

_T = TypeVar("_T")

EQUALITY = TypeClass("equality", hm.UNIT)
WORD, LARGE = (
    hm.TypeConstructor(name, derives=(EQUALITY.name,))() for name in ("word", "large_int")
)
OVERLOADED = {  # by the variable that stands for it in basis.sig, each class and its types
    name: (TypeClass(name, INT, is_monomorphic=True), types)
    for name, types in {
        "number": (INT, LARGE, WORD, FLOAT),
        "integral": (INT, LARGE, WORD),
        "signed": (INT, LARGE, FLOAT),
        "ordered": (INT, LARGE, WORD, FLOAT, STRING, CHAR),
        "integer": (INT, LARGE),
    }.items()
}
_PRINTED = {"float": "real", "large_int": "IntInf.int"}


class Word(int):
    __slots__ = ()


def apart(name: str) -> str:
    """hm has a type `float` and a label `contents` of its own, so a program's get other names."""
    return f"{name} " if name in ("float", "contents") else name


def by_position(fields: Sequence[tuple[str, _T]]) -> list[_T] | None:
    """The items of the tuple that a record is, if its labels are 1 to n for n other than 1."""
    labels = dict(fields)
    found = [labels[n] for n in map(str, range(1, len(fields) + 1)) if n in labels]
    return found if len(found) == len(fields) != 1 else None


class Notation(hm.Notation):
    syntax, every_phrase = "sml", True
    reading: Sequence[str] = ()  # how a text that it came with was taken, where that may surprise

    def variable(self, index: int, weak: bool) -> str:
        return "'" + "_" * weak + super().variable(index, False)[1:]

    def layout(self, t: TypeApp) -> Sequence[str | Type]:
        t, name = _as_tuple(t), t.constructor.name
        if name == "->" and len(t.arguments) > 2:  # an infix primitive, which takes a pair
            t = hm.function(hm.product(*t.arguments[:-1]), t.arguments[-1])
        if labels := t.constructor.labels:
            fields = sorted(zip(labels, t.arguments), key=_in_order)
            inside = [p for label, field in fields for p in (", ", f"{label.strip()}: ", field)]
            return ["{", *inside[1:], ", ..." * isinstance(t.arguments[-1], hm.TypeVar), "}"]
        # The types of a `local`, and those of a functor's bare specifications, have no path.
        plain = _PRINTED.get(name) or re.sub(r"\w+ \d+\.", "", t.constructor.name).strip()
        parts = tuple([_as_tuple(a) if isinstance(a, TypeApp) else a for a in t.arguments])
        return super().layout(TypeApp(t.constructor._replace(name=plain), parts))

    def constrained(self, constraints: Sequence[tuple[str, str]], body: str) -> str:
        """An equality variable has two quotes, and an overloaded one shows as its default."""
        for of, name in constraints:
            written = f"'{name}" if of == EQUALITY.name else "int"
            body = re.sub(rf"(?<!'){re.escape(name)}\b", written, body)
        return body

    def quantified(self, names: Sequence[str], body: str) -> str:
        shown = [found[0] for n in names if (found := re.search(rf"'?{re.escape(n)}\b", body))]
        return super().quantified(shown, body) if shown else body

    def definition(self, name: str | None, written: str | None) -> str:
        if name is None:
            return super().definition(name, written)
        return f"val {name} : {written}" if written else f"val {name}"

    def declaration(self, kind: str, text: str) -> str:
        if kind == "datatype":
            text = text.replace("(::)", "::")
            return re.sub(r"^type (.*?) = (?:[^|]* = )?", r"datatype \1 = ", text)
        text = re.sub(
            r"^module (\S+)\(\) :\s+functor (\(.*?\)) ->", r"functor \1 \2 :", text, flags=re.S
        )
        text = re.sub(r"\(argument \d+ :", "(", text)
        return re.sub("^module", "structure", re.sub("^module type", "signature", text))

    def pattern(self, kind: str, name: str, parts: Sequence[str]) -> str:
        if kind == "record":
            fields = ", ".join(parts)
            return f"ref {fields[11:]}" if fields.startswith("contents = ") else f"{{{fields}}}"
        if kind == "constant":
            return re.sub(r"^'(.*)'$", r'#"\1"', re.sub("^-", "~", name))
        return hm.ML.pattern(kind, name, parts)

    def word(self, notion: str) -> str:
        own = {"recursive definition": "`val rec`", "match": "`case`", "let": "`let`"}
        return own.get(notion) or hm.ML.word(notion)


def _as_tuple(t: TypeApp) -> TypeApp:
    """`#1` gives a record type, which is a tuple's once it is known to have no other labels."""
    if not t.constructor.labels or isinstance(t.arguments[-1], hm.TypeVar):
        return t
    items = by_position([*zip(t.constructor.labels, t.arguments)])
    return hm.product(*items) if items else t


def _in_order(field: tuple[str, Type]) -> tuple[int, str]:
    return (len(field[0]) if field[0].isdigit() else 1 << 30), field[0]
