"""The types that the library gives its callers, where classes and several programs meet."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hm
from hm import BOOL, FLOAT, INT, LIST, STRING, function, tree
from parser import parse, prelude
from tests.helpers import at

Num, Read, A = hm.TypeClass("Num", default=INT), hm.TypeClass("Read"), hm.TypeVar("a")
CLASSES = (
    prelude("ml")
    .declare_instance(Num(INT))
    .declare_instance(Num(FLOAT))
    .declare_instance(Read(BOOL))
    .declare_instance(Read(STRING))
    .declare("one", A, given=[Num(A)])
    .declare("+", function(A, function(A, A)), given=[Num(A)])
    .declare("read", function(STRING, A), given=[Read(A)])
)


def document(text, after=CLASSES, **options):
    return hm.Document(parse(text, "ml", after=after), **options)


def env(text, after=None):
    return hm.infer(parse(text, "ml", after=after)).environment


def node_types(result):
    nodes = [n for phrase in result.program.phrases for n in hm.walk(phrase)]
    return [result.type_of(n) for n in nodes if isinstance(n, tree.Expression | tree.Pattern)]


@pytest.mark.parametrize("algorithm", hm.Algorithm)
def test_type_of_has_what_later_phrases_and_defaults_decide(algorithm):
    text = 'let n = one + one let h = read "" let k = read "" let _ = not h; k ^ ""'
    result = document(text, algorithm=algorithm).result
    values = [phrase.bindings[0].value for phrase in result.program.phrases[:3]]
    assert list(map(result.type_of, values)) == [INT, BOOL, STRING]


TERMS = ["one + one", 'read ""', "ref []", "fun x -> x + one", "[]", "{0}", "({0}, {1})"]
TERMS += ["not {0}", '{0} ^ ""', "{0} +. 1.", "{0} := [{1}]", "{0} {1}", "let y = {0} in (y, y)"]


@given(
    st.lists(st.tuples(st.sampled_from(TERMS), st.integers(0, 9), st.integers(0, 9)), max_size=6)
)
def test_the_algorithms_give_each_node_the_same_type(choices):
    text = "let v0 = one"
    for n, (term, i, j) in enumerate(choices, 1):
        text += f" let v{n} = " + term.format(f"v{i % n}", f"v{j % n}")
    results = [
        document(text, algorithm=a, limits=hm.Limits(blame_work=0)).result for a in hm.Algorithm
    ]
    for result in results:
        assert hm.equivalent(hm.product(*node_types(result)), hm.product(*node_types(results[0])))
        if not result.diagnostics:
            for phrase, (_, scheme) in zip(result.program.phrases, result.bindings, strict=True):
                assert hm.equivalent(result.type_of(phrase.bindings[0].value), scheme.body)


@pytest.mark.parametrize("declaration", ["type t", "type t = Id of int"])
def test_two_programs_never_share_a_type_and_one_program_always_does(declaration):
    texts = [
        f"{declaration} let make () : t = raise {e} let use (_ : t) = ()"
        for e in ("Exit", "Not_found")
    ]
    both = prelude("ml")
    for prefix, text in zip("ABC", [*texts, texts[0]]):
        both = both.include(env(text), prefix, since=prelude("ml"))
    assert not document("A.use (C.make ())", both).diagnostics
    (error,) = document("A.use (B.make ())", both).diagnostics
    assert "`B.t`" in error.message and "`A.t`" in error.message


def test_a_prefix_can_be_a_path():
    whole = prelude("ml")
    for prefix, text in (("Data.List", "type t = Nil"), ("Data.Map", "let empty = 0")):
        whole = whole.include(env(text), prefix, since=prelude("ml"))
    assert str(document("Data.List.Nil, Data.Map.empty", whole).result) == "Data.List.t * int"


def test_a_prefix_is_not_put_on_a_type_that_the_importer_has():
    whole = prelude("ml").include(env("let v = Some 1"), "M")
    assert str(whole["M.v"]) == "int option"


def test_since_protects_a_newer_instance():
    old = CLASSES.declare_instance(Num(LIST(A)), given=[Num(A)])
    newer = old.declare_instance(Num(LIST(A)))
    assert newer.include(env("let x = 1", old), since=old).instance(Num(LIST(BOOL))).premises == ()


def test_a_local_data_type_does_not_leave_its_scope():
    local = tree.TypeDefinition((tree.DataType("t", variants=(tree.Variant("A"),)),))
    (error,) = hm.Document(tree.Within(local, tree.Construct("A"))).diagnostics
    assert error.code == "escape"


def test_a_declared_primitive_cannot_give_a_record_a_field_twice():
    rest = hm.TypeVar("b")
    renaming = function(hm.record({"y": A}, rest), hm.record({"x": A}, rest))
    environment = prelude("ml").declare("rename", renaming)
    assert str(document("rename {y = 1; z = ()}", environment).result) == "{x : int; z : unit}"
    assert [d.code for d in document("rename {x = 0; y = 1}", environment).diagnostics] == [
        "repeated"
    ]


def test_a_recursive_group_has_an_instance_for_each_use():
    result = document("let rec f x = ignore (x + x); g () and g () = f one").result
    assert str(result) == "val f : int -> 'a\nval g : unit -> 'a"
    unused = document("let rec f x = g (); x + x and g () = ()").result
    assert str(unused) == "val f : Num 'a => 'a -> 'a\nval g : unit -> unit"
    undecided = document('let rec f x = ignore (x = read ""); g () and g () = f (read "")')
    assert [d.code for d in undecided.diagnostics] == ["ambiguous"]


def test_an_ambiguous_use_costs_nothing_else():
    checked = document('let h = read "" let n = one + one let k = read ""')
    assert [d.code for d in checked.diagnostics] == ["ambiguous", "ambiguous"]
    assert "val n : int" in str(checked.result)
    beside = document('let n = (ignore (read ""); 1 * _)')
    assert [d.code for d in beside.diagnostics] == ["ambiguous", "hole"]
    assert [d.code for d in document("let n = ignore (one + _); 1").diagnostics] == ["hole"]


def test_an_ambiguous_use_moves_with_an_edit():
    text = "".join(f"let a{i} = {i}\n" for i in range(9)) + 'let h = read ""\n'
    edited = document(text).change("let first = 0\n" + text)
    (error,) = edited.diagnostics
    assert edited.inferred < 5 and at(edited.text, error.span) == "read"


def test_generality_counts_constraints():
    plain, numeric = hm.generalize(function(A, A)), document("fun x -> x + x").result.scheme
    assert hm.is_instance(numeric, plain) and not hm.is_instance(plain, numeric)
    assert not hm.equivalent(plain, numeric)
    assert hm.equivalent(numeric, document("fun y -> y + one").result.scheme)
    assert hm.is_instance(function(FLOAT, FLOAT), numeric, environment=CLASSES)
    assert not hm.is_instance(function(BOOL, BOOL), numeric, environment=CLASSES)


def test_definitions_in_any_order_have_distinct_names():
    with pytest.raises(hm.Error, match="1:15: `x` is defined twice"):
        hm.in_dependency_order(parse("let x = 1 let x = 2").phrases)


def test_transform_reaches_children_in_a_list():
    def renamed(node):
        return tree.Var("y") if type(node) is tree.Var else node

    assert hm.transform(tree.Tuple([tree.Var("x")]), renamed) == tree.Tuple((tree.Var("y"),))


@pytest.mark.parametrize("is_first", [True, False])
def test_an_edit_sees_which_types_are_older_than_a_weak_variable(is_first):
    filler = "".join(f"let a{i} = {i}\n" for i in range(8))
    lines = ["type t = A\n", filler, "let r = ref []\n", filler]
    text = "".join(lines if is_first else lines[::-1]) + filler + "let () = r := [A]\n"
    edited = hm.Document(parse(text, "ml")).change(text.replace("= A\n", "= A | B\n"))
    assert [d.code for d in edited.diagnostics] == ([] if is_first else ["escape"])
