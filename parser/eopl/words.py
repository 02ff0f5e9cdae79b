"""The words that the book's extensions add. A program may also use them as its own names."""

from __future__ import annotations

from collections.abc import Container

from hm import tree
from parser.eopl.assignments import Assignments
from parser.tokens import Token

_KEYWORDS = frozenset(["begin", "end", "set", "unpair", "listof", "pairof", "refto", "mutpair"])
_KEYWORDS |= {"pair-of"}
_SETTERS = frozenset(["setleft", "setright"])
_OPERATORS = _SETTERS | {
    *("zero?", "iszero?", "minus", "equal?", "less?", "greater?", "newref", "deref", "setref"),
    *("pair", "newpair", "left", "right", "list", "cons", "car", "cdr", "null?"),
}
_WORDS = _KEYWORDS | _OPERATORS


def classify(tokens: list[Token], defined: Container[str], assignments: Assignments) -> None:
    """Turn each of those words into a keyword or an operator, unless it is the program's name.

    An operator's name in the prelude ends in `()`, so no name of the program can hide it.
    """
    places = {
        i: name
        for i, token in enumerate(tokens)
        if type(value := token.value) is tree.Var
        and ((name := value.name) in _WORDS or name.startswith("emptylist"))
    }
    if not places:
        return
    brackets = _Brackets(tokens)
    binders = {i for i in places if brackets.binds(i)}
    own = {name for i, name in places.items() if i in binders or name in defined}
    for i, name in places.items():
        token, called = tokens[i], tokens[i + 1].type == "("
        called = called and not (name in _SETTERS and brackets.is_assigned(i + 1))
        assigns = tokens[i + 1].type == "NAME" and tokens[i + 2].type == "="
        if i in binders:
            continue
        if name in _OPERATORS and called and (name not in own or brackets.is_operator(i)):
            token.type, token.value = (
                "list" if name == "list" else "OPERATOR",
                tree.Var(f"{name}()", token.span),
            )
        elif name in own and not (name == "set" and assigns and tokens[i - 1].type != "="):
            continue
        elif name in _SETTERS:
            token.type, token.value = "SETTER", tree.Var(f"{name}()", token.span)
        elif name in _KEYWORDS:
            token.type, token.value = name.replace("-", ""), assignments
        elif name == "emptylist_" or (name == "emptylist" and tokens[i + 1].type == "["):
            token.type = name
        elif name.startswith("emptylist_"):
            token.type, token.value = (
                "EMPTYLIST",
                tree.Var(name.removeprefix("emptylist_"), token.span),
            )

    # The book's `newpair` builds whichever kind of pair the program goes on to use.
    used = {name for i, name in places.items() if tokens[i].type != "NAME"}
    if used.isdisjoint(["left", "right", "mutpair", *_SETTERS]):
        for i, name in places.items():
            if name == "newpair" and tokens[i].type == "OPERATOR":
                tokens[i].value = tree.Var("pair()", tokens[i].span)


class _Brackets:
    """Where each parenthesis closes and what it holds."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.around = [0] * len(tokens)  # for each token, the parenthesis that it is directly in
        self.closer: dict[int, int] = {}
        self.has_comma: set[int] = set()
        opened = [0]
        for i, token in enumerate(tokens):
            self.around[i] = opened[-1]
            if token.type == "(":
                opened.append(i)
            elif token.type == ")" and len(opened) > 1:
                self.closer[opened.pop()] = i
            elif token.type == ",":
                self.has_comma.add(opened[-1])

    def binds(self, i: int) -> bool:
        """Whether the name at `i` is being bound there."""
        before, after = self.tokens[i - 1], self.tokens[i + 1]
        if after.type in ("=", ":") or self._is_parameters(i + 1):
            return True
        if _is_word(before, "unpair"):
            return True
        return (
            before.type in ("(", ",")
            and after.type in (",", ")")
            and self._is_parameters(self.around[i])
        )

    def is_operator(self, i: int) -> bool:
        """Whether `name (` starts an operation, though the program also binds `name`.

        Only among the operands of a call can it be read both ways. There `left(p)` is the
        operation and `left (g 1)` is two operands.
        """
        touching = self.tokens[i].span[2:] == self.tokens[i + 1].span[:2]
        return (
            touching
            or i + 1 in self.has_comma
            or self.around[i] == 0
            or self._is_operands(self.around[i])
        )

    def _is_operands(self, i: int) -> bool:
        return self.tokens[i - 1].type in ("OPERATOR", "list", "+", "-", "*", "/")

    def is_assigned(self, i: int) -> bool:
        """Whether a parenthesis opens at `i`, and `=` follows its close."""
        return i in self.closer and self.tokens[self.closer[i] + 1].type == "="

    def _is_parameters(self, i: int) -> bool:
        """Whether `proc (...)` or `letrec f (...) =` opens at `i`, and not `setleft f(...) =`."""
        if i in self.closer and self.tokens[i - 1].type == "proc":
            return True
        before = self.tokens[max(0, i - 2) : i]
        sets = any(_is_word(t, word) for t in before for word in _SETTERS)
        return self.is_assigned(i) and (not sets or before[0].type == "letrec")


def _is_word(token: Token, word: str) -> bool:
    return type(token.value) is tree.Var and token.value.name == word
