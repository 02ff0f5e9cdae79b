"""The slips that people make in ML, and how their fixes are spelled."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import hm
from hm import Diagnostic, Edit, Span, Type, tree
from hm.advice import Adviser, Guess, Place, Repair
from parser.ml.adviser import calls, diagnoses, grouping, operators, syntax
from parser.ml.adviser.spelling import extent, is_operand, prefixed, reread
from parser.ml.formats import FORMAT
from parser.ml.literals import SIZED
from parser.slips import around

_BASE = ("int", "float", "string", "char")
_EMPTY = {hm.LIST: "[]", hm.INT.constructor: "0", hm.STRING.constructor: '""'}


class MlAdviser(Adviser):
    conversions = (
        ("!", "deref"),
        ("ref", "deref"),
        *[
            (name, "conversion")
            for name in ("float_of_int", "string_of_int", "string_of_float", "string_of_bool")
        ],
        *[
            (name, "conversion")
            for name in (
                "Char.code",
                "Char.chr",
                "int_of_string",
                "Array.to_list",
                "Array.of_list",
                "Lazy.force",
            )
        ],
        ("int_of_float", "lossy"),
    )
    closers = (*")]}", "|]", " end", " done", " in _", " then _", " with _ -> _", " -> _")
    modules = ("List", "String", "Array", "Printf", "Char", "Hashtbl", "Option")
    remarks = {
        "undeclared-label": "OCaml would reject this",
        "unbound-module": "a module's file is looked for beside the program's own file, and in "
        "each `-I FOLDER`; `--unchecked-module NAME` takes a module on trust",
        "--mode relaxed": "OCaml would accept this: `--mode relaxed` is OCaml's rule",
    }
    lookalikes = (
        [f"print_{each}" for each in _BASE],
        ("print_endline", "print_newline"),
        ("string_of_int", "string_of_float", "string_of_bool", "int_of_string"),
        ("float_of_int", "int_of_float"),
        ("abs", "abs_float"),
        ("fst", "snd"),
        ("List.hd", "List.tl"),
        ("List.fold_left", "List.fold_right"),
        ("List.map", "List.iter", "List.concat_map"),
        ("List.mem", "List.exists"),
        ("Printf.printf", "Printf.sprintf"),
        *[
            [f"{module}.{name}" for module in ("List", "Array", "String")]
            for name in ("length", "map", "iter")
        ],
    )

    def extent(self, place: Place, node: tree.Node) -> Span | None:
        return extent(place, node)

    def abstraction(self, parameters: Sequence[str], body: str) -> str:
        return f"fun {' '.join(parameters)} -> {body}"

    def applied(self, place: Place, name: str) -> tuple[Edit, ...]:
        # A constant is better written anew than converted.
        is_constant = isinstance(place.node, tree.Literal)
        return () if is_constant and name[0].islower() and name != "ref" else prefixed(place, name)

    def constants(self, node: tree.Literal, written: str) -> Iterable[tuple[str, Type]]:
        bare = written[1:-1] if node.type in (hm.STRING, hm.CHAR) else written
        if number := re.fullmatch(r"(-?\d+)(\.0*)?", bare):
            yield number[1], hm.INT
            yield f"{number[1]}.0", hm.FLOAT
            yield from ((number[1] + suffix, t) for suffix, (t, _, _) in SIZED.items())
        if re.fullmatch(r"[^\\']|\\.", bare) and node.type != hm.INT:
            yield f"'{bare}'", hm.CHAR
        if '"' not in bare and node.type != hm.UNIT:
            yield f'"{bare}"', hm.STRING
        if bare in ("true", "false", "0", "1"):
            yield {"0": "false", "1": "true"}.get(bare, bare), hm.BOOL

    def expanded(self, function: str, names: Sequence[str]) -> str:
        is_call = re.fullmatch(
            r"(?!(let|if|match|try)\b)[\w.' \[\]]+", re.sub(r"\([^()]*\)", "x", function)
        )
        called = function if is_call else f"({function})"
        return f"fun {' '.join(names)} -> {called} {' '.join(names)}"

    def note(self, node: tree.Node, found: Type, wanted: Type) -> str | None:
        wants_format = isinstance(wanted, hm.TypeApp) and wanted.constructor == FORMAT
        if found == hm.STRING and wants_format and not isinstance(node, tree.Literal):
            return 'a format must be a literal, since its text is its type; print with `"%s"`'
        return None

    def repairs(self, text: str, error: Diagnostic) -> Iterable[Repair]:
        return syntax.repairs(text, error)

    def diagnose(self, place: Place) -> Diagnostic | None:
        return diagnoses.diagnose(place)

    def guesses(self, place: Place) -> Iterator[Guess]:
        if place.node.span:
            yield from operators.guesses(place)
            yield from super().guesses(place)
            yield from _missing_rec(place)
            yield from _bare_operator(place)
            yield from _wrappers(place)
            yield from calls.guesses(place)
            yield from grouping.guesses(place)
            yield from _empty_value(place)


def _bare_operator(place: Place) -> Iterator[Guess]:
    """`fold + 0 xs` for `fold (+) 0 xs`."""
    match place.around[:1]:
        case [tree.Apply(tree.Var() as operator, (left, right)) as whole] if (
            left is place.node and operator.span and left.span and left.span < operator.span
        ):
            after = [right]
            if isinstance(right, tree.Apply) and right.span and right.function.span:
                is_prefix = right.span[:2] == right.function.span[:2]
                after = [right.function, *right.arguments] if is_prefix else after
            sign = place.source(operator.span)
            text = f"( {sign} )" if "*" in sign else f"({sign})"
            call = hm.replace(whole, function=left, arguments=(operator, *after))
            edits = (hm.Edit(operator.span, text),)
            yield Guess("parentheses", f"pass the operator as `{text}`", whole, call, edits, left)


def _empty_value(place: Place) -> Iterator[Guess]:
    """`[]` for `0` and the like: the base case of a recursion, taken from one of another type."""
    node, made = place.node, getattr(place.wanted, "constructor", None)
    if node.span and (old := place.source(node.span)) in _EMPTY.values() and made in _EMPTY:
        new = _EMPTY[made]
        if "[]" in (old, new):
            edits = [Edit(node.span, new)]
            yield from reread(
                place, "empty", f"write `{new}` in place of `{old}`", node, edits, node
            )


def _missing_rec(place: Place) -> Iterator[Guess]:
    """A name that is used in its own definition, where it is unbound or means an earlier one."""
    node = place.node
    for inner, group in pairwise(place.around if isinstance(node, tree.Var) else ()):
        if isinstance(inner, tree.Binding) and isinstance(group, tree.Let | tree.Definition):
            names = [getattr(binding.pattern, "name", None) for binding in group.bindings]
            is_function = not isinstance(inner.value, tree.Apply | tree.Var)
            if (
                group.span
                and is_function
                and not group.recursive
                and getattr(node, "name", "") in names
            ):
                start = place.offsets(group.span)[0] + len("let")
                message = f"{place.name(node)} is used in its own definition, so write `let rec`"
                edits = (place.edit(start, start, " rec"),)
                yield Guess("rec", message, group, hm.replace(group, recursive=True), edits, node)


def _wrappers(place: Place) -> Iterator[Guess]:
    node, span, found, wanted = place.node, place.node.span, place.found, place.wanted
    if not (span and isinstance(node, tree.Expression) and isinstance(wanted, hm.TypeApp)):
        return
    if wanted.constructor == hm.LIST:
        edits = around(place, span, "[", "]")
        yield Guess(
            "wrapper",
            f"make {place.name(node)} a list of one item",
            node,
            tree.Collection((node,)),
            edits,
            node,
        )
    if (
        isinstance(found, hm.TypeApp)
        and found.constructor.name == "->"
        and found.arguments[0] == hm.UNIT
    ):
        call = tree.Apply(node, (tree.Literal(None, hm.UNIT),))
        edits = (
            around(place, span, "(", " ())")
            if is_operand(place)
            else around(place, span, "", " ()")
        )
        yield Guess("unit", f"call {place.name(node)} with `()`", node, call, edits, node)
    match node:
        case (
            tree.Collection((inner,))
            | tree.Apply(tree.Var("!"), (inner,))
            | tree.Construct("Some", (inner,))
        ):
            text = place.source(extent(place, inner))
            bare = (
                text
                if type(inner) in (tree.Var, tree.Literal) or text.startswith("(")
                else f"({text})"
            )
            yield Guess(
                "unwrap", f"use {place.name(inner)} itself", node, inner, (Edit(span, bare),), node
            )


SERVICE = MlAdviser()
