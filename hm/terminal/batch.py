"""A command's work on all of its inputs."""

from __future__ import annotations

import gc
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext, suppress
from functools import partial
from typing import NamedTuple

from hm import tree
from hm.base.collector import collector_paused
from hm.base.limits import DEFAULT_LIMITS
from hm.engine.modes import Mode
from hm.program import Program
from hm.terminal.console import Console, load_file
from hm.terminal.inputs import beside_hm
from hm.terminal.jobs import Job


class Surroundings(NamedTuple):
    """How the files that the inputs use are found and checked. See `parser.Project`."""

    mode: Mode
    include: Sequence[str]
    unchecked: Sequence[str]


class Batch(NamedTuple):
    """All of it can be pickled, for a worker that starts from nothing.

    Each input is a file's name, with its text if that was given. If the `action` `only_checks`, it
    gets what is left of a program that has a syntax error. `blank` are further JSON fields, as
    they are for an input that the action does not finish.
    """

    inputs: Sequence[tuple[str, str | None]]
    syntax: str | None
    modes: list[Mode]
    as_json: bool
    action: Callable[[Job, Program], int]
    surroundings: Surroundings
    assuming: Sequence[tree.Assumption] = ()
    only_checks: bool = False
    blank: Mapping[str, object] = {}

    def start(self, console: Console) -> Callable[[int], tuple[int, object]]:
        """What does the input of a number, and gives its exit status and its job's `summary`."""
        parser, load = beside_hm("parser"), partial(load_file, limits=DEFAULT_LIMITS)
        project = parser.Project(load, **self.surroundings._asdict())
        around = collector_paused if self.only_checks else nullcontext
        files = [f for f, text in self.inputs if text is None]
        with around(), suppress(Exception):  # the input that meets a fault will report it
            project.prepare([f for f in files if self.syntax in (None, parser.syntax_of(f))])
            gc.freeze()  # the project keeps all that it has made, so there is nothing to collect

        def work(index: int) -> tuple[int, object]:
            file, given = self.inputs[index]
            job = Job(console, file, self.modes, self.as_json, project)
            job.is_alone = len(self.inputs) == 1
            if not (job.is_alone or self.as_json):
                console.say(f"==> {file} <==")

            def act() -> int:
                with around():
                    program = job.read(parser, given, self.syntax, self.only_checks, self.assuming)
                    return self.action(job, program)

            return job.attempt(act, **self.blank), job.summary

        return work
