"""The solver, as programs meet it: the occurs check, levels, weak variables and expected types."""

import pytest

import hm
from parser import parse
from tests.helpers import accepted, errors, typed

PLAIN = hm.Limits(blame_work=0)


@pytest.mark.parametrize(
    "text",
    [
        "fun x -> x x",
        "fun x -> [x; [x]]",
        "fun x y -> (x = [y], y = [x])",
        "fun x -> let f y = (x = [y], y = [x]) in f",
        "let r = ref [] let () = r := [!r]",
        "let r = ref [] let s = ref [] let () = r := [!s] let () = s := [!r]",
        "fun r -> r.next = r",
    ],
)
def test_the_occurs_check(text):
    assert [error.code for error in errors(text, "ml", limits=PLAIN)] == ["infinite-type"]


def test_parts_are_unified_from_left_to_right():
    (error,) = errors("(fun x -> x : int * 'a -> bool * 'a list)", limits=PLAIN)
    assert error.code == "mismatch"


@pytest.mark.parametrize("algorithm", ["w", "constraints"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("fun x -> let f y = x y in (f 1, f true)", None),
        ("fun x -> let f y = (x = [y]) in (f 1, f true)", None),
        ("fun x -> let f y = (x, y) in (f 1, f true)", "'a -> ('a * int) * ('a * bool)"),
        ("let f x = let g y = (x = y) in g in (f 1 1, f () ())", "bool * bool"),
        ("let f () = let r = ref [] in r in f () := [1]; f () := [true]", "unit"),
        ("let r = ref [] in let f x = r := [x] in (f 1, f true)", None),
        ("let a = ref [] and id x = x in (id 1, id true)", "int * bool"),
        ("let x = 1 and x = 2 in x", None),
        ("let f : 'a 'b. 'a -> 'b -> 'a = fun x y -> y in f", None),
        ("fun z -> let f : 'a. 'a -> 'a = fun x -> z in f", None),
        ("let f : 'a. 'a -> 'b = fun x -> x in f", None),
        ("let rec f : 'a. 'a -> int = fun x -> f 1 + f true in f", "'a -> int"),
        ("function (a, b) | (b, a) -> a", "'a * 'a -> 'a"),
        ("fun (p : int * int * int) -> match p with (a, b) -> a", None),
        ("fun (p : int * int) -> match p with (a, b, c) -> a", None),
        ("let module M : sig val n : int end = struct let n = true end in 1", None),
    ],
)
def test_a_let_generalizes_only_what_is_not_in_scope(text, expected, algorithm):
    result = accepted(parse(text, "ml"), "poly", algorithm=algorithm)
    assert (result and str(result)) == expected


@pytest.mark.parametrize("algorithm", hm.Algorithm)
def test_a_weak_variable_keeps_its_type_from_one_item_and_phrase_to_the_next(algorithm):
    text = """module M = struct let r = ref [] let () = r := [ref []] let () = r := [ref [1]] end
        let a = ref [] let b = ref [] let () = a := !b let () = b := !M.r"""
    result = hm.infer(parse(text), algorithm=algorithm)
    assert {t for _, t in result.signatures()} == {"int list ref list ref"}


TWINS = "type a = {x : int} type b = {x : bool} type c = K type d = K\n"


@pytest.mark.parametrize(
    "definition",
    [
        "let it : a -> int = fun r -> r.x",
        "let it : a -> int = fun {x} -> x",
        "let it : unit -> c = fun () -> K",
        "let it : int * c = (1, K)",
        "let it : c list = [K; K]",
        "let it : c list = [raise Exit; K]",
        "let it : (a -> c) option = Some (fun r -> ignore (r.x + 1); K)",
        "let it : c = if true then raise Exit else K",
        "let it : c = match 1 with 0 -> raise Exit | _ -> K",
        "let it : c = try raise Exit with Exit -> K",
        "let it : c = let u = 1 in (); K",
        "let it : a -> int * c = fun r -> let u = 1 in (r.x, K)",
    ],
)
def test_an_expected_type_reaches_the_name_that_it_disambiguates(definition):
    assert typed(TWINS + definition) == "val " + definition.removeprefix("let ").split(" = ")[0]
