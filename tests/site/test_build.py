"""The site's files, checked without a browser."""

import json
import os
import subprocess
import sys
import zipfile
from io import BytesIO

import pytest

from fisher_core import Market, MarketError, read_market
from fisher_core.answers.config import TABS
from fisher_core.cli import main
from fisher_core.formats import write_market
from fisher_core.site import inside, ready, runtime
from fisher_core.site.build import site_zip
from fisher_core.site.own_lessons import packed_lessons
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import no_progress
from tests.markets import DATA, ROOT

TEA = Market([3, 1], [[1, 0], [1, 1]], None, ["Ada", "Ben"], ["Tea", "Cake"], "Tea")
LESSON = "# Tea\n\n@use {} basic\nIt costs $p_1$.\n\n@ask x tight_set_frozen#1\n"

WORKER = """if True:
    import json, sys
    sys.path.insert(0, ".")
    from fisher_core.answers.cache import shared
    shared.inline = True
    from fisher_core.site.inside import start
    answer = start(".")
    for ask in sys.stdin:
        parts = []
        answer(ask, parts.append, lambda: True)
        print(json.dumps([part for part in map(json.loads, parts) if part["kind"] != "progress"]))
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """With a market and lessons of its own, and no npm."""
    lessons = tmp_path_factory.mktemp("lessons")
    (lessons / "tea.md").write_text(LESSON.format("tea.xlsx"))
    (lessons / "tea.xlsx").write_bytes(write_market(TEA, "xlsx"))
    (lessons / "marks.csv").write_text("Ada,failed")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", "")
        patch.setattr(ready, "EXAMPLES", {"two-by-two": EXAMPLES["two-by-two"]})
        data, notice = site_zip(read_market(DATA / "picnic.csv"), lessons)
    assert runtime.CDN in notice
    return zipfile.ZipFile(BytesIO(data))


@pytest.fixture(scope="module")
def code(built, tmp_path_factory):
    (name,) = (name for name in built.namelist() if name.endswith(".zip"))
    zipfile.ZipFile(BytesIO(built.read(name))).extractall(folder := tmp_path_factory.mktemp("code"))
    return folder


def in_the_worker(code, asks):
    """As in a browser, there is nothing to import but the standard library and what was sent."""
    lines = "\n".join(json.dumps({"serial": 1, **ask}) for ask in asks)
    command = [sys.executable, "-I", "-S", "-B", "-c", WORKER]
    out = subprocess.check_output(command, cwd=code, input=lines, text=True)
    return list(map(json.loads, out.splitlines()))


def test_what_is_sent_answers_every_page_tab_and_dialog_and_agrees_with_the_ready_answers(
    built, code
):
    scripts = [built.read(name).decode() for name in built.namelist() if "/answer-" in name]
    made = [json.loads(json.loads(script.partition(" = ")[2][:-1])) for script in scripts]
    asks = [{"page": page, "address": {}} for page in ("", "practice", "lessons")]
    asks += [{"page": "lessons", "address": {"lesson": "tea"}}]
    others = [{"page": "", "address": {"tab": tab}} for tab in TABS]
    others += [{"page": "", "dialog": name} for name in ("open", "share", "random", "exercise")]
    others += [{"page": "compare"}]
    answers = in_the_worker(code, asks + others)
    assert [ask for ask, answer in zip(asks, answers, strict=False) if answer not in made] == []
    assert answers[0][0]["title"] == "picnic"
    for answer in answers[len(asks) :]:
        assert {"blocks", "dialog"} & {part["kind"] for part in answer}


def test_the_keys_that_are_called_idle_change_no_answer(code):
    values = {"example": "picnic", "algorithm": "balanced", "view": "table", "numbers": "fractions"}
    setup = inside.setup_in(code)
    for ask in ready.ready_asks(setup):
        page, address = ask["page"], ask["address"]
        if "example" in address:
            continue
        keys = ready.KEYS[ready.TAB if "tab" in address else page]
        busy = {key: values.get(key, "1") for key in keys.idle if key not in ("market", "large")}
        plain, other = (
            ready.parts_of({"page": page, "address": one, "serial": 1}, setup)
            for one in (address, address | busy)
        )
        assert plain[1:] == other[1:], ask


def test_only_the_lessons_and_their_markets_are_published(built, code):
    assert {path.name for path in (code / "lessons").iterdir()} == {"tea.md", "tea.xlsx"}
    assert read_market(code / "lessons" / "tea.xlsx") == TEA
    for name in built.namelist():
        assert str(ROOT).encode() not in built.read(name)
        assert not name.startswith(("_", ".")), "GitHub Pages would leave it out"
    licences = built.read("licences.txt").decode()
    assert "Mozilla Public License Version 2.0" in licences and "Plotly" in licences


def test_a_market_in_another_folder_is_brought_along(tmp_path):
    (tmp_path / "my tea.json").write_bytes(write_market(TEA, "json"))
    (lessons := tmp_path / "lessons").mkdir()
    (lessons / "tea.md").write_text(LESSON.format('"../my tea.json"'))
    files = packed_lessons(lessons, no_progress)
    assert read_market(files["market-0.json"]) == TEA
    assert b"@use market-0.json basic" in files["tea.md"]
    (lessons / "tea.md").write_text(LESSON.format("lost.csv"))
    with pytest.raises(MarketError, match=r"tea\.md, line 3: .*does not exist"):
        packed_lessons(lessons, no_progress)


@pytest.mark.parametrize(
    ("flag", "message"), [("--lessons", "no .md files"), ("--pyodide", "pyodide.mjs: no such file")]
)
def test_a_wrong_folder_is_refused_and_nothing_is_written(tmp_path, capsys, flag, message):
    assert main(["site", "-o", str(tmp_path / "site"), flag, str(tmp_path)]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.site
def test_an_installed_wheel_builds_the_same_site_outside_the_checkout(tmp_path):
    def site(cwd, folder, **environment):
        command = [sys.executable, "-m", "fisher_core", "site", "-o", tmp_path / folder]
        environment = os.environ | {"PATH": ""} | environment
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
        assert done.returncode == 0 and runtime.CDN in done.stderr, done.stderr
        return (tmp_path / folder / "site-files.json").read_text()

    python = [sys.executable, "-m"]
    subprocess.run(
        [*python, "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    installed, (wheel,) = tmp_path / "installed", tmp_path.glob("*.whl")
    install = ["pip", "install", "-q", "--no-deps", "--no-index", "--target", installed, wheel]
    subprocess.run([*python, *install], check=True)
    assert site(installed, "from wheel", PYTHONPATH=str(installed)) == site(ROOT, "from checkout")
