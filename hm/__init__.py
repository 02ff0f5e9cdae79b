"""Hindley-Milner type inference by Algorithm W, with the value restriction.

`infer` takes a core tree (`hm.tree`) to a `Result`. The algorithm itself is in `hm.rules`.
"""

from hm import tree
from hm.api.checking import TypeCheckError, explain, infer, read_type
from hm.api.result import Defined, Result
from hm.environment import Environment
from hm.errors import Diagnostic, Error, Label, Span
from hm.explanation.data import Derivation, Explanation, Step
from hm.limits import Limits, collector_paused
from hm.modes import Algorithm, Mode, Restriction
from hm.notation import EOPL, ML, Notation
from hm.program import Program
from hm.rendering.terminal import render
from hm.schemes import Scheme, free_variables, fresh_variables, generalize, instantiate
from hm.substitution import Substitution, compose
from hm.types import (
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
from hm.unification import UnificationError, equivalent, is_instance, solve, unify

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
    "Defined",
    "Derivation",
    "Diagnostic",
    "Environment",
    "Error",
    "Explanation",
    "Label",
    "Limits",
    "Mode",
    "Notation",
    "Program",
    "Restriction",
    "Result",
    "Scheme",
    "Span",
    "Step",
    "Substitution",
    "Type",
    "TypeApp",
    "TypeCheckError",
    "TypeConstructor",
    "TypeVar",
    "UnificationError",
    "Variance",
    "collector_paused",
    "compose",
    "equivalent",
    "explain",
    "free_variables",
    "fresh_variables",
    "function",
    "generalize",
    "infer",
    "instantiate",
    "is_instance",
    "product",
    "read_type",
    "record",
    "render",
    "solve",
    "tree",
    "unify",
]
