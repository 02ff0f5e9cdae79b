"""What the two front ends read, and what they say about what they do not."""

import pytest

import hm
from parser import ParseError, parse, tables
from tests.helpers import at, errors, reports, typed


@pytest.mark.parametrize("grammar", tables.GRAMMARS)
def test_the_shipped_tables_match_a_grammar_without_conflicts(grammar):
    built = tables.build(grammar)
    assert built.conflicts == []
    assert built.text == grammar.tables.read_text("utf-8"), "run `make tables`"


def test_an_ambiguous_grammar_would_be_noticed(tmp_path):
    grammar = type(tables.GRAMMARS[0])(tmp_path / "tables.txt", ["left +"])
    grammar.forward("start: sum", "sum: sum '+' sum", "sum: sum '*' sum", "sum: N")
    assert len(tables.build(grammar).conflicts) == 3


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let list = list(1, 2) in car(list)", "int"),
        ("let left = proc (a) a in (left (left 1))", "int"),
        ("let pair = proc (a, b) a in (pair pair(1, 2) 3)", "pairof int * int"),
        ("letrec list (n) = list(n) in (list 1)", "listof int"),
        ("let right = 1 in newpair(right, right)", "pairof int * int"),
        ("proc (begin, end, set) -(end, -(begin, set))", "(int * int * int -> int)"),
        ("unpair car cdr = pair(1, true) in cdr", "bool"),
        ("let emptylist = 1 in emptylist", "int"),
        ("proc (p) setleft left(p) = 1", "(mutpair mutpair int t1 t2 -> void)"),
        ("proc (f) setright (f 1) = true", "((int -> mutpair t1 bool) -> void)"),
        ("letrec setleft (a) = a in (setleft 1)", "int"),
        (
            "proc (p : mutpair int bool) list(p, newpair(1, true))",
            "(mutpair int bool -> listof mutpair int bool)",
        ),
        ("proc (a : ty1, b : tvar2, c : 'c, d : t) a", "(t1 * t2 * t3 * t4 -> t1)"),
        ("proc (f : (int->void)) f", "((int -> void) -> (int -> void))"),
        (
            "let f = proc (a) a in begin proc (f) set f = 1; pair((f 1), (f true)) end",
            "pairof int * bool",
        ),
        ("let f = proc (a) a in let f = proc (b) set f = f in 1", "int"),
    ],
)
def test_eopl(text, expected):
    assert typed(text, "eopl") == expected


@pytest.mark.parametrize(
    "text",
    [
        (
            "let f = unpair c n = pair(emptylist, 1) in proc (z) begin set c = "
            "list(z); c end in pair((f 1), (f true))"
        ),
        (
            "let f = let c = emptylist in proc (z) begin set c = list(z); c end in "
            "pair((f 1), (f true))"
        ),
        "letrec f (a) = a g (b) = set f = proc (n) -(n, 1) in (f true)",
    ],
)
def test_an_assigned_variable_is_a_cell(text):
    assert errors(text, "eopl", mode="relaxed")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let lambda = 1 in lambda + 1", "int"),
        ("fun lambda r -> lambda r.x", "('a -> 'b) -> {x : 'a; ..'c} -> 'b"),
        ("lambda f. lambda x:X. f x", "('a -> 'b) -> 'a -> 'b"),
        ("λr:{x : Nat}. λu:Unit. r.x", "{x : int} -> unit -> int"),
        ("fun {x; y = (z, _)} -> x + z", "{x : int; y : int * 'a; ..'b} -> int"),
        ("type p = {x : int} let f (a : p) = a", "val f : p -> p"),
        ("let max = 0 in Stdlib.max max 1", "int"),
        ('{|a"b|} ^ "\\x41\\\n  b"', "string"),
        (
            'let log f = Printf.printf f in log "%d %a"',
            "int -> (out_channel -> 'a -> unit) -> 'a -> unit",
        ),
        ("fun r -> !r.x", "{x : 'a; ..'b} ref -> 'a"),
        ("fun f -> f -1", "int -> int"),
        ("if true then print_int 1; 2", "int"),
        ("let rec xs = 1 :: xs in xs", "int list"),
        ("let f : 'a. 'a -> 'a = fun x -> x in (f 1, f true)", "int * bool"),
    ],
)
def test_ml(text, expected):
    assert typed(text, "ml") == expected


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("let r = let raise = ref in raise [] let _ = r := [1]; r := [true]", "not-polymorphic"),
        ("let rec f : 'a. 'a -> _ = fun x -> x", "less-general"),
        ("let f : 'a 'b. 'a -> 'b -> 'a = fun x y -> if true then x else y", "less-general"),
        ("fun (r : {x : int; ..'r}) (n : 'r) -> 0", "kind"),
        ("let rec f = let g = f 1 in fun x -> g", "let-rec"),
        ("type t = A | A", "repeated"),
        ("let x = 1 and x = 2", "repeated"),
        ('Printf.printf "%y"', "bad-format"),
        ('Printf.printf "%*c"', "bad-format"),
        ("\"a\".[0] <- 'b'", "mismatch"),
        ("4611686018427387905", "out-of-range"),
        ("let val = 1", "syntax"),
        ("[] 1 2", "syntax"),
        ("List.let", "syntax"),
        ("function [] x -> 1", "arity"),
        ("List.fold_right (::)", "arity"),
        ("fun x -> x <- 1", "immutable"),
    ],
)
def test_ml_errors(text, code):
    assert errors(text, "ml", mode="relaxed")[0].code == code


@pytest.mark.parametrize(
    ("text", "feature"),
    [
        ("let o = object method m = 1 end", "objects"),
        ("let f o = o#m", "objects"),
        ("class c = object end", "classes"),
        ("type 'a t = A : int t", "GADTs"),
        ("type 'a t = B | A : int -> int t", "GADTs"),
        ("type _ t = A : int t", "GADTs"),
        ("let x = `A", "polymorphic variants"),
        ("let f (x : [> `A]) = x", "polymorphic variants"),
        ("module rec M : S = struct end", "recursive modules"),
        ("let m = (module Int : Set.OrderedType)", "first-class modules"),
        ("let f = Unix.map_file", "Unix.map_file"),
        ("open UnixLabels", "UnixLabels"),
        ("let f x = (x :> int)", "coercions"),
        ("let f = List.\n  map", "a line break"),
        ("let f = Stdlib\n  .List.map", "a line break"),
        ("let f = List (* its *) .map", "a comment"),
        ("let f (b : Buffer.\n  t) = b", "a line break"),
        ("let f (b : Buffer\n  .t) = b", "a line break"),
        ("open Stdlib. (* its *) List", "a comment"),
        ("let ( #+ ) a b = a", "operators that start with `#`"),
        ("type 'a t += A", "extensible types"),
        ("type _ Effect.t += Ask : int Effect.t", "extensible types"),
        ("let f g = match g () with x -> x | effect (Ask n), k -> n", "handlers of effects"),
    ],
)
def test_the_rest_of_ocaml_is_named(text, feature):
    for syntax in ("ml", None):
        (error,) = errors(text, syntax)
        assert error.code == "unsupported"
        assert feature in error.message


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("proc (f) f", "eopl"),
        ("(x)", "eopl"),
        ("let a = 1 in a", "eopl"),
        ("succ", "ml"),
        ("(succ 1)", "ml"),
        ("let a = 1", "ml"),
        ("-(1, nope)", "eopl"),
    ],
)
def test_the_syntax_is_the_one_that_parses_with_its_names_bound(text, syntax):
    assert parse(text).notation.syntax == syntax


@pytest.mark.parametrize(
    ("text", "place", "wanted"),
    [
        ("let f = proc (a) -(a 1) in f", "1", "expected `)` or `,`"),
        ("proc (a : ) a", ")", "expected a type"),
        ("let x = if true 1 else 2", "else", "`then`"),
        ("let x = (1 + ) in x", ")", "an expression"),
        ("let f = function -> 1", "->", "a pattern"),
        ("let x = 1 (* open", "(*", "never closed"),
    ],
)
def test_a_syntax_error_says_what_could_have_come(text, place, wanted):
    with pytest.raises(ParseError) as caught:
        parse(text)
    (error,) = caught.value.diagnostics
    assert (error.code, at(text, error.span)) == ("syntax", place)
    assert wanted in error.message


@pytest.mark.parametrize(
    ("cases", "example"),
    [
        ("[] -> 0 | [_] -> 1", "_ :: _ :: _"),
        ("Some (Some true) -> 0 | None | Some None -> 1", "Some (Some false)"),
        ("0, _ | _, 0 -> 0", "(1, 1)"),
        ("'a' .. 'y' -> 0", "'z'"),
        ('"" -> 0', '"*"'),
        ("{x = true} -> 0 | {y = true} -> 1", "{x = false; y = false}"),
        ("[||] -> 0", "[|_|]"),
        ("x when x -> 0", "_"),
    ],
)
def test_a_missed_value_is_shown(cases, example):
    (warning,) = hm.infer(parse(f"function {cases}", "ml")).diagnostics
    assert (warning.severity, warning.code) == ("warning", "not-exhaustive")
    assert warning.message.endswith(f"`{example}`")


@pytest.mark.parametrize(
    ("text", "codes", "names"),
    [
        ("let f `X = 1 let g = f 1 + 1 let h = 2", ["unsupported"], ["g", "h"]),
        ("module M = struct let a = `A let b = 1 end let c = M.b", ["unsupported"], ["M.b", "c"]),
        ("type _ t = I : int t\nlet i = I\nlet n = 1", ["unsupported"], ["n"]),
        ("class c = object val x = 1 end\nlet n = 1", ["unsupported"], ["n"]),
        ("let a = (1\nlet b = 2\nlet c = b ^ 1", ["syntax", "mismatch"], ["b"]),
        ("let f x =\n  let a = 1\n  let b = 2 in b\nlet g = 1", ["syntax"], ["g"]),
        ("let a = 1 +\nlet b = 2\nlet c = 3", ["syntax"], ["b", "c"]),
        ("let a = 1\nmodule M = struct let b = 1", ["syntax"], ["a"]),
    ],
)
def test_the_rest_of_a_file_is_typed_after_what_cannot_be_read(text, codes, names):
    (report,) = reports("infer", "--syntax", "ml", "-e", text)
    assert [d["code"] for d in report["diagnostics"]][:2] == codes
    assert [binding["name"] for binding in report["bindings"]] == names


def test_a_directive_is_skipped_with_a_warning():
    result = hm.infer(parse('#use "a.ml";;\nlet a = 1\n#load "b.cma"\nlet b = a', "ml"))
    assert [d.code for d in result.diagnostics] == ["directive"] * 2
    assert str(result) == "val a : int\nval b : int"


def test_a_letrec_may_bind_nothing():
    assert typed("letrec in 3", "eopl") == "int"


@pytest.mark.parametrize(
    "text",
    [
        "type t = private ..",
        "type t = private < m : int; .. >",
        "type t = [> ] as 'a",
        "type !_ t = X",
        "exception E : int -> exn",
        "module type S let n = 1",
        "module type S = sig module type T := sig end end",
        "module type S = T with module type U = V",
        "module F (G : (S -> S)) = G",
    ],
)
def test_valid_ocaml_that_is_outside_the_subset_is_unsupported(text):
    assert errors(text, "ml")[0].code == "unsupported"


@pytest.mark.parametrize(
    "text", ["let f = List.\nlet g = 1", "type t = Buffer.\nlet g = 1", "let f = List.\nin f"]
)
def test_a_path_that_stops_at_its_dot_is_a_syntax_error(text):
    assert errors(text, "ml")[0].code == "syntax"


def test_a_path_that_stops_before_many_comments_is_a_syntax_error():
    assert errors(f"let f (b : Buffer.{'(**)' * 40}) = b", "ml")[0].code == "syntax"


def test_a_misplaced_path_with_only_a_space_after_its_dot_is_a_syntax_error():
    assert errors("let f List. map = 1", "ml")[0].code == "syntax"


@pytest.mark.parametrize(
    "text",
    [
        "type 'a M.t = A",
        "type nonrec t = A and M.u = B",
        "type t = M.A | B",
        "type t = A | M.B",
        "type t = M.A of int",
        "type t = M.A of int * int",
        "exception M.E",
        "exception M.E = Exit",
        "module M.N = struct end",
        "module F (M.N : sig end) = struct end",
        "let x = let module M.N = List in ()",
        "module type M.S = sig end",
        "module type S = sig module M.N : sig end end",
    ],
)
def test_a_path_cannot_be_declared(text):
    (error,) = errors(text, "ml")
    assert error.code == "syntax" and "M." in at(text, error.span)
    assert "only a plain name can be declared" in error.message


def test_only_the_word_effect_starts_a_handler_of_effects():
    assert errors("let f x = match x with 1, 2 -> 0 | node Leaf, k -> 1", "ml")[0].code == "syntax"
