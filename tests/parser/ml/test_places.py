"""The lexer reads a text in runs, and the parser skips reductions. Neither may move a span."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hm
from hm import tree
from parser import parse
from tests.helpers import at

GAPS = [" ", "\n", "\n\n\t ", "\f", " (* a\n (* b *) *)", " " * 3990, " [@a b] ", "\u00a0"]
ATOMS = ["x", "let'", "lambdas", "List.map", "List . rev", "12", "1e3", "0x1f", '"a\nb"', "'c'"]


@given(st.lists(st.tuples(st.sampled_from(GAPS), st.sampled_from(ATOMS)), min_size=1, max_size=12))
def test_each_argument_is_found_where_it_was_written(pieces):
    text, expected = "f", []
    for gap, atom in pieces:
        start = text + gap
        text = start + atom
        ends = [(t.count("\n") + 1, len(t) - t.rfind("\n")) for t in (start, text)]
        expected.append(hm.Span(*ends[0], *ends[1]))
    (call,) = parse(text, "ml").phrases
    assert isinstance(call, tree.Apply)
    assert [argument.span for argument in call.arguments] == expected


def written(text, kind):
    nodes = hm.walk(parse(text, "ml").phrases[0])
    return sorted(at(text, node.span) for node in nodes if type(node) is kind)


@pytest.mark.parametrize(
    "around",
    [
        "{}",
        "let x = {} in x",
        "begin {} end",
        "begin {}; end",
        "[{}]",
        "[|{}; |]",
        "[0; {}]",
        "{{f = {}}}",
        "r := {}",
        "match {} with x -> x",
        "function x -> {}",
        "(function | x -> {} | y -> y)",
    ],
)
def test_a_bare_tuple_is_one_wherever_it_stands(around):
    assert written(around.format("a, b"), tree.Tuple) == ["a, b"]


@pytest.mark.parametrize(
    "around",
    [
        "let {} = 1",
        "let f {} = 1",
        "let f 0 {} = 1",
        "fun ({} : int) -> 1",
        "function {} -> 1",
        "function Some {} -> 1",
        "function [{}] -> 1",
        "function [0; {};] -> 1",
        "function 0 :: {} | 0 -> 1",
        "function {{f = {}}} when true -> 1",
    ],
)
@pytest.mark.parametrize(
    ("pattern", "kind"),
    [
        ("a", tree.VarPattern),
        ("( + )", tree.VarPattern),
        ("_", tree.AnyPattern),
        ("(0, 1)", tree.TuplePattern),
    ],
)
def test_a_simple_pattern_is_one_wherever_it_stands(around, pattern, kind):
    found = written(around.format(pattern), kind)
    assert [each for each in found if each not in ("f", "function")] == [pattern]
