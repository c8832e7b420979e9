"""The player itself, in the exported page, from disk and with the network off."""

import random
from fractions import Fraction
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest

from fisher_core import Market
from fisher_core.exact import short, spell
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.views.assets import PLAYER, bundle
from tests.browser.actions import card, exported, player, press, serious_faults
from tests.markets import ALGORITHMS, AWKWARD_NAMES, ROOT

PICNIC = EXAMPLES["picnic"].market


def long_named():
    market = random_market(12, 12, seed=3)
    buyers = [f"{name} Featherstonehaugh-Cholmondeley {name}son" for name in market.buyers]
    goods = [f"{name}, organic and hand-made, from {name} Valley" for name in market.goods]
    return Market(market.budgets, market.utilities, None, buyers, goods)


@pytest.fixture
def picnic(visit, tmp_path):
    return visit(exported(tmp_path, PICNIC), offline=True)


def test_each_key_and_button_goes_where_it_says(picnic, expect):
    expect(player(picnic)).to_have_attribute("data-steps", "21")
    keys = [
        ("ArrowRight", 1), ("PageDown", 2), ("Shift+ArrowRight", 4), ("ArrowLeft", 3),
        ("PageUp", 2), ("End", 20), ("ArrowRight", 20), ("Home", 0), ("ArrowLeft", 0),
    ]  # fmt: skip
    for key, step in keys:
        picnic.keyboard.press(key)
        expect(player(picnic)).to_have_attribute("data-step", str(step))
    for action, step in [("next", 1), ("phase", 2), ("last", 20), ("back", 19), ("first", 0)]:
        picnic.click(f"[data-action={action}]")
        expect(player(picnic)).to_have_attribute("data-step", str(step))


def test_space_plays_to_the_end_even_after_a_button_was_clicked(picnic, expect):
    for _ in range(3):
        picnic.click("[data-action=speed]")
    picnic.keyboard.press("Space")
    expect(player(picnic)).to_have_attribute("data-step", "20")
    expect(picnic.locator("[data-action=play]")).to_have_text("Play")
    expect(picnic.locator("[data-side=goods] .amount")).to_have_text(["5", "10", "15", "6"])


def test_dragging_on_the_chart_scrubs_and_the_step_is_drawn(picnic, expect):
    plot = picnic.locator(".timeline .plot").first.bounding_box()
    picnic.mouse.move(plot["x"] + plot["width"] * 0.9, plot["y"] + 20)
    picnic.mouse.down()
    expect(player(picnic)).to_have_attribute("data-step", "18")
    picnic.mouse.move(plot["x"] + plot["width"] * 0.4, plot["y"] + 20)
    expect(picnic.locator("[aria-live] h2")).to_have_text("New edge: Ada – Cheese")
    expect(picnic.locator("[data-side=goods].frozen .name")).to_have_text(["Cheese", "Olives"])
    expect(picnic.locator(".lanes b")).to_have_text(["x = 3", "x = 3/2"])
    expect(picnic.locator(".code [aria-current]")).to_contain_text("new edge")
    expect(picnic.locator(".timeline .now")).to_have_text("surplus 15")


def test_hovering_or_focusing_a_buyer_shows_every_bang_per_buck(picnic, expect):
    picnic.keyboard.press("End")
    card(picnic, "buyers", 0).hover()
    expect(picnic.locator(".tip b")).to_have_text(["2/5", "2/5", "2/5", "1/3"])
    card(picnic, "buyers", 4).focus()
    expect(picnic.locator(".tip .best bdi")).to_have_text(["★ Olives"])


def test_views_and_inner_steps_keep_the_step(picnic, expect):
    picnic.click("[data-action=phase]")
    press(picnic, "Network")
    expect(picnic.locator(".s-side .name")).to_have_text(["❄ Bread", "❄ Cleo"])
    press(picnic, "Bang per buck")
    expect(picnic.locator(".bang .best")).to_have_count(7)  # five buyers, and Eli and Cleo tie
    expect(picnic.locator(".bang .best", has_text="☆")).to_have_count(1)  # Cleo's dropped edge
    press(picnic, "How was this found?")
    expect(picnic.locator(".story h2")).to_have_text("Try x = 288/7: too high")
    while "Cut with ε" not in picnic.locator(".story h2").inner_text():
        assert player(picnic).get_attribute("data-inner") is not None
        picnic.keyboard.press("ArrowRight")
    picnic.keyboard.press("Escape")
    expect(player(picnic)).to_have_attribute("data-view", "table")
    expect(player(picnic)).to_have_attribute("data-step", "2")


def test_presenter_mode_is_larger_plainer_and_follows_a_clicker(picnic, expect):
    def type_size():
        return picnic.locator(".text").evaluate("n => parseFloat(getComputedStyle(n).fontSize)")

    usual = type_size()
    press(picnic, "Present")
    picnic.keyboard.press("PageDown")
    expect(player(picnic)).to_have_attribute("data-step", "1")
    expect(picnic.locator(".code")).to_be_hidden()
    assert type_size() > 1.3 * usual
    press(picnic, "How was this found?")
    expect(player(picnic)).to_have_attribute("data-inner", "0")
    press(picnic, "Leave")
    expect(picnic.locator(".code")).to_be_visible()


@pytest.mark.parametrize(("motion", "moves"), [("no-preference", True), ("reduce", False)])
def test_reduced_motion_is_honoured(visit, tmp_path, motion, moves):
    page = visit(exported(tmp_path, PICNIC), reduced_motion=motion)
    page.keyboard.press("ArrowRight")
    duration = page.locator(".bar").first.evaluate("n => getComputedStyle(n).transitionDuration")
    assert (duration != "0s") == moves


CLIPPED = """() => {
  const faults = [];
  const [story, root] = [".story", ".fisher-player"].map((s) => document.querySelector(s));
  do {
    if (story.scrollHeight > story.clientHeight + 1) faults.push(`story at ${root.dataset.step}`);
    for (const card of document.querySelectorAll(".card")) {
      const [name, value] = [".name", ".value"].map((s) => card.querySelector(s).getBBox());
      if (value.width && name.x + name.width > value.x) faults.push(card.ariaLabel);
    }
    document.querySelector("[data-action=next]").click();
  } while (Number(root.dataset.step) < root.dataset.steps - 1);
  if (document.documentElement.scrollHeight > innerHeight) faults.push("the page scrolls");
  return faults;
}"""


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_classroom_market_with_long_names_fits_and_is_a_small_file(visit, tmp_path, algorithm):
    address = exported(tmp_path, long_named(), algorithm)
    assert visit(address).evaluate(CLIPPED) == []
    assert Path(url2pathname(urlsplit(address).path)).stat().st_size < 300_000


def test_on_a_phone_the_parts_stack_and_nothing_sticks_out(visit, tmp_path):
    page = visit(exported(tmp_path, PICNIC), viewport={"width": 390, "height": 800})
    graph, story = (page.locator(part).bounding_box() for part in (".graph", ".story"))
    assert story["y"] >= graph["y"] + graph["height"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_names_stay_text(visit, tmp_path, expect):
    market = Market([1] * 5, [[1] * 5] * 5, None, AWKWARD_NAMES, AWKWARD_NAMES, "</title><b>")
    page = visit(exported(tmp_path, market))
    assert sorted(page.locator("[data-side=goods] .name").all_text_contents()) == sorted(
        AWKWARD_NAMES
    )
    expect(page.locator("h1")).to_contain_text("</title><b>")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault_in_any_view(visit, tmp_path, scheme):
    page = visit(exported(tmp_path, PICNIC) + "#step=8", color_scheme=scheme)
    for action in ("graph", "network", "table", "how"):
        page.click(f"[data-action={action}]")
        assert serious_faults(page, "html") == []


def test_it_works_inside_an_iframe(visit, tmp_path, expect):
    course = tmp_path / "course.html"
    course.write_text(f'<iframe src="{exported(tmp_path, PICNIC)}" width=1200 height=700></iframe>')
    inside = visit(course.as_uri(), "iframe", offline=True).frame_locator("iframe")
    inside.locator("[data-action=last]").click()
    expect(inside.locator(".story h2")).to_have_text("The market clears")


def test_the_browser_spells_numbers_as_python_does(picnic):
    draw = random.Random(1)
    values = [Fraction(v) for v in ("0", "99995/10", "1/8000", "10000000", "331/100", "1e-400")]
    for _ in range(500):
        values.append(Fraction(*[draw.randint(1, 10 ** draw.randint(1, 12)) for _ in "pq"]))
    script = f"(texts) => {{ {bundle(PLAYER / 'numbers.js')}; return texts.map(short); }}"
    assert picnic.evaluate(script, [spell(v) for v in values]) == [short(v) for v in values]


def test_the_example_notebook_runs_and_its_players_survive_export(visit, tmp_path, expect):
    import nbformat
    from nbclient import NotebookClient
    from nbconvert import HTMLExporter

    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
    # Playwright owns this thread's event loop; nbclient then runs in a thread of its own.
    NotebookClient(notebook, resources={"metadata": {"path": ROOT}}).execute()
    path = tmp_path / "notebook.html"
    body = HTMLExporter(template_name="basic").from_notebook_node(notebook)[0]
    path.write_text(f'<meta charset="utf-8">{body}', encoding="utf-8")
    page = visit(path.as_uri(), "iframe", offline=True)
    expect(page.locator("iframe")).to_have_count(3)
    first, second = (page.locator("iframe").nth(k).content_frame for k in (0, 1))
    first.locator("[data-action=next]").click()
    expect(player(first)).to_have_attribute("data-step", "1")
    expect(player(second)).to_have_attribute("data-step", "0")
