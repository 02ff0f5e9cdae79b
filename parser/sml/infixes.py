"""From a row of atoms to calls and infix operations, by the fixities in scope."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from hm import Span
from parser.sml.grammar import Form
from parser.sml.lexer import Name
from parser.sml.scopes import Fixity, Scope
from parser.source import ParseError, refusal


def fixity(atom: object, scope: Scope) -> Fixity | None:
    return scope.fixities.get(atom.text) if type(atom) is Name and not atom.is_nonfix else None


def between(first: Any, last: Any) -> Span:
    """The span from one form, name or node to another."""
    return Span(*first.span[:2], *last.span[2:])


def resolved(atoms: Sequence[Any], scope: Scope) -> Any:
    """One atom, a `call` of a function and its arguments, or an `infix` operation."""
    operands: list[Any] = []
    operators: list[tuple[Name, Fixity]] = []
    row: list[Any] = []

    def end_operand(beside: Name) -> None:
        if not row:
            raise no_operand(beside)
        whole = Form("call", between(row[0], row[-1]), (row[0], row[1:])) if row[1:] else row[0]
        operands.append(whole)
        row.clear()

    def reduce() -> None:
        right, left = operands.pop(), operands.pop()
        operands.append(Form("infix", between(left, right), (operators.pop()[0], left, right)))

    for atom in atoms:
        if (own := fixity(atom, scope)) is None:
            row.append(atom)
            continue
        end_operand(atom)
        while operators and _binds_first(operators[-1], (atom, own)):
            reduce()
        operators.append((atom, own))
    end_operand(atoms[-1])
    while operators:
        reduce()
    return operands[0]


def _binds_first(first: tuple[Name, Fixity], second: tuple[Name, Fixity]) -> bool:
    (one, left), (other, right) = first, second
    if left.precedence != right.precedence:
        return left.precedence > right.precedence
    if left.is_right != right.is_right:
        names = f"`{one.text}` and `{other.text}`"
        message = f"{names} have one precedence, but group in opposite directions"
        raise refusal("syntax", message, other.span, "put parentheses around one of the operations")
    return not left.is_right


def no_operand(name: Name) -> ParseError:
    note = f"to use it as a plain name, write `op {name.text}`"
    if name.text == "-":
        note = "a negative number is written with `~`, as in `~1`"
    message = f"`{name.text}` is infix, so it needs an operand on each side"
    return refusal("syntax", message, name.span, note)
