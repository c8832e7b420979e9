"""Correcting a reading, by giving rows and columns their roles."""

import pytest

from fisher_core import Market, MarketError
from fisher_core.formats import read, read_market, write_market
from fisher_core.formats.grid import Role
from tests.formats.samples import CSV, MARKET

SIGN_UP = """\
team,alias,room,chips,Tea,Jam
red,Ada,12,10,2,4
x,Test,1,1,1,1
blue,Ben,14,12,1,0
,on the shelf,,,3,1
"""


@pytest.mark.parametrize(
    "choices",
    [
        ("alias", "chips", "on the shelf", ["room"], ["Test"]),
        ("ALIAS", " Chips", "On the shelf", "room", "test"),
        (2, 4, 5, [3], [3]),
        ("2", "4", "5", ("3",), ("3",)),
    ],
)
def test_a_line_is_given_by_label_or_by_number(choices):
    keys = ("name_column", "budget_column", "supply_row", "ignore", "ignore_rows")
    market = read_market(SIGN_UP, **dict(zip(keys, choices, strict=True)))
    assert market == MARKET
    assert market.notices == ('Skipped column 1 ("team"): text, not valuations.',)


@pytest.mark.parametrize("heading", ["Age", "Weight", "Total", "id"])
def test_any_column_can_be_kept_as_a_good(heading):
    market = read_market(f"name,{heading},Jam\nAda,2,4\nBen,1,0", good_columns=[heading])
    assert market == Market([1, 1], [[2, 4], [1, 0]], None, ["Ada", "Ben"], [heading, "Jam"])


def test_a_bare_matrix_can_have_budgets_and_supplies():
    market = read_market("[10 2 4; 12 1 0; 0 3 1]", budget_column=1, supply_row=3)
    assert market == Market([10, 12], [[2, 4], [1, 0]], [3, 1])


def test_after_a_swap_the_columns_are_the_rows_of_the_file():
    text = "x,Ada,Ben\nchips,10,12\nTea,2,1\n"
    market = read_market(text, transpose=True, budget_column="chips")
    assert (market.budgets, market.goods) == ((10, 12), ("Tea",))


def test_another_row_can_hold_the_headings():
    text = "Q1,Q2,Q3\nwho,Tea,Jam\nAda,2,4\n"
    assert read(text, rows={2: Role.HEADINGS}).market.goods == ("Tea", "Jam")


def test_a_column_of_goods_makes_a_table_long():
    roles = {"i": Role.NAMES, "j": Role.GOOD_NAMES}
    market = read("i,j,u\n1,1,3\n1,2,1\n2,2,6\n", columns=roles).market
    assert market.utilities == ((3, 1), (0, 6))


def test_one_choice_changes_nothing_else_in_a_saved_file():
    saved = write_market(Market([1], [[2, 3, 4]], goods=["Age", "Time", "Tea"]), "csv")
    assert read_market(saved, ignore="Tea").goods == ("Age", "Time")


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"budget_column": "chips"}, 'no column "chips". The headings are "buyer", "budget"'),
        ({"supply_row": 9}, 'no row "9"'),
        ({"ignore": [0]}, 'no column "0"'),
        ({"ignore": [2.5]}, "a label or a number"),
        ({"budget_column": 3, "ignore": 3}, "Two roles"),
        ({"budget_column": 3, "ignore": "Tea"}, "Two roles"),
        ({"ignore": ["Tea", "Jam"]}, "no goods"),
        ({"ignore": [1, 2, 3, 4]}, "no goods"),
        ({"ignore_rows": [1, 2, 3, 4]}, "no buyers"),
    ],
)
def test_a_choice_that_cannot_hold_is_refused(choices, message):
    with pytest.raises(MarketError, match=message):
        read_market(CSV, **choices)


def test_a_json_market_takes_no_choices():
    with pytest.raises(MarketError, match="names the parts"):
        read_market(write_market(MARKET, "json"), ignore="Tea")
