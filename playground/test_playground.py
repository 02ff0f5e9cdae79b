"""The built folder, driven in Chromium. Its answers are compared with the command's."""

import re
import threading
from urllib.parse import urlencode

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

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
    assert (
        "float" in page.answer() and page.find("section.error") and page.find(".cm-lintRange-error")
    )
    page.point_at(place := page.find(".place")[0])
    assert page.until(lambda: page.text(".cm-content .pointed")) == place.text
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
    said = command("compare", "-e", CRASH).stdout
    assert [title.split()[1] for title in page.texts("#output > section h2")] == re.findall(
        r"(?m)^\w+ +(rejects|accepts)", said
    )
    assert page.text("#commentary .error p") in said.replace("`", "")
    assert not re.search(r"`|--mode|\d:\d", page.text("#output"))


def test_a_link_holds_the_program_the_mode_and_the_step(page):
    text = 'let id x = x\nlet s = id "<b id=x>&é+%41#"'
    page.load(text, mode="mono", view="explain")
    page.click("#next")
    page.press(Keys.ARROW_RIGHT * 2)
    sentence = page.text("#sentence")
    assert sentence.endswith("because this mode generalizes nothing.")
    link = page.until(lambda: "step=4" in page.current_url and page.current_url)
    page.get("about:blank")
    page.get(link)
    page.answer()
    assert (page.text("#sentence"), page.text("#about")) == (sentence, "algorithm w, mode mono")
    page.view("run")
    assert page.program() == text and not page.find("#x")


# Copied from the address bar of the playground of commit 563d2aa, each with what it must show.
RELEASED = {
    "program=let+s+%3D+%22a%26b%2B%C3%A9%22%0A&v=1": "val s : string",
    "syntax=eopl&view=run&program=-%283%2C+1%29&v=1": "2 : int",
    "mode=mono&view=compare&program=let+id+x+%3D+x+in+id+id&v=1": "poly accepts",
    "view=explain&cursor=14&program=fun+x+-%3E+x+%2B+1&v=1": "1 of 8",
    "syntax=tapl&program=lambda+x%3AX.+x&v=1": "'a -> 'a",
    "syntax=plai&mode=unrestricted&program=%28lambda+%28x%29+x%29&v=1": "('a -> 'a)",
}


def test_a_link_of_the_first_format_opens(page):
    for fragment, shown in RELEASED.items():
        page.follow(fragment)
        assert shown in page.answer()
    page.follow("syntax=ml&mode=relaxed&view=explain&step=2&cursor=11&program=fun+x+-%3E%0A+x&v=1")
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
    text = 'print_string "so far";; let rec loop x = loop x;; loop 0'
    page.load(text)
    page.click("#views [value=run]")
    page.until(lambda: page.text("#printed"))
    page.click("#stop")
    assert page.answer() == "so farStopped."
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


def test_the_steps_follow_the_editor_and_the_algorithm(page):
    page.load("let a = 1\nlet f y = let g x = (x, y) in g")
    page.click(".cm-content")
    page.press(Keys.END)
    page.view("explain")
    assert page.text("#sentence").startswith("g is polymorphic") and page.find(".proof .proof")
    page.click(".cm-content")
    page.press(Keys.END, " 1")
    page.answer()
    assert page.text(".cm-content .pointed") == "1"
    Select(page.find("#algorithm")[0]).select_by_value("constraints")
    page.answer()
    assert page.text("#about") == "algorithm constraints, mode poly"


def test_why_is_this_rejected(page):
    page.load("fun f -> f f")
    page.click("#why")
    page.answer()
    assert "occurs in" in page.text("#sentence") and "`" not in page.text("#output")


def test_guessing_and_unifying(page):
    page.load("fun x -> x + 1", view="guess")
    for guess, verdict in (("'a -> 'a", "Too general"), ("int -> int", "Right"), ("<b id=x>", "")):
        page.find("#guess")[0].clear()
        page.find("#guess")[0].send_keys(guess, Keys.ENTER)
        assert page.answer() and page.text("#verdict") == verdict and not page.find("#x")
    page.view("unify")
    assert page.text("#unifier-found") == "a ↦ [Maybe Int]\nb ↦ Int\nc ↦ Maybe Int"
    assert page.view("check") == "int -> int"


def test_nothing_is_lost(page):
    page.load("1")
    page.click(".cm-content")
    page.press(Keys.END, " + 41")
    page.click("#examples button")
    assert page.answer() == "int * bool"
    page.back()
    page.until(lambda: page.program() == "1 + 41")
    page.get("about:blank")
    page.get(page.address)
    assert page.answer() == "int" and page.program() == "1 + 41"


def test_the_compact_form_and_a_page_that_is_not_served(page):
    assert page.load("1", embed=1) == "int" and not page.find("#settings")[0].is_displayed()
    assert "embed" not in page.find("#whole")[0].get_attribute("href")
    page.get((build.DIST / "index.html").as_uri())
    assert "http.server" in page.until(lambda: page.find("#unloaded")[0].text)


@pytest.mark.parametrize("syntax", ["ml", "sml", "eopl", "tapl", "plai"])
def test_the_examples_on_a_phone(page, syntax):
    page.resize(360, 640)
    page.load("1", syntax=syntax)
    answers = []
    for button in page.find("#examples button"):
        button.send_keys(Keys.ENTER)
        page.answer()
        controls = sum(each.size["height"] for each in page.find("header, .stepper nav"))
        assert page.text("#guide") and page.in_view("#output") and controls <= 640 / 5
        assert f"syntax={syntax}&" in page.current_url
        page.press(Keys.END)
        answers.append(page.text("#output"))
    told = ["bool", "two types", "has the type", "occurs in", "not a value", "a crash", "Fix"]
    for words, answer in zip(told, answers, strict=True):
        assert words.lower() in " ".join(answer.lower().split())
