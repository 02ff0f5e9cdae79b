"""Numbered exercises from the phrases of a program, with their answers apart."""

from __future__ import annotations

from collections.abc import Sequence

from hm import tree
from hm.base.errors import Diagnostic, Error, Span
from hm.base.frozen import replace
from hm.base.text import excerpt
from hm.checking.document import Document, outcomes
from hm.checking.phrases import Checked
from hm.engine.modes import Algorithm, Mode
from hm.explanation import explain
from hm.explanation.constraints import constraint_proofs
from hm.explanation.documents import Block, Code, Heading, Proof, Prose, Table, Title
from hm.explanation.steps import step_blocks
from hm.program import Program
from hm.teaching.tasks import Part, Task

_AS_A_DERIVATION = Prose(
    "As a constraint derivation, which has a variable only where one is needed:"
)
_ASKED = {
    Task.TYPE: "Give its principal type, or say why it has none.",
    Task.DERIVATION: "Fill in the contexts and the types of its derivation, as far as it has one.",
    Task.CONSTRAINTS: "List its equations and solve them. If they have no solution, give a minimal "
    "set of them that conflict.",
    Task.MODES: "Say whether each mode accepts it, and at which type: `checked` (parameters are "
    "annotated), `mono` (`let` generalizes nothing), `poly` (only values), `relaxed` (also "
    "the covariant variables of what is not a value), and `unrestricted` (everything).",
}


def sheet(
    program: Program, mode: Mode, tasks: Sequence[Task], title: str, part: Part
) -> list[Block]:
    """A phrase that only declares types is given. Each other one can use those before it."""
    done = outcomes(Document(program, mode=mode))
    if limit := next((d for c in done for d in c.warnings if d.code == "limit"), None):
        raise Error(limit)
    modes = {m: outcomes(Document(program, mode=m)) for m in Mode if Task.MODES in tasks}
    exercises: list[Block] = [Title(title)]
    answers: list[Block] = [Title(f"{title}: answers")]
    number = 0
    for index in sorted(range(len(done)), key=lambda i: done[i].span or ()):
        checked = done[index]
        if (
            not checked.span
            or getattr(checked.phrase, "implicit", False)
            or not _text(program, checked)
        ):
            continue
        source = Code(_text(program, checked))
        if not isinstance(checked.phrase, tree.Expression | tree.Definition):
            is_new = source not in exercises[-1:] and type(checked.phrase) is not tree.Settle
            exercises += [Prose("From here on, this is given:"), source] if is_new else []
            continue
        heading, own = Heading(f"Exercise {(number := number + 1)}"), _alone(program, done, index)
        exercises += heading, source
        answers += heading, source
        rows = [(str(m), *_in_mode(program, each, index, m)) for m, each in modes.items()]
        for letter, task in zip("abcd", tasks):
            label = f"({letter}) " * (len(tasks) > 1)
            try:
                blank, answer = _answer(own, mode, task, rows)
            except Error as error:  # such as a phrase that is too long to explain
                raise Error(replace(error.diagnostics[0], span=checked.span, notes=())) from None
            exercises += Prose(label + _ASKED[task]), *blank
            answers += *[Prose(label + _ASKED[task].partition(": `")[0])] * bool(label), *answer
    if not number:
        raise Error(Diagnostic("command", "this program has no expression or value to ask about"))
    return exercises * (part is not Part.ANSWERS) + answers * (part is not Part.EXERCISES)


def _text(program: Program, checked: Checked) -> str:
    span = checked.span or Span(1, 1, 1, 1)
    return excerpt(program.text or "", span)


def _alone(program: Program, done: Sequence[Checked], index: int) -> Program:
    """One phrase, in the environment that those before it leave."""
    own = done[index]
    ends = [c.phrase for c in done[index + 1 : index + 2] if type(c.phrase) is tree.Settle]
    return replace(program, phrases=(own.phrase, *ends), environment=own.before, diagnostics=())


def _outcome(program: Program, mode: Mode) -> tuple[bool, str]:
    """Whether it has a type, and that type or the reason that it has none."""
    result = Document(program, mode=mode).result
    errors = [each.message for each in result.diagnostics if each.severity == "error"]
    return (False, errors[0]) if errors else (True, str(result) or "it defines no name")


def _in_mode(program: Program, done: Sequence[Checked], index: int, mode: Mode) -> tuple[str, str]:
    if index >= len(done) or done[index].is_doubtful:
        return "rejects", "it uses a definition that this mode rejects"
    is_accepted, said = _outcome(_alone(program, done, index), mode)
    return ("accepts", said) if is_accepted else ("rejects", said.replace("`", ""))


def _answer(
    program: Program, mode: Mode, task: Task, rows: list[tuple[str, str, str]]
) -> tuple[list[Block], list[Block]]:
    """What the exercise gives to fill in, and its answer."""
    if task is Task.MODES:
        return [], [Table([("mode", "verdict", "type, or why not"), *rows])]
    has_type, said = _outcome(program, mode)
    ending = Code(said) if has_type else Prose(f"It has no type: {said}.")
    if task is Task.TYPE:
        return [], [ending]
    if task is Task.DERIVATION:
        proofs = explain(program, mode=mode).proofs
        return [Proof(p, True) for p in proofs], [*map(Proof, proofs), *[ending] * (not has_type)]
    shown = explain(program, mode=mode, algorithm=Algorithm.CONSTRAINTS)
    return [], [
        *step_blocks(shown),
        ending,
        _AS_A_DERIVATION,
        *map(Proof, constraint_proofs(shown)),
    ]
