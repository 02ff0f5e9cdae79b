"""All that `stepper.js` shows, as JSON: each phrase, and what is in view at each of its steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from hm import tree
from hm.base.errors import Span
from hm.base.text import harmless, offsets
from hm.explanation.data import FAILURES, Derivation, Explanation, Step
from hm.explanation.narrator import Narrator, called, written
from hm.explanation.page.pictures import pictures
from hm.explanation.page.rules import RULES
from hm.explanation.page.sentences import told
from hm.types.schemes import Scheme, as_scheme, free_variables, substituted
from hm.types.terms import Type

_MOST_EQUATIONS = 40


def scenes(
    explanation: Explanation, cursor: Span | None = None, worded: Callable[[str], str] = harmless
) -> dict[str, object]:
    """They `start` at the first step of the innermost part that has the `cursor`."""
    narrator = Narrator(explanation)
    shown = {id(step) for step in narrator.steps()}
    phrases: list[dict[str, object]] = []
    steps: list[dict[str, object]] = []
    around = [
        d
        for d, _ in _flattened([*explanation.proofs])
        if cursor and d.node.span and d.node.span.contains(cursor)
    ]
    first = around[-1].steps.start if around and cursor and cursor[:2] != (1, 1) else 0
    for _, group in groupby(enumerate(explanation.steps), key=lambda pair: pair[1].phrase):
        own = dict(group)
        phrase = _Phrase(narrator, own)
        for index, step in own.items():
            phrase.follow(index, step)
            if id(step) in shown:
                steps.append(
                    {
                        "phrase": len(phrases),
                        **phrase.scene(index, step),
                        "sentence": worded(told(narrator, step)),
                    }
                )
        phrases.append(phrase.data())
    return {
        "about": f"algorithm {explanation.algorithm}, mode {explanation.mode}",
        "phrases": phrases,
        "steps": steps,
        "ending": [*map(worded, narrator.ending())],
        "start": sum(id(step) in shown for step in explanation.steps[:first]),
        "failed": bool(explanation.diagnostics),
    }


class _Phrase:
    """Follows the steps of one phrase. `rows` are its derivation, conclusion first."""

    def __init__(self, narrator: Narrator, steps: dict[int, Step]) -> None:
        self.narrator, self.program = narrator, narrator.explanation.program
        roots = [d for d in narrator.explanation.proofs if d.steps and d.steps[0] in steps]
        self.rows = list(_flattened(roots))
        self.node = self.program.phrases[next(iter(steps.values())).phrase]
        self.binders = [
            (node, t)
            for node, t in narrator.explanation.binders
            if node.span and self.node.span and self.node.span.contains(node.span)
        ]
        nodes: list[tree.Node] = [
            self.node,
            *[d.node for d, _ in self.rows],
            *[node for node, _ in self.binders],
        ]
        nodes += [node for step in steps.values() for node in (step.node, step.subject) if node]
        self.source = _Source(self.program.text or "", [n.span for n in nodes if n.span])
        self._types: dict[int, Type] = {}
        self._news: dict[int, str] = {}
        self._outer: dict[str, Scheme] = {}
        self._assumed: dict[str, Scheme] = {}
        self._equations: list[str] = []

    def _row(self, index: int) -> int:
        """The innermost judgment that a step belongs to."""
        return max((i for i, (d, _) in enumerate(self.rows) if index in d.steps), default=-1)

    def follow(self, index: int, step: Step) -> None:
        """Bring the types of the derivation, and Γ, up to date."""
        changed = {}
        if step.action in ("conclude", "instantiate") and step.type:
            changed[self._row(index)] = step.type
        elif step.unifier:
            changed = {i: u for i, t in self._types.items() if (u := step.unifier(t)) != t}
            self._outer = {n: substituted(s, step.unifier) for n, s in self._outer.items()}
        self._types |= changed
        self._news |= {i: f": {self.narrator.type(t)}" for i, t in changed.items()}
        if step.action in ("assume", "generalize") and step.name and step.type:
            self._assumed[step.name] = step.scheme or as_scheme(step.type)
            if step.scheme and isinstance(step.node, tree.Definition):
                entries = [self.narrator.entry(*each) for each in self._assumed.items()]
                self._news[self._row(index)] = f"⇒ {', '.join(entries)}"
        else:
            self._assumed = {}
        if (
            step.action == "instantiate"
            and step.name
            and step.scheme
            and step.name not in dict(step.context)
        ):
            self._outer[step.name] = step.scheme

    def scene(self, index: int, step: Step) -> dict[str, object]:
        narrator = self.narrator
        is_trivial = _is_trivial(step)
        if narrator.textbook:
            self._equations = [narrator.equation(e) for e in step.pending[:_MOST_EQUATIONS]]
        elif step.equation and not is_trivial:
            self._equations = [narrator.equation(step.equation), *self._equations[:_MOST_EQUATIONS]]
        local = dict(step.context) | self._assumed
        outer = {name: scheme for name, scheme in self._outer.items() if name not in local}
        gamma = [*reversed(local.items()), *reversed(outer.items())]
        news, self._news = self._news, {}
        is_top = isinstance(step.node, tree.Definition)
        return {
            "index": index,
            "range": self.source.range(step.node.span),
            "subject": self.source.range(step.subject.span if step.subject else None),
            "row": self._row(index),
            "rule": step.rule,
            "statement": RULES.get(f"top-level {step.rule}" if is_top else step.rule),
            "action": step.action,
            "place": self.source.units(step.node.span),
            "moment": _moment(step),
            "trivial": is_trivial,
            "unifier": harmless(", ".join(narrator.clauses(step.unifier))) if step.unifier else "",
            "pictures": pictures(narrator, step.equation, step.clash) if step.equation else [],
            "gamma": [harmless(narrator.entry(*each)) for each in gamma],
            "name": harmless(called(step.name or "")),
            "equations": [*map(harmless, self._equations)],
            "clauses": [*map(harmless, narrator.clauses(step.substitution))],
            "types": [(row, harmless(text)) for row, text in news.items()],
        }

    def data(self) -> dict[str, object]:
        def text(node: tree.Node, longest: int) -> str:
            return harmless(written(self.program, node, longest))

        typed = [(d.node, d.type) for d, _ in self.rows if not isinstance(d.node, tree.Definition)]
        return {
            "title": text(self.node, 32),
            "segments": self.source.segments,
            "rows": [
                {"depth": depth, "text": text(d.node, 32), "rule": d.rule, "from": d.steps.start}
                for d, depth in self.rows
            ],
            "nodes": [
                {
                    "range": self.source.range(node.span),
                    "text": f"{text(node, 40)} : "
                    + (harmless(self.narrator.type(t)) if t else "? (inference failed first)"),
                }
                for node, t in [*typed, *self.binders]
            ],
        }


def _flattened(roots: list[Derivation]) -> Iterator[tuple[Derivation, int]]:
    stack = [(root, 0) for root in reversed(roots)]
    while stack:
        d, depth = stack.pop()
        yield d, depth
        stack += [(premise, depth + 1) for premise in reversed(d.premises)]


def _is_trivial(step: Step) -> bool:
    """Whether it finds out nothing about any variable."""
    if step.action == "unify":
        return not step.unifier
    if step.action == "instantiate":
        return not (step.scheme and step.scheme.variables)
    return step.action in ("drop", "switch sides") or (
        step.action == "conclude" and step.rule != "Abs"
    )


def _moment(step: Step) -> str:
    if step.action != "generalize" or step.scheme is None:
        return "failed" if step.action in FAILURES else ""
    if step.restriction and free_variables(step.scheme):
        return "withheld"
    return "generalized" if step.scheme.variables else ""


class _Source:
    """The text that `spans` cover, cut wherever one of them starts or ends."""

    def __init__(self, text: str, spans: list[Span]) -> None:
        self._text = text
        cuts = sorted({offset for span in spans for offset in offsets(text, span)})
        self._index = {offset: i for i, offset in enumerate(cuts)}
        self.segments = [harmless(text[start:end]) for start, end in pairwise(cuts)]

    def units(self, span: Span | None) -> list[int]:
        """Where `span` starts and ends in the whole text, in the units of UTF-16."""
        ends = offsets(self._text, span) if span else (0, 0)
        return [len(self._text[:end].encode("utf-16-le", "surrogatepass")) // 2 for end in ends]

    def range(self, span: Span | None) -> list[int]:
        """The first segment of `span`, and the one after its last."""
        return [self._index[offset] for offset in offsets(self._text, span)] if span else [0, 0]
