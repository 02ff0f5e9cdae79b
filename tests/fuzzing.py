"""Mutate programs and feed them to everything. Only `hm.Error` may come out, and soon.

usage: python -m tests.fuzzing SECONDS [SYNTAX] [FIRST_SEED]
"""

from __future__ import annotations

import itertools
import json
import random
import re
import signal
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path

import hm
from hm.comparison.lesson import lesson
from hm.comparison.verdicts import verdict
from hm.evaluation.running import Runner
from parser import Syntax, parse, prelude
from tests import generate_sml
from tests.generate import Generator, declared
from tests.helpers import ROOT

TOKEN = re.compile(r"\s+|\w+(?:->?\w+)*[?!]?|[-+*/<>=:|&@^.;!]+|.", re.DOTALL)
STRAY = [
    "\0",
    "\x1b[2J",
    "λ",
    "→",
    "−",
    "“",
    "\t",
    "\r",
    "\n",
    "界",
    "'",
    '"',
    "\\",
    "(*",
    "*)",
    "%",
]
LIMITS = hm.Limits(run_steps=3000, copied_nodes=5000, type_work=50_000, blame_work=20_000)
CASES = {"eopl": ["eopl"], "ml": ["ml", "ocaml"], "plai": ["plai"], "tapl": ["textbook"]}
CASES |= {"sml": ["sml"]}
SECONDS_FOR_A_HANG = 30


def corpus(syntax):
    texts = [
        case["source"]
        for file in CASES[syntax]
        for case in map(json.loads, (ROOT / f"tests/cases/{file}.jsonl").open(encoding="utf-8"))
    ]
    texts += [
        path.read_text("utf-8")
        for path in Path(__file__).parent.parent.glob(f"examples/*{Syntax(syntax).extension}")
    ]
    data = syntax == "ml"
    texts += [
        (declared if data else str)(Generator(seed, syntax, data).program())
        for seed in range(40 * (syntax in ("eopl", "ml")))
    ]
    if syntax == "ml":
        texts += Path(__file__).with_name("library.ml").read_text("utf-8").split(";;\n")
        texts += (ROOT / "tests/parser/ml/verdicts.ml").read_text("utf-8").split("\n\n")
    if syntax == "sml":
        texts += [generate_sml.Generator(seed).program() for seed in range(40)]
        texts += (ROOT / "tests/parser/sml/verdicts.sml").read_text("utf-8").split("\n\n")
    names = [name.removesuffix("()") for name in prelude(syntax) if "Obj." not in name]
    return [TOKEN.findall(text) for text in texts], names


def mutant(dice, texts, names):
    tokens = list(dice.choice(texts))
    for _ in range(dice.choice([1, 1, 1, 2, 3])):
        i, donor = dice.randrange(len(tokens) + 1), dice.choice(texts) or [""]
        j = dice.randrange(len(donor))
        words = [k for k, token in enumerate(tokens) if token[:1].isalnum()] or [0]
        match dice.randrange(9):
            case 0:
                del tokens[i : i + dice.randint(1, 4)]
            case 1:
                tokens[i:i] = donor[j : j + dice.randint(1, 8)]
            case 2:
                tokens[i:i] = tokens[i : i + dice.randint(1, 8)]
            case 3:
                tokens[i:i] = [dice.choice(STRAY)]
            case 4:
                k = dice.choice(words)
                tokens[k : k + 1] = [dice.choice(names)]
            case _:  # these mostly keep the program parsing, and so reach the engine
                k, source = dice.choice(words), dice.choice(words)
                tokens[k : k + 1] = dice.choice([tokens[source : source + 1], ["1"], ["true"]])
    return "".join(tokens)


def exercise(text, syntax, dice):
    """Put one text through the whole product. Says whether it parsed."""
    try:
        program = parse(text, syntax if dice.random() < 0.9 else None, limits=LIMITS)
    except hm.Error as error:
        assert hm.render(error.diagnostics[0], text)
        if getattr(error, "program", None):
            assert verdict(error.program, hm.Mode.RELAXED, hm.Algorithm.W, LIMITS).error
        return False
    mode = dice.choice(list(hm.Mode))
    verdicts = [verdict(program, mode, algorithm, LIMITS) for algorithm in hm.Algorithm]
    decided = [
        v for v in verdicts if not any(d.code in ("limit", "unsupported") for d in v.diagnostics)
    ]
    assert len({v.error is None for v in decided}) <= 1, "the algorithms disagree"
    assert len({str(v.result) for v in decided if v.error is None}) <= 1, "the types differ"
    for diagnostic in verdicts[0].diagnostics:
        assert hm.render(diagnostic, program.text)
    str(verdicts[0].result)
    runner = Runner(program, LIMITS)
    failure = runner.run(program.phrases).failure
    if verdicts[0].error is None and mode != "unrestricted" and failure and "Obj" not in text:
        assert failure.code not in ("stuck", "unbound"), f"unsound: {failure.message}"
    if dice.random() < 0.3:
        with suppress(hm.Error):
            shown = hm.explain(
                program, mode=mode, algorithm=dice.choice(list(hm.Algorithm)), limits=LIMITS
            )
            shown = shown.with_constraints() if shown.algorithm == "constraints" else shown
            assert all(
                isinstance(s, str)
                for s in (
                    shown.text(),
                    shown.text(tree=True),
                    shown.latex(),
                    shown.latex(steps=True),
                    shown.bussproofs(),
                    shown.html(),
                )
            )
    if dice.random() < 0.2:
        document, cut = hm.Document(program, mode=mode, limits=LIMITS), dice.randint(0, len(text))
        changed = document.change(document.text[:cut] + document.text[cut + 3 :])
        assert isinstance(str(changed.result), str)
        for place in ((1, dice.randint(1, 30)), (2, dice.randint(1, 30))):
            changed.hover(*place), changed.definition(*place), changed.hints(range(3))
            changed.completions(*place), changed.outline(), changed.plain_diagnostics
    if dice.random() < 0.1:
        assert lesson(
            program, [verdict(program, m, hm.Algorithm.W, LIMITS) for m in hm.Mode], LIMITS, "f", 80
        )
        node = verdicts[0].result.node_at(1, dice.randint(1, 30))
        if node and verdicts[0].error is None:
            assert verdicts[0].result.type_of(node)
    return True


def main(seconds, syntaxes, first_seed):
    def hang(*_):
        raise TimeoutError("no answer")

    signal.signal(signal.SIGALRM, hang)
    finds = set()
    for syntax in syntaxes:
        texts, names = corpus(syntax)
        deadline, parsed = time.monotonic() + seconds, 0
        for seed in itertools.count(first_seed):
            if time.monotonic() > deadline:
                break
            dice = random.Random(seed)
            text = mutant(dice, texts, names)
            signal.alarm(SECONDS_FOR_A_HANG)
            try:
                parsed += exercise(text, syntax, dice)
            except Exception as error:
                place = traceback.extract_tb(error.__traceback__)[-1]
                if (place.filename, place.lineno) not in finds:
                    finds.add((place.filename, place.lineno))
                    print(
                        f"seed {seed}: {error!r} at {place.filename}:{place.lineno}\n  {text!r}",
                        flush=True,
                    )
        print(f"{syntax}: {seed - first_seed} programs, {parsed} parsed, {len(finds)} finds so far")
    return bool(finds)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]), sys.argv[2:3] or list(CASES), int([*sys.argv[3:], 0][0])))
