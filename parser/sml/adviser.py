"""Standard ML's usual type errors, and how it spells their fixes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

import hm
from hm import Diagnostic, Edit, Span, replace, tree
from hm.advice import Adviser, Guess, Place, Repair, span_of
from parser.slips import around
from parser.sml.repairs import ATOM, repairs
from parser.sml.types import Notation


class SmlAdviser(Adviser):
    conversions = (
        ("!", "deref"),
        ("real", "conversion"),
        ("Int.toString", "conversion"),
        ("Real.toString", "conversion"),
        ("valOf", "conversion"),
        ("str", "conversion"),
    )
    lookalikes = (
        ("/", "div"),
        ("+", "^", "@"),
        ("hd", "tl"),
        ("foldl", "foldr"),
        ("size", "length"),
    )
    modules = ("List", "String", "Int", "Char", "Math", "Option")
    closers = (*")]}", " end", " in it end", " then it", " else it", " of _ => it", " => it")
    remarks = {
        "class equality": "`=` and `''a` need a type that admits equality. A real, a function "
        "and an exception do not, nor does a type that holds one, or that a signature hides "
        "without `eqtype`",
        "class number": "`+`, `-`, `*` and `~` take integers, reals or words, all of one type",
        "class integral": "`div` and `mod` take integers or words; reals are divided by `/`",
        "class signed": "`abs` takes an integer or a real",
        "class ordered": "`<` and its kin compare only numbers, characters and strings",
    }

    def abstraction(self, parameters: Sequence[str], body: str) -> str:
        return "".join(f"fn {parameter} => " for parameter in parameters) + body

    def expanded(self, function: str, names: Sequence[str]) -> str:
        return self.abstraction(names, " ".join([function, *names]))

    def extent(self, place: Place, node: tree.Node) -> Span | None:
        if node.span is None:
            return None
        start, end = place.offsets(node.span)
        before, after = place.text[max(0, start - 20) : start], place.text[end : end + 20]
        if (left := re.search(r"\(\s*\Z", before)) and (right := re.match(r"\s*\)", after)):
            return span_of(place.text, start - len(left[0]), end + len(right[0]))
        return node.span

    def applied(self, place: Place, name: str) -> tuple[Edit, ...]:
        node, parent = place.node, next(iter(place.around), None)
        is_atom = isinstance(node, tree.Var | tree.Literal | tree.Tuple | tree.Collection)
        is_argument = isinstance(parent, tree.Apply) and parent.curried
        is_argument |= isinstance(parent, tree.Construct) and parent.name != "::"
        opening = "(" * is_argument + name + " " * name[-1].isalnum() + "(" * (not is_atom)
        return around(place, node.span, opening, ")" * (is_argument + (not is_atom)))

    def constants(self, node: tree.Literal, written: str) -> Iterable[tuple[str, hm.Type]]:
        if node.type == hm.INT:
            yield f"{written}.0", hm.FLOAT
        elif written.endswith(".0"):
            yield written[:-2], hm.INT
        elif node.type == hm.CHAR:
            yield written[1:], hm.STRING
        elif node.type == hm.STRING and len(str(node.value)) == 1:
            yield f"#{written}", hm.CHAR

    def guesses(self, place: Place) -> Iterator[Guess]:
        yield from super().guesses(place)
        node = place.node
        if isinstance(node, tree.Apply) and node.span:
            yield from self._grouping(place, node) if node.curried else _negative(place, node)
        yield from _list_operator(place)

    def _grouping(self, place: Place, call: tree.Apply) -> Iterator[Guess]:
        """Tupled against curried arguments, and `f g x` for `f (g x)`."""
        given, spans = call.arguments, [self.extent(place, each) for each in call.arguments]
        if not (spans[0] and spans[-1]) or len(given) > 6:
            return
        whole = Span(*spans[0][:2], *spans[-1][2:])
        if given[1:]:
            text = f"({', '.join(place.source(each.span) for each in given)})"
            tupled = replace(call, arguments=(tree.Tuple(given),))
            message = "pass the arguments as one tuple"
            yield Guess("tuple", message, call, tupled, (Edit(whole, text),), call)
            nested = replace(call, arguments=(tree.Apply(given[0], given[1:], True),))
            message = f"put parentheses around the call of {place.name(given[0])}"
            yield Guess("parentheses", message, call, nested, around(place, whole, "(", ")"), call)
        elif isinstance(pair := given[0], tree.Tuple) and place.source(pair.span).startswith("("):
            written = [place.source(item.span) for item in pair.items]
            parts = [t if re.fullmatch(ATOM + '|"[^"]*"', t) else f"({t})" for t in written]
            gap = "" if place.text[place.offsets(whole)[0] - 1].isspace() else " "
            message = "pass the arguments one after another, not as a tuple"
            edit = Edit(whole, gap + " ".join(parts))
            yield Guess("tuple", message, call, replace(call, arguments=pair.items), (edit,), pair)

    def diagnose(self, place: Place) -> Diagnostic | None:
        return _frozen(place) or self._real_equality(place)

    def _real_equality(self, place: Place) -> Diagnostic | None:
        call, use = next(iter(place.around), None), place.node
        is_equality = isinstance(use, tree.Var) and use.name in ("=", "<>")
        if not (is_equality and place.found == hm.FLOAT and isinstance(call, tree.Apply)):
            return None
        extents = [self.extent(place, each) for each in call.arguments]
        if not (call.span and all(extents)):
            return None
        name = "Real.==" if place.source(use.span) == "=" else "Real.!="
        text = f"{name} ({', '.join(place.source(each) for each in extents)})"
        fix = hm.Fix(f"compare them with `{name}`", (Edit(call.span, text),))
        message = f"{place.name(use)} cannot compare reals, since `real` does not admit equality"
        note = "rounding makes two reals differ where they should not, so prefer a tolerance"
        return Diagnostic("no-instance", message, use.span, notes=(note,), fixes=(fix,))

    def repairs(self, text: str, error: Diagnostic) -> Iterable[Repair]:
        return repairs(text, error)


def _frozen(place: Place) -> Diagnostic | None:
    """A clash with one of the types `_a`, `_b`, … that a `;` makes of weak variables."""
    if place.found is None or place.wanted is None:
        return None
    found, wanted = map(Notation().show, (place.found, place.wanted))
    names = [set(re.findall(r"(?<![\w'.])_[a-z]\b", each)) for each in (found, wanted)]
    if not (own := names[0] ^ names[1]):
        return None
    message = (
        f"{place.name(place.node)} has type `{found}`, but `{wanted}` is expected here: a name "
        f"was not generalized (the value restriction), so its `;` made up the type `{min(own)}`"
    )
    note = "give that name a type annotation, or use it before the `;` that ends its definition"
    return Diagnostic("not-polymorphic", message, place.node.span, notes=(note,))


def _negative(place: Place, call: tree.Apply) -> Iterator[Guess]:
    """`f -1` is a subtraction, where `f ~1` was meant."""
    minus = call.function
    if isinstance(minus, tree.Var) and minus.name == "-" and minus.span:
        start, end = place.offsets(minus.span)
        left, right = call.arguments
        if place.text[end : end + 1].isdigit():
            edit = place.edit(start, end, "~" if place.text[start - 1].isspace() else " ~")
            message = "write `~` for a negative number, since `-` subtracts"
            yield Guess(
                "parentheses", message, call, tree.Apply(left, (right,), True), (edit,), call
            )


def _list_operator(place: Place) -> Iterator[Guess]:
    """`::` for `@`, and the other way about."""
    node = place.node
    if isinstance(node, tree.Construct) and node.name == "::":
        old, new = "::", "@"
        other: tree.Expression = tree.Apply(tree.Var("@"), node.arguments)
    elif isinstance(node, tree.Apply) and getattr(node.function, "name", "") == "@":
        old, new, other = "@", "::", tree.Construct("::", node.arguments)
    else:
        return
    if len(node.arguments) == 2 and (left := node.arguments[0].span):
        at = place.text.find(old, place.offsets(left)[1])
        edits = (place.edit(at, at + len(old), new),)
        yield Guess("lookalike", f"use `{new}` in place of `{old}`", node, other, edits, node)


SERVICE = SmlAdviser()
