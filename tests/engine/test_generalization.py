"""What `let` generalizes: each clause of the value restriction, from both sides."""

import pytest

import hm
from hm import tree
from parser import parse, prelude
from tests.helpers import accepted, errors, typed

DECLARATIONS = """
    type 'a box = Box of 'a  type 'a note = {text : 'a}  type 'a slot = {mutable item : 'a}
    type 'a mixed = {fixed : 'a; mutable count : int}
    module M = struct let one = 1 end  module F (X : sig end) = struct end  exception E
    let id x = x  let note = {text = id}  let mixed = {fixed = id; count = 0}
"""
VALUES = [
    "fun x -> x",
    "id",
    "(id, 1)",
    "[id]",
    "Box id",
    "{text = id}",
    "{undeclared = id}",
    "{more = 1; ..{undeclared = id}}",
    "{{more = 1; undeclared = id} without more}",
    "(id : _ -> _)",
    "([||], id)",
    "fun () -> {item = id}",
    "M.(id)",
    "let module N = M in id",
    "let module N = struct let two = 2 end in id",
]
VALUES_WHEN_RELAXED = [
    "let f = id in f",
    "if id true then id else id",
    "print_newline (); id",
    "print_newline (); print_newline (); id",
    "match 1 with 0 -> id | _ -> id",
    "match 1 with 0 when true -> id | _ -> id",
    "note.text",
    "{note with text = id}",
    "{mixed with fixed = id}",
    "if true then id else raise E",
    "if true then id else raise @@ E",
    "((if true then ()), id)",
]
NEVER_VALUES = [
    "id id",
    "(id, id 1)",
    "[id; id id]",
    "[|id|]",
    "Box (id id)",
    "{text = id id}",
    "{item = id}",
    "{mixed with count = 1}",
    "{(id note) with text = id}",
    "{note with text = id id}",
    "{more = id 1; ..{undeclared = id}}",
    "{more = 1; ..{undeclared = id id}}",
    "(id note).text",
    "(id id : _ -> _)",
    "let u = id 1 in id",
    "let u = 1 in id id",
    "if true then id id else id",
    "if true then id else id id",
    "(); id id",
    "(); id; id id",
    "match id 1 with _ -> id",
    "match 1 with 0 -> id | _ -> id id",
    "match 1 with 0 when id true -> id | _ -> id",
    "match 1 with _ -> id | exception E -> id",
    "try id with E -> id",
    "if true then id else raise (id E)",
    'if true then id else failwith @@ ""',
    "let raise = id in raise id",
    "match id with raise -> raise id",
    "let open struct let raise = id end in raise id",
    "M.(id id)",
    "let module N = struct let two = id 2 end in id",
    "let module N = struct ;; id 2 end in id",
    "let module N = F (M) in id",
    "let module N = (struct let two = id 2 end : sig end) in id",
    "let exception New in id",
]


def is_generalized(expression, mode):
    program = parse(f"{DECLARATIONS} let it = {expression}", "ml")
    scheme = hm.infer(program, mode=mode).bindings[-1].scheme
    assert hm.free_variables(scheme.body)
    return not hm.free_variables(scheme)


@pytest.mark.parametrize("expression", VALUES + VALUES_WHEN_RELAXED + NEVER_VALUES)
def test_only_values_are_generalized(expression):
    assert is_generalized(expression, "poly") == (expression in VALUES)
    assert is_generalized(expression, "relaxed") == (expression not in NEVER_VALUES)
    assert is_generalized(expression, "unrestricted")


def test_a_local_name_hides_the_primitive_that_raises():
    text = 'let x = let raise = ref in let r = raise [] in r := [1]; List.hd !r ^ ""'
    assert accepted(parse(text), "relaxed") is None


def test_a_record_is_a_value_by_the_declaration_that_it_means():
    text = """type 'a cell = {mutable v : 'a list}  type 'a plain = {v : 'a list}
        let cell : _ cell = {v = []}  let plain = {v = []}"""
    assert typed(text) == "val cell : '_weak1 cell\nval plain : 'a plain"


@pytest.mark.parametrize(
    ("definition", "made", "is_covariant"),
    [
        ("T of 'a list", "T []", True),
        ("T of ('a -> unit)", "T ignore", False),
        ("T of ('a list -> unit)", "T ignore", False),
        ("T of (('a -> unit) -> unit)", "T ignore", True),
        ("T of (('a list -> unit) list -> unit)", "T ignore", True),
        ("T of 'a list ref", "T (ref [])", False),
        ("T of ('a ref -> unit) | U", "U", False),
        ("T", "T", True),
        ("T of 'a u | N and 'a u = U of ('a -> unit)", "N", False),
        ("{mutable m : 'a list}", "{m = []}", False),
        ("{m : 'a list}", "{m = []}", True),
    ],
)
def test_relaxed_generalizes_what_is_covariant(definition, made, is_covariant):
    text = f"type 'a t = {definition} let x = (fun () -> {made}) ()"
    assert typed(text, mode="relaxed") == f"val x : '{'a' if is_covariant else '_weak1'} t"
    assert typed(text, mode="poly") == "val x : '_weak1 t"


def test_a_private_type_does_not_match_a_public_one():
    assert typed("module M : sig type t = private A end = struct type t = A end")
    (error,) = errors("module M : sig type t = A end = struct type t = private A end")
    assert error.code == "signature"


def test_a_default_must_be_in_every_class_of_its_variable():
    num, real, a = hm.TypeClass("Num", hm.INT), hm.TypeClass("Real"), hm.TypeVar("a")
    environment = (
        prelude("ml")
        .declare_instance(num(hm.INT))
        .declare_instance(real(hm.FLOAT))
        .declare("zero", a, given=[num(a)])
        .declare("floor", hm.function(a, hm.INT), given=[real(a)])
    )
    program = parse("let n = floor zero", "ml", after=environment)
    assert [d.code for d in hm.Document(program).diagnostics] == ["ambiguous"]
    both = environment.declare_instance(real(hm.INT))
    assert str(hm.infer(program, environment=both)) == "val n : int"


@pytest.mark.parametrize(
    ("steps", "is_value"), [("zero?(0); zero?(0); id", True), ("0; id; (id id)", False)]
)
def test_a_sequence_is_a_value_by_its_last_step(steps, is_value):
    text = f"let id = proc (x) x in let f = begin {steps} end in pair((f 1), (f true))"
    assert (accepted(parse(text, "eopl"), "relaxed") is not None) == is_value


@pytest.mark.parametrize(
    ("value", "is_the_cause"),
    [("(fun f -> f) (fun x -> x)", True), ("(fun f -> f) (fun x -> x + 1)", False)],
)
def test_a_declared_scheme_blames_the_value_restriction_only_if_it_is_the_cause(
    value, is_the_cause
):
    (error,) = errors(f"let f : 'a. 'a -> 'a = {value}")
    assert error.code == "less-general"
    assert ("value restriction" in error.notes[0]) == is_the_cause


@pytest.mark.parametrize("is_local", [True, False])
def test_a_polymorphic_name_cannot_be_assigned(is_local):
    bindings = (tree.Binding(tree.VarPattern("v"), tree.Collection(())),)
    assign = tree.Assign(tree.Var("v"), tree.Collection((tree.Literal(1, hm.INT),)))
    phrases = (tree.Let(bindings, assign),) if is_local else (tree.Definition(bindings), assign)
    assert [d.code for d in hm.Document(hm.Program(phrases)).diagnostics] == ["not-polymorphic"]
    assert not hm.Document(hm.Program(phrases), mode="unrestricted").diagnostics


@pytest.mark.parametrize(
    ("text", "is_weak"),
    [
        ("let f g x = ref [] let r = f raise 1", True),
        ("let r : _ list ref = ( @@ ) raise Exit 1", True),
        ("module M = struct let raise _ = ref [] end let r = let open M in raise 1", True),
        ("let r : _ list ref = let module N = List in raise Exit", False),
        ("let f = let raise = raise Exit in fun x -> x", False),
    ],
)
def test_only_the_real_raise_gives_a_value(text, is_weak):
    assert ("_weak" in typed(text, "ml", mode="relaxed")) == is_weak


def test_a_withheld_variable_of_a_local_cell_may_become_a_local_type():
    text = "let n = let module M = struct type t = A end in let r = ref [] in r := [M.A]; 1"
    assert typed(text) == "val n : int"


def test_withholding_visits_a_shared_part_once():
    doubling = "".join(f"let f{i + 1} x = f{i} (f{i} x) in " for i in range(6))
    assert typed(f"let f0 x = (x, x) in {doubling} let r = ref (f6 []) in 1", "ml") == "int"


@pytest.mark.parametrize(
    ("mode", "value", "is_accepted"),
    [
        ("mono", "fun x -> x", True),
        ("poly", "if true then fun x -> x else fun x -> x", False),
        ("relaxed", "if true then fun x -> x else fun x -> x", True),
    ],
)
def test_a_declared_scheme_is_judged_by_the_mode_s_own_rule_if_it_has_one(mode, value, is_accepted):
    assert bool(accepted(parse(f"let f : 'a. 'a -> 'a = {value}"), mode)) == is_accepted


def test_an_inline_record_stays_in_its_constructor_through_an_or_pattern():
    start = "type t = A of {n : int} let f (A r | A r) = "
    assert typed(start + "r.n") == "val f : t -> int"
    assert errors(start + "r")


def test_the_pattern_of_an_empty_tuple_fixes_its_subject():
    function = tree.Lambda((tree.TuplePattern(()),), tree.Literal(1, hm.INT))
    assert hm.infer(function).type == hm.function(hm.product(), hm.INT)
