"""What a recorded inference consists of. All of it is immutable."""

from __future__ import annotations

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import frozen, replace
from hm.engine.modes import Algorithm, Mode, Restriction
from hm.program import Program
from hm.types.schemes import Scheme
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeVar

FAILURES = ("clash", "occurs check", "error")
Context = tuple[tuple[str, Scheme], ...]


@frozen
class Step:
    """One thing that the engine did while it applied `rule` to `node`, and σ afterwards.

    `action` is `assume`, `instantiate`, `generalize`, `conclude` or `unify`; for the algorithm
    `constraints`, `solve` and then `substitute`, `switch sides`, `split`, `drop` or `bind` in
    place of `unify`; and for a last step that fails, `clash`, `occurs check` or `error`.
    A class adds `instance` and `default`. The other fields are set where they apply:
    `pending` are the equations left, `clash` the parts that conflict, and `subject` the part of
    `node` whose type is on the left of `equation`. `context` is the local part of Γ, and `phrase`
    counts the program's phrases from 0.
    """

    action: str
    rule: str
    node: tree.Node
    substitution: Substitution
    name: str | None = None
    type: Type | None = None
    scheme: Scheme | None = None
    restriction: Restriction | None = None
    equation: Equation | None = None
    unifier: Substitution | None = None
    pending: tuple[Equation, ...] = ()
    clash: Equation | None = None
    subject: tree.Node | None = None
    context: Context = ()
    phrase: int = 0


@frozen
class Derivation:
    """`context ⊢ node : type` by `rule` from `premises`, with the final types.

    `context` is the local part of Γ; `scheme` is the one that a variable instantiates.
    Where inference failed before finishing the rule, `type` is `None`; `clash` is the cause.
    `steps` are the indices of the steps that made it. That of a definition `defines` names.
    One of `Γ ⊢ t : T | C` has the `constraints` that its own rule adds to those of its premises.
    """

    rule: str
    context: Context
    node: tree.Expression | tree.Definition
    type: Type | None
    premises: tuple[Derivation, ...]
    scheme: Scheme | None
    clash: Equation | None
    program: Program
    steps: range = range(0)
    defines: Context = ()
    constraints: tuple[Equation, ...] | None = None

    def __str__(self) -> str:
        from hm.explanation.trees import derivation_text

        return derivation_text([self], 100)

    def __repr__(self) -> str:
        return f"<derivation by {self.rule}>"

    def _repr_latex_(self) -> str:
        from hm.explanation.typesetting import formula

        return formula([self])


@frozen
class Explanation:
    """The `steps` of an inference, and a derivation for each top-level expression.

    For the algorithm `constraints`, `variables` and `equations` are the textbook's first two
    tables. `conclusion` is the result as text, and `diagnostics` are the errors, if any.
    `proofs` are the `derivations`, with those of each definition joined under its own rule.
    The steps end at the first phrase that has no type, and `omitted` counts the phrases after it.
    """

    program: Program
    mode: Mode
    algorithm: Algorithm
    steps: tuple[Step, ...]
    derivations: tuple[Derivation, ...]
    variables: tuple[tuple[tree.Node, TypeVar], ...]
    equations: tuple[tuple[tree.Node, Equation], ...]
    binders: tuple[tuple[tree.VarPattern, Type], ...]
    conclusion: str
    diagnostics: tuple[Diagnostic, ...]
    proofs: tuple[Derivation, ...] = ()
    omitted: int = 0

    def text(self, columns: int = 100, *, tree: bool = False) -> str:
        """The steps, or with `tree` the derivations, in lines of at most `columns`."""
        from hm.explanation.steps import steps_text
        from hm.explanation.trees import derivation_text

        return derivation_text(self.proofs, columns) if tree else steps_text(self, columns)

    def latex(self, *, steps: bool = False) -> str:
        """The derivations, or the tables of `steps`, as a document for `pdflatex`."""
        from hm.explanation.steps import steps_latex
        from hm.explanation.typesetting import document

        return steps_latex(self) if steps else document(self)

    def with_constraints(self) -> Explanation:
        """For the algorithm `constraints`: the same, whose `proofs` are TAPL's `Γ ⊢ t : T | C`."""
        from hm.explanation.constraints import constraint_proofs

        if self.algorithm is not Algorithm.CONSTRAINTS:
            raise TypeError(f"expected the algorithm constraints, not {self.algorithm}")
        return replace(self, proofs=tuple(constraint_proofs(self)))

    def conflict(self) -> tuple[tuple[tree.Node, Equation], ...]:
        """A minimal set of the `equations` that has no solution, or none if they have one."""
        from hm.explanation.constraints import conflict

        return tuple([self.equations[i] for i in conflict([e for _, e in self.equations])])

    def bussproofs(self) -> str:
        """The derivations as a fragment for a document that uses `bussproofs` and `amsmath`."""
        from hm.explanation.typesetting import fragment

        return fragment(self)

    def html(self) -> str:
        """The steps as one page that needs no network."""
        from hm.explanation.page import page

        return page(self)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<explanation in {len(self.steps)} steps>"

    def _repr_html_(self) -> str:
        from html import escape

        size = 'style="width: 100%; height: 36rem; border: 0" title="The steps of inference"'
        return f'<iframe sandbox="allow-scripts" {size} srcdoc="{escape(self.html())}"></iframe>'

    def _repr_latex_(self) -> str:
        from hm.explanation.typesetting import formula

        return formula(self.proofs)
