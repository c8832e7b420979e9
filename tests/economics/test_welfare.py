"""Nash welfare is compared exactly, however close two values are and whatever the budgets."""

from fractions import Fraction
from math import lcm, prod

from hypothesis import given
from hypothesis import strategies as st

from fisher_core import Market
from fisher_core.teaching.economics.welfare import Welfare, nash_welfare, spelled

AWKWARD = [Fraction("0.123456789123456789"), Fraction("987654321.987654321")]


def welfare(budgets, utilities):
    return nash_welfare(Market(budgets, [[1]] * len(budgets)), utilities)


def triples(values):
    return st.lists(st.sampled_from([Fraction(v) for v in values]), min_size=3, max_size=3)


UTILITIES = triples([1, 2, 4, 6, 9, "2/3", "1/4", 0])


@given(triples([1, 2, "1/2", "2/3"]), UTILITIES, UTILITIES)
def test_the_order_is_that_of_the_powers_multiplied_out(budgets, first, second):
    scale = lcm(*[budget.denominator for budget in budgets])
    a, b = (
        prod(u ** int(e * scale) for e, u in zip(budgets, utilities, strict=True))
        for utilities in (first, second)
    )
    one, other = welfare(budgets, first), welfare(budgets, second)
    assert (one < other, one == other, one > other) == (a < b, a == b, a > b)
    texts = spelled([one, other])
    assert (texts[0] == texts[1]) == (a == b)


def test_equal_values_are_found_under_budgets_whose_powers_no_computer_could_hold():
    e, f = AWKWARD
    budgets = [e, 2 * e, f, f]
    assert welfare(budgets, [4, 15, 6, 35]) == welfare(budgets, [36, 5, 10, 21])
    assert welfare(budgets, [4, 15, 6, 35]) < welfare(
        budgets, [36, 5, 10, 21 + Fraction(1, 10**90)]
    )


def test_a_difference_in_the_two_thousandth_digit_is_seen():
    big = 10**999
    assert welfare([1, 1], [big - 1, big + 1]) < welfare([1, 1], [big, big])


def test_a_shift_too_small_for_any_float_still_counts():
    plain = welfare(AWKWARD, [2, 3])
    assert Welfare(plain.powers, Fraction(-1, 10**400)) < plain


def test_only_a_rounded_value_is_marked_and_close_values_get_more_digits():
    assert spelled([welfare([1, 1], [Fraction(1, 3), Fraction(4, 3)])], fractions=True) == ["2/3"]
    assert spelled([welfare([1, 1], [2, 1]), welfare([1, 1], [0, 1])]) == ["≈1.414", "0"]
    close = [welfare([1, 1], [1, 1]), welfare([1, 1], [1, 1 + Fraction(2, 10**60)])]
    assert spelled(close) == ["1", f"≈1.{'0' * 59}1"]
