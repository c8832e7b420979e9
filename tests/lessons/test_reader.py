"""The format of lesson files, as docs/lessons.md gives it, and as it was released."""

import hashlib
import json
import re
import shutil

import pytest

from fisher_core import MarketError
from fisher_core.teaching.lessons.course import contents, lesson_files
from fisher_core.teaching.lessons.parts import Ask, Choice, Exhibit
from fisher_core.teaching.lessons.reader import read_lesson
from fisher_core.teaching.words import as_markdown
from tests.markets import DATA, ROOT

RELEASED = DATA / "lessons-768b907"
AS_RELEASED = json.loads((RELEASED / "as-released.json").read_text(encoding="utf-8"))
"""What the released reader made of those files: filled-in lines, players and questions."""

QUESTION = "@choose\nWhy?\n- [x] a | b\n- [ ] c | d\n\n"


@pytest.fixture
def lesson(tmp_path):
    def read(text, **options):
        path = tmp_path / "mine.md"
        path.write_text(text, encoding="utf-8")
        return read_lesson(path, **options)

    return read


@pytest.mark.parametrize("name", AS_RELEASED)
def test_a_copy_of_a_released_lesson_reads_as_it_did(name):
    path, rows = lesson_files(RELEASED)[name], []
    source = path.read_text(encoding="utf-8").splitlines()
    for part in read_lesson(path, fractions=True).parts:
        if isinstance(part, str):
            rows += [line for line in part.splitlines() if line not in source]
            continue
        shown = getattr(part, "exhibit", part)
        rows.append(f"player {shown.recording.algorithm} {shown.step} {shown.view}")
        if isinstance(part, Choice):
            rows += [part.prompt, *[f"{' x'[r]} {text} | {why}" for text, r, why in part.options]]
        elif isinstance(part, Ask):
            rows.append(f"predict step {shown.question.about}")
    assert rows == AS_RELEASED[name]


def test_released_addresses_lead_to_the_same_topics_in_the_same_order():
    assert list(lesson_files(RELEASED)) == list(AS_RELEASED)
    assert [name for name in lesson_files() if name in AS_RELEASED] == list(AS_RELEASED)


def test_the_examples_in_the_manual_are_lessons(lesson):
    manual = (ROOT / "docs" / "lessons.md").read_text(encoding="utf-8")
    examples = re.findall(r"```markdown\n(.*?)```", manual, re.DOTALL)
    assert len(examples) == 2
    for example in examples:
        assert any(isinstance(part, Exhibit) for part in lesson(example).parts)


def test_a_teachers_lesson_can_use_a_market_beside_it(tmp_path, lesson):
    shutil.copy(DATA / "picnic.csv", tmp_path / "our class.csv")
    read = lesson('# Mine\n@use "our class.csv" basic\nWine: {{price Wine}}\n@show thawed#2 table')
    assert (read.title, read.parts[0]) == ("Mine", "# Mine\nWine: 15\n")
    assert read.parts[1][1:3] == (9, "table")
    assert list(lesson_files(tmp_path)) == ["mine", "glossary"]


@pytest.mark.parametrize(
    ("line", "decimals", "fractions"),
    [
        (r"$\frac{{{money}}}{y^{{2}}}$", r"$\frac{36}{y^{{2}}}$", None),
        ("{{budget Ada - budget Cleo - 1 + budget Ben / 4 * 2}}", "13", None),
        ("$r = {{bang Ada Olives}}$", "$r ≈ 0.3333$", "$r = 1/3$"),
        ("r={{bang Ada Wine}}", "r=0.4", "r=2/5"),
        ("{{bang Ada Olives exactly}}", "1/3", None),
        ("{{amount Ben Wine}} {{worth Ada Ben}}", "0.8 4.8", "4/5 24/5"),
        ("{{n}} {{delta}} {{ceiling at started}}", "4 5184 ≈65.21", None),
        ("{{x + flow + cost at tight_set_frozen/2}}", "30", None),
        ("{{left Dev + left Cleo at tight_set_frozen/2/2}}", "6", None),
    ],
)
def test_facts_are_filled_in_either_style(lesson, line, decimals, fractions):
    assert lesson(f"@use picnic basic\n{line}").parts == [f"{decimals}\n"]
    exact = lesson(f"@use picnic basic\n{line}", fractions=True)
    assert exact.parts == [f"{fractions or decimals}\n"]


def test_a_moment_can_lie_inside_a_step(lesson):
    shown = lesson("@use picnic basic\n@show tight_set_frozen/last\n@show started/1/2 graph").parts
    places = [(one.step, one.inner, one.path, one.view) for one in shown]
    assert places == [(2, 2, None, "network"), (0, 0, 1, "graph")]


def test_names_in_a_market_of_the_lesson_stay_text(lesson):
    market = "@market basic\nbuyer,budget,a|b,+\n*Al*,3,1,2\nsupply,,2,1\n\n"
    (text,) = lesson(market + "{{price +}}\n@table market", quote_name=as_markdown).parts
    assert text.split("\n") == [
        "",
        "1.5",
        "",
        r"| Buyer | Budget | a\|b | \+ |",
        "| :-- | --: | --: | --: |",
        r"| \*Al\* | 3 | 1 | 2 |",
        "| Supply |  | 2 | 1 |",
        "",
        "",
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("@show thawed#9", 'no moment "thawed#9": the run has 2'),
        ("@show tight_set_frozen/4", "max-flows of that step end at 3"),
        ("@show tight_set_frozen/3/9", "has 4 parts"),
        ("@show started sideways", r"not of the form @show MOMENT\[..MOMENT"),
        ("{{price Caviar}}", 'no "Caviar"'),
        ("{{price Wine at tight_set_frozen/3}}", "no fact .* inside a max-flow"),
        ("{{colour}}", 'no fact "colour"'),
        ("{{staircase basic 30}}", "no fact"),
        ("{{money / surplus}}", '"surplus" is 0'),
        ("{{goods + 1 at thawed}}", "needs an exact number on each side"),
        ("@ask edge tight_set_frozen", "cannot be asked about tight_set_frozen; x and freeze can"),
        ("@choose started\nWhy?\n- [ ] a | b", "@choose needs"),
        ("@table chairs", "not of the form @table market"),
        ("@report Ada Wine lots", "lots"),
        ("@market basic\nbuyer,budget,Tea\nAda,3,much", "much"),
        ("@show thawed..started", "ends before it starts"),
        ("@show started..thawed/1", "is no stretch"),
        ("@show started/1..thawed/1", "is no stretch"),
        ("@choose started..thawed", "not of the form @choose"),
        ("@chart prices upside down", "not of the form @chart"),
        ("@chart what-if-prices budget Zoe", 'no "Zoe"'),
        ("@scene {{colour}}", 'no fact "colour"'),
        ("{{money" + " + 1" * 2000 + "}}", "at most 80 words"),
        ("@dance", "is not one of"),
        ("@use picnic quickest", "not one of basic"),
        ('{{price "Wine}}', "quotation mark"),
    ],
    ids=lambda value: value[:40],
)
def test_a_fault_in_a_lesson_names_its_line(lesson, line, message):
    with pytest.raises(MarketError, match=f"mine.md, line 3: .*{message}"):
        lesson(f"# Mine\n@use picnic basic\n{line}\n")


def test_a_fault_in_an_option_names_the_options_line(lesson):
    with pytest.raises(MarketError, match="line 4: There is no fact"):
        lesson("@use picnic basic\n@choose\nWhy?\n- [x] {{colour}} | b\n- [ ] c | d")


def test_lessons_go_by_number_and_none_hides_another(tmp_path):
    for name in ["10-end", "9-recap", "2-recap", "extra"]:
        (tmp_path / f"{name}.md").touch()
    (tmp_path / "folder.md").mkdir()
    assert list(contents(tmp_path)) == ["2-recap", "recap", "end", "extra", "folder", "glossary"]


def test_a_questions_key_outlasts_an_edit_to_the_lesson_but_not_to_the_question(tmp_path):
    def keys(text):
        (tmp_path / "mine.md").write_text(text)
        return contents(tmp_path)["mine"].questions

    first, second = keys(QUESTION * 2)
    assert first == hashlib.sha256(b"@choose Why?").hexdigest()[:6] != second  # as released
    assert keys("New words.\n@scene\n" + QUESTION * 2) == (first, second)
    assert second not in keys(QUESTION + QUESTION.replace("Why", "How"))


@pytest.mark.parametrize(
    ("stretch", "stops"),
    [
        ("started..tight_set_frozen", [(0, None, None), (1, None, None), (2, None, None)]),
        ("tight_set_frozen/2..tight_set_frozen/3", [(2, 1, None), (2, 2, None)]),
        ("tight_set_frozen/1..last", [(2, 0, None), (2, 1, None), (2, 2, None)]),
        ("tight_set_frozen/3/2..3", [(2, 2, 1), (2, 2, 2)]),
        ("thawed#2..thawed#2", [(9, None, None)]),
    ],
)
def test_a_stretch_has_every_picture_between_its_ends(lesson, stretch, stops):
    (shown,) = lesson(f"@use picnic basic\n@show {stretch}").parts
    assert list(shown.stops) == stops


@pytest.mark.parametrize(
    ("words", "vary", "log"),
    [
        ("prices log", "", True),
        ("what-if-prices supply log", "supply-2", False),
        ("what-if-prices supply log log", "supply-2", True),
        ('false-report utility "Al B" Tea', "utility-1-1", False),
    ],
)
def test_a_chart_names_the_number_that_it_varies(lesson, words, vary, log):
    market = "@market basic\nbuyer,budget,Tea,log\nAl B,3,1,2\n\n"
    chart = lesson(f"{market}@chart {words}").parts[-1]
    assert (chart.vary, chart.log) == (vary, log)
