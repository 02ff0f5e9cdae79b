"""The least that is needed to talk to `hm lsp`, for the benchmark and the tests."""

from __future__ import annotations

import json
import re
import subprocess
import sys
from itertools import count
from pathlib import Path
from typing import Any


def _given(params: dict[str, object]) -> dict[str, object]:
    return {"params": params} if params else {}


class Client:
    def __init__(self, **initialize: object) -> None:
        command = [str(Path(sys.executable).with_name("hm")), "lsp"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._ids, self._versions = count(1), count(1)
        self.uri, self.version = "", 0
        self.server = self.request("initialize", **({"capabilities": {}} | initialize))
        self.send(b'{"jsonrpc": "2.0", "method": "initialized", "params": {}}')

    def send(self, body: bytes) -> None:
        assert self.process.stdin is not None
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def notify(self, method: str, **params: object) -> None:
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, **_given(params)}).encode())

    def receive(self) -> Any:
        assert self.process.stdout is not None
        headers = b"".join(iter(self._line, b"\r\n"))
        length = re.findall(rb"Content-Length: (\d+)", headers)[0]
        return json.loads(self.process.stdout.read(int(length)))

    def _line(self) -> bytes:
        assert self.process.stdout is not None
        if not (line := self.process.stdout.readline()):
            raise EOFError("the server has ended")
        return line

    def request(self, method: str, **params: object) -> Any:
        """Its result, or else its error."""
        number = next(self._ids)
        self.send(
            json.dumps(
                {"jsonrpc": "2.0", "id": number, "method": method, **_given(params)}
            ).encode()
        )
        while (message := self.receive()).get("id") != number:
            pass
        return message["result"] if "result" in message else message["error"]

    def ask(self, method: str, **params: object) -> Any:
        return self.request(f"textDocument/{method}", textDocument={"uri": self.uri}, **params)

    def open(self, name: str, text: str) -> Any:
        self.uri, self.version = Path("/", name).as_uri(), next(self._versions)
        opened = {"uri": self.uri, "languageId": "", "version": self.version, "text": text}
        self.notify("textDocument/didOpen", textDocument=opened)
        return self.diagnostics()

    def change(
        self, line: int, start: int, end: int, text: str, end_line: int | None = None
    ) -> None:
        self.version = next(self._versions)
        ends = {"line": line, "character": start}, {"line": end_line or line, "character": end}
        self.notify(
            "textDocument/didChange",
            textDocument={"uri": self.uri, "version": self.version},
            contentChanges=[{"range": dict(zip(("start", "end"), ends)), "text": text}],
        )

    def diagnostics(self) -> Any:
        """Those of the latest version."""
        while (params := self.receive().get("params", {})).get("version") != self.version:
            pass
        return params["diagnostics"]

    def close(self) -> int:
        self.request("shutdown")
        self.notify("exit")
        self.process.communicate(timeout=30)
        return self.process.returncode
