"""A checked text, and checking it again after an edit."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from hm import tree
from hm.base.collector import collector_paused
from hm.base.errors import Diagnostic, Edit, Span, shifted
from hm.base.frozen import replace
from hm.base.limits import DEFAULT_LIMITS, Abandoned, Budget, Limits, OverBudget
from hm.base.text import edited, excerpt, word_at
from hm.checking.endings import lasting, with_defaults
from hm.checking.phrases import Checked, Checker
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
    from hm.checking.completion import Completion
    from hm.checking.outline import Heading
    from hm.checking.reparsing import Change, Splice
    from hm.checking.reporting import Reporter
    from hm.checking.symbols import Index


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
        self._edits, self._is_reread = 0, True
        self._checked(program)

    def _checked(self, program: Program) -> Document:
        self._setting = program  # after an edit, its phrases are only in `_done`
        checker = self._checker()
        self._done = checker.check_all()
        self._stopped = checker.stopped
        self.inferred = len(self._done)
        """How many phrases were inferred to make this document."""
        return self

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
        return self._diagnostics(lambda: self._reporter().errors())

    @cached_property
    def plain_diagnostics(self) -> tuple[Diagnostic, ...]:
        """The same at once, with each error where inference met it: no search, and no fixes."""
        return self._diagnostics(lambda: self._reporter().errors(searches=False))

    def search(self, gives_way: Callable[[], bool]) -> tuple[Diagnostic, ...] | None:
        """Its `diagnostics`, or `None` as soon as `gives_way` says that they are not wanted."""
        if "diagnostics" not in vars(self):
            with suppress(Abandoned):
                self.diagnostics = self._diagnostics(lambda: self._reporter(gives_way).errors())
        return self.diagnostics if "diagnostics" in vars(self) else None

    def _diagnostics(self, errors: Callable[[], list[Diagnostic]]) -> tuple[Diagnostic, ...]:
        with collector_paused():
            found = [shifted(d, c.shift) for c in self._done for d in c.warnings]
            if any(c.failure for c in self._done) or self._setting.diagnostics:
                found += errors()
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
        return Result(
            self._program,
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
        """Each name that is defined on `lines`, at the top level or in a module, with its type."""
        from hm.checking import lookup

        checker = self._checker()
        return list(lookup.hints(self._done, self._setting, self._ending[0], checker, lines))

    def definition(self, line: int, column: int) -> Span | None:
        """Where the program defines whatever is named at a position."""
        found = index_of(self, lambda _: None, [word_at(self.text, line, column)]).at(line, column)
        return found[1].span if found else None

    def completions(self, line: int, column: int) -> list[Completion]:
        """What could finish the word that ends at a position. Those that fit there come first."""
        from hm.checking.completion import completions

        def probe(text: str) -> tuple[Sequence[Checked], Sequence[Diagnostic]]:
            other = self._changed(text) or self
            return other._done, other._setting.diagnostics

        place = Span(line, column, line, column)
        with collector_paused():
            return completions(self._setting, probe, self._mode, self._limits, place)

    def outline(self) -> list[Heading]:
        """What it declares, each with what is declared inside it."""
        from hm.checking.outline import outline

        return sorted(outline(self._program.phrases, self.text), key=lambda each: each.span)

    @cached_property
    def _program(self) -> Program:
        if not self._edits:
            return self._setting
        return replace(self._setting, phrases=tuple([c.placed() for c in self._done]))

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
        if all(c.phrase.span for c in done):
            done.sort(key=lambda c: c.span or ())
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

    def _reporter(self, gives_way: Callable[[], bool] = bool) -> Reporter:
        from hm.checking.reporting import Reporter

        return Reporter(self._setting, self._done, self._checker(), self._verify, gives_way)

    def _changed(self, text: str) -> Document | None:
        from hm.checking.incremental import Recheck
        from hm.checking.reparsing import change_between, compared

        old, done, change = self._setting, self._done, change_between(self.text, text)
        can_reuse = not self._stopped and self._algorithm is not Algorithm.INLINE
        with collector_paused():
            if part := can_reuse and self._reparsed(text, change):
                splices, program = [part[0]], replace(old, text=text, diagnostics=part[1])
            elif (whole := old.language.parse(text)) is None:
                return None
            else:
                is_linked = old.links.imports or whole.links.imports
                program = whole if is_linked else replace(whole, environment=old.environment)
                splices, done = compared(done, program.phrases, change) if can_reuse else ([], [])
            new = Document.__new__(Document)
            new._mode, new._algorithm, new._limits = self._mode, self._algorithm, self._limits
            new._defaults, new._edits, new._is_reread = self._defaults, 0, not part
            if not can_reuse:
                return new._checked(program)
            new._setting, new._edits = replace(program, phrases=()), self._edits + 1
            checker = new._checker(any(c.failure for c in self._done))
            recheck = Recheck(checker, done, change, new._edits)
            recheck.run(splices, old.environment)
            new._done, new.inferred, new._stopped = recheck.done, recheck.inferred, checker.stopped
            return new

    def _reparsed(self, text: str, change: Change) -> tuple[Splice, tuple[Diagnostic, ...]] | None:
        """The phrases near an edit, unless it may change what is taken from other files."""
        from hm.checking.reparsing import reparsed

        old, links = self._setting, self._setting.links
        if any(d.span and d.span.end_line >= change.first for d in links.said if not d.source):
            return None
        if not (found := reparsed(old, self._done, text, change)):
            return None
        near = [p.span for p in found[0].phrases if p.span]
        written = excerpt(text, Span(*near[0][:2], *near[-1][2:])) if near else ""
        linked = {name.partition(".")[0] for name, _ in links.files}
        needed = old.language.imports(written)
        if needed - links.imports or {name.partition(".")[0] for name in needed} - linked:
            return None
        # Where a mention has gone, or a library is used, only the whole text says what is needed.
        return None if links.imports and old.language.imports(text) != links.imports else found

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
        work.spend(50 + 20 * new.inferred if new and not new._is_reread else len(self.text) // 2)
        return (self._faults(), new._faults()) if new else None


def index_of(
    document: Document, outside: Callable[[str], Index | None], about: Iterable[str], file: str = ""
) -> Index:
    """What each name in a document refers to. See `Index`."""
    from hm.checking import lookup

    program = replace(
        document._program, phrases=document._program.phrases[: len(document._done)], file=file
    )
    with collector_paused():
        return lookup.index(document._done, program, document._checker(), outside, about)


def outcomes(document: Document) -> Sequence[Checked]:
    """What came of each phrase of a document."""
    return document._done


def faults_against(document: Document, interface: Program) -> tuple[Diagnostic, ...]:
    """Where a document lacks what `interface` requires."""
    from hm.checking.units import against_interface

    with collector_paused():
        after, checker = document._ending[0], document._checker()
        problems = against_interface(document._done, after, interface, checker)[1]
        return tuple(map(document._reporter().plainly, problems))
