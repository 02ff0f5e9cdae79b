"""The steps as one self-contained page. Everything from the program reaches it as JSON."""

from __future__ import annotations

import json
from itertools import accumulate, pairwise
from pathlib import Path

from hm import tree
from hm.base.errors import Span
from hm.base.text import harmless, source_lines
from hm.explanation.data import Explanation
from hm.explanation.narrator import Narrator, written
from hm.types.terms import Type

_MOST_ROWS = 40  # of equations in one step


def page(explanation: Explanation) -> str:
    narrator = Narrator(explanation)
    typed = _typed_nodes(explanation)
    source = _Source(
        explanation, [*[node for node, _ in typed], *[step.node for step in explanation.steps]]
    )
    data = {
        "about": f"algorithm {explanation.algorithm}, mode {explanation.mode}",
        "segments": source.segments,
        "steps": _steps(narrator, source),
        "nodes": [
            {
                "range": source.range(node),
                "text": harmless(
                    f"{written(explanation.program, node, 40)} : "
                    + (narrator.type(t) if t else "? (inference failed first)")
                ),
            }
            for node, t in typed
            if node.span
        ],
        "conclusion": harmless(
            explanation.conclusion or "\n".join(d.message for d in explanation.diagnostics[:1])
        ),
        "failed": bool(explanation.diagnostics),
    }
    template = Path(__file__).with_name("page.html").read_text(encoding="utf-8")
    return template.replace(
        '"DATA"',
        json.dumps(data).replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"),
    )


def _typed_nodes(explanation: Explanation) -> list[tuple[tree.Node, Type | None]]:
    found: list[tuple[tree.Node, Type | None]] = []
    stack = list(explanation.derivations)
    while stack:
        derivation = stack.pop()
        found.append((derivation.node, derivation.type))
        stack += derivation.premises
    return [*found, *explanation.binders]


class _Source:
    """The lines that `nodes` are on, cut wherever one of them starts or ends."""

    def __init__(self, explanation: Explanation, nodes: list[tree.Node]) -> None:
        spans = [node.span for node in nodes if node.span]
        lines = source_lines(explanation.program.text or "")
        self._first = min((span.line for span in spans), default=1)
        lines = lines[self._first - 1 : max((span.end_line for span in spans), default=len(lines))]
        self._starts = [0, *accumulate(len(line) + 1 for line in lines)]
        text = "\n".join(lines)
        cuts = sorted({0, len(text), *[offset for span in spans for offset in self._offsets(span)]})
        self._index = {offset: i for i, offset in enumerate(cuts)}
        self.segments = [harmless(text[start:end]) for start, end in pairwise(cuts)]

    def _offsets(self, span: Span) -> list[int]:
        return [
            self._starts[min(line - self._first, len(self._starts) - 1)] + column - 1
            for line, column in (span[:2], span[2:])
        ]

    def range(self, node: tree.Node) -> list[int]:
        """The first segment of `node`, and the one after its last."""
        return [self._index[offset] for offset in self._offsets(node.span)] if node.span else [0, 0]


def _steps(narrator: Narrator, source: _Source) -> list[dict[str, object]]:
    steps: list[dict[str, object]] = []
    equations: list[str] = []
    for step in narrator.steps():
        sentence = narrator.sentence(step)
        if narrator.textbook:
            equations = [narrator.equation(equation) for equation in step.pending[:_MOST_ROWS]]
        elif step.equation:
            equations = [*equations[-_MOST_ROWS:], narrator.equation(step.equation)]
        steps.append(
            {
                "range": source.range(step.node),
                "rule": step.rule,
                "action": step.action,
                "sentence": harmless(sentence),
                "unifier": harmless(", ".join(narrator.clauses(step.unifier)))
                if step.unifier
                else None,
                "equations": list(map(harmless, equations)),
                "current": (0 if step.action not in ("bind", "drop") else -1)
                if narrator.textbook
                else len(equations) - 1
                if step.equation
                else -1,
                "clauses": list(map(harmless, narrator.clauses(step.substitution))),
            }
        )
    return steps
