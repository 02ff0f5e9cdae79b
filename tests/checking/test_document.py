"""A check after an edit equals a check from scratch, and does less."""

import cProfile
import gc
import itertools
import pstats
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hm
from benchmarks import workloads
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
@settings(max_examples=70)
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


def test_a_suggestion_does_not_outlive_the_name_that_it_suggests():
    rest = "let pad = 0\n" * 8 + "let b = area\n"
    document = afresh("module M = struct let area = 1 end\n" + rest)
    assert "`M.area`" in str(document.diagnostics)
    changed = document.change("module M = struct let size = 1 end\n" + rest)
    assert "`M.area`" not in str(changed.diagnostics)


@pytest.mark.parametrize("halves", [("module M = struct\n", ""), ("", "end\n")])
def test_a_module_can_be_closed_far_from_where_it_opens(halves):
    text = "{2}{0}{2}{1}{2}"
    lines = "let a = 1\n" * 12
    half = afresh(text.format(*halves, lines))
    assert half.diagnostics
    assert not half.change(text.format("module M = struct\n", "end\n", lines)).diagnostics


def test_checking_leaves_no_cycles_for_the_collector():
    text = (ROOT / "examples/homework.ml").read_text("utf-8")
    str(afresh(text).result)
    gc.collect()
    with hm.collector_paused():
        str(afresh(text).result)
        assert gc.collect() == 0


QUICK = hm.Limits(blame_work=300)
TYPED = {
    "ml": [
        "let rec count xs = match xs with [] -> 0 | _ :: r -> 1 + count r",
        'let size = "a b" (* c *)',
        "type t = A | B of int",
        "module Q = struct\n  let r = ref []\nend",
        "let empty = λx. (x, 1)",
        "let compare a b =\n    let d = 1 in\n    d",
        "open Word1",
    ],
    "sml": [
        "fun count [] = 0 | count (_ :: r) = 1 + count r",
        "datatype t = x | Leaf1",
        "infix holds1",
        "local val r = ref [] in val s = 1.0 end;",
    ],
}


def program(syntax, dice):
    if syntax == "sml":
        return (ROOT / "examples/queue.sml").read_text("utf-8") + workloads.homework(2)
    if dice.random() < 0.6:
        return workloads.library(1) + "\n".join(dice.sample(LINES, 6))
    items = ["  " + line.replace("\n", "\n  ") for line in dice.sample(LINES, 14)]
    return "module Big = struct\n{}\nend\nopen Big\n{}".format("\n".join(items), dice.choice(LINES))


def scratch(text, syntax):
    try:
        return hm.Document(parse(text, syntax), mode="relaxed", limits=QUICK)
    except ParseError as error:
        return hm.Document(error.program, mode="relaxed", limits=QUICK)


def type_into(text, line, typed, syntax):
    """The document after each key, as `typed` is put in on a line of its own before `line`."""
    lines = text.split("\n")
    margin = re.match(" *", lines[line])[0]
    before, after = "\n".join([*lines[:line], margin]), "\n".join(["", *lines[line:]])
    document, typed = scratch(text, syntax), typed.replace("\n", "\n" + margin)
    for count in range(len(typed) + 1):
        yield (document := document.change(before + typed[:count] + after))


@pytest.mark.parametrize("syntax", TYPED)
@given(dice=st.randoms(use_true_random=True))
@settings(max_examples=5)
def test_after_every_key_the_diagnostics_are_those_of_a_fresh_check(syntax, dice):
    text = program(syntax, dice)
    line = dice.randrange(text.count("\n"))
    for document in type_into(text, line, dice.choice(TYPED[syntax]), syntax):
        fresh = scratch(document.text, syntax)
        assert outcome(document) == outcome(fresh)


@pytest.mark.parametrize(
    ("syntax", "text", "lines"),
    [
        ("ml", workloads.library(2), (21, 32, 42, 48)),
        ("sml", (ROOT / "examples/queue.sml").read_text("utf-8"), (11, 17)),
    ],
    ids=["ml", "sml"],
)
def test_what_is_half_typed_causes_no_error_elsewhere(syntax, text, lines):
    definitions = [TYPED[syntax][0], *['let s = ("a b", 1)', TYPED["ml"][3]] * (syntax == "ml")]
    for line, typed in itertools.product(lines, definitions):
        for document in list(type_into(text, line, typed, syntax))[len("module") :]:
            errors = [d for d in document.plain_diagnostics if d.severity == "error"]
            assert all(line < d.span.line <= line + 1 + typed.count("\n") for d in errors)


@pytest.mark.parametrize(
    ("syntax", "start", "item", "end"),
    [
        ("ml", "module F (X : sig end) = struct", "  let a{} x = [(x + 1, [x]); (2, [])]", "end"),
        ("ml", "let id = lambda x. x", "let a{} = λx. [(x + 1, [x]); (2, [])]", ""),
        ("sml", "", "fun a{} x = [(x + 1, [x]), (2, [])]", ""),
    ],
    ids=["functor", "lambda", "sml"],
)
def test_an_edit_does_a_small_part_of_the_work(syntax, start, item, end):
    def calls(work):
        (profile := cProfile.Profile()).runcall(work)
        return pstats.Stats(profile).total_calls

    text = "\n".join([start, *map(item.format, range(200)), end])
    document = scratch(text, syntax).change(text.replace("a99 ", "b99 "))
    document = document.change(text.replace("a99 ", "c99 "))
    assert calls(lambda: document.change(text)) < calls(lambda: scratch(text, syntax)) / 3


def test_a_search_gives_way():
    document = afresh("let n = 1 + 2.0")
    assert document.search(lambda: True) is None and not document.plain_diagnostics[0].fixes
    assert document.search(lambda: False)[0].fixes


def test_a_file_is_found_once_its_use_can_be_read():
    files = {"other.ml": "let x = 1"}
    document = hm.Document(parse("let a = 1\n", "ml", file="main.ml", load=files.__getitem__))
    for text in ("let y = (Other.x", "let y = (Other.x)"):
        document = document.change(f"let a = 1\n{text}")
    assert str(document.result).endswith("val y : int")
