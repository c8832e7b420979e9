"""Cells that are typed, and blocks that are pasted, into the editor."""

from fractions import Fraction

import pytest

from fisher_core import Market, MarketError
from fisher_core.formats import AmbiguousNumber, write_market
from fisher_core.formats.draft import DraftError, cells_of, market_of, pasted
from tests.formats.samples import CSV, MARKET

THREE = Market([1, 2, 3], [[7, 7]] * 3)


def after(text, row=1, column=2):
    return market_of(pasted(cells_of(THREE), row, column, text), "")


def test_the_cells_of_a_market_give_it_back():
    market = Market(["1/3", "1.234"], [[10**30, "0.1"], [0, "1e-20"]], [2, "5/2"])
    assert market_of(cells_of(market), "") == market


def test_a_faulty_cell_is_pointed_at():
    with pytest.raises(DraftError, match="Utility of Buyer 1 for Good 2") as fault:
        after("1\tx")
    assert fault.value.cell == (1, 3)


@pytest.mark.parametrize(
    "text",
    [
        "1.200\t0\n2,5\t4",
        "1,200\tNA\r\n2.5\t4\r\n",
        "1.200;-\n2,5;4",
        "[1200 0; 2.5 4]",
        "[[1200, null], [2.5, 4]]",
        "# mine\n1200 0\n2.5 4",
        r"\begin{pmatrix} 1\,200 & 0 \\ 2\frac12 & 4 \end{pmatrix}",
    ],
)
def test_a_block_is_read_by_the_rules_of_a_file(text):
    assert after(text).utilities == ((1200, 0), (Fraction(5, 2), 4), (7, 7))


@pytest.mark.parametrize("text", ["1,200\t3", "1.200;3"])
def test_an_ambiguous_block_is_not_pasted(text):
    with pytest.raises(AmbiguousNumber, match="Nothing was pasted"):
        after(text)


@pytest.mark.parametrize(
    ("text", "budgets"), [("2,5\n3\n1.200\n", ("5/2", 3, 1200)), ("5\r\n6\r\n", (5, 6, 3))]
)
def test_a_column_stays_one_column(text, budgets):
    assert after(text, column=1) == Market(budgets, THREE.utilities)


@pytest.mark.parametrize("column", [1, 2])
@pytest.mark.parametrize(
    "typed",
    [
        ["$1,200.50"], ["2,5"], ["1.234,50 €"], ["1 1/2"], ["1,200,300"], ["2,5", "3,5"],
        ["$1,200.50", "$2,000.00", "$3.00"], ["1 200", "2 500"], ["1,234"], ["1,200", "2,500"],
        ["-2,5"], ["1,200.50 dollars"], ["2,5", "about 3, or so"],
    ],
    ids=" | ".join,
)  # fmt: skip
def test_a_pasted_cell_or_column_is_as_if_typed(typed, column):
    def outcome(cells):
        try:
            return market_of(cells, "")
        except DraftError as fault:
            return str(fault), fault.cell, [line[:column] + line[column + 1 :] for line in cells]

    by_hand = cells_of(THREE)
    for row, text in enumerate(typed, 1):
        by_hand[row][column] = text
    for end in ("", "\r\n"):
        assert outcome(pasted(cells_of(THREE), 1, column, "\r\n".join(typed) + end)) == outcome(
            by_hand
        )


@pytest.mark.parametrize("text", ["1,2\n3,4,5", "1, 2\n3, 4", "1 2\n3 4", "1;2\n3;4"])
def test_rows_that_are_not_single_numbers_are_still_split(text):
    assert [row[:2] for row in after(text).utilities] == [(1, 2), (3, 4), (7, 7)]


def test_a_column_of_names_keeps_its_commas_and_spaces():
    for names in [("Smith, Jo", "Doe, Al"), ("Jo Smith", "Al Doe")]:
        market = after("\n".join(names), column=0)
        assert (market.buyers[:2], market.budgets) == (names, THREE.budgets)


def test_the_advice_on_a_number_that_reads_two_ways_can_be_followed():
    with pytest.raises(DraftError, match=r"could be 1234 or 1\.234; type the one that you mean"):
        after("1,234", column=1)
    for text, budget in {"1234": 1234, "1.234": Fraction(1234, 1000)}.items():
        assert after(text, column=1).budgets[0] == budget


def test_an_empty_row_of_a_block_keeps_its_place():
    assert after("1\t2\n\t\n3\t4").utilities == ((1, 2), (0, 0), (3, 4))


def test_the_grid_grows_to_fit():
    market = after("1\t2\n3\t4", row=3, column=3)
    assert market == Market([1, 2, 3, 1], [[7, 7, 0], [7, 7, 0], [7, 1, 2], [0, 3, 4]])


def test_names_are_pasted_as_names():
    assert after("'total\nNA\n12", column=0).buyers == ("total", "NA", "12")
    assert after("Tea\tJam", row=0).goods == ("Tea", "Jam")


@pytest.mark.parametrize("text", [CSV.replace(",", "\t"), write_market(MARKET, "json").decode()])
def test_a_whole_table_at_the_first_name_replaces_the_market(text):
    assert after(text, column=0) == MARKET


def test_a_block_far_larger_than_any_market_is_refused():
    with pytest.raises(MarketError, match="300,000 cells"):
        after("1\t" * 1000 + "1\n" * 1000)
