"""Tables in the shapes that people give them."""

import re

import pytest

from fisher_core import Market, MarketError
from fisher_core.formats import read, read_market
from tests.formats.samples import CSV, MARKET, told
from tests.markets import real_file

MARKDOWN = """\
| buyer | **budget** | Tea | Jam |
|:--|--:|---|---|
| Ada | 10 | 2 | 4 |
| Ben | 12 | 1 | 0 |
| supply | | 3 | 1 |
"""
SWAPPED = "good,Ada,Ben,supply\nbudget,10,12,\nTea,2,1,3\nJam,4,0,1\n"

PLAIN = {
    "commas": CSV,
    "semicolons": CSV.replace(",", ";"),
    "tabs": CSV.replace(",", "\t"),
    "declared separator": "sep=;\n" + CSV.replace(",", ";"),
    "markdown": MARKDOWN,
    "commas in a fence": f"```csv\n{CSV}```\n",
    "markdown in a fence": f"```\n{MARKDOWN}```\n",
    "markdown without outer bars": CSV.replace(",", " | ").replace("Jam\n", "Jam\n--|--|--|--\n"),
    "spaces": CSV.replace(",,", ",-,").replace(",", " "),
    "aligned": CSV.replace(",,", ",-,").replace(",", "    "),
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "no last line end": CSV.strip(),
    "spaces around cells": CSV.replace(",", " , "),
    "all quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CSV),
    "letter case": CSV.replace("buyer,budget", "BUYER, Budget ").replace("supply", "SUPPLY"),
    "a unit": CSV.replace("budget", "Budget (€)"),
    "blank corner": CSV.replace("buyer", ""),
    "unknown corner": CSV.replace("buyer", "Guest"),
    "budget last": "buyer,Tea,Jam,budget\nAda,2,4,10\nBen,1,0,12\nsupply,3,1,\n",
    "budget first": "budget,guest,Tea,Jam\n10,Ada,2,4\n12,Ben,1,0\n,supply,3,1\n",
    "supply first": "buyer,budget,Tea,Jam\nsupply,,3,1\nAda,10,2,4\nBen,12,1,0\n",
    "supply above the headings": "supply,,3,1\nbuyer,budget,Tea,Jam\nAda,10,2,4\nBen,12,1,0\n",
    "empty rows": "\n,,,\n" + CSV.replace("\n", "\n\n") + ",,,\n",
    "empty columns": re.sub(r"(?m)^(\w+),(.*)", r",\1,,\2,,", CSV),
}


@pytest.mark.parametrize("text", PLAIN.values(), ids=PLAIN)
def test_a_table_reads_the_same_however_it_is_laid_out(text):
    market = read_market(text)
    assert (market, market.notices) == (MARKET, ())


def numbered(*columns):
    lines = zip(*columns, CSV.splitlines(), strict=True)
    return "\n".join(",".join(line) for line in lines)


ASSUMED = {
    "money": (CSV.replace("budget", "Money"), 'budgets are taken from column 2 ("Money")'),
    "income": (CSV.replace("budget", "income in EUR"), "budgets are taken from column 2"),
    "blank": (CSV.replace("1,0", "1,"), "blank utility is read as 0 (1 cell)"),
    "dash": (CSV.replace("1,0", "1,–"), "blank utility is read as 0 (1 cell)"),
    "title": ("Tea party\n\n" + CSV, 'row 1 ("Tea party")'),
    "padded title": (",Tea party,,\n" + CSV, 'row 1 ("Tea party")'),
    "title with a comma": ("Tea party, June\nYear,2024\n" + CSV, 'row 2 ("Year, 2024")'),
    "title over markdown": ("# Tea party\n\n" + MARKDOWN, "Skipped above the table: row 1"),
    "footnote": (CSV + "\nFrom the lecture\n", 'as a note: row 6 ("From the lecture")'),
    "comment": (CSV.replace("Ben", "# late\nBen"), 'as a note: row 3 ("# late")'),
    "pandas index": (numbered(["", "0", "1", "2"]), "Skipped column 1"),
    "pandas index twice": (
        numbered(["", "0", "1", "2"], ["Unnamed: 0", "0", "1", "2"]),
        'Skipped column 1 and column 2 ("Unnamed: 0")',
    ),
    "id": (numbered(["Student ID", "507", "311", ""]), 'Skipped column 1 ("Student ID")'),
    "remarks": (numbered(["Notes", "late", "", ""]), 'Skipped column 1 ("Notes")'),
    "seats": (CSV.replace("supply", "Seats"), 'supplies are taken from row 4 ("Seats")'),
    "one long row": (CSV.replace("2,4", "2,4,"), "Row 2 has blank cells past the last column"),
}


@pytest.mark.parametrize(("text", "notice"), ASSUMED.values(), ids=ASSUMED)
def test_what_is_assumed_is_a_notice(text, notice):
    market = read_market(text)
    assert market == MARKET
    assert notice in told(market)


@pytest.mark.parametrize(
    ("text", "buyers", "goods", "notice"),
    [
        ("2,4\n1,0", None, None, "no headings"),
        ("2 4\n1 0", None, None, "no headings"),
        ("Survey\n2,4\n1,0", None, None, "Skipped above"),
        ("Tea,Jam\n2,4\n1,0", None, ["Tea", "Jam"], 'column 1 ("Tea") is a good'),
        ("Ada,2,4\nBen,1,0", ["Ada", "Ben"], None, "row 1 is read as data"),
        ("id,Tea,Jam\n7,2,4\n9,1,0", ["7", "9"], ["Tea", "Jam"], "budget of 1"),
        ("buyer,Tea,Jam\n7,2,4\n9,1,0", ["7", "9"], ["Tea", "Jam"], "budget of 1"),
        (",Tea,Jam\n0,2,4\n1,1,0", ["0", "1"], ["Tea", "Jam"], "budget of 1"),
        (",0,1\n0,2,4\n1,1,0", ["0", "1"], ["0", "1"], "names a good"),
        ("name,101,102\nAda,2,4\nBen,1,0", ["Ada", "Ben"], ["101", "102"], "names a good"),
        (",101,102\nAda,2,4\nBen,1,0", ["Ada", "Ben"], ["101", "102"], "names a good"),
        ("x,Tea,Player\nA,2,4\nB,1,0", ["A", "B"], ["Tea", "Player"], "is read as a good"),
        ("Tea,Jam,student\n2,4,7\n1,0,9", ["7", "9"], ["Tea", "Jam"], "read as buyers' names"),
        (",Tea,Jam\nStudent,2,4\nTutor,1,0", ["Student", "Tutor"], ["Tea", "Jam"], "of 1"),
        ("name  Green tea  Jam\nA B  2  4\nC  1  0", ["A B", "C"], ["Green tea", "Jam"], "of 1"),
    ],
)
def test_names_and_budgets_may_be_left_out(text, buyers, goods, notice):
    market = read_market(text)
    assert market == Market([1, 1], [[2, 4], [1, 0]], buyers=buyers, goods=goods)
    assert notice in told(market)


def test_without_names_the_supply_row_is_labelled_under_the_budgets():
    market = read_market("budget,Tea\n3,1\n4,2\nsupply,5")
    assert market == Market([3, 4], [[1], [2]], [5], goods=["Tea"])


def test_numbers_before_the_names_are_pointed_out():
    market = read_market(numbered(["Locker", "5", "3", "1"]))
    assert 'column 1 ("Locker") is read as a good, but it stands before the names' in told(market)


def test_a_single_good_keeps_its_heading():
    assert read_market(",Tea\nAda,2\nBen,1").goods == ("Tea",)
    assert read_market("Green tea\n2\n1").goods == ("Green tea",)


def test_money_is_a_good_beside_a_budget_column():
    market = read_market(CSV.replace("Jam", "Money"))
    assert (market.goods, market.budgets) == (("Tea", "Money"), (10, 12))


WRONG = {
    "empty": ("\n", "empty"),
    "only separators": (",,,\n,,,\n", "empty"),
    "only headings": ("buyer,budget,Tea\n", "no table of numbers"),
    "no goods": ("buyer,budget\nAda,1\n", "no goods"),
    "no buyers": ("buyer,budget,Tea\nsupply,,1\n", "no buyers"),
    "negative": (CSV.replace("2,4", "2,-4"), r"Row 2, column 4 \(Ada, Jam\): .* negative"),
    "infinite": (CSV.replace("2,4", "inf,4"), "Row 2, column 3 .* not a finite"),
    "a word": (CSV.replace("2,4", "lots,4"), 'Row 2, column 3 .*"lots" is not a number'),
    "a word in a bare grid": ("1,x,3\n4,5,6\n", 'Row 1, column 2: "x" is not a number'),
    "a word in a small grid": ("1,x\n4,5\n", 'Row 1, column 2: "x" is not a number'),
    "a word in the first good": ("Tea,Jam\n1,2\nx,3\n", 'Row 3, column 1 .*"x" is not a number'),
    "a date": (CSV.replace("2,4", "02-Mar,4"), "Row 2, column 3 .* is a date"),
    "blank budget": (CSV.replace("12", ""), "Row 3, column 2 .* budget is blank"),
    "blank supply": (CSV.replace("3,1", "3,"), "Row 4, column 4 .* supply is blank"),
    "blank name": (CSV.replace("Ben", ""), "Row 3, column 1: the name is blank"),
    "blank heading": (CSV.replace("Tea", ""), "Row 1, column 3: the name is blank"),
    "short row": (CSV.replace("1,0", "1"), "Row 3 has 3 cells, but row 1 has 4"),
    "long row": (CSV.replace("1,0", "1,0,5"), "Row 3 has 5 cells, but row 1 has 4"),
    "cut after a name": (CSV + "Cleo", "Row 5 has 1 cell"),
    "open quote": (CSV.replace("Ben", '"Ben'), "Row 3 has 1 cell.* quotation mark"),
    "repeated buyer": (CSV.replace("Ben", "Ada"), 'Row 3, column 1: .*"Ada" repeats row 2'),
    "repeated good": (CSV.replace("Jam", "Tea"), "Row 1, column 4: .* repeats row 1, column 3"),
    "long name": (CSV.replace("Ben", "B" * 201), "Row 3, column 1: .* longer than 200"),
    "totals row": (CSV + "Total:,22,3,5\n", "Row 5, column 1: .* totals.* Delete row 5"),
    "totals column": (CSV.replace("Jam", "SUM"), "Row 1, column 4: .* Delete column 4"),
    "two budgets": (CSV.replace("Jam", "Budget"), "column 2 .* or in column 4"),
    "two supplies": (CSV + "supply,,1,1\n", "Row 5, column 1: .* already in row 4"),
    "supply with a budget": (CSV.replace("supply,", "supply,5"), "Row 4, column 2: .* blank"),
    "row numbers": ("Lfd,Tea\n" + "".join(f"{k},5\n" for k in range(1, 9)), "go up by one"),
    "swapped": (SWAPPED, "Row 2, column 1: .* other way round"),
    "supply column": ("good,Ada,supply\nTea,2,3\n", "Row 1, column 3: .* other way round"),
    "budget row on top": ("budget,10,12\nTea,2,1\nJam,4,0\n", "other way round"),
}


@pytest.mark.parametrize(("text", "message"), WRONG.values(), ids=WRONG)
def test_an_error_names_the_place_and_the_cause(text, message):
    with pytest.raises(MarketError, match=message):
        read_market(text)


def test_totals_under_an_unknown_label_are_pointed_out():
    rows = read_market("name,Tea,Jam\nA,1,2\nB,3,5\nYhteensä,4,7")
    columns = read_market("name,Tea,Jam,Yhteensä\nA,1,2,3\nB,3,5,8")
    assert '("Yhteensä") is read as a buyer, but looks like a row of totals' in told(rows)
    assert '("Yhteensä") is read as a good, but looks like a column of totals' in told(columns)


def test_swapping_reads_goods_in_rows_below_a_title():
    market = read_market("Tea party\n" + SWAPPED, transpose=True)
    assert (market, market.title) == (MARKET, "Tea party")


def test_after_swapping_an_error_still_gives_the_place_in_the_file():
    with pytest.raises(MarketError, match=r"Row 4, column 2 \(Ada, Jam\)"):
        read_market(SWAPPED.replace("4", "x"), transpose=True)


def test_swapping_a_table_that_was_right_is_refused():
    with pytest.raises(MarketError, match="without swapping"):
        read_market(CSV, transpose=True)


def test_the_reading_says_where_each_part_was_found():
    assert read(CSV.replace(",", ";").encode("utf-16")).how == (
        "Read as text in UTF-16 separated by semicolons: goods in row 1, buyers in column 1, "
        "budgets in column 2, supplies in row 4."
    )


@pytest.mark.parametrize(
    ("name", "size", "first", "supply"),
    [
        ("course_bids.csv", (26, 23), 0, 126),
        ("household_items_150.csv", (150, 50), 56, 1),
        ("household_items.csv", (2876, 50), 56, 1),
    ],
)
def test_real_files_are_read(name, size, first, supply):
    market = read_market(real_file(name))
    assert (len(market.buyers), len(market.goods)) == size
    assert (market.utilities[0][0], market.supplies[0]) == (first, supply)
    assert set(market.budgets) == {1}
