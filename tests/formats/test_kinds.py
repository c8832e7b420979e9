"""The kinds of table that people have: one file of each, and other spellings of it."""

import json
import runpy

import pytest

from fisher_core import Market, MarketError
from fisher_core.formats import read, read_market
from fisher_core.formats.draft import cells_of, market_of, pasted
from fisher_core.teaching.examples import EXAMPLES
from tests.formats.samples import told
from tests.markets import DATA

TABLES = DATA / "tables"
EXPECTED = json.loads((TABLES / "expected.json").read_text())


def opened(name, **how):
    if name.endswith(".py"):
        return runpy.run_path(str(TABLES / f"{name}.txt"))["market"]
    if "how" in EXPECTED[name]:
        cells = cells_of(EXAMPLES["two-by-two"].market)
        return market_of(pasted(cells, 1, 0, (TABLES / name).read_bytes().decode()), "")
    return read_market(TABLES / name, **EXPECTED[name].get("options", {}), **how)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_of_file_is_read_as_expected(name):
    if name == "goods-in-rows.csv":
        assert EXPECTED[name]["or_notice_names"] in opened(name).notices[0]
        assert opened(name, transpose=True) == Market(**EXPECTED[name]["market"])
    elif name == "size-then-goods-in-rows.txt":
        with pytest.raises(MarketError, match=EXPECTED[name]["or_message_names"]):
            opened(name)
        assert opened(name, transpose=True) == Market(**EXPECTED[name]["market"])
    elif "market" in EXPECTED[name]:
        assert opened(name) == Market(**EXPECTED[name]["market"])
    else:
        with pytest.raises(MarketError, match=EXPECTED[name]["message_names"]):
            opened(name)


ROWS, BUYERS, GOODS = [[3, 1], [2, 6]], ["Ida", "Jon"], ["Oats", "Rye"]
NAMED = Market([1, 1], ROWS, buyers=BUYERS, goods=GOODS)
FUNDED = Market([10, 20], ROWS, buyers=BUYERS, goods=GOODS)
STOCKED = Market([10, 20], ROWS, [4, 5], BUYERS, GOODS)
PLAIN = "name,Oats,Rye\nIda,3,1\nJon,2,6\n"


def with_column(heading, first, second):
    return f"name,{heading},Oats,Rye\nIda,{first},3,1\nJon,{second},2,6\n"


@pytest.mark.parametrize(
    "column",
    [
        ("student_no", 507, 311),
        ("Matrikelnummer", 4711, 4852),
        ("What is your student number?", 17, 4),
        ("Kennung", 20417735, 20418802),
        ("when", 1776417150, 1776417250),
        ("when", "2026-04-17T09:12:30Z", "2026-04-17T09:12:35Z"),
        ("Zeitstempel", "17.04.2026 09:12:30", "17.04.2026 09:14:02"),
        ("Date", "4/17/26", "4/18/26"),
        ("login", "s1234567", "s1234568"),
        ("call me", "+49 170 1234567", "+49 171 7654321"),
        ("E-Mail-Adresse", "ida@example.org", "jon@example.org"),
        ("Any comments?", "", "None of these"),
        ("Age", 21, 23),
    ],
    ids=str,
)
def test_a_column_about_the_buyers_is_skipped_and_named(column):
    market = read_market(with_column(*column))
    assert market == NAMED
    assert f'Skipped column 2 ("{column[0]}")' in told(market)


@pytest.mark.parametrize(
    ("column", "doubt"),
    [
        (("locker", 4711, 4852), "like ids"),
        (("when", 46129.3837, 46129.3901), "twenty times"),
        (("Yhteensä", 4, 8), "column of totals"),
        (("Keskiarvo", 2, 4), "column of means"),
        (("Tokens", 5, 9), '("Tokens") is read as a good'),
    ],
    ids=str,
)
def test_an_odd_column_is_never_a_good_in_silence(column, doubt):
    heading, first, second = column
    text = f"name,budget,Oats,Rye,{heading}\nIda,1,3,1,{first}\nJon,1,2,6,{second}\n"
    assert doubt in told(read_market(text))


def test_without_budgets_the_notice_says_which_columns_became_goods():
    assert 'Read as goods: "chips", "Oats" and "Rye".' in told(
        read_market(with_column("chips", 4, 5))
    )
    assert "Read as goods: column 1 to column 3." in told(read_market("1 5 3\n4 5 7"))


AS_NAMED = {
    "Microsoft Forms": "ID,Start time,Completion time,Email,Name,Oats,Rye\n"
    "1,4/17/26 9:12:30,4/17/26 9:13:30,a@example.org,Ida,3,1\n"
    "2,4/17/26 9:14:30,4/17/26 9:15:30,b@example.org,Jon,2,6\n",
    "Google quiz": "Timestamp,Score,What is your name?,Oats,Rye\n"
    "2026/04/17 9:12:30 AM GMT+2,0 / 5,Ida,3,1\n2026/04/17 9:12:35 AM GMT+2,0 / 5,Jon,2,6\n",
    "two rows of headings": "StartDate,Progress,Duration (in seconds),Name,Oats,Rye\n"
    "Start Date,Progress,Duration,Your name,How much?,How much?\n"
    "2026-04-17 09:12:30,100,60,Ida,3,1\n2026-04-17 09:14:30,100,75,Jon,2,6\n",
    "corner with a slash": PLAIN.replace("name", "Agent / Item"),
    "corner with arrows": PLAIN.replace("name", "buyers ↓ goods →"),
    "Excel's pivot": "Sum of value,Column Labels,,\nRow Labels,Oats,Rye,Grand Total\n"
    "Ida,3,1,4\nJon,2,6,8\nGrand Total,5,7,12\n",
    "pandas' pivot": "good,Oats,Rye,All\nbuyer,,,\nIda,3,1,4\nJon,2,6,8\nAll,5,7,12\n",
    "a row of means": PLAIN + "Average,2.5,3.5\n",
    "comments with commas": "# made in May, by Ida\n# 2, 2\n" + PLAIN.replace("Jon", "# late\nJon"),
    "short header": PLAIN.removeprefix("name,"),
    "printed frame": "     Oats  Rye\nIda     3    1\nJon     2    6\n",
    "printed pivot": "good   Oats  Rye\nbuyer\nIda       3    1\nJon       2    6\n",
    "long": "agent;item;utility\nIda;Oats;3\nJon;Oats;2\nJon;Rye;6\nIda;Rye;1\n",
    "long, goods first": "course,student,bid\nOats,Ida,3\nOats,Jon,2\nRye,Ida,1\nRye,Jon,6\n",
    "long, melted": ",name,variable,value\n0,Ida,Oats,3\n1,Jon,Oats,2\n2,Ida,Rye,1\n3,Jon,Rye,6\n",
    "long, with a total": "buyer,good,value\nIda,Oats,3\nIda,Rye,1\nJon,Oats,2\nJon,Rye,6\nSum,,12",
    "a total left half blank": PLAIN + "Total,5,\n",
    "long, no headings": "Ida,Oats,3\nIda,Rye,1\nJon,Oats,2\nJon,Rye,6\n",
    "JSON under a key": '{"valuations": {"Ida": {"Oats": 3, "Rye": 1},'
    ' "Jon": {"Rye": 6, "Oats": 2}}}',
    "JSON records": '[{"name": "Ida", "Oats": 3, "Rye": 1}, {"Rye": 6, "name": "Jon", "Oats": 2}]',
    "JSON columns": '{"name": ["Ida", "Jon"], "Oats": [3, 2], "Rye": [1, 6]}',
    "JSON split": '{"columns": ["Oats", "Rye"], "index": ["Ida", "Jon"], "data": [[3, 1], [2, 6]]}',
    "JSON rows": '[["", "Oats", "Rye"], ["Ida", 3, 1], ["Jon", 2, 6]]',
    "Python dict": "v = {'Ida': {'Oats': 6/2, 'Rye': 1,},  # hers\n"
    " 'Jon': {'Oats': Fraction(4, 2), 'Rye': np.int64(6)}}",
    "Python triples": "[('Ida', 'Oats', 3), ('Ida', 'Rye', 1),"
    " ('Jon', 'Oats', 2), ('Jon', 'Rye', 6)]",
    "booktabs": r"""\begin{table}\caption{Grain}\begin{tabular}{@{}lrr@{}}\toprule
        & \multicolumn{2}{c}{Goods} \\ \cmidrule(lr){2-3}
        \textbf{Buyer} & Oats & Rye \\ \midrule % the class of May
        Ida & $\mathbf{3}$ & 100\% \\[2pt] Jon & \nicefrac{4}{2} & 6 \\ \bottomrule
        \end{tabular}\end{table}""",
    "diagbox": r"\begin{tabularx}{\textwidth}{X|cc} \diagbox{$i$}{$j$} & Oats & Rye \\"
    r"Ida & 3 & 1 \\ Jon & 2 & 6 \end{tabularx}",
    "bordermatrix": r"\bordermatrix{ & \text{Oats} & Rye \cr Ida & 3 & 1 \cr Jon & 2 & 6}",
    "rows of LaTeX": "& Oats & Rye \\\\\nIda & 3 & 1 \\\\\nJon & 2 & 6\n",
}


@pytest.mark.parametrize("text", AS_NAMED.values(), ids=AS_NAMED)
def test_a_table_with_names_reads_the_same_in_every_spelling(text):
    assert read_market(text) == NAMED


@pytest.mark.parametrize("blank", ["NA", "N/A", "n/a", "#N/A", "NaN", "null", "<NA>", "None"])
def test_a_missing_value_is_a_blank(blank):
    market = read_market(PLAIN.replace("3", blank))
    assert market.utilities == ((0, 1), (2, 6))
    assert "blank utility is read as 0 (1 cell)" in told(market)


@pytest.mark.parametrize("heading", ["Weight", "weights", "Entitlement (%)", "agent_weight"])
def test_weights_are_budgets(heading):
    market = read_market(with_column(heading, 10, 20))
    assert market == FUNDED
    assert "budgets are taken from column 2" in told(market)


@pytest.mark.parametrize("label", ["Number of seats", "In stock", "# copies", "Quota", "Anzahl"])
def test_supplies_have_many_labels(label):
    assert read_market(with_column("budget", 10, 20) + f"{label},,4,5\n") == STOCKED


@pytest.mark.parametrize(
    "text",
    [
        "item,agent,utility,budget,supply\nOats,Ida,3,10,4\nRye,Ida,1,,5\nOats,Jon,2,20,4\nRye,Jon,6,20,",
        '{"utilities": {"Ida": {"Oats": 3, "Rye": 1}, "Jon": {"Rye": 6, "Oats": 2}},'
        ' "budgets": {"Jon": 20, "Ida": 10}, "item_capacities": {"Rye": 5, "Oats": 4}}',
        '{"Ida": {"budget": 10, "values": {"Oats": 3, "Rye": 1}},'
        ' "Jon": {"budget": 20, "values": {"Oats": 2, "Rye": 6}}, "supply": {"Oats": 4, "Rye": 5}}',
    ],
)
def test_budgets_and_supplies_go_by_name(text):
    assert read_market(text) == STOCKED


BARE = {
    "MATLAB": "% lecture 4\nU = [3, 1; ...\n  2, 6];  % utilities",
    "MATLAB, turned": "U = [3 2; 1 6]';",
    "MATLAB's printout": ">> U\n\nU =\n\n     3     1\n     2     6\n",
    "with a factor": "U =\n\n   1.0e+03 *\n\n    0.0030    0.0010\n    0.0020    0.0060\n",
    "in blocks": "U =\n\n  Column 1\n\n  3\n  2\n\n  Column 2\n\n  1\n  6\n",
    "Julia": "u = [3 2//2\n     2 6]",
    "Julia's printout": "2×2 Matrix{Rational{Int64}}:\n 3//1  1//1\n 2//1  6//1\n",
    "NumPy's printout": "[[3.000e+00 1.   ]\n [2.\n  6.   ]]",
    "NumPy's repr": "array([[3., 1.],\n       [2., 6.]], dtype=float32)",
    "NumPy": "import numpy as np\nu = np.array([[3, 1], [2, 6]])",
    "Python": "u = [\n  [3, 1],\n  [2, 12/2],\n]",
    "a list a line": "[3, 1],\n[2, 6]",
    "Mathematica": "{{3, 1}, {2, 6}}",
    "R's printout": "     [,1] [,2]\n[1,]    3    1\n[2,]    2    6\n",
    "pmatrix": r"$U = \begin{pmatrix} 3 & \tfrac22 \\ 2 & 6{,}0 \end{pmatrix}$",
    "array": r"\left[\begin{array}{cc} 3 & 1 \\ 2 & 6 \end{array}\right]",
    "comments": "# my data\n% 2 by 2\n3 1\n2 6\n# end\n",
    "comments after the rows": "3 1  # Ida\n2 6  # Jon\n",
    "double spaced": "3 1\n\n2 6\n",
    "size": "2 2\n\n3 1\n2 6\n",
    "one size": "# square\n2\n3,1\n2,6\n",
}


@pytest.mark.parametrize("text", BARE.values(), ids=BARE)
def test_a_matrix_reads_the_same_in_every_notation(text):
    assert (
        read_market(text)
        == read(text.replace("\n", "\r\n").encode()).market
        == Market([1, 1], ROWS)
    )


def test_vectors_beside_a_matrix_go_by_their_names():
    text = "budgets = [10 20]';\nU = [3 1; 2 6];\nsupply = [4, 5];"
    assert read_market(text) == Market([10, 20], ROWS, [4, 5])


def test_the_last_row_after_a_size_holds_the_copies():
    market = read_market("2,3\n1,2,4\n4,5,6\n1,2,1\n")
    assert market == Market([1, 1], [[1, 2, 4], [4, 5, 6]], [1, 2, 1])


def test_a_first_row_that_may_be_a_size_or_a_buyer_is_pointed_out():
    market = read_market("2 2\n3 1\n2 6\n")
    assert len(market.buyers) == 3
    assert "could give the size" in told(market)


@pytest.mark.parametrize("text", ["   1  2\n1  3  1\n2  2  6\n", "i\\j,1,2\n1,3,1\n2,2,6\n"])
def test_numbers_along_both_edges_are_names(text):
    assert read_market(text) == Market([1, 1], ROWS, buyers=["1", "2"], goods=["1", "2"])


@pytest.mark.parametrize("slip", ["IDA", "Ida.", "Ｉｄａ"])
def test_two_spellings_in_a_long_table_are_one_name(slip):
    market = read_market(f"buyer,good,value\nIda,Oats,3\n{slip},Rye,1\nJon,Oats,2\nJon,Rye,6")
    assert market == NAMED
    assert f'"{slip}" as "Ida"' in told(market)


def test_two_spellings_stay_apart_if_one_buyer_values_both():
    assert read_market("buyer,good,value\nIda,a,3\nIda,A,1").goods == ("a", "A")
    assert "spelled almost like" in told(read_market('{"Ida": {"Oats": 1}, "Jon": {"oats": 2}}'))


def test_a_long_table_of_ids_leaves_its_gaps_at_zero():
    market = read_market("user_id,item_id,rating\n7,10,3\n7,20,1\n9,20,6\n")
    assert market == Market([1, 1], [[3, 1], [0, 6]], buyers=["7", "9"], goods=["10", "20"])


@pytest.mark.parametrize(
    "text",
    [
        "4: 1,2,3\n2: 3,{1,2}\n",
        "Ida: Oats > Rye > Corn\nJon: Rye > Corn > Oats\n",
        "name,1st choice,2nd choice\nIda,Oats,Rye\nJon,Rye,Oats\n",
        "name,Rank these [Oats],Rank these [Rye]\nIda,1,2\nJon,2,1\n",
        "name,Oats,Rye\nIda,1st,2nd\nJon,2nd,1st\n",
        "name,order\nIda,Oats;Rye;Corn\nJon,Rye;Oats;Corn\n",
        "student,course,rank\nIda,Oats,1\nIda,Rye,2\nJon,Oats,2\nJon,Rye,1\n",
        '{"Ida": ["Oats", "Rye"], "Jon": ["Rye", "Oats"]}',
        '{"preferences": {"Ida": ["Oats", "Rye"], "Jon": ["Rye"]}}',
    ],
)
def test_rankings_are_refused_as_rankings(text):
    with pytest.raises(MarketError, match="rankings, not valuations"):
        read_market(text)


def test_unlabelled_ranks_are_pointed_out():
    assert "like a ranking" in told(read_market("name,a,b,c\nIda,1,3,2\nJon,3,1,2\n"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[1 2 ... 3]\n [1 2 ... 3]]", "left out"),
        ("[[1 2]\n ...\n [1 2]]", "left out"),
        ("U = [3 1; 2 6", "closing bracket is missing"),
        ("U = [3 1; 2]", "Row 2 has 1 cell"),
        ("U = [3 1; 2 x]", 'Row 2, column 2: "x" is not a number'),
        ("U = [3 1; 2 6] / 10\n", '"/10" follows the matrix'),
        ("U = [3 1; 2 6];\nb = [1 2];", "several matrices"),
        ("U = [3 1; 2 6];\nbudgets = [1 2 3];", "3 numbers for 2 buyers"),
        ("[[[1 2]]\n [[3 4]]]", "more than two dimensions"),
        ("matrix(c(3, 2, 1, 6), nrow = 2)", "R code"),
        ("%%MatrixMarket matrix coordinate\n2 2 1\n1 1 5\n", "Matrix Market"),
        (r"\begin{bmatrix} 1 & 2 \\ 3 & 4", "cut off"),
        (r"\begin{bmatrix} 1 & 2 \\ 3 & \pi \end{bmatrix}", "Row 2, column 2: .*pi"),
        ("{'Ida': {'Oats': x}}", 'cannot be read from "x'),
        ('{"utilities": {"Ida": [1]}, "budgets": {"Jon": 1}}', '"Jon" is no buyer'),
        ("3 3\n1 2 3\n4 5 6\n", "size as 3 buyers and 3 goods, but 2 rows"),
        ("Goods \\ Buyers,Ida,Jon\nOats,3,2\nRye,1,6\n", "other way round"),
        ("buyer,good,value\nIda,Oats,3\nIda,Oats,1\n", "Row 3: .* already in row 2"),
        ("buyer,good,value,budget\nIda,Oats,3,1\nIda,Rye,1,2\n", "row 2 has another budget"),
        ("name\tOats\nIda\t3\t1\nJon\t2\n", "Row 2 has 3 cells"),
        (PLAIN.replace("3", "9:30"), "is a time"),
        (PLAIN.replace("3", "#DIV/0!"), "is not a number"),
        (PLAIN.replace("3", "3 stars"), "is not a number"),
        ("buyer,good,value\n,Oats,3\n,Rye,1\n", "Row 2, column 1: the name is blank"),
        ("# nothing\n# at all\n", "only comments"),
    ],
)
def test_a_refusal_names_its_own_cause_and_no_other(text, cause):
    with pytest.raises(MarketError, match=cause) as refusal:
        read(text)
    assert "quot" not in str(refusal.value)
    assert "2/3" not in str(refusal.value)
