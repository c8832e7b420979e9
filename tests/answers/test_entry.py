"""Whole answers, as the app and the site get them."""

import base64
import json
import subprocess
import sys
from urllib.parse import parse_qsl, urlsplit

import pytest
from plotly.graph_objects import Figure

from fisher_core import Market, MarketError, read_market
from fisher_core.answers import experiment, visit
from fisher_core.answers.charts import CHARTS, chart_named, charts_at
from fisher_core.answers.config import TABS
from fisher_core.answers.entry import answer
from fisher_core.answers.place import read_place, source_of
from fisher_core.answers.visit import Setup
from fisher_core.formats import decode_link, encode_link
from fisher_core.teaching.examples import EXAMPLES, carousel, random_market
from fisher_core.teaching.paper.experiment import Plan
from fisher_core.views.blocks import blocks_in
from tests.markets import AWKWARD_NAMES, ROOT

URL = "https://example.org/course/index.html?page=practice"


def answered(address, page="", setup=None, **ask):
    """The parts, after their way through JSON."""
    parts = []
    answer({"serial": 7, "page": page, "url": URL, "address": address, **ask}, parts.append, setup)
    return json.loads(json.dumps(parts, allow_nan=False))


def blocks(parts, kind):
    return [block for block in blocks_in(parts) if block["block"] == kind]


def words(parts):
    return " ".join(block["html"] for block in blocks(parts, "html"))


def orders(parts):
    return [order for part in parts if part["kind"] == "orders" for order in part["orders"]]


def test_every_page_tab_and_dialog_is_answered_without_what_a_browser_lacks():
    script = """if True:
        import json, sys
        lacking = "streamlit plotly numpy gmpy2 matplotlib PIL python_calamine openpyxl xlsxwriter"
        sys.modules.update(dict.fromkeys(lacking.split()))
        from fisher_core.answers.cache import shared
        from fisher_core.answers.config import TABS, config
        from fisher_core.answers.entry import DIALOGS, PAGE_ANSWERS, answer
        import threading
        shared.inline, threading.Thread = True, None
        asks = [{"page": page} for page in PAGE_ANSWERS] + [{"dialog": name} for name in DIALOGS]
        asks += [{"address": {"example": "cafe", "tab": tab}} for tab in TABS]
        for ask in asks:
            parts = [config()]
            answer({"serial": 1, **ask}, parts.append)
            print(sum("at" in part for part in json.loads(json.dumps(parts))))
    """
    shown = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).split()
    assert len(shown) == 14
    assert b"0" not in shown


@pytest.mark.parametrize("tab", TABS)
def test_a_tab_holds_valid_figures_and_no_name_as_markup(tab):
    market = Market([1, 2, 3, 4, 5], [[1, 2, 3, 4, 6]] * 5, None, AWKWARD_NAMES, AWKWARD_NAMES)
    address = {"market": encode_link(market), "tab": tab, "vary": "utility-1-1", "point": "0"}
    parts = answered(address)
    figures = [Figure(block["spec"]) for block in blocks(parts, "chart")]
    assert len(figures) == len(charts_at(read_place(address), ""))
    assert words(parts)
    assert "<b>x" not in words(parts)


def test_where_the_run_is_refused_the_equilibrium_still_has_its_tabs():
    address = {"market": encode_link(carousel(10**9)), "algorithm": "scaling"}
    assert "The baskets" in words(answered(address | {"tab": "outcome"}))
    assert "Weighted envy-free" in words(answered(address | {"tab": "fairness"}))
    assert blocks(answered(address | {"tab": "what-if"}), "chart")
    assert "cannot be shown" in words(answered(address | {"tab": "prices"}))
    (advice,) = blocks(answered(address), "button")
    advised = advice["orders"][0]["changes"]["algorithm"]
    assert not answered(address | {"algorithm": advised})[-2]["halted"]


def test_a_large_market_is_drawn_before_its_run_is_worked_out():
    address = {"market": encode_link(random_market(40, 30, seed=77))}
    first, whole = [part for part in answered(address) if part["kind"] == "player"]
    assert len(json.loads(first["payload"])["frames"]) == 1
    assert (first["halted"], whole["halted"]) == (True, False)
    assert [part["run"] for part in answered(address) if "run" in part] == [whole["run"]]


def test_a_point_of_what_if_is_read_and_only_its_button_changes_the_market():
    parts = answered({"example": "misreport", "tab": "what-if", "point": "6"})
    assert "By reporting 6, Ada gets a basket truly worth 3.25." in words(parts)
    assert orders(parts) == []
    (button,) = blocks(parts, "button")
    assert button["label"] == "Make 6 the true utility"
    assert decode_link(button["orders"][0]["changes"]["market"]).utilities == ((3, 6), (1, 3))


@pytest.mark.parametrize("name", CHARTS)
def test_every_chart_can_be_had_by_name(name, monkeypatch):
    monkeypatch.setattr(experiment, "Plan", lambda: Plan(sizes=((6, 2), (15, 5))))
    description, spec = chart_named(name, EXAMPLES["cafe"].market, "balanced")
    assert description
    assert any(Figure(spec).data[0].y)


@pytest.mark.parametrize(
    ("name", "vary", "message"),
    [
        ("pie", "", "There is no chart"),
        ("norm", "", "needs a run of balanced flows"),
        ("false-report", "budget-1", "needs a utility"),
        ("what-if-prices", "budget-9", "no number"),
    ],
)
def test_a_chart_that_there_is_not_is_refused_with_the_reason(name, vary, message):
    with pytest.raises(MarketError, match=message):
        chart_named(name, EXAMPLES["cafe"].market, "basic", vary=vary)


@pytest.mark.parametrize(
    ("page", "tab"), [("", tab) for tab in TABS if tab != "outcome"] + [("compare", "")]
)
def test_all_the_work_of_a_page_can_be_stopped(page, tab, monkeypatch):
    names, name_of_work = [], visit.name_of_work
    address = {"example": "two-by-two", "tab": tab}
    with monkeypatch.context() as patch:
        patch.setattr(visit, "name_of_work", lambda key: names.append(key) or name_of_work(key))
        answered(address, page)
    for name in map(name_of_work, names):
        assert f'data-resume="{name}"' in words(answered(address, page, stopped=[name]))
    assert len(names) >= 3


def test_a_link_names_the_market_and_the_look_but_not_presenter_mode():
    parts = answered({"step": "3", "ask": "1", "present": "1"}, "practice", dialog="share")
    link = urlsplit(blocks(parts, "copy")[0]["text"])
    assert (link.path, dict(parse_qsl(link.query))) == (
        "/course/index.html",
        {"page": "practice", "example": "picnic", "algorithm": "basic", "step": "3", "ask": "1"},
    )
    assert "QR code" in words(parts)
    alone = answered({}, dialog="share", setup=Setup(reachable=lambda url: None))
    assert "this computer only" in words(alone)


def test_a_market_too_large_for_a_link_is_shared_as_a_file(tmp_path):
    source = source_of(market := random_market(200, 100, seed=1))
    parts = answered(source.query, "class", large=source.sheet, dialog="share")
    for file in blocks(parts, "download"):
        (tmp_path / file["name"]).write_bytes(base64.b64decode(file["data"]))
    assert [read_market(path) for path in tmp_path.iterdir()] == [market, market]


def test_a_form_makes_its_market_and_offers_the_next_seed():
    form = {"name": "random", "values": {"buyers": "3", "goods": "2", "seed": "5"}}
    going, keeping = orders(answered({}, dialog="random", form=form))
    assert decode_link(going["changes"]["market"]) == random_market(3, 2, seed=5)
    (offered,) = blocks(answered({}, dialog="random", kept={"random": keeping["value"]}), "form")
    assert [field["value"] for field in offered["fields"]] == [3, 2, 6]


@pytest.mark.parametrize("typed", ["", "0", "201", "2.5", "²", None])
def test_a_refused_form_names_the_field_and_keeps_what_was_typed(typed):
    form = {"name": "random", "values": {"buyers": typed, "goods": "2", "seed": "5"}}
    parts = answered({}, dialog="random", form=form)
    assert "Buyers must be a whole number from 1 to 200." in words(parts)
    assert [field["value"] for field in blocks(parts, "form")[0]["fields"]] == [typed, "2", "5"]
    assert orders(parts) == []
