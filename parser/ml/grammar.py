"""The one ML grammar. The other modules of this folder add its productions."""

from __future__ import annotations

from pathlib import Path

from parser.lalr import Grammar

# OCaml's table, loosest first. A name in angle brackets is there only for `%prec`.
# Every conflict in the grammar is one of "how far does this reach?", and is settled here.
_PRECEDENCE = (
    "nonassoc <sequence>",
    "nonassoc ;",
    "nonassoc let LETOP",  # in `a; let ...` the `let` carries on the sequence
    "nonassoc <cases>",  # an inner `match` takes all the cases that follow
    "nonassoc then",
    "nonassoc else",
    "nonassoc <-",
    "right :=",
    "nonassoc as",
    "left |",
    "nonassoc <tuple>",
    "left ,",
    "right OR",
    "right AND",
    "left COMPARISON =",
    "right CONCATENATION",
    "right ::",
    "left ADDITIVE + - +. -.",
    "left MULTIPLICATIVE *",
    "right POWER",
    "nonassoc <negation> <constructor>",
    "nonassoc .",
    "nonassoc PREFIX",
)
_INLINE = {
    "label": "NAME QUALIFIED",
    "parameter": "simple_pattern type_parameter labelled_parameter",
    "constructor": "CONSTRUCTOR list_constructor",
    "operand": "NAME QUALIFIED CONSTANT closed enclosed",
    "argument": "NAME QUALIFIED CONSTANT closed enclosed CONSTRUCTOR nullary",
    "infix": 'OR AND COMPARISON "=" CONCATENATION ADDITIVE "+" "-" "+." "-." '
    'MULTIPLICATIVE "*" POWER ":="',
    "sign": '"-" "-." "+" "+."',
}

GRAMMAR = Grammar(Path(__file__).with_name("tables.txt"), _PRECEDENCE, _INLINE)
rule, forward, lists = GRAMMAR.rule, GRAMMAR.forward, GRAMMAR.lists
