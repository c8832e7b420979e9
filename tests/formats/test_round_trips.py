"""What is written reads back exactly, and damage never causes a crash."""

import csv
import io
import shutil
import subprocess
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fisher_core import Market, MarketError
from fisher_core.answers.preview import preview
from fisher_core.formats import csv_bytes, decode_link, encode_link, read, write_market
from fisher_core.market import clean_name
from tests.formats.samples import CSV, MARKET
from tests.formats.test_kinds import AS_NAMED, BARE
from tests.markets import AWKWARD_NAMES, DATA

EXTENSIONS = ["csv", "xlsx", "json"]
NAMES = [
    *AWKWARD_NAMES,
    *["budget", "Budget (€)", "supply", "total", "buyer", "id", "money", "stock", "123", "007"],
    *["1,5", "2/3", "'x", "'budget", "'=1", "''", "a;b;c;d;e", "a|b|c", 'say "hi"', "-", "+1"],
    *["@x", "# title: x", "#N/A", "TRUE", "2024-02-03", "_x0041_", "李", "\u200fשרה"],
    *["1 2 3 4 5 6", "1;2;3;4;5;6", "1|2|3|4|5|6", "\ufeff", "sep=;", "{", "Note: x"],
    *["@SUM(A1)", "=budget", "-supply", "+name", "3 # x"],
    *["Weight", "Time", "value", "All", "'All", "NA", "Age", "StudentID", "# x", "1st choice"],
    *["a > b", "[1 2]", r"\begin{pmatrix}", "a & b \\\\", "Buyers \\ Goods", "Units available"],
]
NUMBERS = ["2/3", "1.234", "0.1", "1e-9", "12345678.9999", 10**14 - 1, 2**53 + 1, 10**1000 - 1, 0]
NUMBERS.append(Fraction(10**1000 - 1, 10**1000 - 2))
_CYCLE = (NUMBERS * len(NAMES))[: len(NAMES)]
AWKWARD = Market(_CYCLE, [_CYCLE] * len(NAMES), _CYCLE, NAMES, NAMES, '=A, "b"; <c>')

names = st.sampled_from(NAMES) | st.text(max_size=8).map(lambda text: clean_name(text, "") or "x")
numbers = st.sampled_from(NUMBERS) | st.integers(0, 9) | st.fractions(min_value=0)


@st.composite
def markets(draw):
    buyers, goods = (draw(st.lists(names, min_size=1, max_size=3, unique=True)) for _ in "bg")

    def row(labels):
        return [draw(numbers) for _ in labels]

    utilities = [row(goods) for _ in buyers]
    return Market(row(buyers), utilities, row(goods), buyers, goods, draw(st.none() | names))


def contents(market):
    return market.buyers, market.goods, market.title, market


@pytest.mark.parametrize("extension", EXTENSIONS)
@given(market=markets())
def test_a_file_reads_back_exactly(extension, market):
    assert contents(read(write_market(market, extension)).market) == contents(market)


@given(markets())
def test_a_link_reads_back_exactly(market):
    assert contents(decode_link(encode_link(market))) == contents(market)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_awkward_names_and_numbers_read_back_with_nothing_assumed(extension):
    market = read(write_market(AWKWARD, extension)).market
    assert (contents(market), market.notices) == (contents(AWKWARD), AWKWARD.notices)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_workbook_survives_being_saved_by_a_spreadsheet(tmp_path):
    (tmp_path / "market.xlsx").write_bytes(write_market(AWKWARD, "xlsx"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved"]
    subprocess.run([*command, "market.xlsx"], cwd=tmp_path, check=True, timeout=120)
    market = read((tmp_path / "saved" / "market.xlsx").read_bytes()).market
    assert contents(market) == contents(AWKWARD)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_file_of_the_first_release_keeps_names_that_are_hints_elsewhere(extension):
    saved = (DATA / "format-1" / f"hints.{extension}").read_bytes()
    market = read(saved).market
    buyers = ["All", "Count", "'All", "# Ada", "NA", "Units available", "total"]
    goods = ["Weight", "Time", "value", "StudentID", "Age", "'Time", "Rank 1", "budget"]
    rows = [[20417735 + i if j == 3 else (i + 2) * (j + 1) % 7 for j in range(8)] for i in range(7)]
    assert market == Market(range(1, 8), rows, range(1, 9), buyers, goods)
    assert write_market(market, "csv") == (DATA / "format-1" / "hints.csv").read_bytes()


def test_an_ordinary_market_is_an_ordinary_csv():
    assert write_market(MARKET, "csv") == CSV.encode()


def test_no_name_becomes_a_formula():
    text = write_market(AWKWARD, "csv").decode("utf-8-sig")
    cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    sheet = openpyxl.load_workbook(io.BytesIO(write_market(AWKWARD, "xlsx"))).active
    assert {cell.data_type for cell in (*sheet[1], *sheet["A"])} == {"s"}
    assert "=1+1" in [cell.value for cell in sheet[1]]


def test_the_csv_writer_disarms_formulas_and_leaves_numbers():
    data = csv_bytes([["=1+1", " @x", "-2+3", "-0.5", "a;=b", "é"]])
    assert data == "\ufeff'=1+1,' @x,'-2+3,-0.5,\"a;=b\",é\n".encode()


def test_an_unknown_extension_is_refused():
    with pytest.raises(MarketError, match="csv, xlsx or json"):
        write_market(MARKET, "pdf")


PIECES = [b",", b";", b"\t", b"|", b"\n", b'"', b"[", b"{", b"-", b"budget", b"supply", b"1,234"]
splices = st.tuples(
    st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES) | st.binary(max_size=3)
)


def damaged(data, changes):
    for where, length, piece in changes:
        start = int(where * len(data))
        data = data[:start] + piece + data[start + length :]
    return data


@pytest.mark.parametrize("data", [write_market(MARKET, e) for e in EXTENSIONS], ids=EXTENSIONS)
@settings(max_examples=150)
@given(changes=st.lists(splices, min_size=1, max_size=4), transpose=st.booleans())
def test_a_damaged_file_gives_a_market_or_a_one_line_message(data, changes, transpose):
    try:
        said = read(damaged(data, changes), transpose=transpose).how
    except MarketError as error:
        said = str(error)
    assert said.endswith((".", "?"))
    assert "\n" not in said


@settings(max_examples=400)
@given(st.sampled_from([*AS_NAMED.values(), *BARE.values()]), st.lists(splices, max_size=3))
def test_damage_to_any_notation_gives_a_market_or_a_one_line_message(text, changes):
    outcome = preview(damaged(text.encode(), changes)).outcome
    said = str(outcome) if isinstance(outcome, MarketError) else outcome.how
    assert said.endswith((".", "?"))
    assert "\n" not in said


@given(st.lists(splices, min_size=1, max_size=2))
def test_a_damaged_link_never_opens_another_market(changes):
    try:
        market = decode_link(damaged(encode_link(MARKET).encode(), changes).decode("latin-1"))
    except MarketError:
        return
    assert market == MARKET
