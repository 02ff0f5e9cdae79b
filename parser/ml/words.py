"""ML's words: the tokens whose text alone says what they are."""

from __future__ import annotations

from collections.abc import Callable
from sys import intern

import hm
from hm import Diagnostic, Span, tree

_CAPITAL = r"[A-Z][\w']*+"
NAME = r"[a-z_][\w']*+"
PUNCTUATION = r"[),\]}`→]|\((?!\*)|;;?|\[\||\|]|\[(?!@)|\{(?![a-z_]*\|)|:[:=>]?|\.\.?"
LABEL = rf"[~?]{NAME}:"
OPERATOR = rf"{LABEL}|[-!$%&*+/<=>?@^|~][-!$%&*+./:<=>?@^|~]*+"
SMALL_NUMBER = r"\d{1,17}+(?![\w'.])"
VARIABLE = r"'[A-Za-z_](?!')[\w']*+"  # `'a'` is a character
PATH = rf"(?:{_CAPITAL}[ ]*\.[ ]*)+(?:[A-Za-z_][\w']*)?|{_CAPITAL}"

Make = Callable[[str, Span], object]
"""Gives a token's value from its text."""


def _boolean(word: str, span: Span) -> tree.Literal:
    return tree.Literal(word == "true", hm.BOOL, span)


def _label(word: str, span: Span) -> tree.Var:
    return tree.Var(word[:-1], span)


def _integer(word: str, span: Span) -> tree.Literal:
    return tree.Literal(int(word), hm.INT, span)


_BARE = """and as assert begin class constraint do done downto else end exception external
    for fun function functor if in include inherit initializer lazy let match method module
    mutable new nonrec object of open private rec sig struct then to try type val virtual when
    while with _ -> | ( ) [ ] [| |] { } , ; ;; :: : :> . .. `"""
_FIXED: dict[str, tuple[str, Make | None]] = {
    **{word: (intern(word), None) for word in _BARE.split()},
    **{
        mark: (intern(mark), tree.Var)
        for mark in ("=", ":=", "<-", "*", "-", "-.", "+", "+.", "~", "?")
    },
    **dict.fromkeys(("mod", "land", "lor", "lxor"), ("MULTIPLICATIVE", tree.Var)),
    **dict.fromkeys(("lsl", "lsr", "asr"), ("POWER", tree.Var)),
    **dict.fromkeys(("true", "false"), ("BOOLEAN", _boolean)),
    **dict.fromkeys(("or", "||"), ("OR", tree.Var)),
    **dict.fromkeys(("&", "&&"), ("AND", tree.Var)),
    "!=": ("COMPARISON", tree.Var),
    "→": ("->", None),
}
KEYWORDS = [word for word in _FIXED if word.isidentifier()]
_BY_FIRST: dict[str, tuple[str, Make]] = {
    **dict.fromkeys("abcdefghijklmnopqrstuvwxyz_", ("NAME", tree.Var)),
    **dict.fromkeys("0123456789", ("CONSTANT", _integer)),
    "'": ("VARIABLE", tree.TypeUnknown),
    **dict.fromkeys("!~?", ("PREFIX", tree.Var)),
    **dict.fromkeys("=<>|&$", ("COMPARISON", tree.Var)),
    **dict.fromkeys("@^", ("CONCATENATION", tree.Var)),
    **dict.fromkeys("+-", ("ADDITIVE", tree.Var)),
    **dict.fromkeys("*/%", ("MULTIPLICATIVE", tree.Var)),
}


def classify(word: str) -> tuple[str, Make | None]:
    """The type of a word's token, and what makes its value if it has one."""
    if word in _FIXED:
        return _FIXED[word]
    if word[0] in "~?" and word[-1] == ":" and (word[1].isalpha() or word[1] == "_"):
        return "LABEL" if word[0] == "~" else "OPTIONAL", _label
    if word[:2] == "**":
        return "POWER", tree.Var
    return _BY_FIRST.get(word[0]) or _path(word.replace(" ", ""))


def _path(name: str) -> tuple[str, Make]:
    last = name.rpartition(".")[2]
    if not last:
        return "MODULE", lambda _, span: tree.ModuleName(name[:-1], span)
    if last in _FIXED:
        message = "a keyword cannot follow a module's name"
        return "BAD", lambda _, span: Diagnostic("syntax", message, span)
    if last[0].isupper():
        return "CONSTRUCTOR", lambda _, span: tree.Construct(name, (), span)
    return "QUALIFIED", lambda _, span: tree.Var(name, span)
