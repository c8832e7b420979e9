"""What the player paints, read back from the page and held against the market."""

import re
from fractions import Fraction

import pytest

from benchmarks.harness import running_app
from fisher_core import Market, read_market, steps
from fisher_core.formats import encode_link
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.recording import VIEWS
from fisher_core.teaching.words import alike
from tests.browser.actions import exported, field, player, type_in
from tests.exports.reading import NEAR_TIE_BAR, classroom
from tests.markets import real_file, real_prices

CLASS = classroom(40, 4)
PROJECTOR = {"width": 1024, "height": 768}

EACH_STEP = """(root, view) => {
  const { player } = root;
  const all = (selector, read, within = root) => [...within.querySelectorAll(selector)].map(read);
  const exact = (node) => node.title || node.textContent;
  const filled = (bar) => parseFloat(bar.style.width) / 100;
  const card = (node) => ({
    title: node.querySelector(".name .shown").textContent,
    amount: exact(node.querySelector(".amount b")),
    filled: filled(node.querySelector(".track i")),
    first: node.dataset.first,
  });
  player.perform(view);
  return Array.from({ length: player.last + 1 }, (_, step) => {
    player.jump(step);
    return {
      goods: all(".card[data-side=goods]", card),
      buyers: all(".card[data-side=buyers]", card),
      paid: all(".edges:not(.start, .end) .pill", (pill) => [pill.dataset.edge, exact(pill)]),
      ends: all(".edges:is(.start, .end) .pill", (pill) => pill.textContent),
      bars: all(".cell .track i", filled),
      stars: all(".cell .star", (star) => star.textContent),
      legend: all(".legend > *", (key) => key.className.slice(4)),
      marks: all(".picture :is(.card, .link)", (node) => [...node.classList]).flat(),
    };
  });
}"""


def each_step(page, view):
    return player(page).evaluate(EACH_STEP, view)


def test_each_bar_and_legend_entry_means_what_its_label_says(visit, tmp_path):
    market = EXAMPLES["picnic"].market
    page = visit(exported(tmp_path, market), offline=True)
    for event, seen in zip(steps(market, "scaling"), each_step(page, "graph"), strict=True):
        prices, spending = event.state.prices, event.state.spending
        per_coin = [[u / p for u, p in zip(row, prices, strict=True)] for row in market.utilities]
        true = [value / max(row) for row in per_coin for value in row]
        bars = [min(value, NEAR_TIE_BAR) if value < 1 else 1 for value in true]
        assert seen["bars"] == pytest.approx(bars, abs=1e-3)
        assert [bool(star) for star in seen["stars"]] == [value == 1 for value in true]
        for i, (card, budget) in enumerate(zip(seen["buyers"], market.budgets, strict=True)):
            left = budget - sum(paid for (payer, _), paid in spending.items() if payer == i)
            assert Fraction(card["amount"]) == left
            assert card["filled"] == pytest.approx(left / budget, abs=0.01)
        drawn = {*seen["marks"], "bar", "best", *["tie"] * ("☆" in seen["stars"])}
        assert {*seen["legend"]} <= drawn
        assert drawn & {"frozen", "unused", "added", "dropped", "tie"} <= {*seen["legend"]}
    for seen in each_step(page, "network"):  # "8 of 10" is kept for the money left
        assert all(re.fullmatch(r"\S+ (full|≤\s\S+)", text) for text in seen["ends"])
        assert {*seen["legend"]} <= {*seen["marks"], "invariant"}
    for view in VIEWS:  # the player has every view that an address or an export may name
        player(page).evaluate("(root, view) => root.player.perform(view)", view)
        assert player(page).get_attribute("data-view") == view


def test_the_picture_of_a_class_adds_up_at_every_step(visit, tmp_path):
    page = visit(exported(tmp_path, CLASS) + "#numbers=fractions", viewport=PROJECTOR)
    for event, seen in zip(steps(CLASS, "scaling"), each_step(page, "graph"), strict=True):
        counts = [re.fullmatch(r"(\d+) (buyers|others)", card["title"]) for card in seen["buyers"]]
        assert sum(int(count[1]) if count else 1 for count in counts) == 40
        assert sum(Fraction(card["amount"]) for card in seen["buyers"]) == event.state.surplus
        for j, price in enumerate(event.state.prices):
            texts = [text for edge, text in seen["paid"] if edge.endswith(f",{j}")]
            assert sum(Fraction(text) for text in texts if text not in "+✕") == 40 * price


def test_a_student_is_seen_to_move_to_another_group(visit, tmp_path, expect):
    events = list(steps(CLASS, "basic"))
    page = visit(exported(tmp_path, CLASS, "basic"), viewport=PROJECTOR)
    script = """(root) => Array.from({ length: root.player.last }, (_, step) => {
      root.player.change({ step });
      for (const motion of root.getAnimations({ subtree: true })) motion.cancel();
      root.querySelector(".air").replaceChildren();
      root.player.change({ step: step + 1 }, true);
      return [...root.querySelectorAll(".flying")].map((name) => name.textContent);
    })"""
    flown = {name for names in player(page).evaluate(script) for name in names}
    edges = [event.state.edges for event in events]
    changed = {CLASS.buyers[i] for now in edges for i, _ in now ^ edges[0]}
    assert flown and flown <= changed
    expect(page.locator(".flying")).to_have_count(0)


def test_a_group_opens_and_its_members_can_be_edited(app, visit, expect):
    page = visit(f"{app}/?market={encode_link(CLASS)}", ".card.several", viewport=PROJECTOR)
    group = page.locator(".card.several").first
    size, member = int(group.inner_text().split()[0]), int(group.get_attribute("data-first"))
    group.press("Enter")
    expect(page.locator(".opened b")).to_have_text(f"{size} buyers")
    type_in(page, f"{CLASS.buyers[member]}, Budget", "700")
    expect(page.locator(".timeline .now")).to_contain_text("4599")  # less 1, spent at the start
    expect(field(page, f"{CLASS.buyers[member]}, Budget")).to_have_value("700")
    page.get_by_role("button", name="Back to the picture").click()
    expect(page.locator(f'.several[data-first="{member}"] small')).to_have_text(
        f"of {100 * size + 600}"
    )


def test_shortened_names_differ_in_every_view(visit, tmp_path):
    numbers = random_market(2, 4, seed=1)
    goods = ["Introduction to Microeconomics", "Introduction to Macroeconomics", "Law", "Art"]
    market = Market(numbers.budgets, numbers.utilities, None, None, goods)
    page = visit(exported(tmp_path, market), viewport={"width": 900, "height": 500})
    for view in VIEWS:
        player(page).evaluate("(root, view) => root.player.perform(view)", view)
        names = page.locator(".picture .words .shown").all_text_contents()
        cut = [name for name in names if "…" in name]
        assert cut and ["Mi" in name for name in cut] == [True, False] * (len(cut) // 2), view
        assert all("Ma" in name for name in cut[1::2]), view


@pytest.mark.parametrize("name", ["course_bids.csv", "household_items_150.csv"])
def test_a_real_market_has_an_overview_remainders_and_a_finder(visit, expect, name):
    market, exact = read_market(real_file(name)), real_prices(name)
    with running_app(str(real_file(name))) as (address, _):
        page = visit(f"{address}/?step=40")
        expect(player(page)).to_have_attribute("data-step", "40")
        expect(page.locator(".overview .prices > *")).to_have_count(len(market.goods))
        titles = page.locator(".several[data-side=goods] .shown").all_text_contents()
        assert sum(int(title.split()[0]) for title in titles) == len(market.goods) - 6
        shown = page.locator(".card[data-side=buyers][data-index]").first
        buyer = market.buyers[int(shown.get_attribute("data-index"))]
        expect(shown.get_by_label(f"{buyer}, Budget", exact=True)).to_be_attached()
        page.keyboard.press("End")
        good = market.goods[-1]
        page.get_by_label("Find a buyer or good").fill(good.upper())
        found = page.locator(f'[data-side=goods][data-index="{len(market.goods) - 1}"] small')
        expect(found).to_have_text(alike([exact[good]])[0])
        page.get_by_label("Find a buyer or good").fill(market.buyers[-1])
        expect(field(page, f"{market.buyers[-1]}, Budget")).to_be_in_viewport()
        expect(page.locator(".controls")).to_be_in_viewport(ratio=1)
