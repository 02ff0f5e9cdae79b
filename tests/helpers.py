import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import hm
from parser import parse

ROOT = Path(__file__).parent.parent
HM = str(Path(sys.executable).with_name("hm"))
ENVIRONMENT = {**os.environ, "COLUMNS": "100", "PYTHONIOENCODING": "utf-8"}


def needs(*programs):
    """Skip a test where a program is missing, except in CI, which installs them all."""
    missing = [name for name in programs if shutil.which(name) is None]
    skip = bool(missing) and not os.environ.get("CI")
    return pytest.mark.skipif(skip, reason=f"{' and '.join(missing)} is not installed")


def heed_ctrl_c():
    """A test run started in the background would pass on to its children that SIGINT is ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def command(*arguments, stdin="", cwd=ROOT, **variables):
    return subprocess.run(
        [HM, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=ENVIRONMENT | variables,
        timeout=120,
    )


def reports(*arguments, **options):
    return [
        json.loads(line) for line in command(*arguments, "--json", **options).stdout.splitlines()
    ]


def typed(text, syntax=None, **options):
    return str(hm.infer(parse(text, syntax), **options))


def errors(text, syntax=None, **options):
    with pytest.raises(hm.Error) as caught:
        hm.infer(parse(text, syntax), **options)
    return [d for d in caught.value.diagnostics if d.severity == "error"]


def accepted(program, mode, **options):
    """The result, or `None` for a type error. It does not search for the mistake."""
    try:
        return hm.infer(program, mode=mode, limits=hm.Limits(blame_work=0), **options)
    except hm.TypeCheckError:
        return None


def at(text, span):
    assert span.line == span.end_line
    return text.split("\n")[span.line - 1][span.column - 1 : span.end_column - 1]
