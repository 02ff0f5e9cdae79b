"""Reading whole phrases from a terminal or a pipe."""

from __future__ import annotations

import io
import re
import sys

from hm.prompt.session import TAKES_A_PHRASE, Session

_CARRIES_ON = re.compile(r"[ \t]+\S|\||;;|(in|and|then|else|with|done|end)\b(?![-?])")


def loop(session: Session) -> None:
    terminal = sys.stdin.isatty()
    if terminal:
        from hm.prompt.editing import editor

        read = editor(session)
        session.console.say(f"hm, in the mode {session.mode}. Type :help for help.")
    else:
        read = _Piped(session).phrase
    while True:
        try:
            text = read()
            if text is None or re.fullmatch(r":q(uit)?(;;)?", text.strip()):
                return
            if text.strip():
                session.enter(text)
        except KeyboardInterrupt:
            session.console.complain("\ninterrupted" if terminal else "interrupted")
        sys.stdout.flush()


class _Piped:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._ahead: list[str | None] = []
        if isinstance(sys.stdin, io.TextIOWrapper):  # as a file is read, whatever the locale
            sys.stdin.reconfigure(encoding="utf-8", errors="replace")

    def _line(self) -> str | None:
        if self._ahead:
            return self._ahead.pop()
        try:
            return input().removeprefix("\ufeff").removesuffix("\r")
        except EOFError:
            return None

    def phrase(self) -> str | None:
        """The next phrase or command, or `None` at the end of the input."""
        text = self._line()
        if text is None or not text.strip():
            return text
        command = TAKES_A_PHRASE.match(text)
        if command is None and text.lstrip().startswith(":"):
            return text.rstrip().removesuffix(";;")
        while True:
            written = text[command.end() :] if command else text
            unfinished = self.session.is_unfinished(written)
            if not unfinished and written.rstrip().endswith(";;"):
                return text
            line = self._line()
            if line is None or (line.startswith(":") and not line.startswith(("::", ":="))):
                self._ahead.append(line)
                return text
            if not line.strip() and not unfinished:
                return text
            if not (unfinished or _CARRIES_ON.match(line)):
                self._ahead.append(line)
                return text
            text += "\n" + line
