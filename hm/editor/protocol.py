"""The life cycle of the protocol, where pygls does otherwise than it says."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pygls.protocol import JsonRPCRequestMessage, LanguageServerProtocol

_SHUTDOWN, _REFUSAL = "hm/shutdown", "hm/refusal"


class Protocol(LanguageServerProtocol):
    """It answers each request that comes too early or too late, and knows the exit `status`.

    The notifications that it is told to handle `at_once` bypass pygls, which would keep a copy of
    each text, and a finished future for every key that is typed.
    """

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.at_once: dict[str, Callable[[Any], None]] = {}
        self.status = 1
        self._has_started = False
        self.fm.feature(_SHUTDOWN)(lambda _: None)
        self.fm.feature(_REFUSAL)(_refuse)

    def handle_message(self, message: Any) -> None:
        method, number = getattr(message, "method", None), getattr(message, "id", None)
        is_running = self._has_started and self.status == 1
        if method is None or method == lsp.EXIT:
            super().handle_message(message)
        elif method == lsp.INITIALIZE and not self._has_started:
            self._has_started = True
            super().handle_message(message)
        elif not is_running or method == lsp.INITIALIZE:
            if number is not None:
                self._redirect(number, _REFUSAL, self._has_started)
        elif method == lsp.SHUTDOWN:  # after its own, pygls would answer nothing more
            self.status = 0
            self._redirect(number, _SHUTDOWN, None)
        elif method in self.at_once:
            self.at_once[method](message.params)
        else:
            super().handle_message(message)

    def _redirect(self, number: Any, method: str, params: object) -> None:
        super().handle_message(JsonRPCRequestMessage(number, method, self.VERSION, params))


def _refuse(has_started: bool) -> NoReturn:
    if has_started:
        message = "this request cannot come now: the server has been started, or shut down"
        raise JsonRpcException(message, lsp.ErrorCodes.InvalidRequest)
    raise JsonRpcException("`initialize` must come first", lsp.ErrorCodes.ServerNotInitialized)
