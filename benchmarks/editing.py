"""The language server key by key, its memory over many, and folders of small files."""

from __future__ import annotations

import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from benchmarks import workloads
from benchmarks.client import Client
from hm.terminal.workers import cores

EDITS = 10_000
FILES = 400
_PLACES = {  # each with the comment that marks it in the workload, and its margin
    "at the top level": ("top", ""),
    "in a structure": ("structure", "  "),
    "in a functor": ("functor", "  "),
}
_TYPED = (
    "let rec count xs = match xs with [] -> 0 | _ :: rest -> 1 + count rest",
    "let mean xs =\n  let total = List.fold_left (+.) 0. xs in\n  total /. float (List.length xs)",
    'let greet name = "hello, " ^ name',
)


def _fastest(*command: str, given: str = "") -> float:
    def once() -> float:
        start = time.perf_counter()
        subprocess.run(command, input=given.encode(), capture_output=True, check=True)
        return time.perf_counter() - start

    return min(once() for _ in range(3))


def _keys(client: Client, line: int, margin: str, definition: str) -> list[float]:
    """The time from each key to its diagnostics, as a definition is typed before a line."""
    times, row, column = [], line, 0
    client.change(line, 0, 0, "\n")
    client.diagnostics()
    for key in [margin, *definition]:
        start, key = time.perf_counter(), key + margin * (key == "\n")
        client.change(row, column, column, key)
        found = client.diagnostics()
        times.append(time.perf_counter() - start)
        row, column = (row + 1, len(margin)) if key[:1] == "\n" else (row, column + len(key))
    assert not any(each["severity"] == 1 for each in found)
    client.change(line, 0, 0, "", row + 1)
    client.diagnostics()
    return times


def _resident(client: Client) -> str:
    status = Path(f"/proc/{client.process.pid}/status").read_text("ascii")
    return f"{int(re.findall(r'VmRSS:.*?([0-9]+)', status)[0]) / 1024:.0f} MB"


def against_ocaml(folder: Path, row: Callable[..., None]) -> None:
    def compared(name: str, ours: float, theirs: float) -> None:
        row(name, f"{ours:.3f} s", f"{theirs:.3f} s", f"{ours / theirs:.2f}x")

    for size in (6, 200):
        text, client = workloads.library(size), Client()
        (file := folder / "edited.ml").write_text(text, "utf-8")
        theirs = _fastest("ocamlc", "-w", "-a", "-stop-after", "typing", "-c", str(file))
        client.open("edited.ml", text)
        for place, (mark, margin) in _PLACES.items():
            line = text.count("\n", 0, text.index(f"(* {mark} {size // 2} *)"))
            times = [each for typed in _TYPED for each in _keys(client, line, margin, typed)]
            name = f"{text.count(chr(10)):,} lines, {place}"
            compared(f"{name}: the median key", median(times), theirs)
            compared(f"{name}: the worst key", max(times), theirs)
        client.close()

    client = Client()
    client.open("small.ml", f"let middle n = n + 0000\n{workloads.coursework(10, True)}")
    sizes = []
    for number in range(EDITS):
        client.change(0, 17, 23, f"{'+^'[number % 10 == 0]} {number:04}")
        client.diagnostics()
        if number + 1 in (EDITS // 10, EDITS):
            sizes.append(_resident(client))
    client.close()
    row(f"the server after {EDITS // 10:,} edits, and {EDITS:,}", ", ".join(sizes), "", "")

    (many := folder / "many").mkdir()
    for number in range(FILES):
        (many / f"m{number}.ml").write_text(workloads.coursework(1 + number % 2, True), "utf-8")
    names = "\0".join(map(str, many.iterdir()))
    compared(
        f"a folder of {FILES} files, on {cores()} cores",
        _fastest(str(Path(sys.executable).with_name("hm")), "infer", str(many)),
        _fastest("xargs", "-0", "-n1", f"-P{cores()}", "ocamlc", "-w", "-a", "-i", given=names),
    )

    seconds = {}
    for size in (50, 500):
        (root := folder / f"project{size}").mkdir()
        for name, source in (files := workloads.project(size)).items():
            (root / name).write_text(source, "utf-8")
        seconds[size] = _fastest(str(Path(sys.executable).with_name("hm")), "infer", str(root))
    in_order = [str(root / name) for name in files]
    theirs = _fastest("ocamlc", "-w", "-a", "-I", str(root), "-c", *in_order)
    compared("a project of 500 files", seconds[500], theirs)
    row("that project, against one of 50", "", "", f"{seconds[500] / seconds[50]:.1f}x")


if __name__ == "__main__":
    import tempfile

    with tempfile.TemporaryDirectory() as temporary:
        against_ocaml(Path(temporary), print)
