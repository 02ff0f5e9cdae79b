"""The core tree, into which every syntax is translated.

Nodes are immutable, and each takes a `span` last. Primitives such as `+` and `newref` are
not kinds of node: they are names in the environment.
"""

from __future__ import annotations

from typing import TypeAlias

from hm.base.errors import Span
from hm.base.frozen import frozen
from hm.types.terms import Type

__all__ = [
    "Annotated",
    "AnnotatedPattern",
    "Annotation",
    "AnyPattern",
    "Apply",
    "ArrayPattern",
    "AsPattern",
    "Assign",
    "Binding",
    "Case",
    "Collection",
    "Construct",
    "ConstructPattern",
    "DataType",
    "Definition",
    "Expression",
    "Forall",
    "If",
    "Lambda",
    "Let",
    "Literal",
    "LiteralPattern",
    "Match",
    "Node",
    "OrPattern",
    "Pattern",
    "Phrase",
    "Record",
    "RecordPattern",
    "RecordType",
    "Select",
    "Sequence",
    "Try",
    "Tuple",
    "TuplePattern",
    "TypeDefinition",
    "TypeName",
    "TypeUnknown",
    "Var",
    "VarPattern",
    "Variant",
]

# Types as a program writes them


@frozen
class TypeName:
    """A named type with its arguments. `->` names function types and `*` tuple types."""

    name: str
    arguments: tuple[Annotation, ...] = ()
    span: Span | None = None


@frozen
class TypeUnknown:
    """A type to infer. One with a `name` is the same throughout its top-level phrase."""

    name: str | None = None
    span: Span | None = None


@frozen
class RecordType:
    """`{x : int; y : bool}`, or with a `rest`, `{x : int; ..'r}`."""

    fields: tuple[tuple[str, Annotation], ...]
    rest: TypeUnknown | None = None
    span: Span | None = None


Annotation: TypeAlias = TypeName | TypeUnknown | RecordType | Type


@frozen
class Forall:
    """`'a 'b. body`: a promise that a binding is at least this polymorphic."""

    variables: tuple[str, ...]
    body: Annotation
    span: Span | None = None


# Patterns


@frozen
class VarPattern:
    """Matches anything, and names it."""

    name: str
    span: Span | None = None


@frozen
class AnyPattern:
    """`_`"""

    span: Span | None = None


@frozen
class LiteralPattern:
    """Matches `value`; with `last`, any character from `value` to `last`."""

    value: object
    type: Type
    last: str | None = None
    span: Span | None = None


@frozen
class TuplePattern:
    """`(a, b)`"""

    items: tuple[Pattern, ...]
    span: Span | None = None


@frozen
class ArrayPattern:
    """`[|a; b|]`"""

    items: tuple[Pattern, ...]
    span: Span | None = None


@frozen
class ConstructPattern:
    """`Node (l, r)`. A lone tuple or `_` stands for all the arguments of a constructor."""

    name: str
    arguments: tuple[Pattern, ...] = ()
    span: Span | None = None


@frozen
class RecordPattern:
    """`{x = a}`: matches a record with at least these fields."""

    fields: tuple[tuple[str, Pattern], ...]
    span: Span | None = None


@frozen
class OrPattern:
    """`left | right`. Both sides bind the same names."""

    left: Pattern
    right: Pattern
    span: Span | None = None


@frozen
class AsPattern:
    """`pattern as alias`"""

    pattern: Pattern
    alias: VarPattern
    span: Span | None = None


@frozen
class AnnotatedPattern:
    """`(pattern : annotation)`"""

    pattern: Pattern
    annotation: Annotation
    span: Span | None = None


Pattern: TypeAlias = (
    VarPattern
    | AnyPattern
    | LiteralPattern
    | TuplePattern
    | ArrayPattern
    | ConstructPattern
    | RecordPattern
    | OrPattern
    | AsPattern
    | AnnotatedPattern
)

# Expressions


@frozen
class Literal:
    """A constant, of a type without variables."""

    value: object
    type: Type
    span: Span | None = None


@frozen
class Var:
    """A use of a name."""

    name: str
    span: Span | None = None


@frozen
class Lambda:
    """A function whose `parameters` are passed together."""

    parameters: tuple[Pattern, ...]
    body: Expression
    span: Span | None = None


@frozen
class Apply:
    """A call. The arguments are passed together, or if `curried`, one at a time."""

    function: Expression
    arguments: tuple[Expression, ...]
    curried: bool = False
    span: Span | None = None


@frozen
class Binding:
    """`pattern = value`. Set `assigned` if an `Assign` changes the name it binds."""

    pattern: Pattern
    value: Expression
    signature: Forall | None = None
    assigned: bool = False
    span: Span | None = None


@frozen
class Let:
    """`let bindings in body`. The bindings see each other only if `recursive`."""

    bindings: tuple[Binding, ...]
    body: Expression
    recursive: bool = False
    span: Span | None = None


@frozen
class If:
    """A conditional. With no `otherwise`, `then` has the unit type."""

    test: Expression
    then: Expression
    otherwise: Expression | None = None
    span: Span | None = None


@frozen
class Sequence:
    """One or more steps run in order. The last gives the value; the others may have any type."""

    steps: tuple[Expression, ...]
    span: Span | None = None


@frozen
class Assign:
    """`set target = value`"""

    target: Var
    value: Expression
    span: Span | None = None


@frozen
class Annotated:
    """`(expression : annotation)`"""

    expression: Expression
    annotation: Annotation
    span: Span | None = None


@frozen
class Tuple:
    """`(a, b)`"""

    items: tuple[Expression, ...]
    span: Span | None = None


@frozen
class Collection:
    """Items of one type: a list, or if `mutable`, an array."""

    items: tuple[Expression, ...]
    mutable: bool = False
    span: Span | None = None


@frozen
class Construct:
    """`Node (l, r)`. A lone tuple stands for all the arguments of a constructor."""

    name: str
    arguments: tuple[Expression, ...] = ()
    span: Span | None = None


@frozen
class Record:
    """`{x = a}`, or with a `base`, `{base with x = a}`."""

    fields: tuple[tuple[str, Expression], ...]
    base: Expression | None = None
    span: Span | None = None


@frozen
class Select:
    """`record.label`"""

    record: Expression
    label: str
    span: Span | None = None


@frozen
class Case:
    """`pattern when guard -> body`"""

    pattern: Pattern
    body: Expression
    guard: Expression | None = None
    span: Span | None = None


@frozen
class Match:
    """`match subject with cases`.

    If `polymorphic`, as in OCaml, the modes `relaxed` and `unrestricted` generalize the names
    that the patterns bind.
    """

    subject: Expression
    cases: tuple[Case, ...]
    polymorphic: bool = False
    span: Span | None = None


@frozen
class Try:
    """`try body with cases`"""

    body: Expression
    cases: tuple[Case, ...]
    span: Span | None = None


Expression: TypeAlias = (
    Literal
    | Var
    | Lambda
    | Apply
    | Let
    | If
    | Sequence
    | Assign
    | Annotated
    | Tuple
    | Collection
    | Construct
    | Record
    | Select
    | Match
    | Try
)

# Top-level phrases


@frozen
class Definition:
    """A `let` with no body: its names last for the rest of the program."""

    bindings: tuple[Binding, ...]
    recursive: bool = False
    span: Span | None = None


@frozen
class Variant:
    """`Name of fields`. As a phrase of its own, it declares an exception."""

    name: str
    fields: tuple[Annotation, ...] = ()
    span: Span | None = None


@frozen
class DataType:
    """One declared type: a choice of `variants`, an `alias`, or with neither, an abstract type."""

    name: str
    parameters: tuple[str, ...] = ()
    variants: tuple[Variant, ...] = ()
    alias: Annotation | None = None
    span: Span | None = None


@frozen
class TypeDefinition:
    """Types that may mention each other."""

    types: tuple[DataType, ...]
    span: Span | None = None


Phrase: TypeAlias = Expression | Definition | TypeDefinition | Variant
Node: TypeAlias = (
    Phrase | Pattern | Binding | Case | DataType | Forall | TypeName | TypeUnknown | RecordType
)
