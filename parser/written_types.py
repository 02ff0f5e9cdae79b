"""Types, equations, substitutions and assumptions on their own, as books and courses print them."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from functools import reduce

import hm
from hm import tree
from parser.choice import choose
from parser.course_notation import CourseNotation, Reader, is_base_type
from parser.front_end import FrontEnd
from parser.registry import Syntax, front_end
from parser.source import ParseError, decode, refusal

_EQUALS = r"↦|⟼|\|->|:=|=\?|\?=|=\.|==|[≐≡≟~∼]"
_COMMANDS = {"rightarrow": "->", "to": "->", "times": "*", "mapsto": "↦", "doteq": "=", "sim": "="}
_COMMANDS |= {"land": "∧", "wedge": "∧", "circ": "∘", "forall": "∀", "vdash": "⊢", "lambda": "λ"}
_LATEX = (
    r"\\(?:math|text)\w*\{([^{}]*)\}|(\w*_)\{(\w+)\}|\\([a-z]+)(_\{?\w+\}?)?|\\([{}])|\\[,; ]|\$"
)
_ENDS_ITS_LINE = (
    r"(?m)^[^=\n]*=.*[^,\s=>→*(\[{](?=[ \t]*\n\s*[^\s=].*=)"  # an equation, before another
)
_QUANTIFIER = r"(?:(?:∀|forall\s)([^.]*)\.)?"
_LIST_OF_EQUATIONS = r"(?s)(\s*)(?:\{(?![^=]*:[^=]*\}[^=]*=)(.*)\}|\[(?!\[[^\[])(.*)\])\s*"


def without_latex(text: str) -> str:
    """Whatever is taken out leaves spaces, here and below, so that errors stay in their places."""

    def plain(found: re.Match[str]) -> str:
        inside, name, subscript, command, lowered, brace = found.groups("")
        meant = inside or name + subscript or brace or _COMMANDS.get(command, "")
        if command and not meant:
            try:
                meant = unicodedata.lookup(f"GREEK SMALL LETTER {command.upper()}")
            except KeyError:
                return found[0]
        return (meant + re.sub("[{}]", "", lowered)).ljust(len(found[0]))

    return re.sub(_LATEX, plain, decode(text))


def parse_type(text: str, syntax: Syntax | str | None = None) -> hm.Type:
    """The type that `text` writes. Its variables keep their names."""
    return read_types("TYPE", without_latex(text), syntax)[0][0]


def parse_scheme(text: str, result: hm.Result) -> hm.Scheme:
    """A type that can name those of a result's program: in its syntax, in ML's, or as in a course.

    Its variables are quantified, but for those that are written as weak.
    """
    found = re.match(rf"\s*(?:(?:'\w+\s*)+\.|{_QUANTIFIER})", text := without_latex(text))
    text = " " * found.end() + text[found.end() :] if found else text
    try:
        return front_end(result.program.notation.syntax).scheme(text, result.environment)
    except hm.Error:
        with suppress(hm.Error):
            return front_end(Syntax.ML).scheme(text, result.environment)
        with suppress(hm.Error):
            (t,) = Reader(text).sides(is_one_type=True)
            if all(_is_plain_variable(str(x.name), result) for x in hm.free_variables(t)):
                return front_end(Syntax.ML).scheme(hm.ML.show(t), result.environment)
        raise


def _is_plain_variable(name: str, result: hm.Result) -> bool:
    """A course writes `t` for a variable, but the program may have a type of that name."""
    try:
        hm.read_type(tree.TypeName(name), result.environment)
    except hm.Error as error:
        return error.diagnostics[0].code == "unbound" and not name.startswith("'_")
    return False


def parse_equations(
    text: str, syntax: Syntax | str | None = None
) -> tuple[list[tuple[hm.Type, hm.Type]], hm.Notation]:
    """The equations `S = T, U = V`, perhaps in braces, and the notation that they are in."""
    plain = re.sub(_EQUALS, lambda mark: "=".ljust(len(mark[0])), without_latex(text))
    plain = re.sub(r"∧|/\\|&&|;(?![^{}]*:)", lambda mark: ",".ljust(len(mark[0])), plain)
    plain = re.sub(_ENDS_ITS_LINE, r"\g<0>,", plain)
    if (found := re.fullmatch(_LIST_OF_EQUATIONS, plain)) and _is_balanced(plain.strip()[1:-1]):
        plain = f"{found[1]} {found[2] or found[3] or ''}"
        if not plain.strip():
            return [], hm.ML
    sides, notation = read_types("EQUATIONS", plain, syntax)
    return list(zip(sides[::2], sides[1::2], strict=True)), notation


def _is_balanced(text: str) -> bool:
    depth = 0
    return all((depth := depth + (c in "[{") - (c in "]}")) >= 0 for c in text)


def parse_substitution(
    text: str, syntax: Syntax | str | None = None
) -> tuple[hm.Substitution, hm.Notation]:
    """The substitution `[X ↦ Bool, Y ↦ X -> X]` or `[X / Bool]`, or several that `∘` composes,
    and the notation that it is in.
    """
    parts = re.split(
        r"(?<=∘)", re.sub(r"(?<=[\]}])(\s*)[o○◦](?=\s*[\[{])", r"\1∘", without_latex(text))
    )
    margins = [" " * len("".join(parts[:i])) for i in range(len(parts))]
    read = [
        _clauses(margin + part.removesuffix("∘"), syntax) for margin, part in zip(margins, parts)
    ]
    notations = [notation for _, notation in read]
    notation = next((n for n in notations if isinstance(n, CourseNotation)), notations[0])
    return reduce(hm.compose, [sigma for sigma, _ in read]), notation


def _clauses(text: str, syntax: Syntax | str | None) -> tuple[hm.Substitution, hm.Notation]:
    equations, notation = parse_equations(text.replace("/", "="), syntax)
    if "/" in text:  # books write both `[a / Int]` and `[Int / a]`
        can_be = [all(isinstance(pair[i], hm.TypeVar) for pair in equations) for i in (0, 1)]
        equations = [(b, a) for a, b in equations] if can_be == [False, True] else equations
        if all(can_be) and equations:
            notation = notation if isinstance(notation, CourseNotation) else CourseNotation()
            notation.reading.append("`x / y` as putting `y` in place of `x`")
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
    return read_assumption(text, syntax)[0]


def read_assumption(text: str, syntax: Syntax | str | None) -> tuple[tree.Assumption, hm.Notation]:
    found = re.fullmatch(rf"(?s)\s*(\S+?)\s*::?\s*{_QUANTIFIER}(.*)", without_latex(text))
    if found is None:
        raise refusal("syntax", "an assumption is written `name : type`")
    (t,), notation = read_types("TYPE", " " * found.start(3) + found[3], syntax)
    names = tuple(re.findall(r"[^\s,∀]+", found[2] or ""))
    return tree.Assumption(found[1], tree.Forall(names, t)), notation


def read_types(
    goal: str, text: str, syntax: Syntax | str | None
) -> tuple[list[hm.Type], hm.Notation]:
    """In a syntax that hm has, unless that fails or takes a word such as `real` for a variable."""

    def read(front: FrontEnd) -> tuple[list[hm.Type], hm.Notation]:
        try:
            return front.types(goal, text)
        except ParseError as error:
            error.syntax = front.notation.syntax
            raise

    reader = Reader(text)
    try:
        found = choose(text, syntax, read)
    except hm.Error as error:
        if error.diagnostics[0].code == "limit":
            raise
        try:
            return reader.sides(goal == "TYPE"), reader.notation
        except ParseError as own:
            if (own.diagnostics[0].span or ()) > (error.diagnostics[0].span or ()):
                raise own from None
        raise
    if any(is_base_type(x.name) for t in found[0] for x in hm.free_variables(t)):
        with suppress(ParseError):
            return reader.sides(goal == "TYPE"), reader.notation
    return found
