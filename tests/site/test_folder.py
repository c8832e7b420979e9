"""Building replaces and removes only what it wrote."""

import json
import zipfile
from io import BytesIO

import pytest

from fisher_core import MarketError
from fisher_core.site import folder as writing
from fisher_core.site.folder import RECORD, with_record, write_folder
from fisher_core.site.libraries import zipped

OLD = {"files/a.js": b"a", "old/b.js": b"b", "index.html": b"old"}
NEW = {"files/c.js": b"c", "index.html": b"new"}


def held(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_a_rebuild_removes_its_own_old_files_and_no_others(tmp_path):
    write_folder(tmp_path, OLD)
    theirs = {"CNAME": b"x", "files/notes.pdf": b"y"}
    for name, content in theirs.items():
        (tmp_path / name).write_bytes(content)
    assert write_folder(tmp_path, NEW) == []
    assert held(tmp_path) == NEW | theirs
    assert not (tmp_path / "old").exists()


def test_an_old_file_that_was_edited_stays(tmp_path):
    write_folder(tmp_path, OLD)
    (tmp_path / "old/b.js").write_bytes(b"mine")
    assert write_folder(tmp_path, NEW) == ["old/b.js"]
    assert held(tmp_path) == NEW | {"old/b.js": b"mine"}


@pytest.mark.parametrize("built", [False, True])
@pytest.mark.parametrize("name", ["index.html", RECORD])
def test_a_file_in_the_way_stops_the_build_before_it_writes(tmp_path, built, name):
    if built:
        write_folder(tmp_path, OLD)
    (tmp_path / name).write_bytes(b"my course page")
    before = held(tmp_path)
    with pytest.raises(MarketError, match=f"{name} is in the way"):
        write_folder(tmp_path, NEW)
    assert (held(tmp_path), (tmp_path / name).read_bytes()) == (before, b"my course page")


def test_nothing_outside_the_folder_is_touched(tmp_path):
    site, outside = tmp_path / "site", tmp_path / "a.js"
    outside.write_bytes(b"a")
    write_folder(site, OLD)
    record = json.loads((site / RECORD).read_text())
    record["fisher-market"]["../a.js"] = record["fisher-market"]["files/a.js"]
    (site / RECORD).write_text(json.dumps(record))
    write_folder(site, NEW)
    (site / "index.html").unlink()
    (site / "index.html").symlink_to(outside)
    with pytest.raises(MarketError, match="in the way"):
        write_folder(site, OLD)
    assert outside.read_bytes() == b"a"


def test_an_interrupted_build_leaves_the_old_site_and_can_be_run_again(tmp_path, monkeypatch):
    def put_until_full(path, content):
        if path.name == "index.html":
            raise OSError(28, "No space left on device", str(path))
        put(path, content)

    write_folder(tmp_path, OLD)
    put = writing._put
    with monkeypatch.context() as full, pytest.raises(MarketError, match=r"html: no space left"):
        full.setattr(writing, "_put", put_until_full)
        write_folder(tmp_path, NEW)
    assert held(tmp_path).items() >= OLD.items()
    write_folder(tmp_path, {"index.html": b"third"})
    assert held(tmp_path) == {"index.html": b"third"}


def test_an_unpacked_zip_can_be_built_into(tmp_path):
    zipfile.ZipFile(BytesIO(zipped(with_record(OLD)))).extractall(tmp_path)
    write_folder(tmp_path, NEW)
    assert held(tmp_path) == NEW


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "site").write_text("mine")
    with pytest.raises(MarketError, match=r"Cannot write .*site"):
        write_folder(tmp_path / "site", NEW)
