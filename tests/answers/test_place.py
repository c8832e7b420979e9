"""From what a browser sends to a market, its run, and what an edit did."""

import json
from fractions import Fraction

import pytest

from fisher_core import Market, solve
from fisher_core.answers import runs
from fisher_core.answers.place import read_place, source_of
from fisher_core.formats import encode_link
from fisher_core.formats.draft import cells_of
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.paper.staircase import staircase
from fisher_core.teaching.recording import TooLong, no_progress
from fisher_core.teaching.words import plain
from tests.markets import ALGORITHMS, DATA, ODD_MARKETS

PICNIC, ON_PICNIC = EXAMPLES["picnic"].market, {"example": "picnic"}


def edited(row, column, text):
    cells = cells_of(PICNIC)
    cells[row][column] = text
    return {"title": "Picnic", "cells": cells}


def test_a_link_of_format_1_opens_at_its_step():
    link = (DATA / "format-1" / "link.txt").read_text().strip()
    place = read_place({"market": link, "algorithm": "basic", "step": "3", "view": "network"})
    assert (place.problem, place.algorithm, place.step, place.view) == ("", "basic", 3, "network")


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ({"market": encode_link(PICNIC)[:-9]}, "link"),
        ({"market": "2.abc"}, "newer"),
        ({"market": encode_link(Market([1] * 401, [[1]] * 401))}, "draws up to 400"),
        ({"example": "nope"}, "nope"),
        ({"algorithm": "nope"}, "nope"),
        ({"large": "1"}, "too large for a link"),
    ],
)
def test_a_bad_link_gets_a_message_and_another_market(address, message):
    place = read_place(address)
    assert message in place.problem
    assert place.problem.endswith(f"This is {place.market.title} instead.")


@pytest.mark.parametrize(
    ("address", "title"),
    [
        ({}, "Café"),
        ({"present": "1"}, "Café"),
        ({"step": "3"}, "Picnic"),
        ({"view": "network"}, "Picnic"),
        ({"algorithm": "scaling", "tab": "prices"}, "Picnic"),
    ],
)
def test_a_bare_address_is_the_cafe_and_a_released_one_is_still_picnic(address, title):
    place = read_place(address)
    assert (place.market.title, place.algorithm) == (title, "scaling")


@pytest.mark.parametrize("step", ["-1", "x", "", "1.5", "²"])
def test_a_step_that_is_no_count_is_the_first(step):
    assert read_place({"step": step}).step == 0


def test_a_page_chooses_the_algorithm_only_if_the_address_does_not():
    assert read_place({"example": "ping-pong"}).algorithm == "basic"
    assert read_place({"example": "stall"}, algorithm="basic").algorithm == "basic"
    assert read_place({"algorithm": "balanced"}, algorithm="basic").algorithm == "balanced"


@pytest.mark.parametrize(
    ("row", "column", "text", "message"),
    [
        (1, 1, "", "Budget of Ada"),
        (2, 3, "-1", "Utility of Ben for Cheese"),
        (6, 4, "1/0", "Supply of Wine"),
        (2, 0, "Ada", 'Buyer 2: the name "Ada" repeats buyer 1'),
        (0, 2, " ", "Good 1: the name is blank"),
    ],
)
def test_a_bad_cell_is_named_and_kept_with_the_last_good_market(row, column, text, message):
    place = read_place(ON_PICNIC, draft=edited(row, column, text))
    assert message in str(place.fault)
    assert place.fault.cell == (row, column)
    assert (place.draft[row][column], place.market) == (text, PICNIC)


def test_an_edit_becomes_an_address_that_names_the_same_market():
    place = read_place(ON_PICNIC, draft=edited(1, 1, "2/3"))
    assert place.market.budgets[0] == Fraction(2, 3)
    assert read_place(place.source.query).key == place.key != read_place(ON_PICNIC).key


def test_a_market_too_large_for_a_link_comes_back_from_its_sheet():
    source = source_of(market := random_market(200, 100, seed=1))
    place = read_place(source.query, large=json.loads(json.dumps(source.sheet)))
    assert (list(source.query), place.market, place.key) == (["large"], market, source.key)


@pytest.mark.parametrize("name", ODD_MARKETS)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_odd_markets_are_played_to_their_prices(name, algorithm):
    place = read_place({"market": encode_link(ODD_MARKETS[name]), "algorithm": algorithm})
    prices = [
        Fraction(text) if text else None for _, text in runs.played(place, no_progress).prices
    ]
    assert [p or 0 for p in prices] == [p or 0 for p in solve(ODD_MARKETS[name]).prices]


def test_a_tall_staircase_under_basic_is_refused_early_with_what_to_try():
    address = {"market": encode_link(staircase(9)), "algorithm": "basic"}
    with pytest.raises(TooLong, match=r"over 4,000 steps on this market\. Try ε-scaling"):
        runs.recorded(read_place(address), no_progress)
    assert read_place(address | {"long": "1"}).most_steps == 50_000


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (
            (5, 1, "11/2"),
            "Your edit moved the equilibrium: Olives 6 → 5.5 ▼; no other price moved.",
        ),
        ((0, 2, "Rolls"), "Your edit moved no equilibrium price."),
        ((2, 2, "0"), "Your edit moved no equilibrium price."),
    ],
)
def test_an_edit_is_told_by_the_prices_that_it_moved(cell, words):
    before = [("Bread", "5"), ("Cheese", "10"), ("Wine", "15"), ("Olives", "6")]
    place = read_place(ON_PICNIC, draft=edited(*cell))
    now = runs.played(place, no_progress).prices
    assert plain(runs.price_moves(place.market, before, now)) == words


def test_a_good_that_was_removed_is_named():
    before, market = [("Bread", "5"), ("Cheese", "5")], Market([3, 7], [[4], [2]], goods=["Bread"])
    words = plain(runs.price_moves(market, before, [("Bread", "10")]))
    assert words == "Removing Cheese moved the equilibrium: Bread 5 → 10 ▲."


def test_a_table_with_headings_is_not_pasted_among_the_numbers():
    paste = {"row": 1, "column": 2, "text": "\tTea\tCake\nXi\t1\t2\nYo\t3\t4"}
    place = read_place(ON_PICNIC, draft=edited(1, 1, "10"), pastes=[paste])
    assert "first buyer's name" in str(place.fault)
    assert place.draft == cells_of(PICNIC)
    place = read_place(ON_PICNIC, draft=edited(1, 1, "10"), pastes=[paste | {"column": 0}])
    assert place.market.goods == ("Tea", "Cake")
