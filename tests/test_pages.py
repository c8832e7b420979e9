"""Each page as Python sees it. tests/browser has them as people do."""

from fractions import Fraction

import pytest
from pages.ui.draft import cells_of
from pages.ui.session import Session
from streamlit.testing.v1 import AppTest

from fisher_core import Market
from fisher_core.formats import encode_link
from fisher_core.teaching import recording
from fisher_core.teaching.examples import EXAMPLES, random_market
from tests.markets import ALGORITHMS, DATA, ROOT

PICNIC = EXAMPLES["picnic"].market
PAGES = ["app.py", "pages/lessons.py", "pages/practice.py", "pages/compare.py"]

ODD_MARKETS = {
    "nothing traded": Market([0], [[0]]),
    "already clear": Market([1], [[1]]),
    "left out": Market([4, 0, 3], [[1, 0, 5], [1, 1, 1], [0, 0, 2]], supplies=[2, 1, 0]),
    "beyond floats": Market([Fraction(1, 10**500), 10**500], [[10**400, 1], [0, 1]]),
}


def visit(page, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page(page)
    app.query_params.update(query)
    app.run()
    assert not app.exception
    return app


@pytest.mark.parametrize("page", PAGES)
def test_every_page_can_be_opened_first_from_a_link(page):
    session = visit(page, example="stall", algorithm="basic").session_state["session"]
    assert (session.market.title, session.algorithm, session.problem) == ("Stall", "basic", "")


@pytest.mark.parametrize("name", ODD_MARKETS)
def test_odd_markets_work_on_every_page(name):
    link = encode_link(ODD_MARKETS[name])
    visits = [("app.py", {"algorithm": algorithm}) for algorithm in ALGORITHMS]
    visits += [(PAGES[2], {}), (PAGES[2], {"mode": "prices"}), (PAGES[3], {})]
    for page, query in visits:
        assert not visit(page, market=link, **query).error


def test_a_link_of_format_1_opens():
    link = (DATA / "format-1" / "link.txt").read_text().strip()
    app = visit("app.py", market=link, step="3")
    assert not app.error
    assert app.session_state["session"].start == 3


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"market": encode_link(PICNIC)[:-9]}, "link"),
        ({"market": "2.abc"}, "newer"),
        ({"market": encode_link(Market([1] * 401, [[1]] * 401))}, "draws up to 400"),
        ({"example": "nope"}, "nope"),
        ({"algorithm": "nope"}, "nope"),
        ({"large": "1"}, "too large for a link"),
    ],
)
def test_a_bad_link_gets_a_message_and_the_picnic(query, message):
    app = visit("app.py", **query)
    assert message in app.error[0].value
    assert app.session_state["session"].market == PICNIC


def test_a_run_that_is_too_long_gives_way_to_the_last_one(monkeypatch):
    monkeypatch.setattr(recording, "MOST_STEPS", 50)
    app = visit("app.py", example="ping-pong")
    assert "more than the player holds" in app.error[0].value


def test_the_experiment_runs_and_offers_its_table():
    app = visit("pages/compare.py")
    app.number_input[0].set_value(1)
    next(button for button in app.button if button.label == "Run the experiment").click().run()
    samples = app.session_state["samples"]
    assert (len(samples), samples[-1][1:3]) == (14, (150, 50))
    assert app.download_button[0].label == "Download the 14 runs as CSV"


def edited(row, column, text):
    cells = cells_of(PICNIC)
    cells[row][column] = text
    return cells


@pytest.mark.parametrize(
    ("row", "column", "text", "message"),
    [
        (1, 1, "", "Budget of Ada"),
        (2, 3, "-1", "Utility of Ben for Cheese"),
        (6, 4, "1/0", "Supply of Wine"),
        (2, 0, "Ada", 'Buyer 2: the name "Ada" is taken'),
        (0, 2, " ", "Good 1: the name is blank"),
    ],
)
def test_a_bad_cell_is_named_and_kept_with_the_last_good_market(row, column, text, message):
    session = Session(PICNIC)
    session.edit(edited(row, column, text))
    assert message in str(session.typing_error)
    assert session.typing_error.cell == (row, column)
    assert (session.cells[row][column], session.market) == (text, PICNIC)


def test_undo_goes_back_through_edits_bad_cells_and_changes_of_market():
    session = Session(PICNIC)
    session.edit(edited(1, 1, "2/3"))
    session.edit(edited(1, 1, "oops"))
    session.open(random_market(3, 3, seed=1))
    seen = []
    for _ in range(3):
        session.step_back()
        seen.append((session.cells[1][1], session.market.budgets[0], bool(session.typing_error)))
    assert seen == [
        ("oops", Fraction(2, 3), True),
        ("2/3", Fraction(2, 3), False),
        ("10", 10, False),
    ]
    assert session.address == {"example": "picnic", "algorithm": "scaling"}
