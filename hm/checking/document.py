"""A checked text, and checking it again after an edit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from hm import tree
from hm.base.collector import collector_paused
from hm.base.errors import Diagnostic, Edit, Span, shifted
from hm.base.frozen import replace
from hm.base.limits import DEFAULT_LIMITS, Budget, Limits, OverBudget
from hm.base.text import edited
from hm.checking.endings import lasting, with_defaults
from hm.checking.phrases import Checker
from hm.checking.result import Defined, Result
from hm.diagnostics.holes import Goal
from hm.engine.core.solver import Solver
from hm.engine.descriptions import Entry, Item, Kind, values_of
from hm.engine.environment import Environment
from hm.engine.modes import Algorithm, Mode
from hm.engine.problems import Problem
from hm.program import Program, as_program
from hm.types.schemes import Scheme, substituted
from hm.types.unification import type_budget

if TYPE_CHECKING:
    from hm.checking.reporting import Reporter


class Document:
    """A program and what came of each of its phrases. Unlike `infer`, it raises no type error.

    `edit` and `change` give a new document, and leave this one as it was. They parse again only
    around what changed, if the language allows. They infer again only what changed, and the
    phrases that use a name whose meaning did.
    """

    def __init__(
        self,
        program: Program | tree.Phrase,
        *,
        mode: Mode | str = Mode.POLY,
        algorithm: Algorithm | str = Algorithm.W,
        environment: Environment | None = None,
        limits: Limits = DEFAULT_LIMITS,
        defaults: bool = True,
    ) -> None:
        program = as_program(program, environment)
        if not isinstance(limits, Limits):
            raise TypeError(f"expected hm.Limits, not {type(limits).__name__}")
        if not isinstance(defaults, bool):
            raise TypeError(f"expected a bool for `defaults`, not {type(defaults).__name__}")
        self._defaults = defaults
        self._mode, self._algorithm, self._limits = Mode(mode), Algorithm(algorithm), limits
        self._setting = program  # after an edit, its phrases are only in `_done`
        self._edits = 0
        checker = self._checker()
        self._done = checker.check_all()
        self._stopped = checker.stopped
        self.inferred = len(self._done)
        """How many phrases were inferred to make this document."""

    @property
    def text(self) -> str:
        """The text that spans point into."""
        return self._setting.text or ""

    def edit(self, span: Span, text: str) -> Document:
        """The document with `text` in place of what is at `span`."""
        return self.change(edited(self.text, [Edit(Span(*span), text)]))

    def change(self, text: str) -> Document:
        """The document whose whole text is `text`. Its program must have come from a parser."""
        if (changed := self._changed(text.replace("\r\n", "\n").replace("\r", "\n"))) is None:
            raise TypeError("expected a document whose program has a `language` that can parse")
        return changed

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Its errors and warnings, in the order of the text, after those of the files it uses."""
        with collector_paused():
            found = [shifted(d, c.shift) for c in self._done for d in c.warnings]
            if any(c.failure for c in self._done) or self._setting.diagnostics:
                found += self._reporter().errors()
            if used := [
                (n.span and n.span.shifted(c.shift), label)
                for c in self._done
                for n, label in c.structural
            ]:
                from hm.diagnostics.warnings import structural_labels

                found += structural_labels(self._setting, [c.phrase for c in self._done], used)
            if self._ending[1]:
                found += map(self._reporter().plainly, self._ending[1])
        said = self._setting.links.said
        found += [d for d in said if not d.source]
        found.sort(key=lambda d: d.span[:2] if d.span else (0, 0))
        # A class or an instance that was declared ahead has its faults there too.
        found = [d for before, d in zip([None, *found], found) if not (d.span and d == before)]
        return (*[d for d in said if d.source], *found)

    @cached_property
    def result(self) -> Result:
        """Its types. Where there are errors, it holds the definitions that are fine."""
        with collector_paused():
            after, diagnostics = self._ending[0], self.diagnostics
            items, scheme = self._shown(any(d.severity == "error" for d in diagnostics))
            with suppress(OverBudget):
                after = lasting(after, self._done, self._checker())
            # Later phrases may have fixed the weak variables of earlier ones.
            final = Solver(after.solutions.types, after.supply.variable, type_budget(self._limits))

            def now(scheme: Scheme) -> Scheme:
                return substituted(scheme, final.apply) if after.solutions.types else scheme

            try:
                bindings = [Defined(name, now(entry.scheme)) for name, entry in values_of(items)]
                scheme = scheme and now(scheme)
            except OverBudget as over:
                bindings, items, diagnostics = [], [], diagnostics + over.diagnostics
            program = self._setting
            if self._edits:
                program = replace(program, phrases=tuple([c.placed() for c in self._done]))
        return Result(
            program,
            self._mode,
            self._limits,
            tuple(bindings),
            scheme,
            after,
            diagnostics,
            tuple(items),
            self._holes(after),
            self._defaults,
        )

    def export(self, name: str, into: Environment) -> Environment:
        """`into` with this program as the module `name`. What is fine in it is usable there."""
        from hm.checking.units import exported

        if not (isinstance(name, str) and isinstance(into, Environment)):
            raise TypeError("expected a name as a str, and an hm.Environment")
        return exported(self._setting, self._done, self.result.environment, name, into)

    def hover(self, line: int, column: int) -> tuple[Span, str] | None:
        """What is at a position, and its type. A name has its scheme, or why it has none."""
        from hm.checking import lookup

        place = Span(line, column, line, column + 1)
        return lookup.hover(
            self._done, self._setting, self._ending[0], self._mode, self._limits, place
        )

    def hints(self, lines: range) -> list[tuple[Span, str]]:
        """Each top-level name that is defined on `lines`, with its type."""
        from hm.checking import lookup

        return list(lookup.hints(self._done, self._setting.notation, self._ending[0], lines))

    def definition(self, line: int, column: int) -> Span | None:
        """Where the program defines the name, constructor or type that is at a position."""
        from hm.checking import lookup

        return lookup.definition(self._done, Span(line, column, line, column + 1))

    @cached_property
    def _ending(self) -> tuple[Environment, list[Problem]]:
        after, problems = with_defaults(self._done, self._checker(), self._defaults)
        if (interface := self._setting.links.interface) and not self._stopped:
            from hm.checking.units import against_interface

            with suppress(OverBudget):
                after, more = against_interface(self._done, after, interface, self._checker())
                problems += more
        return after, problems

    def _shown(self, has_errors: bool) -> tuple[list[Item], Scheme | None]:
        """The items and the last type. One in doubt is left out, or has a `?` if none is wrong."""
        items, last = list(self._listed()), self._done[-1] if self._done else None
        scheme = last.scheme if last else None
        if not (has_errors or self._has_foreign_doubts):
            return items, scheme
        from hm.checking import doubts

        if last and scheme and last.is_doubtful and doubts.could_be_narrower(scheme):
            scheme = None if has_errors else doubts.unknown(scheme)
        return (doubts.sure if has_errors else doubts.with_unknowns_shown)(items), scheme

    def _holes(self, after: Environment) -> tuple[Goal, ...]:
        return tuple(
            [
                Goal(goal.span and goal.span.shifted(c.shift), after.current(goal.type), goal.fits)
                for c in self._done
                for goal in c.holes
            ]
        )

    def _listed(self) -> Iterator[Item]:
        """What the program declares, in the order of its text."""
        done = [
            c
            for c in self._done
            if not (getattr(c.phrase, "implicit", False) or type(c.phrase) is tree.Forward)
        ]
        if not self._edits and all(c.phrase.span for c in done):
            done.sort(key=lambda c: c.phrase.span or ())
        for checked in done:
            yield from checked.items
            is_listed = self._setting.notation.every_phrase and checked is not done[-1]
            if checked.scheme and is_listed:
                is_doubtful = checked.is_doubtful and checked.scheme.body.newest >= 0
                yield Item(Kind.EXPRESSION, "", Entry(checked.scheme, doubtful=is_doubtful))

    @cached_property
    def _has_foreign_doubts(self) -> bool:
        """Whether a module that it uses is unchecked, or a file that it uses has an error."""
        program = self._setting
        is_cut = program.links.imports and tree.Broken in map(type, program.phrases)
        return bool(program.environment.has_doubts or program.links.said or is_cut)

    def _checker(self, has_doubts: bool = False) -> Checker:
        has_doubts |= self._has_foreign_doubts
        has_doubts |= any(d.severity == "error" for d in self._setting.diagnostics)
        return Checker(self._setting, self._mode, self._algorithm, self._limits, has_doubts)

    def _reporter(self) -> Reporter:
        from hm.checking.reporting import Reporter

        return Reporter(self._setting, self._done, self._checker(), self._verify)

    def _changed(self, text: str) -> Document | None:
        from hm.checking import incremental

        with collector_paused():
            links = self._setting.links
            can_reuse = not self._stopped and self._algorithm is not Algorithm.INLINE
            can_reuse &= self._setting.language.imports(text) == links.imports
            can_reuse &= all(d.source for d in links.said)  # any other has a place that may move
            splice = incremental.reparsed(self._setting, self._done, text) if can_reuse else None
            if splice is None:
                if (program := self._setting.language.parse(text)) is None:
                    return None
                if not (links.imports or program.links.imports):
                    program = replace(program, environment=self._setting.environment)
                return Document(
                    program,
                    mode=self._mode,
                    algorithm=self._algorithm,
                    limits=self._limits,
                    defaults=self._defaults,
                )
            new = Document.__new__(Document)
            new._mode, new._algorithm, new._limits = self._mode, self._algorithm, self._limits
            new._setting = replace(
                self._setting, phrases=(), text=text, diagnostics=splice.diagnostics
            )
            new._edits, new._defaults = self._edits + 1, self._defaults
            checker = new._checker(any(c.failure for c in self._done))
            new._done, new.inferred = incremental.rechecked(
                self._done, splice, checker, text, new._edits, self._setting.environment
            )
            new._stopped = checker.stopped
            return new

    def _faults(self) -> tuple[int, int]:
        """How many errors of syntax it has, and how many phrases with no type."""
        unread = sum(d.severity == "error" for d in self._setting.diagnostics)
        undecided = len(self._ending[1]) if self._setting.links.interface else bool(self._ending[1])
        return unread, sum(c.failed or c.has_errors for c in self._done) + self._stopped + undecided

    def _verify(
        self, edits: Sequence[Edit], work: Budget
    ) -> tuple[tuple[int, int], tuple[int, int]] | None:
        try:
            text = edited(self.text, edits)
        except ValueError:  # the parts that a macro makes can share their places
            return None
        new = self._changed(text)
        work.spend(50 + 20 * new.inferred if new and new._edits else len(self.text) // 2)
        return (self._faults(), new._faults()) if new else None
