"""Depth, width and blow-ups. What is too much must be refused, with the code `limit`."""

import copy
import gc
import pickle
import sys

import pytest

import hm
from benchmarks import workloads
from parser import parse, parse_type
from tests.helpers import errors, typed

DEEP = 100_000


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Some (" * DEEP + "None" + ")" * DEEP, "'a" + " option" * (DEEP + 1)),
        ("fun " + "(" * DEEP + "x" + ", 1)" * DEEP + " -> x", None),
        ("proc (a : " + "listof " * DEEP + "int) 1", "(" + "listof " * DEEP + "int -> int)"),
    ],
    ids=["expression", "pattern", "type"],
)
def test_deep_nesting(text, expected):
    limit = sys.getrecursionlimit()
    program = parse(text, "eopl" if text.startswith("proc") else "ml")
    result = hm.infer(program)
    assert str(result) == (
        expected or "(" * (DEEP - 1) + "'a * int" + ") * int" * (DEEP - 1) + " -> 'a"
    )
    assert sys.getrecursionlimit() == limit and gc.isenabled()


def test_deep_values_compare_hash_print_and_pickle():
    phrase = parse("[" * DEEP + "]" * DEEP, "ml").phrases[0]
    for value in (phrase, hm.infer(phrase).type):
        twin = pickle.loads(pickle.dumps(value))
        assert twin is not value and twin == value and hash(twin) == hash(value)
        assert len(repr(value)) > DEEP
    assert phrase != phrase.items[0]


@pytest.mark.parametrize("workload", workloads.SIZES, ids=lambda w: w.__name__)
def test_the_benchmark_programs_are_well_typed_and_cost_no_type_work(workload):
    """Only walks over large types are charged, and here no more than a few may happen."""
    for syntax in ("ml",) if workload in workloads.ML_ONLY else ("ml", "eopl"):
        result = hm.infer(
            parse(workload(1000, syntax == "ml"), syntax), limits=hm.Limits(type_work=20_000)
        )
        assert str(result) and not result.diagnostics


def test_a_type_that_is_huge_only_as_text_is_cut():
    result = hm.infer(parse(workloads.doubling(12, False).replace("\n0", "\nd12")))
    assert "..." in str(result) and len(str(result)) < 2000 and len(repr(result.type)) < 2000
    assert copy.deepcopy(result.type) == result.type
    assert hm.unify(result.type, copy.deepcopy(result.type)) == hm.Substitution()


ALIASES = "type 'a t0 = 'a * 'a\n" + "".join(
    f"type 'a t{i + 1} = 'a t{i} t{i}\n" for i in range(40)
)
LISTS = "[" * 300 + "1" + "]" * 300


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (workloads.doubling(40, True), {}),
        (ALIASES, {"limits": hm.Limits(type_work=10_000)}),
        (
            workloads.helpers(60, False),
            {"algorithm": "inline", "limits": hm.Limits(copied_nodes=10_000)},
        ),
        (
            "fun r -> r" + ".a" * 3000,
            {"algorithm": "constraints", "limits": hm.Limits(type_work=50_000)},
        ),
        ("[" * 200 + "]" * 200, {"limits": hm.Limits(nesting=100)}),
        (
            f"let a = {LISTS} let b = {LISTS} let l = [a{'; b' * 100}]",
            {"limits": hm.Limits(type_work=10_000)},
        ),
    ],
    ids=["doubling", "aliases", "inline", "constraints", "nesting", "unifying"],
)
def test_a_blow_up_is_refused(text, options):
    assert [error.code for error in errors(text, **options)] == ["limit"]


@pytest.mark.parametrize("syntax", ["eopl", "ml"])
def test_a_source_that_is_too_long_is_refused(syntax):
    assert errors(b" " * (10 * 1024 * 1024 + 1), syntax)[0].code == "limit"
    for limits in (hm.Limits(source_bytes=10), hm.Limits(tokens=5)):
        with pytest.raises(hm.Error) as caught:
            parse("let a = 1 in let b = a in b", syntax, limits=limits)
        assert caught.value.diagnostics[0].code == "limit"


def test_an_intricate_match_keeps_its_type_and_loses_its_check():
    def row(i):
        return ", ".join(
            ["true", "false"][(i + j) % 2] if j in (i % 40, (i * 11 + 3) % 40) else "_"
            for j in range(40)
        )

    text = "function " + " | ".join(f"({row(i)}) -> 0" for i in range(40))
    result = hm.infer(parse(text), limits=hm.Limits(match_work=1000))
    assert [(d.severity, d.code) for d in result.diagnostics] == [("warning", "limit")]


def test_reporting_stops_after_many_errors():
    assert len(errors("let a = 1 + true\n" * 500)) == 50


def test_a_long_number():
    assert typed("9" * 10_000, "eopl") == "int"
    assert repr(parse("9" * 10_000, "eopl").phrases)
    assert errors("9" * 10_000, "ml")[0].code == "out-of-range"
    assert errors("9" * 200_000, "eopl")[0].code == "limit"


def test_a_wide_type_is_cut_in_messages():
    wide = ", ".join(["1"] * 5000)
    assert len(errors(f"({wide}) + 1")[0].message) < 500
    assert len(parse_type(" * ".join(["int"] * 5000)).arguments) == 5000
