import shutil

import pytest

from fisher_core import MarketError
from fisher_core.teaching.lessons.reader import Exhibit, lesson_files, read_lesson
from fisher_core.teaching.practice.questions import Answer, MultipleChoice
from fisher_core.views.scene import build_scene
from tests.markets import DATA

FILES = lesson_files()
LESSONS = [name for name in FILES if name != "glossary"]


def prose(name):
    parts = read_lesson(FILES[name]).parts
    return " ".join("".join(part for part in parts if isinstance(part, str)).split())


def exhibits(name):
    return [part for part in read_lesson(FILES[name]).parts if isinstance(part, Exhibit)]


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_a_player_one_question_and_no_blank_left(name):
    shown = exhibits(name)
    assert [bool(part.question) for part in shown] == [False] * (len(shown) - 1) + [True]
    assert len(shown) > 1
    assert "{{" not in prose(name)
    if isinstance(question := shown[-1].question, MultipleChoice):
        verdicts = [question.grade(Answer(choice=k)).right for k in range(len(question.choices))]
        assert sorted(verdicts) == [False, False, True]


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("market", "Wine costs 15 and Bread only 5."),
        ("bang-per-buck", "Ada gets 2/5 per coin from Wine and only 1/3 from Olives."),
        ("flows", "$M - f = 281/8$"),
        ("freezing", "Then Bread costs 2, which is all that Cleo has."),
        ("thawing", "At $x = 2$, Ben starts to want Bread."),
        ("epsilon", "takes 38 phases"),
        ("epsilon", "Cheese is tight, and Olives froze too, although Eli still has 3 left."),
        ("repair", r"the phase gains 1, although $\varepsilon = 1.1$"),
    ],
)
def test_the_filled_in_numbers_are_the_known_ones(name, sentence):
    assert sentence in prose(name)


def test_what_the_lessons_say_in_words_is_true_of_the_runs():
    def kinds_after(name, count):
        recording, step, *_ = exhibits(name)[0]
        return [event.kind for event in recording.events[step + 1 : step + 1 + count]]

    assert kinds_after("freezing", 2) == ["prices_raised", "tight_set_frozen"]
    assert kinds_after("thawing", 3) == ["prices_raised", "equality_edge_added", "thawed"]
    recording, step, *_ = exhibits("flows")[0]
    assert not build_scene(recording).frames[step].picture.cut_goods  # the cut is at s
    recording, step, *_ = exhibits("epsilon")[-1]
    assert len(recording.events[step].state.frozen_goods) == 4
    recording, step, *_ = exhibits("repair")[0]
    assert not recording.events[step].goods
    recording, step, *_ = exhibits("repair")[-1]
    assert recording.events[step + 1].restored == ((0, 0),)


def test_a_teachers_lesson_can_use_a_market_beside_it(tmp_path):
    shutil.copy(DATA / "picnic.csv", tmp_path / "our class.csv")
    path = tmp_path / "mine.md"
    path.write_text(
        '# Mine\n@use "our class.csv" basic\nWine: {{price Wine}}\n@show thawed#2 table'
    )
    lesson = read_lesson(path)
    assert (lesson.title, lesson.parts[0]) == ("Mine", "# Mine\nWine: 15\n")
    assert lesson.parts[1][1:3] == (9, "table")
    assert list(lesson_files(tmp_path)) == ["mine", "glossary"]


def test_braces_in_maths_are_left_alone(tmp_path):
    path = tmp_path / "mine.md"
    path.write_text("@use picnic basic\n" + r"$\frac{{{money}}}{y^{{2}}}$")
    assert read_lesson(path).parts == [r"$\frac{36}{y^{{2}}}$" + "\n"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("@show thawed#9", 'no moment "thawed#9": the run has 2'),
        ("{{price Caviar}}", 'no "Caviar"'),
        ("{{colour}}", 'no fact "colour"'),
        ("@ask edge tight_set_frozen", "cannot be asked about tight_set_frozen; x and freeze can"),
        ("@choose started\nWhy?\n- [ ] a | b", "@choose needs"),
        ("@dance", "is not one of"),
        ("@use picnic quickest", "not one of basic"),
        ('{{price "Wine}}', "quotation mark"),
    ],
)
def test_a_fault_in_a_lesson_names_its_line(tmp_path, line, message):
    path = tmp_path / "mine.md"
    path.write_text(f"# Mine\n@use picnic basic\n{line}\n")
    with pytest.raises(MarketError, match=f"mine.md, line 3: .*{message}"):
        read_lesson(path)
