"""The words for each step, shared by the text and the page."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from hm import tree
from hm.base.text import excerpt
from hm.diagnostics.voice import Voice, is_implicit, reason, spoken
from hm.engine.modes import Algorithm
from hm.explanation.data import Explanation, Step
from hm.program import Program
from hm.types.notation import Names, Notation, Piece
from hm.types.schemes import Scheme, free_variables
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeApp

LARGEST_TYPE = 80  # parts; a larger type is cut

_MOVES = {
    "solve": "these are the equations collected so far",
    "substitute": "put the substitution into {}",
    "switch sides": "turn {} round, so that the variable is on the left",
    "split": "replace {} by equations between the parts",
    "drop": "{} holds already",
    "bind": "compose {} onto the substitution",
}


def written(program: Program, node: tree.Node, longest: int) -> str:
    """The source of `node` on one line, with its middle left out if it is long."""
    if isinstance(node, tree.Var):
        return spoken(node.name) if node.name != "function" else "(its argument)"
    if program.text is None or node.span is None:
        return repr(node.value) if isinstance(node, tree.Literal) else f"<{type(node).__name__}>"
    parameters = []
    while isinstance(node, tree.Lambda) and is_implicit(node):
        parameters.append(written(program, node.parameters[0], longest))
        node = node.body
    text = " ".join(excerpt(program.text, node.span).split()) if node.span else "..."
    text = (
        (
            f"fun {' '.join(parameters)} -> {text}"
            if program.notation.syntax == "ml"
            else f"λ{' '.join(parameters)}. {text}"
        )
        if parameters
        else text
    )
    tail = longest // 4
    return text if len(text) <= longest else f"{text[: longest - tail - 5]} ... {text[-tail:]}"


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
        if step.action in _MOVES:
            return _MOVES[step.action].format(equation)
        if step.clash is not None:
            left, right = map(self.type, step.clash)
            return (
                f"{left} can never equal {right}"
                if step.action == "clash"
                else f"{left} occurs in {right}, so no finite type will do"
            )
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
        name = spoken(step.name or "")
        if step.action == "assume":
            return f"assume {name} : {self.type(step.type)}"
        if step.scheme is None:
            return f"has type {self.type(step.type)}"
        if step.action == "generalize":
            return self._generalization(step, name, step.scheme)
        if not step.scheme.variables:
            return f"has type {self.type(step.type)}, from Γ"
        if not any(
            s.action == "generalize" and s.name == step.name for s in self.explanation.steps
        ):
            # The prelude's variables are no part of this inference, so they take no names from it.
            scheme = Names(self.explanation.program.notation).show(step.scheme, LARGEST_TYPE)
            return f"{name} : {scheme}, instantiated as {self.type(step.type)}"
        how = (
            "and a new copy of its definition has type"
            if self.explanation.algorithm is Algorithm.INLINE
            else "instantiated as"
        )
        return f"{name} : {self.type(step.scheme)}, {how} {self.type(step.type)}"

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
                    Voice(self.explanation.program),
                )
            )
            said.append(f"not generalized {kept}: {why}")
        elif not scheme.variables:
            said.append("no variables to generalize")
        return "; ".join(said)
