"""Exercise sheets, typeset tables, and notebooks."""

import html
import re
import subprocess

import nbformat
import pytest
from nbclient import NotebookClient

import hm
from parser import parse
from tests.generate import Generator
from tests.helpers import ROOT, command, needs

EVERYTHING = [a for task in ("type", "derivation", "constraints", "modes") for a in ("--ask", task)]
HOSTILE = r'let s = "\\input{x} $ & % # ^ _ ~ </pre><b id=x>"'


def typeset(folder, *arguments):
    (folder / "sheet.tex").write_text(command(*arguments).stdout, "utf-8")
    call = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "sheet.tex"]
    log = subprocess.run(call, cwd=folder, capture_output=True, text=True, errors="replace").stdout
    assert "Output written" in log and not re.search(r"Overfull \\hbox \(\d\d", log), log[-1500:]
    return subprocess.check_output(
        ["pdftotext", "-layout", "sheet.pdf", "-"], cwd=folder, text=True
    )


@needs("pdflatex", "pdftotext")
def test_a_sheet_and_its_answers_are_typeset_apart(tmp_path):
    arguments = ["sheet", ROOT / "examples/exercises.ml", *EVERYTHING]
    exercises, answers = (
        typeset(tmp_path, *arguments, "--part", p) for p in ("exercises", "answers")
    )
    for text in (exercises, answers):
        assert re.findall(r"Exercise (\d)", text) == list("1234")
    for words in ("val twice", "CT-App", "These equations conflict", "accepts", "bool"):
        assert words in answers and words not in exercises.replace("mode accepts", "")
    assert "\fType inference: answers" in re.sub(r"\f\s+", "\f", typeset(tmp_path, *arguments))


@needs("pdflatex", "pdftotext")
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["sheet", "-e", HOSTILE, "--title", r"\bye & 100%", *EVERYTHING], "</pre><bid=x>"),
        (["explain", "--format", "latex", "--show", "steps", "-e", "fun f -> f f"], "occurscheck"),
        (["explain", "--format", "latex", "--show", "constraints", "-e", "λf. f 0;"], "CT-App"),
        (["unify", "--latex", "Maybe α ~ Maybe [b]"], "Maybe[b]"),
    ],
)
def test_tables_are_typeset(tmp_path, arguments, words):
    assert words in "".join(typeset(tmp_path, *arguments).split())


@pytest.mark.parametrize("name", ["map.eopl", "terms.f", "queue.sml", "tree.ml"])
def test_every_syntax_makes_a_page(name):
    done = command("sheet", ROOT / "examples" / name, "--format", "html", *EVERYTHING)
    assert done.returncode == 0 and done.stdout.count("<h2>Exercise 1</h2>") == 2


def test_text_stays_text_on_a_page():
    page = command(
        "sheet", "-e", HOSTILE, "--title", "<b id=x>", "--format", "html", *EVERYTHING
    ).stdout
    assert "<b id" not in page and html.escape(HOSTILE) in page


def test_constraints_are_sound_and_a_conflict_is_minimal():
    def has_solution(equations):
        try:
            return hm.solve(equations) is not None
        except hm.UnificationError:
            return False

    def collected(d):
        return [*d.constraints, *[each for premise in d.premises for each in collected(premise)]]

    conflicts = solved = 0
    for seed in range(200):
        program = parse(str(Generator(seed, "eopl", False).program()), "eopl")
        shown = hm.explain(program, algorithm="constraints", mode="mono")
        if equations := [equation for _, equation in shown.conflict()]:
            conflicts += 1
            assert shown.diagnostics and not has_solution(equations)
            assert all(
                has_solution(equations[:i] + equations[i + 1 :]) for i in range(len(equations))
            )
        elif not shown.diagnostics:
            solved += 1
            (proof,) = shown.with_constraints().proofs
            assert hm.equivalent(
                hm.solve(collected(proof))(proof.type), hm.infer(program, mode="mono").type
            )
    assert conflicts > 20 and solved > 20


def test_a_notebook():
    cells = [
        "%load_ext hm\nimport hm\nfrom parser import parse",
        "%%hm\nlet twice f x = f (f x)",
        "%%hm --mode relaxed\nlet n = twice succ 1",
        '%%hm\nlet s = "<b id=x>" + n',
        "%%hm --explain\nfun x -> x",
        'hm.infer(parse("fun x -> x x"))',
        "%%hm --mode none\n1",
    ]
    book = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    NotebookClient(book, allow_errors=True, timeout=120, kernel_name="python3").execute()
    _, twice, n, wrong, steps, raised, option = ([*cell.outputs, None][0] for cell in book.cells)
    assert "val twice" in twice.data["text/html"] and "val n : int" in n.data["text/html"]
    assert "<mark>&quot;&lt;b id=x&gt;&quot;</mark>" in wrong.data["text/html"]
    assert "<iframe" in steps.data["text/html"] and "stepper" in steps.data["text/html"]
    assert "infinite-type" in raised.traceback[0] and len(raised.traceback) == 1
    assert "invalid choice" in option.traceback[0]
