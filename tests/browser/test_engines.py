"""The app, the site and a phone's page, in Firefox and WebKit."""

import pytest

from benchmarks.phones import Phone
from fisher_core.formats import encode_link
from fisher_core.teaching.examples import random_market
from tests.browser.conftest import give_up
from tests.browser.engines import ENTER, RIGHT, Firefox, WebKit

pytestmark = pytest.mark.site

PROJECTOR, PHONE = (1366, 768), (390, 844)
STEP = "document.querySelector('.fisher-player')?.dataset.step"


@pytest.fixture(params=[Firefox, WebKit])
def engine(request, tmp_path):
    if missing := request.param.missing():
        give_up(f"this test needs {' and '.join(missing)}: see docs/site.md")
    with request.param() as engine:
        engine.start(tmp_path)
        yield engine


def use_every_page(engine, address):
    engine.go(f"{address}/?example=two-by-two&algorithm=basic", *PROJECTOR)
    engine.wait(f"{STEP} === '0'")
    engine.click(".story h2")  # a browser that has just started may keep the focus to itself
    engine.type(RIGHT)
    engine.wait(f"{STEP} === '1'")
    engine.click("[aria-label='Ada, Budget']")
    engine.type(f"5{ENTER}")
    engine.read(".fisher-line", "Bread 5 → 6")  # 12 coins, and Ben likes both goods alike
    engine.click(".tabs button[value=prices]")
    engine.read(".js-plotly-plot .trace")
    engine.click("nav a", "Practice")
    engine.click(".task button", "Show answer")
    engine.read(".task", "Continue")
    engine.click("nav a", "Lessons")
    engine.click(".course-list a", "reez")
    engine.read(".lesson .fisher-player .card")


def test_the_app_and_a_phones_page(engine, shared_server):
    use_every_page(engine, shared_server)
    teacher = Phone(shared_server, view="page")
    engine.go(f"{shared_server}/class?join={teacher.do('start')['code']}", *PHONE)
    engine.click("label", "Nickname")
    engine.type(f"Ada{ENTER}")
    engine.read(".who", "Ada")
    teacher.do("goods", text="Tea, Cake")
    engine.read("fieldset.scale", "Tea")
    assert engine.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_site(engine, site):
    use_every_page(engine, site)
    engine.wait("navigator.serviceWorker.controller !== null")
    # By the history, since a new visit would wait for Python to start again.
    large = f"?market={encode_link(random_market(60, 50, seed=1))}"
    engine.evaluate(f"['{large}', '?'].forEach((to) => history.pushState(null, '', to))")
    engine.evaluate("history.back()")
    engine.click("[data-stop]")
    engine.read("[data-resume]")
