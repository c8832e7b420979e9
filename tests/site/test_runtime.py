"""Where Pyodide comes from. npm is played by a script."""

import base64
import hashlib
import sys
import tarfile

import pytest

from fisher_core import MarketError
from fisher_core.site import runtime
from fisher_core.site.runtime import CDN, SIZES, VERSION, find_runtime

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for npm needs sh")


@pytest.fixture
def package(tmp_path):
    (folder := tmp_path / "package").mkdir()
    for name in SIZES:
        (folder / name).write_text(f'{name} "{VERSION}"')
    return folder


@pytest.fixture
def npm(tmp_path, monkeypatch):
    def install(script):
        (tmp_path / "npm").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "npm").chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path))
    return install


def test_npms_archive_is_used_only_if_it_is_the_pinned_one(npm, package, tmp_path, monkeypatch):
    with tarfile.open(archive := tmp_path / "p.tgz", "w:gz") as packing:
        packing.add(package, "package")
    npm(f'[ "$1 $2" = "pack pyodide@{VERSION}" ] && /bin/cp {archive} .')
    files, notice = find_runtime()
    assert not files and "does not have the checksum" in notice
    digest = base64.b64encode(hashlib.sha512(archive.read_bytes()).digest()).decode()
    monkeypatch.setattr(runtime, "DIGEST", digest)
    assert find_runtime() == ({name: (package / name).read_bytes() for name in SIZES}, "")


@pytest.mark.parametrize(
    ("script", "cause"),
    [(None, "npm is not installed"), ("echo npm error code ENOTFOUND >&2; exit 1", "ENOTFOUND")],
)
def test_without_npm_the_cdn_is_used_and_the_notice_says_why(npm, script, cause):
    if script:
        npm(script)
    files, notice = find_runtime()
    assert not files and cause in notice and CDN in notice


def test_a_folder_must_hold_the_whole_of_the_pinned_version(package):
    assert find_runtime(package).files.keys() == SIZES.keys()
    (package / "pyodide.mjs").write_text('"0.26.4"')
    with pytest.raises(MarketError, match=f"another version of Pyodide. The site needs {VERSION}"):
        find_runtime(package)
    (package / "pyodide.asm.wasm").unlink()
    with pytest.raises(MarketError, match=r"pyodide\.asm\.wasm: no such file"):
        find_runtime(package)
