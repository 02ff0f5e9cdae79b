"""Productions, and what PLY calls to reduce by one: it finds the span, and calls the action.

The parser's states skip some reductions of a single symbol. That symbol then stands in for their
result on the stack, and the reduction that takes it does the skipped actions first.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType, FunctionType

from ply import yacc

from hm import Span
from parser.tokens import Token

Action = Callable[..., object]
_Value = Callable[[Token], object]
_new = tuple.__new__


# In place of an action, these lines of a reduction make lists, which needs no `Span` and no call.
STARTED = "made.value = [{}]"
EXTENDED = "items, item = {}; items.append(item); made.value = items"


def unquoted(symbol: str) -> str:
    return symbol[1:-1] if symbol[0] in "'\"" else symbol


class Production:
    """PLY's parser reads its `name` and `len`, and reduces by calling its `callable`."""

    __slots__ = ("_skipped", "action", "callable", "len", "name", "precedence", "symbols")

    def __init__(
        self,
        name: str,
        symbols: tuple[str, ...],
        precedence: str,
        action: Action | str | None,
        skipped: Skipped,
    ) -> None:
        self.name, self.symbols, self.len = name, symbols, len(symbols)
        self.precedence, self.action, self._skipped = precedence, action, skipped
        self.callable: Callable[[yacc.YaccProduction], None] = self._first

    def _first(self, p: yacc.YaccProduction) -> None:
        """Most productions are never used in a short run, so each is prepared when it first is."""
        known: dict[str, object] = {"new": _new, "Span": Span, "action": self.action}
        values = []
        for i, symbol in enumerate(self.symbols, 1):
            if symbol[0] == "'":
                continue
            known[f"late{i}"] = late = self._skipped.late(symbol)
            doing = f"late{i}[s{i}.type](s{i}) if s{i}.type in late{i} else " if late else ""
            values.append(f"{doing}s{i}.value")
        if self.action is None:
            result = f"made.value = {values[0]}"
        elif isinstance(self.action, str):
            result = self.action.format(", ".join(values))
        else:
            result = f"made.value = action(new(Span, place), {', '.join(values)})"
        code = _reduction(self.len, result)
        # Each has a copy of the code, so that Python tunes it to this production.
        self.callable = FunctionType(code.replace(), known)
        self.callable(p)


@cache
def _reduction(count: int, result: str) -> CodeType:
    """The code for `count` symbols, `s1` and so on. It is spelled out to save a loop."""
    place = f"(a := s1.place)[0], a[1], (z := s{count}.place)[2], z[3]"
    lines = [
        f"made, {', '.join([f's{i + 1}' for i in range(count)])} = p.slice",
        f"made.place = place = {place if count > 1 else 's1.place'}",
        result,
    ]
    module = compile(f"def reduce(p): {'; '.join(lines)}", "<reduction>", "exec")
    return next(part for part in module.co_consts if isinstance(part, CodeType))


class Skipped:
    """The productions of one symbol by which the parser need not reduce."""

    def __init__(self) -> None:
        self.names: dict[int, str] = {}  # that each gives, by its move
        self._by_name: defaultdict[str, list[Production]] = defaultdict(list)
        self._late: dict[str, dict[str, _Value]] = {}

    def add(self, move: int, production: Production) -> None:
        self.names[move] = production.name
        self._by_name[production.name].append(production)

    def late(self, symbol: str) -> dict[str, _Value]:
        """By its type, how to get the value of each stand-in for `symbol` that misses an action."""
        if symbol not in self._late:
            self._late[symbol] = {kind: value for kind, value in self._stand_ins(symbol) if value}
        return self._late[symbol]

    def _stand_ins(self, symbol: str) -> Iterator[tuple[str, _Value | None]]:
        yield unquoted(symbol), None
        for production in self._by_name.get(symbol, ()):
            for kind, value in self._stand_ins(production.symbols[0]):
                yield kind, _then(value, production)


def _then(value: _Value | None, production: Production) -> _Value | None:
    """What gives a stand-in's `value`, or its own, after the action of `production`."""
    if (action := production.action) is None:
        return value
    if isinstance(action, str):  # of one symbol, so it is `STARTED`
        return lambda t: [value(t) if value else t.value]
    if production.symbols[0][0] == "'":
        return lambda t: action(_new(Span, t.place))
    return lambda t: action(_new(Span, t.place), value(t) if value else t.value)
