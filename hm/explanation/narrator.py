"""The words for each step, shared by the text and the page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from hm import tree
from hm.base.errors import Diagnostic, Label, Span
from hm.base.frozen import replace
from hm.base.text import excerpt
from hm.diagnostics.guesses import Adviser
from hm.diagnostics.phrasing import Phrasing, counted, is_implicit, reason, spoken
from hm.engine.modes import Algorithm
from hm.explanation.data import Explanation, Step
from hm.program import Program
from hm.types.notation import Notation
from hm.types.printing import Names, Piece
from hm.types.schemes import Scheme, free_variables
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeApp, TypeVar

LARGEST_TYPE = 80  # parts; a larger type is cut

_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|[\w'.?!-]*\w[?!']*|[-+*/<>=:@^|&.!;]+|\[\]|\(\)|\S""")
_CLASHES = ("mismatch", "infinite-type")
_TOLD = (*_CLASHES, "not-polymorphic")
MOVES = {
    "solve": "these are the equations collected so far",
    "substitute": "put the substitution into {}",
    "switch sides": "turn {} round, so that the variable is on the left",
    "split": "replace {} by equations between the parts",
    "drop": "{} holds already",
    "bind": "compose {} onto the substitution",
}


def called(name: str) -> str:
    """`function` has a parameter that the text does not name."""
    return "(its argument)" if name == "function" else spoken(name)


def written(program: Program, node: tree.Node, longest: int) -> str:
    """The source of `node` on one line, with its middle left out if it is long."""
    if isinstance(node, tree.Var) or (isinstance(node, tree.VarPattern) and not node.span):
        return called(node.name)
    if program.text is None or node.span is None:
        return repr(node.value) if isinstance(node, tree.Literal) else f"<{type(node).__name__}>"
    parameters = []
    while isinstance(node, tree.Lambda) and is_implicit(node):
        parameters.append(written(program, node.parameters[0], longest))
        node = node.body
    text = excerpt(program.text, node.span) if node.span else "..."
    if parameters:
        text = program.language.service(Adviser).abstraction(parameters, text)
    return _one_line(text, longest)


def _one_line(source: str, longest: int) -> str:
    """If it is long, whole tokens from each end. Only a first token that is too long is cut."""
    if len(text := " ".join(source.split())) <= longest:
        return text
    ends = [token.end() for token in _TOKEN.finditer(text)]
    tail = text[min(end for end in ends if end >= len(text) - longest // 4) :].strip()
    room = longest - len(tail) - 5
    return f"{text[: max((end for end in ends if end <= room), default=room)]} ... {tail}".strip()


def place(program: Program, span: Span | None) -> str:
    if span is None or program.text is None:
        return "a part that has no place in the text"
    return f"`{_one_line(excerpt(program.text, span), 40)}` ({span.line}:{span.column})"


def clashing(clash: Equation, names: Names) -> tuple[str, str]:
    """The name of the failure, and why."""
    left, right = (names.show(side, LARGEST_TYPE) for side in clash)
    if type(clash[0]) is TypeVar:
        return "occurs check", f"{left} occurs in {right}, so no finite type will do"
    return "clash", f"{left} can never equal {right}"


def failure(explanation: Explanation) -> Step | None:
    """The last step, if two types clash in it and the first error is about that."""
    last = explanation.steps[-1] if explanation.steps else None
    errors = explanation.diagnostics
    return last if last and last.clash and errors and errors[0].code in _TOLD else None


def retold(explanation: Explanation) -> tuple[Diagnostic, ...]:
    """The errors to show under the steps.

    The first would tell the conflict from the mistake's side, with variables of its own naming,
    and so seem to contradict the steps. Here it only points, and keeps its fixes.
    """
    if (last := failure(explanation)) is None:
        return explanation.diagnostics
    error, *others = explanation.diagnostics
    stop = last.subject and last.subject.span
    said = (Label(stop, "inference stopped here"),) if stop and stop != error.span else ()
    if error.code in _CLASHES:
        error = replace(error, message="hm thinks that the mistake is here", notes=())
    return replace(error, labels=said), *others


def left_out(explanation: Explanation) -> tuple[Diagnostic, ...]:
    """A warning, if the steps stop before the program does."""
    if not explanation.omitted:
        return ()
    later = counted(explanation.omitted, "later phrase")
    message = f"the steps stop at the first phrase that has no type, and leave out {later}"
    note = "to explain a later definition, use `--definition NAME`"
    return (Diagnostic("omitted", message, notes=(note,), severity="warning"),)


class _Helpers(Notation):
    """For the variables that stand for no expression, next to the textbook's `t0` and `t_x`."""

    def __init__(self, plain: Notation) -> None:
        self.plain = plain

    def variable(self, index: int, weak: bool) -> str:
        return f"u{index + 1}"

    def layout(self, t: TypeApp) -> Sequence[Piece]:
        return self.plain.layout(t)


class Narrator:
    """Keeps each variable's name the same from one step to the next."""

    def __init__(self, explanation: Explanation) -> None:
        self.explanation = explanation
        notation = explanation.program.notation
        self.textbook = explanation.algorithm is Algorithm.CONSTRAINTS
        self.names = Names(_Helpers(notation) if self.textbook else notation)
        self._defined = {s.name for s in explanation.steps if s.action == "generalize"}
        seen: Counter[str] = Counter()
        for node, x in explanation.variables:
            name = node.name if isinstance(node, tree.VarPattern) else ""
            self.names.given[x.name] = f"t_{name}" + "'" * seen[name] if name else f"t{seen[name]}"
            seen[name] += 1

    def type(self, t: Type | Scheme) -> str:
        return self.names.show(t, LARGEST_TYPE)

    def equation(self, equation: Equation) -> str:
        return " = ".join(map(self.type, equation))

    def clauses(self, sigma: Substitution) -> list[str]:
        return [
            f"{self.type(x)} {'=' if self.textbook else '↦'} {self.type(t)}"
            for x, t in sigma.items()
        ]

    def steps(self) -> list[Step]:
        """The steps worth showing. The textbook's tables stand for those that collect equations."""
        quiet = ("assume", "conclude") if self.textbook else ()
        return [
            step
            for step in self.explanation.steps
            if step.action not in quiet
            and not (
                self.textbook
                and step.action == "instantiate"
                and not (step.scheme and step.scheme.variables)
            )
        ]

    def sentence(self, step: Step) -> str:
        equation = self.equation(step.equation) if step.equation else ""
        if step.action in MOVES:
            return MOVES[step.action].format(equation)
        if step.clash is not None:
            return clashing(step.clash, self.names)[1]
        if step.action in ("instance", "default") and step.type:
            how = "has an instance" if step.action == "instance" else "is taken by default"
            return f"{step.name} {self.type(step.type)} {how}"
        if step.action == "unify":
            return f"unify {equation}"
        if step.type is None:
            errors = self.explanation.diagnostics
            return next(
                (d.message for d in errors if d.span == step.node.span),
                errors[0].message if errors else "",
            )
        name = called(step.name or "")
        if step.action == "assume":
            return f"assume {name} : {self.type(step.type)}"
        if step.scheme is None:
            return f"has type {self.type(step.type)}"
        if step.action == "generalize":
            return self._generalization(step, name, step.scheme)
        if not step.scheme.variables:
            return f"has type {self.type(step.type)}, from Γ"
        how = (
            "and a new copy of its definition has type"
            if self.explanation.algorithm is Algorithm.INLINE and step.name in self._defined
            else "instantiated as"
        )
        return f"{self.entry(step.name or '', step.scheme)}, {how} {self.type(step.type)}"

    def entry(self, name: str, scheme: Scheme) -> str:
        """The prelude's variables are no part of this inference, so they take no names from it."""
        is_own = name in self._defined or free_variables(scheme)
        names = self.names if is_own else Names(self.explanation.program.notation)
        return f"{called(name)} : {names.show(scheme, LARGEST_TYPE)}"

    def ending(self) -> list[str]:
        """How inference ended, and whether that was before the end of the program."""
        omitted = self.explanation.omitted
        rest = [f"Not shown: {counted(omitted, 'later phrase')}."] if omitted else []
        return [*self._outcome(), *rest]

    def _outcome(self) -> list[str]:
        """The result, or else where inference stopped, and then where the mistake is."""
        explanation, program = self.explanation, self.explanation.program
        if not explanation.diagnostics:
            return [explanation.conclusion] if explanation.conclusion else []
        error, last = explanation.diagnostics[0], failure(explanation)
        if last is None or last.subject is None:
            return [error.message]
        stopped = place(program, last.subject.span)
        who = "W" if explanation.algorithm is Algorithm.W else "Inference"
        said = [f"{who} stopped at {stopped}: {self.sentence(last)}."]
        if error.span == last.subject.span:
            said.append("hm thinks that the mistake is there too.")
        else:
            said.append(
                "A conflict can show far from where it was made. "
                f"hm thinks that the mistake is {place(program, error.span)}."
            )
        return said if error.code in _CLASHES else [*said, error.message]

    def _generalization(self, step: Step, name: str, scheme: Scheme) -> str:
        said = [f"{name} : {self.type(scheme)}"]
        if scheme.variables:
            said.append(f"generalized {', '.join(map(self.type, scheme.variables))}")
        if kept := ", ".join(map(self.type, free_variables(scheme))):
            why = (
                "free in Γ"
                if step.restriction is None
                else reason(
                    step.restriction,
                    self.explanation.mode,
                    "the right-hand side",
                    Phrasing(self.explanation.program),
                )
            )
            said.append(f"not generalized {kept}: {why}")
        elif not scheme.variables:
            said.append("no variables to generalize")
        return "; ".join(said)
