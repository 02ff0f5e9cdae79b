"""The lexer reads a long text in runs. Where one ends must make no difference."""

from hypothesis import given
from hypothesis import strategies as st

import hm
from hm import tree
from parser import parse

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
