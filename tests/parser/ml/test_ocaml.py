"""OCaml as the judge of types, warnings and values."""

import itertools
import re
import subprocess

import pytest

import hm
from hm.evaluation.running import Runner
from parser import parse, prelude
from tests import generate_modules, generate_shared_names
from tests.generate import DECLARATIONS, Generator
from tests.helpers import ROOT, accepted, needs

pytestmark = needs("ocamlc", "ocaml")


def ocamlc(folder, text, warnings="-a"):
    (folder / "case.ml").write_text(text)
    command = ["ocamlc", "-i", "-w", warnings, "case.ml"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def signatures(text):
    """Each `val` line, with its variables numbered in order."""
    found = []
    for line in re.findall(r"^(?:val|external) (.*(?:\n .*)*)", text, re.MULTILINE):
        names = list(dict.fromkeys(re.findall(r"'\w+", line)))
        for i, name in enumerate(names):
            line = re.sub(rf"{name}\b", f"<{'weak' * name.startswith(chr(39) + '_')}{i}>", line)
        found.append("".join(line.split()))
    return found


def agreed_verdict(folder, text):
    """Whether `text` is well typed. hm and OCaml must agree on that, and on its types."""
    theirs, ours = ocamlc(folder, text), accepted(parse(text, "ml"), "relaxed")
    assert "Syntax error" not in theirs.stderr and "Unbound" not in theirs.stderr, text
    assert (ours is not None) == (theirs.returncode == 0), text + theirs.stderr
    assert signatures(str(ours or "")) == signatures(theirs.stdout), text
    return ours is not None


def test_relaxed_agrees_with_ocamlc(tmp_path):
    texts = [Generator(seed, "ml", data=True).definitions() for seed in range(400)]
    assert 40 < sum(agreed_verdict(tmp_path, text) for text in texts) < 360


def test_modules_and_shared_names_agree_with_ocamlc(tmp_path):
    verdicts = []
    for seed in range(500):
        text = generate_modules.Generator(seed).program()
        theirs, ours = ocamlc(tmp_path, text), accepted(parse(text, "ml"), "relaxed")
        assert "Syntax error" not in theirs.stderr, text
        assert (ours is not None) == (theirs.returncode == 0), text + theirs.stderr
        verdicts.append(ours is not None)
    assert 80 < sum(verdicts) < 250


def test_a_shared_name_means_what_it_does_in_ocaml(tmp_path):
    texts = [generate_shared_names.Generator(seed).program() for seed in range(400)]
    assert 150 < sum(agreed_verdict(tmp_path, text) for text in texts) < 250


def test_match_warnings_agree_with_ocamlc(tmp_path):
    plain = ["0 1", "true false", "None Some(_)", "(_,_) (0,_)", "Exit Failure(_)"]
    lines = [  # these are the matches that need no search, and their near misses
        "let _ = function " + " | ".join(f"{case} -> 0" for case in cases)
        for heads in plain
        for size in (1, 2, 3)
        for cases in itertools.product([*heads.split(), "_", "_ when true"], repeat=size)
    ]
    for seed in range(300):
        generator = Generator(seed, "ml", data=True)
        t = ("pair", generator.type(1), generator.type(2))
        cases = [generator.pattern(t)[0] for _ in range(generator.random.randint(1, 5))]
        lines.append("let _ = function " + " | ".join(f"{case} -> 0" for case in cases))
    text = DECLARATIONS + "\n".join(lines)
    said = re.findall(
        r"line (\d+),(?:.*\n){1,3}?Warning (8|11)\b", ocamlc(tmp_path, text, "-a+8+11").stderr
    )
    theirs = sorted(
        (int(line), {"8": "not-exhaustive", "11": "unreachable"}[n]) for line, n in said
    )
    assert len(theirs) > 100
    assert sorted((d.span.line, d.code) for d in hm.infer(parse(text, "ml")).diagnostics) == theirs


def test_the_prelude_has_ocamls_types(tmp_path):
    own = {"fix", "iszero", "while", "assert"}
    environment = prelude("ml")
    lines, newer = [], set()
    for file in ROOT.glob("parser/ml/library/*.mli"):
        since = file.read_text().partition("(* Since OCaml 4.14")[2]
        newer |= {(file.stem.lower(), word) for word in re.findall(r"\w+", since)}
    for name in environment:
        is_newer = (name.split(".")[0].lower(), name.split(".")[-1]) in newer
        is_apart = name.startswith(("Stdlib", "Pervasives", "OUnit2", "StdLabels"))
        if not (name in own or " " in name or is_newer or is_apart):
            value = hm.ML.definition(name, None).removeprefix("val ")
            quantified = hm.ML.show(environment[name]).replace("∀", "")
            lines.append(f"let v{len(lines)} : {quantified} = {value}")
    assert len(lines) > 1400
    checked = ocamlc(tmp_path, '[@@@alert "-all"]\n' + "\n".join(lines))
    assert checked.returncode == 0, checked.stderr


def test_the_predefined_types_and_exceptions_are_ocamls(tmp_path):
    text = """
        let constants = [Exit; Not_found; End_of_file; Division_by_zero; Out_of_memory;
          Stack_overflow; Sys_blocked_io]
        let worded a b c = [Failure a; Invalid_argument b; Sys_error c]
        let placed a b c = [Match_failure a; Assert_failure b; Undefined_recursive_module c]
        let data a b = Some a, None, [Ok a; Error b]
        let classes = [FP_normal; FP_subnormal; FP_zero; FP_infinite; FP_nan]
        let flags = [Open_rdonly; Open_wronly; Open_append; Open_creat; Open_trunc; Open_excl;
          Open_binary; Open_text; Open_nonblock]
        let abstract (a : bytes * floatarray * extension_constructor * in_channel * out_channel) = a
        let spread (a : 'a) (b : 'b) (c : 'c) (d : 'd) (e : 'e) (f : 'f) =
          ignore (fun (x : (int, bool, char, exn) format4) -> (x : ('a,'b,'c,'d,'e,'f) format6))
        let short (a : 'a) (b : 'b) (c : 'c) (d : 'd) (e : 'e) (f : 'f) =
          ignore (fun (x : (int, bool, char) format) -> (x : ('a,'b,'c,'d,'e,'f) format6))
    """
    theirs = signatures(ocamlc(tmp_path, text).stdout)
    assert len(theirs) == 9
    assert signatures(str(hm.infer(parse(text, "ml")))) == theirs


def test_values_agree_with_the_toplevel():
    text = (ROOT / "tests/library.ml").read_text()
    wide = "Format.set_margin 10000;;\n"
    session = subprocess.run(
        ["ocaml", "-noprompt", "-nopromptcont", "-w", "-a"],
        input=wide + text,
        capture_output=True,
        text=True,
    )
    theirs = re.findall(r"^- : .*? =\s(.*)", session.stdout, re.MULTILINE)[1:]
    program = parse(text, "ml")
    hm.infer(program)
    runner = Runner(program, hm.Limits())
    assert [runner.run([phrase]).text for phrase in program.phrases] == theirs


VERDICTS = (ROOT / "tests/parser/ml/verdicts.ml").read_text().strip().split("\n\n")


@pytest.mark.parametrize("text", VERDICTS, ids=range(len(VERDICTS)))
def test_records_and_modules_get_ocamls_verdict(text, tmp_path):
    """Where both accept, OCaml's own signature matching says that the types are the same."""
    theirs, program = ocamlc(tmp_path, text), parse(text, "ml")
    assert "Syntax error" not in theirs.stderr
    ours = accepted(program, "relaxed")
    assert (ours is not None) == (theirs.returncode == 0), text + theirs.stderr
    assert str(accepted(program, "relaxed", algorithm="constraints")) == str(ours)
    if ours:
        lines = "\n".join(line for line in str(ours).split("\n") if line.startswith("val"))
        assert [len(set(re.findall(r"<\w+>", s))) for s in signatures(lines)] == [
            len(set(re.findall(r"<\w+>", s))) for s in signatures(theirs.stdout)
        ]
        names = " ".join(f"let {n} = {n}" for n in re.findall(r"(?m)^val (\(.*?\)|\S+)", lines))
        wanted = re.sub(r"'_weak\d+", "unit", lines)
        check = ocamlc(tmp_path, f"{text} module _ : sig {wanted} end = struct {names} end")
        assert check.returncode == 0, check.stderr
