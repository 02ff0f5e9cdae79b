"""Reading whole phrases from a terminal or a pipe."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from importlib import import_module

from hm.prompt.session import Session

_TAKES_A_PHRASE = re.compile(r"\s*:(t|ex|c)\w*(\s|$)")
_CARRIES_ON = re.compile(r"[ \t]+\S|\||;;|(in|and|then|else|with|done|end)\b(?![-?])")


def loop(session: Session) -> None:
    reader = _Reader(session)
    if reader.terminal:
        with suppress(ImportError):
            import_module("readline")  # which gives `input` its editing and history
        session.console.say(f"hm, in the mode {session.mode}. Type :help for help.")
    while True:
        try:
            text = reader.phrase()
            if text is None or re.fullmatch(r":q(uit)?(;;)?", text.strip()):
                return
            if text.strip():
                session.enter(text)
        except KeyboardInterrupt:
            session.console.complain("\ninterrupted" if reader.terminal else "interrupted")
        sys.stdout.flush()


class _Reader:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.terminal = sys.stdin.isatty()
        self._ahead: list[str | None] = []

    def _line(self, prompt: str) -> str | None:
        if self._ahead:
            return self._ahead.pop()
        try:
            return input(prompt if self.terminal else "").removeprefix("\ufeff").removesuffix("\r")
        except EOFError:
            return None

    def phrase(self) -> str | None:
        """The next phrase or command, or `None` at the end of the input."""
        text = self._line("hm> ")
        if text is None or not text.strip():
            return text
        command = _TAKES_A_PHRASE.match(text)
        if command is None and text.lstrip().startswith(":"):
            return text.rstrip().removesuffix(";;")
        while True:
            written = text[command.end() :] if command else text
            unfinished = self.session.is_unfinished(written)
            if not unfinished and written.rstrip().endswith(";;"):
                return text
            # Another case or argument may follow a whole ML phrase, so one of several lines waits.
            waits = unfinished or (self.session.syntax == "ml" and "\n" in written)
            if self.terminal and not waits:
                return text
            line = self._line("..> ")
            if line is None or (line.startswith(":") and not line.startswith(("::", ":="))):
                self._ahead.append(line)
                return text
            if not line.strip() and (self.terminal or not unfinished):
                return text
            if not (self.terminal or unfinished or _CARRIES_ON.match(line)):
                self._ahead.append(line)
                return text
            text += "\n" + line
