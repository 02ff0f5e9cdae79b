"""`hm lsp`, through the protocol and through Neovim."""

import json
import subprocess
import sys
from pathlib import Path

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


def raw(client, number, method):
    client.send(json.dumps({"jsonrpc": "2.0", "id": number, "method": method}).encode())
    return client.receive()


def test_the_life_cycle():
    client = Client()
    assert raw(client, 7, "shutdown") == {"jsonrpc": "2.0", "id": 7, "result": None}
    assert client.ask("hover", position=at(0, 0))["code"] == -32600
    client.notify("exit")
    assert client.process.wait(30) == 0
    client = Client()
    assert client.server["capabilities"]["textDocumentSync"]["openClose"]
    client.notify("exit")
    assert client.process.wait(30) == 1


def test_plain_diagnostics_come_first_and_the_search_after_a_pause(client):
    client.open("a.ml", "let add a b = a + b\nlet n = add 1 2\n")
    client.change(0, 16, 17, "+.")
    (plain,), (settled,) = client.diagnostics(), client.diagnostics()
    assert (plain["range"]["start"], plain["relatedInformation"]) == (at(1, 12), [])
    assert settled["relatedInformation"]


def test_only_the_kinds_of_action_that_are_asked_for(client):
    (error,) = client.open("a.ml", "let n = 1 + 2.0")
    for only, has_some in ((["quickfix"], True), (["refactor"], False)):
        context = {"diagnostics": [], "only": only}
        assert bool(client.ask("codeAction", range=error["range"], context=context)) == has_some


def test_a_capable_client_gets_lessons_and_fresh_hints():
    client = Client(
        capabilities={
            "workspace": {"inlayHint": {"refreshSupport": True}},
            "textDocument": {"publishDiagnostics": {"codeDescriptionSupport": True}},
        }
    )
    (error,) = client.open("a.ml", "fun x -> x x")
    page, _, section = error["codeDescription"]["href"].removeprefix("file://").partition("#")
    assert f"\n## {section}\n" in Path(page).read_text("utf-8") and section == "infinite-type"
    client.notify("workspace/didChangeConfiguration", settings={"hm": {"mode": "mono"}})
    assert client.receive()["method"] == "workspace/inlayHint/refresh"
    client.close()


def test_names_across_files(tmp_path):
    (tmp_path / "lib").mkdir()
    files = {
        "dune-project": "",
        "lib/dune": "(library (name shapes))",
        "lib/box.mli": "type t = {side : int}\nval area : t -> int\n",
        "lib/box.ml": "type t = {side : int}\nlet area {side} = side * side\n",
        "dune": "(executable (name main) (libraries shapes))",
        "main.ml": "open Shapes\nlet n = Box.area {Box.side = 2}\nlet area = 1\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    client = Client(rootUri=tmp_path.as_uri())
    assert client.open(str(tmp_path / "main.ml"), files["main.ml"]) == []

    def where(place):
        return place["uri"].rpartition("/")[2], *place["range"]["start"].values()

    assert where(client.ask("definition", position=at(1, 13))) == ("box.ml", 1, 4)
    assert where(client.ask("definition", position=at(1, 23))) == ("box.ml", 0, 10)
    assert where(client.ask("definition", position=at(1, 9))) == ("box.ml", 0, 0)
    client.open(str(tmp_path / "lib/box.ml"), files["lib/box.ml"])
    found = client.ask("references", position=at(1, 5), context={"includeDeclaration": True})
    assert [*map(where, found)] == [("box.ml", 1, 4), ("box.mli", 1, 4), ("main.ml", 1, 12)]
    changes = client.ask("rename", position=at(0, 11), newName="width")["changes"]
    assert {
        uri.rpartition("/")[2]: [e["newText"] for e in own] for uri, own in changes.items()
    } == {
        "box.ml": ["width", "width = side"],
        "box.mli": ["width"],
        "main.ml": ["width"],
    }
    client.close()


SEALED = "module type S = sig val {0} : int end module M : S = struct let {0} = 1 end let n = M.{0}"
TWO = "type a = {{ {0} : int }} type b = {{ x : bool }} let f (r : a) = r.{0} let g r = r.x"


@pytest.mark.parametrize(
    ("file", "before", "new", "after"),
    [
        ("a.ml", "let ¦x = 1 let f x = x let y = x", "z", "let z = 1 let f x = x let y = z"),
        ("a.ml", SEALED.format("v").replace("M.", "M.¦"), "w", SEALED.format("w")),
        ("a.ml", TWO.format("x").replace("{ x : i", "{ ¦x : i"), "y", TWO.format("y")),
        ("a.ml", "let f ~¦by = by let g by = f ~by", "n", "let f ~by:n = n let g by = f ~by"),
        ("a.ml", "let f (¦x, 0 | 0, x) = x", "y", "let f (y, 0 | 0, y) = y"),
        ("a.ml", "type 't ¦t = A of 't t", "u", "type 't u = A of 't u"),
        ("a.sml", "fun ¦f 0 = 1 | f n = f (n - 1)", "g", "fun g 0 = 1 | g n = g (n - 1)"),
        ("a.eopl", "let ¦x = 1 in -(x, x)", "y", "let y = 1 in -(y, y)"),
        ("a.ml", "let ¦x = 1 let f y = x + y", "y", "would capture"),
        ("a.ml", "let f ¦x = succ x", "succ", "would capture"),
        ("a.ml", "let ¦x = 1", "in", "cannot be written"),
        ("a.sml", "fun f ¦x = 1", "NONE", "would capture"),
        ("a.ml", "let n = ¦succ 1", "next", "not defined in the text"),
        (
            "a.ml",
            "module S = Set.Make (struct type t = int let ¦compare = (-) end)",
            "c",
            "must match",
        ),
    ],
)
def test_a_rename_is_whole_or_is_refused(client, file, before, new, after):
    client.open(file, text := before.replace("¦", ""))
    answer = client.ask("rename", position=at(0, before.index("¦")), newName=new)
    if "changes" not in answer:
        assert after in answer["message"]
        return
    for edit in reversed(answer["changes"][client.uri]):
        start, end = (edit["range"][side]["character"] for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    assert text == after


@needs("nvim")
def test_neovim_completes_renames_and_outlines(tmp_path):
    (tmp_path / "a.ml").write_text(
        "module M = struct let size = 1 let sign = 'c' end\nlet n = 1 + M.si\n"
    )
    (tmp_path / "drive.lua").write_text(f"""
        vim.lsp.buf_attach_client(0, vim.lsp.start_client({{cmd = {{"{HM}", "lsp"}}}}))
        vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
        local function ask(method, more)
            more.textDocument = {{uri = vim.uri_from_bufnr(0)}}
            return vim.lsp.buf_request_sync(0, "textDocument/" .. method, more, 30000)[1].result
        end
        local first = ask("completion", {{position = {{line = 1, character = 16}}}}).items[1]
        vim.lsp.util.apply_text_edits({{first.textEdit}}, vim.api.nvim_get_current_buf(), "utf-16")
        local edit = ask("rename", {{position = {{line = 1, character = 15}}, newName = "area"}})
        vim.lsp.util.apply_workspace_edit(edit, "utf-16")
        for _, item in ipairs(vim.lsp.util.symbols_to_items(ask("documentSymbol", {{}}), 0)) do
            vim.fn.append("$", item.text)
        end
        vim.cmd("write")
    """)
    command = ["nvim", "--headless", "--clean", "-n", "a.ml", "+luafile drive.lua", "+qall!"]
    subprocess.run(command, cwd=tmp_path, timeout=120, stdin=subprocess.DEVNULL, check=True)
    assert (tmp_path / "a.ml").read_text().splitlines() == [
        "module M = struct let area = 1 let sign = 'c' end",
        "let n = 1 + M.area",
        *["[Module] M", "[Variable] area", "[Variable] sign", "[Variable] n"],
    ]
