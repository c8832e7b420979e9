"""JSON files and links, which carry a format number."""

import base64
import random
import re
import zlib
from fractions import Fraction

import pytest

from fisher_core import Market, MarketError
from fisher_core.formats import LinkTooLong, decode_link, encode_link, read, read_market
from tests.formats.samples import MARKET, told
from tests.markets import DATA

FORMAT_1 = Market(
    [10, "1/3", 0],
    [[2, "2/3", 0], ["1/4", 10**20, 1], [1, 0, 3]],
    [1, "5/2", 4],
    ["Ada", "Zoë", "李"],
    ["Bread", "=1+1", "budget"],
)


def test_the_file_and_the_link_of_format_1_still_open():
    file = read_market(DATA / "format-1" / "market.json")
    link = decode_link((DATA / "format-1" / "link.txt").read_text())
    assert (file, file.title) == (link, link.title) == (FORMAT_1, "Format 1")


def test_json_numbers_never_pass_through_a_float():
    market = read('{"budgets": [0.10000000000000000001], "utilities": [[1e400, "2/3"]]}').market
    assert market.budgets == (Fraction(10**19 + 1, 10**20),)
    assert market.utilities == ((10**400, Fraction(2, 3)),)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("[[2, 0]]", "budget of 1"),
        ('// mine\n{"utilities": [[2, 0]]}', "budget of 1"),
        ("```json\n[[2, 0]]\n```", "budget of 1"),
        ('{"Budgets": [1], "utilities": [[2, null]]}', "blank utility"),
        ('{"budgets": [1], "utilities": [[2, 0]], "author": {}}', '"author"'),
    ],
)
def test_what_json_leaves_out_or_adds_is_a_notice(text, notice):
    market = read(text).market
    assert market == Market([1], [[2, 0]])
    assert notice in told(market)


def test_swapping_turns_the_utilities_of_json():
    market = read('{"budgets": [1, 2], "utilities": [[3, 4]]}', transpose=True).market
    assert market == Market([1, 2], [[3], [4]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 2, "rows": []}', "format 2, from a newer version"),
        ('{"format": true}', "must be 1"),
        ('{"utilities" [[1]]}', "not valid JSON"),
        ('{"budgets": [1]}', 'no "utilities"'),
        ('{"utilities": [[1]], "supply": [2]}', 'Did you mean "supplies"'),
        ('{"utilities": [[1]], "utilities": [[2]]}', "appears twice"),
        ('{"utilities": [[1, NaN]]}', "row 1, column 2: .* not a finite"),
        ('{"utilities": [[true]]}', "row 1, column 1: .* not a number"),
        ('{"utilities": [[1e999999999]]}', "1,000 digits"),
        ('{"utilities": [[1]], "budgets": [null]}', '"budgets", entry 1'),
        ('{"utilities": [[1]], "budgets": [1, 2]}', "2 numbers for 1 buyer"),
        ('{"utilities": [[1]], "goods": [true]}', "must be text"),
        ('{"utilities": [1]}', "must be a list"),
        ('{"utilities": [[1]', "Line 1, column 19: .* ends too early"),
        ('[{"buyer": "Ada"}, 1]', "must be an object"),
    ],
)
def test_wrong_json_gives_the_place_and_the_cause(text, message):
    with pytest.raises(MarketError, match=message):
        read(text)


def test_a_link_needs_no_escaping():
    assert re.fullmatch(r"1\.[A-Za-z0-9_-]+", encode_link(FORMAT_1))


def test_a_link_cut_off_anywhere_says_so():
    token = encode_link(MARKET)
    for length in range(len(token)):
        with pytest.raises(MarketError, match="cut off or damaged"):
            decode_link(token[:length])


def test_a_newer_link_asks_for_an_upgrade():
    with pytest.raises(MarketError, match="format 2, from a newer version"):
        decode_link("2.anything")


def test_a_link_that_unpacks_to_megabytes_is_refused():
    token = "1." + base64.urlsafe_b64encode(zlib.compress(b" " * 5_000_000)).decode()
    with pytest.raises(MarketError, match="larger than 1 MB"):
        decode_link(token)


def test_a_large_market_is_sent_to_the_file():
    rng = random.Random(1)
    market = Market([1] * 150, [[rng.randrange(100) for _ in range(50)] for _ in range(150)])
    with pytest.raises(LinkTooLong, match="Share it as a file"):
        encode_link(market)


def test_no_link_is_made_that_would_unpack_past_the_limit():
    with pytest.raises(LinkTooLong):
        encode_link(Market([1] * 40, [[10**999] * 30] * 40))
