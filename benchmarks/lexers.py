"""What `ply.lex` would cost in place of the ML lexer, at its cheapest.

usage: python -m benchmarks.lexers FILE.ml

It makes the common tokens as hm does, from plain patterns with no function to call.
It leaves out comments, attributes and lambdas.
"""

from __future__ import annotations

import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from types import SimpleNamespace

from ply import lex

import hm
import parser
from parser.front_end import Setting
from parser.ml import literals
from parser.ml.lexer import _WORDS, _qualified
from parser.registry import front_end
from parser.tokens import Token, bounded, stray

_PATTERNS = {
    "NAME": r"[a-z_][\w']*",
    "MARK": r";;|\[\||\|]|[(),;\[\]{}]|::|:=|:",
    "OPERATOR": r"[-!$%&*+./<=>?@^|~]+",
    "NUMBER": r"\d[\d_.]*",
    "PATH": r"(?:[A-Z][\w']*\.)++[A-Za-z][\w']*|[A-Z][\w']*",
    "TEXT": r'"(?:[^"\\]|\\.)*"' + r"|'.'",
    "LINE": r"\n",
    "OTHER": r".",
}
_KEYWORDS = frozenset("let rec in fun function match with if then else and of type ->".split())
_READERS: dict[str, Callable[[str, hm.Span], Token]] = {
    "NUMBER": literals.number,
    "PATH": _qualified,
    "TEXT": literals.quoted,
}


def by_ply(text: str) -> Iterator[Token]:
    rules = {f"t_{name}": pattern for name, pattern in _PATTERNS.items()}
    module = SimpleNamespace(__file__=__file__, tokens=list(_PATTERNS), t_ignore=" \t", **rules)
    lexer = lex.lex(module, optimize=True, lextab="", reflags=0, errorlog=lex.NullLogger())
    lexer.input(text)
    line, before, new = 1, -1, tuple.__new__
    while found := lexer.token():
        word = found.value
        if word == "\n":
            line, before = line + 1, found.lexpos
            continue
        span = new(hm.Span, (line, found.lexpos - before, line, lexer.lexpos - before))
        kind = found.type
        if word in _KEYWORDS or kind == "MARK":
            yield Token(word, None, span)
        elif kind == "NAME" or kind == "OPERATOR":
            yield Token(_WORDS.get(word) or kind, hm.tree.Var(word, span), span)
        else:
            yield _READERS.get(kind, stray)(word, span)


def _seconds(work: Callable[[], object]) -> float:
    with hm.collector_paused():
        start = time.process_time()
        work()
        return time.process_time() - start


def main(text: str) -> None:
    works = (
        lambda: deque(front_end("ml").tokens("PROGRAM", text, Setting()), maxlen=0),
        lambda: deque(bounded(by_ply(text), len(text)), maxlen=0),
        lambda: str(hm.infer(parser.parse(text, "ml"))),
    )
    own, ply, whole = map(min, zip(*[[_seconds(work) for work in works] for _ in range(5)]))
    print(
        f"own {own:.2f} s, ply.lex {ply:.2f} s: it adds {(ply - own) / whole:.0%} to {whole:.2f} s"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]).read_text("utf-8"))
