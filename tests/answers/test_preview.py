"""The table that the app shows with a reading, and the corrections made in it."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from fisher_core import MarketError
from fisher_core.answers.preview import OFFERED, preview
from fisher_core.formats import write_market
from tests.formats.samples import CSV, MARKET


def roles(found, side):
    return [line["role"] for line in found.table[side]]


def column(number, role):
    return {"side": "column", "number": number, "role": role}


def test_every_row_and_column_is_shown_with_its_role():
    found = preview("Party\nid,name,budget,Tea\n7,Ada,3,1\n,supply,,2\n")
    assert roles(found, "rows") == ["Ignored", "Headings", "Buyer", "Supply"]
    assert roles(found, "columns") == ["Ignored", "Names", "Budget", "Good"]
    assert found.table["cells"][2] == ["7", "Ada", "3", "1"]


def test_a_refused_table_is_shown_with_the_role_in_doubt_marked():
    text = "name,Total,Tea,Jam\nAda,10,2,4\nBen,12,1,0\n"
    refused = preview(text)
    assert isinstance(refused.outcome, MarketError)
    assert roles(refused, "columns") == ["Names", "Good", "Good", "Good"]
    assert refused.table["marked"] == [(0, 2)]
    assert preview(text, changes=[column(2, "Budget")]).outcome.market.budgets == (10, 12)


def test_a_faulty_cell_is_marked_wherever_it_stands():
    text = "name,Tea,Jam\n" + "".join(f"B{k},{'x' if k == 700 else 1},2\n" for k in range(1000))
    table = preview(text).table
    assert table["marked"] == [(702, 2)]
    assert ["B700", "x", "2"] in table["cells"]
    assert preview("x,Ada,Ben\nTea,1,-2\n", transpose=True).table["marked"] == [(3, 2)]


def test_the_budgets_go_to_the_column_that_was_chosen_last():
    found = preview("name,a,b\nAda,1,2\n", changes=[column(2, "Budget"), column(3, "Budget")])
    assert roles(found, "columns") == ["Names", "Good", "Budget"]


def test_of_a_very_long_table_the_start_and_the_end_are_shown():
    table = preview("1,5\n" * 1000).table
    assert (table["whole"], len(table["rows"]), table["rows"][-1]["number"]) == (False, 450, 1000)


def test_a_json_market_has_no_table():
    found = preview(write_market(MARKET, "json"))
    assert (found.outcome.market, found.table) == (MARKET, None)


TEXTS = [
    CSV,
    "Party\n" + CSV + "Total,22,3,4",
    "buyer,good,value\nA,x,1\nA,y,2\nB,x,3",
    "1,2,3\n" * 3,
]
changes = st.sampled_from(list(OFFERED)).flatmap(
    lambda side: st.fixed_dictionaries(
        {
            "side": st.just(side),
            "number": st.integers(1, 3),
            "role": st.sampled_from([role.value for role in OFFERED[side]]),
        }
    )
)


@settings(max_examples=300)
@given(st.sampled_from(TEXTS), st.lists(changes, min_size=1, max_size=6), st.booleans())
def test_whatever_is_chosen_the_table_stays_and_shows_the_last_choice(text, made, transpose):
    table = json.loads(json.dumps(preview(text, changes=made, transpose=transpose).table))
    side, number, role = (made[-1][key] for key in ("side", "number", "role"))
    assert table[f"{side}s"][number - 1]["role"] == role
