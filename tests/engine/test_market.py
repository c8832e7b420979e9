from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from fisher_core import Market, MarketError
from fisher_core.exact import rounded, spell


@pytest.mark.parametrize(
    "tenth",
    [0.1, "0.1", "1/10", " 1 / 10 ", "1e-1", Decimal("0.1"), np.float32(0.1), np.float64(0.1)],
)
def test_every_spelling_of_a_tenth_is_exact(tenth):
    assert Market([tenth], [[1]]).budgets == (Fraction(1, 10),)


def test_numpy_arrays_become_plain_fractions():
    market = Market(np.array([3, 7]), np.array([[4, 1], [2, 2]]))
    assert market == Market([3, 7], [[4, 1], [2, 2]])
    assert type(market.budgets[0].numerator) is int


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"budgets": [1, -2]}, 'Budget of Buyer 2: "-2" is negative'),
        ({"budgets": [1]}, "The budgets: 1 number for 2 buyers"),
        ({"budgets": "12"}, "The budgets must be a list"),
        ({"budgets": [1, None]}, "Budget of Buyer 2: the number is missing"),
        ({"budgets": [1, True]}, "True is not a number"),
        ({"utilities": [[1, 2], [3]]}, "The utilities of Buyer 2: 1 number for 2 goods"),
        ({"utilities": [[1, "x"], [3, 4]]}, 'Utility of Buyer 1 for Good 2: "x" is not a number'),
        ({"utilities": []}, "The utilities are empty"),
        ({"supplies": [1, float("nan")]}, "Supply of Good 2: .* not a finite number"),
        ({"supplies": [1, "1/0"]}, "divides by zero"),
        ({"supplies": [1, "1e999999999"]}, "more than 1,000 digits"),
        ({"supplies": [1, Decimal("1e999999999")]}, "more than 1,000 digits"),
        ({"supplies": [1, 10**5000]}, "more than 1,000 digits"),
        ({"buyers": ["Ada", " Ada"]}, 'Buyer 2: the name "Ada" repeats buyer 1'),
        ({"goods": ["Tea", ""]}, "Good 2: the name is blank"),
        ({"goods": ["Tea", "x" * 201]}, "longer than 200 characters"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(changes, message):
    with pytest.raises(MarketError, match=message):
        Market(**{"budgets": [1, 2], "utilities": [[1, 2], [3, 4]], **changes})


def test_a_name_cannot_steer_a_terminal():
    assert Market([1], [[1]], buyers=["a\x1b[2J\nb"]).buyers == ("a\\x1b[2J b",)


def test_numbers_with_thousands_of_digits_print():
    huge = Fraction(10**6000 + 1, 3)
    assert spell(huge) == "1" + "0" * 5999 + "1/3"
    assert rounded(huge) == "≈3.333e5999"
