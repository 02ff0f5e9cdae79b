"""One program under several modes."""

import pytest

from tests.helpers import command, reports


@pytest.mark.parametrize(
    ("rest", "said"),
    [
        ('print_string "noise"; (g 1, g true)', "harmless"),
        ("(g 1, g true, 1 / 0)", "ordinary failure"),
        ("(g 1, g true, while true do () done)", "settles nothing"),
    ],
)
def test_compare_says_what_the_run_showed(rest, said):
    done = command(
        "compare", "--max-steps", 999, "-e", f"let g = (fun x -> x) (fun x -> x) in {rest}"
    )
    assert done.returncode == 0
    assert said in " ".join(done.stdout.split()) and "noise" not in done.stdout


def test_compare_reports_each_mode():
    found = reports("compare", "--mode", "mono", "--mode", "poly", "-e", "let id x = x in id id")
    assert [(r["mode"], r["ok"], r["type"]) for r in found] == [
        ("mono", False, None),
        ("poly", True, "'a -> 'a"),
    ]
    inline = reports("compare", "--algorithm", "inline", "-e", "1")
    assert [r["mode"] for r in inline if not r["ok"]] == ["relaxed"]
    assert command("compare", "-e", "(").returncode == 1
