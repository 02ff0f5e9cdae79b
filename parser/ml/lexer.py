"""From ML text to tokens: their places, what is skipped, and what depends on its surroundings."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator
from functools import cache
from itertools import chain

from hm import Diagnostic, Span, tree
from parser.ml import literals, words
from parser.tokens import Token, bad, bounded, plain, stray, token_of

_FICKLE = r"lambda(?![\w'])|(?:let|and)[-$&*+/<=>@^|]|open!"  # these depend on what follows
_ORDINARY = "|".join(
    [
        r"[b-kmnp-z_][\w']*+",  # a name that starts as none of those does
        words.PUNCTUATION,
        words.OPERATOR,
        rf"(?!{_FICKLE}){words.NAME}",
        words.SMALL_NUMBER,
        words.PATH,
        words.VARIABLE,
    ]
)

# `findall` gives the words up to the next other token, each after its space, and then the rest.
_RUN = re.compile(rf"[ \n\t]*+(?:{_ORDINARY}|(?s:.+))", re.ASCII)
_RUN_LENGTH = 4000  # characters, and on to a place where no word can depend on what follows
_MOST_REMEMBERED = 20_000  # words
_BREAK = re.compile(r"\n|(?<=[,;]) |\Z")
# These are compiled when first needed, which many short programs never do.
_TOKEN = rf"""(?ax)[ \t\f]*+(?:
        (?P<newlines>\n(?:[ \t\f\n]*\n)?)
      | (?P<word>{words.NAME}|{words.PUNCTUATION}|{words.OPERATOR}|{words.PATH}|{words.VARIABLE})
      | (?P<comment>\(\*)
      | (?P<attribute>\[@+)
      | (?P<number>0[xX]\w*(?:\.\w*)?(?:(?<=[pP])[-+]\w+)?
                  |\d[\d_]*(?:\.[\d_]*)?(?:[eE][-+]?\d[\d_]*)?[\w']*)
      | (?P<string>"(?:[^"\\]|\\[\s\S])*+"?|\{{[a-z_]*\||{literals.CHARACTER})
      | (?P<other>.)
      | $)"""
_IN_COMMENT = (
    rf"""\(\*|\*\)|"(?:[^"\\]|\\[\s\S])*+"?|\{{[a-z_]*\||{literals.CHARACTER}|''|[A-Za-z_][\w']*+"""
)
_SUFFIX = r"[td][-$&*+/<=>@^|][-!$%&*+/:=>?@^|]*|n!"  # of `let*`, `and+` and `open!`
_DIRECTIVE = r"""# *([a-z_]\w*|\d+)[ \t]*("[^"\n]*"|[\w.']+)?"""
_BINDERS = r"(?:\s+(?!(?:in|then|else|with|do|done|to|and|let|mod|when|end)\b)[a-z_][\w']*)++\s*"
_AFTER_LAMBDA = rf"{_BINDERS}(?:\.|:(?![:=])(?P<type>[\w\s'*()>,→-]+)\.)"
_NO_BINDER = frozenset("let type module exception open include external val end ;;".split())
_Measures = tuple[str, words.Make | None, str, int, int, int]
_compiled: Callable[[str], re.Pattern[str]] = cache(re.compile)


def tokens(
    goal: str, text: str, first_line: int, defined: Container[str], most: int
) -> Iterator[Token]:
    scanner = _Scanner(text, first_line, "lambda" in defined)
    found = chain.from_iterable(scanner.batches(goal))
    return bounded(found, most) if len(text) + 2 > most else found


class _Measured(dict[str, _Measures]):
    """For a word with the space before it: its type, what makes its value, the word itself, the
    line breaks, the columns from the last of those, and the word's width.
    """

    def __missing__(self, piece: str) -> _Measures:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        word = piece.lstrip()
        kind, make = words.classify(word)
        gap = len(piece) - len(word) - piece.rfind("\n") - 1
        self[piece] = found = kind, make, word, piece.count("\n"), gap, len(word)
        return found


_MEASURED = _Measured()  # for all texts, since the files of a project share most of their words


class _Scanner:
    def __init__(self, original: str, line: int, lambda_is_a_name: bool) -> None:
        self.original, self.text = original, plain(original)
        self.end = 0  # of what has been read
        self.line, self.before_line = line, -1
        self.lambda_is_a_name = lambda_is_a_name
        self.binder_depth: int | None = None  # between a λ and its dot: the brackets that are open

    def batches(self, goal: str) -> Iterator[list[Token]]:
        yield [token_of(goal, None, (self.line, 1, self.line, 1))]
        text, horizon = self.text, 0
        while True:
            if self.end >= horizon and (ahead := _BREAK.search(text, self.end + _RUN_LENGTH)):
                horizon = ahead.start()
            if self.binder_depth is None:
                yield self._run(horizon)
            found = None if self.end == len(text) else _compiled(_TOKEN).match(text, self.end)
            if not (found and (kind := found.lastgroup)):
                break
            start, self.end = found.span(kind)
            if token := self._one(kind, found[kind], start):
                yield [token]
            if self.end < 0:
                return
        yield [token_of("$end", None, (self.line, 1, self.line, 1))]

    def _run(self, horizon: int) -> list[Token]:
        """The words that come next. Nearly every token is made here, so this calls little."""
        new, made = tuple.__new__, []
        line, column = self.line, self.end - self.before_line
        *run, _ = _RUN.findall(self.text[self.end : horizon] + "\0")  # so that there is a rest
        for kind, make, word, breaks, gap, width in map(_MEASURED.__getitem__, run):
            token = Token()
            token.type = kind
            if breaks:
                line, column = line + breaks, 1
            start = column + gap
            column = start + width
            token.place = place = line, start, line, column
            token.value = None if make is None else make(word, new(Span, place))
            made.append(token)
        self.end += len("".join(run))
        self.line, self.before_line = line, self.end - column
        return made

    def _one(self, kind: str, word: str, start: int) -> Token | None:
        """The token that starts with `word`, which `_TOKEN` has matched as a `kind`."""
        if kind == "newlines":
            self.line, self.before_line = self.line + word.count("\n"), self.end - 1
            return None
        span = self._span(start)
        if kind in ("comment", "attribute", "string"):
            return self._long(kind, word, start, span)
        if kind == "number":
            return literals.number(word, span)
        if word in ("λ", "\\") or (
            word == "lambda" and _starts_lambda(self.text, self.end, self.lambda_is_a_name)
        ):
            self.binder_depth = 0
            return token_of("λ", None, span)
        if word == "#":
            return self._hash(start)
        return stray(word, span) if kind == "other" else self._word(word, start)

    def _span(self, start: int) -> Span:
        return Span(self.line, start - self.before_line, self.line, self.end - self.before_line)

    def _word(self, word: str, start: int) -> Token:
        self.lambda_is_a_name |= word == "lambda"
        if word in ("let", "and", "open") and (
            more := _compiled(_SUFFIX).match(self.text, self.end - 1)
        ):
            self.end = more.end()
            kind, span = "open" if word == "open" else f"{word.upper()}OP", self._span(start)
            return token_of(kind, tree.Var(self.text[start : self.end], span), span)
        if word in _NO_BINDER:  # a λ that has no dot yet ends with its definition
            self.binder_depth = None
        if self.binder_depth is not None:
            self.binder_depth += (word in "([{") - (word in ")]}")
        if self.binder_depth == 0 and word == ".":
            self.binder_depth = None
            return token_of("λ.", None, self._span(start))
        if self.binder_depth == 0 and word[0].isupper():  # a dot after it ends the binder
            word = word.partition(".")[0].rstrip()
            self.end = start + len(word)
        (kind, make), span = words.classify(word), self._span(start)
        return token_of(kind, make and make(word, span), span)

    def _hash(self, start: int) -> Token | None:
        """A directive starts a line or follows `;;`. Any other `#` calls a method."""
        before = self.text[max(self.before_line + 1, start - 200) : start].strip()
        if (before and not before.endswith(";;")) or not (
            found := _compiled(_DIRECTIVE).match(self.text, start)
        ):
            return token_of("#", None, self._span(start))
        self.end = found.end()
        message, span = f"hm skips the directive `#{found[1]}`", self._span(start)
        warning = Diagnostic("directive", message, span, severity="warning")
        return None if found[1].isdigit() else token_of("DIRECTIVE", warning, span)

    def _long(self, kind: str, word: str, start: int, first: Span) -> Token | None:
        """What can run over several lines. If it is never closed, `end` becomes -1."""
        text = self.text
        if kind == "string":
            end = self.end = literals.end(text, word, self.end)
        else:
            end = self.end = _skipped(text, self.end, word[0])
        if end < 0:
            opening = Span(*first[:3], first.column + 1 + (kind == "comment"))
            return bad(f"this {kind} is never closed", opening)
        if breaks := text.count("\n", start, end):
            self.line, self.before_line = self.line + breaks, text.rfind("\n", start, end)
        span = Span(*first[:2], self.line, end - self.before_line)
        return literals.quoted(self.original[start:end], span) if kind == "string" else None


def remembers_lambda(text: str) -> bool:
    """Whether some `lambda` in `text` is a keyword or a name according to what came before it."""
    ends = [found.end() for found in re.finditer(r"lambda(?![\w'])", text)]
    are_keywords = [[_starts_lambda(text, end, was) for end in ends] for was in (False, True)]
    return are_keywords[0] != are_keywords[1] and not all(are_keywords[0])


def _starts_lambda(text: str, position: int, is_a_name: bool) -> bool:
    """Whether binders and a dot follow. Once `lambda` is a name, `lambda r.x` is a call."""
    found = _compiled(_AFTER_LAMBDA).match(text, position, position + 1000)
    if found is None:
        return False
    if found["type"]:
        return found["type"].count("(") == found["type"].count(")")
    return not is_a_name or text[found.end() : found.end() + 1].isspace()


def _skipped(text: str, position: int, opening: str) -> int:
    """Where a comment or an attribute ends. They nest, and a string inside one ends nothing."""
    pattern = _compiled("(?a)" + _IN_COMMENT + r"|[\[\]]" * (opening == "["))
    brackets = ["[" if opening == "[" else "(*"]
    while brackets and position >= 0 and (found := pattern.search(text, position)):
        mark, position = found[0], found.end()
        if mark == "(*" or (mark == "[" and brackets[-1] == "["):
            brackets.append(mark)
        elif (brackets[-1], mark) in (("(*", "*)"), ("[", "]")):
            brackets.pop()
        elif mark[0] == "{":
            position = literals.end(text, mark, position)
    return -1 if brackets else position
