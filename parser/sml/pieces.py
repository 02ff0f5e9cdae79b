"""Reading a text piece by piece: to go on after an error, and to read little again after an edit.

A piece starts at a declaration that stands at the margin, and outside any `let` or `struct`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, chain, pairwise
from typing import TypeAlias, cast

from hm import Diagnostic, Span, tree
from parser.complaints import unfinished
from parser.front_end import FrontEnd, Setting
from parser.lalr import Unexpected
from parser.sml.declarations import DECLARING, broken
from parser.sml.grammar import Form
from parser.sml.lexer import STRING, Name
from parser.source import ParseError
from parser.tokens import Token, token_of

Read: TypeAlias = Form | Diagnostic | tree.Broken
_OPENING = ("let", "local", "struct", "sig", "abstype")
_MOST_ERRORS = 10  # in one declaration
_WORD = r"(?<![\w'.])(?:{})(?![\w'])"
_MARK = re.compile(
    rf"(?m)\(\*|{STRING}|{_WORD.format('where|sharing|and')}\s+type\b|\bdatatype\s+\w+\s*=\s*datatype\b"
    rf"|^{_WORD.format('|'.join(DECLARING))}|{_WORD.format('|'.join([*_OPENING, 'end']))}"
)
_IN_COMMENT = re.compile(r"\(\*|\*\)|\Z")


def pieces(text: str) -> Iterator[tuple[int, str]]:
    """Each piece, after the number of lines before it."""
    starts, blocks, at = [0], list[int](), 0
    while mark := _MARK.search(text, at):
        word, at = mark[0], mark.end()
        depth = int(word == "(*")
        while depth and (inner := _IN_COMMENT.search(text, at)):
            depth, at = depth + {"(*": 1, "*)": -1}.get(inner[0], -depth), inner.end()
        if word.split()[0] in DECLARING and mark.start() and text[mark.start() - 1] == "\n":
            starts.append(mark.start())
        if word in _OPENING:
            blocks.append(len(starts))
        elif word == "end" and blocks:
            del starts[blocks.pop() :]
    parts = [text[start:end] for start, end in pairwise([*starts, len(text)])]
    return zip(accumulate([part.count("\n") for part in parts], initial=0), parts)


def read_piece(front: FrontEnd, text: str, setting: Setting, is_last: bool) -> list[Read]:
    start, *tokens, end = front.tokens("PROGRAM", text, setting)

    def attempt(part: list[Token], is_cut: bool) -> list[Read] | Diagnostic:
        try:
            return cast("list[Read]", front.grammar.parse(chain([start], part, [end])))
        except Unexpected as unexpected:
            error = front.complain(unexpected, text, setting.first_line).diagnostics[0]
            return unfinished(error, part[-1].span) if is_cut and not unexpected.token else error
        except ParseError as refused:
            return refused.diagnostics[0]

    if isinstance(whole := attempt(tokens, False), list):
        return whole
    found: list[Read] = []
    for part in _declarations(tokens):
        is_cut, errors = not (is_last and part[-1] is tokens[-1]), list[Diagnostic]()
        while isinstance(forms := attempt(part, is_cut), Diagnostic):
            item = _item(part, forms.span) if len(errors) < _MOST_ERRORS else None
            own = item and attempt(part[item], True)
            if not (item and isinstance(own, Diagnostic)):
                forms = [*(errors or [forms]), _lost(part)]
                errors = []
                break
            errors.append(own)
            part[item] = [token_of("BROKEN", lost := _lost(part[item]), cast("Span", lost.span))]
        found += *errors, *forms
    return found


def _lost(tokens: list[Token]) -> tree.Broken:
    names = [t.value.text for t in tokens if isinstance(t.value, Name)]
    return broken(tokens[0].type, names, Span(*tokens[0].span[:2], *tokens[-1].span[2:]))


def _item(tokens: list[Token], error: Span | None) -> slice | None:
    """The innermost declaration of a structure that has an error at or just after it."""
    lines = [i for i in range(1, len(tokens)) if tokens[i - 1].span.end_line < tokens[i].span.line]
    blocks: list[str] = []
    found, firsts = None, set(lines)
    for i, token in enumerate(tokens):
        if error is None or token.span[:2] >= error[:2]:
            break
        if token.type in DECLARING and i in firsts and {*blocks} == {"struct"}:
            found = i
        if token.type in _OPENING:
            blocks.append(token.type)
        elif token.type == "end" and blocks:
            blocks.pop()
    if found is None:
        return None
    margin = tokens[found].span.column
    ends = (
        i
        for i in lines
        if i > found and tokens[i].span.column < margin + (tokens[i].type in DECLARING)
    )
    return next((slice(found, end) for end in ends), None)


def _declarations(tokens: list[Token]) -> Iterator[list[Token]]:
    """The parts of a piece that a `;` sets apart."""
    starts, depth = [0], 0
    for i, (before, token) in enumerate(pairwise(tokens), 1):
        depth += (before.type in _OPENING) - (before.type == "end")
        is_first = token.type in DECLARING or token.span.column == 1
        if before.type == ";" and depth <= 0 and is_first:
            starts.append(i)
    return (tokens[a:b] for a, b in pairwise([*starts, len(tokens)]))
