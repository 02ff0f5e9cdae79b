"""Reading a phrase at a terminal. Nothing else loads prompt_toolkit."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from hm.prompt.session import TAKES_A_PHRASE, Session

_WORD = re.compile(r"^\s*:\w*$|[\w'][\w'?!-]*$|$")


def editor(session: Session) -> Callable[[], str | None]:
    """Gives the next phrase or command each time, or `None` at the end of the input."""
    keys = KeyBindings()

    @keys.add("enter")
    def _enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        is_inside = "\n" in buffer.document.text_after_cursor
        if is_inside or _waits(session, buffer.text):
            buffer.insert_text("\n")
        else:
            buffer.validate_and_handle()

    @keys.add("escape", "enter")
    def _new_line(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text("\n")

    prompt: PromptSession[str] = PromptSession(
        lambda: f"{session.syntax if len(session.candidates) == 1 else 'hm'}> ",
        multiline=True,
        prompt_continuation=lambda width, *_: "." * (width - 2) + "> ",
        key_bindings=keys,
        completer=_Completer(session),
        complete_while_typing=False,
        history=_history(),
    )

    def read() -> str | None:
        try:
            text = prompt.prompt().rstrip()
        except EOFError:
            return None
        is_plain_command = text.lstrip().startswith(":") and not TAKES_A_PHRASE.match(text)
        return text.removesuffix(";;") if is_plain_command else text

    return read


def _waits(session: Session, text: str) -> bool:
    """Whether `text` is unfinished, or whole but likely to go on."""
    command = TAKES_A_PHRASE.match(text)
    if not text.rpartition("\n")[2].strip() or (not command and text.lstrip().startswith(":")):
        return False
    phrase = text[command.end() :] if command else text
    return session.is_unfinished(phrase) or session.may_continue(phrase)


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self.session = session

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor
        if file := re.match(r"\s*:l\w*\s+(.*)", before):
            yield from PathCompleter().get_completions(Document(file[1]), event)
            return
        word = _WORD.findall(before)[0].lstrip()
        for name in self.session.completions(before):
            if name.startswith(word):
                yield Completion(name, -len(word))


def _history() -> History:
    """`HM_HISTORY` names the file. If it is empty, or cannot be written, nothing is kept."""
    try:
        state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state"
        file = Path(os.environ.get("HM_HISTORY", Path(state, "hm/history")))
        file.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(file, os.O_WRONLY | os.O_CREAT, 0o600))
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(file)
