"""The page that steps through an inference, in a browser."""

import pytest
from selenium.webdriver.common.keys import Keys

import hm
from parser import parse
from tests.browser import Browser
from tests.explanation.test_explanations import HOMEWORK, HOSTILE
from tests.helpers import needs

pytestmark = needs("chromium", "chromedriver")


@pytest.fixture(scope="module")
def browser():
    with Browser() as made:
        yield made


@pytest.fixture
def load(browser, tmp_path):
    def open_page(text, **options):
        (tmp_path / "page.html").write_text(hm.explain(parse(text), **options).html(), "utf-8")
        browser.get((tmp_path / "page.html").as_uri())

    return open_page


def test_stepping_and_pointing(browser, load):
    load("proc (f) (f 11)")
    assert browser.text("#count") == "1 of 6" and browser.texts("#gamma li") == ["f : t1"]
    browser.click("#next")
    assert browser.text("#source .current") == "f"
    browser.press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    assert browser.text("#source .current") == "(f 11)"
    assert browser.text("#substitution .changed") == "t1 ↦ (int -> t2)"
    assert browser.texts("#pictures span") == ["t1", "→", "int", "t2"]
    assert "Γ ⊢ f e : T" in browser.text("#statement")
    assert "⊢ f : (int -> t2) Var" in browser.texts("#derivation span")
    browser.press(Keys.ARROW_LEFT)
    assert browser.text("#substitution") == "" and "⊢ f : t1 Var" in browser.texts(
        "#derivation span"
    )
    browser.point_at(next(span for span in browser.find("#source span") if span.text == "11"))
    assert browser.text("#hover") == "11 : int"


@pytest.mark.parametrize("size", [(1280, 720), (360, 700)])
def test_a_homework_is_shown_one_definition_at_a_time(browser, load, size):
    browser.resize(*size)
    load(HOMEWORK)
    moments = {}
    while browser.find("#next:enabled"):
        browser.press(Keys.ARROW_RIGHT)
        assert "expr = expr" not in browser.texts("#equations li")
        if browser.find(".stepper:not([data-moment=''])"):
            moments[browser.text("#sentence").split()[0]] = browser.text("#rule")
            assert all(map(browser.in_view, ["#source", "#sentence", "#substitution"]))
    assert moments["map"] == "LetRec: ∀ Generalized" and "Held back" in moments["seen"]
    assert browser.text("#source").startswith("let answers")


@pytest.mark.parametrize("algorithm", hm.Algorithm)
def test_source_stays_text_in_light_and_dark(browser, load, algorithm):
    load(HOSTILE + " + 1", algorithm=algorithm)
    browser.click("#last")
    assert browser.find("[data-moment=failed]") and "stopped at" in browser.text("#ending")
    assert "</script><b id=x>" in browser.text("#source") and not browser.find("#x")
    backgrounds = set()
    for scheme in ("light", "dark"):
        browser.prefer(scheme)
        backgrounds.add(browser.find("body")[0].value_of_css_property("background-color"))
    assert len(backgrounds) == 2
