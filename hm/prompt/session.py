"""What the prompt remembers, and what each phrase and command does."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import replace
from hm.base.limits import Limits
from hm.checking.programs import infer
from hm.checking.result import Result
from hm.comparison.lesson import lesson
from hm.comparison.verdicts import verdict
from hm.engine.environment import Environment
from hm.engine.modes import Algorithm, Mode
from hm.evaluation.running import Runner
from hm.explanation import explain
from hm.program import Program
from hm.prompt.reading import Fit, Transcript, attempt, fit, names_in
from hm.terminal.console import Console, load_file, read_file
from hm.terminal.inputs import Parser
from hm.traversal import defined_by, free_names
from hm.types.printing import Names

TAKES_A_PHRASE = re.compile(r"\s*:(t|ex|c)\w*(\s|$)")
_MOST_UNDECIDED = 30  # phrases, each of which is checked again with every later one
HELP = """\
Type a phrase to get its type and value. A definition is kept for later phrases.
Enter ends a phrase that is whole. One with an open `if` or `match`, or of several
lines, ends at `;;` or an empty line. Alt-Enter starts a new line, and Tab completes.

:type PHRASE      its type, without running it or keeping it
:explain PHRASE   the steps that infer its type
:compare PHRASE   what each mode makes of it, with the definitions that it uses
:mode [MODE]      show the mode, or set it for the phrases to come
:syntax [SYNTAX]  show the syntax, or start afresh in another
:load FILE        run a file and keep its definitions
:env              the definitions so far
:help             this text
:quit             leave (Ctrl-D does too; Ctrl-C only ends what is running)"""


class Session:
    """With no `syntax`, it settles on one at the first phrase that fits no other."""

    def __init__(
        self, syntax: str | None, parser: Parser, mode: Mode, limits: Limits, console: Console
    ) -> None:
        self.parser, self.mode, self.limits, self.console = parser, mode, limits, console
        self._transcript = Transcript()
        self.candidates = [syntax] if syntax else list(parser.Syntax)
        self._undecided: list[str] = []  # the phrases so far, while there are several candidates
        self._restart(self.candidates[0])

    def _restart(self, syntax: str, quietly: Sequence[str] = ()) -> None:
        self.syntax = str(syntax)
        self.start = self.parser.parse("", syntax, after=self.parser.prelude(syntax))
        self.environment = self.start.environment
        self._runner = Runner(self.start, self.limits, self.console.program_output)
        self._kept: list[tree.Phrase] = []
        self._names: dict[str, None] = {}
        recorded, self.console.recorded = self.console.recorded, []
        try:
            for phrase in quietly:
                with suppress(Error):
                    self._run(self._parsed(phrase))
        finally:
            self.console.recorded = recorded

    def is_unfinished(self, text: str) -> bool:
        """Whether `text` is no phrase yet, but could become one."""
        readings = [
            attempt(self.parser, text, each, self.environment if each == self.syntax else None)
            for each in self.candidates
        ]
        return not any(isinstance(r, Program) for r in readings) and any(
            getattr(r, "incomplete", False) for r in readings
        )

    def may_continue(self, text: str) -> bool:
        """Whether `text` is likely to go on, in any syntax that the session may yet settle on."""
        languages = [
            self.parser.parse("", each, after=Environment()).language for each in self.candidates
        ]
        return any(language.may_continue(text) for language in languages)

    def completions(self, before: str) -> list[str]:
        """The words that could stand at the end of `before`."""
        if re.fullmatch(r"\s*:\S*", before):
            return re.findall(r"(?m)^:\w+", HELP)
        if command := re.match(r"\s*:([ms])\w*\s", before):
            return [*map(str, Mode if command[1] == "m" else self.parser.Syntax)]
        return names_in(self.environment, before)

    def enter(self, text: str) -> None:
        """Carry out a phrase or a command, other than `:quit`."""
        try:
            if text.lstrip().startswith(":"):
                name, *rest = text.split(None, 1)
                self._command(name[1:])("".join(rest))
            else:
                self._evaluate(text)
        except Error as error:
            self._report(error.diagnostics)

    def _command(self, name: str) -> Callable[[str], None]:
        commands: dict[str, Callable[[str], None]] = {
            "type": self._type,
            "explain": self._explain,
            "compare": self._compare,
            "mode": self._mode,
            "syntax": self._syntax,
            "load": self._load,
            "env": lambda _: self._env(),
            "help": lambda _: self.console.say(HELP),
        }
        meant = [command for full, command in commands.items() if full.startswith(name)]
        if len(meant) != 1:
            raise Error(Diagnostic("command", f"there is no command `:{name}`; `:help` lists them"))
        return meant[0]

    def _read(self, text: str, name: str = "<input>") -> Program:
        if len(self.candidates) > 1:
            self._narrow(text, name)
        return self._parsed(text, name)

    def _parsed(self, text: str, name: str = "<input>") -> Program:
        first_line = self._transcript.add(name, text)
        program = self.parser.parse(
            text,
            self.syntax,
            after=self.environment,
            first_line=first_line,
            file="" if name == "<input>" else name,
            load=partial(load_file, limits=self.limits),
        )
        return replace(program, text=str(self._transcript))

    def _narrow(self, text: str, name: str) -> None:
        """Keep the syntaxes that `text` fits, and go on in the one that it fits best."""
        named = [each for each in self.candidates if each == self.parser.syntax_of(name)]
        fits = {s: fit(self.parser, self._undecided, text, s) for s in named or self.candidates}
        best = max(fits, key=lambda each: (fits[each], each == self.syntax))
        if fits[best] > Fit.UNBOUND:
            self.candidates = [each for each in fits if fits[each]]
        if best != self.syntax:
            self._restart(best, quietly=self._undecided)

    def _evaluate(self, text: str, name: str = "<input>") -> None:
        self.console.say("\n".join(self._run(self._read(text, name))))
        if len(self.candidates) > 1:
            self._undecided.append(text)
            if len(self._undecided) == _MOST_UNDECIDED:
                self.candidates = [self.syntax]

    def _run(self, program: Program) -> list[str]:
        result = self._infer(program)
        # Even a run that fails may have stored values, so what it made of weak variables stays.
        after = result.environment
        solutions = self.environment.solutions._replace(types=after.solutions.types)
        supply = self.environment.supply.at_least(after.supply.variable)
        self.environment = replace(self.environment, solutions=solutions, supply=supply)
        outcome = self._runner.run(program.phrases, program.language.prerequisites(program))
        self._report(filter(None, outcome.tests))
        if outcome.failure:
            raise Error(outcome.failure)
        if outcome.exited:  # the run has ended, so its definitions have no values
            return []
        self.environment = result.environment
        self._kept += [
            phrase for phrase in program.phrases if not isinstance(phrase, tree.Expression)
        ]
        self._names.update(dict.fromkeys(name for name, _ in result.bindings))
        return self._runner.summary(outcome, result)

    def _infer(self, program: Program) -> Result:
        result = infer(program, mode=self.mode, limits=self.limits)
        self._report(result.diagnostics)
        return result

    def _type(self, text: str) -> None:
        self.console.say(str(self._infer(self._read(text))))

    def _explain(self, text: str) -> None:
        explanation = explain(self._read(text), mode=self.mode, limits=self.limits)
        self.console.say(explanation.text(self.console.columns))
        self._report(explanation.diagnostics)

    def _compare(self, text: str) -> None:
        """The definitions are inferred and run afresh, so that the session's own are untouched."""
        program = self._read(text)
        phrases, needed = list(program.phrases), set(free_names(*program.phrases))
        for phrase in reversed(self._kept):
            if isinstance(phrase, tree.Definition):
                defined = {binder.name for binder in defined_by(phrase)}
                if needed.isdisjoint(defined):
                    continue
                needed = needed - defined | set(free_names(phrase))
            phrases.insert(0, phrase)
        whole = replace(program, phrases=tuple(phrases), environment=self.start.environment)
        verdicts = [verdict(whole, mode, Algorithm.W, self.limits) for mode in Mode]
        self.console.say(lesson(whole, verdicts, self.limits, "<session>", self.console.columns))

    def _mode(self, name: str) -> None:
        if name.strip() and name.strip() not in list(Mode):
            raise Error(
                Diagnostic(
                    "command", f"there is no mode `{name.strip()}`; the modes are {', '.join(Mode)}"
                )
            )
        self.mode = Mode(name.strip() or self.mode)
        self.console.say(f"mode {self.mode}")

    def _syntax(self, argument: str) -> None:
        name, known = argument.strip(), list(self.parser.Syntax)
        if name and name not in known:
            listed = ", ".join(known)
            raise Error(Diagnostic("command", f"there is no syntax `{name}`; they are {listed}"))
        if name and name != self.syntax:
            fits = name in self.candidates
            self._restart(name, quietly=self._undecided if fits else ())
            if not fits:
                self.console.say("starting afresh, with no definitions")
        self.candidates = [name] if name else self.candidates
        others = ", ".join(each for each in self.candidates if each != self.syntax)
        self.console.say(
            f"syntax {self.syntax}"
            + (f" for now; a phrase may settle it on {others}" if others else "")
        )

    def _load(self, argument: str) -> None:
        file = argument.strip().strip("\"'")
        self._evaluate(self.parser.decode(read_file(file, self.limits)), file)

    def _env(self) -> None:
        names = Names(self.start.notation)
        lines = [
            self.start.notation.definition(name, names.signature(self.environment[name]))
            for name in self._names
        ]
        self.console.say("\n".join(lines) or "nothing is defined yet")

    def _report(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            is_own = diagnostic.source is None
            moved, text, name = (
                self._transcript.localized(diagnostic) if is_own else (diagnostic, "", "")
            )
            self.console.diagnose([moved], text, name)
