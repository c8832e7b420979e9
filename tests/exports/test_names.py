"""Names of any length and in any script."""

import random
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font

from fisher_core.exports.export import render
from fisher_core.figures.fonts import MISSING
from fisher_core.figures.text import fit_names, runs, shorten, width_of, wrap
from fisher_core.teaching.recording import record
from fisher_core.views.short_names import short_forms
from tests.exports.reading import pdf_pages, text_of, with_names
from tests.markets import AWKWARD_NAMES, ROOT

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def need_font_for(name):
    for file in findSystemFonts():
        try:
            if all(map(FT2Font(file).get_char_index, map(ord, name))):
                return
        except RuntimeError:
            continue
    pytest.skip(f"this machine has no font for {name}")


def first_slide(name):
    recording = record(with_names([name], ["Tea"]), "basic")
    return text_of(pdf_pages(recording, "pdf", phases_only=True)[0])


@pytest.mark.parametrize("kind", ["pdf", "worksheet", "answers"])
def test_markup_in_a_name_stays_text(kind):
    recording = record(with_names(AWKWARD_NAMES, [r"$\frac{$"]), "basic")
    text = text_of(*pdf_pages(recording, kind, phases_only=True))
    assert [name for name in [*AWKWARD_NAMES, r"$\frac{$"] if name not in text] == []


def test_markup_in_a_name_leaves_an_svg_well_formed():
    title = "--> <b>x</b> & ]]>"
    svg = render(record(with_names(AWKWARD_NAMES, ["-->"], title), "basic"), "svg")
    root = ElementTree.fromstring(svg)
    assert root.find("{*}title").text.startswith(title) and root.find(".//{*}b") is None


@pytest.mark.parametrize("name", ["王小明", "さくら", "김민준", "דנה", "محمد", "कमल", "Ελένη"])
def test_other_scripts_show_as_letters(name, caplog):
    need_font_for(name)
    text = first_slide(name)
    assert set(name) <= set(text) and MISSING not in text
    assert not caplog.records


def test_a_letter_that_no_font_has_is_a_box_and_no_warning(caplog):
    assert f"Ada{MISSING}" in first_slide("Ada\U000f0000")
    assert not caplog.records


def test_a_font_that_matplotlibs_cache_lacks_is_found():
    need_font_for("王")
    code = (
        "from matplotlib.font_manager import fontManager; fontManager.ttflist.clear();"
        "from fisher_core.figures.text import width_of; print(width_of('\\u738b', 10))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert (float(done.stdout), done.stderr) == (pytest.approx(10, abs=0.2), b"")


def test_a_right_to_left_name_keeps_its_place_in_a_sentence():
    assert runs("דנה כהן – לחם 2 (4 at price 3)") == ["דנה כהן", " – ", "לחם 2", " (4 at price 3)"]


def test_a_long_name_loses_its_middle():
    name = shorten("Introduction to Economics, Monday", 10, 100)
    assert name.startswith("Intro") and "…" in name and name.endswith("day")
    assert 85 < width_of(name, 10) <= 100


def test_a_shared_first_word_is_dropped_only_when_short_of_room():
    assert fit_names(["Buyer 1", "Buyer 20"], 10, 100) == ["Buyer 1", "Buyer 20"]
    assert fit_names(["Buyer 1", "Buyer 20"], 10, 25) == ["#1", "#20"]


def test_names_that_differ_only_in_the_middle_stay_apart():
    names = fit_names([f"{'a' * 40}{k}{'z' * 40}" for k in range(3)], 10, 80)
    assert len(set(names)) == 3 and all(width_of(name, 10) <= 80 for name in names)


def test_shortened_names_keep_the_place_where_they_differ():
    courses = ["Introduction to Microeconomics", "Introduction to Macroeconomics", "Law"]
    for room in range(40, 160, 10):
        micro, macro, law = fit_names(courses, 10, room)
        assert ("Mi" in micro, "Ma" in macro, law) == (True, True, "Law"), room


def test_no_short_form_stands_for_two_names():
    draw = random.Random(1)
    words = ["a", "ab", "Room", "Rooms", "east", "1", "11", "x" * 30, "é́", "👩‍🔬"]
    for _ in range(200):
        names = tuple({" ".join(draw.choices(words, k=draw.randint(1, 5))) for _ in range(8)})
        forms = [set(each) for each in short_forms(names)]
        cut = [form for each in forms for form in each if "…" in form]
        assert len(cut) == len(set(cut)), names


def test_a_word_too_long_for_a_line_is_broken():
    lines = wrap(f"See {'x' * 60} here", 10, 100)
    assert "".join(lines).count("x") == 60 and all(width_of(line, 10) <= 100 for line in lines)
