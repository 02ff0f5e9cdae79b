"""Each construct and each known trap, under every algorithm. The answers are model-written."""

import json
import re

import pytest

import hm
from parser import ParseError, parse
from tests.helpers import ROOT

SYNTAXES = {"ml": "ml", "rkt": "plai", "f": "tapl", "txt": None}
CASES = [
    pytest.param(
        SYNTAXES.get(case.get("syntax", syntax), syntax), case, id=f"{syntax}-{case['id']}"
    )
    for syntax in ("eopl", "ml", "ocaml", "plai", "textbook", "edges", "sml")
    for case in map(
        json.loads, (ROOT / f"tests/cases/{syntax}.jsonl").read_text("utf-8").splitlines()
    )
]


def unnumbered(text):
    return re.sub(r"_weak\d+", "_weak", text)


@pytest.mark.parametrize("algorithm", hm.Algorithm)
@pytest.mark.parametrize(("syntax", "case"), CASES)
def test_case(syntax, case, algorithm):
    try:
        result = hm.infer(parse(case["source"], syntax), mode=case["mode"], algorithm=algorithm)
    except hm.Error as error:
        code = next(d.code for d in error.diagnostics if d.severity == "error")
        if (algorithm, case["mode"]) == ("inline", "relaxed") and not isinstance(error, ParseError):
            assert code == "unsupported"
        elif code == case.get("or"):
            assert {d.code for d in error.diagnostics} == {"unsupported"}
        elif "says" in case:
            first = error.diagnostics[0]
            assert re.search(case["says"], " ".join([first.message, *first.notes]))
        elif (algorithm, case["id"]) == ("inline", "forall"):
            assert code == "unsupported"
        else:
            assert code not in ("unsupported", "limit")
            assert case["error"] in ("any", code if code in ("syntax", "unbound") else "type")
        return
    found = {name: unnumbered(text) for name, text in result.signatures()}
    if "type" in case:
        assert found[None] == case["type"]
    else:
        found = {name: t for name, t in found.items() if not re.match(r"[A-Z]\w*\.", name)}
        assert found == {name.strip("() "): unnumbered(t) for name, t in case["bindings"].items()}
