"""TAPL's files, and the books' exercises on substitutions."""

import pytest

from parser import parse
from tests.helpers import command, errors, typed


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("/* a /* b */ */ succ 0; iszero 0;", "- : int\n- : bool"),
        ("T = Nat -> Nat; lambda f:T. f 0;", "(int -> int) -> int"),
        ("A; lambda x:A. lambda y:B. x;", "A -> 'a -> A"),
        ("r = ref 0; (r := succ (!r); !r);", "val r : int ref\n- : int"),
        ("{1, true}.2 as Bool;", "bool"),
        ("x : X; y : X; succ y;", "val x : int\nval y : int\n- : int"),
        ("\\f -> (f 1 + 2, [f 3] == [])", "(int -> int) -> int * bool"),
    ],
)
def test_types(text, expected):
    assert typed(text) == expected


def test_a_sequence_in_ml_is_still_a_sequence():
    assert parse("print_int 1; print_int 2;").notation.syntax == "ml"
    assert typed("λx. succ x; true;", "ml") == "int -> bool"


def test_run_prints_each_phrase():
    assert command("run", "-e", "succ 0; iszero 0;").stdout == "1 : int\ntrue : bool\n"


def test_a_slip_in_eopl_gets_an_eopl_message():
    (error,) = errors("proc (g : bool -> int) (g zero?(0))")
    assert error.code == "syntax" and "parentheses" in error.notes[0]


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["unify", "t_f = (t_x -> t1)", "t1 = int"], "t1 ↦ int\nt_f ↦ (t_x -> int)"),
        (["unify", "t_1 = int -> t_2"], "t_1 ↦ int -> t_2"),
        (["unify", "{X₁ → α = Nat → X₁, a = α list}"], "X₁ ↦ int\na ↦ int list\nα ↦ int"),
        (["unify", "(Listof 'a) = (Listof Number)"], "'a ↦ Number"),
        (["unify", "{x : X} = {x : Nat}"], "X ↦ int"),
        (["apply", "[X ↦ Bool, Y ↦ X -> X]", "X -> Y"], "bool -> X -> X"),
        (["compose", "[X |-> Bool]", "{Y := X -> X}"], "[X ↦ bool, Y ↦ bool -> bool]"),
        (["infer", "--assume", "f : int -> bool", "-e", "(f 1)"], "bool"),
        (["infer", "--assume", "id : ∀a. a -> a", "-e", "id id true"], "bool"),
        (["infer", "--assume", "f : X", "-e", "f 1 + 1"], "val f : int -> int\n- : int"),
    ],
)
def test_exercises(arguments, printed):
    assert command(*arguments).stdout == printed + "\n"


@pytest.mark.parametrize("substitution", ["[Nat ↦ X]", "[X ↦ Y, X ↦ Z]", "[X ↦"])
def test_what_is_no_substitution_is_refused(substitution):
    done = command("apply", substitution, "X")
    assert done.returncode == 1 and "error[" in done.stderr
