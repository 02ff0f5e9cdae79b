"""Programs in several files."""

import random
import subprocess
from collections import Counter

import pytest

import hm
from benchmarks.client import Client
from parser import Project, parse
from tests import generate_modules
from tests.helpers import command, errors, needs, reports, typed

PILE = {
    "pile.ml": "type 'a t = 'a list let empty = [] let push x p = x :: p let size = List.length "
    "let secret = 1",
    "pile.mli": "type 'a t val empty : 'a t val push : 'a -> 'a t -> 'a t val size : 'a t -> int",
}


def checked(files, main="main.ml", **options):
    project = Project(files.__getitem__, **options)
    return project.document(parse(files[main], "ml", file=main, load=project)).result


def faults(files, **options):
    found = checked(files, **options).diagnostics
    return [(d.source.file if d.source else "", d.code) for d in found]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def test_a_file_is_seen_through_its_interface_and_its_implementation_is_not_read():
    files = PILE | {"pile.ml": "let broken = (", "main.ml": "let p = Pile.(push 1 empty)"}
    assert str(checked(files)) == "val p : int Pile.t" and not faults(files)
    assert faults(PILE | {"main.ml": "let n = Pile.secret"}) == [("", "unbound")]
    assert faults(PILE | {"main.ml": "let n = List.length Pile.empty"}) == [("", "mismatch")]


@pytest.mark.parametrize(
    ("implementation", "interface", "is_right"),
    [
        ("let f x = x", "val f : int -> int", True),
        ("let f x = x + 0", "val f : 'a -> 'a", False),
        ("let f = 1", "val f : int val g : int", False),
        ("", "type t", False),
        ("type t = A | B", "type t = B | A", False),
        ("type t = int let v = 1", "type t val v : t", True),
        ("let r = ref []", "val r : 'a list ref", False),
        ("module M = struct let x = 1 end", "module M : sig val x : bool end", False),
    ],
)
def test_a_file_is_held_to_its_own_interface(implementation, interface, is_right):
    found = faults({"main.ml": implementation, "main.mli": interface})
    assert found == ([] if is_right else [("", "signature")])


def test_an_interface_fixes_a_weak_type_and_is_an_input_itself():
    files = {"main.ml": "let r = ref []", "main.mli": "val r : int list ref"}
    assert str(checked(files)) == str(checked(files, "main.mli")) == "val r : int list ref"
    assert faults(files | {"main.mli": "val r : lst"}) == [("main.mli", "unbound")]


def test_two_files_of_one_text_declare_two_types():
    files = {"a.ml": "type t = A", "b.ml": "type t = A", "main.ml": "let same = A.A = B.A"}
    assert faults(files) == [("", "mismatch")]


def test_a_type_keeps_its_constructors_through_a_third_file():
    files = {"a.ml": "type t = {x : int}", "b.ml": "let v = {A.x = 1}", "main.ml": "let n = B.v.x"}
    assert str(checked(files)) == "val n : int"


def test_a_module_of_the_file_s_own_is_not_looked_for():
    files = {"a.ml": "let x = Main.y", "stack.ml": "let s = Stack.create"}
    assert not faults(files | {"main.ml": "module A = struct let x = 1 end let y = A.x (* A.x *)"})
    assert not faults(files, main="stack.ml")
    circle = checked(files | {"main.ml": "let z = let module A = List in A.hd let y = A.x"})
    assert "main.ml -> a.ml -> main.ml" in circle.diagnostics[0].message


def test_what_is_fine_in_a_broken_file_stays_usable():
    broken = "let good = 1 let bad = 1 + true type t = [`A] let pair x = (x, bad)"
    uses = 'let a = Util.good let b = Util.bad ^ "" let c (x : Util.t) = 1 let d = Util.good ^ b'
    files = {"util.ml": broken, "main.ml": uses}
    assert faults(files) == [("util.ml", "mismatch"), ("util.ml", "unsupported"), ("", "mismatch")]
    assert [name for name, _ in checked(files).bindings] == ["a", "b", "c"]


def test_use_brings_a_file_s_phrases_in_and_keeps_its_errors_its_own():
    files = {"lib/h.ml": '#use "i.ml";; let twice = base * two', "lib/i.ml": "let two = 2"}
    main = {"main.ml": 'let base = 1;; #use "lib/h.ml";;\n#mod_use "lib/i.ml";; twice + I.two'}
    assert str(checked(files | main).type) == "int" and not faults(files | main)
    assert faults(files | {"main.ml": '#use "lib/h.ml";; twice, two'}) == [("lib/h.ml", "unbound")]
    assert faults({"main.ml": '#use "none.ml";; x'}) == [("", "unreadable")]
    assert faults({"main.ml": '#use "main.ml";;'}) == [("", "require")]


def test_a_long_chain_of_files_is_read_once_each():
    files = {f"m{i}.ml": f"let v = M{i + 1}.v + M{i + 2}.v" for i in range(1200)}
    files |= {"m1200.ml": "let v = 1", "m1201.ml": "let v = 1", "unused.ml": "("}
    reads = Counter()

    def load(path):
        reads[path] += 1
        return "\n".join(files) if path == "./" else files[path]

    assert str(hm.infer(parse(files["m0.ml"], file="m0.ml", load=load))) == "val v : int"
    assert {reads[name] for name in files if name not in ("m0.ml", "unused.ml")} == {1}
    assert not reads["unused.ml"]


DUNE = {
    "dune-project": "",
    "one/dune": "(library (name one) (libraries flat re.perl)) ; (wrapped false)",
    "one/util.ml": 'let n = Base_value.n let () = print_string "loaded "',
    "two/dune": "(library (name two) (public_name the-two))",
    "two/util.ml": 'exception Stop let n = "two"',
    "flat/dune": "(library (name flat) (wrapped false))",
    "flat/base_value.ml": "let n = 1",
    "bin/dune": "(executable (name main)\n (libraries one the-two my-lib))",
    "bin/main.ml": "open One let both = Util.n + Base_value.n, Two.Util.n, One.Util.n;; both",
}


def test_dune_s_libraries_are_found_from_any_folder(tmp_path):
    write(tmp_path, DUNE)
    for cwd, file in ((tmp_path, "bin/main.ml"), (tmp_path / "bin", "main.ml")):
        (report,) = reports("run", file, cwd=cwd)
        assert (report["value"], report["output"]) == ('(2, "two", 1)', "loaded ")
    write(tmp_path, {"bin/other.ml": "let a = My_lib.x let b = Util.n"})
    (report,) = reports("infer", "bin/other.ml", cwd=tmp_path)
    assert [d["code"] for d in report["diagnostics"]] == ["unchecked", "unbound"]


@pytest.mark.parametrize("name", ["infer", "run", "explain", "compare"])
def test_every_command_takes_folders_and_unchecked_modules(name, tmp_path):
    write(tmp_path, {f"lib/{file}": text for file, text in PILE.items()})
    write(tmp_path, {"main.ml": "let secret = 2 open Pile let f () = Mine.x;; size empty + secret"})
    flags = "-I", "lib", "--unchecked-module", "Mine"
    done = command(name, "main.ml", *flags, cwd=tmp_path)
    assert done.returncode == 0 and "int" in done.stdout and "not defined" not in done.stdout
    assert name != "run" or done.stdout.endswith("2 : int\n")
    without = command(name, "main.ml", cwd=tmp_path)
    assert "not defined" in without.stdout + without.stderr


@pytest.mark.parametrize(
    "files",
    [
        {"main.ml": "let n = let open Graphics in size_x ()"},
        {"main.ml": "let n = Big.n", "big.ml": "let n = Z.one"},
        {"main.ml": "let n = Big.n", "big.ml": "let n = Z.one", "big.mli": "val n : int"},
    ],
)
def test_a_run_that_reaches_an_unchecked_name_does_not_call_it_undefined(files, tmp_path):
    (report,) = reports("run", "main.ml", cwd=write(tmp_path, files))
    assert report["diagnostics"][-1]["code"] == "unsupported"


def test_a_used_file_finds_the_modules_beside_itself(tmp_path):
    write(tmp_path, {"lib/one.ml": "let n = 1", "lib/two.ml": "let n = One.n + 1"})
    (report,) = reports("run", "-e", '#use "lib/two.ml";; n', cwd=tmp_path)
    assert report["value"] == "2"


def test_a_run_checks_the_implementations_too(tmp_path):
    write(tmp_path, PILE | {"pile.ml": "let empty = 1", "main.ml": "Pile.size Pile.empty"})
    assert command("infer", "main.ml", cwd=tmp_path).returncode == 0
    assert "pile.ml:1:1: error[signature]" in command("run", "main.ml", cwd=tmp_path).stderr


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_error_is_reported_once_in_its_own_file(jobs, tmp_path):
    users = {f"user{i}.ml": "let n = Util.good" for i in range(8)}
    write(tmp_path, users | {"util.ml": "let good = 1\nlet bad = 1 + true"})
    for inputs in (["."], users):
        done = command("infer", "-j", jobs, *inputs, cwd=tmp_path)
        assert done.returncode == 1 and done.stderr.count("error[") == 1
        assert "util.ml:2:" in done.stderr and "let bad = 1 + true" in done.stderr
    assert [r["file"] for r in reports("infer", ".", cwd=tmp_path) if not r["ok"]] == ["./util.ml"]
    assert reports("infer", "user0.ml", cwd=tmp_path)[0]["diagnostics"][0]["file"] == "util.ml"


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("let n = Graphics.size_x () + 1", "val n : int"),
        ("let w = Graphics.size_x ()", "val w : ?"),
        ("let f x = Graphics.g x + 1 let g y = f y", "val g : ? -> int"),
        ("let f x = Graphics.g x let id x = x", "val id : 'a -> 'a"),
        ("open Graphics let f s = match s.key with Up n -> n + 1 | Down -> 0", "val f : ? -> int"),
        ("type t = A of Graphics.color let a = A 1 let f (x : _ Lwt.t) = 1", "Lwt.t -> int"),
        ("module G = Graph.Make (Int) module M = struct let f x = G.h x end", "f : ? -> ? end"),
        ("open Base let l = List.map [1] ~f:succ;; l", "- : ?"),
    ],
)
def test_a_type_that_rests_on_an_unchecked_name_says_so(text, last):
    assert typed(text, "ml").endswith(last)
    assert {d.code for d in hm.infer(parse(text, "ml")).diagnostics} == {"unchecked"}


def test_an_unchecked_module_hides_no_other_mistake():
    assert [d.code for d in errors("let () = Graphics.f (1 + true)")] == ["mismatch"]
    assert [d.code for d in errors("let a = Graphics.f let b = c")] == ["unbound"]
    assert [d.code for d in errors("open Graphics let n = Lsit.length []")] == ["unbound"]
    assert [d.code for d in errors("let n = Grapihcs.f")] == ["unbound"]
    assert faults({"main.ml": "let a = Lexer.a, Lexer.b", "lexer.mll": ""}) == [("", "unchecked")]


def test_an_edit_that_uses_a_new_file_finds_it():
    files = PILE | {"main.ml": "let a = 1\nlet b = 2\n"}
    document = hm.Document(parse(files["main.ml"], file="main.ml", load=files.__getitem__))
    document = document.change("let a = 1\nlet b = Pile.empty\n")
    assert str(document.result).endswith("val b : 'a Pile.t")
    document = document.change("let a = 2\nlet b = Pile.empty\n")
    assert document.inferred == 1 and not document.diagnostics


def test_the_editor_follows_unsaved_files(tmp_path):
    write(tmp_path, {"util.ml": "let n = 1"})
    client = Client()
    assert client.open(f"{tmp_path}/main.ml"[1:], "let m = Util.n + 1") == []
    version = client.version
    assert client.open(f"{tmp_path}/util.ml"[1:], "let n = true") == []
    client.version, util_version = version, client.version
    assert [error["code"] for error in client.diagnostics()] == ["mismatch"]
    client.change(0, 8, 12, "2")
    assert client.version > util_version
    client.version = version
    assert client.diagnostics() == []
    assert client.close() == 0


def test_the_prompt_loads_a_file_with_those_that_it_uses(tmp_path):
    write(tmp_path, PILE | {"main.ml": "let p = Pile.push 1 Pile.empty", "h.ml": "let two = 2"})
    typed_in = ':load main.ml\n#use "h.ml";;\nPile.size p + two;;\n'
    assert "3 : int" in command("repl", "--syntax", "ml", stdin=typed_in, cwd=tmp_path).stdout


def generated(seed):
    """Three files with the same few names, of which some have an interface."""
    chance, files = random.Random(seed), {}
    for index, name in enumerate("abc"):
        earlier = [each.upper() for each in "abc"[:index]]
        own = chance.choice(generate_modules.DEFINITIONS + [f"type t = {m}.t" for m in earlier])
        uses = [
            template.replace("M", chance.choice(earlier)).replace("N", chance.choice(earlier))
            for template in chance.sample(USES, 2 if earlier else 0)
        ]
        files[f"{name}.ml"] = "\n".join([own, "let v : t = Obj.magic 0", *uses])
        if chance.random() < 0.4:
            shown = chance.choice([own, own, "type t", chance.choice(generate_modules.DEFINITIONS)])
            files[f"{name}.mli"] = f"{shown} val v : t"
    return files


USES = [
    "open M",
    "let w = M.v",
    "let w = [M.v]",
    "let e = M.v = N.v",
    "let s = [v; M.v]",
    "let k = (A : M.t)",
    "module L = M",
    "let g (x : M.t) = x",
]


@needs("ocamlc")
def test_generated_projects_agree_with_ocamlc(tmp_path):
    verdicts = []
    for seed in range(150):
        files = generated(seed)
        folder = write(tmp_path / str(seed), files)
        order = sorted(files, key=lambda name: (name[0], not name.endswith("i")))
        theirs = subprocess.run(
            ["ocamlc", "-w", "-a", "-c", *order], cwd=folder, capture_output=True
        )
        ours = not any(d.severity == "error" for f in files for d in checked(files, f).diagnostics)
        assert ours == (theirs.returncode == 0), (files, theirs.stderr)
        verdicts.append(ours)
    assert 25 < sum(verdicts) < 125


@pytest.mark.parametrize(
    "main",
    [
        "open (* for push *) Pile",
        'open[@warning "-33"] Pile',
        "module P = (* short *)\n  Pile",
        "module F = functor (X : sig end) -> Pile",
    ],
)
def test_a_module_is_found_wherever_its_only_mention_stands(main):
    assert not faults(PILE | {"main.ml": main})
