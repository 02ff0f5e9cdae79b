import subprocess
import sys

from tests.helpers import ENVIRONMENT, ROOT


def test_each_function_is_specialized_for_its_uses():
    script = [sys.executable, ROOT / "examples/overloading.py"]
    lines = subprocess.check_output(script, env=ENVIRONMENT, encoding="utf-8").split("\n")
    assert {
        "main.double : Num 'a => 'a -> 'a",
        "main:9:20: error[hole]: this hole needs `float`",
        "main.double<int -> int> = λx. Num_int.+(x, x)",
        "shapes.square<float -> float> = λx. Num_float.*(x, x)",
        "main.same<int list -> int list -> bool> = λa. λb. Eq_list(Eq_int).==(a, b)",
    } <= set(lines)
