"""Choosing the kind of export, and writing it safely."""

import errno
import os
import stat
import subprocess
import sys

import pytest

from fisher_core import MarketError
from fisher_core.exports.export import (
    KINDS,
    check_target,
    kind_of,
    nearest_moment,
    render,
    write_file,
)
from tests.exports.reading import example
from tests.markets import ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.mark.parametrize("kind", ["html", "pdf", "svg", "png", "gif"])
def test_the_extension_chooses_the_kind_in_any_case(kind):
    assert kind_of(f"week.3/run.{kind}") == kind_of(f"RUN.{kind.upper()}") == kind


@pytest.mark.parametrize("name", ["run.pptx", "run", ""])
def test_an_unknown_extension_is_told_the_known_ones(name):
    with pytest.raises(MarketError, match=r"\.html, \.pdf, \.svg, \.png, \.gif\.$"):
        kind_of(name)


def test_an_unknown_kind_is_told_the_known_ones():
    with pytest.raises(MarketError, match="gif, worksheet and answers"):
        render(example("two-by-two"), "pptx")


@pytest.mark.parametrize("step", [-1, 15])
@pytest.mark.parametrize("kind", ["svg", "png", "html"])
def test_a_step_out_of_range_is_told_the_range(kind, step):
    with pytest.raises(MarketError, match=f"no step {step}: this run has steps 0 to 14"):
        render(example("picnic"), kind, step=step)


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("png", {"view": "cut"}, "The views are graph, network and table"),
        ("png", {"max_flow": 1}, "give the step too"),
        ("png", {"step": 1, "part": 1}, "give the max-flow too"),
        ("png", {"step": 1, "max_flow": 0}, "no max-flow 0: step 1 has 3 max-flows"),
        ("png", {"step": 1, "max_flow": 4}, "no max-flow 4: step 1 has 3 max-flows"),
        ("png", {"step": 1, "max_flow": 3, "part": 5}, "no part 5: .* parts 1 to 4"),
        ("png", {"step": 1, "max_flow": 1, "view": "table"}, "only the network view"),
        ("gif", {"step": 1, "max_flow": 1}, "as one step"),
        ("html", {"words": False}, "Only pictures, slides and GIFs"),
        ("worksheet", {"view": "network"}, "only the graph view"),
    ],
)
def test_options_that_do_not_fit_are_told_why(kind, options, message):
    with pytest.raises(MarketError, match=message):
        render(example("picnic"), kind, **options)


def test_an_address_past_the_end_means_the_last_moment():
    run = example("picnic")
    assert nearest_moment(run, 99, None, 3) == {"step": 14}
    assert nearest_moment(run, 1, 0, 0) == {"step": 1, "max_flow": 1, "part": 1}
    assert nearest_moment(run, 1, 9, 99) == {"step": 1, "max_flow": 3, "part": 4}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_the_type_of_file_that_it_claims(kind):
    starts = {
        "text/html": b"<!doctype html", "application/pdf": b"%pdf-", "image/svg+xml": b"<?xml",
        "image/png": b"\x89png", "image/gif": b"gif89a",
    }  # fmt: skip
    assert render(example("two-by-two"), kind).lower().startswith(starts[KINDS[kind].mime])


def test_importing_the_exports_loads_no_plotting_library():
    code = "import sys, fisher_core.exports.export; print('matplotlib' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"False"


def test_a_write_replaces_the_file_and_leaves_nothing_else(tmp_path):
    file = tmp_path / "run.pdf"
    write_file(file, b"old")
    write_file(str(file), b"new")
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (b"new", [file])


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), MarketError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch, failure, raised):
    def fail(descriptor):
        raise failure

    file = tmp_path / "run.pdf"
    file.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_file(file, b"new")
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (b"old", [file])


@pytest.mark.parametrize("attempt", [check_target, lambda path: write_file(path, b"new")])
def test_a_missing_folder_is_named_and_a_read_only_file_is_kept(tmp_path, attempt):
    with pytest.raises(MarketError, match=r"run\.pdf: its folder does not exist"):
        attempt(tmp_path / "missing" / "run.pdf")
    (file := tmp_path / "run.pdf").write_bytes(b"old")
    file.chmod(0o444)
    with pytest.raises(MarketError, match=r"run\.pdf: the file is read-only"):
        attempt(file)
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (b"old", [file])


def test_checking_a_good_target_writes_nothing(tmp_path):
    check_target(tmp_path / "run.pdf")
    assert list(tmp_path.iterdir()) == []


def test_a_name_too_long_for_the_disk_is_refused(tmp_path):
    with pytest.raises(MarketError, match="Cannot write"):
        write_file(tmp_path / f"{'x' * 300}.pdf", b"new")


def test_a_folder_is_not_overwritten(tmp_path):
    (folder := tmp_path / "run.pdf").mkdir()
    with pytest.raises(MarketError, match="Cannot write"):
        write_file(folder, b"new")
    assert list(tmp_path.iterdir()) == [folder]


@posix_only
def test_a_new_file_has_ordinary_permissions_and_an_old_one_keeps_its_own(tmp_path):
    ordinary, file = tmp_path / "ordinary", tmp_path / "run.pdf"
    ordinary.touch()
    write_file(file, b"old")
    assert file.stat().st_mode == ordinary.stat().st_mode
    file.chmod(0o640)
    write_file(file, b"new")
    assert stat.S_IMODE(file.stat().st_mode) == 0o640


@posix_only
def test_a_write_goes_through_a_link(tmp_path):
    (link := tmp_path / "latest.pdf").symlink_to(tmp_path / "run.pdf")
    write_file(link, b"new")
    assert link.is_symlink() and (tmp_path / "run.pdf").read_bytes() == b"new"
