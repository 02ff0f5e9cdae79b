"""The wording of each problem, taken as it stands."""

from __future__ import annotations

import re
from difflib import get_close_matches
from itertools import chain

from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.diagnostics.guesses import Adviser
from hm.diagnostics.mismatches import class_remark, mismatch, no_instance
from hm.diagnostics.phrasing import Phrasing, counted, reason, spoken
from hm.engine.descriptions import LazyModule, Structure, TypeDeclaration
from hm.engine.environment import Environment, loaded, locate
from hm.engine.modes import Restriction
from hm.engine.problems import Fault, Mismatch, Misuse, Problem
from hm.types.notation import Notation
from hm.types.schemes import CLOSES, free_variables
from hm.types.terms import product

_MOST_NAMES_COMPARED = 5000

_MOST_MODULES = 80
_TABLES = {
    Fault.UNBOUND_NAME: "entries",
    Fault.UNBOUND_CONSTRUCTOR: "constructors",
    Fault.UNBOUND_TYPE: "types",
    Fault.UNBOUND_LABEL: "labels",
    Fault.UNBOUND_MODULE: "modules",
    Fault.UNBOUND_CLASS: "classes",
    Fault.UNBOUND_SIGNATURE: "signatures",
}

_WORDING = {
    Fault.UNBOUND_NAME: ("unbound", "the name `{name}` is not defined"),
    Fault.UNBOUND_CONSTRUCTOR: ("unbound", "the constructor `{name}` is not defined"),
    Fault.UNBOUND_TYPE: ("unbound", "the type `{name}` is not defined"),
    Fault.UNBOUND_TYPE_VARIABLE: (
        "unbound",
        "the type variable `{name}` is not a parameter of this declaration",
    ),
    Fault.CONSTRUCTOR_ARITY: (
        "arity",
        "the constructor `{name}` takes {counts[0]}, but is given {given}",
    ),
    Fault.TYPE_ARITY: ("arity", "the type `{name}` takes {counts[0]}, but is given {given}"),
    Fault.REPEATED: ("repeated", "`{name}` occurs twice here, where each name must be different"),
    Fault.ONE_SIDED: ("or-pattern", "`{name}` must be bound on both sides of this `|`"),
    Fault.ROW_AS_TYPE: (
        "kind",
        "`{name}` cannot stand both for a type and for the rest of a record",
    ),
    Fault.CYCLIC_ALIAS: ("cyclic-alias", "the alias `{name}` is defined in terms of itself"),
    Fault.UNBOUND_LABEL: ("unbound", "no record has a field `{name}`"),
    Fault.UNBOUND_MODULE: ("unbound", "the module `{name}` is not defined"),
    Fault.UNBOUND_SIGNATURE: ("unbound", "the signature `{name}` is not defined"),
    Fault.FOREIGN_LABEL: ("field", "the record {types[0]} has no field `{name}`"),
    Fault.MISSING_FIELD: ("field", "this record lacks the field `{name}` of {types[0]}"),
    Fault.IMMUTABLE_FIELD: ("immutable", "the field `{name}` is not declared mutable"),
    Fault.PRIVATE: ("private", "the type {types[0]} is private, so its values cannot be made here"),
    Fault.VARIANCE: (
        "variance",
        "`{name}` is declared {detail}, but the definition uses it otherwise",
    ),
    Fault.NOT_THE_SAME_DEFINITION: (
        "mismatch",
        "this definition of `{name}` differs from that of the type that it is equal to",
    ),
    Fault.ESCAPES: ("escape", "the type `{name}` exists only here, but would be used outside"),
    Fault.HIDDEN_TYPE: (
        "escape",
        "`{detail}` mentions the type `{name}`, which has no name outside",
    ),
    Fault.DECLARED_LATER: (
        "escape",
        "a weak type cannot become `{name}`, which is declared after it",
    ),
    Fault.INLINE_RECORD: ("escape", "an inline record cannot be used apart from its constructor"),
    Fault.GENERATIVE_IN_APPLICATIVE: (
        "module",
        "this makes new types each time, which a functor that has a parameter may not do",
    ),
    Fault.NOT_A_FUNCTOR: ("module", "this module is a structure, where a functor is needed"),
    Fault.NOT_A_STRUCTURE: ("module", "this module is a functor, where a structure is needed"),
    Fault.FUNCTOR_ARGUMENT: ("module", "a generative functor takes `()` and nothing else"),
    Fault.ITEM_MISSING: (
        "signature",
        "this module lacks the {detail} `{name}`, which the signature requires",
    ),
    Fault.VALUE_DIFFERS: (
        "signature",
        "`{name}` has type {types[0]}, but the signature requires {types[1]}",
    ),
    Fault.TYPE_DIFFERS: (
        "signature",
        "the type `{name}` is {types[0]}, but the signature requires {types[1]}",
    ),
    Fault.DEFINITION_DIFFERS: (
        "signature",
        "the constructors or fields of `{name}` are not those that the signature gives it",
    ),
    Fault.ITEM_DIFFERS: ("signature", "`{name}` differs from the signature in its {detail}"),
    Fault.UNBOUND_CLASS: ("unbound", "the class `{name}` is not defined"),
    Fault.DECLARED_TWICE: ("repeated", "the {detail} `{name}` is declared already"),
    Fault.NOT_GIVEN: (
        "less-general",
        "this needs a type variable to be in the class `{name}`, which its {detail} does not give",
    ),
    Fault.CONSTRAINT_VARIABLE: (
        "class",
        "a constraint must be on a quantified variable that the type has, and `{name}` is not one",
    ),
    Fault.METHOD_TYPE: (
        "class",
        "the type of the method `{name}` must have the class's variable `{detail}`, "
        "and must not constrain it",
    ),
    Fault.METHOD_MISSING: (
        "class",
        "this instance lacks the method `{name}`, for which `{detail}` has no default",
    ),
    Fault.METHOD_PATTERN: (
        "class",
        "a method is defined by its bare name: its class gives its type",
    ),
    Fault.NOT_A_METHOD: ("class", "`{name}` is not a method of the class `{detail}`"),
    Fault.INSTANCE_TYPE: (
        "class",
        "an instance is for a type constructor applied to distinct variables, not for {types[0]}",
    ),
    Fault.INSTANCE_TWICE: ("class", "{types[0]} has an instance of `{name}` already"),
    Fault.OVERLAP: ("class", "this overlaps an earlier instance of `{name}`: both fit some types"),
    Fault.NO_STRUCTURAL: ("no-instance", "{detail} are not all in the superclass `{name}`"),
    Fault.NOT_DERIVABLE: (
        "class",
        "an instance is derived only for a data type whose fields are known, not for {types[0]}",
    ),
    Fault.NOT_TOP_LEVEL: ("class", "a class or an instance can be declared only at the top level"),
    Fault.RIGID_SOLVED: (
        "less-general",
        "`{name}` is written, so it stands for any type, but here it would have to be {types[0]}",
    ),
    Fault.RIGID_SHARED: (
        "less-general",
        "`{name}` and `{detail}` are written as two types, but here they would have to be one",
    ),
    Fault.RIGID_ESCAPES: (
        "less-general",
        "`{name}` is written, so it stands for any type, but this definition cannot generalize it",
    ),
    Fault.NOT_SHARABLE: (
        "signature",
        "`{name}` cannot be shared: it must be an abstract type of this signature, like the others",
    ),
    Fault.AMBIGUOUS: (
        "ambiguous",
        "nothing says which type of the class `{name}` this is used at, and no default fits",
    ),
    Fault.RECURSIVE_PATTERN: ("let-rec", "{recursive} can bind only a name, not a pattern"),
    Fault.RECURSIVE_VALUE: (
        "let-rec",
        "`{name}` is needed here before {recursive} has finished defining it",
    ),
    Fault.LESS_GENERAL: (
        "less-general",
        "this definition has type {types[0]}, which is less general than the declared {types[1]}",
    ),
    Fault.ASSIGNS_POLYMORPHIC: (
        "not-polymorphic",
        "`{name}` cannot be assigned, because it has already been generalized",
    ),
    Fault.PARAMETER_UNANNOTATED: (
        "annotation",
        "in the mode `checked`, this parameter needs a full type annotation",
    ),
    Fault.RESULT_UNANNOTATED: (
        "annotation",
        "in the mode `checked`, the result of `{name}` needs a full type annotation",
    ),
    Fault.UNKNOWN_LABEL: ("label", "this argument has the label `{name}`, but {detail}"),
    Fault.NOT_COPYABLE: (
        "unsupported",
        "the algorithm inline works by copying definitions, so it cannot express {name}",
    ),
}
_NOTES = {
    Fault.HIDDEN_TYPE: "declare the type in a module that has a name, and that nothing hides",
    Fault.DECLARED_LATER: "declare the type before the definition whose type is weak",
    Fault.INLINE_RECORD: "select its fields, or give it back to its constructor",
    Fault.NOT_GIVEN: "add that class to its constraints",
    Fault.ASSIGNS_POLYMORPHIC: "define it with a type that has no variables, or use a reference",
    Fault.RECURSIVE_VALUE: "a recursive name can be used only inside a function, "
    "or as a constructor's argument",
    Fault.LESS_GENERAL: "each quantified variable must stay unknown, "
    "distinct from the others, and out of the surrounding scope",
}


def describe(
    problem: Problem, phrasing: Phrasing, environment: Environment, suggests: bool = True
) -> Diagnostic:
    """`problem` at the place where inference met it. Its types must have no solved variable."""
    if isinstance(problem, Mismatch) and problem.outside:
        return no_instance(phrasing, problem.node, problem.outside, problem.found)
    if isinstance(problem, Mismatch):
        return mismatch(phrasing, problem.node, problem.found, problem.expected, problem.clash)
    if problem.said:
        return replace(problem.said, span=problem.node.span)
    code, wording = _WORDING[problem.fault]
    environment = problem.environment or environment
    if code == "unbound":
        problem = _with_its_module(problem, environment)
        code, wording = _WORDING[problem.fault]
        if better := phrasing.program.language.unbound(
            problem.name, problem.known, phrasing.text or ""
        ):
            return replace(better, span=problem.node.span)
    if problem.fault is Fault.AMBIGUOUS and problem.name == CLOSES:
        message = "nothing says which other fields this record or tuple has"
        cure = "give it a type annotation, or take it apart with a pattern that has all its fields"
        return Diagnostic(code, message, problem.node.span, notes=(cure,))
    if problem.fault is Fault.UNKNOWN_LABEL:
        return _unknown_label(problem, phrasing)
    if problem.fault is Fault.UNBOUND_LABEL and problem.types:
        wording = _WORDING[Fault.FOREIGN_LABEL][1]
    types = [phrasing.types(t)[0] for t in problem.types]
    if problem.fault is Fault.TYPE_DIFFERS:  # both are about the same parameters, numbered in order
        parameters = {x for t in problem.types for x in free_variables(t)}
        in_order = product(*sorted(parameters, key=lambda x: x.newest))
        types = phrasing.types(in_order, *problem.types)[1:]
    counts = [counted(number, "argument") for number in problem.counts]
    given = (problem.counts[1] or "none") if problem.counts else None
    message = wording.format(
        name=spoken(problem.name),
        counts=counts,
        given=given,
        types=types,
        detail=problem.detail,
        recursive=phrasing.notation.word("recursive definition"),
    )
    note = _NOTES.get(problem.fault) or (
        _suggestion(problem, environment, phrasing) if code == "unbound" and suggests else None
    )
    if problem.fault in (Fault.NOT_GIVEN, Fault.AMBIGUOUS):
        note = class_remark(phrasing, problem.name) or note
    if problem.restriction and problem.restriction is not Restriction.MODE:
        why = reason(problem.restriction, None, "its definition", phrasing)
        note = f"it was not generalized: {why}"
    if problem.fault is Fault.UNBOUND_MODULE and "." not in problem.name and not note:
        note = phrasing.program.language.service(Adviser).remarks.get("unbound-module")
    error = Diagnostic(code, message, problem.node.span, notes=(note,) if note else ())
    if problem.fault is Fault.TYPE_DIFFERS:
        return replace(error, found=problem.types[0], expected=problem.types[1])
    return error


def _unknown_label(problem: Misuse, phrasing: Phrasing) -> Diagnostic:
    labels, (code, wording) = [*filter(None, problem.known)], _WORDING[problem.fault]
    listed = ", ".join(f"`{label}`" for label in dict.fromkeys(labels))
    detail = f"the function's labels are {listed}" if labels else "the function takes no labels"
    notes = [f"what is called has type {phrasing.types(*problem.types)[0]}"]
    if problem.name[1:] in [label[1:] for label in labels]:
        detail = "an earlier argument has it already"
    else:
        notes += [
            f"did you mean `{near}`?" for near in get_close_matches(problem.name, labels, 1, 0.7)
        ]
    message = wording.format(name=problem.name, detail=detail)
    return Diagnostic(code, message, problem.node.span, notes=tuple(notes))


def _with_its_module(problem: Misuse, environment: Environment) -> Misuse:
    """If a module on the path is what is not defined, the problem is with that."""
    _, rest = locate(environment, problem.name)
    if not (first := re.match(r"\w[\w']*(?=\..)", rest)) or not first[0][0].isupper():
        return problem
    return Misuse(problem.node, Fault.UNBOUND_MODULE, problem.name.removesuffix(rest) + first[0])


def near_names(problem: Misuse, environment: Environment, phrasing: Phrasing) -> list[str]:
    """The names that an unbound one may have been meant as, likeliest first."""
    notation, usual = phrasing.notation, phrasing.program.language.service(Adviser).modules
    where, word = locate(environment, problem.name)
    path, word = problem.name.removesuffix(word), spoken(word)[:100]
    kind = _TABLES.get(problem.fault)
    own = sorted(
        {*map(spoken, chain(() if path else problem.known, getattr(where, kind) if kind else ()))}
    )
    if problem.fault is Fault.UNBOUND_TYPE:
        own = sorted({n for name, d in where.types.items() if (n := _type_name(name, d, notation))})
    full = {name.lower() if name.isupper() and name[1:] else name: path + name for name in own}
    if not path and kind in ("entries", "constructors"):  # it may be in a module
        own_modules = [
            n for n, m in environment.modules.items() if type(m) is not LazyModule and " " not in n
        ]
        for module in [*sorted(own_modules), *filter(environment.modules.__contains__, usual)][
            :_MOST_MODULES
        ]:
            inside = loaded(environment.modules[module])
            for name in getattr(inside.tables, kind) if isinstance(inside, Structure) else ():
                full.setdefault(name, f"{module}.{name}")
    near = [name for name in full if abs(len(name) - len(word)) < 4][:_MOST_NAMES_COMPARED]
    same_letters = [name for name in near if sorted(name.lower()) == sorted(word.lower())]
    close = get_close_matches(
        word, [n for n in near if "." not in full[n].removeprefix(path)], 3, 0.75
    )
    best = same_letters + close or get_close_matches(word, near, 1, 0.83)
    return [full[name] for name in dict.fromkeys(best)]


def _type_name(name: str, declared: TypeDeclaration, notation: Notation) -> str | None:
    """A built-in type is suggested only as the notation spells it."""
    if declared.constructor is None or (declared.constructor.stamp and " " not in name):
        return spoken(name)
    words = re.findall(r"[\w-]+", notation.show(declared.meaning.body))
    alike = [word for word in words if word.lower() == spoken(name).lower()]
    return next(iter(alike), None if name in Environment().types else spoken(name))


def _suggestion(problem: Misuse, environment: Environment, phrasing: Phrasing) -> str | None:
    where, name = locate(environment, problem.name)
    if problem.fault is Fault.UNBOUND_MODULE and name in where.signatures:
        return f"`{problem.name}` is a module type: it describes modules, and has no items itself"
    if problem.fault is Fault.UNBOUND_NAME and f"{problem.name}()" in environment:
        return f"`{problem.name}` is an operator, so it is written `{problem.name}(...)`"
    return next(
        (f"did you mean `{name}`?" for name in near_names(problem, environment, phrasing)), None
    )
