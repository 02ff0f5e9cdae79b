"""The usual slips, each as a guess at undoing it. A language adds its own, and its spellings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple, TypeAlias, cast

from hm import tree
from hm.base.errors import Diagnostic, Edit, Span
from hm.base.frozen import replace
from hm.base.text import offsets, span_of
from hm.diagnostics.phrasing import Phrasing, is_infix, spoken
from hm.diagnostics.site import Site
from hm.diagnostics.suspects import clash_between
from hm.diagnostics.trials import HOLE
from hm.engine.descriptions import constructors_of
from hm.engine.environment import find_type, find_value
from hm.traversal import last
from hm.types.schemes import Scheme, fresh_variables, instantiate
from hm.types.terms import ARROW, Type, TypeApp, function, parts_of

LOSSY = ("extra", "lossy")
"""The kinds of guess that throw away something that was written."""

_MOST_ARGUMENTS = 6
_MOST_NAMES = 8

Rewrite: TypeAlias = tuple[str, tuple[Edit, ...]]


class Repair(NamedTuple):
    """A guess at mending an error in the text alone. If it names the `slip`, and where that is,
    those become the error's message and span.
    """

    slip: str | None
    span: Span | None
    message: str
    edits: tuple[Edit, ...]


class Guess(NamedTuple):
    """That `replacement` was meant for `node`. It is written by `edits`, and `at` gets the blame.

    One with no edits leaves a blank, so it can be told but not made.
    """

    kind: str
    message: str
    node: tree.Node
    replacement: tree.Node
    edits: tuple[Edit, ...]
    at: tree.Node


class Place:
    """An expression that may hold a slip. If it clashes, it has `found` and needs `wanted`."""

    def __init__(
        self,
        site: Site,
        phrasing: Phrasing,
        node: tree.Node,
        found: Type | None = None,
        wanted: Type | None = None,
        near: Sequence[str] = (),
    ) -> None:
        self.node, self.found, self.wanted = node, found, wanted
        self.text = phrasing.text or ""
        self.name, self.word = phrasing.name, phrasing.notation.word
        self.around = site.ancestors(node)[1:]
        self.near = near  # if it is an unbound name, those that are spelled like it
        self._site = site

    def source(self, span: Span | None) -> str:
        return self.text[slice(*offsets(self.text, span))] if span else ""

    def offsets(self, span: Span) -> tuple[int, int]:
        return offsets(self.text, span)

    def edit(self, start: int, end: int, text: str) -> Edit:
        return Edit(span_of(self.text, start, end), text)

    def local_names(self) -> list[tuple[str, bool]]:
        """Each name in scope, nearest first, and whether anything uses it."""
        site = self._site
        return [
            (each.name, bool(site.uses_of(each))) for each in site.visible(self.node) if each.span
        ]

    def is_local(self, use: tree.Var) -> bool:
        return self._site.binder_of.get(id(use)) is not None

    def converts(self, name: str) -> bool:
        """Whether the function `name` takes what is found to what is wanted."""
        entry = find_value(self._site.unit(self.node).before, name)
        return entry is not None and self._fits(entry.scheme)

    def constructors(self) -> list[str]:
        """The constructors of one argument that take what is found to what is wanted."""
        environment = self._site.unit(self.node).before
        if type(self.wanted) is not TypeApp or not self.wanted.constructor.stamp:
            return []
        name = self.wanted.constructor.name
        declared, path = find_type(environment, name), name.removesuffix(last(name))
        fitting = (
            [c.name for c in constructors_of(declared) if self._fits(c.scheme)] if declared else []
        )
        return [each if each in environment.constructors else path + each for each in fitting]

    def _fits(self, scheme: Scheme) -> bool:
        if self.found is None or self.wanted is None:
            return False
        needed = function(self.found, self.wanted)
        return (
            clash_between(self._site, instantiate(scheme, fresh_variables(needed)), needed) is None
        )


class Adviser:
    """Guesses that need no syntax. A subclass says how things are spelled, and adds its own."""

    conversions: Sequence[tuple[str, str]] = ()
    """Functions that may have been left out, each with the kind of guess that it is."""

    lookalikes: Sequence[Sequence[str]] = ()
    """Groups of names that are taken for each other."""

    remarks: Mapping[str, str] = {}
    """By code, a note for each such diagnostic; by `--mode M`, what to say where that accepts; by
    `class C`, which types are in it.
    """

    modules: Sequence[str] = ()
    """The modules of the prelude in which to look for a name that is not defined."""

    closers: Sequence[str] = (")", "]", "}")
    """What can finish a construct that is open at the cursor, so that names can be offered."""

    def abstraction(self, parameters: Sequence[str], body: str) -> str:
        """The text of a function that the program did not write out, as in `let f x = body`."""
        return f"λ{' '.join(parameters)}. {body}"

    def extent(self, place: Place, node: tree.Node) -> Span | None:
        """The span of `node` with any brackets that only group it."""
        return node.span

    def applied(self, place: Place, name: str) -> tuple[Edit, ...]:
        """The edits that apply the function or constructor `name` to the place's expression."""
        return ()

    def constants(self, node: tree.Literal, written: str) -> Iterable[tuple[str, Type]]:
        """Other spellings of a constant, with their types."""
        return ()

    def expanded(self, function: str, names: Sequence[str]) -> str | None:
        """The text of a function of `names` that only calls `function` on them."""
        return None

    def note(self, node: tree.Node, found: Type, wanted: Type) -> str | None:
        """Anything more to say of two types that do not fit."""
        return None

    def rewrites(self, text: str, error: Diagnostic) -> Iterable[Rewrite]:
        """Guesses for a syntax error, likeliest first."""
        return ()

    def repairs(self, text: str, error: Diagnostic) -> Iterable[Repair]:
        """The same, and for a name that is undefined or has the wrong number of arguments."""
        rewrites = self.rewrites(text, error) if error.code == "syntax" else ()
        return (Repair(None, None, *each) for each in rewrites)

    def diagnose(self, place: Place) -> Diagnostic | None:
        """A better error for the failure at `place`. It is used only if its fixes, if any, hold."""
        return None

    def guesses(self, place: Place) -> Iterator[Guess]:
        node = place.node
        if isinstance(node, tree.If) and node.otherwise is None:
            yield Guess(
                "blank",
                f"add the {place.word('else')}",
                node,
                replace(node, otherwise=HOLE),
                (),
                node,
            )
        elif isinstance(node, tree.Literal) and node.span:
            for text, t in self.constants(node, place.source(node.span)):
                if t == place.wanted:
                    yield Guess(
                        "literal",
                        f"write `{text}`",
                        node,
                        replace(node, type=t),
                        (Edit(node.span, text),),
                        node,
                    )
        elif isinstance(node, tree.Var):
            yield from self._names(place, node)
        elif isinstance(node, tree.Apply | tree.Construct):
            yield from self._arguments(place, node)
        if place.wanted and isinstance(node, tree.Expression):
            yield from self._wrappers(place, node)

    def _names(self, place: Place, node: tree.Var) -> Iterator[Guess]:
        if not node.span or place.source(node.span) != (own := spoken(node.name)):
            return
        names = [("spelling", name) for name in place.near[:3]]
        if place.is_local(node):
            local = sorted(place.local_names(), key=lambda each: each[1])[:_MOST_NAMES]
            names += [("name" if used else "unused name", name) for name, used in local]
        else:
            names += [
                ("lookalike", name)
                for group in self.lookalikes
                if node.name in group
                for name in group
            ]
        for kind, name in names:
            if (text := spoken(name)) != own and (kind != "unused name" or name[0] != "_"):
                message = f"use `{text}` in place of `{own}`"
                yield Guess(kind, message, node, tree.Var(name), (Edit(node.span, text),), node)

    def _wrappers(self, place: Place, node: tree.Expression) -> Iterator[Guess]:
        called = node.function if isinstance(node, tree.Apply) else None
        is_cell = isinstance(called, tree.Var) and (called.name, "deref") in self.conversions
        wrapped: list[tuple[str, str, tree.Expression]] = [
            (kind, name, tree.Apply(tree.Var(name), (node,)))
            for name, kind in self.conversions
            if place.converts(name) and not (is_cell and kind == "deref")  # which would undo it
        ]
        wrapped += [
            ("wrapper", name, tree.Construct(name, (node,))) for name in place.constructors()[:4]
        ]
        for kind, name, replacement in wrapped:
            if edits := self.applied(place, name):
                yield Guess(
                    kind,
                    f"apply `{spoken(name)}` to {place.name(node)}",
                    node,
                    replacement,
                    edits,
                    node,
                )
        parameters = parts_of(place.found, ARROW)[:-1] if place.found else ()
        if parameters and isinstance(node, tree.Var):
            call = tree.Apply(node, (HOLE,) * len(parameters))
            yield Guess(
                "blank",
                f"call {place.name(node)}, which is a {place.word('function')}",
                node,
                call,
                (),
                node,
            )

    def _arguments(self, place: Place, node: tree.Apply | tree.Construct) -> Iterator[Guess]:
        given, spans = node.arguments, [self.extent(place, each) for each in node.arguments]
        if (
            len(given) > _MOST_ARGUMENTS
            or not all(spans)
            or spans != sorted(set(filter(None, spans)))
        ):
            return
        places = cast("list[Span]", spans)
        for i, j in combinations(range(len(given)), 2):
            swapped = [given[j if k == i else i if k == j else k] for k in range(len(given))]
            edits = (
                Edit(places[i], place.source(places[j])),
                Edit(places[j], place.source(places[i])),
            )
            infix = is_infix(node) if isinstance(node, tree.Apply) else node.name == "::"
            message = f"swap {place.name(given[i])} and {place.name(given[j])}"
            yield Guess(
                "operands" if infix else "swap",
                message,
                node,
                replace(node, arguments=tuple(swapped)),
                edits,
                node,
            )
        if not (isinstance(node, tree.Apply) and node.function.span) or is_infix(node):
            return
        for i in reversed(range(len(given) + 1)):
            where = f" before {place.name(given[i])}" if given[i:] else ""
            longer = replace(node, arguments=(*given[:i], HOLE, *given[i:]))
            yield Guess(
                "blank",
                f"give {place.name(node.function)} one more argument{where}",
                node,
                longer,
                (),
                node,
            )
        starts = [self.extent(place, node.function) or node.function.span, *places]
        for i in reversed(range(len(given) if given[1:] else 0)):
            span = (
                Span(*starts[i][2:], *places[i][2:]) if i else Span(*places[0][:2], *places[1][:2])
            )
            shorter = replace(node, arguments=given[:i] + given[i + 1 :])
            yield Guess(
                "extra", f"leave out {place.name(given[i])}", node, shorter, (Edit(span, ""),), node
            )
