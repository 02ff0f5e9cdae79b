"""The one-page W and the engine give the same types."""

from hypothesis import given, settings
from hypothesis import strategies as st

import hm
from examples import algorithm_w
from parser import parse
from tests.helpers import ROOT, accepted

NAMES = st.sampled_from("abc")
FORMS = {"({} {})": 2, "newref({})": 1, "deref({})": 1, "setref({}, {})": 2, "zero?({})": 1}
FORMS |= {"if zero?(0) then {} else {}": 2, "if {} then {} else {}": 3}


def compound(parts):
    return st.one_of(
        st.builds("proc ({}) {}".format, NAMES, parts),
        st.builds("let {} = {} in {}".format, NAMES, parts, parts),
        *[st.builds(form.format, *[parts] * count) for form, count in FORMS.items()],
    )


START = "let a = proc (z) z in let b = newref(proc (z) z) in let c = (a a) in "
TERMS = st.recursive(NAMES | st.sampled_from(["1", "true"]), compound, max_leaves=8)


def by_the_book(text):
    try:
        return algorithm_w.type_of(text)
    except hm.UnificationError:
        return None


@given(TERMS)
@settings(max_examples=400)
def test_the_same_types(term):
    book, engine = by_the_book(START + term), accepted(parse(START + term, "eopl"), "poly")
    assert (book is None) == (engine is None)
    assert book is None or hm.equivalent(book, engine.type)


def test_only_a_value_is_polymorphic():
    twice = "if ({0} true) then ({0} 1) else 0"
    assert by_the_book(START + twice.format("a")) == hm.INT
    assert by_the_book(START + twice.format("deref(b)")) is None


def test_it_fits_a_page():
    assert len((ROOT / "examples/algorithm_w.py").read_text("utf-8").splitlines()) <= 100
