"""What Poly/ML cannot judge: messages, fixes, other files, and the other commands."""

import pytest

import hm
from benchmarks import workloads
from parser import parse
from tests.helpers import at, command, errors, reports, typed


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("val x = -1", "val x = ~1"),
        ("val x = abs -1", "val x = abs ~1"),
        ("fun f (x, y) = x > 0 and y > 0", "fun f (x, y) = x > 0 andalso y > 0"),
        ("fun f (x : real) = x = 1.0", "fun f (x : real) = Real.== (x, 1.0)"),
        ('fun j a b = a ^ b val z = j ("a", "b")', 'fun j a b = a ^ b val z = j "a" "b"'),
        ('fun j (a, b) = a ^ b val z = j "a" "b"', 'fun j (a, b) = a ^ b val z = j ("a", "b")'),
        ("fun f NONE = 0 | f SOME x = x", "fun f NONE = 0 | f (SOME x) = x"),
        ("fun f [] = 0 | f x::xs = 1", "fun f [] = 0 | f (x::xs) = 1"),
        ("fun f x = case x of 1 -> 2", "fun f x = case x of 1 => 2"),
        ("val x = 7 / 2", "val x = 7 div 2"),
        ("fun f x = case x of 1 -> 2 | _ -> 3", "fun f x = case x of 1 => 2 | _ => 3"),
        ("fun f x = x > 0 && x < 9 && x <> 5", "fun f x = x > 0 andalso x < 9 andalso x <> 5"),
        ("val x = 7 % 2", "val x = 7 mod 2"),
        ("val x = [1; 2; 3];", "val x = [1, 2, 3];"),
        ("val x = ord 'a'", 'val x = ord #"a"'),
        ("val f = fun x => x", "val f = fn x => x"),
        ("let x = 1", "val x = 1"),
        ("val x = Some 1", "val x = SOME 1"),
        ("datatype t = Leaf val x = Laef", "datatype t = Leaf val x = Leaf"),
        ("fun f 0 = case 1 of n => n | f n = n", "fun f 0 = (case 1 of n => n) | f n = n"),
    ],
)
def test_a_usual_slip_gets_its_fix_first(text, mended):
    error = hm.Document(parse("", "sml")).change(text).diagnostics[0]
    assert hm.edited(text, error.fixes[0].edits) == mended


def test_an_unresolved_selector_is_one_error_at_the_selector():
    text = "fun first p = #1 p;"
    (error,) = hm.Document(parse(text, "sml")).diagnostics
    assert (error.code, at(text, error.span)) == ("ambiguous", "#1")


def test_a_semicolon_ends_the_chance_to_settle_a_type():
    assert typed("fun d x = x + x val y = d 1.0", "sml").startswith("val d : real -> real")
    assert errors("fun d x = x + x; val y = d 1.0", "sml")[0].code == "mismatch"
    assert not hm.infer(parse("val r = ref [] val () = r := [1];", "sml")).diagnostics
    warning, error = hm.Document(parse("val r = ref []; r := [1];", "sml")).diagnostics
    assert (warning.code, error.code) == ("weak", "not-polymorphic")
    assert "value restriction" in warning.message and "value restriction" in error.message


@pytest.mark.parametrize(
    ("name", "code"),
    [("Time.now", "unsupported"), ("Word.fmt", "unsupported"), ("List.fold", "unbound")],
)
def test_a_name_of_the_basis_is_never_unbound(name, code):
    assert [error.code for error in errors(f"val x = {name}", "sml")] == [code]


def test_a_bad_declaration_costs_only_itself():
    text = "fun f x = (x +\nval a = f 1\nval b = 1 + true\nval c = [1]\n"
    (report,) = reports("infer", "--syntax", "sml", "-e", text)
    assert [d["code"] for d in report["diagnostics"]] == ["syntax", "mismatch"]
    assert {"name": "c", "type": "int list"} in report["bindings"]


@pytest.mark.parametrize("extension", ["sml", "sig", "fun", "SML"])
def test_the_extension_chooses_it(extension, tmp_path):
    (tmp_path / f"a.{extension}").write_bytes(b"\xef\xbb\xbf(* caf\xc3\xa9 *)\r\n[1, 2.0];\r\n")
    (report,) = reports("infer", f"a.{extension}", cwd=tmp_path)
    assert (report["syntax"], report["diagnostics"][0]["span"]["line"]) == ("sml", 2)


def test_text_is_standard_ml_only_if_it_is_not_ocaml():
    texts = {"[1, 2.0];;": "ml", "fun x -> x": "ml", "fn x => x": "sml", "fun f x = x": "sml"}
    assert {text: reports("infer", "-e", text)[0]["syntax"] for text in texts} == texts


def test_use_reads_through_the_loader():
    files = {"a.sml": "infix ++ fun a ++ b = [a, b];", "b.sml": 'use "main.sml";'}
    program = parse('use "a.sml"; val l = 1 ++ 2;', "sml", load=files.__getitem__)
    assert str(hm.infer(program)) == "val l : int list"
    for used, code in (("b.sml", "require"), ("c.sml", "unreadable")):
        with pytest.raises(hm.Error) as caught:
            hm.infer(parse(f'use "{used}";', "sml", file="main.sml", load=files.__getitem__))
        assert caught.value.diagnostics[0].code == code


def test_compare_shows_the_crash():
    text = "let val r = ref (fn x => x) in r := (fn n => n + 1); !r true end"
    assert "error[stuck]: `+` was given `true`" in command("compare", "-e", text).stdout


def test_the_prompt_remembers_fixities_and_it():
    typing = "infix 5 ++;\nfun a ++ b = a - b;\n1 ++ 3;\nit * 2;\n"
    printed = command("repl", "--syntax", "sml", stdin=typing).stdout
    assert printed.splitlines()[-1] == "val it : int = ~4"


def test_depth_and_length_are_no_obstacle():
    deep = 20_000
    assert typed("SOME (" * deep + "1" + ")" * deep, "sml") == "int" + " option" * deep
    assert typed("let val x = 1 in " * deep + "x" + " end" * deep, "sml") == "int"
    limits = hm.Limits(type_work=20_000)
    assert not hm.infer(parse(workloads.homework(300), "sml"), limits=limits).diagnostics


def test_an_operator_is_no_constructor_even_unchecked():
    (report,) = reports("run", "--unchecked", "-e", "(fn (a - b) => a) (SOME 1);")
    assert [d["code"] for d in report["diagnostics"]] == ["unbound"]


def test_unify_says_that_it_does_not_check_equality():
    done = command("unify", "--syntax", "sml", "''a list = real list")
    assert done.stdout == "''a ↦ real\n" and "`''a` as a plain variable" in done.stderr
    assert not command("unify", "--syntax", "sml", "'a list = real list").stderr


def test_an_assumed_equality_variable_takes_no_real():
    member = [
        "infer",
        "--syntax",
        "sml",
        "--assume",
        "has : forall ''a ''b. ''a -> ''a list -> bool",
    ]
    assert command(*member, "-e", "val f = has").stdout == "val f : ''a -> ''a list -> bool\n"
    assert command(*member, "-e", "val f = has 1").returncode == 0
    assert "error[no-instance]" in command(*member, "-e", "val f = has 1.0").stderr
