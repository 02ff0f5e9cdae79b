"""Hindley-Milner type inference by Algorithm W, with the value restriction.

`infer` takes a core tree (`hm.tree`) to a `Result`. The algorithm itself is in `hm.engine.core`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hm import tree
from hm.base.collector import collector_paused
from hm.base.errors import Diagnostic, Edit, Error, Fix, Label, Source, Span
from hm.base.frozen import builder, replace
from hm.base.limits import Limits
from hm.base.text import edited
from hm.base.trampoline import trampoline
from hm.checking.document import Document
from hm.checking.programs import TypeCheckError, infer, read_type
from hm.checking.result import Defined, Result
from hm.diagnostics.holes import Goal
from hm.engine.environment import Environment, Instance
from hm.engine.modes import Algorithm, Mode, Restriction
from hm.program import Language, Links, Program
from hm.traversal import transform, walk
from hm.types.notation import EOPL, ML, Notation
from hm.types.schemes import (
    Predicate,
    Scheme,
    TypeClass,
    free_variables,
    fresh_variables,
    generalize,
    instantiate,
)
from hm.types.substitution import Substitution, compose
from hm.types.terms import (
    ARRAY,
    BOOL,
    CHAR,
    FLOAT,
    INT,
    LIST,
    REF,
    STRING,
    UNIT,
    Type,
    TypeApp,
    TypeConstructor,
    TypeVar,
    Variance,
    function,
    product,
    record,
)
from hm.types.unification import UnificationError, equivalent, factor, is_instance, solve, unify

if TYPE_CHECKING:
    from hm import advice, runtime
    from hm.checking.completion import Completion
    from hm.checking.dependencies import in_dependency_order
    from hm.checking.evidence import Evidence, Origin
    from hm.checking.outline import Heading
    from hm.diagnostics.rendering import render
    from hm.explanation import explain
    from hm.explanation.data import Derivation, Explanation, Step
    from hm.teaching.marking import Marking, Verdict, check

__version__ = "0.1.0"

__all__ = [
    "ARRAY",
    "BOOL",
    "CHAR",
    "EOPL",
    "FLOAT",
    "INT",
    "LIST",
    "ML",
    "REF",
    "STRING",
    "UNIT",
    "Algorithm",
    "Completion",
    "Defined",
    "Derivation",
    "Diagnostic",
    "Document",
    "Edit",
    "Environment",
    "Error",
    "Evidence",
    "Explanation",
    "Fix",
    "Goal",
    "Heading",
    "Instance",
    "Label",
    "Language",
    "Limits",
    "Links",
    "Marking",
    "Mode",
    "Notation",
    "Origin",
    "Predicate",
    "Program",
    "Restriction",
    "Result",
    "Scheme",
    "Source",
    "Span",
    "Step",
    "Substitution",
    "Type",
    "TypeApp",
    "TypeCheckError",
    "TypeClass",
    "TypeConstructor",
    "TypeVar",
    "UnificationError",
    "Variance",
    "Verdict",
    "advice",
    "builder",
    "check",
    "collector_paused",
    "compose",
    "edited",
    "equivalent",
    "explain",
    "factor",
    "free_variables",
    "fresh_variables",
    "function",
    "generalize",
    "in_dependency_order",
    "infer",
    "instantiate",
    "is_instance",
    "product",
    "read_type",
    "record",
    "render",
    "replace",
    "runtime",
    "solve",
    "trampoline",
    "transform",
    "tree",
    "unify",
    "walk",
]


_LATER = {
    **dict.fromkeys(["Marking", "Verdict", "check"], "teaching.marking"),
    "Completion": "checking.completion",
    "Heading": "checking.outline",
    "in_dependency_order": "checking.dependencies",
    **dict.fromkeys(["Evidence", "Origin"], "checking.evidence"),
    "render": "diagnostics.rendering",
    "explain": "explanation",
    **dict.fromkeys(["Derivation", "Explanation", "Step"], "explanation.data"),
}


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext hm` calls in a notebook. It adds `%%hm`."""
    from hm.terminal.notebook import Magic

    shell.register_magic_function(Magic().__call__, "cell", "hm")


if not TYPE_CHECKING:

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

    def __getattr__(name: str) -> object:
        """What a plain inference does not need is loaded when it is asked for."""
        if name in ("advice", "runtime"):
            return import_module(f"hm.{name}")
        if name in _LATER:
            return getattr(import_module(f"hm.{_LATER[name]}"), name)
        raise AttributeError(f"module 'hm' has no attribute {name!r}")
