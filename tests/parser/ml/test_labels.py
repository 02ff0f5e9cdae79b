"""Labelled and optional arguments."""

import re
import subprocess

import pytest

import hm
from hm import tree
from parser import parse
from tests import generate_labels
from tests.helpers import accepted, at, errors, needs, reports, typed
from tests.parser.ml.test_ocaml import ocamlc, signatures

BOX = "let box ?(depth = 1) ~side () = depth * side "


@pytest.mark.parametrize("algorithm", ["w", "constraints"])
@pytest.mark.parametrize(
    ("text", "last"),
    [
        (BOX, "?depth:int -> side:int -> unit -> int"),
        (BOX + "let it = box ~side:2", "?depth:int -> unit -> int"),
        (BOX + "let it = box ()", "side:int -> int"),
        (BOX + "let it = box 2 ()", "int"),
        ("let it g = g ~x:0 ?y:None ()", "(x:int -> ?y:'a -> unit -> 'b) -> 'b"),
        ("let it = Fun.id (fun ~a ~b -> a + b) ~a:1", "b:int -> int"),
        ("let it ~f:(g : int -> int) = g 1", "f:(int -> int) -> int"),
        (
            "let rec it ?(n = 0) l = if l = [] then n else it (List.tl l)",
            "?n:int -> 'a list -> int",
        ),
        ("let it = List.map (fun (f : ?a:int -> int -> int) -> f 1) []", "int list"),
    ],
)
def test_types(text, last, algorithm):
    assert typed(text, "ml", mode="relaxed", algorithm=algorithm).endswith(f" : {last}")


def test_a_call_that_skips_the_first_parameter_is_a_value_only_if_its_arguments_are():
    pair = "let pair x ~b = (x, b) "
    assert typed(pair + "let p = pair ~b:1", mode="relaxed").endswith("'a -> 'a * int")
    assert "_weak" in typed(pair + "let p = pair ~b:(ref [])", mode="relaxed")
    assert "_weak" in typed(pair + "let p = pair ~b:1", mode="poly")
    cell = "let cell ~a = let r = ref [] in fun x -> r := [x] let c = cell ~a:1"
    assert "_weak" in typed(cell, mode="relaxed")


@pytest.mark.parametrize("algorithm", ["w", "constraints"])
def test_an_optional_parameter_is_omitted_inside_data_whose_type_is_expected(algorithm):
    add = "let add ?(n = 1) x = n + x "
    forms = {"Some add": "option", "[add; succ]": "list", "add :: []": "list"}
    for written, t in (forms | {"{contents = add}": "ref"}).items():
        text = f"{add} let it : (int -> int) {t} = {written}"
        assert typed(text, "ml", algorithm=algorithm).endswith(f"it : (int -> int) {t}")
    assert typed(add + "let it = Fun.id [add]", "ml").endswith("(?n:int -> int -> int) list")
    assert errors(add + "let it : (int -> int) array = [|add|]", "ml")
    assert errors(add + "let it : (int -> int) Lazy.t = lazy add", "ml")
    assert errors(add + "let it : (bool -> int) list = [add]", "ml")
    text = add + ";; List.map (fun f -> f 2) [add], Option.map (fun f -> f 3) (Some add)"
    assert reports("run", "-e", text)[0]["value"] == "([3], Some 4)"


def test_a_wrong_label_is_told_the_right_ones():
    text = BOX + "let b = box ~sied:2 ()"
    (error,) = errors(text)
    assert (error.code, at(text, error.span)) == ("label", "2")
    assert "`?depth`, `~side`" in error.message and "did you mean `~side`?" in error.notes
    assert "already" in errors(BOX + "let b = box ~side:2 ~side:3 ()")[0].message
    assert errors("Fun.id (fun ~a ~b -> a + b) ~b:1", "ml")[0].code == "label"
    assert "takes no labels" in errors("succ ~n:1", "ml")[0].message


def test_a_tree_with_bad_labels_is_refused():
    identity = tree.Lambda((tree.VarPattern("x"),), tree.Var("x"))
    assert str(hm.infer(tree.LabelledFunction(identity, "~a"))) == "a:'a -> 'a"
    for bad in (tree.LabelledFunction(identity, "a"), tree.LabelledCall(identity, (identity,), ())):
        with pytest.raises(TypeError, match="label"):
            hm.infer(bad)


def test_the_library_s_labelled_functions_run():
    text = """open StdLabels;;
        List.fold_left [1; 2] ~init:9 ~f:( - ), String.starts_with ~prefix:"a" "ab",
        Option.value None ~default:3, Hashtbl.length (Hashtbl.create ~random:false 1),
        (let r = ref 0 in (try Fun.protect ~finally:(fun () -> incr r) (fun () -> raise Exit)
         with Exit -> ()); !r), List.take 2 (List.of_seq (Seq.take 3 (Seq.ints 4)))"""
    assert reports("run", "-e", text)[0]["value"] == "(6, true, 3, 0, 1, [4; 5])"


def test_unit_tests_run():
    text = """open OUnit2 let () = run_test_tt_main ("all" >::: [
        "good" >:: (fun _ -> assert_raises Exit (fun () -> raise Exit));
        "bad" >:: (fun _ -> assert_equal ~printer:string_of_int 1 2)])"""
    (report,) = reports("run", "-e", text)
    assert report["output"] == "FAIL all:bad: expected 1 but got 2\n1 of 2 tests passed\n"
    assert not report["ok"]
    assert errors('open OUnit2 let t _ = assert_equal ~printer:string_of_int "a" "b"')


@needs("ocamlc", "ocaml")
def test_generated_labels_agree_with_ocaml(tmp_path):
    good = []
    for text in map(generate_labels.program, range(400)):
        theirs, ours = ocamlc(tmp_path, text), accepted(parse(text, "ml"), "relaxed")
        assert "Syntax error" not in theirs.stderr, text
        assert (ours is not None) == (theirs.returncode == 0), text + theirs.stderr
        assert signatures(str(ours or "")) == signatures(theirs.stdout), text
        if ours and "->" not in ours.signatures()[-1][1]:
            good.append(f"{text};;\n{ours.bindings[-1].name}")
    assert 60 < len(good) < 340
    session = "Format.set_margin 999;;\n" + "".join(f"{text};;\n" for text in good)
    command = ["ocaml", "-noprompt", "-nopromptcont", "-w", "-a"]
    printed = subprocess.run(command, input=session, capture_output=True, text=True).stdout
    arguments = [part for text in good for part in ("-e", text)]
    values = [report["value"] for report in reports("run", "--mode", "relaxed", *arguments)]
    assert values == re.findall(r"(?m)^- : .*? =\s(.*)", printed)[1:]
