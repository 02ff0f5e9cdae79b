"""Build the LALR tables with PLY. After changing a grammar, run `make tables`."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ply import yacc

from parser.lalr import Grammar
from parser.registry import Syntax, front_end

GRAMMARS = [front_end(syntax).grammar for syntax in Syntax]


class Tables(NamedTuple):
    """`conflicts` are those that the grammar's declared precedences do not settle."""

    text: str
    conflicts: list[str]


class _Generator(yacc.LRGeneratedTable):
    """Keeps the items of each state, which PLY computes once and throws away."""

    def lr0_items(self) -> list[list[yacc.LRItem]]:
        self.states = super().lr0_items()
        return self.states


def build(grammar: Grammar) -> Tables:
    """What belongs in the grammar's file of tables."""
    names = {production.name for production in grammar.productions}
    levels = [line.split() for line in grammar.precedence]
    written = {s for production in grammar.productions for s in production.symbols}
    tokens = sorted(
        {_unquoted(s) for s in written - names} | {t for level in levels for t in level[1:]}
    )
    code = {token: f"T{i}" for i, token in enumerate(tokens)}  # PLY wants identifiers
    ply = yacc.Grammar(list(code.values()))
    for level, (associativity, *members) in enumerate(levels, 1):
        for token in members:
            ply.set_precedence(code[token], associativity, level)
    for name, symbols, precedence, _ in grammar.productions:
        coded = [s if s in names else code[_unquoted(s)] for s in symbols]
        ply.add_production(name, coded + (["%prec", code[precedence]] if precedence else []))
    ply.set_start("start")
    table = _Generator(ply)

    decode = {coded: token for token, coded in code.items()}
    sets: dict[tuple[str, ...], int] = {}
    action, goto = (
        ",\n".join(_packed(rows[state], decode, sets) for state in sorted(rows))
        for rows in (table.lr_action, table.lr_goto)
    )
    shared = ",\n".join(json.dumps(symbols, separators=(",", ":")) for symbols in sets)
    text = f'{{"action":[\n{action}],\n"goto":[\n{goto}],\n"sets":[\n{shared}]}}\n'
    return Tables(text, _conflicts(grammar, ply, table, decode))


def _unquoted(symbol: str) -> str:
    return symbol[1:-1] if symbol[0] in "'\"" else symbol


def _packed(
    row: Mapping[str, int | None], decode: dict[str, str], sets: dict[tuple[str, ...], int]
) -> str:
    by_move = defaultdict(list)
    for symbol, move in sorted(row.items()):
        if move is not None:
            by_move[move].append(decode.get(symbol, symbol))
    single = {symbols[0]: move for move, symbols in by_move.items() if len(symbols) == 1}
    shared = [
        (sets.setdefault(tuple(s), len(sets)), move) for move, s in by_move.items() if len(s) > 1
    ]
    return json.dumps([single, *shared], separators=(",", ":"))


def _conflicts(
    grammar: Grammar, ply: yacc.Grammar, table: _Generator, decode: dict[str, str]
) -> list[str]:
    """PLY stays silent when only one side of a conflict has a precedence, so look for ourselves."""

    def text(number: int) -> str:
        name, symbols, _, _ = grammar.productions[number - 1]
        return f"{name}: {' '.join(symbols)}"

    found = {f"reduce {text(a.number)} or {text(b.number)}" for _, a, b in table.rr_conflicts}
    for state, items in enumerate(table.states):
        shifts = {item.prod[item.lr_index + 1] for item in items if item.lr_index + 1 < item.len}
        for item in items:
            if item.number and item.lr_index + 1 == item.len:
                for token in shifts.intersection(item.lookaheads[state]):
                    if token not in ply.Precedence or not ply.Productions[item.number].prec[1]:
                        found.add(f"shift {decode[token]} or reduce {text(item.number)}")
    return sorted(found)


if __name__ == "__main__":
    for each in GRAMMARS:
        tables = build(each)
        each.tables.write_text(tables.text, encoding="ascii")
        print(each.tables, *tables.conflicts, sep="\n  conflict: ")
