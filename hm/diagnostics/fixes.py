"""The usual mistakes. Each is a guess at a fix, kept only if a trial shows that it works."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from hm import tree
from hm.base.frozen import replace
from hm.diagnostics.suspects import Suspect
from hm.diagnostics.trials import HOLE, Site
from hm.diagnostics.voice import Voice, counted, is_infix
from hm.engine.problems import Fault, Misuse, Problem
from hm.types.terms import ARROW, FLOAT, INT, LIST, REF, STRING, Type, TypeApp, parts_of

_MOST_ARGUMENTS = 5
_OTHER_OPERATORS = {
    **{op: [(f"{op}.", "floats")] for op in "-*/"},
    **{f"{op}.": [(op, "integers")] for op in "+-*/"},
    "+": [("+.", "floats"), ("^", "strings")],
    "^": [("@", "lists")],
    "@": [("^", "strings")],
}
_CONVERSIONS = (
    ("float_of_int", INT, FLOAT),
    ("int_of_float", FLOAT, INT),
    ("string_of_int", INT, STRING),
)


class Fix(NamedTuple):
    """`complete` says that nothing else is wrong once it is made."""

    kind: str
    advice: str
    complete: bool


_Guess = tuple[str, tree.Expression, str]  # kind, replacement, advice


def fix(
    site: Site, voice: Voice, suspect: Suspect, carriers: Sequence[Suspect], problems: list[Problem]
) -> Fix | None:
    """The first guess that is rid of the first of `problems`, and brings no new one.

    `carriers` are the parts of the suspect that carry the conflict.
    """
    others = {id(problem.node) for problem in problems[1:]}
    for kind, replacement, advice in _guesses(voice, suspect, carriers):
        left = site.attempt({id(suspect.node): replacement}).problems
        if all(id(problem.node) in others for problem in left):
            return Fix(kind, advice, not left and not site.ignored)
    return None


def missing_rec(site: Site, voice: Voice, problem: Problem) -> str | None:
    """Advice for a name that is unbound only because its own `let` is not recursive."""
    if (
        not isinstance(problem, Misuse)
        or problem.fault is not Fault.UNBOUND_NAME
        or id(problem.node) not in site.unit_of
    ):
        return None
    around = site.ancestors(problem.node)
    for inner, group in pairwise(around):
        if isinstance(inner, tree.Binding) and isinstance(group, tree.Let | tree.Definition):
            named = any(
                isinstance(b.pattern, tree.VarPattern) and b.pattern.name == problem.name
                for b in group.bindings
            )
            if named and not site.attempt({id(group): replace(group, recursive=True)}).problems:
                keyword = "letrec" if voice.eopl else "let rec"
                return f"`{problem.name}` is used in its own definition: write `{keyword}`"
    return None


def _guesses(voice: Voice, suspect: Suspect, carriers: Sequence[Suspect]) -> Iterator[_Guess]:
    node = suspect.node
    if suspect.clash:
        yield from _conversions(voice, node, suspect.found, suspect.wanted)
    if not (carriers or suspect.carries):
        return
    if isinstance(node, tree.If) and node.otherwise is None:
        yield "else", replace(node, otherwise=HOLE), "add an `else` branch"
    elif voice.ml and isinstance(node, tree.Construct) and node.name == "::" and carriers:
        head, tail = node.arguments
        yield (
            "list",
            _call("@", head, tail),
            "use `@` in place of `::`, which puts one item before a list",
        )
        yield (
            "list",
            _call("@", head, tree.Collection((tail,))),
            f"add the item at the end: `{_part(voice, head)} @ [{voice.source(tail) or '...'}]`",
        )
    elif isinstance(node, tree.Apply) and is_infix(node):
        yield from _operators(voice, node)
    elif (
        isinstance(node, tree.Apply)
        and node.function.span
        and len(node.arguments) <= _MOST_ARGUMENTS
    ):
        yield from _calls(voice, node, suspect, bool(carriers))


def _conversions(
    voice: Voice, node: tree.Expression, found: Type, wanted: Type
) -> Iterator[_Guess]:
    itself = replace(node)  # a copy, so that the edit does not apply to it again
    written = _part(voice, node)
    makes_one = (
        isinstance(node, tree.Apply)
        and isinstance(node.function, tree.Var)
        and node.function.name in ("ref", "newref()")
    )
    if parts_of(found, REF) and (voice.ml or voice.eopl) and not makes_one:
        reading = f"deref({voice.source(node) or '...'})" if voice.eopl else f"!{written}"
        yield (
            "deref",
            tree.Apply(tree.Var("deref()" if voice.eopl else "!"), (itself,)),
            f"read the reference: `{reading}`",
        )
    if (
        parts_of(found, ARROW)
        and type(wanted) is TypeApp
        and not parts_of(wanted, ARROW)
        and isinstance(node, tree.Var)
    ):
        assert type(found) is TypeApp
        yield (
            "missing",
            tree.Apply(itself, (HOLE,) * (len(found.arguments) - 1)),
            f"call `{written}`, which is a {voice.function}",
        )
    if not voice.ml:
        return
    if isinstance(node, tree.Literal) and (found, wanted) == (INT, FLOAT):
        yield "number", tree.Literal(0.0, FLOAT), f"write `{node.value}.0`, which is a float"
    for name, source, target in _CONVERSIONS:
        if (found, wanted) == (source, target):
            yield "convert", _call(name, itself), f"convert with `{name} {written}`"
    if parts_of(wanted, LIST) and not parts_of(found, ARROW):
        yield (
            "wrap",
            tree.Collection((itself,)),
            f"make {voice.name(node)} a list of one item: `[{voice.source(node) or '...'}]`",
        )


def _operators(voice: Voice, node: tree.Apply) -> Iterator[_Guess]:
    if not (voice.ml and isinstance(node.function, tree.Var)):
        return
    name = node.function.name
    for other, operands in _OTHER_OPERATORS.get(name, ()):
        yield (
            "operator",
            _call(other, *node.arguments),
            f"use `{other}` in place of `{name}`: it is the operator for {operands}",
        )
    if name == "@":
        yield (
            "list",
            tree.Construct("::", node.arguments),
            "use `::` in place of `@`, which joins two lists",
        )


def _calls(
    voice: Voice, node: tree.Apply, suspect: Suspect, conflict_inside: bool
) -> Iterator[_Guess]:
    given = node.arguments
    name = voice.name(node.function)

    def guess(kind: str, arguments: Sequence[tree.Expression], advice: str) -> _Guess:
        return kind, replace(node, arguments=tuple(arguments)), advice

    if node.curried and parts_of(suspect.found, ARROW) and suspect.carries:
        for more in (1, 2):
            yield guess(
                "missing", given + (HOLE,) * more, f"give {name} {counted(more, 'more argument')}"
            )
    if not conflict_inside:
        return
    if len(given) == 1 and isinstance(given[0], tree.Tuple):
        yield guess(
            "tuple",
            given[0].items,
            f"pass the arguments one after another, not as a tuple: "
            f"`{_spell(voice, node, given[0].items)}`",
        )
    if node.curried and len(given) > 1:
        together = ", ".join(voice.source(argument) or "..." for argument in given)
        yield guess(
            "tuple",
            [tree.Tuple(given)],
            f"pass the arguments as one tuple: `{_part(voice, node.function)} ({together})`",
        )
        inner = _spell(voice, tree.Apply(given[0], (), True), given[1:])
        yield guess(
            "parentheses",
            [tree.Apply(given[0], given[1:], True)],
            f"add parentheses: `{_part(voice, node.function)} ({inner})`",
        )
    for i, j in combinations(range(len(given)), 2):
        swapped = [given[j if k == i else i if k == j else k] for k in range(len(given))]
        yield guess("swap", swapped, f"swap the arguments: `{_spell(voice, node, swapped)}`")
    for i in reversed(range(len(given) + (not node.curried))):
        longer = [*given[:i], HOLE, *given[i:]]
        yield guess(
            "missing",
            longer,
            f"add an argument in place of the `_`: `{_spell(voice, node, longer)}`",
        )
    for i in reversed(range(len(given) if len(given) > 1 else 0)):
        shorter = given[:i] + given[i + 1 :]
        yield guess("extra", shorter, f"leave out one argument: `{_spell(voice, node, shorter)}`")


def _spell(voice: Voice, call: tree.Apply, arguments: Sequence[tree.Expression]) -> str:
    """`call` with other arguments, as its program would write it."""
    function, *parts = [_part(voice, part) for part in (call.function, *arguments)]
    if call.curried:
        return " ".join([function, *parts])
    if voice.eopl and not (
        isinstance(call.function, tree.Var) and call.function.name.endswith("()")
    ):
        return f"({' '.join([function, *parts])})"
    return f"{function}({', '.join(parts)})"


def _part(voice: Voice, node: tree.Expression) -> str:
    """`node` as an operand."""
    written = voice.source(node)
    if written is None:
        return "(...)" if voice.ml else "..."
    closed = isinstance(
        node, tree.Var | tree.Literal | tree.Collection | tree.Record | tree.Tuple
    ) or (" " not in written and "," not in written)
    return written if not voice.ml or (closed and written[0] != "-") else f"({written})"


def _call(name: str, *arguments: tree.Expression) -> tree.Apply:
    return tree.Apply(tree.Var(name), arguments, True)
