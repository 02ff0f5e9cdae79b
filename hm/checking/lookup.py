"""What there is to say about a place in a checked program."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from hm import tree
from hm.base.errors import Span
from hm.base.frozen import replace
from hm.base.limits import Limits, OverBudget
from hm.checking.doubts import Doubts
from hm.checking.notes import Declaring, Memos
from hm.checking.phrases import Checked, Checker
from hm.checking.symbols import Index
from hm.checking.typings import Typings
from hm.diagnostics.phrasing import Phrasing, reason, spoken
from hm.diagnostics.trials import Trial
from hm.engine.core.inference import Inference
from hm.engine.descriptions import ANYTHING, Entry, Item
from hm.engine.environment import Environment, find_value
from hm.engine.modes import Mode
from hm.engine.phrases import infer_phrase
from hm.engine.problems import Problem, Rejected
from hm.program import Program
from hm.traversal import defined_by, innermost, uses
from hm.types.printing import Names
from hm.types.schemes import free_variables, substituted

_LARGEST_TYPE = 200


class Hint(NamedTuple):
    """`text` says the type of what is at `span`."""

    span: Span
    text: str


def hover(
    done: Sequence[Checked],
    program: Program,
    final: Environment,
    mode: Mode,
    limits: Limits,
    place: Span,
) -> Hint | None:
    """A name's scheme and this instance of it, or why it has none; any other node's type."""
    for checked in done:
        if not (checked.span and checked.span.contains(place)):
            continue
        node = innermost([checked.phrase], place.shifted(-checked.shift))
        typings = Typings([(checked.phrase, checked.before)], final, mode, limits)
        if node and node.span and id(node) in typings.types:
            lines = _described(node, checked, typings, Phrasing(program), mode)
            return Hint(node.span.shifted(checked.shift), "\n".join(lines))
    return None


def _described(
    node: tree.Node, checked: Checked, typings: Typings, phrasing: Phrasing, mode: Mode
) -> Iterator[str]:
    t = typings.types[id(node)]
    if not isinstance(node, tree.Var | tree.VarPattern):
        yield Names(phrasing.notation).show(t, _LARGEST_TYPE)
        return
    binder = next((b for use, b in uses(checked.phrase) if use is node), node)
    entry = find_value(checked.before, node.name) if binder is None else None
    held = entry.restriction if entry else typings.held.get(id(binder))
    scheme, name = typings.scheme(node), spoken(node.name)
    is_top = entry is not None or (
        type(checked.phrase) is tree.Definition
        and any(binder is b for b in defined_by(checked.phrase))
    )
    names = Names(phrasing.notation, free_variables(scheme) if is_top and held else ())
    yield f"{name} : {names.show(scheme, _LARGEST_TYPE)}"
    if checked.is_doubtful and t.newest >= 0:
        yield "this may be too general: it rests on a name whose type is not known"
    if scheme.variables and isinstance(node, tree.Var):
        yield f"here: {Names(phrasing.notation).show(t, _LARGEST_TYPE)}"
    unsolved = free_variables(entry.scheme) if entry else free_variables(scheme)
    if held and (unsolved or entry is None):
        yield f"not generalized: {reason(held, mode, 'its definition', phrasing)}"


def hints(
    done: Sequence[Checked], program: Program, final: Environment, checker: Checker, lines: range
) -> Iterator[Hint]:
    """The type of each name that is defined on `lines`, at the top level or in a module."""
    for checked in done:
        if checked.span and checked.span.line < lines.stop and checked.span.end_line >= lines.start:
            for node, items in _definitions(checked, checker):
                entries = {i.name: i.meaning for i in items if isinstance(i.meaning, Entry)}
                for binder in () if node.implicit else defined_by(node):
                    span, entry = binder.span, entries.get(binder.name, ANYTHING)
                    if span and span.line + checked.shift in lines and not entry.doubtful:
                        scheme = substituted(entry.scheme, final.current)
                        yield Hint(
                            span.shifted(checked.shift), Names(program.notation).signature(scheme)
                        )


class _Definitions(Doubts):
    """Collects what each definition declares, and goes on past one that has no type."""

    def __init__(self, earlier: Memos | None) -> None:
        super().__init__(earlier)
        self.found: list[tuple[tree.Definition, Sequence[Item]]] = []

    def failed(self, w: Inference, problem: Problem) -> None:
        self.failures += 1

    def declaration(self, w: Inference, node: tree.Phrase, rule: Declaring) -> Declaring:
        before = self.failures
        items = yield from super().declaration(w, node, rule)
        if type(node) is tree.Definition:
            items = (
                items if self.failures == before else [replace(i, meaning=ANYTHING) for i in items]
            )
            self.found.append((node, items))
        return items


def _definitions(
    checked: Checked, checker: Checker
) -> list[tuple[tree.Definition, Sequence[Item]]]:
    if checked.memos is None:
        return [(checked.phrase, checked.items)] if type(checked.phrase) is tree.Definition else []
    seen = _Definitions(checked.memos)
    with suppress(Rejected, OverBudget):
        infer_phrase(checker.start(checked.before, seen), checked.phrase)
    return seen.found


def index(
    done: Sequence[Checked],
    program: Program,
    checker: Checker,
    outside: Callable[[str], Index | None],
    about: Iterable[str],
) -> Index:
    """The index of `program`, whose phrases are those that are `done`, with up-to-date spans."""
    trials: dict[int, Trial] = {}

    def meant(node: tree.Node) -> object:
        for number, phrase in enumerate(program.phrases):
            if phrase.span and node.span and phrase.span.contains(node.span):
                if number not in trials:
                    trial = trials[number] = Trial()
                    with suppress(OverBudget):
                        trial.run(checker.start(done[number].before, trial), phrase)
                if found := trials[number].resolutions.get(id(node)):
                    return found
        return None

    return Index(program, outside, meant, about)
