"""The language server after one edit, its memory over many, and folders of small files."""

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


def _fastest(*command: str, given: str = "") -> float:
    def once() -> float:
        start = time.perf_counter()
        subprocess.run(command, input=given.encode(), capture_output=True, check=True)
        return time.perf_counter() - start

    return min(once() for _ in range(3))


def _latency(client: Client, line: int, texts: tuple[str, str], errors: int) -> float:
    """The median time to the diagnostics, as a line is changed to the second text and back."""
    times = []
    for old, new, wanted in [(*texts, errors), (*texts[::-1], 0)] * 7:
        start = time.perf_counter()
        client.change(line, 0, len(old), new)
        assert sum(d["severity"] == 1 for d in client.diagnostics()) == wanted
        times.append(time.perf_counter() - start)
    return median(times[::2])


def _resident(client: Client) -> str:
    status = Path(f"/proc/{client.process.pid}/status").read_text("ascii")
    return f"{int(re.findall(r'VmRSS:.*?([0-9]+)', status)[0]) / 1024:.0f} MB"


def against_ocaml(folder: Path, row: Callable[..., None]) -> None:
    def compared(name: str, ours: float, theirs: float) -> None:
        row(name, f"{ours:.3f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}x")

    half, own = workloads.coursework(360, True), "let middle n = n + 1"
    text = f"{half}\n{own}\n{half}\nlet last = middle 1\n"
    (file := folder / "edited.ml").write_text(text, "utf-8")
    theirs = _fastest("ocamlc", "-w", "-a", "-stop-after", "typing", "-c", str(file))
    client, line = Client(), half.count("\n") + 1
    client.open("edited.ml", text)
    for what, new, errors in (
        ("keeps the type", "let middle n = n + 2", 0),
        ("changes the type", "let middle n = [n + 1]", 0),
        ("is a type error", "let middle n = n + 1.", 1),
        ("is a syntax error", "let middle n = n + )", 1),
    ):
        name = f"an edit in {text.count(chr(10)):,} lines that {what}"
        compared(name, _latency(client, line, (own, new), errors), theirs)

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

    times = {}
    for size in (50, 500):
        (root := folder / f"project{size}").mkdir()
        for name, source in (files := workloads.project(size)).items():
            (root / name).write_text(source, "utf-8")
        times[size] = _fastest(str(Path(sys.executable).with_name("hm")), "infer", str(root))
    in_order = [str(root / name) for name in files]
    theirs = _fastest("ocamlc", "-w", "-a", "-I", str(root), "-c", *in_order)
    compared("a project of 500 files", times[500], theirs)
    row("that project, against one of 50", "", "", f"{times[500] / times[50]:.1f}x")


if __name__ == "__main__":
    import tempfile

    with tempfile.TemporaryDirectory() as temporary:
        against_ocaml(Path(temporary), print)
