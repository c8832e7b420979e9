"""The rules that read a table by its values and shape, in spellings beyond the sample files."""

import pytest

from fisher_core import Market, MarketError
from fisher_core.cli import main
from fisher_core.formats import read, read_market
from tests.formats.samples import MARKET, ROWS, patched, saved, told, workbook
from tests.markets import DATA

ROWS_OF_THREE = [[4, 1, 7], [2, 9, 3]]
SAID = "2026-05-04 10:15:00 UTC"

EXPORTS = {
    "Canvas, with a question in words": (
        "name,id,section,section_id,submitted,attempt,11: Oats,1.0,12: Why?,0.0,13: Rye,1.0,"
        "14: Corn,1.0,n correct,n incorrect,score\n"
        f"Ida,3,B,7,{SAID},1,4,1.0,Taste,0.0,1,0.0,7,1.0,2,1,2.0\n"
        f"Jon,4,B,7,{SAID},2,2,0.0,Habit,0.0,9,1.0,3,1.0,2,1,2.0\n",
        ["11: Oats", "13: Rye", "14: Corn"],
    ),
    "Moodle in German": (
        "Vorname;Status;Begonnen;Bewertung/10,00;Antwort 1;Antwort 2;Antwort 3\n"
        "Ida;Beendet;4. Mai 2026 10:15;7,50;4;1;7\nJon;Beendet;4. Mai 2026 10:17;2,50;2;9;3\n",
        ["Antwort 1", "Antwort 2", "Antwort 3"],
    ),
    "Moodle, with questions and right answers": (
        "First name,ID number,Grade/3.00,"
        + ",".join(f"Question {k},Response {k},Right answer {k}" for k in (1, 2, 3))
        + "\nIda,5,1.00,Oats?,4,5,Rye?,1,5,Corn?,7,5\nJon,8,0.00,Oats?,2,5,Rye?,9,5,Corn?,3,5\n",
        ["Response 1", "Response 2", "Response 3"],
    ),
    "Microsoft Forms in German": (
        "ID,Startzeit,Start time,Name,Gesamtpunktzahl,Oats,Punkte - Oats,Rye,Punkte - Rye,Corn,"
        f"Punkte - Corn\n1,{SAID},{SAID},Ida,2,4,1,1,0,7,1\n2,{SAID},{SAID},Jon,1,2,0,9,1,3,0\n",
        ["Oats", "Rye", "Corn"],
    ),
    "Google quiz": (
        "Timestamp,Total score,Name,Name [Score],Name [Feedback],Oats,Oats [Score],Oats [Feedback],"
        f"Rye,Rye [Score],Corn,Corn [Score]\n{SAID},1.00 / 3,Ida,-- / 0,,4,1.00 / 1,,1,0.00 / 1,7,"
        f"0.00 / 1\n{SAID},0.00 / 3,Jon,-- / 0,,2,0.00 / 1,,9,0.00 / 1,3,0.00 / 1\n",
        ["Oats", "Rye", "Corn"],
    ),
    "Google's sheet, with the score after the name": (
        f"Timestamp,Name,Score,Oats,Rye,Corn\n{SAID},Ida,2 / 3,4,1,7\n{SAID},Jon,3 / 3,2,9,3\n",
        ["Oats", "Rye", "Corn"],
    ),
    "Google's grid": (
        f"Timestamp,Name,Rate [Oats],Rate [Rye],Rate [Corn]\n{SAID},Ida,4,1,7\n{SAID},Jon,2,9,3\n",
        ["Rate [Oats]", "Rate [Rye]", "Rate [Corn]"],
    ),
    "a total and a share of it": (
        "who,Oats,Rye,Corn,Sum of points,A third\nIda,4,1,7,12,4\nJon,2,9,3,14,4.67\n",
        ["Oats", "Rye", "Corn"],
    ),
    "a total in front": (
        "who,Bid total,Oats,Rye,Corn\nIda,12,4,1,7\nJon,14,2,9,3\n",
        ["Oats", "Rye", "Corn"],
    ),
    "sums below, with no label": (
        "who,Oats,Rye,Corn\nIda,4,1,7\nJon,2,9,3\n,,,\n,6,10,10\n",
        ["Oats", "Rye", "Corn"],
    ),
    "a second table below": (
        "who,Oats,Rye,Corn\nIda,4,1,7\nJon,2,9,3\n\nStep,Price,Left,Spent\nOne,1,2,3\n",
        ["Oats", "Rye", "Corn"],
    ),
    "notes with numbers below": (
        "who,Oats,Rye,Corn\nIda,4,1,7\nJon,2,9,3\n\nx,2\n",
        ["Oats", "Rye", "Corn"],
    ),
    "JSON under an unknown key": (
        '{"rent": 9, "bids_by_person": {"Ida": {"a": 4, "b": 1, "c": 7},'
        ' "Jon": {"a": 2, "b": 9, "c": 3}}}',
        ["a", "b", "c"],
    ),
}


@pytest.mark.parametrize(("text", "goods"), EXPORTS.values(), ids=EXPORTS)
def test_only_the_valuations_become_goods(text, goods):
    assert read_market(text) == Market([1, 1], ROWS_OF_THREE, None, ["Ida", "Jon"], goods)


@pytest.mark.parametrize(
    "text",
    [
        "4 1 7;\n2 9 3",
        "4, 1, 7 ;\n2, 9, 3 ;\n",
        "4\t1\t7;\r\n2\t9\t3;\r\n",
        "utilities\n2 3\n4 1 7\n2 9 3\n",
        "Linear\nFisher\n2,3\n4,1,7\n2,9,3\n",
        '{"n": 2, "u": [[4, 1, 7], [2, 9, 3]]}',
    ],
)
def test_a_bare_matrix_may_have_semicolons_words_or_a_key_around_it(text):
    assert read_market(text) == Market([1, 1], ROWS_OF_THREE)


def test_one_column_of_decimals_with_a_separator_after_it_is_still_one_column():
    assert read_market("6,5;\n3,5;\n") == Market([1, 1], [["6.5"], ["3.5"]])


def test_a_column_that_the_teacher_adds_to_an_export_is_read():
    market = read_market("Name,Grade/2.00,Response 1,budget\nIda,2.00,4,10\nJon,1.00,2,20\n")
    assert (market.goods, market.budgets) == (("Response 1",), (10, 20))


def test_json_with_two_tables_names_both():
    with pytest.raises(MarketError, match='the tables "u" and "v"'):
        read_market('{"n": 1, "u": [[1]], "v": [[2]]}')


@pytest.mark.parametrize("symbol", ["B_i", "e_i", "$m_i$", "wi", "bᵢ"])
def test_a_symbol_of_the_textbooks_heads_the_budgets(symbol):
    assert read_market(f"i,{symbol},Tea\nAda,10,2\nBen,12,1").budgets == (10, 12)


@pytest.mark.parametrize("heading", ["Phone", "Class", "Status", "Language", "Age", "Key"])
def test_a_heading_alone_drops_no_column_that_looks_like_its_neighbours(heading):
    rows = "".join(f"{SAID},{row}\n" for row in ["Ida,7,9,2", "Jon,8,3,5", "Kim,4,6,6"])
    market = read_market(f"Timestamp,Name,Laptop,{heading},Radio\n{rows}")
    assert market.goods == ("Laptop", heading, "Radio")
    assert f"--ignore {heading}" in market.notices[0]


@pytest.mark.parametrize("heading", ["Money", "cash (€)", "Weight"])
def test_a_label_of_budgets_yields_only_to_rows_that_add_up_with_it(heading):
    text = f"who,Oats,{heading},Rye\nIda,50,30,20\nJon,10,45,45\n"
    assert read_market(text).goods == ("Oats", heading, "Rye")
    assert read_market(text.replace("45,45", "45,46")).budgets == (30, 45)
    assert read_market(text.replace(heading, "budget")).budgets == (30, 45)


DOUBTFUL = {
    "who,Oats,Cash,Rye\nIda,50,30,20\nJon,10,45,45\n": "--budget-column Cash",
    "x,Ida,Jon\nOats,50,10\nRye,30,45\nCorn,20,45\n": "--transpose",
    "who,Oats,Rye,Both\nIda,1,2,3\nJon,3,5,8\n": "--ignore Both",
    "who,Oats,Rye\nIda,1,2\nJon,3,5\nAlle zusammen,4,7\n": "--ignore-row 4",
    f"Timestamp,Name,Radio,Phone\n{SAID},Ida,20,900\n{SAID},Jon,35,650\n": "--good-column Phone",
    "who,Oats,Cash,Rye\nIda,50,30,20\nJon,10,45,45\nKim,,5,9\n": "--good-column Cash",
    "2 2\n3 1\n2 6\n": "--ignore-row 1",
}


@pytest.mark.parametrize(("text", "option"), DOUBTFUL.items())
def test_a_doubt_is_a_notice_of_its_own_with_an_option_that_settles_it(
    text, option, tmp_path, capsys
):
    (file := tmp_path / "market.csv").write_text(text)
    assert main(["solve", str(file)]) == 0
    before = capsys.readouterr()
    [notice] = [line for line in before.err.splitlines() if "To settle it" in line]
    assert option in notice
    assert main(["solve", str(file), *option.split()]) == 0
    after = capsys.readouterr()
    assert after.out != before.out
    assert "To settle it" not in after.err


def test_a_column_of_names_with_one_repeat_is_pointed_out():
    text = f"Timestamp,Alias,Oats\n{SAID},Ida,1\n{SAID},Jon,2\n{SAID},Jon,4\n"
    assert "--name-column Alias" in read_market(text).notices[0]


def test_a_size_that_fits_the_other_way_round_is_settled_by_either_option():
    text = "3 4\n4 2 1\n1 9 1\n7 3 2\n5 5 8\n"
    with pytest.raises(MarketError, match=r"other way round.* transpose=True or ignore_rows=1"):
        read_market(text)
    assert read_market(text, transpose=True).utilities[0] == (4, 1, 7, 5)
    assert read_market(text, ignore_rows=1).utilities[0] == (4, 2, 1)


def test_buyers_after_an_empty_row_stay_buyers_and_the_supplies_survive_working():
    assert read_market("who,Oats\nIda,1\nJon,2\n\nKim,3\n").buyers == ("Ida", "Jon", "Kim")
    market = read_market("who,Oats,Rye\nIda,1,2\nJon,2,1\n\nsupply,4,5\n\nx,2\n")
    assert (market.buyers, market.supplies) == (("Ida", "Jon"), (4, 5))


@pytest.fixture(scope="module")
def two_sheets():
    book = workbook([["Room", "Size"], ["A", 20], ["B", 30]])
    sheet = book.create_sheet("Bids 2026")
    for row in ROWS:
        sheet.append(row)
    return saved(book)


@pytest.mark.parametrize("sheet", ["Bids 2026", "bids 2026", 2, "2"])
def test_a_sheet_is_chosen_by_name_or_number(two_sheets, sheet):
    market = read_market(two_sheets, sheet=sheet)
    assert (market, market.notices) == (MARKET, ())


def test_another_sheet_of_numbers_is_a_doubt_and_a_missing_one_an_error(two_sheets):
    assert "--sheet 'Bids 2026'" in told(read_market(two_sheets))
    with pytest.raises(MarketError, match=r'no sheet "3". It has "Sheet" and "Bids 2026"'):
        read_market(two_sheets, sheet=3)
    with pytest.raises(MarketError, match="no workbook"):
        read("1,2\n3,4", sheet=1)


def test_strict_xlsx_keeps_its_formulas_values_and_its_errors_places():
    data = (DATA / "tables" / "strict-xlsx.xlsx").read_bytes()
    assert read_market(patched(data, b"<v>10</v>", b"<f>5+6</f><v>11</v>")).budgets == (11, 20)
    with pytest.raises(MarketError, match=r"Row 3, column 2 .* negative"):
        read_market(patched(data, b"<v>20</v>", b"<v>-20</v>"))
