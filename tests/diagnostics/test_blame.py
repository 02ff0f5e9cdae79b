"""Where errors point and what they say. UPDATE=1 rewrites the snapshots, for you to read."""

import os

import pytest

import hm
from parser import parse
from tests.helpers import ROOT, at, errors

SNAPSHOTS = {
    "mismatch": 'let total xs =\n  let start = "0" in\n  List.fold_left ( + ) start xs',
    "large-types": (
        "let f (g : int -> (int * string) list -> bool) = g\n"
        "let h = f (fun (n : int) (ps : (int * char) list) -> true)"
    ),
    "infinite-type": "proc (f) zero?((f f))",
    "not-a-function": "let y = 4 in (y 3)",
    "pattern": 'let f x = match x with 0 -> 1 | "a" -> 2',
    "record": "let a = [{x = 1}; {x = 1; y = 2}]",
    "redeclared": "type t = A\nlet a = A\ntype t = A\nlet same = (a = A)",
    "value-restriction": "let id = proc (a) a\nin let g = (id id)\nin pair((g 1), (g true))",
    "covariant": "let e = List.rev []\nlet both = (1 :: e, true :: e)",
    "parameter": "let both f = (f 1, f true)",
    "recursive": "let rec f x = if f 1 then f true else false",
    "assigned": "let f = proc (a) a\nin begin set f = proc (n) -(n, 1); (f true) end",
    "mono": "let id = proc (a) a in pair((id 1), (id true))",
    "less-general": "let f : 'a. 'a -> 'a = fun x -> x + 1",
    "arity": "type t = P of int * int\nlet p = P 1",
    "checked": "proc (a : (int -> ?)) a",
    "unbound": "let n = lenght [1]",
    "syntax": "let a = 1\nin -(a, 1",
    "unsupported": "let f `X = 1",
    "not-exhaustive": "let first = function x :: _ -> x",
    "unreachable": "let f = function _ -> 0 | None -> 1",
}


@pytest.mark.parametrize("name", SNAPSHOTS)
def test_snapshot(name):
    text = SNAPSHOTS[name]
    try:
        found = hm.infer(parse(text), mode=name if name in list(hm.Mode) else "poly").diagnostics
    except hm.Error as error:
        found = error.diagnostics
    shown = "".join(hm.render(diagnostic, text, name) + "\n" for diagnostic in found)
    file = ROOT / f"tests/snapshots/{name}.txt"
    if os.environ.get("UPDATE"):
        file.write_text(shown, "utf-8")
    assert shown == file.read_text("utf-8")


def test_an_error_offers_no_fix_where_none_would_help():
    (error,) = errors("let r = ref [] let () = r := [1]; r := [true]")
    assert (error.code, error.fixes) == ("not-polymorphic", ())


def test_the_mistake_can_be_far_from_the_failure():
    text = (
        'let f xs =\n  let start = "0" in\n  let step a x = a + x in\n'
        "  List.fold_left step start xs + 1"
    )
    assert at(text, errors(text)[0].span) == '"0"'


def test_the_mistake_can_be_in_an_earlier_definition():
    text = "let rate = 2\nlet other = 0\nlet cost a b = a *. rate +. b *. rate"
    (error,) = errors(text)
    assert "2" in [at(text, span) for span in (error.span, *error.suspects)]


def test_the_odd_item_of_a_list_is_the_suspect():
    for text in ("[1; 2; true; 4]", "list(1, 2, true, 4)"):
        assert at(text, errors(text)[0].span) == "true"


def test_a_lone_branch_is_outvoted():
    text = 'let f = function 1 -> 0 | 2 -> "a" | 3 -> "b" | _ -> "c"'
    (error,) = errors(text)
    assert at(text, error.span) == "0"


def test_a_string_literal_can_be_the_suspect():
    text = 'let f (x : int) = x + "a"'
    assert at(text, errors(text)[0].span) == '"a"'


def test_independent_errors_are_all_reported_and_nothing_else():
    text = (
        "let a = (1 + true, not 2)\nlet b = fst a 1 2\nlet c = 3\nlet d = nope + nope\n"
        "let e = d + c"
    )
    with pytest.raises(hm.TypeCheckError) as caught:
        hm.infer(parse(text))
    assert [at(text, d.span) for d in caught.value.diagnostics] == ["true", "2", "nope"]
    assert str(caught.value.result) == "val c : int\nval e : int"


def test_a_broken_declaration_causes_no_further_errors():
    assert len(errors("type t = A of itn\nlet a = A 1\nlet f (x : t) = x")) == 1


def test_a_mistake_in_a_large_phrase_is_still_searched_for():
    text = "let main () =\n" + "let a = 1 in\n" * 3000 + 'let s = "0" in\n(s + 1, s * 2)'
    (error,) = errors(text)
    assert at(text, error.span) == '"0"'


def test_past_its_budget_the_search_gives_the_plain_error():
    text = 'let s = "0" in (s + 1, s * 2)'
    for work in (0, 40):
        (error,) = errors(text, limits=hm.Limits(blame_work=work))
        assert (error.code, at(text, error.span), error.suspects) == ("mismatch", "s", ())


@pytest.mark.parametrize("use", ["add (1, 2)", "one 2"])
def test_one_use_does_not_outweigh_a_definition(use):
    (error,) = errors(f"let add a b = a + b let one = 1\nlet n = {use}")
    assert error.span.line == 2 and all(e.span.line == 2 for f in error.fixes for e in f.edits)


def test_an_unbound_name_does_not_hide_a_conflict_around_it():
    found = errors("let sum (l : int list) = 0 let f n = sum nowhere n")
    assert {error.code for error in found} == {"unbound", "mismatch"}
