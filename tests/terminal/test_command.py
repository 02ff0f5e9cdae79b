"""The command's contract, and files as people save and paste them."""

import codecs
import contextlib
import os
import pty
import signal
import subprocess
import sys

import pytest

import hm
from parser import parse
from tests.helpers import ENVIRONMENT, HM, command, errors, heed_ctrl_c, reports

ML = '(* café *)\nlet f = fun x ->\n  x - 1\nlet s = "a b"\nlet g = f true\n'
EOPL = "% café\nlet f = proc (g : (int -> int))\n  -((g 1), -2)\nin (f true)\n"
FORMS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace("  ", "\t\t").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "from a pdf": lambda text: text.replace("->", "→ ").replace("-", "−").encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("text", [ML, EOPL], ids=["ml", "eopl"])
def test_a_saved_form_gives_the_same_result(text, form):
    def outcome(source):
        with pytest.raises(hm.TypeCheckError) as caught:
            hm.infer(parse(source))
        return str(caught.value.result), [(d.code, d.span) for d in caught.value.diagnostics]

    assert outcome(FORMS[form](text)) == outcome(text)


@pytest.mark.parametrize(
    ("source", "named"),
    [
        ("let s = “a”", "U+201C, left double quotation mark"),
        ("proc （x） x", "U+FF08, fullwidth left parenthesis"),
        ("let a = 1 \u200b+ 1", "U+200B, zero width space"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>", "binary file"),
        (b"\xff\xfea\0b", "UTF-16"),
    ],
)
def test_an_ambiguous_form_is_named(source, named):
    assert named in errors(source)[0].message


def test_a_string_keeps_its_typeset_characters():
    (report,) = reports("run", "-e", 'print_string "a − b\u00a0→"')
    assert report["output"] == "a − b\u00a0→"


def test_underlines_stay_aligned():
    text = '\t("世界",\t1 + true)'
    lines = hm.render(errors(text)[0], text).split("\n")
    underline = next(line for line in lines if "^" in line)
    assert underline.index("^^^^") == lines[1].index("true") + 2  # two wide characters


def test_a_long_line_is_shown_around_the_error():
    text = "[" + "1; " * 500 + "true]"
    lines = hm.render(errors(text)[0], text).split("\n")
    marked = next(i for i, line in enumerate(lines) if "^" in line)
    assert max(map(len, lines)) < 130
    assert lines[marked].index("^") == lines[marked - 1].index("true")


def test_the_json_report():
    (report,) = reports("infer", "-e", "let twice f x = f (f x)\nlet a = 1 + true;;\n2")
    assert {key: report[key] for key in ("syntax", "mode", "ok", "type", "bindings")} == {
        "syntax": "ml",
        "mode": "poly",
        "ok": False,
        "type": "int",
        "bindings": [{"name": "twice", "type": "('a -> 'a) -> 'a -> 'a"}],
    }
    (error,) = report["diagnostics"]
    assert error.keys() == {
        "severity",
        "code",
        "message",
        "span",
        "suspects",
        "labels",
        "notes",
    } | {"fixes", "found", "expected"}
    assert error["span"] == {"line": 2, "column": 13, "end_line": 2, "end_column": 17}


def test_one_bad_file_does_not_stop_the_others(tmp_path):
    (tmp_path / "A.ML").write_text("let a = 1 in fun x -> x")
    (tmp_path / "b.eopl").write_text("let a = 1")
    (tmp_path / "folder").mkdir()
    files = ["missing.ml", "folder", "b.eopl", "A.ML"]
    found = reports("infer", *files, cwd=tmp_path)
    assert [(r["file"], r["ok"]) for r in found] == [(file, file == "A.ML") for file in files]
    assert "holds no program" in found[1]["diagnostics"][0]["message"]
    assert [command("infer", *files[i:], cwd=tmp_path).returncode for i in (0, 2, 3)] == [2, 1, 0]
    assert sorted(os.listdir(tmp_path)) == ["A.ML", "b.eopl", "folder"]


def test_results_go_to_stdout_and_diagnostics_to_stderr():
    done = command("infer", stdin="let a = 1\nlet b = a a")
    assert (done.returncode, done.stdout) == (1, "val a : int\n")
    assert done.stderr.startswith("<stdin>:2:9: error[")


@pytest.mark.parametrize(
    "arguments",
    [
        ["infer", "--mode", "no"],
        ["infer", "--algorithm", "inline", "--mode", "relaxed"],
        ["unify"],
        ["explain", "-e", "1", "-o", "/"],
        ["no"],
    ],
)
def test_a_wrong_call_exits_with_2(arguments):
    done = command(*arguments)
    assert done.returncode == 2 and done.stderr and "Traceback" not in done.stderr


def test_version_and_help():
    assert command("--version").stdout == f"hm {hm.__version__}\n"
    assert "hm infer -e 'proc (f) (f 11)'" in command("infer", "--help").stdout


def test_unify():
    assert command("unify", "X -> Y = Y -> Z", "Z = Nat").stdout == "X ↦ int\nY ↦ int\nZ ↦ int\n"
    for equation, said in (
        ("t1 = listof t1", "occurs check"),
        ("int = bool", "clash"),
        ("int = itn", "`itn`"),
    ):
        done = command("unify", equation)
        assert done.returncode == 1 and said in done.stderr


def test_an_ascii_terminal():
    done = command("explain", "--tree", "-e", 'let id x = x in id "é" 1', PYTHONIOENCODING="ascii")
    assert done.returncode == 1 and "|-" in done.stdout and "forall" in done.stdout
    assert (done.stdout + done.stderr).isascii() and "Traceback" not in done.stderr


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([HM, "infer", "-e", "1"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.stderr == b""


@pytest.mark.parametrize("redirection", [">&-", ">/dev/full"])
def test_output_that_cannot_be_written(redirection):
    done = subprocess.run(["sh", "-c", f'"$0" infer -e 1 {redirection}', HM], capture_output=True)
    assert b"Traceback" not in done.stderr
    assert (b"cannot write the output" in done.stderr) == (redirection == ">/dev/full")


def test_ctrl_c():
    text = 'prerr_endline "started"; while true do () done'
    with subprocess.Popen(
        [HM, "run", "-e", text], stderr=subprocess.PIPE, preexec_fn=heed_ctrl_c
    ) as process:
        assert process.stderr.readline() == b"started\n"
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
        assert process.wait() == 130


def on_a_terminal(*arguments, **variables):
    ours, theirs = pty.openpty()
    environment = ENVIRONMENT | {"TERM": "xterm", "NO_COLOR": ""} | variables
    with subprocess.Popen(
        [HM, *arguments], stdout=subprocess.DEVNULL, stderr=theirs, env=environment
    ):
        os.close(theirs)
        seen = b""
        with contextlib.suppress(OSError):
            while data := os.read(ours, 4096):
                seen += data
    os.close(ours)
    return seen


def test_color_is_only_for_a_terminal():
    assert b"\x1b[1;31m" in on_a_terminal("infer", "-e", "1 1")
    assert b"\x1b" not in on_a_terminal("infer", "-e", "1 1", NO_COLOR="1")
    assert "\x1b" not in command("infer", "-e", '"\x1b[31m" 1').stderr


def test_a_long_run_shows_progress(tmp_path):
    slow, quick = tmp_path / "slow.ml", tmp_path / "quick.ml"
    quick.write_text("1")
    os.mkfifo(slow)
    with subprocess.Popen(["sh", "-c", 'exec 3>"$0"; sleep 0.7; echo 1 >&3', slow]):
        assert b"1 of 2 files" in on_a_terminal("infer", slow, quick)


def test_a_folder_gives_the_same_output_on_one_core_and_on_several(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "notes.txt").write_text("not a program")
    for skipped in (".cache", "_build", "_opam"):
        (tmp_path / "sub" / skipped).mkdir()
        (tmp_path / "sub" / skipped / "copy.ml").write_text("let n = 1")
    for i in range(20):
        file = tmp_path / ("sub" if i % 2 else "") / f"{i:02}.ml"
        file.write_text(f"let () = print_int {i} let n = {i} + {'true' if i == 7 else 1}")
    for name in ("infer", "run"):
        one, several = (command(name, ".", "--jobs", jobs, cwd=tmp_path) for jobs in (1, 3))
        assert (one.stdout, one.stderr, 1) == (several.stdout, several.stderr, several.returncode)
    files = [report["file"] for report in reports("infer", ".", cwd=tmp_path)]
    assert len(files) == 20 and files == sorted(files)


@pytest.mark.parametrize(
    ("arguments", "meant"),
    [
        (["infer", "fun x -> x"], "-e 'fun x -> x'"),
        (["hw.ml", "--json"], "hm infer hw.ml --json"),
        (["fun x -> x"], "hm infer -e 'fun x -> x'"),
    ],
)
def test_a_call_that_is_nearly_right_is_put_right(arguments, meant):
    done = command(*arguments)
    assert done.returncode == 2 and meant in done.stderr


def test_each_text_is_an_input():
    assert [r["type"] for r in reports("infer", "-e", "1", "-e", "true")] == ["int", "bool"]


def test_explain_refuses_a_kind_of_file_that_it_cannot_write(tmp_path):
    done = command("explain", "-e", "1", "-o", tmp_path / "x.pdf")
    assert done.returncode == 2 and "pdflatex" in done.stderr and not list(tmp_path.iterdir())


@pytest.mark.parametrize("form", [["--tree"], ["--format", "latex"], []])
def test_explain_says_what_it_leaves_out(form):
    done = command("explain", *form, "-e", "let a = 1 + true let b = 2 let c = 3")
    assert "leave out 2 later phrases" in done.stderr


def test_explain_shows_a_format_as_it_was_read():
    shown = command("explain", "-e", 'Printf.sprintf "%d"').stdout
    assert "unify string =" not in shown and "has type (int ->" in shown


def test_the_prompt_reads_a_pipe_as_utf_8():
    done = command("repl", "--syntax", "ml", stdin="(λx. x) 1\n", PYTHONIOENCODING="latin-1")
    assert done.stdout == "1 : int\n"


@pytest.mark.parametrize("name", ["unify", "apply", "compose", "repl"])
def test_the_help_speaks_of_extensions_only_where_there_are_files(name):
    assert "extension" not in command(name, "--help").stdout


@pytest.mark.parametrize("name", ["infer", "run", "compare"])
def test_workers_that_start_from_nothing(name, tmp_path):
    """As on macOS and Windows. Each process that reads `probe.ml` leaves its number beside it."""
    for i in range(40):
        (tmp_path / f"m{i}.ml").write_text(f"let n = Probe.one + {i if i % 9 else 'true'}")
    (tmp_path / "probe.ml").write_text("let one = 1")
    (tmp_path / "parser.py").write_text("raise ImportError('the wrong parser')")
    (tmp_path / "start.py").write_text(
        "import multiprocessing, os, sys\n"
        "def note(event, arguments):\n"
        "    if event == 'open' and str(arguments[0]).endswith('probe.ml'):\n"
        "        os.makedirs(f'.read/{os.getpid()}', exist_ok=True)\n"
        "sys.addaudithook(note)\n"
        "if __name__ == '__main__':\n"
        "    from hm.__main__ import main\n"
        "    multiprocessing.set_start_method('spawn')\n"
        "    main()\n"
    )
    call = [sys.executable, "start.py", name, ".", "--jobs", "2"]
    spawned = subprocess.run(call, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True)
    alone = command(name, ".", "--jobs", 1, cwd=tmp_path)
    assert (spawned.stdout, spawned.stderr) == (alone.stdout, alone.stderr)
    assert spawned.returncode == alone.returncode and len(list(tmp_path.glob(".read/*"))) == 3
