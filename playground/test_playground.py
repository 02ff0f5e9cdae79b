"""The built folder, driven in Chromium. Its answers are compared with the command's."""

import re
import threading
from urllib.parse import urlencode

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

from playground import build
from tests.browser import Browser
from tests.helpers import ROOT, command

CRASH = (ROOT / "examples/polymorphic-newref.eopl").read_text("utf-8")


class Playground(Browser):
    address = ""

    def follow(self, fragment):
        self.get(f"{self.address}#{fragment}")
        self.execute_async_script("setTimeout(arguments[0], 50)")  # until it hears of the change

    def load(self, program, **fields):
        self.follow(urlencode({**fields, "program": program, "v": 1}))
        return self.answer()

    def answer(self):
        self.until(lambda: self.find("#output[aria-busy=false]"))
        return self.text("#output")

    def view(self, name):
        self.click(f"#views [value={name}]")
        return self.answer()

    def program(self):
        return "\n".join(self.texts(".cm-line"))


@pytest.fixture(scope="module")
def page():
    assert (build.DIST / "index.html").exists(), "run python -m playground.build first"
    # From a folder inside the site, as a course would have it.
    with build.server(build.HERE) as server, Playground() as browser:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser.address = f"http://127.0.0.1:{server.server_port}/dist/"
        yield browser
        server.shutdown()


def test_it_shows_progress_and_asks_only_its_own_origin(page):
    page.get(page.address)
    assert page.find("#progress")[0].is_displayed()
    assert page.answer() == "int * bool"
    asked = page.execute_script("return performance.getEntriesByType('resource').map(r => r.name)")
    assert asked and all(name.startswith(page.address) for name in asked)
    assert not [entry for entry in page.get_log("browser") if entry["level"] == "SEVERE"]


@pytest.mark.parametrize("name", ["map.eopl", "homework.ml", "terms.f", "interp.rkt"])
def test_types_and_runs_equal_the_commands(page, name):
    file = ROOT / "examples" / name
    page.load(file.read_text("utf-8"))
    assert page.text("#types") + "\n" == command("infer", file).stdout
    assert page.view("run") + "\n" == command("run", file).stdout


def test_type_hover_and_fix(page):
    page.load('let e = "😀"', syntax="ml")
    page.click(".cm-content")
    page.press(Keys.END, " let area r = 3.14 * r * r")
    assert "error[mismatch]" in page.answer() and page.find(".cm-lintRange-error")
    page.click(".fix")
    assert page.answer() == "val e : string\nval area : float -> float"
    assert page.program() == 'let e = "😀" let area r = 3.14 *. r *. r'
    page.point_at(next(span for span in page.find(".cm-line span") if span.text == "area"))
    assert page.until(lambda: page.text(".hover")) == "area : float -> float"
    page.press(Keys.HOME, *[Keys.ARROW_RIGHT] * 4)
    ActionChains(page).key_down(Keys.CONTROL).send_keys("i").key_up(Keys.CONTROL).perform()
    page.until(lambda: "e : string" in page.texts(".hover"))


def test_the_modes_are_compared_with_the_run_that_crashes(page):
    page.load(CRASH, view="compare")
    said = command("compare", "-e", CRASH).stdout.replace("<text>", "program")
    assert "error[stuck]" in page.text("#commentary")
    for part in (" ".join(page.texts("#output td")), page.text("#commentary").split("\n\n")[-1]):
        assert " ".join(part.split()) in " ".join(said.split())


def test_a_link_holds_the_program_the_mode_and_the_step(page):
    text = 'let id x = x\nlet s = id "<b id=x>&é+%41#"'
    page.load(text, mode="mono", view="explain")
    page.press(Keys.ARROW_RIGHT * 3)
    sentence = page.text("#sentence")
    row = command("explain", "--mode", "mono", "-e", text, COLUMNS="300").stdout
    assert sentence in re.findall(r"(?m)^4 .*", row)[0]
    link = page.until(lambda: "step=4" in page.current_url and page.current_url)
    page.get("about:blank")
    page.get(link)
    page.answer()
    assert (page.text("#sentence"), page.text("#about")) == (sentence, "algorithm w, mode mono")
    page.view("run")
    assert page.program() == text and not page.find("#x")


def test_a_link_of_the_first_format_opens(page):
    page.follow("syntax=ml&mode=relaxed&view=explain&step=2&cursor=3&program=fun+x+-%3E%0A+x&v=1")
    page.answer()
    assert (page.text("#count"), page.text("#source")) == ("2 of 3", "fun x ->\n x")
    assert page.text("#about") == "algorithm w, mode relaxed"


@pytest.mark.parametrize(
    ("fragment", "said"),
    [
        ("program=1&v=9", "format 9"),
        ("program=let+a", "cut short"),
        ("mode=<b>&program=1&v=1", "<b>"),
    ],
)
def test_a_bad_link_is_refused(page, fragment, said):
    page.follow(fragment)
    assert said in page.text("#guide")


def test_a_loop_is_stopped_and_the_text_is_kept(page):
    text = "let rec loop x = loop x;; loop 0"
    page.load(text)
    page.click("#views [value=run]")
    page.execute_async_script("setTimeout(arguments[0], 1000)")
    page.click("#stop")
    assert page.answer() == "Stopped."
    assert page.view("check").startswith("val loop") and page.program() == text


@pytest.mark.parametrize("ends", [("(", ")"), ("[", "]"), ("Some (", ")")])
def test_deep_input(page, ends):
    text = ends[0] * 3000 + "1" + ends[1] * 3000
    assert (
        page.load(text, syntax="ml") + "\n" == command("infer", "--syntax", "ml", "-e", text).stdout
    )
    assert "too long" in page.view("explain") or page.find("#count")
    assert page.load("1 + 1") == "int"


def test_a_dead_worker_is_replaced(page):
    page.load("2")
    page.execute_script("""const post = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function () {
            Worker.prototype.postMessage = post;
            post.call(this, "no question, which Python raises at");
        }""")
    assert "too much" in page.view("check")
    assert page.view("check") == "int" and page.program() == "2"


def test_the_examples_on_a_phone(page):
    page.resize(360, 700)
    page.load("1")
    answers = []
    for button in page.find("#examples button"):
        button.send_keys(Keys.ENTER)
        page.answer()
        assert page.text("#guide") and page.in_view("#output")
        page.press(Keys.END)
        answers.append(page.text("#output"))
    told = ["int * bool", "two types", "int * 'a", "occurs in", "not a value", "a crash", "Fix"]
    assert len(answers) == len(told)
    for words, answer in zip(told, answers):
        assert words in " ".join(answer.split())
