"""Derivations as mathematics: a formula for Jupyter, a document, or a fragment for `bussproofs`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from hm.explanation.data import Derivation, Explanation
from hm.explanation.figures import Figure, Figures
from hm.explanation.narrator import failure, place
from hm.types.latex import escape

# Characters of \footnotesize in a line: of this preamble's, and of a plain `article`.
IN_A4, _IN_AN_ARTICLE = 118, 80
PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage{amsmath}
\pdfpagewidth=\paperwidth \pdfpageheight=\paperheight
\oddsidemargin=-1.04cm \textwidth=18cm \topmargin=-2cm \textheight=25.5cm
\begin{document}
"""
_INFERENCES = ("Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary")


def formula(derivations: Sequence[Derivation]) -> str:
    rows = []
    for root in derivations:
        figures = Figures(root, IN_A4)
        rows += [_heading(name) + _fraction(part) + r" \\[2em]" for name, part in figures.parts]
        rows += [row.replace(r"\allowbreak", "") + r" \\[0.3em]" for row in figures.legend]
    return "\n".join([r"$$\begin{array}{c}", *rows, r"\end{array}$$"])


def document(explanation: Explanation) -> str:
    return PREAMBLE + _body(explanation, IN_A4, _display) + "\n\\end{document}"


def _display(name: str, part: Figure) -> str:
    return rf"\[{_heading(name)}{_fraction(part)}\]"


def displayed(figures: Figures, display: Callable[[str, Figure], str] = _display) -> list[str]:
    legend = [rf"\par\noindent\hangindent=2em ${row}$\par" for row in figures.legend]
    return [*[display(name, part) for name, part in figures.parts], *legend, r"\bigskip"]


def fragment(explanation: Explanation) -> str:
    def proof(name: str, part: Figure) -> str:
        heading = f"${_heading(name)}$" if name else ""
        lines = [r"\begin{center}" + heading, *_commands(part), r"\DisplayProof\end{center}"]
        return "\n".join(lines)

    return "% Needs \\usepackage{amsmath,bussproofs}\n" + _body(explanation, _IN_AN_ARTICLE, proof)


def _body(explanation: Explanation, widest: int, display: Callable[[str, Figure], str]) -> str:
    blocks = [b for root in explanation.proofs for b in displayed(Figures(root, widest), display)]
    said = "" if blocks else "There is no expression to derive a type for. "
    for error in explanation.diagnostics[:1]:
        blamed = f"hm thinks that the mistake is {place(explanation.program, error.span)}."
        said += blamed if failure(explanation) else f"error: {error.message[:400]}"
    words = [f"${escape(word)}$" for word in said.replace("`", "").split()]
    return "\n".join([r"{\footnotesize\raggedright", *blocks, " ".join(words) + r"\par}"])


def _heading(name: str) -> str:
    return name and rf"{name} \;=\; "


def _fraction(figure: Figure) -> str:
    if not figure.rule:
        return figure.text
    above = r" \quad ".join(map(_fraction, figure.premises))
    return rf"\dfrac{{{above}}}{{{figure.text}}}\,{{\scriptstyle\textsf{{{figure.rule}}}}}"


def _commands(figure: Figure) -> Iterator[str]:
    if not figure.rule:
        yield rf"\AxiomC{{${figure.text}$}}"
        return
    for premise in figure.premises:
        yield from _commands(premise)
    if not figure.premises:
        yield r"\AxiomC{}"
    yield rf"\RightLabel{{\scriptsize\textsf{{{figure.rule}}}}}"
    yield rf"\{_INFERENCES[len(figure.premises)]}InfC{{${figure.text}$}}"
