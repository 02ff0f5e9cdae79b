"""What a document offers an editor: completions, an outline, hints and definitions."""

import pytest

import hm
from parser import parse

BEFORE = """type shape = Dot | Line of int * int
type box = {side : int; name : string}
module M = struct let size = 1 let sign = 'c' let sum a b = a + b end
"""


def at(text, syntax="ml"):
    """The document without the `¦` in `text`, and where that was."""
    before = text.partition("¦")[0]
    document = hm.Document(parse("", syntax)).change(text.replace("¦", ""))
    return document, before.count("\n") + 1, len(before) - before.rfind("\n")


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("let n = 1 + M.s¦", ["size : int", "sum : int -> int -> int", "sign : char"]),
        ("let c : char = M.¦", ["sign : char"]),
        ("let f (b : box) = b.¦", ["name : string", "side : int"]),
        ("let b = { si¦", ["side : int"]),
        ("let f (s : shape) = match s with ¦", ["Dot : shape", "Line : int * int -> shape"]),
        ("let f zeta (zero : int) = let y = (not zeta, [1 + ze¦", ["zero : int", "zeta : bool"]),
        ("module N = struct\n  let quota = 1\n  let g = if quo¦\nend", ["quota : int"]),
        ("module N = struct\n  let quota = 1\n  let ) quo¦\nend", ["quota : int"]),
        ("type u = sha¦", ["shape : None"]),
        ("let n = List.fold_l¦", ["fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a"]),
    ],
)
def test_completions_that_fit_come_first(text, first):
    document, line, column = at(BEFORE + text)
    found = [f"{each.name} : {each.type}" for each in document.completions(line, column)]
    assert found[: len(first)] == first


def test_a_name_that_is_out_of_scope_is_not_offered():
    document, line, column = at("let f quota = 1\nlet n = quo¦\nlet quorum = 2")
    assert document.completions(line, column) == []


def test_completion_in_other_syntaxes():
    document, line, column = at("fun f zero = let val n = 1 + ze¦", "sml")
    assert [each.name for each in document.completions(line, column)] == ["zero"]
    document, line, column = at("(define (my-f my-x) (+ 1 my-¦))", "plai")
    assert [each.name for each in document.completions(line, column)] == ["my-x"]


def test_the_outline_nests():
    def shown(headings):
        return [(h.name, h.kind, *shown(h.inside)) for h in headings]

    assert shown(hm.Document(parse(BEFORE, "ml")).outline()) == [
        ("shape", "type", ("Dot", "constructor"), ("Line", "constructor")),
        ("box", "type", ("side", "field"), ("name", "field")),
        ("M", "module", ("size", "value"), ("sign", "value"), ("sum", "function")),
    ]


def test_hints_reach_into_functors_and_sealed_modules_and_skip_what_is_broken():
    text = """module F (X : sig type t val x : t end) : sig end = struct
      let pair = (X.x, 1)
      let bad = 1 + true
      let unsure = bad
    end"""
    assert [t for _, t in hm.Document(parse(text, "ml")).hints(range(9))] == ["X.t * int"]


@pytest.mark.parametrize(
    ("text", "line", "word"),
    [("let n = ¦M.size", 3, "M"), ("let f b = b.¦name", 2, "name"), ("let d = ¦Dot", 1, "Dot")],
)
def test_definitions(text, line, word):
    document, *place = at(BEFORE + text)
    span = document.definition(*place)
    assert (span.line, BEFORE.split("\n")[line - 1][span.column - 1 : span.end_column - 1]) == (
        line,
        word,
    )
