"""Types, equations, substitutions and assumptions on their own, as any of the books print them."""

from __future__ import annotations

import re

import hm
from hm import tree
from parser.choice import choose
from parser.front_end import FrontEnd
from parser.registry import Syntax
from parser.source import ParseError, decode, refusal

_EQUALS = r"↦|⟼|\|->|:=|=\?|[≐≡≟~]"


def parse_type(text: str, syntax: Syntax | str | None = None) -> hm.Type:
    """The type that `text` writes. Its variables keep their names."""
    return _read("TYPE", decode(text), syntax)[0][0]


def parse_equations(
    text: str, syntax: Syntax | str | None = None
) -> tuple[list[tuple[hm.Type, hm.Type]], hm.Notation]:
    """The equations `S = T, U = V`, perhaps in braces, and the notation that they are in."""
    # Whatever is taken out leaves spaces, so that errors stay in their places.
    plain = re.sub(_EQUALS, lambda mark: "=".ljust(len(mark[0])), decode(text))
    if found := re.fullmatch(
        r"(?s)(\s*)(?:\{(?![^=]*:[^=]*\}[^=]*=)(.*)\}|\[(?!\[[^\[])(.*)\])\s*", plain
    ):
        plain = f"{found[1]} {found[2] or found[3] or ''}"
        if not plain.strip():
            return [], hm.ML
    sides, notation = _read("EQUATIONS", plain, syntax)
    return list(zip(sides[::2], sides[1::2], strict=True)), notation


def parse_substitution(
    text: str, syntax: Syntax | str | None = None
) -> tuple[hm.Substitution, hm.Notation]:
    """The substitution `[X ↦ Bool, Y ↦ X -> X]`, and the notation that it is in."""
    equations, notation = parse_equations(text, syntax)
    clauses: dict[hm.TypeVar, hm.Type] = {}
    for x, t in equations:
        shown = notation.show(x, keep_names=True)
        if not isinstance(x, hm.TypeVar):
            raise refusal("syntax", f"a substitution replaces variables, and `{shown}` is not one")
        if x in clauses:
            raise refusal("repeated", f"this substitution replaces `{shown}` twice")
        clauses[x] = t
    return hm.Substitution(clauses), notation


def parse_assumption(text: str, syntax: Syntax | str | None = None) -> tree.Assumption:
    """`f : int -> bool`, for `parse`. Only variables after `∀` or `forall` are polymorphic."""
    found = re.fullmatch(r"(?s)\s*(\S+?)\s*:\s*(?:(?:∀|forall\s)([^.]*)\.)?(.*)", decode(text))
    if found is None:
        raise refusal("syntax", "an assumption is written `name : type`")
    t = parse_type(" " * found.start(3) + found[3], syntax)
    return tree.Assumption(found[1], tree.Forall(tuple(re.findall(r"[^\s,∀]+", found[2] or "")), t))


def _read(goal: str, text: str, syntax: Syntax | str | None) -> tuple[list[hm.Type], hm.Notation]:
    def read(front: FrontEnd) -> tuple[list[hm.Type], hm.Notation]:
        try:
            return front.types(goal, text)
        except ParseError as error:
            error.syntax = front.notation.syntax
            raise

    return choose(text, syntax, read)
