"""The core tree, into which every syntax is translated.

Nodes are immutable. Each has a `span`, which is best passed by keyword. Primitives such as `+`
and `newref` are not kinds of node: they are names in the environment.
"""

from __future__ import annotations

from typing import TypeAlias

from hm.base.errors import Span
from hm.base.frozen import frozen
from hm.types.schemes import TypeClass
from hm.types.terms import Type, Variance

__all__ = [
    "Annotated",
    "AnnotatedPattern",
    "Annotation",
    "AnyPattern",
    "Apply",
    "ArrayPattern",
    "AsPattern",
    "Assign",
    "Assumption",
    "Binding",
    "Broken",
    "Case",
    "ClassDefinition",
    "Collection",
    "Constraint",
    "Construct",
    "ConstructPattern",
    "DataType",
    "Definition",
    "Expression",
    "Extend",
    "Field",
    "Forall",
    "Forward",
    "Functor",
    "FunctorSignature",
    "Hole",
    "If",
    "Include",
    "InstanceDefinition",
    "LabelledCall",
    "LabelledFunction",
    "Lambda",
    "Let",
    "Literal",
    "LiteralPattern",
    "Match",
    "Module",
    "ModuleApply",
    "ModuleDefinition",
    "ModuleName",
    "ModuleSpec",
    "Node",
    "Open",
    "OrPattern",
    "Pattern",
    "Phrase",
    "Record",
    "RecordPattern",
    "RecordType",
    "Remove",
    "Sealed",
    "Select",
    "Sequence",
    "SetField",
    "Settle",
    "Sharing",
    "Signature",
    "SignatureBody",
    "SignatureDefinition",
    "SignatureName",
    "SignatureOf",
    "Structure",
    "Try",
    "Tuple",
    "TuplePattern",
    "TypeDefinition",
    "TypeName",
    "TypeUnknown",
    "Var",
    "VarPattern",
    "Variant",
    "With",
    "Within",
]

# Types as a program writes them


@frozen
class TypeName:
    """A named type with its arguments. `->` names function types and `*` tuple types.

    `~by->` and `?by->` name the function types whose parameter has the label `by`.
    In `Set.Make(Int).t`, the name is `t` and the `module` is the application.
    """

    name: str
    arguments: tuple[Annotation, ...] = ()
    span: Span | None = None
    module: ModuleApply | None = None


@frozen
class TypeUnknown:
    """A type to infer. One with a `name` is the same throughout its top-level phrase.

    Only the top-level `let` generalizes it, or if it is `local`, the one that it first occurs in.
    In a type's declaration, one that is `local` and no parameter is one type for the whole program.
    Where it is `rigid`, it is a new variable, which the `let` around it must generalize, and of
    which only its `classes` may be assumed.
    """

    name: str | None = None
    span: Span | None = None
    local: bool = False
    rigid: bool = False
    classes: tuple[TypeClass, ...] = ()


@frozen
class RecordType:
    """`{x : int; y : bool}`, or with a `rest`, `{x : int; ..'r}`.

    If it `must_close`, the rest is not generalized, and the program must settle what it is.
    """

    fields: tuple[tuple[str, Annotation], ...]
    rest: TypeUnknown | None = None
    span: Span | None = None
    must_close: bool = False


Annotation: TypeAlias = TypeName | TypeUnknown | RecordType | Type


@frozen
class Constraint:
    """`Eq 'a`: the type variable of this name is in a class, which may be given by name."""

    of: str | TypeClass
    variable: str
    span: Span | None = None


@frozen
class Forall:
    """`'a 'b. body`: a promise that a binding is at least this polymorphic.

    With `constraints` it is `Eq 'a => body`, and the binding may use those classes and no others.
    """

    variables: tuple[str, ...]
    body: Annotation
    span: Span | None = None
    constraints: tuple[Constraint, ...] = ()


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
    """`let bindings in body`. The bindings see each other only if `recursive`.

    One that may need its own value too early is an error; if `lenient`, only when it is run.
    """

    bindings: tuple[Binding, ...]
    body: Expression
    recursive: bool = False
    span: Span | None = None
    lenient: bool = False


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
    """`pattern when guard -> body`. One that `refutes` claims that no value can reach it."""

    pattern: Pattern
    body: Expression
    guard: Expression | None = None
    span: Span | None = None
    refutes: bool = False


@frozen
class Match:
    """`match subject with cases`.

    If `polymorphic`, as in OCaml, the modes `relaxed` and `unrestricted` generalize the names
    that the patterns bind. `handlers` take the exceptions that `subject` raises.
    """

    subject: Expression
    cases: tuple[Case, ...]
    polymorphic: bool = False
    span: Span | None = None
    handlers: tuple[Case, ...] = ()


@frozen
class Try:
    """`try body with cases`"""

    body: Expression
    cases: tuple[Case, ...]
    span: Span | None = None


@frozen
class Extend:
    """`{fields; ..base}`: a structural record with fields that `base` must not have."""

    fields: tuple[tuple[str, Expression], ...]
    base: Expression
    span: Span | None = None


@frozen
class Remove:
    """`{record without label}`: a structural record less one of its fields."""

    record: Expression
    label: str
    span: Span | None = None


@frozen
class Hole:
    """An expression that is still to be written. It has any type, and reports the one it needs."""

    span: Span | None = None


@frozen
class SetField:
    """`record.label <- value`"""

    record: Expression
    label: str
    value: Expression
    span: Span | None = None


@frozen
class Within:
    """`body` in the scope of one `declaration`: a local `open`, module or exception.

    An abstract type that is declared so is any type outside `body`. No other may leave it.
    """

    declaration: Open | ModuleDefinition | Variant | TypeDefinition
    body: Expression
    span: Span | None = None


@frozen
class LabelledFunction:
    """A `function` of one parameter, which has a `label`: `~by`, or `?by` if it is optional.

    An optional parameter is matched against an option, which is the type that is named `?option`.
    """

    function: Lambda
    label: str
    span: Span | None = None


@frozen
class LabelledCall:
    """A curried call with a label for each argument: `~by`, `?by` to pass an option on, or ""."""

    function: Expression
    arguments: tuple[Expression, ...]
    labels: tuple[str, ...]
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
    | Extend
    | Remove
    | Hole
    | SetField
    | Within
    | LabelledFunction
    | LabelledCall
)

# Top-level phrases


@frozen
class Definition:
    """A `let` with no body: its names last for the rest of the program.

    The names of an `implicit` one, which a front end has generated, are not listed in results.
    """

    bindings: tuple[Binding, ...]
    recursive: bool = False
    span: Span | None = None
    lenient: bool = False
    implicit: bool = False


@frozen
class Field:
    """One field of a declared record. A `Forall` makes it polymorphic."""

    label: str
    annotation: Annotation | Forall
    mutable: bool = False
    span: Span | None = None


@frozen
class Variant:
    """`Name of fields`, or `Name of {record}`. As a phrase of its own, it declares an exception.

    An exception can be the `same_as` another. A constructor that `delays` evaluates its argument
    only when a pattern asks for it.
    """

    name: str
    fields: tuple[Annotation, ...] = ()
    span: Span | None = None
    record: tuple[Field, ...] = ()
    same_as: str | None = None
    delays: bool = False


@frozen
class DataType:
    """One declared type: a choice of `variants`, a record of `fields`, an `alias`, or abstract.

    An `alias` with `variants` or `fields` repeats those of the type that it names. `variance` is
    what is promised for each parameter. An `empty` type has no variant at all, and the values of
    a `private` one can be taken apart but not built. One that is the `same_as` another is that
    type, constructors and all. It is in each class of `deriving` whenever its arguments are, if its
    fields allow that; for an abstract type this is a promise.
    """

    name: str
    parameters: tuple[str, ...] = ()
    variants: tuple[Variant, ...] = ()
    alias: Annotation | None = None
    span: Span | None = None
    fields: tuple[Field, ...] = ()
    variance: tuple[Variance, ...] = ()
    empty: bool = False
    private: bool = False
    same_as: str | None = None
    deriving: tuple[TypeClass, ...] = ()


@frozen
class TypeDefinition:
    """Types that may mention each other, if `recursive`."""

    types: tuple[DataType, ...]
    span: Span | None = None
    recursive: bool = True


@frozen
class Assumption:
    """`name : annotation`, with no definition. Its named variables are quantified.

    Under a `Forall`, only those are that it lists. Any other is one unknown for the whole program.
    """

    name: str
    annotation: Annotation | Forall
    span: Span | None = None


@frozen
class Broken:
    """A definition that could not be read. Its `values` fit every use.

    Its `others` are types, constructors, labels and modules, and `*` if it may define anything.
    """

    values: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    span: Span | None = None


@frozen
class Settle:
    """Ends a unit: classes take their defaults, and each weak variable of `names` is a new type."""

    names: tuple[Var, ...] = ()
    span: Span | None = None


# Classes. These are declared at the top level only.


@frozen
class ClassDefinition:
    """`class superclasses => name variable where methods`, with the `defaults` of some methods.

    A variable of the class that nothing decides becomes the type `default`.
    """

    name: str
    variable: str
    methods: tuple[Assumption, ...] = ()
    defaults: tuple[Binding, ...] = ()
    superclasses: tuple[str | TypeClass, ...] = ()
    span: Span | None = None
    default: Annotation | None = None


@frozen
class InstanceDefinition:
    """`instance given => of type where bindings`. The type is a constructor applied to variables.

    For the type "tuples" or "records", each of those is in the class if its parts are. One that is
    `derived` needs no bindings: its data type's fields must be in the class, given that its
    parameters are.
    """

    of: str | TypeClass
    type: Annotation | str
    bindings: tuple[Binding, ...] = ()
    given: tuple[Constraint, ...] = ()
    span: Span | None = None
    derived: bool = False


@frozen
class Forward:
    """Brings in a name, a class or an instance that a later phrase defines. No body is checked."""

    declaration: Assumption | ClassDefinition | InstanceDefinition
    span: Span | None = None


# Modules. A name, type, constructor or label in a module is written with its path: `Stack.push`.


@frozen
class ModuleName:
    """A module's path."""

    name: str
    span: Span | None = None


@frozen
class Structure:
    """`struct items end`"""

    items: tuple[Phrase, ...]
    span: Span | None = None


@frozen
class Functor:
    """`functor (parameter : signature) -> body`. With no signature it is generative."""

    parameter: str
    signature: Signature | None
    body: Module
    span: Span | None = None


@frozen
class ModuleApply:
    """`functor (argument)`. If it is `generative`, its types are new, whatever the argument."""

    functor: Module
    argument: Module | None
    span: Span | None = None
    generative: bool = False


@frozen
class Sealed:
    """`(module : signature)`. If it is `transparent`, it hides names, but not what a type is."""

    module: Module
    signature: Signature
    span: Span | None = None
    transparent: bool = False


Module: TypeAlias = ModuleName | Structure | Functor | ModuleApply | Sealed


@frozen
class SignatureName:
    """A signature's path."""

    name: str
    span: Span | None = None


@frozen
class SignatureBody:
    """`sig items end`"""

    items: tuple[Phrase, ...]
    span: Span | None = None


@frozen
class FunctorSignature:
    """`functor (parameter : signature) -> result`"""

    parameter: str
    signature: Signature | None
    result: Signature
    span: Span | None = None


@frozen
class With:
    """`signature with type t = ...` or `with module M = ...`. If it `removes`, it is `:=`."""

    signature: Signature
    equation: DataType | ModuleDefinition
    removes: bool = False
    span: Span | None = None


@frozen
class SignatureOf:
    """`module type of module`"""

    module: Module
    span: Span | None = None


@frozen
class Sharing:
    """`signature` with the abstract types at `paths` made one, or those of the `modules` there."""

    signature: Signature
    paths: tuple[str, ...]
    modules: bool = False
    span: Span | None = None


Signature: TypeAlias = (
    SignatureName | SignatureBody | FunctorSignature | With | SignatureOf | Sharing
)


@frozen
class ModuleDefinition:
    """`module name = module`"""

    name: str
    module: Module
    span: Span | None = None


@frozen
class ModuleSpec:
    """`module name : signature`, with no definition."""

    name: str
    signature: Signature
    span: Span | None = None


@frozen
class SignatureDefinition:
    """`module type name = signature`"""

    name: str
    signature: Signature
    span: Span | None = None


@frozen
class Open:
    """`open module`"""

    module: Module
    span: Span | None = None


@frozen
class Include:
    """`include source`: a module's items in a structure, or a signature's in a signature."""

    source: Module | Signature
    span: Span | None = None


Phrase: TypeAlias = (
    Expression
    | Definition
    | TypeDefinition
    | Variant
    | Assumption
    | Broken
    | ModuleDefinition
    | ModuleSpec
    | SignatureDefinition
    | Open
    | Include
    | ClassDefinition
    | InstanceDefinition
    | Forward
    | Settle
)

Node: TypeAlias = (
    Phrase
    | Pattern
    | Binding
    | Case
    | DataType
    | Field
    | Forall
    | Constraint
    | TypeName
    | TypeUnknown
    | RecordType
    | Module
    | Signature
)
