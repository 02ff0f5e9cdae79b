"""Derivations as mathematics: a formula for Jupyter, or a document for `pdflatex`."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from hm.base.layout import wrap
from hm.explanation.data import Derivation, Explanation
from hm.explanation.narrator import written
from hm.explanation.trees import Context, Contexts
from hm.types.latex import Mathematics, escape
from hm.types.notation import Names
from hm.types.schemes import Scheme
from hm.types.terms import Type, TypeVar

_WIDEST = 150  # characters; a wider or taller tree is split, so that it fits a slide
_TALLEST = 7
_LARGEST_TYPE = 40
_MOST_NAMES_IN_A_ROW = 3

# One page for each tree, cut to its size. Only amsmath is needed.
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath}
\hoffset=-1in \voffset=-1in
\newcommand{\page}[1]{%
  \setbox0=\hbox{$\begin{array}{c}#1\end{array}$}%
  \pdfpagewidth=\dimexpr\wd0+2cm\relax
  \pdfpageheight=\dimexpr\ht0+\dp0+2cm\relax
  \shipout\vbox{\kern1cm\hbox{\kern1cm\box0}}}
\begin{document}
"""
_ROWS_IN_A_PAGE = 30


class _Figure(NamedTuple):
    latex: str
    width: int
    height: int  # in rules; 0 for the name of a tree that was split off


class _Setter:
    """Sets one derivation as rows: the tree, the subtrees split off from it, and its contexts."""

    def __init__(self, root: Derivation) -> None:
        self.program = root.program
        self.names, self.plain = (
            Names(Mathematics(root.program.notation)),
            Names(root.program.notation),
        )
        self.contexts = Contexts()
        self.split_off: list[str] = []
        order: list[tuple[Derivation, _Figure]] = []
        stack: list[tuple[Derivation, Context]] = [(root, ())]
        while stack:
            d, around = stack.pop()
            order.append((d, self._judgment(d, around)))
            stack += [(premise, d.context) for premise in reversed(d.premises)]
        figures: dict[int, _Figure] = {}
        for d, judgment in reversed(order):
            figures[id(d)] = self._rule(
                d, judgment, [figures[id(premise)] for premise in d.premises]
            )
        self.rows = self._in_reading_order(figures[id(root)].latex) + self._legend()

    def _in_reading_order(self, whole: str) -> list[str]:
        waiting = deque([("", whole)])
        rows: list[str] = []

        def name(placeholder: re.Match[str]) -> str:
            named = rf"\mathcal{{D}}_{{{len(rows) + len(waiting) + 1}}}"
            waiting.append((rf"{named} \;=\; ", self.split_off[int(placeholder[1])]))
            return named

        while waiting:
            heading, tree = waiting.popleft()
            rows.append(heading + re.sub("\0([0-9]+)\0", name, tree))
        return rows

    def _type(self, t: Type | Scheme) -> str:
        return self.names.show(t, _LARGEST_TYPE)

    def _judgment(self, d: Derivation, around: Context) -> _Figure:
        source = written(self.program, d.node, 48)
        found, length = (
            (self._type(d.type), len(self.plain.show(d.type, _LARGEST_TYPE)))
            if d.type
            else ("{?}", 1)
        )
        return _Figure(
            rf"{_gamma(self.contexts.number(d.context, around))} \vdash {escape(source)} : {found}",
            6 + len(source) + length * 4 // 5,
            0,
        )

    def _rule(self, d: Derivation, judgment: _Figure, premises: list[_Figure]) -> _Figure:
        def too_large() -> bool:
            return sum(p.width + 3 for p in premises) > _WIDEST or any(
                p.height >= _TALLEST for p in premises
            )

        while too_large() and any(p.height > 1 for p in premises):
            i = max(
                range(len(premises)),
                key=lambda i: (
                    premises[i].height >= _TALLEST,
                    premises[i].width * (premises[i].height > 1),
                ),
            )
            name = f"\0{len(self.split_off)}\0"  # numbered at the end, in reading order
            self.split_off.append(premises[i].latex)
            premises[i] = _Figure(name, 2, 0)
        if too_large():  # nothing is left to split off, so the premises go on several lines
            each = max(1, _WIDEST // max(p.width + 3 for p in premises))
            lines = [
                r" \quad ".join(p.latex for p in premises[i : i + each])
                for i in range(0, len(premises), each)
            ]
            premises = [
                _Figure(
                    r"\begin{array}[b]{c}" + r" \\[1em] ".join(lines) + r"\end{array}", _WIDEST, 1
                )
            ]
        above = [p.latex for p in premises]
        if d.clash:
            left, right = map(self._type, d.clash)
            relation = r"\text{ occurs in }" if type(d.clash[0]) is TypeVar else r" \neq "
            above.append(rf"\boxed{{{left}{relation}{right}}}")
        width = max(judgment.width, sum(p.width + 3 for p in premises) + 20 * bool(d.clash)) + len(
            d.rule
        )
        latex = (
            r"\dfrac{"
            + r" \quad ".join(above)
            + "}{"
            + judgment.latex
            + r"}\,{\scriptstyle\textsf{"
            + d.rule
            + "}}"
        )
        return _Figure(latex, width, 1 + max((p.height for p in premises), default=0))

    def _legend(self) -> list[str]:
        rows = []
        for number, base, added in self.contexts.definitions:
            entries = deque(f"{escape(name[:40])} : {self._type(scheme)}" for name, scheme in added)
            lead = [f"{_gamma(number)} = {_gamma(base)}"]
            while entries:
                rows.append(
                    r",\; ".join(
                        lead
                        + [
                            entries.popleft()
                            for _ in range(min(len(entries), _MOST_NAMES_IN_A_ROW))
                        ]
                    )
                )
                lead = []
        return rows


def _gamma(number: int) -> str:
    return rf"\Gamma_{{{number}}}" if number else r"\Gamma"


def _stacked(rows: Sequence[str]) -> str:
    return "".join(
        row + (" \\\\[2em]\n" if "\\dfrac" in row else " \\\\[0.3em]\n") for row in rows[:-1]
    ) + "".join(rows[-1:])


def formula(derivations: Sequence[Derivation]) -> str:
    rows = [row for root in derivations for row in _Setter(root).rows]
    return f"$$\\begin{{array}}{{c}}\n{_stacked(rows)}\n\\end{{array}}$$"


def document(explanation: Explanation) -> str:
    pages = [_Setter(root).rows for root in explanation.derivations] or [
        [r"\text{(no expression to derive a type for)}"]
    ]
    for error in explanation.diagnostics[:1]:
        pages[-1] += [
            escape(line.replace("`", "")) for line in wrap(f"error: {error.message[:400]}", 100)
        ]
    chunks = [
        rows[i : i + _ROWS_IN_A_PAGE]
        for rows in pages
        for i in range(0, len(rows), _ROWS_IN_A_PAGE)
    ]
    return (
        _PREAMBLE
        + "".join(f"\\page{{\n{_stacked(rows)}\n}}\n" for rows in chunks)
        + "\\end{document}"
    )
