"""A whole program, ready to infer."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import TypeVar

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import frozen, replace
from hm.base.limits import DEFAULT_LIMITS, OverBudget
from hm.engine.core.inference import Inference, Observer
from hm.engine.environment import Environment, find_type
from hm.engine.modes import Mode
from hm.engine.phrases import infer_phrase, start
from hm.engine.problems import Fault, Misuse, Problem, Rejected
from hm.engine.stamps import stamp
from hm.traversal import EXPRESSIONS, free_names, walk
from hm.types.notation import ML, Notation
from hm.types.unification import type_budget
from hm.validation import validate

_Service = TypeVar("_Service")


class Language:
    """What a syntax can do for its programs beyond typing them. This one can do nothing."""

    def parse(self, text: str) -> Program | None:
        """`text` in place of a program's own, as far as it can be read, if there is a parser."""
        return None

    def parse_part(self, part: str, first_line: int, text: str) -> Program | None:
        """The same for some whole phrases of `text`, if each can be read without the others."""
        return None

    def imports(self, text: str) -> frozenset[str]:
        """What `text` may take from other files. An edit that changes this is checked afresh."""
        return frozenset()

    def prerequisites(self, program: Program) -> Program | None:
        """What must run before `program` does, if anything: the files that it uses."""
        return None

    def may_continue(self, text: str) -> bool:
        """Whether a phrase at the prompt, though whole, is likely to go on in the next line."""
        return False

    def spelling(self, name: str) -> str | None:
        """What a text must contain in order to use `name`; `None` if syntax may stand for it."""
        return None

    def unbound(self, name: str, nearby: Iterable[str], text: str) -> Diagnostic | None:
        """A better report of an unbound `name` in `text`, if any. `nearby` are the local names."""
        return None

    def service(self, kind: type[_Service]) -> _Service:
        """This language's own `hm.runtime.Runtime` or `hm.advice.Adviser`."""
        return kind()

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(type(self))


@frozen
class Links:
    """How a program stands to other files.

    `imports` are its language's own names for what it takes from them. `said` are the errors in
    those files, and what there is to say about its uses of them. If it has an `interface`, whose
    phrases are the items of a signature, it must match that. `files` has the path of each module
    that it takes, by its name: with no name if the program takes in the file's own phrases, and
    with no path if the module is unchecked.
    """

    imports: frozenset[str] = frozenset()
    said: tuple[Diagnostic, ...] = ()
    interface: Program | None = None
    files: tuple[tuple[str, str], ...] = ()


@frozen
class Program:
    """Top-level `phrases`, the `environment` that they start in, and how their types are written.

    With `text`, the source that the spans point into, messages can quote the program.
    `diagnostics` are what its parser had to say, and `infer` reports them with its own. Two
    programs of one text declare the same types, unless each has its own `file`.
    """

    phrases: tuple[tree.Phrase, ...]
    environment: Environment = Environment()
    notation: Notation = ML
    text: str | None = None
    language: Language = Language()
    diagnostics: tuple[Diagnostic, ...] = ()
    file: str = ""
    links: Links = Links()

    def unbound(self) -> tuple[str, ...]:
        """The names of values and types that the program uses and nothing defines."""
        nodes = [node for phrase in self.phrases for node in walk(phrase)]
        if any(isinstance(node, tree.Module) for node in nodes):
            return _unbound_by_inference(self)
        assumed = {node.name for node in nodes if type(node) is tree.Assumption}
        declared = {"*", *[node.name for node in nodes if type(node) is tree.DataType]}
        types = [n.name for n in nodes if type(n) is tree.TypeName and n.name not in declared]
        return (
            *[
                n
                for n in free_names(*self.phrases)
                if n not in assumed and n not in self.environment
            ],
            *[
                name
                for name in types
                if not (name.endswith("->") or find_type(self.environment, name))
            ],
        )


def first_environment(program: Program) -> Environment:
    """The environment in which the first phrase is inferred. Its supply knows the program, so
    that the types which it declares differ from those of any other.
    """
    if all(type(p) is tree.Definition or type(p) in EXPRESSIONS for p in program.phrases):
        return program.environment
    supply = program.environment.supply._replace(origin=stamp(identity(program)))
    return replace(program.environment, supply=supply)


def identity(program: Program) -> object:
    """What tells the program from others."""
    written = (program.language != Language() and program.text) or repr(program.phrases)
    return (program.file, written) if program.file else written


class _UnboundNames(Observer):
    def __init__(self) -> None:
        self.names: dict[str, None] = {}

    def failed(self, w: Inference, problem: Problem) -> None:
        if type(problem) is Misuse and problem.fault in (Fault.UNBOUND_NAME, Fault.UNBOUND_TYPE):
            self.names[problem.name] = None


def _unbound_by_inference(program: Program) -> tuple[str, ...]:
    """Only a module's type says which names it brings in."""
    environment, budget, unbound = program.environment, type_budget(DEFAULT_LIMITS), _UnboundNames()
    with suppress(OverBudget):
        for phrase in program.phrases:
            w = start(Mode.POLY, budget, environment, unbound)
            try:
                environment = infer_phrase(w, phrase).environment
            except Rejected as rejected:
                w.fail(rejected.problem)
    return tuple(unbound.names)


def as_program(subject: Program | tree.Phrase, environment: Environment | None) -> Program:
    """`subject` as a program, started in `environment` if that is given."""
    program = subject if isinstance(subject, Program) else Program((subject,))
    before = program.environment if environment is None else environment
    for value, kind in (
        (before, Environment),
        (program.notation, Notation),
        (program.language, Language),
        (program.links, Links),
    ):
        if not isinstance(value, kind):
            raise TypeError(f"expected an hm.{kind.__name__}, not {type(value).__name__}")
    if not isinstance(program.phrases, tuple | list):
        raise TypeError(f"expected a tuple of phrases, not {type(program.phrases).__name__}")
    if type(program.language) is Language:
        for phrase in program.phrases:
            validate(phrase)
    return program if environment is None else replace(program, environment=environment)
