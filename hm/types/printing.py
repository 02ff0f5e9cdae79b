"""Writing types out in any notation: naming their variables, and cutting those that are huge."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, TypeAlias

from hm.types.schemes import BUILT_IN, Scheme
from hm.types.terms import Type, TypeApp, TypeVar, flatten, parts, variables

Piece: TypeAlias = str | Type

_ALWAYS_IN_FULL = 20_000
_MOST_REPETITION = 10
_PARTS_BEFORE_A_CUT = 120
_PARTS_IN_ALL = 2_000_000


class Layout(Protocol):
    """What the printer needs of a `Notation`."""

    def variable(self, index: int, weak: bool) -> str: ...
    def layout(self, t: TypeApp) -> Sequence[Piece]: ...
    def quantified(self, names: Sequence[str], body: str) -> str: ...
    def constrained(self, constraints: Sequence[tuple[str, str]], body: str) -> str: ...


class Names:
    """Writes several types with one naming of their variables."""

    def __init__(
        self, notation: Layout, weak: Iterable[TypeVar] = (), keep: Iterable[Type] = ()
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
        text = self.qualified(scheme, None)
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
        body = self.qualified(t, most)
        return self.notation.quantified([*map(self.of, t.variables)], body) if t.variables else body

    def _short(self, root: Type) -> str | None:
        """The text of a type that is too small to be cut, as nearly all are; else `None`."""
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

    def qualified(self, scheme: Scheme, most: int | None) -> str:
        """Its body with its constraints, and no quantifier."""
        body = self.show(scheme.body, most)
        if not scheme.constraints:
            return body
        shown = [
            (c.of.name, self.show(c.type))
            for c in scheme.constraints
            if not c.of.name.startswith(BUILT_IN)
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
