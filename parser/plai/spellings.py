"""The two spellings, plai-typed and plait: their names for types, and their preludes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import hm
from hm import Type, TypeApp, TypeConstructor, Variance, tree

NUMBER, SYMBOL = TypeConstructor("number")(), TypeConstructor("symbol")()
ATOMS = {"number": NUMBER, "boolean": hm.BOOL, "string": hm.STRING, "char": hm.CHAR}
_HASH = TypeConstructor("hashof", (Variance.INVARIANT,) * 2)
_PARAMETER = TypeConstructor("parameterof", (Variance.INVARIANT,))
_OWN = [t.constructor for t in (*ATOMS.values(), SYMBOL, hm.UNIT)]
_OWN += [hm.LIST, hm.REF, hm.ARRAY, _HASH, _PARAMETER]
_RENAMED = {
    "bool": "boolean",
    "unit": "void",
    "list": "listof",
    "ref": "boxof",
    "array": "vectorof",
}
# The prelude's two data types. A space keeps a name out of every program's reach.
OPTION, S_EXP = "optionof built-in", "s-expression built-in"
S_EXP_KINDS = {"number": NUMBER, "boolean": hm.BOOL, "string": hm.STRING, "symbol": SYMBOL}


def _plain(constructor: TypeConstructor) -> str:
    return _RENAMED.get(constructor.name, constructor.name)


def _capitalized(name: str) -> str:
    return "S-Exp" if name == "s-expression" else name.title()


_LOWER = {_plain(c): f"{_plain(c)} built-in" for c in _OWN} | {
    "optionof": OPTION,
    "s-expression": S_EXP,
}
TYPE_NAMES = {
    "plai-typed": _LOWER,
    "plait": {_capitalized(name): inner for name, inner in _LOWER.items()},
}
"""For each spelling, what the prelude calls each of its types."""


class Spelling(hm.Notation):
    syntax = "plai"

    def __init__(self, name: str) -> None:
        self.name = name

    def variable(self, index: int, weak: bool) -> str:
        return "'" + "_" * weak + super().variable(index, False)[1:]

    def layout(self, t: TypeApp) -> Sequence[str | Type]:
        name, arguments = t.constructor.name, t.arguments
        words: list[str | Type]
        if name == "->":
            words = [*arguments[:-1], "->", arguments[-1]]
        elif name == "*":
            words = [each for argument in arguments for each in ("*", argument)][1:]
        else:
            is_own = not t.constructor.stamp or name in (OPTION, S_EXP)
            name = (_plain(t.constructor) if is_own else name).split(" ")[0]
            words = [_capitalized(name) if is_own and self.name == "plait" else name, *arguments]
        spaced = [each for word in words for each in (" ", word)][1:]
        return ["(", *spaced, ")"] if arguments or name == "*" else spaced

    def word(self, notion: str) -> str:
        own = {"recursive definition": "`letrec`", "assignment": "`set!`", "if": "conditional"}
        return own.get(notion) or super().word(notion)

    def definition(self, name: str | None, written: str | None) -> str:
        return " : ".join(filter(None, (name.split(" ")[0] if name else "-", written)))


@cache
def built_in_types() -> hm.Environment:
    environment = hm.Environment()
    aliases = []
    for constructor in _OWN:
        names = "ab"[: len(constructor.variance)]
        whole = constructor(*map(hm.TypeVar, names))
        aliases.append(tree.DataType(f"{_plain(constructor)} built-in", tuple(names), alias=whole))
    option = (tree.Variant("none built-in"), tree.Variant("some built-in", (hm.TypeVar("a"),)))
    kinds = [tree.Variant(f"s-exp-{kind} built-in", (t,)) for kind, t in S_EXP_KINDS.items()]
    kinds.append(
        tree.Variant("s-exp-list built-in", (tree.TypeName("list", (tree.TypeName(S_EXP),)),))
    )
    types = (
        *aliases,
        tree.DataType(OPTION, ("a",), option),
        tree.DataType(S_EXP, (), tuple(kinds)),
    )
    return hm.infer(tree.TypeDefinition(types), environment=environment).environment
