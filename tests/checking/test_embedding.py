"""What a language author relies on: mixing environments, classes, holes, typed trees, misuse."""

import copy
import dataclasses
import gc
import os
import pickle
import threading
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hm
from hm import BOOL, FLOAT, INT, LIST, function, tree
from hm.evaluation.running import Runner
from parser import parse, prelude
from tests.helpers import at, errors, typed


def env(text, after=None):
    return hm.infer(parse(text, "ml", after=after)).environment


def accepts(text, environment):
    return not hm.Document(parse(text, "ml", after=environment)).diagnostics


def test_namesakes_from_two_environments_differ():
    a, b = env("type t = A of int let v = A 1"), env("type t = B of string")
    assert not accepts('match v with B s -> s ^ ""', b.declare("v", a["v"]))


def test_weak_variables_from_two_environments_differ():
    a, b = env("let r = ref []"), env("let r = ref [] let () = r := [1]")
    assert accepts('q := [""]; r := [1]', b.declare("q", a["r"]))
    assert not accepts('q := [""]; r := [1]', a.declare("q", a["r"]))


def test_a_quantified_variable_is_not_substituted():
    fixed = env("let r = ref [] let () = r := [1]")
    assert str(fixed.declare("k", env("let k x y = x")["k"])["k"]) == "∀'a 'b. 'a -> 'b -> 'a"


def test_branches_that_disagree_cannot_be_joined():
    root = env("let r = ref []")
    with pytest.raises(hm.Error, match="weak type"):
        env("r := [1]", root).include(env("r := [true]", root))
    assert str(root.include(env("r := [true]", root), "M")["r"]) == "bool list ref"


CONTENTS = {"int": "1", "bool": "true", "string": '""'}
MOVES = st.tuples(
    st.sampled_from(["type", "module", "cell", "fix", "declare", "include", "pickle"]),
    st.integers(0, 9),
    st.integers(0, 9),
    st.sampled_from(sorted(CONTENTS)),
)


@given(st.lists(MOVES, max_size=9))
def test_branching_mixing_and_pickling_is_sound(moves):
    """A model knows what each value really holds. Only that may be got out of it."""
    worlds = [(prelude("ml"), {})]
    for step, (move, i, j, kind) in enumerate(moves):
        (own, holds), (other, theirs) = worlds[i % len(worlds)], worlds[j % len(worlds)]
        name, value = f"n{step}", CONTENTS[kind]
        cell = next(
            (n for n, k in holds.items() if k is None and accepts(f"{n} := [{value}]", own)), None
        )
        if move == "type":
            text = f"type t = T of {kind} let {name} = T {value} let get (T x) = x"
            own, holds = env(text, own), holds | {name: kind}
        elif move == "module":
            text = f"""module M : sig type t val v : t val get : t -> {kind} end =
                struct type t = {kind} let v = {value} let get x = x end
                let {name} = M.v let get = M.get"""
            own, holds = env(text, own), holds | {name: kind}
        elif move == "cell":
            own, holds = env(f"let {name} = ref []", own), holds | {name: None}
        elif move == "fix" and cell:
            own, holds = env(f"{cell} := [{value}]", own), holds | {cell: kind}
        elif move == "declare":
            for each in theirs:
                own, holds = own.declare(each, other[each]), holds | {each: theirs[each]}
        elif move == "include":
            with suppress(hm.Error):
                own, holds = own.include(other, since=prelude("ml")), holds | theirs
        elif move == "pickle":
            own = pickle.loads(pickle.dumps(own))
        worlds.append((own, holds))
    own, holds = worlds[-1]
    for name, kind in holds.items():
        for wrong in CONTENTS.keys() - {kind} if kind else ():
            assert not accepts(f"(get {name} : {wrong})", own)
            assert not accepts(f"(!{name} : {wrong} list)", own)


Num, Eq, A = hm.TypeClass("Num", default=INT), hm.TypeClass("Eq"), hm.TypeVar("a")
CLASSES = (
    prelude("ml")
    .declare_instance(Num(INT))
    .declare_instance(Num(FLOAT))
    .declare_instance(Eq(INT))
    .declare_instance(Eq(BOOL))
    .declare_instance(Eq(LIST(A)), given=[Eq(A)])
    .declare("add", function(A, function(A, A)), given=[Num(A)])
    .declare("eq", function(A, function(A, BOOL)), given=[Eq(A)])
    .declare("zero", A, given=[Num(A)])
)


def overloaded(text, **options):
    return hm.Document(parse(text, "ml", after=CLASSES), **options).result


@pytest.mark.parametrize("algorithm", hm.Algorithm)
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let double x = add x x", "val double : Num 'a => 'a -> 'a"),
        ("fun x -> eq [[x]] [[add x x]]", "(Eq 'a, Num 'a) => 'a -> bool"),
        ("let d x = add x x in (d 1, d 1.)", "int * float"),
        ("fun y -> let f x = eq y y in (f 1, f 1.)", "Eq 'a => 'a -> bool * bool"),
        ("let n = add zero zero", "val n : int"),
        ("let n = add zero zero let m = n +. 1.", "val n : float\nval m : float"),
        ("eq zero zero", "bool"),
    ],
)
def test_constraints_are_inferred(text, expected, algorithm):
    result = overloaded(text, algorithm=algorithm)
    assert (str(result), result.diagnostics) == (expected, ())


@pytest.mark.parametrize("mode", ["poly", "relaxed"])
@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        ("let double x = add x x let b = double true", "no-instance", "true"),
        ("let b = eq [] []", "ambiguous", "eq"),
        ("let n = add zero zero in (n + 1, n +. 1.)", "not-polymorphic", "n = add zero zero"),
        ("let f : 'a. 'a -> 'a = fun x -> add x x", "less-general", "add"),
        ("type t = {f : 'a. 'a} let t = {f = zero}", "less-general", "zero"),
    ],
)
def test_constraints_that_fail(text, code, place, mode):
    (error,) = overloaded(text, mode=mode).diagnostics
    assert (error.code, at(text, error.span)) == (code, place)


def test_an_instance_is_a_step_of_an_explanation():
    shown = hm.explain(parse("eq [zero] []", "ml", after=CLASSES)).text()
    assert "Num 'a => 'a" in shown and "list has an instance" in shown and "by default" in shown


FORMS = ["(add {} {})", "(eq {} {})", "[{}]", "(fun x -> {})", "(let x = {} in {})", "({} {})"]
TERMS = st.recursive(
    st.sampled_from(["zero", "1", "1.", "true", "x", "add", "eq", "[]"]),
    lambda parts: st.one_of([st.builds(form.format, parts, parts) for form in FORMS]),
    max_leaves=6,
)


@given(TERMS, TERMS, st.sampled_from(["mono", "poly", "relaxed"]))
def test_every_use_in_an_accepted_program_has_an_instance(first, second, mode):
    result = overloaded(
        f"let x = zero let x = {first} let y = {second}", mode=mode, limits=hm.Limits(blame_work=0)
    )
    nodes = [] if result.diagnostics else [n for p in result.program.phrases for n in hm.walk(p)]
    passed_on = {
        c for n in nodes if type(n) is tree.VarPattern for c in result.scheme_of(n).constraints
    }
    for use in [node for node in nodes if type(node) is tree.Var]:
        waiting = list(result.instances(use))
        assert len(waiting) == len(result.scheme_of(use).constraints)
        while waiting:
            instance = waiting.pop()
            assert instance.declared or instance.predicate in passed_on
            waiting += map(result.environment.instance, instance.premises)


def test_a_hole_says_what_it_needs_and_what_fits():
    result = hm.Document(parse("let size = 3 let f name n = String.length name + n * _")).result
    ((_, needed, fits),) = result.holes
    assert needed == INT and fits[:2] == ("n", "size") and "name" not in fits
    assert [d.code for d in result.diagnostics] == ["hole"]
    assert "val f : string -> int -> int" in str(result)


def test_a_typed_tree_survives_errors_copies_and_pickles():
    program = parse("let f y = let id x = x in (id y + 1, 1 + true)")
    result = hm.Document(program).result
    use = result.node_at(1, 28)
    for each in (
        result,
        copy.copy(result),
        copy.deepcopy(result),
        pickle.loads(pickle.dumps(result)),
    ):
        assert str(each.type_of(use)) == "int -> int"
        assert str(each.scheme_of(each.binder_of(use))) == "∀'a. 'a -> 'a"


def test_a_tree_is_copied_with_changes():
    def floated(node):
        return dataclasses.replace(node, type=FLOAT) if type(node) is tree.Literal else node

    (phrase,) = parse("[(1, fun x -> x)]").phrases
    assert str(hm.infer(hm.transform(phrase, floated))) == "(float * ('a -> 'a)) list"
    assert hm.transform(phrase, lambda node: node) is phrase


def test_a_mismatch_has_its_types_as_data():
    (error,) = errors("1 + true")
    assert (error.found, error.expected) == (BOOL, INT)


class Shouting(hm.Notation):
    syntax = "mine"

    def layout(self, t):
        return [t.constructor.name.upper(), *t.arguments]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("let rec x = x + 1", "a recursive definition"),
        ("function [] -> 0", "`[_, ...]`"),
        ("(1 : strng)", "`STRING`"),
        ("if 1 then 2 else 3", "a conditional"),
    ],
)
def test_a_notation_governs_what_messages_spell(text, said):
    program = hm.Program(parse(text, "ml").phrases, prelude("ml"), Shouting())
    assert said in hm.render(hm.Document(program).diagnostics[0])


def test_rows_grow_and_shrink():
    text = "let tag r = {id = 0; ..r} let untag r = {r without id} ;; untag (tag {x = 1})"
    assert typed(text).split("\n") == [
        "val tag : 'a -> {id : int; ..'a}",
        "val untag : {id : 'a; ..'b} -> 'b",
        "- : {x : int}",
    ]
    assert Runner(program := parse(text), hm.Limits()).run(program.phrases).text == "{x = 1}"
    for wrong in ("tag {id = 1}", "tag 3", "untag {x = 1}", "fun r -> (untag r).id"):
        assert errors(f"{text};; {wrong}")


SPAN, ONE = hm.Span(1, 1, 1, 2), tree.Literal(1, INT)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: hm.infer("1 + 2"),
        lambda: hm.infer([ONE]),
        lambda: hm.infer(tree.Collection((ONE,), SPAN)),
        lambda: hm.infer(tree.Let((tree.Binding(tree.AnyPattern(), ONE),), ONE, SPAN)),
        lambda: hm.infer(tree.Lambda(("x",), ONE)),
        lambda: hm.infer(tree.Annotated(ONE, "int")),
        lambda: hm.infer(tree.Literal(1, hm.LIST)),
        lambda: hm.infer(tree.Var("x", (1, 1, 1, 2))),
        lambda: hm.infer(ONE, environment={}),
        lambda: hm.infer(hm.replace(parse("1"), phrases=("1",))),
        lambda: hm.infer(tree.Tuple((ONE, ONE))).type_of(ONE),
        lambda: hm.infer(ONE).type_of("x"),
        lambda: hm.Environment().declare("x", "int"),
        lambda: hm.Environment().declare("x", hm.LIST),
        lambda: hm.Environment().declare("x", INT, given=[Num(A)]),
        lambda: hm.Environment().declare_instance(Num(LIST(INT))),
        lambda: hm.function(hm.LIST, INT),
        lambda: hm.unify(INT, "int"),
        lambda: hm.Substitution({"a": INT}),
    ],
)
def test_misuse_says_what_was_expected(misuse):
    with pytest.raises(TypeError, match=r"^expected "):
        misuse()


def test_the_pause_keeps_another_threads_choice():
    before = gc.get_threshold()
    try:
        with hm.collector_paused():
            (thread := threading.Thread(target=gc.disable)).start()
            thread.join()
        assert not gc.isenabled() and gc.get_threshold() == before
    finally:
        gc.enable()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_the_pause_does_not_outlive_a_fork():
    before = gc.get_threshold()
    with hm.collector_paused():
        assert gc.get_threshold() != before
        if (child := os.fork()) == 0:
            os._exit(gc.get_threshold() != before)
    assert os.waitpid(child, 0)[1] == 0
