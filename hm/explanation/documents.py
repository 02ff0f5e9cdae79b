"""A few kinds of block, and a whole document of them as LaTeX or as one page.

All text is set as it is. In a `Prose`, what stands between backticks is set as code.
"""

from __future__ import annotations

import html
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from hm.base.layout import wrap
from hm.base.text import harmless, width
from hm.diagnostics.markup import as_html
from hm.explanation.data import Derivation
from hm.explanation.figures import Figure, Figures
from hm.explanation.typesetting import IN_A4, PREAMBLE, displayed
from hm.types.latex import escape

_CODE_COLUMNS, _TABLE_COLUMNS = 90, 104
_STYLE = """body { max-width: 60rem; margin: 1rem auto; padding: 0 1rem; font: 16px/1.5 system-ui; }
pre, code, td, .proof { font: .9rem/1.4 ui-monospace, monospace; white-space: pre-wrap; }
pre, p, td { overflow-wrap: anywhere; } pre { padding: .5rem; background: #8881; }
h1 ~ h1 { margin-top: 4rem; break-before: page; } h2 { font-size: 1.05rem; break-after: avoid; }
table { margin: .6rem 0; border-collapse: collapse; } th { text-align: left; }
td, th { padding: .2rem 1rem .2rem 0; border-bottom: 1px solid #8886; vertical-align: top; }
figure { margin: 1rem 0; overflow-x: auto; } .proof { white-space: nowrap; text-align: center; }
figure > .proof { width: fit-content; margin: auto; font-size: .8rem; }
.proof > div { display: flex; align-items: end; justify-content: center; gap: 1.2em; }
.proof > span { display: block; border-top: 1px solid; } .proof small { color: #777; }"""


class Title(NamedTuple):
    """Each but the first starts a new page."""

    text: str


class Heading(NamedTuple):
    text: str


class Prose(NamedTuple):
    text: str


class Code(NamedTuple):
    text: str


class Table(NamedTuple):
    """Its first row is the heading."""

    rows: Sequence[Sequence[str]]


class Proof(NamedTuple):
    """If it `is_blank`, its types and contexts are left for the reader to fill in."""

    root: Derivation
    is_blank: bool = False


Block: TypeAlias = Title | Heading | Prose | Code | Table | Proof


def as_latex(blocks: Iterable[Block]) -> str:
    body = [line for number, block in enumerate(blocks) for line in _latex(block, number == 0)]
    start = PREAMBLE.replace("{amsmath}", "{amsmath,longtable}") + r"\parindent=0pt \raggedright"
    in_one_run = r"\setcounter{LTchunksize}{2000}"  # or columns line up only on a second run
    return "\n".join([start, in_one_run, *body, r"\end{document}"])


def _latex(block: Block, is_first: bool) -> Iterator[str]:
    match block:
        case Title(text):
            yield r"\newpage" * (not is_first) + rf"{{\Large {_words(text, 'textbf')}\par}}\medskip"
        case Heading(text):
            yield rf"\bigbreak {_words(text, 'textbf')}\par\nopagebreak\smallskip"
        case Prose(text):
            fonts = ["textrm", "texttt"] * len(parts := text.split("`"))
            yield "".join(map(_words, parts, fonts)) + r"\par\smallskip"
        case Code(text):
            yield from (rf"\quad ${escape(line) or '~'}$\par" for line in wrap(text, _CODE_COLUMNS))
            yield r"\smallskip"
        case Table(rows):
            yield from _latex_table(rows)
        case Proof(root, is_blank):
            yield from (r"{\footnotesize", *displayed(Figures(root, IN_A4, is_blank)), r"\par}")


def _words(text: str, font: str) -> str:
    words = [line for word in harmless(text).split(" ") for line in wrap(word, _CODE_COLUMNS)]
    return " ".join(word and f"${escape(word, font)}$" for word in words)


def _latex_table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Each line of a cell is a row of its own, so that a page can end anywhere."""
    widths = [max(width(line) for c in cells for line in c.split("\n")) for cells in zip(*rows)]
    widths = [min(each, _TABLE_COLUMNS) for each in widths]
    while sum(widths) + 3 * len(widths) > _TABLE_COLUMNS:
        widths[widths.index(max(widths))] -= 1
    yield rf"{{\footnotesize\begin{{longtable}}[l]{{{'l' * len(widths)}}}"
    for number, row in enumerate(rows):
        cells = [wrap(cell, room, "  ") for cell, room in zip(row, widths)]
        for i in range(max(map(len, cells))):
            own = [escape("".join(c[i : i + 1]), "texttt" if number else "textbf") for c in cells]
            yield " & ".join(f"${{}}{each}$" for each in own) + r" \\"
        yield r"\noalign{\smallskip}" if number else r"\hline\noalign{\smallskip}"
    yield r"\end{longtable}}"


def as_page(blocks: Sequence[Block]) -> str:
    title = next((block.text for block in blocks if isinstance(block, Title)), "hm")
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"<title>{_text(title)}</title><style>\n{_STYLE}\n</style>"
    return "\n".join([f'<!doctype html>\n<html lang="en">{head}', *map(_html, blocks), "</html>"])


def _text(text: str) -> str:
    return html.escape(harmless(text))


def _html(block: Block) -> str:
    match block:
        case Title(text) | Heading(text) | Code(text):
            tag = {Title: "h1", Heading: "h2", Code: "pre"}[type(block)]
            return f"<{tag}>{_text(text)}</{tag}>"
        case Prose(text):
            return f"<p>{as_html(text)}</p>"
        case Table(rows):
            tags = ["th", *["td"] * len(rows)]
            lines = ["".join(f"<{t}>{_text(c)}</{t}>" for c in row) for t, row in zip(tags, rows)]
            return f"<table><tr>{'</tr><tr>'.join(lines)}</tr></table>"
    figures = Figures(block.root, IN_A4, block.is_blank, is_plain=True)
    parts = [f"<figure>{n and f'{_text(n)} ='}{_drawn(part)}</figure>" for n, part in figures.parts]
    legend = "\n".join(figures.legend)
    return "".join(parts) + (legend and f"<pre>{_text(legend)}</pre>")


def _drawn(figure: Figure) -> str:
    if not figure.rule:
        return f'<div class="proof">{_text(figure.text)}</div>'
    conclusion = f"<span>{_text(figure.text)} <small>{figure.rule}</small></span>"
    return (
        f'<div class="proof"><div>{"".join(map(_drawn, figure.premises))}</div>{conclusion}</div>'
    )
