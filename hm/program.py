"""A whole program, ready to infer."""

from __future__ import annotations

from hm import tree
from hm.environment import Environment
from hm.frozen import frozen
from hm.notation import ML, Notation
from hm.traversal import free_names, walk


@frozen
class Program:
    """Top-level `phrases`, the `environment` that they start in, and how their types are written.

    With `text`, the source that the spans point into, messages can quote the program.
    """

    phrases: tuple[tree.Phrase, ...]
    environment: Environment = Environment()
    notation: Notation = ML
    text: str | None = None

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
    return Program(program.phrases, environment, program.notation, program.text)
