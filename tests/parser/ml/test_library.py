"""The library's types, against the compiled interfaces of OCaml 5 and of OUnit2.

`OCAML5` is the folder of an installation of OCaml 5.3, which has `bin` and `lib` in it.
"""

import os
import re
import subprocess
from pathlib import Path

import pytest

import hm
from parser import parse, prelude
from tests.helpers import errors, needs, reports

OCAML5 = os.environ.get("OCAML5")
VALUE = r"(?m)^(?:val|external) (\(.*?\)|\S+) :\s((?:[^=\n]|\n )*)"


def interface(folder, text, *flags, root=None):
    """What `ocamlc -i` prints for `text`. The compiler is that under `root`, if one is given."""
    (folder / "case.ml").write_text(text)
    compiler, own = (
        (f"{root}/bin/ocamlc", {"OCAMLLIB": f"{root}/lib/ocaml"}) if root else ("ocamlc", {})
    )
    command = [compiler, "-w", "-a", "-alert", "-all", *flags, "-i", "case.ml"]
    done = subprocess.run(command, cwd=folder, env=os.environ | own, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def their_values(module, printed):
    """Each value of a printed module has that type in hm, or is unsupported. Gives their names."""
    found = re.findall(VALUE, printed)
    for name, written in found:
        sealed = f"sig val {name} : {written} end = struct let {name} = {module}.{name} end"
        document = hm.Document(parse(f"open {module} module It : {sealed}", "ml"))
        assert {d.code for d in document.plain_diagnostics} <= {"unsupported"}, (module, name)
    return {f"{module}.{name.strip('( )')}" for name, _ in found}


def our_values(names):
    """A program that OCaml accepts only if each of `names` has the type that hm gives it."""
    lines = []
    for name in sorted(names):
        module, _, own = name.rpartition(".")
        written = hm.ML.show(prelude("ml")[name]).replace("∀", "")
        lines.append(f"let _v : {written} = {module}.{own if own[0].isalpha() else f'( {own} )'}")
    return "\n".join(lines)


@pytest.mark.skipif(not OCAML5, reason="OCAML5 does not name an installation of OCaml 5.3")
def test_the_library_has_ocaml_5_s_types(tmp_path):
    files = Path(OCAML5, "lib/ocaml").glob("*.mli")
    modules = {file.stem[0].upper() + file.stem[1:] for file in files}
    modules = {name for name in modules if name in prelude("ml").modules} | {"Str", "Unix"}
    modules |= {"MoreLabels.Hashtbl", "Digest.MD5", "Printexc.Slot", "Semaphore.Counting"}
    flags, names = ["-I", "+unix", "-I", "+str"], set()
    for module in sorted(modules):
        names |= their_values(module, interface(tmp_path, f"include {module}", *flags, root=OCAML5))
    shared = {name for name in names if name in prelude("ml") and not name.startswith("Stdlib.")}
    assert len(shared) > 1800
    interface(tmp_path, our_values(shared), *flags, root=OCAML5)

    for functor in ("Map", "Set", "Hashtbl"):
        applied = f"module Made = MoreLabels.{functor}.Make (Int)"
        printed = interface(tmp_path, f"{applied} include Made", root=OCAML5)
        specs = " ".join(f"val {name} : {t}" for name, t in re.findall(VALUE, printed))
        assert specs.count("val ") > 20
        hm.infer(parse(f"{applied} open Made module It : sig {specs} end = Made", "ml"))


@needs("ocamlc", "ocamlfind")
def test_ounit2_has_its_own_types_and_no_other_names(tmp_path):
    query = ["ocamlfind", "query", "-r", "-format", "-I %d", "ounit2"]
    found = subprocess.run(query, capture_output=True, text=True)
    if found.returncode and not os.environ.get("CI"):
        pytest.skip("OUnit2 is not installed")
    flags = found.stdout.split()
    for module, least in (("OUnit2.Conf", 6), ("OUnit2", 20)):
        printed = interface(tmp_path, f"include {module}", *flags)
        assert len(their_values(module, printed)) >= least
    interface(tmp_path, our_values(n for n in prelude("ml") if n.startswith("OUnit2.")), *flags)


def test_more_labels_shares_its_types_with_the_plain_modules_and_runs():
    text = """module Plain = Map.Make (String)  open MoreLabels
        module Names = Map.Make (String)  module Numbers = Set.Make (Int)
        let ages : int Plain.t = Names.add ~data:1 ~key:"x" Names.empty
        let table = Stdlib.Hashtbl.create 1  let () = Hashtbl.add table ~data:2 ~key:"a";;
        Hashtbl.fold table ~init:1 ~f:(fun ~key:_ ~data sum -> sum + data),
        Names.bindings (Names.map ages ~f:succ), Numbers.(fold (of_list [1; 2]) ~init:9 ~f:( - ))"""
    assert reports("run", "-e", text)[0]["value"] == '(3, [("x", 2)], 10)'
    assert errors("let f table = MoreLabels.Hashtbl.add table ~key:1 ~value:2 + 1", "ml")


@pytest.mark.parametrize("name", ["show_t", "t_of_sexp", "to_yojson", "t_of_yojson"])
def test_a_name_that_deriving_would_make_is_unsupported(name):
    assert [e.code for e in errors(f"type t = A [@@deriving x] let f = {name}", "ml")] == [
        "unsupported"
    ]
    assert [e.code for e in errors(f"type t = A let f = {name}", "ml")] == ["unbound"]
