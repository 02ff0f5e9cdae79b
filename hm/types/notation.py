"""The two notations that hm publishes, ML's and EOPL's. A language subclasses the first."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import partial

from hm.types.printing import Names, Piece
from hm.types.schemes import Scheme, free_variables
from hm.types.terms import (
    ARROW,
    CLOSED,
    PRODUCT,
    Type,
    TypeApp,
    TypeVar,
    as_text,
    require_type,
)


class _Idioms:
    """What messages call things, and how they write a pattern, in a language that is not known."""

    words = {
        "function": "function",
        "recursive definition": "a recursive definition",
        "let": "definition",
        "if": "conditional",
        "match": "match",
        "else": "second branch",
        "assignment": "an assignment",
    }
    separator, array = ", ", "[{}]"

    def cons(self, head: str, tail: str) -> str:
        return f"[{head}" + {"_": ", ...]", "[]": "]"}.get(tail, f", {tail[1:]}")

    def constructor(self, name: str, parts: Sequence[str]) -> str:
        return f"{name}({', '.join(parts)})"


_KEYWORDS = _Idioms.words | {"let": "`let`", "if": "`if`", "match": "`match`", "else": "`else`"}


class _MlIdioms(_Idioms):
    words = _KEYWORDS | {"recursive definition": "`let rec`"}
    separator, array = "; ", "[|{}|]"

    def cons(self, head: str, tail: str) -> str:
        return (
            f"({head}) :: {tail}"
            if " :: " in head and head[0] not in "([{"
            else f"{head} :: {tail}"
        )

    def constructor(self, name: str, parts: Sequence[str]) -> str:
        is_atom = len(parts) == 1 and (" " not in parts[0] or parts[0][0] in "([{\"'")
        return f"{name} {parts[0]}" if is_atom else f"{name} ({', '.join(parts)})"


class _EoplIdioms(_Idioms):
    words = _KEYWORDS | {
        "recursive definition": "`letrec`",
        "function": "procedure",
        "assignment": "`set`",
    }


_IDIOMS = {"ml": _MlIdioms(), "eopl": _EoplIdioms()}
NOUNS = {"ref": "reference", "format6": "format", "mutpair": "mutable pair"}
"""What messages call a value, where the name of its type is no word."""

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
        if name.endswith("->"):
            label = name[:-2].removeprefix("~")
            return [f"{label}:", *_grouped(arguments[0], "->"), " -> ", arguments[1]]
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
        idioms = _IDIOMS.get(self.syntax, _Idioms())
        if kind == "constructor" and parts:
            return idioms.cons(*parts) if name == "::" else idioms.constructor(name, parts)
        listed, separated = ", ".join(parts), idioms.separator.join(parts)
        forms = {
            "tuple": f"({listed})",
            "field": f"{name} = {listed}",
            "record": f"{{{separated}}}",
            "array": idioms.array.format(separated),
        }
        return forms.get(kind, name)

    def word(self, notion: str) -> str:
        """What messages call a `function`, a `recursive definition`, a `let`, an `if`, its
        `else`, a `match` or an `assignment`.
        """
        return _IDIOMS.get(self.syntax, _Idioms()).words[notion]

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

    def declaration(self, kind: str, text: str) -> str:
        """The line for a `module`, a `signature` or a `datatype`, given OCaml's `text` for it."""
        return text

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
    return ("(", t, ")") if type(t) is TypeApp and t.constructor.name.endswith(looser) else (t,)


as_text.register(Scheme, ML.show)
as_text.register(TypeVar | TypeApp, partial(ML.show, keep_names=True))
