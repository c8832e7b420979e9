import io
import re

import openpyxl
import pytest

from fisher_core import MarketError
from fisher_core.cli import main
from fisher_core.homework.roster import read_roster

BOTH = ["Zoë Lee", "Ben van Dyk"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Zoë Lee\nBen van Dyk\n", BOTH),
        ("Zoë Lee\r\n\r\nBen van Dyk", BOTH),
        ("Name\nZoë Lee\nBen van Dyk", BOTH),
        ("Class list 2026\nID;Full name\n1;Zoë Lee\n2;Ben van Dyk", BOTH),
        ("1\tZoë Lee\tz@x.org\n2\tBen van Dyk\tb@x.org", BOTH),
        ('"First name","Last name","Email address"\nZoë,Lee,z@x.org\nBen,van Dyk,b@x.org', BOTH),
        ("Nachname;Vorname\nLee;Zoë\nvan Dyk;Ben", BOTH),
        ("Name,Surname\nZoë,Lee\nBen,van Dyk", BOTH),
        ("Lee, Zoë\nLee, Zoë", ["Lee, Zoë"] * 2),
        ('Student,ID\n    Points Possible,\n"Lee, Zoë",7\n"Student, Test",8', ["Lee, Zoë"]),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_roster_is_read_as_people_save_it(text, names, encoding):
    assert read_roster(text.encode(encoding)) == names


def test_a_roster_may_be_a_workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["ID", "Surname", "First name"], [4, "Lee", "Zoë"], [5, "van Dyk", "Ben"]]:
        book.active.append(row)
    book.save(file)
    assert read_roster(file.getvalue()) == BOTH


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"Name\n", "no names"), (b"Ada\nb@x.org", "Row 2 of the roster has no name")],
)
def test_a_roster_without_names_is_refused(data, cause):
    with pytest.raises(MarketError, match=cause):
        read_roster(data)


def test_a_fresh_seed_is_printed_and_makes_the_bank_again(tmp_path, capsys):
    assert main(["homework", "--count", "1", "-o", str(tmp_path / "a.xml")]) == 0
    seed = re.search(r"--seed (\d+)", capsys.readouterr().err)[1]
    assert main(["homework", "--count", "1", "--seed", seed, "-o", str(tmp_path / "b.xml")]) == 0
    assert (tmp_path / "a.xml").read_bytes() == (tmp_path / "b.xml").read_bytes()


def test_a_roster_sets_the_count_and_the_keys_go_beside_the_sheets(tmp_path):
    (roster := tmp_path / "class.txt").write_text("Ada\nBen\n")
    assert main(["homework", "--roster", str(roster), "-o", str(tmp_path / "week.pdf")]) == 0
    rows = (tmp_path / "week-keys.csv").read_text("utf-8-sig").splitlines()
    assert [row.split(",")[:2] for row in rows] == [
        ["Student", "Sheet"],
        ["Ada", "1"],
        ["Ben", "2"],
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--count 501 -o a.xml", "The medium level has 1 to 500 variants, not 501."),
        ("--count 0 -o a.xml", "not 0."),
        ("--count 101 --level easy -o a.zip", "The easy level has 1 to 100 variants"),
        ("--seed -1 -o a.xml", "The seed must be"),
        ("-o a.docx", ".xml (Moodle)"),
        ("--count 1 --roster class.txt -o a.pdf", "The roster has 2 students"),
        ("--roster none.txt -o a.pdf", "does not exist"),
    ],
)
def test_what_cannot_be_made_is_refused_with_no_file(
    arguments, cause, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.txt").write_text("Ada\nBen\n")
    assert main(["homework", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["class.txt"]
