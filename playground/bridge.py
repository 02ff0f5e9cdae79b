"""What the page asks of hm, as JSON. Offsets count UTF-16 units, as the editor does."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import hm
import parser
from hm.base.text import harmless, offsets, span_of
from hm.comparison.lesson import commentary, verdict_row
from hm.comparison.verdicts import verdict
from hm.diagnostics.rendering import render
from hm.editor.buffer import Buffer
from hm.evaluation.running import Runner
from hm.explanation.page.scenes import scenes

_FILE = "program"
_LONGEST_OUTPUT = 100_000


class Question(NamedTuple):
    """An empty `syntax` leaves it to the text. `offset` is the cursor's or the pointer's."""

    text: str
    syntax: str
    mode: str
    offset: int = 0
    columns: int = 100

    def document(self) -> hm.Document:
        return _buffer(self.syntax).checked(self.text, hm.Mode(self.mode))

    def program(self) -> hm.Program:
        return parser.parse(self.text, self.syntax or None)

    def range(self, span: hm.Span | None) -> dict[str, int]:
        ends = offsets(self.text, span) if span else (0, 0)
        start, end = (len(self.text[:i].encode("utf-16-le", "surrogatepass")) // 2 for i in ends)
        return {"from": start, "to": end}

    def place(self) -> hm.Span:
        units = self.text.encode("utf-16-le", "surrogatepass")[: 2 * self.offset]
        index = len(units.decode("utf-16-le", "surrogatepass"))
        return span_of(self.text, index, index)

    def rendered(self, diagnostic: hm.Diagnostic) -> str:
        return render(diagnostic, self.text, _FILE, columns=self.columns)


@cache
def _buffer(syntax: str) -> Buffer:
    return Buffer(parser, syntax or None)


def _check(question: Question) -> object:
    result = question.document().result
    return {
        "syntax": result.program.notation.syntax,
        "types": harmless(str(result)),
        "problems": [
            {
                **question.range(each.span),
                "severity": each.severity,
                "message": harmless(each.message),
                "rendered": question.rendered(hm.replace(each, fixes=())),
                "fixes": [
                    {
                        "message": harmless(fix.message),
                        "changes": [
                            {**question.range(span), "insert": text} for span, text in fix.edits
                        ],
                    }
                    for fix in each.fixes
                ],
            }
            for each in result.diagnostics
        ],
    }


def _hover(question: Question) -> object:
    found = question.document().hover(*question.place()[:2])
    return found and {**question.range(found[0]), "text": harmless(found[1])}


def _compare(question: Question) -> object:
    program, limits = question.program(), hm.Limits()
    verdicts = [verdict(program, mode, hm.Algorithm.W, limits) for mode in hm.Mode]
    said = commentary(program, verdicts, limits, _FILE, question.columns)
    return {
        "rows": [[*map(harmless, verdict_row(each))] for each in verdicts],
        "commentary": "\n\n".join(filter(None, said)),
    }


def _run(question: Question) -> object:
    program = question.program()
    result, printed = hm.infer(program, mode=question.mode), list[str]()
    runner = Runner(program, hm.Limits(), lambda text, _: printed.append(text))
    outcome = runner.run(program.phrases)
    output = "".join(printed)
    lines = [output[:_LONGEST_OUTPUT].removesuffix("\n"), "..." * (len(output) > _LONGEST_OUTPUT)]
    lines += [*runner.summary(outcome, result), *map(question.rendered, outcome.diagnostics)]
    return harmless("\n".join(filter(None, lines)))


def _explain(question: Question) -> object:
    """Of a program that is too long to explain, the definition at the cursor."""
    program, line = question.program(), question.place().line
    try:
        return scenes(hm.explain(program, mode=question.mode))
    except hm.Error:
        names = [
            binding.pattern.name
            for phrase in program.phrases
            if isinstance(phrase, hm.tree.Definition)
            for binding in phrase.bindings
            if isinstance(binding.pattern, hm.tree.VarPattern)
            and binding.span
            and binding.span.line <= line
        ]
        if not names:
            raise
        return scenes(hm.explain(program, mode=question.mode, definition=names[-1]))


_ANSWERS: dict[str, Callable[[Question], object]] = {
    "check": _check,
    "hover": _hover,
    "compare": _compare,
    "run": _run,
    "explain": _explain,
}


def answer(request: str) -> str:
    """`{"value": ...}`, or `{"refusal": "why there is none"}`."""
    fields: dict[str, Any] = json.loads(request)
    kind, question = fields.pop("kind"), Question(**fields)
    try:
        return json.dumps({"value": _ANSWERS[kind](question)})
    except hm.Error as error:
        return json.dumps({"refusal": "\n".join(map(question.rendered, error.diagnostics))})
