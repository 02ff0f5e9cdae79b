"""Fixes are edits that have been tried, and the first is what the author meant."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hm
from benchmarks import slips
from parser import parse
from tests.helpers import ROOT, errors

ADD = "let add a b = a + b "


@pytest.mark.parametrize(
    ("before", "slip", "meant"),
    [
        ("let s = String.make ", "'a' 3", "3 'a'"),
        (ADD, "let n = add (1, 2) + 1", "let n = add 1 2 + 1"),
        ("let add (a, b) = a + b let n = add ", "1 2", "(1, 2)"),
        ("let disc r = ", "2.5 * r * r", "2.5 *. r *. r"),
        ("let x = ", "[1; 2] :: [3; 4]", "[1; 2] @ [3; 4]"),
        ("let x = ", "1 @ [2]", "1 :: [2]"),
        (
            "let ",
            "f n = if n = 0 then 1 else f (n - 1)",
            "rec f n = if n = 0 then 1 else f (n - 1)",
        ),
        ("", "let f = proc (n) (f n) in f", "letrec f (n) = (f n) in f"),
        ("let r = ref 0 let n = ", "r + 1", "!r + 1"),
        ("let r = newref(1) in ", "-(r, 1)", "-(deref(r), 1)"),
        ("let n = List.fold_left ", "+ 0 [4]", "(+) 0 [4]"),
        ("let xs = ", "[4, 5]\nlet n = List.hd xs + 1", "[4; 5]\nlet n = List.hd xs + 1"),
        ("let () = print_int ", "succ 1", "(succ 1)"),
        ("let half n = ", "n /. 2", "n /. 2.0"),
        ("let tag n = ", '"#" (string_of_int n)', '"#" ^ (string_of_int n)'),
        ("let rec up n = if n = 0 then [] else ", "[up (n - 1); n]", "up (n - 1) @ [n]"),
        (
            "let rec copies x n = if n = 0 then [] else x :: (",
            "(copies x n) - 1)",
            "copies x (n - 1))",
        ),
    ],
)
def test_the_first_fix_is_what_was_meant(before, slip, meant):
    fix = errors(before + slip)[0].fixes[0]
    assert fix.complete
    assert hm.edited(before + slip, fix.edits).replace(" ", "") == (before + meant).replace(" ", "")


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (ADD + "let n = print_int (add 1)", "one more argument"),
        ("let f b = if b then 1", "add the `else`"),
        ("(proc (a, b) -(a, b) 1)", "one more argument"),
    ],
)
def test_what_would_leave_a_blank_is_told_but_not_offered(text, advice):
    (error,) = errors(text)
    assert advice in error.notes[-1]
    assert not any("_" in edit.text for fix in error.fixes for edit in fix.edits)


def test_a_fix_that_only_hides_one_problem_behind_another_is_not_offered():
    assert errors("let a = (1 + true, not 2)")[0].fixes == ()


PROGRAMS = [("ml", "homework.ml"), ("ml", "tree.ml"), ("eopl", "map.eopl"), ("plai", "interp.rkt")]


@given(st.sampled_from(PROGRAMS), st.integers(0, 10_000))
@settings(max_examples=30)
def test_every_fix_that_is_said_to_type_check_does(program, seed):
    (syntax, name), mode = program, slips.mode_of(program[0])
    text = (ROOT / "examples" / name).read_text("utf-8")
    planted = list(slips.plant(syntax, text, random.Random(seed), 2))
    assert planted
    for slip in planted:
        for error in errors(slip.source, syntax, mode=mode):
            for fix in error.fixes:
                mended = hm.edited(slip.source, fix.edits)
                if fix.complete:
                    hm.infer(parse(mended, syntax), mode=mode)
                else:
                    assert errors(mended, syntax, mode=mode)


def test_a_guess_whose_edits_overlap_is_dropped():
    text = "#lang plait\n(define-syntax-rule (m n e) (if (zero? other n) 0 e))\n(m 1 2)"
    assert errors(text)[0].code == "unbound"
