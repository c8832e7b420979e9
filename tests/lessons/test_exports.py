"""A lesson as slides, and a chart as a figure, from the command line."""

import io

import numpy as np
import pytest
from PIL import Image

from fisher_core.answers.charts import CHARTS, chart_named
from fisher_core.cli import main
from fisher_core.figures.canvas import Canvas
from fisher_core.figures.lesson_text import Setting, fitted
from fisher_core.figures.plots import chart_file
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.lessons.course import LECTURE, lesson_files
from fisher_core.teaching.lessons.prose import blocks_of
from fisher_core.teaching.lessons.reader import read_lesson
from fisher_core.views.plotting import figure, line
from tests.markets import DATA

LESSON = r"""# Tea & <toast>
For $u_{ij} \le 2$, and $\nosuch{command}$.
@use cafe basic
@scene Rising
@show started..prices_raised
@ask x tight_set_frozen#2
@choose
Which is dearest?
- [ ] Tea | It costs {{price Tea}}.
- [x] Cake | It costs {{price Cake}}.

@scene The end
@table market
@chart prices
"""


def texts(data):
    return [
        " ".join(page.extract_text().split())
        for page in pytest.importorskip("pypdf").PdfReader(io.BytesIO(data)).pages
    ]


@pytest.fixture
def lesson(tmp_path):
    (tmp_path / "mine.md").write_text(LESSON, encoding="utf-8")
    return tmp_path / "mine.md"


def test_slides_have_a_page_for_each_press_and_each_question_before_its_answer(lesson):
    assert not main(["export", str(lesson), "-o", str(lesson.with_suffix(".pdf"))])
    pages = texts(lesson.with_suffix(".pdf").read_bytes())
    title, start, rise, asked, solved, choice, chosen, table, chart = pages
    assert "Tea & <toast>" in title
    assert r"\nosuch{command}" in title
    assert "u_{ij}" not in title
    assert "Café · Basic" in start
    assert "× 8" in rise
    for question, answer, prompt, solution in [
        (asked, solved, "At what x", "x = 2"),
        (choice, chosen, "Which is dearest?", "It costs 15."),
    ]:
        assert (prompt in question, prompt in answer) == (True, True)
        assert (solution in question, solution in answer) == (False, True)
    assert "Cleo 15 1 0 5 2" in table
    assert "Price per unit" in chart


@pytest.mark.parametrize("path", [LECTURE, *lesson_files().values()], ids=lambda path: path.stem)
def test_slides_can_set_every_formula_of_the_course(path, monkeypatch):
    written = []
    monkeypatch.setattr(Canvas, "text", lambda _, x, y, text, *size, **look: written.append(text))
    blocks = blocks_of("".join(part for part in read_lesson(path).parts if isinstance(part, str)))
    setting = Setting(20, 1100).add(blocks)
    setting.draw(Canvas(1100, setting.height))
    assert len(written) > 20
    assert not setting.overflows
    assert [text for text in written if set(text) & set("\\_^{}")] == []


def test_a_wide_table_is_set_smaller_until_it_fits():
    blocks = blocks_of("|" + " 123456 |" * 14 + "\n|" + " --: |" * 14)
    assert Setting(34, 1100).add(blocks).overflows
    assert not fitted(lambda size: Setting(size, 1100).add(blocks), 34, 500).overflows


@pytest.mark.parametrize("name", [name for name in CHARTS if "experiment" not in name])
def test_every_chart_is_a_figure_with_its_axes_and_legend(name):
    _, spec = chart_named(name, EXAMPLES["two-by-two"].market, "balanced")
    (text,) = texts(chart_file(spec, "pdf"))
    assert spec["layout"]["xaxis"]["title"]["text"] in text
    assert spec["data"][-1]["name"] in text


@pytest.mark.parametrize(("log", "share"), [(False, 0.1), (True, 0.5)])
def test_a_point_stands_at_its_value(log, share):
    dots = line("", [0, 1, 2], [1, 10, 100], 0) | {"mode": "markers", "showlegend": False}
    spec = figure([dots | {"marker": {"color": "#ff0000"}}], "x", "y", log)
    image = Image.open(io.BytesIO(chart_file(spec, "png")))
    red = np.argwhere((np.asarray(image) == (255, 0, 0)).all(axis=2).T)  # from left to right
    low, middle, high = (red[k * len(red) // 6][1] for k in (1, 3, 5))
    assert (low - middle) / (low - high) == pytest.approx(share, abs=0.025)


def test_a_chart_is_exported_by_name(tmp_path):
    out = tmp_path / "budget.svg"
    chart = ["--chart", "what-if-prices", "--vary", "budget-2"]
    assert not main(["export", str(DATA / "picnic.csv"), "-o", str(out), *chart])
    assert "Ben's budget" in out.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("is_lesson", "flags", "message"),
    [
        (True, "-o x.gif", "A lesson exports as slides"),
        (True, "-o x.pdf --step 0", "--step is not for a lesson"),
        (False, "-o x.html --chart prices", "ends in .pdf, .svg or .png"),
        (False, "-o x.pdf --chart pie", 'no chart "pie"'),
        (False, "-o x.pdf --log", "give --chart too"),
    ],
)
def test_what_does_not_fit_is_refused(lesson, capsys, monkeypatch, is_lesson, flags, message):
    monkeypatch.chdir(lesson.parent)
    assert main(["export", str(lesson if is_lesson else DATA / "picnic.csv"), *flags.split()])
    assert message in capsys.readouterr().err
    assert list(lesson.parent.iterdir()) == [lesson]
