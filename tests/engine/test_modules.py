"""Records and modules, beyond their verdicts: what is said, printed and spent."""

import pytest

import hm
from parser import parse
from tests.helpers import at, command, errors, typed


def test_a_signature_prints_as_ocaml_would():
    text = """module type S = sig type 'a t val e : 'a t end
        module Pile = struct
          type 'a t = E | P of 'a * 'a t  exception Bare  type r = {mutable n : int}
          let push x p = P (x, p)
        end
        module F (X : S) = struct let e = X.e end
        module L = List
        module Names = Map.Make (String)
        let p = Pile.push 1 Pile.E"""
    assert typed(text).split("\n") == [
        "module type S = sig type 'a t val e : 'a t end",
        "module Pile :",
        "  sig",
        "    type 'a t = E | P of 'a * 'a t",
        "    exception Bare",
        "    type r = { mutable n : int; }",
        "    val push : 'a -> 'a t -> 'a t",
        "  end",
        "module F : functor (X : S) -> sig val e : 'a X.t end",
        "module L = List",
        "module Names :",
        "  sig type key = string type +'a t (* and 43 values of Map.Make *) end",
        "val p : int Pile.t",
    ]
    assert hm.infer(parse(text)).bindings[0].name == "Pile.push"


def test_the_constructor_of_lists_is_declared_as_each_language_writes_it():
    assert "| (::) of int * t" in typed("module M = struct type t = [] | (::) of int * t end")
    assert "| :: of 'a" in typed("structure S = struct datatype l = datatype list end", "sml")


@pytest.mark.parametrize(
    ("body", "said", "place"),
    [
        ("type t = int", "lacks the value `f`", "struct type t = int end"),
        ("let f x = x", "lacks the type `t`", "struct let f x = x end"),
        ("type t let f x = x + 1", "`f` has type `int -> int`, but", "f"),
    ],
)
def test_a_mismatch_names_one_item(body, said, place):
    text = f"module M : sig type t val f : 'a -> 'a end = struct {body} end"
    (error,) = errors(text)
    assert said in error.message and at(text, error.span) == place


def test_a_mistake_in_a_module_costs_only_its_definition():
    text = 'module M = struct let a = 1 + "" let b = 2 end let c = M.a + M.b let d = M.b ^ ""'
    assert [error.span.column > 60 for error in errors(text)] == [False, True]


def test_an_undeclared_label_warns_only_beside_declared_records():
    def codes(text):
        return [d.code for d in hm.infer(parse(text, "ml")).diagnostics]

    assert codes("let f s = s.low") == []
    assert codes("let f s = s.low type t = {lo : int}") == ["undeclared-label"]


def test_an_alias_of_a_record_type_stays_an_alias():
    alias = hm.tree.DataType("p", alias=hm.tree.RecordType((("x", hm.INT),)))
    environment = hm.infer(hm.tree.TypeDefinition((alias,))).environment
    assert hm.read_type(hm.tree.TypeName("p"), environment) == hm.record({"x": hm.INT})


def test_compare_shows_the_crash_that_a_mutable_field_would_allow():
    text = """type 'a slot = {mutable item : 'a list} let s = {item = []}
        let () = s.item <- [true] let n = List.hd s.item + 1"""
    assert "error[stuck]" in command("compare", "-e", text).stdout


@pytest.mark.parametrize(
    "step",
    [
        "module F{n} (X : sig end) = struct module A = F{m} (struct end) module B = F{m} (X) end",
        "module type F{n} = sig module A : F{m} module B : F{m} end",
    ],
)
def test_a_tower_that_explodes_is_refused(step):
    start = "module F0 (X : sig end) = struct type t end module type F0 = sig type t end "
    text = start + " ".join(step.format(n=n + 1, m=n) for n in range(40))
    assert errors(text, "ml", limits=hm.Limits(type_work=20_000))[0].code == "limit"


def test_modules_nest_only_so_deep():
    assert errors("module M = struct " * 2000 + "end " * 2000, "ml")[0].code == "limit"


def test_two_definitions_of_a_type_are_shown_with_the_same_names_for_its_parameters():
    text = "module M : sig type ('a, 'b) t = 'a * 'b end = struct type ('a, 'b) t = 'b * 'a end"
    (error,) = errors(text, "ml")
    assert error.message == "the type `t` is `'b * 'a`, but the signature requires `'a * 'b`"
