# The parts of ply.yacc that hm calls.
from collections.abc import Callable, Container, Sequence
from typing import Any, Protocol

class YaccProduction:
    slice: list[Any]

class Production:
    name: str
    prod: tuple[str, ...]
    number: int
    prec: tuple[str, int]

class LRItem:
    prod: tuple[str, ...]
    number: int
    len: int
    lr_index: int
    lookaheads: dict[int, list[str]]

class Grammar:
    Productions: list[Production]
    Terminals: dict[str, list[int]]
    Precedence: dict[str, tuple[str, int]]
    def __init__(self, terminals: Sequence[str]) -> None: ...
    def set_precedence(self, term: str, assoc: str, level: int) -> None: ...
    def add_production(self, prodname: str, syms: list[str]) -> None: ...
    def set_start(self, start: str | None = None) -> None: ...

class LRTable:
    lr_action: dict[int, dict[str, int | None]]
    lr_goto: dict[int, dict[str, int]]
    lr_productions: list[Any]

class LRGeneratedTable(LRTable):
    rr_conflicts: list[tuple[int, Production, Production]]
    def __init__(self, grammar: Grammar, method: str = "LALR") -> None: ...
    def lr0_items(self) -> list[list[LRItem]]: ...

class _Lexer(Protocol):
    token: Callable[[], Any]

class LRParser:
    action: Sequence[dict[str, int | None]]  # PLY's own are dictionaries, by the state's number
    goto: Sequence[dict[str, int]]
    defaulted_states: Container[int]
    statestack: list[int]
    symstack: list[Any]
    errorfunc: Callable[[Any], None] | None
    def __init__(self, lrtab: LRTable, errorf: Callable[[Any], None] | None) -> None: ...
    def parse(self, *, lexer: _Lexer) -> Any: ...
