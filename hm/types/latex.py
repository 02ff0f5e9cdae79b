"""Types and plain text as mathematics, in the part of LaTeX that MathJax reads too."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hm.types.notation import ML, Notation
from hm.types.printing import Piece
from hm.types.terms import Type, TypeApp, as_latex

_GREEK = ("alpha", "beta", "gamma", "delta", "varepsilon", "zeta", "eta", "theta", "kappa", "mu")
_SYMBOLS = {c: f"\\{c}" for c in "#$%&_{} "} | {
    "\\": r"{\backslash}",
    "^": r"{\hat{\ }}",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
    "`": r"{\grave{\ }}",
    "λ": r"{\lambda}",
    "→": r"{\to}",
    "−": r"\texttt{-}",
    "…": r"{\ldots}",
    **dict(
        zip(
            "∀↦⊢⇒Γ×∘",
            r"{\forall} {\mapsto} {\vdash} {\Rightarrow} {\Gamma} {\times} {\circ}".split(),
        )
    ),
    **{letter: f"{{\\{name}}}" for letter, name in zip("αβγδεζηθκμστ", (*_GREEK, "sigma", "tau"))},
}
_TYPE_SYMBOLS = {"->": r"\to ", "*": r"\times ", "{": r"\{", "}": r"\}", ";": r";\,", " ": r"\;"}


def escape(text: str, font: str = "texttt") -> str:
    """Mathematics that shows `text` as it is. What TeX has no glyph for shows as `U+XXXX`."""

    def one(match: re.Match[str]) -> str:
        if match[1]:
            return f"\\{font}{{{match[1]}}}"
        return _SYMBOLS.get(match[0]) or f"\\{font}{{U+{ord(match[0]):04X}}}"

    return re.sub(r"""([A-Za-z0-9!"'()*+,\-./:;=?@\[\]|]+)|.""", one, text, flags=re.DOTALL)


class Mathematics(Notation):
    """The layout of another notation, typeset."""

    def __init__(self, plain: Notation) -> None:
        self.plain = plain

    def variable(self, index: int, weak: bool) -> str:
        """A notation that numbers its variables gets `t₁`, and any other gets Greek letters."""
        if weak or self.plain.variable(0, False)[-1].isdigit():
            return ("\\_" if weak else "") + f"t_{{{index + 1}}}"
        return f"\\{_GREEK[index % len(_GREEK)]}_{{{index // len(_GREEK) or ''}}}"

    def layout(self, t: TypeApp) -> Sequence[str | Type]:
        return [_typeset(piece) for piece in self.plain.layout(t)]

    def quantified(self, names: Sequence[str], body: str) -> str:
        return "\\forall " + "\\,".join(names) + ".\\," + body


def _typeset(piece: Piece) -> Piece:
    if not isinstance(piece, str):
        return piece
    words = re.findall(r"->|[\w']+|.", re.sub(r" ?(->|[*:;]) ?", r"\1", piece), flags=re.DOTALL)
    return "".join(
        _TYPE_SYMBOLS.get(w) or (w if w in "(),:." else escape(w, "textsf")) for w in words
    )


MATH = Mathematics(ML)
as_latex.register(object, lambda value: f"${MATH.show(value)}$")
