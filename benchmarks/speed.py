"""Time `hm infer` against OCaml's type checker, each as a whole process.

usage: python -m benchmarks.speed [FILE.ml ...]
"""

from __future__ import annotations

import compileall
import shutil
import subprocess
import sys
import tempfile
import time
from collections import deque
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import hm
import parser
from benchmarks import editing, workloads
from parser.front_end import Setting

HM = [str(Path(sys.executable).with_name("hm")), "infer"]
OCAMLC = ["ocamlc", "-w", "-a", "-stop-after", "typing", "-c"]
IMPORTS = [sys.executable, "-c", "import typer, pyrsistent, ply.yacc, ply.lex"]
MISTAKEN = ".mistaken.ml"  # ends the name of a program that must be rejected
ROUNDS = 5
SETTLING = 60  # seconds of rounds, for a ratio that has a floor
FLOORED = (workloads.helpers, workloads.scopes)
PATIENCE = 60  # seconds of processor time


class Cost(NamedTuple):
    seconds: float
    megabytes: float


# A child's peak memory starts from its parent's size, so a small process launches each command.
_LAUNCHER = f"""
import os, resource, sys, time
most = resource.getrlimit(resource.RLIMIT_STACK)[1]
resource.setrlimit(resource.RLIMIT_STACK, (most, most))  # OCaml needs it for deep programs
resource.setrlimit(resource.RLIMIT_CPU, ({PATIENCE}, {PATIENCE}))
quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(os.waitstatus_to_exitcode(status), time.perf_counter() - start, usage.ru_maxrss / 1024)
"""


def once(command: list[str]) -> Cost | None:
    """What one run costs, or `None` if it ends with the wrong status or takes too long."""
    printed = subprocess.check_output([sys.executable, "-S", "-c", _LAUNCHER, *command])
    status, seconds, megabytes = map(float, printed.split())
    return Cost(seconds, megabytes) if status == command[-1].endswith(MISTAKEN) else None


def typical(*commands: list[str], seconds: float = 0) -> list[Cost | None]:
    """Each command's median run. They take turns, so that a busy spell slows them all.

    The fastest run would favour the shorter command, which more often fits in a quiet spell.
    """
    end = time.monotonic() + seconds
    runs = [[once(command)] for command in commands]
    while len(runs[0]) < ROUNDS or (time.monotonic() < end and all(c[0] for c in runs)):
        for command, costs in zip(commands, runs):
            costs.append(costs[0] and once(command))
    return [sorted(filter(None, costs))[len(costs) // 2] if all(costs) else None for costs in runs]


def phases(file: Path) -> str:
    """The shares of lexing, parsing and inference."""
    text = parser.decode(file.read_bytes())
    front = import_module("parser.ml").FRONT_END
    front.prelude()
    with hm.collector_paused():
        start = time.perf_counter()
        deque(front.tokens("PROGRAM", text, Setting()), maxlen=0)
        lexed = time.perf_counter()
        program = parser.parse(text, "ml")
        parsed = time.perf_counter()
        hm.infer(program)
        spent = lexed - start, (parsed - lexed) - (lexed - start), time.perf_counter() - parsed
    return " / ".join(f"{seconds / sum(spent):.0%}" for seconds in spent)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def ratios(ours: Cost | None, theirs: Cost | None) -> list[str]:
    return [f"{a / b:.2f}x" for a, b in zip(ours, theirs)] if ours and theirs else ["-", "-"]


def against_ocaml(name: str, file: Path, seconds: float) -> None:
    ours, theirs = typical([*HM, str(file)], [*OCAMLC, str(file)], seconds=seconds)
    split = phases(file) if ours else "-"
    row(
        name,
        *[f"{cost.seconds:.2f} s" if cost else "fails" for cost in (ours, theirs)],
        *ratios(ours, theirs),
        split,
    )


def compile_hm() -> None:
    """As an install does. Where Python writes no bytecode, each run would compile hm again."""
    root = Path(hm.__file__).parent.parent
    compileall.compile_file(root / "cli.py", quiet=1)
    for package in ("hm", "parser"):
        compileall.compile_dir(root / package, quiet=1)


def main(folder: Path, files: list[str]) -> None:
    def written(workload: workloads.Workload, size: int, syntax: str = "ml") -> Path:
        file = folder / f"{workload.__name__}{size}.{syntax}"
        file.write_text(workload(size, syntax == "ml"), encoding="utf-8")
        return file

    heading("workload", "hm", "ocamlc", "time", "memory", "lexing / parsing / inference")
    for index, name in enumerate(files):
        against_ocaml(
            Path(name).name, Path(shutil.copy(name, folder / f"given{index}.ml")), SETTLING
        )
    for workload, size in workloads.SIZES.items():
        seconds = SETTLING if workload in FLOORED else 0
        against_ocaml(f"{workload.__name__} {size}", written(workload, size), seconds)

    heading("ten times the size", "ML time", "ML memory", "EOPL time", "EOPL memory")
    for workload, size in workloads.SIZES.items():
        cells = []
        for syntax in ("ml",) if workload in workloads.ML_ONLY else ("ml", "eopl"):
            cells += ratios(
                *typical(*[[*HM, str(written(workload, n, syntax))] for n in (size, size // 10)])
            )
        row(f"{workload.__name__} {size // 10} to {size}", *[*cells, "", ""][:4])

    others = {workloads.interpreters: "rkt", workloads.phrases: "f", workloads.homework: "sml"}
    for make, extension in others.items():
        for size in (200, 2000):
            (folder / f"{size}.{extension}").write_text(make(size), encoding="utf-8")
        costs = typical(*[[*HM, str(folder / f"{size}.{extension}")] for size in (2000, 200)])
        row(f"{make.__name__} 200 to 2000 (.{extension})", *ratios(*costs), "", "")

    heading("a mistake on the last line", "time against the clean file")
    for workload, size, last in (
        (workloads.coursework, 750, "let bad = sum0 [1] 2"),
        (workloads.helpers, 10_000, " 1"),
    ):
        clean = written(workload, size)
        mistaken = clean.with_suffix(MISTAKEN)
        mistaken.write_text(clean.read_text("utf-8") + last, encoding="utf-8")
        row(
            f"{workload.__name__} {size}",
            ratios(*typical([*HM, str(mistaken)], [*HM, str(clean)]))[0],
        )

    heading("while editing, and on many files", "hm", "ocamlc", "ratio")
    editing.against_ocaml(folder, row)

    heading("hm alone", "ML", "EOPL")
    costs = typical(
        *[[*HM, str(written(workloads.doubling, 15, syntax))] for syntax in ("ml", "eopl")]
    )
    row("doubling 15", *[f"{cost.seconds:.2f} s" if cost else "fails" for cost in costs])
    *lines, imports = typical(
        [*HM, "-e", "let id x = x"], [*HM, "-e", "proc (x) x"], IMPORTS, seconds=SETTLING
    )
    row(
        "one line, against importing the dependencies",
        *[ratios(line, imports)[0] for line in lines],
    )


if __name__ == "__main__":
    if shutil.which("ocamlc") is None:
        sys.exit("the benchmark compares with ocamlc, which is not installed")
    compile_hm()
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary), sys.argv[1:])
