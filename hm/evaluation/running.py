"""Running a program, with its values as text and its failure as a diagnostic."""

from __future__ import annotations

import codecs
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.limits import Limits
from hm.checking.interface import Interface
from hm.checking.result import Result
from hm.diagnostics.phrasing import counted
from hm.evaluation.display import Writer
from hm.evaluation.machine import Machine
from hm.evaluation.values import Exited, Halted, Raised, Stuck, Value
from hm.program import Program

Write = Callable[[str, bool], None]  # the text that a program prints, and whether to stderr


class Outcome(NamedTuple):
    """The names defined, in order, and the value of the last phrase if it is an expression.

    Where a notation lists every phrase, an earlier expression has the empty name.
    """

    names: list[tuple[str, Value]]
    value: Value
    text: str | None  # the value as text; None if there is no value
    failure: Diagnostic | None
    tests: Sequence[Diagnostic | None] = ()  # for each that ran, how it failed
    exited: bool = False  # whether the program ended itself before its last phrase was done

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return list(filter(None, [*self.tests, self.failure]))


class Runner:
    """Runs phrases one after another, starting in `program`'s prelude."""

    def __init__(
        self,
        program: Program,
        limits: Limits,
        write: Write = lambda *_: None,
        library: Mapping[str, object] | None = None,
    ) -> None:
        decoders = [codecs.getincrementaldecoder("utf-8")("backslashreplace") for _ in range(2)]

        def write_bytes(data: str, error: bool) -> None:
            write(decoders[error].decode(data.encode("latin-1", "replace")), error)

        self._notation = program.notation
        self.machine = Machine(program, limits, write_bytes, library or {})

    def run(
        self, phrases: Sequence[tree.Phrase], first: Program | None = None, is_learnt: bool = False
    ) -> Outcome:
        """Run `phrases` under one limit on steps. If they fail, they define nothing.

        What runs `first` is the files that they use. If what the run needs of their types
        `is_learnt` already, they need have none.
        """
        machine = self.machine
        machine.steps, machine.tests, before = 0, [], machine.scope
        machine.has_unchecked |= bool(first and first.environment.has_doubts)
        if not is_learnt:
            machine.choices.learn([*first.phrases, *phrases] if first else phrases)
        names: list[tuple[str, Value]] = []
        value = phrase = None
        try:
            for earlier in first.phrases if first else ():
                machine.phrase(earlier)
            for phrase in phrases:
                defined, value = machine.phrase(phrase)
                if not (
                    isinstance(phrase, tree.Open | tree.Assumption)
                    or getattr(phrase, "implicit", False)
                ):
                    names += [(n, v) for n, v in defined.items() if not (n[-1] == "." and " " in n)]
                if (
                    self._notation.every_phrase
                    and isinstance(phrase, tree.Expression)
                    and phrase is not phrases[-1]
                ):
                    names.append(("", value))
            before = machine.scope
            return Outcome(
                names,
                value,
                self.show(value) if isinstance(phrase, tree.Expression) else None,
                None,
                machine.tests,
            )
        except Stuck as stuck:
            failure = Diagnostic(
                "stuck", stuck.complaint.replace("{}", f"`{self.show(stuck.value)}`", 1), stuck.span
            )
        except Raised as raised:
            failure = Diagnostic(
                "exception", f"uncaught exception `{self.show(raised.value)}`", raised.span
            )
        except Exited as exited:
            if not exited.status:
                return Outcome(names, None, None, None, machine.tests, exited=True)
            failure = Diagnostic(
                "exit", f"the program ended itself with the status {exited.status}"
            )
        except Halted as halted:
            failure = Diagnostic(halted.code, halted.message, halted.span)
        except RecursionError:  # only patterns that force delayed values recurse
            failure = Diagnostic("limit", "delayed values depend on each other too deeply")
        finally:
            machine.scope = before
        return Outcome([], None, None, failure, machine.tests)

    def show(self, value: Value) -> str:
        return Writer(self.machine.runtime.write).write(value)

    def summary(self, outcome: Outcome, result: Result | None) -> list[str]:
        """`val name : type = value` for each name, then `value : type`. Types need a `result`."""
        types: defaultdict[str | None, list[str]] = defaultdict(list)  # a name can be redefined
        for name, text in reversed(result.signatures() if result else []):
            types[name].append(text)
        described = list(Interface(result).lines()) if result and outcome.names else []
        expressions = [text.removeprefix("- : ") for name, text in described if name is None]
        types[None] = expressions[::-1] or types[None]
        modules = dict(described)

        def line(name: str, value: Value) -> str:
            if name.endswith(".") and isinstance(value, dict | partial):
                return modules.get(name[:-1], f"module {name[:-1]}")
            written = types[name or None].pop() if types[name or None] else None
            if name:
                return f"{self._notation.definition(name, written)} = {self.show(value)}"
            return " : ".join(filter(None, (self.show(value), written)))

        lines = [line(*each) for each in outcome.names]
        lines += [] if outcome.text is None else [line("", outcome.value)]
        passed, ran = outcome.tests.count(None), len(outcome.tests)
        return [*lines, f"{passed} of {counted(ran, 'test')} passed"] if ran else lines
