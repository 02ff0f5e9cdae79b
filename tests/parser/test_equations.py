"""Equations and substitutions as courses print them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hm
from parser import parse_equations
from tests.helpers import command


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["unify", "a -> b = Int -> c\n\nc = [a]\n"], "a ↦ Int\nb ↦ [Int]\nc ↦ [Int]"),
        (["unify", "X =\n  Nat ->\n  Y"], "X ↦ int -> Y"),
        (["unify", "X tree ≐ real tree ∧ Y = X"], "X ↦ real\nY ↦ real"),
        (["unify", "Maybe a ~ Maybe (b, Either b c)"], "a ↦ (b, Either b c)"),
        (["unify", "(a, b) pair list = (int, a) pair list"], "a ↦ int\nb ↦ int"),
        (["unify", "h(f(X), Y) = h(Y, f(a))"], "X ↦ a\nY ↦ f(a)"),
        (["unify", "f(x, g(y)) = f(a, g(x))"], "x ↦ a\ny ↦ a"),
        (["unify", "X :: Y = [1, 2]"], "X ↦ 1\nY ↦ 2 :: []"),
        (["unify", r"t_{e1} = \alpha \rightarrow t_{x}"], "t_e1 ↦ α -> t_x"),
        (["apply", "[a / Maybe Int]", "[a] -> b"], "[Maybe int] -> b"),
        (["apply", "[Int / X]", "X"], "int"),
        (["compose", "[X ↦ Bool] ∘ [Y ↦ X]"], "[X ↦ bool, Y ↦ bool]"),
        (["apply", "[X ↦ Y]", "x : X, g : ∀Y. Y -> X"], "x : Y, g : ∀Y'. Y' -> Y"),
        (
            ["apply", "[X ↦ Y -> Y]", "λf:X -> X. λx:X. f x"],
            "λf:(Y -> Y) -> (Y -> Y). λx:Y -> Y. f x",
        ),
        (
            ["infer", "--assume", "f :: (a, b) -> [real]", "-e", "f (1, 2)"],
            "val f : int * int -> float list\n- : float list",
        ),
    ],
)
def test_it_is_read(arguments, printed):
    assert command(*arguments).stdout == printed + "\n"


@pytest.mark.parametrize(
    ("equation", "code"),
    [
        ("real = int", "mismatch"),
        ("f(a) = f(b)", "mismatch"),
        ("f(X) = f(X, Y)", "mismatch"),
        ("X = f(X)", "infinite-type"),
        ("m a = Maybe Int", "error"),
        ("f(X = Y", "syntax"),
        ("Maybe a", "syntax"),
    ],
)
def test_it_is_refused(equation, code):
    done = command("unify", equation)
    assert (done.returncode, done.stdout) == (1, "") and code in done.stderr


def test_it_says_how_it_read_what_is_ambiguous():
    assert "`f`, `a` as constructors" in command("unify", "f(X) = f(a)").stderr
    assert "`y` in place of `x`" in command("apply", "[a / b]", "a").stderr
    assert (
        "t_x = bool"
        in command(
            "explain",
            "--algorithm",
            "constraints",
            "--assume",
            "x : ?",
            "-e",
            "if x then -(x,1) else 0",
        ).stdout
    )


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [
        ("[X ↦ Y]", "[X ↦ Nat, Y ↦ Nat]", "the first is more"),
        ("[X ↦ Nat, Y ↦ Nat]", "[X ↦ Y]", "the second is more"),
        ("[X ↦ Y]", "[Y ↦ X]", "each is as general"),
        ("[X ↦ Y]", "[X ↦ Nat]", "neither"),
    ],
)
def test_generality(first, second, said):
    assert command("generality", first, second).stdout.startswith(said)


VARIABLES = st.sampled_from([*map(hm.TypeVar, "XYZ")])
TYPES = st.recursive(
    VARIABLES | st.just(hm.INT), lambda t: st.builds(hm.function, t, t), max_leaves=5
)
SUBSTITUTIONS = st.dictionaries(VARIABLES, TYPES).map(hm.Substitution)


@given(SUBSTITUTIONS, SUBSTITUTIONS)
def test_a_composition_has_its_factor(gamma, sigma):
    whole = hm.compose(gamma, sigma)
    found = hm.compose(hm.factor(whole, sigma), sigma)
    assert all(found(x) == whole(x) for x in (*whole, *sigma))


@given(
    st.lists(
        st.sampled_from([*"()[]|,=~*/\\{}$\n aX1", "f(", "->", "::", "Maybe ", " tree", "\\to"]),
        max_size=12,
    )
)
def test_any_text_is_read_or_refused(parts):
    try:
        equations, notation = parse_equations("".join(parts))
    except hm.Error as error:
        assert hm.render(error.diagnostics[0], "".join(parts))
    else:
        assert all(notation.show(side) for equation in equations for side in equation)
