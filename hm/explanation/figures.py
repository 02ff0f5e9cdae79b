"""A derivation cut into named parts that each fit a width. Widths are counted in characters."""

from __future__ import annotations

import re
from collections import deque
from dataclasses import dataclass, field

from hm.explanation.data import Context, Derivation
from hm.explanation.narrator import called, written
from hm.explanation.trees import Contexts
from hm.types.latex import Mathematics, escape
from hm.types.printing import Names
from hm.types.schemes import Scheme
from hm.types.terms import Type, TypeVar

_TALLEST = 8
_MOST_PREMISES = 5  # which is all that `bussproofs` sets
_LARGEST_TYPE = 60
_GAP = 4


@dataclass
class Figure:
    """`text` by `rule` from `premises`. With no rule, it is a remark or stands for `parts`."""

    text: str
    width: int
    rule: str = ""
    premises: list[Figure] = field(default_factory=list)
    parts: list[Figure] = field(default_factory=list)
    height: int = 0


class Figures:
    """`parts` are the whole and what was split off it, each with its name, in reading order.

    `legend` defines the names of the contexts, and of the types that are too long to set in place.
    """

    def __init__(self, root: Derivation, widest: int) -> None:
        self.program, self.widest = root.program, widest
        self._names, self._plain = (
            Names(Mathematics(root.program.notation)),
            Names(root.program.notation),
        )
        self._contexts = Contexts()
        self._long: dict[str, str] = {}
        order: list[tuple[Derivation, Figure]] = []
        stack: list[tuple[Derivation, Context]] = [(root, ())]
        while stack:
            d, around = stack.pop()
            order.append((d, self._judgment(d, around)))
            stack += [(premise, d.context) for premise in reversed(d.premises)]
        done: dict[int, Figure] = {}
        for d, figure in reversed(order):
            done[id(d)] = self._fitted(d, figure, [done[id(premise)] for premise in d.premises])
        self.parts = _named(done[id(root)])
        self.legend = [
            f"{_gamma(number)} = "
            + r",\allowbreak\; ".join([_gamma(base), *map(self._entry, added)])
            for number, base, added in self._contexts.definitions
        ] + [f"{name} = {text}" for text, name in self._long.items()]

    def _entry(self, entry: tuple[str, Scheme]) -> str:
        return f"{escape(called(entry[0])[:40])} : {self._names.show(entry[1], _LARGEST_TYPE)}"

    def _type(self, t: Type | Scheme, room: int) -> tuple[str, int]:
        text = self._names.show(t, _LARGEST_TYPE)
        length = len(re.sub(r"'(?=\w)", "", self._plain.show(t, _LARGEST_TYPE)))
        if length <= room:
            return text, length
        return self._long.setdefault(text, rf"\tau_{{{len(self._long) + 1}}}"), 3

    def _judgment(self, d: Derivation, around: Context) -> Figure:
        room = self.widest - 20
        if len(d.defines) == 1:
            text, length = self._type(d.defines[0][1], room // 2)
            name = d.defines[0][0][:20]
            outcome, length = rf"\Rightarrow {escape(name)} : {text}", length + len(name) + 3
        elif d.defines:
            outcome, length = rf"\Rightarrow {_gamma(self._contexts.number(d.defines, ()))}", 5
        else:
            text, length = self._type(d.type, room // 2) if d.type else ("{?}", 1)
            outcome = f": {text}"
        source = written(self.program, d.node, max(16, min(48, room - length)))
        gamma = _gamma(self._contexts.number(d.context, around))
        return Figure(
            rf"{gamma} \vdash {escape(source)} {outcome}", 9 + len(source) + length, d.rule
        )

    def _fitted(self, d: Derivation, figure: Figure, premises: list[Figure]) -> Figure:
        remarks = []
        if d.clash:
            (left, a), (right, b) = (self._type(side, self.widest // 6) for side in d.clash)
            relation = r"\text{ occurs in }" if type(d.clash[0]) is TypeVar else r" \neq "
            remarks.append(Figure(rf"\boxed{{{left}{relation}{right}}}", a + b + 11))
        if len(premises + remarks) > _MOST_PREMISES:
            premises = [Figure("", 12, parts=premises)]

        def above() -> int:
            return sum(p.width + _GAP for p in premises + remarks) - _GAP

        while whole := [i for i, p in enumerate(premises) if p.rule]:
            i = max(whole, key=lambda i: (premises[i].height >= _TALLEST, premises[i].width))
            if premises[i].height < _TALLEST and above() + len(d.rule) <= self.widest:
                break
            premises[i] = Figure("", 3, parts=[premises[i]])
        figure.width = max(figure.width, above()) + len(d.rule)
        figure.premises = premises + remarks
        figure.height = 1 + max((p.height for p in premises), default=0)
        return figure


def _named(whole: Figure) -> list[tuple[str, Figure]]:
    named = [("", whole)]
    for _, part in named:  # which grows
        stack = deque([part])
        while stack:
            figure = stack.popleft()
            stack.extendleft(reversed(figure.premises))
            names = [rf"\mathcal{{D}}_{{{len(named) + i}}}" for i in range(len(figure.parts))]
            named += zip(names, figure.parts)
            figure.text += r" \cdots ".join(dict.fromkeys(names[:1] + names[-1:]))
    return named


def _gamma(number: int) -> str:
    return rf"\Gamma_{{{number}}}" if number else r"\Gamma"
