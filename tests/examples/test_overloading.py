import subprocess
import sys

from tests.helpers import ENVIRONMENT, ROOT


def test_the_example_checks_and_runs():
    script = [sys.executable, ROOT / "examples/overloading.py"]
    lines = subprocess.check_output(script, env=ENVIRONMENT, encoding="utf-8").split("\n")
    assert {
        "val double : Num 'a => 'a -> 'a",
        "val largest : (Num 'a, Ord 'a) => 'a list -> 'a",
        "main = (true, 9, 0)",
    } <= set(lines)
