"""Build the LALR tables with PLY. After changing a grammar, run `make tables`.

A file has a line for each state: its actions, a tab, and where it goes after each reduction. Both
are pairs of a symbol and a move. A number in place of a symbol is that of a set of symbols, and
the sets are listed after an empty line. So a run need only read the lines that it uses.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ply import yacc

from parser.lalr import Grammar
from parser.reductions import unquoted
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
        {unquoted(s) for s in written - names} | {t for level in levels for t in level[1:]}
    )
    code = {token: f"T{i}" for i, token in enumerate(tokens)}  # PLY wants identifiers
    ply = yacc.Grammar(list(code.values()))
    for level, (associativity, *members) in enumerate(levels, 1):
        for token in members:
            ply.set_precedence(code[token], associativity, level)
    for each in grammar.productions:
        coded = [s if s in names else code[unquoted(s)] for s in each.symbols]
        precedence = ["%prec", code[each.precedence]] if each.precedence else []
        ply.add_production(each.name, coded + precedence)
    ply.set_start("start")
    table = _Generator(ply)

    decode = {coded: token for token, coded in code.items()}
    sets: dict[tuple[str, ...], int] = {}
    states = [
        "\t".join([_packed(rows[state], decode, sets) for rows in (table.lr_action, table.lr_goto)])
        for state in sorted(table.lr_action)
    ]
    text = "\n".join([*map(str.rstrip, states), "", *map(" ".join, sets), ""])
    return Tables(text, _conflicts(grammar, ply, table, decode))


def _packed(
    row: Mapping[str, int | None], decode: dict[str, str], sets: dict[tuple[str, ...], int]
) -> str:
    by_move = defaultdict(list)
    for symbol, move in sorted(row.items()):
        if move is not None:
            by_move[move].append(decode.get(symbol, symbol))
    return " ".join(
        f"{sets.setdefault(tuple(symbols), len(sets)) if symbols[1:] else symbols[0]} {move}"
        for move, symbols in by_move.items()
    )


def _conflicts(
    grammar: Grammar, ply: yacc.Grammar, table: _Generator, decode: dict[str, str]
) -> list[str]:
    """PLY stays silent when only one side of a conflict has a precedence, so look for ourselves."""

    def text(number: int) -> str:
        production = grammar.productions[number - 1]
        return f"{production.name}: {' '.join(production.symbols)}"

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
        each.tables.write_text(tables.text, encoding="utf-8")
        print(each.tables, *tables.conflicts, sep="\n  conflict: ")
