# The parts of ply.lex that hm calls.
from collections.abc import Callable
from typing import Any, TypeVar

_F = TypeVar("_F")

class Lexer:
    lineno: int
    lexpos: int
    lexstatestack: list[str]
    before_line: int  # this and `opening` are hm's own
    opening: Any
    def clone(self) -> Lexer: ...
    def input(self, s: str) -> None: ...
    def token(self) -> LexToken | None: ...
    def push_state(self, state: str) -> None: ...
    def pop_state(self) -> None: ...

class LexToken:
    type: str
    value: Any
    lexpos: int
    lexer: Lexer

class NullLogger: ...

def TOKEN(r: str) -> Callable[[_F], _F]: ...
def lex(
    module: object, *, optimize: bool, lextab: str, reflags: int, errorlog: NullLogger
) -> Lexer: ...
