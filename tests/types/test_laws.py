"""The algebra of substitutions and unifiers."""

from functools import reduce

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyrsistent import pmap

import hm
from hm import BOOL, INT, LIST, Substitution, TypeVar, compose, function, product
from hm.engine.core.solver import Solver
from hm.types.unification import Clash, type_budget
from parser import parse_type

X, Y, Z = map(TypeVar, "XYZ")
variables = st.sampled_from([X, Y, Z, TypeVar("W")])


def compound(inner):
    return st.one_of(
        st.builds(function, inner, inner),
        st.builds(product, inner, inner),
        st.builds(LIST, inner),
        st.builds(hm.REF, inner),
    )


def with_records(inner):
    fields = st.dictionaries(st.sampled_from("abc"), inner, min_size=1)
    return compound(inner) | st.builds(
        hm.record, fields, st.sampled_from([None, TypeVar("R"), TypeVar("S")])
    )


atoms = variables | variables | st.sampled_from([INT, BOOL])
types = st.recursive(atoms, compound, max_leaves=6)
row_types = st.recursive(atoms, with_records, max_leaves=5)
substitutions = st.dictionaries(variables, types).map(Substitution)


@st.composite
def solvable(draw):
    """Two types and a substitution that unifies them."""
    base = draw(types)
    ground = Substitution(
        draw(st.dictionaries(variables, st.recursive(st.just(INT), compound, max_leaves=3)))
    )

    def partly():
        return Substitution({x: t for x, t in ground.items() if draw(st.booleans())})(base)

    return partly(), partly(), ground


def test_a_substitution_prints_with_one_naming():
    assert (
        repr(Substitution({TypeVar(1): LIST(TypeVar(2)), X: TypeVar(2)}))
        == "['a ↦ 'b list, X ↦ 'b]"
    )


def test_clauses_apply_simultaneously():
    assert Substitution({X: BOOL, Y: function(X, X)})(Y) == function(X, X)


@given(substitutions, substitutions, types)
def test_composition_applies_one_then_the_other(sigma, gamma, t):
    assert compose(sigma, gamma)(t) == sigma(gamma(t))


@given(substitutions, substitutions, substitutions)
def test_composition_is_associative(a, b, c):
    assert compose(compose(a, b), c) == compose(a, compose(b, c))


@given(solvable())
def test_a_unifier_is_most_general(problem):
    left, right, other = problem
    sigma = hm.unify(left, right)
    assert sigma(left) == sigma(right)
    assert compose(other, sigma) == other


@given(row_types, row_types)
def test_a_unifier_unifies_and_is_idempotent(left, right):
    try:
        sigma = hm.unify(left, right)
    except hm.UnificationError:
        assert left != right
    else:
        assert sigma(left) == sigma(right)
        assert compose(sigma, sigma) == sigma


class NotingSolver(Solver):
    def __init__(self):
        super().__init__(pmap(), 1, type_budget(hm.Limits()))
        self.steps = []

    def bind(self, x, t):
        step = Substitution({x: self.apply(t)})
        super().bind(x, t)
        self.steps.append(step)


@given(st.lists(st.tuples(variables | row_types, row_types), min_size=1, max_size=4), st.booleans())
def test_the_solver_equals_the_explicit_composition(equations, renew):
    solver = NotingSolver()
    if renew:  # the solver takes a shortcut for variables that it made itself
        own = Substitution({TypeVar(name): solver.fresh() for name in "XYZWRS"})
        equations = [(own(left), own(right)) for left, right in equations]
    everything = product(*[side for equation in equations for side in equation])
    try:
        for left, right in equations:
            solver.unify(left, right)
    except Clash:
        with pytest.raises(hm.UnificationError):
            hm.solve(equations)
        return
    sigma = solver.substitution()
    assert sigma == reduce(
        lambda earlier, step: compose(step, earlier), solver.steps, Substitution()
    )
    assert hm.equivalent(sigma(everything), hm.solve(equations)(everything))


@given(types)
def test_printing_then_parsing_gives_the_type_back(t):
    for notation in (hm.ML, hm.EOPL):
        assert hm.equivalent(parse_type(notation.show(t), notation.syntax), t)
    assert parse_type(str(t), "ml") == t


@given(row_types)
def test_records_print_and_parse_too(t):
    assert hm.equivalent(parse_type(hm.ML.show(t), "ml"), t)


@given(types, substitutions)
def test_substituting_gives_an_instance(t, sigma):
    assert hm.is_instance(sigma(t), t)


def test_instances_and_renaming():
    assert not hm.is_instance(function(X, Y), function(X, X))
    assert hm.is_instance(function(LIST(X), Y), function(X, Y))
    assert hm.equivalent(function(X, Y), function(Y, X))
    assert not hm.equivalent(function(X, X), function(X, Y))
    scheme = hm.generalize(function(X, Y), {"held": Y})
    assert (scheme.variables, hm.free_variables(scheme)) == ((X,), (Y,))
    assert hm.is_instance(function(INT, Y), scheme)
    assert not hm.is_instance(function(INT, INT), scheme)
    fresh = hm.fresh_variables()
    assert hm.instantiate(scheme, fresh) != hm.instantiate(scheme, fresh)
