"""The class's own market: the goods, what they are worth, the baskets and the downloads."""

import csv
import io
import random
import re
from fractions import Fraction

import openpyxl
import pytest

from fisher_core import Market, read_market
from fisher_core.algorithms import ALGORITHMS
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import MARKED


def sell(teacher, algorithm="scaling"):
    market = teacher.open_market()
    assert teacher.follow(market, algorithm=algorithm)["sold"]
    return market


def numbers(text):
    return [Fraction(n) for n in re.findall(r"\d+(?:/\d+)?", MARKED.sub(r"\2", text))]


def test_a_basket_worked_by_hand(server, teacher):
    """Two units of each good. Only Ada's 100 goes to Tea, so both prices are 50."""
    ada, ben, idle = (server.student(teacher, name) for name in ("Ada", "Ben", "Idle"))
    teacher.do("goods", text="Tea; Cake,")
    ada.value(5, 1)
    ben.value(0, 3)
    assert teacher.screen()["count"]["text"] == "2 of 3 have answered"
    market = sell(teacher)
    assert (list(market.buyers), list(market.budgets)) == (["Ada", "Ben"], [100, 100])
    basket = ada.screen()["basket"]
    assert basket["bought"] == [["Tea", "2", "100"]]
    assert basket["cost"] == "It cost 100 of your 100 coins."
    assert basket["envy"] == (
        "No classmate's basket would please you more. "
        "Yours is worth 10 to you, and the best of theirs 2."
    )
    assert "Ben" not in str(ada.screen())
    assert idle.screen()["basket"] is None


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("seed", range(3))
def test_what_the_phones_say_is_an_equilibrium_without_envy(server, teacher, algorithm, seed):
    draw, goods = random.Random(seed), ["A", "B", "C", "Unwanted"]
    teacher.do("goods", text=",".join(goods))
    tastes = [[draw.randint(1, 3), draw.randint(0, 3), draw.randint(0, 3), 0] for _ in range(6)]
    students = [server.student(teacher, f"S{k}") for k in range(6)]
    for student, taste in zip(students, tastes, strict=True):
        student.value(*taste)
    sell(teacher, algorithm)
    baskets = [student.screen()["basket"] for student in students]
    units = [{good: numbers(held)[0] for good, held, _ in one["bought"]} for one in baskets]
    assert [sum(own.get(good, 0) for own in units) for good in goods] == [6, 6, 6, 0]
    for k, (basket, taste) in enumerate(zip(baskets, tastes, strict=True)):
        prices = {good: numbers(price)[0] for good, _, price, _ in basket["offers"]}
        worth = dict(zip(goods, taste, strict=True))
        assert sum(prices[good] * held for good, held in units[k].items()) == 100
        per_coin = [worth[good] / prices[good] for good in goods[:3]]
        assert basket["best"] == [j for j in range(3) if per_coin[j] == max(per_coin)]
        assert set(units[k]) <= {goods[j] for j in basket["best"]}
        others = [sum(worth[good] * held for good, held in own.items()) for own in units]
        own = others.pop(k)
        assert own >= max(others)
        assert numbers(basket["envy"]) == ([own] if own == max(others) else [own, max(others)])


def test_a_late_arrival_is_in_the_market_once_it_is_opened_again(server, teacher):
    teacher.do("goods", text="Tea, Cake")
    ada = server.student(teacher, "Ada")
    ada.value(1, 2)
    first = sell(teacher)
    assert teacher.open_market() == first
    assert ada.screen()["basket"]
    assert "had opened" in ada.refused("value", goods=["Tea", "Cake"], utilities=[9, 9])
    late = server.student(teacher, "Late")
    late.value(2, 1)
    assert "open it again" in late.screen()["status"]
    assert list(teacher.open_market().buyers) == ["Ada", "Late"]
    teacher.follow(first)  # the earlier market is still in the player
    assert ada.screen()["basket"] is None
    sell(teacher)
    assert late.screen()["basket"]["bought"] == [["Tea", "2", "100"]]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_at_every_step_the_phones_tell_their_owners_part(server, teacher, algorithm):
    draw, goods = random.Random(4), ["A", "B", "C"]
    teacher.do("goods", text=",".join(goods))
    tastes = [[draw.randint(1, 4), draw.randint(0, 9), draw.randint(0, 2)] for _ in range(5)]
    students = [server.student(teacher, f"S{k}") for k in range(5)]
    for student, taste in zip(students, tastes, strict=True):
        student.value(*taste)
    market, states = teacher.open_market(), set()
    for step, event in enumerate(record(market, algorithm).events[:-1]):
        teacher.follow(market, step, algorithm)
        standings, prices = [one.screen()["standing"] for one in students], event.state.prices
        assert sum(numbers(one["left"])[0] for one in standings) == 500 - 5 * sum(prices)
        for i, (standing, taste) in enumerate(zip(standings, tastes, strict=True)):
            per_coin = [worth / price for worth, price in zip(taste, prices, strict=True)]
            best = [good for good, x in zip(goods, per_coin, strict=True) if x == max(per_coin)]
            assert re.findall(r"\b[ABC]\b", standing["buys"]) == best
            spent = sum(paid for (buyer, _), paid in event.state.spending.items() if buyer == i)
            assert numbers(standing["left"]) == [100 - spent, 100]
            assert ("frozen" in standing["state"]) == (i in event.state.frozen_buyers)
            assert f"S{(i + 1) % 5}" not in str(students[i].screen())
            states.add(standing["frozen"])
    assert states == {True, False}


def test_the_phones_follow_an_edit_of_the_market_and_say_so(server, teacher):
    ada, ben, cleo = (server.student(teacher, name) for name in ("Ada", "Ben", "Cleo"))
    teacher.do("goods", text="Tea, Cake")
    for student in ada, ben, cleo:
        student.value(1, 1)
    market = sell(teacher)
    before = ada.screen()
    teacher.follow(Market([1], [[1]], buyers=["Ada"], title="Picnic (edited)"))
    assert ada.screen() == before
    # Ben's 300 buys all the Cake and Ada's 50 all the Tea, though she would like his basket more.
    edit = Market(
        [300, 50], [[0, 1], [1, 2]], [3, 3], ["Ben", "Ada"], market.goods, "Our class (edited)"
    )
    teacher.follow(edit)
    assert ada.screen()["basket"]["bought"] == [["Tea", "3", "50"]]
    assert ada.screen()["basket"]["envy"].startswith("There is no classmate's basket that you")
    assert ben.screen()["basket"]["cost"] == "It cost 300 of your 300 coins."
    assert "has edited" in ada.screen()["note"]
    assert cleo.screen()["basket"] is None
    assert "no basket in the edited one" in cleo.screen()["status"]
    teacher.follow(market)
    assert ada.screen() == before
    teacher.follow(edit, step=None)  # an edit whose run is refused
    assert (ada.screen()["basket"], ada.screen()["standing"]) == (None, None)
    assert "has edited" in ada.screen()["status"]


def test_a_question_gives_way_to_the_run_and_then_to_the_basket(server, teacher):
    ada = server.student(teacher, "Ada")
    teacher.do("goods", text="Tea, Cake")
    ada.value(1, 2)
    market = teacher.open_market()
    teacher.follow(market, 0, "basic")
    teacher.do("show", question=teacher.ask(market=market), stage=2)
    assert not ada.screen()["question"]["past"]
    teacher.follow(market, 1, "basic")
    assert ada.screen()["question"]["past"]
    teacher.follow(market, algorithm="basic")
    assert ada.screen()["question"] is None


def test_the_download_is_the_market_that_was_run(server, teacher):
    teacher.do("goods", text="Tea, Cake")
    for name in "Ada", "Ben":
        server.student(teacher, name).value(1, 2)
    assert teacher.market().buyers == ("Ada", "Ben")
    market = sell(teacher)
    server.student(teacher, "Late").value(5, 5)
    teacher.do("remove", students=[teacher.roster()["Ben"]])
    assert teacher.market() == market
    teacher.do("goods", text="Tea, Pie")
    assert teacher.market() == market


def test_a_good_keeps_its_ratings_whatever_happens_to_the_others(server, teacher):
    ada, ben = server.student(teacher, "Ada"), server.student(teacher, "Ben")
    teacher.do("goods", text="Tea, Cake")
    ada.value(1, 2)
    teacher.do("goods", text="Pie, cake, Tea")
    ben.do("value", goods=["Tea", "Cake"], utilities=[3, 4])  # it was on its way
    assert [one.screen()["utilities"] for one in (ada, ben)] == [[None, 2, 1], [None, 4, 3]]
    assert ada.screen()["status"] == "Rate Pie too."
    assert "Nobody has said" in teacher.refused("market")
    ada.value(9, 2, 1)
    teacher.do("goods", text="Rice, Fish")
    assert "changed the goods" in ada.refused("value", goods=["Tea", "Cake"], utilities=[1, 2])
    teacher.do("goods", text="Tea, Cake")
    assert teacher.open_market().utilities == ((1, 2), (3, 4))


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("Tea Cake", "That is 1 good. Name 2 to 8"),
        (",".join("ABCDEFGHI"), "That is 9 goods"),
        ("Tea, tea", "Good 2: .* twice"),
        (f"Tea, {'x' * 25}", "Good 2: .* longer than 24"),
    ],
)
def test_bad_goods_are_named(teacher, text, why):
    assert re.match(why, teacher.refused("goods", text=text))


@pytest.mark.parametrize("worth", [None, 11, -1, True, 1.0, "1", 0])
def test_a_worth_is_a_whole_number_from_0_to_10_and_one_is_positive(server, teacher, worth):
    teacher.do("goods", text="Tea, Cake")
    error = server.student(teacher, "A").refused(
        "value", goods=["Tea", "Cake"], utilities=[0, worth]
    )
    assert error.startswith("Give at least one" if worth == 0 else "Cake: choose a number")


def test_nicknames_stay_text_in_every_download(server, teacher):
    names = ["=1+1", "@SUM(A1)", "+A1", "007", "supply", "Zoë; <b>", "1/2"]
    teacher.do("goods", text="=A1, budget")
    students = [server.student(teacher, name) for name in names]
    question = teacher.ask()
    for k, student in enumerate(students):
        student.value(k, 1)
        student.do("answer", question=question, answer={"text": "4/3"})
    market = teacher.open_market()
    assert list(market.buyers) == names
    for kind in "csv", "xlsx":
        assert read_market(teacher.file(f"market.{kind}")) == market
    for what in "market", "answers":
        sheet = openpyxl.load_workbook(io.BytesIO(teacher.file(f"{what}.xlsx"))).active
        assert "f" not in {cell.data_type for row in sheet for cell in row}
        rows = list(csv.reader(io.StringIO(teacher.file(f"{what}.csv").decode("utf-8-sig"))))
        assert not [cell for row in rows for cell in row if cell.startswith(("=", "@", "+"))]
    assert [cell.value for cell in sheet["F"]] == ["Nickname", *names]
    assert {row[6] for row in rows[1:]} == {"4/3"}
