"""A check after an edit equals a check from scratch, and does less."""

import gc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hm
from parser import ParseError, parse
from tests.helpers import ROOT

LINES = [
    "let a = 1",
    "let a = true",
    "let f x = x",
    "let f x =\n  x + a",
    "let g = f a",
    "let r = ref []",
    "let () = r := [a]",
    "let s = r",
    "let n = List.length !r",
    "type t = A | B of int",
    "type t = A",
    "type p = {x : int}",
    "let h = function A -> 0",
    "let k = h A",
    "let x v = v.x",
    "module M = struct let a = 1.5 end",
    "module M : sig type t val a : t end = struct type t = int let a = 1 end",
    "module N : sig type t val a : t end = struct type t = int let a = 1 end",
    "let same = M.a = N.a",
    "open M",
    "let todo = f _ + 1",
    "let u = 0 let v = u",
    ";; f 1",
    "(* a comment *)",
    "let pad = 0",
    "let pad = 0",
]
SCRAPS = [
    "",
    "\n",
    "(",
    ")",
    "(*",
    "*)",
    '"',
    " in ",
    "let ",
    "1",
    "a",
    " +",
    "rec ",
    ";",
    "struct ",
]
EDITS = st.tuples(
    st.floats(0, 1), st.integers(0, 12), st.sampled_from(LINES + SCRAPS), st.booleans()
)


def afresh(text):
    try:
        return hm.Document(parse(text, "ml"), mode="relaxed")
    except ParseError as error:
        return hm.Document(error.program, mode="relaxed")


def outcome(document):
    said = [hm.replace(each, found=None, expected=None) for each in document.diagnostics]
    return said, str(document.result), document.result.program.phrases


@given(
    st.lists(st.sampled_from(LINES), min_size=8, max_size=22),
    st.lists(EDITS, min_size=1, max_size=3),
)
@settings(max_examples=200)
def test_an_edit_gives_what_a_fresh_check_does(lines, edits):
    first = document = afresh("\n".join(lines) + "\n")
    for place, length, new, whole_line in edits:
        text, start = document.text, int(place * len(document.text))
        end = min(len(text), start + length)
        if whole_line:
            start = end = text.rfind("\n", 0, start) + 1
            end, new = (text.find("\n", start) + 1 or len(text)) if length % 2 else end, new + "\n"
        document = document.edit(hm.advice.span_of(text, start, end), new)
        assert document.text == text[:start] + new + text[end:]
        assert outcome(document) == outcome(afresh(document.text))
    assert outcome(first) == outcome(afresh(first.text))


@pytest.mark.parametrize(
    ("line", "new", "inferred"),
    [
        (50, "let a50 = 7", 1),
        (50, "let a50 = true", 2),
        (50, "let a50 = 7\n\nlet other = 1", 2),
        (1, "type t = Only | Other", 2),
    ],
)
def test_only_what_must_be_is_inferred_again(line, new, inferred):
    lines = ["type t = Only", *[f"let a{i} = {i}" for i in range(2, 99)], "let z = [a50], 1"]
    document = afresh("\n".join([*lines, "let y = Only"]))
    changed = document.edit(hm.Span(line, 1, line, len(lines[line - 1]) + 1), new)
    assert changed.inferred == inferred
    assert outcome(changed) == outcome(afresh(changed.text))


def test_checking_leaves_no_cycles_for_the_collector():
    text = (ROOT / "examples/homework.ml").read_text("utf-8")
    str(afresh(text).result)
    gc.collect()
    with hm.collector_paused():
        str(afresh(text).result)
        assert gc.collect() == 0
