"""The player itself, in the exported page, from disk and with the network off."""

import random
import re
from fractions import Fraction
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest

from fisher_core import Market
from fisher_core.browser import bundle
from fisher_core.exact import spell
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.words import alike
from tests.browser.actions import (
    PHONE,
    exported,
    long_named,
    player,
    press,
    prices,
    serious_faults,
    swipe,
)
from tests.markets import ALGORITHMS, AWKWARD_NAMES, ROOT

PICNIC = EXAMPLES["picnic"].market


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
        if action in {"phase", "first", "last"}:
            press(picnic, "More")
        picnic.click(f"[data-action={action}]")
        expect(player(picnic)).to_have_attribute("data-step", str(step))


def test_space_plays_to_the_end_even_after_a_button_was_clicked(picnic, expect):
    press(picnic, "More")
    for _ in range(3):
        press(picnic, "Speed")
    press(picnic, "Network")
    press(picnic, "Graph")
    picnic.keyboard.press("Space")
    expect(player(picnic)).to_have_attribute("data-step", "20")
    expect(picnic.locator("[data-action=play]")).to_have_text("Play")
    expect(prices(picnic)).to_have_text(["5", "10", "15", "6"])


def test_dragging_on_the_chart_scrubs_and_the_step_is_drawn(picnic, expect):
    plot = picnic.locator(".timeline .plot").first.bounding_box()
    picnic.mouse.move(plot["x"] + plot["width"] * 0.9, plot["y"] + 20)
    picnic.mouse.down()
    expect(player(picnic)).to_have_attribute("data-step", "18")
    picnic.mouse.move(plot["x"] + plot["width"] * 0.4, plot["y"] + 20)
    expect(picnic.locator("[aria-live] h2")).to_have_text("New edge: Ada – Cheese")
    expect(picnic.locator("[data-side=goods].frozen .name .shown")).to_have_text(
        ["Cheese", "Olives"]
    )
    expect(picnic.locator(".lanes b")).to_have_text(["x = 3", "x = 1.5"])
    expect(picnic.locator(".code [aria-current]")).to_contain_text("new edge")
    expect(picnic.locator(".timeline .now")).to_have_text("surplus 15")


def test_one_switch_turns_every_number_into_a_fraction(picnic, expect):
    expect(picnic.locator(".timeline .now")).to_have_text("surplus ≈35.13")
    expect(picnic.locator(".timeline .now")).to_have_attribute("title", "281/8")
    press(picnic, "Fractions")
    expect(picnic.locator(".timeline .now")).to_have_text("surplus 281/8")
    expect(prices(picnic)).to_have_text(["1/4", "1/4", "1/4", "1/8"])
    expect(picnic.locator(".story .text")).to_contain_text("1/4")


def test_numbers_that_decide_a_step_do_not_look_equal(visit, tmp_path, expect):
    page = visit(exported(tmp_path, EXAMPLES["near-tie"].market, "basic") + "#step=4")
    expect(prices(page)).to_have_text(["1", "1.00000000000000001"])
    expect(page.locator(".cell .shown").nth(0)).to_have_text(f"{10**17 + 1}")
    expect(page.locator(".cell .shown").nth(1)).to_have_text(f"{10**17}")
    assert "≈1)" not in page.locator(".story .text").inner_text()


def test_views_inner_steps_and_paths_keep_the_step(picnic, expect):
    press(picnic, "Next phase")
    press(picnic, "Network")
    expect(picnic.locator(".s-side .name .shown")).to_have_text(["Bread", "Cleo"])
    press(picnic, "Bang per buck")
    expect(picnic.locator(".table .best")).to_have_count(7)  # five buyers, and Eli and Cleo tie
    expect(picnic.locator(".table .best", has_text="☆")).to_have_count(1)  # Cleo's dropped edge
    press(picnic, "How was this found?")
    expect(picnic.locator(".story h2")).to_have_text("Try x ≈ 41.14: too high")
    expect(picnic.locator(".race")).to_be_hidden()  # it would tell where the search ends
    press(picnic, "Path by path")
    picnic.keyboard.press("ArrowRight")
    expect(picnic.locator(".story h2")).to_contain_text("Path 1")
    for _ in range(2):
        picnic.keyboard.press("Escape")
    expect(player(picnic)).to_have_attribute("data-view", "table")
    expect(player(picnic)).to_have_attribute("data-step", "2")


def test_the_tables_cells_stand_in_their_buyers_row_and_their_goods_column(picnic):
    press(picnic, "Bang per buck")
    cell = picnic.locator('.table [data-edge="3,1"]').bounding_box()
    dev, cheese = (
        picnic.locator(".table-head", has_text=n).bounding_box() for n in ("Dev", "Cheese")
    )
    assert (cell["x"], cell["y"]) == pytest.approx((cheese["x"], dev["y"]), abs=2)


def test_presenting_is_larger_and_keeps_the_race_the_legend_and_the_count(picnic, expect):
    def type_size():
        return picnic.locator(".text").evaluate("n => parseFloat(getComputedStyle(n).fontSize)")

    usual = type_size()
    press(picnic, "Present")
    picnic.keyboard.press("PageDown")
    press(picnic, "Next")
    expect(picnic.locator(".count")).to_have_text("step 2 of 20")
    for part in (".race", ".legend", ".count"):
        expect(picnic.locator(part)).to_be_in_viewport(ratio=1)
    expect(picnic.locator(".code")).to_be_hidden()
    assert type_size() > 1.2 * usual
    press(picnic, "Pseudocode")
    expect(picnic.locator(".code")).to_be_in_viewport(ratio=1)
    press(picnic, "Leave")
    assert type_size() == usual


def test_a_reload_resumes_where_the_presenter_was(picnic, expect):
    for name in ("Next", "Present", "Pseudocode", "Network"):
        press(picnic, name)
    expect(picnic).to_have_url(re.compile("#step=1&view=network.*present=1"))
    picnic.reload()
    expect(player(picnic)).to_have_attribute("data-step", "1")
    for part in (".code", ".board.network", ".subject"):
        expect(picnic.locator(part)).to_be_visible()


def test_ask_first_gives_nothing_away_until_next(visit, tmp_path, expect):
    page = visit(exported(tmp_path, PICNIC, "basic") + "#step=6", offline=True)
    press(page, "Present")
    press(page, "Ask first")
    press(page, "Next")
    expect(page.locator(".story h2")).to_have_text("What happens next?")
    expect(player(page)).to_have_attribute("data-step", "6")
    assert not re.search("|".join(PICNIC.goods), page.locator(".column").inner_text())
    veil = page.locator(".veil").evaluate("n => getComputedStyle(n).backgroundColor")
    assert (veil, page.locator(".star", has_text="☆").count()) == ("rgb(255, 255, 255)", 0)
    press(page, "Next")
    expect(player(page)).to_have_attribute("data-step", "7")


def test_a_phone_presents_with_large_buttons_and_swipes(visit, tmp_path, expect):
    page = visit(exported(tmp_path, PICNIC), **PHONE)
    press(page, "Present")
    for action in ("back", "play", "next"):
        button = page.locator(f"[data-action={action}]")
        expect(button).to_be_in_viewport(ratio=1)
        assert button.bounding_box()["height"] >= 44
    assert page.locator(".board").bounding_box()["height"] > 280
    for start, end, step in [(300, 100, 1), (300, 100, 2), (100, 300, 1)]:
        swipe(page, (start, 200), (end, 210))
        expect(player(page)).to_have_attribute("data-step", str(step))


@pytest.mark.parametrize(("motion", "moves"), [("no-preference", True), ("reduce", False)])
def test_reduced_motion_is_honoured(visit, tmp_path, motion, moves):
    page = visit(exported(tmp_path, PICNIC), reduced_motion=motion)
    page.keyboard.press("ArrowRight")
    duration = page.locator(".cell .track i").first.evaluate(
        "n => getComputedStyle(n).transitionDuration"
    )
    assert (duration != "0s") == moves


CLIPPED = """() => {
  const faults = [];
  const [story, root] = [".story", ".fisher-player"].map((s) => document.querySelector(s));
  do {
    if (story.scrollHeight > story.clientHeight + 1) faults.push(`story at ${root.dataset.step}`);
    for (const card of document.querySelectorAll(".card")) {
      const name = card.querySelector(".name .shown");
      const box = card.getBoundingClientRect();
      const amount = card.querySelector(".amount").getBoundingClientRect();
      const sticksOut = amount.right > box.right || amount.bottom > box.bottom + 1;
      if (name.scrollWidth > name.clientWidth + 1 || sticksOut) faults.push(card.ariaLabel);
    }
    document.querySelector("[data-action=next]").click();
  } while (Number(root.dataset.step) < root.dataset.steps - 1);
  if (document.documentElement.scrollHeight > innerHeight) faults.push("the page scrolls");
  return faults;
}"""


@pytest.mark.parametrize(
    ("algorithm", "width"), [*zip(ALGORITHMS, (1366, 1024, 1366), strict=True)]
)
def test_long_names_fit_and_make_a_small_file(visit, tmp_path, algorithm, width):
    address = exported(tmp_path, long_named(), algorithm)
    assert visit(address, viewport={"width": width, "height": 768}).evaluate(CLIPPED) == []
    assert Path(url2pathname(urlsplit(address).path)).stat().st_size < 300_000


def test_on_a_phone_the_parts_stack_and_nothing_sticks_out(visit, tmp_path):
    page = visit(exported(tmp_path, PICNIC), viewport={"width": 390, "height": 800})
    graph, story = (page.locator(part).bounding_box() for part in (".board", ".story"))
    assert story["y"] >= graph["y"] + graph["height"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_names_stay_text(visit, tmp_path, expect):
    market = Market([1] * 5, [[1] * 5] * 5, None, AWKWARD_NAMES, AWKWARD_NAMES, "</title><b>")
    page = visit(exported(tmp_path, market))
    assert sorted(page.locator("[data-side=goods] .name .shown").all_text_contents()) == sorted(
        AWKWARD_NAMES
    )
    expect(page.locator("h1")).to_contain_text("</title><b>")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault_in_any_view(visit, tmp_path, scheme):
    page = visit(exported(tmp_path, PICNIC) + "#step=8", color_scheme=scheme)
    for name in ("Pseudocode", "Network", "Bang per buck", "How was this found?"):
        press(page, name)
        assert serious_faults(page, "html") == []


def test_it_works_inside_an_iframe(visit, tmp_path, expect):
    course = tmp_path / "course.html"
    course.write_text(f'<iframe src="{exported(tmp_path, PICNIC)}" width=1200 height=700></iframe>')
    inside = visit(course.as_uri(), "iframe", offline=True).frame_locator("iframe")
    inside.locator(".timeline").press("End")
    expect(inside.locator(".story h2")).to_have_text("The market clears")


def test_the_browser_spells_numbers_as_python_does(picnic):
    draw = random.Random(1)
    values = [Fraction(v) for v in ("0", "99995/10", "1/8000", "10000000", "331/100", "1e-400")]
    for _ in range(500):
        values.append(Fraction(*[draw.randint(1, 10 ** draw.randint(1, 12)) for _ in "pq"]))
    rows = [values[k : k + 3] for k in range(0, len(values), 3)]
    rows += [[value, value * (1 + Fraction(1, 10**k))] for k, value in enumerate(values[1:30], 3)]
    spelled = "rows.map((row) => row.map(alike(row, fractions)))"
    script = f"([rows, fractions]) => {{ {bundle('player/numbers.js')}; return {spelled}; }}"
    for fractions in (False, True):
        in_browser = picnic.evaluate(script, [[[*map(spell, row)] for row in rows], fractions])
        assert in_browser == [alike(row, fractions) for row in rows]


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
