"""The errors of a whole program, once every phrase of it has been checked."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hm import tree
from hm.base.errors import Diagnostic, shifted
from hm.base.frozen import replace
from hm.checking.phrases import Checked, Checker
from hm.diagnostics.blame import Blame
from hm.diagnostics.fixes import Verify
from hm.diagnostics.messages import describe
from hm.engine.problems import Fault, Misuse, Problem
from hm.program import Program
from hm.traversal import declarations, last, walk

_MOST_ERRORS = 50


class Reporter:
    """`verify` checks the program with some edits made."""

    def __init__(
        self,
        program: Program,
        done: Sequence[Checked],
        checker: Checker,
        verify: Verify,
        gives_way: Callable[[], bool],
    ) -> None:
        self.program, self.done, self.checker = program, done, checker
        self._missing: set[str] = set()  # names already reported, or lost with a broken declaration
        self._blame = Blame(program, checker.mode, checker.limits, self._is_news, verify, gives_way)

    def errors(self, searches: bool = True) -> list[Diagnostic]:
        found = [
            self._blame.with_fixes(d) if searches and d.code == "syntax" else d
            for d in self.program.diagnostics
        ]
        has_gaps = self.program.links.imports or any(d.severity == "error" for d in found)
        most = len(found) + _MOST_ERRORS
        failed = [index for index, checked in enumerate(self.done) if checked.failed]
        for index, checked in enumerate(self.done[: max(failed, default=-1) + 1]):
            if has_gaps and (type(checked.phrase) not in (tree.Definition, tree.TypeDefinition)):
                self._missing.update(
                    n
                    for b in declarations(checked.phrase)
                    if type(b) is tree.Broken
                    for n in b.others
                )
            if checked.failure and searches:
                found += self._blame.errors(self.done, index, checked.failure)
            elif checked.failure:
                found += self._blame.plainly(checked, [checked.failure, *checked.further])
            if checked.failed:
                self._note_lost(checked)
            if len(found) >= most:
                final = found[most - 1]
                return [
                    *found[: most - 1],
                    replace(final, notes=(*final.notes, f"hm stops after {_MOST_ERRORS} errors")),
                ]
        return found

    def plainly(self, problem: Problem) -> Diagnostic:
        """A problem that shows only at the end, at the place where its node is now."""
        after = self.done[-1].after if self.done else self.program.environment
        error = describe(problem, self._blame.phrasing, after)
        if error.code == "signature" and (interface := self.program.links.interface):
            where = f"`{interface.file}`" if interface.file else "the program's interface"
            error = replace(error, notes=(*error.notes, f"the signature is {where}"))
        moved = (c for c in self.done if c.shift and any(n is problem.node for n in walk(c.phrase)))
        return shifted(error, next((c.shift for c in moved), 0))

    def _note_lost(self, checked: Checked) -> None:
        if not (checked.items or isinstance(checked.phrase, tree.Expression)):
            declaring = (
                tree.DataType,
                tree.Variant,
                tree.ModuleDefinition,
                tree.SignatureDefinition,
            )
            self._missing.update(n.name for n in walk(checked.phrase) if isinstance(n, declaring))
            self._missing.update(n.label for n in walk(checked.phrase) if type(n) is tree.Field)
            self._missing.update("*" * isinstance(checked.phrase, tree.Open | tree.Include))

    def _is_news(self, problem: Problem) -> bool:
        if isinstance(problem, Misuse) and problem.fault is Fault.ITEM_MISSING:
            return self._missing.isdisjoint(["*", last(problem.name)])
        if not isinstance(problem, Misuse) or not problem.fault.name.startswith("UNBOUND"):
            return True
        if problem.fault is Fault.UNBOUND_TYPE_VARIABLE:
            return True
        steps = problem.name.split(".")
        news = self._missing.isdisjoint(["*", problem.name, *steps])
        no_module = (
            steps[1:] and problem.environment and steps[0] not in problem.environment.modules
        )
        self._missing.add(steps[0] if no_module else problem.name)
        return news
