"""The worksheet and its answer key."""

import re

import pytest

from fisher_core import Market
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import record
from fisher_core.views.scene import build_scene
from tests.exports.reading import example, pdf_pages, text_of
from tests.markets import ALGORITHMS

CAPTION = r"At the start|After phase \d+"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_sheet_and_the_key_have_a_graph_for_the_start_and_each_phase(algorithm):
    recording = example("freeze-and-thaw", algorithm)
    phases = range(1, recording.events[-1].state.phase + 1)
    for kind in ("worksheet", "answers"):
        pages = pdf_pages(recording, kind)
        captions = re.findall(CAPTION, text := text_of(*pages))
        assert captions == ["At the start", *[f"After phase {k}" for k in phases]]
        assert text.count("Money left") == len(captions)
        assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in pages} == {(595, 842)}


def test_each_phase_has_as_many_lines_for_x_and_events_as_the_longest_needs():
    """The third phase of Picnic under Basic has two new edges and a tight set."""
    _, start, *phases = re.split(
        CAPTION, text_of(*pdf_pages(example("picnic", "basic"), "worksheet"))
    )
    assert [part.count("x = Event:") for part in [start, *phases]] == [0, 3, 3, 3, 3]


def test_the_sheet_gives_the_market_and_each_epsilon():
    text = text_of(*pdf_pages(example("picnic", "scaling"), "worksheet"))
    assert "Buyer Budget Bread Cheese Wine Olives Ada 10 2 4 6 2 Ben 12 1 3 5 0" in text
    assert "Use ε = 3.31, then 1.22, then 0.449." in text


def test_the_sheet_gives_supplies_and_does_not_round_utilities():
    assert "Supply 4 0.5" in text_of(*pdf_pages(example("supplies"), "worksheet"))
    assert f"{10**17 + 1} {10**17}" in text_of(*pdf_pages(example("near-tie"), "worksheet"))


def test_the_blank_graphs_hold_only_the_market():
    text = text_of(*pdf_pages(example("picnic"), "worksheet"))
    graphs = re.split(CAPTION, re.sub(r"Worksheet: Picnic · Basic page \d of \d", "", text))[1:]
    market = EXAMPLES["picnic"].market
    given = [str(x) for x in [*market.budgets, *[u for row in market.utilities for u in row]]]
    assert len(graphs) == 5
    for graph in graphs:
        assert re.findall(r"[\d.]+", graph) == given
        assert not re.search("❄|★|☆|active|frozen|Tight", graph)


def test_the_key_has_the_narration_and_the_equilibrium():
    text = text_of(*pdf_pages(example("picnic"), "answers", fractions=True))
    assert f"Tight set: Bread {build_scene(example('picnic')).frames[2].narration.text}" in text
    assert "Price per unit Bread 5 Cheese 10 Wine 15 Olives 6" in text
    assert "Ben Wine 4/5 12" in text


@pytest.mark.parametrize("kind", ["worksheet", "answers"])
def test_a_long_run_stops_after_eight_phases_and_says_so(kind):
    recording = example("ping-pong")
    text = text_of(*pdf_pages(recording, kind))
    assert f"has {recording.events[-1].state.phase} phases. Stop after phase 8." in text
    assert len(re.findall(CAPTION, text)) == 9


def test_a_large_table_is_split_with_no_number_lost():
    utilities = [[10_000 + 100 * i + j for j in range(14)] for i in range(55)]
    pages = pdf_pages(record(Market([1] * 55, utilities), "scaling"), "worksheet")
    numbers = [re.findall(r"\b1\d{4}\b", text_of(page)) for page in pages]
    assert sorted(int(n) for page in numbers for n in page) == [u for row in utilities for u in row]
    tables = [text_of(page) for page, found in zip(pages, numbers, strict=True) if found]
    assert len(tables) > 2 and all(re.search("Buyer (Budget )?Good", text) for text in tables)


def test_the_key_says_why_there_is_nothing_to_trade():
    text = text_of(*pdf_pages(record(Market([0], [[1]], [0]), "scaling"), "answers"))
    assert re.findall(CAPTION, text) == ["At the start"]
    assert "Buyer 1 has no money and takes no part." in text
