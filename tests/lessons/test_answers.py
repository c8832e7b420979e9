"""What the Lessons page and Share are sent, with no browser."""

import json
import random
import re
from html.parser import HTMLParser

import pytest

from fisher_core import Market, MarketError
from fisher_core.answers.charts import CHARTS
from fisher_core.answers.entry import answer
from fisher_core.answers.lessons.opening import as_lesson
from fisher_core.answers.lessons.sources import MINE, OPENED, in_folder, served
from fisher_core.answers.visit import Setup
from fisher_core.formats import encode_link
from fisher_core.formats.draft import cells_of
from fisher_core.teaching.examples import EXAMPLES, carousel
from fisher_core.teaching.lessons.facts import Style
from fisher_core.teaching.lessons.outline import Outline, outline_of, use_lines
from fisher_core.teaching.lessons.parts import Ask, Chart, Choice, Exhibit
from fisher_core.teaching.lessons.reader import read_lines
from fisher_core.teaching.recording import no_progress
from tests.markets import DATA


def part_of(kind, ask, setup=None):
    parts = []
    answer({"serial": 1, **ask}, parts.append, setup)
    return json.loads(json.dumps(next(part for part in parts if part["kind"] == kind)))


def page(lesson, setup=None, **ask):
    return part_of("lessons", {"page": "lessons", "address": {"lesson": lesson}, **ask}, setup)


def opened(text, **ask):
    return page(OPENED, kept={"opened lesson": {"name": "theirs.md", "text": text}}, **ask)


def read(text):
    return read_lines(text.splitlines(), "mine.md", None, Style(), no_progress).parts


def steps_in(document, run):
    return len(json.loads(document["runs"][run]["payload"])["frames"])


class Tags(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.found = []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


@pytest.mark.parametrize("name", served(None))
def test_a_lessons_scenes_hold_all_of_it_in_order_and_its_maths_is_set(name):
    document = page(name)["document"]
    parts, scenes = document["parts"], document["scenes"]
    shown = [k for k, part in enumerate(parts) if part["kind"] not in {"text", "mark"}]
    assert [scene["part"] for scene in scenes if scene["part"] is not None] == shown
    prose = "".join(part.get("html", "") for part in parts)
    without_headings = re.sub(r"<h\d>.*</h\d>\n", "", prose)
    assert "".join(scene["html"] for scene in scenes) == without_headings
    assert "bad-maths" not in prose
    assert "$" not in prose


def test_a_scene_ends_at_a_mark_a_heading_or_a_picture_and_when_it_is_full():
    text = "# Title\n@use cafe basic\n@scene *One* {{n}}\nA\n@scene\nB\n@show started\nC\n## Two\n"
    scenes = opened(text + "Words. " * 80 + "\n\n" + "More. " * 80)["document"]["scenes"]
    assert [(scene["heading"], scene["html"][:6], scene["part"]) for scene in scenes] == [
        ("*One* 4", "<p>A</", None),
        ("Title", "<p>B</", 5),
        ("Title", "<p>C</", None),
        ("Two", "<p>Wor", None),
        ("Two", "<p>Mor", None),
    ]
    assert [scene["heading"] for scene in opened("")["document"]["scenes"]] == ["theirs"]


def test_no_earlier_player_goes_past_an_open_question():
    document = opened(
        "@use picnic basic\n@show started\n@ask x tight_set_frozen#2\n"
        "@ask thaw thawed#2\n@show started\n@use cafe basic\n@show started"
    )["document"]
    first, early, late, after, other = (part["player"] for part in document["parts"])
    keys = [part["key"] for part in document["parts"][1:3]]
    for player, waits_for in [(first, keys), (early, keys), (late, keys[1:])]:
        assert [hold["until"] for hold in player["holds"]] == waits_for
    assert [steps_in(document, hold["run"]) for hold in first["holds"]] == [3, 9]
    assert after["holds"] == other["holds"] == []


def test_every_chart_can_stand_in_a_lesson():
    names = [*[name for name in CHARTS if "experiment" not in name], "ceiling", "routes", "pipes"]
    text = "@use two-by-two balanced\n" + "".join(f"@chart {name}\n" for name in names)
    parts = opened(text)["document"]["parts"]
    assert [bool(part.get("spec") or part["frames"]) for part in parts] == [True] * len(names)
    assert parts[names.index("ceiling")] == parts[names.index("duality")]
    assert "theirs.md, line 2: " in opened("@use cafe basic\n@chart norm")["problem"]
    assert '"pie" is not one of prices' in opened("@chart pie")["problem"]
    assert "No market is chosen" in opened("@chart prices")["problem"]


def test_a_document_is_sent_once_and_a_prediction_is_graded_from_its_moves():
    first = page("freezing")
    part = next(part for part in first["document"]["parts"] if part["kind"] == "ask")

    def task_after(text):
        given = {"choice": None, "texts": [text], "goods": [], "buyers": []}
        moves = {part["name"]: [{"task": part["open"]["id"], "action": "check", **given}]}
        again = page("freezing", moves=moves, lessons={"have": [first["name"]]})
        assert "document" not in again
        return again["tasks"][part["key"]]

    assert (task_after("3")["closed"], task_after("2")["closed"]) == (True, False)


def test_a_changed_market_file_is_noticed_and_a_moved_folder_is_not(tmp_path):
    def key(folder, budget):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "a b.csv").write_text(f"buyer,budget,Tea\nAda,{budget},1\n")
        (tmp_path / folder / "x.md").write_text('@use "a b.csv" basic\n{{price Tea}}')
        sent = page("x", Setup(lessons=tmp_path / folder))
        assert sent["document"]["parts"][0]["html"] == f"<p>{budget}</p>\n"
        return in_folder("x", tmp_path / folder / "x.md").key

    assert key("here", 3) == key("there", 3) != key("here", 4)


def test_an_edit_in_a_lecture_is_run_and_a_bad_one_is_named():
    text = "@use cafe basic\n@show started"
    (run,) = opened(text)["document"]["runs"]

    def detour(budget):
        cells = [[budget if cell == "12" else cell for cell in row] for row in cells_of(cafe)]
        return opened(text, lessons={"detour": {"id": 1, "run": run, "cells": cells}})["detour"]

    cafe = EXAMPLES["cafe"].market
    assert "Juice 12 → 20" in detour("20")["moved"]
    assert "Dev" in detour("-1")["fault"]


@pytest.mark.parametrize(
    "line",
    [
        "<script>alert(1)</script> <img src=x onerror=alert(1)>",
        "[a](javascript:alert(1)) <javascript:alert(1)> [b](data:text/html,x)",
        "![a picture](https://example.org/a.png)",
        r"$\text{<img src=x onerror=alert(1)>}$ $\text{&lt;b&gt;}$",
        r"$\href{javascript:alert(1)}{x}$ $\style{position:fixed}{x}$ $\class{problem}{x}$",
        r'$\color{red" onclick="alert(1)}{x}$ $\hspace{1em" onclick="x}$ $\unicode{3C}b$',
        "$" + "{1" * 600 + "}" * 600 + "$",
        "@scene <img src=x onerror=alert(1)>",
        '@market basic\nbuyer,budget,"<img src=x>"\n<b>,1,1\n\n@table market',
    ],
    ids=lambda line: line[:30],
)
def test_an_opened_lesson_runs_no_script_and_calls_no_host(line):
    document = opened(f"# T\n{line}\n")["document"]
    pieces = [part.get("html", "") for part in document["parts"]]
    pieces += [scene["heading"] + scene["html"] for scene in document["scenes"]]
    plain = {"h1", "p", "span", "code", "table", "thead", "tbody", "tr", "th", "td"}
    for tag, attributes in Tags("".join(pieces)).found:
        assert tag in plain or re.fullmatch("math|m[ion]|mrow|mtext|mstyle|mspace", tag)
        assert not {"href", "src", "onclick", "onerror"} & set(attributes)
        assert attributes.get("style", "text-align").startswith("text-align")
        assert attributes.get("class") in {None, "math inline", "bad-maths"}


def test_an_opened_lesson_reads_no_file_and_has_limits(monkeypatch):
    def problem(text):
        return opened(text)["problem"]

    assert "reads no other file" in problem(f'@use "{DATA / "picnic.csv"}" basic')
    runs = "".join(f"@market basic\nbuyer,budget,Tea\nAda,{k},1\n\n" for k in range(1, 42))
    assert problem(runs).startswith("theirs.md, line 161: A lesson that is opened or kept here")
    assert "40 runs" in problem(runs)
    assert "300 texts" in problem("@scene\n" * 301)
    assert "5,000 steps" in problem(use_lines(carousel(10**9), "scaling"))
    assert "400,000 characters" in problem("@use staircase basic\n" + "@table market\n" * 900)
    asks = "".join(f"@choose thawed#{k}\nWhy?\n- [x] a | b\n- [ ] c | d\n\n" for k in range(1, 9))
    monkeypatch.setattr("fisher_core.teaching.lessons.limits.MOST_PICTURES", 300)
    assert "300 pictures" in problem(f"@use carousel scaling\n{asks}")
    assert "may have 200,000" in problem("a" * 200_001)
    with pytest.raises(MarketError, match=r"long\.md has 200,003 characters"):
        as_lesson("long.md", b"# " + b"a" * 200_001)


def test_a_market_in_markdown_is_no_lesson():
    assert as_lesson("m.md", (DATA / "tables" / "corner-label.md").read_bytes()) is None
    assert as_lesson("m.csv", b"@use cafe basic") is None


def added(address, label, on="", kept=None):
    ask = {"page": on, "address": address, "dialog": "share", "url": "/", "kept": kept or {}}
    buttons = [one for block in part_of("dialog", ask)["blocks"] for one in block.get("blocks", [])]
    (order,) = next(button for button in buttons if button.get("label") == label)["orders"]
    return order["value"]


def test_add_to_lecture_keeps_the_picture_and_any_market():
    names = ["@show {{x}}", 'a|"b", $c$']
    market = Market([3, "7/3"], [[4, 1], [2, 2]], ["1/2", 3], names, ["# Tea", "log"], "# Mine")
    link = {"market": encode_link(market), "algorithm": "basic"}
    text = added(link | {"step": "2", "view": "table"}, "Add to lecture")
    text = added(
        link | {"step": "2", "inner": "0", "path": "1"}, "Add to lecture", "", {"lecture": text}
    )
    what_if = link | {"tab": "what-if", "vary": "utility-2-2"}
    text = added(what_if, "Add to lecture: false report chart", kept={"lecture": text})
    text = added({"example": "cafe"}, "Add to lecture: cost chart", "compare", {"lecture": text})
    step, path, lie, cost = (part for part in read(text) if isinstance(part, Exhibit | Chart))
    assert (step.recording.market, step.recording.market.title) == (market, "# Mine")
    assert (step.stops, step.view, path.stops) == (((2, None, None),), "table", ((2, 0, 1),))
    assert (lie.name, lie.vary, lie.recording.market) == ("false-report", "utility-2-2", market)
    assert (cost.name, cost.recording.market.title) == ("cost", "Café")
    assert len(page(MINE, kept={"lecture": text})["document"]["scenes"]) == 4
    text = added({}, "Add to lecture: staircase chart", "compare", {"lecture": text})
    first, *_, last = outline_of(text).items
    assert first.line.startswith("Tight set: ")
    assert (last.line, last.about) == ("Phases on the staircase", "staircase chart")


def test_the_scenes_of_a_lecture_mean_the_same_in_any_order():
    def meaning(outline):
        def told(part):
            shown = part.exhibit if isinstance(part, Ask | Choice) else part
            run = getattr(shown, "recording", None)
            if isinstance(part, Chart) and part.name in {
                "routes",
                "pipes",
                "staircase",
                "carousel",
            }:
                return part.name
            words = part.strip() if isinstance(part, str) else getattr(part, "prompt", "")
            return repr(
                (words, run and (run.market.title, run.algorithm), getattr(shown, "stops", 0))
            )

        parts = read(outline.text if isinstance(outline, Outline) else outline)
        words = (part for part in parts if not isinstance(part, str) or part.strip())
        return sorted(told(part) for part in words if not isinstance(part, str) or "# " not in part)

    lying = "@scene\n@use misreport basic\n@report Ada Cheese 6\n@scene\n{{worth Ada}}\n"
    inline = "@scene\n@market basic\nbuyer,budget,Tea\nAda,3,1\n\n@scene\n{{price Tea}}\n"
    text = served(None)["lecture"].path.read_text(encoding="utf-8") + lying + inline
    title, (opening, *items) = outline_of(text)
    random.Random(1).shuffle(items)
    shuffled = Outline(title, (opening, *items))
    assert outline_of(shuffled.text) == shuffled
    assert set(meaning(shuffled)) >= set(meaning(text))


@pytest.mark.parametrize("stored", [3, [], {"text": 1}])
def test_a_stored_lecture_that_makes_no_sense_counts_as_none(stored):
    kept = {"lecture": stored, "opened lesson": stored}
    assert page(MINE, kept=kept)["outline"]["items"] == []
    assert "Open its file again" in page(OPENED, kept=kept)["problem"]
