"""A whole program, ready to infer."""

from __future__ import annotations

from typing import TypeVar

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import frozen, replace
from hm.engine.environment import Environment
from hm.traversal import free_names, walk
from hm.types.notation import ML, Notation

_Service = TypeVar("_Service")


class Language:
    """What a syntax can do for its programs beyond typing them. This one can do nothing."""

    def parse(self, text: str, like: Program) -> Program:
        """`text` as a program in the setting of `like`, or `Error`."""
        raise Error(Diagnostic("unsupported", "this language has no parser"))

    def service(self, kind: type[_Service]) -> _Service:
        """This language's own `hm.runtime.Runtime` or `hm.advice.Adviser`."""
        return kind()

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(type(self))


@frozen
class Program:
    """Top-level `phrases`, the `environment` that they start in, and how their types are written.

    With `text`, the source that the spans point into, messages can quote the program.
    """

    phrases: tuple[tree.Phrase, ...]
    environment: Environment = Environment()
    notation: Notation = ML
    text: str | None = None
    language: Language = Language()

    def unbound(self) -> tuple[str, ...]:
        """The names of values and types that the program uses and nothing defines."""
        missing = [name for name in free_names(*self.phrases) if name not in self.environment]
        nodes = [node for phrase in self.phrases for node in walk(phrase)]
        declared = {
            "->",
            "*",
            *self.environment.types,
            *[n.name for n in nodes if type(n) is tree.DataType],
        }
        return (
            *missing,
            *[n.name for n in nodes if type(n) is tree.TypeName and n.name not in declared],
        )


def as_program(subject: Program | tree.Phrase, environment: Environment | None) -> Program:
    """`subject` as a program, started in `environment` if that is given."""
    program = subject if isinstance(subject, Program) else Program((subject,))
    if environment is None:
        return program
    return replace(program, environment=environment)
