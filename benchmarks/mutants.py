"""Plant small faults in the engine's core, and count how many of them the tests notice.

usage: python -m benchmarks.mutants [COUNT [SEED]]

Cosmic Ray makes the mutants and runs the tests, on a copy of the checkout. This script picks a
sample of them, and prints each survivor. A survivor needs a new test, unless the change makes no
difference to what hm does.
"""

from __future__ import annotations

import ast
import compileall
import json
import random
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from cosmic_ray.work_db import use_db
from cosmic_ray.work_item import MutationSpec, WorkerOutcome, WorkResult

ROOT = Path(__file__).parent.parent
CORE = "hm/engine/core"
TESTS = [  # the quickest first, since a run ends at its first failure
    "tests/engine/test_generalization.py",
    "tests/engine/test_unification.py",
    "tests/engine/test_cases.py",
    "tests/engine/test_modules.py",
    "tests/parser/ml/test_labels.py::test_types",
    "tests/diagnostics/test_blame.py",
    "tests/types",
    "tests/checking/test_library.py",
    "tests/checking/test_embedding.py",
    "tests/explanation/test_explanations.py",
    "tests/base/test_limits.py::test_a_blow_up_is_refused",
]
PATIENCE = 150  # seconds, after which a mutant counts as killed by hanging


def type_hints(file: Path) -> Iterator[ast.expr]:
    """The type annotations and aliases in `file`, which never run."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if annotation := getattr(node, "annotation", None) or getattr(node, "returns", None):
            is_alias = isinstance(node, ast.AnnAssign) and ast.unparse(annotation) == "TypeAlias"
            yield getattr(node, "value", annotation) if is_alias else annotation


def sample(folder: Path, count: int, seed: int) -> None:
    """Skip all but `count` mutants. No two are at the same place, so no operator crowds out the
    others: Cosmic Ray has eleven replacements for a `+`, and one for an `and`.
    """
    idle = {file.relative_to(folder): [*type_hints(file)] for file in folder.glob("hm/**/*.py")}

    def runs(mutation: MutationSpec) -> bool:
        return not any(
            (a.lineno, a.col_offset) <= mutation.start_pos < (a.end_lineno, a.end_col_offset)
            for a in idle[mutation.module_path]
        )

    with use_db(folder / "session") as session:
        places: defaultdict[object, list[str]] = defaultdict(list)
        for item in sorted(session.work_items, key=lambda item: repr(item.mutations)):
            if runs(mutation := item.mutations[0]):
                places[mutation.module_path, mutation.start_pos].append(item.job_id)
        chance = random.Random(seed)
        chosen = {chance.choice(jobs) for jobs in chance.sample([*places.values()], count)}
        others = [item.job_id for item in session.work_items if item.job_id not in chosen]
        session.set_multiple_results(others, WorkResult(WorkerOutcome.SKIPPED))


def report(folder: Path) -> None:
    with use_db(folder / "session") as session:
        tried = [result for _, result in session.results if result.diff]
    survivors = [result for result in tried if not result.is_killed]
    for result in survivors:
        print(result.diff)
    print(f"The tests killed {len(tried) - len(survivors)} of {len(tried)} mutants.")


def main(folder: Path, count: int = 120, seed: int = 0) -> None:
    def cosmic_ray(*arguments: str) -> None:
        program = Path(sys.executable).with_name("cosmic-ray")
        subprocess.run([program, *arguments], cwd=folder, check=True)

    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "node_modules", "__py*"))
    compileall.compile_dir(folder, quiet=1)
    # With the copy first on the path, the tests and the commands that they start both import it.
    command = f"env PYTHONPATH={folder} {sys.executable} -m pytest -xq {' '.join(TESTS)}"
    (folder / "settings.toml").write_text(f"""
        [cosmic-ray]
        module-path = {json.dumps(CORE)}
        timeout = {PATIENCE}
        test-command = {json.dumps(command)}
        distributor.name = "local"
    """)
    cosmic_ray("baseline", "settings.toml")
    cosmic_ray("init", "settings.toml", "session")
    sample(folder, count, seed)
    cosmic_ray("exec", "settings.toml", "session")
    report(folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary, "hm"), *map(int, sys.argv[1:]))
