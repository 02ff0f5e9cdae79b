"""How types are written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from hm.types.schemes import LACKS, Scheme, free_variables
from hm.types.terms import (
    ARROW,
    CLOSED,
    PRODUCT,
    Type,
    TypeApp,
    TypeVar,
    flatten,
    parts,
    require_type,
    variables,
)

Piece: TypeAlias = str | Type

_ALWAYS_IN_FULL = 20_000
_MOST_REPETITION = 10
_PARTS_BEFORE_A_CUT = 120
_PARTS_IN_ALL = 2_000_000


# What messages call things. A notation of any other syntax gets the plain words.
_PLAIN_WORDS = {
    "function": "function",
    "recursive definition": "a recursive definition",
    "let": "definition",
    "if": "conditional",
    "match": "match",
    "else": "second branch",
    "assignment": "an assignment",
}
_KEYWORDS = {"let": "`let`", "if": "`if`", "match": "`match`", "else": "`else`"}
_WORDS = {
    "ml": _KEYWORDS | {"recursive definition": "`let rec`"},
    "eopl": _KEYWORDS
    | {"recursive definition": "`letrec`", "function": "procedure", "assignment": "`set`"},
}
_WORD_OPERATORS = ("mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or")


class Notation:
    """OCaml's way of writing types. Subclass it to write them your way."""

    syntax = "ml"
    """Whose idioms the advice in diagnostics uses: `ml`, `eopl`, or anything else for neither."""

    every_phrase = False
    """Whether a result lists the type of every expression, or only that of the last."""

    def variable(self, index: int, weak: bool) -> str:
        """The name of the variable that appears `index`th, from 0."""
        if weak:
            return f"'_weak{index + 1}"
        return f"'{chr(ord('a') + index % 26)}{index // 26 or ''}"

    def layout(self, t: TypeApp) -> Sequence[str | Type]:
        """The text of `t`, with its arguments left as types to be written in their turn."""
        name, arguments = t.constructor.name, t.arguments
        if not arguments:
            return [name]
        if t.constructor == ARROW:
            if len(arguments) == 2:
                return [*_grouped(arguments[0], "->"), " -> ", arguments[1]]
            return ["(", *joined(", ", arguments[:-1]), ") -> ", arguments[-1]]
        if t.constructor == PRODUCT:
            return [p for a in arguments for p in (" * ", *_grouped(a, "->", "*"))][1:]
        if t.constructor.labels:
            fields = zip(t.constructor.labels, arguments, strict=False)
            inside = [p for label, field in fields for p in ("; ", f"{label} : ", field)][1:]
            rest: list[Piece] = [] if arguments[-1] == CLOSED else ["; ..", arguments[-1]]
            return ["{", *inside, *rest, "}"]
        if name == "format6" and arguments[2] == arguments[3] == arguments[4]:
            short = arguments[2] == arguments[5]  # OCaml's own abbreviations
            name, arguments = "format" + "4" * (not short), arguments[:3] + arguments[5 + short :]
        if len(arguments) == 1:
            return [*_grouped(arguments[0], "->", "*"), f" {name}"]
        return ["(", *joined(", ", arguments), f") {name}"]

    def quantified(self, names: Sequence[str], body: str) -> str:
        """The text of a scheme."""
        return f"∀{' '.join(names)}. {body}"

    def constrained(self, constraints: Sequence[tuple[str, str]], body: str) -> str:
        """The text of a type whose variables are in classes: each class's name and its variable."""
        listed = ", ".join(f"{name} {variable}" for name, variable in constraints)
        return f"({listed}) => {body}" if len(constraints) > 1 else f"{listed} => {body}"

    def pattern(self, kind: str, name: str, parts: Sequence[str]) -> str:
        """The text of a pattern, for the value that a match misses.

        Its `kind` is `constructor`, `constant`, `tuple`, `array`, `field` or `record`, whose parts
        are fields. The constructors of lists are named `[]` and `::`, and a wildcard is `_`.
        """
        is_ml, listed = self.syntax == "ml", ", ".join(parts)
        if kind == "constructor" and name == "::":
            head = f"({parts[0]})" if " :: " in parts[0] and parts[0][0] not in "([{" else parts[0]
            items = parts[0] + {"_": ", ...]", "[]": "]"}.get(parts[1], f", {parts[1][1:]}")
            return f"{head} :: {parts[1]}" if is_ml else f"[{items}"
        if kind == "constructor" and parts:
            is_atom = len(parts) == 1 and (" " not in listed or listed[0] in "([{\"'")
            return (
                f"{name} {listed if is_atom else f'({listed})'}" if is_ml else f"{name}({listed})"
            )
        separated = "; ".join(parts) if is_ml else listed
        forms = {
            "tuple": f"({listed})",
            "field": f"{name} = {listed}",
            "record": f"{{{separated}}}",
        }
        return (forms | {"array": f"[|{separated}|]" if is_ml else f"[{listed}]"}).get(kind, name)

    def word(self, notion: str) -> str:
        """What messages call a `function`, a `recursive definition`, a `let`, an `if`, its
        `else`, a `match` or an `assignment`.
        """
        return _WORDS.get(self.syntax, {}).get(notion) or _PLAIN_WORDS[notion]

    def definition(self, name: str | None, written: str | None) -> str:
        """The line for a top-level name, or an expression after some, and its `written` type."""
        if name is None:
            return f"- : {written}"
        if written and name.isidentifier() and name not in _WORD_OPERATORS:
            return f"val {name} : {written}"
        path, last = re.findall(r"((?:[A-Z][\w']*\.)*)(.*)", name, re.DOTALL)[0]
        plain = (
            re.match(r"(?!(let|and)[-+*/$&=>@^|<])[^\W\d]", last) and last not in _WORD_OPERATORS
        )
        return f"val {path}{last if plain else f'( {last} )'}" + (
            f" : {written}" if written else ""
        )

    def show(self, t: Type | Scheme, *, keep_names: bool = False) -> str:
        """The text of a type or scheme, with variables named by first appearance.

        With `keep_names`, variables that you named keep their names.
        """
        if isinstance(t, Scheme):
            return Names(self, weak=free_variables(t)).show(t)
        return Names(self, keep=[t] if keep_names else []).show(require_type(t))

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(type(self))


class _Eopl(Notation):
    syntax = "eopl"
    _NAMES = (("unit", "void"), ("list", "listof"), ("ref", "refto"))

    def variable(self, index: int, weak: bool) -> str:
        return f"{'_' * weak}t{index + 1}"

    def layout(self, t: TypeApp) -> Sequence[Piece]:
        if t.constructor == ARROW:
            *parameters, result = t.arguments
            return ["(", *joined(" * ", parameters), " -> " if parameters else "-> ", result, ")"]
        if t.constructor == PRODUCT:
            return ["pairof ", *joined(" * ", t.arguments)]
        if t.constructor.labels:
            return super().layout(t)
        return joined(
            " ", [dict(self._NAMES).get(t.constructor.name, t.constructor.name), *t.arguments]
        )


ML = Notation()
EOPL: Notation = _Eopl()


def joined(separator: str, items: Iterable[Piece]) -> list[Piece]:
    return [piece for item in items for piece in (separator, item)][1:]


def _grouped(t: Type, *looser: str) -> tuple[Piece, ...]:
    return ("(", t, ")") if type(t) is TypeApp and t.constructor.name in looser else (t,)


class Names:
    """Writes several types with one naming of their variables."""

    def __init__(
        self, notation: Notation, weak: Iterable[TypeVar] = (), keep: Iterable[Type] = ()
    ) -> None:
        self.notation = notation
        self._weak = {x.name for x in weak}
        self.given: dict[int | str, str] = {
            x.name: x.name for t in keep for x in variables(t) if isinstance(x.name, str)
        }
        self._taken = set(self.given.values())
        self._counts = [0, 0]
        self._quantified: set[int | str] | None = None
        self._room = _PARTS_IN_ALL

    def signature(self, scheme: Scheme) -> str:
        """A definition's type. Its own variables start from the first name; weak ones go on."""
        self._quantified = {x.name for x in scheme.variables}
        text = self._qualified(scheme, None)
        for name in self._quantified:
            self.given.pop(name, None)
        self._counts[False] = 0
        return text

    def of(self, x: TypeVar) -> str:
        while x.name not in self.given:
            weak = (
                x.name in self._weak if self._quantified is None else x.name not in self._quantified
            )
            name = self.notation.variable(self._counts[weak], weak)
            self._counts[weak] += 1
            if name not in self._taken:
                self.given[x.name] = name
        return self.given[x.name]

    def show(self, t: Type | Scheme, most: int | None = None) -> str:
        """The text of `t`. One with more than `most` parts is cut, with `...` for the rest."""
        if not isinstance(t, Scheme):
            if most is None and (text := self._short(t)) is not None:
                return text
            return "".join([text for text, _ in self.pieces(t, most)])
        body = self._qualified(t, most)
        return self.notation.quantified([*map(self.of, t.variables)], body) if t.variables else body

    def _short(self, root: Type) -> str | None:
        """The text of a type that is too small to be cut, as nearly all are, with less ado."""
        layout, room = self.notation.layout, _PARTS_BEFORE_A_CUT
        stack: list[Piece] = [root]
        backwards: list[str | TypeVar] = []
        while stack:
            if type(piece := stack.pop()) is not TypeApp:
                backwards.append(piece)
            elif (room := room - len(piece.arguments)) <= 0 or piece.constructor.labels:
                return None
            else:
                stack += layout(piece)
        return "".join([self.of(p) if type(p) is TypeVar else p for p in reversed(backwards)])

    def _qualified(self, scheme: Scheme, most: int | None) -> str:
        body = self.show(scheme.body, most)
        if not scheme.constraints:
            return body
        shown = [
            (c.of.name, self.show(c.type))
            for c in scheme.constraints
            if not c.of.name.startswith(LACKS)
        ]
        return self.notation.constrained(shown, body) if shown else body

    def pieces(
        self, root: Type, most: int | None = None, marked: Type | None = None
    ) -> Iterator[tuple[str, bool]]:
        """The text of `root` in pieces, each with whether it belongs to the part `marked`."""
        deepest = _cut(root, most) if most else self._cut_if_huge(root)
        stack: list[tuple[Piece, int, bool]] = [(root, 0, False)]
        while stack:
            piece, depth, inside = stack.pop()
            inside = inside or piece is marked
            if isinstance(piece, str):
                yield piece, inside
            elif type(piece) is TypeVar:
                yield self.of(piece), inside
            elif depth == deepest and piece.arguments:
                yield "...", inside
            else:
                flat = flatten(piece) if piece.constructor.labels else piece
                assert type(flat) is TypeApp
                layout = self.notation.layout(flat)
                if most and len(layout) > 3 * most:
                    layout = [*layout[: 3 * most - 1], " ..."]
                stack += [(p, depth + 1, inside) for p in reversed(layout)]

    def _cut_if_huge(self, root: Type) -> int | None:
        """Cut a type whose text would be mostly repetition, or that follows too many long ones."""
        depth = _cut(root, _PARTS_BEFORE_A_CUT)
        if depth is None or self._room < 0:
            return depth
        sizes: dict[int, float] = {}
        edges = 0
        for t in parts(root):
            arguments = t.arguments if type(t) is TypeApp else ()
            sizes[id(t)] = 1.0 + sum([sizes[id(a)] for a in arguments])
            edges += len(arguments)
        in_full = sizes[id(root)] <= max(_ALWAYS_IN_FULL, _MOST_REPETITION * edges)
        self._room -= int(sizes[id(root)]) if in_full else edges
        return None if in_full else depth


def _cut(root: Type, most: int) -> int | None:
    """The depth at which to cut `root` so as to show `most` parts; `None` if it has no more."""
    layer, depth = [root], 0
    while layer and (most := most - len(layer)) >= 0:
        layer = [a for t in layer if type(t) is TypeApp for a in t.arguments]
        depth += 1
    return max(1, depth - 1) if layer else None
