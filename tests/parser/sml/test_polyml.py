"""Poly/ML as the judge of types and values."""

import re
import subprocess

import hm
from hm.runtime import run
from parser import parse
from tests.generate_sml import Generator
from tests.helpers import ROOT, needs

pytestmark = needs("poly")
SETTINGS = "PolyML.Compiler.lineLength := 100000; PolyML.print_depth 1000;\n"


def poly(folder, texts):
    """For each text, the value and the type of each name, or `None` if it is refused."""
    for number, text in enumerate(texts):
        (folder / f"{number}.sml").write_text(text + ";")
    loads = "".join(f'print "@@\\n"; use "{number}.sml";\n' for number in range(len(texts)))
    said = subprocess.run(
        ["poly"], input=SETTINGS + loads, cwd=folder, capture_output=True, text=True, timeout=120
    )
    return [
        None
        if "error:" in part
        else {n: rest for n, *rest in re.findall(r"(?m)^val (?!it\b)(\S+) = (.*?): (.*)$", part)}
        for part in said.stdout.split("@@\n")[1:]
    ]


def renamed(written):
    names = list(dict.fromkeys(re.findall(r"(?<=['_])[a-z]\b", written)))
    return re.sub(r"(?<=['_])[a-z]\b", lambda name: str(names.index(name[0])), written)


def types(text):
    try:
        result = hm.infer(parse(text, "sml"), limits=hm.Limits(blame_work=0))
    except hm.Error:
        return None
    return {name: renamed(t) for name, t in result.signatures() if "." not in name}


def disagreements(texts, answers):
    """Poly/ML keeps an abbreviation such as `S.t` where hm expands it, so those are left out."""
    for text, theirs in zip(texts, answers, strict=True):
        ours = types(text)
        if ours is None or theirs is None:
            if ours is not theirs:
                yield text, ours, theirs
        elif any(ours[n] != renamed(t) for n, (_, t) in theirs.items() if ".t" not in t):
            yield text, ours, theirs


def test_generated_programs_get_the_same_types(tmp_path):
    texts = [Generator(seed).program() for seed in range(600)]
    answers = poly(tmp_path, texts)
    assert list(disagreements(texts, answers)) == []
    assert 150 < answers.count(None) < 450


def test_each_rule_gets_the_same_verdict(tmp_path):
    texts = (ROOT / "tests/parser/sml/verdicts.sml").read_text().split("\n\n")[1:]
    answers = [poly(tmp_path, [text])[0] for text in texts]
    assert list(disagreements(texts, answers)) == []
    assert 35 < answers.count(None) < 55


def test_generated_programs_compute_the_same_values(tmp_path):
    texts = [Generator(seed).program() for seed in range(600, 900)]
    compared = 0
    for text, theirs in zip(texts, poly(tmp_path, texts), strict=True):
        for name, (value, t) in (theirs or {}).items():
            if ".t" not in t and "{" not in t and "sig" not in text and "~0.0" not in value:
                assert run(hm.infer(parse(f"{text}; {name};", "sml"))).text == value, text
                compared += value != "fn"
    assert compared > 50
