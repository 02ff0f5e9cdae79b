"""`hm lsp`, through the protocol and through Neovim."""

import subprocess
import sys

import pytest

from benchmarks.client import Client
from tests.helpers import HM, needs


@pytest.fixture
def client():
    made = Client()
    yield made
    assert made.close() == 0


def at(line, character):
    return {"line": line, "character": character}


def hover(client, *place):
    return client.ask("hover", position=at(*place))["contents"]["value"]


def test_errors_come_with_labels_and_fixes_and_go_again(client):
    (error,) = client.open("a.ml", 'let half r = (ignore "😀"; r *. 2)\n')
    assert error["range"] == {"start": at(0, 32), "end": at(0, 33)}  # the emoji is two units
    assert error["code"] == "mismatch" and error["relatedInformation"]
    action, *_ = client.ask("codeAction", range=error["range"], context={"diagnostics": []})
    assert action["edit"]["changes"][client.uri] == [{"range": error["range"], "newText": "2.0"}]
    client.change(0, 32, 33, "2.0")
    assert client.diagnostics() == []


def test_hover_hints_and_definitions_work_in_a_broken_file(client):
    client.open("a.ml", "let id x = x\nlet r = ref []\nlet oops = (\nlet n = id 1 + id true\n")
    assert hover(client, 3, 8) == "id : ∀'a. 'a -> 'a\nhere: int -> int"
    assert hover(client, 1, 4).startswith("r : '_weak1 list ref\nnot generalized: ")
    assert client.ask("definition", position=at(3, 9))["range"]["start"] == at(0, 4)
    hints = client.ask("inlayHint", range={"start": at(0, 0), "end": at(9, 0)})
    assert (hints[0]["position"], hints[0]["label"]) == (at(0, 6), ": 'a -> 'a")
    client.change(0, 0, 0, "\n\n")
    assert client.ask("definition", position=at(5, 9))["range"]["start"] == at(2, 4)


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.eopl", "zero?(1)"), ("a.f", "iszero 1;"), ("a.rkt", "(zero? 1)"), ("a.txt", "(zero? 1)")],
)
def test_every_syntax(client, name, text):
    assert client.open(name, text) == []
    client.change(0, text.index("1"), text.index("1") + 1, "true")
    assert [error["code"] for error in client.diagnostics()] == ["mismatch"]


def test_the_mode_is_a_setting_and_the_encoding_is_agreed():
    general = {"general": {"positionEncodings": ["utf-8"]}}
    client = Client(initializationOptions={"mode": "mono"}, capabilities=general)
    (error,) = client.open("a.ml", 'let s = "é" let id x = x let p = (id s, id 1)')
    assert error["range"]["start"] == at(0, 17)
    client.notify("workspace/didChangeConfiguration", settings={"hm": {"mode": "poly"}})
    assert client.diagnostics() == []
    client.close()


def test_a_stale_check_is_dropped(client):
    client.open("a.ml", "let a = 1\n" + "let b = a + a\n" * 3000)
    for i in range(30):
        client.change(0, 8, 9, "1" if i % 2 else "a")
    published = []
    while client.version not in published:
        published.append(client.receive()["params"]["version"])
    assert len(published) < 30


def test_no_input_kills_it(client):
    for text in ("\0", "\ud800", "(" * 50_000, "\ufeff1", '"', "", "#lang racket"):
        client.open("a.ml", text)
        client.change(7, 90, 3, "x")
        client.ask("hover", position=at(99, 99))
    client.send(b"not json")
    assert client.open("b.ml", "let a = 1") == []


def test_without_the_extra_it_says_how_to_get_it():
    script = "import sys; sys.modules['lsprotocol'] = None; import cli; cli.main()"
    done = subprocess.run([sys.executable, "-c", script, "lsp"], capture_output=True, text=True)
    assert done.returncode == 2 and "hm-infer[lsp]" in done.stderr


@needs("nvim")
def test_neovim(tmp_path):
    (tmp_path / "a.ml").write_text("let area r = 3.14 * r * r\n")
    (tmp_path / "drive.lua").write_text(f"""
        vim.lsp.buf_attach_client(0, vim.lsp.start_client({{cmd = {{"{HM}", "lsp"}}}}))
        vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
        local place = {{line = 0, character = 13}}
        local asked = {{textDocument = {{uri = vim.uri_from_bufnr(0)}},
            range = {{start = place, ["end"] = place}}, context = {{diagnostics = {{}}}}}}
        local action = vim.lsp.buf_request_sync(0, "textDocument/codeAction", asked, 30000)
        vim.lsp.util.apply_workspace_edit(action[1].result[1].edit, "utf-16")
        if vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end) then
            vim.cmd("write")
        end
    """)
    command = ["nvim", "--headless", "--clean", "-n", "a.ml", "+luafile drive.lua", "+qall!"]
    subprocess.run(command, cwd=tmp_path, timeout=120, stdin=subprocess.DEVNULL, check=True)
    assert (tmp_path / "a.ml").read_text() == "let area r = 3.14 *. r *. r\n"
