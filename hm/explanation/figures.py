"""A derivation cut into named parts that each fit a width. Widths are counted in characters."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field

from hm.explanation.data import Context, Derivation
from hm.explanation.narrator import called, written
from hm.explanation.trees import PLAIN, ConstraintSets, Contexts
from hm.types.latex import Mathematics, escape
from hm.types.printing import Names
from hm.types.schemes import Scheme
from hm.types.terms import Type, TypeVar

_TALLEST = 8
_MOST_PREMISES = 5  # which is all that `bussproofs` sets
_LARGEST_TYPE = 60
_GAP = 4
_LATEX = {"Γ": r"\Gamma_{{{}}}", "τ": r"\tau_{{{}}}", "D": r"\mathcal{{D}}_{{{}}}", "C": "C_{{{}}}"}
_LATEX |= {"⊢": r"\vdash", "⇒": r"\Rightarrow", "|": r"\mid", "∅": r"\emptyset", "∪": r" \cup "}
_LATEX |= {"≠": r" \neq ", "occurs": r"\text{ occurs in }", "box": r"\boxed{{{}}}", "?": "{?}"}
_LATEX |= {",": r",\allowbreak\; ", "…": r" \cdots ", "set": r"\{{{}\}}"}
_LATEX |= {"gap": r"\underline{\hspace{5em}\vphantom{\Big|}}"}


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

    `legend` defines the names of the contexts and of the sets of constraints, and of the types that
    are too long to set in place. If it `is_blank`, it has none of those, and gaps for its types.
    Its text is LaTeX, unless it `is_plain`.
    """

    def __init__(
        self, root: Derivation, widest: int, is_blank: bool = False, is_plain: bool = False
    ) -> None:
        self.program, self.widest, self._is_blank = root.program, widest, is_blank
        self._signs = signs = PLAIN if is_plain else _LATEX
        self._escape = str if is_plain else escape
        self._plain = Names(root.program.notation)
        self._names = self._plain if is_plain else Names(Mathematics(root.program.notation))
        self._contexts, self._sets = Contexts(), ConstraintSets(root)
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
        self.parts = _named(done[id(root)], signs)
        self.legend = [
            f"{self._gamma(number)} = "
            + signs[","].join([self._gamma(base), *map(self._entry, added)])
            for number, base, added in self._contexts.definitions
        ]
        self.legend += self._sets.legend(lambda t: self._names.show(t, _LARGEST_TYPE), signs)
        self.legend += [f"{name} = {text}" for text, name in self._long.items()]
        self.legend *= not is_blank

    def _gamma(self, number: int) -> str:
        return self._signs["Γ"].format(number or "").removesuffix("_{}")

    def _entry(self, entry: tuple[str, Scheme]) -> str:
        name = self._escape(called(entry[0])[:40])
        return f"{name} : {self._names.show(entry[1], _LARGEST_TYPE)}"

    def _type(self, t: Type | Scheme | None, room: int) -> tuple[str, int]:
        if self._is_blank or t is None:
            return (self._signs["gap"], 10) if self._is_blank else (self._signs["?"], 1)
        text = self._names.show(t, _LARGEST_TYPE)
        length = len(re.sub(r"'(?=\w)", "", self._plain.show(t, _LARGEST_TYPE)))
        if length <= room:
            return text, length
        return self._long.setdefault(text, self._signs["τ"].format(len(self._long) + 1)), 3

    def _judgment(self, d: Derivation, around: Context) -> Figure:
        room, signs = self.widest - 20, self._signs
        if len(d.defines) == 1:
            text, length = self._type(d.defines[0][1], room // 2)
            name = d.defines[0][0][:20]
            outcome, length = f"{signs['⇒']} {self._escape(name)} : {text}", length + len(name) + 3
        elif d.defines:
            outcome, length = f"{signs['⇒']} {self._gamma(self._contexts.number(d.defines, ()))}", 5
        else:
            text, length = self._type(d.type, room // 2)
            outcome = f": {text}"
        if d.constraints is not None:
            outcome, length = f"{outcome} {signs['|']} {self._sets.name(d, signs)}", length + 5
        source = written(self.program, d.node, max(16, min(48, room - length)))
        gamma = self._gamma(self._contexts.number(d.context, around))
        text = f"{gamma} {signs['⊢']} {self._escape(source)} {outcome}"
        return Figure(text, 9 + len(source) + length, d.rule)

    def _fitted(self, d: Derivation, figure: Figure, premises: list[Figure]) -> Figure:
        remarks = []
        if d.clash and not self._is_blank:
            (left, a), (right, b) = (self._type(side, self.widest // 6) for side in d.clash)
            relation = self._signs["occurs" if type(d.clash[0]) is TypeVar else "≠"]
            remarks.append(Figure(self._signs["box"].format(left + relation + right), a + b + 11))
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


def _named(whole: Figure, signs: Mapping[str, str]) -> list[tuple[str, Figure]]:
    named = [("", whole)]
    for _, part in named:  # which grows
        stack = deque([part])
        while stack:
            figure = stack.popleft()
            stack.extendleft(reversed(figure.premises))
            names = [signs["D"].format(len(named) + i) for i in range(len(figure.parts))]
            named += zip(names, figure.parts)
            figure.text += signs["…"].join(dict.fromkeys(names[:1] + names[-1:]))
    return named
