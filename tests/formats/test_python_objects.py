"""Dicts, frames, Series and sparse matrices, given to `Market`."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from fisher_core import Market, MarketError

BUYERS, GOODS = ["Mira", "Otto"], ["Figs", "Plums"]
ROWS = [[3, 1], [0, 6]]
MARKET = Market([10, 20], ROWS, [4, 5], BUYERS, GOODS)
FRAME = pd.DataFrame(ROWS, index=BUYERS, columns=GOODS)
BY_NAME = {"Mira": {"Figs": 3, "Plums": 1}, "Otto": {"Plums": 6}}
BUDGETS, SUPPLIES = {"Otto": 20, "Mira": 10}, {"Plums": 5, "Figs": 4}

LABELLED = {
    "frame": FRAME,
    "frame with NaN": FRAME.replace(0, np.nan),
    "frame with NA": FRAME.astype("Int64").replace(0, pd.NA),
    "dict of dicts": BY_NAME,
    "dict of Series": {name: pd.Series(row) for name, row in BY_NAME.items()},
    "dict of pairs": {("Mira", "Figs"): 3, ("Mira", "Plums"): 1, ("Otto", "Plums"): 6},
    "stacked frame": FRAME.stack(),
}


@pytest.mark.parametrize("kind", [dict, pd.Series])
@pytest.mark.parametrize("utilities", LABELLED.values(), ids=LABELLED)
def test_budgets_and_supplies_are_matched_by_label(utilities, kind):
    assert Market(kind(BUDGETS), utilities, kind(SUPPLIES)) == MARKET


def test_labels_are_matched_with_the_names_given():
    assert Market(pd.Series(BUDGETS), ROWS, pd.Series(SUPPLIES), BUYERS, GOODS) == MARKET
    assert Market([10, 20], FRAME.iloc[::-1, ::-1], [4, 5], BUYERS, GOODS) == MARKET
    rows = [pd.Series({"Plums": 1, "Figs": 3}), pd.Series({"Figs": 0, "Plums": 6})]
    assert Market([10, 20], rows, [4, 5], BUYERS, GOODS) == MARKET


def test_other_names_replace_the_labels():
    market = Market(BUDGETS, FRAME, buyers=["A", "B"])
    assert (market.buyers, market.budgets) == (("A", "B"), (10, 20))


def test_the_keys_of_the_budgets_name_unlabelled_rows():
    assert Market({"Mira": 10, "Otto": 20}, ROWS, {"Figs": 4, "Plums": 5}) == MARKET


def test_a_value_left_out_is_zero_with_a_notice():
    assert Market([1, 1], BY_NAME).notices == ("A blank utility is read as 0 (1 cell).",)


def test_the_index_that_pandas_makes_up_names_nobody():
    assert Market(pd.Series([10, 20]), pd.DataFrame(ROWS)) == Market([10, 20], ROWS)


def test_a_sorted_series_or_frame_is_matched_by_its_row_numbers():
    budgets, frame = pd.Series([10, 20]), pd.DataFrame(ROWS)
    assert Market(budgets.iloc[::-1], frame).budgets == (10, 20)
    assert Market(budgets, frame.iloc[::-1]).budgets == (20, 10)


def test_a_list_of_series_is_lined_up_and_its_goods_are_numbered():
    rows = [pd.Series({"Figs": 3, "Plums": 1}), pd.Series({"Plums": 6, "Figs": 0})]
    assert Market([10, 20], rows) == Market([10, 20], ROWS)


def test_columns_of_one_sorted_frame_stay_together():
    frame = pd.DataFrame({"id": [0, 1], "budget": [10, 20]}, index=[1, 0])
    assert Market(frame["budget"], ROWS, buyers=frame["id"]).budgets == (10, 20)


def test_a_series_with_unrelated_labels_is_taken_in_order_with_a_notice():
    market = Market(pd.Series({"x": 10, "y": 20}), FRAME)
    assert market.budgets == (10, 20)
    assert market.notices == ("The budgets are taken in order: their labels name no buyer.",)


def test_each_column_of_a_frame_keeps_its_precision():
    frame = pd.DataFrame({"a": [2**53 + 1], "b": np.array([0.1], dtype="float32")})
    assert Market([1], frame).utilities == ((2**53 + 1, Fraction(1, 10)),)


@pytest.mark.parametrize("kind", ["csr_matrix", "csc_array", "coo_array", "dok_matrix"])
def test_a_sparse_matrix_is_read_like_a_full_one(kind):
    matrix = getattr(pytest.importorskip("scipy.sparse"), kind)(np.array(ROWS))
    assert Market([10, 20], matrix) == Market([10, 20], matrix.todense()) == Market([10, 20], ROWS)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"budgets": {"Mira": 1}}, 'The budgets: "Otto" is missing'),
        ({"budgets": pd.Series({"Oto": 1, "Mira": 2})}, '"Oto" is no buyer, and "Otto" is missing'),
        ({"budgets": pd.Series([1, 2, 3], index=[*BUYERS, "Mira"])}, "a label is repeated"),
        ({"supplies": {"Figs": 1, "Plums": 1, "Pears": 1}}, 'The supplies: "Pears" is no good'),
        ({"goods": ["Plums", "Pears"]}, 'The utilities: "Figs" is no good'),
        ({"utilities": {"Mira": 3, "Otto": 4}}, "Row 1 of the utilities must be a list"),
        ({"utilities": pd.concat([FRAME.stack()] * 2)}, '"Mira" for "Figs" is given twice'),
    ],
)
def test_labels_that_do_not_match_are_refused(changes, message):
    with pytest.raises(MarketError, match=message):
        Market(**{"budgets": [1, 2], "utilities": FRAME, **changes})
