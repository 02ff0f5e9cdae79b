"""What the modes promise, checked on generated programs."""

import re
from itertools import pairwise

import pytest

import hm
from hm.evaluation.running import Runner
from hm.evaluation.values import Cell, Closure, Data, Primitive
from parser import parse
from tests.generate import declared, programs
from tests.helpers import accepted

LIMITS = hm.Limits(run_steps=100_000)


@pytest.fixture(scope="module", params=["eopl", "ml"])
def judged(request):
    ml = request.param == "ml"
    parsed = [
        parse(declared(text) if ml else text, request.param)
        for text in programs(700 if ml else 500, request.param, data=ml)
    ]
    return [(program, {mode: accepted(program, mode) for mode in hm.Mode}) for program in parsed]


def has_type(value, t):
    if isinstance(t, hm.TypeVar):
        return False  # no value has every type
    match t.constructor.name, value:
        case "int", int():
            return not isinstance(value, bool)
        case ("bool", bool()) | ("->", Closure() | Primitive()) | ("unit", None):
            return True
        case "*", tuple():
            return len(value) == len(t.arguments) and all(map(has_type, value, t.arguments))
        case "ref", Cell(contents):
            return has_type(contents, t.arguments[0])
        case "slot", {"item": item}:
            return has_type(item, t.arguments[0])
        case name, Data(tag, fields):
            first, last = t.arguments[0], t.arguments[-1]
            shapes = {
                ("list", "[]"): [],
                ("list", "::"): [first, t],
                ("box", "Empty"): [],
                ("box", "Box"): [first],
                ("sink", "Sink"): [hm.function(first, hm.INT)],
                ("two", "Two"): [first, hm.REF(last)],
            }
            return (name, tag.name) in shapes and all(map(has_type, fields, shapes[name, tag.name]))
    return False


def run(program):
    return Runner(program, LIMITS).run(program.phrases)


@pytest.mark.parametrize("mode", ["mono", "poly", "relaxed"])
def test_a_sound_mode_never_gets_stuck(judged, mode):
    chosen = [(program, results[mode]) for program, results in judged if results[mode]]
    assert len(chosen) > 100
    for program, result in chosen:
        outcome = run(program)
        assert outcome.failure is None, program.text
        assert has_type(outcome.value, result.type), program.text


def test_unrestricted_does_get_stuck(judged):
    failures = [run(program).failure for program, results in judged if results["unrestricted"]]
    assert sum(failure is not None and failure.code == "stuck" for failure in failures) >= 5


def test_each_mode_accepts_more_than_the_one_before(judged):
    for narrow, wide in pairwise(hm.Mode):
        for program, results in judged:
            if results[narrow]:
                assert results[wide], program.text
                assert hm.is_instance(results[narrow].type, results[wide].type), program.text
        assert any(results[wide] and not results[narrow] for _, results in judged)


@pytest.mark.parametrize("algorithm", ["constraints", "inline"])
def test_the_algorithms_agree(judged, algorithm):
    for program, results in judged[:120]:
        for mode in ("mono", "poly", "relaxed" if algorithm == "constraints" else "unrestricted"):
            if algorithm == "inline" and mode == "unrestricted" and "match" in program.text:
                continue  # copying cannot express a match that generalizes
            other = accepted(program, mode, algorithm=algorithm)
            assert str(other) == str(results[mode]), program.text


def test_erasing_annotations_keeps_a_program_typable():
    checked = 0
    for written, erased in zip(
        programs(300, "eopl", annotate=True), programs(300, "eopl"), strict=True
    ):
        assert not re.search(r" : ", erased)
        if written != erased and (result := accepted(parse(written, "eopl"), "poly")):
            assert hm.is_instance(result.type, hm.infer(parse(erased, "eopl")).type)
            checked += 1
    assert checked > 30
