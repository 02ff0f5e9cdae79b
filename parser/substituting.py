"""Applying a substitution to what a book applies it to: a type, a context, or a term."""

from __future__ import annotations

import re

import hm
from hm import tree
from parser.course_notation import CourseNotation
from parser.front_end import Setting
from parser.reading import read
from parser.written_types import read_assumption, read_types, without_latex

_ENTRY = r"[^\W\d][\w'?!-]*\s*:(?![:=])"


def applied(
    sigma: hm.Substitution, notation: hm.Notation, text: str, syntax: str | None
) -> tuple[str, list[hm.Notation]]:
    """What comes of `text`, and the notations in which its parts were read."""
    context, turnstile, term = (text := without_latex(text)).partition("⊢")
    if turnstile:  # Γ ⊢ t : T is a context and an annotated term
        left, used = _context(sigma, notation, context, syntax) if context.strip() else ("", [])
        term, colon, t = term.rpartition(" : ") if " : " in term else (term, "", "")
        right, more = applied(sigma, notation, t, syntax) if colon else ("", [])
        return f"{left} ⊢ {_term(sigma, notation, term, syntax)}{colon}{right}".strip(), used + more
    if re.match(rf"\s*(?![λ𝜆]){_ENTRY}", text):
        return _context(sigma, notation, text, syntax)
    is_term = re.search(r"[λ𝜆\\]|\b(lambda|fun|fn|proc|let|letrec|if)\b", text)
    if is_term:
        return _term(sigma, notation, text, syntax), []
    (written,), own = read_types("TYPE", text, syntax)
    return _either(own, notation).show(sigma(written), keep_names=True), [own]


def _either(own: hm.Notation, other: hm.Notation) -> hm.Notation:
    return own if isinstance(own, CourseNotation) else other


def _context(
    sigma: hm.Substitution, notation: hm.Notation, text: str, syntax: str | None
) -> tuple[str, list[hm.Notation]]:
    """A quantified variable is left alone, and is renamed if it would capture one of σ's."""
    entries, used = [], []
    for entry in re.split(rf",(?=\s*{_ENTRY})(?![^{{}}]*\}})", text):
        assumption, own = read_assumption(entry, syntax)
        written = assumption.annotation
        assert isinstance(written, tree.Forall) and isinstance(written.body, hm.Type)
        free = [x for x in hm.free_variables(written.body) if x.name not in written.variables]
        taken = {y.name for x in free for y in hm.free_variables(sigma(x))}
        bound = {}
        for name in written.variables:
            new = name
            while new in taken or (new != name and new in written.variables):
                new += "'"
            taken.add(new)
            bound[hm.TypeVar(name)] = hm.TypeVar(new)
        body = hm.Substitution({x: sigma(x) for x in free} | bound)(written.body)
        shown = _either(own, notation).show(body, keep_names=True)
        shown = (
            notation.quantified([str(x.name) for x in bound.values()], shown) if bound else shown
        )
        entries.append(f"{assumption.name} : {shown}")
        used.append(own)
    return ", ".join(entries), used


def _term(sigma: hm.Substitution, notation: hm.Notation, text: str, syntax: str | None) -> str:
    """Only its annotations change, so the rest stays as it was written."""
    program = read(text, syntax, Setting())
    nodes = [node for phrase in program.phrases for node in hm.walk(phrase)]
    inner = {id(part) for n in nodes if isinstance(n, tree.TypeName) for part in n.arguments}
    notation, edits = _either(notation, program.notation), {}
    for node in nodes:
        if (
            isinstance(node, tree.TypeUnknown)
            and node.span
            and hm.TypeVar(node.name or "") in sigma
        ):
            shown = notation.show(sigma[hm.TypeVar(node.name or "")], keep_names=True)
            is_loose = re.search(r"->|\*", re.sub(r"^\([^()]*\)$", "", shown))
            edits[node.span] = f"({shown})" if is_loose and id(node) in inner else shown
    return hm.edited(text, [hm.Edit(*each) for each in edits.items()]).strip()
