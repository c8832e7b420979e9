"""Where a market comes from: paths, open files, encodings, and files of the wrong kind."""

import io
import subprocess
import sys

import pytest

from fisher_core import MarketError
from fisher_core.formats import read, read_market, write_market
from tests.formats.samples import CSV, MARKET, told
from tests.markets import ROOT


def test_every_kind_of_source_gives_the_market(tmp_path):
    path = tmp_path / "party.csv"
    path.write_text(CSV)
    with path.open() as text, path.open("rb") as binary:
        named = [read_market(source) for source in (path, str(path), text, binary)]
    unnamed = [read_market(source) for source in (CSV, CSV.encode(), io.StringIO(CSV))]
    assert [(market, market.title) for market in named] == [(MARKET, "party")] * 4
    assert [(market, market.title) for market in unnamed] == [(MARKET, "")] * 3


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
def test_content_counts_for_more_than_the_extension(extension):
    assert read(write_market(MARKET, extension), "market.xls").market == MARKET


def test_the_title_is_the_files_own_then_the_one_above_then_the_name():
    texts = ["Above\n" + CSV + "# title: Own", "Above\n" + CSV, CSV]
    assert [read(text, "name.csv").market.title for text in texts] == ["Own", "Above", "name"]


def test_a_long_title_is_shortened():
    assert read_market("word " * 100 + "\n" + CSV).title.endswith("…")


def named(*names):
    return "buyer,budget,Tea\n" + "".join(f"{name},1,2\n" for name in names)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_guess(encoding):
    names = ("Zoë", "李", "Юля", "שרה", "🙂")
    market = read_market(named(*names).encode(encoding))
    assert (market.buyers, market.notices) == (names, ())


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Zoë René Jürgen Ørjan"),
        ("cp1252", "Café"),
        ("cp1250", "Łukasz Michał Dvořák"),
        ("cp1254", "Ayşe Çağla Işık"),
        ("mac_roman", "Zoë René Jürgen"),
        ("cp850", "Zoë René Jürgen"),
        ("cp1251", "Анна Борис Светлана Дмитрий Екатерина"),
        ("cp932", "さくら 田中 たろう 佐藤 はなこ"),
    ],
)
def test_a_legacy_code_page_is_guessed_and_reported(encoding, names):
    market = read_market(named(*names.split()).encode(encoding))
    assert market.buyers == tuple(names.split())
    assert "is not UTF-8" in told(market)


def test_a_given_encoding_is_used():
    market = read_market(named("Ζωή").encode("cp1253"), encoding="cp1253")
    assert (market.buyers, market.notices) == (("Ζωή",), ())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"encoding": "klingon"}, "not a known text encoding"),
        ({"encoding": "zip"}, "not a known text encoding"),
        ({"encoding": "utf-8"}, "Line 2 is not valid utf-8"),
        ({"decimal": ";"}, "decimal mark must be"),
    ],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(MarketError, match=message):
        read_market(named("Zoë").encode("cp1252"), **options)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("no/such/market.csv", "does not exist"),
        (ROOT, "is a folder"),
        (42, "not from a"),
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged or cut off"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n", "image"),
        (b"<!DOCTYPE html><table>", "HTML"),
        (bytes(range(256)), "not text"),
        (io.TextIOWrapper(io.BytesIO(b"\xff\xfe"), "utf-8"), "wrong encoding"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_market_file_is_named(source, message):
    with pytest.raises(MarketError, match=message):
        read_market(source)


def test_plain_csv_loads_no_heavy_library():
    code = (
        f"import sys, fisher_core.formats as f; f.read_market({CSV.encode()!r});"
        "print({'openpyxl', 'charset_normalizer', 'streamlit'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"
