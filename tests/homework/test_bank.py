import csv
import io
import re
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations
from xml.etree import ElementTree

import pytest

from fisher_core import solve, steps
from fisher_core.homework.assignment import assignment
from fisher_core.homework.bank import Bank, assignments, bank_files
from fisher_core.homework.moments import thaw_after
from fisher_core.homework.moodle import moodle_xml
from fisher_core.homework.qti import qti_zip
from fisher_core.homework.variants import variants
from fisher_core.teaching.practice.questions import Answer, Freezing, Thawing
from tests.homework.solver import Page, Pause, read_market
from tests.homework.systems import BOX, canvas_groups, moodle_questions

BANKS = [
    Bank(200, 7),
    Bank(6, 1, level="easy"),
    Bank(4, 1, level="hard"),
    Bank(8, 1, "scaling"),
    Bank(2, 1, "scaling", "hard"),
    Bank(4, 1, "balanced", "easy"),
]


@cache
def made(bank):
    return list(assignments(bank))


@cache
def in_moodle(bank):
    return moodle_xml(bank.title, made(bank))


@cache
def answer_to(text, prompt):
    return Pause(text).answer(prompt)


def typed(numbers):
    return [f"{float(number):g}" for number in numbers]


def check_marks(asked):
    right = answer_to(asked.text, asked.prompt)
    if not asked.choices:
        assert asked.mark(typed(right)) == asked.points
        for k in range(len(right)):
            assert asked.mark(typed([*right[:k], right[k] + 1, *right[k + 1 :]])) < asked.points
        return
    assert asked.mark(right) == asked.points
    slips = [right ^ {choice} for choice in asked.choices]
    for wrong in [*slips, set(asked.choices), *({choice} for choice in set(asked.choices) - right)]:
        assert asked.mark(wrong) < asked.points


@pytest.mark.parametrize("bank", BANKS, ids=lambda bank: bank.title)
def test_only_answers_worked_from_the_text_get_full_marks_in_moodle(bank):
    questions = list(moodle_questions(in_moodle(bank)))
    assert [len(parts) for parts in questions] == [6] * bank.size
    for parts in questions:
        for asked in parts:
            check_marks(asked)


@pytest.mark.parametrize("bank", BANKS, ids=lambda bank: bank.title)
def test_only_answers_worked_from_the_text_get_full_marks_in_canvas(bank):
    groups = list(canvas_groups(qti_zip(bank.title, made(bank))))
    assert [len(group) for group in groups] == [bank.size] * 6
    for group in groups:
        for asked in group:
            check_marks(asked)


def test_a_box_does_not_show_the_length_of_its_key_and_every_picture_is_there():
    root = ElementTree.fromstring(in_moodle(BANKS[0]))
    for question in root.findall("question[@type='cloze']"):
        text = question.findtext("questiontext/text")
        assert {len(key) for _, kind, key in BOX.findall(text) if kind == "NM"} == {10}
        [(name, alt)] = re.findall(r'src="@@PLUGINFILE@@/([^"]+)" alt="([^"]+)"', text)
        assert question.find("questiontext/file").get("name") == name
        assert "The edges are" in alt
        assert Page(question.findtext("generalfeedback/text")).text.count("\n") == 6


def test_no_two_variants_are_one_market_or_have_the_same_answers():
    def shape(market):
        return min(
            sorted(
                (e, *(row[j] for j in order))
                for e, row in zip(market.budgets, market.utilities, strict=True)
            )
            for order in permutations(range(len(market.goods)))
        )

    bank = made(BANKS[0])
    assert len({tuple(shape(one.market)) for one in bank}) == len(bank)
    assert len({tuple(sorted(solve(one.market).prices)) for one in bank}) == len(bank)


def test_under_basic_every_variant_has_the_same_kinds_of_event_and_small_whole_answers():
    for one in made(BANKS[0]):
        kinds = [event.kind for event in steps(one.market, "basic")]
        assert kinds[:3] == ["started", "prices_raised", "tight_set_frozen"]
        assert kinds.count("equality_edge_added") == kinds.count("thawed") >= 2
        assert all(key.isdecimal() and int(key) < 100 for p in one.parts for _, key in p.keys)


def test_the_late_pause_shows_neither_x_nor_the_set_nor_the_price_at_which_it_froze():
    for parts in moodle_questions(in_moodle(BANKS[0])):
        [x], froze = (answer_to(asked.text, asked.prompt) for asked in parts[:2])
        goods, late = read_market(parts[2].text).goods, parts[2].text.split("Late in the run")[1]
        prices = set(map(Fraction, re.search(r"Price (.*)", late)[1].split()))
        states = zip(goods, re.search(r"State (.*)", late)[1].split(), strict=True)
        assert not prices & {x, x / len(goods)}
        assert {good for good, state in states if state == "frozen"} != froze


def test_the_keys_are_what_practice_accepts():
    found = variants(3, "medium", "scaling")
    for variant in (next(found) for _ in range(4)):
        recording, (tight, edge, _) = variant.recording, variant.moments
        thaw, goods = thaw_after(recording.events, edge), recording.market.goods
        parts = {part.name: part for part in assignment(variant).parts}
        asked = {
            "Freezes": Freezing(recording, tight, tight + 2),
            "Thaws": Thawing(recording, thaw - 1, thaw),
        }
        for name, question in asked.items():
            for chosen in (c for size in (1, 2, 3, 4) for c in combinations(range(4), size)):
                is_key = [goods[j] for j in chosen] == parts[name].right
                assert question.grade(Answer(goods=frozenset(chosen))).right == is_key


@pytest.mark.parametrize("ending", [".xml", ".zip", ".pdf"])
def test_a_seed_gives_the_same_files_and_another_seed_others(ending):
    first, again, other = (bank_files(Bank(2, seed), ending) for seed in (5, 5, 6))
    assert first == again != other


def test_a_larger_count_keeps_the_earlier_variants():
    assert [one.table for one in made(Bank(5, 7))] == [one.table for one in made(BANKS[0])[:5]]


@pytest.mark.parametrize(
    ("bank", "points"),
    [
        (Bank(3, 7, names=["=1+1", "Zoë <b>$x$</b>"]), (595, 842)),
        (Bank(2, 1, "scaling", "hard", paper="letter"), (612, 792)),
    ],
)
def test_a_sheet_is_one_page_that_leads_to_its_row_of_the_keys(bank, points):
    pypdf = pytest.importorskip("pypdf")
    files = bank_files(bank, ".pdf")
    pages = pypdf.PdfReader(io.BytesIO(files[".pdf"])).pages
    _, *rows = csv.reader(io.StringIO(files["-keys.csv"].decode("utf-8-sig")))
    for k, (page, row) in enumerate(zip(pages, rows, strict=True)):
        text, name = page.extract_text(), [*bank.names, "", ""][k]
        assert (round(page.mediabox.width), round(page.mediabox.height)) == points
        assert name in text and row[0] == ("'=1+1" if name == "=1+1" else name)
        assert "seed" not in text
        keys = []
        for prompt in re.finditer(r"(?ms)^\d\. (.*?\?)", text):
            right = answer_to(text[: prompt.start()], " ".join(prompt[1].split()))
            keys += [right] if isinstance(right, set) else [{key} for key in typed(right)]
        assert keys == [set(cell.split(", ")) for cell in row[2:-1]]
