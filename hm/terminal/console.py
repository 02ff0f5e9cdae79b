"""A process's own input and output: results to stdout, diagnostics to stderr."""

from __future__ import annotations

import codecs
import io
import os
import re
import shutil
import sys
import time
from collections.abc import Iterable, Sequence

from hm.base.errors import Diagnostic, Error
from hm.base.limits import Limits
from hm.base.text import harmless

_IN_ASCII = {
    "∀": "forall ",
    "↦": "|->",
    "⊢": "|-",
    "⇒": "=>",
    "Γ": "G",
    "σ": "S",
    "λ": "\\",
    "├": "+",
    "└": "`",
    "│": "|",
    "∅": "{}",
    "∪": "U",
    "∘": " o ",
}
_SECONDS_BEFORE_PROGRESS = 0.5


class Unreadable(Error):
    """A file could not be read."""


def read_file(name: str, limits: Limits) -> bytes:
    """A file's bytes, or standard input's for `-`. Reading stops just past the limit."""
    try:
        with open(0 if name == "-" else name, "rb", closefd=name != "-") as file:
            return file.read(limits.source_bytes + 1)
    except (OSError, ValueError) as error:
        import shlex

        cause = getattr(error, "strerror", None) or str(error)
        cause = "this folder holds no program" if os.path.isdir(name) else cause
        is_text = looks_like_a_program(name) and not os.path.exists(name)
        notes = (f"if that is the program itself, write -e {shlex.quote(name)}",) * is_text
        raise Unreadable(
            Diagnostic("unreadable", f"cannot read `{name}`: {cause.lower()}", notes=notes)
        ) from None


def looks_like_a_program(argument: str) -> bool:
    """Rather than like a file's name, or a command."""
    is_a_name = re.fullmatch(r"[^=>;\"]*\w\.[A-Za-z]{1,4}", argument)
    return not is_a_name and bool(re.search(r"[\s()\[\]λ\\+*=;\"]|^\d+$", argument))


def load_file(path: str, limits: Limits) -> bytes:
    """A file that a program uses, or for a path that ends in `/`, the names in that folder.

    Only a regular file is read, since any other may not end.
    """
    if path.endswith("/"):
        with os.scandir(path) as entries:
            names = [e.name + "/" * e.is_dir(follow_symlinks=False) for e in entries]
        return "\n".join(names).encode("utf-8", "replace")
    if os.path.exists(path) and not os.path.isfile(path):
        raise OSError("it is not a regular file")
    with open(path, "rb") as file:
        return file.read(limits.source_bytes + 1)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_IN_ASCII.get(c, "?") for c in error.object[error.start : error.end]), error.end


class Console:
    def __init__(self) -> None:
        codecs.register_error("hm", _spell_out)
        for stream, errors in ((sys.stdout, "hm"), (sys.stderr, "hm"), (sys.stdin, "replace")):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors=errors)
        self._animated = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self.color = self._animated and not os.environ.get("NO_COLOR")
        self.columns = shutil.get_terminal_size((100, 24)).columns
        self._started = time.monotonic()
        self._progress = ""
        self._mid_line = False
        self.recorded: list[tuple[str, bool]] | None = None  # in a worker, what it would print

    def say(self, text: str) -> None:
        if text:
            self.clear()
            self._write(harmless(text) + "\n", False)

    def complain(self, text: str) -> None:
        self.clear()
        self._write(text + "\n", True)

    def _write(self, text: str, is_error: bool) -> None:
        if self.recorded is not None:
            self.recorded.append((text, is_error))
        elif is_error:
            sys.stdout.flush()
            sys.stderr.write(text)
        else:
            sys.stdout.write(text)

    def replay(self, recorded: Iterable[tuple[str, bool]]) -> None:
        self.clear()
        for each in recorded:
            self._write(*each)

    def summarize(self, statuses: Sequence[int]) -> None:
        """A person gets a last line about many inputs."""
        if self._animated and len(statuses) > 1:
            kinds = ("accepted", "with errors", "unreadable")
            counts = [
                f"{statuses.count(i)} {kind}" for i, kind in enumerate(kinds) if i in statuses
            ]
            self.complain(f"{len(statuses)} files: {', '.join(counts)}")

    def diagnose(self, diagnostics: Iterable[Diagnostic], text: str | None, file: str) -> None:
        for diagnostic in diagnostics:
            from hm.diagnostics.rendering import render  # most runs have nothing to report

            self.complain(
                render(
                    diagnostic,
                    text,
                    file,
                    color=self.color,
                    columns=self.columns if self._animated else None,
                )
            )

    def program_output(self, text: str, error: bool) -> None:
        """What a running program prints. It cannot send the terminal commands."""
        safe = "\t".join(map(harmless, text.split("\t")))
        self._write(safe, error)
        if safe and not error:
            self._mid_line = not safe.endswith("\n")

    def progress(self, done: int, total: int) -> None:
        if (
            self._animated
            and total > 1
            and time.monotonic() - self._started > _SECONDS_BEFORE_PROGRESS
        ):
            self.clear()
            self._progress = f"{done} of {total} files"
            print(self._progress, end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        """Get to the start of an empty line."""
        if self._progress:
            print(f"\r{' ' * len(self._progress)}\r", end="", file=sys.stderr, flush=True)
        if self._mid_line:
            self._write("\n", False)
        self._progress, self._mid_line = "", False
