"""Marking one type, and a class's files."""

import random

import pytest

import hm
from parser import parse, parse_scheme
from tests.generate import Generator
from tests.helpers import accepted, command, reports


@pytest.mark.parametrize(
    ("text", "claimed", "verdict"),
    [
        ("fun f x -> f x", "('b -> 'a) -> 'b -> 'a", "principal"),
        ("fun f x -> f x", "('a -> 'a) -> 'a -> 'a", "instance"),
        ("fun x -> x + 1", "'a -> 'a", "too-general"),
        ("fun x y -> x", "'a -> 'b -> 'b", "wrong"),
        ("fun x -> x x", "'a", "ill-typed"),
        ("let f = (", "int", "ill-typed"),
        ("type 'a t = A let n = 1 let x = [A]", "forall 'a. 'a t list", "principal"),
        ("let r = ref []", "'a list ref", "too-general"),
        ("let r = ref []", "int list ref", "instance"),
        ("let r = ref []", "'a list list ref", "wrong"),
        ("let r = ref []", "'_a list ref", "principal"),
        ("let id x = x", "'_a -> '_a", "instance"),
        ("fun r -> r.x", "{x : 'a; ..'r} -> 'a", "principal"),
        ("fun r -> r.x", "{x : int; y : bool} -> int", "instance"),
        ("proc (f) (f 11)", "((int -> t7) -> t7)", "principal"),
        ("λx. succ x;", "X → X", "too-general"),
        ("λf. λx. f x", r"(\alpha \to \beta) \to \alpha \to \beta", "principal"),
        ("fun x y -> ([x], y)", "a -> a -> ([a], a)", "instance"),
        ("type 'a tree = A let x = A", "∀β. β tree", "principal"),
        ("(lambda (x) x)", "(number -> number)", "instance"),
        ("fun same (a, b) = a = b", "''b * ''b -> bool", "principal"),
        ("fun same (a, b) = a = b", "'a * 'a -> bool", "too-general"),
        ("fun same (a, b) = a = b", "real * real -> bool", "wrong"),
        ("fun id x = x", "''a -> ''a", "instance"),
    ],
)
def test_verdicts(text, claimed, verdict):
    done = command("check", "--json", "-e", text, "--type", claimed)
    assert f'"verdict": "{verdict}"' in done.stdout and done.returncode == (verdict != "principal")


def test_the_mode_counts_and_the_difference_is_marked():
    shown = command(
        "check", "--mode", "mono", "-e", "let k x y = x", "--type", "'a -> 'b -> 'a"
    ).stdout
    assert shown.startswith("too-general") and "is weak" in shown
    lines = command(
        "check", "-e", "fun x -> (x, 1, 1)", "--type", "'a -> 'a * int * bool"
    ).stdout.split("\n")
    assert (lines[2].index("^"), lines[4].index("^")) == (
        lines[1].index("bool"),
        lines[3].rindex("int"),
    )


@pytest.mark.parametrize(
    "arguments", [[], ["--type", "int ->"], ["--type", "itn"], ["--interface", "none.mli"]]
)
def test_a_wrong_call_is_no_verdict(arguments):
    done = command("check", "-e", "let n = 1", *arguments)
    assert (
        done.returncode == 2 and "principal" not in done.stdout and "Traceback" not in done.stderr
    )


def test_a_declared_type_is_never_taken_for_a_course_s_variable():
    result = hm.infer(parse("type t = A let k x y = x"))
    with pytest.raises(hm.Error, match="`a` is not defined"):
        parse_scheme("t -> a -> t", result)


def test_a_program_s_own_type_is_principal_and_a_fresh_variable_is_too_general():
    results = [
        accepted(parse(str(Generator(seed, "ml", False).program()), "ml"), "poly")
        for seed in range(80)
    ]
    for result in filter(None, results):
        assert hm.check(result, parse_scheme(f"({result})", result)).verdict == "principal"
        is_a_variable = isinstance(result.type, hm.TypeVar)
        assert (hm.check(result, hm.TypeVar("a")).verdict == "too-general") != is_a_variable


SPEC = "type t\nval empty : t\nval twice : (int -> int) -> int -> int\nval four : int\n"
WAYS = {  # of writing each item, by the status that it must get
    "t": {"ok": "type t = int list"},
    "empty": {"ok": "let empty = []", "differs": "let empty = 0", "missing": ""},
    "twice": {"ok": "let twice f x = f (f x)", "broken": "let twice f x = f (f x", "missing": ""},
    "four": {"ok": "let four = 4", "broken": "let four = 2 +. 2", "differs": "let four = [4]"},
}


def test_a_class_of_generated_files(tmp_path):
    dice, wanted = random.Random(1), {}
    (tmp_path / "spec.mli").write_text(SPEC)
    for number in range(24):
        own = {item: dice.choice(list(ways)) for item, ways in WAYS.items()}
        text = "\n".join(WAYS[item][status] for item, status in own.items())
        (tmp_path / (name := f"s{number:02}.ml")).write_text(text)
        wanted[f"./{name}"] = list(own.values())
    found = reports("check", "--interface", "spec.mli", ".", cwd=tmp_path)
    assert {r["file"]: [item["status"] for item in r["items"]] for r in found} == wanted
    assert [r["ok"] for r in found] == [set(own) == {"ok"} for own in wanted.values()]
    table = command("check", "--interface", "spec.mli", ".", cwd=tmp_path).stdout.splitlines()[-24:]
    assert {row.split()[0]: row.split()[1:5] for row in table} == wanted


@pytest.mark.parametrize(
    ("spec", "text", "statuses"),
    [
        ("a.mli:val f : int -> int\nval n : int", "a.ml:let f x = x +\nlet n = f 1", "broken ok"),
        ("a.mli:type t\nval x : t\nval n : int", "a.ml:let x = 1 let n = 1", "missing differs ok"),
        ("a.mli:val f : 'a -> 'a", "a.ml:let f x = x + 1", "differs"),
        (
            "a.sig:signature S = sig eqtype t val x : t end",
            "a.sml:type t = real val x = 1.0",
            "differs differs",
        ),
        ("a.sig:val same : ''a * ''a -> bool", "a.sml:fun same (a, b) = a = b", "ok"),
        ("a.txt:f : (number -> number)", "a.rkt:(define (f x) x)", "ok"),
    ],
)
def test_each_item_is_marked_by_itself(spec, text, statuses, tmp_path):
    (tmp_path / "given").mkdir()
    (name, written), (file, source) = spec.split(":", 1), text.split(":", 1)
    (tmp_path / "given" / name).write_text(written)
    (tmp_path / file).write_text(source)
    (report,) = reports("check", "--interface", f"given/{name}", file, cwd=tmp_path)
    assert " ".join(item["status"] for item in report["items"]) == statuses


def test_a_file_s_name_stays_text_in_the_table(tmp_path):
    (tmp_path / "spec.mli").write_text("val n : int")
    (tmp_path / "\x1b[2J[red]\n.ml").write_text("let n = 1")
    last = command("check", "--interface", "spec.mli", ".", cwd=tmp_path).stdout.splitlines()[-1]
    assert last.split() == [r"./\x1b[2J[red]\n.ml", "ok", "1", "of", "1"]


def test_an_interface_s_modules_are_each_student_s_own(tmp_path):
    (tmp_path / "spec.mli").write_text("open Ast\nval size : t -> int\nval leaf : Ast.t\n")
    answers = {"a": "let size Ast.Leaf = 0 let leaf = Ast.Leaf", "b": "let size _ = 0 let leaf = 1"}
    for student, text in answers.items():
        (tmp_path / student).mkdir()
        (tmp_path / student / "ast.ml").write_text("type t = Leaf")
        (tmp_path / student / "hw.ml").write_text(text)
    found = reports("check", "--interface", "spec.mli", "a/hw.ml", "b/hw.ml", cwd=tmp_path)
    statuses = [[item["status"] for item in report["items"]] for report in found]
    assert statuses == [["ok", "ok"], ["ok", "differs"]]
    (tmp_path / "b/ast.ml").unlink()
    done = command("check", "--interface", "spec.mli", "b/hw.ml", "a/hw.ml", cwd=tmp_path)
    assert "`Ast` is not defined" in done.stderr and "2 of 2" in done.stdout
