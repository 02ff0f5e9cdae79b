import os
import pty
import select
import signal

from tests.helpers import ENVIRONMENT, HM, command, heed_ctrl_c


def session(text, *options):
    done = command("repl", *options, stdin=text)
    assert done.returncode == 0 and "Traceback" not in done.stderr
    return done.stdout.splitlines(), done.stderr


def test_eopl_definitions_need_no_body():
    out, _ = session(
        "letrec f (n) = if zero?(n)\nthen 0\nelse (f -(n, 1))\nlet a = 3\n(f a)\nlet b = 2\nin b\n"
    )
    assert out == ["val f : (int -> int) = <procedure>", "val a : int = 3", "0 : int", "2 : int"]


def test_the_first_telling_phrase_settles_the_syntax():
    out, _ = session("let a = 1\nlet f x =\n  match x with\n  | [] -> 0\n  | _ -> a\nf [1];;\n")
    assert out == ["val a : int = 1", "val f : 'a list -> int = <fun>", "1 : int"]


def test_a_rejected_phrase_changes_nothing():
    out, err = session(
        "let r = ref [];;\nlet a = r := [1] let b = 1 + true;;\n:type r := [true]\n:env\n",
        "--syntax",
        "ml",
    )
    assert out[1:] == ["unit", "val r : '_weak1 list ref"]
    assert "<input>:1:30: error[mismatch]" in err


def test_a_run_that_fails_keeps_what_it_made_of_weak_variables():
    out, err = session(
        'let r = ref [];;\nlet a = r := [1]; failwith "x";;\n:env\n', "--syntax", "ml"
    )
    assert out[1:] == ["val r : int list ref"] and "uncaught exception" in err


def test_commands():
    script = (
        ":load examples/tree.ml\n:mode mono\n:mode\nlet id x = x\n:explain id 1\n"
        ":compare (id 1, id true)\n:help\n:what\n:mode no\n:load no.ml\n:quit\n99"
    )
    out, err = session(script)
    text = "\n".join(out)
    assert "val sort : 'a list -> 'a list = <fun>" in out and out.count("mode mono") == 2
    assert "unifier ['a ↦ int]" in text and "- : int * bool" in text and ":load FILE" in text
    assert "99" not in text
    assert all(
        said in err for said in ("no command `:what`", "no mode `no`", "cannot read `no.ml`")
    )


def test_it_settles_only_on_a_phrase_that_fits_no_other_syntax():
    out, err = session(
        "x\n:syntax\nlet f = function x -> x\n:syntax\n:syntax plai\n(+ 1 2)\n:syntax no\n"
    )
    assert "for now" in out[1] and out[2:4] == ["val f : 'a -> 'a = <fun>", "syntax ml"]
    assert out[-1] == "3 : number" and "no syntax `no`" in err


def test_a_pipe_does_not_load_the_editor():
    assert "prompt_toolkit" not in command("repl", stdin="1", PYTHONPROFILEIMPORTTIME="1").stderr


def test_editing_history_and_ctrl_c_at_a_terminal(tmp_path):
    child, terminal = pty.fork()
    if child == 0:
        heed_ctrl_c()
        own = {"TERM": "xterm", "HM_HISTORY": str(tmp_path / "kept"), "PROMPT_TOOLKIT_NO_CPR": "1"}
        os.execve(HM, [HM, "repl", "--syntax", "ml"], ENVIRONMENT | own)

    def send(keys, awaited):
        os.write(terminal, keys)
        seen = b""
        for text in awaited:
            while text not in seen:
                assert select.select([terminal], [], [], 60)[0], seen
                seen += os.read(terminal, 4096)
            seen = seen.partition(text)[2]

    try:
        send(b"", [b"ml>"])
        send(b"let r = ref 40\r", [b"{contents = 40}", b"ml>"])
        send(b"incr r; !r\r", [b"41 : int", b"ml>"])
        send(b"\x1b[A\r", [b"42 : int", b"ml>"])
        send(b'print_endline ("g" ^ "o"); while true do () done\r', [b"go\r"])
        send(b"\x03", [b"interrupted", b"ml>"])
        send(b"!r\r", [b"42 : int", b"ml>"])
        send(b"if true then 6\relse 7\r\r", [b"6 : int", b"ml>"])
        send(b"match 1 with 0 -> 0\r| _ -> 8;;\r", [b"8 : int", b"ml>"])
        send(b"\x1b[200~let a = 4\nlet b = a + 5;;\x1b[201~\r", [b"val b : int = 9", b"ml>"])
        send(b"List.leng\t", [b"th"])
        send(b" [0]\r", [b"1 : int", b"ml>"])
        assert "incr r" in (tmp_path / "kept").read_text()
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        os.close(terminal)
