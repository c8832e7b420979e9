import csv
import io
import json
import os
import socket
import subprocess
import sys
from fractions import Fraction

import pytest

from fisher_core import Market, read_market, solve, steps
from fisher_core.cli import main
from fisher_core.formats import write_market
from fisher_core.teaching.examples import carousel
from fisher_core.views.results import result_csv
from tests.exports.reading import text_of
from tests.markets import AWKWARD_NAMES, DATA, ROOT, real_file, real_prices

PICNIC = str(DATA / "picnic.csv")


@pytest.fixture
def run(capsys):
    return lambda *words: (main([str(word) for word in words]), *capsys.readouterr())


def test_solve_prints_a_table(run):
    status, out, err = run("solve", PICNIC)
    assert (status, err) == (0, "")
    assert ["Wine", "15", "15"] in [line.split() for line in out.splitlines()]


def test_solve_prints_json(run):
    result = json.loads(run("solve", PICNIC, "--json", "--algorithm", "balanced")[1])
    assert result["prices"] == {"Bread": "5", "Cheese": "10", "Wine": "15", "Olives": "6"}
    assert result["allocation"]["Cleo"] == {"Bread": "2/5"}


@pytest.mark.parametrize(
    "name", ["course_bids.csv", "household_items_150.csv", "household_items.csv"]
)
def test_solve_gives_the_real_prices_with_a_notice_about_budgets(run, name):
    _, out, err = run("solve", real_file(name), "--json")
    assert {good: Fraction(p) for good, p in json.loads(out)["prices"].items()} == real_prices(name)
    assert "budget of 1" in err


def test_trace_prints_each_event_with_its_reason(run):
    lines = [json.loads(line) for line in run("trace", PICNIC)[1].splitlines()]
    assert [line["step"] for line in lines] == list(range(21))
    edge = lines[8]
    assert (edge["kind"], edge["buyer"], edge["good"]) == ("equality_edge_added", "Ada", "Cheese")
    assert (edge["race"]["edge"]["factor"], edge["race"]["tight"]["factor"]) == ("3/2", "3")
    assert (edge["surplus"], edge["frozen_goods"]) == ("15", ["Cheese", "Olives"])
    assert lines[2]["dropped"] == [["Cleo", "Olives"]]


def test_on_a_carousel_solve_ends_trace_warns_and_export_refuses(run, tmp_path):
    small, large = tmp_path / "small.json", tmp_path / "large.json"
    small.write_bytes(write_market(carousel(2500), "json"))
    large.write_bytes(write_market(carousel(10**40), "json"))
    assert run("solve", large) == run("solve", large, "--algorithm", "basic")
    status, out, err = run("trace", small)
    assert (status, err.count("unusually long")) == (0, 1)
    assert out.count("\n") == len(list(steps(carousel(2500))))
    status, _, err = run("export", large, "-o", tmp_path / "run.html")
    assert status == 2 and "goes round and round" in err and "Try Balanced flows" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "no-such.csv"], "no-such.csv"),
        (["export", PICNIC, "-o", "x.doc"], ".pdf"),
        (["export", PICNIC, "-o", "x.png", "--step", "99"], "20"),
        (["export", PICNIC, "-o", "x.gif", "--step", "1"], "--step is for"),
        (["export", PICNIC, "-o", "x.png", "--worksheet"], "--worksheet needs"),
        (["export", PICNIC, "-o", "x.pdf", "--step", "1", "--worksheet"], "--step is for"),
        (["export", PICNIC, "-o", "x.pdf", "--step", "1", "--phases-only"], "without --step"),
        (["export", "no-such.csv", "-o", "x.png", "--view", "pie"], "network"),
        (["solve", PICNIC, "--ignore", "Beer"], "Beer"),
        (["app", "--port", "70000"], "between 1 and 65535"),
        (["app", "--lessons", "nowhere"], "no .md files"),
    ],
)
def test_bad_input_is_one_message_and_status_2(run, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    status, out, err = run(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert not list(tmp_path.iterdir())


def test_a_port_in_use_is_refused(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = run("app", "--port", taken.getsockname()[1])
    assert status == 2
    assert "cannot listen" in err


def test_an_ambiguous_number_names_the_flag_that_settles_it(run, tmp_path):
    path = tmp_path / "m.csv"
    path.write_text("buyer\tbudget\tTea\nAda\t1,234\t1\n")
    assert "--decimal" in run("solve", path)[2]
    assert json.loads(run("solve", path, "--decimal", ",", "--json")[1])["prices"] == {
        "Tea": "617/500"
    }


def test_prices_with_thousands_of_digits_print(run, tmp_path):
    big, size = 10**900 + 1, 7
    chain = [[{i: big, i + 1: big + 2}.get(j, 0) for j in range(size + 1)] for i in range(size)]
    path = tmp_path / "chain.json"
    path.write_bytes(write_market(Market([1] * size, chain), "json"))
    for words in (["solve"], ["solve", "--json"], ["trace"]):
        status, out, _ = run(words[0], path, *words[1:])
        assert status == 0
        assert max(map(len, out.split())) > 10_000


def test_names_stay_text_in_the_terminal_and_in_a_spreadsheet(run, tmp_path):
    market = Market([1], [[1] * 6], buyers=["@me"], goods=[*AWKWARD_NAMES, "a\x1b[2J"])
    path = tmp_path / "m.json"
    path.write_bytes(write_market(market, "json"))
    out = run("solve", path)[1]
    assert all(name in out for name in AWKWARD_NAMES)
    assert "\x1b" not in out
    rows = list(csv.reader(io.StringIO(result_csv(market, solve(market)).decode("utf-8-sig"))))
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "@"))]
    assert Fraction(rows[1][3]) == Fraction(1, 6)


def test_export_chooses_by_extension_and_writes_the_answer_key_apart(run, tmp_path):
    run("export", PICNIC, "-o", tmp_path / "run.html", "--step", 3)
    run("export", PICNIC, "-o", tmp_path / "sheet.pdf", "--worksheet")
    assert sorted(p.name for p in tmp_path.iterdir()) == [
        "run.html",
        "sheet-answers.pdf",
        "sheet.pdf",
    ]
    assert 'id="player" data-step="3"' in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_solving_loads_no_plotting_library_and_no_streamlit():
    script = (
        "import sys; from fisher_core.cli import main; main(['solve', '-', '--json']);"
        "print({'streamlit', 'matplotlib', 'plotly'} & sys.modules.keys())"
    )
    table = write_market(read_market(PICNIC), "csv")
    done = subprocess.run(
        [sys.executable, "-c", script], input=table, cwd=ROOT, capture_output=True
    )
    assert b'"Wine": "15"' in done.stdout
    assert done.stdout.splitlines()[-1] == b"set()"


posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs a shell and /dev/full")


@posix_only
@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("solve $FILE >/dev/full", 2, "no space left on device"),
        ("trace $FILE >/dev/full", 2, "no space left on device"),
        ("--help >/dev/full", 2, "no space left on device"),
        ("trace $FILE >&-", 2, "standard output is closed"),
        ("solve - <&-", 2, "standard input is closed"),
        ("trace $FILE | true", 0, ""),
        ("solve no-such.csv 2>&-", 2, ""),
        ("solve no-such.csv 2>/dev/full", 2, ""),
        ("export $FILE -o $OUT >&- 2>&-", 0, ""),
    ],
)
def test_a_broken_stream_is_one_message_at_most(tmp_path, line, status, message):
    names = {"PYTHON": sys.executable, "FILE": PICNIC, "OUT": str(tmp_path / "run.html")}
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", f'set -f; IFS=; "$PYTHON" -m fisher_core {line}'],
        cwd=ROOT,
        env=os.environ | names | {"PYTHONUNBUFFERED": ""},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", bool(message))
    assert message in done.stderr


@posix_only
@pytest.mark.parametrize("library", ["gmpy2", "numpy", "networkx"])
def test_ctrl_c_while_a_library_loads_is_silent(library):
    script = f"""if True:
        import runpy, signal, sys
        class Interrupter:
            def find_spec(name, *_):
                if name == {library!r}:
                    signal.raise_signal(signal.SIGINT)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.meta_path.insert(0, Interrupter)
        runpy.run_module("fisher_core", run_name="__main__")
    """
    command = [sys.executable, "-c", script, "solve", PICNIC]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (130, b"", b"")


def test_export_refuses_its_target_before_it_reads_the_market(run, tmp_path):
    assert "folder" in run("export", "no-such.csv", "-o", tmp_path / "missing" / "x.gif")[2]
    answers = tmp_path / "sheet-answers.pdf"
    answers.write_text("mine")
    answers.chmod(0o444)
    status, _, err = run("export", PICNIC, "-o", tmp_path / "sheet.pdf", "--worksheet")
    assert (status, answers.read_text(), list(tmp_path.iterdir())) == (2, "mine", [answers])
    assert "read-only" in err


@pytest.mark.parametrize(
    ("flags", "shown", "absent"),
    [
        ("", "Active prices rise × 1.5", "utility ÷ price"),
        ("--fractions", "Active prices rise × 3/2", "× 1.5"),
        ("--view table", "utility ÷ price", "Money left"),
        ("--no-words", "Olives", "Active prices rise"),
        ("--max-flow 1", "max-flow 1 of 1", "Path 1"),
        ("--max-flow 1 --part 2", "Path 1: sell 6", "max-flow 1 of 1"),
    ],
)
def test_one_step_is_exported_as_one_page_in_the_look_asked_for(
    run, tmp_path, flags, shown, absent
):
    pypdf = pytest.importorskip("pypdf")
    run("export", PICNIC, "-o", tmp_path / "step.pdf", "--step", 7, *flags.split())
    (page,) = pypdf.PdfReader(tmp_path / "step.pdf").pages
    assert shown in text_of(page)
    assert absent not in text_of(page)


def test_flags_correct_how_a_table_is_read(run, tmp_path):
    path = tmp_path / "survey.csv"
    path.write_text(
        "seat,who,chips,age,Tea,Total\n"
        "1,Ada,6,20,1,0\n2,Ben,8,21,0,1\n3,Test,50,99,7,7\n4,Trial,50,99,7,7\n,on hand,,,2,4\n"
    )
    flags = ["--name-column", "who", "--budget-column", 3, "--supply-row", "on hand"]
    flags += ["--ignore", "seat", "--ignore", "age", "--good-column", "Total"]
    flags += ["--ignore-row", "Test", "--ignore-row", 5]
    result = json.loads(run("solve", path, "--json", *flags)[1])
    assert result["prices"] == {"Tea": "3", "Total": "2"}
    assert result["allocation"] == {"Ada": {"Tea": "2"}, "Ben": {"Total": "4"}}
