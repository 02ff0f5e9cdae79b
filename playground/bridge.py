"""What the page asks of hm, as JSON. Offsets count UTF-16 units, as the editor does."""

from __future__ import annotations

import json
import re
import time
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

import hm
import parser
from hm.base.text import excerpt, harmless, offsets, span_of
from hm.comparison.lesson import findings, verdict_row
from hm.comparison.verdicts import verdict
from hm.editor.buffer import Buffer
from hm.evaluation.running import Runner
from hm.explanation.page.scenes import scenes
from hm.explanation.solving import CONFLICT, solving_rows
from hm.explanation.unifying import unified
from hm.terminal.marks import marked

_LONGEST_OUTPUT = 100_000
_LONGEST_QUOTE = 60
_AT_ONCE = 200  # writes that go to the page singly; later ones go a few times a second


class Question(NamedTuple):
    """An empty `syntax` leaves it to the text. `offset` is the cursor's or the pointer's.

    `printed` takes what a run prints, as it prints it.
    """

    printed: Callable[[str], object]
    text: str
    syntax: str
    mode: str
    algorithm: str = "w"
    guess: str = ""
    offset: int = 0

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

    def remark(self, span: hm.Span | None, message: str) -> dict[str, object]:
        quote = " ".join(excerpt(self.text, span).split()) if span else ""
        quote = quote[:_LONGEST_QUOTE] + "…" * (len(quote) > _LONGEST_QUOTE)
        return {**self.range(span), "quote": harmless(quote), "message": _for_a_page(message)}

    def problems(self, diagnostics: Iterable[hm.Diagnostic]) -> list[object]:
        return [
            {
                **self.remark(None if each.source else each.span, each.message),
                "severity": each.severity,
                "labels": [
                    *[self.remark(label.span, label.message) for label in each.labels],
                    *[
                        self.remark(span, "the mistake may be here instead")
                        for span in each.suspects
                    ],
                ],
                "notes": [
                    n for n in map(_for_a_page, each.notes) if not re.search("`(--|hm )|docs/", n)
                ],
                "fixes": [
                    {
                        "message": _for_a_page(fix.message),
                        "changes": [
                            {**self.range(span), "insert": text} for span, text in fix.edits
                        ],
                    }
                    for fix in each.fixes
                ],
            }
            for each in diagnostics
        ]


def _for_a_page(message: str) -> str:
    """A page has a menu where the command has a flag, and marks where it has line numbers."""
    return harmless(
        re.sub(r"`--mode (\w+)`", r"the mode `\1`", re.sub(r" \(\d+:\d+\)", "", message))
    )


@cache
def _buffer(syntax: str) -> Buffer:
    return Buffer(parser, syntax or None)


def _check(question: Question) -> object:
    result = question.document().result
    return {
        "syntax": result.program.notation.syntax,
        "types": harmless(str(result)),
        "problems": question.problems(result.diagnostics),
        "isIllTyped": any(d.severity == "error" for d in result.diagnostics)
        and not result.program.diagnostics,
    }


def _hover(question: Question) -> object:
    found = question.document().hover(*question.place()[:2])
    return found and {**question.range(found[0]), "text": _for_a_page(found[1]).replace("`", "")}


def _compare(question: Question) -> object:
    program, limits = question.program(), hm.Limits()
    verdicts = [verdict(program, mode, hm.Algorithm.W, limits) for mode in hm.Mode]
    found = findings(program, verdicts, limits)
    rows = [
        [*verdict_row(each)[:2], each.error.message if each.error else verdict_row(each)[2]]
        for each in verdicts
    ]
    return {
        "rows": [[*map(_for_a_page, row)] for row in rows],
        "schemes": [[*map(harmless, row)] for row in found.schemes],
        "reasons": [*map(_for_a_page, [*found.reasons, *filter(None, [found.run])])],
        "problems": question.problems(filter(None, [found.failure])),
    }


def _run(question: Question) -> object:
    program, waiting = question.program(), list[str]()
    result = hm.infer(program, mode=question.mode)
    room, writes, sent = _LONGEST_OUTPUT, 0, time.monotonic()

    def write(text: str, is_last: bool = False) -> None:
        nonlocal room, writes, sent
        waiting.append(text[: max(0, room)] + "…" * (0 <= room < len(text)))
        room, writes = room - len(text), writes + 1
        if is_last or writes < _AT_ONCE or time.monotonic() > sent + 0.1:
            question.printed(harmless("".join(waiting)))
            waiting.clear()
            sent = time.monotonic()

    runner = Runner(program, hm.Limits(), lambda text, _: write(text))
    outcome = runner.run(program.phrases)
    write("", is_last=True)
    summary = harmless("\n".join(runner.summary(outcome, result)))
    return {"summary": summary, "problems": question.problems(outcome.diagnostics)}


def _explain(question: Question) -> object:
    """Of a program that is too long to explain, the definition at the cursor."""
    program, place = question.program(), question.place()
    options: dict[str, Any] = {"mode": question.mode, "algorithm": question.algorithm}
    try:
        shown = hm.explain(program, **options)
    except hm.Error:
        names = [
            binding.pattern.name
            for phrase in program.phrases
            if isinstance(phrase, hm.tree.Definition)
            for binding in phrase.bindings
            if isinstance(binding.pattern, hm.tree.VarPattern)
            and binding.span
            and binding.span.line <= place.line
        ]
        if not names:
            raise
        shown = hm.explain(program, definition=names[-1], **options)
    return scenes(shown, place, _for_a_page)


def _unify(question: Question) -> object:
    equations, notation = parser.parse_equations(question.text)
    found = unified(equations, notation, with_moves=True)
    said = [f"hm read {each}." for each in getattr(notation, "reading", ())]
    said.append(
        f"There is no unifier. {CONFLICT}" if found.failure else "The most general unifier:"
    )
    return {
        "said": [*map(harmless, said)],
        "answer": harmless("\n".join(found.conflict) or found.clauses),
        "moves": [[*map(harmless, row)] for row in solving_rows(found.states)],
    }


def _guess(question: Question) -> object:
    found = marked(question.document().result, question.guess)
    sides = [[(harmless(text), differs) for text, differs in side] for side in found.sides()]
    return {"verdict": found.verdict, "said": [*map(harmless, found.sentences())], "sides": sides}


_ANSWERS: dict[str, Callable[[Question], object]] = {
    "check": _check,
    "hover": _hover,
    "compare": _compare,
    "run": _run,
    "explain": _explain,
    "unify": _unify,
    "guess": _guess,
}


def answer(request: str, printed: Callable[[str], object]) -> str:
    """`{"value": ...}`, or `{"problems": ...}` if there is none."""
    fields: dict[str, Any] = json.loads(request)
    kind, question = fields.pop("kind"), Question(printed, **fields)
    try:
        return json.dumps({"value": _ANSWERS[kind](question)})
    except hm.Error as error:
        return json.dumps({"problems": question.problems(error.diagnostics)})
