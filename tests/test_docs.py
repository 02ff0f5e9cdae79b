"""The manual's samples, run. UPDATE=1 rewrites the output of its commands, for you to read."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import ENVIRONMENT, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(\$ .*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)", re.MULTILINE)
BIN = Path(sys.executable).parent
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def shell(script, folder):
    environment = ENVIRONMENT | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(
        ["sh", "-c", script],
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


@each_page
def test_commands_print_what_is_shown(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")

    def rerun(command):
        return command[1] + shell(re.sub(r"(?m)^[$>] ", "", command[1]), tmp_path).stdout

    def block(found):
        return (
            f"```console\n{COMMAND.sub(rerun, found[2])}```" if found[1] == "console" else found[0]
        )

    fresh = BLOCK.sub(block, page.read_text("utf-8"))
    if os.environ.get("UPDATE"):
        page.write_text(fresh, "utf-8")
    assert fresh == page.read_text("utf-8")


@each_page
def test_python_prints_what_is_shown(page):
    blocks = BLOCK.findall(page.read_text("utf-8"))
    assert {language for language, _ in blocks} <= {"console", "pycon", "sh", "text"}
    session = "\n".join(text for language, text in blocks if language == "pycon")
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(test).failed == 0


def test_the_package_has_the_manual_s_lessons():
    page, copy = ROOT / "docs/lessons.md", ROOT / "parser/lessons.md"
    if os.environ.get("UPDATE"):
        shutil.copy(page, copy)
    assert copy.read_text("utf-8") == page.read_text("utf-8")


LESSONS = dict(
    re.findall(r"(?ms)^## (\S+)\n(.*?)(?=^## |\Z)", (ROOT / "docs/lessons.md").read_text("utf-8"))
)


def test_each_code_has_a_lesson():
    table = (ROOT / "docs/errors.md").read_text("utf-8").partition("## Codes")[2].partition("##")[0]
    codes = {
        code
        for row in re.findall(r"(?m)^\| (`.*?) \|", table)
        for code in re.findall("`(.+?)`", row)
    }
    assert codes == set(LESSONS)


@pytest.mark.parametrize("code", sorted(set(LESSONS) - {"internal"}))
def test_a_lesson_s_example_fails_with_its_code_and_its_cure_does_not(code):
    blocks = BLOCK.findall(LESSONS[code])
    assert blocks
    for (language, failing), (_, cured) in zip(blocks[::2], blocks[1::2], strict=True):
        assert (f"[{code}]" if language == "console" else "TypeCheckError") in failing
        assert not re.search(r"(error|warning)\[|Traceback", cured)


def test_the_command_prints_a_lesson(tmp_path):
    printed = shell("hm infer --explain infinite-type", tmp_path)
    assert printed.returncode == 0
    assert printed.stdout.split() == re.sub("```.*", "", LESSONS["infinite-type"]).split()
    for wrong in ("nonsense", "mismatch -e 1"):
        refused = shell(f"hm infer --explain {wrong}", tmp_path)
        assert refused.returncode == 2 and "--explain" in refused.stdout


@each_page
def test_links_and_make_targets_exist(page):
    text = page.read_text("utf-8")
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    for target in re.findall(r"(?m)(?:^|`)make (\w+)", text):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text(), target


def test_make_demo():
    done = shell(f"make --old-file={BIN.parent}/installed demo VENV={BIN.parent}", ROOT)
    assert done.returncode == 0, done.stdout
    assert (
        "val sort : 'a list -> 'a list" in done.stdout and "error[not-polymorphic]" in done.stdout
    )
